package report

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/page"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/internal/version"
	"github.com/grasp/grasp/problem"
)

// How much is listed, so that a page stays small however large the answer is.
const (
	longestTable = 2000
	longestList  = 200
)

// A writer builds the page of an answer.
type writer struct {
	*Answer
	vocabulary
	page     *page.Page
	services []service
	before   *baseline // or nil
}

func (a *Answer) newWriter(title string) writer {
	title = cmp.Or(a.in.Title, title+filepath.Base(cmp.Or(a.in.File, "the problem")))
	return writer{a, a.in.vocabulary(), page.New(title), a.services(), a.before()}
}

// labelled is "Harbour (17)" for a place that goes by a number and has a name too.
func labelled(name string, labels []string, i int) string {
	if i < len(labels) && labels[i] != "" {
		return labels[i] + " (" + name + ")"
	}
	return name
}

func (w writer) siteName(s problem.Set) string {
	return labelled(w.in.Problem.SetName(s), cmp.Or(w.in.Geometry, new(format.Geometry)).SiteLabels, int(s))
}

func (w writer) placeName(e problem.Element) string {
	return labelled(w.in.Problem.ElementName(e), cmp.Or(w.in.Geometry, new(format.Geometry)).DemandLabels, int(e))
}

// someSites lists the first of the sites.
func (w writer) someSites(sites []problem.Set, most int) string {
	var names []string
	for _, s := range sites {
		names = append(names, w.siteName(s))
	}
	return words.Some(names, most)
}

// WriteHTML writes the answer as a page to show or to print, which needs no other file.
func (a *Answer) WriteHTML(out io.Writer) error {
	w := a.newWriter("Coverage of ")
	w.page.Lead(w.headline(), w.findings()...)
	w.addFacts()
	w.addMap()
	w.addQuestion(w.aim())
	w.addSavings()
	w.addChanges()
	w.addChosen()
	w.addGroups()
	w.addRuleTables()
	w.addDistances()
	w.addLeftOut()
	w.addAlternatives()
	w.addNotes(a.Notes)
	w.addSearch()
	return w.page.Write(out)
}

func dropColumn(rows [][]string, column int) {
	for i := range rows {
		rows[i] = slices.Delete(rows[i], column, column+1)
	}
}

func (w writer) addAlternatives() {
	if w.Alternatives == nil {
		return
	}
	w.page.Heading("Alternatives")
	w.page.Text(w.sayAlternatives(w.site) + ". Each is shown by how it differs from the first.")
	for i, row := range w.alternativeRows(words.Grouped)[1:] {
		summary, text := fmt.Sprintf("%s. %s %s", row[0], capital(w.worth().one), w.value(w.Alternatives[i].Value)), "The answer above."
		if i > 0 {
			summary, text = fmt.Sprintf("%s (%s less)", summary, row[2]), fmt.Sprintf("Without %s; with %s.", row[4], row[5])
		}
		w.page.Details(summary, i < 5, func() { w.page.Text(text) })
	}
	w.page.Text(fmt.Sprintf("Any %s that appears in every answer is a safe choice.", w.site.one))
	w.addTable(w.frequencyRows(w.site), 1, func(i int, row []page.Cell) {
		row[1].Bar = float64(w.Frequencies[i].Count) / float64(len(w.Alternatives))
	})
}

func (w writer) addNotes(notes []string) {
	if len(notes) > 0 {
		w.page.Heading("How the input was read")
		w.page.List(notes...)
	}
}

// addSearch has a chart only if the best answer changed along the way.
func (w writer) addSearch() {
	w.page.Heading("The search")
	w.page.Text(fmt.Sprintf("It stopped %s.", w.sayStop()))
	w.page.Note(fmt.Sprintf("grasp %s, constructor %s, local search %s.", version.String(), w.Constructor, w.LocalSearch))
	best, bound := page.Series{Name: "best answer"}, page.Series{Name: "upper bound"}
	last := grasp.Progress{Iteration: w.Iterations, Value: w.Value, Bound: w.Bound}
	y := page.Axis{Label: w.values()}
	if w.Goal != nil {
		last.Value, last.Bound = w.least(), w.LowerBound
		y.Label, y.Whole, bound.Name = w.Minimize, w.Minimize == "sets", "lower bound"
	}
	if y.Whole {
		y.Label = w.site.many
	}
	for _, step := range append(slices.Clip(w.History), last) {
		best.Points = append(best.Points, page.Point{X: float64(step.Iteration), Y: step.Value})
		// The early bounds are far off, and would flatten the rest.
		bound.Points = append(bound.Points, page.Point{X: float64(step.Iteration), Y: last.Bound})
	}
	if best.Points[0].Y != last.Value {
		w.page.Lines(page.Lines{
			Caption: "The best answer as the search went on, and the final bound", Steps: true, Dots: true,
			X: page.Axis{Label: "iteration", Whole: true}, Y: y, Series: []page.Series{best, bound},
		})
	}
}

// addTable adds rows that start with a header. decorate may change each of the others.
func (w writer) addTable(rows [][]string, textColumns int, decorate func(i int, row []page.Cell)) {
	table := page.Table{Header: rows[0], TextColumns: textColumns}
	for i, row := range rows[1:min(len(rows), 1+longestTable)] {
		table.Rows = append(table.Rows, page.Cells(row...))
		decorate(i, table.Rows[i])
	}
	w.page.Table(table)
	if more := len(rows) - 1 - len(table.Rows); more > 0 {
		w.page.Note(fmt.Sprintf("And %s more, which --json lists.", words.Grouped(float64(more))))
	}
}
