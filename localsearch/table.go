package localsearch

import (
	"cmp"
	"iter"
	"slices"

	"github.com/grasp/grasp/problem"
)

const (
	// tableCells bounds a table's memory, whatever the problem's size.
	tableCells = 1 << 21
	// barred is subtracted from the gain of a column that may not enter. It is far
	// above any sum of weights.
	barred = 1 << 60
	none   = -1
)

// A table holds the delta of every swap, and keeps it up to date: putting column c
// in a row changes the value by gain[c] + row.shared[c] - row.loss.
//
// Its rows are places for chosen sets, and its columns are the sets that may take
// them, cheapest first. Elements belong to rows, not to sets, so a swap need not
// touch those that both sets cover.
type table struct {
	p        *problem.Problem
	sets     []problem.Set // of each column
	costs    []int64
	gain     []int64 // less barred while the column is chosen
	rows     []tableRow
	elements []tableElement

	value, cost     int64 // of the sets in the rows
	ceiling, budget int64

	scale int64 // of all weights in the table
	tableRules
}

type tableRow struct {
	column int32
	loss   int64
	shared []int64 // for each column, the weight of its elements that this row alone covers
}

type tableElement struct {
	columns []int32 // that cover it; none if it is no concern of the table's
	weight  int64
	count   int32 // of the rows that cover it
	rows    int32 // their XOR
}

// newTable moves the free sets from s into a table. The rest stay in s.
func newTable(s *problem.Solution, free []problem.Set) *table {
	p := s.Problem()
	for _, set := range free {
		s.Remove(set)
	}
	t := &table{p: p, scale: scaleFor(p), sets: columnsFor(s, free), budget: s.Slack(), elements: make([]tableElement, p.NumElements())}
	t.costs, t.gain = make([]int64, len(t.sets)), make([]int64, len(t.sets))
	open := func(e problem.Element) bool { return s.Count(e) < len(p.Levels(e)) }
	memberships := 0
	for c, set := range t.sets {
		t.costs[c], t.gain[c] = p.Cost(set), t.scale*s.Gain(set)
		for _, e := range p.Members(set) {
			if open(e) {
				t.elements[e].count++
				memberships++
			}
		}
	}
	store := make([]int32, memberships)
	for _, e := range s.Uncovered() {
		if n := t.elements[e].count; n > 0 {
			t.elements[e], store = tableElement{columns: store[:0:n], weight: t.scale * p.Weight(e)}, store[n:]
			for _, level := range p.Levels(e)[s.Count(e):] {
				t.ceiling += t.scale * level
			}
		}
	}
	slices.Sort(free)
	for c, set := range t.sets {
		for _, e := range p.Members(set) {
			if open(e) {
				t.elements[e].columns = append(t.elements[e].columns, int32(c))
			}
		}
	}
	t.takeRules(s)
	for c, set := range t.sets {
		if _, ok := slices.BinarySearch(free, set); ok {
			t.replace(t.addRow(), int32(c))
		}
	}
	return t
}

// columnsFor returns the free sets and the others that fit s and are of use,
// or as many of the most promising as the table has room for.
func columnsFor(s *problem.Solution, free []problem.Set) []problem.Set {
	p := s.Problem()
	var sets []problem.Set
	for _, set := range p.SetsByCost() {
		if (s.Gain(set) > 0 || s.Needs(set)) && s.Fits(set) {
			sets = append(sets, set)
		}
	}
	room := tableCells / (len(free) + 1)
	if len(sets) <= room {
		return sets
	}
	worth := func(set problem.Set) float64 { return float64(s.Gain(set)) / (float64(p.Cost(set)) + 1e-9) }
	slices.SortFunc(sets, func(a, b problem.Set) int { return cmp.Or(cmp.Compare(worth(b), worth(a)), cmp.Compare(a, b)) })
	sets = append(sets[:room], free...)
	slices.SortFunc(sets, func(a, b problem.Set) int { return cmp.Or(cmp.Compare(p.Cost(a), p.Cost(b)), cmp.Compare(a, b)) })
	return slices.Compact(sets)
}

func (t *table) addRow() int {
	t.rows = append(t.rows, tableRow{column: none, shared: make([]int64, len(t.sets))})
	return len(t.rows) - 1
}

// emptyRow returns a row without a set, or none if the table is full.
func (t *table) emptyRow() int {
	row := slices.IndexFunc(t.rows, func(r tableRow) bool { return r.column == none })
	if row == none && len(t.rows)*len(t.sets) <= 2*tableCells {
		return t.addRow()
	}
	return row
}

// affordable returns how many columns cost at most room.
func (t *table) affordable(room int64) int {
	if n := len(t.costs); n == 0 || t.costs[n-1] <= room {
		return n
	}
	n, _ := slices.BinarySearch(t.costs, room+1)
	return n
}

// held returns the sets in the rows, in the given memory.
func (t *table) held(sets []problem.Set) []problem.Set {
	sets = sets[:0]
	for _, row := range t.rows {
		if row.column != none {
			sets = append(sets, t.sets[row.column])
		}
	}
	return sets
}

// replace puts a column, or none, in a row, in place of what it held.
func (t *table) replace(row int, in int32) {
	var leaving, entering []problem.Element
	var freed, bound []problem.Constraint
	if out := t.rows[row].column; out != none {
		leaving, freed = t.p.Members(t.sets[out]), t.p.ConstraintsOn(t.sets[out])
		t.gain[out], t.cost = t.gain[out]+barred, t.cost-t.costs[out]
		t.floors.move(t.sets[out], -1)
		t.recrowd(row, t.sets[out], -1)
	}
	if t.rows[row].column = in; in != none {
		entering, bound = t.p.Members(t.sets[in]), t.p.ConstraintsOn(t.sets[in])
		t.gain[in], t.cost = t.gain[in]-barred, t.cost+t.costs[in]
		t.floors.move(t.sets[in], 1)
		t.recrowd(row, t.sets[in], 1)
	}
	for at, by := range changes(leaving, entering) {
		switch e := &t.elements[at]; {
		case t.leveled != nil:
			t.value += t.scale * t.restack(&t.leveled[at], row, by)
		case by < 0:
			e.count, e.rows = e.count-1, e.rows^int32(row)
			t.shift(e, row, -e.weight)
		default:
			t.shift(e, row, e.weight)
			e.count, e.rows = e.count+1, e.rows^int32(row)
		}
	}
	for c, by := range changes(freed, bound) {
		t.broken -= t.restack(&t.constraints[c], row, by)
	}
}

// changes yields the items that only one of two ascending lists has: with -1 if it is the first, else 1.
func changes[T ~int32](before, after []T) iter.Seq2[T, int64] {
	return func(yield func(T, int64) bool) {
		for len(before) > 0 || len(after) > 0 {
			var item T
			var by int64
			switch {
			case len(after) == 0 || len(before) > 0 && before[0] < after[0]:
				item, by, before = before[0], -1, before[1:]
			case len(before) == 0 || after[0] < before[0]:
				item, by, after = after[0], 1, after[1:]
			default:
				before, after = before[1:], after[1:]
				continue
			}
			if !yield(item, by) {
				return
			}
		}
	}
}

// shift accounts for a row that starts covering e, or with a negative weight
// stops. The element's count is that of the other rows.
func (t *table) shift(e *tableElement, row int, weight int64) {
	switch e.count {
	case 0:
		gain, shared := t.gain, t.rows[row].shared[:len(t.gain)]
		for _, c := range e.columns {
			gain[c] -= weight
			shared[c] += weight
		}
		t.rows[row].loss += weight
		t.value += weight
	case 1:
		owner := &t.rows[e.rows]
		shared := owner.shared
		for _, c := range e.columns {
			shared[c] -= weight
		}
		owner.loss -= weight
	}
}
