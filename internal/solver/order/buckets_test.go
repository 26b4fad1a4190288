package order

import (
	"slices"
	"testing"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/problem"
)

// Doubling both parts of every score keeps the order, and keeps the queue out of buckets.
func TestBucketsGiveTheOrderOfTheHeap(t *testing.T) {
	const sets = 2 * longQueue
	all := make([]problem.Set, sets)
	for i := range all {
		all[i] = problem.Set(i)
	}
	for _, fractionsFrom := range []int{sets / 3, sets} {
		ordered := func(times int64) (found []problem.Set) {
			random, scores := rng.Stream(1, 0), make([]Ratio, sets)
			for i := range scores {
				scores[i] = Ratio{1 + random.Int64N(9), 1}
			}
			for set := range BestFirst(slices.Values(all), sets, func(s problem.Set) Ratio { return Ratio{times * scores[s].Amount, times * scores[s].Per} }) {
				found = append(found, set)
				if other := &scores[random.IntN(sets)]; len(found) < fractionsFrom {
					other.Amount = max(other.Amount-random.Int64N(4), 0)
				} else {
					other.Per++
				}
			}
			return found
		}
		if got, want := ordered(1), ordered(2); !slices.Equal(got, want) || len(got) < sets/2 {
			t.Errorf("with fractions from set %d on, the orders of %d and %d sets differ", fractionsFrom, len(got), len(want))
		}
	}
}
