package format

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"

	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

var matrixParser = parser{
	format: Matrix, meaning: "a row for each set and a column for each element", read: (*reader).matrix, recognize: recognizeMatrix,
	flags: tableFlags("--transpose", "--counts", "--sites", "--site-columns", "--demand", "--crs"), sources: sources{sets: "the rows", elements: "the columns"},
}

// A matrixTable has a row for each set and a column for each element, or the
// other way round. Its cells are marks, counts, or distances if there is a radius.
type matrixTable struct {
	*table.Grid
	r            *reader
	down, across *amountColumn   // the sides of the rows and of the columns
	lines        []int           // of each row so far
	reach        *distanceReader // if there is a radius
	nulls        table.Tally
	triangle     *triangle // if it gives each distance once
}

func (r *reader) matrix(d *table.Document) error {
	if err := r.matchMatrix(d); err != nil {
		return err
	}
	down, across := setSide, elementSide
	if r.Transpose {
		down, across = across, down
	}
	s := table.GridSchema{Distances: r.Radius != nil, Counts: r.Counts, NoHeader: r.NoHeader, RowAmount: down.role, IsLabel: isLabel, Attributes: matrixAttributes}
	if down == setSide {
		s.OtherAmounts = matrixDurations
	}
	for _, role := range slices.Sorted(maps.Keys(r.Columns)) {
		if s.AmountHeader = new(r.Columns[role]); role != down.role.Name {
			return d.Errorf(0, "--columns names the role %s, but a column of this matrix can only be the %s", role, down.role.Name)
		}
	}
	g, err := d.OpenGrid(s)
	if err != nil {
		return err
	}
	if err := r.checkSides(g); err != nil {
		return err
	}
	for i, name := range g.Headers {
		if across.add(r.b, name) != i {
			return d.Errorf(g.Header.Line, "two columns are headed %s", table.Quote(name))
		}
	}
	m := &matrixTable{Grid: g, r: r, down: r.amountsOf(g.Table, down), across: r.amountsOf(g.Table, across)}
	if r.Radius != nil {
		m.reach = r.distancesOf(g.Table, table.HeaderUnit(g.Header.Cell(g.NameColumn)))
		m.findTriangle()
	}
	if err = cmp.Or(r.countMemberships(d, g.Header.Line, 0), g.Each(m.read), m.down.close()); err == nil && m.reach != nil {
		err = m.reach.close("the cells")
	}
	if err != nil {
		return err
	}
	d.NoteTally(m.nulls, "%s was read as 0")
	return r.readJoined()
}

// matrixDurations are the headers of a test's time, beside the counts of its lines.
var matrixDurations = regexp.MustCompile(durationHeaders.String() + "|^time$")

func (m *matrixTable) read(w table.Row) error {
	name := strconv.Itoa(len(m.lines) + 1)
	if m.NameColumn >= 0 {
		name = w.Name(m.NameColumn)
	}
	switch short := len(m.Values) > 0 && w.Width <= m.Values[len(m.Values)-1] && !m.Workbook; {
	case m.IsMargin(w):
		return nil
	case name == "":
		return m.Errorf(w.Line, "the cell that names the %s is empty", m.down.owner.Name)
	case short && (m.Separator == ' ' || m.r.Radius != nil || slices.Contains(w.Cells[1:], "0")):
		return m.Errorf(w.Line, "this row has %d cells, but the table has %d columns", w.Width, m.Values[len(m.Values)-1]+1)
	case m.across.role.HeadsAmounts(name, m.r.Radius != nil || m.hasNumbers(w)), m.r.Transpose && m.r.Radius == nil && matrixDurations.MatchString(table.Fold(name)) && m.hasNumbers(w):
		return m.readAmounts(w, name)
	}
	id := m.down.add(m.r.b, name)
	if id < len(m.lines) {
		return m.Errorf(w.Line, "%s has a row on line %d too; if the table has a row for each set and element, use --format pairs", table.Quote(name), m.lines[id])
	}
	m.lines = append(m.lines, w.Line)
	added := 0
	for i, column := range m.Values {
		if m.triangle.omits(id, i) {
			continue
		}
		covers, err := true, error(nil) // A chart may leave out the distance of a place from itself.
		own := m.triangle.isOwn(id, i) && table.IsMissing(w.Cell(column))
		if !own {
			covers, err = m.covers(w, i, name)
		}
		if err != nil {
			return err
		}
		if column >= len(w.Cells) && m.triangle == nil { // The rest are empty too.
			break
		}
		if m.keepRoute(id, i, own); !covers {
			continue
		}
		if m.triangle != nil {
			added++
			m.addWayBack(id, i)
		}
		if added++; m.r.Transpose {
			m.r.b.AddMembers(problem.Set(i), problem.Element(id))
		} else {
			m.r.b.AddMembers(problem.Set(id), problem.Element(i))
		}
	}
	return cmp.Or(m.down.take(w, id, name), m.r.countMemberships(m.Document, w.Line, added))
}

// keepRoute keeps the distance that was last read, or 0 for a place's own.
func (m *matrixTable) keepRoute(row, column int, own bool) {
	if m.reach == nil {
		return
	} else if own {
		m.reach.last = 0
	}
	keep := func(row, column int) {
		if m.r.Transpose {
			row, column = column, row
		}
		m.reach.keep(problem.Set(row), problem.Element(column))
	}
	if keep(row, column); m.triangle != nil && !m.triangle.isOwn(row, column) {
		keep(m.triangle.rowOf[column], m.triangle.columnOf[row])
	}
}

func (m *matrixTable) hasNumbers(w table.Row) bool {
	return slices.ContainsFunc(w.Cells[1:], func(cell string) bool { return !table.IsMark(cell) && table.IsNumber(cell) })
}

// readAmounts reads the row that holds the weights, or the costs, of the columns.
func (m *matrixTable) readAmounts(w table.Row, name string) error {
	m.r.sources.amountsFrom(m.across.side, "the row "+table.Quote(name))
	if m.r.Transpose && table.HeaderUnit(name).Base() == "s" {
		m.across.scale.Unit = table.HeaderUnit(name)
	}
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
		return m.reach.within(w, m.Values[i], name)
	}
	if m.r.Counts {
		return m.Hits(w, m.Values[i])
	}
	cell := w.Cell(m.Values[i])
	covers, ok := m.Mark(cell)
	if ok {
		return covers, nil
	} else if table.IsNull(cell) {
		m.nulls.Add(w.Line, cell)
		return false, nil
	}
	err := m.Errorf(w.Line, "%s under %s is neither 0 nor 1", table.Quote(cell), table.Quote(m.Headers[i]))
	if !table.IsQuantity(cell) {
		return false, table.WithAdvice(err, "write one of those in its place")
	}
	if m.down.column < 0 {
		err = table.WithAdvice(err, fmt.Sprintf("if that column is the %s, use %s", m.down.role.Name, m.Use(m.down.role, m.Values[i])))
	}
	return false, table.WithAdvice(err, "if the cells are counts, use --counts; if they are distances, for example, use --radius "+exampleRadius(cell))
}
