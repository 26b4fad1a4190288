package sets

// This file finds the header of a list of edges, and the columns of the two vertices.

import (
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/input/table"
)

// An edgeHeader says where the two vertices are.
type edgeHeader struct {
	line     int // 0 if there is no header
	from, to int // columns
	weight   int // the column, if a header says that it has the edges' weights; else 0
}

// findEdgeHeader looks near the top, since a title may come first.
func findEdgeHeader(f *source.File, delimiter byte) edgeHeader {
	const most = 10 // lines, without comments
	var rows []table.Row
	title := true
	for number, line := range f.Lines() {
		if title && len(rows) > 0 && GraphComment.MatchString(line) {
			f.Notef(number, "the graph starts here; what is above it was taken for a title")
			return edgeHeader{line: number, to: 1}
		}
		if IsEdgeComment(line) {
			continue
		}
		cells, _ := table.SplitLine(f, nil, line, delimiter)
		title = title && !twoNumbers.MatchString(line)
		if rows = append(rows, table.Row{Line: number, Cells: cells}); len(rows) > most {
			break
		}
	}
	for i, w := range rows[:min(len(rows), most)] {
		from, to, ok := EdgeColumns(w.Cells)
		if !ok && (i > 0 || !headsVertices(w, rows[1:])) {
			continue
		}
		if f.Notef(w.Line, "%s was taken for a header", fault.QuoteAll(w.Cells)); i > 0 {
			f.Notef(w.Line, "the table starts here; what is above it was taken for a title")
		}
		shift := lex.Count(hasRowNames(w, rows[i+1:]))
		weight := slices.IndexFunc(w.Cells, func(h string) bool { return draft.Score.Fits(h) || lex.Fold(h) == "weight" })
		return edgeHeader{w.Line, from + shift, to + shift, max(weight, 0) + shift*lex.Count(weight > 0)}
	}
	return edgeHeader{to: 1}
}

// headsVertices reports whether a first row has two words above vertices that are all numbers.
func headsVertices(first table.Row, rows []table.Row) bool {
	isWord := func(cell string) bool { return cell != "" && !strings.ContainsAny(cell, "0123456789") }
	return len(rows) > 1 && isWord(first.Cell(0)) && isWord(first.Cell(1)) &&
		lex.All(table.ColumnOf(rows, 0), lex.IsDigits) && lex.All(table.ColumnOf(rows, 1), lex.IsDigits)
}

// hasRowNames reports whether each row has its number before the cells of the header, as R writes it.
func hasRowNames(header table.Row, rows []table.Row) bool {
	names := table.ColumnOf(rows, 0)
	return len(rows) > 1 && names[0] == "1" && names[1] == "2" && lex.All(names, lex.IsDigits) && lex.Distinct(names) &&
		!slices.ContainsFunc(rows, func(w table.Row) bool { return len(w.Cells) != len(header.Cells)+1 })
}

// EdgeColumns finds two headers such as source and target. Without them, it returns the first two columns.
func EdgeColumns(cells []string) (from, to int, ok bool) {
	const most = 100 // columns
	if len(cells) < 2 || lex.IsDigits(cells[0]) {
		return 0, 1, false
	}
	var folded []string
	for _, cell := range cells[:min(len(cells), most)] {
		folded = append(folded, lex.Fold(cell))
	}
	for _, pair := range edgeHeaders {
		first, second, _ := strings.Cut(pair, " ")
		if from, to = slices.Index(folded, first), slices.Index(folded, second); from >= 0 && to >= 0 {
			return from, to, true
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

// IsEdgeHeader reports whether the first two cells are such headers.
func IsEdgeHeader(cells []string) bool {
	return len(cells) >= 2 && !lex.IsDigits(cells[0]) && slices.Contains(edgeHeaders, lex.Fold(cells[0])+" "+lex.Fold(cells[1]))
}

// noteFirstEdge notes a first line that was read as an edge, though it may name the
// columns, as "u,v" does, or count the vertices and the edges.
func noteFirstEdge(f *source.File, delimiter byte, others int, isolated bool) {
	var first table.Row
	for number, line := range f.Lines() {
		if !IsEdgeComment(line) {
			first.Cells, _ = table.SplitLine(f, nil, line, delimiter)
			first.Line = number
			break
		}
	}
	a, b := first.Cell(0), first.Cell(1)
	switch {
	case others > 2 && b == strconv.Itoa(others):
		f.Notef(first.Line, "%s was read as an edge", fault.QuoteAll(first.Cells)).Try("if it counts the vertices and the edges, delete it")
	case b != "" && !lex.IsDigits(a) && isolated:
		f.Notef(first.Line, "%s was read as an edge, though its vertices are in no other", fault.QuoteAll(first.Cells)).Try("if it is a header, write source and target")
	}
}
