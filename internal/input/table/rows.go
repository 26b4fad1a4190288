package table

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/grasp/grasp/internal/output/safetext"
)

// Delimiters are in the order in which they win a tie: a comma may be a decimal mark.
var Delimiters = []struct {
	name string
	Char byte
}{{"tab", '\t'}, {"semicolon", ';'}, {"bar", '|'}, {"comma", ','}, {"blank", ' '}}

// A Row is a record of a table.
type Row struct {
	Line  int
	Cells []string // trimmed, up to the last that is not empty
	Width int      // with the empty cells at the end
}

// Cell returns the cell in a column, or "" if there is none.
func (w Row) Cell(column int) string {
	if column < 0 || column >= len(w.Cells) {
		return ""
	}
	return w.Cells[column]
}

// Name returns a cell that holds a name, as it was before it was made safe for spreadsheets.
func (w Row) Name(column int) string { return safetext.FromCell(w.Cell(column)) }

// mostEmptyCells is how many empty cells a row may have before others, unless an
// earlier row is as wide. Those at its end cost nothing.
const mostEmptyCells = 1 << 20

// Rows yields the rows that are not blank. It reuses their cells. Unlike
// encoding/csv it allows blanks around quotes and quotes within a cell, and yet
// reports a quote that is never closed.
func (d *Document) Rows(delimiter byte) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		s := rowScanner{rest: d.Text, delimiter: delimiter, line: 1, maxCells: d.MaxCells}
		if d.Features {
			s.line = 0
		}
		var w Row
		for s.rest != "" {
			if err := s.scan(&w); err != nil {
				yield(w, d.Errorf(s.line, "%v", err))
				return
			}
			if len(w.Cells) > 0 && !yield(w, nil) {
				return
			}
		}
	}
}

// SplitLine returns the cells of one line, as [Document.Rows] does. It reuses those given.
func (d *Document) SplitLine(cells []string, line string, delimiter byte) ([]string, error) {
	w := Row{Cells: cells}
	err := (&rowScanner{rest: line, delimiter: delimiter, maxCells: d.MaxCells}).scan(&w)
	return w.Cells, err
}

type rowScanner struct {
	rest             string
	delimiter        byte
	line             int
	widest, maxCells int
}

// scan reads the next row into w.
func (s *rowScanner) scan(w *Row) error {
	*w = Row{Line: s.line, Cells: w.Cells[:0]}
	pending, empty := 0, 0 // empty cells: since the last other one, and before it
	for {
		run := 0
		for run < len(s.rest) && s.rest[run] == s.delimiter {
			run++
		}
		cell, after, ok := cutPlainCell(s.rest[run:], s.delimiter)
		if !ok {
			if cell, after, ok = cutCell(s.rest[run:], s.delimiter); !ok {
				return errors.New("a quote opens a cell here, and is not closed at its end")
			}
			s.line += strings.Count(s.rest[run:len(s.rest)-len(after)], "\n")
		}
		if pending += run; s.delimiter == ' ' {
			pending = 0
		}
		switch {
		case cell == "":
			pending++
		case len(w.Cells)+pending > s.maxCells:
			return fmt.Errorf("this row has more than %d cells, a fifth of --input-limit elements", s.maxCells)
		case pending > 0:
			if empty += pending; empty > max(mostEmptyCells, s.widest) {
				return fmt.Errorf("this row has more than %d empty cells before others; delete what lies far to the right of the table", mostEmptyCells)
			}
			w.Cells, pending = append(w.Cells, make([]string, pending)...), 0
			fallthrough
		default:
			w.Cells = append(w.Cells, cell)
		}
		if s.rest = after[min(1, len(after)):]; after == "" || after[0] == '\n' {
			break
		}
	}
	if w.Width = len(w.Cells); s.delimiter != ' ' {
		w.Width += pending
	}
	s.line, s.widest = s.line+1, max(s.widest, len(w.Cells))
	return nil
}

// cutPlainCell equals cutCell for a cell that needs no trimming or unquoting. For another it returns false.
func cutPlainCell(s string, delimiter byte) (cell, rest string, ok bool) {
	end := 0
	for end < len(s) && s[end] != delimiter && s[end] >= ' ' {
		end++
	}
	plain := func(c byte) bool { return '"' < c && c < utf8.RuneSelf && c != '=' }
	return s[:end], s[end:], end > 0 && plain(s[0]) && plain(s[end-1]) && (end == len(s) || s[end] == delimiter || s[end] == '\n')
}

// cutCell splits s before the delimiter or the line end that follows its first cell.
func cutCell(s string, delimiter byte) (cell, rest string, ok bool) {
	endAfter := func(i int) int {
		for i < len(s) && s[i] != delimiter && s[i] != '\n' && (delimiter != ' ' || s[i] != '\t') {
			i++
		}
		return i
	}
	end := endAfter(0)
	cell = strings.TrimSpace(s[:end])
	if !strings.HasPrefix(strings.TrimPrefix(cell, "="), `"`) { // ="007" keeps the zeros in a spreadsheet.
		return cell, s[end:], true
	}
	text, rest, ok := CutQuoted(s[strings.IndexByte(s, '"'):])
	if !ok {
		return "", "", false
	}
	closed := len(s) - len(rest)
	if end = endAfter(closed); strings.TrimSpace(s[closed:end]) == "" {
		return strings.TrimSpace(text), s[end:], true
	}
	return strings.TrimSpace(s[:end]), s[end:], !strings.Contains(text, "\n") // as in: "Big" Store
}

// A Layout is the first rows of a table, as one delimiter splits them.
type Layout struct {
	Separator byte
	Rows      []Row
	split     int // how many of the rows have several cells
}

// Layouts returns the ways to split a table, the likeliest first.
func (d *Document) Layouts() []Layout {
	if d.splits == nil {
		for _, delimiter := range Delimiters {
			if d.Workbook && delimiter.Char == '\t' || !d.Workbook && cmp.Or(d.Delimiter, delimiter.name) == delimiter.name {
				d.splits = append(d.splits, d.layout(delimiter.Char))
			}
		}
		slices.SortStableFunc(d.splits, func(a, b Layout) int { return cmp.Compare(b.likelihood(), a.likelihood()) })
	}
	return d.splits
}

func (d *Document) layout(delimiter byte) Layout {
	const fewest, most = 3, 50 // rows
	l, size := Layout{Separator: delimiter}, 0
	for w, err := range d.Rows(delimiter) {
		if err != nil || len(l.Rows) == most || len(l.Rows) >= fewest && size > sampleBytes {
			break
		}
		if len(l.Rows) == 0 && IsDelimiterLine(w) || IsRemark(w.Cells...) {
			continue
		}
		if w.Width > 1 {
			l.split++
		}
		for _, cell := range w.Cells {
			size += len(cell) + 1
		}
		w.Cells = slices.Clone(w.Cells)
		l.Rows = append(l.Rows, w)
	}
	return l
}

// IsDelimiterLine reports whether a row is like "sep=;", which tells Excel the delimiter.
func IsDelimiterLine(w Row) bool {
	return len(w.Cells) == 1 && len(w.Cells[0]) <= len("sep=;") && strings.HasPrefix(w.Cells[0], "sep=")
}

// likelihood counts blanks for less, since names and titles have them too.
func (l Layout) likelihood() int {
	if l.Separator == ' ' {
		return l.split
	}
	return 2 * l.split
}

// Top returns the index of the first row that is as wide as most: the header or
// the first data, but not a title.
func (l Layout) Top() int {
	widths := make([]int, max(len(l.Rows), 1))
	for i, w := range l.Rows {
		widths[i] = len(w.Cells)
	}
	slices.Sort(widths)
	usual := max(widths[len(widths)/2], 2)
	return max(0, slices.IndexFunc(l.Rows, func(w Row) bool { return len(w.Cells) >= usual }))
}

// CutQuoted splits s after the text in double quotes that it starts with. Inside
// them, two quotes stand for one.
func CutQuoted(s string) (text, rest string, ok bool) {
	if !strings.HasPrefix(s, `"`) {
		return "", s, false
	}
	for end := 1; ; end += 2 {
		next := strings.IndexByte(s[end:], '"')
		if next < 0 {
			return "", s, false
		}
		if end += next; !strings.HasPrefix(s[end+1:], `"`) {
			return strings.ReplaceAll(s[1:end], `""`, `"`), s[end+1:], true
		}
	}
}

// Unquote trims a cell, and removes the quotes that a spreadsheet puts around it.
func Unquote(cell string) string {
	cell = strings.TrimSpace(cell)
	if text, rest, ok := CutQuoted(cell); ok && rest == "" {
		return strings.TrimSpace(text)
	}
	return cell
}

// withRowNames returns the layout with an empty corner before the header at top, if
// that has one cell fewer than each row below because R wrote the rows' names first.
func (d *Document) withRowNames(l Layout, top int) Layout {
	header, rows := l.Rows[top], l.Rows[top+1:]
	if len(rows) == 0 || slices.ContainsFunc(rows, func(w Row) bool { return w.Width != header.Width+1 }) || All(ColumnOf(rows, len(header.Cells)), func(cell string) bool { return cell == "" }) {
		return l
	}
	// A comma or a blank too many may also be a decimal mark, or part of a name.
	names, quoted := ColumnOf(rows, 0), strings.Contains(d.Head(), `"`+header.Cells[0]+`"`)
	if !Distinct(names) || d.Workbook || !quoted && (l.Separator == ',' || l.Separator == ' ' && !All(names, IsDigits)) {
		return l
	}
	l.Rows = slices.Clone(l.Rows)
	l.Rows[top].Cells, l.Rows[top].Width = append([]string{""}, header.Cells...), header.Width+1
	return l
}

// ColumnOf returns the cells of the rows in a column.
func ColumnOf(rows []Row, column int) []string {
	cells := make([]string, len(rows))
	for i, w := range rows {
		cells[i] = w.Cell(column)
	}
	return cells
}
