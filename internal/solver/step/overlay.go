package step

import (
	"github.com/grasp/grasp/internal/solver/kernel"
	"github.com/grasp/grasp/problem"
)

// An overlay tries sets on top of a solution. It updates no gains, as
// Solution.Add would for every set, but counts them for the few that are asked.
// All its forms give the same numbers.
type overlay interface {
	push(set problem.Set)
	pop()
	// gains stores what each set adds to the solution and the pushed sets.
	gains(gains []int64, sets []problem.Set)
}

// A lastingOverlay serves one step after another.
type lastingOverlay interface {
	overlay
	// keep makes the pushed sets permanent, as they have joined the solution.
	keep()
}

func newOverlay(s *problem.Solution) lastingOverlay {
	if s.Problem().Ruled() {
		return newRuledOverlay(s.Problem(), s.Chosen())
	}
	if rows, stride := s.Problem().Rows(); rows != nil {
		return newBitOverlay(s, rows, stride, kernel.Best())
	}
	return newListOverlay(s)
}

// A bitOverlay serves dense problems whose weights are all equal.
type bitOverlay struct {
	level  kernel.Level
	rows   []uint64
	stride int
	weight int64
	masks  []uint64 // a stack of rows: what is covered after each push
}

func newBitOverlay(s *problem.Solution, rows []uint64, stride int, level kernel.Level) *bitOverlay {
	o := &bitOverlay{level, rows, stride, s.Problem().Weight(0), make([]uint64, stride, 5*stride)}
	for _, set := range s.Chosen() {
		o.push(set)
		o.keep()
	}
	return o
}

func (o *bitOverlay) top() []uint64 { return o.masks[len(o.masks)-o.stride:] }

func (o *bitOverlay) push(set problem.Set) {
	o.masks = append(o.masks, o.top()...)
	top := o.top()
	for i, word := range o.rows[int(set)*o.stride:][:len(top)] {
		top[i] |= word
	}
}

func (o *bitOverlay) pop() { o.masks = o.masks[:len(o.masks)-o.stride] }

func (o *bitOverlay) keep() { o.masks = append(o.masks[:0], o.top()...) }

func (o *bitOverlay) gains(gains []int64, sets []problem.Set) {
	kernel.AndNotCounts(o.level, gains, o.rows, sets, o.top())
	if o.weight != 1 {
		for i := range sets {
			gains[i] *= o.weight
		}
	}
}

// A listOverlay serves any problem without rules.
type listOverlay struct {
	p      *problem.Problem
	open   []int64   // each element's weight while it is uncovered, then 0
	closed []closing // by the pushed sets, in order
	marks  []int     // the length of closed before each push
}

type closing struct {
	element problem.Element
	weight  int64
}

func newListOverlay(s *problem.Solution) *listOverlay {
	return &listOverlay{p: s.Problem(), open: openWeights(s)}
}

// openWeights returns each element's weight if it is uncovered, and else 0.
func openWeights(s *problem.Solution) []int64 {
	open := make([]int64, s.Problem().NumElements())
	for _, e := range s.Uncovered() {
		open[e] = s.Problem().Weight(e)
	}
	return open
}

func (o *listOverlay) push(set problem.Set) {
	o.marks = append(o.marks, len(o.closed))
	for _, e := range o.p.Members(set) {
		if o.open[e] != 0 {
			o.closed = append(o.closed, closing{e, o.open[e]})
			o.open[e] = 0
		}
	}
}

func (o *listOverlay) pop() {
	mark := o.marks[len(o.marks)-1]
	for _, c := range o.closed[mark:] {
		o.open[c.element] = c.weight
	}
	o.closed, o.marks = o.closed[:mark], o.marks[:len(o.marks)-1]
}

func (o *listOverlay) keep() { o.closed, o.marks = o.closed[:0], o.marks[:0] }

func (o *listOverlay) gains(gains []int64, sets []problem.Set) {
	open := o.open
	for i, set := range sets {
		var gain int64
		for _, e := range o.p.Members(set) {
			gain += open[e]
		}
		gains[i] = gain
	}
}
