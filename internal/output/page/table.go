package page

import (
	"strings"

	"github.com/grasp/grasp/internal/output/safetext"
)

// A Table has a header and rows of the same length. A narrow screen scrolls it.
type Table struct {
	Header []string
	Rows   [][]Cell
	// TextColumns is the number of leading columns that hold words. The others
	// hold numbers, and are aligned to the right.
	TextColumns int
	Wide        bool // the bars are a chart, and take the room that there is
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

// shortTable is the most rows that are kept together on one sheet of paper.
const shortTable = 20

// Table adds a table.
func (p *Page) Table(t Table) {
	class := func(column int) string {
		if column < t.TextColumns {
			return "text"
		}
		return ""
	}
	kind := "plain"
	if t.Wide {
		kind = "bars"
	}
	if len(t.Rows) <= shortTable {
		kind += " short"
	}
	p.printf(`<div class="scroll" tabindex="0"><table class="%s"><thead><tr>`, kind)
	for i, text := range t.Header {
		p.element("th", class(i), text)
	}
	p.printf("</thead><tbody>")
	for _, row := range t.Rows {
		p.printf("<tr>")
		for i, cell := range row {
			switch {
			case cell.Bar > 0:
				p.printf(`<td class="bar %s" style="--share:%.1f%%">%s</td>`, cell.Tone, 100*min(cell.Bar, 1), Escape(cell.Text))
			case cell.Tone != "" && !t.Wide:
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
