package report

// This file recounts what the rules make of an answer. It goes by the rules as they were
// given, and not by the levels and the constraints that package problem derives from them.

import (
	"cmp"
	"math"
	"slices"

	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

// A tally counts the chosen sets that cover each element, in each band. Without bands there is one, of any radius.
type tally struct {
	plain  *problem.Problem
	rules  problem.Rules
	scale  problem.Scale // of values
	slack  int64         // the units by which a recount may differ, where weights times levels had to be rounded
	counts [][]int32     // by band and element
}

func newTally(p *problem.Problem) *tally {
	t := &tally{plain: p.Plain(), rules: p.Rules(), scale: p.WeightScale()}
	if rounded, _ := p.Rounded(); rounded && len(t.rules.Levels)+len(t.rules.Bands) > 0 {
		t.slack = int64(p.NumElements() * max(len(t.rules.Levels), 1))
	}
	for range max(len(t.rules.Bands), 1) {
		t.counts = append(t.counts, make([]int32, t.plain.NumElements()))
	}
	return t
}

// part returns the weight of e times a level or a share.
func (t *tally) part(e problem.Element, factor float64) int64 {
	weight, given := t.plain.Weight(e), t.plain.WeightScale()
	if factor == 1 && given == t.scale {
		return weight
	}
	return int64(math.Round(given.Float(weight) * factor / t.scale.Float(1)))
}

func (t *tally) times(e problem.Element) int {
	if t.rules.ElementTimes != nil {
		return cmp.Or(t.rules.ElementTimes[e], t.rules.Times, 1)
	}
	return max(t.rules.Times, 1)
}

// worth returns what a set within a band adds to e, once so many are in that band.
func (t *tally) worth(band int, e problem.Element, count int32) int64 {
	switch bands, levels := t.rules.Bands, t.rules.Levels; {
	case int(count) < len(levels):
		return t.part(e, levels[count])
	case len(levels) > 0 || int(count) >= t.times(e):
		return 0
	case len(bands) == 0:
		return t.part(e, 1)
	case band+1 < len(bands): // The outer bands add the rest.
		return t.part(e, bands[band].Share) - t.part(e, bands[band+1].Share)
	default:
		return t.part(e, bands[band].Share)
	}
}

// each calls visit for every member of s and every band that holds it.
func (t *tally) each(s problem.Set, visit func(band int, e problem.Element)) {
	for _, e := range t.plain.Members(s) {
		for band := range t.counts {
			if len(t.rules.Bands) == 0 || t.rules.Distance(s, e) <= t.rules.Bands[band].Radius {
				visit(band, e)
			}
		}
	}
}

// add chooses s, and returns its gain.
func (t *tally) add(s problem.Set) (gain int64) {
	t.each(s, func(band int, e problem.Element) { gain += t.addCover(band, e) })
	return gain
}

func (t *tally) addCover(band int, e problem.Element) int64 {
	t.counts[band][e]++
	return t.worth(band, e, t.counts[band][e]-1)
}

func (t *tally) loss(s problem.Set) (loss int64) {
	t.each(s, func(band int, e problem.Element) { loss += t.worth(band, e, t.counts[band][e]-1) })
	return loss
}

func (t *tally) covers(e problem.Element) bool { return t.counts[len(t.counts)-1][e] > 0 }

// coverable reports whether an allowed set covers e, other than in a band that is worth nothing.
func (t *tally) coverable(e problem.Element) bool {
	return slices.ContainsFunc(t.plain.Covering(e), func(s problem.Set) bool {
		return len(t.rules.Bands) == 0 || slices.ContainsFunc(t.rules.Bands, func(b problem.Band) bool { return b.Share > 0 && t.rules.Distance(s, e) <= b.Radius })
	})
}

// total returns what all elements would be worth, with as many sets nearby as count.
func (t *tally) total() (total int64) {
	for e := range t.plain.Elements() {
		total += t.full(e)
	}
	return total
}

func (t *tally) full(e problem.Element) (worth int64) {
	for band := range t.counts {
		worth += t.worth(band, e, 0) * int64(t.times(e))
	}
	for n := 1; n < len(t.rules.Levels); n++ {
		worth += t.worth(0, e, int32(n))
	}
	return worth
}

// unlistedPairs returns the first two chosen sets that a spacing does not allow, if there are such.
func unlistedPairs(spacing *problem.Spacing, chosen []foundPick, exempt func(a, b problem.Set) bool) [][2]problem.Set {
	for i := 0; spacing != nil && i < len(chosen); i++ {
		for _, c := range chosen[:i] {
			if a, b := c.set, chosen[i].set; spacing.TooClose(a, b) && !exempt(a, b) {
				return [][2]problem.Set{{a, b}}
			}
		}
	}
	return nil
}

// checkRules names each rule that the chosen sets break, with an example.
func (r *Recount) checkRules(p *problem.Problem, answer *storedAnswer, chosen []foundPick) {
	rules, plain := p.Rules(), p.Plain()
	if len(rules.Quotas) > 0 {
		r.checkQuotas(rules, answer, chosen)
	}
	has := map[problem.Set]bool{}
	for _, c := range chosen {
		has[c.set] = true
	}
	today := todayOf(rules.Change)
	exempt := func(a, b problem.Set) bool { return p.IsIncluded(a) && p.IsIncluded(b) || today[a] && today[b] }
	for _, pair := range slices.Concat(rules.TooClose, unlistedPairs(rules.Spacing, chosen, exempt)) {
		if a, b := pair[0], pair[1]; a != b && has[a] && has[b] && !exempt(a, b) {
			rule := "apart"
			if rules.Apart > 0 {
				rule = "at least " + words.Plain(rules.Apart) + " apart"
			}
			r.faultf("sets must be %s, but %q and %q are too close", rule, p.SetName(a), p.SetName(b))
			break
		}
	}
	if rules.Disjoint {
		r.checkDisjoint(plain, chosen)
	}
}

func (r *Recount) checkDisjoint(plain *problem.Problem, chosen []foundPick) {
	holders := map[problem.Element]string{}
	for _, c := range chosen {
		for _, e := range plain.Members(c.set) {
			if other, held := holders[e]; held {
				r.faultf("sets must be disjoint, but %q and %q both hold %q", other, c.name, plain.ElementName(e))
				return
			}
			holders[e] = c.name
		}
	}
}

func (r *Recount) checkQuotas(rules problem.Rules, answer *storedAnswer, chosen []foundPick) {
	counts := map[string]int{}
	for _, c := range chosen {
		counts[rules.Groups[c.set]]++
	}
	quotas, _ := rules.GroupQuotas() // The problem was built with them.
	for _, q := range quotas {
		if n := counts[q.Group]; n < q.Min || q.Max != nil && n > *q.Max {
			r.faultf("the quota of %q is %s, but the answer has %d", q.Group, q, n)
		}
	}
	for _, g := range answer.Groups {
		if g.Count != counts[g.Group] {
			r.faultf("the count of the group %q is given as %d, but is %d", g.Group, g.Count, counts[g.Group])
		}
	}
}

// checkLeast holds the radius of an answer against its lower bound, and against what its sets need.
func (r *Recount) checkLeast(s *Stored, answer *storedAnswer, chosen []foundPick) {
	if answer.Radius == nil {
		return
	}
	radius := *answer.Radius
	switch bound := answer.LowerBound; {
	case bound == nil:
	case claimed(bound) > radius:
		r.faultf("the lower bound %s is above the radius", *bound)
	case answer.Optimal && claimed(bound) < radius:
		r.faultf("the answer is called optimal, but its lower bound %s is below its radius", *bound)
	}
	// The first of some alternatives may be other sets than those that the radius was found for. A floor may need more of it than the goal.
	if s.Distance == nil || answer.Needed == nil || answer.Alternatives != nil && !answer.Optimal || len(s.p.Rules().Bands)+len(s.p.Rules().Floors) > 0 {
		return
	}
	type cover struct {
		e        problem.Element
		distance float64
	}
	var covers []cover
	for _, c := range chosen {
		for _, e := range s.p.Members(c.set) {
			covers = append(covers, cover{e, s.Distance(c.set, e)})
		}
	}
	slices.SortFunc(covers, func(a, b cover) int { return cmp.Compare(a.distance, b.distance) })
	t, value, enough := newTally(s.p), int64(0), 0.0
	for _, c := range covers {
		if t.scale.Float(value) < claimed(answer.Needed) || answer.All && t.counts[0][c.e] == 0 {
			enough = c.distance
		}
		value += t.addCover(0, c.e)
	}
	const rounding = 1e-9 // of another tool's distances
	if r.Value >= claimed(answer.Needed) && enough < radius*(1-rounding) {
		r.faultf("the radius is given as %s, but %s is enough for these sets", words.Plain(radius), words.Plain(enough))
	}
}
