// Package auto is the default strategy: a portfolio of jobs, among which a scheduler
// shares out the iterations. [Scheduler.Plan] picks the next job, and each job has a file.
package auto

import (
	"cmp"
	"context"
	"math/rand/v2"
	"sync"

	"github.com/grasp/grasp/bound"
	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/solver/engine"
	"github.com/grasp/grasp/internal/solver/reduce"
	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

// Options are the settings of a run that concern the portfolio.
type Options struct {
	Constructor                   construct.Constructor // nil for the default
	With                          []localsearch.LocalSearch
	Start                         []problem.Set
	Seed                          uint64
	Workers                       int
	NoBound, NoRelink, NoReactive bool
}

// A Scheduler plans the iterations of one run, and learns from their trials.
type Scheduler struct {
	Options
	p           *problem.Problem
	pool        search.Pool
	rng         *rand.Rand // for planning
	alpha       engine.ReactiveAlpha
	elite       search.Elite
	best        search.Answer
	reviewed    int // iterations so far
	simpleBound func() int64

	prover       prover
	partition    partition
	fullCover    fullCover
	breeding     breeding
	proving      proofShare
	searches     []sizedSearch
	options      engine.Roulette // each search, on the whole and on the core
	partGains    partGains
	trajectories []trajectories // of each option
	searched     int            // turns so far
	retrial      int            // after so many, all searches start level again

	relinking, regions backoff
	inRegions          bool

	simplifyOnce sync.Once
	simplified   *reduce.View
}

// New returns the scheduler for a run on p.
func New(p *problem.Problem, o Options) *Scheduler {
	a := &Scheduler{
		Options: o, p: p, pool: search.Pool{Problem: p}, rng: rng.Stream(o.Seed, 0), alpha: engine.ReactiveAlpha{Even: o.NoReactive},
		simpleBound: sync.OnceValue(func() int64 { return bound.Simple(p) }), searches: searches(o.With), retrial: firstRetrial,
	}
	a.options, a.trajectories = make(engine.Roulette, 2*len(a.searches)), make([]trajectories, 2*len(a.searches))
	a.partGains = partGains{annealOption, make([]partGain, len(a.searches))}
	a.prover, a.partition = newProver(a), partition{join: a.join, planPart: a.planPart}
	a.fullCover = fullCover{p: p, options: o, best: search.Nothing()}
	return a
}

// Plan picks the job of an iteration. The first is plain GRASP with swap.
func (a *Scheduler) Plan(iteration int) search.Task {
	if iteration == 1 {
		return a.first
	}
	if a.reviewed == 0 && min(a.p.Budget(), int64(a.p.NumSets())) >= manySets {
		return nil // The first answer says whether to search in parts.
	}
	if alone := a.partition.active(); a.fullCover.due(iteration, alone, a.breeding.table != nil, a.best) && a.bound(a.best) == a.p.Coverable() {
		if t := a.fullCover.plan(a.best); t != nil || alone {
			return t
		}
	}
	iteration -= a.breeding.turns // Those are short, and stay so.
	work := turnWork(a.p, iteration)
	if len(a.With) > 0 && iteration > 2 && a.searched < len(a.searches) && !a.partition.active() {
		return a.planSearch(a.searched, work) // A plug-in gets a turn however short the run.
	}
	if !a.NoBound && (!a.partition.active() || !a.prover.ready()) { // So large a problem is not narrowed to a proof.
		if t := a.planProof(work); t != nil || a.prover.tightening && a.proving.hurries() && !a.partition.active() {
			return t
		}
	}
	if a.partition.active() {
		return a.partition.plan(a.best)
	}
	if a.breeding.due(a) {
		a.earn(a.breeding.cost)
		return a.planBreeding()
	}
	a.breeding.yield(work)
	a.earn(work)
	if a.searched >= a.retrial && work > leastWork(a.p) {
		a.retrial = 2 * a.searched
		clear(a.options) // Turns have grown longer, which may suit another search.
	}
	switch {
	case a.searched < len(a.searches):
		return a.planSearch(a.searched, work)
	case !a.NoRelink && len(a.elite) >= 2 && a.relinking.due():
		return a.planRelink(work)
	case len(a.best.Sets) >= 2*smallestRegion && !a.inRegions && a.regions.due():
		return a.planRegions(work)
	default:
		return a.planSearch(a.drawSearch(), work)
	}
}

func (a *Scheduler) first(ctx context.Context, random *rand.Rand) (search.Trial, error) {
	t, err := a.pool.First(a.Start, cmp.Or[construct.Constructor](a.Constructor, construct.BigStep{}), localsearch.Func(swapIfFew))(ctx, random)
	t.Job, t.Update = "first", func() {
		if len(t.Sets) >= manySets && reduce.Local(a.p) {
			if a.partition.count = len(t.Sets) / partSets; a.p.Ruled() { // Each part then takes passes over the whole problem.
				a.partition.count = min(a.partition.count, mostTurns)
			}
		}
	}
	return t, err
}

// swapIfFew leaves a large answer to the parts, which descend on the reduced problem.
func swapIfFew(ctx context.Context, s *problem.Solution, random *rand.Rand) error {
	if len(s.Chosen()) >= manySets {
		return nil
	}
	return localsearch.Swap{}.Improve(ctx, s, random)
}

// Learn takes in a trial, given the best answer so far, and returns an upper bound.
func (a *Scheduler) Learn(t search.Trial, best search.Answer) int64 {
	if best.Value > a.best.Value {
		a.breeding.learn(t)
		a.proving.improvedAt = a.proving.searched
	}
	a.best, a.reviewed = best, a.reviewed+1
	if len(t.Sets) < manySets && t.Value != search.Unmet { // Each step of relinking looks at every set that differs.
		a.elite.Admit(t.Answer)
	}
	if t.Update != nil {
		t.Update()
	}
	return a.bound(best)
}

func (a *Scheduler) bound(best search.Answer) int64 {
	return min(a.simpleBound(), a.prover.bound(best), a.fullCover.bound())
}

// LeastLag is short while a proof is in sight, since each step towards it waits for the one before.
// Otherwise it soon grows to keep many cores busy. The rounds of the parts hold back of themselves.
func (a *Scheduler) LeastLag() int {
	switch {
	case a.partition.active():
		return engine.MaxLag
	case !a.NoBound && a.prover.inSight(a.best):
		return engine.ShortLag
	}
	return min(max(engine.ShortLag, a.reviewed), engine.LongLag)
}

// The work of an iteration is counted in memberships visited. It starts small, for a
// quick first answer, and grows, since what short searches have missed takes long ones.
const (
	passes                            = 100           // over the memberships, in a first turn
	shortestTurn, quickTurn, longTurn = 1e5, 8e6, 5e8 // below the first, set-up dominates; then about 10 ms, and 0.5 s
	doubling                          = 8             // iterations after which a turn is twice the first
	mostGrowth, leastGrowth           = 64, 4         // of a turn, on small and on huge problems
	firstRetrial                      = 16            // turns of the searches; they start level again at each doubling
)

func turnWork(p *problem.Problem, iteration int) int64 {
	size := int64(p.NumMemberships())
	base := max(min(passes*size, quickTurn), size, shortestTurn)
	return min(base*int64(doubling+iteration)/doubling, mostGrowth*base, max(longTurn, leastGrowth*base))
}

// A backoff gives a job a share of the turns: a half while it pays off, and ever less,
// down to 1 in 32, while it does not.
type backoff struct {
	failures int // since it last paid off
	waited   int
}

const (
	failuresToDouble = 2 // the wait; one failure alone may be bad luck
	mostDoublings    = 4 // so that no job is given up
)

// due is asked at every turn, and reports whether this one is the job's.
func (b *backoff) due() bool {
	if b.waited++; b.waited < 2<<min(b.failures/failuresToDouble, mostDoublings) {
		return false
	}
	b.waited = 0
	return true
}

func (b *backoff) record(paidOff bool) {
	if b.failures++; paidOff {
		b.failures = 0
	}
}
