package spatial

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

type point struct{ X, Y float64 }

func Example() {
	cities := []point{{-0.13, 51.51}, {2.35, 48.86}, {13.4, 52.52}} // London, Paris, Berlin
	index := OnEarth[point, int32](cities, 400_000)
	fmt.Println(index.Append(nil, point{4.35, 50.85})) // Brussels
	// Output: [0 1]
}

func haversine(a, b point) float64 {
	const rad = math.Pi / 180
	lat, lon := math.Sin((a.Y-b.Y)*rad/2), math.Sin((a.X-b.X)*rad/2)
	return 2 * EarthRadius * math.Asin(min(1, math.Sqrt(lat*lat+math.Cos(a.Y*rad)*math.Cos(b.Y*rad)*lon*lon)))
}

func TestIndexEqualsAllPairs(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	between := func(low, high float64) float64 { return low + (high-low)*random.Float64() }
	whole := func(a, b point) float64 { return math.Sqrt((a.X-b.X)*(a.X-b.X) + (a.Y-b.Y)*(a.Y-b.Y)) }
	for name, c := range map[string]struct {
		index    func([]point, float64) *Index[point, int32]
		distance func(a, b point) float64
		draw     func() point
		radii    []float64
	}{
		"grid with ties": {InPlane[point, int32], whole, func() point { return point{float64(random.IntN(20)), float64(random.IntN(20))} }, []float64{0, 1, 5, math.Sqrt2, 1e300}},
		"two places":     {InPlane[point, int32], whole, func() point { return point{1 + float64(random.IntN(2))*0x1p-52, 0} }, []float64{0, 1}},
		"many scales":    {InPlane[point, int32], whole, func() point { return point{math.Exp(between(-30, 30)), between(0, 1)} }, []float64{0.1, 1e6}},
		"the Earth":      {OnEarth[point, int32], haversine, func() point { return point{between(-180, 180), between(-90, 90)} }, []float64{1e6, 1.9e7, 3e7}},
		"the date line":  {OnEarth[point, int32], haversine, func() point { return point{math.Remainder(between(179.9, 180.1), 360), between(-17, -16.8)} }, []float64{3000}},
		"a pole":         {OnEarth[point, int32], haversine, func() point { return point{between(-180, 180), between(-90, -89.9)} }, []float64{3000}},
	} {
		points := make([]point, 300)
		for i := range points {
			points[i] = c.draw()
		}
		for _, radius := range c.radii {
			index := c.index(points, radius)
			for range 50 {
				place := c.draw()
				var want []int32
				for i, p := range points {
					if c.distance(place, p) <= radius {
						want = append(want, int32(i))
					}
				}
				got := index.Append(nil, place)
				if slices.Sort(got); !slices.Equal(got, want) || index.Count(place) != len(want) {
					t.Fatalf("%s: within %g of %v are %v, but got %v", name, radius, place, want, got)
				}
			}
		}
	}
}

func TestDecimalsOnTheEdge(t *testing.T) {
	for _, c := range [][3]float64{{0.3, 0.4, 0.5}, {0.6, 0.8, 1}, {1.25, 3, 3.25}, {0.5, 1.2, 1.3}} {
		points := []point{{c[0], c[1]}}
		if InPlane[point, int32](points, c[2]).Count(point{}) != 1 || InPlane[point, int32](points, math.Nextafter(c[2], 0)-1e-15).Count(point{}) != 0 {
			t.Errorf("%v is not at %g from the origin", points[0], c[2])
		}
	}
}

func TestSinCos(t *testing.T) {
	for degrees := -180.0; degrees <= 360; degrees += 0.125 {
		sin, cos := sinCos(degrees)
		wantSin, wantCos := math.Sincos(math.Remainder(degrees, 360) * (math.Pi / 180))
		if math.Abs(sin-wantSin) > 1e-15 || math.Abs(cos-wantCos) > 1e-15 {
			t.Fatalf("sinCos(%g) = %g, %g; want %g, %g", degrees, sin, cos, wantSin, wantCos)
		}
	}
}
