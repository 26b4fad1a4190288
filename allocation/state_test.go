package allocation_test

import (
	"testing"

	"github.com/grasp/grasp/allocation"
	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/internal/testkit/sitingtest"
	"github.com/grasp/grasp/problem"
	"github.com/grasp/grasp/strategytest"
)

func TestStatesKeepTheContract(t *testing.T) {
	forCases(t, 40, 6, func(t *testing.T, c sitingtest.Case, p *allocation.Problem, _ uint64) {
		if _, feasible := c.Optimum(p); !feasible {
			return
		}
		if err := strategytest.TestProblem(p.General()); err != nil {
			t.Fatal(err)
		}
	})
}

func TestCurveAgainstBruteForce(t *testing.T) {
	limits := []problem.Limit{problem.AtMost(1), problem.AtMost(2), problem.AtMost(4)}
	forCases(t, 80, 6, func(t *testing.T, c sitingtest.Case, p *allocation.Problem, _ uint64) {
		if c.Goal.IsCover() {
			return
		}
		points, _ := allocation.Curve(t.Context(), p, limits, framework.Config{Iterations: 300, Workers: 1})
		for _, limit := range limits {
			under, err := p.WithLimit(limit)
			if err != nil {
				continue
			} else if _, feasible := c.Optimum(under); !feasible {
				continue
			}
			if len(points) == 0 || points[0].Problem.Question().Problem.Limit() != limit || !judge(t, c, under, points[0].Result, nil) {
				t.Fatalf("the curve has no proven point for %s", limit)
			}
			points = points[1:]
		}
		if len(points) > 0 {
			t.Fatalf("the curve has %d points too many", len(points))
		}
	})
}
