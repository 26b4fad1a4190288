// Package step finds big steps: the few sets that together add the most. The big-step
// constructors and the exchange search are built on it.
package step

import (
	"context"
	"math"
	"slices"

	"github.com/grasp/grasp/internal/solver/order"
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
	p       *problem.Problem
	overlay overlay
	// Under k a step has exactly so many sets, useful or not; under a budget or constraints, at most.
	exact bool

	// Only limited steps change these four.
	salt      problem.Set // sets are compared by their numbers XOR this
	firstWins bool        // of steps that gain and cost the same, the first found stays
	floor     order.Ratio // greedy stops at a set below it, as a better one may not be listed
	nodesLeft int

	slack    int64   // of the solution
	budget   int64   // what the step may spend
	rate     float64 // no set gains more per cost
	path     combination
	best     combination
	levels   []candidates // one for each depth, reused
	scratch  []problem.Set
	ceilings []int64
	sorter   sorter
}

// safely is a factor far above the rounding errors of a few products.
const safely = 1 + 1e-9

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

func (c candidates) with(set problem.Set, gain int64) candidates {
	return candidates{append(c.sets, set), append(c.gains, gain)}
}

func newStepper(p *problem.Problem, o overlay, size int) *stepper {
	return &stepper{
		p: p, overlay: o, exact: p.UnitCosts() && p.NumConstraints() == 0, nodesLeft: math.MaxInt,
		levels: make([]candidates, min(size, p.NumSets())+1),
	}
}

// pushBest pushes the sets of the best step, but for those that add nothing, and returns
// them, until the next step.
func (t *stepper) pushBest() []problem.Set {
	step, gain := t.best.sets, t.ceilings[:1]
	t.scratch = t.scratch[:0]
	for i, set := range step {
		if t.overlay.gains(gain, step[i:i+1]); gain[0] > 0 {
			t.scratch = append(t.scratch, set)
			t.overlay.push(set)
		}
	}
	return t.scratch
}

// entry returns a set as greedy ranks it.
func (t *stepper) entry(set problem.Set, gain int64) order.Entry {
	return order.Entry{Ratio: order.Ratio{Amount: gain, Per: t.p.Cost(set)}, Set: set ^ t.salt}
}

// clearlyBelow is a quick test that spares most exact comparisons of gain per cost.
func (t *stepper) clearlyBelow(set problem.Set, gain int64, r order.Ratio) bool {
	return float64(gain)*float64(r.Per)*safely < float64(r.Amount)*float64(t.p.Cost(set))
}

func (t *stepper) belowFloor(r order.Ratio) bool { return t.floor.Amount > 0 && r.Compare(t.floor) < 0 }

// level returns room for n candidates at the current depth.
func (t *stepper) level(n int) candidates {
	c := &t.levels[len(t.path.sets)]
	if len(c.sets) < n {
		n := min(2*n, t.p.NumSets())
		c.sets, c.gains = make([]problem.Set, n), make([]int64, n)
	}
	return c.upTo(n)
}

// startGreedily makes greedy's next n sets the best step so far, and their cost
// the budget. The open sets must fit the slack, and have their true gains.
func (t *stepper) startGreedily(open candidates, n int, slack int64) {
	t.slack = slack
	best := &t.best
	*best = combination{sets: best.sets[:0]}
	t.ceilings = append(t.ceilings[:0], open.gains...)
	for range n {
		i := t.greedysNext(candidates{open.sets, t.ceilings})
		if i < 0 {
			break
		}
		set, gain, cost := open.sets[i], t.ceilings[i], t.p.Cost(open.sets[i])
		if t.belowFloor(order.Ratio{Amount: gain, Per: cost}) {
			break
		}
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
	if t.budget = best.cost; t.p.UnitCosts() && !t.exact { // Greedy may have barred its own way.
		t.budget = min(int64(n), slack)
	}
}

// greedysNext returns the place of the set that greedy would add to t.best, or -1.
// The gains are ceilings, below zero for a set that is taken; it lowers them to the
// truth only where they would otherwise win.
func (t *stepper) greedysNext(c candidates) int {
	slack := t.slack - t.best.cost
	if t.exact && slack == 0 {
		return -1
	}
	place, pick := -1, order.Entry{Ratio: order.Ratio{Amount: -1}}
	try := func(i int) {
		o := t.entry(c.sets[i], c.gains[i])
		if o.Amount < 0 || o.Per > slack || place >= 0 && !o.Beats(pick) {
			return
		}
		t.overlay.gains(c.gains[i:i+1], c.sets[i:i+1])
		if o.Amount = c.gains[i]; (o.Amount > 0 || t.exact) && (place < 0 || o.Beats(pick)) {
			place, pick = i, o
		}
	}
	try(slices.Index(c.gains, slices.Max(c.gains))) // A good start spares most recounts.
	for i, ceiling := range c.gains {
		if t.exact && ceiling >= pick.Amount || !t.exact && !t.clearlyBelow(c.sets[i], ceiling, pick.Ratio) {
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
	t.sorter.sort(t.p, c, t.salt)
	return c
}

// affordable reports whether a set adds something, fits the budget, and leaves
// enough of it to match the best step at the highest rate of gain.
func (t *stepper) affordable(set problem.Set, gain int64) bool {
	left := t.budget - t.path.cost - t.p.Cost(set)
	if gain == 0 || left < 0 {
		return false
	}
	return math.IsInf(t.rate, 1) || t.rate*float64(left)*safely >= float64(t.best.gain-t.path.gain-gain)
}

// search tries every way to add n of the candidates to the path.
func (t *stepper) search(ctx context.Context, c candidates, n int) {
	p := t.p
	for i, set := range c.sets {
		if !t.beatsBest(c.from(i), n) || t.nodesLeft <= 0 || ctx.Err() != nil {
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
		t.nodesLeft--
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
		t.best.gain, t.best.cost = t.path.gain+c.gains[0], t.path.cost+t.p.Cost(c.sets[0])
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
		cost += t.p.Cost(set)
	}
	if cost != t.best.cost {
		return cost < t.best.cost
	}
	if t.firstWins {
		return false
	}
	t.scratch = append(append(t.scratch[:0], t.path.sets...), c.sets...)
	if len(t.scratch) != len(t.best.sets) {
		return len(t.scratch) < len(t.best.sets)
	}
	slices.Sort(t.scratch)
	return slices.Compare(t.scratch, t.best.sets) < 0
}
