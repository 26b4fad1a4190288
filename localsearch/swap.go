package localsearch

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/solver/step"
	"github.com/grasp/grasp/problem"
)

// Swap descends until no move helps. A move adds a set or exchanges one for one,
// and under a budget or constraints also one for two or two for one. A move helps if it raises
// the value; one for one also helps if it keeps the value and lowers the cost.
type Swap struct {
	// Best takes the best of all one-for-one moves each time. The default is faster:
	// it visits the chosen sets in random order, and replaces each as soon as it can.
	Best bool
}

// Improve leaves s at a local optimum.
func (w Swap) Improve(ctx context.Context, s *problem.Solution, rng *rand.Rand) error {
	d := newDescent(s)
	for ctx.Err() == nil {
		if d.addWhatFits(ctx); w.Best && d.bestSwap(ctx) || !w.Best && d.firstSwaps(ctx, rng) {
			continue
		}
		if s.Problem().UnitCosts() && !d.constrained || !d.oneForTwo(ctx) && !d.twoForOne(ctx) {
			break
		}
	}
	return nil
}

func (Swap) String() string { return "swap" }

// A descent finds improving moves without trying pairs. Exchanging out for in
// changes the value by gain(in) - loss(out) + shared(out, in), where shared is the
// weight that out alone covers and in covers too. One walk from out finds the few
// sets for which that is not zero; of all the others, only the best on the frontier matters.
type descent struct {
	s        *problem.Solution
	p        *problem.Problem
	shared   []int64 // zero between moves
	touched  []problem.Set
	frontier frontier

	constrained bool
}

// An exchange is a one-for-one move.
type exchange struct {
	out, in       problem.Set
	delta, saving int64
}

func (x exchange) beats(y exchange) bool {
	return x.delta > y.delta || x.delta == y.delta && x.saving > y.saving
}

func newDescent(s *problem.Solution) *descent {
	return &descent{s: s, p: s.Problem(), shared: make([]int64, s.Problem().NumSets()), constrained: s.Problem().NumConstraints() > 0}
}

// movable returns a copy of the chosen sets that may leave.
func movable(s *problem.Solution) []problem.Set {
	return slices.DeleteFunc(slices.Clone(s.Chosen()), s.Problem().IsIncluded)
}

// addWhatFits trades idle sets for useful ones, and leaves the frontier up to date.
func (d *descent) addWhatFits(ctx context.Context) {
	for added := true; added && ctx.Err() == nil; {
		d.s.Trim()
		d.frontier.update(d.s)
		if added = false; d.constrained { // The sets on the frontier may be barred.
			before := d.s.Value()
			step.Fill(d.s)
			added = d.s.Value() > before
			continue
		}
		for in, gain := d.frontier.within(d.s.Slack()); gain > 0 && ctx.Err() == nil; in, gain = d.frontier.within(d.s.Slack()) {
			d.s.Add(in)
			d.frontier.refresh(d.s)
			added = true
		}
	}
}

// bestFor returns the best exchange for out, or the zero exchange if none helps.
func (d *descent) bestFor(out problem.Set) exchange {
	s, p, shared := d.s, d.p, d.shared
	room, loss, touched := s.Slack()+p.Cost(out), s.Loss(out), d.touched[:0]
	if candidate, gain := d.frontier.within(room); d.constrained && gain >= loss {
		for in := range p.Sets() {
			if s.Gain(in) >= max(loss, 1) {
				touched = append(touched, in)
			}
		}
	} else if gain > 0 {
		touched = append(touched, candidate)
	}
	leveled := p.Leveled()
	for _, e := range p.Members(out) {
		if s.Count(e) > 1 && !leveled { // The usual case is worth sparing a call.
			continue
		}
		if stake := s.Stake(e); stake > 0 {
			for _, in := range p.Covering(e) {
				if shared[in] == 0 {
					touched = append(touched, in)
				}
				shared[in] += stake
			}
		}
	}
	var best exchange
	for _, in := range touched {
		x := exchange{out, in, s.Gain(in) + shared[in] - loss, p.Cost(out) - p.Cost(in)}
		if x.beats(best) && s.CanSwap(out, in) {
			best = x
		}
		shared[in] = 0
	}
	d.touched = touched
	return best
}

// firstSwaps makes one pass over the chosen sets, and reports whether any moved.
// The frontier goes stale as sets move, which can only delay a move to the next pass.
func (d *descent) firstSwaps(ctx context.Context, rng *rand.Rand) (moved bool) {
	sets := movable(d.s)
	rng.Shuffle(len(sets), func(i, j int) { sets[i], sets[j] = sets[j], sets[i] })
	for _, out := range sets {
		if ctx.Err() != nil {
			break
		}
		if x := d.bestFor(out); x.beats(exchange{}) {
			d.s.Swap(x.out, x.in)
			d.frontier.refresh(d.s)
			moved = true
		}
	}
	return moved
}

func (d *descent) bestSwap(ctx context.Context) bool {
	var best exchange
	for _, out := range movable(d.s) {
		if ctx.Err() != nil {
			break
		}
		if x := d.bestFor(out); x.beats(best) {
			best = x
		}
	}
	if !best.beats(exchange{}) {
		return false
	}
	d.s.Swap(best.out, best.in)
	return true
}
