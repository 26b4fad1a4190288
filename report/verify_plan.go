package report

// This file recounts the rules of a plan: floors, and a change to today's sets.

import (
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

// A storedGroup is what an answer claims of a group of elements.
type storedGroup struct {
	Group string       `json:"group"`
	Total *json.Number `json:"total"`
	Value *json.Number `json:"value"`
}

// tallyOf returns the tally of some sets.
func tallyOf(p *problem.Problem, sets []problem.Set) *tally {
	t := newTally(p)
	for _, s := range sets {
		t.add(s)
	}
	return t
}

// value returns what the chosen sets make e worth.
func (t *tally) value(e problem.Element) (value int64) {
	for band, counts := range t.counts {
		for n := range counts[e] {
			value += t.worth(band, e, n)
		}
	}
	return value
}

// byGroup sums up what the elements are worth, and what they could be.
func (t *tally) byGroup(groups []string) (values, totals map[string]int64) {
	values, totals = map[string]int64{}, map[string]int64{}
	for e := range t.plain.Elements() {
		values[groups[e]] += t.value(e)
		totals[groups[e]] += t.full(e)
	}
	return values, totals
}

// checkGroups holds each group against its floor, and against what the answer claims of it.
func (r *Recount) checkGroups(s *Stored, answer *storedAnswer, chosen []foundPick) {
	rules := s.p.Rules()
	if len(rules.ElementGroups) == 0 {
		rules.ElementGroups = s.ElementGroups
	}
	if len(rules.ElementGroups) == 0 {
		return
	}
	t := newTally(s.p)
	for _, c := range chosen {
		t.add(c.set)
	}
	values, totals := t.byGroup(rules.ElementGroups)
	floors, _ := rules.GroupFloors() // The problem was built with them.
	for _, f := range floors {
		if value, total := values[f.Group], totals[f.Group]; !reaches(value+t.slack, total, f.Share) {
			r.faultf("the floor of %q is %s, but the answer covers %s of its %s", f.Group, words.ExactPercent(f.Share), t.scale.Format(value), t.scale.Format(total))
		}
	}
	expect := func(what, group string, claim *json.Number, units int64) {
		if claim != nil && math.Abs(claimed(claim)-t.scale.Float(units)) > t.scale.Float(t.slack) {
			r.expect(fmt.Sprintf("the %s of the group %q", what, group), claim, units, t.scale)
		}
	}
	for _, g := range answer.By {
		expect("total", g.Group, g.Total, totals[g.Group])
		expect("value", g.Group, g.Value, values[g.Group])
	}
}

// reaches reports whether value is at least that share of total, read as the decimal that it prints as.
func reaches(value, total int64, share float64) bool {
	least, _ := new(big.Rat).SetString(strconv.FormatFloat(share, 'e', -1, 64)) // a valid number
	return big.NewRat(value, 1).Cmp(least.Mul(least, big.NewRat(total, 1))) >= 0
}

// todayOf returns the sets that a change starts from.
func todayOf(change *problem.Change) map[problem.Set]bool {
	today := map[problem.Set]bool{}
	if change != nil {
		for _, s := range change.From {
			today[s] = true
		}
	}
	return today
}

// checkChange counts the sets that are new and those that are dropped. A point of a curve has numbers of its own.
func (r *Recount) checkChange(p *problem.Problem, answer *storedAnswer, chosen []foundPick) {
	if p.Rules().Change == nil {
		return
	}
	c := *p.Rules().Change
	if answer.Add != nil && answer.Close != nil && answer.Move != nil {
		if *answer.Add > c.Add || *answer.Close > c.Close || *answer.Move > c.Move {
			r.faultf("the point allows more changes than the rule does")
		}
		c.Add, c.Close, c.Move = *answer.Add, *answer.Close, *answer.Move
	}
	today, kept := todayOf(&c), 0
	for _, pick := range chosen {
		if today[pick.set] {
			kept++
		}
	}
	if added := len(chosen) - kept; added > c.Add+c.Move {
		r.faultf("at most %d sets may be new, but %d are", c.Add+c.Move, added)
	}
	if dropped := len(today) - kept; dropped > c.Close+c.Move {
		r.faultf("at most %d of today's sets may be dropped, but %d are", c.Close+c.Move, dropped)
	}
	if size := len(today) + c.Add - c.Close; len(chosen) > size {
		r.faultf("the change allows %d sets, but %d are chosen", size, len(chosen))
	}
}
