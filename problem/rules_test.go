package problem_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/problem"
)

func TestASolutionCountsUnderRules(t *testing.T) {
	testkit.RuledProblems(t, 400, 10, func(p *problem.Problem, random *rand.Rand) {
		s := problem.NewSolution(p)
		for range 20 {
			switch set := problem.Set(random.IntN(p.NumSets())); {
			case s.CanRemove(set):
				s.Remove(set)
			case !p.IsExcluded(set):
				s.Add(set)
			}
			sets := slices.Clone(s.Chosen())
			if got, want := p.WeightScale().Float(s.Value()), testkit.StatedValue(p, sets...); math.Abs(got-want) > 1e-9 {
				t.Fatalf("%v are worth %g, not %g", sets, want, got)
			}
			if err := s.Check(); (err == nil) != testkit.Feasible(p, sets...) {
				t.Fatalf("the check of %v says %v", sets, err)
			}
			for set := range p.Sets() {
				checkChanges(t, s, set)
			}
			s = s.Clone()
		}
	})
}

func checkChanges(t *testing.T, s *problem.Solution, set problem.Set) {
	t.Helper()
	p, sets := s.Problem(), slices.Clone(s.Chosen())
	if p.IsExcluded(set) {
		return
	}
	if s.Has(set) {
		if want := s.Value() - testkit.Value(p, slices.DeleteFunc(sets, func(other problem.Set) bool { return other == set })...); s.Loss(set) != want {
			t.Fatalf("set %d would lose %d, not %d", set, want, s.Loss(set))
		}
		return
	}
	if want := testkit.Value(p, append(sets, set)...) - s.Value(); s.Gain(set) != want {
		t.Fatalf("set %d would gain %d, not %d", set, want, s.Gain(set))
	}
	for i, out := range sets {
		swapped := slices.Replace(slices.Clone(sets), i, i+1, set)
		if want := testkit.Value(p, swapped...) - s.Value(); s.SwapDelta(out, set) != want {
			t.Fatalf("swapping %d for %d changes %d, not %d", out, set, want, s.SwapDelta(out, set))
		}
		if want := testkit.Feasible(p, swapped...); s.Check() == nil && s.CanSwap(out, set) != want {
			t.Fatalf("CanSwap(%d, %d) from %v is not %t", out, set, sets, want)
		}
	}
}

// Without floors, a change or sets that bar each other, a set fits just if some answer has it and the chosen ones.
func TestFitsLeavesRoomForTheQuotas(t *testing.T) {
	testkit.RuledProblems(t, 300, 9, func(p *problem.Problem, random *rand.Rand) {
		s, exact := problem.NewSolution(p), !p.Rules().Disjoint && p.Rules().Apart == 0 && p.NumFloors() == 0 && p.Rules().Change == nil
		for _, i := range random.Perm(p.NumSets()) {
			set, possible := problem.Set(i), false
			for sets := range testkit.Choices(p) {
				lacks := func(set problem.Set) bool { return !slices.Contains(sets, set) }
				possible = possible || !s.Has(set) && !lacks(set) && !slices.ContainsFunc(s.Chosen(), lacks)
			}
			if s.Fits(set) != possible && (exact || possible) {
				t.Fatalf("Fits(%d) after %v is not %t", set, s.Chosen(), possible)
			}
			if s.Fits(set) {
				s.Add(set)
			}
		}
	})
}

func TestForceLeavesRoomForTheQuotas(t *testing.T) {
	testkit.RuledProblems(t, 300, 14, func(p *problem.Problem, random *rand.Rand) {
		s := problem.NewSolution(p)
		for range 20 {
			if set := problem.Set(random.IntN(p.NumSets())); !p.IsExcluded(set) && !s.Has(set) {
				if s.Force(set); s.CheckPartial() != nil {
					t.Fatalf("after forcing %d: %v", set, s.CheckPartial())
				}
			}
		}
	})
}

func TestBadRulesAreNamed(t *testing.T) {
	b := problem.NewBuilder()
	b.AddSet("a", "1", "2")
	b.AddSet("b", "2", "3")
	b.AddSet("c", "4")
	b.AddSet("d", "5")
	b.Include("a", "b")
	p, err := b.Build(problem.AtMost(3))
	if err != nil {
		t.Fatal(err)
	}
	groups := []string{"north", "north", "south", "south"}
	for _, c := range []struct {
		rules      problem.Rules
		want       string
		infeasible bool
	}{
		{problem.Rules{Levels: []float64{1, 2}}, "must never rise, but 2 follows 1", false},
		{problem.Rules{Levels: []float64{1, -1}}, "level 2 is -1", false},
		{problem.Rules{Times: 1 << 60}, "use a larger unit", false},
		{problem.Rules{Times: 2, Bands: []problem.Band{{Radius: 1, Share: 1}}}, "cannot go with", false},
		{problem.Rules{Bands: []problem.Band{{Radius: 2, Share: 1}, {Radius: 1, Share: 1}}}, "outwards", false},
		{problem.Rules{Quotas: []problem.Quota{{Min: 1}}}, "no set is in a group", false},
		{problem.Rules{Groups: groups, Quotas: []problem.Quota{{Group: "nort", Min: 1}}}, `"north"`, false},
		{problem.Rules{Groups: groups, Quotas: []problem.Quota{{Min: 3}}}, "only 2 of its sets", true},
		{problem.Rules{Groups: groups, Quotas: []problem.Quota{{Min: 2}}}, `"south" is 2.., and with all quotas met there would be 4 sets, but k = 3`, true},
		{problem.Rules{Groups: groups, Quotas: []problem.Quota{{Max: new(1)}}}, `"north" is ..1, but the choice has 2: "a", "b"`, true},
		{problem.Rules{Disjoint: true}, `only one may hold "2"`, true},
	} {
		if _, err := p.WithRules(c.rules); err == nil || !strings.Contains(err.Error(), c.want) || errors.Is(err, problem.ErrInfeasible) != c.infeasible {
			t.Errorf("%+v: got %v, want %q", c.rules, err, c.want)
		}
	}
}

func TestLevelsOfManyDigitsAreRounded(t *testing.T) {
	b := problem.NewBuilder()
	b.AddSet("a", "x")
	b.AddSet("b", "x")
	b.SetWeight(0, 123456.789)
	p, err := b.Build(problem.AtMost(2))
	if err == nil {
		p, err = p.WithRules(problem.Rules{Levels: []float64{1, 1.0 / 3}})
	}
	if err != nil {
		t.Fatal(err)
	}
	if rounded, _ := p.Rounded(); !rounded || math.Abs(p.WeightScale().Float(p.Coverable())-164609.052) > 1e-6 {
		t.Errorf("all is worth %s; rounded: %t", p.WeightScale().Format(p.Coverable()), rounded)
	}
}

func TestTheConstraintsThatFollowFromFloorsRuleOutNoAnswer(t *testing.T) {
	cuts := 0
	testkit.RuledProblems(t, 600, 10, func(p *problem.Problem, random *rand.Rand) {
		r, ok := p.Restrict(nil, func(problem.Set) bool { return random.IntN(8) > 0 })
		if !ok || r.Problem.NumFloors() == 0 {
			return
		}
		q := r.Problem
		for mask := range 1 << q.NumSets() {
			sets := slices.DeleteFunc(slices.Collect(q.Sets()), func(set problem.Set) bool { return mask>>set&1 == 0 })
			whole := slices.Clone(r.Taken)
			for _, set := range sets {
				whole = append(whole, r.Sets[set])
			}
			tally := problem.NewTally(q, sets)
			if !testkit.Feasible(p, whole...) {
				continue
			}
			for c := range q.Constraints() {
				least, _ := q.Range(c)
				if cuts += min(least, 1); tally.Count(c) < least || tally.Shortfall() > 0 {
					t.Fatalf("%v is an answer, but has only %d of %v", sets, tally.Count(c), q.Counted(c))
				}
			}
		}
	})
	if cuts == 0 {
		t.Error("no problem had such a constraint")
	}
}
