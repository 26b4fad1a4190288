// Package safetext keeps users' text from acting as commands in a terminal or
// as formulas in a spreadsheet.
package safetext

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rivo/uniseg"
)

// IsControl reports whether r moves the cursor, starts an escape sequence or
// reorders the text around it.
func IsControl(r rune) bool {
	if r < '\u2028' {
		return unicode.IsControl(r)
	}
	return r <= '\u202e' || '\u2066' <= r && r <= '\u2069'
}

// Terminal returns s as one line that is safe to print: control characters and
// invalid bytes are spelled out as in a Go string, such as \x1b.
func Terminal(s string) string {
	if utf8.ValidString(s) && !strings.ContainsFunc(s, IsControl) {
		return s
	}
	var b strings.Builder
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		if IsControl(r) || r == utf8.RuneError && size == 1 {
			b.WriteString(strings.Trim(strconv.Quote(s[:size]), `"`))
		} else {
			b.WriteString(s[:size])
		}
		s = s[size:]
	}
	return b.String()
}

// Cell returns s as the text of a CSV cell: as [Terminal] does, and with an
// apostrophe before anything that a spreadsheet would take for a formula.
// Quoting is left to the CSV writer.
func Cell(s string) string {
	if s = Terminal(s); isFormula(s) {
		return "'" + s
	}
	return s
}

// FromCell removes the apostrophe that [Cell] adds.
func FromCell(s string) string {
	if rest, ok := strings.CutPrefix(s, "'"); ok && isFormula(rest) {
		return rest
	}
	return s
}

// isFormula looks past apostrophes too, so that Cell can be undone. A plain
// negative number is no formula.
func isFormula(s string) bool {
	s = strings.TrimLeft(s, "' ")
	if s == "" || !strings.ContainsAny(s[:1], "=+-@") {
		return false
	}
	return s[0] != '-' || strings.Trim(s[1:], "0123456789.") != ""
}

// widestColumn keeps one long name from stretching every row.
const widestColumn = 60

// WriteColumns writes rows as a table for a terminal. The columns of text are
// aligned to the left, and the others, of numbers, to the right.
func WriteColumns(w io.Writer, rows [][]string, text ...int) {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], min(uniseg.StringWidth(Terminal(cell)), widestColumn))
		}
	}
	cells := make([]string, len(widths))
	for _, row := range rows {
		for i, cell := range row {
			cell = Terminal(cell)
			padding := strings.Repeat(" ", max(0, widths[i]-uniseg.StringWidth(cell)))
			if slices.Contains(text, i) {
				cells[i] = cell + padding
			} else {
				cells[i] = padding + cell
			}
		}
		fmt.Fprintln(w, strings.TrimRight(strings.Join(cells, "  "), " "))
	}
}
