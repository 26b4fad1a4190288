package format

import (
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/table"
)

// startsWithAPair reports whether two columns have no header. They have none if the first
// row has a list, as in "A<tab>x,y", or if its set has more rows and no name is in both columns.
func startsWithAPair(c *clues) bool {
	if len(c.rows) < 2 || len(c.rows[0].Cells) != 2 || !hasEvenWidths(c.rows) || slices.ContainsFunc(c.lines, isEdgeComment) {
		return false
	}
	sets, elements := table.ColumnOf(c.rows, 0), table.ColumnOf(c.rows, 1)
	if c.layout.Separator != ' ' && strings.ContainsAny(elements[0], ",;|") {
		return true
	}
	return slices.Contains(sets[1:], sets[0]) && !table.All(sets, table.IsDigits) &&
		!slices.ContainsFunc(sets, func(set string) bool { return slices.Contains(elements, set) })
}
