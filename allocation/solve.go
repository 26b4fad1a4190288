package allocation

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/solver/engine"
	"github.com/grasp/grasp/internal/solver/flow"
	"github.com/grasp/grasp/internal/solver/siting"
	"github.com/grasp/grasp/problem"
)

// A Result is the best plan of a run.
type Result struct {
	Plan
	// Bound is proven. No answer serves more under MostServed; under the other goals, none has less distance or cost.
	Bound float64
	// Optimal says that the plan reaches the bound; a distance does so within one part in a million.
	Optimal bool
	// Run says how the search went. Its values are those of [Problem.General].
	Run framework.Result
}

// Solve searches until the answer is proven optimal, a stop rule holds or ctx ends. The items of
// config.Start are sites, which may be included ones. Any constructor and local search of package
// framework may be named; the bound is then worked out after the search.
//
// If too little is served, the error is a [*ShortageError]. After the failure of a strategy there
// may be both an error and a result.
func Solve(ctx context.Context, p *Problem, config framework.Config) (Result, error) {
	if err := p.Check(); err != nil {
		return Result{}, err
	}
	began := time.Now()
	ctx, cancel := withStopRules(ctx, &config)
	defer cancel()
	config.Start = slices.DeleteFunc(slices.Clone(config.Start), func(site int) bool {
		return site >= 0 && site < p.model.Net.Sites && p.model.Rules.IsIncluded(problem.Set(site))
	})
	general, e := p.General(), p.newExpert(config.Start)
	general.Expert = func([]int) framework.Expert { return e }

	ctx, cancel = before(ctx, p.allocationTime(), 3)
	defer cancel()
	searching, cancel := before(ctx, p.boundTime(config), 5)
	defer cancel()
	run, err := framework.Run(searching, general, config)
	if errors.Is(err, framework.ErrNoAnswer) {
		return Result{}, p.unmetQuotas(e.Finished())
	} else if run.Stop == "" {
		return Result{}, err
	}
	best := e.Best()
	if best.Sites == nil || best.Short > 0 || general.Better(run.Value, p.value(best.Score)) {
		best = p.answer(run.Items)
	}
	random := rng.Stream(config.Seed, 0)
	proof := e.Bound(ctx, best, random)
	if isAuto(config) && len(config.Start) == 0 {
		best = p.shorten(ctx, best, random)
	}
	result, short := p.result(ctx, best, proof)
	if short != nil {
		return Result{}, errors.Join(err, short)
	}
	result.Run = run
	result.Run.Seconds = time.Since(began).Seconds()
	return result, err
}

// withStopRules sets the default rules if there are none, and returns a context that ends at the time limit.
func withStopRules(ctx context.Context, config *framework.Config) (context.Context, context.CancelFunc) {
	if config.Iterations == 0 && config.Stall == 0 && config.TimeLimit == 0 {
		config.TimeLimit, config.Stall = engine.DefaultTimeLimit, engine.DefaultStall
	}
	if config.TimeLimit > 0 {
		return context.WithTimeout(ctx, config.TimeLimit)
	}
	return context.WithCancel(ctx)
}

// before returns a context that ends some time before the deadline of ctx, but takes no more than one part in so many of the time.
func before(ctx context.Context, reserve time.Duration, parts time.Duration) (context.Context, context.CancelFunc) {
	deadline, ok := ctx.Deadline()
	if !ok {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, deadline.Add(-min(reserve, time.Until(deadline)/parts)))
}

// allocationTime is what to leave for the last allocation and for iterations that cannot stop at once.
func (p *Problem) allocationTime() time.Duration {
	perPlace := 2 * time.Microsecond
	if p.model.Capacities != nil {
		perPlace = 12 * time.Microsecond
	}
	return perPlace * time.Duration(len(p.net.Weights))
}

// boundTime is what to leave for the bound, which the default strategy works on as it goes.
func (p *Problem) boundTime(config framework.Config) time.Duration {
	if isAuto(config) {
		return 0
	}
	const perPlace = 500 * time.Microsecond
	return perPlace * time.Duration(len(p.model.Net.Weights))
}

func isAuto(config framework.Config) bool {
	switch config.LocalSearch.(type) {
	case nil, framework.Auto, *framework.Auto:
		return true
	}
	return false
}

// shorten looks for sites that serve as much, for no more, by shorter trips. It leaves today's
// sites alone, as it would move them for nothing that was asked.
func (p *Problem) shorten(ctx context.Context, best siting.Answer, random *rand.Rand) siting.Answer {
	const mostPlaces = 20_000 // With more it would take seconds, on which no stop rule has counted.
	m := p.model
	if m.Objective == siting.Distance || p.net.Farthest == 0 || len(p.net.Weights) > mostPlaces || !m.Feasible(best.Score) || m.Rules.Rules().Change != nil || ctx.Err() != nil {
		return best
	}
	plan := m.NewPlan()
	plan.Restore(best.Sites)
	plan.Trim(ctx, func(int32) bool { return false })
	trips := *m
	trips.Objective, trips.Net, trips.Spare = siting.Distance, p.net, 0
	plan.Restore(trips.Rearrange(ctx, plan.Sites(), random))
	return plan.Answer()
}

func (p *Problem) unmetQuotas(proven bool) error {
	if proven {
		return fmt.Errorf("%w: no choice with %s meets every quota and serves enough", problem.ErrInfeasible, p.sayLimit())
	}
	return fmt.Errorf("%w: no choice with %s was found that meets every quota, though there may be one", framework.ErrNoAnswer, p.sayLimit())
}

// result drops the sites that add nothing, and allocates to the others.
func (p *Problem) result(ctx context.Context, best siting.Answer, proof siting.Proof) (Result, error) {
	m := p.model
	if !m.Feasible(best.Score) {
		return Result{}, p.fallsShort(best.Sites, proof.Final)
	}
	isToday := make([]bool, m.Net.Sites)
	if change := m.Rules.Rules().Change; change != nil {
		for _, s := range change.From {
			isToday[s] = true
		}
	}
	plan := m.NewPlan()
	if plan.Restore(best.Sites); ctx.Err() == nil {
		plan.Trim(ctx, func(site int32) bool { return isToday[site] })
	}
	var r Result
	for dropped := true; dropped; { // Trim may have had no time.
		sites := slices.Sorted(slices.Values(plan.Sites()))
		r.Plan, dropped = p.planOf(sites, p.shares(sites)), false
		for _, s := range r.Sites {
			if site := int32(s.Set); s.Load == 0 && !isToday[site] && plan.Allows(site, none) {
				plan.Move(site, none)
				dropped = true
			}
		}
	}
	switch m.Objective {
	case siting.Served:
		r.Bound = p.weight(min(m.Net.Total-int64(proof.Bound), p.mostCapacity()))
		r.Optimal = r.Bound == r.Served
	case siting.Cost:
		r.Bound = m.Rules.CostScale().Float(int64(proof.Bound))
		r.Optimal = r.Bound == r.Cost
	case siting.Distance:
		if proof.Objective == siting.Distance {
			r.Bound = min(proof.Bound/p.units, r.Distance)
		}
		r.Optimal = r.Distance-r.Bound <= siting.Tolerance*r.Distance
	}
	return r, nil
}

// fallsShort returns the error for a best choice that serves too little.
func (p *Problem) fallsShort(sites []int32, proven bool) error {
	m := p.model
	f := flow.New(p.net, m.Capacities, false)
	f.Assign(sites)
	left := slices.Clone(p.net.Weights)
	for _, s := range f.Shares() {
		left[s.Place] -= s.Amount
	}
	var places []int32
	for place, weight := range left {
		if weight > 0 {
			places = append(places, int32(place))
		}
	}
	if proven {
		return p.shortage(NoChoice, f.Unserved(), places, sites)
	}
	return p.shortage(NoneFound, f.Unserved(), places, sites)
}
