package auto

import (
	"slices"
	"strconv"
	"testing"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/solver/relax"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/problem"
)

// multicover asks that each of 40 elements be covered three times by 150 sets with costs.
func multicover(t *testing.T, seed uint64) *problem.Problem {
	t.Helper()
	b, random := problem.NewBuilder(), rng.Stream(seed, 0)
	for set := range 150 {
		b.SetCost(b.AddSet(strconv.Itoa(set)), float64(10+random.IntN(90)))
	}
	for i := range 40 {
		e := b.AddElement(strconv.Itoa(i))
		for _, set := range random.Perm(150)[:15] {
			b.AddMembers(problem.Set(set), e)
		}
	}
	p, err := b.Build(problem.Budget(1e6))
	if err == nil {
		p, err = p.WithRules(problem.Rules{Times: 3})
	}
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestAGuidedRunSeesFewSetsAndEndsInACheaperCover(t *testing.T) {
	guided, cheaper := 0, 0
	for seed := range uint64(20) {
		p, random := multicover(t, seed), rng.Stream(seed, 1)
		c := NewCover(t.Context(), p, Options{Seed: seed})
		greedy := c.complete(nil)
		c.best, c.prover.root, c.prover.stalled = greedy, c.relaxation(t.Context()), true
		c.prover.root.Tighten(t.Context(), greedy.Value, relax.Fine, 1e7)
		trial, err := c.planRun(1e6)(t.Context(), random)
		if err != nil {
			t.Fatal(err)
		}
		trial.Update()
		sets := c.Finish(t.Context(), trial.Answer).Sets
		if testkit.Value(p, sets...) != p.Total() || testkit.Cost(p, sets...) != c.Cost(trial.Value) || len(slices.Compact(sets)) != len(sets) {
			t.Fatalf("seed %d: %v is no cover at a cost of %d", seed, sets, c.Cost(trial.Value))
		}
		if r := c.runs.waiting[0]; r.guided && r.view.Problem.NumSets() < c.p.NumSets()/2 {
			guided++
			if trial.Beats(greedy) {
				cheaper++
			}
		}
	}
	if guided < 15 || cheaper < guided-1 {
		t.Errorf("%d of 20 runs were guided, and %d of those beat greedy", guided, cheaper)
	}
}

func TestARunIsNotGuidedWithoutARelaxation(t *testing.T) {
	c := NewCover(t.Context(), multicover(t, 1), Options{NoBound: true})
	c.best = c.complete(nil)
	trial, err := c.planRun(1e6)(t.Context(), rng.Stream(1, 1))
	if trial.Update(); err != nil || c.runs.waiting[0].guided || c.best.Beats(trial.Answer) {
		t.Errorf("got %+v, %v", trial, err)
	}
}
