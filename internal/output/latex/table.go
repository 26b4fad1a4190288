package latex

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"
)

// A Table is a tabular for the package booktabs. Its first column holds names, and the others numbers.
type Table struct {
	Comment []string   // what a caption should say; lines for the top of the file
	Header  [][]string // each column's heading, cut into lines
	Rows    [][]Cell
	// Named is how many of the last columns have names for headings. Where those make the
	// table too wide, they are numbered, and the names go into a key below.
	Named int
}

// A Cell is an entry of a table.
type Cell struct {
	Text string
	Bold bool
}

// Widths are in characters, with two between columns. A table with more than fits a page
// goes on in another tabular.
const (
	mostRows  = 40
	pageWidth = 100 // of a page of two columns
	mostWidth = 140 // which is still legible when it is shrunk to that
)

// fit shrinks what is wider than the line, where graphicx is there to do it.
const fit = `\providecommand{\graspfit}[1]{\sbox0{#1}\ifdefined\resizebox\ifdim\wd0>\linewidth
  \sbox0{\resizebox{\linewidth}{!}{#1}}\fi\fi\noindent\usebox0}%`

// Write writes the table without a float or a caption, for \input.
func (t Table) Write(w io.Writer) error {
	b := bufio.NewWriter(w)
	for _, line := range t.Comment {
		fmt.Fprintln(b, "%", Text(line))
	}
	fmt.Fprintln(b, `% Needs \usepackage{booktabs}. With graphicx, it shrinks to the width of the line.`)
	fmt.Fprintln(b, fit)
	var key []string
	if len(t.columnBlocks(pageWidth)) > 1 {
		t.Header = slices.Clone(t.Header)
		for i := range t.Named {
			heading, number := &t.Header[len(t.Header)-t.Named+i], fmt.Sprintf("(%d)", i+1)
			key, *heading = append(key, `\graspfit{`+number+" "+Text(strings.Join(*heading, ""))+"}"), []string{number}
		}
	}
	between := ""
	for _, columns := range t.columnBlocks(mostWidth) {
		for _, rows := range evenly(t.Rows, (len(t.Rows)+mostRows-1)/mostRows) {
			fmt.Fprint(b, between)
			t.tabular(b, append([]int{0}, columns...), rows)
			between = "\\par\\medskip % The table goes on. Outside a float, the page may break here.\n"
		}
	}
	if len(key) > 0 {
		fmt.Fprintf(b, "\\par\\smallskip{\\footnotesize\\raggedright\n%s\\par}%%\n", strings.Join(key, "\\quad\n"))
	}
	return b.Flush()
}

// columnBlocks shares out the columns after the first, so that no block is wider than the limit.
func (t Table) columnBlocks(limit int) [][]int {
	widths, columns := make([]int, len(t.Header)), []int{}
	for i, lines := range t.Header {
		for _, line := range lines {
			widths[i] = max(widths[i], 2+utf8.RuneCountInString(line))
		}
		for _, row := range t.Rows {
			widths[i] = max(widths[i], 2+utf8.RuneCountInString(row[i].Text))
		}
		columns = append(columns, i)
	}
	tooWide := func(block []int) bool {
		width := min(widths[0], pageWidth/4) // Names that are longer would be so in every block.
		for _, column := range block {
			width += widths[column]
		}
		return width > limit && len(block) > 1
	}
	for parts := 1; ; parts++ {
		if blocks := evenly(columns[1:], parts); !slices.ContainsFunc(blocks, tooWide) {
			return blocks
		}
	}
}

// evenly cuts items into at most so many parts, of about one size.
func evenly[T any](items []T, parts int) [][]T {
	return slices.Collect(slices.Chunk(items, max(1, (len(items)+parts-1)/max(parts, 1))))
}

func (t Table) tabular(w io.Writer, columns []int, rows [][]Cell) {
	line := func(cell func(column int) string) {
		cells := make([]string, len(columns))
		for i, column := range columns {
			cells[i] = cell(column)
		}
		fmt.Fprintln(w, strings.Join(cells, " & "), `\\`)
	}
	fmt.Fprintf(w, "\\graspfit{\\setlength{\\tabcolsep}{4pt}\\begin{tabular}{@{}l%s@{}}\n\\toprule\n", strings.Repeat("r", len(columns)-1))
	height := 0
	for _, column := range columns {
		height = max(height, len(t.Header[column]))
	}
	for fromBottom := height; fromBottom > 0; fromBottom-- {
		line(func(column int) string {
			if lines := t.Header[column]; fromBottom <= len(lines) {
				return Text(strings.TrimSpace(lines[len(lines)-fromBottom]))
			}
			return ""
		})
	}
	fmt.Fprintln(w, `\midrule`)
	for _, row := range rows {
		line(func(column int) string {
			text := Text(row[column].Text)
			if rest, negative := strings.CutPrefix(text, "-"); negative && column > 0 {
				text = "$-$" + rest
			}
			if row[column].Bold {
				return `\textbf{` + text + "}"
			}
			return text
		})
	}
	fmt.Fprintf(w, "\\bottomrule\n\\end{tabular}}%%\n")
}
