package table

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/safetext"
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

// Rows yields the rows that are not blank. It reuses their cells. Unlike
// encoding/csv it allows blanks around quotes and quotes within a cell, and yet
// reports a quote that is never closed.
func (d *Document) Rows(delimiter byte) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		w, line := Row{Line: 1}, 1
		for rest := d.Text; rest != ""; {
			cell, after, ok := cutCell(rest, delimiter)
			if !ok {
				yield(w, d.Errorf(line, "a quote opens a cell here, and is not closed at its end"))
				return
			}
			line += strings.Count(rest[:len(rest)-len(after)], "\n")
			if cell != "" || delimiter != ' ' {
				w.Cells = append(w.Cells, cell)
			}
			if rest = after[min(1, len(after)):]; rest != "" && after[0] != '\n' {
				continue
			}
			if w.Width = len(w.Cells); after != "" && after[0] != '\n' {
				w.Width++
			}
			for len(w.Cells) > 0 && w.Cells[len(w.Cells)-1] == "" {
				w.Cells = w.Cells[:len(w.Cells)-1]
			}
			if len(w.Cells) > 0 && !yield(w, nil) {
				return
			}
			line++
			w = Row{Line: line, Cells: w.Cells[:0]}
		}
	}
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
