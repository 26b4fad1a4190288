package localsearch

import (
	"context"
	"math/rand/v2"

	"github.com/grasp/grasp/problem"
)

// VND is variable neighborhood descent, after Mladenović and Hansen. It runs its searches
// in order, and goes back to the first whenever a later one raises the value.
type VND struct {
	// Searches are by default [Swap], and then [Exchange], whose moves are larger.
	Searches []LocalSearch
}

// Improve ends when no search raises the value.
func (v VND) Improve(ctx context.Context, s *problem.Solution, rng *rand.Rand) error {
	searches := v.Searches
	if len(searches) == 0 {
		searches = []LocalSearch{Swap{}, Exchange{}}
	}
	best := s.Value()
	for at := 0; at < len(searches) && ctx.Err() == nil; at++ {
		if err := chain(searches[at:at+1]).Improve(ctx, s, rng); err != nil {
			return err
		}
		if s.Value() > best {
			if best = s.Value(); at > 0 {
				at = -1
			}
		}
	}
	return nil
}

func (VND) String() string { return "vnd" }
