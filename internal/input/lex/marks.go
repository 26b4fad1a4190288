package lex

import "strings"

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
