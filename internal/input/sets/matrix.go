package sets

// This file reads a matrix by its plan.

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

// A matrixReader is one pass over the rows. The cells are marks, counts, distances or scores.
type matrixReader struct {
	*matrixPlan
	ids    int // the column of the rows' names, or -1
	traits draft.TraitReader
	gauge  *draft.Gauge
	lines  []int // of each row so far
	nulls  fault.Tally
}

// ReadMatrix reads a table with a row for each set and a column for each element.
func ReadMatrix(d *draft.Draft, f *source.File) error {
	p, err := planMatrix(d, f)
	if err != nil {
		return err
	}
	for i, name := range p.names {
		if p.across.Add(d.Builder, name) != i {
			return f.Errorf(p.Header.Line, "two columns are headed %s", fault.Quote(name))
		}
	}
	for _, name := range cmp.Or(p.triangle, new(triangle)).rows { // The ways back lead to later rows.
		p.down.Add(d.Builder, name)
	}
	r := &matrixReader{matrixPlan: p, ids: p.Column(draft.ID), traits: d.ReadTraits(p.Table, p.down)}
	r.gauge = d.NewGauge(p.Table, lex.HeaderUnit(p.Header.Cell(r.ids)))
	if err := cmp.Or(d.Count(f, p.Header.Line, 0), p.Each(r.read), r.traits.Close(), r.gauge.Close("the cells")); err != nil {
		return err
	}
	f.NoteTally(r.nulls, "%s was read as 0")
	return p.joined.Read()
}

func (r *matrixReader) read(w table.Row) error {
	name := strconv.Itoa(len(r.lines) + 1)
	if r.ids >= 0 {
		name = w.Name(r.ids)
	}
	switch short := len(r.Values) > 0 && w.Width <= r.Values[len(r.Values)-1] && !r.HasCells(); {
	case name == "":
		return r.Errorf(w.Line, "the cell that names the %s is empty", r.down.Name)
	case short && (r.Delimiter == ' ' || r.Measures || slices.Contains(w.Cells[1:], "0")):
		return r.Errorf(w.Line, "this row has %d cells, but the table has %d columns", w.Width, r.Values[len(r.Values)-1]+1)
	case r.holdsAmounts(w, name):
		return r.readAmounts(w, name)
	}
	row := r.down.Add(r.d.Builder, name)
	if row < len(r.lines) {
		return r.Errorf(w.Line, "%s has a row on line %d too", fault.Quote(name), r.lines[row]).Use("if the table has a row for each set and element", option.Format.Is("pairs"))
	}
	r.lines = append(r.lines, w.Line)
	for i, column := range r.Values {
		var covers bool
		var err error
		switch {
		case r.triangle.omits(row, i):
			continue
		case r.triangle.isOwn(row, i) && lex.IsMissing(w.Cell(column)): // A chart may leave out the distance of a place from itself.
			covers, r.gauge.Last = true, 0
		default:
			covers, err = r.covers(w, i, name)
		}
		if err != nil {
			return err
		} else if column >= len(w.Cells) && r.triangle == nil { // The rest are empty too.
			break
		}
		if r.add(row, i, covers); r.triangle != nil && !r.triangle.isOwn(row, i) {
			r.add(r.triangle.rowOf[i], r.triangle.columnOf[row], covers)
		}
	}
	return cmp.Or(r.traits.Take(w, row, name), r.d.Count(r.File, w.Line, 0))
}

// add adds a cell's membership if it covers, and keeps its distance.
func (r *matrixReader) add(row, column int, covers bool) {
	if r.d.Transpose {
		row, column = column, row
	}
	if r.gauge != nil {
		r.gauge.Keep(problem.Set(row), problem.Element(column))
	}
	if covers {
		r.d.AddMembers(problem.Set(row), problem.Element(column))
		r.d.Memberships++
	}
}

// holdsAmounts reports whether a row has the weights, or the costs, of the columns.
func (r *matrixReader) holdsAmounts(w table.Row, name string) bool {
	amount := r.across.Amount()
	if !amount.Fits(name) && (amount != draft.Cost || r.Measures || !matrixDurations.Fits(name)) {
		return false
	}
	return r.Measures || lex.Fold(name) == amount.Name || slices.ContainsFunc(w.Cells[1:], func(cell string) bool { return !lex.IsMark(cell) && lex.IsNumber(cell) })
}

func (r *matrixReader) readAmounts(w table.Row, name string) error {
	r.d.Sources.Amounts[r.across.Index] = "the row " + fault.Quote(name)
	cells := r.d.Traits[r.across.Amount()]
	if cells == nil {
		cells = r.d.NewCells(r.across.Amount(), r.Table, name)
	}
	for i, column := range r.Values {
		cells.Column = column
		if err := r.d.Take(cells, w, i, r.names[i]); err != nil {
			return err
		}
	}
	return r.d.Close(cells)
}

// covers reads value i of the row of that name.
func (r *matrixReader) covers(w table.Row, i int, name string) (bool, error) {
	column := r.Values[i]
	if r.gauge != nil {
		return r.gauge.Covers(w, column, name, r.names[i])
	} else if r.HoldsCounts {
		return r.Hits(w, column)
	}
	cell := w.Cell(column)
	if covers, ok := r.Mark(cell); ok {
		return covers, nil
	} else if lex.IsNull(cell) {
		r.nulls.Add(w.Line, cell)
		return false, nil
	}
	m := r.Errorf(w.Line, "%s under %s is neither 0 nor 1", fault.Quote(cell), fault.Quote(r.names[i]))
	if !lex.IsQuantity(cell) {
		return false, m.Try("write one of those in its place")
	} else if !r.Has(r.RowAmount) {
		m.Use("if that column is the "+r.RowAmount.Name, r.As(r.RowAmount, column))
	}
	return false, m.Use("if the cells are counts", option.Counts.On()).Use("if higher is nearer, for example", draft.ExampleScore(cell)).
		Use("if they are distances, for example", draft.ExampleRadius(cell))
}
