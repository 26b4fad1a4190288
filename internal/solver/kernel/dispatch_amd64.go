//go:build !purego

package kernel

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

var best = detect()

func detect() Level {
	switch {
	case !cpu.X86.HasAVX2:
		return Go
	case !cpu.X86.HasAVX512F || !cpu.X86.HasAVX512VPOPCNTDQ:
		return AVX2
	default:
		return AVX512
	}
}

func andNotCounts[ID ~int32](level Level, counts []int64, rows []uint64, ids []ID, mask []uint64) {
	first := (*int32)(unsafe.Pointer(&ids[0])) //nolint:gosec // An ID is an int32.
	switch level {
	case AVX512:
		andNotCountsAVX512(counts, &rows[0], first, mask)
	case AVX2:
		andNotCountsAVX2(counts, &rows[0], first, mask)
	default:
		andNotCountsGo(counts, rows, ids, mask)
	}
}

func maxSum(level Level, a, b []int64) int64 {
	switch {
	case level == AVX512 && len(a) >= 16:
		return maxSumAVX512(a, &b[0])
	case level >= AVX2 && len(a) >= 8:
		return maxSumAVX2(a, &b[0])
	default:
		return maxSumGo(a, b)
	}
}
