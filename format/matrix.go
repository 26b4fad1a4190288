package format

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/grasp/grasp/internal/table"
	"github.com/grasp/grasp/problem"
)

var matrixParser = parser{
	format: Matrix, meaning: "a row for each set and a column for each element", read: (*reader).matrix, flags: tableFlags("--transpose", "--counts"),
}

// A matrixTable has a row for each set and a column for each element, or the
// other way round. Its cells are marks, counts, or distances if there is a radius.
type matrixTable struct {
	*table.Grid
	r            *reader
	down, across *amountColumn // the sides of the rows and of the columns
	lines        []int         // of each row so far
	noDistance   table.Tally
}

func (r *reader) matrix(d *table.Document) error {
	down, across := setSide, elementSide
	if r.Transpose {
		down, across = across, down
	}
	g, err := d.OpenGrid(table.GridSchema{Distances: r.Radius != nil, Counts: r.Counts, NoHeader: r.NoHeader, RowAmount: down.role, IsLabel: isLabel})
	if err != nil {
		return err
	}
	for i, name := range g.Headers {
		if across.add(r.b, name) != i {
			return d.Errorf(g.Header.Line, "two columns are headed %s", table.Quote(name))
		}
	}
	m := &matrixTable{Grid: g, r: r, down: r.amountsOf(g.Table, down), across: r.amountsOf(g.Table, across)}
	err = cmp.Or(r.countMemberships(d, g.Header.Line, 0), g.Each(m.read), m.down.close())
	d.NoteTally(m.noDistance, "%s has an empty cell, which was taken to be out of reach")
	r.noteRadius(d)
	return err
}

func (m *matrixTable) read(w table.Row) error {
	name := strconv.Itoa(len(m.lines) + 1)
	if m.NameColumn >= 0 {
		name = w.Name(m.NameColumn)
	}
	switch short := len(m.Values) > 0 && w.Width <= m.Values[len(m.Values)-1] && !m.Workbook; {
	case name == "":
		return m.Errorf(w.Line, "the cell that names the %s is empty", m.down.owner.Name)
	case m.IsTotal(w):
		return nil
	case short && (m.Separator == ' ' || m.r.Radius != nil || slices.Contains(w.Cells[1:], "0")):
		return m.Errorf(w.Line, "this row has %d cells, but the table has %d columns", w.Width, m.Values[len(m.Values)-1]+1)
	case m.across.role.HeadsAmounts(name, m.r.Radius != nil || m.hasNumbers(w)):
		return m.readAmounts(w, name)
	}
	id := m.down.add(m.r.b, name)
	if id < len(m.lines) {
		return m.Errorf(w.Line, "%s has a row on line %d too; if the table has a row for each set and element, use --format pairs", table.Quote(name), m.lines[id])
	}
	m.lines = append(m.lines, w.Line)
	added := 0
	for i, column := range m.Values {
		covers, err := m.covers(w, i, name)
		if err != nil {
			return err
		}
		if column >= len(w.Cells) { // The rest are empty too.
			break
		}
		if !covers {
			continue
		}
		if added++; m.r.Transpose {
			m.r.b.AddMembers(problem.Set(i), problem.Element(id))
		} else {
			m.r.b.AddMembers(problem.Set(id), problem.Element(i))
		}
	}
	return cmp.Or(m.down.take(w, id, name), m.r.countMemberships(m.Document, w.Line, added))
}

func (m *matrixTable) hasNumbers(w table.Row) bool {
	return slices.ContainsFunc(w.Cells[1:], func(cell string) bool { return !table.IsMark(cell) && table.IsNumber(cell) })
}

// readAmounts reads the row that holds the weights, or the costs, of the columns.
func (m *matrixTable) readAmounts(w table.Row, name string) error {
	m.Notef(w.Line, "took the row %s as the %s", table.Quote(name), m.across.role.Name)
	for i, column := range m.Values {
		m.across.column = column
		if err := m.across.take(w, i, m.Headers[i]); err != nil {
			return err
		}
	}
	return m.across.close()
}

// covers reads value i of the row of that name.
func (m *matrixTable) covers(w table.Row, i int, name string) (bool, error) {
	if m.r.Radius != nil {
		return m.r.within(m.Table, w, m.Values[i], name, &m.noDistance)
	}
	if m.r.Counts {
		return m.Hits(w, m.Values[i])
	}
	cell := w.Cell(m.Values[i])
	covers, ok := table.Mark(cell)
	if !ok {
		return false, m.Errorf(w.Line, "%s under %s is neither 0 nor 1; if the cells are distances, use --radius, and if they are counts, --counts", table.Quote(cell), table.Quote(m.Headers[i]))
	}
	return covers, nil
}

// isMatrix reports whether rows are a table of marks, or of distances if there is
// a radius. A few other cells do not change that: its reader names them.
func (r *reader) isMatrix(delimiter byte, rows []table.Row) bool {
	header := rows[0].Cells
	if len(rows) < 2 || rows[0].Width < 3 {
		return false
	}
	if r.Radius == nil && delimiter == ' ' { // It might be lines, so nothing may speak against it.
		return len(rows[1].Cells) > 2 && !slices.ContainsFunc(rows[1:], func(w table.Row) bool {
			return len(w.Cells) != len(rows[1].Cells) || !table.All(w.Cells[1:], table.IsMark)
		})
	}
	names := make([]string, len(rows))
	for i, w := range rows {
		names[i] = w.Cells[0]
	}
	switch {
	case !r.hasValueGrid(rows):
		return false
	case r.Radius == nil:
		return header[0] == "" || !table.All(header, table.IsNumber) || table.All(header[1:], table.IsMark) && hasMarksOnly(rows)
	}
	return header[0] == "" || table.Distinct(names) && !hasCoordinateNames(header) &&
		!slices.ContainsFunc(header[1:], func(h string) bool { return isUnit(h) || isRoleName(h) && !isLabel(h) && !costRole.Fits(h) })
}

// isUnit reports whether a header is one that a column of distances may have, and no place.
func isUnit(header string) bool {
	return slices.Contains([]string{"time", "duration", "minutes", "mins", "seconds", "km", "miles", "metres", "meters", "length"}, table.Fold(header))
}

// hasMarksOnly reports whether all cells but the first of each row are marks.
func hasMarksOnly(rows []table.Row) bool {
	return !slices.ContainsFunc(rows, func(w table.Row) bool { return !table.All(w.Cells[1:], table.IsMark) })
}

// hasValueGrid reports whether, below the first row and right of the first
// column, two columns or more hold mostly values, and half of all do.
func (r *reader) hasValueGrid(rows []table.Row) bool {
	width, good := len(rows[0].Cells), 0
	for column := 1; column < max(width, len(rows[1].Cells)); column++ {
		values, others := 0, 0
		for _, w := range rows[1:] {
			switch cell := w.Cell(column); {
			case cell == "":
			case r.Radius == nil && table.IsMark(cell) || r.Radius != nil && table.IsNumber(cell):
				values++
			default:
				others++
			}
		}
		if values > 0 && values >= others || values+others == 0 && good > 0 {
			good++
		}
	}
	return good >= 2 && 2*good >= width-1
}

// hasNumberGrid reports whether all cells below the first row and right of the
// first column are numbers or empty, and are in more than one column.
func hasNumberGrid(rows []table.Row) bool {
	return len(rows) > 1 && len(rows[0].Cells) > 2 && !slices.ContainsFunc(rows[1:], func(w table.Row) bool {
		return !table.All(w.Cells[1:], func(cell string) bool { return cell == "" || table.IsNumber(cell) })
	})
}
