package table

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"
)

var totalLabels = []string{
	"total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt", "gesamtergebnis", "row total", "column total", "total général", "total general",
}

// IsTotalLabel reports whether a cell plainly calls its row or column a sum.
func IsTotalLabel(cell string) bool {
	cell = strings.TrimSuffix(cell, ":")
	return slices.ContainsFunc(totalLabels, func(label string) bool { return len(label) == len(cell) && strings.EqualFold(label, cell) })
}

var sumWord = regexp.MustCompile(`(?i)(^|[^\pL])((sub|row|col|column|grand)?(totals?|sums?)|totaal|totale|(zwischen)?summe|(ins)?gesamt|ergebnis)($|[^\pL])|^\W*(all|overall|margin)\W*$`)

// SaysSum reports whether a cell may call its row or column a sum, as "All" and
// "North subtotal" do. It may be a name too, so something else must agree.
func SaysSum(cell string) bool {
	// Nearly all names lack the first three letters of every such word.
	for i := 0; i+3 <= len(cell); i++ {
		switch [3]byte{cell[i] | ' ', cell[i+1] | ' ', cell[i+2] | ' '} {
		case [3]byte{'t', 'o', 't'}, [3]byte{'s', 'u', 'm'}, [3]byte{'a', 'l', 'l'}, [3]byte{'g', 'e', 's'}, [3]byte{'e', 'r', 'g'}, [3]byte{'m', 'a', 'r'}:
			return sumWord.MatchString(cell)
		}
	}
	return false
}

// Label returns the first cell that is not empty.
func (w Row) Label() string { return cmp.Or(w.Cells...) }

// IsTotal reports whether a row's label plainly calls it a sum, and leaves it out if so.
func (t *Table) IsTotal(w Row) bool { return IsTotalLabel(w.Label()) && t.LeaveOut(w) }

// LeaveOut counts a row of sums for the note of [Table.Each], and returns true.
func (t *Table) LeaveOut(w Row) bool {
	t.totals.Add(w.Line, w.Label())
	return true
}

// Sums add up a row or a column, to recognize its subtotals and its total.
type Sums struct {
	all, group     float64 // The group is what came after the last subtotal.
	least, most    float64
	count          int
	inAll, inGroup int // of the numbers other than 0
}

// Add counts a number, unless it is NaN.
func (s *Sums) Add(x float64) {
	if math.IsNaN(x) {
		return
	}
	if s.count++; s.count == 1 {
		s.least, s.most = x, x
	}
	if x != 0 {
		s.inAll, s.inGroup = s.inAll+1, s.inGroup+1
	}
	s.all, s.group, s.least, s.most = s.all+x, s.group+x, min(s.least, x), max(s.most, x)
}

// Matches reports whether x is the sum of all the numbers, or of their last group.
func (s *Sums) Matches(x float64) bool { return s.count > 0 && (near(x, s.all) || near(x, s.group)) }

// MatchesSeveral is like Matches, but a sum of one number is no evidence.
func (s *Sums) MatchesSeveral(x float64) bool {
	return s.inAll > 1 && near(x, s.all) || s.inGroup > 1 && near(x, s.group)
}

// EndGroup starts a new group, after a subtotal.
func (s *Sums) EndGroup() { s.group, s.inGroup = 0, 0 }

// near allows for the noise of adding up decimals.
func near(x, y float64) bool { return math.Abs(x-y) <= 1e-9*math.Abs(y) }
