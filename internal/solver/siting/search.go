package siting

import (
	"context"
	"math/rand/v2"

	"github.com/grasp/grasp/internal/solver/engine"
)

// A Search is the default strategy. It hands out jobs, which may run at the same time. Plan and
// each job's Done must be called from one goroutine, in the order of the jobs.
type Search struct {
	m     *Model
	start []int32
	best  Answer // with nil sites until a job is done
	// pool has good plans to go on from. Under the objective Cost they are cheaper than the best, and fall short.
	pool engine.Elite[Answer, int32]
	// recent has the plans that no job has merged with the best yet.
	recent []Answer

	prover   *prover
	proving  bool // A job has the prover.
	unproved int  // the jobs since it last had
	proof    Proof
	guide    []hint
	planned  int
}

// A Proof is what is known of all plans.
type Proof struct {
	// Objective is what Bound is a lower bound on; for Served, that is the weight that is not served.
	// It is Cost, that of serving everyone, while no plan has been found that has a distance.
	Objective
	Bound float64
	// Final says that no plan is better than the best, or if that is not feasible, that none is.
	Final bool
}

// A Job is an iteration of a search.
type Job struct {
	Name string
	// Run returns the best plan that it found, if that beats the best when the job was planned.
	Run  func(context.Context, *rand.Rand) (Answer, bool)
	Done func()
}

// NewSearch starts from the given sites, unless they are nil.
func (m *Model) NewSearch(start []int32) *Search {
	return &Search{m: m, start: start, proof: Proof{Objective: m.Objective}}
}

// Proof returns what the jobs that are done have proved.
func (s *Search) Proof() Proof { return s.proof }

// Best returns the best answer of the jobs that are done.
func (s *Search) Best() Answer { return s.best }

// Tell takes in a plan that was found elsewhere.
func (s *Search) Tell(a Answer) {
	s.review(a, Answer{}, Answer{})
	s.planned = max(s.planned, 1)
}

// quantum returns the work of a job. Early ones are short, so that easy questions end soon. Each is
// long beside the time to set up a plan.
func (s *Search) quantum() int64 {
	const first, last, perPlace = 200_000, 8_000_000, 600
	return max(min(first*int64(s.planned), last), perPlace*int64(len(s.m.Net.Weights)))
}

// Plan returns the next job. It reports false if there is none until another is done.
func (s *Search) Plan() (Job, bool) {
	if s.best.Sites == nil && s.planned > 0 {
		return Job{}, false
	}
	s.planned++
	if s.planned == 1 {
		return s.walkJob("construct", s.first), true
	}
	if s.unproved++; !s.proving && (s.unproved > 2 || s.prover == nil) {
		return s.proveJob(), true
	}
	best, pool, work := s.best, append([]Answer{}, s.pool...), s.quantum()
	member := func(rng *rand.Rand) []int32 {
		if len(pool) == 0 {
			return best.Sites
		}
		return pool[min(rng.IntN(len(pool)), rng.IntN(len(pool)))].Sites
	}
	switch turn := s.planned % 7; {
	case turn == 3 && len(s.guide) > 0:
		return s.walkJob("guided", func(ctx context.Context, w *walk) {
			w.round(ctx, w.rng.Float64(), false)
			w.run(ctx, work, 0)
		}), true
	case turn == 3 || turn == 5 && len(pool) < 2 || s.planned%21 == 5:
		return s.walkJob("restart", func(ctx context.Context, w *walk) {
			w.construct(ctx)
			w.run(ctx, work, 0)
		}), true
	case turn == 5:
		return s.walkJob("relink", func(ctx context.Context, w *walk) {
			w.Restore(member(w.rng))
			w.relink(ctx, member(w.rng))
			w.run(ctx, work, 0)
		}), true
	}
	recent := s.recent
	s.recent = nil
	return s.walkJob("iterated", func(ctx context.Context, w *walk) {
		if s.m.Capacities != nil {
			w.Restore(member(w.rng))
			w.settle(ctx, None, false)
			w.run(ctx, work, temperature(w.rng))
			return
		}
		w.best = best
		for _, other := range recent {
			w.merge(ctx, other)
		}
		from := w.best
		w.Restore(from.Sites)
		w.serve().calm()
		w.run(ctx, work, temperature(w.rng))
		w.merge(ctx, w.Answer())
		if w.best.Beats(best) && w.isPassQuick() {
			w.Restore(w.best.Sites)
			w.settle(ctx, None, true)
		}
	}), true
}

// temperature draws one from a wide range, since the best depends on the instance.
func temperature(rng *rand.Rand) float64 {
	const hottest, halvings = 0.04, 5
	return hottest / float64(int(1)<<rng.IntN(halvings))
}

// first builds the first plan, or improves the start.
func (s *Search) first(ctx context.Context, w *walk) {
	if s.start == nil {
		w.construct(ctx)
		return
	}
	if w.Adopt(s.start); s.m.Objective != Cost {
		w.note()
	}
	if w.fill(ctx, w.rng, None); ctx.Err() != nil && !s.m.Feasible(w.Score()) {
		w.complete(w.rng)
	}
	w.settle(ctx, None, w.isPassQuick())
}

func (s *Search) walkJob(name string, do func(context.Context, *walk)) Job {
	best, guide := s.best, s.guide
	var outcome, last Answer
	return Job{name, func(ctx context.Context, rng *rand.Rand) (Answer, bool) {
		w := s.m.newWalk(best, guide, rng)
		do(ctx, w)
		if last = w.best; best.Sites != nil && s.m.Capacities == nil && name != "iterated" {
			w.merge(ctx, best)
		}
		if outcome = w.outcome(); outcome.Sites == nil {
			outcome = best
		}
		return outcome, best.Sites == nil || outcome.Beats(best)
	}, func() { s.review(outcome, last, best) }}
}

// review takes in the outcome of a job that started when another plan was the best, and the plan that it ended near.
func (s *Search) review(outcome, last, then Answer) {
	const mostRecent = 8
	lost := outcome
	if s.best.Sites == nil || outcome.Beats(s.best) {
		if lost, s.best = s.best, outcome; s.m.Objective == Cost && s.m.Feasible(outcome.Score) {
			s.pool = nil
		}
	}
	if lost.Sites != nil && then.Sites != nil && lost.Beats(then) && s.m.Capacities == nil && len(s.recent) < mostRecent {
		s.recent = append(s.recent, lost)
	}
	if last.Sites != nil && (s.m.Objective != Cost || !s.m.Feasible(s.best.Score) || last.Cost < s.best.Cost) {
		s.pool.Admit(last)
	}
}

// proveJob gives the prover as much work as the other jobs have had since its last turn.
func (s *Search) proveJob() Job {
	best, work, p := s.best, s.quantum()*int64(max(s.unproved-1, 2)), s.prover
	if p == nil || p.current == p.root { // The guide and most of the bound come from the root.
		work *= 2
	}
	s.proving, s.unproved = true, 0
	return Job{"prove", func(ctx context.Context, rng *rand.Rand) (Answer, bool) {
		p = s.m.prove(ctx, p, best, rng, work, false)
		return p.incumbent, p.incumbent.Beats(best)
	}, func() {
		if s.proving = false; p != nil {
			s.prover, s.guide, s.proof = p, p.guide, p.proof()
			if p.incumbent.Beats(best) {
				s.review(p.incumbent, p.incumbent, best)
			}
		}
	}}
}

// prove goes on with a prover, or with a new one if that is nil or outdated.
func (m *Model) prove(ctx context.Context, p *prover, best Answer, rng *rand.Rand, work int64, onlyRoot bool) *prover {
	if p != nil {
		if p.offer(best); p.isOutdated() {
			p, best = nil, p.incumbent
		}
	}
	if p == nil {
		p = newProver(m, best)
	}
	p.run(ctx, rng, work, onlyRoot)
	return p
}

func (p *prover) proof() Proof {
	if p.isOutdated() {
		return Proof{Objective: p.m.Objective}
	}
	return Proof{p.objective, p.lowerBound(), p.isFinished()}
}

// Bound finishes the relaxation for the best plan, however it was found, if that takes no more
// work than a few seconds hold. No job may be running.
func (s *Search) Bound(ctx context.Context, best Answer, rng *rand.Rand) Proof {
	const work = 1_000_000_000
	if !s.proof.Final && !s.proving && ctx.Err() == nil {
		s.prover = s.m.prove(ctx, s.prover, best, rng, work, true)
		s.proof = s.prover.proof()
	}
	return s.proof
}
