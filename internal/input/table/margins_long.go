package table

// This file finds the sums that are known only from all the rows of a table, such as the
// margins of a pivot table that was melted into a row for each of its cells.

import (
	"math"
	"slices"
	"strings"
)

// A label is a name in a column.
type label struct {
	column int
	name   string
}

// isBareSum reports whether a cell says "Sum", "All" or the like, and nothing else.
func isBareSum(cell string) bool {
	return SaysSum(cell) && (IsTotalLabel(cell) || strings.EqualFold(strings.Trim(cell, "()"), "all"))
}

// LeaveOutMargins makes [Table.Each] skip the rows that have a name such as "All" in one of two
// columns, if their numbers sum up those of the other names, or if one row has it in both.
func (t *Table) LeaveOutMargins(a, b int) {
	keys := [2]int{t.LastPart(a), t.LastPart(b)}
	var firsts [2]Row
	t.First(SurveyRows, func(w Row) {
		for i, key := range keys {
			if firsts[i].Cells == nil && isBareSum(w.Cell(key)) && w.Cell(keys[1-i]) != "" {
				firsts[i] = Row{Line: w.Line, Cells: slices.Clone(w.Cells)}
			}
		}
	})
	const most = 5 // columns of numbers to try, since each takes a pass over the rows
	for i, first := range firsts {
		tried := 0
		for column, cell := range first.Cells {
			if slices.Contains(keys[:], column) || !IsNumber(cell) || tried == most {
				continue
			}
			tried++
			l := label{keys[i], first.Cell(keys[i])}
			if sums, corner := t.checkLabel(l, keys[1-i], column); sums || corner {
				t.Notef(first.Line, "the rows that have %s in %s sum up the others, and were left out", Quote(l.name), t.Heading(l.column))
				if t.margins = append(t.margins, l); corner {
					t.margins = append(t.margins, label{keys[1-i], l.name})
					return
				}
				break
			}
		}
	}
}

// checkLabel reports whether each row with the label holds the sum of the other rows of its key, and
// whether the label is a key too, beside a number that is no mark and no distance of a place from itself.
func (t *Table) checkLabel(l label, key, numbers int) (sums, corner bool) {
	others, stated := map[string]Sums{}, map[string]float64{}
	t.First(math.MaxInt, func(w Row) {
		x, err := t.Number(w, numbers, "")
		switch name := w.Cell(key); {
		case err != nil || name == "":
		case w.Cell(l.column) != l.name:
			s := others[name]
			s.Add(x)
			others[name] = s
		case name == l.name:
			corner = corner || x > 1 && t.Header.Cell(numbers) != ""
		default:
			stated[name] = x
		}
	})
	for name, x := range stated {
		s := others[name]
		if !s.Matches(x) {
			return false, corner
		}
		sums = sums || s.MatchesSeveral(x)
	}
	return sums && len(stated) > 1, corner
}

// LeaveOutTotal makes [Table.Each] skip a first row whose label says that it is a sum, if its number
// in the column is that of all the rows below but the subtotals. A later row can be told while reading.
func (t *Table) LeaveOutTotal(column int) {
	var first Row
	t.First(1, func(w Row) { first = Row{Line: w.Line, Cells: slices.Clone(w.Cells)} })
	if !SaysSum(first.Label()) {
		return
	}
	var others Sums
	t.First(math.MaxInt, func(w Row) {
		if x, err := t.Number(w, column, ""); err == nil && !SaysSum(w.Label()) {
			others.Add(x)
		}
	})
	if x, err := t.Number(first, column, ""); err == nil && others.MatchesSeveral(x) {
		t.start = first.Line + 1
		t.Notef(first.Line, "the row %s was left out, as a sum of others", Quote(first.Label()))
	}
}

// hasMargin reports whether a row is one that [Table.LeaveOutMargins] found.
func (t *Table) hasMargin(w Row) bool {
	return slices.ContainsFunc(t.margins, func(l label) bool { return w.Cell(l.column) == l.name })
}
