// Package testkit has the small random problems and the oracles that the search's
// tests share. The oracles count from the problem alone.
package testkit

import (
	"math/bits"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/problem"
)

// Problems calls check on n problems of up to so many sets. They mix limits,
// decimal and zero weights and costs, empty sets, includes and excludes. A failure
// names the seed of its problem.
func Problems(t *testing.T, n, sets int, check func(p *problem.Problem, random *rand.Rand)) {
	t.Helper()
	for seed := range uint64(n) {
		random := rng.Stream(seed, 0)
		func() {
			defer func() {
				if t.Failed() {
					t.Fatalf("on the problem of seed %d", seed)
				}
			}()
			check(draw(t, sets, random), random)
		}()
	}
}

func draw(t *testing.T, most int, random *rand.Rand) *problem.Problem {
	t.Helper()
	sets, elements := 1+max(random.IntN(most), random.IntN(most)), 1+random.IntN(4*most)
	density := 0.03 + float64(0.3*random.Float64())
	amount := func(kind int) float64 {
		return [...]float64{1, 2.5, float64(random.IntN(4)), float64(random.IntN(900)) / 100, float64(10 + random.IntN(10))}[kind]
	}
	b, weights, costs := problem.NewBuilder(), random.IntN(5), random.IntN(5)
	for e := range elements {
		b.SetWeight(b.AddElement("e"+strconv.Itoa(e)), amount(weights))
	}
	var spent, allCosts float64
	forced, included := random.IntN(3) == 0, 0
	for i := range sets {
		name, cost := "s"+strconv.Itoa(i), amount(costs)
		set := b.AddSet(name)
		b.SetCost(set, cost)
		allCosts += cost
		for e := range problem.Element(elements) {
			if random.Float64() < density {
				b.AddMembers(set, e)
			}
		}
		switch lot := random.IntN(8); {
		case forced && lot == 0:
			b.Include(name)
			included, spent = included+1, spent+cost
		case forced && lot == 1:
			b.Exclude(name)
		}
	}
	limit := problem.AtMost(included + random.IntN(2+sets/2))
	if random.IntN(2) == 0 {
		limit = problem.Budget(spent + 0.001 + float64(random.Float64()*allCosts/2))
	}
	p, err := b.Build(limit)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// Random returns a problem with unit weights and costs, drawn as problem.Random does.
func Random(tb testing.TB, shape problem.Random, k int, seed uint64) *problem.Problem {
	tb.Helper()
	p, err := shape.Build(problem.AtMost(k), rng.Stream(seed, 0))
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

// Value counts the weight that the sets cover.
func Value(p *problem.Problem, sets ...problem.Set) (value int64) {
	covered := make([]bool, p.NumElements())
	for _, set := range sets {
		for _, e := range p.Members(set) {
			if !covered[e] {
				covered[e], value = true, value+p.Weight(e)
			}
		}
	}
	return value
}

// Cost adds up the costs of the sets.
func Cost(p *problem.Problem, sets ...problem.Set) (cost int64) {
	for _, set := range sets {
		cost += p.Cost(set)
	}
	return cost
}

// Feasible reports whether the sets are distinct, within the limit, and respect
// the includes and excludes.
func Feasible(p *problem.Problem, sets ...problem.Set) bool {
	seen, included := make([]bool, p.NumSets()), 0
	for _, set := range sets {
		if seen[set] || p.IsExcluded(set) {
			return false
		}
		if seen[set] = true; p.IsIncluded(set) {
			included++
		}
	}
	return included == len(p.Included()) && Cost(p, sets...) <= p.Budget()
}

// Optimum tries every choice of sets, and returns the best value.
func Optimum(p *problem.Problem) (best int64) {
	var sets []problem.Set
	for choice := range uint(1) << p.NumSets() {
		sets = sets[:0]
		for rest := choice; rest != 0; rest &= rest - 1 {
			sets = append(sets, problem.Set(bits.TrailingZeros(rest)))
		}
		if Cost(p, sets...) <= p.Budget() && Feasible(p, sets...) {
			best = max(best, Value(p, sets...))
		}
	}
	return best
}
