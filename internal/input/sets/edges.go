package sets

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

// An edgeReader is one pass over a list of edges.
type edgeReader struct {
	d *draft.Draft
	f *source.File
	edgeHeader
	delimiter            byte
	ends                 []string
	edges, atFirst       int // in all, and at the first two vertices
	extra, weights, lone fault.Tally
}

// ReadEdges reads a graph with an edge on each line. What follows the two vertices is left out, but for a weight that must reach a least score.
func ReadEdges(d *draft.Draft, f *source.File) (err error) {
	r := &edgeReader{d: d, f: f, delimiter: EdgeDelimiter(d, f)}
	r.edgeHeader = findEdgeHeader(f, r.delimiter)
	d.Settings = append(d.Settings, option.Delimiter.Is(table.DelimiterName(r.delimiter)))
	if err := checkVertices(d, f, r.delimiter, r.line); err != nil {
		return err
	}
	var cells []string
	for number, line := range f.Lines() {
		if number <= r.line || IsEdgeComment(line) {
			continue
		} else if cells, err = table.SplitLine(f, cells, line, r.delimiter); err != nil {
			return f.Errorf(number, "%v", err)
		} else if len(cells) > 2 && isArrow(cells[1]) {
			cells = slices.Delete(cells, 1, 2)
		}
		if err := cmp.Or(r.read(number, line, cells), d.Count(f, number, 0)); err != nil {
			return err
		}
	}
	if r.line == 0 {
		noteFirstEdge(f, r.delimiter, r.edges-1, r.atFirst == 1 && d.NumSets() > 2)
	}
	f.NoteTally(r.lone, "%s stands alone on its line, and was read as a vertex")
	if note := f.NoteTally(r.extra, "%s follows an edge's two vertices, and was left out"); r.weights.Count > 0 {
		note.Use("to count only the edges from some weight on, for example", draft.ExampleScore(r.weights.First))
	}
	return checkGraphHeader(d, f)
}

func (r *edgeReader) read(number int, line string, cells []string) error {
	ends, last := r.ends[:0], max(r.from, r.to)
	ends = append(ends, cells...)
	switch {
	case len(cells) == 0:
		return nil
	case last > 1 && last >= len(cells):
		return r.f.Errorf(number, "an edge needs the columns %d and %d", r.from+1, r.to+1)
	case r.line > 0 && last < len(cells):
		if ends = append(ends[:0], cells[r.from], cells[r.to]); ends[0] != "" && ends[1] != "" { // Or else its other cells would be vertices.
			ends = append(ends, cells[last+1:]...)
		}
	}
	if r.ends = ends; r.line > 0 && IsEdgeHeader(ends) {
		return nil // as in files that were joined
	}
	switch ends = slices.DeleteFunc(ends, func(cell string) bool { return cell == "" }); {
	case len(ends) == 0:
	case len(ends) > 1:
		return r.addEdge(number, line, cells, ends)
	case r.line > 0 && table.SaysTotal(ends[0]):
		r.f.Notef(number, "the row %s was left out, as a sum of others", fault.Quote(ends[0]))
	case r.d.Table.Delimiter == "" && !r.f.HasCells() && twoNumbers.MatchString(line):
		return r.f.Errorf(number, "the other lines have %q between their vertices, and this one has not", r.delimiter).Try("write all alike, or put a lone vertex in quotes")
	default:
		vertex(r.d, ends[0])
		r.lone.Add(number, ends[0])
	}
	return nil
}

// networkXWeight finds the weight among the attributes that NetworkX writes.
var networkXWeight = lex.NewPattern(`'weight': (?:np\.\w+\()?([^,)}]+)`)

func (r *edgeReader) addEdge(number int, line string, cells, ends []string) error {
	u, v := vertex(r.d, ends[0]), vertex(r.d, ends[1])
	r.edges, r.atFirst = r.edges+1, r.atFirst+lex.Count(min(u, v) < 2)
	weight := table.Row{Cells: ends}.Cell(2)
	if r.weight > 0 {
		weight = table.Row{Cells: cells}.Cell(r.weight)
	} else if strings.HasPrefix(weight, "{") && (r.d.AtLeast != nil || r.extra.Count == 0) {
		weight = table.Row{Cells: networkXWeight.FindStringSubmatch(line)}.Cell(1)
	}
	if r.d.AtLeast == nil {
		if r.d.AddEdge(u, v); len(ends) > 2 {
			if r.extra.Add(number, ends[2]); r.extra.Count == 1 && lex.IsNumber(weight) {
				r.weights.Add(number, weight)
			}
		}
		return nil
	}
	x, err := lex.ParseNumber(strings.Replace(weight, ",", ".", 1))
	if err != nil {
		return r.f.Errorf(number, "%s needs each edge's weight, and %s %v", option.AtLeast, fault.Quote(weight), err)
	} else if x >= *r.d.AtLeast {
		r.d.AddEdge(u, v)
	}
	return nil
}

var (
	// GraphComment is how SNAP and KONECT start a file.
	GraphComment = lex.NewPattern(`(?i)^#\s*((un)?directed graph|nodes:\s*\d+\s+edges:|fromnodeid\s)|^%\s*(sym|asym|bip)\s`)
	// NetworkXEdge is a line with the attributes that NetworkX writes.
	NetworkXEdge = lex.NewPattern(`^[^\s:]+\s\S+\s\{('.*)?\}\s*$|^[^:{]+[\s,;][^:{]+[\s,;]\{('[^']*': .*)?\}\s*$`)
	saysDirected = lex.NewPattern(`(?i)(^|[^\pL])(directed|asym)\b`)
	countsNodes  = lex.NewPattern(`(?i)nodes:\s*(\d+)`)
)

// checkVertices refuses names that the delimiter cuts apart: those in brackets, and those
// with blanks, which show in lines that have more words than others before any attribute.
func checkVertices(d *draft.Draft, f *source.File, delimiter byte, after int) error {
	seen, usual := 0, 0
	for number, line := range f.Lines() {
		if number <= after || IsEdgeComment(line) {
			continue
		}
		cells, _ := table.SplitLine(f, nil, line, delimiter)
		if seen++; seen > source.SampleLines || d.Stated {
			break
		} else if len(cells) < 2 {
			continue
		}
		words := 2
		for words < len(cells) && cells[words] != "" && !lex.IsNumber(cells[words]) && !strings.ContainsAny(cells[words][:1], "{#") {
			words++
		}
		usual = cmp.Or(usual, words)
		blanks := delimiter == ' ' && !lex.IsDigits(cells[0]) && (words != usual || words > 2 && NetworkXEdge.MatchString(line))
		if blanks || strings.Contains(cells[0], " {'") || strings.HasPrefix(cells[0], "(") && !strings.Contains(cells[0], ")") {
			return f.Errorf(number, "it is not clear where the vertices of %s end", fault.Quote(line)).Try("write just their names, with a tab between them").
				Use("to take "+fault.Quote(cells[0])+" and "+fault.Quote(cells[1]), option.Format.Is("edges"))
		}
	}
	return nil
}

// isArrow reports whether a word stands between two vertices, as in "a -> b".
func isArrow(word string) bool { return word == "->" || word == "--" || word == "<->" }

// IsEdgeComment reports whether a line that is not blank is a comment among edges.
func IsEdgeComment(line string) bool {
	line = strings.TrimSpace(line)
	return line[0] == '#' || line[0] == '%' || strings.HasPrefix(line, "```")
}

// EdgeDelimiter returns what parts the words in the whole file: the delimiter of
// a header, or the first that most lines have, unless it only follows two vertices.
func EdgeDelimiter(d *draft.Draft, f *source.File) byte {
	if f.HasCells() || d.Table.Delimiter != "" {
		return table.Sniff(f, d.Table).Layouts[0].Delimiter
	}
	lines := slices.DeleteFunc(f.Sample(), IsEdgeComment)
	for _, delimiter := range []byte{'\t', ';', ',', '|'} {
		split, afterVertices := 0, 0
		for _, line := range lines {
			cells, _ := table.SplitLine(f, nil, line, delimiter)
			if _, _, ok := EdgeColumns(cells); ok {
				return delimiter
			}
			if len(cells) < 2 {
				continue
			}
			split++
			words := strings.Fields(cells[0])
			if !strings.HasPrefix(line, `"`) && (len(words) > 2 && (lex.IsNumber(words[2]) || words[2][0] == '{') || len(words) > 1 && lex.All(words, lex.IsDigits)) {
				afterVertices++
			}
		}
		if 2*split > len(lines) && afterVertices < split {
			return delimiter
		}
	}
	return ' '
}

var twoNumbers = lex.NewPattern(`^\s*\d+[\s,;|]+\d+`)

// checkGraphHeader holds the graph against what its first lines say of it.
func checkGraphHeader(d *draft.Draft, f *source.File) error {
	const most, enough = 10, 2000 // lines, and bytes of each
	directed := d.Directed
	for number, line := range f.Lines() {
		if number > most {
			break
		}
		line = line[:min(len(line), enough)]
		if !directed && saysDirected.MatchString(line) {
			directed = true
			draft.NoteBothWays(f, number, `the file says "Directed"`)
		}
		if strings.HasPrefix(line, "% bip") && !d.Stated {
			return f.Errorf(number, "this graph has two sides that are numbered apart").
				Try("for one side to cover the other, delete the comments and use %s %s", option.Format.Is("pairs"), option.NoHeader).
				Use("to take equal numbers for one vertex", option.Format.Is("edges"))
		}
		if count := countsNodes.FindStringSubmatch(line); count != nil && IsEdgeComment(line) && count[1] != strconv.Itoa(d.NumSets()) {
			f.Notef(number, "the header counts %s vertices, but the edges have %d, and only those count", count[1], d.NumSets())
		}
	}
	return nil
}

// vertex returns the set of a vertex, which has the same number as its element.
func vertex(d *draft.Draft, name string) problem.Set {
	known := d.NumElements()
	s := problem.Set(d.AddElement(name))
	if int(s) == known {
		d.AddSet(name, name)
		d.Memberships++
	}
	return s
}
