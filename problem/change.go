package problem

import (
	"errors"
	"fmt"
	"slices"
)

// A Change starts from today's sets. The answer has at most [Change.Size] sets. At most Add + Move
// of them are new, and at most Close + Move of today's are dropped.
//
// Two of today's sets are never too close to each other. If none may be dropped, the problem
// under the rules has them as included.
type Change struct {
	From             []Set // today's, each once
	Add, Close, Move int
}

// Size returns the number of today's sets, plus Add, less Close.
func (c Change) Size() int { return len(c.From) + c.Add - c.Close }

// marks returns, for each of so many sets, whether it is today's.
func (c *Change) marks(sets int) []bool {
	today := make([]bool, sets)
	if c != nil {
		for _, s := range c.From {
			today[s] = true
		}
	}
	return today
}

func (c *Change) check(p *Problem) error {
	if min(c.Add, c.Close, c.Move) < 0 || max(c.Add, c.Close, c.Move) > mostChanges {
		return fmt.Errorf("the sets to add, close and move must each be from 0 to %d", mostChanges)
	}
	if c.Close > len(c.From) {
		return fmt.Errorf("%d sets are to close, but today there are %d", c.Close, len(c.From))
	}
	seen, barred := make([]bool, p.NumSets()), []Set{}
	for _, s := range c.From {
		if s < 0 || int(s) >= p.NumSets() || seen[s] {
			return errors.New("today's sets must be sets of the problem, each named once")
		}
		if seen[s] = true; p.IsExcluded(s) {
			barred = append(barred, s)
		}
	}
	if len(barred) > c.Close+c.Move {
		return fmt.Errorf("%w: at most %d of today's sets may be dropped, but %d are excluded: %s", ErrInfeasible, c.Close+c.Move, len(barred), p.quoted(barred))
	}
	return nil
}

// mostChanges keeps the sums of a change within an int, on any machine.
const mostChanges = 1 << 29

// settled reports whether all of today's sets stay, so that the size alone says the rest.
func (c *Change) settled() bool { return c.Close+c.Move == 0 }

// addChange adds the constraints on today's sets and on the new ones, and returns their words.
func (c *constraints) addChange(p *Problem, change *Change) (rules []string) {
	if change == nil || change.settled() {
		return nil
	}
	today, kept, added := change.marks(p.NumSets()), len(change.From)-change.Close-change.Move, change.Add+change.Move
	if c.add(p.allowed(func(s Set) bool { return today[s] }), kept, len(change.From)) {
		c.cutAcross()
		rules = append(rules, fmt.Sprintf("at least %d of today's %d sets must stay", kept, len(change.From)))
	}
	if c.add(p.allowed(func(s Set) bool { return !today[s] }), 0, added) {
		rules = append(rules, fmt.Sprintf("at most %d sets may be new", added))
	}
	return rules
}

// including returns p with more included sets.
func (p *Problem) including(sets []Set) *Problem {
	m, q := *p.model, *p
	m.roles, m.included, q.model = slices.Clone(m.roles), slices.Concat(m.included, sets), &m
	for _, s := range sets {
		m.roles[s] = included
	}
	slices.Sort(m.included)
	m.included = slices.Compact(m.included)
	return &q
}

// apart returns the pairs that are not both today's.
func (c *Change) apart(pairs [][2]Set, sets int) [][2]Set {
	if c == nil {
		return pairs
	}
	today := c.marks(sets)
	has := func(s Set) bool { return uint(s) < uint(sets) && today[s] }
	return slices.DeleteFunc(slices.Clone(pairs), func(pair [2]Set) bool { return has(pair[0]) && has(pair[1]) })
}
