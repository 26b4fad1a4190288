package compare_test

import (
	"context"
	"fmt"
	"log"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/subset"
)

// dearest is the problem of making the bill for two of five items, which is negative, as low as can be.
func dearest(unit float64) *compare.Framework {
	return &compare.Framework{
		Kind:    "bill",
		Problem: subset.Problem{Items: 5, K: 2, Minimize: true, New: func() subset.State { return &bill{unit: unit} }}.General(),
		Strategies: compare.ByName(
			map[string]framework.Constructor{"greedy": framework.Greedy{}, "random": framework.Randomized{Alpha: new(1.0)}},
			map[string]framework.LocalSearch{"none": framework.None{}}),
	}
}

func ExampleFramework() {
	results, err := compare.Run(context.Background(), compare.Experiment{
		Instances:  []compare.Instance{{Name: "shop", Solver: dearest(1)}},
		Algorithms: compare.Cross([]string{"random", "greedy"}, []string{"none"}),
		Iterations: 1,
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(results.Summary().Verdict)
	// Output: greedy / none is better than random / none at 1 iteration, on shop alone, over 10 seeds.
}

func TestFrameworkRunsAreStoredWhole(t *testing.T) {
	e := compare.Experiment{
		Instances:  []compare.Instance{{Name: "shop", Solver: dearest(1), Reference: -9}},
		Algorithms: []compare.Algorithm{{Constructor: "greedy", LocalSearch: "none"}}, Iterations: 2000, Runs: 1, Dir: t.TempDir(),
	}
	run(t, e)
	r := load(t, e.Dir).Records()[0]
	if r.Value != -9 || !slices.Equal(r.Items, []int{3, 4}) || !r.Minimize || r.Kind != "bill" || r.History[0].Value != -9 {
		t.Errorf("the run is stored as %+v", r)
	}
	if runtime.GOOS == "linux" && (r.CPUSeconds <= 0 || r.CPUSeconds > r.Seconds+0.1) {
		t.Errorf("a run of %g s on one core has %g s of processor time", r.Seconds, r.CPUSeconds)
	}
	for want, spoil := range map[string]func(*compare.Framework){
		"changed input":           func(f *compare.Framework) { *f = *dearest(2) },
		"another kind of problem": func(f *compare.Framework) { f.Kind = "receipt" },
		"needs a Kind":            func(f *compare.Framework) { f.Kind = "" },
		"panic":                   func(f *compare.Framework) { f.Problem.New = func() framework.State { return nil } },
	} {
		f := dearest(1)
		spoil(f)
		e.Instances[0].Solver = f
		if _, err := compare.Run(t.Context(), e); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	e.Instances[0].Solver, e.Algorithms[0].LocalSearch, e.Dir = dearest(1), "tabu", ""
	if _, err := compare.Run(t.Context(), e); err == nil || !strings.Contains(err.Error(), `no local search "tabu"`) {
		t.Errorf("got %v for an unknown name", err)
	}
}
