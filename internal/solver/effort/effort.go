// Package effort converts work into the moves of each local search, so that
// searches can be given like effort without reading a clock. A unit of work is
// about one membership visited.
package effort

import (
	"github.com/grasp/grasp/internal/solver/weighting"
	"github.com/grasp/grasp/problem"
)

// Default is the work of a search whose length is not given.
const Default = 20_000_000

// A shape has the averages that the cost of a move depends on.
type shape struct {
	chosen int64
	size   int64 // of a chosen set
	degree int64 // the sets that cover one of its elements
}

func shapeOf(p *problem.Problem, sets []problem.Set) shape {
	chosen := int64(len(sets))
	var members, neighbours int64
	for _, set := range sets {
		for _, e := range p.Members(set) {
			members, neighbours = members+1, neighbours+int64(len(p.Covering(e)))
		}
	}
	return shape{chosen, members / max(chosen, 1), neighbours / max(members, 1)}
}

// TabuMoves returns how many moves of tabu search from s take so much work. Under constraints it
// takes more if need be, as a search is of little use until its penalties have settled.
func TabuMoves(s *problem.Solution, work int64) int {
	h := shapeOf(s.Problem(), s.Chosen())
	each := 200 + 2*h.size*h.degree + min(h.chosen*int64(s.Problem().NumSets()), 1<<21)/4 + 20*h.chosen
	if constraints := int64(s.Problem().NumConstraints()); constraints > 0 {
		const settling, mostOverrun = 30, 8 // moves for each chosen set, and times the work
		each += 2 * constraints
		work = min(max(work, settling*h.chosen*each), mostOverrun*work)
	}
	return moves(work, each)
}

// AnnealMoves does the same for annealing.
func AnnealMoves(s *problem.Solution, work int64) int {
	return moves(work, 100+3*shapeOf(s.Problem(), s.Chosen()).size)
}

// WeightingMoves does the same for weighting by a rule, from the chosen sets.
func WeightingMoves(p *problem.Problem, chosen []problem.Set, rule weighting.Rule, work int64) int {
	h := shapeOf(p, chosen)
	each := 200 + (h.size+4)*h.degree + 3*min(h.chosen, int64(rule.Looks)) + 10*h.size
	if rule.Move == weighting.BestSwap {
		each += (2*h.size + 20) * h.degree
	}
	return moves(work, each)
}

func moves(work, each int64) int { return int(min(1+work/each, 1<<30)) }
