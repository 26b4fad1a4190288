package format_test

import (
	"math"
	"testing"

	"github.com/grasp/grasp/allocation"
	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/testkit/sitingtest"
	"github.com/grasp/grasp/problem"
)

func TestCBCFindsTheSameAllocation(t *testing.T) {
	needCBC(t)
	for seed := range uint64(60) {
		c := sitingtest.Draw(rng.Stream(seed, 2), 6)
		p, err := allocation.New(c.Question)
		if err != nil {
			continue
		}
		options := format.WriteOptions{Format: format.LP, Allocation: &format.Allocation{Capacities: c.Capacities, Needed: p.Needed()}}
		if c.Goal == allocation.ShortestTrips {
			options.Allocation.Distance = func(s problem.Set, e problem.Element) float64 { return c.Distances[s][e] }
		} else if k, limited := c.Problem.Limit().K(); c.Goal.IsCover() {
			if options.Cover = (&format.Cover{ByCost: c.Goal == allocation.CheapestSites}); limited {
				options.Cover.MaxSets = &k
			}
		}
		want, feasible := c.Optimum(p)
		if !feasible {
			want = infeasible
		}
		if got := solveProgram(t, c.Problem, options); math.Abs(got-want) > 1e-6*(1+math.Abs(want)) {
			t.Errorf("seed %d: CBC finds %g, and brute force %g", seed, got, want)
		}
	}
}
