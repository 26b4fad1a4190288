package report

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/grasp/grasp/allocation"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/page"
	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/internal/version"
)

// An AllocationCurve is the best allocations under several limits. Its exported fields are its JSON.
type AllocationCurve struct {
	FormatVersion int `json:"format_version"`
	Serving
	Total       float64           `json:"total"`
	Rules       *Rules            `json:"rules,omitempty"`
	Points      []AllocationPoint `json:"points"`
	Seed        uint64            `json:"seed"`
	Seconds     float64           `json:"seconds"`
	ReadSeconds float64           `json:"read_seconds"`
	Notes       []string          `json:"notes"`

	last *Allocation
}

// An AllocationPoint is the best allocation under one limit.
type AllocationPoint struct {
	Limit
	*Steps // nil unless the curve is one of changes
	Served
	Stop       grasp.Stop `json:"stop"`
	Iterations int        `json:"iterations"`
}

// NewAllocationCurve describes the points of [allocation.Curve], of which there must be at least one.
func NewAllocationCurve(in Instance, points []allocation.CurvePoint) *AllocationCurve {
	last := NewAllocation(in, points[len(points)-1].Problem, points[len(points)-1].Result)
	c := &AllocationCurve{FormatVersion: FormatVersion, Serving: last.Serving, Total: last.Total, Rules: last.Rules, Notes: last.Notes, last: last}
	for _, at := range points {
		q := at.Problem.Question()
		c.Points = append(c.Points, AllocationPoint{LimitOf(q.Problem.Limit()), nil, servedOf(q, at.Result), grasp.Stop(at.Run.Stop), at.Run.Iterations})
		if change := q.Problem.Rules().Change; change != nil {
			c.Points[len(c.Points)-1].Steps = &Steps{change.Add, change.Close, change.Move}
		}
	}
	return c
}

// Last returns the allocation under the largest limit.
func (c *AllocationCurve) Last() *Allocation { return c.last }

// WriteJSON writes the curve as one JSON object on one line.
func (c *AllocationCurve) WriteJSON(w io.Writer) error { return safetext.WriteJSON(w, c) }

// axis returns what varies along the curve, and its amount at a point.
func (c *AllocationCurve) axis(at AllocationPoint) (name string, amount float64) {
	first, last := c.Points[0], c.Points[len(c.Points)-1]
	switch {
	case at.K == nil || at.Budget != nil && *first.Budget != *last.Budget:
		return "budget", *at.Budget
	case at.Steps == nil:
		return "k", float64(*at.K)
	case last.Add > 0:
		return "add", float64(at.Add)
	case last.Close > 0:
		return "close", float64(at.Close)
	}
	return "move", float64(at.Move)
}

// rows has a header, and a row for each point.
func (c *AllocationCurve) rows(s style) [][]string {
	name, _ := c.axis(c.Points[0])
	rows := [][]string{{name, "serves", "share", "mean trip", "longest", "gap", s.site.many + ", against the row above"}}
	var below []Load
	for _, set := range c.last.view.today {
		below = append(below, Load{Set: set})
	}
	for _, at := range c.Points {
		_, amount := c.axis(at)
		row := []string{s.number(amount), "", "", optional(at.Mean, s.trip), optional(at.Longest, s.trip), "optimal", sayChanges(s, below, at.Selected)}
		if c.Minimize == "" {
			row[1], row[2] = s.number(at.Value), words.Percent(words.ShareOf(at.Value, c.Total))
		}
		if !at.Optimal {
			row[5] = words.GapPercent(at.gap(c.Minimize))
		}
		rows, below = append(rows, row), at.Selected
	}
	return withoutEmptyColumns(rows)
}

func sayChanges(s style, from, to []Load) string {
	const most = 7
	lacking := func(mark string, sites, others []Load) (names []string) {
		for _, site := range sites {
			if !slices.ContainsFunc(others, func(other Load) bool { return other.Set == site.Set }) {
				names = append(names, mark+s.siteName(site.Set))
			}
		}
		return names
	}
	added, dropped := lacking("+", to, from), lacking("-", from, to)
	if n := len(added) + len(dropped); n == 0 {
		return "the same"
	} else if n > most {
		return fmt.Sprintf("%d added, %d dropped", len(added), len(dropped))
	}
	return strings.Join(append(added, dropped...), " ")
}

func (c *AllocationCurve) sayGap() string {
	proven, widest := 0, 0.0
	for _, at := range c.Points {
		if widest = max(widest, at.gap(c.Minimize)); at.Optimal {
			proven++
		}
	}
	if proven == len(c.Points) {
		return "Every point is proven optimal."
	}
	return fmt.Sprintf("Proven optimal: %d of %s. None is more than %s from its optimum.", proven, words.Counted(len(c.Points), "point"), words.GapPercent(widest))
}

// WriteText writes the curve as a table for a terminal.
func (c *AllocationCurve) WriteText(out io.Writer) error {
	w, rows := bufio.NewWriter(out), c.rows(c.last.textStyle())
	safetext.WriteColumns(w, rows, len(rows[0])-1)
	fmt.Fprintf(w, "\nOf a total of %s. %s\n", words.Plain(c.Total), c.sayGap())
	if c.Rules != nil {
		fmt.Fprintln(w, "Rules:", safetext.Terminal(c.Rules.String()))
	}
	for _, note := range c.Notes {
		fmt.Fprintln(w, "Note:", safetext.Terminal(note))
	}
	return w.Flush()
}

// WriteHTML writes the curve as a page that needs no other file. Its map shows the last point.
func (c *AllocationCurve) WriteHTML(out io.Writer) error {
	w := c.last.newWriter("Curve of ")
	w.page.Lead(w.headline(), c.sayGap())
	limits, y := "budget", page.Axis{Label: "% of the " + w.weights() + " served", Show: []float64{0}}
	if name, _ := c.axis(c.Points[0]); name != "budget" {
		limits = strings.TrimSpace("number of " + w.site.many + " " + changed[name])
	}
	best, aim := page.Series{Name: "best answer"}, "serve the most "+w.weights()
	for _, at := range c.Points {
		_, amount := c.axis(at)
		point := page.Point{X: amount, Y: 100 * words.ShareOf(at.Value, c.Total)}
		if c.Minimize != "" {
			point.Y, y.Label, aim = *at.Mean, strings.TrimSuffix("mean trip, "+w.unit, ", "), "make the mean trip shortest"
		}
		best.Points = append(best.Points, point)
	}
	w.page.Lines(page.Lines{
		Caption: "What each " + limits + " can do", Wide: true, Dots: len(c.Points) <= 50, Series: []page.Series{best},
		X: page.Axis{Label: limits, Whole: limits != "budget", Show: []float64{0}}, Y: y,
	})
	w.addTable(c.rows(w.style), 0, func(int, []page.Cell) {})
	w.addQuestion(fmt.Sprintf("For each %s, choose those that %s.", limits, aim))
	w.page.Heading("The answer with " + w.limit(c.last.Limit))
	w.addFacts()
	w.addMap()
	w.addService()
	w.addNotes(c.Notes)
	w.page.Note(fmt.Sprintf("grasp %s, seed %d, %.2f s.", version.String(), c.Seed, c.Seconds))
	return w.page.Write(out)
}
