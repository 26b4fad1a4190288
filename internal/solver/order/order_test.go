package order

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/problem"
)

func TestCompareIsExact(t *testing.T) {
	numbers := []int64{1, 2, 3, 6, 1<<53 - 1, 1 << 53, math.MaxInt64 - 1, math.MaxInt64}
	var ratios []Ratio
	for _, amount := range numbers {
		for _, per := range numbers {
			ratios = append(ratios, Ratio{amount, per})
		}
	}
	for _, a := range ratios {
		for _, b := range ratios {
			if got, want := a.Compare(b), big.NewRat(a.Amount, a.Per).Cmp(big.NewRat(b.Amount, b.Per)); got != want {
				t.Errorf("%v against %v is %d, not %d", a, b, got, want)
			}
		}
		if (Ratio{1, 0}).Compare(a) != 1 {
			t.Errorf("%v is not below an amount per nothing", a)
		}
	}
}

func bestFirst(a, b Entry) int {
	if a.Beats(b) {
		return -1
	}
	return 1
}

func TestTopAndBestFirstAgreeWithSorting(t *testing.T) {
	var top Top
	for seed := range uint64(200) {
		random := rng.Stream(seed, 0)
		entries, room := make([]Entry, random.IntN(40)), 1+random.IntN(12)
		var sets []problem.Set
		top.Reset(room)
		for i := range entries {
			entries[i], sets = Entry{Ratio{1 + random.Int64N(6), 1 + random.Int64N(4)}, problem.Set(i)}, append(sets, problem.Set(i))
			top.Offer(entries[i])
		}
		want := slices.SortedFunc(slices.Values(entries), bestFirst)
		if got := slices.SortedFunc(top.All, bestFirst); !slices.Equal(got, want[:min(room, len(want))]) {
			t.Errorf("the top %d of %v are not %v", room, want, got)
		}
		got := slices.Collect(BestFirst(slices.Values(sets), 0, func(set problem.Set) Ratio { return entries[set].Ratio }))
		if !slices.EqualFunc(got, want, func(set problem.Set, e Entry) bool { return set == e.Set }) {
			t.Errorf("the order of %v is not %v", want, got)
		}
	}
}
