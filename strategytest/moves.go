package strategytest

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/grasp/grasp/framework"
)

// move makes a random move of a random neighborhood, if it finds one.
func (w *stateWalk) move() error {
	all := w.s.Neighborhoods()
	if len(all) == 0 {
		return nil
	}
	n := all[w.random.IntN(len(all))]
	if err := w.moveIn(n); err != nil {
		return fmt.Errorf("neighborhood %q: %w", n.Name, err)
	}
	return nil
}

// movesTried is how many moves of a neighborhood are tried from one solution: all, on a small problem.
const movesTried = 1000

// everyMove tries move after move from the same solution, which finds a delta that is wrong in a rare case.
func (w *stateWalk) everyMove() error {
	for _, n := range w.s.Neighborhoods() {
		left := movesTried
		for _, i := range w.random.Perm(n.Rows) {
			if left <= 0 || !w.state.Complete() {
				break
			}
			tried, err := w.tryRow(n, i, left)
			if left -= tried; err != nil {
				return fmt.Errorf("neighborhood %q: %w", n.Name, err)
			}
		}
	}
	return nil
}

func (w *stateWalk) tryRow(n *framework.Neighborhood, i, most int) (tried int, err error) {
	deltas, err := w.deltas(n, i)
	for j := 0; err == nil && j < len(deltas) && tried < most; j++ {
		if math.IsNaN(deltas[j]) {
			continue
		}
		if err = w.apply(n, i, j, deltas[j]); err == nil {
			w.s.Assign(w.items)
			deltas, err = w.deltas(n, i) // A state may number its moves anew.
		}
		tried++
	}
	return tried, err
}

func (w *stateWalk) moveIn(n *framework.Neighborhood) error {
	before := w.value()
	for _, i := range w.random.Perm(n.Rows)[:min(n.Rows, itemsAsked)] {
		deltas, err := w.deltas(n, i)
		if err != nil {
			return err
		}
		if now := w.value(); differ(now, before, w.size) || !slices.Equal(w.s.Items(), w.items) {
			return fmt.Errorf("asking for the deltas of row %d changed the solution, from a value of %g to %g", i, before, now)
		}
		for _, j := range w.random.Perm(len(deltas)) {
			if !math.IsNaN(deltas[j]) {
				return w.apply(n, i, j, deltas[j])
			}
		}
	}
	return nil
}

// deltas returns a row, on which Delta and Deltas must agree.
func (w *stateWalk) deltas(n *framework.Neighborhood, i int) (row []float64, err error) {
	if n.Delta == nil && n.Deltas == nil || n.Apply == nil || n.Changes == nil {
		return nil, errors.New("it needs Apply, Changes, and Delta or Deltas")
	}
	if n.Deltas != nil {
		row = slices.Clone(n.Deltas(i))
	}
	if n.Delta == nil {
		return row, nil
	}
	if n.Deltas != nil && len(row) != n.Columns {
		return nil, fmt.Errorf("Deltas(%d) has %d entries, but there are %d Columns", i, len(row), n.Columns)
	}
	for j := range n.Columns {
		if delta := n.Delta(i, j); n.Deltas == nil {
			row = append(row, delta)
		} else if differ(delta, row[j], w.size) {
			return nil, fmt.Errorf("Delta(%d, %d) is %g, but Deltas gives %g", i, j, delta, row[j])
		}
	}
	return row, nil
}

func (w *stateWalk) apply(n *framework.Neighborhood, i, j int, delta float64) error {
	before := w.value()
	out, in := n.Changes(i, j)
	n.Apply(i, j)
	after := w.s.Items()
	had := func(item int) bool { return slices.Contains(w.items, item) }
	has := func(item int) bool { return slices.Contains(after, item) }
	switch change := w.value() - before; {
	case differ(change, delta, w.size):
		return fmt.Errorf("move (%d, %d) has the delta %g, but Apply changes the value by %g", i, j, delta, change)
	case slices.Equal(after, w.items):
		return fmt.Errorf("move (%d, %d) changes nothing, so its delta should be Forbidden", i, j)
	case !w.state.Complete():
		return fmt.Errorf("move (%d, %d) leaves the solution incomplete", i, j)
	case out == framework.NoItem && in == framework.NoItem,
		out != framework.NoItem && (!had(out) || has(out) && !w.p.Ordered),
		in != framework.NoItem && (!has(in) || had(in) && !w.p.Ordered):
		return fmt.Errorf("Changes(%d, %d) says that item %d goes out and %d comes in, but the move leads to %v", i, j, out, in, after)
	}
	return nil
}
