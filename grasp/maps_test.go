package grasp_test

import (
	"slices"
	"testing"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/problem"
)

// sameOnAnyWorkers runs a search twice, and recounts its answer.
func sameOnAnyWorkers(t *testing.T, p *problem.Problem, config grasp.Config) grasp.Result {
	t.Helper()
	var results [2]grasp.Result
	for i, workers := range []int{1, 5} {
		var err error
		config.Workers = workers
		if results[i], err = grasp.Run(t.Context(), p, config); err != nil {
			t.Fatal(err)
		}
	}
	one, many := results[0], results[1]
	if !slices.Equal(one.Sets(), many.Sets()) || one.Bound != many.Bound || !slices.Equal(one.Jobs, many.Jobs) {
		t.Errorf("one worker gives %g of %g by %v, and five %g of %g by %v", one.Value, one.Bound, one.Jobs, many.Value, many.Bound, many.Jobs)
	}
	if got := testkit.StatedValue(p, one.Sets()...); got != one.Value || testkit.Cost(p, one.Sets()...) > p.Budget() {
		t.Errorf("it reports %g, but a recount gives %g", one.Value, got)
	}
	return one
}

func TestAMapIsBredAndProvenWithCuts(t *testing.T) {
	p := testkit.Map(t, 600, 0.11, 22, 1)
	proven := sameOnAnyWorkers(t, p, grasp.Config{Iterations: 2000})
	if !proven.Optimal || job(proven, "breed").Turns < 2 || job(proven, "cut").Turns == 0 {
		t.Errorf("got %g of %g by %v", proven.Value, proven.Bound, proven.Jobs)
	}
	// Long enough for one population to give way to the next.
	if alone := sameOnAnyWorkers(t, p, grasp.Config{Iterations: 150, NoBound: true}); alone.Value != proven.Value || job(alone, "merge").Turns == 0 {
		t.Errorf("without the bound it finds %g, not %g, by %v", alone.Value, proven.Value, alone.Jobs)
	}
}

func TestPartsKeepLocalRules(t *testing.T) {
	grid := testkit.Grid(t, 130, problem.AtMost(2300))
	for name, rules := range map[string]problem.Rules{"levels": {Levels: []float64{1, 0.5}}, "disjoint": {Disjoint: true}} {
		p, err := grid.WithRules(rules)
		if err != nil {
			t.Fatal(err)
		}
		got := sameOnAnyWorkers(t, p, grasp.Config{Iterations: 8, NoBound: true})
		if job(got, "parts").Turns < 6 || got.Value <= got.History[0].Value || !testkit.KeepsRules(grid, rules, got.Sets()) {
			t.Errorf("%s: got from %g to %g by %v", name, got.History[0].Value, got.Value, got.Jobs)
		}
	}
}
