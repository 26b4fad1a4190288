// Package weighting is the local search that steers by penalties. They grow on the
// elements left uncovered, until covering those is worth uncovering others. A move costs
// what it touches, however large the problem is, and a search can be paused and resumed.
package weighting

import (
	"context"
	"math/rand/v2"

	"github.com/grasp/grasp/internal/solver/incumbent"
	"github.com/grasp/grasp/problem"
)

// A Search holds a choice of sets and the penalties that it has learned.
type Search struct {
	Rule
	s    *problem.Penalized
	p    *problem.Problem
	rng  *rand.Rand
	best *incumbent.Record

	move        int
	moved       []int // the move at which each set last entered or left
	inverseCost []float64
	cheapest    int64
	fixedCost   int64 // of the included sets
	budget      int64
	unit        int64 // of weight, in a raise; it keeps the penalties far from overflow
}

// New returns a search from the given sets, which must not be included ones. Each element's
// penalty starts at what penalty returns for it, or if that is nil, as the rule says.
func New(p *problem.Problem, start []problem.Set, rule Rule, penalty func(problem.Element) int64, rng *rand.Rand) *Search {
	g := &Search{
		Rule: rule, s: problem.NewPenalized(p), p: p, best: incumbent.New(p.NumSets()), cheapest: p.Budget(), unit: max(1, p.Total()>>24),
		moved: make([]int, p.NumSets()), inverseCost: make([]float64, p.NumSets()),
	}
	g.fixedCost = g.s.Cost()
	for set := range p.Sets() {
		g.inverseCost[set], g.cheapest = 1/(float64(p.Cost(set))+1e-9), min(g.cheapest, p.Cost(set))
		g.moved[set] = -100 - rng.IntN(1<<20) // long ago, in a random order that breaks the first ties
	}
	for _, e := range g.s.Uncovered() {
		if penalty == nil {
			g.raise(e, rule.Inertia)
		} else {
			g.s.Raise(e, penalty(e))
		}
	}
	for _, set := range start {
		g.add(set)
	}
	g.best.Keep(g.s.Value(), g.s.Cost())
	return g
}

// Best returns the best sets that the search has passed, in ascending order and without
// the included ones.
func (g *Search) Best() []problem.Set { return g.best.Sets() }

// BestCost returns what the best sets cost, with the included ones.
func (g *Search) BestCost() int64 { return g.best.Cost }

// Penalty returns the penalty of an element.
func (g *Search) Penalty(e problem.Element) int64 { return g.s.Penalty(e) }

// Maximize makes so many moves within the problem's budget, for the highest value.
func (g *Search) Maximize(ctx context.Context, moves int, rng *rand.Rand) {
	g.rng, g.budget = rng, g.p.Budget()
	for s := g.s; moves > 0 && len(s.Uncovered())+s.Shortfall() > 0 && ctx.Err() == nil; moves-- {
		g.step()
		// Keeping the last of equals lets a search that follows start somewhere new.
		if s.Shortfall() == 0 && (s.Value() > g.best.Value || s.Value() == g.best.Value && s.Cost() <= g.best.Cost) {
			g.best.Keep(s.Value(), s.Cost())
		}
	}
}

// Cover makes so many moves, for the cheapest sets that cover everything. The search must
// have started from such sets, and the problem must have no constraints. It stays below the cost of the best cover, and drops
// a set whenever all is covered.
func (g *Search) Cover(ctx context.Context, moves int, rng *rand.Rand) {
	g.rng = rng
	for s := g.s; moves > 0 && ctx.Err() == nil; moves-- {
		if g.budget = g.best.Cost - 1; g.budget < g.fixedCost+g.cheapest {
			return
		}
		if g.shed(); len(s.Uncovered()) > 0 {
			g.step()
		}
		switch open := s.Uncovered(); len(open) {
		case 0:
			g.best.Keep(s.Value(), s.Cost())
		case 1: // One set more makes a cover. The last of equals lets the next search start somewhere new.
			if in := g.p.Covering(open[0])[0]; s.Cost()+g.p.Cost(in) <= g.best.Cost && !g.p.Leveled() {
				g.best.Move(in)
				g.best.Keep(g.p.Coverable(), s.Cost()+g.p.Cost(in))
				g.best.Move(in)
			}
		}
	}
}

func (g *Search) add(set problem.Set) {
	g.s.Add(set)
	g.best.Move(set)
	g.moved[set] = g.move
}

func (g *Search) remove(set problem.Set) {
	g.s.Remove(set)
	g.best.Move(set)
	g.moved[set] = g.move
}

func (g *Search) raise(e problem.Element, times int64) {
	g.s.Raise(e, times*max(1, g.p.Weight(e)/g.unit))
}

// penalize raises the penalties of the uncovered elements, or of a few if they are many.
func (g *Search) penalize() {
	if open := g.s.Uncovered(); len(open) <= g.Raises {
		for _, e := range open {
			g.raise(e, 1)
		}
		return
	}
	for range g.Raises {
		g.raise(g.anyUncovered(), 1)
	}
}

func (g *Search) anyUncovered() problem.Element {
	open := g.s.Uncovered()
	return open[g.rng.IntN(len(open))]
}
