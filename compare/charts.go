package compare

import (
	"fmt"
	"slices"

	"github.com/grasp/grasp/internal/output/page"
	"github.com/grasp/grasp/internal/output/words"
)

// The charts are over the runs that the tests compare. An algorithm has the same place in each,
// and so the same colour and mark. Those from outside come last, and have no course to draw.

// drawCharts adds the charts of the whole experiment.
func (s *Summary) drawCharts(p *page.Page) {
	p.Grid(func() {
		if len(s.Pairs) > 0 {
			p.Ranks(s.rankChart())
			p.Lines(s.profileChart())
		}
		s.drawRuns(p, s.paired())
	})
	p.Note("A line of convergence starts once half of its runs on each instance have an answer. A run that has ended keeps its answer.")
	if s.SampleUnit != "seed" {
		p.Note("So that instances of any size share one axis, each has its own unit of time: the median time in which its runs had a first answer.")
	}
}

func (s *Summary) drawRuns(p *page.Page, tables []*table) {
	boxes := page.Boxes{Caption: "Box plots: the gap of each run's answer", X: gapAxis("gap, %")}
	for a, algorithm := range s.algorithms {
		sample := page.Sample{Name: algorithm.Name()}
		for _, t := range tables {
			sample.Values = append(sample.Values, collect(t.compared[a], func(r run) float64 { return t.gap(r.value) })...)
		}
		boxes.Samples = append(boxes.Samples, sample)
	}
	p.Lines(s.iterationChart(tables))
	p.Lines(s.timeChart(tables))
	p.Boxes(boxes)
	p.Lines(s.targetChart(tables))
}

func gapAxis(label string) page.Axis { return page.Axis{Label: label, Show: []float64{0}} }

func shareAxis(label string) page.Axis { return page.Axis{Label: label, Show: []float64{0, 100}} }

// lines returns a chart with a line for each algorithm that has points.
func (s *Summary) lines(caption string, x, y page.Axis, points func(a int) []page.Point) page.Lines {
	chart := page.Lines{Caption: caption, X: x, Y: y, Steps: true, Marks: true}
	for a, algorithm := range s.algorithms {
		if line := points(a); line != nil {
			chart.Series = append(chart.Series, page.Series{Name: algorithm.Name(), Points: line})
		}
	}
	return chart
}

func (s *Summary) iterationChart(tables []*table) page.Lines {
	return s.lines("Convergence by iteration: the mean gap", page.Axis{Label: "iterations", Log: true}, gapAxis("mean gap, %"),
		func(a int) []page.Point { return convergence(tables, a, byIteration) })
}

func (s *Summary) timeChart(tables []*table) page.Lines {
	x, time := page.Axis{Label: "seconds", Log: true}, clock(bySeconds)
	if len(tables) > 1 {
		x.Label, time = "time, in multiples of that to a first answer", byPace(tables)
	}
	return s.lines("Convergence by time: the mean gap", x, gapAxis("mean gap, %"), func(a int) []page.Point { return convergence(tables, a, time) })
}

func (s *Summary) targetChart(tables []*table) page.Lines {
	y := "runs at the " + referenceInWords(tables) + ", %"
	if s.TargetGap > 0 {
		y = fmt.Sprintf("runs within %s%% of the %s, %%", words.Plain(s.TargetGap), referenceInWords(tables))
	}
	return s.lines("Time to target", page.Axis{Label: "seconds", Log: true}, shareAxis(y), func(a int) []page.Point { return timeToTarget(tables, a) })
}

func referenceInWords(tables []*table) string {
	if slices.ContainsFunc(tables, (*table).hasReference) {
		return "reference"
	}
	return "best found"
}

func (s *Summary) lacksReference() bool {
	return slices.ContainsFunc(s.tables, func(t *table) bool { return !t.hasReference() })
}

func (s *Summary) targetInWords() string {
	target := "the reference"
	if s.lacksReference() {
		target += " or, for an instance without one, the best value found, which another algorithm may move"
	}
	if s.TargetGap > 0 {
		return fmt.Sprintf("a value within %s%% of %s", words.Plain(s.TargetGap), target)
	}
	return target
}

// profileChart is a performance profile, after Dolan and Moré. It measures differences in gap
// where they take ratios, so values may have any sign.
func (s *Summary) profileChart() page.Lines {
	behind := make([][]float64, len(s.algorithms))
	for a := range behind {
		behind[a] = collect(s.samples, func(row sample) float64 { return row.behind(a) })
	}
	// The axis starts where only the best count, unless that would take too many decades.
	const room, mostRange = 1.5, 1000
	from, to := 0.1, 1.0
	if gaps := filter(slices.Concat(behind...), func(gap float64) bool { return gap > 0 }); len(gaps) > 0 {
		to = room * slices.Max(gaps)
		from = min(max(slices.Min(gaps)/room, to/mostRange), to/10)
	}
	return s.lines("Performance profile", page.Axis{Label: "gap to the best algorithm, %", Log: true}, shareAxis(s.SampleUnit+"s within that gap, %"),
		func(a int) []page.Point { return cumulative(behind[a], from, to) })
}

func (s *Summary) rankChart() page.Ranks {
	ranked := s.ranked()
	chart := page.Ranks{
		Caption: "Critical differences: mean ranks over " + words.Counted(s.Samples, s.SampleUnit),
		Entries: collect(ranked, func(a Standing) page.Ranked { return page.Ranked{Name: a.Name(), Rank: a.Rank} }),
		Legend:  fmt.Sprintf("joined dots: no clear difference (Holm p ≥ %g)", significance),
	}
	alike := make([][]bool, len(ranked))
	for a, own := range ranked {
		names := s.opponents(own.Algorithm, 0)
		alike[a] = collect(chart.Entries, func(other page.Ranked) bool { return slices.Contains(names, other.Name) })
	}
	if s.Control == nil {
		chart.Groups = cliques(alike)
		return chart
	}
	control := slices.IndexFunc(ranked, func(a Standing) bool { return a.Algorithm == *s.Control })
	var group []int
	for b := range ranked {
		if b == control || alike[control][b] {
			group = append(group, b)
		}
	}
	if chart.Legend = fmt.Sprintf("joined dots: no clear difference from %s (Holm p ≥ %g)", s.Control.Name(), significance); len(group) > 1 {
		chart.Groups = [][]int{group}
	}
	return chart
}

// cliques returns groups such that two share one just if they are alike. Each group is as large as can be.
func cliques(alike [][]bool) (groups [][]int) {
	apart := collect(alike, slices.Clone) // those that are alike, and in no group yet
	for a := range alike {
		for b := a + 1; b < len(alike); b++ {
			if !apart[a][b] {
				continue
			}
			group := []int{a, b}
			for i := range alike {
				c := (a + i) % len(alike) // Neighbours in rank come first.
				if !slices.ContainsFunc(group, func(member int) bool { return member == c || !alike[member][c] }) {
					group = append(group, c)
				}
			}
			for _, member := range group {
				for _, other := range group {
					apart[member][other] = false
				}
			}
			slices.Sort(group)
			groups = append(groups, group)
		}
	}
	slices.SortFunc(groups, slices.Compare)
	return groups
}
