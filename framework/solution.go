package framework

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// A Solution is a [State] together with its problem. Strategies work on it. It keeps no
// copy of the items, so a strategy may change the state by any of that state's methods.
type Solution struct {
	p     Problem
	sign  float64
	state State
	moves []*Neighborhood

	// Scratch space, so that a move allocates nothing.
	deltas []float64
	held   []int
	marks  []bool // all false between calls
}

// NewSolution returns a solution with no item. The problem must pass [Problem.Check].
func NewSolution(p Problem) *Solution {
	s := &Solution{p: p, sign: p.sign(), state: p.New(), marks: make([]bool, p.Items)}
	for _, n := range s.state.Neighborhoods() {
		s.moves = append(s.moves, &n)
	}
	return s
}

// Problem returns the problem that s belongs to.
func (s *Solution) Problem() Problem { return s.p }

// State returns the state, which is of the type that the problem's New gives.
func (s *Solution) State() State { return s.state }

// Neighborhoods returns the moves that a search may make.
func (s *Solution) Neighborhoods() []*Neighborhood { return slices.Clone(s.moves) }

// Value returns the value of the state.
func (s *Solution) Value() float64 { return s.state.Value() }

// Items returns a copy of the items, ascending unless the problem is Ordered.
func (s *Solution) Items() []int {
	items := s.state.AppendItems([]int{})
	if !s.p.Ordered {
		slices.Sort(items)
	}
	return items
}

// Assign makes these the items, by the fewest calls of Remove and Add. They must be a
// solution, partial or complete, such as Items once gave.
func (s *Solution) Assign(items []int) {
	s.held = s.state.AppendItems(s.held[:0])
	if s.p.Ordered {
		same := 0
		for same < min(len(items), len(s.held)) && items[same] == s.held[same] {
			same++
		}
		for _, item := range slices.Backward(s.held[same:]) {
			s.state.Remove(item)
		}
		for _, item := range items[same:] {
			s.state.Add(item)
		}
		return
	}
	s.forLacking(s.held, items, s.state.Remove)
	s.forLacking(items, s.held, s.state.Add)
}

// forLacking calls f with each of the items that the others lack.
func (s *Solution) forLacking(items, others []int, f func(item int)) {
	for _, item := range others {
		s.marks[item] = true
	}
	for _, item := range items {
		if !s.marks[item] {
			f(item)
		}
	}
	for _, item := range others {
		s.marks[item] = false
	}
}

// Candidates returns the items that can be added, ascending.
func (s *Solution) Candidates() []int { return slices.DeleteFunc(s.absent(), s.forbids) }

func (s *Solution) forbids(item int) bool { return forbids(s.state, item) }

func forbids(state State, item int) bool {
	if quick, ok := state.(interface{ Forbids(item int) bool }); ok {
		return quick.Forbids(item)
	}
	return math.IsNaN(state.Gain(item))
}

// absent returns the items that are not in the solution, ascending.
func (s *Solution) absent() []int {
	all := make([]int, s.p.Items)
	for item := range all {
		all[item] = item
	}
	items := all[:0]
	s.held = s.state.AppendItems(s.held[:0])
	s.forLacking(all, s.held, func(item int) { items = append(items, item) })
	return items
}

// Check returns an error unless s is an answer: a new state must take its items one by
// one, and then be complete.
func (s *Solution) Check() error {
	_, err := s.recount()
	return err
}

// recount returns the answer that s holds, counted in a new state, so that neither a
// plug-in nor the rounding in a long run of moves can pass for progress.
func (s *Solution) recount() (answer, error) {
	if err := ownCheck(s.state); err != nil {
		return answer{}, err
	}
	items := s.Items()
	value, err := s.p.Evaluate(items)
	return newAnswer(s.p, items, s.sign*value), err
}

// Evaluate counts the value of an answer in a new state, or says why the items are none.
func (p Problem) Evaluate(items []int) (float64, error) {
	state, err := p.stateOf(items)
	switch {
	case err != nil:
		return 0, fmt.Errorf("the solution %w", err)
	case !state.Complete():
		return 0, cmp.Or(ownCheck(state), errors.New("the solution is not complete"))
	case !(math.Abs(state.Value()) <= math.MaxFloat64):
		return 0, fmt.Errorf("the state's Value gave %g; it must be a finite number", state.Value())
	}
	return state.Value(), ownCheck(state)
}

func ownCheck(state State) error {
	if checker, ok := state.(interface{ Check() error }); ok {
		return checker.Check()
	}
	return nil
}

// stateOf builds a state from items that are not trusted. Its error lacks a subject.
func (p Problem) stateOf(items []int) (State, error) {
	state, has := p.New(), make([]bool, p.Items)
	if len(items) > p.most() {
		return nil, fmt.Errorf("has %d items, but may have %d at most", len(items), p.most())
	}
	for _, item := range items {
		switch {
		case item < 0 || item >= p.Items:
			return nil, fmt.Errorf("has item %d, but the items are 0 to %d", item, p.Items-1)
		case has[item]:
			return nil, fmt.Errorf("has item %d twice", item)
		case forbids(state, item):
			return nil, fmt.Errorf("has item %d, which is forbidden beside those before it", item)
		}
		has[item] = true
		state.Add(item)
	}
	return state, nil
}

func (s *Solution) score() float64 { return float64(s.sign * s.state.Value()) }

func (s *Solution) size() int {
	s.held = s.state.AppendItems(s.held[:0])
	return len(s.held)
}

// roundoff is the share of a score below which a rise is taken for rounding.
const roundoff = 1e-12

// above returns the least score that is a real improvement on this one.
func above(score float64) float64 { return score + float64(roundoff*math.Abs(score)) }

// A walk is a run of moves that may go down as well as up. It copies the best solution
// only when it is about to leave it.
type walk struct {
	*Solution
	now, best float64 // scores
	saved     []int
	atBest    bool // the state is at the best score, and saved is not
}

func newWalk(s *Solution) *walk {
	score := s.score()
	return &walk{Solution: s, now: score, best: score, saved: s.state.AppendItems(make([]int, 0, s.p.most()))}
}

func (w *walk) make(m move) {
	if w.atBest && m.rise < 0 {
		w.saved, w.atBest = w.state.AppendItems(w.saved[:0]), false
	}
	m.Apply(m.i, m.j)
	if w.now += m.rise; w.now > w.best {
		if w.now = w.score(); w.now > above(w.best) {
			w.best, w.atBest = w.now, true
		}
	}
}

// end goes back to the best solution.
func (w *walk) end() {
	if w.score() < w.best {
		w.Assign(w.saved)
	}
}
