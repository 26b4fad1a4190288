package localsearch

import (
	"context"
	"math/rand/v2"

	"github.com/grasp/grasp/internal/effort"
	"github.com/grasp/grasp/problem"
)

// Weighting steers by penalties that grow on the elements left uncovered, until
// covering them is worth uncovering others. It suits problems where all, or nearly
// all, can be covered.
type Weighting struct {
	// Moves is the length of the search. The default suits the problem's size.
	Moves int
}

// Improve leaves s at the best solution that the search passed.
func (w Weighting) Improve(ctx context.Context, s *problem.Solution, rng *rand.Rand) error {
	moves, err := length(w.Moves, effort.WeightingMoves(s, effort.Default))
	if err != nil {
		return err
	}
	// Highly regular problems yield to penalties that soon outweigh the weights.
	// Random ones need penalties that do little more than break ties.
	fast := moves / 32
	if regular(s.Problem()) {
		fast = moves / 2
	}
	weigh(ctx, s, rng, fast, penaltyRule{inertia: 1, raises: 16, addFirst: true})
	weigh(ctx, s, rng, moves-fast, penaltyRule{inertia: 2000, raises: 1, addFirst: !s.Problem().UnitCosts()})
	return nil
}

// regular reports whether the largest set is at most a quarter above the mean.
func regular(p *problem.Problem) bool {
	var largest int64
	for set := range p.Sets() {
		largest = max(largest, int64(len(p.Members(set))))
	}
	return 4*largest*int64(p.NumSets()) <= 5*int64(p.NumMemberships())
}

// A penaltyRule says how a stretch of the search behaves.
type penaltyRule struct {
	inertia  int64 // the raises that it takes to double a penalty
	raises   int   // at most, in a move
	addFirst bool  // add a set and then make room, or the other way round
}

func weigh(ctx context.Context, s *problem.Solution, rng *rand.Rand, moves int, t penaltyRule) {
	if finished(ctx, s) {
		return
	}
	g := newWeightingSearch(s, rng, t.inertia)
	best, budget := record{movable(s), s.Value(), s.Cost()}, g.p.Budget()
	for g.move = 1; g.move <= moves && len(g.Uncovered()) > 0 && ctx.Err() == nil; g.move++ {
		if t.addFirst {
			g.addBest(budget - g.fixedCost)
		} else if len(g.Chosen()) > 0 {
			g.remove(g.bestToRemove(1))
		}
		for g.Cost() > budget {
			g.remove(g.bestToRemove(0))
		}
		for len(g.Uncovered()) > 0 && g.Cost()+g.cheapest <= budget {
			if !g.addBest(budget - g.Cost()) {
				break
			}
		}
		// Keeping the last of equals lets a search that follows start somewhere new.
		if g.Value() > best.value || g.Value() == best.value && g.Cost() <= best.cost {
			best = record{append(best.sets[:0], g.Chosen()...), g.Value(), g.Cost()}
		}
		g.penalize(t.raises)
	}
	s.Assign(append(best.sets, g.p.Included()...))
}

func (Weighting) String() string { return "weighting" }

// A weightingSearch is the state of a stretch of [Weighting].
type weightingSearch struct {
	*problem.Penalized
	p           *problem.Problem
	rng         *rand.Rand
	move        int
	moved       []int // when each set last did
	inverseCost []float64
	cheapest    int64
	fixedCost   int64 // of the included sets
	unit        int64 // of weight, for a raise; it keeps the penalties far from overflow
}

func newWeightingSearch(s *problem.Solution, rng *rand.Rand, inertia int64) *weightingSearch {
	p := s.Problem()
	g := &weightingSearch{
		Penalized: problem.NewPenalized(p), p: p, rng: rng, cheapest: p.Budget(), unit: max(1, p.Total()>>24),
		moved: make([]int, p.NumSets()), inverseCost: make([]float64, p.NumSets()),
	}
	g.fixedCost = g.Cost()
	for set := range p.Sets() {
		g.inverseCost[set], g.cheapest, g.moved[set] = 1/(float64(p.Cost(set))+1e-9), min(g.cheapest, p.Cost(set)), -100-rng.IntN(1<<20)
	}
	for _, e := range g.Uncovered() {
		g.raise(e, inertia)
	}
	for _, set := range movable(s) {
		g.add(set)
	}
	return g
}

func (g *weightingSearch) raise(e problem.Element, times int64) {
	g.Raise(e, times*max(1, g.p.Weight(e)/g.unit))
}

// penalize raises the penalties of the uncovered elements, or of a few if they are many.
func (g *weightingSearch) penalize(most int) {
	if len(g.Uncovered()) <= most {
		for _, e := range g.Uncovered() {
			g.raise(e, 1)
		}
		return
	}
	for range most {
		g.raise(g.anyUncovered(), 1)
	}
}

func (g *weightingSearch) anyUncovered() problem.Element {
	return g.Uncovered()[g.rng.IntN(len(g.Uncovered()))]
}

// longestTenure is the most moves for which a set stays where it was moved.
const longestTenure = 3

// addBest adds the best rested set within room for a random uncovered element, if
// there is one. Ties go to the set that has rested the longest.
func (g *weightingSearch) addBest(room int64) bool {
	best, worth := problem.Set(none), 0.0
	rested := g.move - g.rng.IntN(longestTenure)
	for _, set := range g.p.Covering(g.anyUncovered()) {
		w := float64(g.Change(set)) * g.inverseCost[set]
		if w >= worth && g.moved[set] < rested && g.p.Cost(set) <= room && (w > worth || g.moved[set] < g.moved[best]) {
			best, worth = set, w
		}
	}
	if best != none {
		g.add(best)
	}
	return best != none
}

// bestToRemove returns the rested chosen set of the least loss per cost.
func (g *weightingSearch) bestToRemove(extraRest int) problem.Set {
	const looks = 256
	sets := g.Chosen()
	if len(sets) > looks {
		sets = sets[g.rng.IntN(len(sets)-looks+1):][:looks]
	}
	best, worth := sets[len(sets)-1], -1e300
	rested := g.move - g.rng.IntN(longestTenure) - extraRest
	for _, set := range sets {
		w := float64(g.Change(set)) * g.inverseCost[set]
		if w >= worth && g.moved[set] < rested && (w > worth || g.moved[set] < g.moved[best]) {
			best, worth = set, w
		}
	}
	return best
}

func (g *weightingSearch) add(set problem.Set) {
	g.Add(set)
	g.moved[set] = g.move
}

func (g *weightingSearch) remove(set problem.Set) {
	g.Remove(set)
	g.moved[set] = g.move
}
