package problem

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Constraint says that between so many and so many of some sets are chosen. Every rule
// on what is allowed comes down to these: a quota is one, so is k beside a budget, and
// sets that are all too close to each other, or that share an element, allow only one.
// Only a [Spacing] is more than its constraints: see [Problem.Spaced].
//
// Those with a least above zero come first. They are the quotas, of which no set is in two, and
// then any on today's sets. Floors count weight, and so are not constraints, but a restricted
// problem ends with some that follow from them.
//
// It is low-level: see the package comment.
type Constraint int32

// constraints are all those of a problem. Nil stands for none.
type constraints struct {
	sets        lists[Set] // without the excluded ones; the cheapest first, if it has a least
	of          lists[Constraint]
	least, most []int32
	quotas      Constraint // how many have a least, and no set in common
	across      Constraint // the next, if it has a least too though it cuts across them; or none
	count       Constraint // the one on all sets, or none
	rule        func(Constraint) string
	cuts        []cut    // of the last constraints
	spacing     *spacing // or nil
}

const none = -1

func newConstraints(rule func(Constraint) string) *constraints {
	return &constraints{sets: lists[Set]{starts: []int32{0}}, count: none, across: none, rule: rule}
}

// add reports whether the constraint could ever matter, and takes it in if so.
func (c *constraints) add(sets []Set, least, most int) bool {
	if least <= 0 && most >= len(sets) {
		return false
	}
	c.sets.items = append(c.sets.items, sets...)
	c.sets.close()
	c.least, c.most = append(c.least, int32(max(least, 0))), append(c.most, int32(min(most, math.MaxInt32)))
	if least > 0 {
		c.quotas++
	}
	return true
}

// cutAcross says that the last constraint, which has a least, shares sets with any quotas before it.
func (c *constraints) cutAcross() {
	if c.quotas > 1 {
		c.quotas--
		c.across = c.quotas
	}
}

// indexed completes the constraints on the sets of m. A search asks the tally only where there are
// some, so floors or a spacing that stand alone get one that every choice keeps.
func (c *constraints) indexed(m *model) *constraints {
	if len(c.least) == 0 && m.floors == nil && c.spacing == nil {
		return nil
	} else if len(c.least) == 0 {
		c.sets.close()
		c.least, c.most = []int32{0}, []int32{0}
	}
	costs := m.statedCosts.units
	for i := range int(c.quotas) {
		slices.SortStableFunc(c.sets.at(i), func(a, b Set) int { return cmp.Compare(costs[a], costs[b]) })
	}
	c.of = transpose[Constraint](c.sets, len(m.roles), make([]role, len(c.least)))
	return c
}

// withCount returns the constraints of m, and one that allows k sets in all.
func (m *model) withCount(k int) *constraints {
	old := cmp.Or(m.constraints, newConstraints(nil))
	c, n := *old, old.firstCut()
	c.sets = lists[Set]{slices.Clone(old.sets.starts[:n+1]), slices.Clone(old.sets.items[:old.sets.starts[n]])}
	c.least, c.most, c.count, c.cuts = slices.Clip(old.least[:n]), slices.Clip(old.most[:n]), n, nil
	c.rule = func(i Constraint) string {
		if i == c.count {
			return AtMost(k).String()
		}
		return old.rule(i)
	}
	if !c.add(m.allowed(func(Set) bool { return true }), 0, k) {
		return m.constraints
	}
	return c.indexed(m)
}

// allowed returns the accepted sets that are not excluded.
func (m *model) allowed(accept func(Set) bool) (sets []Set) {
	for s, role := range m.roles {
		if role != excluded && accept(Set(s)) {
			sets = append(sets, Set(s))
		}
	}
	return sets
}

// constraintsOf turns the rules on what is allowed into constraints, which are yet to be indexed.
func constraintsOf(p *Problem, r Rules) (*constraints, error) {
	groups, err := groupsOf(p, r)
	if err != nil {
		return nil, err
	}
	var quotas []string // the words of the first constraints
	var elements []Element
	c := newConstraints(nil)
	addQuotas := func(withLeast bool) {
		for _, g := range groups {
			most := math.MaxInt
			if g.Max != nil {
				most = *g.Max
			}
			if g.Min > 0 == withLeast && c.add(g.sets, g.Min, most) {
				quotas = append(quotas, fmt.Sprintf("the quota of %q is %s", g.Group, g.Quota))
			}
		}
	}
	addQuotas(true)
	quotas = append(quotas, c.addChange(p, r.Change)...)
	addQuotas(false)
	for e := range p.Elements() {
		if r.Disjoint && c.add(p.Covering(e), 0, 1) {
			elements = append(elements, e)
		}
	}
	if err := c.addConflicts(p, r.Change.apart(r.TooClose, p.NumSets())); err != nil {
		return nil, err
	}
	apart := "sets must be apart"
	if r.Apart > 0 {
		apart = "sets must be at least " + strconv.FormatFloat(r.Apart, 'f', -1, 64) + " apart"
	}
	if err := c.addSpacing(p, r.Spacing, r.Change, apart); err != nil {
		return nil, err
	}
	c.rule = func(i Constraint) string {
		switch j := int(i) - len(quotas); {
		case j < 0:
			return quotas[i]
		case j < len(elements):
			return fmt.Sprintf("sets must be disjoint, so only one may hold %q", p.ElementName(elements[j]))
		case c.most[i] == 0:
			return apart + ", also from the included ones"
		}
		return apart
	}
	return c, nil
}

// NumConstraints returns the number of constraints: 0 if the limit alone says what is allowed.
func (p *Problem) NumConstraints() int {
	if p.constraints == nil {
		return 0
	}
	return len(p.constraints.least)
}

// Constraints yields every constraint.
func (p *Problem) Constraints() iter.Seq[Constraint] { return upTo(Constraint(p.NumConstraints())) }

// ConstraintsOn returns the constraints that count s, in ascending order.
func (p *Problem) ConstraintsOn(s Set) []Constraint {
	if p.constraints == nil {
		return nil
	}
	return p.constraints.of.at(int(s))
}

// Counted returns the sets that c counts, without the excluded ones.
func (p *Problem) Counted(c Constraint) []Set { return p.constraints.sets.at(int(c)) }

// Range returns the least and the most sets that c allows.
func (p *Problem) Range(c Constraint) (least, most int) {
	return int(p.constraints.least[c]), int(p.constraints.most[c])
}

// InQuota reports whether s is in a group that needs some sets, so that it may be chosen though it adds nothing.
func (p *Problem) InQuota(s Set) bool {
	on := p.ConstraintsOn(s)
	return len(on) > 0 && (on[0] < p.constraints.quotas || on[0] == p.constraints.across)
}

func (p *Problem) quotaOf(s Set) Constraint {
	if on := p.ConstraintsOn(s); len(on) > 0 && on[0] < p.constraints.quotas {
		return on[0]
	}
	return none
}

// Ruled reports whether p has levels, constraints or floors.
func (p *Problem) Ruled() bool { return p.Leveled() || p.constraints != nil }

// quoted lists the names of the first few sets.
func (p *Problem) quoted(sets []Set) string {
	const most = 6
	var names []string
	for _, s := range sets[:min(len(sets), most)] {
		names = append(names, strconv.Quote(p.SetName(s)))
	}
	if len(sets) > most {
		names = append(names, "...")
	}
	return strings.Join(names, ", ")
}
