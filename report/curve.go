package report

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/page"
	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/internal/version"
	"github.com/grasp/grasp/problem"
)

// A Curve is the best answers under several limits. Its exported fields are its JSON.
type Curve struct {
	FormatVersion int          `json:"format_version"`
	Total         float64      `json:"total"`
	Rules         *Rules       `json:"rules,omitempty"`
	Today         *float64     `json:"today,omitempty"` // what today's sets cover, on a curve of changes
	Points        []CurvePoint `json:"points"`
	By            []GroupCover `json:"by,omitempty"` // at the last point
	Seed          uint64       `json:"seed"`
	Seconds       float64      `json:"seconds"`
	ReadSeconds   float64      `json:"read_seconds"`
	Notes         []string     `json:"notes"`

	in     Instance
	points []grasp.CurvePoint
	byK    bool             // The number of sets varies, and not the budget.
	last   *problem.Problem // of the last point, on a curve of changes
}

// A CurvePoint is the best answer under one limit.
type CurvePoint struct {
	Limit
	*Steps // nil unless it is a curve of changes
	Choice
	Bound      float64    `json:"bound"`
	Optimal    bool       `json:"optimal"`
	Stop       grasp.Stop `json:"stop"`
	Iterations int        `json:"iterations"`
}

// NewCurve describes the points of [grasp.Curve], of which there must be at least one.
func NewCurve(in Instance, points []grasp.CurvePoint) *Curve {
	c := &Curve{FormatVersion: FormatVersion, Total: points[0].Total, Rules: RulesOf(in), Seed: points[0].Seed, Notes: append([]string{}, in.Notes...), in: in, points: points}
	for _, at := range points {
		c.Points = append(c.Points, CurvePoint{LimitOf(at.Limit), nil, Choice{at.Value, at.Cost, at.Selected}, at.Bound, at.Optimal, at.Stop, at.Iterations})
	}
	first, last := c.Points[0], c.Points[len(points)-1]
	c.byK = first.K != nil && (first.Budget == nil || *first.Budget == *last.Budget)
	if len(in.ElementGroups)+len(in.Problem.Rules().ElementGroups) > 0 {
		c.By = c.Last().By
	}
	return c
}

// Last returns the answer under the largest limit.
func (c *Curve) Last() *Answer {
	last := c.points[len(c.points)-1]
	in := c.in.under(last.Limit)
	in.Problem = cmp.Or(c.last, in.Problem)
	return NewAnswer(in, last.Result)
}

// axis returns what varies along the curve, and its amount at point i.
func (c *Curve) axis(i int) (name string, amount float64) {
	if c.Today != nil {
		return c.changeAxis(i)
	} else if c.byK {
		return "k", float64(*c.Points[i].K)
	}
	return "budget", *c.Points[i].Budget
}

// rows has a header, and a row for each point.
func (c *Curve) rows(number func(float64) string) [][]string {
	name, _ := c.axis(0)
	rows := [][]string{{name, "covers", "share", "more", "bound", "gap"}}
	_, below := c.before()
	for i, at := range c.points {
		_, amount := c.axis(i)
		gap := words.GapPercent(at.Gap())
		if at.Optimal {
			gap = "optimal"
		}
		rows = append(rows, []string{
			number(amount), number(at.Value), words.Percent(words.ShareOf(at.Value, c.Total)), number(minus(c.in.Problem, at.Value, below)), number(at.Bound), gap,
		})
		below = at.Value
	}
	return rows
}

// changes says how the sets of point i differ from those of the point below, in
// at most so many names.
func (c *Curve) changes(i, most int) string {
	below, _ := c.before()
	if i > 0 {
		below = c.points[i-1].Sets()
	}
	added, dropped := c.namesNotIn(c.points[i].Sets(), below), c.namesNotIn(below, c.points[i].Sets())
	if len(added)+len(dropped) > most {
		return fmt.Sprintf("%d added, %d dropped", len(added), len(dropped))
	}
	marked := func(mark string, names []string) string {
		return strings.Join(append([]string{""}, names...), " "+mark)
	}
	return strings.TrimPrefix(marked("+", added)+marked("-", dropped), " ")
}

// namesNotIn is quick where two answers start alike, as those along a curve do.
func (c *Curve) namesNotIn(sets, others []problem.Set) (names []string) {
	for len(sets) > 0 && len(others) > 0 && sets[0] == others[0] {
		sets, others = sets[1:], others[1:]
	}
	others = slices.Sorted(slices.Values(others))
	for _, set := range sets {
		if _, has := slices.BinarySearch(others, set); !has {
			names = append(names, c.in.Problem.SetName(set))
		}
	}
	return names
}

// WriteText writes the curve as a table for a terminal.
func (c *Curve) WriteText(out io.Writer) error {
	w, rows := bufio.NewWriter(out), c.rows(words.Plain)
	rows[0] = append(rows[0], "sets, against the row above")
	for i := range c.points {
		rows[i+1] = append(rows[i+1], c.changes(i, 7))
	}
	safetext.WriteColumns(w, rows, len(rows[0])-1)
	fmt.Fprintf(w, "\nOf a total of %s.%s %s\n", words.Plain(c.Total), c.sayToday(), c.sayGap())
	if rules := c.sayRules(); rules != "" {
		fmt.Fprintln(w, "Rules:", safetext.Terminal(rules))
	}
	for _, note := range c.Notes {
		fmt.Fprintln(w, "Note:", safetext.Terminal(note))
	}
	if c.By != nil {
		fmt.Fprint(w, "\nAt the last point:")
		c.Last().writeGroups(w)
	}
	return w.Flush()
}

// sayRules has the part of the limit that does not vary too.
func (c *Curve) sayRules() string {
	fixed := ""
	if first := c.Points[0]; c.byK && first.Budget != nil {
		fixed = problem.Budget(*first.Budget).String()
	} else if !c.byK && first.K != nil {
		fixed = problem.AtMost(*first.K).String()
	}
	return strings.Trim(fixed+"; "+c.Rules.String(), "; ")
}

func (c *Curve) sayGap() string {
	proven, widest := 0, 0.0
	for _, at := range c.points {
		if widest = max(widest, at.Gap()); at.Optimal {
			proven++
		}
	}
	if proven == len(c.points) {
		return "Every point is proven optimal."
	}
	return fmt.Sprintf("Proven optimal: %d of %s. None is more than %s below its optimum.", proven, words.Counted(len(c.points), "point"), words.GapPercent(widest))
}

// sayMilestones names the first points that reach some round shares, and the last.
func (c *Curve) sayMilestones(w writer) string {
	var at []int
	for _, share := range []float64{0.5, 0.8, 0.95, words.ShareOf(w.Value, c.Total)} {
		if i := slices.IndexFunc(c.points, func(p grasp.CurvePoint) bool { return words.ShareOf(p.Value, c.Total) >= share }); i >= 0 {
			at = append(at, i)
		}
	}
	var parts []string
	if c.Today != nil { // It need not rise.
		at = []int{0, len(c.points) - 1}
	}
	for _, i := range slices.Compact(at) {
		parts = append(parts, words.Percent(words.ShareOf(c.points[i].Value, c.Total))+" with "+c.sayPoint(w, i))
	}
	return fmt.Sprintf("Of %s, you can %s %s.", w.value(c.Total), w.worth().many, strings.Join(parts, "; "))
}

// limit returns "8 clinics", "a budget of 2,000", or both.
func (v vocabulary) limit(l Limit) string {
	var parts []string
	if l.K != nil {
		parts = append(parts, v.site.count(float64(*l.K)))
	}
	if l.Budget != nil {
		parts = append(parts, "a budget of "+v.money(*l.Budget))
	}
	return strings.Join(parts, " and ")
}

// mostNames bounds the lists of sets on a curve's page.
const mostNames = 30_000

// WriteHTML writes the curve as a page that needs no other file. Its map shows the last point.
func (c *Curve) WriteHTML(out io.Writer) error {
	w := c.Last().newWriter("Coverage curve of ")
	w.page.Lead(w.headline(), c.sayMilestones(w), c.sayGap())
	rows, limits := c.rows(words.Grouped), "budget"
	if rows[0][1] = w.values(); c.Today != nil {
		limits = "number of " + w.site.many + " " + changed[rows[0][0]]
	} else if c.byK {
		rows[0][0], limits = w.site.many, "number of "+w.site.many
	}
	w.page.Lines(c.chart(w, limits))
	w.addTable(rows, 0, func(i int, row []page.Cell) { row[2].Bar = words.ShareOf(c.Points[i].Value, c.Total) })
	w.page.Details(fmt.Sprintf("The %s at each step", w.site.many), false, func() {
		for i, at := range c.points {
			w.page.Text(fmt.Sprintf("With %s: %s", c.sayPoint(w, i), w.someSites(at.Sets(), mostNames/len(c.points))))
		}
	})
	w.addQuestion(fmt.Sprintf("For each %s, choose those that %s.", limits, w.most()))
	w.page.Heading("The answer with " + c.sayPoint(w, len(c.points)-1))
	w.addFacts()
	w.addMap()
	w.addChanges()
	w.addChosen()
	w.addGroups()
	w.addRuleTables()
	w.addDistances()
	w.addLeftOut()
	w.addNotes(c.Notes)
	w.page.Note(fmt.Sprintf("grasp %s, seed %d, %.2f s.", version.String(), c.Seed, c.Seconds))
	return w.page.Write(out)
}

// chart has a line at 100%, and one at what all the sets together cover if that is less.
func (c *Curve) chart(w writer, limits string) page.Lines {
	best, bound := page.Series{Name: "best answer"}, page.Series{Name: "upper bound"}
	for i, at := range c.Points {
		_, amount := c.axis(i)
		best.Points = append(best.Points, page.Point{X: amount, Y: 100 * words.ShareOf(at.Value, c.Total)})
		bound.Points = append(bound.Points, page.Point{X: amount, Y: 100 * words.ShareOf(at.Bound, c.Total)})
	}
	whole := w.weights()
	if w.scored() {
		whole = "full score"
	}
	chart := page.Lines{
		Caption: fmt.Sprintf("What each %s can %s", limits, w.worth().many), Wide: true, Dots: len(c.Points) <= 50, Series: []page.Series{best},
		X: page.Axis{Label: limits, Whole: c.byK, Show: []float64{0}}, Y: page.Axis{Label: "% of the " + whole, Show: []float64{0}},
		Levels: []page.Level{{Name: "100%: " + w.value(c.Total), Y: 100}},
	}
	const visible = 0.5 // percentage points between two lines that can be told apart
	if !slices.EqualFunc(best.Points, bound.Points, func(a, b page.Point) bool { return b.Y-a.Y < visible }) {
		chart.Series = append(chart.Series, bound)
	}
	if share := words.ShareOf(float64(w.ruled.Coverable()), float64(w.ruled.Total())); 100*(1-share) >= visible {
		chart.Levels = append(chart.Levels, page.Level{Name: fmt.Sprintf("%s: with every allowed %s", words.Percent(share), w.site.one), Y: 100 * share})
	}
	return chart
}
