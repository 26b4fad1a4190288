//go:build !amd64 || purego

package kernel

const best = Go

func andNotCounts[ID ~int32](_ Level, counts []int64, rows []uint64, ids []ID, mask []uint64) {
	andNotCountsGo(counts, rows, ids, mask)
}

func maxSum(_ Level, a, b []int64) int64 { return maxSumGo(a, b) }
