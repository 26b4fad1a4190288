package table

import (
	"slices"
	"strings"
)

// Mark reads a cell of a 0/1 table, as people fill them in.
func Mark(cell string) (covers, ok bool) {
	switch cell {
	case "0", "", "N":
		return false, true
	case "1", "Y": // In lower case, x and y are more often names.
		return true, true
	}
	switch strings.ToLower(cell) {
	case "false", "no", "-", "falsch", "faux", "nein", "☐":
		return false, true
	case "true", "yes", "x", "✓", "✔", "wahr", "vrai", "ja", "☑", "✅", "●", "•":
		return true, true
	}
	x, err := ParseNumber(strings.Replace(cell, ",", ".", 1))
	return x == 1, err == nil && (x == 0 || x == 1) && cell != "1,000"
}

// IsMark reports whether a cell says yes or no.
func IsMark(cell string) bool { _, ok := Mark(cell); return ok }

// IsNull reports whether a cell is what R, pandas or a database writes where a table has no value.
func IsNull(cell string) bool {
	switch cell {
	case "NA", "NaN", "nan", "<NA>", "NULL", "null", "None":
		return true
	}
	return false
}

// Answer reads a mark, or a word that says whether something was reached.
func Answer(cell string) (yes, ok bool) {
	if yes, ok = Mark(cell); ok || len(cell) > len("not covered") {
		return yes, ok
	}
	switch strings.ToLower(cell) {
	case "t", "y", "oui", "present", "covered", "hit", "killed", "detected", "timed_out", "timeout", "caught":
		return true, true
	case "f", "n", "non", "absent", "uncovered", "not covered", "miss", "missed", "survived", "nocoverage", "no_coverage", "no coverage", "undetected":
		return false, true
	}
	return false, false
}

// AnswersInWords reports whether most columns say only yes or no below their headers, and some of
// each in words that are no marks, such as T and F.
func AnswersInWords(rows []Row) bool {
	if len(rows) <= 2 {
		return false
	}
	columns, said := 0, map[bool]bool{}
	for column := range rows[0].Cells {
		if slices.ContainsFunc(rows[1:], func(w Row) bool { _, ok := Answer(w.Cell(column)); return !ok }) {
			continue
		}
		columns++
		for _, w := range rows[1:] {
			if cell := w.Cell(column); !IsMark(cell) {
				yes, _ := Answer(cell)
				said[yes] = true
			}
		}
	}
	return 2*columns > len(rows[0].Cells) && said[true] && said[false]
}

// Mark reads a cell of the grid. Words such as F count only if it is made of them, since they may be names.
func (g *Grid) Mark(cell string) (covers, ok bool) {
	if g.inWords {
		return Answer(cell)
	}
	return Mark(cell)
}

func (g *Grid) isMark(cell string) bool { _, ok := g.Mark(cell); return ok }

// Hits reports whether a cell holds a mark of yes or a count above zero.
func (t *Table) Hits(w Row, column int) (bool, error) {
	if covers, ok := Answer(w.Cell(column)); ok || IsNull(w.Cell(column)) {
		return covers, nil
	}
	count, err := t.Number(w, column, "count")
	if err == nil && count < 0 {
		err = t.Errorf(w.Line, "count %s %v", Quote(w.Cell(column)), ErrNegative)
	}
	return count > 0, err
}
