package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/table"
)

// evidence is how strongly a file speaks for a format.
type evidence int

const (
	none     evidence = iota
	possible          // It could be read so, but only if the user says so.
	likely            // Its content has the shape, and that will do if no other format is possible.
	strong            // Its content has a shape that is seldom chance.
	headed            // Its header, or its counts, say so.
	flagged           // An option says so.
)

// A finding is what a parser makes of a file.
type finding struct {
	evidence evidence
	flags    string // that read it so, if --format alone would not
	detail   string // for a message that asks which format it is
}

func possibleIf(holds bool) finding {
	if !holds {
		return finding{}
	}
	return finding{evidence: possible}
}

// clues are what several formats look at.
type clues struct {
	*table.Document
	r         *reader
	extension string       // in lower case, and without .gz
	lines     []string     // the first that are not blank
	layout    table.Layout // the likeliest
	rows      []table.Row  // its rows from the header on
	tabular   bool         // The extension or an option says that it is a table.
	isTable   bool         // That or its content says so, and it has rows.
	isMatrix  bool         // It is a table of marks, or of distances.
	named     bool         // Most lines start with a name and a colon.
}

// detect recognizes the format. A file's start settles it, or else its extension,
// or else the strongest evidence in its content. No format is a default: without
// evidence, or with two readings, the error asks.
func (r *reader) detect(d *table.Document) (Format, error) {
	c := &clues{Document: d, r: r, extension: extensionOf(d.Name)}
	if d.Database != nil {
		return CoverageDB, nil
	} else if _, ok := r.layers[d]; ok {
		return r.layerFormat(d), nil
	}
	var marked Format
	for _, p := range parsers { // A later parser is the more particular one.
		if p.start != nil && p.start.MatchString(d.Head()) {
			marked = p.format
		}
	}
	if marked == "" || marked == JSON {
		if timingsReaderOf(d) != nil {
			return "", d.Errorf(0, "this has the run times of tests, but not what they cover; give their coverage, and this file as --costs")
		}
		if kind, advice := c.foreignKind(); kind != "" {
			return "", d.Errorf(0, "this is %s, which grasp does not read; %s, or if it is not that, name its format with --format", kind, advice)
		}
	}
	if i := slices.IndexFunc(parsers, func(p parser) bool { return slices.Contains(p.extensions, c.extension) }); i >= 0 && (marked == "" || marked == JSON) && !d.Features {
		marked = parsers[i].format
	}
	if marked != "" {
		return marked, nil
	}
	c.gather()
	return c.weigh()
}

func (c *clues) gather() {
	c.lines, c.layout = c.Sample(), c.Layouts()[0]
	flags := slices.DeleteFunc(c.r.shapeFlags(), func(flag string) bool { return slices.Contains(linesParser.flags, flag) })
	c.tabular = c.Workbook || c.extension == ".csv" || c.extension == ".tsv" || len(flags) > 0
	c.named = hasNames(c.Document)
	if len(c.layout.Rows) == 0 {
		return
	}
	top, data := c.layout.GridTop()
	c.rows = slices.Concat(c.layout.Rows[top:top+1], c.layout.Rows[data:])
	if c.named = c.named && (!c.tabular || strings.Contains(c.rows[0].Cells[0], ":")); !c.named {
		c.isMatrix = c.r.isMatrix(c.layout.Separator, c.rows)
		c.isTable = (c.tabular || looksTabular(c.layout.Separator, c.rows)) && (len(flags) > 0 || !hasManyWidths(c.layout.Separator, c.rows))
	}
}

// A reading is a format for which there is evidence.
type reading struct {
	parser
	finding
}

// weigh returns the format with the strongest evidence, among those that take the options.
func (c *clues) weigh() (Format, error) {
	var readings []reading
	for _, p := range parsers {
		if p.recognize != nil {
			if f := p.recognize(c); f.evidence > none {
				readings = append(readings, reading{p, f})
			}
		}
	}
	if fitting := slices.DeleteFunc(slices.Clone(readings), func(x reading) bool { return c.r.strayFlag(x.parser) != "" }); len(fitting) > 0 {
		readings = fitting
	}
	best := none
	for _, x := range readings {
		best = max(best, x.evidence)
	}
	if best > likely {
		readings = slices.DeleteFunc(readings, func(x reading) bool { return x.evidence < best })
	}
	if len(readings) == 1 && best >= likely {
		return readings[0].format, nil
	}
	if err := c.CheckValues(); err != nil { // That may be why nothing is sure.
		return "", err
	}
	return "", c.ask(readings)
}

// ask returns the fault of a file whose format is not sure. It ends with the flags for each reading.
func (c *clues) ask(readings []reading) error {
	var kinds, details, uses []string
	if len(readings) > 2 { // Any text is possible as lines.
		readings = slices.DeleteFunc(readings, func(x reading) bool { return x.format == Lines && x.evidence == possible })
	}
	for _, x := range readings {
		kinds = append(kinds, fmt.Sprintf("%s (%s)", x.format, x.meaning))
		uses = append(uses, fmt.Sprintf("for %s, use %s", x.format, cmp.Or(x.finding.flags, "--format "+string(x.format))))
		if x.detail != "" {
			details = append(details, x.detail)
		}
	}
	start := "this file could be " + table.List(kinds, "or")
	if len(readings) < 2 {
		start = "the format of this file is not clear"
	}
	return c.Errorf(0, "%s", strings.Join(slices.Concat([]string{start}, details, uses), "; "))
}

// findHeader returns the header of s and its columns, if some row near the top is
// that. In a line such as "A: x y", or above rows that have no numbers, x and y are just words.
func (c *clues) findHeader(s *table.Schema) (header []string, found table.Columns) {
	l, top, ok := c.FindHeader(s)
	if !ok {
		return nil, nil
	}
	header, below := l.Rows[top].Cells, l.Rows[top+1:]
	if l.Separator == ' ' && (top > l.Top() || strings.HasSuffix(l.Rows[top].Label(), ":")) {
		return nil, nil
	}
	found, _ = s.Match(header, false)
	column := max(found.Of(xRole), found.Of(latRole))
	if column >= 0 && c.r.Radius == nil && (hasMarksOnly(below) || !slices.ContainsFunc(below, func(w table.Row) bool { return len(w.Cells) > 1 && isCoordinate(w.Cell(column)) })) {
		return nil, nil
	}
	return header, found
}

// looksTabular reports whether text with no telling extension is a table: rows of
// one width, with semicolons, or under a header of usual names or above numbers.
func looksTabular(delimiter byte, rows []table.Row) bool {
	header := rows[0]
	switch {
	case delimiter == ' ' || len(rows) < 2 || header.Width < 2:
		return false
	case delimiter == ';':
		return true
	case slices.ContainsFunc(rows, func(w table.Row) bool { return w.Width != header.Width }) || slices.ContainsFunc(header.Cells, table.IsNumber):
		return false
	}
	for column, name := range header.Cells {
		if isRoleName(name) || !slices.ContainsFunc(rows[1:], func(w table.Row) bool { return !table.IsNumber(w.Cell(column)) }) {
			return true
		}
	}
	return isEdgeHeader(header.Cells)
}
