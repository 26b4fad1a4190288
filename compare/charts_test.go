package compare

import (
	"slices"
	"testing"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/page"
)

func TestCurves(t *testing.T) {
	instance := &table{reference: 200}
	traces := []trace{
		{instance, []grasp.Progress{{Seconds: 1, Value: 160}, {Seconds: 5, Value: 200}, {Seconds: 10, Value: 200}}, 190},
		{instance, []grasp.Progress{{Seconds: 2, Value: 180}, {Seconds: 4, Value: 180}}, 190},
	}
	for name, c := range map[string]struct{ got, want []page.Point }{
		"convergence": {
			convergence(traces, func(step grasp.Progress) float64 { return step.Seconds }),
			[]page.Point{{X: 2, Y: 15}, {X: 5, Y: 5}, {X: 10, Y: 5}},
		},
		"time to target": {timeToTarget(traces), []page.Point{{X: 1}, {X: 1}, {X: 5, Y: 50}, {X: 10, Y: 50}}},
	} {
		// A change shows at the first sample after it.
		if !slices.EqualFunc(c.got, c.want, func(got, want page.Point) bool { return got.Y == want.Y && got.X >= want.X && got.X < 1.03*want.X }) {
			t.Errorf("%s: got %v, want %v", name, c.got, c.want)
		}
	}
}

func TestPairNamesTheBetter(t *testing.T) {
	a, b := Algorithm{Constructor: "a", LocalSearch: "x"}, Algorithm{Constructor: "b", LocalSearch: "x"}
	for want, pair := range map[string]Pair{
		a.Name():  {Wilcoxon: Test{Statistic: 9}},
		b.Name():  {Wilcoxon: Test{Statistic: -9}},
		"unclear": {Wilcoxon: Test{Statistic: 9}, HolmP: 0.5},
	} {
		pair.First, pair.Second = a, b
		shown := pairTable([]Pair{pair})
		if got := shown.Rows[0][slices.Index(shown.Header, "better")].Text; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
