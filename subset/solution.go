package subset

import (
	"fmt"
	"math"
	"slices"

	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/internal/solver/engine"
)

// A Solution is a choice of items with its [State]. Strategies work on it, and it
// sees that the state gets only the calls that its contract allows.
type Solution struct {
	p      Problem
	state  State
	chosen []int // ascending
	has    []bool
	left   float64 // of the budget
	fault  error   // the first number of the state that was not finite

	changes  int
	cheapest []float64 // the unchosen items' costs, ascending; empty if they are not known
	general  *framework.Solution
}

// NewSolution returns a solution with no item. The problem must pass [Problem.Check].
func NewSolution(p Problem) *Solution {
	return &Solution{p: p, state: p.New(), has: make([]bool, p.Items), left: p.spendable()}
}

// Problem returns the problem that s belongs to.
func (s *Solution) Problem() Problem { return s.p }

// State returns the objective's own state, to read but not to change.
func (s *Solution) State() State { return s.state }

// Chosen returns a copy of the chosen items, ascending.
func (s *Solution) Chosen() []int { return slices.Clone(s.chosen) }

// Unchosen returns the other items, ascending.
func (s *Solution) Unchosen() []int {
	items := make([]int, 0, len(s.has)-len(s.chosen))
	for item, chosen := range s.has {
		if !chosen {
			items = append(items, item)
		}
	}
	return items
}

// Has reports whether an item is chosen.
func (s *Solution) Has(item int) bool { return s.has[item] }

// Room returns how many more items the limit on the size allows.
func (s *Solution) Room() int { return s.p.most() - len(s.chosen) }

// Fits reports whether an unchosen item can be added: there is room, it is allowed, and
// the budget bears it, beside the cheapest way to reach the least size.
func (s *Solution) Fits(item int) bool {
	return !s.has[item] && s.Room() > 0 && (s.p.Costs == nil || s.needed(s.p.Costs[item]) <= s.left) &&
		(s.p.Allowed == nil || s.p.Allowed(s.chosen, item))
}

// needed returns the least that an answer would still cost, with an unchosen item of this cost.
func (s *Solution) needed(cost float64) float64 {
	others := s.p.least() - len(s.chosen) - 1
	if others <= 0 {
		return cost
	}
	if len(s.cheapest) == 0 {
		for _, item := range s.Unchosen() {
			s.cheapest = append(s.cheapest, s.p.Costs[item])
		}
		slices.Sort(s.cheapest)
	}
	needed := max(cost, s.cheapest[others]) // if it is among the cheapest, the next one comes too
	for _, other := range s.cheapest[:others] {
		needed += other
	}
	return needed
}

// recountEvery is after how many changes the budget is counted anew, before rounding adds up.
const recountEvery = 64

// spend books an item that has come in, for a sign of 1, or gone out, for -1.
func (s *Solution) spend(item int, sign float64) {
	if s.p.Costs == nil {
		return
	}
	s.left, s.cheapest = s.left-float64(sign*s.p.Costs[item]), s.cheapest[:0]
	if s.changes++; s.changes%recountEvery != 0 && s.left >= 0 && len(s.chosen) > 0 {
		return
	}
	s.left = s.p.spendable()
	for _, item := range s.chosen {
		s.left -= s.p.Costs[item]
	}
}

// Value returns the value of the chosen items.
func (s *Solution) Value() float64 { return s.finite("Value", s.state.Value()) }

// Gain returns what an item would add: 0 if it is chosen already.
func (s *Solution) Gain(item int) float64 {
	if s.has[item] {
		return 0
	}
	return s.finite("Gain", s.state.Gain(item))
}

// finite keeps NaN out of the comparisons of a search. Check reports it afterwards.
func (s *Solution) finite(method string, x float64) float64 {
	if math.Abs(x) <= math.MaxFloat64 {
		return x
	}
	return s.notFinite(method, x)
}

func (s *Solution) notFinite(method string, x float64) float64 {
	if s.fault == nil {
		s.fault = fmt.Errorf("the state's %s gave %g with %d chosen; it must be a finite number", method, x, len(s.chosen))
	}
	return 0
}

// Add chooses an item, unless it is chosen. It panics if there is no room, so a swap
// removes first. Ask Fits about the other limits.
func (s *Solution) Add(item int) {
	if s.has[item] {
		return
	}
	if s.Room() == 0 {
		panic(fmt.Sprintf("there is no room for item %d; remove one first", item))
	}
	at, _ := slices.BinarySearch(s.chosen, item)
	s.has[item], s.chosen = true, slices.Insert(s.chosen, at, item)
	s.state.Add(item)
	s.spend(item, 1)
}

// Remove takes out an item, if it is chosen.
func (s *Solution) Remove(item int) {
	if at, found := slices.BinarySearch(s.chosen, item); found {
		s.has[item], s.chosen = false, slices.Delete(s.chosen, at, at+1)
		s.state.Remove(item)
		s.spend(item, -1)
	}
}

// Assign makes these the chosen items, by the fewest moves.
func (s *Solution) Assign(items []int) {
	for _, item := range engine.Lacking(s.chosen, slices.Sorted(slices.Values(items))) {
		s.Remove(item)
	}
	for _, item := range items {
		s.Add(item)
	}
}

// Check returns an error if s lacks items, is over the budget or not allowed, or its state
// has given a number that is not finite.
func (s *Solution) Check() error {
	switch {
	case s.fault != nil:
		return s.fault
	case len(s.chosen) < s.p.least():
		return fmt.Errorf("chose %d, but the problem asks for %s", len(s.chosen), s.p.Limit())
	case s.left < 0:
		return fmt.Errorf("went over the budget of %g by %.6g", s.p.Budget, -s.left)
	}
	for at, item := range s.chosen {
		if s.p.Allowed != nil && !s.p.Allowed(s.chosen[:at], item) {
			return fmt.Errorf("chose item %d, which is not allowed beside %v", item, s.chosen[:at])
		}
	}
	return nil
}
