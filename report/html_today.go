package report

// This file shows today beside the proposal, and the cover of each group.

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/output/page"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

// mostInLead is how many sites the top of a page names.
const mostInLead = 12

// changing reports whether the question is what to add to today's sets, or to close or move.
func (a *Answer) changing() bool { return a.ruled.Rules().Change != nil }

// then names the baseline: "today", "the earlier plan" or "the fixed sites alone".
func (w writer) then() string {
	switch {
	case w.changing():
		return "today"
	case w.Start != nil:
		return "the earlier plan"
	}
	return "the fixed " + w.site.many + " alone"
}

// closing is the word for a set of the baseline that the answer lacks.
func (w writer) closing() string {
	if w.changing() {
		return string(closed)
	}
	return string(dropped)
}

// newSets returns the chosen ones that were not there before, best first.
func (a *Answer) newSets() []problem.Set {
	return slices.DeleteFunc(a.Sets(), func(s problem.Set) bool { return a.statusOf(s).isOld() })
}

// findings are the sentences under the headline.
func (w writer) findings() []string {
	findings := []string{w.proof()}
	if w.before != nil {
		findings = append(findings, w.sayShift())
	}
	if groups := w.rankedGroups(); len(groups) > 1 {
		worst, best := groups[0], groups[len(groups)-1]
		findings = append(findings, fmt.Sprintf("By %s, the share %s runs from %s in %s to %s in %s.",
			cmp.Or(w.in.By, "group"), w.done, words.Percent(worst.Share()), worst.Group, words.Percent(best.Share()), best.Group))
	}
	return findings
}

// sayShift is "Against today, 9,120 people gain and 340 lose. New: Harbour, Mill. Closed: Depot."
func (w writer) sayShift() string {
	text := "Against " + w.then() + ", "
	switch more, less := w.before.weight(gained), w.before.weight(lost); {
	case more == 0 && less == 0:
		text += "nothing is gained or lost."
	case less == 0:
		text += fmt.Sprintf("cover is gained for %s, and lost for none.", w.amount(more))
	case more == 0:
		text += fmt.Sprintf("cover is lost for %s, and gained for none.", w.amount(less))
	default:
		text += fmt.Sprintf("cover is gained for %s, and lost for %s.", w.amount(more), words.Grouped(less))
	}
	if fresh := w.newSets(); len(fresh) > 0 {
		text += " New: " + w.someSites(fresh, mostInLead) + "."
	}
	if gone := w.droppedSets(); len(gone) > 0 {
		text += " " + capital(w.closing()) + ": " + w.someSites(gone, mostInLead) + "."
	}
	return text
}

// addChanges sets the baseline beside the answer, and lists what closes and who loses by it.
func (w writer) addChanges() {
	b := w.before
	if b == nil {
		return
	}
	heading, now := "Changes to the plan", "this plan"
	if w.changing() {
		heading, now = "Today and the proposal", "proposal"
	} else if w.Start == nil {
		heading = "What the new " + w.site.many + " add"
	}
	w.page.Heading(heading)
	rows := [][]string{{"", w.then(), now, "change"}}
	add := func(label string, then, now float64, say, sayChange func(float64) string) {
		change := "none"
		if gap := significant(math.Abs(now-then), 12); gap > 0 {
			change = map[bool]string{true: "+", false: "−"}[now > then] + sayChange(gap)
		}
		rows = append(rows, []string{label, say(then), say(now), change})
	}
	count := func(label string, then, now float64) { add(label, then, now, words.Grouped, words.Grouped) }
	reachedThen := b.reached()
	reachedNow, total := w.reached()
	count(capital(w.site.many), float64(len(b.Selected)), float64(len(w.Selected)))
	add(capital(w.weights())+" "+w.done, reachedThen, reachedNow, words.Grouped, func(float64) string {
		return words.Grouped(math.Abs(minus(w.in.Problem, reachedNow, reachedThen)))
	})
	shareThen, shareNow := words.ShareOf(reachedThen, total), words.ShareOf(reachedNow, total)
	add("Share "+w.done, shareThen, shareNow, words.Percent, func(float64) string {
		return fmt.Sprintf("%.2f points", math.Abs(asShown(shareNow)-asShown(shareThen)))
	})
	if w.scored() {
		count("Score", b.Value, w.Value)
	}
	if then, now := b.tripsOf(b.services), w.tripsOf(w.services); then.weight > 0 && now.weight > 0 {
		add("Mean trip", then.mean, now.mean, w.roughly, w.roughly)
		add("Longest trip", then.longest, now.longest, w.atMost, w.roughly)
	}
	if !w.in.priced().UnitCosts() {
		add(capital(w.costs()), b.statedCost(), w.statedCost(), w.money, w.money)
	}
	w.addTable(rows, 1, func(int, []page.Cell) {})
	w.addClosed()
	w.addLosers()
}

// asShown returns the percentage that a page has for a share, so that a difference is the one that a reader works out.
func asShown(share float64) float64 {
	percent, _ := strconv.ParseFloat(strings.Trim(words.Percent(share), "<>%"), 64) // It is a number.
	return percent
}

func (w writer) addClosed() {
	gone := w.droppedSets()
	if len(gone) == 0 {
		return
	}
	p, loads := w.in.Problem, w.before.loadsBySet()
	rows := [][]string{{w.closing() + " " + w.site.one, w.done + " before", "of whom now left out", "its load before"}}
	for _, set := range gone {
		var all, left int64
		for _, e := range p.Members(set) {
			if all += p.Weight(e); w.services[e].count == 0 {
				left += p.Weight(e)
			}
		}
		rows = append(rows, []string{w.siteName(set), words.Grouped(p.WeightScale().Float(all)), words.Grouped(p.WeightScale().Float(left)), words.Grouped(loads[set].whole)})
	}
	if !w.in.hasDistances() {
		dropColumn(rows, 3)
	}
	w.addTable(rows, 1, func(int, []page.Cell) {})
}

// addLosers lists the heaviest places that lose cover.
func (w writer) addLosers() {
	p, b := w.in.Problem, w.before
	losers := slices.DeleteFunc(slices.Collect(p.Elements()), func(e problem.Element) bool { return b.shifts[e] != lost })
	if len(losers) == 0 {
		return
	}
	slices.SortStableFunc(losers, func(x, y problem.Element) int { return cmp.Compare(p.Weight(y), p.Weight(x)) })
	trip := func(s service) string {
		if s.nearest < 0 {
			return ""
		}
		return w.atMost(s.distance)
	}
	rows := [][]string{{w.place.one, w.weights(), "trip before", "trip now"}}
	for _, e := range losers[:min(len(losers), longestList)] {
		rows = append(rows, []string{w.placeName(e), words.Grouped(p.WeightScale().Float(p.Weight(e))), trip(b.services[e]), trip(w.services[e])})
	}
	if !w.in.hasDistances() {
		dropColumn(rows, 3)
		dropColumn(rows, 2)
	}
	w.page.Details("Cover is lost in "+w.place.count(float64(len(losers))), false, func() {
		w.addTable(rows, 1, func(int, []page.Cell) {})
		if more := len(losers) - longestList; more > 0 {
			w.page.Note(fmt.Sprintf("And %s more, which --assignments lists.", words.Grouped(float64(more))))
		}
	})
}

// rankedGroups returns those that weigh something, the least covered first.
func (w writer) rankedGroups() []GroupCover {
	return slices.DeleteFunc(w.worstFirst(), func(g GroupCover) bool { return g.Total == 0 })
}

// addGroups shows the cover of each group, and folds away the best covered if they are many.
func (w writer) addGroups() {
	const mostShown, shareColumn = 25, 3
	groups := w.rankedGroups()
	if len(groups) == 0 {
		return
	}
	table := func(groups []GroupCover) {
		rows := w.coverRows(groups, words.Grouped)
		if rows[0][1], rows[0][2] = w.weights(), w.done; w.scored() {
			rows[0][1], rows[0][2] = "full score", "score"
		}
		if w.Start != nil {
			rows[0][shareColumn+1] = map[bool]string{true: "share today", false: "share before"}[w.changing()]
		}
		w.addTable(rows, 1, func(i int, row []page.Cell) {
			g := groups[i]
			if row[shareColumn].Bar = g.Share(); g.Today != nil && g.Value < *g.Today {
				row[shareColumn].Tone = page.Bad
			}
		})
	}
	w.page.Heading(capital(w.done) + " by " + cmp.Or(w.in.By, "group"))
	table(groups[:min(len(groups), mostShown)])
	if rest := groups[min(len(groups), mostShown):]; len(rest) > 0 {
		w.page.Details(fmt.Sprintf("%s more that are %s as well or better", words.Grouped(float64(len(rest))), w.done), false, func() { table(rest) })
	}
	note := "The least " + w.done + " comes first."
	if slices.ContainsFunc(groups, func(g GroupCover) bool { return g.Today != nil && g.Value < *g.Today }) {
		note += " A share in orange has fallen."
	}
	w.page.Note(note)
	if w.Unfloored != nil {
		w.page.Text("The floors " + w.sayFloorsCost(words.Grouped, w.site) + ".")
	}
}
