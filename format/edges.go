package format

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

var edgesParser = parser{
	format: Edges, meaning: "a graph with an edge on each line", read: (*reader).edges, flags: []string{"--directed", "--delimiter"},
	extensions: []string{".edges", ".edgelist", ".ncol"}, recognize: recognizeEdges, sources: graphSources,
}

var graphSources = sources{sets: "the vertices, each with its neighbours", elements: "the vertices"}

// The notes that all formats of graphs have.
const (
	extraOnEdge = "%s follows an edge's two vertices, and was left out"
	bothWays    = "each edge covers both ways; to let a vertex cover only its targets, use --directed"
)

var (
	// graphComment is how SNAP and KONECT start a file.
	graphComment = regexp.MustCompile(`(?i)^#\s*((un)?directed graph|nodes:\s*\d+\s+edges:|fromnodeid\s)|^%\s*(sym|asym|bip)\s`)
	networkxEdge = regexp.MustCompile(`^[^\s:]+\s\S+\s\{('.*)?\}\s*$|^[^:{]+[\s,;][^:{]+[\s,;]\{('[^']*': .*)?\}\s*$`)
	saysDirected = regexp.MustCompile(`(?i)(^|[^\pL])(directed|asym)\b`)
	countsNodes  = regexp.MustCompile(`(?i)nodes:\s*(\d+)`)
)

// recognizeEdges looks for a tool's own comments or attributes, or for lines of two
// words. Without a comment those may be sets of two as well.
func recognizeEdges(c *clues) finding {
	data := slices.DeleteFunc(slices.Clone(c.lines), isEdgeComment)
	switch {
	case c.r.Directed:
		return finding{evidence: flagged}
	case len(data) == 0:
		return finding{}
	case slices.ContainsFunc(c.lines, graphComment.MatchString), table.All(data, networkxEdge.MatchString):
		return finding{evidence: headed}
	case c.named || c.isMatrix:
		return finding{}
	case c.isTable:
		first := c.rows[0].Cells
		_, _, headed := edgeColumns(first)
		return possibleIf(headed || len(first) == 2 && (table.All(first, table.IsDigits) || sharesNames(c.rows)))
	}
	delimiter, commented := c.r.edgeDelimiter(c.Document), len(data) < len(c.lines)
	cells, _ := c.SplitLine(nil, data[0], delimiter)
	width := len(cells)
	if !commented && isEdgeHeader(cells) {
		return finding{evidence: possible}
	}
	if width < 2 || width > 4 || !commented && (c.extension == ".dat" || width > 2 && !hasEdgeWeights(c, data, delimiter)) {
		return finding{}
	}
	for _, line := range c.Lines() {
		if cells, _ = c.SplitLine(cells, line, delimiter); len(cells) != width && !isEdgeComment(line) {
			return finding{}
		}
	}
	if commented && width == 2 {
		return finding{evidence: strong}
	}
	return finding{evidence: possible}
}

// sharesNames reports whether some name is in both the first column and the second.
func sharesNames(rows []table.Row) bool {
	seconds := table.ColumnOf(rows, 1)
	return slices.ContainsFunc(rows, func(w table.Row) bool { return slices.Contains(seconds, w.Cells[0]) })
}

// checkVertices refuses names that the delimiter cuts apart: those in brackets, and those
// with blanks, which show in lines that have more words than others before any attribute.
func (r *reader) checkVertices(d *table.Document, delimiter byte, after int) error {
	seen, usual := 0, 0
	for number, line := range d.Lines() {
		if number <= after || isEdgeComment(line) {
			continue
		}
		cells, _ := d.SplitLine(nil, line, delimiter)
		if seen++; seen > table.SampleLines || r.stated {
			break
		} else if len(cells) < 2 {
			continue
		}
		words := 2
		for words < len(cells) && cells[words] != "" && !table.IsNumber(cells[words]) && !strings.ContainsAny(cells[words][:1], "{#") {
			words++
		}
		usual = cmp.Or(usual, words)
		blanks := delimiter == ' ' && !table.IsDigits(cells[0]) && (words != usual || words > 2 && networkxEdge.MatchString(line))
		if blanks || strings.Contains(cells[0], " {'") || strings.HasPrefix(cells[0], "(") && !strings.Contains(cells[0], ")") {
			return d.Errorf(number, "it is not clear where the vertices of %s end; write just their names, with a tab between them; to take %s and %s, use --format edges",
				table.Quote(line), table.Quote(cells[0]), table.Quote(cells[1]))
		}
	}
	return nil
}

// isArrow reports whether a word stands between two vertices, as in "a -> b".
func isArrow(word string) bool { return word == "->" || word == "--" || word == "<->" }

// hasEdgeWeights reports whether the third word of each line is a number, and unlike the first two.
func hasEdgeWeights(c *clues, lines []string, delimiter byte) (unlike bool) {
	for _, line := range lines {
		cells, _ := c.SplitLine(nil, line, delimiter)
		if len(cells) != 3 || !table.IsNumber(cells[2]) {
			return false
		}
		unlike = unlike || !table.IsNumber(cells[1]) || table.IsDigits(cells[1]) && !table.IsDigits(cells[2])
	}
	return unlike && len(lines) > 1
}

func isEdgeComment(line string) bool {
	line = strings.TrimSpace(line)
	return line[0] == '#' || line[0] == '%' || strings.HasPrefix(line, "```")
}

// edgeDelimiter returns what parts the words in the whole file: the delimiter of
// a header, or the first that most lines have, unless it only follows two vertices.
func (r *reader) edgeDelimiter(d *table.Document) byte {
	if d.Workbook || r.Delimiter != "" {
		return d.Layouts()[0].Separator
	}
	lines := slices.DeleteFunc(d.Sample(), isEdgeComment)
	for _, delimiter := range []byte{'\t', ';', ',', '|'} {
		split, afterVertices := 0, 0
		for _, line := range lines {
			cells, _ := d.SplitLine(nil, line, delimiter)
			if _, _, ok := edgeColumns(cells); ok {
				return delimiter
			}
			if len(cells) < 2 {
				continue
			}
			split++
			words := strings.Fields(cells[0])
			if !strings.HasPrefix(line, `"`) && (len(words) > 2 && (table.IsNumber(words[2]) || words[2][0] == '{') || len(words) > 1 && table.All(words, table.IsDigits)) {
				afterVertices++
			}
		}
		if 2*split > len(lines) && afterVertices < split {
			return delimiter
		}
	}
	return ' '
}

// edges reads a graph with an edge on each line. What follows the two vertices,
// such as a weight or a time, is left out.
func (r *reader) edges(d *table.Document) (err error) {
	if paceParser.start.MatchString(d.Head()) || dimacsParser.start.MatchString(d.Head()) {
		return r.pace(d)
	}
	var cells, picked []string
	var extra, lone table.Tally
	edges, atFirst := 0, 0 // in all, and at the first two vertices
	delimiter := r.edgeDelimiter(d)
	header := findEdgeHeader(d, delimiter)
	if err := r.checkVertices(d, delimiter, header.line); err != nil {
		return err
	}
	for number, line := range d.Lines() {
		if number <= header.line || isEdgeComment(line) {
			continue
		}
		if cells, err = d.SplitLine(cells, line, delimiter); err != nil {
			return d.Errorf(number, "%v", err)
		}
		if len(cells) == 0 {
			continue
		}
		if len(cells) > 2 && isArrow(cells[1]) {
			cells = slices.Delete(cells, 1, 2)
		}
		ends := cells
		if last := max(header.source, header.target); last > 1 && last >= len(cells) {
			return d.Errorf(number, "an edge needs the columns %d and %d", header.source+1, header.target+1)
		} else if header.line > 0 && last < len(cells) {
			picked = append(picked[:0], cells[header.source], cells[header.target])
			if ends = picked; ends[0] != "" && ends[1] != "" { // Or else its other cells would be vertices.
				ends = append(ends, cells[last+1:]...)
			}
		}
		if header.line > 0 && isEdgeHeader(ends) {
			continue // as in files that were joined
		}
		ends = slices.DeleteFunc(ends, func(cell string) bool { return cell == "" })
		switch {
		case len(ends) == 0:
		case header.line > 0 && table.IsTotalLabel(ends[0]) && len(ends) == 1:
			d.Notef(number, "the row %s was left out, as a sum of others", table.Quote(ends[0]))
		case len(ends) == 1 && r.Delimiter == "" && !d.Workbook && hasOtherDelimiter(line):
			return d.Errorf(number, "the other lines have %q between their vertices, and this one has not; write all alike, or put a lone vertex in quotes", delimiter)
		case len(ends) == 1:
			r.vertex(ends[0])
			lone.Add(number, ends[0])
		default:
			u, v := r.vertex(ends[0]), r.vertex(ends[1])
			r.addEdge(u, v)
			edges, atFirst = edges+1, atFirst+count(min(u, v) < 2)
		}
		if len(ends) > 2 {
			extra.Add(number, ends[2])
		}
		if err := r.countMemberships(d, number, 0); err != nil {
			return err
		}
	}
	if header.line == 0 {
		noteFirstEdge(d, delimiter, edges-1, atFirst == 1 && r.b.NumSets() > 2)
	}
	d.NoteTally(lone, "%s stands alone on its line, and was read as a vertex")
	d.NoteTally(extra, extraOnEdge)
	return r.checkGraphHeader(d)
}

var twoNumbers = regexp.MustCompile(`^\s*\d+[\s,;|]+\d+`)

func hasOtherDelimiter(line string) bool { return twoNumbers.MatchString(line) }

func (r *reader) addEdge(u, v problem.Set) {
	r.b.AddMembers(u, problem.Element(v))
	if r.memberships++; !r.Directed {
		r.b.AddMembers(v, problem.Element(u))
		r.memberships++
	}
}

// checkGraphHeader holds the graph against what its first lines say of it.
func (r *reader) checkGraphHeader(d *table.Document) error {
	const most, enough = 10, 2000 // lines, and bytes of each
	directed := r.Directed
	for number, line := range d.Lines() {
		if number > most {
			break
		}
		line = line[:min(len(line), enough)]
		if !directed && saysDirected.MatchString(line) {
			directed = true
			d.Notef(number, `the file says "Directed", but %s`, bothWays)
		}
		if strings.HasPrefix(line, "% bip") && !r.stated {
			return d.Errorf(number, "this graph has two sides that are numbered apart; for one side to cover the other, delete the comments and use --format pairs --no-header; to take equal numbers for one vertex, use --format edges")
		}
		if count := countsNodes.FindStringSubmatch(line); count != nil && isEdgeComment(line) && count[1] != strconv.Itoa(r.b.NumSets()) {
			d.Notef(number, "the header counts %s vertices, but the edges have %d, and only those count", count[1], r.b.NumSets())
		}
	}
	return nil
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
