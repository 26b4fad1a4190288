package format

import (
	"math"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/table"
)

// recognizeMatrix looks for a table of marks, or of distances if there is a radius.
func recognizeMatrix(c *clues) finding {
	switch r := c.r; {
	case r.Counts && len(c.rows) > 2 && !table.Distinct(table.ColumnOf(c.rows, 0)) && len(c.rows[0].Cells) < 5: // pairs, more likely
		return finding{evidence: strong}
	case r.Counts || r.Transpose && c.isMatrix:
		return finding{evidence: flagged}
	case c.isMatrix && len(c.rows[0].Cells) < 5 && table.Fold(c.rows[0].Cells[len(c.rows[0].Cells)-1]) == "value": // melted
		return finding{evidence: possible}
	case c.isMatrix && !r.namesAny(setRole, elementRole), r.Transpose && c.isTable && hasNumberGrid(c.rows) && !isLongTable(c.rows):
		return finding{evidence: strong}
	case len(c.rows) == 0 || c.named:
		return finding{}
	case !table.Distinct(table.ColumnOf(c.rows[1:], 0)) && len(c.rows[0].Cells) < 5 && !table.IsNumber(c.rows[0].Cell(1)): // A name has one row in a matrix.
		return finding{}
	case r.Radius != nil || r.Transpose:
		return possibleIf(c.isTable)
	case c.isTable && len(c.rows) > 2 && len(c.rows[0].Cells) > 2 && hasMarksOnly(c.rows[1:]) && hasEvenWidths(c.rows): // under a header of numbers
		return finding{evidence: possible}
	case !hasNumberGrid(c.rows) || !hasEvenWidths(c.rows[1:]) || table.All(c.rows[0].Cells, table.IsDigits) || !c.isTable && !hasTypedColumns(c.rows) && !hasFractions(c.rows):
		return finding{}
	}
	example := c.rows[1].Cells[len(c.rows[1].Cells)-1]
	return finding{evidence: possible, flags: "--counts or --format matrix --radius " + exampleRadius(example), detail: "a matrix may hold counts or distances"}
}

// isMatrix reports whether rows are a table of marks, or of distances if there is
// a radius. A few other cells do not change that: its reader names them.
func (r *reader) isMatrix(delimiter byte, rows []table.Row) bool {
	header := rows[0].Cells
	if len(rows) < 2 || rows[0].Width < 3 || isEdgeHeader(header) && !table.Distinct(table.ColumnOf(rows, 0)) {
		return false
	}
	if r.Radius == nil && delimiter == ' ' { // It might be lines, so nothing may speak against it.
		return len(rows[1].Cells) > 2 && !slices.ContainsFunc(rows[1:], func(w table.Row) bool {
			return len(w.Cells) != len(rows[1].Cells) || !table.All(w.Cells[1:], isMarkOrNull)
		})
	}
	names := make([]string, len(rows))
	for i, w := range rows {
		names[i] = w.Cells[0]
	}
	switch {
	case r.Radius == nil && table.AnswersInWords(rows):
		return true
	case !r.hasValueGrid(rows):
		return false
	case r.Radius == nil:
		return header[0] == "" || !table.All(header, table.IsNumber) || table.All(header[1:], table.IsMark) && hasMarksOnly(rows)
	}
	return !isLongTable(rows) && (header[0] == "" || table.Distinct(names) && !hasCoordinateNames(header) && !holdsCoordinates(rows) &&
		!slices.ContainsFunc(header[1:], func(h string) bool {
			return isUnit(h) || otherWeights.Headers.MatchString(table.Fold(h)) || isRoleName(h) && !isLabel(h) && !costRole.Fits(h)
		}))
}

// holdsCoordinates reports whether two neighbours among a few columns are like the coordinates of one
// region, whatever their headers: long numbers that hardly differ, in ranges that are far apart.
func holdsCoordinates(rows []table.Row) bool {
	const widest, fewest = 8, 3   // columns, and rows
	const digits, spread = 5, 1.5 // of a long number; and of a column's most to its least
	if len(rows[0].Cells) > widest || len(rows) <= fewest {
		return false
	}
	var lastLeast, lastMost float64 // of the column before, if it is such a one
	for column := 1; column < len(rows[0].Cells); column++ {
		least, most, long := math.Inf(1), 0.0, false
		for _, cell := range table.ColumnOf(rows[1:], column) {
			x, _ := table.ParseNumber(strings.Replace(cell, ",", ".", 1))
			least, most, long = min(least, math.Abs(x)), max(most, math.Abs(x)), long || len(cell) > digits
		}
		if !long || most >= spread*least {
			least, most = 0, 0
		} else if lastMost > 0 && (least > spread*lastMost || lastLeast > spread*most) {
			return true
		}
		lastLeast, lastMost = least, most
	}
	return false
}

func isMarkOrNull(cell string) bool { return table.IsMark(cell) || table.IsNull(cell) }

// isUnit reports whether a header is one that a column of distances may have, and no place.
func isUnit(header string) bool {
	return slices.Contains([]string{"time", "duration", "minutes", "mins", "seconds", "km", "miles", "metres", "meters", "length"}, table.Fold(header))
}

// hasMarksOnly reports whether all cells but the first of each row are marks.
func hasMarksOnly(rows []table.Row) bool {
	return !slices.ContainsFunc(rows, func(w table.Row) bool { return !table.All(w.Cells[1:], table.IsMark) })
}

// hasValueGrid reports whether, below the first row and right of the first
// column, two columns or more hold mostly values, and half of all do.
func (r *reader) hasValueGrid(rows []table.Row) bool {
	width, good := len(rows[0].Cells), 0
	for column := 1; column < max(width, len(rows[1].Cells)); column++ {
		values, others, nulls := 0, 0, 0
		for _, w := range rows[1:] {
			switch cell := w.Cell(column); {
			case cell == "" || r.Radius != nil && table.IsMissing(cell):
			case table.IsNull(cell):
				nulls++
			case r.Radius == nil && table.IsMark(cell) || r.Radius != nil && table.IsQuantity(cell):
				values++
			default:
				others++
			}
		}
		if values > 0 && values >= others || values+others+nulls == 0 && good > 0 {
			good++
		}
	}
	return good >= 2 && 2*good >= width-1
}

// hasNumberGrid reports whether all cells below the first row and right of the
// first column are numbers or empty, and are in more than one column.
func hasNumberGrid(rows []table.Row) bool {
	return len(rows) > 1 && len(rows[0].Cells) > 2 && !slices.ContainsFunc(rows[1:], func(w table.Row) bool {
		return !table.All(w.Cells[1:], func(cell string) bool { return table.IsMissing(cell) || table.IsQuantity(cell) })
	})
}

// isLongTable reports whether rows of numbers are routes after all, and no matrix of
// distances: a header is one of distances or of ids, or the rows are only counted,
// and two columns hold the same few whole numbers again and again.
func isLongTable(rows []table.Row) bool {
	header, data := rows[0].Cells, rows[1:]
	const widestExport = 16 // columns; among more, a place may have any name
	if len(header) <= widestExport && slices.ContainsFunc(header[1:], func(h string) bool {
		folded, words := table.Fold(h), table.Words(h)
		return timeHeaders.MatchString(folded) || lengthHeaders.MatchString(folded) || len(words) > 1 && words[len(words)-1] == "id"
	}) {
		return true
	}
	const widest, fewest = 6, 4 // columns, and rows
	if len(header) < 4 || len(header) > widest || len(data) < fewest || !table.All(table.ColumnOf(data, 0), table.IsDigits) {
		return false
	}
	a, b := table.ColumnOf(data, 1), table.ColumnOf(data, 2)
	pairs := make([]string, len(data))
	for i := range data {
		pairs[i] = a[i] + " " + b[i]
	}
	return table.All(a, table.IsDigits) && table.All(b, table.IsDigits) && table.Distinct(pairs) && !table.Distinct(b) && 2*len(slices.Compact(a)) <= len(data)
}
