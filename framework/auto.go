package framework

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/solver/engine"
	"github.com/grasp/grasp/internal/solver/plugin"
)

// Auto is the default. In [Run], each iteration draws one of [Iterated], [Tabu] and [Anneal]
// for its construction, and another for the path from an elite answer to the new one or to a
// second elite. The better a search has lately done, the more often it is drawn.
//
// All get the same work, which starts small and doubles while they fall short of the best
// answer. When they only find it again, more starts are worth more than longer ones, and it halves.
type Auto struct {
	// With adds searches of your own to the draw.
	With []LocalSearch
	// Sweeps is the most work that a search gets, in passes through all the moves. After
	// that it starts small again. The default is 32 for each item.
	Sweeps int
}

const (
	firstSweeps   = 16 // a few descents: the first answers come at once
	sweepsPerItem = 32 // larger problems need longer to settle
	patience      = 4  // iterations without a better answer before the work doubles
	searchMemory  = 2  // results; it is short, as they rise with the work
	// relinkedCooler starts the annealing of a relinked answer cool enough to keep what its ends share.
	relinkedCooler = 4
)

// searches returns those to draw from, for so much work.
func (a Auto) searches(sweeps int, cooler float64) []LocalSearch {
	return append([]LocalSearch{
		Iterated{Search: Descent{Sideways: 1}, Rounds: max(sweeps/sweepsPerRound, 1)},
		Anneal{Sweeps: sweeps, cooler: cooler},
		Tabu{Moves: sweeps},
	}, a.With...)
}

// Improve is for an Auto that is part of another search. It runs each of its searches once.
func (a Auto) Improve(ctx context.Context, s *Solution, rng *rand.Rand) error {
	if err := checkCount("sweeps", a.Sweeps); err != nil {
		return err
	}
	return Chain(a.searches(cmp.Or(a.Sweeps, defaultSweeps), 1)).Improve(ctx, s, rng)
}

func (Auto) String() string { return "auto" }

// A portfolio is the scheduler of Auto.
type portfolio struct {
	Auto
	sweeps, stalled int
	best            float64            // score
	wheels          [2]engine.Roulette // for constructions, and for relinked answers
	done            [2][]Job
}

func newPortfolio(a Auto, p Problem) *portfolio {
	a.Sweeps = cmp.Or(a.Sweeps, max(sweepsPerItem*p.Items, 1))
	f := &portfolio{Auto: a, sweeps: min(firstSweeps, a.Sweeps), best: noAnswer().score}
	for phase, prefix := range []string{"", "relink+"} {
		for _, search := range a.searches(1, 1) {
			f.done[phase] = append(f.done[phase], Job{Name: prefix + plugin.Name(search)})
		}
		f.wheels[phase] = make(engine.Roulette, len(f.done[phase]))
	}
	return f
}

func (f *portfolio) plan(it *iteration, elite []answer, rng *rand.Rand) bool {
	it.jobs = [2]int{f.wheels[0].Draw(rng), f.wheels[1].Draw(rng)}
	it.search = f.searches(f.sweeps, 1)[it.jobs[0]]
	it.searchAgain = f.searches(f.sweeps, relinkedCooler)[it.jobs[1]]
	if len(elite) > 0 {
		from, to := rng.IntN(len(elite)), rng.IntN(len(elite))
		if it.from = &elite[from]; to != from && rng.IntN(2) == 0 {
			it.to = &elite[to]
		}
	}
	return true
}

func (f *portfolio) review(it *iteration, added float64) {
	credit := added
	for phase, a := range []answer{it.improved, it.relinked} {
		if !a.exists() {
			continue
		}
		f.wheels[phase].Record(it.jobs[phase], a.score, searchMemory)
		job := &f.done[phase][it.jobs[phase]]
		if job.Runs++; credit > 0 && a.score == it.best().score {
			job.Improvements, job.Added, credit = job.Improvements+1, job.Added+credit, 0
		}
	}
	least := min(firstSweeps, f.Sweeps)
	switch f.best = max(f.best, it.best().score); {
	case added > 0:
	case it.improved.score == f.best:
		f.sweeps = max(f.sweeps/2, least)
	case f.stalled+1 < patience:
		f.stalled++
		return
	case f.sweeps < f.Sweeps:
		f.sweeps = min(2*f.sweeps, f.Sweeps)
	default:
		f.sweeps = least
	}
	f.stalled = 0
}

func (f *portfolio) jobs() []Job {
	return slices.DeleteFunc(slices.Concat(f.done[:]...), func(job Job) bool { return job.Runs == 0 })
}
