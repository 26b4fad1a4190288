// Command generate writes the kernels' assembly. It is a module of its own, so
// that users of the library do not depend on the assembler.
package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	asm.ConstraintExpr("!purego")
	andNotCounts("andNotCountsAVX512", 64, asm.ZMM, popcountAVX512)
	andNotCounts("andNotCountsAVX2", 32, asm.YMM, popcountAVX2)
	maxSum("maxSumAVX512", 64, asm.ZMM)
	maxSum("maxSumAVX2", 32, asm.YMM)
	asm.Generate()
}

// A popcount emits its set-up, and returns what emits the step that replaces
// each 64-bit lane of a vector by the number of its bits.
type popcount func() func(v reg.VecVirtual)

func popcountAVX512() func(reg.VecVirtual) {
	return func(v reg.VecVirtual) { asm.VPOPCNTQ(v, v) }
}

// popcountAVX2 looks each half byte up in a table, and sums the bytes of a lane.
func popcountAVX2() func(reg.VecVirtual) {
	constants := asm.GLOBL("nibbles", asm.RODATA|asm.NOPTR)
	asm.DATA(0, operand.U64(0x0302020102010100))
	asm.DATA(8, operand.U64(0x0403030203020201))
	asm.DATA(16, operand.U64(0x0f0f0f0f0f0f0f0f))
	table, low, zero := asm.YMM(), asm.YMM(), asm.YMM()
	asm.VBROADCASTI128(constants, table)
	asm.VPBROADCASTQ(constants.Offset(16), low)
	asm.VPXOR(zero, zero, zero)
	return func(v reg.VecVirtual) {
		high := asm.YMM()
		asm.VPSRLW(operand.U8(4), v, high)
		asm.VPAND(low, v, v)
		asm.VPAND(low, high, high)
		asm.VPSHUFB(v, table, v)
		asm.VPSHUFB(high, table, high)
		asm.VPADDB(high, v, v)
		asm.VPSADBW(zero, v, v)
	}
}

func andNotCounts(name string, width uint8, vector func() reg.VecVirtual, setUp popcount) {
	asm.TEXT(name, asm.NOSPLIT, "func(counts []int64, rows *uint64, ids *int32, mask []uint64)")
	asm.Pragma("noescape")
	counts, left := asm.Load(asm.Param("counts").Base(), asm.GP64()), asm.Load(asm.Param("counts").Len(), asm.GP64())
	rows, ids := asm.Load(asm.Param("rows"), asm.GP64()), asm.Load(asm.Param("ids"), asm.GP64())
	mask, size := asm.Load(asm.Param("mask").Base(), asm.GP64()), asm.Load(asm.Param("mask").Len(), asm.GP64())
	asm.SHLQ(operand.U8(3), size)
	count := setUp()

	asm.Label("row")
	row, at, sum, v := asm.GP64(), asm.GP64(), vector(), vector()
	asm.MOVLQSX(operand.Mem{Base: ids}, row)
	asm.IMULQ(size, row)
	asm.ADDQ(rows, row)
	asm.XORQ(at, at)
	asm.VPXOR(sum.AsX(), sum.AsX(), sum.AsX())

	asm.Label("vector")
	load(operand.Mem{Base: mask, Index: at, Scale: 1}, v)
	if words := (operand.Mem{Base: row, Index: at, Scale: 1}); width == 64 {
		asm.VPANDNQ(words, v, v)
	} else {
		asm.VPANDN(words, v, v)
	}
	count(v)
	asm.VPADDQ(v, sum, sum)
	asm.ADDQ(operand.U8(width), at)
	asm.CMPQ(at, size)
	asm.JB(operand.LabelRef("vector"))

	fold(sum, func(from, to reg.Register) { asm.VPADDQ(from, to, to) })
	asm.VMOVQ(sum.AsX(), operand.Mem{Base: counts})
	asm.ADDQ(operand.U8(8), counts)
	asm.ADDQ(operand.U8(4), ids)
	asm.DECQ(left)
	asm.JNZ(operand.LabelRef("row"))
	asm.VZEROUPPER()
	asm.RET()
}

// maxSum works on two vectors at a time. It starts with the last two, which may
// overlap the rest, so there is no tail; a must fill at least two.
func maxSum(name string, width uint8, vector func() reg.VecVirtual) {
	asm.TEXT(name, asm.NOSPLIT, "func(a []int64, b *int64) int64")
	asm.Pragma("noescape")
	a, last := asm.Load(asm.Param("a").Base(), asm.GP64()), asm.Load(asm.Param("a").Len(), asm.GP64())
	b, at := asm.Load(asm.Param("b"), asm.GP64()), asm.GP64()
	sum := func(index reg.Register, half int) reg.VecVirtual {
		v, offset := vector(), half*int(width)
		load(operand.Mem{Base: a, Index: index, Scale: 1, Disp: offset}, v)
		asm.VPADDQ(operand.Mem{Base: b, Index: index, Scale: 1, Disp: offset}, v, v)
		return v
	}
	asm.SHLQ(operand.U8(3), last)
	asm.SUBQ(operand.U32(2*uint32(width)), last)
	even, odd := sum(last, 0), sum(last, 1)
	asm.XORQ(at, at)

	asm.Label("vectors")
	maxInto(sum(at, 0), even)
	maxInto(sum(at, 1), odd)
	asm.ADDQ(operand.U32(2*uint32(width)), at)
	asm.CMPQ(at, last)
	asm.JB(operand.LabelRef("vectors"))

	maxInto(odd, even)
	fold(even, maxInto)
	result := asm.GP64()
	asm.VMOVQ(even.AsX(), result)
	asm.Store(result, asm.ReturnIndex(0))
	asm.VZEROUPPER()
	asm.RET()
}

// maxInto keeps the larger of each pair of lanes. Below 512 bits it needs only AVX2.
func maxInto(from, to reg.Register) {
	if to.Size() == 64 {
		asm.VPMAXSQ(from, to, to)
		return
	}
	greater := asm.YMM().AsY()
	if to.Size() == 16 {
		greater = asm.XMM()
	}
	asm.VPCMPGTQ(to, from, greater)
	asm.VPBLENDVB(greater, from, to, to)
}

func load(from operand.Mem, to reg.VecVirtual) {
	if to.Size() == 64 {
		asm.VMOVDQU64(from, to)
	} else {
		asm.VMOVDQU(from, to)
	}
}

// fold combines all lanes of v into its lowest, halving the width each time.
func fold(v reg.VecVirtual, combine func(from, to reg.Register)) {
	half := asm.YMM()
	if v.Size() == 64 {
		asm.VEXTRACTI64X4(operand.U8(1), v, half)
		combine(half, v.AsY())
	}
	asm.VEXTRACTI128(operand.U8(1), v.AsY(), half.AsX())
	combine(half.AsX(), v.AsX())
	asm.VPSHUFD(operand.U8(0x4e), v.AsX(), half.AsX())
	combine(half.AsX(), v.AsX())
}
