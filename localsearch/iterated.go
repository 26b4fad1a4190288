package localsearch

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/solver/step"
	"github.com/grasp/grasp/problem"
)

// Iterated is iterated local search, after Lourenço, Martin and Stützle. Each round forces
// in a few random sets that would add something, in place of the least useful ones, and
// searches again. It goes back if the result is worse.
type Iterated struct {
	// Search is [Swap] by default.
	Search LocalSearch
	// Rounds is the number of kicks. The default is 100.
	Rounds int
	// Kick is the number of sets that a kick forces in. By default it is drawn from 2 to 5.
	Kick int
}

const (
	defaultRounds = 100 // about the time that the other searches take by default
	// A swap search would just undo a kick of one set, and many would be much like a new start.
	leastKick, mostKick = 2, 5
)

// Improve leaves s at the best solution that it has seen.
func (t Iterated) Improve(ctx context.Context, s *problem.Solution, rng *rand.Rand) error {
	if t.Rounds < 0 || t.Kick < 0 {
		return fmt.Errorf("rounds is %d and kick is %d; both must be 1 or more", t.Rounds, t.Kick)
	}
	search := chain{t.Search}
	if t.Search == nil {
		search[0] = Swap{}
	}
	best, top := slices.Clone(s.Chosen()), s.Value()
	for round := 0; round <= cmp.Or(t.Rounds, defaultRounds) && !finished(ctx, s); round++ {
		if round > 0 {
			kick(s, cmp.Or(t.Kick, leastKick+rng.IntN(mostKick-leastKick+1)), rng)
		}
		if s.Check() == nil {
			if err := search.Improve(ctx, s, rng); err != nil {
				return err
			}
			if s.Value() >= top {
				best, top = append(best[:0], s.Chosen()...), s.Value()
			}
		}
		s.Assign(best)
	}
	return nil
}

func (Iterated) String() string { return "ils" }

// kick forces in so many sets, each for an uncovered element, and fills what room is left.
func kick(s *problem.Solution, sets int, rng *rand.Rand) {
	p := s.Problem()
	for ; sets > 0 && len(s.Uncovered()) > 0; sets-- {
		if covering := p.Covering(s.Uncovered()[rng.IntN(len(s.Uncovered()))]); len(covering) > 0 {
			if set := covering[rng.IntN(len(covering))]; !p.IsExcluded(set) && !s.Has(set) {
				s.Force(set)
			}
		}
	}
	step.Fill(s)
}
