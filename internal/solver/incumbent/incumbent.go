// Package incumbent remembers the best solution that a search has passed, at the cost of
// the moves since the one before, however many sets are chosen.
package incumbent

import "github.com/grasp/grasp/problem"

// A Record follows a search from a choice of no sets.
type Record struct {
	Value, Cost int64 // of the solution that was kept last
	state       []uint8
	moved       []problem.Set // since then
}

// The bits of a set's state.
const (
	chosen = 1 << iota
	kept
	listed // in moved
)

// New returns a record for a problem of so many sets.
func New(sets int) *Record { return &Record{state: make([]uint8, sets)} }

// Move notes that a set has entered or left.
func (r *Record) Move(set problem.Set) {
	if r.state[set]&listed == 0 {
		r.moved = append(r.moved, set)
	}
	r.state[set] = r.state[set] ^ chosen | listed
}

// Chosen reports whether the search holds a set now.
func (r *Record) Chosen(set problem.Set) bool { return r.state[set]&chosen != 0 }

// Keep makes the present solution the recorded one.
func (r *Record) Keep(value, cost int64) {
	for _, set := range r.moved {
		r.state[set] = r.state[set] & chosen * (chosen | kept)
	}
	r.Value, r.Cost, r.moved = value, cost, r.moved[:0]
}

// Sets returns the recorded solution, in ascending order.
func (r *Record) Sets() (sets []problem.Set) {
	for set, state := range r.state {
		if state&kept != 0 {
			sets = append(sets, problem.Set(set))
		}
	}
	return sets
}
