package localsearch

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/solver/effort"
	"github.com/grasp/grasp/internal/solver/step"
	"github.com/grasp/grasp/problem"
)

// Exchange uses the big step as a move: it drops a few neighbouring sets, and refills
// the room with big steps. One of the dropped sets may not come back, so every move
// leads somewhere else. A move that loses a little may pass, and ever more rarely.
//
// A move costs what its sets overlap, however many sets the problem has.
type Exchange struct {
	// Drop is the number of sets that a move drops. The default is 4.
	Drop int
	// P is the number of sets in a step. The default is Drop, and it has at most 16.
	P int
	// Moves is the number of moves to try. The default falls as they get dearer.
	Moves int
}

const (
	// defaultDrop does best at equal time: fewer change too little, and more are seldom refilled well.
	defaultDrop = 4
	// startingHeat is the mean loss that passes at first, as a share of what a set alone covers.
	startingHeat = 0.12
	// walksPerSet is how many tries a neighbour gets before a set from anywhere stands in.
	walksPerSet = 16
)

// Improve leaves s at the best solution that it has seen.
func (x Exchange) Improve(ctx context.Context, s *problem.Solution, random *rand.Rand) error {
	if x.Drop < 0 || x.P < 0 {
		return fmt.Errorf("drop is %d and p is %d; each must be 1 or more", x.Drop, x.P)
	}
	size := cmp.Or(x.Drop, defaultDrop)
	moves, err := length(x.Moves, effort.ExchangeMoves(s, size, effort.Default))
	if err != nil || finished(ctx, s) {
		return err
	}
	step.Fill(s)
	refiller := step.NewRefiller(s, cmp.Or(x.P, size))
	best, value, cost := slices.Clone(s.Chosen()), s.Value(), s.Cost()
	heat := startingHeat * meanLoss(s)
	var drop []problem.Set
	for move := 0; move < moves && !finished(ctx, s); move++ {
		if drop = neighbours(s, size, drop[:0], random); len(drop) == 0 {
			break
		}
		in, delta := refiller.Try(ctx, drop, random)
		if delta < 0 && float64(-delta) >= heat*(float64(moves-move)/float64(moves))*rng.Exponential(random) {
			continue
		}
		refiller.Apply(drop, in)
		if s.Value() > value || s.Value() == value && s.Cost() < cost {
			best, value, cost = append(best[:0], s.Chosen()...), s.Value(), s.Cost()
		}
	}
	s.Assign(best)
	return nil
}

func (Exchange) String() string { return "exchange" }

// meanLoss returns what a chosen set alone covers, on average.
func meanLoss(s *problem.Solution) float64 {
	var sum int64
	for _, set := range s.Chosen() {
		sum += s.Loss(set)
	}
	return float64(sum) / float64(max(len(s.Chosen()), 1))
}

// neighbours appends to sets, which is empty, up to n chosen sets that may leave. Two sets
// are neighbours if some set overlaps both, as it might then stand in for parts of each.
func neighbours(s *problem.Solution, n int, sets []problem.Set, random *rand.Rand) []problem.Set {
	p, chosen := s.Problem(), s.Chosen()
	n = min(n, len(chosen)-len(p.Included()))
	for walks := 0; len(sets) < n; walks++ {
		next, ok := problem.Set(0), false
		if len(sets) == 0 || walks >= walksPerSet {
			next, ok = chosen[random.IntN(len(chosen))], true
		} else if members := p.Members(sets[random.IntN(len(sets))]); len(members) > 0 {
			covering := p.Covering(members[random.IntN(len(members))])
			members = p.Members(covering[random.IntN(len(covering))])
			next, ok = s.Holder(members[random.IntN(len(members))])
		}
		if ok && !p.IsIncluded(next) && !slices.Contains(sets, next) {
			sets, walks = append(sets, next), 0
		}
	}
	return sets
}
