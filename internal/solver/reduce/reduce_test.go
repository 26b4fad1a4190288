package reduce

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/problem"
)

func TestSimplifyingKeepsTheOptimum(t *testing.T) {
	removed := 0
	testkit.Problems(t, 2000, 11, func(p *problem.Problem, _ *rand.Rand) {
		v := Simplify(t.Context(), p)
		if got, want := v.Value+testkit.Optimum(v.Problem), testkit.Optimum(p); got != want {
			t.Errorf("the optimum went from %d to %d", want, got)
		}
		for set := range v.Problem.Sets() {
			found, ok := v.Find(v.Original(set))
			if lifted := v.Lift([]problem.Set{set}); !ok || found != set || testkit.Value(p, lifted...) != v.Value+testkit.Value(v.Problem, set) {
				t.Errorf("set %d lifts to %v and is found as %d", set, lifted, found)
			}
		}
		removed += p.NumSets() - v.Problem.NumSets()
	})
	if removed < 2000 {
		t.Errorf("only %d sets were removed", removed)
	}
}

func TestDominatedFindsAllThatAComparisonOfPairsDoes(t *testing.T) {
	testkit.Problems(t, 500, 25, func(p *problem.Problem, _ *rand.Rand) {
		within := func(a, b problem.Set) bool {
			outside := func(e problem.Element) bool { return !slices.Contains(p.Members(b), e) }
			return p.Cost(b) <= p.Cost(a) && !slices.ContainsFunc(p.Members(a), outside)
		}
		got := Dominated(t.Context(), p)
		for a := range p.Sets() {
			want := slices.ContainsFunc(slices.Collect(p.Sets()), func(b problem.Set) bool {
				return !p.IsExcluded(b) && within(a, b) && (!within(b, a) || b < a)
			})
			if len(p.Members(a)) > 0 && got[a] != want {
				t.Errorf("set %d: dominated is %t", a, got[a])
			}
		}
	})
}
