// Package page draws the HTML reports: single files without scripts or outside
// resources, which read well on a desktop and on a phone.
//
// Every string that it is given is shown as text, never as markup.
package page

import (
	_ "embed"
	"fmt"
	"html"
	"io"
	"strings"

	"github.com/grasp/grasp/internal/safetext"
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

// Lead adds a paragraph that stands out: the finding in plain words.
func (p *Page) Lead(text string) { p.element("p", "lead", text) }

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
		p.printf("<div><dt>%s</dt><dd>%s</dd></div>", escape(fact.Label), escape(fact.Value))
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
`, escape(p.title), style, p.body.String())
	return err
}

func (p *Page) element(tag, class, text string) {
	if class != "" {
		class = ` class="` + class + `"`
	}
	p.printf("<%s%s>%s</%[1]s>\n", tag, class, escape(text))
}

func (p *Page) printf(format string, args ...any) { fmt.Fprintf(&p.body, format, args...) }

func escape(text string) string { return html.EscapeString(safetext.Terminal(text)) }

// A Table has a header and rows of the same length. A narrow screen scrolls it.
type Table struct {
	Header []string
	Rows   [][]Cell
	// TextColumns is the number of leading columns that hold words. The others
	// hold numbers, and are aligned to the right.
	TextColumns int
}

// A Cell is an entry of a table.
type Cell struct {
	Text string
	Tone Tone
	Bar  float64 // if above 0, a bar behind the text fills this share of the cell
}

// A Tone colours a cell.
type Tone string

// The tones.
const (
	Good Tone = "good"
	Bad  Tone = "bad"
)

// Cells makes a row of plain cells.
func Cells(texts ...string) []Cell {
	row := make([]Cell, len(texts))
	for i, text := range texts {
		row[i].Text = text
	}
	return row
}

// Table adds a table.
func (p *Page) Table(t Table) {
	class := func(column int) string {
		if column < t.TextColumns {
			return "text"
		}
		return ""
	}
	p.printf(`<div class="scroll" tabindex="0"><table><thead><tr>`)
	for i, text := range t.Header {
		p.element("th", class(i), text)
	}
	p.printf("</thead><tbody>")
	for _, row := range t.Rows {
		p.printf("<tr>")
		for i, cell := range row {
			switch {
			case cell.Bar > 0:
				p.printf(`<td class="bar" style="--share:%.1f%%">%s</td>`, 100*min(cell.Bar, 1), escape(cell.Text))
			case cell.Tone != "":
				p.element("td", string(cell.Tone), cell.Text)
			default:
				p.element("td", class(i), cell.Text)
			}
		}
	}
	p.printf("</tbody></table></div>\n")
}

// String lays the table out for a terminal.
func (t Table) String() string {
	rows := [][]string{t.Header}
	for _, row := range t.Rows {
		texts := make([]string, len(row))
		for i, cell := range row {
			texts[i] = cell.Text
		}
		rows = append(rows, texts)
	}
	var textColumns []int
	for i := range t.TextColumns {
		textColumns = append(textColumns, i)
	}
	var b strings.Builder
	safetext.WriteColumns(&b, rows, textColumns...)
	return b.String()
}
