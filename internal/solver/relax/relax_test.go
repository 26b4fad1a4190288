package relax

import (
	"math/rand/v2"
	"testing"

	"github.com/grasp/grasp/internal/solver/reduce"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/problem"
)

// unsimplified keeps empty, excluded and unaffordable sets, as the view of a large problem may.
func unsimplified(t *testing.T, p *problem.Problem) *Relaxation {
	t.Helper()
	if len(p.Included()) > 0 {
		return New(reduce.Simplify(t.Context(), p))
	}
	return New(reduce.Whole(p))
}

func TestFixingKeepsAnOptimumThatIsNotYetKnown(t *testing.T) {
	fixed := 0
	testkit.Problems(t, 1500, 12, func(p *problem.Problem, random *rand.Rand) {
		optimum, r := testkit.Optimum(p), unsimplified(t, p)
		known := optimum - 1 - random.Int64N(3)
		for range 3 {
			r.Tighten(t.Context(), known, Fine, random.Int64N(1e5))
			sets := r.View.Problem.NumSets()
			if r = r.Narrow(known, nil, nil); r == nil || r.Bound() < optimum || r.View.Value+testkit.Optimum(r.View.Problem) != optimum {
				t.Fatalf("the optimum %d is lost", optimum)
			}
			fixed += sets - r.View.Problem.NumSets()
		}
	})
	if fixed < 1500 {
		t.Errorf("only %d sets were fixed", fixed)
	}
}

// With no heuristic to help, only the leaves yield values, so any branch that is
// wrongly pruned, or lost between two calls, shows.
func TestBranchingAloneFindsTheOptimum(t *testing.T) {
	resumed := 0
	testkit.Problems(t, 800, 13, func(p *problem.Problem, random *rand.Rand) {
		root := unsimplified(t, p)
		x := Explorer{Known: -1, Left: []Branch{{Bound: root.Bound()}}, Try: func(node *Relaxation) int64 { return node.View.Value }}
		for len(x.Left) > 0 && root != nil {
			b := x.Left[0]
			x.Left, x.Work = x.Left[1:], random.Int64N(5e4)
			x.Explore(t.Context(), root, b)
			root.Tighten(t.Context(), x.Known, Fine, 1e4)
			root, resumed = root.Narrow(x.Known, nil, nil), resumed+min(b.Depth(), 1)
		}
		if want := testkit.Optimum(p); x.Known != want {
			t.Errorf("found %d, want %d", x.Known, want)
		}
	})
	if resumed < 500 {
		t.Errorf("only %d branches were resumed", resumed)
	}
}
