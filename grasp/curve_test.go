package grasp_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

// risingLimits returns five limits of the kind that p has, from its own upwards.
func risingLimits(p *problem.Problem) (limits []problem.Limit) {
	for more := range 5 {
		if k, ok := p.Limit().K(); ok {
			limits = append(limits, problem.AtMost(k+more))
		} else {
			budget, _ := p.Limit().Budget()
			limits = append(limits, problem.Budget(budget+1.5*float64(more)))
		}
	}
	return limits
}

// checkCurve recounts each point, and returns the problem under each limit.
func checkCurve(t *testing.T, p *problem.Problem, points []grasp.CurvePoint, limits []problem.Limit) (problems []*problem.Problem) {
	t.Helper()
	if len(points) != len(limits) {
		t.Fatalf("%d points for %d limits", len(points), len(limits))
	}
	for i, at := range points {
		q, err := p.WithLimit(limits[i])
		if err != nil {
			t.Fatal(err)
		}
		problems = append(problems, q)
		if value := q.WeightScale().Float(testkit.Value(q, at.Sets()...)); at.Limit != limits[i] || at.Value != value || !testkit.Feasible(q, at.Sets()...) {
			t.Fatalf("under %s, which covers %g: %+v", limits[i], value, at)
		}
		if i > 0 && (at.Value < points[i-1].Value || at.Bound < points[i-1].Bound) {
			t.Fatalf("the curve falls from %+v to %+v", points[i-1], at)
		}
	}
	return problems
}

func TestCurveEqualsBruteForce(t *testing.T) {
	testkit.Problems(t, 60, 9, func(p *problem.Problem, random *rand.Rand) {
		limits := risingLimits(p)
		given := append(slices.Clone(limits), limits[2])
		random.Shuffle(len(given), func(i, j int) { given[i], given[j] = given[j], given[i] })
		points, err := grasp.Curve(t.Context(), p, given, grasp.Config{Iterations: 10})
		if err != nil {
			t.Fatal(err)
		}
		for i, q := range checkCurve(t, p, points, limits) {
			at, optimum := points[i], q.WeightScale().Float(testkit.Optimum(q))
			if at.Value != optimum || at.Bound < optimum || at.Optimal != (at.Bound == optimum) {
				t.Fatalf("the optimum is %g, but got %+v", optimum, at)
			}
		}
	})
}

// Without the Lagrangian bound, many points have their bound from a neighbour.
func TestCurveSharesOnlyValidBounds(t *testing.T) {
	testkit.Problems(t, 200, 9, func(p *problem.Problem, _ *rand.Rand) {
		limits := risingLimits(p)
		points, err := grasp.Curve(t.Context(), p, limits, grasp.Config{Iterations: 1, NoBound: true, LocalSearch: localsearch.None{}})
		if err != nil {
			t.Fatal(err)
		}
		for i, q := range checkCurve(t, p, points, limits) {
			if optimum := q.WeightScale().Float(testkit.Optimum(q)); points[i].Bound < optimum {
				t.Fatalf("the optimum is %g, but got %+v", optimum, points[i])
			}
		}
	})
}

func countTo(n int) (limits []problem.Limit) {
	for k := range n {
		limits = append(limits, problem.AtMost(k+1))
	}
	return limits
}

// A search that throws sets away makes raw values rise and fall.
func TestCurveNeverFallsUnderAPoorSearch(t *testing.T) {
	p := testkit.Random(t, problem.Random{Elements: 200, Sets: 60, MeanSize: 12}, 1, 1)
	anything := 1.0
	config := grasp.Config{Constructor: construct.Randomized{Alpha: &anything}, LocalSearch: localsearch.None{}, Iterations: 3, NoBound: true}
	var curves [][]float64
	for _, config.Workers = range []int{1, 8} {
		points, err := grasp.Curve(t.Context(), p, countTo(25), config)
		if err != nil {
			t.Fatal(err)
		}
		checkCurve(t, p, points, countTo(25))
		var trace []float64
		for _, at := range points {
			for _, set := range at.Sets() {
				trace = append(trace, at.Value, float64(set))
			}
		}
		curves = append(curves, trace)
	}
	if diff := cmp.Diff(curves[0], curves[1]); diff != "" {
		t.Errorf("1 and 8 workers differ:\n%s", diff)
	}
}

func TestCurveWhenItsContextEnds(t *testing.T) {
	p := testkit.Random(t, problem.Random{Elements: 200, Sets: 60, MeanSize: 12}, 1, 1)
	late, cancel := context.WithDeadline(t.Context(), time.Now())
	defer cancel()
	points, err := grasp.Curve(late, p, countTo(6), grasp.Config{})
	if err != nil {
		t.Fatal(err)
	}
	checkCurve(t, p, points, countTo(6))
	if n := len(points[5].Selected); n != 6 {
		t.Errorf("with no time left, the last point has %d sets", n)
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	points, err = grasp.Curve(ctx, p, countTo(6), grasp.Config{Iterations: 1, Progress: func(now grasp.Progress) {
		if now.Iteration == 3 {
			cancel()
		}
	}})
	if err != nil {
		t.Fatal(err)
	}
	checkCurve(t, p, points, countTo(3))
}

func TestCurveErrors(t *testing.T) {
	p := testkit.Random(t, problem.Random{Elements: 200, Sets: 60, MeanSize: 12}, 1, 1)
	for name, limits := range map[string][]problem.Limit{
		"none": nil, "mixed": {problem.AtMost(1), problem.Budget(2)}, "negative": {problem.AtMost(-1)}, "zero": {{}},
	} {
		if _, err := grasp.Curve(t.Context(), p, limits, grasp.Config{}); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
	broken := errors.New("broken")
	points, err := grasp.Curve(t.Context(), p, countTo(5), grasp.Config{
		Iterations: 2,
		LocalSearch: localsearch.Func(func(_ context.Context, s *problem.Solution, _ *rand.Rand) error {
			if s.Problem().Budget() == 3 {
				return broken
			}
			return nil
		}),
	})
	if !errors.Is(err, broken) {
		t.Errorf("the error is %v", err)
	}
	checkCurve(t, p, points, countTo(2))
}

func TestALongCurveWithoutTimeIsGreedy(t *testing.T) {
	p := testkit.Random(t, problem.Random{Elements: 3000, Sets: 3000, MeanSize: 6}, 1, 1)
	late, cancel := context.WithDeadline(t.Context(), time.Now())
	defer cancel()
	points, err := grasp.Curve(late, p, countTo(150), grasp.Config{})
	if err != nil {
		t.Fatal(err)
	}
	for i, q := range checkCurve(t, p, points, countTo(150)) {
		greedy := problem.NewSolution(q)
		if err := (construct.Greedy{}).Construct(t.Context(), greedy, nil); err != nil {
			t.Fatal(err)
		}
		if at := points[i]; at.Value < q.WeightScale().Float(greedy.Value()) || i == 10 && at.Iterations > 0 {
			t.Errorf("k = %d covers %g after %d iterations; greedy covers %d", i+1, at.Value, at.Iterations, greedy.Value())
		}
	}
}
