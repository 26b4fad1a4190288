package step

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/grasp/grasp/problem"
)

// A Refiller works out what big steps would put in the place of some chosen sets,
// without changing the solution. That costs what the dropped and the new sets overlap,
// however many sets the problem has.
type Refiller struct {
	s       *problem.Solution
	stepper *limitedStepper
	dropped []int32 // of each element, how many of the dropped sets cover it; all 0 between calls
	listed  []bool  // of each set, whether it is in sets; all false between calls
	sets    []problem.Set
	freed   []problem.Element
	// spares are the sets that gained the most per cost at the last scan. They let the
	// room be spent far from where it was made.
	spares    []problem.Set
	untilScan int // in memberships visited
}

// spareSets is how many spares are kept: enough that a few are left when the next scan is due.
const spareSets = 16

// NewRefiller returns a refiller of s with steps of up to size sets. From then on, s may
// change only through [Refiller.Apply].
func NewRefiller(s *problem.Solution, size int) *Refiller {
	p := s.Problem()
	r := &Refiller{s: s, dropped: make([]int32, p.NumElements()), listed: make([]bool, p.NumSets())}
	if p.Ruled() {
		r.stepper = newRuledStepper(p, s.Chosen(), size, refilling)
	} else {
		r.stepper = newLimitedStepper(p, openWeights(s), size, refilling)
	}
	return r
}

// Try returns the sets that would replace the dropped ones, until the next call, and by
// how much the value would change. The first of the dropped sets may not come back. If a quota
// would be left short, the change is lower than any loss.
func (r *Refiller) Try(ctx context.Context, drop []problem.Set, rng *rand.Rand) (in []problem.Set, delta int64) {
	t, p, slack := r.stepper, r.s.Problem(), r.s.Slack()
	if r.untilScan <= 0 {
		r.scan()
	}
	r.sets, r.freed, r.listed[drop[0]] = r.sets[:0], r.freed[:0], true
	for _, set := range r.spares {
		r.list(set)
	}
	for _, set := range drop {
		slack += p.Cost(set)
		delta -= r.free(set)
	}
	r.listed[drop[0]] = false
	for _, set := range r.sets {
		r.listed[set] = false
	}
	if t.ruled != nil { // Under levels, the solution does not know what a dropped set would gain.
		for i, set := range drop {
			t.open.gains(t.gains[set:], drop[i:i+1])
		}
	}
	in = t.fill(ctx, r.sets, slack, t.size, rng)
	short := t.ruled != nil && t.ruled.tally.Shortfall() > 0
	if delta += r.restore(drop, in); short {
		return in, math.MinInt64 / 2
	}
	return in, delta
}

// restore makes the overlay that of the solution again, and returns what the new sets had gained.
func (r *Refiller) restore(drop, in []problem.Set) (gained int64) {
	t := r.stepper
	if t.ruled != nil {
		for range in {
			gained += t.ruled.popLoss()
		}
		for _, set := range drop {
			t.ruled.enter(set)
		}
		return gained
	}
	for _, c := range t.open.closed {
		gained += c.weight
	}
	for range in {
		t.open.pop()
	}
	for _, e := range r.freed {
		t.open.open[e] = 0
	}
	for _, set := range drop {
		for _, e := range t.p.Members(set) {
			r.dropped[e] = 0
		}
	}
	return gained
}

// list makes a set a candidate, if it is none yet.
func (r *Refiller) list(set problem.Set) {
	if !r.listed[set] {
		r.listed[set], r.sets, r.stepper.gains[set] = true, append(r.sets, set), r.s.Gain(set)
	}
}

// free opens the elements that nothing covers once the set is dropped too, lists the sets
// that cover them, and returns their weight.
func (r *Refiller) free(set problem.Set) (lost int64) {
	p, ruled := r.s.Problem(), r.stepper.ruled
	if r.untilScan--; ruled != nil {
		for _, e := range p.Members(set) {
			if level := p.Level(e, int(ruled.counts[e])-1); level > 0 {
				r.raise(e, level-ruled.open[e])
			}
		}
		return ruled.leave(set)
	}
	for _, e := range p.Members(set) {
		if r.dropped[e]++; int(r.dropped[e]) == r.s.Count(e) {
			weight := p.Weight(e)
			r.stepper.open.open[e], r.freed, lost = weight, append(r.freed, e), lost+weight
			r.raise(e, weight)
		}
	}
	return lost
}

// raise lists the sets that cover an element, and adds to their gains.
func (r *Refiller) raise(e problem.Element, by int64) {
	gains, covering := r.stepper.gains, r.s.Problem().Covering(e)
	for _, set := range covering {
		r.list(set)
		gains[set] += by
	}
	r.untilScan -= len(covering)
}

// scan finds the spares. It is due once the rounds have cost several times what it does.
func (r *Refiller) scan() {
	const roundsOutweighScan = 4
	t, p := r.stepper, r.s.Problem()
	t.top.Reset(spareSets)
	for set := range p.Sets() {
		if gain := r.s.Gain(set); gain > 0 && p.Cost(set) <= p.Budget() {
			t.top.Offer(t.entry(set, gain))
		}
	}
	r.spares, r.untilScan = r.spares[:0], roundsOutweighScan*p.NumSets()
	for e := range t.top.All {
		r.spares = append(r.spares, e.Set^t.salt)
	}
}

// Apply replaces the dropped sets by those that [Refiller.Try] returned.
func (r *Refiller) Apply(drop, in []problem.Set) {
	s, p, open := r.s, r.s.Problem(), r.stepper.open.open
	for _, set := range in {
		r.listed[set] = true
		s.Add(set)
		for _, e := range p.Members(set) {
			open[e] = 0
		}
	}
	for _, set := range drop {
		if r.listed[set] {
			continue
		}
		s.Remove(set)
		for _, e := range p.Members(set) {
			if s.Count(e) == 0 {
				open[e] = p.Weight(e)
			}
		}
	}
	for _, set := range in {
		r.listed[set] = false
	}
	if ruled := r.stepper.ruled; ruled != nil {
		for _, set := range drop {
			ruled.leave(set)
		}
		for _, set := range in {
			ruled.enter(set)
		}
	}
}
