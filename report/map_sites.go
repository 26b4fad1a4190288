package report

import (
	"fmt"
	"image"
	"math"
	"slices"

	"github.com/rivo/uniseg"

	"github.com/grasp/grasp/internal/output/page"
	"github.com/grasp/grasp/internal/output/safetext"
)

const (
	mostMarks      = 99 // sites that get a number and a name; more are plain dots
	mostSmallMarks = 1000
	smallMark      = 0.36 // of the size of a full one
	longestName    = 30   // characters of a name on the map
)

// A mark is a site on the map.
type mark struct {
	at     image.Point
	name   string
	number string // as in the table; a dropped site has none, nor one that is folded away
	status status
	color  page.Color
}

// markShapes differ in form, so that they can be told apart in black and white.
var markShapes = map[status]page.Shape{chosen: page.Disc, added: page.Disc, kept: page.Circle, fixed: page.Box, dropped: page.Cross, closed: page.Cross}

// standing says whose name and mark give way to whose.
var standing = map[status]int{dropped: 1, closed: 1, kept: 2, fixed: 2}

// A screen is a width for which the marks, the names and the scale are laid out. Text
// that shrank with the map could not be read on a phone. The style sheet shows one.
type screen struct {
	class             string
	width, font, mark float64 // in pixels
}

var screens = []screen{{"wide", 1050, 16, 14}, {"narrow", 345, 10.5, 8}}

// marks returns those of the chosen sites, the best first, and then of the dropped ones.
func (c *canvas) marks() (marks []mark) {
	colors, numbers := c.siteColors(), c.numbers()
	for i, pick := range c.Selected {
		if site := c.g.Sites[pick.Set]; site.Known() {
			marks = append(marks, mark{c.spot(site), c.siteName(pick.Set), numbers[i], c.statusOf(pick.Set), page.Black})
			if colors != nil {
				marks[len(marks)-1].color = colors[i]
			}
		}
	}
	for _, set := range c.droppedSets() {
		if site := c.g.Sites[set]; site.Known() {
			marks = append(marks, mark{c.spot(site), c.siteName(set), "", c.statusOfOther(set), page.Black})
		}
	}
	return marks
}

// drawSites gives a number and a name to each, but for old ones that are folded away, which are small.
// Those of a kind that are too many are plain dots.
func (c *canvas) drawSites() {
	var marks, small []mark
	all := c.marks()
	folded := func(m mark) bool { return m.status.isOld() && m.number == "" }
	numbered := len(slices.DeleteFunc(slices.Clone(all), func(m mark) bool { return m.number == "" }))
	for _, s := range []status{kept, fixed, chosen, added, dropped, closed} {
		kind := slices.DeleteFunc(slices.Clone(all), func(m mark) bool { return m.status != s })
		if len(kind) == 0 {
			continue
		}
		key := page.Key{Label: string(s) + " " + c.site.one, Color: page.Black, Shape: markShapes[s]}
		switch first := kind[0]; {
		case folded(first) && len(kind) <= mostSmallMarks:
			small = append(small, kind...)
		case first.number != "" && numbered <= mostMarks, first.number == "" && len(kind) <= mostMarks:
			marks = append(marks, kind...)
		default: // Shapes would be too small to see.
			spots := make([]image.Point, len(kind))
			for i, m := range kind {
				spots[i] = m.at
			}
			key.Shape, key.Color = page.Dot, map[status]page.Color{kept: page.Green, fixed: page.Purple, dropped: page.Orange, closed: page.Orange}[s]
			c.drawDots(spots, 1, key.Color, max(6, 300/math.Sqrt(float64(len(all)))), "round")
		}
		c.legend = append(c.legend, key)
	}
	slices.SortStableFunc(marks, func(a, b mark) int { return standing[a.status] - standing[b.status] })
	for _, s := range screens {
		pixel := max(float64(c.width)/s.width, float64(c.height)/float64(c.tallest()))
		fmt.Fprintf(c, `<g class="%s" font-size="%.0f">`, s.class, s.font*pixel)
		scale := c.drawScale(s.font * pixel)
		// Marks shrink as they grow many, down to what a number needs.
		radius := int(pixel * s.mark * max(0.7, min(1, math.Sqrt(20/float64(len(marks)+1)))))
		for _, m := range small {
			c.drawMark(m, int(pixel*s.mark*smallMark))
		}
		c.drawNames(marks, radius, s.font*pixel, scale)
		for _, m := range slices.Backward(marks) { // The best lies on top.
			c.drawMark(m, radius)
		}
		c.WriteString("</g>")
	}
}

func (c *canvas) drawMark(m mark, radius int) {
	shape, ink := markShapes[m.status], page.Black
	if shape == page.Disc {
		ink = page.White
	}
	fmt.Fprintf(c, `<g transform="translate(%d %d)"><title>%s</title>`, m.at.X, m.at.Y, page.Escape(m.name))
	c.WriteString(shape.SVG(m.color, float64(radius)))
	if shape == page.Disc && m.color != page.Black { // or it would look like the demand that it serves
		fmt.Fprintf(c, `<circle r="%d" fill="none" stroke="#000" stroke-width="%d"/>`, radius, max(1, radius/4))
	}
	fmt.Fprintf(c, `<text dy=".35em" text-anchor="middle" font-weight="bold" font-size="%d" fill="%s">%s</text></g>`, radius*6/5, ink, m.number)
}

// drawNames puts each name in the first free place beside its mark, the best site's
// first. A name for which there is none is left to the number and the table.
func (c *canvas) drawNames(marks []mark, radius int, font float64, scale image.Rectangle) {
	const letterWidth = 0.57 // of the font's size: a little over the mean of a bold sans serif
	taken := []image.Rectangle{scale}
	fmt.Fprintf(c, `<g class="names" stroke-width="%.0f">`, font/3.5)
	for _, m := range marks {
		name := []rune(safetext.Terminal(m.name))
		if len(name) > longestName {
			name = append(name[:longestName-1], '…')
		}
		width, height, gap := int(float64(uniseg.StringWidth(string(name)))*font*letterWidth), int(font*1.1), radius*5/4
		for _, corner := range []image.Point{
			{-width / 2, gap}, {-width / 2, -gap - height}, {gap, -height / 2}, {-gap - width, -height / 2},
			{-radius, gap}, {radius - width, gap}, {-radius, -gap - height}, {radius - width, -gap - height},
		} {
			box := image.Rect(0, 0, width, height).Add(m.at.Add(corner))
			// A name must be clearly nearer to its own mark than to any other.
			crowds := func(other mark) bool { return other.at != m.at && other.at.In(box.Inset(-radius*7/4)) }
			if !box.In(image.Rect(0, 0, c.width, c.height)) || slices.ContainsFunc(taken, box.Inset(-radius/6).Overlaps) || slices.ContainsFunc(marks, crowds) {
				continue
			}
			// The width is a guess, so the text is held at the end that is next to its mark.
			anchor, x := "middle", m.at.X
			if corner.X >= -radius && corner.X != -width/2 {
				anchor, x = "start", box.Min.X
			} else if corner.X != -width/2 {
				anchor, x = "end", box.Max.X
			}
			fmt.Fprintf(c, `<text class="%s" x="%d" y="%d" dy=".9em" text-anchor="%s">%s</text>`, m.status, x, box.Min.Y, anchor, page.Escape(string(name)))
			taken = append(taken, box)
			break
		}
	}
	c.WriteString("</g>")
}

// drawScale draws a bar of a round length, up to a quarter of the width, and returns its box.
func (c *canvas) drawScale(font float64) image.Rectangle {
	room := float64(c.width) / 4 / c.zoom
	length := math.Pow10(int(math.Floor(math.Log10(room))))
	for _, factor := range []float64{5, 2} {
		if length*factor <= room {
			length *= factor
			break
		}
	}
	ground := vocabulary{unit: groundUnit(c.g)}
	if c.in.hasCircles() {
		ground.unit = c.unit
	}
	const x, tick = side / 40, side / 160
	y, units, label := c.height-side/100, int(math.Round(length*c.zoom)), ground.distance(significant(length, 1))
	fmt.Fprintf(c, `<path d="M%d %dv%dh%dv-%d" fill="none" stroke="#000" stroke-width="%.0f"/>`, x, y-tick, tick, units, tick, font/10)
	fmt.Fprintf(c, `<text x="%d" y="%d">%s</text>`, x+units+tick, y, page.Escape(label))
	return image.Rect(0, y-int(font), x+units+int(font)*len(label), c.height)
}
