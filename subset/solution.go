package subset

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/grasp/grasp/internal/solver/engine"
)

// A Solution is a choice of items with its [State]. Strategies work on it, and it
// sees that the state gets only the calls that its contract allows.
type Solution struct {
	p      Problem
	state  State
	chosen []int // ascending
	has    []bool
	swaps  []float64 // for a Swapper
	fault  error     // the first number of the state that was not finite
}

// NewSolution returns a solution with no item. The problem must pass [Problem.Check].
func NewSolution(p Problem) *Solution {
	return &Solution{p: p, state: p.New(), has: make([]bool, p.Items)}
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

// Room returns how many more items can be added.
func (s *Solution) Room() int { return min(s.p.K, s.p.Items) - len(s.chosen) }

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
	if s.fault == nil {
		s.fault = fmt.Errorf("the state's %s gave %g with %d chosen; it must be a finite number", method, x, len(s.chosen))
	}
	return 0
}

// Add chooses an item, unless it is chosen. It panics if there is no room, so a swap
// removes first.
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
}

// Remove takes out an item, if it is chosen.
func (s *Solution) Remove(item int) {
	if at, found := slices.BinarySearch(s.chosen, item); found {
		s.has[item], s.chosen = false, slices.Delete(s.chosen, at, at+1)
		s.state.Remove(item)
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

// Check returns an error if s lacks items, or its state has given a number that is not finite.
func (s *Solution) Check() error {
	if s.Room() > 0 && !s.p.AtMost {
		return cmp.Or(s.fault, fmt.Errorf("chose %d, but the problem asks for %s", len(s.chosen), s.p.Limit()))
	}
	return s.fault
}

// wants reports whether a construction should make an addition of this gain.
func (s *Solution) wants(gain float64) bool { return gain > 0 || !s.p.AtMost }
