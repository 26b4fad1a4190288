package localsearch

import (
	"context"
	"math/rand/v2"
	"strings"

	"github.com/grasp/grasp/internal/solver/plugin"
	"github.com/grasp/grasp/problem"
)

// Auto is the default. As the local search of a run, it asks the run to share its
// effort among the searches by what pays off, and to use reductions, relinking and
// the bound. Called directly or in a [Chain], it runs [Swap], [Anneal], [Tabu] and
// [Weighting] in turn.
type Auto struct{}

// Improve runs each search once.
func (Auto) Improve(ctx context.Context, s *problem.Solution, rng *rand.Rand) error {
	return chain{Swap{}, Anneal{}, Tabu{}, Weighting{}, Swap{}}.Improve(ctx, s, rng)
}

func (Auto) String() string { return "auto" }

// AutoWith is [Auto] with more searches among its own, as one value. It is for places that
// take a local search and no Config, such as an experiment; see grasp.Config.With.
type AutoWith []LocalSearch

// Improve runs each search once.
func (a AutoWith) Improve(ctx context.Context, s *problem.Solution, rng *rand.Rand) error {
	return append(chain{Auto{}}, a...).Improve(ctx, s, rng)
}

func (a AutoWith) String() string {
	specs := make([]string, len(a))
	for i, search := range a {
		specs[i] = "with=" + plugin.Name(search)
	}
	return "auto:" + strings.Join(specs, ",")
}
