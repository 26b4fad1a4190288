package framework

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/solver/engine"
	"github.com/grasp/grasp/internal/solver/plugin"
)

// ErrNoAnswer says that every construction came to a dead end: nothing more could be
// added, and the solution was not complete. It is no proof that there is no answer.
var ErrNoAnswer = errors.New("no construction could be completed")

// Run searches for the best answer to p until a stop rule holds or ctx ends. The end
// of ctx is no error: the result is the best so far, always a complete answer.
//
// If the state or a strategy fails or panics, Run returns an error that says where,
// together with the best answer of the iterations before.
func Run(ctx context.Context, p Problem, config Config) (Result, error) {
	start := time.Now()
	if err := p.Check(); err != nil {
		return Result{}, err
	}
	if err := plugin.Protect(func() error { return config.check(p) }); err != nil {
		return Result{}, err
	}
	r, err := newRun(p, config)
	if err != nil {
		return Result{}, err
	}
	loop := engine.Loop[*iteration]{
		StopRules: engine.StopRules{Iterations: r.Iterations, Stall: r.Stall, TimeLimit: r.TimeLimit},
		Seed:      r.Seed, Workers: r.Workers, LeastLag: r.lag, Plan: r.plan, Review: r.review,
		Better: func(a, b *iteration) bool { return a.best().Beats(b.best()) },
	}
	o, err := loop.Run(ctx, start)
	if len(r.history) == 0 {
		return Result{}, cmp.Or(err, ErrNoAnswer)
	}
	best, sign := o.Best.best(), p.sign()
	return Result{
		Items: best.items, Value: sign * best.score, Stop: Stop(o.Stop),
		Iterations: o.Iterations, BestIteration: o.BestIteration, Seconds: o.Seconds, BestSeconds: o.BestSeconds,
		MeanConstructed: sign * r.constructed / r.answered, MeanImproved: sign * r.improved / r.answered,
		History: r.history, Jobs: r.searches.jobs(),
	}, err
}

// A run plans and reviews the iterations, on the loop's goroutine.
type run struct {
	Config
	p        Problem
	rng      *rand.Rand // for planning
	alpha    engine.ReactiveAlpha
	elite    engine.Elite[answer, int]
	searches scheduler

	history                         []Progress
	answered, constructed, improved float64 // sums over the iterations
}

// A scheduler gives each iteration its searches, and may learn from what they reach.
type scheduler interface {
	// plan reports false if the iteration is to wait for one that is under way.
	plan(it *iteration, elite []answer, rng *rand.Rand) bool
	// review is told by how much the iteration improved on the best score.
	review(it *iteration, added float64)
	jobs() []Job
}

func newRun(p Problem, config Config) (*run, error) {
	r := &run{Config: config, p: p, rng: rng.Stream(config.Seed, 0), alpha: engine.ReactiveAlpha{Even: config.NoReactive}}
	if r.Constructor == nil {
		r.Constructor = BigStep{}
	}
	auto, isAuto := r.LocalSearch.(Auto)
	if pointer, ok := r.LocalSearch.(*Auto); ok && pointer != nil {
		auto, isAuto = *pointer, true
	}
	if r.LocalSearch != nil && !isAuto {
		r.searches = plain{r.LocalSearch}
		return r, nil
	}
	r.Relink, r.searches = !r.NoRelink, newPortfolio(auto, p)
	if p.Expert != nil {
		r.Relink, r.searches = true, &consulted{expert: p.Expert(config.Start), with: auto.With, named: config.Constructor != nil}
	}
	return r, checkCount("sweeps", auto.Sweeps)
}

func (r *run) lag() int {
	if _, isPlain := r.searches.(plain); isPlain && !r.Relink {
		return engine.LongLag
	}
	return engine.ShortLag
}

// plain is the textbook's GRASP: one search, and a walk from an elite answer to the new one.
type plain struct{ search LocalSearch }

func (p plain) plan(it *iteration, elite []answer, rng *rand.Rand) bool {
	it.search, it.searchAgain = p.search, p.search
	if len(elite) > 0 {
		it.from = &elite[rng.IntN(len(elite))]
	}
	return true
}

func (plain) review(*iteration, float64) {}
func (plain) jobs() []Job                { return nil }

func (r *run) plan(number int) engine.Task[*iteration] {
	it := &iteration{constructor: r.Constructor, number: number, start: r.Start, reached: func(float64) {}}
	if number > 1 {
		it.start = nil
		it.alpha, it.reached = r.alpha.Draw(r.rng)
	}
	if !r.searches.plan(it, append([]answer(nil), r.elite...), r.rng) {
		return nil
	}
	return func(ctx context.Context, rng *rand.Rand) (*iteration, error) {
		if it.turn != nil {
			return it, it.take(ctx, r.p, rng)
		}
		return it, it.run(ctx, NewSolution(r.p), rng)
	}
}

func (r *run) review(it *iteration, o *engine.Outcome[*iteration]) (engine.Stop, error) {
	var stop engine.Stop
	if c, ok := r.searches.(*consulted); ok && c.finished(it, o.Best == it) {
		stop = engine.StopOptimal
	}
	if !o.Best.best().exists() {
		return stop, nil
	}
	now, added := Progress{o.Iterations, o.Seconds, float64(r.p.sign() * o.Best.best().score)}, 0.0
	if last := len(r.history) - 1; last < 0 {
		r.history = append(r.history, now)
	} else if added = r.p.sign() * (now.Value - r.history[last].Value); added > 0 {
		r.history = append(r.history, now)
	}
	if it.improved.exists() {
		it.reached(it.improved.score)
		r.answered, r.constructed, r.improved = r.answered+1, r.constructed+it.constructed, r.improved+it.best().score
	}
	for _, a := range []answer{it.improved, it.relinked} {
		if a.exists() && r.Relink {
			r.elite.Admit(a)
		}
	}
	r.searches.review(it, added)
	if r.Progress != nil {
		r.Progress(now)
	}
	if r.Target != nil && !r.p.Better(*r.Target, now.Value) {
		return cmp.Or(stop, engine.StopTarget), nil
	}
	return stop, nil
}

// An iteration is planned on the loop's goroutine, run by a worker, and then reviewed.
type iteration struct {
	number      int
	start       []int
	constructor Constructor
	alpha       float64
	reached     func(score float64) // tells reactive alpha

	turn                *Turn // if it is not nil, all that the iteration does
	search, searchAgain LocalSearch
	from, to            *answer // the ends of the path to relink; to is the new answer if it is nil
	jobs                [2]int  // the scheduler's numbers for the two searches

	constructed        float64 // the score before local search
	improved, relinked answer  // after each search
}

func (it *iteration) best() answer {
	if it.relinked.Beats(it.improved) {
		return it.relinked
	}
	return it.improved
}

// run is an iteration of GRASP: construct, improve, relink, and improve again.
func (it *iteration) run(ctx context.Context, s *Solution, rng *rand.Rand) error {
	it.improved, it.relinked = noAnswer(), noAnswer()
	if err := it.construct(ctx, s, rng); err != nil {
		return fmt.Errorf("constructor %s: %w", plugin.Name(it.constructor), err)
	}
	if !it.improved.exists() {
		return nil
	}
	it.constructed = it.improved.score
	if err := improve(ctx, it.search, s, rng, &it.improved); err != nil {
		return err
	}
	if it.from == nil || !relink(ctx, s, it.from.items, cmp.Or(it.to, &it.improved).items, rng) {
		return nil
	}
	if err := keep(s, &it.relinked); err != nil {
		return fmt.Errorf("path relinking: %w", err)
	}
	return improve(ctx, it.searchAgain, s, rng, &it.relinked)
}

// construct leaves no answer at a dead end, or if the run ends and does not need this one.
func (it *iteration) construct(ctx context.Context, s *Solution, rng *rand.Rand) error {
	if s.Assign(it.start); len(it.start) > 0 && s.state.Complete() {
		if err := keep(s, &it.improved); err != nil {
			return err
		}
	}
	if err := call(ctx, func() error { return it.constructor.Construct(ctx, s, it.alpha, rng) }); err != nil {
		return err
	}
	ended := ctx.Err() != nil
	if ended && it.number == 1 && !s.state.Complete() { // A plug-in may have given up halfway.
		newBuilder(s).finish(ctx)
	}
	if !s.state.Complete() && (ended || s.size() >= s.p.most() || len(s.Candidates()) == 0) {
		return nil //nolint:nilerr // The end of ctx is no failure.
	}
	return keep(s, &it.improved)
}

// improve calls a search, and keeps its answer if that is better.
func improve(ctx context.Context, search LocalSearch, s *Solution, rng *rand.Rand, best *answer) error {
	if ctx.Err() != nil {
		return nil //nolint:nilerr // The end of ctx is no failure.
	}
	err := call(ctx, func() error { return search.Improve(ctx, s, rng) })
	if err == nil && (ctx.Err() == nil || s.state.Complete()) {
		err = keep(s, best)
	}
	if err != nil {
		return fmt.Errorf("local search %s: %w", plugin.Name(search), err)
	}
	return nil
}

// call runs a strategy. One that only reports the end of ctx has not failed.
func call(ctx context.Context, strategy func() error) error {
	if err := plugin.Protect(strategy); err != nil && !plugin.CutShort(ctx, err) {
		return err
	}
	return nil
}

// keep recounts s, and makes it the best if it is.
func keep(s *Solution, best *answer) error {
	now, err := s.recount()
	if err == nil && now.Beats(*best) {
		*best = now
	}
	return err
}
