package auto

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/solver/effort"
	"github.com/grasp/grasp/internal/solver/engine"
	"github.com/grasp/grasp/internal/solver/reduce"
	"github.com/grasp/grasp/internal/solver/relax"
	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/internal/solver/weighting"
	"github.com/grasp/grasp/problem"
)

// A CoverScheduler plans the search for the cheapest full cover. It works on what the
// reductions leave, with the jobs of [Scheduler] that suit that question: the bound, the
// parts, long runs of weighting, and restarts.
//
// So that a higher value is still the better one, the value of its answers falls with their
// cost, as in [relax.Priced]. [CoverScheduler.Cost] translates.
type CoverScheduler struct {
	Options
	original *problem.Problem
	view     *reduce.View
	p        *problem.Problem // of the view, with weights of 1
	priced   *problem.Problem // in which an element weighs the most that a set it needs may cost
	grain    int64            // of the costs
	rng      *rand.Rand

	best      search.Answer
	stalled   int // iterations since it improved
	prover    prover
	partition partition
	penalties []int64 // of each element, from round to round of the parts
	runs      runs
	alpha     engine.ReactiveAlpha // of the restarts; it stays even

	boundWork, searchWork int64 // planned so far
}

// NewCover reduces p, which has no constraints, and returns its scheduler. The limit of p does not hold.
func NewCover(ctx context.Context, p *problem.Problem, o Options) *CoverScheduler {
	var all int64
	for set := range p.Sets() {
		all += p.Cost(set)
	}
	p, _ = p.WithBudget(max(all, p.Budget())) // It has room for the included sets.
	c := &CoverScheduler{Options: o, original: p, view: reduce.ForCover(ctx, p), rng: rng.Stream(o.Seed, 0), best: search.Nothing()}
	n := c.view.Problem.NumElements()
	c.p, c.penalties = c.view.Problem.Reweighted(slices.Repeat([]int64{1}, n)), slices.Repeat([]int64{weighting.Swaps().Inertia}, n)
	// Lower weights only weaken the bound, and these must have an exact sum.
	prices, counts := make([]int64, n), make([]int32, n)
	for _, set := range c.p.SetsByCost() {
		for _, e := range c.p.Members(set) {
			if counts[e]++; int(counts[e]) <= len(c.p.Levels(e)) {
				prices[e] = min(c.p.Cost(set), 1<<52/(c.p.Total()+1))
			}
		}
	}
	c.priced, c.grain, c.prover = c.p.Reweighted(prices), search.CostGrain(c.p), newProver(c)
	c.partition = partition{join: c.join, planPart: func(work int64) (partSearch, func()) {
		c.searchWork += work
		return c.searchPart, func() {}
	}}
	return c
}

// The bound gets enough at first to settle on a small problem. After that it gets a small share,
// since a proof is seldom in reach, unless the search has nothing more to show.
const (
	firstBoundWork = 5e7
	boundShare     = 12  // one part in so many
	longStall      = 128 // iterations
	// After a short stall, a proof that is in sight gets all turns but one in so many.
	shortStall, searchesTurn = 48, 8
)

// Plan picks the job of an iteration. The first completes the start greedily.
func (c *CoverScheduler) Plan(iteration int) search.Task {
	if iteration == 1 {
		return c.first
	}
	if c.best.Value == search.Nothing().Value {
		return nil
	}
	work := turnWork(c.p, iteration)
	if due, pressed := c.boundsTurn(iteration); due {
		if t := c.prover.plan(c.best, work, pressed); t != nil {
			c.boundWork += tighteningTurns * work
			return t
		}
	}
	if c.partition.active() {
		return c.partition.plan(c.best)
	}
	if iteration%restarts == 0 && c.restartsPay() {
		return c.planRestart()
	}
	return c.planRun(work)
}

// boundsTurn reports whether the prover may have an iteration, and whether it should branch out of turn.
func (c *CoverScheduler) boundsTurn(iteration int) (due, pressed bool) {
	owed := c.boundWork <= firstBoundWork+c.searchWork/boundShare
	switch {
	case c.NoBound:
		return false, false
	case c.partition.active(): // No proof is in reach, and a long turn late in a round would leave workers waiting.
		return owed && !c.prover.ready() && c.partition.planned == 0, false
	}
	pressed = c.stalled > shortStall && iteration%searchesTurn > 0 && c.prover.canBranch() && c.prover.closing > worthClosing
	return owed || pressed || c.awaitsCore() || c.stalled > longStall, pressed
}

func (c *CoverScheduler) first(context.Context, *rand.Rand) (search.Trial, error) {
	s := problem.NewSolution(c.p)
	startFrom(c.view.FindAll(c.Start), s)
	t := repeat(c.complete(s.Chosen()), "first")
	if !c.p.Leveled() { // Several parts would share in an element.
		t.Update = func() { c.partition.count = len(t.Sets) / partSets }
	}
	return t, nil
}

// Learn takes in a trial, given the best answer so far, and returns an upper bound.
func (c *CoverScheduler) Learn(t search.Trial, best search.Answer) int64 {
	if c.stalled++; best.Beats(c.best) {
		c.stalled = 0
	}
	if c.best = best; t.Update != nil {
		t.Update()
	}
	if len(best.Sets) == 0 {
		return best.Value
	}
	return min(c.prover.bound(best), c.answerAt(c.grain).Value)
}

// LeastLag is long, since the jobs hold back of themselves.
func (*CoverScheduler) LeastLag() int { return engine.MaxLag }

// Finish returns the best answer as one of the original problem, with what the last round of
// the parts has found.
func (c *CoverScheduler) Finish(ctx context.Context, best search.Answer) search.Answer {
	best = c.partition.finish(ctx, best)
	sets := c.view.Lift(best.Sets)
	if slices.ContainsFunc(sets, func(set problem.Set) bool { return c.original.Cost(set) == 0 }) { // The view took them, needed or not.
		return search.AnswerOf(search.SolutionOf(c.original, sets))
	}
	return search.Answer{Sets: slices.Sorted(slices.Values(sets)), Value: c.original.Coverable(), Cost: c.view.Cost + best.Cost}
}

// Cost returns the cost in the original problem of an answer of that value. Of an upper bound on
// the value, it makes a lower bound on the cost.
func (c *CoverScheduler) Cost(value int64) int64 {
	return c.view.Cost + max(0, c.answerAt(0).Value-value)/c.grain*c.grain
}

// answerAt returns an answer of a cost, without its sets. Its value is the highest that no
// cheaper cover falls short of, so a bound that reaches it is a proof.
func (c *CoverScheduler) answerAt(cost int64) search.Answer {
	return search.Answer{Value: c.priced.Total() - cost + c.grain - 1, Cost: cost}
}

// complete adds sets greedily until all is covered, and drops those that are not needed.
func (c *CoverScheduler) complete(sets []problem.Set) search.Answer {
	s := search.SolutionOf(c.p, sets)
	search.Fill(s)
	found := search.AnswerOf(s)
	found.Value = c.answerAt(found.Cost).Value
	return found
}

func (c *CoverScheduler) relaxation(context.Context) *relax.Relaxation {
	return relax.Priced(reduce.Whole(c.priced))
}

func (c *CoverScheduler) round(_ context.Context, r *relax.Relaxation, _ *rand.Rand) search.Answer {
	s := problem.NewSolution(r.View.Problem)
	r.Round(s)
	return c.complete(r.View.Lift(s.Chosen()))
}

func (*CoverScheduler) offer(_ context.Context, t *search.Trial, found, _ search.Answer, _ *rand.Rand) {
	t.Answer = found
}

// join goes on from the parts' cover even if it is no better, as that has moved to new ground.
func (c *CoverScheduler) join(_ context.Context, sets []problem.Set, best search.Answer) (search.Answer, *problem.Problem, []problem.Set) {
	joined := best
	if sets != nil {
		if joined = c.complete(sets); best.Beats(joined) {
			joined = best
		}
	}
	return joined, c.p, joined.Sets
}

// searchPart goes on with the penalties that the part's elements had. No other part has them.
func (c *CoverScheduler) searchPart(ctx context.Context, p *problem.Problem, part reduce.Part, work int64, random *rand.Rand) ([]problem.Set, error) {
	view, chosen := part.View(p, 0)
	g := weighting.New(view.Problem, chosen, weighting.Swaps(), func(e problem.Element) int64 { return c.penalties[part.Elements[e]] }, random)
	g.Cover(ctx, effort.WeightingMoves(view.Problem, chosen, weighting.Swaps(), work), random)
	for i, e := range part.Elements {
		c.penalties[e] = g.Penalty(problem.Element(i))
	}
	return view.Lift(g.Best()), nil
}
