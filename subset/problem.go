// Package subset is GRASP for any problem of choosing k items out of n.
//
// You write the objective as a [State], and describe it in a [Problem]. [Run] then
// builds answers with [Greedy], [Randomized], [BigStep] or [BestOfBigSteps], improves
// them with [Swap] and path relinking, tunes alpha, and uses all cores. Each seed
// gives one answer.
//
// It is also the plain twin of package construct: given coverage as a State, its
// constructors choose the same sets at alpha 0.
package subset

import (
	"errors"
	"fmt"
)

// A Problem is to choose K of the items 0 to Items-1, so that their value is highest.
type Problem struct {
	Items, K int
	// AtMost allows fewer than K items, where more would add nothing or do harm.
	AtMost bool
	// Submodular declares that gains only fall: no item gains more once others have
	// been added. Steps are then pruned, and otherwise they are enumerated.
	Submodular bool
	// New returns a state with no item chosen. It is called from many goroutines, and
	// its states may share only what they never change.
	New func() State
}

// A State is the objective, kept up to date as items come and go. It is used by one
// goroutine, and never holds more than K items. All its numbers must be finite.
//
// strategytest.TestSubset checks that its methods agree with each other.
type State interface {
	// Value is what to maximize. For a cost, return its negative.
	Value() float64
	// Gain returns by how much Add would raise the value. The item is not chosen.
	Gain(item int) float64
	// Add chooses an item that is not chosen.
	Add(item int)
	// Remove takes out an item that is chosen.
	Remove(item int)
}

// A Swapper is a [State] with a faster way to weigh swaps than to remove each chosen
// item and ask for gains. [Swap] and path relinking use it where it is there.
type Swapper interface {
	State
	// SwapGains sets gains[out], for each chosen item, to the rise in value if the
	// unchosen item in took its place. The slice has an entry for every item; those of
	// the chosen ones are 0 at the call, and the others are not read.
	SwapGains(in int, gains []float64)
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
	}
	return nil
}

// Limit returns "exactly 5 of 100 items", or the same with "at most".
func (p Problem) Limit() string {
	if p.AtMost {
		return fmt.Sprintf("at most %d of %d items", p.K, p.Items)
	}
	return fmt.Sprintf("exactly %d of %d items", p.K, p.Items)
}
