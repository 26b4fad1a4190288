package planning

import (
	"cmp"
	"context"
	"slices"

	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/problem"
)

// A ChangePoint is the best answer to a problem under one change.
type ChangePoint struct {
	Problem *problem.Problem
	search.Result
}

// ChangeSteps returns the changes of a curve up to that of p, from the tightest to the loosest. It
// varies the additions, or else the closures, or else the moves. Closures come in reverse.
func ChangeSteps(p *problem.Problem, step int) (changes []problem.Change, reversed bool) {
	change := *p.Rules().Change
	varied := &change.Add
	if change.Add == 0 && change.Close > 0 {
		varied = &change.Close
	} else if change.Add == 0 {
		varied = &change.Move
	}
	for n, most := 0, min(*varied, p.NumSets()); len(changes) == 0 || *varied < most; n += min(step, most) {
		*varied = min(n, most)
		changes = append(changes, change)
	}
	if reversed = varied == &change.Close; reversed { // An answer with more closures is a start for one with fewer.
		slices.Reverse(changes)
	}
	return changes, reversed
}

// Changes solves p under each of the changes, which go from the tightest to the loosest, and
// returns the points that have an answer. Each search starts from the answer before it.
// Once the time is up, only the last is still answered.
func Changes(ctx context.Context, p *problem.Problem, changes []problem.Change, solver Solver) (points []ChangePoint, failure error) {
	solver.Target = 0
	ctx, cancel, runs := newSeries(ctx, solver)
	defer cancel()
	starts := [][]problem.Set{changes[0].From}
	for i, change := range changes {
		if len(points) > 0 && (interrupted(ctx) || ctx.Err() != nil && i < len(changes)-1) {
			continue
		}
		q, err := UnderChange(p, change)
		if isClash(err) {
			failure = err
			continue
		} else if err != nil {
			return points, err
		}
		request := solver.Request
		request.Start = firstThatFits(q, starts)
		var result search.Result
		within(ctx, 1/float64(len(changes)-i), func(ctx context.Context) { result, err = runs.run(ctx, q, request) })
		if err != nil {
			return points, err
		}
		if unmet := search.Failure(q, result); unmet != nil {
			failure = unmet
			continue
		}
		points, starts = append(points, ChangePoint{q, result}), [][]problem.Set{result.Best.Sets, change.From}
	}
	if len(points) > 0 {
		return points, nil
	}
	return nil, cmp.Or(failure, ctx.Err())
}

// UnderChange returns p under another change, with the number of sets that goes with it.
func UnderChange(p *problem.Problem, change problem.Change) (*problem.Problem, error) {
	rules := p.Rules()
	rules.Change = &change
	plain, err := p.Plain().WithLimit(p.Limit().And(problem.AtMost(max(change.Size(), len(p.Plain().Included())))))
	if err != nil {
		return nil, err
	}
	return plain.WithRules(rules)
}

func firstThatFits(p *problem.Problem, starts [][]problem.Set) []problem.Set {
	if i := slices.IndexFunc(starts, func(sets []problem.Set) bool { return search.SolutionOf(p, sets).CheckPartial() == nil }); i >= 0 {
		return starts[i]
	}
	return nil
}
