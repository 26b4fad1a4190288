package table

// This file splits text into rows and cells.

import (
	"cmp"
	"errors"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/output/safetext"
)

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

// Label returns the first cell that is not empty.
func (w Row) Label() string { return cmp.Or(w.Cells...) }

// ColumnOf returns the cells of the rows in a column.
func ColumnOf(rows []Row, column int) []string {
	cells := make([]string, len(rows))
	for i, w := range rows {
		cells[i] = w.Cell(column)
	}
	return cells
}

// mostEmptyCells is how many empty cells a row may have before others, unless an
// earlier row is as wide. Those at its end cost nothing.
const mostEmptyCells = 1 << 20

// Rows yields the rows that are not blank. It reuses their cells. Unlike
// encoding/csv it allows blanks around quotes and quotes within a cell, and yet
// reports a quote that is never closed.
func Rows(f *source.File, delimiter byte) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		s := rowScanner{rest: f.Text, delimiter: delimiter, line: f.FirstLine(), maxCells: f.Limits.Cells()}
		var w Row
		for s.rest != "" {
			if err := s.scan(&w); err != nil {
				yield(w, f.Errorf(s.line, "%v", err))
				return
			}
			if len(w.Cells) > 0 && !yield(w, nil) {
				return
			}
		}
	}
}

// SplitLine returns the cells of one line, as [Rows] does. It reuses those given.
func SplitLine(f *source.File, cells []string, line string, delimiter byte) ([]string, error) {
	w := Row{Cells: cells}
	err := (&rowScanner{rest: line, delimiter: delimiter, maxCells: f.Limits.Cells()}).scan(&w)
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
			return fault.New("this row has more than %d cells, a fifth of %s", s.maxCells, option.InputLimit.Is("elements"))
		case pending > 0:
			if empty += pending; empty > max(mostEmptyCells, s.widest) {
				return fault.New("this row has more than %d empty cells before others", mostEmptyCells).Try("delete what lies far to the right of the table")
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
	text, rest, ok := lex.CutQuoted(s[strings.IndexByte(s, '"'):])
	if !ok {
		return "", "", false
	}
	closed := len(s) - len(rest)
	if end = endAfter(closed); strings.TrimSpace(s[closed:end]) == "" {
		return strings.TrimSpace(text), s[end:], true
	}
	return strings.TrimSpace(s[:end]), s[end:], !strings.Contains(text, "\n") // as in: "Big" Store
}

// IsDelimiterLine reports whether a row is like "sep=;", which tells Excel the delimiter.
func IsDelimiterLine(w Row) bool {
	return len(w.Cells) == 1 && len(w.Cells[0]) <= len("sep=;") && strings.HasPrefix(w.Cells[0], "sep=")
}

// IsRemark reports whether a row of these cells is a comment, or a fence or a rule that came along from Markdown or a database.
func IsRemark(cells ...string) bool {
	if len(cells) > 1 {
		last := cells[len(cells)-1]
		return last != "" && last[0] <= ':' && strings.HasPrefix(strings.TrimPrefix(last, ":"), "---") && lex.All(cells, func(cell string) bool { return strings.Trim(cell, "-:") == "" })
	}
	return len(cells) == 1 && (strings.HasPrefix(cells[0], "# ") || strings.HasPrefix(cells[0], "```") || strings.IndexAny(cells[0], "+-(") == 0 && psqlFrame.MatchString(cells[0]))
}

// psqlFrame matches the rule below a header and the count of rows, as PostgreSQL's client prints them.
var psqlFrame = lex.NewPattern(`^(\+?(-+\+)+-*|\(\d+ rows?\))$`)

// HasEvenWidths reports whether all rows have as many cells.
func HasEvenWidths(rows []Row) bool {
	return !slices.ContainsFunc(rows, func(w Row) bool { return len(w.Cells) != len(rows[0].Cells) })
}
