// Package testkit has the small random problems and the oracles that the search's
// tests share. The oracles count from the problem alone.
package testkit

import (
	"iter"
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
	counts := make([]int, p.NumElements())
	for _, set := range sets {
		for _, e := range p.Members(set) {
			value += p.Level(e, counts[e])
			counts[e]++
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
// the includes, the excludes and the rules.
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
	return included == len(p.Included()) && Cost(p, sets...) <= p.Budget() && KeepsRules(p.Plain(), p.Rules(), sets)
}

// Choices yields every feasible choice of sets, in memory that it reuses.
func Choices(p *problem.Problem) iter.Seq[[]problem.Set] {
	return func(yield func([]problem.Set) bool) {
		var sets []problem.Set
		for choice := range uint(1) << p.NumSets() {
			sets = sets[:0]
			for rest := choice; rest != 0; rest &= rest - 1 {
				sets = append(sets, problem.Set(bits.TrailingZeros(rest)))
			}
			if Cost(p, sets...) <= p.Budget() && Feasible(p, sets...) && !yield(sets) {
				return
			}
		}
	}
}

// Optimum tries every choice of sets, and returns the best value, or -1 if none is feasible.
func Optimum(p *problem.Problem) int64 {
	best := int64(-1)
	for sets := range Choices(p) {
		best = max(best, Value(p, sets...))
	}
	return best
}

// Grid returns a large, sparse problem: on a square grid, each cell's set covers it and most of
// the four cells beside it. A set costs 1 or 2.
func Grid(tb testing.TB, side int, limit problem.Limit) *problem.Problem {
	tb.Helper()
	b, random := problem.NewBuilder(), rng.Stream(1, 0)
	for _, cell := range random.Perm(side * side) {
		set := b.AddSet(strconv.Itoa(cell), strconv.Itoa(cell))
		b.SetCost(set, float64(1+random.IntN(2)))
		for _, other := range []int{cell - 1, cell + 1, cell - side, cell + side} {
			if other >= 0 && other < side*side && random.IntN(8) > 0 {
				b.AddMembers(set, b.AddElement(strconv.Itoa(other)))
			}
		}
	}
	p, err := b.Build(limit)
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

// Unlimited returns p with room for every set, at the same costs.
func Unlimited(tb testing.TB, p *problem.Problem) *problem.Problem {
	tb.Helper()
	limit := problem.Budget(1e15)
	if _, byCost := p.Limit().Budget(); !byCost {
		limit = problem.AtMost(p.NumSets())
	}
	free, err := p.WithLimit(limit)
	if err != nil {
		tb.Fatal(err)
	}
	return free
}

// LeastCost tries every choice of sets, and returns the least cost of one that covers need, or -1.
func LeastCost(p *problem.Problem, need int64) int64 {
	least := int64(-1)
	for sets := range Choices(p) {
		if cost := Cost(p, sets...); (least < 0 || cost < least) && Value(p, sets...) >= need {
			least = cost
		}
	}
	return least
}

// AtRandom returns a feasible solution to which no set can be added.
func AtRandom(p *problem.Problem, random *rand.Rand) *problem.Solution {
	s := problem.NewSolution(p)
	for _, i := range random.Perm(p.NumSets()) {
		if set := problem.Set(i); s.Fits(set) && s.Gain(set) > 0 {
			s.Add(set)
		}
	}
	return s
}
