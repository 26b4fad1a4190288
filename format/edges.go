package format

import (
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/table"
	"github.com/grasp/grasp/problem"
)

var edgesParser = parser{
	format: Edges, meaning: "a graph with an edge on each line", read: (*reader).edges, flags: []string{"--directed"}, extensions: []string{".edges", ".edgelist"},
}

// edges reads a graph with an edge on each line. What follows the two vertices,
// such as a weight or a time, is left out.
func (r *reader) edges(d *table.Document) error {
	var ends []string
	var extra, lone table.Tally
	header := r.findEdgeHeader(d)
	for number, line := range d.Lines() {
		if ends = splitEdge(ends[:0], line); len(ends) == 0 || number <= header.line {
			continue
		}
		if header.column > 0 && len(ends) < header.column+2 {
			return d.Errorf(number, "an edge needs the columns %d and %d, and no empty cell before them", header.column+1, header.column+2)
		}
		ends := ends[header.column:]
		if header.reversed && len(ends) > 1 {
			ends[0], ends[1] = ends[1], ends[0]
		}
		u := r.vertex(ends[0])
		if len(ends) == 1 {
			lone.Add(number, ends[0])
		} else {
			v := r.vertex(ends[1])
			r.b.AddMembers(u, problem.Element(v))
			if r.memberships++; !r.Directed {
				r.b.AddMembers(v, problem.Element(u))
				r.memberships++
			}
		}
		if len(ends) > 2 {
			extra.Add(number, ends[2])
		}
		if err := r.countMemberships(d, number, 0); err != nil {
			return err
		}
	}
	d.NoteTally(lone, "%s stands alone on its line, and was read as a vertex")
	d.NoteTally(extra, "%s follows an edge's two vertices, and was left out")
	return nil
}

// An edgeHeader says where the two vertices are. Its zero value is no header.
type edgeHeader struct {
	line, column int
	reversed     bool // The target comes first.
}

// findEdgeHeader looks near the top, since a title may come first.
func (r *reader) findEdgeHeader(d *table.Document) edgeHeader {
	const most = 10 // lines, without comments
	above := 0
	for number, line := range d.Lines() {
		cells := splitEdge(nil, line)
		if len(cells) == 0 {
			continue
		}
		if line[0] == ',' || line[0] == ';' { // a column of row numbers, without a header
			cells = slices.Insert(cells, 0, "")
		}
		for column := range len(cells) - 1 {
			if reversed := isEdgeHeader([]string{cells[column+1], cells[column]}); reversed || isEdgeHeader(cells[column:]) {
				if d.Notef(number, "%s was taken for a header", table.Quote(line)); above > 0 {
					d.Notef(number, "the table starts here; what is above it was taken for a title")
				}
				return edgeHeader{number, column, reversed}
			}
		}
		if above++; above == most {
			break
		}
	}
	return edgeHeader{}
}

// vertex returns the set of a vertex, which has the same number as its element.
func (r *reader) vertex(name string) problem.Set {
	known := r.b.NumElements()
	s := problem.Set(r.b.AddElement(name))
	if int(s) == known {
		r.b.AddSet(name, name)
		r.memberships++
	}
	return s
}

// splitEdge appends the words of a line that is not a comment. In a line with
// tabs, commas or semicolons, a vertex's name may have blanks.
func splitEdge(ends []string, line string) []string {
	if line = strings.TrimSpace(line); line == "" || line[0] == '#' || line[0] == '%' || strings.HasPrefix(line, "```") {
		return ends
	}
	at := strings.IndexAny(line, "\t,;")
	if at < 0 || line[0] == '"' || table.IsDigits(strings.ReplaceAll(line[:at], " ", "")) {
		return appendWords(ends, strings.ReplaceAll(line, ";", " "))
	}
	for end := range strings.SplitSeq(line, line[at:at+1]) {
		if end = table.Unquote(end); end != "" {
			ends = append(ends, end)
		}
	}
	return ends
}

var edgeHeaders = []string{
	"source target", "from to", "src dst", "node1 node2", "id1 id2", "fromnodeid tonodeid", "gene1 gene2", "protein1 protein2",
}

func isEdgeHeader(cells []string) bool {
	return len(cells) >= 2 && slices.Contains(edgeHeaders, table.Fold(cells[0])+" "+table.Fold(cells[1]))
}
