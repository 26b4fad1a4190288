// Package kernel holds the vectorized inner loops of the search. Each has a pure
// Go twin that gives the same result, and that runs on CPUs without AVX2 and
// under the build tag purego.
package kernel

import (
	"math"
	"math/bits"
)

//go:generate go run -C generate . -out ../kernel_amd64.s -stubs ../stubs_amd64.go -pkg kernel

// A Level is a family of kernels, named for the instructions that it needs.
type Level uint8

// The levels, each faster than the one before.
const (
	Go Level = iota
	AVX2
	AVX512
)

// Best returns the highest level that this CPU and build support.
func Best() Level { return best }

func (l Level) String() string { return [...]string{"Go", "AVX2", "AVX-512"}[l] }

// Stride returns the words in a row of so many bits: whole 512-bit vectors.
func Stride(bits int) int { return (bits + 511) / 512 * 8 }

// AndNotCounts sets counts[i] to the number of bits that are in row ids[i] and not
// in mask. The rows lie one after another, each as long as mask, whose length is a
// [Stride] above zero. The vector kernels trust that every id is a row's.
func AndNotCounts[ID ~int32](level Level, counts []int64, rows []uint64, ids []ID, mask []uint64) {
	if len(ids) > 0 {
		andNotCounts(level, counts[:len(ids)], rows, ids, mask)
	}
}

func andNotCountsGo[ID ~int32](counts []int64, rows []uint64, ids []ID, mask []uint64) {
	for i, id := range ids {
		row, count := rows[int(id)*len(mask):][:len(mask)], 0
		for j, word := range row {
			count += bits.OnesCount64(word &^ mask[j])
		}
		counts[i] = int64(count)
	}
}

// MaxSum returns the largest a[i] + b[i], or math.MinInt64 if a is empty.
func MaxSum(level Level, a, b []int64) int64 { return maxSum(level, a, b[:len(a)]) }

func maxSumGo(a, b []int64) int64 {
	largest := int64(math.MinInt64)
	for i, x := range a {
		largest = max(largest, x+b[i])
	}
	return largest
}
