package kernel

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/grasp/grasp/internal/rng"
)

func TestAndNotCountsEqualsABitByBitCount(t *testing.T) {
	random := rng.Stream(1, 0)
	word := func() uint64 { return [...]uint64{0, math.MaxUint64, random.Uint64(), random.Uint64()}[random.IntN(4)] }
	for range 300 {
		stride, n := Stride(1+random.IntN(5000)), 1+random.IntN(20)
		rows, mask := make([]uint64, n*stride), make([]uint64, stride)
		for _, words := range [][]uint64{rows, mask} {
			for i := range words {
				words[i] = word()
			}
		}
		ids := make([]int32, random.IntN(30))
		want := append(make([]int64, len(ids)), -1) // The last must stay untouched.
		for i := range ids {
			ids[i] = random.Int32N(int32(n))
			for bit := range 64 * stride {
				want[i] += int64(rows[int(ids[i])*stride+bit/64] &^ mask[bit/64] >> (bit % 64) & 1)
			}
		}
		for level := range Best() + 1 {
			got := slices.Repeat([]int64{-1}, len(want))
			if AndNotCounts(level, got, rows, ids, mask); !slices.Equal(got, want) {
				t.Fatalf("%s, stride %d: got %v, want %v", level, stride, got, want)
			}
		}
	}
}

func TestMaxSumFindsTheLargestAtEveryPlace(t *testing.T) {
	random := rng.Stream(2, 0)
	for n := range 70 {
		for place := range n {
			a, b := make([]int64, n+1), make([]int64, n+1)
			for i := range a {
				a[i], b[i] = -random.Int64N(1<<61), random.Int64N(1<<40)
			}
			want := int64(1<<41 + place)
			a[place], a[n] = want-b[place], 1<<50 // The last is past the end.
			for level := range Best() + 1 {
				if got := MaxSum(level, a[:n], b); got != want {
					t.Fatalf("%s, place %d of %d: got %d, want %d", level, place, n, got, want)
				}
			}
		}
	}
	if got := MaxSum(Best(), nil, nil); got != math.MinInt64 {
		t.Errorf("of nothing: got %d", got)
	}
}

func ExampleAndNotCounts() {
	rows, mask, counts := make([]uint64, 16), make([]uint64, 8), make([]int64, 2)
	rows[0], rows[8], mask[0] = 0b1111, 0b0011, 0b0001
	AndNotCounts(Best(), counts, rows, []int32{0, 1}, mask)
	fmt.Println(counts)
	// Output: [3 1]
}
