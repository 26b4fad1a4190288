package report

// This file shows who is covered: each group of elements, and what the floors cost.

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

// A GroupCover is what an answer does for a group of elements. Under levels or bands its figures are scores.
type GroupCover struct {
	Group string  `json:"group"`
	Total float64 `json:"total"`
	Value float64 `json:"value"`
	Floor float64 `json:"floor,omitempty"` // the least share
	// Today is the value under the plan that the answer started from, if there is one.
	Today *float64 `json:"today,omitempty"`
}

// Share returns the part of the group that is covered.
func (g GroupCover) Share() float64 { return words.ShareOf(g.Value, g.Total) }

// Unfloored is the answer to the same question without the floors.
type Unfloored struct {
	Value   float64  `json:"value"`
	Cost    float64  `json:"cost"`
	Radius  *float64 `json:"radius,omitempty"`
	Optimal bool     `json:"optimal"`
	// Below has the groups that it leaves under their floors.
	Below []GroupCover `json:"below"`
}

// elementGroups returns the group of each element, or nil.
func (a *Answer) elementGroups() []string {
	if groups := a.ruled.Rules().ElementGroups; len(groups) > 0 {
		return groups
	}
	return a.in.ElementGroups
}

// coverByGroup returns what some sets do for each group.
func (a *Answer) coverByGroup(sets []problem.Set) (covers []GroupCover) {
	rules, scale := a.ruled.Rules(), a.ruled.WeightScale()
	if rules.ElementGroups = a.elementGroups(); len(rules.ElementGroups) == 0 {
		return nil
	}
	floors, _ := rules.GroupFloors() // The problem was built with them.
	values, totals := tallyOf(a.ruled, sets).byGroup(rules.ElementGroups)
	for _, f := range floors {
		covers = append(covers, GroupCover{Group: f.Group, Total: scale.Float(totals[f.Group]), Value: scale.Float(values[f.Group]), Floor: f.Share})
	}
	return covers
}

// describeGroups sets By from the chosen sets, and from today's.
func (a *Answer) describeGroups() {
	if a.By = a.coverByGroup(a.Sets()); a.Start != nil {
		for i, today := range a.coverByGroup(a.today) {
			a.By[i].Today = &today.Value
		}
	}
}

// SetUnfloored adds the answer to the same question without the floors, to show what they cost.
func (a *Answer) SetUnfloored(free *Answer) {
	a.Unfloored = &Unfloored{Value: free.Value, Cost: free.Cost, Optimal: free.Optimal, Below: []GroupCover{}}
	if free.isRadius() {
		a.Unfloored.Radius = free.Radius
	}
	view := Answer{in: a.in, ruled: free.ruled}
	view.in.ElementGroups = a.elementGroups()
	for i, g := range view.coverByGroup(free.Sets()) {
		if g.Floor = a.By[i].Floor; g.Share() < g.Floor-shareSlack {
			a.Unfloored.Below = append(a.Unfloored.Below, g)
		}
	}
}

// shareSlack is the error of a share that is worked out in floats.
const shareSlack = 1e-14

// sayFloorsCost compares the answer with the one without floors. number writes a value or a cost.
func (a *Answer) sayFloorsCost(number func(float64) string, set noun) string {
	free := a.Unfloored
	var price string
	switch {
	case a.isRadius() && *a.Radius > *free.Radius:
		price = "a longer radius; without them it is " + a.sayDistance(a.tidy(*free.Radius, textDigits, math.Ceil))
	case a.Goal != nil && !a.isRadius() && a.Cost > free.Cost && a.Minimize == "sets":
		price = fmt.Sprintf("%s more; without them the answer has %s", set.count(a.Cost-free.Cost), number(free.Cost))
	case a.Goal != nil && !a.isRadius() && a.Cost > free.Cost:
		price = fmt.Sprintf("%s more; without them the answer costs %s", number(significant(a.Cost-free.Cost, 12)), number(free.Cost))
	case a.Goal == nil && a.Value < free.Value:
		less := minus(a.ruled, free.Value, a.Value)
		price = fmt.Sprintf("%s (%s of the total); without them the answer covers %s", number(less), words.Percent(words.ShareOf(less, a.Total)), number(free.Value))
	case free.Optimal:
		return "cost nothing"
	default:
		return "cost nothing that was found"
	}
	if len(free.Below) > 0 {
		worst := slices.MinFunc(free.Below, func(g, h GroupCover) int { return cmp.Compare(g.Share(), h.Share()) })
		price += fmt.Sprintf(", but leaves %s below the floor, down to %s in %s", words.Counted(len(free.Below), "group"), words.Percent(worst.Share()), worst.Group)
	}
	if a.Optimal && free.Optimal {
		return "cost " + price
	}
	return "cost about " + price
}

// within says among which choices an answer is the best. Beside what the floors cost, the limit alone would be untrue.
func (a *Answer) within() string {
	if a.Rules != nil && len(a.Rules.Floors) > 0 {
		return "within the limit and the floors"
	}
	return "within the limit"
}

// worstFirst returns the groups, the least covered first.
func (a *Answer) worstFirst() []GroupCover {
	return slices.SortedStableFunc(slices.Values(a.By), func(g, h GroupCover) int { return cmp.Compare(g.Share(), h.Share()) })
}

// coverRows has a header, and a row for each of the groups.
func (a *Answer) coverRows(groups []GroupCover, number func(float64) string) [][]string {
	rows := [][]string{{cmp.Or(a.in.By, "group"), "total", "covered", "share", "today", "floor"}}
	for _, g := range groups {
		row := []string{g.Group, number(g.Total), number(g.Value), words.Percent(g.Share()), "", ""}
		if g.Today != nil {
			row[4] = words.Percent(words.ShareOf(*g.Today, g.Total))
		}
		if g.Floor > 0 {
			row[5] = words.ExactPercent(g.Floor)
		}
		rows = append(rows, row)
	}
	if len(a.ruled.Rules().Floors) == 0 {
		dropColumn(rows, 5)
	}
	if a.Start == nil {
		dropColumn(rows, 4)
	}
	return rows
}

// writeGroups writes the cover of each group for a terminal, or of the least covered if they are many.
func (a *Answer) writeGroups(w io.Writer) {
	const most = 40
	if len(a.By) == 0 {
		return
	}
	fmt.Fprintln(w)
	safetext.WriteColumns(w, a.coverRows(a.worstFirst()[:min(len(a.By), most)], words.Plain), 0)
	if len(a.By) > most {
		fmt.Fprintf(w, "and %d more that are covered as well or better; the JSON has them all\n", len(a.By)-most)
	}
}
