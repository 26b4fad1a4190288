package subset_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/strategytest"
	"github.com/grasp/grasp/subset"
)

// limit gives a problem costs in tenths, a least size, a test of what is allowed and a sign, each or not.
func limit(p subset.Problem, random *rand.Rand) subset.Problem {
	if random.IntN(2) == 0 {
		p.Costs, p.Budget = make([]float64, p.Items), float64(random.IntN(20))/10
		for item := range p.Costs {
			p.Costs[item] = float64(random.IntN(6)) / 10
		}
	}
	if p.AtMost && random.IntN(2) == 0 {
		p.Least = random.IntN(min(p.K, p.Items) + 1)
	}
	if p.Items > 1 && p.K < p.Items && p.Costs == nil && random.IntN(2) == 0 {
		p.Allowed = func(chosen []int, item int) bool { return item > 1 || !slices.Contains(chosen, 1-item) }
	}
	p.Minimize = !p.Submodular && random.IntN(2) == 0
	return p
}

// feasible recounts the limits, in whole tenths.
func feasible(p subset.Problem, items []int) bool {
	tenths := 0.0
	for at, item := range items {
		if p.Costs != nil {
			tenths += math.Round(10 * p.Costs[item])
		}
		if p.Allowed != nil && !p.Allowed(items[:at], item) {
			return false
		}
	}
	sized := len(items) == p.K || p.AtMost && len(items) < p.K || p.K == 0 && p.Costs != nil
	return sized && len(items) >= p.Least && tenths <= math.Round(10*p.Budget)
}

func TestLimitsAgainstBruteForce(t *testing.T) {
	impossible := 0
	forProblems(t, 400, func(p subset.Problem, random *rand.Rand) {
		p = limit(p, random)
		want := math.NaN()
		for choice := range 1 << p.Items {
			var items []int
			for item := range p.Items {
				if choice>>item&1 == 1 {
					items = append(items, item)
				}
			}
			if feasible(p, items) && (math.IsNaN(want) || p.General().Better(valueOf(p, items), want)) {
				want = valueOf(p, items)
			}
		}
		got, err := subset.Run(t.Context(), p, subset.Config{Iterations: 40})
		if math.IsNaN(want) {
			if impossible++; err == nil || !strings.Contains(err.Error(), "over the budget") {
				t.Errorf("got %+v and %v, but there is no answer", got, err)
			}
			return
		}
		if err != nil || got.Value != want || !feasible(p, got.Items) {
			t.Errorf("got %g from %v and %v, want %g", got.Value, got.Items, err, want)
		}
		for _, c := range constructors {
			enumerated := p
			enumerated.Submodular = false
			if a, b := build(t, p, c, 0, rand.New(rand.NewPCG(1, 2))), build(t, enumerated, c, 0, rand.New(rand.NewPCG(1, 2))); !feasible(p, a.Chosen()) || !slices.Equal(a.Chosen(), b.Chosen()) {
				t.Errorf("%#v chose %v, and %v without pruning", c, a.Chosen(), b.Chosen())
			}
		}
		if len(got.Items) > 0 && random.IntN(8) == 0 {
			must(t, strategytest.TestSubset(p))
		}
	})
	if impossible == 0 {
		t.Error("no problem was impossible")
	}
}

func TestTheFrameworksSearchesWorkOnASubset(t *testing.T) {
	s := build(t, medium(), subset.Randomized{}, 1, rand.New(rand.NewPCG(1, 2)))
	before := s.Value()
	must(t, framework.Tabu{Moves: 20}.Improve(t.Context(), s.General(), rand.New(rand.NewPCG(1, 2))))
	if must(t, s.General().Check()); s.Value() <= before || subset.SolutionOf(s.General()) != s {
		t.Errorf("the value went from %g to %g", before, s.Value())
	}
}
