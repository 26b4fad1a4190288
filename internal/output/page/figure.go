package page

import (
	"fmt"
	"html/template"
	"image/color"
	"strings"
)

// A Color is a colour as 0xRRGGBB. It prints as CSS.
type Color uint32

// Okabe and Ito's colours, which readers with any common colour blindness can
// tell apart, without their yellow, which is faint on white; and a grey for
// what lies in the background.
const (
	Blue       Color = 0x0072b2
	Orange     Color = 0xe69f00
	Green      Color = 0x009e73
	Vermillion Color = 0xd55e00
	Purple     Color = 0xcc79a7
	SkyBlue    Color = 0x56b4e9
	Black      Color = 0x000000
	White      Color = 0xffffff
	Grey       Color = 0xe1e4e8
	slate      Color = 0x505a66
)

func (c Color) String() string { return fmt.Sprintf("#%06x", uint32(c)) }

func (c Color) withAlpha(alpha uint8) color.Color {
	return color.NRGBA{R: uint8(c >> 16), G: uint8(c >> 8), B: uint8(c), A: alpha}
}

// A Key is an entry of a legend.
type Key struct {
	Label string
	Color Color
	Shape Shape
	// Colors, if there are any, show the shape once in each, in place of Color.
	Colors []Color

	pen pen // of a Stroke
}

// A Shape is the symbol of a [Key].
type Shape int

// The shapes.
const (
	Dot Shape = iota
	Ring
	Square
	Stroke
	Patch  // an area, at PatchOpacity
	Disc   // filled, to bear a number in white
	Circle // white, to bear a number in black
	Box    // likewise
	Cross
)

// PatchOpacity keeps areas pale, under what is drawn on them.
const PatchOpacity = 0.5

// SVG draws a shape around the origin.
func (s Shape) SVG(color Color, radius float64) string {
	circle := func(r float64, style string) string { return fmt.Sprintf(`<circle r="%.1f" %s/>`, r, style) }
	square := func(half float64, style string) string {
		return fmt.Sprintf(`<rect x="%.1f" y="%.1[1]f" width="%.1f" height="%.1[2]f" %s/>`, -half, 2*half, style)
	}
	paint := func(fill, stroke Color, width float64) string {
		return fmt.Sprintf(`fill="%s" stroke="%s" stroke-width="%.1f"`, fill, stroke, width*radius)
	}
	switch s {
	case Ring:
		return circle(0.85*radius, paint(White, color, 0.2))
	case Square:
		return square(0.55*radius, paint(color, color, 0))
	case Patch:
		return square(radius, fmt.Sprintf(`fill="%s" fill-opacity="%g"`, color, PatchOpacity))
	case Disc:
		return circle(radius, paint(color, White, 0.12))
	case Circle:
		return circle(0.9*radius, paint(White, color, 0.22))
	case Box:
		return square(0.85*radius, paint(White, color, 0.22))
	case Cross:
		cross := fmt.Sprintf(`<path d="M-%.1f-%.1[1]f %.1[1]f %.1[1]fM-%.1[1]f %.1[1]f %.1[1]f-%.1[1]f" stroke-linecap="round" `, 0.55*radius)
		return cross + paint(White, White, 0.6) + "/>" + cross + paint(White, color, 0.28) + "/>"
	}
	return circle(0.65*radius, paint(color, color, 0))
}

// Figure adds a drawing of the caller's own, as wide as the page. The svg element
// needs a viewBox, and the caller must escape any text in it.
func (p *Page) Figure(caption string, svg template.HTML, legend ...Key) {
	p.figure("drawing", caption, string(svg), legend)
}

func (p *Page) figure(class, caption, svg string, legend []Key) {
	p.printf(`<figure class="%s">`, class)
	p.element("figcaption", "", caption)
	p.printf(`%s<ul class="legend">`, svg)
	for _, key := range legend {
		p.printf("<li>%s%s</li>", key.symbol(), Escape(key.Label))
	}
	p.printf("</ul></figure>\n")
}

func (k Key) symbol() string {
	if k.Shape == Stroke {
		symbol := fmt.Sprintf(`<path d="M0 7H40" stroke="%s" stroke-width="2.5" stroke-dasharray="%s"/>`, k.Color, strings.Trim(fmt.Sprint(k.pen.dashes), "[]"))
		if k.pen.mark != (mark{}) {
			symbol += k.pen.markSVG(20, 7)
		}
		return `<svg width="40" height="14" aria-hidden="true">` + symbol + "</svg>"
	}
	if k.Colors == nil {
		k.Colors = []Color{k.Color}
	}
	var symbols strings.Builder
	for _, color := range k.Colors {
		fmt.Fprintf(&symbols, `<svg width="16" height="16" viewBox="-8 -8 16 16" aria-hidden="true">%s</svg>`, k.Shape.SVG(color, 7))
	}
	return symbols.String()
}
