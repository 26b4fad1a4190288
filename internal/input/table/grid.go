package table

// This file has the stages of header and roles for a grid, whose headers are names and not roles.

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
)

// Unused is the role by which the user lists all the columns of a grid that hold no values.
var Unused = NewRole("unused", Names, "")

// A GridSchema says what to expect of a grid.
type GridSchema struct {
	HoldsMeasures, HoldsCounts bool // what the values are, if they are no marks
	RowNames                   *Role
	RowAmount                  *Role                    // that a column may hold for each row
	ColumnAmount               *Role                    // that a row may hold for each column, or nil
	OtherAmounts               *lex.Pattern             // more headers for it, above numbers that are no measures; or nil
	Attributes                 *lex.Pattern             // headers of a column that describes the rows, and is none of the values
	IsLabel                    func(header string) bool // reports whether a column of names would have the header
}

func (s GridSchema) expectsMarks() bool { return !s.HoldsMeasures && !s.HoldsCounts }

// A Grid is a table of values with a name for each row and for each column. Those that it lacks are numbers.
type Grid struct {
	*Table
	GridSchema
	inWords bool // as AnswersInWords says
}

// OpenGrid runs all the stages.
func (s Sample) OpenGrid(schema GridSchema) (*Grid, error) {
	if err := s.Check(); err != nil {
		return nil, err
	}
	h, isHeader, err := s.findGridHeader(schema)
	if err != nil {
		return nil, err
	}
	g := &Grid{s.TableAt(h, isHeader), schema, AnswersInWords(h.Rows[h.At:])}
	g.Measures, g.Roster = schema.HoldsMeasures, []*Role{schema.RowNames, schema.RowAmount, Unused}
	if top, data := h.GridTop(); isHeader && top == h.At && data > top+1 && s.Skips == nil {
		g.skip(Skip{h.Rows[top+1].Line, h.Rows[top+1].Line, Subtitle, h.Rows[top+1].Label()})
	}
	for _, r := range g.Roster {
		parts := Schema{}.namedParts(s.Options, r, lex.Extend(slices.Clone(g.Header.Cells), g.Width), true)
		if name := s.Columns[r.Name]; parts == nil && name != "" {
			return nil, g.Errorf(g.Header.Line, "%s has %s=%s, but there is no such column", s.ColumnsBy, r.Name, name).Try("the headers are %s", fault.QuoteAll(g.Header.Cells))
		} else if parts != nil {
			g.Assign(r, Stated, parts...)
		}
	}
	summaries, err := g.summarize()
	if err == nil && !s.Names(g.RowNames) {
		g.findNames(summaries, h.Rows[h.At+1:])
	}
	if err == nil && !s.Names(g.RowAmount) {
		err = g.findAmounts(summaries)
	}
	if err == nil {
		err = g.findValues(summaries)
	}
	if err != nil {
		return nil, err
	}
	g.Drop(Unused)
	g.settleGrid()
	return g, nil
}

// findGridHeader returns the top row, and whether it names the columns.
func (s Sample) findGridHeader(schema GridSchema) (_ Heading, isHeader bool, _ error) {
	l := s.Layouts[0]
	if s.NoHeader {
		return s.Top(l), false, nil
	}
	top, data := l.GridTop()
	if s.Header > 0 {
		top, data = min(l.Top(), 1), 0
	}
	first, here, above := l.Rows[top], Heading{l, top}, Heading{l, top - 1}
	isHeader, sure := schema.isHeader(first)
	short := top > 0 && len(above.Row().Cells) == first.Width-1 && (!isHeader || s.Header > 0) // The row above lacks one cell.
	switch {
	case top > l.Top() || data > top+1:
		return here, true, nil
	case short && above.Row().Width == first.Width && above.Row().Cells[0] != "" && schema.IsLabel(above.Row().Cells[0]), // The last column has no header.
		top > 0 && endsInCorner(above.Row(), first):
		return above, true, nil
	case short && first.Width > 2: // R, and any table with blanks between its cells, leaves out the header's corner.
		return above.withCorner(), true, nil
	case s.Header > 0:
		return Heading{l, 0}, true, nil
	case !isHeader && !sure:
		return here, false, s.Errorf(first.Line, "this row of numbers could be a header or data").
			Use("for a header", option.Header.Is(strconv.Itoa(first.Line))).Use("for data", option.NoHeader.On())
	case !isHeader:
		s.Notef(first.Line, "the first row holds data, so the columns are numbered from 1")
	case !sure:
		s.Notef(first.Line, "this row of numbers was taken for the header").Use("if it is data", option.NoHeader.On())
	}
	return here, isHeader, nil
}

// isHeader reports whether the top row of a matrix names its columns.
func (s GridSchema) isHeader(w Row) (header, sure bool) {
	cells := w.Cells[1:]
	switch {
	case s.IsLabel(w.Cells[0]):
		return true, true
	case s.expectsMarks():
		return !lex.All(cells, lex.IsMark) || slices.Contains(cells, "X") && slices.Contains(cells, "Y") || len(cells) == 1 && !lex.IsNumber(cells[0]), true
	case !lex.All(cells, s.isValue) || strings.ContainsAny(w.Cells[0], `/\`): // as in "from/to"
		return true, true
	}
	return len(cells) > 2 && lex.All(cells, lex.IsDigits) && lex.Distinct(cells), !lex.Distinct(cells)
}

// GridTop returns the indexes of a grid's top row and of the next that may hold data. It passes over
// a row that only groups the columns, and one that only heads the rows' names, as pandas and R write them.
func (l Layout) GridTop() (top, data int) {
	first := l.Top()
	top = first
	for top+2 < len(l.Rows) && groupsColumns(l.Rows[top], l.Rows[top+1]) {
		top++
	}
	if top+3 >= len(l.Rows) || len(l.Rows[top+1].Cells) > 1 {
		return top, top + 1
	}
	header, below := l.Rows[top].Cells, l.Rows[top+2:]
	printed := l.Delimiter == ' ' && len(header) > 2 && !slices.ContainsFunc(below, func(w Row) bool {
		return len(w.Cells) != len(header) || !lex.All(w.Cells[1:], lex.IsNumber) || lex.IsNumber(w.Cells[0])
	})
	if printed || top > first && len(l.Rows[top-1].Cells) == len(header) {
		return top, top + 2
	}
	return top, top + 1
}

// groupsColumns reports whether a row has the same label, or none, above columns that the next row tells apart.
func groupsColumns(upper, lower Row) bool {
	if len(lower.Cells) < 3 || len(upper.Cells) > len(lower.Cells) || upper.Cells[0] != "" && upper.Cells[0] != lower.Cells[0] {
		return false
	}
	groups, names := lex.Extend(slices.Clone(upper.Cells), len(lower.Cells))[1:], lower.Cells[1:]
	if lex.Distinct(groups) && !slices.Contains(groups, "") || groups[0] == "" || !lex.Distinct(names) || slices.Contains(names, "") || slices.ContainsFunc(upper.Cells[1:], lex.IsNumber) {
		return false
	}
	return upper.Cells[0] == "" && len(slices.Compact(groups)) == 1 && !lex.IsMark(groups[0]) ||
		!slices.ContainsFunc(names, func(name string) bool { return lex.IsMark(name) || lex.IsQuantity(name) })
}

// endsInCorner reports whether a row is a header whose last cell is empty, because the rows' names come last.
func endsInCorner(header, first Row) bool {
	last := len(first.Cells) - 1
	return last > 1 && len(header.Cells) == last && header.Width > last && header.Line == first.Line-1 &&
		lex.All(first.Cells[:last], func(cell string) bool { return lex.IsNumber(cell) || lex.IsMissing(cell) }) && !lex.IsNumber(first.Cells[last])
}

// isValue reports whether a cell is a number, or among measures stands for one.
func (s GridSchema) isValue(cell string) bool {
	return lex.IsNumber(cell) || s.HoldsMeasures && cell != "" && (lex.IsMissing(cell) || lex.IsQuantity(cell))
}

// AnswersInWords reports whether most columns say only yes or no below their headers, and some of
// each in words that are no marks, such as T and F.
func AnswersInWords(rows []Row) bool {
	if len(rows) <= 2 {
		return false
	}
	columns, said := 0, map[bool]bool{}
	for column := range rows[0].Cells {
		if slices.ContainsFunc(rows[1:], func(w Row) bool { _, ok := lex.Answer(w.Cell(column)); return !ok }) {
			continue
		}
		columns++
		for _, w := range rows[1:] {
			if cell := w.Cell(column); !lex.IsMark(cell) {
				yes, _ := lex.Answer(cell)
				said[yes] = true
			}
		}
	}
	return 2*columns > len(rows[0].Cells) && said[true] && said[false]
}

// Mark reads a cell of the grid. Words such as F count only if it is made of them, since they may be names.
func (g *Grid) Mark(cell string) (covers, ok bool) {
	if g.inWords {
		return lex.Answer(cell)
	}
	return lex.Mark(cell)
}

// ColumnNames returns those of the values.
func (g *Grid) ColumnNames() []string {
	names := make([]string, len(g.Values))
	for i, column := range g.Values {
		names[i] = cmp.Or(g.Header.Name(column), strconv.Itoa(i+1))
	}
	return names
}
