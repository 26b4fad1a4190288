package grasp_test

import (
	"context"
	"errors"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/problem"
)

// feasibleChoices yields every choice of sets that p allows.
func feasibleChoices(p *problem.Problem) iter.Seq[[]problem.Set] {
	return func(yield func([]problem.Set) bool) {
		for mask := range 1 << p.NumSets() {
			var sets []problem.Set
			for set := range p.Sets() {
				if mask>>set&1 == 1 {
					sets = append(sets, set)
				}
			}
			if testkit.Feasible(p, sets...) && !yield(sets) {
				return
			}
		}
	}
}

func TestCoverEqualsBruteForce(t *testing.T) {
	reached, refused := 0, 0
	testkit.Problems(t, 300, 9, func(p *problem.Problem, random *rand.Rand) {
		percent := []int64{0, 7, 30, 50, 70, 90, 100}[random.IntN(7)]
		goal, limit := grasp.Goal{Share: float64(percent) / 100}, problem.AtMost(math.MaxInt32)
		if random.IntN(2) == 0 {
			goal.ByCost, limit = true, problem.Budget(1e15)
		}
		free, err := p.WithLimit(limit)
		if err != nil {
			t.Fatal(err)
		}
		reaches := func(sets []problem.Set) bool { return 100*testkit.Value(p, sets...) >= percent*p.Total() }
		least := math.Inf(1)
		for sets := range feasibleChoices(free) {
			if reaches(sets) {
				least = min(least, free.CostScale().Float(testkit.Cost(free, sets...)))
			}
		}

		got, err := grasp.Cover(t.Context(), p, goal, grasp.Config{Iterations: 10, NoBound: random.IntN(4) == 0})
		if math.IsInf(least, 1) {
			refused++
			if short, ok := errors.AsType[*grasp.UnreachableError](err); !ok || short.Coverable != p.WeightScale().Float(p.Coverable()) {
				t.Fatalf("%+v is out of reach, but the error is %v", goal, err)
			}
			return
		}
		reached++
		sets := got.Sets()
		if err != nil || !reaches(sets) || !testkit.Feasible(free, sets...) || got.Value != p.WeightScale().Float(testkit.Value(p, sets...)) ||
			got.Cost != free.CostScale().Float(testkit.Cost(free, sets...)) || got.Bound < got.Value {
			t.Fatalf("%+v: a wrong answer %+v, %v", goal, got, err)
		}
		if got.Cost != least || got.LowerBound > least || got.Optimal != (got.LowerBound == least) {
			t.Fatalf("%+v: the least is %g, but got %+v", goal, least, got)
		}
	})
	if reached < 100 || refused < 5 {
		t.Errorf("%d goals were reached and %d refused", reached, refused)
	}
}

func TestCoverReadsTheShareAsADecimal(t *testing.T) {
	b := problem.NewBuilder()
	for i := range 100 {
		name := string(rune('a' + i))
		b.AddSet(name, name)
	}
	p, err := b.Build(problem.AtMost(0))
	if err != nil {
		t.Fatal(err)
	}
	// 0.07 x 100 is above 7 in floating point.
	for share, want := range map[float64]float64{0.07: 7, 0.0701: 8, 0.55: 55, 1: 100} {
		got, err := grasp.Cover(t.Context(), p, grasp.Goal{Share: share}, grasp.Config{})
		if err != nil || got.Cost != want || got.Needed != want || got.Stop != grasp.StopOptimal {
			t.Errorf("share %g: got %g sets for %g, stop %q, error %v", share, got.Cost, got.Needed, got.Stop, err)
		}
	}
	for _, share := range []float64{-0.1, 95, math.NaN()} {
		if _, err := grasp.Cover(t.Context(), p, grasp.Goal{Share: share}, grasp.Config{}); err == nil {
			t.Errorf("share %g: no error", share)
		}
	}
}

func TestCoverIsReproducibleAndKeepsItsStart(t *testing.T) {
	p := testkit.Random(t, problem.Random{Elements: 150, Sets: 200, MeanSize: 8}, 1, 2)
	cover := func(ctx context.Context, config grasp.Config) grasp.CoverResult {
		result, err := grasp.Cover(ctx, p, grasp.Goal{Share: 0.97}, config)
		if err != nil || result.Value < 146 {
			t.Fatalf("got %+v, %v", result, err)
		}
		return result
	}
	one, eight := cover(t.Context(), grasp.Config{Iterations: 4, Workers: 1}), cover(t.Context(), grasp.Config{Iterations: 4, Workers: 8})
	if !slices.Equal(one.Sets(), eight.Sets()) || one.LowerBound != eight.LowerBound || one.Iterations != eight.Iterations {
		t.Errorf("1 worker gives %+v, and 8 give %+v", one, eight)
	}

	late, cancel := context.WithDeadline(t.Context(), time.Now())
	defer cancel()
	if greedy := cover(late, grasp.Config{}); greedy.Cost <= one.Cost || greedy.Stop != grasp.StopTime {
		t.Errorf("with no time: %g sets and stop %q; with a search: %g", greedy.Cost, greedy.Stop, one.Cost)
	}
	if kept := cover(late, grasp.Config{Start: one.Sets()}); kept.Cost > one.Cost {
		t.Errorf("a start of %g sets became %g", one.Cost, kept.Cost)
	}
}

func TestCoverAllEqualsBruteForce(t *testing.T) {
	weightless := 0
	testkit.Problems(t, 200, 9, func(p *problem.Problem, _ *rand.Rand) {
		free, err := p.WithLimit(problem.Budget(1e15))
		if err != nil {
			t.Fatal(err)
		}
		leftOut := func(sets []problem.Set) (n int) {
			for _, covering := range grasp.Assignments(p, sets) {
				n += 1 - min(len(covering), 1)
			}
			return n
		}
		fewest, least := math.MaxInt, math.Inf(1)
		for sets := range feasibleChoices(free) {
			if n, cost := leftOut(sets), free.CostScale().Float(testkit.Cost(free, sets...)); n < fewest || n == fewest && cost < least {
				fewest, least = n, cost
			}
		}
		got, err := grasp.Cover(t.Context(), p, grasp.Goal{All: true, ByCost: true}, grasp.Config{Iterations: 10})
		if err != nil || got.Cost != least || got.LowerBound > least || leftOut(got.Sets()) != fewest || len(grasp.Uncoverable(p)) != fewest ||
			got.Value != p.WeightScale().Float(testkit.Value(p, got.Sets()...)) {
			t.Fatalf("got %+v (%v), want a cost of %g that leaves out %d", got, err, least, fewest)
		}
		if slices.ContainsFunc(got.Selected, func(pick grasp.Pick) bool { return pick.Loss == 0 && !p.IsIncluded(pick.Set) }) {
			weightless++
		}
	})
	if weightless == 0 {
		t.Error("no cover needed a set for an element that weighs nothing")
	}
}
