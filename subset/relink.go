package subset

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/solver/engine"
)

// relinkLooks is how many of the entering items a step weighs, which keeps a long path
// cheaper than the local search that follows it.
const relinkLooks = 32

// relink is path relinking: it walks from one answer towards another by the best swaps
// between them, and leaves s at the best point in the middle half of the way. Near the
// ends a local search would only lead back. It reports whether there was such a point.
func relink(ctx context.Context, s *Solution, from, to []int, rng *rand.Rand) bool {
	entering, leaving := engine.Lacking(to, from), engine.Lacking(from, to)
	length := max(len(entering), len(leaving))
	if length < 2 {
		return false
	}
	rng.Shuffle(len(entering), func(i, j int) { entering[i], entering[j] = entering[j], entering[i] })
	s.Assign(from)
	best, value := from, math.Inf(-1)
	for step := 1; step <= length*3/4 && ctx.Err() == nil; step++ {
		var m move
		switch { // Under AtMost, one side may run out first.
		case len(leaving) == 0:
			m = move{in: entering[0], out: noItem}
		case len(entering) == 0:
			m = move{in: noItem, out: leaving[0]}
		default:
			m = bestSwap(s, entering[:min(relinkLooks, len(entering))], leaving)
		}
		m.apply(s)
		entering = slices.DeleteFunc(entering, s.Has)
		leaving = slices.DeleteFunc(leaving, func(item int) bool { return item == m.out })
		if 4*step >= length && s.Value() > value {
			best, value = s.Chosen(), s.Value()
		}
	}
	s.Assign(best)
	return true
}
