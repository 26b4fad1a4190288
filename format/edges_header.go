package format

// This file finds the header of a list of edges, and the columns of the two vertices.

import (
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/table"
)

// An edgeHeader says where the two vertices are.
type edgeHeader struct {
	line           int // 0 if there is no header
	source, target int // columns
}

// findEdgeHeader looks near the top, since a title may come first.
func findEdgeHeader(d *table.Document, delimiter byte) edgeHeader {
	const most = 10 // lines, without comments
	var rows []table.Row
	title := true
	for number, line := range d.Lines() {
		if title && len(rows) > 0 && graphComment.MatchString(line) {
			d.Notef(number, "the graph starts here; what is above it was taken for a title")
			return edgeHeader{number, 0, 1}
		}
		if isEdgeComment(line) {
			continue
		}
		cells, _ := d.SplitLine(nil, line, delimiter)
		title = title && !twoNumbers.MatchString(line)
		if rows = append(rows, table.Row{Line: number, Cells: cells}); len(rows) > most {
			break
		}
	}
	for i, w := range rows[:min(len(rows), most)] {
		source, target, ok := edgeColumns(w.Cells)
		if !ok && (i > 0 || !headsVertices(w, rows[1:])) {
			continue
		}
		if d.Notef(w.Line, "%s was taken for a header", table.QuoteAll(w.Cells)); i > 0 {
			d.Notef(w.Line, "the table starts here; what is above it was taken for a title")
		}
		shift := count(hasRowNames(w, rows[i+1:]))
		return edgeHeader{w.Line, source + shift, target + shift}
	}
	return edgeHeader{0, 0, 1}
}

// headsVertices reports whether a first row has two words above vertices that are all numbers.
func headsVertices(first table.Row, rows []table.Row) bool {
	isWord := func(cell string) bool { return cell != "" && !strings.ContainsAny(cell, "0123456789") }
	return len(rows) > 1 && isWord(first.Cell(0)) && isWord(first.Cell(1)) &&
		table.All(table.ColumnOf(rows, 0), table.IsDigits) && table.All(table.ColumnOf(rows, 1), table.IsDigits)
}

// hasRowNames reports whether each row has its number before the cells of the header, as R writes it.
func hasRowNames(header table.Row, rows []table.Row) bool {
	names := table.ColumnOf(rows, 0)
	return len(rows) > 1 && names[0] == "1" && names[1] == "2" && table.All(names, table.IsDigits) && table.Distinct(names) &&
		!slices.ContainsFunc(rows, func(w table.Row) bool { return len(w.Cells) != len(header.Cells)+1 })
}

// edgeColumns finds two headers such as source and target. Without them, it returns the first two columns.
func edgeColumns(cells []string) (source, target int, ok bool) {
	const most = 100 // columns
	if len(cells) < 2 || table.IsDigits(cells[0]) {
		return 0, 1, false
	}
	var folded []string
	for _, cell := range cells[:min(len(cells), most)] {
		folded = append(folded, table.Fold(cell))
	}
	for _, pair := range edgeHeaders {
		first, second, _ := strings.Cut(pair, " ")
		if source, target = slices.Index(folded, first), slices.Index(folded, second); source >= 0 && target >= 0 {
			return source, target, true
		}
	}
	if len(cells) > 2 && cells[0] == "" && folded[1] == "v1" && folded[2] == "v2" { // R's own headers, after its row names
		return 1, 2, true
	}
	return 0, 1, false
}

var edgeHeaders = []string{
	"source target", "from to", "src dst", "node1 node2", "id1 id2", "fromnodeid tonodeid", "gene1 gene2", "protein1 protein2",
	"sourceid targetid", "fromid toid", "fromnode tonode", "origin destination", "vertex1 vertex2", "nodea nodeb", "genea geneb", "user1 user2",
	"startnode endnode", "regulator target", "bait prey", "interactora interactorb", "officialsymbolinteractora officialsymbolinteractorb",
}

func isEdgeHeader(cells []string) bool {
	return len(cells) >= 2 && !table.IsDigits(cells[0]) && slices.Contains(edgeHeaders, table.Fold(cells[0])+" "+table.Fold(cells[1]))
}

// noteFirstEdge notes a first line that was read as an edge, though it may name the
// columns, as "u,v" does, or count the vertices and the edges.
func noteFirstEdge(d *table.Document, delimiter byte, others int, isolated bool) {
	var first table.Row
	for number, line := range d.Lines() {
		if !isEdgeComment(line) {
			first.Cells, _ = d.SplitLine(nil, line, delimiter)
			first.Line = number
			break
		}
	}
	a, b := first.Cell(0), first.Cell(1)
	switch {
	case others > 2 && b == strconv.Itoa(others):
		d.Notef(first.Line, "%s was read as an edge; if it counts the vertices and the edges, delete it", table.QuoteAll(first.Cells))
	case b != "" && !table.IsDigits(a) && isolated:
		d.Notef(first.Line, "%s was read as an edge, though its vertices are in no other; if it is a header, write source and target", table.QuoteAll(first.Cells))
	}
}
