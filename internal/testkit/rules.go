package testkit

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/grasp/grasp/problem"
)

// RuledProblems is [Problems] with random mixes of rules. It passes over those that are refused
// as infeasible, once it has checked that they are.
func RuledProblems(t *testing.T, n, sets int, check func(p *problem.Problem, random *rand.Rand)) {
	t.Helper()
	Problems(t, n, sets, func(plain *problem.Problem, random *rand.Rand) {
		if _, byCost := plain.Limit().Budget(); byCost && random.IntN(2) == 0 {
			var err error
			if plain, err = plain.WithLimit(plain.Limit().And(problem.AtMost(len(plain.Included()) + 1 + random.IntN(1+sets/2)))); err != nil {
				t.Fatal(err)
			}
		}
		rules := DrawRules(plain, random)
		switch p, err := plain.WithRules(rules); {
		case err == nil:
			check(p, random)
		case !errors.Is(err, problem.ErrInfeasible):
			t.Fatal(err)
		case plain.NumSets() <= 16:
			for sets := range Choices(plain) {
				if KeepsRules(plain, rules, sets) {
					t.Fatalf("%v, but %v keeps them", err, sets)
				}
			}
		}
	})
}

// DrawRules returns a random mix of rules for a plain problem.
func DrawRules(p *problem.Problem, random *rand.Rand) (r problem.Rules) {
	switch random.IntN(7) {
	case 0:
		r.Levels = []float64{1, 0.5}
	case 1:
		r.Levels = []float64{2, 2, 0.25, 0}
	case 2:
		r.Times = 2 + random.IntN(2)
	case 3:
		for r.Times = 2; len(r.ElementTimes) < p.NumElements(); {
			r.ElementTimes = append(r.ElementTimes, random.IntN(4))
		}
	case 4:
		r.Bands = []problem.Band{{Radius: 1, Share: 1}, {Radius: 3, Share: 0.5}, {Radius: 4, Share: 0.2}}
		r.Distance = func(s problem.Set, e problem.Element) float64 { return float64((7*int(s) + 3*int(e)) % 5) }
	}
	if random.IntN(2) == 0 {
		for r.Groups = []string{"north"}; len(r.Groups) < p.NumSets(); {
			r.Groups = append(r.Groups, [...]string{"north", "south", "east", "south", "east", ""}[random.IntN(6)])
		}
		r.Quotas = []problem.Quota{{Min: random.IntN(2), Max: new(1 + random.IntN(3))}}
		if random.IntN(2) == 0 {
			r.Quotas = append(r.Quotas, problem.Quota{Group: "north", Min: random.IntN(3)})
		}
	}
	if random.IntN(3) == 0 {
		for r.Apart = 5; len(r.TooClose) < 2*p.NumSets(); {
			r.TooClose = append(r.TooClose, [2]problem.Set{problem.Set(random.IntN(p.NumSets())), problem.Set(random.IntN(p.NumSets()))})
		}
	}
	if r.TooClose == nil && random.IntN(3) == 0 {
		places, side := make([]problem.Place, p.NumSets()), 3+random.IntN(12)
		for i := range places {
			places[i] = problem.Place{X: float64(random.IntN(side)), Y: float64(random.IntN(2 * side))}
		}
		r.Spacing, r.Apart = problem.NewSpacing(places, false, 5), 5
	}
	r.Disjoint = random.IntN(5) == 0
	if random.IntN(3) == 0 && p.NumElements() > 0 {
		for r.ElementGroups = []string{"poor"}; len(r.ElementGroups) < p.NumElements(); {
			r.ElementGroups = append(r.ElementGroups, [...]string{"poor", "rich", "rich", "far", ""}[random.IntN(5)])
		}
		r.Floors = []problem.Floor{{Share: float64(random.IntN(4)) / 8}, {Group: "poor", Share: float64(random.IntN(7)) / 8}}
	}
	if random.IntN(4) == 0 {
		r.Change = &problem.Change{Add: random.IntN(3), Move: random.IntN(3)}
		for _, s := range random.Perm(p.NumSets())[:min(p.NumSets(), 1+random.IntN(4))] {
			r.Change.From = append(r.Change.From, problem.Set(s))
		}
		r.Change.Close = random.IntN(2)
	}
	return r
}

// KeepsRules reports whether the sets of a plain problem keep the rules, and the k beside its budget.
func KeepsRules(p *problem.Problem, r problem.Rules, sets []problem.Set) bool {
	if k, ok := p.Limit().K(); ok && len(sets) > k {
		return false
	}
	if !keepsChange(r.Change, sets) || !meetsFloors(p, r, sets) {
		return false
	}
	today := func(s problem.Set) bool { return r.Change != nil && slices.Contains(r.Change.From, s) }
	fixed := func(s problem.Set) bool { return p.IsIncluded(s) || today(s) && r.Change.Close+r.Change.Move == 0 }
	for _, pair := range r.TooClose {
		a, b := pair[0], pair[1]
		if a != b && (!today(a) || !today(b)) && slices.Contains(sets, a) && slices.Contains(sets, b) && (!fixed(a) || !fixed(b)) {
			return false
		}
	}
	for i, a := range sets {
		for _, b := range sets[:i] {
			if r.Spacing != nil && (!fixed(a) || !fixed(b)) && (!today(a) || !today(b)) {
				at, _ := r.Spacing.Places()
				if x, y := at[a].X-at[b].X, at[a].Y-at[b].Y; x*x+y*y < r.Apart*r.Apart {
					return false
				}
			}
			if r.Disjoint && slices.ContainsFunc(p.Members(a), func(e problem.Element) bool { return slices.Contains(p.Members(b), e) }) {
				return false
			}
		}
	}
	return !slices.ContainsFunc(r.Groups, func(group string) bool { return group != "" && !meetsQuota(r, group, sets) })
}

func keepsChange(c *problem.Change, sets []problem.Set) bool {
	if c == nil {
		return true
	}
	kept := 0
	for _, set := range c.From {
		if slices.Contains(sets, set) {
			kept++
		}
	}
	return len(sets) <= len(c.From)+c.Add-c.Close && len(sets)-kept <= c.Add+c.Move && len(c.From)-kept <= c.Close+c.Move
}

func meetsFloors(p *problem.Problem, r problem.Rules, sets []problem.Set) bool {
	if len(r.Floors) == 0 {
		return true
	}
	values, totals := map[string]float64{}, map[string]float64{}
	for e := range p.Elements() {
		value, total := statedWorth(p, r, e, sets)
		values[r.ElementGroups[e]] += value
		totals[r.ElementGroups[e]] += total
	}
	for group, total := range totals {
		var floor problem.Floor
		for _, f := range r.Floors {
			if f.Group == group || f.Group == "" && floor.Group == "" {
				floor = f
			}
		}
		if group != "" && values[group] < floor.Share*total-1e-9 {
			return false
		}
	}
	return true
}

func meetsQuota(r problem.Rules, group string, sets []problem.Set) bool {
	var quota problem.Quota
	for _, q := range r.Quotas {
		if q.Group == group || q.Group == "" && quota.Group == "" {
			quota = q
		}
	}
	count := 0
	for _, set := range sets {
		if r.Groups[set] == group {
			count++
		}
	}
	return count >= quota.Min && (quota.Max == nil || count <= *quota.Max)
}

// StatedValue counts what the sets are worth from the plain problem and the rules as they were
// given, in the user's numbers.
func StatedValue(p *problem.Problem, sets ...problem.Set) (value float64) {
	plain := p.Plain()
	for e := range plain.Elements() {
		worth, _ := statedWorth(plain, p.Rules(), e, sets)
		value += worth
	}
	return value
}

// statedWorth returns what the sets make an element worth, and what it could be worth.
func statedWorth(plain *problem.Problem, r problem.Rules, e problem.Element, sets []problem.Set) (worth, most float64) {
	levels, share, count := r.Levels, 0.0, 0
	if times := max(r.Times, 1); levels == nil {
		if r.ElementTimes != nil && r.ElementTimes[e] > 0 {
			times = r.ElementTimes[e]
		}
		levels = slices.Repeat([]float64{1}, times)
	}
	for _, set := range sets {
		if !slices.Contains(plain.Members(set), e) {
			continue
		}
		if count++; r.Bands == nil && count <= len(levels) {
			share += levels[count-1]
		}
		for _, band := range r.Bands {
			if r.Distance(set, e) <= band.Radius {
				share = max(share, band.Share)
			}
		}
	}
	for _, level := range levels {
		most += level
	}
	if r.Bands != nil {
		most = r.Bands[0].Share
	}
	weight := plain.WeightScale().Float(plain.Weight(e))
	return share * weight, most * weight
}
