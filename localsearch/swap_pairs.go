package localsearch

import (
	"cmp"
	"context"
	"slices"

	"github.com/grasp/grasp/problem"
)

// This file has the moves of Swap that change the number of sets. Each makes the
// first improving move that it finds, and without constraints misses none.

// oneForTwo replaces a set by two. Two sets add at most the sum of their gains,
// which rules out nearly every pair before its overlap is counted.
func (d *descent) oneForTwo(ctx context.Context) bool {
	s, p := d.s, d.p
	if p.UnitCosts() && s.Slack() == 0 {
		return false
	}
	var open []candidate
	for _, out := range movable(s) {
		need := s.Loss(out)
		s.Remove(out)
		d.frontier.update(s)
		open = open[:0]
		for _, set := range p.SetsByCost() {
			if p.Cost(set) > s.Slack() {
				break
			}
			if gain := s.Gain(set); gain > 0 && s.Fits(set) {
				if _, partner := d.frontier.within(s.Slack() - p.Cost(set)); partner > 0 && gain+partner > need {
					open = append(open, candidate{set: set, gain: gain, cost: p.Cost(set)})
				}
			}
		}
		slices.SortStableFunc(open, func(a, b candidate) int { return cmp.Compare(b.gain, a.gain) })
		if d.addPair(ctx, open, need) {
			return true
		}
		if s.Add(out); ctx.Err() != nil {
			break
		}
	}
	return false
}

// addPair adds two of the open sets, which are in order of gain, if together they
// fit and gain more than need.
func (d *descent) addPair(ctx context.Context, open []candidate, need int64) bool {
	s := d.s
	for i, a := range open {
		if 2*a.gain <= need || ctx.Err() != nil {
			break
		}
		s.Add(a.set)
		for _, b := range open[i+1:] {
			if a.gain+b.gain <= need {
				break
			}
			if a.gain+s.Gain(b.set) > need && s.Fits(b.set) && (s.Shortfall() == 0 || s.Needs(b.set) || s.Deficit() > 0) {
				if s.Add(b.set); s.Shortfall() == 0 {
					return true
				}
				s.Remove(b.set)
			}
		}
		s.Remove(a.set)
	}
	return false
}

// twoForOne replaces two sets by one. With the new set in, two sets lose at least
// the sum of their losses.
func (d *descent) twoForOne(ctx context.Context) bool {
	s, p, sets := d.s, d.p, movable(d.s)
	var cheap []candidate // here gain is the loss that remains with the new set in
	var barring []problem.Set
	tally := problem.NewTally(p, s.Chosen())
	for in := range p.Sets() {
		gain := s.Gain(in)
		if gain == 0 || p.Cost(in) > p.Budget() {
			continue
		}
		if ctx.Err() != nil {
			break
		}
		// At unit costs, a second set need only leave if it bars the new one.
		if barring = d.barring(in, tally, barring[:0]); len(barring) > 2 || len(barring) < 2 && p.UnitCosts() {
			continue
		}
		for set, stake := range s.Stakes(in) {
			d.shared[set] += stake
		}
		cheap = cheap[:0]
		for _, out := range sets {
			if loss := s.Loss(out) - d.shared[out]; loss < gain {
				cheap = append(cheap, candidate{set: out, gain: loss, cost: p.Cost(out)})
			}
		}
		for _, set := range s.Chosen() {
			d.shared[set] = 0
		}
		if d.dropPair(cheap, barring, in) {
			return true
		}
	}
	return false
}

// barring appends the chosen sets that may not stay beside in, up to three.
func (d *descent) barring(in problem.Set, tally *problem.Tally, sets []problem.Set) []problem.Set {
	p := d.p
	for _, c := range p.ConstraintsOn(in) {
		counted := func(set problem.Set) bool {
			_, found := slices.BinarySearch(p.ConstraintsOn(set), c)
			return found
		}
		if _, most := p.Range(c); len(sets) < 3 && most == 1 && tally.Count(c) == 1 && !slices.ContainsFunc(sets, counted) {
			sets = append(sets, p.Counted(c)[slices.IndexFunc(p.Counted(c), d.s.Has)])
		}
	}
	return sets
}

// dropPair exchanges two of the given sets, the barring ones among them, for in, if that fits and helps.
func (d *descent) dropPair(sets []candidate, barring []problem.Set, in problem.Set) bool {
	s := d.s
	value, gain, over := s.Value(), s.Gain(in), d.p.Cost(in)-s.Slack()
	for i, a := range sets {
		for _, b := range sets[i+1:] {
			if a.gain+b.gain >= gain || a.cost+b.cost < over {
				continue
			}
			if slices.ContainsFunc(barring, func(set problem.Set) bool { return set != a.set && set != b.set }) {
				continue
			}
			s.Swap(a.set, in)
			if s.Value()-s.Loss(b.set) > value {
				if s.Remove(b.set); !d.constrained || s.Check() == nil {
					return true
				}
				s.Add(b.set)
			}
			s.Swap(in, a.set)
		}
	}
	return false
}
