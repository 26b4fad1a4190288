package main

import (
	"context"
	"math/rand/v2"

	"github.com/grasp/grasp/problem"
)

// drift tries to swap a random chosen set for one that covers a random uncovered
// element, and does so unless that loses weight or breaks a rule.
type drift struct{ tries int }

func (d drift) Improve(ctx context.Context, s *problem.Solution, random *rand.Rand) error {
	p := s.Problem()
	for try := 0; try < d.tries && ctx.Err() == nil && len(s.Chosen()) > 0 && len(s.Uncovered()) > 0; try++ {
		candidates := p.Covering(pick(s.Uncovered(), random))
		if len(candidates) == 0 {
			continue
		}
		out, in := pick(s.Chosen(), random), pick(candidates, random)
		if s.CanSwap(out, in) && s.SwapDelta(out, in) >= 0 {
			s.Swap(out, in)
		}
	}
	return nil
}

func pick[T any](items []T, random *rand.Rand) T { return items[random.IntN(len(items))] }
