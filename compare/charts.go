package compare

import (
	"math"
	"slices"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/page"
)

// curvePoints is the most points in a line, however many runs it sums up.
const curvePoints = 80

// A trace is the course of one run.
type trace struct {
	*table
	steps  []grasp.Progress // each rise of the best value, and then the end
	target float64          // the median answer of all runs on the instance
}

// drawCharts adds the four charts, over the seeds that every algorithm has run.
func (s *Summary) drawCharts(p *page.Page, tables []*table) {
	gap, seconds := page.Axis{Label: "gap, %", Show: []float64{0}}, page.Axis{Label: "seconds", Log: true}
	byIteration := page.Lines{Caption: "Convergence by iteration: the mean gap", Steps: true, X: page.Axis{Label: "iterations", Log: true}, Y: gap}
	byTime := page.Lines{Caption: "Convergence by time: the mean gap", Steps: true, X: seconds, Y: gap}
	boxes := page.Boxes{Caption: "Box plots: the gap of each run's answer", X: gap}
	toTarget := page.Lines{
		Caption: "Time to target: the instance's median answer", Steps: true,
		X: seconds, Y: page.Axis{Label: "runs that have reached it, %", Show: []float64{0, 100}},
	}
	for a, traces := range tracesOf(tables) {
		name := s.algorithms[a].Name()
		byIteration.Series = append(byIteration.Series, page.Series{Name: name,
			Points: convergence(traces, func(step grasp.Progress) float64 { return float64(step.Iteration) })})
		byTime.Series = append(byTime.Series, page.Series{Name: name,
			Points: convergence(traces, func(step grasp.Progress) float64 { return step.Seconds })})
		boxes.Samples = append(boxes.Samples, page.Sample{Name: name,
			Values: collect(traces, func(t trace) float64 { return t.gap(t.last().Value) })})
		toTarget.Series = append(toTarget.Series, page.Series{Name: name, Points: timeToTarget(traces)})
	}
	p.Grid(func() {
		p.Lines(byIteration)
		p.Lines(byTime)
		p.Boxes(boxes)
		p.Lines(toTarget)
	})
}

// tracesOf returns each algorithm's runs.
func tracesOf(tables []*table) [][]trace {
	traces := make([][]trace, len(tables[0].runs))
	for _, t := range tables {
		values := collect(slices.Concat(t.complete...), func(r *Record) float64 { return r.Value })
		slices.Sort(values)
		for _, row := range t.complete {
			for a, r := range row {
				end := grasp.Progress{Iteration: r.Iterations, Seconds: r.Seconds, Value: r.Value}
				traces[a] = append(traces[a], trace{t, append(slices.Clip(r.History), end), values[(len(values)-1)/2]})
			}
		}
	}
	return traces
}

func (t trace) last() grasp.Progress { return t.steps[len(t.steps)-1] }

// convergence returns the mean gap from the point at which every run has an answer
// to that at which the last one ends. A run that has ended keeps its answer.
func convergence(traces []trace, clock func(grasp.Progress) float64) []page.Point {
	from := slices.Max(collect(traces, func(t trace) float64 { return clock(t.steps[0]) }))
	to := slices.Max(collect(traces, func(t trace) float64 { return clock(t.last()) }))
	return curve(from, to, func(x float64) float64 {
		return meanOf(traces, func(t trace) float64 {
			reached := t.steps[0]
			for _, step := range t.steps {
				if clock(step) <= x {
					reached = step
				}
			}
			return t.gap(reached.Value)
		})
	})
}

// timeToTarget returns the share of the runs that have reached their target, over time.
func timeToTarget(traces []trace) []page.Point {
	var times []float64
	for _, t := range traces {
		if i := slices.IndexFunc(t.steps, func(step grasp.Progress) bool { return step.Value >= t.target }); i >= 0 {
			times = append(times, t.steps[i].Seconds)
		}
	}
	slices.Sort(times)
	from := slices.Min(collect(traces, func(t trace) float64 { return t.steps[0].Seconds }))
	to := slices.Max(collect(traces, func(t trace) float64 { return t.last().Seconds }))
	return append([]page.Point{{X: from}}, curve(from, to, func(x float64) float64 {
		reached, _ := slices.BinarySearch(times, math.Nextafter(x, math.Inf(1)))
		return 100 * float64(reached) / float64(len(traces))
	})...)
}

// curve samples a step function at even steps of a logarithmic axis, and keeps
// the ends and the changes.
func curve(from, to float64, f func(x float64) float64) []page.Point {
	from = max(from, 1e-9)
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
