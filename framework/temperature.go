package framework

import (
	"context"
	"math"
	"sort"
)

// A temperature means little, but the number of losing moves that it would let through
// means much the same in any problem.
const (
	startLosses = 10    // for each item of the solution: enough to move every one of them
	startShare  = 0.1   // of all losing moves at most: more would leave a random walk
	endShare    = 0.007 // of the number at the start: the solution has all but frozen
)

// temperatures returns where an annealing from the local optimum s should start and end.
func temperatures(ctx context.Context, s *Solution, cooler float64) (start, end float64) {
	losses, total := countLosses(ctx, s)
	if total == 0 {
		return 0, 0
	}
	moves := min(startLosses*float64(max(s.size(), 1)), startShare*total)
	return losses.temperature(moves / cooler), losses.temperature(endShare * moves)
}

// A histogram counts losses in bins of the first bits of their float64, ascending.
type histogram []struct{ loss, count float64 }

const binShift = 49 // leaves three bits of the fraction: eight bins to each doubling

func countLosses(ctx context.Context, s *Solution) (h histogram, total float64) {
	counts := make([]int32, 1<<(63-binShift))
	for _, n := range s.moves {
		for i := 0; i < n.Rows && ctx.Err() == nil; i++ {
			for _, delta := range s.row(ctx, n, i) {
				if loss := -s.sign * delta; loss > 0 && loss <= math.MaxFloat64 {
					counts[math.Float64bits(loss)>>binShift]++
				}
			}
		}
	}
	for bin, count := range counts {
		if count > 0 {
			h, total = append(h, struct{ loss, count float64 }{binStart(bin), float64(count)}), total+float64(count)
		}
	}
	return h, total
}

func binStart(bin int) float64 { return math.Float64frombits(uint64(bin) << binShift) }

// temperature returns the least at which so many of the moves would be made.
func (h histogram) temperature(moves float64) float64 {
	return binStart(1 + sort.Search(int(math.Float64bits(math.MaxFloat64)>>binShift)-1, func(bin int) bool {
		made := 0.0
		for _, b := range h {
			made += float64(b.count * decay(b.loss/binStart(1+bin)))
		}
		return made >= moves
	}))
}

// decay is close to exp(-x), as (1 + x/256)^-256, and is the same on every CPU.
func decay(x float64) float64 {
	y := 1 / (1 + float64(x/256))
	for range 8 {
		y *= y
	}
	return y
}
