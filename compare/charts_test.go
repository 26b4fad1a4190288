package compare

import (
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/page"
)

// course makes up a run from its end and pairs of seconds and value.
func course(end float64, steps ...float64) run {
	r := run{value: steps[len(steps)-1], seconds: end}
	for step := range slices.Chunk(steps, 2) {
		r.steps = append(r.steps, grasp.Progress{Seconds: step[0], Value: step[1]})
	}
	return r
}

func instanceOf(info InstanceInfo, targetGap float64, runs ...run) *table {
	t := &table{InstanceInfo: info, runs: [][]run{runs}, compared: [][]run{runs}}
	t.measure([]Algorithm{{}}, targetGap)
	return t
}

func TestCurves(t *testing.T) {
	high, low := InstanceInfo{Reference: 200}, InstanceInfo{Reference: -200, Minimize: true}
	one := func(targetGap float64) []*table {
		return []*table{instanceOf(high, targetGap, course(10, 1, 160, 5, 200), course(4, 2, 180))}
	}
	mirrored := []*table{instanceOf(low, 10, course(10, 1, -160, 5, -200), course(4, 2, -180))}
	// The large instance has its first answer long after the small one has ended.
	sizes := []*table{instanceOf(high, 0, course(0.01, 0.001, 160, 0.005, 200)), instanceOf(high, 0, course(100, 10, 180, 20, 190))}
	for name, c := range map[string]struct{ got, want []page.Point }{
		"convergence":         {convergence(one(0), 0, bySeconds), []page.Point{{X: 1, Y: 20}, {X: 2, Y: 15}, {X: 5, Y: 5}, {X: 10, Y: 5}}},
		"when minimizing":     {convergence(mirrored, 0, bySeconds), []page.Point{{X: 1, Y: 20}, {X: 2, Y: 15}, {X: 5, Y: 5}, {X: 10, Y: 5}}},
		"across sizes":        {convergence(sizes, 0, byPace(sizes)), []page.Point{{X: 1, Y: 15}, {X: 2, Y: 12.5}, {X: 5, Y: 2.5}, {X: 10, Y: 2.5}}},
		"time to target":      {timeToTarget(one(0), 0), []page.Point{{X: 1}, {X: 1}, {X: 5, Y: 50}, {X: 10, Y: 50}}},
		"within 10%":          {timeToTarget(one(10), 0), []page.Point{{X: 1}, {X: 1}, {X: 2, Y: 50}, {X: 5, Y: 100}, {X: 10, Y: 100}}},
		"within 10%, falling": {timeToTarget(mirrored, 0), []page.Point{{X: 1}, {X: 1}, {X: 2, Y: 50}, {X: 5, Y: 100}, {X: 10, Y: 100}}},
		"profile":             {cumulative([]float64{2, 0, 2, 3}, 1, 4), []page.Point{{X: 1, Y: 25}, {X: 2, Y: 75}, {X: 3, Y: 100}, {X: 4, Y: 100}}},
	} {
		// A change shows at the first sample after it.
		if !slices.EqualFunc(c.got, c.want, func(got, want page.Point) bool { return got.Y == want.Y && got.X >= want.X && got.X <= 1.03*want.X }) {
			t.Errorf("%s: got %v, want %v", name, c.got, c.want)
		}
	}
}

// Two algorithms share a bar of the diagram just if their test finds no clear difference.
func TestGroupsAgreeWithTheTests(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := new(Summary)
		for a := range rapid.IntRange(2, 9).Draw(t, "algorithms") {
			own := Algorithm{Constructor: strconv.Itoa(a)}
			for _, other := range s.Algorithms {
				s.Pairs = append(s.Pairs, Pair{First: other.Algorithm, Second: own, HolmP: rapid.SampledFrom([]float64{0.01, 0.05, 1}).Draw(t, "p")})
			}
			s.Algorithms = append(s.Algorithms, Standing{Algorithm: own, Rank: float64(rapid.IntRange(1, 5).Draw(t, "rank"))})
		}
		if rapid.Bool().Draw(t, "control") {
			s.Control = &s.Algorithms[0].Algorithm
			s.Pairs = filter(s.Pairs, func(p Pair) bool { return p.First == *s.Control })
		}
		chart := s.rankChart()
		for _, p := range s.Pairs {
			joined := slices.ContainsFunc(chart.Groups, func(group []int) bool {
				names := collect(group, func(i int) string { return chart.Entries[i].Name })
				return slices.Contains(names, p.First.Name()) && slices.Contains(names, p.Second.Name())
			})
			if joined != (p.HolmP >= 0.05) {
				t.Fatalf("%+v is joined: %t, in %+v", p, joined, chart)
			}
		}
	})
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
