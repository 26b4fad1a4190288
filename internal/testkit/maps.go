package testkit

import (
	"strconv"
	"testing"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/problem"
)

// Map returns a problem of random places in a square of side 1, with weights from 1 to 99. Each
// place has a set, which covers those within the radius.
func Map(tb testing.TB, places int, radius float64, k int, seed uint64) *problem.Problem {
	tb.Helper()
	b, random := problem.NewBuilder(), rng.Stream(seed, 0)
	at := make([]problem.Place, places)
	for i := range at {
		at[i] = problem.Place{X: random.Float64(), Y: random.Float64()}
		b.SetWeight(b.AddElement(strconv.Itoa(i)), float64(1+random.IntN(99)))
	}
	for i, site := range at {
		set := b.AddSet(strconv.Itoa(i))
		for e, place := range at {
			if x, y := site.X-place.X, site.Y-place.Y; float64(x*x)+float64(y*y) <= radius*radius {
				b.AddMembers(set, problem.Element(e))
			}
		}
	}
	p, err := b.Build(problem.AtMost(k))
	if err != nil {
		tb.Fatal(err)
	}
	return p
}
