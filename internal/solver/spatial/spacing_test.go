package spatial

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

type spot struct{ X, Y float64 }

// spots returns points on a coarse grid, so that many share a place or a distance.
func spots(random *rand.Rand, n int) []spot {
	points, side := make([]spot, n), 2+random.IntN(60)
	for i := range points {
		points[i] = spot{float64(random.IntN(side)), float64(random.IntN(side))}
	}
	return points
}

func TestSpacingHasThePairsThatAreNearer(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 60 {
		points, onEarth := spots(random, 2+random.IntN(300)), trial%2 == 1
		between := Distances(points, points, onEarth)
		apart := max(between(0, 1), 1)
		points[len(points)-1].X = math.NaN()
		var want [][2]int32
		for a := range points {
			for b := a + 1; b < len(points)-1; b++ {
				if between(a, b) < apart {
					want = append(want, [2]int32{int32(a), int32(b)})
				}
			}
		}
		s := NewSpacing[spot, int32](points, apart, onEarth)
		if got := slices.Collect(s.Pairs()); !slices.Equal(got, want) || s.Count(1e9) != len(want) {
			t.Fatalf("trial %d: %d pairs listed and %d counted, want %d", trial, len(got), s.Count(1e9), len(want))
		}
		if most := len(want) - 1; s.Count(most) <= most {
			t.Fatalf("trial %d: the count stops at %d, short of %d", trial, s.Count(most), most)
		}
		for _, cell := range s.Cells {
			if a, b := cell[0], cell[len(cell)-1]; a != b && !s.TooClose(a, b) {
				t.Fatalf("trial %d: %v and %v share a cell, but are not nearer than %g", trial, points[a], points[b], apart)
			}
		}
	}
}
