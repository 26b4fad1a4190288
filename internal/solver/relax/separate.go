package relax

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/problem"
)

const (
	leastViolation = 0.025 // in sets; a cut that is broken by less is not worth its row
	longestCut     = 7     // elements
	cutsPerElement = 3     // in one round, as further ones would say much the same
)

// CanCut reports whether cuts hold for the problem: each element counts once, and by its weight alone.
func (r *Relaxation) CanCut() bool {
	return !r.View.Problem.Leveled() && r.View.Problem.NumFloors() == 0
}

// Cut adds cuts that the fractional solution breaks, and tightens the bound with them. It returns
// the work that it did, which is some hundred passes over the memberships.
func (r *Relaxation) Cut(ctx context.Context, known int64, precision Precision, random *rand.Rand) int64 {
	const separating, tightening = 100, 300 // passes
	size := int64(r.View.Problem.NumMemberships())
	spent := r.separate(ctx, separating*size, random)
	return spent + r.Tighten(ctx, known, precision, tightening*size)
}

// separate drops the cuts that are not in use, and adds some that are broken. It returns its work.
func (r *Relaxation) separate(ctx context.Context, work int64, random *rand.Rand) int64 {
	var list []cut
	var multipliers []float64
	known := map[uint64]bool{}
	for i, c := range r.cuts.list {
		if v := r.cutMultipliers()[i]; v != 0 {
			list, multipliers, known[hashOf(c.elements)] = append(list, c), append(multipliers, v), true
		}
	}
	s := newSeparator(r)
	var found []oddSet
	for _, i := range random.Perm(len(s.tight)) {
		if s.work > work || ctx.Err() != nil {
			break
		}
		if odd := s.search(s.tight[i], random); odd.slack < 1-2*leastViolation && !known[hashOf(odd.elements)] {
			found, known[hashOf(odd.elements)] = append(found, odd), true
		}
	}
	slices.SortStableFunc(found, func(a, b oddSet) int { return cmp.Compare(b.merit, a.merit) })
	uses := make([]int, s.p.NumElements())
	for _, odd := range found {
		if slices.ContainsFunc(odd.elements, func(e problem.Element) bool { return uses[e] >= cutsPerElement }) {
			continue
		}
		for _, e := range odd.elements {
			uses[e]++
		}
		list, multipliers = append(list, s.cutOf(odd.elements)), append(multipliers, 0)
	}
	r.setCuts(list, multipliers)
	return s.work
}

func hashOf(elements []problem.Element) (hash uint64) {
	for _, e := range elements {
		hash += rng.Mix(uint64(e))
	}
	return hash
}

// An oddSet is the elements of a possible cut.
type oddSet struct {
	elements []problem.Element
	// slack is the summed share of the sets that cover an odd number of them, plus by how much each is
	// covered more or less than once. The cut is broken by half of what that lacks of 1.
	slack float64
	merit float64
}

// A separator looks for odd sets of little slack, by a local search that adds or removes one element at a time.
type separator struct {
	p     *problem.Problem
	x     []float64
	tight []problem.Element // those that may be in a broken cut
	// sharing has for each tight element the sets with a share that cover it, and members their tight elements.
	sharing [][]problem.Set
	members [][]problem.Element
	own     []float64 // what each element adds to the slack by itself
	cover   []float64

	odd     []bool // whether each set covers an odd number
	oddSets []problem.Set
	overlap []float64 // scratch: the share of the odd sets that cover each element
	work    int64
}

func newSeparator(r *Relaxation) *separator {
	const leastShare, loosest = 0.003, 0.6
	p := r.View.Problem
	s := &separator{
		p: p, x: r.x, sharing: make([][]problem.Set, p.NumElements()), members: make([][]problem.Element, p.NumSets()),
		own: make([]float64, p.NumElements()), cover: make([]float64, p.NumElements()),
		odd: make([]bool, p.NumSets()), overlap: make([]float64, p.NumElements()), work: int64(4 * p.NumMemberships()),
	}
	for e := range p.Elements() {
		s.cover[e] = sum(r.x, p.Covering(e))
		// A surplus beyond what the cover has to spare leaves as much of the element out, and both count.
		if s.own[e] = math.Abs(s.cover[e] - 1); r.surplus != nil && r.surplus[e] > max(s.cover[e]-1, 0) {
			s.own[e] = 2*r.surplus[e] + 1 - s.cover[e]
		}
		if s.own[e] > loosest {
			continue
		}
		for _, set := range p.Covering(e) {
			if r.x[set] > leastShare && r.x[set] < 1-leastShare {
				s.sharing[e], s.members[set] = append(s.sharing[e], set), append(s.members[set], e)
			}
		}
		if len(s.sharing[e]) > 1 {
			s.tight = append(s.tight, e)
		}
	}
	return s
}

// toggle adds an element to the odd set, or removes it.
func (s *separator) toggle(e problem.Element) {
	for _, set := range s.sharing[e] {
		if s.odd[set] = !s.odd[set]; s.odd[set] {
			s.oddSets = append(s.oddSets, set)
		}
	}
	s.oddSets = slices.DeleteFunc(s.oddSets, func(set problem.Set) bool { return !s.odd[set] })
}

// completion returns the element outside a list that would add least to the slack, or -1 if none overlaps the odd sets.
func (s *separator) completion(elements []problem.Element) (best problem.Element) {
	for _, set := range s.oddSets {
		x := s.x[set]
		for _, e := range s.members[set] {
			s.overlap[e] += x
		}
		s.work += int64(3 * len(s.members[set]))
	}
	best, least := -1, math.Inf(1)
	for _, set := range s.oddSets {
		for _, e := range s.members[set] {
			if overlap := s.overlap[e]; overlap != 0 {
				s.overlap[e] = 0
				if added := s.own[e] + s.cover[e] - overlap - overlap; added < least && !slices.Contains(elements, e) {
					best, least = e, added
				}
			}
		}
	}
	return best
}

func (s *separator) slack(elements []problem.Element) float64 {
	return sum(s.x, s.oddSets) + sum(s.own, elements)
}

// search returns the best odd set that it finds from an element: first of three, and then of more.
func (s *separator) search(first problem.Element, random *rand.Rand) (best oddSet) {
	best.slack = 1
	elements := []problem.Element{first}
	s.toggle(first)
	for len(elements) < longestCut && len(s.oddSets) > 0 && best.slack > 1-4*leastViolation {
		near := s.members[s.oddSets[random.IntN(len(s.oddSets))]]
		next := near[random.IntN(len(near))]
		if slices.Contains(elements, next) {
			break
		}
		elements = append(elements, next)
		s.toggle(next)
		// Complete the set, and replace its oldest element, until a whole turn has changed nothing.
		for kept, last, steps := 0, problem.Element(-1), 0; ; steps++ {
			if next = s.completion(elements); next < 0 {
				break
			}
			elements = append(elements, next)
			s.toggle(next)
			if kept++; next != last {
				kept = 1
			}
			if kept >= len(elements)-1 || steps >= 2*len(elements) {
				break
			}
			last, elements = elements[0], elements[1:]
			s.toggle(last)
		}
		if len(elements)%2 == 0 {
			break
		}
		if slack := s.slack(elements); slack < best.slack {
			best = oddSet{slices.Sorted(slices.Values(elements)), slack, 0}
		}
	}
	for _, e := range elements {
		s.toggle(e)
	}
	if best.elements != nil {
		best.merit = (1 - best.slack) / float64(len(best.elements))
	}
	return best
}

// cutOf returns the cut of an odd set. No set may be odd in the separator.
func (s *separator) cutOf(elements []problem.Element) cut {
	c := cut{elements: elements}
	for _, e := range elements {
		for _, set := range s.p.Covering(e) {
			if s.odd[set] = !s.odd[set]; !s.odd[set] {
				c.sets = append(c.sets, set)
			}
		}
	}
	for _, e := range elements {
		for _, set := range s.p.Covering(e) {
			s.odd[set] = false
		}
	}
	return c
}
