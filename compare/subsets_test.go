package compare_test

import (
	"context"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/subset"
)

// bill is minus the price of the chosen items, where item i costs (i+1) * unit.
type bill struct{ unit, value float64 }

func (b *bill) Value() float64        { return b.value }
func (b *bill) Gain(item int) float64 { return -float64(item+1) * b.unit }
func (b *bill) Add(item int)          { b.value += b.Gain(item) }
func (b *bill) Remove(item int)       { b.value -= b.Gain(item) }

// cheapest compares greedy, which pays 3 units, with a constructor that pays 9.
func cheapest(unit float64) compare.Experiment {
	dearest := subset.ConstructorFunc(func(_ context.Context, s *subset.Solution, _ float64, _ *rand.Rand) error {
		s.Assign([]int{3, 4})
		return nil
	})
	return compare.Experiment{Iterations: 2, Runs: 8, Subsets: &compare.Subsets{
		Instances:     []compare.SubsetInstance{{Name: "shop", Problem: subset.Problem{Items: 5, K: 2, New: func() subset.State { return &bill{unit: unit} }}}},
		Constructors:  []compare.SubsetConstructor{{Name: "dearest", Strategy: dearest}, {Name: "greedy", Strategy: subset.Greedy{}}},
		LocalSearches: []compare.SubsetLocalSearch{{Name: "none", Strategy: subset.None{}}},
	}}
}

func TestSubsetsWithNegativeValues(t *testing.T) {
	for reference, gaps := range map[float64][]float64{0: {200, 0}, -20: {350, 50}} {
		e := cheapest(10)
		e.Dir, e.Subsets.Instances[0].Reference = t.TempDir(), reference
		results, err := compare.Run(t.Context(), e)
		if err != nil {
			t.Fatal(err)
		}
		s := results.Summary()
		if got := []float64{s.Algorithms[0].Gap, s.Algorithms[1].Gap}; !cmp.Equal(got, gaps) || s.Cells[1].Best != -30 || s.Pairs[0].Losses != 8 {
			t.Errorf("got gaps of %v, want %v, in %+v", got, gaps, s)
		}
		loaded, err := compare.Load(e.Dir)
		if err != nil {
			t.Fatal(err)
		}
		var text, page strings.Builder
		if err := loaded.Summary().WriteText(&text); err != nil {
			t.Fatal(err)
		}
		if err := loaded.Summary().WriteHTML(&page); err != nil {
			t.Fatal(err)
		}
		for _, want := range []string{"greedy / none is better than dearest / none", "exactly 2 of 5 items", "-90.000"} {
			if !strings.Contains(text.String(), want) || !strings.Contains(page.String(), want) {
				t.Errorf("the text or the page lacks %q; the text is\n%s", want, &text)
			}
		}
		if picks := loaded.Records()[0].Selected; len(picks) != 2 || picks[0].Name != "3" || picks[1].Name != "4" {
			t.Errorf("the stored items are %v", picks)
		}
	}
}

func TestSubsetsResumeOnlyOnTheSameData(t *testing.T) {
	dir, held := t.TempDir(), 0
	run := func(unit float64) error {
		e := cheapest(unit)
		held = math.MaxInt
		e.Dir, e.Progress = dir, func(done, _ int) { held = min(held, done) }
		_, err := compare.Run(t.Context(), e)
		return err
	}
	for _, want := range []int{0, 16} {
		if err := run(10); err != nil || held != want {
			t.Errorf("started with %d runs, want %d: %v", held, want, err)
		}
	}
	if err := run(11); err == nil || !strings.Contains(err.Error(), "changed input") {
		t.Errorf("got %v for other prices", err)
	}
}

func TestSubsetsDefaults(t *testing.T) {
	e := cheapest(1)
	e.Subsets.Constructors, e.Subsets.LocalSearches = nil, nil
	results, err := compare.Run(t.Context(), e)
	if err != nil {
		t.Fatal(err)
	}
	if s := results.Summary(); s.Runs != 24 || !strings.Contains(s.Verdict, "tie throughout") {
		t.Errorf("got %d runs and the verdict %q", s.Runs, s.Verdict)
	}
}

func TestSubsetsRefused(t *testing.T) {
	for want, spoil := range map[string]func(*compare.Experiment){
		"with Subsets must have":  func(e *compare.Experiment) { e.Constructors = []compare.Constructor{{Name: "greedy"}} },
		"has no instances":        func(e *compare.Experiment) { e.Subsets.Instances = nil },
		`"shop": cannot choose 6`: func(e *compare.Experiment) { e.Subsets.Instances[0].Problem.K = 6 },
		`"shop": panic`:           func(e *compare.Experiment) { e.Subsets.Instances[0].Problem.New = func() subset.State { return nil } },
		"it must be a number":     func(e *compare.Experiment) { e.Subsets.Instances[0].Reference = math.NaN() },
		`"greedy" is given twice`: func(e *compare.Experiment) { e.Subsets.Constructors[0].Name = "greedy" },
	} {
		e := cheapest(1)
		spoil(&e)
		if _, err := compare.Run(t.Context(), e); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSubsetsThatMinimizeWithinABudget(t *testing.T) {
	e := cheapest(1)
	p := &e.Subsets.Instances[0].Problem
	p.Minimize, p.Costs, p.Budget = true, []float64{1, 1, 1, 1, 1}, 2
	e.Subsets.Constructors[1].Strategy = subset.ConstructorFunc(func(_ context.Context, s *subset.Solution, _ float64, _ *rand.Rand) error {
		s.Assign([]int{0, 1})
		return nil
	})
	if s := run(t, e).Summary(); s.Pairs[0].Wins != 8 || s.Algorithms[0].Gap != 0 {
		t.Errorf("-9 does not beat -3: %+v", s)
	}
}
