package search

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/solver/engine"
	"github.com/grasp/grasp/problem"
)

// Relink is path relinking: it walks from one answer towards another, each time
// taking in the set of the other that does best, and leaves s at the best point in
// the middle half of the way. Near the ends a local search would only lead back.
func Relink(ctx context.Context, s *problem.Solution, from, to Answer, rng *rand.Rand) {
	s.Assign(from.Sets)
	entering, leaving := engine.Lacking(to.Sets, from.Sets), engine.Lacking(from.Sets, to.Sets)
	rng.Shuffle(len(entering), func(i, j int) { entering[i], entering[j] = entering[j], entering[i] })
	p, length := s.Problem(), len(entering)
	best := Answer{Sets: from.Sets, Value: -1}
	shared := make(map[problem.Set]int64, len(leaving))
	for step := 1; step <= length*3/4 && ctx.Err() == nil; step++ {
		// Weigh a few of the entering sets, each against the leaving set that it
		// would best replace.
		const looks = 32
		pick, most := 0, int64(-1<<62)
		for i, in := range entering[:min(looks, len(entering))] {
			clear(shared)
			for set, stake := range s.Stakes(in) {
				shared[set] += stake
			}
			for _, out := range leaving {
				if delta := s.Gain(in) - s.Loss(out) + shared[out]; delta > most {
					pick, most = i, delta
				}
			}
		}
		if s.Add(entering[pick]); p.NumConstraints() > 0 {
			s.Force(entering[pick])
			leaving = slices.DeleteFunc(leaving, func(out problem.Set) bool { return !s.Has(out) })
		}
		entering = slices.Delete(entering, pick, pick+1)
		for s.Slack() < 0 { // With all of leaving gone s is part of to, so this ends.
			cheapest := 0
			for i, out := range leaving {
				if LossPerCost(s, out) < LossPerCost(s, leaving[cheapest]) {
					cheapest = i
				}
			}
			s.Remove(leaving[cheapest])
			leaving = slices.Delete(leaving, cheapest, cheapest+1)
		}
		if 4*step >= length && s.Value() > best.Value && s.Shortfall() == 0 {
			best = Answer{Sets: slices.Clone(s.Chosen()), Value: s.Value()}
		}
	}
	s.Assign(best.Sets)
}

// LossPerCost returns what a chosen set alone covers, for each unit of its cost.
func LossPerCost(s *problem.Solution, set problem.Set) float64 {
	return float64(s.Loss(set)) / (float64(s.Problem().Cost(set)) + 1e-9)
}
