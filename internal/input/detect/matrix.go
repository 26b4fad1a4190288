package detect

// This file weighs the evidence for a matrix.

import (
	"math"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/sets"
	"github.com/grasp/grasp/internal/input/table"
)

// recognizeMatrix looks for a table of marks, or of distances if there is a radius.
func recognizeMatrix(c *clues) finding {
	switch d := c.d; {
	case d.Counts && len(c.rows) > 2 && !lex.Distinct(table.ColumnOf(c.rows, 0)) && len(c.rows[0].Cells) < widestPairs: // pairs, more likely
		return finding{evidence: strong}
	case d.Counts || d.Transpose && c.isMatrix:
		return finding{evidence: flagged}
	case c.isMatrix && len(c.rows[0].Cells) < widestPairs && lex.Fold(c.rows[0].Cells[len(c.rows[0].Cells)-1]) == "value": // melted
		return finding{evidence: possible}
	case c.isMatrix && !c.Names(draft.Set, draft.Element), d.Transpose && c.isTable && hasNumberGrid(c.rows) && !isLongTable(c.rows):
		return finding{evidence: strong}
	case len(c.rows) == 0 || c.named:
		return finding{}
	case !lex.Distinct(table.ColumnOf(c.rows[1:], 0)) && len(c.rows[0].Cells) < widestPairs && !lex.IsNumber(c.rows[0].Cell(1)): // A name has one row in a matrix.
		return finding{}
	case d.Measures() || d.Transpose:
		return possibleIf(c.isTable)
	case c.isTable && len(c.rows) > 2 && len(c.rows[0].Cells) > 2 && hasMarksOnly(c.rows[1:]) && table.HasEvenWidths(c.rows): // under a header of numbers
		return finding{evidence: possible}
	case !hasNumberGrid(c.rows) || !table.HasEvenWidths(c.rows[1:]) || lex.All(c.rows[0].Cells, lex.IsDigits) || !c.isTable && !table.HasTypedColumns(c.rows) && !table.HasFractions(c.rows):
		return finding{}
	}
	example := c.rows[1].Cells[len(c.rows[1].Cells)-1]
	format := option.Format.Is("matrix")
	return finding{possible, fault.Either{{option.Counts.On()}, {format, draft.ExampleScore(example)}, {format, draft.ExampleRadius(example)}}, fault.Phrasef("a matrix may hold counts, scores or distances")}
}

// holdsMatrix reports whether the rows are a table of marks, or of distances if there is
// a radius. A few other cells do not change that: its reader names them.
func (c *clues) holdsMatrix() bool {
	d, rows, header, delimiter := c.d, c.rows, c.rows[0].Cells, c.layout().Delimiter
	if len(rows) < 2 || rows[0].Width < 3 || sets.IsEdgeHeader(header) && !lex.Distinct(table.ColumnOf(rows, 0)) {
		return false
	}
	if !d.Measures() && delimiter == ' ' { // It might be lines, so nothing may speak against it.
		return len(rows[1].Cells) > 2 && !slices.ContainsFunc(rows[1:], func(w table.Row) bool {
			return len(w.Cells) != len(rows[1].Cells) || !lex.All(w.Cells[1:], isMarkOrNull)
		})
	}
	switch {
	case !d.Measures() && table.AnswersInWords(rows):
		return true
	case !hasValueGrid(d, rows):
		return false
	case !d.Measures():
		return header[0] == "" || !lex.All(header, lex.IsNumber) || lex.All(header[1:], lex.IsMark) && hasMarksOnly(rows)
	}
	return !isLongTable(rows) && (header[0] == "" || lex.Distinct(table.ColumnOf(rows, 0)) && !hasCoordinateNames(header) && !holdsCoordinates(rows) &&
		!slices.ContainsFunc(header[1:], func(h string) bool {
			return isUnit(h) || draft.OtherWeights.Headers.MatchString(lex.Fold(h)) || draft.IsRoleName(h) && !draft.IsLabel(h) && !draft.Cost.Fits(h)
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
			x, _ := lex.ParseNumber(strings.Replace(cell, ",", ".", 1))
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

func isMarkOrNull(cell string) bool { return lex.IsMark(cell) || lex.IsNull(cell) }

// isUnit reports whether a header is one that a column of distances may have, and no place.
func isUnit(header string) bool {
	return slices.Contains([]string{"time", "duration", "minutes", "mins", "seconds", "km", "miles", "metres", "meters", "length"}, lex.Fold(header))
}

// hasMarksOnly reports whether all cells but the first of each row are marks.
func hasMarksOnly(rows []table.Row) bool {
	return !slices.ContainsFunc(rows, func(w table.Row) bool { return !lex.All(w.Cells[1:], lex.IsMark) })
}

// hasValueGrid reports whether, below the first row and right of the first
// column, two columns or more hold mostly values, and half of all do.
func hasValueGrid(d *draft.Draft, rows []table.Row) bool {
	width, good := len(rows[0].Cells), 0
	for column := 1; column < max(width, len(rows[1].Cells)); column++ {
		values, others, nulls := 0, 0, 0
		for _, w := range rows[1:] {
			switch cell := w.Cell(column); {
			case cell == "" || d.Measures() && lex.IsMissing(cell):
			case lex.IsNull(cell):
				nulls++
			case !d.Measures() && lex.IsMark(cell) || d.Measures() && lex.IsQuantity(cell):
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
		return !lex.All(w.Cells[1:], func(cell string) bool { return lex.IsMissing(cell) || lex.IsQuantity(cell) })
	})
}

// isLongTable reports whether rows of numbers are routes after all, and no matrix of
// distances: a header is one of distances or of ids, or the rows are only counted,
// and two columns hold the same few whole numbers again and again.
func isLongTable(rows []table.Row) bool {
	header, data := rows[0].Cells, rows[1:]
	const widestExport = 16 // columns; among more, a place may have any name
	if len(header) <= widestExport && slices.ContainsFunc(header[1:], func(h string) bool {
		words := lex.Words(h)
		return sets.IsMeasure(h) || len(words) > 1 && words[len(words)-1] == "id"
	}) {
		return true
	}
	const widest, fewest = 6, 4 // columns, and rows
	if len(header) < 4 || len(header) > widest || len(data) < fewest || !lex.All(table.ColumnOf(data, 0), lex.IsDigits) {
		return false
	}
	a, b := table.ColumnOf(data, 1), table.ColumnOf(data, 2)
	pairs := make([]string, len(data))
	for i := range data {
		pairs[i] = a[i] + " " + b[i]
	}
	return lex.All(a, lex.IsDigits) && lex.All(b, lex.IsDigits) && lex.Distinct(pairs) && !lex.Distinct(b) && 2*len(slices.Compact(a)) <= len(data)
}

// hasCoordinateNames reports whether two headers are like "px" and "py".
func hasCoordinateNames(header []string) bool {
	for i := 1; i < len(header); i++ {
		a, b := lex.Fold(header[i-1]), lex.Fold(header[i])
		if a != b && strings.Replace(a, "x", "y", 1) == b || strings.Contains(a+b, "lat") && strings.Contains(a+b, "lon") {
			return true
		}
	}
	return false
}
