package spatial

import (
	"math"
	"testing"

	"github.com/grasp/grasp/internal/rng"
)

func TestDistanceIsTheLeastRadiusThatReaches(t *testing.T) {
	type place struct{ X, Y float64 }
	random := rng.Stream(1, 0)
	for i := range 4000 {
		onEarth, spread := i%2 == 0, math.Pow10(-random.IntN(5))
		a := place{360*random.Float64() - 180, 90*random.Float64() - 45}
		b := place{a.X + 180*spread*random.Float64(), a.Y - 45*spread*random.Float64()}
		d := Distances([]place{a}, []place{b}, onEarth)(0, 0)
		newIndex, less := InPlane[place, int32], math.Nextafter(d, 0)
		if onEarth {
			newIndex, less = OnEarth[place, int32], d*(1-1e-10)
		}
		if newIndex([]place{b}, d).Count(a) != 1 || newIndex([]place{b}, less).Count(a) != 0 {
			t.Fatalf("%v is not the least radius from %v to %v (on the Earth: %t)", d, a, b, onEarth)
		}
	}
}
