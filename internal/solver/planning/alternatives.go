package planning

import (
	"cmp"
	"context"

	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/problem"
)

const (
	alternativeStall = 12  // ends the search for an alternative, whose iterations are long
	mostSharers      = 200 // of the time, so that a huge Count does not starve every search
)

// Alternatives returns up to count more answers to p, in the order found. Each has at
// least differ sets that best and each of the others lack, and the other way round.
func Alternatives(ctx context.Context, p *problem.Problem, best []problem.Set, count, differ int, solver Solver) (found []search.Result, err error) {
	ctx, cancel, runs := newSeries(ctx, solver)
	defer cancel()
	apart := &distance{differ: min(differ, p.NumSets()+1), holders: map[problem.Set][]int{}}
	request := solver.Request
	request.Only, request.Start, request.TimeLimit = apart, nil, 0
	request.Stall = min(cmp.Or(request.Stall, alternativeStall), alternativeStall)
	for apart.from(best); len(found) < count && !interrupted(ctx); {
		part, cancel := portion(ctx, 1/float64(min(count-len(found), mostSharers)))
		result, err := runs.run(part, p, request)
		cancel()
		if err != nil || len(result.Best.Sets) == len(p.Included()) || result.Best.Value == search.Unmet { // No walk found an answer far enough away.
			return found, err
		}
		if found = append(found, result); ctx.Err() != nil {
			break
		}
		apart.from(ranked(p, result))
	}
	return found, nil
}
