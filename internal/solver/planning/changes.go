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
	Change problem.Change
	Point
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
// Where the time is too short for all, it passes over some, but never the last.
func Changes(ctx context.Context, p *problem.Problem, changes []problem.Change, solver Solver) (points []ChangePoint, failure error) {
	if loosest := changes[len(changes)-1]; loosest.Close+loosest.Move == 0 && changes[0].Close == 0 {
		return additions(ctx, p, changes, solver)
	}
	solver.Target = 0
	ctx, cancel, runs := newSeries(ctx, solver)
	defer cancel()
	ctx, cancel = search.Deadline(ctx, p)
	defer cancel()
	starts, passed := [][]problem.Set{changes[0].From}, 0
	for i, change := range changes {
		share := timeShare(ctx, p, passed, len(changes)-i)
		if passed++; len(points) > 0 && interrupted(ctx) || i > 0 && i < len(changes)-1 && (share == 0 || len(points) > 0 && ctx.Err() != nil) {
			continue
		}
		passed = 0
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
		within(ctx, share, func(ctx context.Context) { result, err = runs.run(ctx, q, request) })
		if err != nil {
			return points, err
		}
		if unmet := search.Failure(q, result); unmet != nil {
			failure = unmet
			continue
		}
		points, starts = append(points, ChangePoint{change, Point{q.Limit(), result}}), [][]problem.Set{result.Best.Sets, change.From}
	}
	if len(points) > 0 {
		return points, nil
	}
	return nil, cmp.Or(failure, ctx.Err())
}

// additions is Changes where all of today's sets stay, so that the changes differ only in their limits.
func additions(ctx context.Context, p *problem.Problem, changes []problem.Change, solver Solver) (points []ChangePoint, _ error) {
	limits := make([]problem.Limit, len(changes))
	for i, change := range changes {
		limits[i] = limitOf(p, change)
	}
	_, found, err := Curve(ctx, p, limits, solver)
	for i, change := range changes {
		if len(found) > 1 && found[1].Limit == limits[i] {
			found = found[1:]
		}
		if len(found) > 0 && found[0].Limit == limits[i] && change.Size() >= len(p.Included()) {
			points = append(points, ChangePoint{change, found[0]})
		}
	}
	return points, err
}

// limitOf returns that of p, with the number of sets that goes with a change.
func limitOf(p *problem.Problem, change problem.Change) problem.Limit {
	return p.Limit().And(problem.AtMost(max(change.Size(), len(p.Plain().Included()))))
}

// UnderChange returns p under another change, with the number of sets that goes with it.
func UnderChange(p *problem.Problem, change problem.Change) (*problem.Problem, error) {
	rules := p.Rules()
	rules.Change = &change
	plain, err := p.Plain().WithLimit(limitOf(p, change))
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
