package framework

import (
	"context"
	"math/rand/v2"
)

// VND is variable neighborhood descent, after Mladenović and Hansen. It runs its searches
// in order, and goes back to the first whenever a later one improves the solution.
type VND struct {
	// Searches are, by default, a [Descent] in each neighborhood of the state.
	Searches []LocalSearch
}

// Improve ends when no search improves s.
func (v VND) Improve(ctx context.Context, s *Solution, rng *rand.Rand) error {
	searches := v.Searches
	if len(searches) == 0 {
		for _, n := range s.moves {
			searches = append(searches, descentIn{n})
		}
	}
	best, size := s.score(), s.size()
	for at := 0; at < len(searches) && ctx.Err() == nil; at++ {
		if err := improveWith(ctx, searches[at], s, rng); err != nil {
			return err
		}
		if now := s.score(); now > above(best) || now >= best && s.size() < size {
			if best, size = now, s.size(); at > 0 {
				at = -1
			}
		}
	}
	return nil
}

func (VND) String() string { return "vnd" }

// descentIn is a descent in some neighborhoods of one solution.
type descentIn []*Neighborhood

func (d descentIn) Improve(ctx context.Context, s *Solution, rng *rand.Rand) error {
	return s.within(d, func() error { return Descent{}.Improve(ctx, s, rng) })
}
