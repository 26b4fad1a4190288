package compare_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

// analyze also makes sure that the summary can be written in every way.
func analyze(t *testing.T, results *compare.Results, a compare.Analysis) *compare.Summary {
	t.Helper()
	s, err := results.Analyze(a)
	if err != nil {
		t.Fatal(err)
	}
	var text bytes.Buffer
	if err := errors.Join(s.WriteText(&text), s.WriteCSV(&text), json.NewEncoder(&text).Encode(s), s.WriteHTML(&text)); err != nil {
		t.Fatal(err)
	}
	if bytes.Contains(text.Bytes(), []byte("NaN")) {
		t.Errorf("an unknown figure shows as NaN")
	}
	return s
}

// madeUp returns runs of the algorithms A, B, C... on the instances i0, i1... Each is filled in by a
// function, and its history gives its value.
func madeUp(t *testing.T, instances, algorithms, seeds int, fill func(r *compare.Record, instance, algorithm int)) *compare.Results {
	t.Helper()
	var lines bytes.Buffer
	for i := range instances * algorithms * seeds {
		instance, algorithm := i/seeds/algorithms, i/seeds%algorithms
		r := compare.Record{
			FormatVersion: 1, InstanceInfo: compare.InstanceInfo{Instance: fmt.Sprint("i", instance), Kind: "made up"},
			Algorithm: compare.Algorithm{Constructor: string(rune('A' + algorithm)), LocalSearch: "x"},
			Effort:    compare.Effort{IterationLimit: 10},
			Result:    grasp.Result{Seed: uint64(i % seeds), Iterations: 10, Seconds: 10, Stop: grasp.StopIterations},
		}
		fill(&r, instance, algorithm)
		r.Value = r.History[len(r.History)-1].Value
		if err := json.NewEncoder(&lines).Encode(r); err != nil {
			t.Fatal(err)
		}
	}
	dir := t.TempDir()
	store(t, dir, lines.Bytes())
	return load(t, dir)
}

// history takes pairs of iteration and value. An iteration takes a second.
func history(pairs ...float64) (steps []grasp.Progress) {
	for pair := range slices.Chunk(pairs, 2) {
		steps = append(steps, grasp.Progress{Iteration: int(pair[0]), Seconds: pair[0], Value: pair[1]})
	}
	return steps
}

func at(iterations ...int) (budgets []compare.Budget) {
	for _, n := range iterations {
		budgets = append(budgets, compare.Budget{Iterations: n})
	}
	return budgets
}

func says(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is not in:\n%s", part, text)
		}
	}
}

// recoverable leaves out what a history cannot tell, and times.
var recoverable = cmp.Options{
	cmpopts.IgnoreUnexported(compare.Summary{}),
	cmpopts.IgnoreFields(compare.Summary{}, "Budget", "Notes", "Jobs"),
	cmpopts.IgnoreFields(compare.Means{}, "Seconds", "BestSeconds", "CPUSeconds"),
	cmpopts.IgnoreFields(compare.Cell{}, "MeanConstructed", "MeanImproved"),
	cmpopts.IgnoreFields(compare.Standing{}, "ConstructedGap", "ImprovedGap"),
}

func TestBudgetsAgreeWithSeparateRuns(t *testing.T) {
	const iterations = 12
	improved := 0 // experiments in which a budget matters
	rapid.Check(t, func(rt *rapid.T) {
		e := compare.Experiment{Runs: rapid.IntRange(1, 2).Draw(rt, "runs"), Seed: rapid.Uint64Range(0, 1000).Draw(rt, "seed")}
		e.Relink, e.NoReactive = rapid.Bool().Draw(rt, "relink"), rapid.Bool().Draw(rt, "no reactive")
		if rapid.Bool().Draw(rt, "coverage") {
			drawCoverage(t, rt, &e)
		} else {
			drawFramework(rt, &e)
		}
		e.Iterations = iterations
		budgets := rapid.SliceOfN(rapid.IntRange(1, iterations), 1, 3).Draw(rt, "budgets")
		whole, err := run(t, e).Analyze(compare.Analysis{At: at(budgets...)})
		if slices.Sort(budgets); err != nil || len(whole.Budgets) != len(slices.Compact(slices.Clone(budgets))) {
			rt.Fatalf("got %d summaries for %v: %v", len(whole.Budgets), budgets, err)
		}
		for i, budget := range slices.Compact(budgets) {
			e.Iterations = budget
			if diff := cmp.Diff(run(t, e).Summary(), whole.Budgets[i], recoverable); diff != "" {
				rt.Fatalf("at %d iterations (-separate runs +the budget):\n%s", budget, diff)
			}
		}
		if !slices.EqualFunc(whole.Cells, whole.Budgets[0].Cells, func(a, b compare.Cell) bool { return a.Mean == b.Mean }) {
			improved++
		}
	})
	if improved == 0 {
		t.Error("no run improved after its first budget, so nothing was tested")
	}
}

// rugged is a choice of five items, each pair of which has a price of either sign.
type rugged struct {
	prices [][]float64
	items  []int
}

func (r *rugged) with(item int) (sum float64) {
	for _, other := range r.items {
		sum += r.prices[min(item, other)][max(item, other)]
	}
	return sum
}

func (r *rugged) Value() (sum float64) {
	for _, item := range r.items {
		sum += r.with(item) / 2
	}
	return sum
}

func (r *rugged) Gain(item int) float64 {
	if r.Complete() {
		return framework.Forbidden()
	}
	return r.with(item)
}

func (r *rugged) Complete() bool                { return len(r.items) == 5 }
func (r *rugged) AppendItems(items []int) []int { return append(items, r.items...) }
func (r *rugged) Add(item int)                  { r.items = append(r.items, item) }
func (r *rugged) Remove(item int) {
	r.items = slices.DeleteFunc(r.items, func(held int) bool { return held == item })
}
func (r *rugged) Neighborhoods() []framework.Neighborhood { return nil }

func drawFramework(rt *rapid.T, e *compare.Experiment) {
	const items = 30
	random, prices := rand.New(rand.NewPCG(e.Seed, 0)), make([][]float64, items)
	for i := range prices {
		prices[i] = make([]float64, items)
		for j := i + 1; j < items; j++ {
			prices[i][j] = random.NormFloat64()
		}
	}
	e.Instances = []compare.Instance{{Name: "rugged", Solver: &compare.Framework{
		Kind:    "rugged",
		Problem: framework.Problem{Items: items, Most: 5, Minimize: rapid.Bool().Draw(rt, "minimize"), New: func() framework.State { return &rugged{prices: prices} }},
		Strategies: compare.ByName(
			map[string]framework.Constructor{"randomized": framework.Randomized{}, "bigstep": framework.BigStep{}},
			map[string]framework.LocalSearch{"descent": framework.Descent{}, "ils": framework.Iterated{}, "auto": nil}),
	}}}
	e.Algorithms = compare.Cross([]string{"randomized", "bigstep"}, []string{rapid.SampledFrom([]string{"descent", "ils", "auto"}).Draw(rt, "local search")})
}

func drawCoverage(t *testing.T, rt *rapid.T, e *compare.Experiment) {
	for i := range rapid.IntRange(1, 2).Draw(rt, "instances") {
		p := testkit.Random(t, problem.Random{Elements: 150, Sets: 60, MeanSize: 10}, rapid.IntRange(5, 14).Draw(rt, "k"), e.Seed+uint64(i))
		e.Instances = append(e.Instances, compare.Instance{Name: fmt.Sprint(i), Problem: p, Reference: rapid.SampledFrom([]float64{0, 150}).Draw(rt, "reference")})
	}
	e.Constructors = []compare.Constructor{{Name: "randomized", Strategy: construct.Randomized{}}, {Name: "bigstep", Strategy: construct.BigStep{P: 2}}}
	e.LocalSearches = []compare.LocalSearch{rapid.SampledFrom([]compare.LocalSearch{
		{Name: "none", Strategy: localsearch.None{}}, {Name: "swap", Strategy: localsearch.Swap{}},
		{Name: "tabu", Strategy: localsearch.Tabu{Moves: 5}}, {Name: "anneal", Strategy: localsearch.Anneal{Moves: 50}}, {Name: "auto", Strategy: localsearch.Auto{}},
	}).Draw(rt, "local search")}
}

func TestBudgetsOfAReleasedFolder(t *testing.T) {
	results := load(t, version1)
	first := analyze(t, results, compare.Analysis{At: at(1)}).Budgets[0]
	for i, runs := range slices.Collect(slices.Chunk(results.Records(), 2)) {
		if got, want := first.Cells[i].Mean, (runs[0].History[0].Value+runs[1].History[0].Value)/2; got != want {
			t.Errorf("cell %d has %g, want %g", i, got, want)
		}
	}
}

func TestTheLeadChanges(t *testing.T) {
	results := madeUp(t, 6, 2, 1, func(r *compare.Record, _, a int) {
		r.History = [][]grasp.Progress{history(1, 90), history(1, 80, 3, 90, 5, 100)}[a]
	})
	s := analyze(t, results, compare.Analysis{At: at(10, 2, 1, 4, 5)})
	says(t, s.Lead, "changes: A / x leads at 1 iteration; then all are level at 4 iterations; then B / x leads at 5 iterations.")
	says(t, s.Budgets[1].Verdict, "A / x is better than B / x at 2 iterations")
	data, err := json.Marshal(s.Budgets[1])
	if err != nil {
		t.Fatal(err)
	}
	says(t, string(data), `"iteration_limit":2,"iterations":2,`, `"mean_constructed":null`, `"seconds":null`)

	says(t, analyze(t, results, compare.Analysis{At: at(2)}).Lead, "then B / x leads at 10 iterations") // where the runs end

	s = analyze(t, results, compare.Analysis{At: []compare.Budget{{Seconds: 5}, {Seconds: 7.5}}})
	says(t, s.Lead, "B / x leads at every budget")
	if c := s.Budgets[1].Cells[1]; c.Mean != 100 || c.Seconds != 7.5 || c.BestSeconds != 5 || !math.IsNaN(c.Iterations) {
		t.Errorf("at 7.5 s the cell is %+v", c)
	}
}

func TestBudgetsSayWhereValuesMayDiffer(t *testing.T) {
	results := madeUp(t, 1, 3, 1, func(r *compare.Record, _, a int) {
		r.Effort = compare.Effort{IterationLimit: 10, SecondsLimit: 20}
		if r.History = history([]float64{1, 1, 4}[a], 90); a == 1 {
			r.Iterations, r.Seconds, r.Stop, r.CPUSeconds = 6, 20, grasp.StopTime, 5
		}
	})
	for budget, want := range map[compare.Budget]string{
		{Iterations: 3}: "1 of 3 runs had no answer that keeps the rules",
		{Iterations: 5}: "",
		{Iterations: 4}: "busy: 1 run had a core for under 60%",
		{Iterations: 6}: "1 of 3 runs had reached another limit", // Its last iteration was cut short.
		{Seconds: 0.5}:  "2 of 3 runs had not finished an iteration, and count as missing: those of A / x and B / x.",
		{Seconds: 5}:    "may differ from that of a run which stops there",
		{Seconds: 20}:   "2 of 3 runs had reached another limit",
	} {
		notes := strings.Join(analyze(t, results, compare.Analysis{At: []compare.Budget{budget}}).Budgets[0].Notes, "\n")
		if says(t, notes, want); want == "" && strings.Contains(notes, "of 3 runs") {
			t.Errorf("at %+v the notes are %s", budget, notes)
		}
	}
}

func TestAnAnalysisMustFit(t *testing.T) {
	e := small(t)
	results := run(t, e)
	for want, a := range map[string]compare.Analysis{
		"end at 4 iterations, so they have no values at 5": {At: at(2, 5)},
		"all iterations or all times":                      {At: []compare.Budget{{Iterations: 1}, {Seconds: 1}}},
		"one of them":                                      {At: at(0)},
		"fits several":                                     {Control: "swap"},
		`one of "randomized / swap", "bigstep:p=2 / swap"`: {Control: "tabu"},
		"a percentage":                                     {TargetGap: -1},
		"they are for z, and it has a, b":                  {Outside: []compare.OutsideRun{{Instance: "z", Algorithm: "GA"}}},
		"a finite value":                                   {Outside: []compare.OutsideRun{{Instance: "a", Algorithm: "GA", Value: math.NaN()}}},
	} {
		_, err := results.Analyze(a)
		expect(t, err, want)
		expect(t, a.Check(e), want)
	}
}

func TestControl(t *testing.T) {
	results := madeUp(t, 7, 4, 1, func(r *compare.Record, i, a int) {
		r.History = history(1, []float64{95, 90, 85, float64(89 + i%2*2)}[a])
	})
	says(t, analyze(t, results, compare.Analysis{}).Verdict, "no clear difference") // Six pairs take eight instances.
	s := analyze(t, results, compare.Analysis{Control: "B"})
	says(t, s.Verdict, "The control, B / x, is better than C / x, and not clearly different from D / x, and worse than A / x at 10")
	if p := s.Pairs[0]; len(s.Pairs) != 3 || p.First.Constructor != "B" || p.Losses != 7 || math.Abs(p.HolmP-3*2.0/128) > 1e-12 {
		t.Errorf("the pairs are %+v", s.Pairs)
	}
}

func TestOutside(t *testing.T) {
	results := madeUp(t, 8, 1, 2, func(r *compare.Record, i, _ int) {
		r.Instance, r.History = fmt.Sprintf("or/scp4%d.txt.gz", i), history(1, 90)
	})
	a := compare.Analysis{At: at(1), Outside: []compare.OutsideRun{{"SCP40", "GA", 98, 0}, {"scp99", "GA", 1, 0}, {"scp99", "ACO", 1, 0}}}
	for i := range 7 {
		a.Outside = append(a.Outside, compare.OutsideRun{Instance: fmt.Sprint("scp4", i), Algorithm: "GA", Value: 100})
	}
	s := analyze(t, results, a)
	says(t, s.Verdict, "GA (outside) is better than A / x over 7 instances, with our runs at 10 iterations.", "the effort of GA (outside)")
	says(t, strings.Join(s.Notes, "\n"), "on scp99 are left out", "nothing of ACO", "GA (outside) has no result on or/scp47.txt.gz")
	if c := s.Cells[1]; c.Outside != "GA" || c.Runs != 2 || c.Mean != 99 || !math.IsNaN(c.Seconds) || s.Cells[0].Gap != 10 || s.Runs != 16 || len(s.Missing) > 0 {
		t.Errorf("of %d runs, with %v missing, the first cells are %+v", s.Runs, s.Missing, s.Cells[:2])
	}

	// One published value is not as many runs as ours.
	single := madeUp(t, 1, 1, 9, func(r *compare.Record, _, _ int) { r.History = history(1, 90) })
	s = analyze(t, single, compare.Analysis{Outside: []compare.OutsideRun{{"i0", "GA", 80, 2}}})
	says(t, s.Verdict+s.Notes[0], "no clear difference", "take 1 run of each")
	s = analyze(t, single, compare.Analysis{Outside: []compare.OutsideRun{{"i0", "GA", 80, 2}, {"i0", "ga.", 80, 2}}})
	says(t, s.Notes[1], `"GA" and "ga." are spelled differently`)
}

// Minimizing the negated values is the same comparison, whatever their signs.
func TestMinimizingMirrorsMaximizing(t *testing.T) {
	for _, shift := range []float64{50, 0, -50} {
		summaries := make(map[float64]*compare.Summary)
		for _, sign := range []float64{1, -1} {
			random := rand.New(rand.NewPCG(1, 2))
			summaries[sign] = analyze(t, madeUp(t, 8, 3, 2, func(r *compare.Record, i, a int) {
				value := shift - float64(a*(3+random.IntN(2)))
				if r.Minimize, r.History = sign < 0, history(1, sign*(value-9), 4, sign*value); i%2 == 0 {
					r.Reference, r.ZeroReference = sign*shift, shift == 0
				}
			}), compare.Analysis{At: at(2), TargetGap: 10})
		}
		high, low := summaries[1], summaries[-1]
		says(t, low.Verdict, "A / x is better than each of the others")
		if diff := cmp.Diff(high, low, recoverable, cmpopts.IgnoreFields(compare.Cell{}, "Minimize", "Reference", "Best", "Mean")); diff != "" {
			t.Errorf("around %g (-maximizing +minimizing):\n%s", shift, diff)
		}
		if c := low.Cells[2]; c.Best != -high.Cells[2].Best || c.Gap <= 0 || c.Reached != 0 || low.Cells[0].Reached != 1 {
			t.Errorf("around %g the cells are %+v", shift, low.Cells[:3])
		}
	}
}

func TestSuitesJobsAndCPU(t *testing.T) {
	s := analyze(t, madeUp(t, 12, 2, 1, func(r *compare.Record, i, a int) {
		r.Suite, r.Reference, r.CPUSeconds = []string{"dense", "sparse"}[i%2], 200, float64(3*(a+i%2))
		r.History = history(1, 100, 2, float64(150+(i+a)%2))
		if r.Jobs = []grasp.Job{{Name: "tabu", Turns: 4 + i%2, Improvements: 1}}; a == 0 {
			r.Jobs[0].Gain = r.History[1].Value - 100
		}
	}), compare.Analysis{})
	says(t, s.Verdict, "no clear difference")
	says(t, s.Suites[0].Name+s.Suites[0].Verdict, "denseB / x is better than A / x at 10 iterations, over 6 instances")
	says(t, s.Suites[1].Name+s.Suites[1].Verdict, "sparseA / x is better")
	if j := s.Jobs[0]; j.Job != "tabu" || j.Turns != 4.5 || j.Improvements != 1 || j.Gain != 25.25 || !math.IsNaN(s.Jobs[1].Gain) {
		t.Errorf("the jobs are %+v; those of B were stored without gains", s.Jobs)
	}
	if a, b := s.Algorithms[0].CPUSeconds, s.Algorithms[1].CPUSeconds; a != 0 || b != 4.5 {
		t.Errorf("the CPU times are %g and %g; only all of B's runs have one", a, b)
	}

	data, err := json.Marshal(s)
	var read compare.Summary
	if err := errors.Join(err, json.Unmarshal(data, &read), read.WriteText(io.Discard), read.WriteCSV(io.Discard)); err != nil {
		t.Fatal(err)
	}
	expect(t, read.Export(t.TempDir()), "without its runs")
}
