package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/grasp/grasp/internal/output/page"
	"github.com/grasp/grasp/internal/output/words"
)

// With more old sites than this, a page folds them away, and numbers and names only the new ones.
const mostOldShown = 12

// folded reports whether it does.
func (a *Answer) folded() bool { return len(a.Selected)-len(a.newSets()) > mostOldShown }

// numbers returns that of each chosen set, in the table and on the map, or "".
func (a *Answer) numbers() []string {
	numbers, folded, n := make([]string, len(a.Selected)), a.folded(), 0
	for i, pick := range a.Selected {
		if !folded || !a.statusOf(pick.Set).isOld() {
			n++
			numbers[i] = strconv.Itoa(n)
		}
	}
	return numbers
}

// addChosen lists the chosen sets.
func (w writer) addChosen() {
	if len(w.Selected) == 0 {
		return
	}
	rows, note := w.chosenRows()
	if !w.folded() {
		w.page.Heading("The chosen " + w.site.many)
		w.addSiteTable(rows, func(status) bool { return true })
		w.page.Note(note)
		return
	}
	old, summary := len(w.Selected)-len(w.newSets()), "The %s that stay"
	if old < len(w.Selected) {
		w.page.Heading("The new " + w.site.many)
		w.addSiteTable(rows, func(s status) bool { return !s.isOld() })
	} else {
		w.page.Heading("The chosen " + w.site.many)
	}
	if w.Start == nil {
		summary = "The %s that were fixed in advance"
	}
	w.page.Details(fmt.Sprintf(summary, w.site.count(float64(old))), false, func() { w.addSiteTable(rows, status.isOld) })
	w.page.Note(note)
}

// The first columns of the table of chosen sets.
const numberColumn, statusColumn, gainColumn = 0, 2, 3

// addSiteTable adds the rows of some of the chosen sets.
func (w writer) addSiteTable(all [][]string, shows func(status) bool) {
	rows, textColumns := [][]string{slices.Clone(all[0])}, gainColumn
	var gains []float64
	for i, pick := range w.Selected {
		if shows(w.statusOf(pick.Set)) {
			rows, gains = append(rows, slices.Clone(all[i+1])), append(gains, pick.Gain)
		}
	}
	alike := !slices.ContainsFunc(rows[1:], func(row []string) bool { return row[statusColumn] != rows[1][statusColumn] })
	if alike && (w.folded() || rows[1][statusColumn] == string(chosen)) {
		dropColumn(rows, statusColumn)
		textColumns--
	}
	if rows[1][numberColumn] == "" {
		dropColumn(rows, numberColumn)
		textColumns--
	}
	largest := max(slices.Max(gains), math.SmallestNonzeroFloat64)
	w.addTable(rows, textColumns, func(i int, row []page.Cell) { row[textColumns].Bar = gains[i] / largest })
}

// chosenRows has a header and a row for each chosen set. The note explains them.
func (w writer) chosenRows() (rows [][]string, note string) {
	const soFarColumn, servedColumn, costColumn = 4, 6, 9
	p, loads, numbers, sum := w.ruled, w.loads(w.services), w.numbers(), int64(0)
	rows = [][]string{{"#", w.site.one, "status", "adds", w.done + " so far", "lost without it", "serves", "load", "mean trip", w.costs()}}
	for i, pick := range w.Selected {
		sum += p.WeightScale().Floor(pick.Gain)
		cost, trip := words.Grouped(p.StatedCost(pick.Set)), ""
		if w.timed() {
			cost = w.money(p.StatedCost(pick.Set))
		}
		if loads[i].whole > 0 {
			trip = w.roughly(loads[i].meanTrip)
		}
		rows = append(rows, []string{
			numbers[i], w.siteName(pick.Set), string(w.statusOf(pick.Set)), words.Grouped(pick.Gain), words.Percent(words.ShareOf(p.WeightScale().Float(sum), w.Total)),
			words.Grouped(pick.Loss), words.Grouped(loads[i].served), words.Grouped(loads[i].whole), trip, cost,
		})
	}
	switch {
	case w.timed():
		note = "They are in the order to run them: first the one that adds the most for its time."
	case w.changing() || len(w.in.Problem.Included()) > 0:
		note = fmt.Sprintf("The %s that are there already count first, and then the best of the others.", w.site.many)
	default:
		note = "The best comes first."
	}
	if w.scored() {
		rows[0][soFarColumn] = "score so far"
		note += " “Adds” is what it adds to the score of those before it. “Lost without it” is what the score would lose without it."
	} else {
		note += fmt.Sprintf(" “Adds” counts the %s that it %s and those before it do not. “Lost without it” counts the %[1]s that it alone %[2]s.", w.weights(), w.verb.one)
	}
	if w.in.priced().UnitCosts() {
		dropColumn(rows, costColumn)
	}
	if w.in.hasDistances() {
		return rows, note + fmt.Sprintf(" “Serves” counts the %s in reach that no other is nearer to. “Load” and “mean trip” take in those beyond its reach too.", w.weights())
	}
	for range costColumn - servedColumn {
		dropColumn(rows, servedColumn)
	}
	return rows, note
}
