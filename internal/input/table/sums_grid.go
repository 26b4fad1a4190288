package table

import (
	"maps"
	"slices"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
)

// settleGrid is Settle for a grid, where all the numbers of a margin must agree, and a column may be one too.
func (g *Grid) settleGrid() {
	names := g.Column(g.RowNames)
	totals := Totals{Names: []int{names}, Standing: func(w Row) Standing {
		return NoData * Standing(lex.Count(names >= 0 && w.Cell(names) == ""))
	}}
	totals.Apart = func(w Row) bool { return g.ColumnAmount != nil && g.ColumnAmount.Fits(w.Cell(names)) }
	rows, columns := g.scan(totals, !g.expectsMarks()), g.columnClaims()
	values := slices.DeleteFunc(slices.Clone(g.Values), func(column int) bool { return columns[column] != nil })
	g.addUp(rows, totals, values)
	if g.holdColumns(columns, rows); len(columns) == 0 && !g.Options.Names(Unused) {
		g.findUnlabelledSums()
	}
	// Among marks, a sum of 0 and 1 may be chance, and needs another margin. What is no mark is no data there.
	sure := func(c *claim) bool {
		return c.agrees() && (c.aboveOne || c.label == plainLabel) || c.label == plainLabel && c.aboveOne && g.expectsMarks()
	}
	possible := func(c *claim) bool { return c.agrees() || c.label >= bareLabel && c.holding&^isBetween != 0 }
	someRow := func(holds func(*claim) bool) bool {
		return slices.ContainsFunc(rows, func(s *suspect) bool { return holds(s.claim) })
	}
	crossed := someRow(possible) && slices.ContainsFunc(slices.Collect(maps.Values(columns)), possible)
	confirmed := someRow(func(c *claim) bool { return c.agrees() && c.aboveOne })
	isMargin := func(c *claim) bool { return sure(c) || confirmed && c.agrees() || crossed && possible(c) }
	g.skipSums(rows, func(s *suspect) bool { return isMargin(s.claim) || s.standing == NoData && s.label == plainLabel })
	for _, column := range slices.Sorted(maps.Keys(columns)) {
		if c := columns[column]; isMargin(c) {
			g.leaveOut(column)
		} else if c.label == plainLabel {
			g.Notef(g.Header.Line, "the column %s does not add up, so it was read like the others", g.Heading(column)).Use("to leave it out", g.As(Unused, append(g.Unused(All), column)...))
		}
	}
}

func (g *Grid) columnClaims() map[int]*claim {
	claims := map[int]*claim{}
	for _, column := range g.Values {
		if header := g.Header.Cell(column); len(g.Values) > 1 && !g.Options.Names(Unused) && (SaysSum(header) || !g.expectsMarks() && statisticNamed(header) != 0) {
			claims[column] = newClaim(header, g.Measures)
		}
	}
	return claims
}

// holdColumns holds the claims against the other values of each row that is no suspect itself.
func (g *Grid) holdColumns(claims map[int]*claim, suspects []*suspect) {
	values := make([]float64, len(g.Values))
	for w := range g.Look(All * lex.Count(len(claims) > 0)) {
		if len(suspects) > 0 && suspects[0].Line == w.Line {
			suspects = suspects[1:]
			continue
		}
		var before, group, others series
		for i, column := range g.Values {
			if values[i] = g.value(w, column); claims[column] == nil {
				others.add(values[i])
			}
		}
		for i, column := range g.Values {
			if c := claims[column]; c == nil {
				before.add(values[i])
				group.add(values[i])
			} else if others.count > 0 && (c.label < plainLabel || !lex.IsMissing(w.Cell(column))) {
				c.hold(0, values[i], &before, &group, &others)
				group = series{}
			}
		}
	}
}

func (g *Grid) leaveOut(column int) {
	g.Hints = append(g.Hints, Hint{column, fault.At(g.Name, g.Header.Line, "the column %s sums up the others, and was left out", g.Heading(column))})
	g.Values = slices.DeleteFunc(g.Values, func(c int) bool { return c == column })
}

// findUnlabelledSums looks for sums in the last column and the last row, under any label and in
// any language. Counts may add up in one direction by their nature, as those of two branches do.
func (g *Grid) findUnlabelledSums() {
	const fewest = 3 // other rows, and other columns; with less, a sum may be chance
	last := len(g.Values) - 1
	if last < fewest || g.Measures || g.Header.Cells == nil {
		return
	}
	across, down, bottom := newClaim("", false), make([]series, last), Skip{Kind: Sum}
	for w := range g.Look(All) {
		row, others := newClaim("", false), series{}
		for i, column := range g.Values[:last] {
			x := g.value(w, column)
			row.hold(0, x, &down[i])
			others.add(x)
			down[i].add(x)
		}
		if bottom.From = 0; across.numbers >= fewest && row.agrees() && row.several != 0 {
			bottom = Skip{w.Line, w.Line, Sum, w.Label()}
		}
		if across.hold(0, g.value(w, g.Values[last]), &others); !across.agrees() {
			return
		}
	}
	switch column := g.Values[last]; {
	case across.numbers < fewest || across.several == 0:
	case bottom.From > 0 && g.Options.Skips == nil:
		g.skip(bottom)
		fallthrough
	case g.expectsMarks():
		g.leaveOut(column)
	default:
		g.Notef(g.Header.Line, "the column %s is the sum of the others, and was read like them", g.Heading(column)).Try(`if it is only their total, head it "Total"`)
	}
}
