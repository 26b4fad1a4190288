package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/input/lex"
)

// A Cell is a value in a file that keeps its cells apart, as a workbook does.
type Cell struct {
	Line, Column int32 // from 1, and from 0
	Kind         Kind
	Text         string // a number as programs write it
}

// A Kind is what a file says that a cell holds.
type Kind = lex.Kind

// The kinds. A table is refused if a column that it needs has one of the last two.
const (
	TextCell Kind = iota
	NumberCell
	ErrorCell   // such as #N/A
	UnsavedCell // a formula whose value was never saved
)

// bytesPerEmptyCell is how much of the limit on bytes an empty cell takes. It
// costs a file nothing, but a reader the time of several bytes.
const bytesPerEmptyCell = 8

var cellEscaper = strings.NewReplacer(`"`, `""`, "\r\n", " ", "\r", " ", "\n", " ")

// SetCells makes d a table of cells that are not empty, in any order. It is then
// read like any other table, with tabs between its cells and a line for each row.
func (d *Document) SetCells(cells []Cell) error {
	slices.SortStableFunc(cells, func(a, b Cell) int { return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column)) })
	cells = slices.CompactFunc(cells, func(a, b Cell) bool { return a.Line == b.Line && a.Column == b.Column })
	size, empty := 0, 0
	for i, c := range cells {
		size, empty = size+len(c.Text)+1, empty+int(c.Column)
		if i > 0 && cells[i-1].Line == c.Line {
			empty -= int(cells[i-1].Column) + 1
		}
		if size > d.MaxBytes { // Many cells can share one long string.
			return decode.ErrTooLarge
		}
		if empty > d.MaxBytes/bytesPerEmptyCell {
			return fmt.Errorf("there are more than %d empty cells before others, as before %s; delete what lies far to the right of the table",
				d.MaxBytes/bytesPerEmptyCell, c.address())
		}
	}
	d.Workbook, d.texts = true, map[string]bool{}
	var text strings.Builder
	text.Grow(size + empty)
	at := Cell{Line: 1}
	for _, c := range cells {
		for ; at.Line < c.Line; at.Line, at.Column = at.Line+1, 0 {
			text.WriteByte('\n')
		}
		for ; at.Column < c.Column; at.Column++ {
			text.WriteByte('\t')
		}
		switch trimmed := strings.TrimSpace(c.Text); {
		case c.Kind >= ErrorCell:
			d.valueless = append(d.valueless, c)
		case c.Kind == TextCell && strings.Count(trimmed, ".") == 1 && isAmbiguous(readings(trimmed)):
			d.texts[trimmed] = true
		case strings.ContainsAny(c.Text, "\"\t\r\n"):
			c.Text = `"` + cellEscaper.Replace(c.Text) + `"`
		}
		text.WriteString(c.Text)
	}
	d.Text = text.String()
	return nil
}

// address returns a cell's place as a spreadsheet names it.
func (c Cell) address() string {
	letters := ""
	for n := c.Column + 1; n > 0; n = (n - 1) / 26 {
		letters = string('A'+(n-1)%26) + letters
	}
	return fmt.Sprint(letters, c.Line)
}

// valuelessOn returns the cells of a line that hold an error or an unsaved formula.
func (d *Document) valuelessOn(line int) []Cell {
	byLine := func(c Cell, line int) int { return int(c.Line) - line }
	from, _ := slices.BinarySearchFunc(d.valueless, line, byLine)
	to, _ := slices.BinarySearchFunc(d.valueless, line+1, byLine)
	return d.valueless[from:to]
}

func (d *Document) valuelessFault(c Cell) error {
	if c.Kind == UnsavedCell {
		return d.Errorf(int(c.Line), "the formula in %s has no saved value; open the workbook in a spreadsheet and save it again", c.address())
	}
	return d.Errorf(int(c.Line), "%s holds the error %s, and no value; correct it, or delete its row", c.address(), c.Text)
}

// CheckValues returns a fault if a cell has no value, unless d was read as a Table,
// which checks just the columns that it uses.
func (d *Document) CheckValues() error {
	if len(d.valueless) == 0 || d.tabled {
		return nil
	}
	return d.valuelessFault(d.valueless[0])
}
