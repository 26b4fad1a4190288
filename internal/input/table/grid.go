package table

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// All reports whether something holds for every cell.
func All(cells []string, holds func(string) bool) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return !holds(cell) })
}

// Distinct reports whether no two cells are the same.
func Distinct(cells []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(cells)))) == len(cells)
}

// A GridSchema says what to expect of a grid.
type GridSchema struct {
	Distances, Counts bool // what the values are, if they are no marks
	NoHeader          bool
	RowAmount         *Role                    // that a column may hold for each row
	AmountHeader      *string                  // its header or number, if the user has said; "" for none
	OtherAmounts      *regexp.Regexp           // more folded headers for it, above numbers that are no distances
	Attributes        *regexp.Regexp           // folded headers of a column that describes the rows, and is none of the values
	IsLabel           func(header string) bool // reports whether a column of names would have the header
}

func (s GridSchema) expectsMarks() bool { return !s.Distances && !s.Counts }

// A Grid is a table of values with a name for each row and for each column.
type Grid struct {
	*Table
	GridSchema
	NameColumn     int   // the column of the rows' names, or -1 if they are numbered
	Values         []int // the columns of values
	hasMarginLabel bool  // Some row has no name, or one such as "All".
	inWords        bool  // as AnswersInWords says
	marginLines    map[int]bool
	Headers        []string // their names
}

// OpenGrid finds the names of the rows and of the columns. Those that it lacks are numbers.
func (d *Document) OpenGrid(s GridSchema) (*Grid, error) {
	l := d.Layouts()[0]
	if len(l.Rows) == 0 {
		return nil, d.NoRows(l)
	}
	top, data := l.Top(), 0
	if !s.NoHeader {
		top, data = l.GridTop()
	}
	first := l.Rows[top]
	hasHeader, sure := s.isHeader(d, first)
	switch {
	case !s.NoHeader && (top > l.Top() || data > top+1):
		hasHeader = true
	case !hasHeader && !s.NoHeader && top > 0 && l.Rows[top-1].Width == first.Width && len(l.Rows[top-1].Cells) == first.Width-1 &&
		l.Rows[top-1].Cells[0] != "" && s.IsLabel(l.Rows[top-1].Cells[0]): // The last column has no header.
		top, hasHeader = top-1, true
	case !s.NoHeader && top > 0 && endsInCorner(l.Rows[top-1], first):
		top, hasHeader = top-1, true
	case !hasHeader && !s.NoHeader && top > 0 && len(l.Rows[top-1].Cells) == first.Width-1 && first.Width > 2:
		// R, and any table with blanks between its cells, leaves out the header's corner.
		top, hasHeader, l.Rows = top-1, true, slices.Clone(l.Rows)
		l.Rows[top].Cells = append([]string{""}, l.Rows[top].Cells...)
		l.Rows[top].Width = first.Width
	case !sure:
		return nil, d.Errorf(first.Line, "this row of numbers could be a header or data; for a header, leave its first cell empty; for data, use --no-header")
	case !hasHeader && !s.NoHeader:
		d.Notef(first.Line, "the first row holds data, so the columns are numbered from 1")
	}
	g := &Grid{Table: d.TableAt(l, top, hasHeader, Columns{}), GridSchema: s, inWords: AnswersInWords(l.Rows[top:])}
	if g.NameColumn, g.grid = -1, g; data > top+1 && first.Line == g.Header.Line {
		g.start = l.Rows[data].Line
		d.Notef(g.start-1, "%s was taken for the header of the rows' names", Quote(l.Rows[data-1].Label()))
	}
	summaries, err := g.summarize()
	if err != nil {
		return nil, err
	}
	switch g.NameColumn = g.findNames(summaries, l.Rows[top+1:]); {
	case g.NameColumn < 0:
		d.Notef(g.start, "the first column holds only 0 and 1, so the rows are numbered from 1")
	case g.NameColumn > 0 || s.expectsMarks() || len(summaries) == 0 || summaries[0].numbers == 0 || hasHeader && g.IsLabel(g.Header.Cell(0)):
	case g.startsWithDistances():
		g.NameColumn = -1
		d.Notef(g.start, "the first column holds distances, so the rows are numbered from 1; if it holds names, head it \"id\"")
	default:
		d.Notef(g.start, "the numbers in the first column were taken for the rows' names; if they are distances, put a column of names before them")
	}
	if err := g.findValues(summaries); err != nil {
		return nil, err
	}
	g.findMargins()
	return g, nil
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
	printed := l.Separator == ' ' && len(header) > 2 && !slices.ContainsFunc(below, func(w Row) bool {
		return len(w.Cells) != len(header) || !All(w.Cells[1:], IsNumber) || IsNumber(w.Cells[0])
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
	groups, names := Extend(slices.Clone(upper.Cells), len(lower.Cells))[1:], lower.Cells[1:]
	if Distinct(groups) && !slices.Contains(groups, "") || groups[0] == "" || !Distinct(names) || slices.Contains(names, "") || slices.ContainsFunc(upper.Cells[1:], IsNumber) {
		return false
	}
	return upper.Cells[0] == "" && len(slices.Compact(groups)) == 1 && !IsMark(groups[0]) ||
		!slices.ContainsFunc(names, func(name string) bool { return IsMark(name) || IsQuantity(name) })
}

// endsInCorner reports whether a row is a header whose last cell is empty, because the rows' names come last.
func endsInCorner(header, first Row) bool {
	last := len(first.Cells) - 1
	return last > 1 && len(header.Cells) == last && header.Width > last && header.Line == first.Line-1 &&
		All(first.Cells[:last], func(cell string) bool { return IsNumber(cell) || IsMissing(cell) }) && !IsNumber(first.Cells[last])
}

// A columnSummary says what a column holds.
type columnSummary struct {
	line        int  // of its first cell that is not empty
	marks, text int  // how many cells are; an empty one is neither
	numbers     int  // that are no marks
	fractions   bool // Some of those are no whole numbers.
}

func (s columnSummary) isText() bool { return s.text > 0 && s.marks+s.numbers == 0 }

func (g *Grid) summarize() ([]columnSummary, error) {
	summaries := Extend[columnSummary](nil, len(g.Header.Cells))
	err := g.Each(func(w Row) error {
		summaries = Extend(summaries, len(w.Cells))
		g.hasMarginLabel = g.hasMarginLabel || w.Cells[0] == "" || g.isMarginLabel(w.Cells[0]) || g.isMarginLabel(w.Cells[len(w.Cells)-1])
		for column, cell := range w.Cells {
			s := &summaries[column]
			switch {
			case cell == "" || g.Distances && column > 0 && IsMissing(cell):
				continue
			case cell[0] == '#' && slices.ContainsFunc(g.valuelessOn(w.Line), func(c Cell) bool { return int(c.Column) == column }):
			case s.numbers > 0 && g.Counts:
				s.fractions = s.fractions || !IsDigits(cell) && !IsMark(cell)
			case s.numbers > 0: // Nothing can change what such a column is taken for.
			case !g.Distances && g.isMark(cell):
				s.marks++
			case IsQuantity(cell):
				s.numbers++
				s.fractions = !IsDigits(cell)
			default:
				s.text++
			}
			if s.line == 0 {
				s.line = w.Line
			}
		}
		return nil
	})
	return summaries, err
}

// findNames returns the column of the rows' names: the first, unless that holds
// nothing, values like the others, or groups of the names in the second.
func (g *Grid) findNames(summaries []columnSummary, sample []Row) int {
	const widestPairs = 4 // columns; so few are more likely pairs, whose first column has repeats too
	if len(summaries) == 0 {
		return 0
	}
	first, labelled := summaries[0], g.Header.Cells != nil && g.IsLabel(g.Header.Cell(0))
	text := slices.IndexFunc(summaries, columnSummary.isText)
	onlyMarks := first.marks > 0 && first.text+first.numbers == 0
	switch {
	case first.line == 0:
		return max(0, slices.IndexFunc(summaries, func(s columnSummary) bool { return s.line > 0 }))
	case len(summaries) > widestPairs && first.isText() && summaries[1].isText() && g.Header.Cell(1) != "" && g.IsLabel(g.Header.Cell(1)) &&
		!Distinct(ColumnOf(sample, 0)) && Distinct(ColumnOf(sample, 1)):
		return 1
	case text == 1 && g.hasIndex(sample) && Distinct(ColumnOf(sample, 1)):
		return 1
	case labelled && (!onlyMarks || first.marks <= 2):
		return 0
	case text >= 0 && (onlyMarks || first.text == 0 && g.IsLabel(g.Header.Cell(text))):
		return text
	case onlyMarks:
		return -1
	}
	return 0
}

// hasIndex reports whether the first column has no header and only numbers the rows, as in files of pandas and R.
func (g *Grid) hasIndex(sample []Row) bool {
	return g.Header.Cell(0) == "" && g.Header.Cell(1) != "" && All(ColumnOf(sample, 0), IsDigits)
}

// startsWithDistances reports whether the first column holds numbers that are no names:
// the diagonal is zero with them, or they have no header and repeat or have decimals.
func (g *Grid) startsWithDistances() bool {
	var first []string
	zeros := true
	err := g.Each(func(w Row) error {
		cell := w.Cell(len(first))
		x, err := ParseNumber(strings.Replace(cell, ",", ".", 1))
		zeros, first = zeros && err == nil && x == 0, append(first, w.Cell(0))
		return nil
	})
	switch {
	case err != nil || !All(first, g.isValue):
		return false
	case zeros && len(first) > 1:
		return true
	}
	return g.Header.Cells == nil && (!Distinct(first) || !All(first, IsDigits))
}

// isValue reports whether a cell is a number, or among distances stands for one.
func (s GridSchema) isValue(cell string) bool {
	return IsNumber(cell) || s.Distances && cell != "" && (IsMissing(cell) || IsQuantity(cell))
}

// findAmounts gives the rows' amounts their column, if they have one.
func (g *Grid) findAmounts(summaries []columnSummary) error {
	if g.AmountHeader != nil {
		s := &Schema{Optional: []*Role{g.RowAmount}, Flag: g.flag, Named: map[string]string{g.RowAmount.Name: *g.AmountHeader}}
		found, err := s.namedColumns(Extend(slices.Clone(g.Header.Cells), g.width), true)
		if err != nil {
			return g.Errorf(g.Header.Line, "%v; the headers are %s", err, QuoteAll(g.Header.Cells))
		}
		g.Assign(g.RowAmount, slices.Sorted(maps.Values(found))...)
		return nil
	}
	var fractional []int
	for column, s := range summaries {
		header := g.Header.Name(column)
		switch {
		case column == g.NameColumn || s.isText() && s.text > 1:
		case g.RowAmount.HeadsAmounts(header, s.numbers > 0), s.numbers > 0 && !g.Distances && g.OtherAmounts != nil && g.OtherAmounts.MatchString(Fold(header)):
			g.Assign(g.RowAmount, column)
			return nil
		case s.fractions && !SaysSum(header) && !summaryWord.MatchString(header):
			fractional = append(fractional, column)
		}
	}
	if g.Counts && len(fractional) == 1 && len(summaries) > 3 {
		return g.Errorf(g.Header.Line, "only %s holds numbers that are not whole; if it is the %s, use %s; if it holds counts too, use %s",
			g.Heading(fractional[0]), g.RowAmount.Name, g.Use(g.RowAmount, fractional[0]), g.Use(g.RowAmount))
	}
	return nil
}

// findValues sorts the other columns: values, the rows' amounts, and those not used.
func (g *Grid) findValues(summaries []columnSummary) error {
	if err := g.findAmounts(summaries); err != nil {
		return err
	}
	var unused []string
	for column, s := range summaries {
		header := g.Header.Name(column)
		if g.Header.Cells == nil {
			header = strconv.Itoa(len(g.Values) + 1)
		}
		switch {
		case column == g.NameColumn || header == "" && (s.line == 0 || column == 0 && g.NameColumn == 1) || g.Uses(column):
		case header == "":
			return g.Errorf(s.line, "column %d has something in it, but no header", column+1)
		case s.isText() && g.Header.Cells != nil && s.text > 1, IsTotalLabel(header), g.isAttribute(column, s):
			unused = append(unused, header)
		default:
			g.Values, g.Headers = append(g.Values, column), append(g.Headers, header)
		}
	}
	if unused != nil && g.Values == nil {
		return g.Errorf(g.Header.Line, "no column of this matrix holds values, only words: %s; if it has several rows of headers, keep just one", QuoteAll(unused))
	} else if unused != nil {
		g.Notef(g.Header.Line, "columns not used: %s", QuoteAll(unused))
	}
	return nil
}

// isAttribute reports whether a column describes the rows. Among marks, its numbers must show it too.
func (g *Grid) isAttribute(column int, s columnSummary) bool {
	return s.numbers > 0 && g.Attributes != nil && g.Attributes.MatchString(Fold(g.Header.Cell(column)))
}

// isHeader reports whether the top row of a matrix names its columns.
func (s GridSchema) isHeader(d *Document, w Row) (header, sure bool) {
	cells := w.Cells[1:]
	switch {
	case s.NoHeader:
		return false, true
	case s.IsLabel(w.Cells[0]):
		return true, true
	case s.expectsMarks():
		return !All(cells, IsMark) || slices.Contains(cells, "X") && slices.Contains(cells, "Y") || len(cells) == 1 && !IsNumber(cells[0]), true
	case !All(cells, s.isValue) || strings.ContainsAny(w.Cells[0], `/\`): // as in "from/to"
		return true, true
	case len(cells) > 2 && All(cells, IsDigits) && Distinct(cells):
		d.Notef(w.Line, "this row of numbers was taken for the header; if it is data, use --no-header")
		return true, true
	}
	return false, !Distinct(cells)
}

// Extend adds zeros to s until it has n items.
func Extend[T any](s []T, n int) []T {
	if n > cap(s) {
		s = slices.Grow(s, n) // It doubles, where append would grow by a quarter.
	}
	return s[:max(n, len(s))]
}
