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
	"github.com/grasp/grasp/problem"
)

// groupRows has a header, and a row for each group.
func (a *Answer) groupRows() [][]string {
	rows := [][]string{{"group", "chosen", "quota"}}
	for _, g := range a.Groups {
		rows = append(rows, []string{g.Group, strconv.Itoa(g.Count), sayRange(g.Quota)})
	}
	return rows
}

func sayRange(q Quota) string {
	switch {
	case q.Max == nil && q.Min == 0:
		return "any"
	case q.Max == nil:
		return fmt.Sprintf("at least %d", q.Min)
	case q.Min == *q.Max:
		return fmt.Sprintf("exactly %d", q.Min)
	case q.Min == 0:
		return fmt.Sprintf("at most %d", *q.Max)
	}
	return fmt.Sprintf("%d to %d", q.Min, *q.Max)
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
		add("at least "+sayTimes(c.Times), worth, c.Covered)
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
func (w writer) ruleSentences() (sentences []string) {
	r := w.Rules
	if r == nil {
		return nil
	}
	say := func(has bool, format string, args ...any) {
		if has {
			sentences = append(sentences, fmt.Sprintf(format, args...))
		}
	}
	say(len(r.Levels) > 0, "Towards the score, each %s counts for every chosen %s that %s it: in turn at %s, and then no more.",
		w.place.one, w.site.one, w.verb.one, joined(r.Levels, words.ExactPercent))
	say(r.Times > 1 && !r.OwnTimes, "Each %s should be %s %s, and each of those counts towards the score.", w.place.one, w.done, sayTimes(r.Times))
	say(r.OwnTimes, "Each %s should be %s as often as the input says, or else %s, and each of those counts towards the score.", w.place.one, w.done, sayTimes(max(r.Times, 1)))
	say(len(r.Bands) > 0, "Towards the score, each %s counts by its nearest chosen %s: %s.", w.place.one, w.site.one,
		joined(r.Bands, func(b Band) string { return words.ExactPercent(b.Share) + " within " + w.distance(b.Radius) }))
	say(len(r.Quotas) > 0, "The number of chosen %s is %s.", w.site.many, joined(r.Quotas, func(q Quota) string {
		return sayRange(q) + " in " + cmp.Or(q.Group, map[bool]string{false: "each group", true: "each group without a quota of its own"}[len(r.Quotas) > 1])
	}))
	say(r.Apart > 0, "Any two chosen %s are at least %s apart in a straight line, unless both were fixed in advance.", w.site.many,
		vocabulary{unit: cmp.Or(string(r.ApartUnit), map[bool]string{true: w.unit}[w.in.Travel == nil])}.distance(r.Apart))
	say(r.Apart == 0 && r.TooClose > 0, "There are %s of %s that may not both be chosen.", words.Counted(r.TooClose, "pair"), w.site.many)
	say(r.Disjoint, "No %s is %s by two chosen %s.", w.place.one, w.done, w.site.many)
	return sentences
}
