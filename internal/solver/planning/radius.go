package planning

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/grasp/grasp/bound"
	"github.com/grasp/grasp/internal/solver/engine"
	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/problem"
)

// A Reach is as package grasp describes it.
type Reach struct {
	Within   func(radius float64) (*problem.Problem, error)
	Distance func(problem.Set, problem.Element) float64
	Farthest float64
}

func (r Reach) grown(radius, factor float64) float64 {
	return min(max(factor*radius, firstRadius*r.Farthest), r.Farthest)
}

// Widest returns the problem at a radius beyond which no more can be covered. It avoids
// the farthest, where every set may cover every element.
func (r Reach) Widest() (*problem.Problem, error) {
	for radius := 0.0; ; radius = r.grown(radius, 2) {
		p, err := r.Within(radius)
		if err != nil {
			return nil, err
		}
		if counted := unweighted(p); counted.Coverable() == counted.Total() || radius == r.Farthest {
			return p, nil
		}
	}
}

// A RadiusQuestion asks for the least radius at which an answer is worth Need.
type RadiusQuestion struct {
	Reach
	Need       int64
	Disjoint   bool // the rules ask for disjoint sets
	unweighted bool // Need counts elements
}

// ForAll returns the question for every element that p covers, whatever it weighs.
func (q RadiusQuestion) ForAll(p *problem.Problem) RadiusQuestion {
	q.Need, q.unweighted = unweighted(p).Coverable(), true
	return q
}

// A RadiusResult is the answer at the least radius that was found. Without one, its history is
// nil, and its problem is the last that was tried.
type RadiusResult struct {
	search.Result
	Problem            *problem.Problem
	Radius, LowerBound float64
}

const (
	// firstRadius is the share of the farthest from which radii double, until one has an answer.
	// Starting low keeps the problems sparse: of half the way round the Earth, it is 19 m.
	firstRadius = 1.0 / (1 << 20)
	// Where a bound no longer rules a radius out, an answer is near. This growth doubles the memberships on a map.
	nearGrowth = math.Sqrt2
	// A brief search has so many iterations: enough for a bound, and for one turn of each search.
	briefSearch = 8
	briefShare  = 0.3 // of the time, at most, for each bisection by brief searches
)

// LeastRadius answers the question by deciding it at one radius after another.
func LeastRadius(ctx context.Context, q RadiusQuestion, solver Solver) (RadiusResult, error) {
	ctx, cancel, runs := newSeries(ctx, solver)
	defer cancel()
	r := &radius{series: runs, RadiusQuestion: q, tooSmall: -1}
	r.best.Sets = r.Start
	find := r.narrow
	if q.Disjoint {
		find = r.scan
	}
	err := find(ctx)
	if r.history == nil {
		return RadiusResult{Problem: r.p}, err
	}
	result, failure := r.result(ctx)
	return result, cmp.Or(err, failure)
}

// narrow bisects the distances with brief searches, for an answer and then for a proof. It
// then searches in earnest just below the best radius, until that fails.
func (r *radius) narrow(ctx context.Context) error {
	err := r.findFirst(ctx)
	if err == nil {
		within(ctx, briefShare, func(ctx context.Context) { err = r.bisect(ctx, reached) })
	}
	if err == nil && !r.NoBound {
		within(ctx, briefShare, func(ctx context.Context) { err = r.bisect(ctx, undecided) })
	}
	for outcome := reached; err == nil && outcome == reached && len(r.open) > 0 && ctx.Err() == nil; {
		outcome, err = r.try(ctx, r.open[len(r.open)-1], r.StopRules)
	}
	return err
}

// A radius is the state of [LeastRadius].
type radius struct {
	*series
	RadiusQuestion
	p        *problem.Problem // that was tried last
	best     search.Answer
	least    float64   // the radius that best needs
	tooSmall float64   // a radius that is proven so, as are all below it; at first below zero
	open     []float64 // the distances between the two, ascending
	stop     engine.Stop
	history  []search.Progress
}

// findFirst widens the radius until it has an answer.
func (r *radius) findFirst(ctx context.Context) error {
	for radius := 0.0; ; {
		rules := engine.StopRules{Iterations: 1}
		if radius == r.Farthest {
			rules = r.StopRules
		}
		outcome, err := r.try(ctx, radius, rules)
		switch {
		case err != nil || outcome == reached:
			return err
		case radius == r.Farthest:
			return unreached(r.p, r.tooSmall == radius, r.p.Limit().String())
		case interrupted(ctx):
			return ctx.Err()
		case outcome == impossible:
			radius = r.grown(radius, 2)
		default:
			radius = r.grown(radius, nearGrowth)
		}
	}
}

// bisect looks for the least distance at which a brief search does as well as wanted.
func (r *radius) bisect(ctx context.Context, wanted outcome) error {
	for open := r.open; len(open) > 0 && ctx.Err() == nil; {
		middle := len(open) / 2
		outcome, err := r.try(ctx, open[middle], engine.StopRules{Iterations: briefSearch})
		if err != nil {
			return err
		}
		if outcome < wanted {
			open = open[middle+1:]
		} else {
			end, _ := slices.BinarySearch(open[:middle], r.least)
			open = open[:end]
		}
	}
	return nil
}

// try searches at a radius, from the best answer, and learns what it can from the outcome.
func (r *radius) try(ctx context.Context, radius float64, rules engine.StopRules) (outcome, error) {
	p, err := r.Within(radius)
	if err != nil {
		return undecided, err
	}
	if r.p = p; r.unweighted {
		p = unweighted(p)
	}
	request := r.Request
	request.StopRules, request.Start = rules, r.best.Sets
	request.Progress = func(now search.Progress) {
		if r.history != nil {
			r.Progress(r.progress(now.Iteration))
		}
	}
	found, outcome, err := r.decide(ctx, p, r.Need, request)
	switch r.stop = found.Stop; {
	case outcome == reached:
		r.keep(ctx, p, found.Best)
	case outcome == impossible && !r.Disjoint:
		at, _ := slices.BinarySearch(r.open, radius)
		r.tooSmall, r.open = max(r.tooSmall, radius), r.open[min(at+1, len(r.open)):]
	}
	return outcome, err
}

// keep takes an answer to p that reaches the goal, and finds the least radius at which it does.
func (r *radius) keep(ctx context.Context, p *problem.Problem, answer search.Answer) {
	type membership struct {
		distance float64
		element  problem.Element
	}
	var all []membership
	for _, set := range answer.Sets {
		for _, e := range p.Members(set) {
			all = append(all, membership{r.Distance(set, e), e})
		}
	}
	slices.SortFunc(all, func(a, b membership) int { return cmp.Compare(a.distance, b.distance) })
	r.best, r.least = answer, 0
	counts := make([]int, p.NumElements())
	value, covered := int64(0), make([]int64, p.NumFloors())
	for _, m := range all {
		level, floor := p.Level(m.element, counts[m.element]), p.FloorOf(m.element)
		if value < r.Need || floor >= 0 && covered[floor] < p.Needed(floor) {
			r.least = m.distance
		}
		if value, counts[m.element] = value+level, counts[m.element]+1; floor >= 0 {
			covered[floor] += level
		}
	}
	if r.history == nil && ctx.Err() == nil {
		r.open = r.distances(p, r.least)
	} else if r.history == nil { // There is no time to list them, but none is below this.
		r.open = []float64{max(r.tooSmall, 0)}
	}
	end, _ := slices.BinarySearch(r.open, r.least)
	r.open = r.open[:end]
	r.history = append(r.history, r.progress(r.iterations))
}

// distances returns 0 and those of p, up to a radius and without the ones that are too small.
func (r *radius) distances(p *problem.Problem, radius float64) []float64 {
	var distances []float64
	if r.tooSmall < 0 {
		distances = []float64{0}
	}
	for set := range p.Sets() {
		for _, e := range p.Members(set) {
			if d := r.Distance(set, e); d > r.tooSmall && d <= radius {
				distances = append(distances, d)
			}
		}
	}
	slices.Sort(distances)
	return slices.Compact(distances)
}

func (r *radius) lowerBound() float64 {
	if len(r.open) > 0 {
		return r.open[0]
	}
	return r.least
}

func (r *radius) progress(iteration int) search.Progress {
	return search.Progress{Iteration: iteration, Seconds: r.seconds(), Value: r.least, Bound: r.lowerBound()}
}

func (r *radius) result(ctx context.Context) (RadiusResult, error) {
	p, err := r.Within(r.least)
	if err != nil {
		return RadiusResult{}, err
	}
	best := search.SolutionOf(p, r.best.Sets)
	answer := search.Answer{Sets: r.best.Sets, Value: best.Value(), Cost: best.Cost()}
	return RadiusResult{r.summary(ctx, answer, bound.Simple(p), r.history, len(r.open) == 0, r.stop), p, r.least, r.lowerBound()}, nil
}
