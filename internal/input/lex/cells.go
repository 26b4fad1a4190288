package lex

import (
	"fmt"
	"strings"
)

// A Cell is a value in a file that keeps its cells apart, as a workbook does.
type Cell struct {
	Line, Column int32 // from 1, and from 0
	Kind         Kind
	Text         string // a number as programs write it
}

// A Kind is what a file says that a cell holds.
type Kind uint8

// The kinds. A table is refused if a column that it needs has one of the last two.
const (
	TextCell Kind = iota
	NumberCell
	ErrorCell   // such as #N/A
	UnsavedCell // a formula whose value was never saved
)

// Address returns a cell's place as a spreadsheet names it.
func (c Cell) Address() string {
	letters := ""
	for n := c.Column + 1; n > 0; n = (n - 1) / 26 {
		letters = string('A'+(n-1)%26) + letters
	}
	return fmt.Sprint(letters, c.Line)
}

// Features gathers the rows of a layer or a sheet, cell by cell, as text with tabs between
// the cells and a line for each row. It is then read like any other table.
type Features struct {
	text  strings.Builder
	texts map[string]bool
}

var cellEscaper = strings.NewReplacer(`"`, `""`, "\r\n", " ", "\r", " ", "\n", " ")

// Add adds the next cell of a row. It may be empty.
func (f *Features) Add(kind Kind, text string) {
	if kind == TextCell && strings.IndexByte(text, '.') >= 0 {
		if trimmed := strings.TrimSpace(text); len(trimmed) <= len("-123.456") && IsAmbiguous(Readings(trimmed)) {
			if f.texts == nil {
				f.texts = map[string]bool{}
			}
			f.texts[trimmed] = true
		}
	}
	if kind == TextCell && strings.ContainsFunc(text, func(c rune) bool { return c == '"' || c < ' ' }) {
		text = `"` + cellEscaper.Replace(text) + `"`
	}
	f.text.Grow(len(text) + 1) // It doubles, where writing would grow by a quarter.
	f.text.WriteString(text)
	f.text.WriteByte('\t')
}

// EndRow adds the last cell of a row, which needs no quotes.
func (f *Features) EndRow(last string) {
	f.text.WriteString(last)
	f.text.WriteByte('\n')
}

// Size returns the bytes so far.
func (f *Features) Size() int { return f.text.Len() }

// String returns the rows.
func (f *Features) String() string { return f.text.String() }

// Texts returns the cells that look like 1.234, but that the file says are text and no number.
func (f *Features) Texts() map[string]bool { return f.texts }
