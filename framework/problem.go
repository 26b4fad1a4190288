// Package framework is GRASP for any problem.
//
// You write what is particular to yours as a [State]: what can be added to a partial
// solution and what that gains, and the moves of a complete one. [Run] builds answers
// with [Greedy], [Randomized], [BigStep] or [BestOfBigSteps], improves them with
// [Descent], [VND], [Iterated], [Tabu] or [Anneal], relinks the best, tunes alpha, and
// uses all cores. Each seed gives one answer.
//
// To choose some items out of many, package subset writes the moves for you. Package
// command makes a whole program of a problem.
package framework

import (
	"errors"
	"fmt"
	"math"
)

// A Problem has solutions that are lists of the items 0 to Items-1, each at most once. An
// item is whatever one step of a construction decides: a site to open, the next job of a
// schedule, or a vertex together with its colour.
type Problem struct {
	Items int
	// New returns a state with no item. It is called from many goroutines, and its
	// states may share only what they never change.
	New func() State

	// Minimize asks for the lowest value, in place of the highest.
	Minimize bool
	// Ordered declares that the order of the items counts. If it does not, the items of a
	// solution can be added in any order, and an item that is forbidden stays so as more come.
	Ordered bool
	// Submodular declares that no item does more good once others have been added.
	// Steps are then pruned, and otherwise they are enumerated.
	Submodular bool
	// Most is the most items that a solution holds, if that is known and less than Items.
	Most int
	// Costs, if there are any, make the constructors rank the items by gain for cost. It
	// is for the state to forbid an item that is too dear.
	Costs []float64
	// Expert, if it is not nil, makes the problem's own default strategy for a run. It is given [Config.Start].
	Expert func(start []int) Expert
}

// A State is a solution, partial or complete, with whatever makes its gains quick to tell.
// It is used by one goroutine. Gains and deltas are changes of Value, in its own sign.
//
// A State may also have a method Check() error, which is asked after each phase, and
// Forbids(item int) bool, if that is much quicker to tell than the gain.
// strategytest.TestProblem checks that its methods agree with each other.
type State interface {
	// Value is the objective. It depends on the items alone, and is finite.
	Value() float64
	// AppendItems appends the items that would build this solution.
	AppendItems(items []int) []int
	// Complete reports whether this is an answer. A constructor adds items until it is,
	// and then for as long as one improves it.
	Complete() bool

	// Gain returns by how much Add would change the value, or [Forbidden]. The item is
	// not in the solution.
	Gain(item int) float64
	// Add puts in an item that is not forbidden.
	Add(item int)
	// Remove takes out an item. In an Ordered problem it is the last one.
	Remove(item int)

	// Neighborhoods returns the moves of this state, the cheapest kind first. It is called once.
	Neighborhoods() []Neighborhood
}

// Forbidden returns the gain of an item that cannot be added, and the delta of a move
// that cannot be made. It is NaN, so that sums keep it, and math.IsNaN tells it.
func Forbidden() float64 { return math.NaN() }

// Check returns an error if the problem lacks a part, or contradicts itself.
func (p Problem) Check() error {
	switch {
	case p.New == nil:
		return errors.New("the problem needs New, to make its states")
	case p.Items < 0 || p.Most < 0:
		return fmt.Errorf("the problem has %d items and a Most of %d; both must be zero or more", p.Items, p.Most)
	case p.Ordered && p.Submodular:
		return errors.New("an Ordered problem cannot be Submodular")
	case p.Costs != nil && len(p.Costs) != p.Items:
		return fmt.Errorf("the problem has %d items, but %d costs", p.Items, len(p.Costs))
	}
	for item, cost := range p.Costs {
		if !(cost >= 0 && cost <= math.MaxFloat64) {
			return fmt.Errorf("item %d costs %g; a cost must be a number, zero or more", item, cost)
		}
	}
	return nil
}

// Better reports whether the value a is better than b.
func (p Problem) Better(a, b float64) bool { return p.sign()*a > p.sign()*b }

// sign turns a value into a score, of which more is better. All strategies work on scores.
func (p Problem) sign() float64 {
	if p.Minimize {
		return -1
	}
	return 1
}

// most returns the most items that a solution holds.
func (p Problem) most() int {
	if p.Most == 0 {
		return p.Items
	}
	return min(p.Most, p.Items)
}
