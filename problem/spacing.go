package problem

import (
	"fmt"
	"iter"
	"slices"
	"sync"

	"github.com/grasp/grasp/internal/solver/spatial"
)

// A Place is x and y, or longitude and latitude in degrees.
type Place struct{ X, Y float64 }

// Places say where the sets and the elements of a problem are. Geographic ones are
// as many metres apart as a great circle has; others are in a plane.
type Places struct {
	Sites, Demand []Place // by set, and by element
	Geographic    bool
}

// A Spacing stands for all the pairs of sets whose places are nearer than some distance, without
// a list of them. A list makes for tighter bounds, so it is the better choice while it is short.
type Spacing struct {
	places     []Place
	geographic bool
	index      *spatial.Spacing[Set]
	numPairs   func() int
}

// mostPairs is as far as a spacing counts, in about a tenth of a second.
const mostPairs = 100_000_000

// NewSpacing keeps the places, of which each set has one. A set whose place has a NaN is close to
// none. The distance is above zero, and in metres along a great circle if the places are geographic.
func NewSpacing(places []Place, geographic bool, apart float64) *Spacing {
	index := spatial.NewSpacing[Place, Set](places, apart, geographic)
	return &Spacing{places, geographic, index, sync.OnceValue(func() int { return index.Count(mostPairs) })}
}

// Places returns them as they were given.
func (s *Spacing) Places() (places []Place, geographic bool) { return s.places, s.geographic }

// TooClose reports whether two different sets are.
func (s *Spacing) TooClose(a, b Set) bool { return s.index.TooClose(a, b) }

// Pairs yields the sets that are too close, in ascending order. A nil spacing has none.
func (s *Spacing) Pairs() iter.Seq[[2]Set] {
	if s == nil {
		return func(func([2]Set) bool) {}
	}
	return s.index.Pairs()
}

// NumPairs counts [Spacing.Pairs]. It returns 0 and false if they are more than 100 million.
func (s *Spacing) NumPairs() (n int, counted bool) {
	if s == nil {
		return 0, true
	} else if n = s.numPairs(); n > mostPairs {
		return 0, false
	}
	return n, true
}

// Spaced reports whether p keeps a [Spacing]. Its constraints then hold only a part of that rule, which
// will do for a bound. A [Tally] knows all of it, and so does [Problem.TooClose].
//
// It is low-level: see the package comment.
func (p *Problem) Spaced() bool { return p.constraints != nil && p.constraints.spacing != nil }

// TooClose reports whether the [Spacing] of p keeps two sets from being chosen together.
func (p *Problem) TooClose(a, b Set) bool {
	if !p.Spaced() {
		return false
	}
	s := p.constraints.spacing
	return s.TooClose(s.points[a], s.points[b]) && (!p.IsIncluded(a) || !p.IsIncluded(b)) && (!s.today[s.points[a]] || !s.today[s.points[b]])
}

// A spacing is a [Spacing] on the sets of a problem, which may be some of those that it was made for.
type spacing struct {
	*spatial.Spacing[Set]
	points []Set  // of each set
	today  []bool // of each point
	rule   string
}

// addSpacing allows one set of each cell. The tally sees to the pairs across cells.
func (c *constraints) addSpacing(p *Problem, given *Spacing, change *Change, rule string) error {
	if given == nil {
		return nil
	} else if len(given.places) != p.NumSets() {
		return fmt.Errorf("there are places for %d sets, but %d sets", len(given.places), p.NumSets())
	}
	c.spacing = &spacing{given.index, slices.Collect(p.Sets()), change.marks(p.NumSets()), rule}
	var open []Set
	for _, cell := range given.index.Cells {
		open = slices.DeleteFunc(append(open[:0], cell...), func(s Set) bool { return p.roles[s] != free || c.spacing.today[s] })
		c.add(open, 0, 1)
	}
	return nil
}

// only returns the spacing of some sets, numbered by their places in the list.
func (s *spacing) only(sets []Set) *spacing {
	if s == nil || len(sets) < 2 {
		return nil
	}
	points := make([]Set, len(sets))
	for i, set := range sets {
		points[i] = s.points[set]
	}
	return &spacing{s.Spacing, points, s.today, s.rule}
}

// A crowd is a tally's part for a spacing: the chosen sets, by their cells. Nil stands for no spacing.
type crowd struct {
	p     *Problem
	first []Set // of each cell, plus 1
	next  []Set // of each chosen set, in its cell, plus 1
	pairs int   // of chosen sets that are too close
}

func newCrowd(p *Problem) *crowd {
	if !p.Spaced() {
		return nil
	}
	return &crowd{p: p, first: make([]Set, len(p.constraints.spacing.Cells)), next: make([]Set, p.NumSets())}
}

func (c *crowd) clone() *crowd {
	if c == nil {
		return nil
	}
	return &crowd{c.p, slices.Clone(c.first), slices.Clone(c.next), c.pairs}
}

func (c *crowd) cellOf(set Set) int32 {
	s := c.p.constraints.spacing
	return s.CellOf[s.points[set]]
}

// around yields the chosen sets that are too close to a set.
func (c *crowd) around(set Set) iter.Seq[Set] {
	return func(yield func(Set) bool) {
		own := c.cellOf(set)
		if own < 0 {
			return
		}
		for _, cell := range c.p.constraints.spacing.Near[own] {
			for other := c.first[cell] - 1; other != none; other = c.next[other] - 1 {
				if c.p.TooClose(set, other) && !yield(other) {
					return
				}
			}
		}
	}
}

// bars reports whether a chosen set other than but is too close to a set.
func (c *crowd) bars(set, but Set) bool {
	if c != nil {
		for other := range c.around(set) {
			if other != but {
				return true
			}
		}
	}
	return false
}

func (c *crowd) move(set Set, by int32) {
	if c == nil || c.cellOf(set) < 0 {
		return
	}
	for range c.around(set) {
		c.pairs += int(by)
	}
	link := &c.first[c.cellOf(set)]
	if by > 0 {
		c.next[set], *link = *link, set+1
		return
	}
	for *link != set+1 {
		link = &c.next[*link-1]
	}
	*link = c.next[set]
}

func (c *crowd) broken() bool { return c != nil && c.pairs > 0 }

// clash returns two chosen sets that are too close, of which there must be some. It looks first
// around a suspect, unless that is none.
func (c *crowd) clash(suspect Set, chosen []bool) []Set {
	for set, next := suspect, Set(0); ; set, next = next, next+1 {
		if set != none && chosen[set] {
			for other := range c.around(set) {
				return []Set{set, other}
			}
		}
	}
}
