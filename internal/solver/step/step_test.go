package step

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/grasp/grasp/internal/solver/kernel"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/problem"
)

// enumerate is the big step as it is defined, with no cleverness.
func enumerate(p *problem.Problem, size int) []problem.Set {
	chosen := slices.Clone(p.Included())
	with := func(more []problem.Set) []problem.Set { return slices.Concat(chosen, more) }
	for {
		next := greedysNext(p, chosen, size)
		if len(next) == 0 {
			slices.Sort(chosen)
			return chosen
		}
		allowance := testkit.Cost(p, next...)
		var best []problem.Set
		var visit func(step []problem.Set, from problem.Set)
		visit = func(step []problem.Set, from problem.Set) {
			order := cmp.Compare(testkit.Value(p, with(step)...), testkit.Value(p, with(best)...))
			if p.UnitCosts() {
				order = cmp.Or(cmp.Compare(len(step), len(best)), order)
			} else {
				order = cmp.Or(order, cmp.Compare(testkit.Cost(p, best...), testkit.Cost(p, step...)), cmp.Compare(len(best), len(step)))
			}
			if order > 0 {
				best = step
			}
			for set := from; int(set) < p.NumSets() && len(step) < size; set++ {
				longer := append(slices.Clip(step), set)
				if testkit.Feasible(p, with(longer)...) && (p.UnitCosts() || testkit.Cost(p, longer...) <= allowance) {
					visit(longer, set+1)
				}
			}
		}
		visit(nil, 0)
		for _, set := range best {
			if more := with([]problem.Set{set}); testkit.Value(p, more...) > testkit.Value(p, chosen...) {
				chosen = more
			}
		}
	}
}

// greedysNext returns up to n sets that greedy would add to the chosen ones.
func greedysNext(p *problem.Problem, chosen []problem.Set, n int) (next []problem.Set) {
	for range n {
		best, bestGain := problem.Set(-1), int64(0)
		for set := range p.Sets() {
			more := slices.Concat(chosen, next, []problem.Set{set})
			gain := testkit.Value(p, more...) - testkit.Value(p, more[:len(more)-1]...)
			better := best < 0 || gain*p.Cost(best) > bestGain*p.Cost(set) || p.Cost(set) == p.Cost(best) && gain > bestGain
			if gain > 0 && better && testkit.Feasible(p, more...) {
				best, bestGain = set, gain
			}
		}
		if best >= 0 {
			next = append(next, best)
		}
	}
	return next
}

func sorted(s *problem.Solution) []problem.Set { return slices.Sorted(slices.Values(s.Chosen())) }

func TestStepsEqualEnumerationOnEveryOverlay(t *testing.T) {
	dense := 0
	testkit.Problems(t, 1500, 12, func(p *problem.Problem, random *rand.Rand) {
		size := 1 + random.IntN(5)
		want := enumerate(p, size)
		check := func(name string, newOverlay func(*problem.Solution) lastingOverlay) {
			s := problem.NewSolution(p)
			published(t.Context(), s, newOverlay(s), size)
			if got := sorted(s); !slices.Equal(got, want) {
				t.Errorf("%s, p = %d: chose %v, want %v", name, size, got, want)
			}
		}
		check("lists", func(s *problem.Solution) lastingOverlay { return newListOverlay(s) })
		if rows, stride := p.Rows(); rows != nil {
			dense++
			for level := range kernel.Best() + 1 {
				check(level.String(), func(s *problem.Solution) lastingOverlay { return newBitOverlay(s, rows, stride, level) })
			}
		}
	})
	if dense < 100 {
		t.Errorf("only %d problems had bit rows", dense)
	}
}

func TestLazyGreedyEqualsEnumeration(t *testing.T) {
	testkit.Problems(t, 500, 25, func(p *problem.Problem, _ *rand.Rand) {
		s := problem.NewSolution(p)
		Fill(s)
		if got, want := sorted(s), enumerate(p, 1); !slices.Equal(got, want) {
			t.Errorf("chose %v, want %v", got, want)
		}
	})
}

// More sets than one batch holds, and rows of several vectors.
func TestStepsEqualEnumerationOnWiderProblems(t *testing.T) {
	for seed := range uint64(3) {
		p := testkit.Random(t, problem.Random{Elements: 600, Sets: 80, MeanSize: 12}, 5, seed)
		s := problem.NewSolution(p)
		Published(t.Context(), s, 3)
		if got, want := sorted(s), enumerate(p, 3); !slices.Equal(got, want) {
			t.Errorf("seed %d: chose %v, want %v", seed, got, want)
		}
	}
}
