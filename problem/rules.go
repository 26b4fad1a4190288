package problem

import (
	"errors"
	"fmt"
	"strconv"
)

// ErrInfeasible is in every error that says, with proof, that no choice of sets keeps the rules.
var ErrInfeasible = errors.New("the rules cannot be met")

// Rules say what a cover is worth and which choices are allowed, beside the [Limit]. The
// zero Rules are plain maximum coverage.
type Rules struct {
	// Levels never rise: the n-th chosen set that covers an element adds its weight times the n-th level.
	Levels []float64
	// Times stands for so many levels of 1. ElementTimes, if it is not nil, has that
	// number for each element, where 0 stands for Times.
	Times        int
	ElementTimes []int

	// Bands make nearer sets worth more: an element counts its weight times the share of the
	// innermost band that holds a chosen set. They go outwards, and their shares never rise.
	// Distance is asked about each membership. Bands cannot go with levels.
	Bands    []Band
	Distance func(Set, Element) float64

	// Quotas bound the number of chosen sets in groups. Groups has the group of each set, or ""
	// for a set that is in none.
	Quotas []Quota
	Groups []string

	// TooClose has the pairs of sets that may not both be chosen, unless both are included.
	// Spacing stands for more such pairs, where they are too many to list.
	// Apart is the distance that they fall short of, if there is one; it only words the rule.
	TooClose [][2]Set
	Spacing  *Spacing
	Apart    float64

	// Disjoint allows no element in two chosen sets.
	Disjoint bool

	// Floors ask for a least share of groups of elements. ElementGroups has the group of each
	// element, or "" for one that is in none.
	Floors        []Floor
	ElementGroups []string

	// Change, if it is not nil, bounds how far the answer is from today's sets.
	Change *Change
}

// A Band holds the sets that are at most Radius from an element.
type Band struct{ Radius, Share float64 }

// A Quota bounds the number of chosen sets in a group.
type Quota struct {
	// Group is the group's name, or "" for each group that has no quota of its own.
	Group string
	Min   int
	Max   *int // nil for no most
}

// String returns the range: "1..3", "5.." or "..2".
func (q Quota) String() string {
	text := ".."
	if q.Min > 0 || q.Max == nil {
		text = strconv.Itoa(q.Min) + text
	}
	if q.Max != nil {
		text += strconv.Itoa(*q.Max)
	}
	return text
}

// IsZero reports whether there is no rule.
func (r Rules) IsZero() bool {
	return !r.leveled() && len(r.Bands)+len(r.Quotas)+len(r.TooClose)+len(r.Floors) == 0 &&
		r.Apart == 0 && r.Spacing == nil && !r.Disjoint && r.Change == nil
}

func (r Rules) leveled() bool { return len(r.Levels) > 0 || r.Times != 0 || r.ElementTimes != nil }

// WithRules returns the same sets, elements and limit under other rules, whose slices it
// keeps. If a simple count shows that they cannot hold, the error is [ErrInfeasible].
// Floors are not counted here: see [Problem.CheckFloors].
//
// Under bands, each element is split into one for each band. [Problem.Plain] has them whole.
func (p *Problem) WithRules(r Rules) (*Problem, error) { return p.withRules(r, nil) }

// withRules spares itself the constraints, if it is given a model that differs only in its members.
func (p *Problem) withRules(r Rules, like *model) (*Problem, error) {
	plain := p.Plain()
	if r.IsZero() {
		return plain, nil
	}
	decided := plain
	if r.Change != nil {
		if err := r.Change.check(plain); err != nil {
			return nil, err
		} else if r.Change.settled() {
			decided = plain.including(r.Change.From)
		}
	}
	m := *decided.model
	m.plain, m.rules = plain.model, r
	var worths []int64 // of each element, if they are more than its weight
	var err error
	switch {
	case len(r.Bands) > 0 && r.leveled():
		err = errors.New("bands cannot go with levels or times")
	case len(r.Bands) > 0:
		err = m.splitIntoBands()
	case r.leveled():
		worths, err = m.stackLevels()
	}
	if worths == nil {
		worths = m.weights.units
	}
	if err == nil && len(r.Floors) > 0 {
		err = m.setFloors(worths)
	}
	if err != nil {
		return nil, err
	}
	if like != nil && !r.Disjoint {
		m.constraints = like.constraints
	} else {
		c, err := constraintsOf(decided, r)
		if err != nil {
			return nil, err
		}
		m.constraints = c.indexed(&m)
	}
	return (&Problem{model: &m}).WithLimit(p.limit)
}

// Rules returns the rules as they were given.
func (p *Problem) Rules() Rules { return p.rules }

// Plain returns the problem without its rules. It has the elements and weights as they were given.
func (p *Problem) Plain() *Problem {
	if p.plain == nil {
		return p
	}
	return p.plain.limited(p.limit, p.budget)
}

// checkFalling returns an error unless the levels or shares are amounts, start above zero and never rise.
func checkFalling(kind string, values []float64) error {
	for i, x := range values {
		if err := checkAmount(x); err != nil {
			return fmt.Errorf("%s %d %w", kind, i+1, err)
		}
		if i > 0 && x > values[i-1] {
			return fmt.Errorf("%ss must never rise, but %g follows %g", kind, x, values[i-1])
		}
	}
	if values[0] == 0 {
		return fmt.Errorf("the first %s is 0, so nothing would count", kind)
	}
	return nil
}
