package format_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/problem"
	"github.com/grasp/grasp/report"
)

// provenOptimum returns what a search of a small problem has proven.
func provenOptimum(t *testing.T, optimum float64, proven bool, err error) float64 {
	t.Helper()
	if errors.Is(err, problem.ErrInfeasible) || errors.As(err, new(*grasp.UnreachableError)) {
		return infeasible
	}
	if err != nil || !proven {
		t.Fatalf("%g is not proven: %v", optimum, err)
	}
	return optimum
}

func TestCBCFindsTheSameOptimumUnderRules(t *testing.T) {
	needCBC(t)
	seen := map[bool]int{} // by whether it is feasible
	testkit.RuledProblems(t, 80, 10, func(p *problem.Problem, random *rand.Rand) {
		same := func(want float64, cover *format.Cover) {
			if got := solveWithCBC(t, p, cover); math.Abs(got-want) > 1e-6 {
				t.Errorf("CBC finds %g, and grasp %g, with the cover %+v of\n%s", got, want, cover, asJSON(t, p))
			}
			seen[want != infeasible]++
		}
		best, err := grasp.Run(t.Context(), p, grasp.Config{Iterations: 200})
		same(provenOptimum(t, best.Value, best.Optimal, err), nil)

		goal := grasp.Goal{Share: []float64{0.1, 0.35, 0.5, 1}[random.IntN(4)], ByCost: random.IntN(2) == 0, All: random.IntN(4) == 0}
		if goal.ByCost && random.IntN(2) == 0 {
			goal.MaxSets = new(p.NumSets() / 2)
			if _, err := p.WithLimit(problem.AtMost(*goal.MaxSets)); err != nil {
				goal.MaxSets = nil // The included sets or the quotas need more, so no program is written.
			}
		}
		least, err := grasp.Cover(t.Context(), p, goal, grasp.Config{Iterations: 200})
		same(provenOptimum(t, least.Cost, least.Optimal, err), new(format.Cover(goal)))
	})
	if min(seen[true], seen[false]) < 10 {
		t.Errorf("%d programs were feasible and %d were not; the test needs both", seen[true], seen[false])
	}
}

func asJSON(t *testing.T, p *problem.Problem) string {
	t.Helper()
	var file strings.Builder
	if warnings, err := format.Write(&file, p, format.WriteOptions{}); err != nil || warnings != nil {
		t.Fatal(warnings, err)
	}
	return file.String()
}

func buildFrom(t *testing.T, name, text string, options format.Options, limit problem.Limit) (*format.Input, *problem.Problem) {
	t.Helper()
	in, err := format.Read(strings.NewReader(text), name, options)
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	p, err := in.Build(in.Limit.And(limit))
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return in, p
}

// worth returns the value of some sets, and whether they are allowed.
func worth(p *problem.Problem, sets []problem.Set) (float64, bool) {
	s := problem.NewSolution(p)
	s.Assign(sets)
	return p.WeightScale().Float(s.Value()), s.Check() == nil
}

func drawSets(p *problem.Problem, random *rand.Rand) []problem.Set {
	return slices.DeleteFunc(slices.Collect(p.Sets()), func(s problem.Set) bool { return p.IsExcluded(s) || !p.IsIncluded(s) && random.IntN(4) > 0 })
}

func TestRulesSurviveJSON(t *testing.T) {
	testkit.RuledProblems(t, 200, 10, func(p *problem.Problem, random *rand.Rand) {
		text := asJSON(t, p)
		_, again := buildFrom(t, "p.json", text, format.Options{}, problem.Limit{})
		if second := asJSON(t, again); second != text {
			t.Fatalf("%s\nbecomes\n%s", text, second)
		}
		_, hasK := p.Limit().K()
		_, hasBudget := p.Limit().Budget()
		if plain := p.Rules().IsZero() && hasK != hasBudget; plain != strings.HasPrefix(text, `{"format_version": 1,`) {
			t.Errorf("only a plain instance has version 1, unlike\n%s", text)
		}
		for range 10 {
			sets := drawSets(p, random)
			want, allowed := worth(p, sets)
			if got, stillAllowed := worth(again, sets); got != want || allowed != stillAllowed {
				t.Fatalf("%v was worth %g (allowed: %t), and is worth %g (%t) in\n%s", sets, want, allowed, got, stillAllowed, text)
			}
		}
	})
}

func verify(t *testing.T, p *problem.Problem, answer []byte) (report.Verdict, error) {
	t.Helper()
	stored, err := report.ReadFile("answer.json", p, format.Options{Open: func(string) (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(answer)), nil }})
	if err != nil {
		t.Fatal(err)
	}
	return stored.Verify(p.Limit())
}

func TestVerifyAgreesUnderRules(t *testing.T) {
	testkit.RuledProblems(t, 150, 10, func(p *problem.Problem, random *rand.Rand) {
		for range 10 {
			sets := drawSets(p, random)
			var names []string
			for _, s := range sets {
				names = append(names, fmt.Sprintf("%q", p.SetName(s)))
			}
			want, allowed := worth(p, sets)
			if verdict, err := verify(t, p, []byte("["+strings.Join(names, ",")+"]")); verdict.Answers[0].Value != want || verdict.Valid != allowed {
				t.Fatalf("%v is worth %g (allowed: %t), but the recount is %g (%v) in\n%s", sets, want, allowed, verdict.Answers[0].Value, err, asJSON(t, p))
			}
		}
		result, err := grasp.Run(t.Context(), p, grasp.Config{Iterations: 200})
		if provenOptimum(t, result.Value, result.Optimal, err) == infeasible {
			return
		}
		var stored bytes.Buffer
		answer := report.NewAnswer(report.Instance{Problem: p}, result)
		if err := errors.Join(answer.WriteJSON(&stored), answer.WriteText(io.Discard), answer.WriteHTML(io.Discard), answer.WriteAssignments(io.Discard)); err != nil {
			t.Fatal(err)
		}
		if _, err := verify(t, p, stored.Bytes()); err != nil || answer.Elements != p.Plain().NumElements() {
			t.Fatalf("%v: %s in\n%s", err, &stored, asJSON(t, p))
		}
	})
}

// A town is places on a small grid, where many distances tie, as a table of places, a travel table and a matrix.
type town struct {
	places []format.Point
	files  map[string]string
}

func (w town) distance(a, b int) float64 {
	dx, dy := w.places[a].X-w.places[b].X, w.places[a].Y-w.places[b].Y
	return math.Sqrt(dx*dx + dy*dy) // of whole numbers, so correctly rounded
}

func drawTown(random *rand.Rand) town {
	const size = 8
	w := town{files: map[string]string{"places.csv": "id,x,y\n", "routes.csv": "site,customer,distance\n", "matrix.csv": "site"}}
	for i := range size {
		w.places = append(w.places, format.Point{X: float64(200 + random.IntN(7)), Y: float64(random.IntN(7))})
		w.files["places.csv"] += fmt.Sprintf("p%d,%g,%g\n", i, w.places[i].X, w.places[i].Y)
		w.files["matrix.csv"] += fmt.Sprintf(",p%d", i)
	}
	for a := range size {
		w.files["matrix.csv"] += fmt.Sprintf("\np%d", a)
		for b := range size {
			w.files["routes.csv"] += fmt.Sprintf("p%d,p%d,%g\n", a, b, w.distance(a, b))
			w.files["matrix.csv"] += fmt.Sprintf(",%g", w.distance(a, b))
		}
	}
	return w
}

// nearest returns, for each place, how far the nearest of the sites is.
func (w town) nearest(sites []problem.Set) []float64 {
	distances := slices.Repeat([]float64{math.Inf(1)}, len(w.places))
	for e := range w.places {
		for _, s := range sites {
			distances[e] = min(distances[e], w.distance(int(s), e))
		}
	}
	return distances
}

func TestBandsAndTheLeastRadiusInEveryShape(t *testing.T) {
	for seed := range uint64(15) {
		w, limit := drawTown(rng.Stream(seed, 0)), problem.AtMost(2)
		for name, text := range w.files {
			bands := []format.Band{{Radius: 1, Share: 1}, {Radius: 2, Share: 0.5}, {Radius: 5, Share: 0.25}}
			_, banded := buildFrom(t, name, text, format.Options{Rules: format.Rules{Bands: bands}}, limit)
			least := math.Inf(1)
			for sets := range testkit.Choices(banded.Plain()) {
				want, nearest := 0.0, w.nearest(sets)
				for _, distance := range nearest {
					if i := slices.IndexFunc(bands, func(b format.Band) bool { return distance <= b.Radius }); i >= 0 {
						want += bands[i].Share
					}
				}
				if got, _ := worth(banded, sets); got != want {
					t.Fatalf("%v is worth %g, not %g, in\n%s", sets, want, got, text)
				}
				least = min(least, slices.Max(nearest))
			}

			in, p := buildFrom(t, name, text, format.Options{AnyRadius: true}, limit)
			distances, err := in.Distances()
			if err != nil {
				t.Fatal(err)
			}
			within := func(radius float64) (*problem.Problem, error) { return distances.Within(p, radius) }
			found, err := grasp.LeastRadius(t.Context(), grasp.Reach{Within: within, Distance: distances.Between, Farthest: distances.Farthest()}, grasp.Goal{Share: 1}, grasp.Config{Iterations: 200})
			if got := provenOptimum(t, found.Radius, found.Optimal, err); got != least {
				t.Fatalf("the least radius is %g, not %g, in\n%s", least, got, text)
			}
		}
	}
}

func TestApartPartsJustTheSitesThatAreNearer(t *testing.T) {
	for seed := range uint64(30) {
		w, apart := drawTown(rng.Stream(seed, 0)), float64(1+seed%5)
		in, _ := buildFrom(t, "places.csv", w.files["places.csv"], format.Options{Radius: new(1.0), Rules: format.Rules{Apart: apart}}, problem.AtMost(2))
		var want [][2]problem.Set
		for a := range w.places {
			for b := a + 1; b < len(w.places); b++ {
				if w.distance(a, b) < apart {
					want = append(want, [2]problem.Set{problem.Set(a), problem.Set(b)})
				}
			}
		}
		if !slices.Equal(in.Rules.TooClose, want) {
			t.Errorf("nearer than %g are %v, not %v, in\n%s", apart, want, in.Rules.TooClose, w.files["places.csv"])
		}
	}
}

func TestFaultsInTheRulesOfJSON(t *testing.T) {
	for rules, want := range map[string]string{
		`[]`:                                     `"rules" must be an object`,
		`{"level": [1]}`:                         `there is no field "level" in "rules"`,
		`{"levels": 1}`:                          `"levels" must be a list`,
		`{"levels": [1, "half"]}`:                "stands for a number",
		`{"times": 1.5}`:                         "stands for a whole number",
		`{"times": 2, "times": 3}`:               "appears twice",
		`{"disjoint": 1}`:                        "true or false",
		`{"groups": {"C": "n"}}`:                 `there is no set "C"`,
		`{"groups": {"A": "n", "A": "s"}}`:       "appears twice",
		`{"quotas": [{"most": 1}]}`:              `there is no field "most" in a quota`,
		`{"too_close": [["A"]]}`:                 "must be two sets",
		`{"apart": 5}`:                           `"apart" needs "too_close"`,
		`{"bands": [{"radius": 1}]}`:             "needs a radius and a share",
		`{"bands": [{"radius": 1, "share": 1}]}`: `there is none from "A" to "x"`,
	} {
		_, err := format.Read(strings.NewReader("{\"format_version\": 2, \"sets\": {\"A\": [\"x\"], \"B\": []},\n\"rules\": "+rules+"}"), "p.json", format.Options{})
		if fault, ok := errors.AsType[*format.SyntaxError](err); !ok || fault.Line != 2 || !strings.Contains(fault.Cause, want) {
			t.Errorf("%s gives %v, want %s on line 2", rules, err, want)
		}
	}
}
