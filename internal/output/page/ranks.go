package page

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Ranks is a critical-difference diagram, after Demšar: an axis of mean ranks, with bars that
// join those which a test does not tell apart. A bar has a dot for each member, since tests of
// pairs may leave out one whose rank lies between two members.
type Ranks struct {
	Caption string
	Entries []Ranked // the best first
	Groups  [][]int  // each lists places among the entries, in ascending order
	Legend  string   // what a bar means
}

// A Ranked is a name with its mean rank, from 1.
type Ranked struct {
	Name string
	Rank float64
}

// Ranks adds a critical-difference diagram.
func (p *Page) Ranks(chart Ranks) {
	p.figure("chart", chart.Caption, p.svg(chart.Caption, "any", chartWidth, chart.layout(screen, chartWidth)), nil)
}

func (chart Ranks) printed(l look) (drawing, error) { //nolint:unparam // Other charts can fail.
	return chart.layout(l, columnWidth), nil
}

// layout puts the axis at the top right, the bars under it, and below them the names at the left.
func (chart Ranks) layout(l look, width vg.Length) drawing {
	space, n := 9*l.unit, len(chart.Entries)
	names, nameWidth, nameLines := make([][]string, n), vg.Length(0), 0
	for i, entry := range chart.Entries {
		names[i] = l.wrap(entry.Name, 0.5*width)
		nameWidth, nameLines = max(nameWidth, l.widest(names[i])), nameLines+len(names[i])
	}
	nameEnd := space/2 + nameWidth
	rankEnd := nameEnd + space + l.widest([]string{fmt.Sprintf("%d.00", n)})
	left, right := rankEnd+1.5*space, width-space
	first, last := 1, 2 // The axis spans the ranks.
	if n > 0 {
		first = int(chart.Entries[0].Rank)
		last = max(first+1, int(math.Ceil(chart.Entries[n-1].Rank)))
	}
	perRank := (right - left) / vg.Length(last-first)
	place := func(rank float64) vg.Length { return left + perRank*vg.Length(rank-float64(first)) }
	stems := make([]vg.Length, n)
	for i, entry := range chart.Entries {
		stems[i] = place(entry.Rank)
	}
	spread(stems, min(1.2*space, (right-left)/vg.Length(max(n, 1))), left, right)

	// These are measured down from the top.
	axis := 2*l.leading() + space
	firstBar := axis + 2*space
	firstName := firstBar + vg.Length(len(chart.Groups))*1.3*space + space/2
	rowsEnd := firstName + vg.Length(nameLines)*l.leading() + vg.Length(n)*space/2
	bar := pen{color: Black, mark: seriesMarks[0]}
	legend := l.legend([]Key{{Label: chart.Legend, pen: bar}}, width)

	return drawing{rowsEnd + legend.height, func(c draw.Canvas) {
		at := func(x, down vg.Length) vg.Point { return vg.Point{X: c.Min.X + x, Y: c.Max.Y - down} }
		thin := draw.LineStyle{Color: Black.withAlpha(0xff), Width: 0.9 * l.unit}
		l.write(c, []string{"mean rank"}, at((left+right)/2, 0.6*l.leading()), draw.XCenter)
		c.StrokeLines(thin, []vg.Point{at(left, axis), at(right, axis)})
		every := 1 + int(l.widest([]string{strconv.Itoa(n) + " "})/perRank)
		for rank := first; rank <= last; rank += every {
			x := place(float64(rank))
			c.StrokeLines(thin, []vg.Point{at(x, axis), at(x, axis-space/2)})
			l.write(c, []string{strconv.Itoa(rank)}, at(x, axis-space/2-0.55*l.leading()), draw.XCenter)
		}
		thin.Color = slate.withAlpha(0xff)
		down := firstName
		for i, entry := range chart.Entries {
			c.StrokeLines(thin, []vg.Point{at(place(entry.Rank), axis), at(stems[i], axis+space), at(stems[i], down), at(rankEnd+space/2, down)})
			l.write(c, names[i], at(nameEnd, down), draw.XRight)
			l.write(c, []string{fmt.Sprintf("%.2f", entry.Rank)}, at(rankEnd, down), draw.XRight)
			down += vg.Length(len(names[i]))*l.leading() + space/2
		}
		for g, group := range chart.Groups {
			down := firstBar + vg.Length(g)*1.3*space
			c.StrokeLines(bar.line(l), []vg.Point{at(stems[group[0]], down), at(stems[group[len(group)-1]], down)})
			for _, member := range group {
				bar.drawMark(c, l, at(stems[member], down))
			}
		}
		legend.draw(draw.Crop(c, 0, 0, 0, -rowsEnd))
	}}
}

// spread moves ascending places apart by at least a gap, within the bounds.
func spread(places []vg.Length, gap, low, high vg.Length) {
	for i := range places {
		places[i] = max(places[i], low)
		low = places[i] + gap
	}
	for i := range slices.Backward(places) {
		places[i] = min(places[i], high)
		high = places[i] - gap
	}
}
