package grasp_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

func job(r grasp.Result, name string) grasp.Job {
	if i := slices.IndexFunc(r.Jobs, func(j grasp.Job) bool { return j.Name == name }); i >= 0 {
		return r.Jobs[i]
	}
	return grasp.Job{}
}

// Dense problems, which the reductions leave to the search and to branch and bound.
func TestAFullCoverOfASmallProblemIsProven(t *testing.T) {
	branched := 0
	for seed := range uint64(150) {
		random, b := rand.New(rand.NewPCG(seed, 0)), problem.NewBuilder()
		for set := range 13 {
			b.SetCost(b.AddSet(string(rune('a'+set))), float64(5*(2+random.IntN(3))))
		}
		for e := range 40 {
			element := b.AddElement(string(rune('A' + e)))
			for _, set := range random.Perm(13)[:3] {
				b.AddMembers(problem.Set(set), element)
			}
		}
		goal, limit := grasp.Goal{Share: 1}, problem.AtMost(13)
		if seed%2 == 0 {
			goal.ByCost, limit = true, problem.Budget(1000)
		}
		p, err := b.Build(limit)
		if err != nil {
			t.Fatal(err)
		}
		got, err := grasp.Cover(t.Context(), p, goal, grasp.Config{Seed: seed, Stall: 200})
		least := float64(testkit.LeastCost(p, p.Total()))
		if err != nil || got.Cost != least || !got.Optimal || got.LowerBound != least || testkit.Value(p, got.Sets()...) != p.Total() {
			t.Fatalf("seed %d: the least is %g, but got %+v, %v", seed, least, got, err)
		}
		branched += min(job(got.Result, "branch").Turns, 1)
	}
	if branched < 30 {
		t.Errorf("only %d proofs needed branching", branched)
	}
}

func TestALargeProblemIsSearchedInPartsWithOneAnswer(t *testing.T) {
	p := testkit.Grid(t, 110, problem.Budget(2300))
	for name, solve := range map[string]func(grasp.Config) (grasp.Result, error){
		"budget": func(c grasp.Config) (grasp.Result, error) { return grasp.Run(t.Context(), p, c) },
		"cover": func(c grasp.Config) (grasp.Result, error) {
			r, err := grasp.Cover(t.Context(), p, grasp.Goal{Share: 1, ByCost: true}, c)
			return r.Result, err
		},
	} {
		greedy, _ := solve(grasp.Config{Constructor: construct.Greedy{}, Iterations: 1, NoBound: true})
		one, err := solve(grasp.Config{Iterations: 12, Workers: 1, NoBound: true})
		if err != nil || one.Value != float64(testkit.Value(p, one.Sets()...)) || one.Cost != float64(testkit.Cost(p, one.Sets()...)) {
			t.Fatalf("%s: covers %g for %g by its own count: %v", name, one.Value, one.Cost, err)
		}
		if name == "budget" && (one.Value <= greedy.Value || one.Cost > 2300) || name == "cover" && (one.Value != one.Total || one.Cost >= greedy.Cost) {
			t.Errorf("%s: covers %g for %g, and greedy %g for %g", name, one.Value, one.Cost, greedy.Value, greedy.Cost)
		}
		if many, _ := solve(grasp.Config{Iterations: 12, Workers: 7, NoBound: true}); job(one, "parts").Turns < 4 || !slices.Equal(one.Sets(), many.Sets()) {
			t.Errorf("%s: one worker ran %v, and seven chose other sets", name, one.Jobs)
		}
	}
}

func TestALimitNearAFullCoverGetsThatSearch(t *testing.T) {
	p, config := testkit.Grid(t, 110, problem.AtMost(1)), grasp.Config{Iterations: 12, Workers: 1, NoBound: true}
	full, err := grasp.Cover(t.Context(), p, grasp.Goal{Share: 1}, config)
	if err != nil {
		t.Fatal(err)
	}
	if nearly, err := grasp.Cover(t.Context(), p, grasp.Goal{Share: 0.999}, config); err != nil || nearly.Cost >= full.Cost || nearly.Value < nearly.Needed {
		t.Errorf("all takes %g sets, but 99.9%% takes %g: %v", full.Cost, nearly.Cost, err)
	}

	if p, err = p.WithLimit(problem.AtMost(int(full.Cost))); err != nil {
		t.Fatal(err)
	}
	config.Iterations = 60
	one, err := grasp.Run(t.Context(), p, config)
	if err != nil || int64(one.Value) != p.Total() || testkit.Value(p, one.Sets()...) != p.Total() || one.Cost > full.Cost {
		t.Errorf("%g sets can cover all, but %g cover %g of %g after %v: %v", full.Cost, one.Cost, one.Value, one.Total, one.Jobs, err)
	}
	config.Workers = 7
	if many, _ := grasp.Run(t.Context(), p, config); !slices.Equal(one.Sets(), many.Sets()) {
		t.Error("seven workers chose other sets than one")
	}
}

func TestPlainGRASPStillFindsACover(t *testing.T) {
	p := unproven(t)
	r, err := grasp.Cover(t.Context(), p, grasp.Goal{All: true}, grasp.Config{LocalSearch: localsearch.Swap{}, Iterations: 3})
	if err != nil || testkit.Value(p, r.Sets()...) != p.Coverable() || len(r.Jobs) > 0 {
		t.Errorf("got %+v, %v", r, err)
	}
}
