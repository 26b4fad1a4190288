package weighting

import (
	"math"

	"github.com/grasp/grasp/problem"
)

// A Rule says how a search moves, and how fast its penalties grow.
type Rule struct {
	Move    Move
	Inertia int64 // the raises that it takes to double a penalty
	Raises  int   // at most, in a move
	Looks   int   // how many chosen sets to look at for the weakest
}

// A Move is a way to cover a random uncovered element.
type Move uint8

const (
	// BestSwap weighs each set that covers the element against each chosen set that it could
	// replace, as in Zhang, Lü, Su and others' search for the p-center problem. It is the
	// strongest move, but costs the sizes of all those sets.
	BestSwap Move = iota
	// AddFirst adds the best set for the element, and then drops the weakest.
	AddFirst
	// RemoveFirst drops the weakest set and then adds, as in Gao and others' row weighting.
	RemoveFirst
)

// Swaps is the rule for most problems.
func Swaps() Rule { return Rule{Move: BestSwap, Inertia: 50, Raises: 1, Looks: 16} }

// Singles is the rule where many large sets cover each element at random. Swaps are dear
// there, and penalties must do little more than break ties.
func Singles() Rule { return Rule{Move: RemoveFirst, Inertia: 2000, Raises: 1, Looks: 256} }

// RuleFor returns the rule for a search within a budget from s. Singles needs a look at all
// the chosen sets to do well, so it serves only while those are few.
func RuleFor(s *problem.Solution) Rule {
	rule := Singles()
	if len(s.Chosen()) > rule.Looks {
		return Swaps()
	}
	if !s.Problem().UnitCosts() {
		rule.Move = AddFirst
	}
	return rule
}

const (
	longestTenure = 3 // the most moves for which a set stays where it was moved
	none          = -1
)

// step makes one move, which ends within the budget, and raises penalties.
func (g *Search) step() {
	s, gained := g.s, false
	g.move++
	switch {
	case g.p.NumConstraints() > 0:
		g.force()
	case g.Move == BestSwap:
		gained = g.bestSwap()
	case g.Move == AddFirst:
		g.addBest(g.budget-g.fixedCost, false)
	case len(s.Chosen()) > 0:
		g.remove(g.weakest(1))
	}
	g.shed()
	for len(s.Uncovered()) > 0 && s.Cost()+g.cheapest <= g.budget {
		if !g.addBest(g.budget-s.Cost(), g.p.NumConstraints() > 0) {
			break
		}
	}
	if !gained {
		g.penalize()
	}
}

// force is the move under constraints. It adds a set that a floor or a quota needs, or else the best for
// an uncovered element, and drops those that are in its way.
func (g *Search) force() {
	s := g.s
	var in problem.Set
	if e, ok := g.forFloor(); ok {
		in = g.bestOf(g.p.Covering(e), g.rested(), g.budget-g.fixedCost, false)
		g.raise(e, 1)
	} else if s.Shortfall() > 0 {
		var needed []problem.Set
		for set := range g.p.Sets() {
			if s.Needs(set) && !g.p.IsExcluded(set) {
				needed = append(needed, set)
			}
		}
		if in = g.bestOf(needed, g.rested(), g.budget, false); in == none && len(needed) > 0 {
			in = needed[g.rng.IntN(len(needed))]
		}
	} else {
		in = g.bestOf(g.p.Covering(g.anyUncovered()), g.rested(), g.budget-g.fixedCost, false)
	}
	if in == none || s.Has(in) {
		return
	}
	g.add(in)
	for out, ok := s.InTheWay(in); ok; out, ok = s.InTheWay(in) {
		g.remove(out)
	}
}

// forFloor returns a random uncovered element of a floor that is not met, if there is one.
func (g *Search) forFloor() (problem.Element, bool) {
	if open := g.s.Uncovered(); g.s.Deficit() > 0 && len(open) > 0 {
		for i, start := 0, g.rng.IntN(len(open)); i < len(open); i++ {
			e := open[(start+i)%len(open)]
			if floor := g.p.FloorOf(e); floor != none && g.s.Lack(floor) > 0 {
				return e, true
			}
		}
	}
	return 0, false
}

// shed drops the weakest sets until the rest are within the budget.
func (g *Search) shed() {
	for g.s.Cost() > g.budget {
		g.remove(g.weakest(0))
	}
}

// rested returns the move before which a set must last have moved, to move again.
func (g *Search) rested() int { return g.move - g.rng.IntN(longestTenure) }

// addBest adds the best rested set within room for a random uncovered element, if there is
// one. If it must fit, it breaks no constraint.
func (g *Search) addBest(room int64, mustFit bool) bool {
	rested := g.rested()
	best := g.bestOf(g.p.Covering(g.anyUncovered()), rested, room, mustFit)
	if best != none {
		g.add(best)
	}
	return best != none
}

// bestOf returns the set of the highest gain per cost, or none. Ties go to the one that has rested the longest.
func (g *Search) bestOf(sets []problem.Set, rested int, room int64, mustFit bool) problem.Set {
	best, worth := problem.Set(none), -1.0
	for _, set := range sets {
		w := float64(g.s.Change(set)) * g.inverseCost[set]
		if w >= worth && g.moved[set] < rested && g.p.Cost(set) <= room && (w > worth || g.moved[set] < g.moved[best]) &&
			!g.s.Has(set) && (!mustFit || g.s.Fits(set)) {
			best, worth = set, w
		}
	}
	return best
}

// weakest returns the rested set of the least loss per cost, in a stretch of the chosen ones.
func (g *Search) weakest(extraRest int) problem.Set {
	sets := g.s.Chosen()
	if len(sets) > g.Looks {
		sets = sets[min(max(g.rng.IntN(len(sets)+g.Looks)-g.Looks, 0), len(sets)-g.Looks):][:g.Looks]
	}
	best, worth, rested := sets[len(sets)-1], math.Inf(-1), g.rested()-extraRest
	for _, set := range sets {
		w := float64(g.s.Change(set)) * g.inverseCost[set]
		if w >= worth && g.moved[set] < rested && (w > worth || g.moved[set] < g.moved[best]) {
			best, worth = set, w
		}
	}
	return best
}

// bestSwap reports whether it lowered the uncovered penalty. A set enters in place of one
// that it overlaps, or else of the weakest. Where their costs differ, the difference counts
// at the weakest set's loss per cost, since that is what step will trade for it.
func (g *Search) bestSwap() bool {
	s, p, moved := g.s, g.p, g.moved
	if len(s.Chosen()) == 0 {
		return false
	}
	weakest := g.weakest(1)
	price := -float64(s.Change(weakest)) * g.inverseCost[weakest]
	in, out, best, age := problem.Set(none), weakest, math.Inf(-1), 0
	rested := g.move - 1 - g.rng.IntN(2)
	for _, set := range p.Covering(g.anyUncovered()) {
		gain := float64(s.Change(set)) - float64(price*float64(p.Cost(set)))
		if moved[set] >= rested || p.Cost(set) > g.budget-g.fixedCost || p.Leveled() && s.Has(set) {
			continue
		}
		if gain > best || gain == best && moved[set]+moved[weakest] < age {
			in, out, best, age = set, weakest, gain, moved[set]+moved[weakest]
		}
		for _, o := range s.Overlaps(set) {
			delta := gain + (float64(price*float64(p.Cost(o.Set))) - float64(o.Loss))
			if delta >= best && moved[o.Set] < rested && (delta > best || moved[set]+moved[o.Set] < age) {
				in, out, best, age = set, o.Set, delta, moved[set]+moved[o.Set]
			}
		}
	}
	if in == none {
		return false
	}
	if g.add(in); s.Cost() > g.budget {
		g.remove(out)
	}
	return best > 0
}
