package report

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/page"
	"github.com/grasp/grasp/internal/version"
	"github.com/grasp/grasp/internal/words"
)

// longestTable keeps a page small, however many sets are chosen.
const longestTable = 2000

// WriteHTML writes the answer as a page that needs no other file.
func (a *Answer) WriteHTML(w io.Writer) error {
	p := page.New("Coverage of " + a.in.name())
	p.Lead(fmt.Sprintf("This answer covers %s. It is %s.", a.sayCovered(words.Grouped), a.sayGap(words.Grouped)))
	facts := []page.Fact{
		{Label: "Covered", Value: words.Percent(words.ShareOf(a.Value, a.Total))},
		{Label: "Sets chosen", Value: fmt.Sprintf("%s of %s", words.Grouped(float64(len(a.Selected))), words.Grouped(float64(a.in.Problem.NumSets())))},
		{Label: "Elements left out", Value: fmt.Sprintf("%s of %s", words.Grouped(float64(a.Uncovered)), words.Grouped(float64(a.Elements)))},
		{Label: "Gap to the bound", Value: words.GapPercent(a.Gap())},
	}
	if a.Goal != nil {
		facts[3] = page.Fact{Label: "Lower bound on the " + a.Minimize, Value: words.Grouped(a.LowerBound)}
	}
	p.Facts(facts...)
	if uncoverable := a.sayUncoverable(); uncoverable != "" {
		p.Text(fmt.Sprintf("It leaves out %s%s.", words.Counted(a.Uncovered, "element"), uncoverable))
	}
	a.addPlan(p, "")
	if a.Start != nil {
		p.Heading("Changes to the plan")
		p.Text(fmt.Sprintf("The plan that the search started from %s.", a.sayStart(words.Grouped)))
		p.Text("Dropped: " + words.Listed(a.Start.Dropped))
		p.Text("Added: " + words.Listed(a.Start.Added))
	}
	if a.Alternatives != nil {
		a.addAlternatives(p)
	}
	addNotes(p, a.Notes)
	p.Heading("The search")
	p.Text(fmt.Sprintf("It stopped %s.", a.sayStop()))
	p.Lines(a.convergence())
	p.Note(fmt.Sprintf("grasp %s, constructor %s, local search %s.", version.String(), a.Constructor, a.LocalSearch))
	return p.Write(w)
}

// addPlan adds the map, if there is one, and the chosen sets. The suffix ends
// their headings.
func (a *Answer) addPlan(p *page.Page, suffix string) {
	if a.in.Geometry != nil {
		p.Heading("Map" + suffix)
		a.addMap(p)
	}
	picks := a.Selected
	if len(picks) == 0 {
		return
	}
	p.Heading("Chosen sets" + suffix)
	p.Text("Best first. A set's gain is what it adds to those above it, so the gains sum to the whole. " +
		"What is lost without it is what no other chosen set covers.")
	addTable(p, a.pickRows(words.Grouped), 2, func(i int, row []page.Cell) {
		row[2].Bar = picks[i].Gain / max(picks[0].Gain, picks[i].Gain, 1e-300)
	})
}

func addNotes(p *page.Page, notes []string) {
	if len(notes) > 0 {
		p.Heading("How the input was read")
	}
	for _, note := range notes {
		p.Text(note)
	}
}

// addTable adds rows that start with a header. decorate, if not nil, may change
// each of the others.
func addTable(p *page.Page, rows [][]string, textColumns int, decorate func(i int, row []page.Cell)) {
	table := page.Table{Header: rows[0], TextColumns: textColumns}
	for i, row := range rows[1:min(len(rows), 1+longestTable)] {
		table.Rows = append(table.Rows, page.Cells(row...))
		if decorate != nil {
			decorate(i, table.Rows[i])
		}
	}
	p.Table(table)
	if more := len(rows) - 1 - len(table.Rows); more > 0 {
		p.Note(fmt.Sprintf("And %s more, which --json lists.", words.Grouped(float64(more))))
	}
}

func (a *Answer) addAlternatives(p *page.Page) {
	p.Heading("Alternatives")
	p.Text(a.sayAlternatives() + ". Each is shown by how it differs from the first.")
	for i, row := range a.alternativeRows(words.Grouped)[1:] {
		summary, text := fmt.Sprintf("%s. Covers %s", row[0], row[1]), "The answer above."
		if i > 0 {
			summary, text = fmt.Sprintf("%s (%s less)", summary, row[2]), fmt.Sprintf("Without %s; with %s.", row[4], row[5])
		}
		p.Details(summary, i < 5, func() { p.Text(text) })
	}
	p.Text("A set that appears in every answer is a safe choice.")
	addTable(p, a.frequencyRows(), 1, func(i int, row []page.Cell) {
		row[1].Bar = float64(a.Frequencies[i].Count) / float64(len(a.Alternatives))
	})
}

func (a *Answer) convergence() page.Lines {
	best, bound := page.Series{Name: "best answer"}, page.Series{Name: "upper bound"}
	last := grasp.Progress{Iteration: a.Iterations, Value: a.Value, Bound: a.Bound}
	y := page.Axis{Label: "weight covered"}
	if a.Goal != nil {
		last.Value, last.Bound = a.Cost, a.LowerBound
		y.Label, y.Whole, bound.Name = a.Minimize, a.Budget == nil, "lower bound"
	}
	for _, step := range append(slices.Clip(a.History), last) {
		best.Points = append(best.Points, page.Point{X: float64(step.Iteration), Y: step.Value})
		// The early bounds are far off, and would flatten the rest.
		bound.Points = append(bound.Points, page.Point{X: float64(step.Iteration), Y: last.Bound})
	}
	return page.Lines{
		Caption: "The best answer as the search went on, and the final bound", Steps: true, Dots: true,
		X: page.Axis{Label: "iteration", Whole: true}, Y: y, Series: []page.Series{best, bound},
	}
}

func (in Instance) name() string { return filepath.Base(cmp.Or(in.File, "the problem")) }
