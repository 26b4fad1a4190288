package stats_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/grasp/grasp/internal/solver/stats"
)

// The expected values are SciPy 1.10.1's, from the call that each case names.

func Example() {
	test := stats.Wilcoxon([]float64{1, 2, 3, 4, 5, 6, 0})
	fmt.Println(test.Statistic, test.P, stats.Holm([]float64{test.P, 0.5}))
	// Output: 21 0.03125 [0.0625 0.5]
}

func series[T any](n int, f func(i int) T) []T {
	values := make([]T, n)
	for i := range values {
		values[i] = f(i)
	}
	return values
}

func near(got, want float64) bool { return math.Abs(got-want) <= 1e-10*want }

func TestRanks(t *testing.T) {
	if got, want := stats.Ranks([]float64{5, 1, 5, 3, 1, 1}), []float64{5.5, 2, 5.5, 4, 2, 2}; !slices.Equal(got, want) {
		t.Errorf("got %v, want rankdata's %v", got, want)
	}
}

func TestWilcoxon(t *testing.T) {
	const (
		exact    = "wilcoxon(method='exact')"
		permuted = "permutation_test over all signs, as wilcoxon is not exact with ties"
		normal   = "wilcoxon(method='approx', correction=False)"
	)
	for _, c := range []struct {
		source      string
		differences []float64
		p           float64
	}{
		{exact, []float64{1, 2, 3, 4, 5, 6}, 0.03125},
		{exact, []float64{1.5, -0.3, 2.25, 4, -3, 6, 7.5, 8, -9, 10.5, 11, 12}, 0.05224609375},
		{exact, []float64{3, -1, -2}, 1},
		{exact, series(40, func(i int) float64 { return math.Copysign(float64(i+1), float64(i%3)-0.5) }), 0.1000314528009767},
		{permuted, []float64{1, 1, -1, 2, 2, 0, 3, -2, 4, 4, 0, 5}, 0.041015625},
		{permuted, []float64{1, 1, 1, 1, 1, 1, 1, -1}, 0.0703125},
		{permuted, []float64{-2, -2, -3, 1, -1, -1, 0, -4, -4, 2, -5, -6, -1}, 0.01513671875},
		{normal, series(300, func(i int) float64 { return float64(i*37%23 - 10) }), 0.014283222211112957},
		{"no evidence, where SciPy has no answer", []float64{0, 0, 0}, 1},
	} {
		got := stats.Wilcoxon(c.differences)
		if !near(got.P, c.p) || got.Exact != (c.source != normal) {
			t.Errorf("%v: got %+v, want p = %v from %s", c.differences, got, c.p, c.source)
		}
		negated := series(len(c.differences), func(i int) float64 { return -c.differences[i] })
		if other := stats.Wilcoxon(negated); other.P != got.P || other.Statistic != -got.Statistic {
			t.Errorf("%v: got %+v, but %+v with the sides swapped", c.differences, got, other)
		}
	}
}

func TestFriedman(t *testing.T) {
	for _, c := range []struct {
		source string
		blocks [][]float64
		want   stats.Test
	}{
		{"permutation_test of friedmanchisquare", [][]float64{{1, 2, 3}, {2, 3, 1}, {1, 3, 2}, {1, 2, 3}, {1, 3, 2}, {2, 1, 3}},
			stats.Test{Statistic: 4, P: 0.1840277777777778, Exact: true}},
		{"permutation_test of friedmanchisquare", [][]float64{{7, 7, 9, 8}, {5, 6, 6, 6}, {3, 3, 3, 3}, {1, 4, 2, 8}},
			stats.Test{Statistic: 5.8799999999999955, P: 0.125, Exact: true}},
		{"friedmanchisquare", series(40, func(i int) []float64 {
			row := series(6, func(j int) float64 { return float64((i*j*7 + i + j*3) % 5) })
			row[1]++
			return row
		}), stats.Test{Statistic: 36.438356164383535, P: 7.760883279821692e-07}},
		{"binomtest(7, 8), which it is for two treatments", append(slices.Repeat([][]float64{{1, 2}}, 7), []float64{2, 1}),
			stats.Test{Statistic: 4.5, P: 0.0703125, Exact: true}},
		{"no evidence, where SciPy has no answer", [][]float64{{1, 1, 1}, {2, 2, 2}}, stats.Test{P: 1, Exact: true}},
	} {
		got := stats.Friedman(c.blocks)
		if !near(got.Statistic, c.want.Statistic) || !near(got.P, c.want.P) || got.Exact != c.want.Exact {
			t.Errorf("%v: got %+v, want %+v from %s", c.blocks, got, c.want, c.source)
		}
	}
}

// SciPy has no Holm's correction; these are worked out from its definition.
func TestHolm(t *testing.T) {
	got, want := stats.Holm([]float64{0.04, 0.01, 0.03, 0.6, 0.005, 0.7}), []float64{0.12, 0.05, 0.12, 1, 0.03, 1}
	if !slices.EqualFunc(got, want, near) {
		t.Errorf("got %v, want %v", got, want)
	}
}
