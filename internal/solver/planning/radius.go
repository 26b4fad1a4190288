package planning

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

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
	Places   *problem.Places
}

func (r Reach) grown(radius, factor float64) float64 {
	return min(max(factor*radius, firstRadius*r.Farthest), r.Farthest)
}

// Widest returns the problem at a radius beyond which no more can be covered. It avoids
// the farthest, where every set may cover every element.
func (r Reach) Widest() (*problem.Problem, error) {
	if r.large() {
		return r.widestOnMap()
	}
	for radius := 0.0; ; radius = r.grown(radius, 2) {
		p, err := r.Within(radius)
		if err != nil {
			return nil, err
		}
		if counted := p.Unweighted(); counted.Coverable() == counted.Total() || radius == r.Farthest {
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
	q.Need, q.unweighted = p.Unweighted().Coverable(), true
	return q
}

// A RadiusResult is the answer at the least radius that was found. Without one, its history is
// nil, and its problem is the last that was tried.
type RadiusResult struct {
	search.Result
	Problem            *problem.Problem
	Radius, LowerBound float64
	Partial            bool // Only some sets of the problem have their members.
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

// LeastRadius answers the question by deciding it at one radius after another. On a large map, where
// one such problem may not fit in memory, it starts from a sketch and from samples of the sites.
func LeastRadius(ctx context.Context, q RadiusQuestion, solver Solver) (RadiusResult, error) {
	ctx, cancel, runs := newSeries(ctx, solver)
	defer cancel()
	r := &radius{series: runs, RadiusQuestion: q, least: math.Inf(1)}
	r.best.Sets = r.Start
	exact, err := true, error(nil)
	if q.large() {
		if r.p, err = q.Within(0); err != nil {
			return RadiusResult{}, err
		}
		r.chart = newChart(q.Reach, r.p)
		ctx, cancel = search.Earlier(ctx, time.Duration(r.p.NumSets()+r.p.NumElements())*perPlace)
		defer cancel()
		exact, err = r.approach(ctx)
	}
	switch {
	case !exact || err != nil || r.proven():
	case q.Disjoint:
		err = r.scan(ctx)
	default:
		err = r.narrow(ctx)
	}
	if r.history == nil {
		return RadiusResult{Problem: r.p}, err
	}
	result, failure := r.result(ctx)
	return result, cmp.Or(err, failure)
}

// A radius is the state of [LeastRadius].
type radius struct {
	*series
	RadiusQuestion
	chart  *chart // nil unless the map is large
	sample []bool // of each set, whether it has its members; nil for all

	p       *problem.Problem // that was tried last
	best    search.Answer
	least   float64   // the radius that best needs
	lower   float64   // every radius below it is proven too small
	open    []float64 // the distances from lower on and below least, ascending
	allOpen bool      // and not just some of them
	stop    engine.Stop
	history []search.Progress
}

func (r *radius) proven() bool { return r.lower >= r.least }

// narrow bisects the distances with brief searches, for an answer and then for a proof. It
// then searches in earnest just below the best radius, until that fails.
func (r *radius) narrow(ctx context.Context) (err error) {
	if r.history == nil {
		err = r.findFirst(ctx)
	}
	if err == nil {
		err = r.listOpen(ctx)
	}
	if err == nil {
		within(ctx, briefShare, func(ctx context.Context) { err = r.bisect(ctx, reached) })
	}
	if err == nil && !r.NoBound {
		within(ctx, briefShare, func(ctx context.Context) { err = r.bisect(ctx, undecided) })
	}
	if err != nil {
		return err
	}
	return r.creep(ctx)
}

// creep searches just below the best radius, until that fails.
func (r *radius) creep(ctx context.Context) (err error) {
	for outcome := reached; err == nil && outcome == reached && !r.proven() && ctx.Err() == nil; {
		outcome, err = r.try(ctx, math.Nextafter(r.least, 0), r.StopRules)
	}
	return err
}

// findFirst widens the radius until it has an answer. Past the time limit it takes long strides, and
// on a large map it gives up.
func (r *radius) findFirst(ctx context.Context) error {
	const lateGrowth = 8
	for radius := r.lower; ; {
		rules := engine.StopRules{Iterations: 1}
		if radius == r.Farthest {
			rules = r.StopRules
		}
		outcome, err := r.try(ctx, radius, rules)
		switch {
		case err != nil || outcome == reached:
			return err
		case interrupted(ctx):
			return ctx.Err()
		case radius == r.Farthest || r.chart != nil && ctx.Err() != nil:
			return unreached(r.p, r.lower > r.Farthest, r.p.Limit().String())
		case ctx.Err() != nil:
			radius = r.grown(radius, lateGrowth)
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

// at returns the problem at a radius. On a large map that is nil if it would take too much time or memory.
func (r *radius) at(ctx context.Context, radius float64) (p *problem.Problem, err error) {
	if r.chart == nil {
		p, err = r.Within(radius)
	} else if r.chart.affords(ctx, radius, r.sample) {
		if p, err = r.chart.within(ctx, radius, r.sample); ctx.Err() != nil {
			return nil, nil //nolint:nilerr // The end of the time is no failure.
		}
	}
	if p == nil {
		return nil, err
	}
	r.p = p
	return r.counted(p), nil
}

// counted returns p with the weights that the goal counts.
func (r *radius) counted(p *problem.Problem) *problem.Problem {
	if r.unweighted {
		return p.Unweighted()
	}
	return p
}

// try searches at a radius, from the best answer, and learns what it can from the outcome.
func (r *radius) try(ctx context.Context, radius float64, rules engine.StopRules) (outcome, error) {
	p, err := r.at(ctx, radius)
	if p == nil {
		return undecided, err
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
		r.keep(found.Best, r.needs(p, found.Best.Sets))
	case outcome == impossible && !r.Disjoint && r.sample == nil:
		r.lower = max(r.lower, math.Nextafter(radius, math.Inf(1)))
		r.trimOpen()
	}
	return outcome, err
}

// needs returns the least radius at which some sets reach the goal, as they do in p.
func (r *radius) needs(p *problem.Problem, sets []problem.Set) (least float64) {
	type membership struct {
		distance float64
		element  problem.Element
	}
	var all []membership
	for _, set := range sets {
		for _, e := range p.Members(set) {
			all = append(all, membership{r.Distance(set, e), e})
		}
	}
	slices.SortFunc(all, func(a, b membership) int { return cmp.Compare(a.distance, b.distance) })
	counts := make([]int, p.NumElements())
	value, covered := int64(0), make([]int64, p.NumFloors())
	for _, m := range all {
		level, floor := p.Level(m.element, counts[m.element]), p.FloorOf(m.element)
		if value < r.Need || floor >= 0 && covered[floor] < p.Needed(floor) {
			least = m.distance
		}
		if value, counts[m.element] = value+level, counts[m.element]+1; floor >= 0 {
			covered[floor] += level
		}
	}
	return least
}

// keep takes an answer that reaches the goal at a radius, if that is the least so far.
func (r *radius) keep(answer search.Answer, radius float64) {
	if radius < r.least {
		r.best, r.least = answer, radius
		r.trimOpen()
		r.history = append(r.history, r.progress(r.iterations))
	}
}

// listOpen lists the distances that are worth a try.
func (r *radius) listOpen(ctx context.Context) error {
	if r.proven() || ctx.Err() != nil {
		return nil //nolint:nilerr // The end of the time is no failure.
	}
	p, err := r.at(ctx, r.least)
	if p != nil {
		r.open, r.allOpen = r.distances(p, r.lower, r.least)
		r.trimOpen()
	}
	return err
}

// trimOpen drops the distances that are decided. The first of the others is then a lower bound.
func (r *radius) trimOpen() {
	end, _ := slices.BinarySearch(r.open, r.least)
	start, _ := slices.BinarySearch(r.open[:end], r.lower)
	if r.open = r.open[start:end]; r.allOpen && len(r.open) > 0 {
		r.lower = r.open[0]
	} else if r.allOpen {
		r.lower = r.least
	}
}

// distances returns 0 and those of p, from one radius to another, in ascending order. Of a large problem
// it takes only some sets, and says so.
func (r *radius) distances(p *problem.Problem, from, to float64) (distances []float64, all bool) {
	const most = 1 << 20 // memberships; to sort their distances takes a tenth of a second
	if from == 0 {
		distances = []float64{0}
	}
	stride := problem.Set(1 + p.NumMemberships()/most)
	for set := problem.Set(0); int(set) < p.NumSets(); set += stride {
		for _, e := range p.Members(set) {
			if d := r.Distance(set, e); d >= from && d <= to {
				distances = append(distances, d)
			}
		}
	}
	slices.Sort(distances)
	return slices.Compact(distances), stride == 1
}

func (r *radius) progress(iteration int) search.Progress {
	return search.Progress{Iteration: iteration, Seconds: r.seconds(), Value: r.least, Bound: min(r.lower, r.least)}
}

func (r *radius) result(ctx context.Context) (found RadiusResult, err error) {
	found = RadiusResult{Radius: r.least, LowerBound: min(r.lower, r.least)}
	if r.chart == nil {
		found.Problem, err = r.Within(r.least)
	} else {
		found.Problem, found.Partial, err = r.chart.around(r.best.Sets, r.Start, r.least)
	}
	if err != nil {
		return RadiusResult{}, err
	}
	best, most := search.SolutionOf(found.Problem, r.best.Sets), found.Problem.Total()
	if !found.Partial {
		most = bound.Simple(found.Problem)
	}
	answer := search.Answer{Sets: r.best.Sets, Value: best.Value(), Cost: best.Cost()}
	found.Result = r.summary(ctx, answer, most, r.history, r.proven(), cmp.Or(r.stop, engine.StopStall))
	return found, nil
}
