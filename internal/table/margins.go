package table

import (
	"cmp"
	"maps"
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

// Add counts a number.
func (s *Sums) Add(x float64) {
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

var summaryWord = regexp.MustCompile(`(?i)^(mean|average|avg|min|minimum|nearest|max|maximum)$`)

// summarizes reports whether x is what its label says of the numbers.
func (s *Sums) summarizes(label string, x float64) bool {
	const shown = 0.005 // A mean is often rounded.
	switch strings.ToLower(label) {
	case "mean", "average", "avg":
		return math.Abs(x-s.all/float64(s.count)) <= shown*max(x, 10)
	case "min", "minimum", "nearest":
		return x == s.least
	case "max", "maximum":
		return x == s.most
	}
	return s.Matches(x)
}

// A margin is a row or a column whose label and numbers both summarize the others.
// Among marks that may be chance, so it needs a number above 1 or another margin that is sure.
type margin struct{ agrees, aboveOne bool }

func (g *Grid) isMarginLabel(label string) bool {
	return SaysSum(label) || !g.expectsMarks() && len(label) <= len("maximum") && summaryWord.MatchString(label)
}

// findMargins takes the margins out of the grid's columns, and marks those among its rows.
func (g *Grid) findMargins() {
	columns := map[int]*margin{} // by the index in Values
	for i, header := range g.Headers {
		if len(g.Headers) > 1 && g.isMarginLabel(header) {
			columns[i] = &margin{agrees: true}
		}
	}
	if len(columns) == 0 && !g.hasMarginLabel {
		return
	}
	rows := g.checkMargins(columns)
	agreeing := func(margins map[int]*margin) bool {
		for _, m := range margins {
			if m.agrees {
				return true
			}
		}
		return false
	}
	confirmed := agreeing(rows) && agreeing(columns) || slices.ContainsFunc(slices.Collect(maps.Values(rows)), func(m *margin) bool { return m.aboveOne })
	g.marginLines = map[int]bool{}
	for line, m := range rows {
		g.marginLines[line] = m.agrees && (m.aboveOne || confirmed)
	}
	for i := range slices.Backward(g.Values) {
		if m := columns[i]; m != nil && m.agrees && (m.aboveOne || confirmed) {
			g.Notef(g.Header.Line, "the column %s sums up the others, and was left out", Quote(g.Headers[i]))
			g.Values, g.Headers = slices.Delete(g.Values, i, i+1), slices.Delete(g.Headers, i, i+1)
		}
	}
}

// checkMargins holds the labelled columns and rows against the numbers, and returns the rows by line.
func (g *Grid) checkMargins(columns map[int]*margin) map[int]*margin {
	rows := map[int]*margin{}
	down, values := make([]Sums, len(g.Values)), make([]float64, len(g.Values))
	g.First(math.MaxInt, func(w Row) {
		name := w.Name(g.NameColumn)
		row := &margin{agrees: g.NameColumn >= 0 && (name == "" || g.isMarginLabel(name))}
		var across Sums
		for i, column := range g.Values {
			x, err := g.Number(w, column, "")
			if yes, _ := Mark(w.Cell(column)); err != nil && yes {
				x = 1
			}
			values[i] = x
			if m := columns[i]; m == nil {
				across.Add(x)
				row.agrees, row.aboveOne = row.agrees && down[i].summarizes(name, x), row.aboveOne || x > 1
			} else if i > 0 && !g.isMarginLabel(name) {
				m.agrees, m.aboveOne = m.agrees && across.summarizes(g.Headers[i], x), m.aboveOne || x > 1
				across.EndGroup()
			}
		}
		if m := columns[0]; m != nil && !g.isMarginLabel(name) { // It sums up what follows.
			m.agrees, m.aboveOne = m.agrees && across.summarizes(g.Headers[0], values[0]), m.aboveOne || values[0] > 1
		}
		for i, x := range values {
			if row.agrees || IsTotalLabel(name) {
				down[i].EndGroup()
			} else {
				down[i].Add(x)
			}
		}
		if row.agrees {
			rows[w.Line] = row
		}
	})
	return rows
}

// IsMargin reports whether a row sums up others, and leaves it out if so.
func (g *Grid) IsMargin(w Row) bool { return g.IsTotal(w) || g.marginLines[w.Line] && g.LeaveOut(w) }
