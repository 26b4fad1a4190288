// Package subset is the easy way into package framework, for choosing some items out of many.
//
// You write the objective as a [State], and say in a [Problem] how many items may be chosen,
// and what they cost. The moves are written for you. [Run] solves it, and [Problem.General]
// opens the whole framework to it.
//
// It is also the plain twin of package construct: given coverage as a State, its
// constructors choose the same sets at alpha 0.
package subset

import (
	"errors"
	"fmt"
	"slices"
)

// A Problem is to choose K of the items 0 to Items-1, so that their value is highest.
type Problem struct {
	Items, K int
	// AtMost allows fewer than K items, where more would add nothing or do harm.
	AtMost bool
	// Submodular declares that no item does more good once others have been added.
	// Steps are then pruned, and otherwise they are enumerated.
	Submodular bool
	// New returns a state with no item chosen. It is called from many goroutines, and
	// its states may share only what they never change.
	New func() State

	// Least is the fewest items of an answer whose size is free.
	Least int
	// Costs, if there are any, are those of the items, and may add up to Budget at most.
	// With them, a K of 0 leaves the size free.
	Costs  []float64
	Budget float64
	// Allowed, if it is not nil, reports whether an item may join the chosen ones, which
	// are ascending. Every part of an allowed choice must be allowed too. It is called
	// from many goroutines, and must neither change nor keep the slice.
	Allowed func(chosen []int, item int) bool
	// Minimize asks for the lowest value.
	Minimize bool
}

// A State is the objective, kept up to date as items come and go. It is used by one
// goroutine, and never holds more than K items. All its numbers must be finite.
//
// strategytest.TestSubset checks that its methods agree with each other.
type State interface {
	// Value is the objective.
	Value() float64
	// Gain returns by how much Add would change the value. The item is not chosen.
	Gain(item int) float64
	// Add chooses an item that is not chosen.
	Add(item int)
	// Remove takes out an item that is chosen.
	Remove(item int)
}

// A Swapper is a [State] with a faster way to weigh swaps than to remove each chosen
// item and ask for gains. Every search uses it where it is there.
type Swapper interface {
	State
	// SwapGains sets gains[out], for each chosen item, to the change in value if the
	// unchosen item in took its place. The slice has an entry for every item; those of
	// the chosen ones are 0 at the call, and the others are not read.
	SwapGains(in int, gains []float64)
}

// A Dropper is a [State] with a faster way to weigh dropping an item than to remove it.
// Every search uses it where it is there, and the size is free.
type Dropper interface {
	State
	// Loss returns what Gain would, were this chosen item removed.
	Loss(item int) float64
}

// Check returns an error if the problem has no answer, or lacks a part.
func (p Problem) Check() error {
	switch {
	case p.New == nil:
		return errors.New("the problem needs New, to make its states")
	case p.Items < 0 || p.K < 0:
		return fmt.Errorf("the problem has %d items and a K of %d; both must be zero or more", p.Items, p.K)
	case p.K > p.Items && !p.AtMost:
		return fmt.Errorf("cannot choose %d of %d items; set AtMost to allow fewer", p.K, p.Items)
	case p.Least < 0 || p.Least > p.most():
		return fmt.Errorf("the problem has a Least of %d; it must be from 0 to %d", p.Least, p.most())
	case !(p.Budget >= 0):
		return fmt.Errorf("the budget is %g; it must be zero or more", p.Budget)
	case p.Budget > 0 && p.Costs == nil:
		return errors.New("the problem has a Budget, but no Costs")
	}
	if err := p.General().Check(); err != nil || p.Costs == nil {
		return err
	}
	cheapest := 0.0
	for _, cost := range slices.Sorted(slices.Values(p.Costs))[:p.least()] {
		cheapest += cost
	}
	if cheapest > p.spendable() {
		return fmt.Errorf("the cheapest %d items cost %g, which is over the budget of %g", p.least(), cheapest, p.Budget)
	}
	return nil
}

func (p *Problem) anySize() bool { return p.K == 0 && p.Costs != nil }

func (p *Problem) most() int {
	if p.anySize() {
		return p.Items
	}
	return min(p.K, p.Items)
}

func (p *Problem) least() int {
	if p.AtMost || p.anySize() {
		return p.Least
	}
	return p.K
}

// spendable is the budget and a hair more, so that 0.1 + 0.2 fits into 0.3.
func (p *Problem) spendable() float64 {
	const roundoff = 1e-12
	return p.Budget + float64(roundoff*p.Budget)
}

// Limit returns "exactly 5 of 100 items", or the like.
func (p Problem) Limit() string {
	size := fmt.Sprintf("exactly %d", p.K)
	switch {
	case p.least() > 0 && p.least() < p.most():
		size = fmt.Sprintf("%d to %d", p.least(), p.most())
	case p.anySize():
		size = "any"
	case p.AtMost:
		size = fmt.Sprintf("at most %d", p.K)
	}
	if p.Costs != nil {
		return fmt.Sprintf("%s of %d items, within a budget of %g", size, p.Items, p.Budget)
	}
	return fmt.Sprintf("%s of %d items", size, p.Items)
}
