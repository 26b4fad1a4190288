package relax

import (
	"math/rand/v2"
	"testing"

	"github.com/grasp/grasp/internal/solver/reduce"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/problem"
)

// With two sets allowed the cheap ones are of no use, so at a generous budget money has no price.
func TestLeastCostWhenTheNumberOfSetsBinds(t *testing.T) {
	b := problem.NewBuilder()
	for _, e := range []string{"a", "b", "c", "d"} {
		b.SetCost(b.AddSet(e, e), 1)
	}
	b.SetCost(b.AddSet("ab", "a", "b"), 400)
	b.SetCost(b.AddSet("cd", "c", "d"), 400)
	p, err := b.Build(problem.Budget(1000).And(problem.AtMost(2)))
	if err != nil {
		t.Fatal(err)
	}
	if got := LeastCost(t.Context(), reduce.Simplify(t.Context(), p), p.Coverable()); got < 790 || got > 800 {
		t.Errorf("the cover costs 800, but the bound is %d", got)
	}
}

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
