package report

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/page"
	"github.com/grasp/grasp/internal/version"
	"github.com/grasp/grasp/internal/words"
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
}

func (a *Answer) newWriter(title string) writer {
	title = cmp.Or(a.in.Title, title+filepath.Base(cmp.Or(a.in.File, "the problem")))
	return writer{a, a.in.vocabulary(), page.New(title), a.services()}
}

// WriteHTML writes the answer as a page to show or to print, which needs no other file.
func (a *Answer) WriteHTML(out io.Writer) error {
	w := a.newWriter("Coverage of ")
	w.page.Lead(w.headline(), w.proof())
	w.addFacts()
	w.addMap()
	w.addQuestion(w.aim())
	w.addSavings()
	w.addChosen()
	w.addChanges()
	w.addDistances()
	w.addLeftOut()
	w.addAlternatives()
	w.addNotes(a.Notes)
	w.addSearch()
	return w.page.Write(out)
}

// headline is "8 clinics reach 66,657 people within 900 m."
func (w writer) headline() string {
	verb := w.verb.many
	if len(w.Selected) == 1 {
		verb = w.verb.one
	}
	text := fmt.Sprintf("%s %s %s%s", w.site.count(float64(len(w.Selected))), verb, w.amount(w.Value), w.within())
	if w.Budget != nil {
		text += ", at a cost of " + w.money(w.Cost)
	}
	return text + "."
}

// within is " within 900 m", if all sites have one radius.
func (w writer) within() string {
	if w.in.hasDistances() {
		if least, most := w.in.radii(); least == most {
			if w.unit == "" {
				return " within a distance of " + w.distance(most)
			}
			return " within " + w.distance(most)
		}
	}
	return ""
}

// proof says in plain words how good the answer is known to be.
func (w writer) proof() string {
	share := fmt.Sprintf("That is %s of %s. ", words.Percent(words.ShareOf(w.Value, w.Total)), words.Grouped(w.Total))
	switch {
	case w.Goal == nil && w.Optimal:
		return share + fmt.Sprintf("It is proven optimal: no other choice within the limit %s more.", w.verb.one)
	case w.Goal == nil:
		return share + fmt.Sprintf("It is at most %s below the optimum: no choice within the limit %s more than %s.",
			words.GapPercent(w.Gap()), w.verb.one, words.Grouped(w.Bound))
	case w.Optimal && w.Budget == nil:
		return share + fmt.Sprintf("It is proven optimal: fewer %s cannot %s %s.", w.site.many, w.verb.many, w.goal())
	case w.Optimal:
		return share + fmt.Sprintf("It is proven optimal: cheaper %s cannot %s %s.", w.site.many, w.verb.many, w.goal())
	case w.Budget == nil:
		return share + fmt.Sprintf("It is not proven optimal: to %s %s takes at least %s.", w.verb.many, w.goal(), w.site.count(w.LowerBound))
	}
	return share + fmt.Sprintf("It is not proven optimal: to %s %s costs at least %s.", w.verb.many, w.goal(), w.money(w.LowerBound))
}

func (w writer) goal() string {
	if w.All {
		return "all that can be " + w.done
	}
	return words.ExactPercent(w.Cover)
}

func (w writer) addFacts() {
	p := w.in.Problem
	facts := []page.Fact{
		{Label: capital(w.weights()) + " " + w.done, Value: words.Percent(words.ShareOf(w.Value, w.Total))},
		{Label: capital(w.weights()) + " left out", Value: words.Grouped(minus(p, w.Total, w.Value))},
		{Label: capital(w.site.many) + " chosen", Value: words.Grouped(float64(len(w.Selected))) + " of " + words.Grouped(float64(p.NumSets()))},
	}
	if priced := w.in.priced(); !priced.UnitCosts() {
		var cost int64
		for _, pick := range w.Selected {
			cost += priced.Cost(pick.Set)
		}
		facts = append(facts, page.Fact{Label: "Cost", Value: w.money(priced.CostScale().Float(cost))})
	}
	if w.Start != nil && w.Value > w.Start.StartValue {
		facts = append(facts, page.Fact{Label: "Against the earlier plan", Value: "+" + words.Grouped(minus(p, w.Value, w.Start.StartValue))})
	}
	w.page.Facts(facts...)
}

// priced returns the problem with the costs that its input states, whatever its limit.
func (in Instance) priced() *problem.Problem {
	return in.under(problem.Budget(math.MaxFloat64)).Problem
}

// aim is the first sentence of the question.
func (w writer) aim() string {
	most := fmt.Sprintf("that %s the most %s", w.verb.many, w.weights())
	switch {
	case w.Goal != nil && w.Budget == nil:
		return fmt.Sprintf("Choose the fewest %s that %s %s.", w.site.many, w.verb.many, w.goalOfWeight())
	case w.Goal != nil:
		return fmt.Sprintf("Choose the cheapest %s that %s %s.", w.site.many, w.verb.many, w.goalOfWeight())
	case w.Budget != nil:
		return fmt.Sprintf("Choose the %s %s, within a budget of %s.", w.site.many, most, w.money(*w.Budget))
	}
	return fmt.Sprintf("Choose at most %s, to %s the most %s.", w.site.count(float64(*w.K)), w.verb.many, w.weights())
}

func (w writer) goalOfWeight() string {
	if w.All {
		return fmt.Sprintf("every %s that can be %s", w.place.one, w.done)
	}
	return w.goal() + " of the " + w.weights()
}

// addQuestion states all that the answer depends on, a sentence for each rule.
func (w writer) addQuestion(aim string) {
	p := w.in.Problem
	demand := w.place.count(float64(w.Elements))
	if w.weight != w.place {
		demand += " with " + w.amount(w.Total)
	}
	items := []string{aim, fmt.Sprintf("The input has %s to choose from, and %s.", w.site.count(float64(p.NumSets())), demand)}
	if w.in.hasDistances() {
		items = append(items, w.reachRule())
	}
	if sets := p.Included(); len(sets) > 0 {
		items = append(items, fmt.Sprintf("Fixed in advance, and counted among the chosen: %s.", words.Some(namesOf(p, sets), longestList)))
	}
	if sets := slices.DeleteFunc(slices.Collect(p.Sets()), func(s problem.Set) bool { return !p.IsExcluded(s) }); len(sets) > 0 {
		items = append(items, fmt.Sprintf("Ruled out in advance: %s.", words.Some(namesOf(p, sets), longestList)))
	}
	if w.Start != nil {
		items = append(items, fmt.Sprintf("The search started from an earlier plan of %s, and was free to change it.", w.site.count(float64(len(w.inStart)))))
	}
	w.page.Heading("The question")
	w.page.List(items...)
}

func (w writer) reachRule() string {
	least, most := w.in.radii()
	limit, measured := w.distance(most), "in a straight line"
	if least != most {
		limit = fmt.Sprintf("its own radius, from %s to %s,", w.distance(least), w.distance(most))
	}
	if w.in.Travel != nil {
		measured = "by the travel table"
	} else if w.in.Geometry.Areas != nil {
		measured += " to the centre of its area"
	}
	return fmt.Sprintf("Each %s %s every %s that is at most %s away, %s.", w.site.one, w.verb.one, w.place.one, limit, measured)
}

// addChosen lists the chosen sets.
func (w writer) addChosen() {
	if len(w.Selected) == 0 {
		return
	}
	p, served, sum := w.in.Problem, w.served(w.services), int64(0)
	rows := [][]string{{"#", w.site.one, "status", "adds", w.done + " so far", "lost without it", "serves", "cost"}}
	for i, pick := range w.Selected {
		sum += p.WeightScale().Floor(pick.Gain)
		rows = append(rows, []string{
			strconv.Itoa(i + 1), pick.Name, string(w.statusOf(pick.Set)), words.Grouped(pick.Gain), words.Percent(words.ShareOf(p.WeightScale().Float(sum), w.Total)),
			words.Grouped(pick.Loss), words.Grouped(served[i]), words.Grouped(p.StatedCost(pick.Set)),
		})
	}
	text, textColumns := fmt.Sprintf("The best comes first. “Adds” counts the %s that it %s and those above it do not. “Lost without it” counts the %[1]s that it alone %[2]s.",
		w.weights(), w.verb.one), 3
	if w.in.priced().UnitCosts() {
		dropColumn(rows, 7)
	}
	if w.in.hasDistances() {
		text += fmt.Sprintf(" “Serves” counts the %s in reach that no other is nearer to.", w.weights())
	} else {
		dropColumn(rows, 6)
	}
	if w.statusOf(w.Selected[0].Set) == chosen {
		dropColumn(rows, 2)
		textColumns--
	}
	w.page.Heading("The chosen " + w.site.many)
	w.addTable(rows, textColumns, func(i int, row []page.Cell) {
		row[textColumns].Bar = w.Selected[i].Gain / max(w.Selected[0].Gain, w.Selected[i].Gain, math.SmallestNonzeroFloat64)
	})
	w.page.Note(text)
}

func dropColumn(rows [][]string, column int) {
	for i := range rows {
		rows[i] = slices.Delete(rows[i], column, column+1)
	}
}

func (w writer) addChanges() {
	if w.Start == nil {
		return
	}
	text := fmt.Sprintf("The earlier plan %s %s (%s)", w.verb.one, w.amount(w.Start.StartValue), words.Percent(words.ShareOf(w.Start.StartValue, w.Total)))
	if w.Budget != nil {
		text += " at a cost of " + w.money(w.Start.StartCost)
	}
	if more := minus(w.in.Problem, w.Value, w.Start.StartValue); more > 0 {
		text += fmt.Sprintf(". This one %s %s more", w.verb.one, words.Grouped(more))
	}
	w.page.Heading("Changes to the plan")
	w.page.Text(text + ".")
	w.page.List("New: "+words.Some(w.Start.Added, longestList), "Dropped: "+words.Some(w.Start.Dropped, longestList))
}

func (w writer) addAlternatives() {
	if w.Alternatives == nil {
		return
	}
	w.page.Heading("Alternatives")
	w.page.Text(w.sayAlternatives(w.site) + ". Each is shown by how it differs from the first.")
	for i, row := range w.alternativeRows(words.Grouped)[1:] {
		summary, text := fmt.Sprintf("%s. %s %s", row[0], capital(w.verb.one), w.amount(w.Alternatives[i].Value)), "The answer above."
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
	y := page.Axis{Label: w.weights() + " " + w.done}
	if w.Goal != nil {
		last.Value, last.Bound = w.Cost, w.LowerBound
		y.Label, y.Whole, bound.Name = "cost", w.Budget == nil, "lower bound"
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
