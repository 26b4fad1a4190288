package compare_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/page/pagetest"
	"github.com/grasp/grasp/internal/testkit"
)

// summarize makes up runs of the algorithms A, B, C..., against a reference of
// 100. A value below 0 is a run that is missing.
func summarize(t *testing.T, instances, algorithms, seeds int, value func(instance, algorithm, seed int) float64) *compare.Summary {
	var lines bytes.Buffer
	for i := range instances * algorithms * seeds {
		instance, algorithm, seed := i/seeds/algorithms, i/seeds%algorithms, i%seeds
		r := compare.Record{
			FormatVersion: 1, InstanceInfo: compare.InstanceInfo{Instance: fmt.Sprint("i", instance), Reference: 100},
			Algorithm: compare.Algorithm{Constructor: string(rune('A' + algorithm)), LocalSearch: "x"},
			Effort:    compare.Effort{IterationLimit: 5},
			Result:    grasp.Result{Seed: uint64(seed), Value: value(instance, algorithm, seed)},
		}
		if r.Value >= 0 {
			if err := json.NewEncoder(&lines).Encode(r); err != nil {
				t.Fatal(err)
			}
		}
	}
	dir := t.TempDir()
	store(t, dir, lines.Bytes())
	s := load(t, dir).Summary()
	if err := s.Save(dir); err != nil { // Whatever the data, it can be drawn.
		t.Fatal(err)
	}
	return s
}

func TestVerdicts(t *testing.T) {
	ordered := func(_, algorithm, seed int) float64 { return float64(90 - 5*algorithm + seed%3) }
	for _, c := range []struct {
		instances, algorithms, seeds int
		value                        func(instance, algorithm, seed int) float64
		want                         string
	}{
		{6, 2, 1, ordered, "A / x is better than B / x at 5 iterations, over 6 instances."},
		{7, 3, 2, ordered, "A / x is better than each of the others at 5 iterations, over 7 instances."},
		// However many seeds agree, they are not more instances.
		{5, 2, 50, ordered, "There is no clear difference at 5 iterations, over 5 instances. It takes at least 6 instances to show one among 2 algorithms."},
		{6, 3, 2, ordered, "There is no clear difference within any pair at 5 iterations, over 6 instances, though by Friedman's test they are not all alike. It takes at least 7 instances to show one among 3 algorithms."},
		{1, 2, 6, ordered, "A / x is better than B / x at 5 iterations, on i0 alone, over 6 seeds."},
		{9, 3, 1, func(i, a, _ int) float64 { return []float64{50, float64(90 + i%2), float64(91 - i%2)}[a] },
			"There is no single winner at 5 iterations, over 9 instances. C / x and B / x are better than A / x."},
		{8, 2, 1, func(i, a, _ int) float64 { return float64(90 + (i+a)%2) }, "There is no clear difference at 5 iterations, over 8 instances."},
		// In floating point, 0.1 + 0.2 + 0.3 is more than 0.3 + 0.2 + 0.1.
		{8, 2, 3, func(_, a, seed int) float64 { return [][]float64{{0.1, 0.2, 0.3}, {0.3, 0.2, 0.1}}[a][seed] },
			"There is no clear difference at 5 iterations, over 8 instances. The algorithms tie throughout."},
		{3, 1, 2, ordered, "There is nothing to compare: the experiment has only one algorithm."},
		{2, 2, 2, func(_, a, seed int) float64 { return float64(1 - 2*(a^seed)) }, "There is nothing to compare yet: no seed has been run by every algorithm."},
		{0, 0, 0, ordered, "There is nothing to compare yet: no seed has been run by every algorithm."},
	} {
		if got := summarize(t, c.instances, c.algorithms, c.seeds, c.value).Verdict; got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

func TestFigures(t *testing.T) {
	values := [][][]float64{ // by instance, algorithm and seed
		{{90, 94, 98}, {91, 91, 91}},
		{{80, 80, 20}, {82, 78, -1}}, // The third seed is not compared.
		{{70, 70, 70}, {72, 72, 72}},
		{{101, 99, 100}, {95, 95, 95}},
	}
	s := summarize(t, 4, 2, 3, func(i, a, seed int) float64 { return values[i][a][seed] })
	first, pair := s.Cells[0], s.Pairs[0]
	for name, c := range map[string][2]float64{
		"best": {first.Best, 98}, "mean": {first.Mean, 94}, "deviation": {first.Deviation, 4}, "gap": {first.Gap, 6},
		"runs of a cell that lacks one": {float64(s.Cells[3].Runs), 2},
		"wins":                          {float64(pair.Wins), 2}, "ties": {float64(pair.Ties), 1}, "losses": {float64(pair.Losses), 1},
		"signed ranks of +3, -2, +5": {pair.Wilcoxon.Statistic, 2 - 1 + 3}, "p": {pair.HolmP, 0.5},
		"mean rank": {s.Algorithms[0].Rank, (1 + 1.5 + 2 + 1) / 4}, "overall gap": {s.Algorithms[0].Gap, (6 + 20 + 30 + 0) / 4},
	} {
		if math.Abs(c[0]-c[1]) > 1e-9 {
			t.Errorf("%s: got %v, want %v", name, c[0], c[1])
		}
	}
	if want := []string{"i1, B / x, seed 2"}; !slices.Equal(s.Missing, want) {
		t.Errorf("missing: got %q, want %q", s.Missing, want)
	}
	if notes := strings.Join(s.Notes, "\n"); !strings.Contains(notes, "1 of 24 runs") || !strings.Contains(notes, "i3 a run reached 101") {
		t.Errorf("the notes are %s", notes)
	}
}

func TestNamesStayText(t *testing.T) {
	const formula, markup = "=1+1", "<img src=x onerror=alert(1)>\x1b[2J"
	e := small(t)
	e.Instances[0].Name, e.Constructors[0].Name = formula, markup
	for seed := range uint64(6) {
		e.Instances = append(e.Instances, compare.Instance{Name: fmt.Sprint("random-", seed), Problem: testkit.Random(t, shape, 10, 10+seed)})
	}
	s := run(t, e).Summary()

	var text, table strings.Builder
	if err := s.WriteText(&text); err != nil || strings.Contains(text.String(), "\x1b") || !strings.HasSuffix(text.String(), "instances.\n") {
		t.Errorf("the text (%v) is %q", err, text.String())
	}
	if err := s.WriteCSV(&table); err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(table.String())).ReadAll()
	if cells := slices.Concat(rows...); err != nil || slices.Contains(cells, formula) || !slices.Contains(cells, "'"+formula) {
		t.Errorf("the table (%v) is %s", err, table.String())
	}

	if err := s.Save(e.Dir); err != nil {
		t.Fatal(err)
	}
	shown := pagetest.Open(t, filepath.Join(e.Dir, "report.html"), "compare")
	for _, want := range []string{"<img src=x", "over 8 instances", "Convergence by iteration", "Convergence by time", "Box plots", "Time to target", "Wins, ties and losses", "Friedman"} {
		if !strings.Contains(shown, want) {
			t.Errorf("the report does not show %q", want)
		}
	}
}

func TestASummaryFromJSONHasNoCharts(t *testing.T) {
	data, err := json.Marshal(load(t, version1).Summary())
	var s compare.Summary
	if err := errors.Join(err, json.Unmarshal(data, &s), s.WriteText(io.Discard), s.WriteCSV(io.Discard)); err != nil {
		t.Fatal(err)
	}
	expect(t, s.WriteHTML(io.Discard), "without its runs")
}
