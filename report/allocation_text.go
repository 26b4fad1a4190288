package report

import (
	"bufio"
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

// tripDigits are those of a trip in a terminal. The JSON has them all.
const tripDigits = 5

// A style says how a terminal or a page writes things.
type style struct {
	number, trip func(float64) string
	site         noun
	siteName     func(problem.Set) string
}

func (a *Allocation) textStyle() style {
	trip := func(distance float64) string { return a.view.sayDistance(significant(distance, tripDigits)) }
	return style{words.Plain, trip, nounOf("sites"), a.view.in.Problem.SetName}
}

// searched returns the view, with what is known of the search now.
func (a *Allocation) searched() *Answer {
	v := a.view
	v.Stop, v.Iterations, v.Seconds, v.Seed, v.Jobs, v.History = a.Stop, a.Iterations, a.Seconds, a.Seed, a.Jobs, a.History
	v.Constructor, v.LocalSearch = a.Constructor, a.LocalSearch
	return v
}

// WriteText writes the allocation for a terminal.
func (a *Allocation) WriteText(out io.Writer) error {
	w, s := bufio.NewWriter(out), a.textStyle()
	line := func(label, text string) {
		if text != "" {
			fmt.Fprintf(w, "%-9s %s\n", label, safetext.Terminal(text))
		}
	}
	table := func(rows [][]string, textColumns ...int) {
		if len(rows) > 1 {
			fmt.Fprintln(w)
			safetext.WriteColumns(w, rows, textColumns...)
		}
	}
	line("Served", a.sayServed())
	line("Trips", a.say(s))
	if gap := a.sayProof(s); a.Optimal {
		line("Gap", "0%, "+gap)
	} else {
		line("Gap", gap)
	}
	line("Left out", a.sayLeftOut(nounOf("places"), s.number))
	if a.Shared > 0 {
		line("Shared", words.Counted(a.Shared, "place")+", each among several sites")
	}
	line("Rules", a.Rules.String())
	line("Stopped", a.searched().sayStop())
	if strings.HasPrefix(a.LocalSearch, "auto:") {
		line("Jobs", a.view.sayJobs())
	}
	for _, note := range a.Notes {
		line("Note", note)
	}
	table(a.loadRows(s), 1)
	table(a.view.groupRows(), 0, 2)
	const mostGroups = 40
	rows := a.groupRows(s)
	if table(rows[:min(len(rows), 1+mostGroups)], 0); len(a.By) > mostGroups {
		fmt.Fprintf(w, "and %d more that are served as well or better; the JSON has them all\n", len(a.By)-mostGroups)
	}
	if a.Start != nil {
		labels := [...]string{"Start", "Dropped", "Added"}
		if a.view.ruled.Rules().Change != nil {
			labels = [...]string{"Today", "Closes", "Opens"}
		}
		fmt.Fprintln(w)
		line(labels[0], a.sayStart(s))
		line(labels[1], words.Listed(a.Start.Dropped))
		line(labels[2], words.Listed(a.Start.Added))
	}
	return w.Flush()
}

func (a *Allocation) sayServed() string {
	text := fmt.Sprintf("%s of %s (%s) with %s", words.Plain(a.Value), words.Plain(a.Total), words.Percent(words.ShareOf(a.Value, a.Total)), words.Counted(len(a.Selected), "site"))
	if a.Budget != nil {
		if text += " at a cost of " + words.Plain(a.Cost); a.Cover == nil {
			text += ", from a budget of " + words.Plain(*a.Budget)
		}
	}
	return text
}

func (t Trips) say(s style) string {
	if t.Mean == nil {
		return ""
	}
	return fmt.Sprintf("%s on average, and %s at the longest", s.trip(*t.Mean), s.trip(*t.Longest))
}

// sayProof says how good the answer is known to be.
func (a *Allocation) sayProof(s style) string {
	_, bound := a.figure(a.Minimize)
	gap, goal := words.GapPercent(a.gap(a.Minimize)), ""
	if a.Cover != nil {
		if goal = words.ExactPercent(*a.Cover); a.p.Question().All {
			goal = "all that can be served"
		}
	}
	switch {
	case a.Minimize == "" && a.Optimal:
		return "proven optimal: no choice within the limit serves more"
	case a.Minimize == "":
		return fmt.Sprintf("at most %s below the optimum: no choice within the limit serves more than %s", gap, s.number(bound))
	case a.Minimize == "distance" && a.Optimal:
		return "proven optimal: no choice within the limit has shorter trips on average"
	case a.Minimize == "distance" && bound == 0:
		return "not known: the time was too short for a bound"
	case a.Minimize == "distance":
		return fmt.Sprintf("at most %s: no choice within the limit has a mean trip below %s", gap, s.trip(roundedDown(bound/a.Total, roughDigits+1)))
	case a.Minimize == "sets" && a.Optimal:
		return fmt.Sprintf("proven optimal: fewer %s cannot serve %s", s.site.many, goal)
	case a.Minimize == "sets":
		return fmt.Sprintf("not proven optimal: to serve %s takes at least %s", goal, s.site.count(bound))
	case a.Optimal:
		return fmt.Sprintf("proven optimal: cheaper %s cannot serve %s", s.site.many, goal)
	}
	return fmt.Sprintf("not proven optimal: to serve %s costs at least %s", goal, s.number(bound))
}

func roundedDown(x float64, digits int) float64 {
	if x <= 0 {
		return 0
	}
	step := math.Pow10(int(math.Floor(math.Log10(x))) + 1 - digits)
	return significant(math.Floor(x/step)*step, digits)
}

// sayLeftOut is empty if all are served.
func (a *Allocation) sayLeftOut(place noun, number func(float64) string) string {
	whole := fmt.Sprintf("%s of %s %s", number(float64(a.Uncovered)), number(float64(a.Elements)), place.many)
	switch {
	case a.Uncovered+a.Partly == 0:
		return ""
	case a.Partly == 0:
		return whole
	case a.Uncovered == 0:
		return "a part of " + place.count(float64(a.Partly))
	}
	return fmt.Sprintf("%s, and a part of %d more", whole, a.Partly)
}

func (a *Allocation) sayStart(s style) string {
	text := fmt.Sprintf("serves %s (%s)", s.number(a.Start.Value), words.Percent(words.ShareOf(a.Start.Value, a.Total)))
	if a.Budget != nil {
		text += " at a cost of " + s.number(a.Start.Cost)
	}
	if trips := a.Start.say(s); trips != "" {
		text += ", with trips of " + trips
	}
	return text
}

// optional formats a number that may be missing.
func optional(x *float64, format func(float64) string) string {
	if x == nil {
		return ""
	}
	return format(*x)
}

// withoutEmptyColumns drops the columns that have nothing under their header.
func withoutEmptyColumns(rows [][]string) [][]string {
	for column := len(rows[0]) - 1; column >= 0 && len(rows) > 1; column-- {
		if !slices.ContainsFunc(rows[1:], func(row []string) bool { return row[column] != "" }) {
			dropColumn(rows, column)
		}
	}
	return rows
}

// loadRows has a header, and a row for each chosen site.
func (a *Allocation) loadRows(s style) [][]string {
	rows := [][]string{{"#", s.site.one, "load", "capacity", "used", "mean trip", "longest", "cost"}}
	for i, site := range a.Selected {
		used := optional(site.Capacity, func(capacity float64) string { return words.Percent(words.ShareOf(site.Load, capacity)) })
		row := []string{strconv.Itoa(i + 1), s.siteName(site.Set), s.number(site.Load), optional(site.Capacity, s.number), used, optional(site.Mean, s.trip), optional(site.Longest, s.trip), ""}
		if a.view.in.Problem.IsIncluded(site.Set) {
			row[1] += " (included)"
		}
		if a.Budget != nil {
			row[7] = s.number(site.Cost)
		}
		rows = append(rows, row)
	}
	return withoutEmptyColumns(rows)
}

// groupRows has a header, and a row for each group of elements: the least served first, and of those the farthest.
func (a *Allocation) groupRows(s style) [][]string {
	rows := [][]string{{cmp.Or(a.view.in.By, "group"), "total", "served", "share", "today", "mean trip", "today's", "longest"}}
	mean := func(g GroupTrips) float64 { return *cmp.Or(g.Mean, new(float64)) }
	for _, g := range slices.SortedStableFunc(slices.Values(a.By), func(g, h GroupTrips) int {
		return cmp.Or(cmp.Compare(g.Share(), h.Share()), cmp.Compare(mean(h), mean(g)))
	}) {
		today := optional(g.Today, func(value float64) string { return words.Percent(words.ShareOf(value, g.Total)) })
		if g.Value == 0 { // Nobody travels, which is not a short trip.
			g.Mean, g.Longest = nil, nil
		}
		if g.Today != nil && *g.Today == 0 {
			g.TodayMean = nil
		}
		rows = append(rows, []string{
			g.Group, s.number(g.Total), s.number(g.Value), words.Percent(g.Share()), today, optional(g.Mean, s.trip), optional(g.TodayMean, s.trip), optional(g.Longest, s.trip),
		})
	}
	return withoutEmptyColumns(rows)
}

// measuredDigits are those of a distance in a table or a layer.
const measuredDigits = 10

func measured(distance float64) string { return words.Plain(significant(distance, measuredDigits)) }

// WriteSelected writes a CSV row for each chosen site: its load against its capacity, its trips and its place, as far as they are known.
func (a *Allocation) WriteSelected(w io.Writer) error {
	p, g := a.view.in.Problem, a.view.in.Geometry
	rows := [][]string{{"set", "rank", "status", "load", "capacity", "mean_distance", "longest_distance", "cost"}}
	if g != nil && g.Geographic && !isProjected(g) {
		rows[0] = append(rows[0], "lon", "lat")
	} else if g != nil {
		rows[0] = append(rows[0], "x", "y")
	}
	for i, site := range a.Selected {
		row := []string{
			safetext.Cell(site.Name), strconv.Itoa(i + 1), string(a.view.statusOf(site.Set)), words.Plain(site.Load), optional(site.Capacity, words.Plain),
			optional(site.Mean, measured), optional(site.Longest, measured), words.Plain(p.StatedCost(site.Set)),
		}
		if g != nil {
			row = append(row, coordinates(g, g.Sites[site.Set])...)
		}
		rows = append(rows, row)
	}
	return csv.NewWriter(w).WriteAll(withoutEmptyColumns(rows))
}

// WriteAssignments writes a CSV row for each part of an element that a site serves, and a row
// without a site for any that is left. So the amounts of an element add up to its weight.
func (a *Allocation) WriteAssignments(w io.Writer) error {
	p, table, columns := a.view.in.Problem, csv.NewWriter(w), 4
	if a.Distance != nil {
		columns++
	}
	write := func(row ...string) { _ = table.Write(row[:columns]) } // table.Error reports a failed write
	write("element", "weight", "set", "amount", "distance")
	for e, shares := range a.byElement() {
		name, weight := safetext.Cell(p.ElementName(e)), p.WeightScale().Format(p.Weight(e))
		for _, s := range shares {
			write(name, weight, safetext.Cell(p.SetName(s.Set)), words.Plain(s.Amount), measured(s.Distance))
		}
		if left := a.unserved(e, shares); left > 0 || len(shares) == 0 {
			write(name, weight, "", words.Plain(left), "")
		}
	}
	table.Flush()
	return table.Error()
}
