package table

// This file reads the rows of a table by its plan.

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
)

// rows yields the rows of data as the file has them. Beside what the plan skips, it
// leaves out remarks, and the header where that is repeated, as in files that were joined.
func (t *Table) rows(yield func(Row, error) bool) {
	skips, fixed := t.Skips, !t.HasCells()
	for w, err := range Rows(t.File, t.Delimiter) {
		for len(skips) > 0 && skips[0].To < w.Line {
			skips = skips[1:]
		}
		switch {
		case err != nil:
		case w.Line < t.Start || len(skips) > 0 && skips[0].From <= w.Line || IsRemark(w.Cells...) || slices.Equal(w.Cells, t.Header.Cells):
			continue
		case fixed && len(w.Cells) > t.Width:
			err = t.Errorf(w.Line, "this row has %d cells, but the table has %d columns", len(w.Cells), t.Width).
				Try("put quotes around a cell that holds %q, or name the right %s", t.Delimiter, option.Delimiter)
		}
		if !yield(w, err) || err != nil {
			return
		}
	}
}

// Each calls read with every row of data, and its joined cells. It reuses the cells.
func (t *Table) Each(read func(Row) error) error {
	if err := t.checkValues(); err != nil {
		return err
	}
	var cells []string
	for w, err := range t.rows {
		if err == nil && t.Joins != nil {
			cells, err = t.join(cells, w)
			w.Cells = cells
		}
		if err == nil {
			err = read(w)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// All is the number of rows for a look at all of them.
const All = math.MaxInt

// Look yields the first rows of data, for sniffing. It leaves faults to [Table.Each].
func (t *Table) Look(rows int) iter.Seq[Row] {
	return func(yield func(Row) bool) {
		var cells []string
		left := rows
		for w, err := range t.rows {
			if err == nil && t.Joins != nil {
				cells, _ = t.join(cells, w) // A sum that cannot be read stays empty.
				w.Cells = cells
			}
			if left--; err != nil || left < 0 || !yield(w) {
				return
			}
		}
	}
}

// Example returns a column's cell in the first row.
func (t *Table) Example(column int) string {
	for w := range t.Look(1) {
		return w.Cell(column)
	}
	return ""
}

// checkValues returns a fault if a column that is used has an error or an unsaved formula. As a distance, #N/A is no route.
func (t *Table) checkValues() error {
	for _, c := range t.Valueless() {
		line, column := int(c.Line), int(c.Column)
		role := t.RoleOf(column)
		measure := role == nil && t.Measures || role != nil && role.Holds == Measures
		skipped := line < cmp.Or(t.Header.Line, t.Start) || slices.ContainsFunc(t.Skips, func(s Skip) bool { return s.From <= line && line <= s.To })
		if t.Uses(column) && !skipped && (!measure || !lex.IsMissing(c.Text)) {
			return t.NoValue(c)
		}
	}
	return nil
}

// join returns the cells of a row and then its joined ones, in the memory of cells.
func (t *Table) join(cells []string, w Row) (_ []string, err error) {
	cells = lex.Extend(cells, t.Width+len(t.Joins))
	clear(cells[copy(cells[:t.Width], w.Cells):])
	for i, j := range t.Joins {
		if !j.Numeric {
			cells[t.Width+i] = joinNames(w, j.Parts)
		} else if err == nil {
			cells[t.Width+i], err = t.joinNumbers(w, j.Parts)
		}
	}
	return cells, err
}

// Prefix returns what a joined name has before its last part, or "" if it is not joined.
func (t *Table) Prefix(w Row, column int) string {
	if parts := t.Parts(column); len(parts) > 1 {
		return joinNames(w, parts[:len(parts)-1]) + ":"
	}
	return ""
}

// joinNames quotes a later part that has a colon, so that no two rows of parts give one name.
func joinNames(w Row, parts []int) string {
	name, filled := w.Name(parts[0]), w.Cell(parts[0]) != ""
	for _, column := range parts[1:] {
		part := w.Name(column)
		if filled = filled || part != ""; strings.IndexByte(part, ':') >= 0 || strings.IndexByte(part, '"') >= 0 {
			part = strconv.Quote(part)
		}
		name += ":" + part
	}
	if !filled {
		return ""
	}
	return name
}

// joinNumbers has no value if one of the parts has none.
func (t *Table) joinNumbers(w Row, parts []int) (string, error) {
	sum := 0.0
	for _, column := range parts {
		if lex.IsMissing(w.Cell(column)) {
			return w.Cell(column), nil
		}
		x, err := t.Number(w, column, cmp.Or(t.Header.Cell(column), "number"))
		if err != nil {
			return "", err
		}
		sum += x
	}
	return lex.FormatNumber(lex.Round(sum)), nil
}

// Number reads a cell as a finite number; what is its role, for messages.
func (t *Table) Number(w Row, column int, what string) (float64, error) {
	return t.parse(w.Cell(column), w.Line, column, what)
}

func (t *Table) parse(cell string, line, column int, what string) (float64, error) {
	if cell == "" {
		return 0, t.Errorf(line, "the %s is missing", what)
	} else if n, ok := lex.SmallWhole(cell); ok {
		return n, nil
	} else if x, ok := lex.SmallDecimal(cell); ok && t.Options.Decimal != Comma {
		return x, nil
	}
	mark, own := t.Marks[column]
	if !own {
		mark = t.Marks[otherColumns]
	}
	text, comma := mark.readings(cell)
	switch ambiguous := lex.IsAmbiguous(text, comma); {
	case text == "" && comma == "" || column >= t.Width && t.Joins != nil: // We wrote a joined cell.
		text = cell
	case text == comma, text == cell && t.IsOwnNumber(cell):
	case !ambiguous && !mark.Strict:
		text += comma
	case mark.Decimal == Comma:
		text = comma
	case mark.Decimal == "":
		return 0, t.Errorf(line, "%s %s could be %s or %s", what, fault.Quote(cell), text, comma).
			Use("for the first", option.Decimal.Is(Point)).Use("for the second", option.Decimal.Is(Comma))
	}
	x, err := lex.ParseNumber(text)
	if err != nil && text == "" {
		return 0, t.Errorf(line, "%s %s %v with %s", what, fault.Quote(cell), err, option.Decimal.Is(mark.Decimal))
	} else if err != nil {
		return 0, t.Errorf(line, "%s %s %v", what, fault.Quote(cell), err)
	}
	return x, nil
}

// Amount reads a cell as a number that is zero or more, and small enough to be exact.
func (t *Table) Amount(w Row, column int, what string) (float64, error) {
	x, err := t.Number(w, column, what)
	if cause := lex.CheckAmount(x); cause != nil {
		return 0, t.Errorf(w.Line, "%s %s %v", what, fault.Quote(w.Cell(column)), cause)
	}
	return x, err
}

// Hits reports whether a cell holds a mark of yes or a count above zero.
func (t *Table) Hits(w Row, column int) (bool, error) {
	if covers, ok := lex.Answer(w.Cell(column)); ok || lex.IsNull(w.Cell(column)) {
		return covers, nil
	}
	count, err := t.Number(w, column, "count")
	if err == nil && count < 0 {
		err = t.Errorf(w.Line, "count %s %v", fault.Quote(w.Cell(column)), lex.ErrNegative)
	}
	return count > 0, err
}

// A Scale is the unit that some cells share.
type Scale struct {
	Unit lex.Unit // the header's, or else the base of the first cell that has one
	// Own is the first cell's unit, if the Unit comes from the cells.
	Own  lex.Unit
	bare fault.Tally // the numbers other than zero that had no unit
}

// Measure reads a cell as a number in the unit of the scale, which it may settle.
func (t *Table) Measure(w Row, column int, what string, s *Scale) (x float64, err error) {
	cell := w.Cell(column)
	var unit lex.Unit
	if cell != "" && (cell[len(cell)-1] > '9' || cell[len(cell)-1] == '.' || strings.IndexByte(cell, ':') >= 0) {
		x, unit, err = lex.ParseQuantity(cell, func(digits string) (float64, error) { return t.parse(digits, w.Line, column, what) })
	}
	if unit == "" {
		if x, err = t.Number(w, column, what); x != 0 {
			s.bare.Add(w.Line, cell)
		}
	} else if s.Unit == "" {
		s.Unit, s.Own = unit.Base(), unit
	}
	switch {
	case err != nil:
		return 0, err
	case s.Own != "" && s.bare.Count > 0:
		return 0, t.Errorf(s.bare.Line, "%s %s has no unit, but others have", what, fault.Quote(s.bare.First)).Try("write it with one")
	case unit == "m" && s.Unit.Base() == "s":
		unit = "min"
	}
	x, ok := lex.Convert(x, cmp.Or(unit, s.Unit), s.Unit)
	if !ok {
		return 0, t.Errorf(w.Line, "%s %s does not compare with the others", what, fault.Quote(cell)).Try("write all as lengths, or all as times such as 0:07:36")
	}
	return x, nil
}
