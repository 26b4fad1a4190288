package compare

import (
	"math"
	"slices"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/page"
)

const (
	curvePoints = 80   // the most in a line, however many runs it sums up
	leastTime   = 1e-9 // stands in for 0, which has no logarithm
)

// A clock says when a run on an instance took a step.
type clock func(*table, grasp.Progress) float64

func byIteration(_ *table, step grasp.Progress) float64 { return float64(step.Iteration) }

func bySeconds(_ *table, step grasp.Progress) float64 { return step.Seconds }

// byPace counts time in a unit of each instance's own: the median time of a first answer, over all algorithms.
func byPace(tables []*table) clock {
	units := make(map[*table]float64)
	for _, t := range tables {
		units[t] = max(leastTime, firstAnswers(t, filter(slices.Concat(t.compared...), run.hasCourse), bySeconds))
	}
	return func(t *table, step grasp.Progress) float64 { return step.Seconds / units[t] }
}

func (r run) hasCourse() bool { return len(r.steps) > 0 }

// firstAnswers returns when half of the runs had an answer.
func firstAnswers(t *table, runs []run, when clock) float64 {
	times := collect(runs, func(r run) float64 { return when(t, r.steps[0]) })
	slices.Sort(times)
	return times[(len(times)-1)/2]
}

// convergence returns an algorithm's mean gap, with equal weight for each instance, of the runs that
// have an answer. It goes from when half of the runs on every instance have one to when the last run ends.
func convergence(tables []*table, a int, when clock) []page.Point {
	if !tables[0].compared[a][0].hasCourse() {
		return nil
	}
	var from, to float64
	for _, t := range tables {
		from = max(from, firstAnswers(t, t.compared[a], when))
		for _, r := range t.compared[a] {
			to = max(to, when(t, r.end()))
		}
	}
	return curve(from, to, func(x float64) float64 {
		return meanOf(tables, func(t *table) float64 {
			var gaps []float64
			for _, r := range t.compared[a] {
				for _, step := range slices.Backward(r.steps) {
					if when(t, step) <= x {
						gaps = append(gaps, t.gap(step.Value))
						break
					}
				}
			}
			return mean(gaps)
		})
	})
}

// timeToTarget returns the share of an algorithm's runs that have reached their target, over time.
func timeToTarget(tables []*table, a int) []page.Point {
	if !tables[0].compared[a][0].hasCourse() {
		return nil
	}
	from, to := math.Inf(1), 0.0
	for _, t := range tables {
		for _, r := range t.compared[a] {
			from, to = min(from, r.steps[0].Seconds), max(to, r.end().Seconds)
		}
	}
	return append([]page.Point{{X: from}}, curve(from, to, func(x float64) float64 {
		return meanOf(tables, func(t *table) float64 {
			return meanOf(t.compared[a], func(r run) float64 {
				if slices.ContainsFunc(r.steps, func(step grasp.Progress) bool { return step.Seconds <= x && t.reaches(step.Value, t.target) }) {
					return 100
				}
				return 0
			})
		})
	})...)
}

// cumulative returns the percentage of the values that are at most x, up to an end beyond them all.
func cumulative(values []float64, from, end float64) []page.Point {
	points := []page.Point{{X: from}}
	for i, x := range slices.Sorted(slices.Values(values)) {
		if x > points[len(points)-1].X {
			points = append(points, page.Point{X: x})
		}
		points[len(points)-1].Y = 100 * float64(i+1) / float64(len(values))
	}
	return append(points, page.Point{X: end, Y: 100})
}

// curve samples a step function at even steps of a logarithmic axis, and keeps
// the ends and the changes.
func curve(from, to float64, f func(x float64) float64) []page.Point {
	from = max(from, leastTime)
	points := []page.Point{{X: from, Y: f(from)}}
	if to <= from {
		return points
	}
	for i := 1; i < curvePoints; i++ {
		x := from * math.Pow(to/from, float64(i)/curvePoints)
		if y := f(x); y != points[len(points)-1].Y {
			points = append(points, page.Point{X: x, Y: y})
		}
	}
	return append(points, page.Point{X: to, Y: f(to)})
}
