package auto

import (
	"context"
	"math/rand/v2"

	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/problem"
)

// A fullCover is the job for a limit that nearly or just suffices to cover everything. The search
// for the cheapest cover is the stronger one there, so the job runs a [CoverScheduler], and cuts
// its covers down to the limit.
type fullCover struct {
	p         *problem.Problem
	options   Options
	scheduler *CoverScheduler // nil before the first turn is reviewed, and when the job is over
	best      search.Answer   // of the scheduler
	turns     int
	over      bool
	ruledOut  bool // no full cover fits the limit

	checkedAge    int
	checkedExcess int64
}

const (
	// A full cover is near if one part in so many is uncovered, or if the limit is short by as much.
	// Further off, a cover that is cut down is no better than what the other jobs find.
	nearFullCover = 25
	nearOnMap     = 2000 // the same with few sets, where breeding does well until only scattered elements are left
	quickTurns    = 16   // in which the other jobs find most covers of a small problem
	turnsInRound  = 8    // of a cover that has no parts, and so no rounds of its own
)

// due reports whether an iteration is the job's. It has every second one, or all if it must run
// alone, as in place of the parts, which would take every core too.
func (j *fullCover) due(iteration int, alone, onMap bool, best search.Answer) bool {
	all := j.p.Coverable()
	if j.over || j.p.Ruled() || best.Value == all || all-best.Value > 1+all/nearFullCover {
		return false
	}
	if j.few() && (!onMap || all-best.Value > all/nearOnMap) {
		return false
	}
	if j.scheduler != nil && j.slowed() && (alone || j.excess() > 1+j.p.Budget()/nearFullCover) {
		j.end()
		return false
	}
	return alone || iteration > quickTurns && iteration%2 == 0
}

// few reports whether the limit is so few sets that neither long runs nor the costs' bound would help, except on a map.
func (j *fullCover) few() bool { return j.p.UnitCosts() && j.p.Budget() <= fewSets }

// slowed reports, at each doubling of the job's age, whether that gained less than half of what is still to gain.
func (j *fullCover) slowed() bool {
	age := j.turns / turnsInRound
	if j.scheduler.partition.active() {
		age = j.scheduler.partition.round
	}
	if age == 0 || age < 2*j.checkedAge {
		return false
	}
	slow := j.checkedAge > 0 && 2*(j.checkedExcess-j.excess()) < j.excess()
	j.checkedAge, j.checkedExcess = age, j.excess()
	return slow
}

// excess returns how far the cheapest cover is over the limit.
func (j *fullCover) excess() int64 { return j.scheduler.Cost(j.best.Value) - j.p.Budget() }

// plan returns the next task, or nil while the job waits for one.
func (j *fullCover) plan(best search.Answer) search.Task {
	c, before := j.scheduler, j.best
	var task search.Task
	if c != nil {
		task = c.Plan(j.turns + 1)
	}
	if j.turns > 0 && task == nil {
		return nil
	}
	j.turns++
	return func(ctx context.Context, random *rand.Rand) (search.Trial, error) {
		if c == nil {
			c = NewCover(ctx, j.p, j.options)
			task = c.Plan(1)
		}
		inner, err := task(ctx, random)
		t := repeat(best, "cover")
		if err == nil && (inner.Beats(before) || j.few() && inner.Value == before.Value) { // Its weakest sets may be weaker.
			t.Answer = j.cutDown(c, inner.Answer)
		}
		t.Update = func() { j.learn(c, inner) }
		return t, err
	}
}

func (j *fullCover) cutDown(c *CoverScheduler, cover search.Answer) search.Answer {
	s := search.SolutionOf(j.p, c.view.Lift(cover.Sets))
	search.Shrink(s)
	search.Fill(s)
	return search.AnswerOf(s)
}

func (j *fullCover) learn(c *CoverScheduler, t search.Trial) {
	if j.over {
		return
	}
	if j.scheduler = c; t.Beats(j.best) {
		j.best = t.Answer
	}
	j.ruledOut = c.Cost(c.Learn(t, j.best)) > j.p.Budget()
	if j.ruledOut || j.excess() <= 0 {
		j.end()
	}
}

func (j *fullCover) end() { j.over, j.scheduler = true, nil }

// bound returns an upper bound on the value.
func (j *fullCover) bound() int64 {
	if j.ruledOut && !j.options.NoBound {
		return j.p.Coverable() - 1
	}
	return j.p.Coverable()
}

// finish returns the better of an answer and what an unfinished round has found.
func (j *fullCover) finish(ctx context.Context, best search.Answer) search.Answer {
	if c := j.scheduler; c != nil {
		if cover := c.partition.finish(ctx, j.best); cover.Beats(j.best) {
			if found := j.cutDown(c, cover); found.Beats(best) {
				return found
			}
		}
	}
	return best
}
