package shift

import (
	"slices"

	"github.com/grasp/grasp/problem"
)

// A Walk is a choice of sets, each in a place of its own, that moves by shifts. It keeps no gains,
// only what each element would add to one.
type Walk struct {
	table *Table
	p     *problem.Problem
	sets  []problem.Set // in each place
	rows  []*row        // of those
	value int64
	cells []cell
	// stakes say what each term would change: an element's weight if nothing covers it, and less its
	// weight if one set does.
	stakes []int64

	queue  []int32 // of the places that a descent has yet to look at
	queued []bool
	work   int64
}

type cell struct {
	weight int64
	count  int32
	places int32 // the XOR of those that cover it
}

// NewWalk returns a walk from some sets of a table's problem. It keeps their number.
func NewWalk(t *Table, sets []problem.Set) *Walk {
	n := t.p.NumElements() + 1
	w := &Walk{
		table: t, p: t.p, sets: slices.Clone(sets), rows: make([]*row, len(sets)),
		cells: make([]cell, n), stakes: make([]int64, 2*n), queued: make([]bool, len(sets)),
	}
	for e := range t.p.Elements() {
		w.cells[e].weight, w.stakes[2*e] = t.p.Weight(e), t.p.Weight(e)
	}
	for at, set := range sets {
		w.enter(int32(at), set)
	}
	return w
}

// Value returns the weight that the sets cover.
func (w *Walk) Value() int64 { return w.value }

// Sets returns the sets, in ascending order. They are fewer if two places have come to hold the same.
func (w *Walk) Sets() []problem.Set { return slices.Compact(slices.Sorted(slices.Values(w.sets))) }

// Work returns about how many memberships the walk has visited.
func (w *Walk) Work() int64 { return w.work }

// apply lets a place cover or give up an element. It has no branch, as none could be predicted.
func (w *Walk) apply(at int32, t term) {
	c := &w.cells[t>>1]
	c.count, c.places = c.count+1-2*int32(t&1), c.places^at
	none, atMostOne := c.weight&int64((c.count-1)>>31), c.weight&int64((c.count-2)>>31)
	w.stakes[t|1], w.stakes[t&^1] = none-atMostOne, none
}

func (w *Walk) enter(at int32, set problem.Set) {
	for _, e := range w.p.Members(set) {
		w.value += w.stakes[2*e]
		w.apply(at, term(2*e))
	}
	w.sets[at], w.rows[at] = set, w.table.row(set)
}

// put replaces the set in a place by any other.
func (w *Walk) put(at int32, set problem.Set) {
	for _, e := range w.p.Members(w.sets[at]) {
		w.value += w.stakes[2*e+1]
		w.apply(at, term(2*e+1))
	}
	w.enter(at, set)
	w.work += 6 * int64(len(w.p.Members(set)))
}

// restore puts back the sets that the places had.
func (w *Walk) restore(sets []problem.Set) {
	for at, set := range sets {
		if w.sets[at] != set {
			w.put(int32(at), set)
		}
	}
}

// plus returns what some terms change, plus a margin of zero or more. Since losses come last, it stops
// as soon as that is below zero.
func (w *Walk) plus(margin int64, terms []term) int64 {
	stakes := w.stakes
	for ; len(terms) >= chunk && margin >= 0; terms = terms[chunk:] {
		margin += stakes[terms[0]] + stakes[terms[1]] + stakes[terms[2]] + stakes[terms[3]]
	}
	return margin
}

// move makes a shift, whose change in value is known.
func (w *Walk) move(at int32, s shift, change int64) {
	for _, t := range w.rows[at].terms[s.start:s.end] {
		w.apply(at, t)
	}
	w.cells[len(w.cells)-1] = cell{} // the padding
	w.sets[at], w.rows[at], w.value = s.to, w.table.row(s.to), w.value+change
	w.work += 3 * int64(s.end-s.start)
}

// stake returns the gain of a set that is not chosen, at an offset of 0, or less the loss of one that is, at 1.
func (w *Walk) stake(set problem.Set, offset problem.Element) (sum int64) {
	for _, e := range w.p.Members(set) {
		sum += w.stakes[2*e+offset]
	}
	w.work += int64(len(w.p.Members(set)))
	return sum
}

// Descend makes shifts while any gains.
func (w *Walk) Descend() {
	for at := range w.sets {
		w.enqueue(int32(at))
	}
	w.descend(w.table.width)
}

func (w *Walk) enqueue(at int32) {
	if !w.queued[at] {
		w.queue, w.queued[at] = append(w.queue, at), true
	}
}

// wake queues the place that alone covers an element, or that shares it with the given one, which covers it.
func (w *Walk) wake(at int32, e problem.Element, covers bool) {
	switch c := w.cells[e]; {
	case covers && c.count == 2:
		w.enqueue(c.places ^ at)
	case !covers && c.count == 1:
		w.enqueue(c.places)
	}
}

// descend gives each place in the queue its best shift while that gains, and queues those that it overlaps anew or no more.
func (w *Walk) descend(width int) {
	for i := 0; i < len(w.queue); i++ { //nolint:intrange // The queue grows.
		at := w.queue[i]
		for {
			r, best, most := w.rows[at], shift{}, int64(0)
			for _, s := range r.shifts[:min(width, len(r.shifts))] {
				if change := w.plus(0, r.terms[s.start:s.end]); change > most {
					best, most = s, change
				}
			}
			if w.work += int64(len(r.terms)/2 + 10*len(r.shifts)); most == 0 {
				break
			}
			w.move(at, best, most)
			for _, t := range r.terms[best.start:best.end] {
				w.wake(at, problem.Element(t>>1), t&1 == 0)
			}
		}
		w.queued[at] = false
	}
	w.queue = w.queue[:0]
}
