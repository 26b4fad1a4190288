package planning

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sort"
	"sync"
	"time"

	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/problem"
)

// A Point is the answer under one limit of a curve.
type Point struct {
	Limit problem.Limit
	search.Result
}

// perPick is the time to rank and write one set of one point. A long curve has millions.
const perPick = 200 * time.Nanosecond

// Curve solves p under each distinct limit, the smallest first, and returns the points that
// it reached, with p under the largest limit.
func Curve(ctx context.Context, p *problem.Problem, limits []problem.Limit, solver Solver) (*problem.Problem, []Point, error) {
	p, limits, err := feasibleLimits(p, limits)
	if err != nil {
		return nil, nil, err
	}
	solver.Start, solver.Target = nil, 0
	ctx, cancel, runs := newSeries(ctx, solver)
	defer cancel()
	var picking time.Duration
	for _, limit := range limits {
		k, _ := limit.K()
		picking += time.Duration(min(k, p.NumSets())) * perPick
	}
	ctx, cancel = search.Earlier(ctx, picking)
	defer cancel()
	c := curve{series: runs, p: p, limits: limits}
	if err = c.climb(ctx); err == nil {
		err = c.descend(ctx)
	}
	c.level()
	// Answers stay valid up the curve, so the points without one come first.
	first := slices.IndexFunc(c.points, func(at Point) bool { return at.Best.Value != search.Unmet })
	if last := len(c.points) - 1; first < 0 && last >= 0 {
		return nil, nil, cmp.Or(err, search.Failure(c.at(last), c.points[last].Result))
	}
	return p, c.points[max(first, 0):], err
}

// feasibleLimits returns p under the largest limit, and the distinct limits from the least that
// has room for the included sets and the quotas.
func feasibleLimits(p *problem.Problem, limits []problem.Limit) (*problem.Problem, []problem.Limit, error) {
	if len(limits) == 0 {
		return nil, nil, errors.New("a curve needs at least one limit")
	}
	limits = slices.SortedFunc(slices.Values(limits), func(a, b problem.Limit) int {
		ka, _ := a.K()
		kb, _ := b.K()
		budgetA, _ := a.Budget()
		budgetB, _ := b.Budget()
		return cmp.Or(cmp.Compare(ka, kb), cmp.Compare(budgetA, budgetB))
	})
	limits = slices.Compact(limits)
	for i, limit := range limits[1:] {
		if err := checkRising(limits[i], limit); err != nil {
			return nil, nil, err
		}
	}
	if _, err := p.WithLimit(limits[0]); err != nil && !isClash(err) { // It is negative, or no number.
		return nil, nil, err
	}
	first := sort.Search(len(limits), func(i int) bool {
		_, err := p.WithLimit(limits[i])
		return !isClash(err)
	})
	p, err := p.WithLimit(limits[len(limits)-1])
	return p, limits[first:], err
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
	p      *problem.Problem // under the largest limit
	limits []problem.Limit
	points []Point
}

// at returns the problem of a point. With a number of sets beside a budget, it is too large to keep for each.
func (c *curve) at(i int) *problem.Problem {
	p, _ := c.p.WithLimit(c.limits[i]) // Those that clash were left out.
	return p
}

// climbShare is the part of the time that the way up may take.
const climbShare = 0.7

// timeShare returns the part of the time that is left for the next of so many searches, with that of the ones
// that were passed over since the last. It returns 0 if that is too little to get a search going.
func timeShare(ctx context.Context, p *problem.Problem, passed, left int) float64 {
	const (
		perItem, perMembership = 200 * time.Nanosecond, 5 * time.Nanosecond // to set up a search
		setUps                 = 4                                          // that a search is worth at least
		unnoticed              = 20 * time.Millisecond                      // past the time limit
	)
	setUp := time.Duration(p.NumSets()+p.NumElements())*perItem + time.Duration(p.NumMemberships())*perMembership
	share := float64(passed+1) / float64(passed+left)
	deadline, timed := ctx.Deadline()
	if timed && time.Duration(left)*setUp > unnoticed && time.Duration(share*float64(time.Until(deadline))) < setUps*setUp {
		return 0
	}
	return share
}

func (c *curve) climb(ctx context.Context) error {
	ctx, cancel := portion(ctx, climbShare)
	defer cancel()
	var below search.Result
	var greedy *extension
	bounds := sync.OnceValue(func() []int64 { return simpleBounds(c.p, c.limits) })
	passed := 0
	for i, limit := range c.limits {
		if i > 0 && interrupted(ctx) {
			break
		}
		left := len(c.limits) - i
		switch share, unmet := timeShare(ctx, c.p, passed, left), below.Best.Value == search.Unmet; {
		case share > 0 || i == 0 || unmet && left == 1:
			p := c.at(i)
			result, err := c.search(ctx, p, ranked(p, below), share)
			if err != nil {
				return err
			}
			below, passed = result, 0
		case unmet:
			below, passed = search.Result{Outcome: below.Outcome, Bound: bounds()[i]}, passed+1
		default:
			if passed++; passed == 1 {
				greedy = newExtension(c.p, below.Best.Sets)
				defer greedy.stop()
			}
			below = greedy.under(limit)
			below.Bound = bounds()[i]
		}
		c.points = append(c.points, Point{limit, below})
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
	passed := 0
	for left, i := range slices.Backward(open) {
		share := timeShare(ctx, c.p, passed, left+1)
		if passed++; ctx.Err() != nil {
			return nil
		} else if share == 0 {
			continue
		}
		p := c.at(i)
		start := search.SolutionOf(p, ranked(p, c.points[min(i+1, len(c.points)-1)].Result))
		search.Shrink(start)
		result, err := c.search(ctx, p, start.Chosen(), share)
		if err != nil {
			return err
		}
		c.points[i].Result, passed = joined(p, c.points[i].Result, result), 0
	}
	return nil
}

// search runs for a share of the time that is left.
func (c *curve) search(ctx context.Context, p *problem.Problem, start []problem.Set, share float64) (search.Result, error) {
	ctx, cancel := portion(ctx, share)
	defer cancel()
	request := c.Request
	request.Start = start
	return c.run(ctx, p, request)
}

// level lets the points share their answers, which stay valid up the curve, and
// their bounds.
func (c *curve) level() {
	base := problem.NewSolution(c.p).Value()
	for i := 1; i < len(c.points); i++ {
		if below := c.points[i-1].Best; below.Beats(c.points[i].Best) {
			c.points[i].Best = below
		}
		c.points[i].Bound = min(c.points[i].Bound, c.extrapolate(i, base))
	}
	for i := len(c.points) - 2; i >= 0; i-- {
		c.points[i].Bound = min(c.points[i].Bound, c.points[i+1].Bound)
	}
}

// extrapolate returns a bound for point i from the one below it. Of any n sets, the
// best m add at least m/n of what all add to the included ones, which are worth base. Under a budget or
// constraints no such rule holds.
func (c *curve) extrapolate(i int, base int64) int64 {
	included := int64(len(c.p.Included()))
	m, n := unitsOf(c.p, c.limits[i-1])-included, unitsOf(c.p, c.limits[i])-included
	if _, byCost := c.p.Limit().Budget(); byCost || m == 0 || c.p.NumConstraints() > 0 {
		return c.points[i].Bound
	}
	return base + inProportion(c.points[i-1].Bound-base, n, m, c.p.Coverable())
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
