package auto

import (
	"context"
	"math/rand/v2"

	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/internal/solver/effort"
	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

const (
	fewSets  = 128 // in a cover: so few that a short search can get them all right
	weakGap  = 4   // The relaxation is weak if its bound is over one part in so many below the cost.
	restarts = 2   // one turn in so many
)

// restartsPay reports whether a cover has few sets and the relaxation says little of which. Long
// runs do badly there, as in dense random problems: their penalties lead them astray.
func (c *CoverScheduler) restartsPay() bool {
	return len(c.best.Sets) <= fewSets && c.prover.root != nil && c.answerAt(c.best.Cost-c.best.Cost/weakGap).Value < c.prover.bound(c.best)
}

// planRestart is an iteration of plain GRASP, with the big step and weighting, for all that can be
// covered at less than the best cover's cost.
func (c *CoverScheduler) planRestart() search.Task {
	best := c.best
	alpha, _ := c.alpha.Draw(c.rng)
	c.searchWork += effort.Default
	return func(ctx context.Context, random *rand.Rand) (search.Trial, error) {
		p, err := c.p.WithBudget(best.Cost - 1)
		if err != nil {
			return search.Trial{}, err
		}
		s := problem.NewSolution(p)
		_ = construct.BigStep{}.Construct(construct.WithAlpha(ctx, alpha), s, random) // Neither can fail.
		_ = localsearch.Weighting{}.Improve(ctx, s, random)
		return repeat(c.complete(s.Chosen()), "restart"), nil
	}
}
