package table

// This file finds the rows and the columns of a grid that summarize the others.

import (
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
)

// statistics is a set of the ways in which one number may summarize others.
type statistics uint8

const (
	isSum statistics = 1 << iota
	isMean
	isLeast
	isMost
	isBetween // the least and the most, as any kind of average is
)

// statisticsOf returns those that x is of the numbers.
func (s *Sums) statisticsOf(x float64) (holding statistics) {
	const shown = 0.005 // A mean is often rounded.
	if s.count == 0 {
		return 0
	}
	for i, holds := range [...]bool{
		s.Matches(x), math.Abs(x-s.all/float64(s.count)) <= shown*max(x, 10), x == s.least, x == s.most, s.least <= x && x <= s.most,
	} {
		if holds {
			holding |= 1 << i
		}
	}
	return holding
}

var summaryWord = regexp.MustCompile(`(?i)^(mean|average|avg|median|min|minimum|nearest|max|maximum)$`)

func (g *Grid) isMarginLabel(label string) bool {
	return SaysSum(label) || !g.expectsMarks() && len(label) <= len("maximum") && summaryWord.MatchString(label)
}

// A margin is a row or a column that may summarize the others.
type margin struct {
	named    statistics // what its label says that it is
	holding  statistics // what all its numbers are
	aboveOne bool
	bare     bool // Its label, such as "All", may stand for any statistic.
}

func (g *Grid) newMargin(label string) *margin {
	m := &margin{named: isSum, holding: math.MaxUint8, bare: isBareSum(label)}
	switch strings.ToLower(label) {
	case "mean", "average", "avg":
		m.named = isMean
	case "median":
		m.named = isBetween
	case "min", "minimum", "nearest":
		m.named = isLeast
	case "max", "maximum":
		m.named = isMost
	case "all":
		if g.Distances { // Their sum would mean nothing.
			m.named |= isMean | isLeast | isMost
		}
	}
	return m
}

// hold holds one of its numbers against those before it, and against all the others.
func (m *margin) hold(x float64, before, others *Sums) {
	m.holding &= before.statisticsOf(x) | others.statisticsOf(x)
	m.aboveOne = m.aboveOne || x > 1
}

func (m *margin) agrees() bool { return m.holding&m.named != 0 }

// isSure reports whether it needs no other margin. Among marks, a sum of 0 and 1 may be chance.
func (m *margin) isSure() bool { return m.agrees() && m.aboveOne }

func (m *margin) isPossible() bool { return m.agrees() || m.bare && m.holding&^isBetween != 0 }

func anyMargin(margins map[int]*margin, holds func(*margin) bool) bool {
	return slices.ContainsFunc(slices.Collect(maps.Values(margins)), holds)
}

// findMargins takes the margins out of the grid's columns, and marks those among its rows.
func (g *Grid) findMargins() {
	columns := map[int]*margin{} // by the index in Values
	for i, header := range g.Headers {
		if len(g.Headers) > 1 && g.isMarginLabel(header) {
			columns[i] = g.newMargin(header)
		}
	}
	g.marginLines = map[int]bool{}
	if len(columns) == 0 {
		g.findUnlabelledSums()
	}
	if len(columns) == 0 && !g.hasMarginLabel && g.NameColumn <= 0 {
		return
	}
	rows := g.checkMargins(columns)
	crossed := anyMargin(rows, (*margin).isPossible) && anyMargin(columns, (*margin).isPossible)
	confirmed := anyMargin(rows, (*margin).isSure)
	isMargin := func(m *margin) bool { return m.isSure() || confirmed && m.agrees() || crossed && m.isPossible() }
	for line, m := range rows {
		g.marginLines[line] = g.marginLines[line] || isMargin(m)
	}
	for i := range slices.Backward(g.Values) {
		if m := columns[i]; m != nil && isMargin(m) {
			g.leaveOutColumn(i)
		}
	}
}

func (g *Grid) leaveOutColumn(i int) {
	g.Notef(g.Header.Line, "the column %s sums up the others, and was left out", Quote(g.Headers[i]))
	g.Values, g.Headers = slices.Delete(g.Values, i, i+1), slices.Delete(g.Headers, i, i+1)
}

// numbersOf reads the values of a row. A cell without a distance is NaN, and one without a count is 0.
func (g *Grid) numbersOf(w Row, values []float64) {
	for i, column := range g.Values {
		x, err := g.Number(w, column, "")
		if yes, _ := Mark(w.Cell(column)); err != nil && g.Distances {
			x = math.NaN()
		} else if err != nil && yes {
			x = 1
		}
		values[i] = x
	}
}

// checkMargins holds the labelled columns and rows against the numbers, and returns the rows by line.
func (g *Grid) checkMargins(columns map[int]*margin) map[int]*margin {
	rows := map[int]*margin{}
	g.First(math.MaxInt, func(w Row) {
		if name := w.Name(g.NameColumn); g.NameColumn >= 0 && (name == "" || g.isMarginLabel(name)) {
			rows[w.Line] = g.newMargin(name)
		}
	})
	if len(rows)+len(columns) == 0 {
		return nil
	}
	above, others, values := make([]Sums, len(g.Values)), make([]Sums, len(g.Values)), make([]float64, len(g.Values))
	g.First(math.MaxInt, func(w Row) {
		if rows[w.Line] == nil {
			g.numbersOf(w, values)
			holdColumns(columns, values)
			for i, x := range values {
				others[i].Add(x)
			}
		}
	})
	g.First(math.MaxInt, func(w Row) {
		g.numbersOf(w, values)
		row := rows[w.Line]
		for i, x := range values {
			if row != nil && columns[i] == nil && others[i].count > 0 {
				row.hold(x, &above[i], &others[i])
			}
		}
		summed := row != nil && (row.agrees() || IsTotalLabel(w.Name(g.NameColumn)))
		for i, x := range values {
			if summed {
				above[i].EndGroup()
			} else {
				above[i].Add(x)
			}
		}
	})
	return rows
}

// holdColumns holds the margins among the values of a row against the other values.
func holdColumns(columns map[int]*margin, values []float64) {
	var before, others Sums
	for i, x := range values {
		if columns[i] == nil {
			others.Add(x)
		}
	}
	for i, x := range values {
		if m := columns[i]; m == nil {
			before.Add(x)
		} else if others.count > 0 {
			m.hold(x, &before, &others)
			before.EndGroup()
		}
	}
}

// findUnlabelledSums looks for sums in the last column and the last row, under any label and in
// any language. Counts may add up in one direction by their nature, as those of two branches do.
func (g *Grid) findUnlabelledSums() {
	const fewest = 3 // other rows, and other columns; with less, a sum may be chance
	last := len(g.Values) - 1
	if last < fewest || g.Distances || g.Header.Cells == nil {
		return
	}
	down, values := make([]Sums, last), make([]float64, last+1)
	rows, several, sumLine := 0, false, 0
	err := g.Each(func(w Row) error {
		g.numbersOf(w, values)
		var across Sums
		sums, ofSeveral := rows >= fewest, false
		for i, x := range values[:last] {
			sums, ofSeveral = sums && down[i].Matches(x), ofSeveral || down[i].MatchesSeveral(x)
			across.Add(x)
			down[i].Add(x)
		}
		if rows, several, sumLine = rows+1, several || across.MatchesSeveral(values[last]), 0; sums && ofSeveral {
			sumLine = w.Line
		}
		if !across.Matches(values[last]) {
			return errEnough
		}
		return nil
	})
	switch {
	case err != nil || rows < fewest || !several:
	case sumLine > 0 || g.expectsMarks():
		g.marginLines[sumLine] = true
		g.leaveOutColumn(last)
	default:
		g.Notef(g.Header.Line, `the column %s is the sum of the others, and was read like them; if it is only their total, head it "Total"`, Quote(g.Headers[last]))
	}
}

// IsMargin reports whether a row sums up others, and leaves it out if so.
func (g *Grid) IsMargin(w Row) bool {
	return (IsTotalLabel(w.Label()) || g.marginLines[w.Line] || IsTotalLabel(w.Cell(g.NameColumn))) && g.LeaveOut(w)
}
