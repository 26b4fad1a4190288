package relax

import (
	"math/rand/v2"
	"testing"

	"github.com/grasp/grasp/internal/reduce"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/problem"
)

func TestLeastCostIsABoundAndOftenTheAnswer(t *testing.T) {
	const problems = 600
	exact := 0
	testkit.Problems(t, problems, 10, func(p *problem.Problem, random *rand.Rand) {
		need := random.Int64N(testkit.Optimum(p) + 1)
		got, want := LeastCost(t.Context(), reduce.Simplify(t.Context(), p), need), testkit.LeastCost(p, need)
		if got > want {
			t.Errorf("covering %d costs %d, but the bound is %d", need, want, got)
		}
		if got == want {
			exact++
		}
	})
	if exact < problems/2 {
		t.Errorf("only %d bounds were exact", exact)
	}
}
