package page

import (
	"cmp"
	"io"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/grasp/grasp/internal/output/safetext"
)

// A look fits a drawing to its medium.
type look struct {
	font  font.Font
	unit  vg.Length           // what a point on a screen becomes
	shade float64             // the part of its light that a colour keeps; in grey, pale ones would fade
	spell func(string) string // makes a name fit to be shown
}

var (
	screen = look{font.Font{Typeface: "Liberation", Variant: "Sans", Size: 12}, 1, 1, safetext.Terminal}
	paper  = look{font.From(screen.font, 8), 0.55, 0.75, safetext.Terminal}
)

// A printed chart fits a column of a two-column paper as it is, so its text keeps its size.
const (
	columnWidth  vg.Length = 240
	columnHeight vg.Length = 160 // without the legend
	tallHeight   vg.Length = 200 // the same, for many lines
	manyLines              = 5
)

// A Printable is a chart that can be a file of its own, with its legend and without its caption.
type Printable interface {
	printed(l look) (drawing, error)
}

// A drawing is laid out, and needs only a canvas of its height.
type drawing struct {
	height vg.Length
	draw   func(draw.Canvas)
}

// WriteSVG writes a chart as wide as a column.
func WriteSVG(w io.Writer, chart Printable) error {
	return write(w, chart, paper, func(height vg.Length) vg.CanvasWriterTo { return vgsvg.New(columnWidth, height) })
}

// WritePDF writes a chart as wide as a column, with its font. A character that the
// font lacks is spelled as its code point.
func WritePDF(w io.Writer, chart Printable) error {
	l := paper
	l.spell = spellInFont
	return write(w, chart, l, func(height vg.Length) vg.CanvasWriterTo { return newPDF(columnWidth, height) })
}

func write(w io.Writer, chart Printable, l look, newCanvas func(height vg.Length) vg.CanvasWriterTo) error {
	d, err := chart.printed(l)
	if err != nil {
		return err
	}
	canvas := newCanvas(d.height)
	d.draw(draw.New(canvas))
	_, err = canvas.WriteTo(w)
	return err
}

func (chart Lines) printed(l look) (drawing, error) {
	lines, keys, err := chart.plot(l)
	if err != nil {
		return drawing{}, err
	}
	below, height := l.legend(keys, columnWidth), columnHeight
	if len(keys) >= manyLines {
		height = tallHeight
	}
	return drawing{height + below.height, func(c draw.Canvas) {
		lines.Draw(draw.Crop(c, 2, -4, below.height+3, -4))
		below.draw(draw.Crop(c, 0, 0, 0, -height))
	}}, nil
}

// legend sets the keys of lines in as many columns as fit.
func (l look) legend(keys []Key, width vg.Length) drawing {
	const margin = 3
	sample, space := 36*l.unit, 7*l.unit
	labels, widest := make([][]string, len(keys)), vg.Length(0)
	for i, key := range keys {
		labels[i] = l.wrap(key.Label, width-2*margin-sample-space)
		widest = max(widest, l.widest(labels[i]))
	}
	pitch := sample + widest + 3*space
	columns := max(1, min(len(keys), int((width-2*margin+2*space)/pitch)))
	left, down := (width-vg.Length(columns)*pitch+2*space)/2, vg.Length(0)
	var places []vg.Point
	for row := range slices.Chunk(labels, columns) {
		lines := 0
		for column, label := range row {
			places = append(places, vg.Point{X: left + vg.Length(column)*pitch, Y: -down - l.leading()/2})
			lines = max(lines, len(label))
		}
		down += vg.Length(lines) * l.leading()
	}
	return drawing{down + margin, func(c draw.Canvas) {
		for i, key := range keys {
			at := places[i].Add(vg.Point{X: c.Min.X, Y: c.Max.Y})
			c.StrokeLine2(key.pen.line(l), at.X, at.Y, at.X+sample, at.Y)
			if key.pen.mark != (mark{}) {
				key.pen.drawMark(c, l, vg.Point{X: at.X + sample/2, Y: at.Y})
			}
			l.write(c, labels[i], vg.Point{X: at.X + sample + space, Y: at.Y}, draw.XLeft)
		}
	}}
}

func (l look) style() text.Style {
	return text.Style{Color: Black.withAlpha(0xff), Font: l.font, Handler: plot.DefaultTextHandler}
}

// leading is the distance between lines of text.
func (l look) leading() vg.Length { return 1.25 * l.font.Size }

func (l look) widest(lines []string) vg.Length { return l.style().Width(strings.Join(lines, "\n")) }

// write sets lines of text, the first of them level with at.
func (l look) write(c draw.Canvas, lines []string, at vg.Point, align text.XAlignment) {
	face := font.DefaultCache.Lookup(l.font, l.font.Size)
	c.SetColor(Black.withAlpha(0xff))
	for i, line := range lines {
		baseline := at.Y - 0.32*l.font.Size - vg.Length(i)*l.leading()
		c.FillString(face, vg.Point{X: at.X + vg.Length(align)*face.Width(line), Y: baseline}, line)
	}
}

// wrap spells a name, and breaks it into lines of a width: after a blank where it can, and else
// after a spec's punctuation.
func (l look) wrap(name string, width vg.Length) (lines []string) {
	face, name := font.DefaultCache.Lookup(l.font, l.font.Size), l.spell(name)
	start := 0
	for i, r := range name {
		for i > start && r != ' ' && face.Width(name[start:i]+string(r)) > width {
			line := name[start:i]
			line = line[:cmp.Or(strings.LastIndex(line, " ")+1, strings.LastIndexAny(line, ":,+")+1, len(line))]
			lines, start = append(lines, strings.TrimSpace(line)), start+len(line)
		}
	}
	return append(lines, name[start:])
}
