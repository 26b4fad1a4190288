package framework

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/solver/plugin"
)

// An Expert is a problem's own default strategy, for what a [State] cannot say: searches that
// know its structure, and a bound. Under [Auto] it plans every iteration. If the Config names a
// Constructor or Auto has searches With it, those get every second one.
//
// Next, Tell, Finished and each turn's Done are called in order, on the goroutine that called Run.
type Expert interface {
	// Improve follows a Constructor that the Config names.
	LocalSearch
	// Next returns the next turn, or false to be asked again once one that is under way is done.
	Next() (Turn, bool)
	// Tell is given an answer that the expert did not find itself, if it is the best so far.
	Tell(items []int)
	// Finished reports whether it is proven that no answer is better than the best so far.
	Finished() bool
}

// A Turn is an iteration that an [Expert] has planned.
type Turn struct {
	Name string // for [Result.Jobs]
	// Run works beside other turns. It returns an answer, which is recounted, or nil if it has nothing new.
	Run func(ctx context.Context, rng *rand.Rand) []int
	// Done, unless it is nil, is called after Run if the run goes on that far.
	Done func()
}

// consulted is the scheduler of Auto where there is an expert.
type consulted struct {
	expert Expert
	with   []LocalSearch
	named  bool // The Config has a constructor.
	done   []Job
}

func (c *consulted) plan(it *iteration, elite []answer, rng *rand.Rand) bool {
	if it.number%2 == 0 || !c.named && (len(c.with) == 0 || len(elite) == 0) {
		turn, ok := c.expert.Next()
		it.turn = &turn
		return ok
	}
	searches := c.with
	if c.named {
		searches = append(slices.Clip(searches), c.expert)
	} else {
		it.start = elite[rng.IntN(len(elite))].items
	}
	it.search = searches[rng.IntN(len(searches))]
	return true
}

func (c *consulted) review(it *iteration, added float64) {
	name := ""
	if it.turn != nil {
		name = it.turn.Name
	} else {
		name = plugin.Name(it.search)
	}
	at := slices.IndexFunc(c.done, func(job Job) bool { return job.Name == name })
	if at < 0 {
		at, c.done = len(c.done), append(c.done, Job{Name: name})
	}
	if c.done[at].Runs++; added > 0 {
		c.done[at].Improvements, c.done[at].Added = c.done[at].Improvements+1, c.done[at].Added+added
	}
}

func (c *consulted) jobs() []Job { return c.done }

// finished lets the expert learn from an iteration, and reports whether it has ended the search.
func (c *consulted) finished(it *iteration, isBest bool) bool {
	if it.turn != nil && it.turn.Done != nil {
		it.turn.Done()
	} else if it.turn == nil && isBest && it.best().exists() {
		c.expert.Tell(it.best().items)
	}
	return c.expert.Finished()
}

// take runs the expert's turn.
func (it *iteration) take(ctx context.Context, p Problem, rng *rand.Rand) error {
	it.improved, it.relinked = noAnswer(), noAnswer()
	items := slices.Clone(it.turn.Run(ctx, rng))
	if items == nil {
		return nil
	} else if !p.Ordered {
		slices.Sort(items)
	}
	value, err := p.Evaluate(items)
	if err != nil {
		return fmt.Errorf("turn %s: %w", it.turn.Name, err)
	}
	it.improved = newAnswer(p, items, p.sign()*value)
	it.constructed = it.improved.score
	return nil
}
