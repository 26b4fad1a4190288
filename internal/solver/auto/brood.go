package auto

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/grasp/grasp/internal/solver/reduce"
	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/internal/solver/shift"
	"github.com/grasp/grasp/problem"
)

// A brood is one turn of breeding.
type brood struct {
	table   *shift.Table // of the whole view; the first turn makes it
	stock   *stock
	members search.Elite
	brief   bool

	whole *reduce.View
	work  int64
}

const (
	wholeShifts, stockShifts = 40, 14     // from each set; they reach about as far
	sweeps, briefSweeps      = 3000, 1000 // Longer annealing gains less than more answers do.
	coolest, hottest         = 0.03, 0.06 // first temperatures, in typical losses: about where answers take their shape
	leastFall, mostFall      = 4, 40      // of the temperature; it ends the lower, the less is left uncovered
	mostDonors, patience     = 12, 3      // for a new answer, which stops after so many in a row without gain
	heirs                    = 2          // members that it passes its regions on to
)

// breed returns a new answer, and the members that it has improved; or nil if shifts do not suit the problem.
func (b *brood) breed(ctx context.Context, whole *reduce.View, best search.Answer, random *rand.Rand) (born []search.Answer) {
	start := filled(whole.Problem, whole.FindAll(best.Sets))
	if b.whole = whole; ctx.Err() != nil || len(start) == 0 || b.table == nil && !shift.Suits(whole.Problem, start) {
		return nil
	}
	if b.table == nil {
		b.table = shift.NewTable(whole.Problem, wholeShifts)
	}
	child := b.anneal(ctx, start, random)
	own := child.Sets()
	for donors, failures := 0, 0; donors < min(mostDonors, len(b.members)) && failures < patience; donors++ {
		if failures++; child.Absorb(ctx, b.member(random.Float64()), random) {
			failures = 0
		}
	}
	born, b.work = append(born, b.answer(child)), b.work+child.Work()
	for range min(heirs, len(b.members)) {
		rank := random.Float64() // Its square favours the best.
		heir := shift.NewWalk(b.table, filled(whole.Problem, b.member(rank*rank)))
		before := heir.Value()
		heir.Absorb(ctx, own, random)
		heir.Absorb(ctx, b.member(random.Float64()), random)
		if b.work += heir.Work(); heir.Value() > before {
			born = append(born, b.answer(heir))
		}
	}
	return born
}

// anneal returns a walk of the whole view, at a new answer. The best one only sets the temperatures.
func (b *brood) anneal(ctx context.Context, best []problem.Set, random *rand.Rand) *shift.Walk {
	w, length := shift.NewWalk(b.table, best), sweeps
	if b.brief {
		length = briefSweeps
	}
	hot := w.TypicalLoss() * (coolest + float64((hottest-coolest)*random.Float64()))
	cold := min(hot/leastFall, float64(b.whole.Problem.Coverable()-w.Value())/float64(2*len(best)))
	hot = min(hot, mostFall*cold)
	if b.stock == nil || !b.stock.open(b.whole) {
		w.Anneal(ctx, length, hot, cold, random)
		return w
	}
	w = shift.NewWalk(b.stock.table, b.stock.anyStart(random))
	w.Anneal(ctx, length, hot, cold, random)
	b.work += w.Work()
	w = shift.NewWalk(b.table, filled(b.whole.Problem, b.stock.view.Lift(w.Sets())))
	w.Descend()
	return w
}

// polish returns an answer after a descent among all sets, with the better regions of another.
func (b *brood) polish(ctx context.Context, answer, other search.Answer, random *rand.Rand) search.Answer {
	w := shift.NewWalk(b.table, filled(b.whole.Problem, b.sets(answer)))
	w.Descend()
	w.Absorb(ctx, b.sets(other), random)
	return b.answer(w)
}

// member returns the sets of a member. Ranks run from 0, the best, to 1.
func (b *brood) member(rank float64) []problem.Set {
	return b.sets(b.members[int(rank*float64(len(b.members)))])
}

// sets returns those of an answer in the whole view, in ascending order.
func (b *brood) sets(answer search.Answer) []problem.Set {
	return slices.Sorted(slices.Values(b.whole.FindAll(answer.Sets)))
}

func (b *brood) answer(w *shift.Walk) search.Answer {
	sets := b.whole.Lift(w.Sets())
	slices.Sort(sets)
	return search.Answer{Sets: sets, Value: b.whole.Value + w.Value(), Cost: int64(len(sets))}
}

// A stock is some good sets, to anneal on. That is several times quicker than on all, and ends higher.
type stock struct {
	originals []problem.Set
	once      sync.Once
	view      *reduce.View // of the whole view's problem
	table     *shift.Table
	start     []problem.Set
}

// setsOf returns the sets of some answers, one after another.
func setsOf(answers []search.Answer) (sets []problem.Set) {
	for _, answer := range answers {
		sets = append(sets, answer.Sets...)
	}
	return sets
}

// open makes the stock's problem, if no other turn has, and reports whether it has any sets.
func (s *stock) open(whole *reduce.View) bool {
	s.once.Do(func() {
		s.view = reduce.Whole(whole.Problem).Among(whole.FindAll(s.originals))
		s.table, s.start = shift.NewTable(s.view.Problem, stockShifts), filled(s.view.Problem, nil)
	})
	return len(s.start) > 0
}

// anyStart returns greedy's sets with a random share of them replaced at random. Annealing seldom moves a
// set between districts that hardly touch, so from one start it would always share them out alike.
func (s *stock) anyStart(random *rand.Rand) []problem.Set {
	start := slices.Clone(s.start)
	for range random.IntN(len(start) + 1) {
		start[random.IntN(len(start))] = problem.Set(random.IntN(s.view.Problem.NumSets()))
	}
	return start
}

// filled adds sets greedily, until they are as many as the limit allows.
func filled(p *problem.Problem, sets []problem.Set) []problem.Set {
	if int64(len(sets)) == p.Budget() {
		return sets
	}
	s := search.SolutionOf(p, sets)
	search.Fill(s)
	return s.Chosen()
}
