package planning

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/problem"
)

// Curve solves p under each distinct limit, the smallest first, and returns the
// problems with the results of those that it reached.
func Curve(ctx context.Context, p *problem.Problem, limits []problem.Limit, solver Solver) ([]*problem.Problem, []search.Result, error) {
	problems, err := underLimits(p, limits)
	if err != nil {
		return nil, nil, err
	}
	solver.Start, solver.Target = nil, 0
	ctx, cancel, runs := newSeries(ctx, solver)
	defer cancel()
	c := curve{series: runs, problems: problems}
	if err = c.climb(ctx); err == nil {
		err = c.descend(ctx)
	}
	c.level()
	// Answers stay valid up the curve, so the points without one come first.
	first := slices.IndexFunc(c.points, func(r search.Result) bool { return r.Best.Value != search.Unmet })
	if last := len(c.points) - 1; first < 0 && last >= 0 {
		return nil, nil, cmp.Or(err, search.Failure(problems[last], c.points[last]))
	}
	return problems[max(first, 0):], c.points[max(first, 0):], err
}

// underLimits returns p under each distinct limit, the smallest first.
func underLimits(p *problem.Problem, limits []problem.Limit) ([]*problem.Problem, error) {
	if len(limits) == 0 {
		return nil, errors.New("a curve needs at least one limit")
	}
	limits = slices.SortedFunc(slices.Values(limits), func(a, b problem.Limit) int {
		ka, _ := a.K()
		kb, _ := b.K()
		budgetA, _ := a.Budget()
		budgetB, _ := b.Budget()
		return cmp.Or(cmp.Compare(ka, kb), cmp.Compare(budgetA, budgetB))
	})
	limits = slices.Compact(limits)
	var problems []*problem.Problem
	var clash error
	for i, limit := range limits {
		if err := checkRising(limits[max(i-1, 0)], limit); err != nil {
			return nil, err
		}
		switch q, err := p.WithLimit(limit); {
		case isClash(err):
			clash = err
		case err != nil:
			return nil, err
		default:
			problems = append(problems, q)
		}
	}
	if len(problems) == 0 {
		return nil, clash
	}
	return problems, nil
}

func checkRising(below, above problem.Limit) error {
	_, kBelow := below.K()
	_, kAbove := above.K()
	less, budgetBelow := below.Budget()
	more, budgetAbove := above.Budget()
	switch {
	case kBelow != kAbove || budgetBelow != budgetAbove:
		return errors.New("the limits of a curve must be all numbers of sets or all budgets, or all both")
	case more < less:
		return fmt.Errorf("the limits of a curve must rise together, but %s follows %s", above, below)
	}
	return nil
}

type curve struct {
	*series
	problems []*problem.Problem
	points   []search.Result
}

// climbShare is the part of the time that the way up may take.
const climbShare = 0.7

func (c *curve) climb(ctx context.Context) error {
	ctx, cancel := portion(ctx, climbShare)
	defer cancel()
	var below search.Result
	for i, p := range c.problems {
		if i > 0 && interrupted(ctx) {
			return nil
		}
		result, err := c.search(ctx, p, ranked(p, below), len(c.problems)-i)
		if err != nil {
			return err
		}
		c.points, below = append(c.points, result), result
	}
	return nil
}

func (c *curve) descend(ctx context.Context) error {
	var open []int
	for i := range c.points {
		if c.points[i].Best.Value < c.points[i].Bound {
			open = append(open, i)
		}
	}
	for left, i := range slices.Backward(open) {
		if ctx.Err() != nil {
			return nil
		}
		start := search.SolutionOf(c.problems[i], ranked(c.problems[i], c.points[min(i+1, len(c.points)-1)]))
		search.Shrink(start)
		result, err := c.search(ctx, c.problems[i], start.Chosen(), left+1)
		if err != nil {
			return err
		}
		c.points[i] = joined(c.problems[i], c.points[i], result)
	}
	return nil
}

// search runs one of the given number of searches that share the time left.
func (c *curve) search(ctx context.Context, p *problem.Problem, start []problem.Set, sharers int) (search.Result, error) {
	ctx, cancel := portion(ctx, 1/float64(sharers))
	defer cancel()
	request := c.Request
	request.Start = start
	return c.run(ctx, p, request)
}

// level lets the points share their answers, which stay valid up the curve, and
// their bounds.
func (c *curve) level() {
	for i := 1; i < len(c.points); i++ {
		if below := c.points[i-1].Best; below.Beats(c.points[i].Best) {
			c.points[i].Best = below
		}
		c.points[i].Bound = min(c.points[i].Bound, c.extrapolate(i))
	}
	for i := len(c.points) - 2; i >= 0; i-- {
		c.points[i].Bound = min(c.points[i].Bound, c.points[i+1].Bound)
	}
}

// extrapolate returns a bound for point i from the one below it. Of any n sets, the
// best m add at least m/n of what all add to the included ones. Under a budget or
// constraints no such rule holds.
func (c *curve) extrapolate(i int) int64 {
	p := c.problems[i]
	included := int64(len(p.Included()))
	m, n := c.problems[i-1].Budget()-included, p.Budget()-included
	if _, byCost := p.Limit().Budget(); byCost || m == 0 || p.NumConstraints() > 0 {
		return c.points[i].Bound
	}
	base := problem.NewSolution(p).Value()
	added := big.NewInt(c.points[i-1].Bound - base)
	if added.Quo(added.Mul(added, big.NewInt(n)), big.NewInt(m)); added.Cmp(big.NewInt(p.Coverable())) > 0 {
		return c.points[i].Bound
	}
	return base + added.Int64()
}

// joined returns the result of two runs on p, as if they were one.
func joined(p *problem.Problem, r, next search.Result) search.Result {
	r.Bound, r.Stop = min(r.Bound, next.Bound), next.Stop
	if weight := p.WeightScale().Float; next.Best.Beats(r.Best) {
		r.Best, r.BestIteration, r.BestSeconds = next.Best, r.Iterations+next.BestIteration, r.Seconds+next.BestSeconds
		r.History = append(slices.Clip(r.History), search.Progress{
			Iteration: r.BestIteration, Seconds: r.BestSeconds, Value: weight(r.Best.Value), Bound: weight(r.Bound),
		})
	}
	r.Jobs.Add(next.Jobs...)
	r.Iterations += next.Iterations
	r.Seconds += next.Seconds
	return r
}
