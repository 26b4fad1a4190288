package safetext

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rivo/uniseg"
)

// widestColumn keeps one long name from stretching every row.
const widestColumn = 60

// WriteColumns writes rows as a table for a terminal. The columns of text are
// aligned to the left, and the others, of numbers, to the right.
func WriteColumns(w io.Writer, rows [][]string, text ...int) {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], min(width(Terminal(cell)), widestColumn))
		}
	}
	cells := make([]string, len(widths))
	for _, row := range rows {
		for i, cell := range row {
			cell = Terminal(cell)
			padding := strings.Repeat(" ", max(0, widths[i]-width(cell)))
			if slices.Contains(text, i) {
				cells[i] = cell + padding
			} else {
				cells[i] = padding + cell
			}
		}
		fmt.Fprintln(w, strings.TrimRight(strings.Join(cells, "  "), " "))
	}
}

// width returns how many cells of a terminal a text without control characters takes.
func width(text string) int {
	if utf8.RuneCountInString(text) == len(text) { // Finding the graphemes of ASCII would take most of a long table's time.
		return len(text)
	}
	return uniseg.StringWidth(text)
}
