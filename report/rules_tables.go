package report

// This file shows the rules, and how an answer stands to them, in a terminal and on a page.

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/output/page"
	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/internal/rule"
	"github.com/grasp/grasp/problem"
)

// groupRows has a header, and a row for each group.
func (a *Answer) groupRows() [][]string {
	rows := [][]string{{"group", "chosen", "quota"}}
	for _, g := range a.Groups {
		rows = append(rows, []string{g.Group, strconv.Itoa(g.Count), rule.SayRange(problem.Quota(g.Quota))})
	}
	return rows
}

// coveredRows has a header, and a row for each number of covers, or for each band.
func (a *Answer) coveredRows(header []string, number, distance func(float64) string) [][]string {
	_, total := a.reached()
	rows := [][]string{header}
	add := func(label, worth string, c Covered) {
		rows = append(rows, []string{label, worth, number(float64(c.Elements)), number(c.Weight), words.Percent(words.ShareOf(c.Weight, total))})
	}
	for i, c := range a.CoveredTimes {
		worth := "1"
		if i < len(a.Rules.Levels) {
			worth = words.Plain(a.Rules.Levels[i])
		}
		add("at least "+rule.SayTimes(c.Times), worth, c.Covered)
	}
	for i, c := range a.CoveredBands {
		add(a.sayBand(i, distance), words.Plain(c.Share), c.Covered)
	}
	if len(a.Rules.Levels)+len(a.Rules.Bands) == 0 {
		dropColumn(rows, 1)
	}
	return rows
}

// sayBand is "up to 500 m", or "500 m to 1 km".
func (a *Answer) sayBand(i int, distance func(float64) string) string {
	if i == 0 {
		return "up to " + distance(a.CoveredBands[0].Radius)
	}
	return distance(a.CoveredBands[i-1].Radius) + " to " + distance(a.CoveredBands[i].Radius)
}

// writeRuleTables writes how much is covered how, and the groups, for a terminal.
func (a *Answer) writeRuleTables(w io.Writer) {
	if a.scored() {
		fmt.Fprintln(w)
		safetext.WriteColumns(w, a.coveredRows([]string{"covered", "counts", "elements", "weight", "share"}, words.Plain, a.sayDistance), 0)
	}
	if a.Groups != nil {
		fmt.Fprintln(w)
		safetext.WriteColumns(w, a.groupRows(), 0, 2)
	}
	a.writeGroups(w)
}

// sayDistance writes a distance in full, as a flag would take it.
func (a *Answer) sayDistance(distance float64) string {
	return strings.TrimSpace(words.Plain(distance) + " " + a.in.unit())
}

// addRuleTables adds the same tables to a page.
func (w writer) addRuleTables() {
	if w.scored() {
		heading := "How often " + w.done
		if w.CoveredBands != nil {
			heading = capital(w.done) + " in each band"
		}
		rows := w.coveredRows([]string{w.done, "counts", w.place.many, w.weights(), "share"}, words.Grouped, w.distance)
		if w.weight == w.place {
			dropColumn(rows, len(rows[0])-2)
		}
		w.page.Heading(heading)
		w.addTable(rows, 1, func(int, []page.Cell) {})
	}
	if w.Groups != nil {
		w.page.Heading("The quotas")
		rows, groups, chosen := w.groupRows(), w.ruled.Rules().Groups, map[string][]problem.Set{}
		for _, pick := range w.Selected {
			chosen[groups[pick.Set]] = append(chosen[groups[pick.Set]], pick.Set)
		}
		const mostNamed = 3 // on a row
		rows[0] = slices.Insert(rows[0], 1, w.site.many)
		for i, g := range w.Groups {
			rows[i+1] = slices.Insert(rows[i+1], 1, w.someSites(chosen[g.Group], mostNamed))
		}
		w.addTable(rows, 2, func(int, []page.Cell) {})
	}
}

// ruleSentences has one for each rule.
func (w writer) ruleSentences() []string {
	stated := w.Rules.stated()
	length := vocabulary{unit: cmp.Or(stated.ApartUnit, map[bool]string{true: w.unit}[w.in.Travel == nil])}.distance
	return stated.Sentences(rule.Vocabulary{
		Site: w.site.one, Sites: w.site.many, Place: w.place.one, Covers: w.verb.one, Covered: w.done, Distance: w.distance, Length: length,
	})
}
