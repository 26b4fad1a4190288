package relax

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/solver/reduce"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/problem"
)

// cycles returns two rings of an odd length, in which each set covers two neighbours. With as many sets as
// one ring has elements, halves of all sets cover everything, but whole ones leave an element out.
func cycles(t *testing.T, length int, weight float64) *problem.Problem {
	t.Helper()
	b := problem.NewBuilder()
	for i := range 2 * length {
		b.AddSet(strconv.Itoa(i), strconv.Itoa(i), strconv.Itoa(i/length*length+(i+1)%length))
		b.SetWeight(b.AddElement(strconv.Itoa(i)), weight)
	}
	p, err := b.Build(problem.AtMost(length))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestCutsCloseTheGapOfOddCyclesAndNoMore(t *testing.T) {
	for _, length := range []int{3, 5} {
		for _, weight := range []float64{100, 1e13 + 1} { // At the second, a rounding error is a whole unit.
			p, random := cycles(t, length, weight), rng.Stream(1, 0)
			r, optimum := New(reduce.Whole(p)), testkit.Optimum(p)
			if r.Tighten(t.Context(), 0, Fine, 1e6); r.Bound() != p.Total() {
				t.Fatalf("without cuts the bound is %d of %d", r.Bound(), p.Total())
			}
			for range 30 {
				r.Cut(t.Context(), optimum-1, Fine, random)
			}
			if r.Bound() < optimum || r.Bound() > optimum+optimum/1000 {
				t.Errorf("rings of %d: the bound is %d, and the optimum %d", length, r.Bound(), optimum)
			}
		}
	}
}

// thin returns a problem whose elements are in two or three sets each, which makes for many odd cycles.
func thin(t *testing.T, random *rand.Rand) *problem.Problem {
	t.Helper()
	const sets = 11
	b := problem.NewBuilder()
	for set := range sets {
		b.SetCost(b.AddSet(strconv.Itoa(set)), float64(3+random.IntN(3)))
	}
	for i := range 30 {
		e := b.AddElement(strconv.Itoa(i))
		b.SetWeight(e, float64(random.IntN(1000)))
		for _, set := range random.Perm(sets)[:2+random.IntN(2)] {
			b.AddMembers(problem.Set(set), e)
		}
	}
	p, err := b.Build([]problem.Limit{problem.AtMost(4), problem.AtMost(5), problem.Budget(18), problem.Budget(20).And(problem.AtMost(5))}[random.IntN(4)])
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// optimumIn returns the best value of the original's choices that a view leaves.
func optimumIn(original *problem.Problem, v *reduce.View) (best int64) {
	for some := range testkit.Choices(v.Problem) {
		if sets := v.Lift(some); testkit.Feasible(original, sets...) {
			best = max(best, testkit.Value(original, sets...))
		}
	}
	return best
}

func TestCutsKeepEverySolutionThroughNarrowing(t *testing.T) {
	lowered, inherited := 0, 0
	for seed := range uint64(150) {
		random := rng.Stream(seed, 0)
		original := thin(t, random)
		r := New(reduce.Whole(original))
		r.Tighten(t.Context(), 0, Fine, 1e6)
		for depth := 0; r != nil && r.View.Problem.NumSets() > 0; depth++ {
			p, before := r.View.Problem, r.Bound()
			optimum := optimumIn(original, r.View)
			for range 3 {
				if r.Cut(t.Context(), optimum-1, Fine, random); r.Bound() < optimum {
					t.Fatalf("seed %d: the bound %d is below the optimum %d", seed, r.Bound(), optimum)
				}
			}
			if depth == 0 && r.Bound()-optimum < (before-optimum)/2 {
				lowered++
			}
			if fixed := r.Narrow(optimum-1, nil, nil); fixed == nil || optimumIn(original, fixed.View) != optimum {
				t.Fatalf("seed %d: fixing loses the optimum %d", seed, optimum)
			}
			decided := [2][]problem.Set{}
			decided[random.IntN(2)] = []problem.Set{problem.Set(random.IntN(p.NumSets()))}
			if r = r.Narrow(-1, decided[0], decided[1]); r != nil {
				inherited += len(r.cuts.list)
				checkPairs(t, r)
			}
		}
	}
	if lowered < 50 || inherited < 50 {
		t.Errorf("cuts halved only %d gaps, and %d were inherited", lowered, inherited)
	}
}

// checkPairs recounts the pairs that each set covers in each cut.
func checkPairs(t *testing.T, r *Relaxation) {
	t.Helper()
	for set := range r.View.Problem.Sets() {
		var want []int32
		for i, c := range r.cuts.list {
			covered := slices.DeleteFunc(slices.Clone(c.elements), func(e problem.Element) bool { return !slices.Contains(r.View.Problem.Members(set), e) })
			want = append(want, slices.Repeat([]int32{int32(i)}, len(covered)/2)...)
		}
		if got := r.cuts.on(set); !slices.Equal(got, want) {
			t.Fatalf("set %d is in the cuts %v, not in %v", set, want, got)
		}
	}
}
