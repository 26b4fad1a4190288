// Package page draws the HTML reports: single files without scripts or outside
// resources, which read well on a desktop, on a phone and on paper.
//
// Every string that it is given is shown as text, never as markup.
package page

import (
	_ "embed"
	"fmt"
	"html"
	"io"
	"strings"

	"github.com/grasp/grasp/internal/output/safetext"
)

//go:embed page.css
var style string

// A Page is a report that is built from top to bottom.
type Page struct {
	title string
	body  strings.Builder
	err   error // the first chart that could not be drawn
}

// New starts a page under a title.
func New(title string) *Page {
	p := &Page{title: title}
	p.element("h1", "", title)
	return p
}

// Heading starts a section.
func (p *Page) Heading(text string) { p.element("h2", "", text) }

// Lead adds a box that stands out: the finding in plain words, and then any details.
func (p *Page) Lead(finding string, details ...string) {
	p.printf(`<div class="lead">`)
	p.element("p", "finding", finding)
	for _, text := range details {
		p.Text(text)
	}
	p.printf("</div>\n")
}

// List adds a list with bullets.
func (p *Page) List(items ...string) {
	p.printf(`<ul class="list">`)
	for _, item := range items {
		p.element("li", "", item)
	}
	p.printf("</ul>\n")
}

// Text adds a paragraph.
func (p *Page) Text(text string) { p.element("p", "", text) }

// Note adds a paragraph of small print.
func (p *Page) Note(text string) { p.element("p", "note", text) }

// A Fact is a headline figure.
type Fact struct{ Label, Value string }

// Facts adds a row of headline figures.
func (p *Page) Facts(facts ...Fact) {
	p.printf(`<dl class="facts">`)
	for _, fact := range facts {
		p.printf("<div><dt>%s</dt><dd>%s</dd></div>", Escape(fact.Label), Escape(fact.Value))
	}
	p.printf("</dl>\n")
}

// Details folds what the function adds under a line that opens it.
func (p *Page) Details(summary string, open bool, add func()) {
	if open {
		p.printf("<details open>")
	} else {
		p.printf("<details>")
	}
	p.element("summary", "", summary)
	add()
	p.printf("</details>\n")
}

// Grid sets the figures that the function adds side by side, where there is room.
func (p *Page) Grid(add func()) {
	p.printf(`<div class="grid">`)
	add()
	p.printf("</div>\n")
}

// Write writes the whole page. Its content policy forbids scripts and requests.
func (p *Page) Write(w io.Writer) error {
	if p.err != nil {
		return p.err
	}
	_, err := fmt.Fprintf(w, `<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>%s</title>
<style>
%s</style>
<main>
%s</main>
</html>
`, Escape(p.title), style, p.body.String())
	return err
}

func (p *Page) element(tag, class, text string) {
	if class != "" {
		class = ` class="` + class + `"`
	}
	p.printf("<%s%s>%s</%[1]s>\n", tag, class, Escape(text))
}

func (p *Page) printf(format string, args ...any) { fmt.Fprintf(&p.body, format, args...) }

// Escape makes text safe to put into markup.
func Escape(text string) string { return html.EscapeString(safetext.Terminal(text)) }
