package grasp_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/grasp/grasp/bound"
	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

func TestNoChangeToTodaysSetsIsForNothing(t *testing.T) {
	answered := 0
	testkit.RuledProblems(t, 600, 11, func(p *problem.Problem, _ *rand.Rand) {
		change := p.Rules().Change
		if change == nil {
			return
		}
		r, err := grasp.Run(t.Context(), p, grasp.Config{Iterations: 20, Workers: 1})
		if checkRuled(t, p, r, err, testkit.Optimum(p)); err != nil {
			return
		}
		answered++
		sets := r.Sets()
		for _, old := range slices.DeleteFunc(slices.Clone(change.From), func(old problem.Set) bool { return slices.Contains(sets, old) }) {
			if testkit.Feasible(p, append(slices.Clone(sets), old)...) {
				t.Fatalf("%v drops %d, which could stay", sets, old)
			}
			for i, set := range sets {
				back := slices.Replace(slices.Clone(sets), i, i+1, old)
				if !slices.Contains(change.From, set) && testkit.Feasible(p, back...) && testkit.Value(p, back...) >= testkit.Value(p, sets...) {
					t.Fatalf("%v has %d in place of %d, and gains nothing", sets, set, old)
				}
			}
		}
	})
	if answered < 30 {
		t.Errorf("only %d changes had an answer", answered)
	}
}

func TestChangeCurveAgainstBruteForce(t *testing.T) {
	curves := 0
	testkit.RuledProblems(t, 400, 10, func(p *problem.Problem, _ *rand.Rand) {
		if p.Rules().Change == nil {
			return
		}
		var want []string
		asked := *p.Rules().Change
		for n := range 3 {
			rules, change := p.Rules(), asked
			varied := &change.Move
			if asked.Add > 0 {
				varied = &change.Add
			} else if asked.Close > 0 {
				varied = &change.Close
			}
			if n > min(*varied, p.NumSets()) {
				break
			}
			*varied, rules.Change = n, &change
			plain, err := p.Plain().WithLimit(p.Limit().And(problem.AtMost(p.NumSets())))
			if err != nil {
				t.Fatal(err)
			}
			if q, err := plain.WithRules(rules); err == nil && testkit.Optimum(q) >= 0 {
				want = append(want, fmt.Sprint(change, q.WeightScale().Float(testkit.Optimum(q))))
			}
		}
		points, err := grasp.ChangeCurve(t.Context(), p, 1, grasp.Config{Iterations: 200, Workers: 1})
		var got []string
		for _, at := range points {
			q, err := at.Problem(p)
			if err != nil {
				t.Fatal(err)
			}
			checkRuled(t, q, at.Result, nil, testkit.Optimum(q))
			got = append(got, fmt.Sprint(at.Change, at.Value))
		}
		if !slices.Equal(got, want) || errors.Is(err, problem.ErrInfeasible) != (want == nil) {
			t.Fatalf("got %v and %v, want %v", got, err, want)
		}
		curves += min(len(points)/2, 1)
	})
	if curves < 10 {
		t.Errorf("only %d curves had several points", curves)
	}
}

// districts returns places on a grid in four districts, each ten times as populous as the last.
func districts(t *testing.T, k int, floors ...problem.Floor) *problem.Problem {
	t.Helper()
	const side = 16
	b, random, groups := problem.NewBuilder(), rng.Stream(1, 0), []string{}
	for i := range side * side {
		district := 2*(i/side*2/side) + i%side*2/side
		b.SetWeight(b.AddElement(strconv.Itoa(i)), float64((1+random.IntN(9))*[...]int{1, 10, 100, 1000}[district]))
		groups = append(groups, [...]string{"hamlet", "village", "town", "city"}[district])
	}
	for i := range side * side {
		set := b.AddSet(strconv.Itoa(i))
		for j := range side * side {
			if x, y := i%side-j%side, i/side-j/side; x*x+y*y <= 2 {
				b.AddMembers(set, problem.Element(j))
			}
		}
	}
	p, err := b.Build(problem.AtMost(k))
	if err == nil {
		p, err = p.WithRules(problem.Rules{ElementGroups: groups, Floors: floors})
	}
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestEveryStrategyMeetsFloorsThatGreedWouldMiss(t *testing.T) {
	p := districts(t, 16, problem.Floor{Share: 0.45})
	blind := construct.Func(func(_ context.Context, s *problem.Solution, _ *rand.Rand) error {
		for set := range s.Problem().Sets() {
			if s.Fits(set) {
				s.Add(set)
			}
		}
		return nil
	})
	built := 0.0
	for _, c := range []construct.Constructor{construct.Randomized{}, construct.BigStep{}, construct.BestOfBigSteps{Max: 2}, blind, construct.Greedy{}} {
		r, err := grasp.Run(t.Context(), p, grasp.Config{Constructor: c, LocalSearch: localsearch.None{}, Iterations: 1})
		if built = r.Value; err != nil || !testkit.Feasible(p, r.Sets()...) {
			t.Fatalf("%v: got %v and %v", c, r.Sets(), err)
		}
	}
	for _, search := range []localsearch.LocalSearch{localsearch.Swap{}, localsearch.Tabu{Moves: 2000}, localsearch.Anneal{Moves: 20000}} {
		r, err := grasp.Run(t.Context(), p, grasp.Config{Constructor: construct.Greedy{}, LocalSearch: search, Iterations: 1})
		if err != nil || !testkit.Feasible(p, r.Sets()...) || r.Value <= built {
			t.Errorf("%v: got %g and %v, from %g", search, r.Value, err, built)
		}
	}
}

func TestTheBoundKnowsTheFloors(t *testing.T) {
	p := districts(t, 16, problem.Floor{Share: 0.45})
	r, err := grasp.Run(t.Context(), p, grasp.Config{Iterations: 12})
	if err != nil {
		t.Fatal(err)
	}
	floored, free := bound.Lagrangian(t.Context(), p, 0), bound.Lagrangian(t.Context(), p.Plain(), 0)
	if value := int64(r.Value); floored < value || floored-value > (free-value)/2 {
		t.Errorf("the value is %d and its bound %d; without floors the bound is %d", value, floored, free)
	}
}

func TestUnmetFloorsAreNamedAndAProofIsToldFromALackOfTime(t *testing.T) {
	p := districts(t, 8, problem.Floor{Share: 0.5})
	if _, err := grasp.Run(t.Context(), p, grasp.Config{Iterations: 50}); !errors.Is(err, problem.ErrInfeasible) || !strings.Contains(err.Error(), `" (floor 50%)`) {
		t.Errorf("with a bound, got %v", err)
	}
	if _, err := grasp.Run(t.Context(), p, grasp.Config{Iterations: 2, NoBound: true}); !errors.Is(err, grasp.ErrNoAnswer) || !strings.Contains(err.Error(), `" (floor 50%)`) {
		t.Errorf("without one, got %v", err)
	}

	b := problem.NewBuilder()
	b.AddSet("a", "near", "far")
	b.AddElement("farther")
	p, err := b.Build(problem.AtMost(1))
	if err == nil {
		p, err = p.WithRules(problem.Rules{ElementGroups: []string{"town", "island", "island"}, Floors: []problem.Floor{{Share: 0.6}}})
	}
	if err != nil {
		t.Fatal(err)
	}
	_, inRun := grasp.Run(t.Context(), p, grasp.Config{})
	_, inCover := grasp.Cover(t.Context(), p, grasp.Goal{All: true}, grasp.Config{})
	for _, err := range []error{inRun, inCover} {
		if !errors.Is(err, problem.ErrInfeasible) || !strings.HasSuffix(err.Error(), `together cover only 50% of "island" (floor 60%)`) {
			t.Errorf("got %v", err)
		}
	}
}

func ExampleChangeCurve() {
	b := problem.NewBuilder()
	today := b.AddSet("old", "1", "2")
	b.AddSet("east", "2", "3", "4", "5")
	b.AddSet("west", "0", "1")
	p, err := b.Build(problem.AtMost(3))
	if err == nil {
		p, err = p.WithRules(problem.Rules{Change: &problem.Change{From: []problem.Set{today}, Add: 2}})
	}
	if err != nil {
		fmt.Println(err)
		return
	}
	points, _ := grasp.ChangeCurve(context.Background(), p, 1, grasp.Config{})
	for _, at := range points {
		fmt.Println(at.Change.Add, "more cover", at.Value)
	}
	// Output:
	// 0 more cover 2
	// 1 more cover 5
	// 2 more cover 6
}
