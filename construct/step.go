package construct

import (
	"context"
	"math"
	"slices"

	"github.com/grasp/grasp/problem"
)

// A stepper finds big steps by branch and bound. It must choose the very sets that
// plain enumeration would.
//
// Coverage is submodular: sets add no more together than the sum of their gains.
// So with the candidates in order of gain, nothing that starts at one of them can
// beat the window of the next few, and once a window fails, all later ones do.
// Equal gains are ordered by cost and then by input order, which makes the window
// the winner of every tie that it stands for, too.
type stepper struct {
	s       *problem.Solution
	overlay overlay
	// Under k a step has exactly so many sets, useful or not; under a budget, at most.
	exact bool

	budget   int64   // what the step may spend
	rate     float64 // no set gains more per cost
	path     combination
	best     combination
	levels   []candidates // one for each depth, reused
	scratch  []problem.Set
	ceilings []int64
	sorter   sorter
}

type combination struct {
	sets       []problem.Set
	gain, cost int64
}

// candidates are sets and their gains, apart because the kernels want them so.
type candidates struct {
	sets  []problem.Set
	gains []int64
}

func (c candidates) from(i int) candidates { return candidates{c.sets[i:], c.gains[i:]} }

func (c candidates) upTo(n int) candidates { return candidates{c.sets[:n], c.gains[:n]} }

func newStepper(s *problem.Solution, o overlay) *stepper {
	return &stepper{s: s, overlay: o, exact: s.Problem().UnitCosts()}
}

// run takes steps until nothing that fits and is not hidden adds anything, or ctx ends.
func (t *stepper) run(ctx context.Context, size int, hide func() bool) {
	s := t.s
	size = min(size, s.Problem().NumSets())
	t.levels = make([]candidates, size+1)
	for ctx.Err() == nil {
		open, useful := t.gather(size, hide)
		if !useful {
			return
		}
		n := min(size, len(open.sets))
		if t.exact {
			n = min(n, int(s.Slack()))
		}
		t.startGreedily(open, n)
		t.search(ctx, t.shortlist(open, n), n)
		t.take()
	}
}

// take adds the sets of the best step to the solution, but for those that add nothing.
func (t *stepper) take() {
	step, gain := t.best.sets, t.ceilings[:1]
	useful := t.scratch[:0]
	for i, set := range step {
		if t.overlay.gains(gain, step[i:i+1]); gain[0] > 0 {
			useful = append(useful, set)
			t.overlay.push(set)
		}
	}
	t.overlay.keep()
	t.s.AddAll(useful)
}

// level returns room for n candidates at the current depth.
func (t *stepper) level(n int) candidates {
	c := &t.levels[len(t.path.sets)]
	if len(c.sets) < n {
		n := min(2*n, t.s.Problem().NumSets())
		c.sets, c.gains = make([]problem.Set, n), make([]int64, n)
	}
	return c.upTo(n)
}

// gather lists the sets that a step may use, in input order, and reports whether
// any adds something. Useless sets matter only to the tie rule under k, and there
// only the first few.
func (t *stepper) gather(size int, hide func() bool) (open candidates, useful bool) {
	s, p := t.s, t.s.Problem()
	if t.exact && s.Slack() == 0 {
		return open, false
	}
	open = t.level(p.NumSets())
	n, useless, slack := 0, 0, s.Slack()
	for set := range p.Sets() {
		gain := s.Gain(set)
		if gain == 0 && t.exact && useless < size && s.Fits(set) {
			useless++
		} else if gain == 0 || p.Cost(set) > slack || hide() {
			continue
		}
		open.sets[n], open.gains[n] = set, gain
		n++
	}
	return open.upTo(n), n > useless
}

// startGreedily makes greedy's next n sets the best step so far, and their cost
// the budget.
func (t *stepper) startGreedily(open candidates, n int) {
	best := &t.best
	*best = combination{sets: best.sets[:0]}
	t.ceilings = append(t.ceilings[:0], open.gains...)
	for range n {
		i := t.greedysNext(candidates{open.sets, t.ceilings})
		if i < 0 {
			break
		}
		set, gain, cost := open.sets[i], t.ceilings[i], t.s.Problem().Cost(open.sets[i])
		if len(best.sets) == 0 {
			t.rate = float64(gain) / float64(cost)
		}
		t.overlay.push(set)
		best.sets, best.gain, best.cost, t.ceilings[i] = append(best.sets, set), best.gain+gain, best.cost+cost, -1
	}
	for range best.sets {
		t.overlay.pop()
	}
	slices.Sort(best.sets)
	t.budget = best.cost
}

// greedysNext returns the place of the set that greedy would add to t.best, or -1.
// The gains are ceilings, below zero for a set that is taken; it lowers them to the
// truth only where they would otherwise win.
func (t *stepper) greedysNext(c candidates) int {
	p, slack := t.s.Problem(), t.s.Slack()-t.best.cost
	place, pick := -1, offer{gain: -1}
	try := func(i int) {
		o := offer{c.gains[i], p.Cost(c.sets[i]), c.sets[i]}
		if o.gain < 0 || o.cost > slack || place >= 0 && !o.beats(pick) {
			return
		}
		t.overlay.gains(c.gains[i:i+1], c.sets[i:i+1])
		if o.gain = c.gains[i]; (o.gain > 0 || t.exact) && (place < 0 || o.beats(pick)) {
			place, pick = i, o
		}
	}
	try(slices.Index(c.gains, slices.Max(c.gains))) // A good start spares most recounts.
	for i, ceiling := range c.gains {
		if ceiling >= pick.gain || !t.exact {
			try(i)
		}
	}
	return place
}

// shortlist keeps, in place, the candidates that can be among the n sets still to
// pick, and puts them in order.
func (t *stepper) shortlist(c candidates, n int) candidates {
	need := t.best.gain - t.path.gain - t.sorter.topSum(c.gains, n-1)
	kept := 0
	for i, gain := range c.gains {
		if gain >= need && (t.exact || t.affordable(c.sets[i], gain)) {
			c.sets[kept], c.gains[kept] = c.sets[i], gain
			kept++
		}
	}
	c = c.upTo(kept)
	t.sorter.sort(t.s.Problem(), c)
	return c
}

// affordable reports whether a set adds something, fits the budget, and leaves
// enough of it to match the best step at the highest rate of gain.
func (t *stepper) affordable(set problem.Set, gain int64) bool {
	left := t.budget - t.path.cost - t.s.Problem().Cost(set)
	if gain == 0 || left < 0 {
		return false
	}
	const safely = 1 + 1e-9
	return math.IsInf(t.rate, 1) || t.rate*float64(left)*safely >= float64(t.best.gain-t.path.gain-gain)
}

// search tries every way to add n of the candidates to the path.
func (t *stepper) search(ctx context.Context, c candidates, n int) {
	p := t.s.Problem()
	for i, set := range c.sets {
		if !t.beatsBest(c.from(i), n) || ctx.Err() != nil {
			return
		}
		if !t.exact || n == 1 {
			t.offer(c.from(i))
		}
		if n == 1 {
			return
		}
		t.path = combination{append(t.path.sets, set), t.path.gain + c.gains[i], t.path.cost + p.Cost(set)}
		t.overlay.push(set)
		if rest := c.from(i + 1); n == 2 {
			t.finish(rest)
		} else {
			t.search(ctx, t.shortlist(t.recount(rest, n-1), n-1), n-1)
		}
		t.overlay.pop()
		t.path = combination{t.path.sets[:len(t.path.sets)-1], t.path.gain - c.gains[i], t.path.cost - p.Cost(set)}
	}
}

// recount returns, with their gains on top of the path, those candidates whose
// earlier gains leave them a chance to be among the n sets still to pick.
func (t *stepper) recount(c candidates, n int) candidates {
	need := t.best.gain - t.path.gain
	for _, gain := range c.gains[:min(n-1, len(c.gains))] {
		need -= gain
	}
	end := 0
	for end < len(c.gains) && c.gains[end] >= need {
		end++
	}
	fresh := t.level(end)
	copy(fresh.sets, c.sets)
	t.overlay.gains(fresh.gains, fresh.sets)
	return fresh
}

// finish finds the last set. It recounts in batches, since a find may rule out the rest.
func (t *stepper) finish(c candidates) {
	const batch = 64
	for len(c.sets) > 0 && t.beatsBest(c, 1) {
		fresh := t.recount(c.upTo(min(batch, len(c.sets))), 1)
		need := t.best.gain - t.path.gain
		for i, gain := range fresh.gains {
			if gain >= need && (t.exact || t.affordable(fresh.sets[i], gain)) {
				t.offer(fresh.from(i))
			}
		}
		c = c.from(len(fresh.sets))
	}
}

// offer keeps the path and the first candidate, if they beat the best step.
func (t *stepper) offer(c candidates) {
	if t.beatsBest(c, 1) {
		t.best.sets = append(append(t.best.sets[:0], t.path.sets...), c.sets[0])
		slices.Sort(t.best.sets)
		t.best.gain, t.best.cost = t.path.gain+c.gains[0], t.path.cost+t.s.Problem().Cost(c.sets[0])
	}
}

// beatsBest reports whether the path and the first n candidates would beat the
// best step, were their gains to add up.
func (t *stepper) beatsBest(c candidates, n int) bool {
	if len(c.sets) < n && t.exact {
		return false
	}
	c = c.upTo(min(n, len(c.sets)))
	gain := t.path.gain
	for _, g := range c.gains {
		gain = min(gain+g, math.MaxInt64/2)
	}
	if gain != t.best.gain {
		return gain > t.best.gain
	}
	cost := t.path.cost
	for _, set := range c.sets {
		cost += t.s.Problem().Cost(set)
	}
	if cost != t.best.cost {
		return cost < t.best.cost
	}
	t.scratch = append(append(t.scratch[:0], t.path.sets...), c.sets...)
	if len(t.scratch) != len(t.best.sets) {
		return len(t.scratch) < len(t.best.sets)
	}
	slices.Sort(t.scratch)
	return slices.Compare(t.scratch, t.best.sets) < 0
}
