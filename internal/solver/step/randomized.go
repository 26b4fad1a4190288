package step

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/solver/order"
	"github.com/grasp/grasp/problem"
)

// Randomized takes steps of up to size sets as if the uncovered elements had the given
// weights, which it overwrites, until nothing that fits adds anything or ctx ends.
//
// It breaks ties at random, and its first step has a random size, so that the steps end
// in other places each time. Each step is a limited one: see [limitedStepper].
func Randomized(ctx context.Context, s *problem.Solution, size int, weights []int64, rng *rand.Rand) {
	p := s.Problem()
	var t *limitedStepper
	if p.Ruled() {
		t = newRuledStepper(p.Reweighted(weights), s.Chosen(), size, constructing)
	} else {
		t = newLimitedStepper(p, weights, size, constructing)
		for e := range p.Elements() {
			if s.Count(e) > 0 {
				weights[e] = 0
			}
		}
	}
	var sets []problem.Set
	for set := range p.Sets() {
		if s.Gain(set) > 0 {
			sets = append(sets, set)
			t.open.gains(t.gains[set:set+1], sets[len(sets)-1:])
		}
	}
	s.AddAll(t.fill(ctx, sets, s.Slack(), 1+rng.IntN(t.size), rng))
}

// limits hold down the cost of a step.
type limits struct {
	listed int // sets of the highest gain per cost that are combined, beside greedy's own
	nodes  int // of the branch and bound
}

// Beyond these, a step costs more than it adds at equal time. Neither may list more than
// mostListed - largestLimited sets.
var (
	constructing = limits{listed: 32, nodes: 400}
	refilling    = limits{listed: 16, nodes: 50}
)

const (
	// largestLimited is the most sets in a limited step. So few nodes could do nothing with more.
	largestLimited = mostListed / 4
	// Of more than manySets, steps look at a pool of the best, which is drawn anew when
	// it has run low. So a step's time does not grow with the problem.
	manySets = 16 * poolSize
	poolSize = 1024
	poolLow  = poolSize / 8
)

// A limitedStepper takes steps whose cost does not grow exponentially with their size.
// A step starts from greedy's next sets, and looks for a better combination in a
// restricted candidate list, for so many nodes. Where the list has all sets and the
// nodes suffice, it gains what the published step does.
type limitedStepper struct {
	*stepper
	limits
	size  int
	open  *listOverlay
	masks *maskOverlay
	ruled *ruledOverlay // around open, under rules; masks then goes unused
	gains []int64       // on top of open; true only of the sets that fill was given
	top   order.Top
	pool  []problem.Set
	taken []problem.Set
}

func newLimitedStepper(p *problem.Problem, open []int64, size int, l limits) *limitedStepper {
	size = min(size, largestLimited)
	o := &listOverlay{p: p, open: open}
	t := &limitedStepper{
		stepper: newStepper(p, o, size), limits: l, size: size, open: o, masks: newMaskOverlay(p), gains: make([]int64, p.NumSets()),
	}
	t.firstWins = true
	return t
}

func newRuledStepper(p *problem.Problem, chosen []problem.Set, size int, l limits) *limitedStepper {
	t, o := newLimitedStepper(p, nil, size, l), newRuledOverlay(p, chosen)
	t.overlay, t.open, t.ruled = o, o.listOverlay, o
	return t
}

// fill spends the slack on some of the sets, which it overwrites, and returns them, until
// the next call. They stay pushed on t.open. The first step has up to first sets.
func (t *limitedStepper) fill(ctx context.Context, sets []problem.Set, slack int64, first int, rng *rand.Rand) []problem.Set {
	t.taken, t.pool, t.salt = t.taken[:0], t.pool[:0], problem.Set(rng.Int32())
	for size := first; ctx.Err() == nil; size = t.size {
		open := t.gather(&sets, slack)
		if len(open.sets) == 0 {
			break
		}
		mark := len(t.open.closed)
		t.find(ctx, open, size, slack)
		for _, set := range t.pushBest() {
			t.taken, slack = append(t.taken, set), slack-t.p.Cost(set)
		}
		if t.exact && slack == 0 {
			break
		}
		gains := t.gains
		for _, c := range t.open.closed[mark:] {
			for _, set := range t.p.Covering(c.element) {
				gains[set] -= c.weight
			}
		}
	}
	return t.taken
}

// gather returns the candidates of the next step: all the sets, or the pool of the best.
func (t *limitedStepper) gather(sets *[]problem.Set, slack int64) candidates {
	if open := t.usable(&t.pool, slack); len(open.sets) >= poolLow {
		return open
	}
	t.floor, t.pool = order.Ratio{}, t.pool[:0]
	open := t.usable(sets, slack)
	if len(open.sets) > manySets {
		open = t.keepBest(open, poolSize)
		t.floor, t.pool = t.top.Floor(), append(t.pool, open.sets...)
	}
	return open
}

// usable drops from sets those that add nothing, do not fit or are below the floor, and
// returns the others with their gains.
func (t *limitedStepper) usable(sets *[]problem.Set, slack int64) candidates {
	list := *sets
	open, n := t.level(len(list)), 0
	for _, set := range list {
		if gain, cost := t.gains[set], t.p.Cost(set); gain > 0 && cost <= slack && !t.belowFloor(order.Ratio{Amount: gain, Per: cost}) &&
			(t.ruled == nil || t.ruled.fits(set)) {
			list[n], open.sets[n], open.gains[n] = set, set, gain
			n++
		}
	}
	*sets = list[:n]
	return open.upTo(n)
}

// keepBest keeps, in place, the n candidates of the highest gain per cost.
func (t *limitedStepper) keepBest(c candidates, n int) candidates {
	t.top.Reset(n)
	for i, set := range c.sets {
		if !t.clearlyBelow(set, c.gains[i], t.top.Floor()) {
			t.top.Offer(t.entry(set, c.gains[i]))
		}
	}
	c = c.upTo(0)
	for e := range t.top.All {
		c = c.with(e.Set^t.salt, e.Amount)
	}
	return c
}

// find makes t.best a step of up to size of the open sets, which it overwrites.
func (t *limitedStepper) find(ctx context.Context, open candidates, size int, slack int64) {
	t.startGreedily(open, size, slack)
	if len(t.best.sets) < 2 && t.exact || size == 1 {
		return
	}
	if t.exact {
		size = len(t.best.sets) // The floor may have cut it short.
	} else if left := slack - t.best.cost; left < t.best.cost/int64(len(t.best.sets)) {
		t.budget = slack // What is left would hardly buy another set.
	}
	open = t.keepBest(open, t.listed)
	for _, set := range t.best.sets {
		if !slices.Contains(open.sets, set) {
			open = open.with(set, t.gains[set])
		}
	}
	open = t.shortlist(open, size)
	base := t.overlay
	if t.nodesLeft = t.nodes; t.ruled == nil {
		t.masks.load(t.open, open)
		t.overlay = t.masks
	}
	t.search(ctx, open, size)
	t.overlay = base
}
