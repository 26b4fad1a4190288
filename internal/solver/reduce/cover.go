package reduce

import (
	"context"
	"iter"

	"github.com/grasp/grasp/problem"
)

// ForCover returns a view of p whose cheapest full cover, with the sets that the view has
// taken, is a cheapest cover of all that p can cover. It applies three rules until none
// applies, or its work or ctx runs out:
//   - the only set that covers an element is taken, as is a set that costs nothing;
//   - a set goes if another covers all that it still does, and costs no more;
//   - an element goes if whatever covers some other element covers it too.
//
// The view's Value is not set, since what it takes for granted is not yet covered. The problem
// must have no constraints. Under levels only the first rule holds.
func ForCover(ctx context.Context, p *problem.Problem) *View {
	if p.Leveled() {
		return forMulticover(p)
	}
	sets, elements := newSide(p.NumSets(), p.Members), newSide(p.NumElements(), p.Covering)
	v := new(View)
	take := func(set problem.Set) {
		v.taken, v.Cost = append(v.taken, set), v.Cost+p.Cost(set)
		sets.drop(set, elements)
		for _, e := range p.Members(set) {
			elements.drop(e, sets)
		}
	}
	for e := range p.Elements() {
		if p.Weight(e) == 0 || len(p.Covering(e)) == 0 {
			elements.drop(e, sets)
		}
	}
	for set := range p.Sets() {
		switch {
		case p.IsExcluded(set):
			sets.gone[set] = true // No element lists it.
		case p.IsIncluded(set) || p.Cost(set) == 0 && sets.degree[set] > 0:
			take(set)
		}
	}
	work := coverPasses*int64(p.NumMemberships()) + 1e6
	for len(sets.queue)+len(elements.queue) > 0 && work > 0 && ctx.Err() == nil {
		for e := range elements.changed(ctx) {
			if elements.degree[e] == 1 {
				take(elements.rarest(e, sets))
			} else if work > 0 {
				for other := range elements.supersets(e, sets, &work) {
					elements.drop(other, sets)
				}
			}
		}
		for set := range sets.changed(ctx) {
			if sets.degree[set] == 0 {
				sets.drop(set, elements)
			} else if work > 0 {
				for other := range sets.supersets(set, elements, &work) {
					if p.Cost(other) <= p.Cost(set) {
						sets.drop(set, elements)
						break
					}
				}
			}
		}
	}
	v.sets = sets.left()
	v.Problem = p.Part(v.sets, elements.left(), p.Budget())
	return v.Renumbered()
}

// forMulticover takes the sets that cost nothing, and all those of an element that needs them all.
func forMulticover(p *problem.Problem) *View {
	var take []problem.Set
	for e := range p.Elements() {
		for _, set := range p.Covering(e) {
			if p.Weight(e) > 0 && (p.Cost(set) == 0 || len(p.Covering(e)) == len(p.Levels(e))) {
				take = append(take, set)
			}
		}
	}
	v, _ := Whole(p).Restrict(take, func(problem.Set) bool { return true })
	return v
}

// coverPasses bounds the work of ForCover, in passes over the memberships. Sparse problems
// reach the fixed point in a few; on dense ones the rules seldom apply.
const coverPasses = 60

// A side is the sets, or the elements: items of type A, each with a list of the other side's.
type side[A, B ~int32] struct {
	list   func(A) []B
	gone   []bool
	degree []int32  // the length of its list, without those that are gone
	bits   []uint64 // one for each of those, by its number modulo 64; there may be more
	queued []bool
	queue  []A // those whose lists have shrunk since they were looked at
	live   []B // scratch
}

func newSide[A, B ~int32](n int, list func(A) []B) *side[A, B] {
	s := &side[A, B]{list: list, gone: make([]bool, n), degree: make([]int32, n), bits: make([]uint64, n), queued: make([]bool, n), queue: make([]A, n)}
	for a := range A(n) {
		s.degree[a], s.queued[a], s.queue[a] = int32(len(list(a))), true, a
		for _, b := range list(a) {
			s.bits[a] |= 1 << (b % 64)
		}
	}
	return s
}

func (s *side[A, B]) drop(a A, other *side[B, A]) {
	if s.gone[a] {
		return
	}
	s.gone[a], s.bits[a] = true, 0
	for _, b := range s.list(a) {
		if other.degree[b]--; !other.queued[b] && !other.gone[b] {
			other.queued[b], other.queue = true, append(other.queue, b)
		}
	}
}

// changed empties the queue, and yields those in it that are not gone, until ctx ends.
func (s *side[A, B]) changed(ctx context.Context) iter.Seq[A] {
	return func(yield func(A) bool) {
		for i := 0; i < len(s.queue) && (i%1024 > 0 || ctx.Err() == nil); i++ {
			a := s.queue[i]
			if s.queued[a] = false; !s.gone[a] && !yield(a) {
				return
			}
		}
		s.queue = s.queue[:0]
	}
}

// rarest returns the item in a's list whose own list is the shortest, and leaves all that
// are not gone in s.live.
func (s *side[A, B]) rarest(a A, other *side[B, A]) (rarest B) {
	s.live, s.bits[a] = s.live[:0], 0
	for _, b := range s.list(a) {
		if !other.gone[b] {
			if len(s.live) == 0 || other.degree[b] < other.degree[rarest] {
				rarest = b
			}
			s.live, s.bits[a] = append(s.live, b), s.bits[a]|1<<(b%64)
		}
	}
	return rarest
}

// supersets yields the other items whose lists hold all of a's, which must not be empty.
func (s *side[A, B]) supersets(a A, other *side[B, A], work *int64) iter.Seq[A] {
	return func(yield func(A) bool) {
		candidates := other.list(s.rarest(a, other))
		*work -= int64(len(candidates) + len(s.list(a)))
		for _, c := range candidates {
			if s.bits[a]&^s.bits[c] != 0 || c == a || s.degree[c] < s.degree[a] {
				continue
			}
			contained, steps := contains(s.list(c), s.live)
			if *work -= int64(steps); contained && !yield(c) {
				return
			}
		}
	}
}

func (s *side[A, B]) left() (items []A) {
	for a, gone := range s.gone {
		if !gone {
			items = append(items, A(a))
		}
	}
	return items
}
