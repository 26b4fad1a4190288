// Package auto is the default strategy: a portfolio of jobs, among which a scheduler
// shares out the iterations. [Scheduler.Plan] picks the next job, and each job has a file.
package auto

import (
	"cmp"
	"math/bits"
	"math/rand/v2"
	"sync"

	"github.com/grasp/grasp/bound"
	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/internal/engine"
	"github.com/grasp/grasp/internal/reduce"
	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/search"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

// Options are the settings of a run that concern the portfolio.
type Options struct {
	Constructor                   construct.Constructor // nil for the default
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
	simpleBound func() int64

	prover       prover
	searches     engine.Roulette
	trajectories [options]trajectories
	searched     int // turns so far

	relinking, regions backoff
	inRegions          bool

	simplifyOnce sync.Once
	simplified   *reduce.View
}

// New returns the scheduler for a run on p.
func New(p *problem.Problem, o Options) *Scheduler {
	a := &Scheduler{
		Options: o, p: p, pool: search.Pool{Problem: p}, rng: rng.Stream(o.Seed, 0), alpha: engine.ReactiveAlpha{Even: o.NoReactive},
		simpleBound: sync.OnceValue(func() int64 { return bound.Simple(p) }), searches: make(engine.Roulette, options),
	}
	a.prover = newProver(a)
	return a
}

// Plan picks the job of an iteration. The first is plain GRASP with swap.
func (a *Scheduler) Plan(iteration int) search.Task {
	if iteration == 1 {
		return a.pool.First(a.Start, cmp.Or[construct.Constructor](a.Constructor, construct.BigStep{}), localsearch.Swap{})
	}
	work := a.work(iteration)
	if iteration >= firstRetrial && bits.OnesCount(uint(iteration)) == 1 && work > leastWork(a.p) {
		clear(a.searches) // Turns have grown longer, which may suit another search.
	}
	if !a.NoBound {
		if t := a.prover.plan(work); t != nil {
			return t
		}
	}
	switch {
	case a.searched < len(searches):
		return a.planSearch(a.searched, work)
	case !a.NoRelink && len(a.elite) >= 2 && a.relinking.due():
		return a.planRelink(work)
	case len(a.best.Sets) >= 2*smallestRegion && !a.inRegions && a.regions.due():
		return a.planRegions(work)
	default:
		return a.planSearch(a.drawSearch(), work)
	}
}

// Learn takes in a trial, given the best answer so far, and returns an upper bound.
func (a *Scheduler) Learn(t search.Trial, best search.Answer) int64 {
	a.best = best
	if a.elite.Admit(t.Answer); t.Update != nil {
		t.Update()
	}
	return min(a.simpleBound(), a.prover.bound())
}

// LeastLag is short, since each job builds on what the ones before it found.
func (*Scheduler) LeastLag() int { return engine.ShortLag }

// The work of an iteration is counted in memberships visited. It starts small, for a
// quick first answer, and grows, since what short searches have missed takes long ones.
const (
	passes                            = 100           // over the memberships, in a first turn
	shortestTurn, quickTurn, longTurn = 1e5, 8e6, 5e8 // below the first, set-up dominates; then about 10 ms, and 0.5 s
	doubling                          = 8             // iterations after which a turn is twice the first
	mostGrowth, leastGrowth           = 64, 4         // of a turn, on small and on huge problems
	firstRetrial                      = 32            // from here on, all searches start level at each power of two
)

func (a *Scheduler) work(iteration int) int64 {
	size := int64(a.p.NumMemberships())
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
