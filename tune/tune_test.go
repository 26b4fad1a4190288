package tune_test

import (
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/tune"
)

// A valley is a made-up problem whose best setting is known: "b:n=7" with "s:x=0.3,m=100".
// A step of n costs about as much as the noise of a run, and instances differ far more.
type valley struct {
	scale    float64
	minimize bool
	log      *journal
}

// A journal has the runs that were made.
type journal struct {
	sync.Mutex
	tasks []compare.Task
	after func(runs int)
}

func (v valley) Identify() (compare.InstanceInfo, error) {
	return compare.InstanceInfo{Kind: "valley", Hash: fmt.Sprint(v.scale), Minimize: v.minimize}, nil
}

func setting(a compare.Algorithm) (name string, n int, x, m float64) {
	n, x, m = 1, 0.9, 10 // the defaults
	name, params, _ := strings.Cut(a.Constructor, ":")
	_, _ = fmt.Sscanf(params, "n=%d", &n)
	_, _ = fmt.Sscanf(a.LocalSearch, "s:x=%g,m=%g", &x, &m)
	return name, n, x, m
}

func (v valley) Solve(_ context.Context, t compare.Task) (grasp.Result, error) {
	v.log.Lock()
	defer v.log.Unlock()
	if v.log.tasks = append(v.log.tasks, t); v.log.after != nil {
		v.log.after(len(v.log.tasks))
	}
	name, n, x, m := setting(compare.Algorithm{Constructor: t.Constructor, LocalSearch: t.LocalSearch})
	loss := math.Abs(float64(n-7)) + 8*math.Abs(x-0.3) + math.Abs(math.Log(m/100)) + map[string]float64{"a": 2, "c": 3}[name]
	sum := fnv.New64()
	fmt.Fprint(sum, t.Instance, t.Constructor, t.LocalSearch)
	value := v.scale * (100 - loss + 0.7*rand.New(rand.NewPCG(sum.Sum64(), t.Config.Seed)).NormFloat64())
	if v.minimize {
		value = -value
	}
	return grasp.Result{Value: value, Iterations: 1, Seed: t.Config.Seed, History: []grasp.Progress{{Iteration: 1, Value: value}}}, nil
}

func valleys(seed uint64, instances int) (tune.Config, *journal) {
	c := tune.Config{
		Experiment:   compare.Experiment{Seed: seed, Iterations: 1, Runs: 2},
		Constructors: []string{"a:n=1..10", "b:n=1..10", "c"}, LocalSearches: []string{"s:x=0.0..1.0,m=1..10000"},
	}
	l := new(journal)
	for i := range instances {
		c.Experiment.Instances = append(c.Experiment.Instances, compare.Instance{Name: fmt.Sprint("v", i), Solver: valley{float64(1 + i*i), seed%2 == 0, l}})
	}
	return c, l
}

func run(t *testing.T, c tune.Config) *tune.Result {
	t.Helper()
	r, err := tune.Run(t.Context(), c)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestFindsTheKnownBest(t *testing.T) {
	found := 0
	for seed := range uint64(10) {
		c, _ := valleys(seed, 24)
		c.MaxRuns = 2000
		r := run(t, c)
		if name, n, x, m := setting(r.Best); name == "b" && n == 7 && math.Abs(x-0.3) <= 0.1 && 50 <= m && m <= 200 {
			found++
		}
		if t.Log(r.Best.Name()); !r.Test.ClearGain || r.Test.Default.Name() != "a / s" || r.Test.Wins != 8 {
			t.Errorf("seed %d: the test is %+v", seed, r.Test)
		}
	}
	if found < 9 {
		t.Errorf("the best setting was found with %d of 10 seeds", found)
	}
}

func TestKeepsItsBudgetAndItsTestApart(t *testing.T) {
	for _, maxRuns := range []int{10, 11, 17, 40, 95, 300} {
		for _, specs := range [][]string{{"a:n=1..10", "b:n=1..10"}, {"a", "b"}} {
			c, l := valleys(uint64(maxRuns), 7)
			c.MaxRuns, c.Constructors = maxRuns, specs
			if specs[0] == "a" {
				c.LocalSearches = []string{"s"}
			}
			r := run(t, c)
			if r.Runs > maxRuns || len(l.tasks) != r.Runs+r.Test.Runs || len(r.Test.Instances) != 2 || len(r.Instances) != 5 {
				t.Fatalf("%d runs were made for %+v, of at most %d", len(l.tasks), r, maxRuns)
			}
			for i, task := range l.tasks {
				if slices.Contains(r.Test.Instances, task.Instance) != (i >= r.Runs) {
					t.Fatalf("run %d of a race of %d is %s, and the test has %v", i+1, r.Runs, task, r.Test.Instances)
				}
			}
		}
	}
}

var withoutSummary = cmpopts.IgnoreFields(tune.Test{}, "Summary")

func TestSameOnAnyWorkersAndAfterAKill(t *testing.T) {
	c, whole := valleys(3, 9)
	c.MaxRuns, c.Experiment.Executor = 300, compare.Local{Workers: 1}
	want := run(t, c)

	for _, killAt := range []int{3, 150, want.Runs + 2} {
		c, l := valleys(3, 9)
		c.MaxRuns, c.Experiment.Executor, c.Experiment.Dir = 300, compare.Local{Workers: 4}, t.TempDir()
		ctx, cancel := context.WithCancel(t.Context())
		l.after = func(runs int) {
			if runs == killAt {
				cancel()
			}
		}
		if r, err := tune.Run(ctx, c); !errors.Is(err, context.Canceled) || (r == nil) != (killAt == 3) || r != nil && r.Test != nil {
			t.Fatalf("cut short at run %d, it gave %+v and %v", killAt, r, err)
		}
		runs, err := os.OpenFile(filepath.Join(c.Experiment.Dir, "race", "runs.jsonl"), os.O_APPEND|os.O_WRONLY, 0)
		if err == nil {
			_, err = runs.WriteString(`{"format_version":1,"inst`)
		}
		if err = errors.Join(err, runs.Close()); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, run(t, c), withoutSummary); diff != "" {
			t.Errorf("resumed at run %d:\n%s", killAt, diff)
		}
		if again := len(l.tasks) - len(whole.tasks); again > 8 {
			t.Errorf("%d runs were made twice by four workers", again)
		}
		c.MaxRuns++
		if _, err := tune.Run(t.Context(), c); err == nil || !strings.Contains(err.Error(), "max_runs is 300 there, not 301") {
			t.Errorf("got %v for other settings", err)
		}
	}
}

func TestVerdicts(t *testing.T) {
	for want, change := range map[string]func(*tune.Config){
		"nothing better than the default": func(c *tune.Config) { c.Constructors, c.LocalSearches = []string{"b:n=7", "c"}, []string{"s"} },
		"no clear gain over the default on 3 instances that the race never saw. It takes at least 6": func(*tune.Config) {},
		"better than the default with other seeds on the one instance": func(c *tune.Config) {
			c.Experiment.Instances, c.Experiment.Runs = c.Experiment.Instances[:1], 8
		},
	} {
		c, _ := valleys(1, 9)
		c.MaxRuns = 200
		change(&c)
		var text strings.Builder
		if err := run(t, c).WriteText(&text); err != nil || !strings.Contains(text.String(), want) {
			t.Errorf("want %q, got %v and\n%s", want, err, &text)
		}
	}
}

func TestRefused(t *testing.T) {
	for want, spoil := range map[string]func(*tune.Config){
		"no instances":           func(c *tune.Config) { c.Experiment.Instances = nil },
		"needs a Solver":         func(c *tune.Config) { c.Test = []compare.Instance{{Name: "bare"}} },
		`"v1" is given twice`:    func(c *tune.Config) { c.Test = c.Experiment.Instances[1:2] },
		"nothing to choose from": func(c *tune.Config) { c.Constructors, c.LocalSearches = []string{"a:n=2..2"}, []string{"s"} },
		"runs backwards":         func(c *tune.Config) { c.Constructors = []string{"a:n=2..1"} },
		"at least 10 runs":       func(c *tune.Config) { c.MaxRuns = 9 },
		"n is too large": func(c *tune.Config) {
			c.Spell = func(a compare.Algorithm) (compare.Algorithm, error) {
				if _, n, _, _ := setting(a); n > 9 {
					return a, errors.New("n is too large")
				}
				return a, nil
			}
		},
	} {
		c, _ := valleys(1, 3)
		spoil(&c)
		if _, err := tune.Run(t.Context(), c); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
