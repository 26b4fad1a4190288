package reduce

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/problem"
)

func TestReducingKeepsTheCheapestCover(t *testing.T) {
	left, all := 0, 0
	testkit.Problems(t, 1500, 11, func(p *problem.Problem, _ *rand.Rand) {
		p = testkit.Unlimited(t, p)
		v := ForCover(t.Context(), p)
		q := v.Problem
		if got, want := v.Cost+testkit.LeastCost(q, q.Total()), testkit.LeastCost(p, p.Coverable()); got != want {
			t.Errorf("the cheapest cover went from %d to %d", want, got)
		}
		for sets := range testkit.Choices(q) {
			lifted := v.Lift(sets)
			if testkit.Value(q, sets...) == q.Total() && (testkit.Value(p, lifted...) != p.Coverable() || !testkit.Feasible(p, lifted...)) {
				t.Errorf("the cover %v lifts to %v, which is none", sets, lifted)
			}
		}
		if again := ForCover(t.Context(), q).Problem; again.NumMemberships() != q.NumMemberships() {
			t.Errorf("a second reduction goes from %d memberships to %d", q.NumMemberships(), again.NumMemberships())
		}
		left, all = left+q.NumSets(), all+p.NumSets()
	})
	if left < 100 || left > all/2 {
		t.Errorf("%d of %d sets are left", left, all)
	}
}

func TestPartsShareOutTheElementsAndTheValue(t *testing.T) {
	testkit.Problems(t, 500, 30, func(p *problem.Problem, random *rand.Rand) {
		p = Simplify(t.Context(), p).Problem
		s := testkit.AtRandom(p, random)
		parts, _, _ := grow(p, s.Chosen(), 1+random.IntN(5), random)
		var value int64
		var elements []problem.Element
		var sets, others []problem.Set
		var othersValue int64
		for _, part := range parts {
			v, chosen := part.View(p, 0)
			value, elements, sets = value+testkit.Value(v.Problem, chosen...), append(elements, part.Elements...), append(sets, v.Lift(chosen)...)
			other := testkit.AtRandom(v.Problem, random)
			othersValue, others = othersValue+other.Value(), append(others, v.Lift(other.Chosen())...)
		}
		slices.Sort(elements)
		slices.Sort(sets)
		if value != s.Value() || !slices.Equal(elements, slices.Collect(p.Elements())) || !slices.Equal(sets, slices.Sorted(slices.Values(s.Chosen()))) {
			t.Errorf("the parts %v cover %d of the %d", parts, value, s.Value())
		}
		if testkit.Value(p, others...) < othersValue || testkit.Cost(p, others...) > s.Cost() {
			t.Errorf("other answers to the parts cover %d apart, but together they are worse or dearer", othersValue)
		}
	})
}

func TestPartsUnderLocalRulesAreIndependent(t *testing.T) {
	grid := testkit.Grid(t, 40, problem.Budget(400))
	for seed, rules := range []problem.Rules{{Levels: []float64{1, 0.5}}, {Disjoint: true}, {Times: 2}} {
		p, err := grid.WithRules(rules)
		if err != nil {
			t.Fatal(err)
		}
		random := rng.Stream(uint64(seed), 0)
		s := testkit.AtRandom(p, random)
		value, parts := s.Value(), Split(p, s.Chosen(), 3, random)
		var others []problem.Set
		for _, part := range parts {
			v, chosen := part.View(p, 0)
			other, before := testkit.AtRandom(v.Problem, random), problem.NewSolution(v.Problem)
			before.AddAll(chosen)
			value, others = value+other.Value()-before.Value(), append(others, v.Lift(other.Chosen())...)
		}
		joined := problem.NewSolution(p)
		if joined.AddAll(others); len(parts) != 3 || !Local(p) || joined.Value() != value || !testkit.Feasible(p, others...) {
			t.Errorf("%+v: other answers to %d parts are worth %d apart, and %d together", rules, len(parts), value, joined.Value())
		}
	}
}

func TestRenumberingKeepsTheProblem(t *testing.T) {
	p := testkit.Grid(t, 130, problem.Budget(3000))
	v := Whole(p).Renumbered()
	s := testkit.AtRandom(v.Problem, rng.Stream(1, 0))
	lifted := v.Lift(s.Chosen())
	if v.Problem == p || testkit.Value(p, lifted...) != s.Value() || testkit.Cost(p, lifted...) != s.Cost() || !slices.Equal(v.FindAll(lifted), s.Chosen()) {
		t.Errorf("sets that cover %d for %d stand for ones that cover %d", s.Value(), s.Cost(), testkit.Value(p, lifted...))
	}
	if found, err := v.Problem.FindSet(p.SetName(lifted[0])); err != nil || found != s.Chosen()[0] {
		t.Errorf("set %d is found by its name as %d: %v", s.Chosen()[0], found, err)
	}
}
