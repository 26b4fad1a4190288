package catchment

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

type point struct{ X, Y float64 }

func inside(points []point, degrees bool, area ...orb.Polygon) []int32 {
	return slices.Sorted(slices.Values(NewIndex[int32](points, degrees).Append(nil, area)))
}

// holds is the plain twin, which is exact for whole numbers.
func holds(polygon orb.Polygon, p point) (odd bool) {
	for _, ring := range polygon {
		for i, a := range ring {
			b := ring[(i+1)%len(ring)]
			side := (b.X()-a.X())*(p.Y-a.Y()) - (b.Y()-a.Y())*(p.X-a.X())
			if side == 0 && a.Bound().Extend(b).Contains(orb.Point{p.X, p.Y}) {
				return true
			}
			odd = odd != (a.Y() <= p.Y && p.Y < b.Y() && side > 0 || b.Y() <= p.Y && p.Y < a.Y() && side < 0)
		}
	}
	return odd
}

// On a small grid, places meet corners and edges, edges are level or have no length, and rings cross themselves.
func TestEqualsTheTestOfEachPlace(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		size := 2 + random.IntN(40)
		draw := func() float64 { return float64(random.IntN(size) - size/3) }
		points := make([]point, random.IntN(400))
		for i := range points {
			points[i] = point{draw(), draw()}
		}
		index := NewIndex[int32](points, false)
		for range 10 {
			area := make(orb.MultiPolygon, 1+random.IntN(2))
			for i := range area {
				for range 1 + random.IntN(3) {
					ring := make(orb.Ring, random.IntN(9))
					for j := range ring {
						ring[j] = orb.Point{draw(), draw()}
					}
					area[i] = append(area[i], ring)
				}
			}
			var want []int32
			for i, p := range points {
				if slices.ContainsFunc(area, func(polygon orb.Polygon) bool { return holds(polygon, p) }) {
					want = append(want, int32(i))
				}
			}
			if got := slices.Sorted(slices.Values(index.Append(nil, area))); !slices.Equal(got, want) {
				t.Fatalf("in %v, of %v\n got %v\nwant %v", area, points, got, want)
			}
		}
	}
}

func TestEdgesInDecimalsAndTheDateLine(t *testing.T) {
	triangle := orb.Polygon{{{10.1, 59.1}, {10.4, 59.7}, {10.4, 59.1}}}
	if got := inside([]point{{10.2, 59.3}, {10.3, 59.5}, {10.2, 59.3000001}, {math.NaN(), 59.3}}, true, triangle); !slices.Equal(got, []int32{0, 1}) {
		t.Errorf("on a slanting edge, got %v", got)
	}
	points := []point{{179.5, 0}, {-179.5, 0}, {180, 0}, {0, 0}, {178, 0}}
	box := func(west, east float64) orb.Polygon {
		return orb.Polygon{{{west, -1}, {east, -1}, {east, 1}, {west, 1}}}
	}
	if got := inside(points, true, box(179, -179)); !slices.Equal(got, []int32{0, 1, 2}) {
		t.Errorf("across the date line, got %v", got)
	}
	if got := inside(points, false, box(179, -179)); !slices.Equal(got, []int32{3, 4}) {
		t.Errorf("in a plane, got %v", got)
	}
	if got := inside(points, true, box(-180, 180)); len(got) != len(points) {
		t.Errorf("on the whole map, got %v", got)
	}
}

// BenchmarkJaggedAreas finds 100,000 places in an area of 1,000 corners, beside orb's test of each place.
func BenchmarkJaggedAreas(b *testing.B) {
	random, points, ring := rand.New(rand.NewPCG(1, 2)), make([]point, 100_000), make(orb.Ring, 1000)
	for i := range points {
		points[i] = point{random.Float64(), random.Float64()}
	}
	for i := range ring {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(ring)))
		radius := 0.07 + 0.03*random.Float64()
		ring[i] = orb.Point{0.5 + radius*cos, 0.5 + radius*sin}
	}
	index, box := NewIndex[int32](points, false), ring.Bound()
	b.Run("Index", func(b *testing.B) {
		for b.Loop() {
			index.Append(nil, orb.MultiPolygon{{ring}})
		}
	})
	b.Run("orb", func(b *testing.B) {
		for b.Loop() {
			for _, p := range points {
				_ = box.Contains(orb.Point{p.X, p.Y}) && planar.RingContains(ring, orb.Point{p.X, p.Y})
			}
		}
	})
}
