// Package stats holds the rank tests that compare algorithms, which gonum lacks.
package stats

import (
	"cmp"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
)

// A Test is the outcome of a test of the hypothesis that nothing differs.
type Test struct {
	Statistic float64
	P         float64
	Exact     bool // P is from the exact distribution, not from an approximation
}

// Ranks returns the rank of each value, from 1 for the least. Equal values share
// the mean of their ranks, so twice a rank is a whole number.
func Ranks(values []float64) []float64 { return RanksFunc(values, cmp.Compare) }

// RanksFunc is [Ranks] in the order that compare defines.
func RanksFunc[T any](values []T, compare func(a, b T) int) []float64 {
	sorted, ranks := slices.SortedFunc(slices.Values(values), compare), make([]float64, len(values))
	for i, x := range values {
		below, _ := slices.BinarySearchFunc(sorted, x, compare)
		upTo := sort.Search(len(sorted), func(j int) bool { return compare(sorted[j], x) > 0 })
		ranks[i] = float64(below+1+upTo) / 2
	}
	return ranks
}

// Holm adjusts the p-values of several tests, so that the chance of any false
// finding among them is at most the level at which they are read.
func Holm(p []float64) []float64 {
	adjusted, ascending := make([]float64, len(p)), make([]int, len(p))
	floats.Argsort(slices.Clone(p), ascending)
	highest := 0.0
	for place, i := range ascending {
		highest = max(highest, min(1, float64(len(p)-place)*p[i]))
		adjusted[i] = highest
	}
	return adjusted
}
