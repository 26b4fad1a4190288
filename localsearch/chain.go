package localsearch

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/solver/plugin"
	"github.com/grasp/grasp/problem"
)

// Chain runs local searches one after another. It stops at the first that fails or
// leaves the solution infeasible, with an error that names it.
func Chain(searches ...LocalSearch) LocalSearch { return chain(slices.Clone(searches)) }

type chain []LocalSearch

func (c chain) Improve(ctx context.Context, s *problem.Solution, rng *rand.Rand) error {
	for _, search := range c {
		if err := plugin.Call(ctx, s, func() error { return search.Improve(ctx, s, rng) }); err != nil {
			return fmt.Errorf("%s: %w", plugin.Name(search), err)
		}
	}
	return nil
}

func (c chain) String() string {
	names := make([]string, len(c))
	for i, search := range c {
		names[i] = plugin.Name(search)
	}
	return strings.Join(names, "+")
}
