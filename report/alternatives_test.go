package report_test

import (
	"bytes"
	"encoding/json"
	"testing"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/problem"
	"github.com/grasp/grasp/report"
)

func TestACheaperAlternativeBecomesTheCover(t *testing.T) {
	b := problem.NewBuilder()
	b.SetCost(b.AddSet("dear", "x", "y"), 5)
	b.SetCost(b.AddSet("cheap", "x"), 3)
	b.SetCost(b.AddSet("as cheap", "y"), 3)
	p, err := b.Build(problem.Budget(5))
	if err != nil {
		t.Fatal(err)
	}
	dear, err := grasp.Run(t.Context(), p, grasp.Config{Iterations: 1})
	if err != nil {
		t.Fatal(err)
	}
	answer := report.NewCover(report.Instance{Problem: p}, grasp.Goal{Share: 0.5, ByCost: true}, grasp.CoverResult{Result: dear, Needed: 1, LowerBound: 3})
	variety := grasp.Variety{Count: 3}
	others, err := grasp.Alternatives(t.Context(), p, dear, variety, grasp.Config{Iterations: 5})
	if err != nil || len(others) != 3 {
		t.Fatal(others, err)
	}
	answer.SetAlternatives(variety, others)
	if got := answer.Alternatives; answer.Cost != 3 || *answer.Budget != 3 || !answer.Optimal || len(got) != 2 || got[0].Cost != 3 || got[1].Cost != 3 {
		t.Errorf("the answer costs %g of %g, and its alternatives are %+v", answer.Cost, *answer.Budget, got)
	}
}

func TestACurvesJSONIsThatOfItsFields(t *testing.T) {
	p := testkit.Random(t, problem.Random{Elements: 60, Sets: 30, MeanSize: 6}, 1, 1)
	points, err := grasp.Curve(t.Context(), p, []problem.Limit{problem.AtMost(0), problem.AtMost(2), problem.AtMost(3), problem.AtMost(9)}, grasp.Config{Iterations: 2})
	if err != nil {
		t.Fatal(err)
	}
	curve := report.NewCurve(report.Instance{Problem: p, Notes: []string{`"selected":[]`}}, points)
	curve.Points[1].Selected[0].Name = "\"selected\":[] \u202e<"
	var got, want bytes.Buffer
	if curve.WriteJSON(&got) != nil || safetext.WriteJSON(&want, curve) != nil || !json.Valid(got.Bytes()) || got.String() != want.String() {
		t.Errorf("got\n%swant\n%s", &got, &want)
	}
}
