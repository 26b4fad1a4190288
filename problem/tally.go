package problem

import (
	"fmt"
	"slices"
)

// A Tally follows a choice of sets and says what the limit, the constraints and the floors allow.
// A [Solution] has one; a search that counts the cover itself keeps its own.
//
// It is low-level: see the package comment.
type Tally struct {
	p      *Problem
	chosen []bool
	counts []int32 // of each constraint
	cost   int64
	over   int // sets above the most of a constraint, summed
	crowd  *crowd

	// What the quotas still need: so many sets, at this cost or more.
	shortfall int
	reserve   int64
	reserves  []reserve // of each quota

	floors *floorTally // nil without floors
}

// A reserve is the cheapest sets that would meet a quota.
type reserve struct{ cost, dearest int64 }

// NewTally returns the tally of the given sets, or nil if p has no constraints.
func NewTally(p *Problem, sets []Set) *Tally {
	c := p.constraints
	if c == nil {
		return nil
	}
	t := &Tally{p: p, chosen: make([]bool, p.NumSets()), counts: make([]int32, len(c.least)), reserves: make([]reserve, c.quotas), crowd: newCrowd(p)}
	t.floors = newFloorTally(p)
	for quota := range c.quotas {
		t.shortfall += int(c.least[quota])
		t.renew(quota)
	}
	for _, set := range sets {
		t.Add(set)
	}
	return t
}

func (t *Tally) clone() *Tally {
	if t == nil {
		return nil
	}
	c := *t
	c.crowd = t.crowd.clone()
	c.chosen, c.counts, c.reserves = slices.Clone(t.chosen), slices.Clone(t.counts), slices.Clone(t.reserves)
	c.floors = t.floors.clone()
	return &c
}

// Add notes that an unchosen set has entered. Like Remove, it does nothing to a nil tally.
func (t *Tally) Add(set Set) {
	if t != nil {
		t.move(set, 1)
	}
}

// Remove notes that a chosen set has left.
func (t *Tally) Remove(set Set) {
	if t != nil {
		t.move(set, -1)
	}
}

func (t *Tally) move(set Set, by int32) {
	c := t.p.constraints
	t.chosen[set], t.cost = by > 0, t.cost+int64(by)*t.p.Cost(set)
	t.crowd.move(set, by)
	if t.floors != nil {
		t.floors.move(set, by)
	}
	for _, i := range c.of.at(int(set)) {
		higher := t.counts[i] + max(by, 0) // of the counts before and after
		if t.counts[i] += by; higher > c.most[i] {
			t.over += int(by)
		}
		if i < c.quotas && higher <= c.least[i] {
			t.shortfall -= int(by)
			t.renew(i)
		}
	}
}

func (t *Tally) renew(quota Constraint) {
	var r reserve
	need := t.p.constraints.least[quota] - t.counts[quota]
	for _, set := range t.p.Counted(quota) {
		if need <= 0 {
			break
		}
		if cost := t.p.Cost(set); !t.chosen[set] {
			r, need = reserve{r.cost + cost, cost}, need-1
		}
	}
	t.reserve, t.reserves[quota] = t.reserve+r.cost-t.reserves[quota].cost, r
}

// Count returns how many of a constraint's sets are chosen.
func (t *Tally) Count(c Constraint) int { return int(t.counts[c]) }

// Shortfall returns how many more sets the constraints need, plus the number of floors that are not met.
func (t *Tally) Shortfall() int {
	if t == nil {
		return 0
	}
	short := t.shortfall
	if c := t.p.constraints; c.across != none {
		short += int(max(c.least[c.across]-t.counts[c.across], 0))
	}
	if t.floors != nil {
		short += t.floors.short
	}
	return short
}

// Needs reports whether a set is in a group that is short of its quota.
func (t *Tally) Needs(set Set) bool {
	return t != nil && (t.surplus(set) < 0 || t.surplusAcross(set) < 0)
}

// Spares reports whether the quotas and the floors can do without a chosen set.
func (t *Tally) Spares(set Set) bool {
	return t == nil || t.surplus(set) > 0 && t.surplusAcross(set) > 0 && t.floors.allows(set, none)
}

// surplusAcross is surplus for the constraint that cuts across the quotas.
func (t *Tally) surplusAcross(set Set) int32 {
	if c := t.p.constraints; c.across != none && slices.Contains(c.of.at(int(set)), c.across) {
		return t.counts[c.across] - c.least[c.across]
	}
	return 1
}

// surplus returns how many sets more than it needs the set's group has; 1 if it needs none.
func (t *Tally) surplus(set Set) int32 {
	if quota := t.p.quotaOf(set); quota != none {
		return t.counts[quota] - t.p.constraints.least[quota]
	}
	return 1
}

// room returns what is left of the budget and of k, once the quotas are met as cheaply as can be.
func (t *Tally) room() (cost int64, sets int) {
	c := t.p.constraints
	if sets = 1; c.count != none {
		sets = int(c.most[c.count]-t.counts[c.count]) - t.shortfall
	}
	return t.p.budget - t.cost - t.reserve, sets
}

// Fits reports whether an unchosen set breaks no constraint and leaves room for what the
// quotas still need. With a nil tally every set does.
func (t *Tally) Fits(set Set) bool {
	if t == nil {
		return true
	}
	cost, sets := t.room()
	if t.shortfall > 0 && t.surplus(set) < 0 {
		cost, sets = cost+min(t.p.Cost(set), t.reserves[t.p.quotaOf(set)].dearest), sets+1
	}
	if t.p.Cost(set) > cost || sets < 1 {
		return false
	}
	c := t.p.constraints
	for _, i := range c.of.at(int(set)) {
		if t.counts[i] >= c.most[i] {
			return false
		}
	}
	return !t.crowd.bars(set, none)
}

// CanSwap reports whether the constraints and floors that hold would still hold if the chosen set out gave
// way to the unchosen set in.
func (t *Tally) CanSwap(out, in Set) bool {
	return t == nil || t.ConstraintsAllow(out, in) && t.floors.allows(out, in)
}

// ConstraintsAllow is [Tally.CanSwap] without the floors, for a search that puts a price on those.
func (t *Tally) ConstraintsAllow(out, in Set) bool {
	if t == nil {
		return true
	}
	if t.surplus(out) <= 0 && t.p.quotaOf(out) != t.p.quotaOf(in) || t.surplusAcross(out) <= 0 && t.surplusAcross(in) > 0 {
		return false
	}
	c := t.p.constraints
	freed := c.of.at(int(out))
	for _, i := range c.of.at(int(in)) {
		if t.counts[i] >= c.most[i] {
			at, found := slices.BinarySearch(freed, i)
			if freed = freed[at:]; !found {
				return false
			}
		}
	}
	return !t.crowd.bars(in, out)
}

// exceeded returns a constraint that has too many sets, or none. It looks first at those on a set, unless that is none.
func (t *Tally) exceeded(suspect Set) Constraint {
	if t.over == 0 {
		return none
	}
	over := func(i Constraint) bool { return t.counts[i] > t.p.constraints.most[i] }
	if suspect != none {
		if on := t.p.ConstraintsOn(suspect); slices.ContainsFunc(on, over) {
			return on[slices.IndexFunc(on, over)]
		}
	}
	i := Constraint(0)
	for !over(i) {
		i++
	}
	return i
}

// check returns an error that names a broken rule. Unless the choice is to be complete, quotas
// may be short while there is room to meet them, and floors may be short.
func (t *Tally) check(complete bool) error {
	if t == nil {
		return nil
	}
	p, c := t.p, t.p.constraints
	if i := t.exceeded(none); i != none {
		chosen := slices.DeleteFunc(slices.Clone(p.Counted(i)), func(set Set) bool { return !t.chosen[set] })
		return fmt.Errorf("%s, but the choice has %d: %s", c.rule(i), len(chosen), p.quoted(chosen))
	}
	if t.crowd.broken() {
		return fmt.Errorf("%s, but the choice has 2: %s", c.spacing.rule, p.quoted(t.crowd.clash(none, t.chosen)))
	}
	cost, sets := t.room()
	switch {
	case t.Shortfall() == 0 || !complete && (t.shortfall == 0 || cost >= 0 && sets >= 0):
		return nil
	case complete && t.Deficit() > 0:
		return fmt.Errorf("the choice covers only %s", p.floors.sayShort(t.floors.lacks))
	}
	i := Constraint(0)
	for t.counts[i] >= c.least[i] {
		i++
	}
	switch {
	case complete:
		return fmt.Errorf("%s, but the choice has %d", c.rule(i), t.counts[i])
	case cost < 0 && !p.limit.byCost():
		return fmt.Errorf("%s, and with all quotas met there would be %d sets, but %s", c.rule(i), t.cost+t.reserve, p.limit)
	case cost < 0:
		return fmt.Errorf("%s, and with all quotas met the sets would cost %s or more, but %s", c.rule(i), p.CostScale().Format(t.cost+t.reserve), p.limit)
	}
	return fmt.Errorf("%s, and with all quotas met there would be %d sets, but %s", c.rule(i), int(t.counts[c.count])+t.shortfall, c.rule(c.count))
}

// checkRules returns an error if the included sets, or a count of what the quotas need, clash with a rule.
func (p *Problem) checkRules() error {
	t := NewTally(p, p.included)
	if t == nil {
		return nil
	}
	if err := t.check(false); err != nil && len(p.included) > 0 {
		return fmt.Errorf("%w with the included sets: %w", ErrInfeasible, err)
	} else if err != nil {
		return fmt.Errorf("%w: %w", ErrInfeasible, err)
	}
	return nil
}
