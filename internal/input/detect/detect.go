package detect

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/sets"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/input/suite"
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

// A finding is what a format makes of a file.
type finding struct {
	evidence evidence
	ways     fault.Either // to read it so, if the format's name alone would not
	detail   fault.Phrase // for the question which format it is
}

func possibleIf(holds bool) finding { return finding{evidence: possible * evidence(lex.Count(holds))} }

func possibleWith(settings ...option.Setting) finding {
	return finding{evidence: possible, ways: fault.Either{settings}}
}

// clues are what several formats look at.
type clues struct {
	table.Sample
	d         *draft.Draft
	extension string
	lines     []string    // the first that are not blank
	rows      []table.Row // of the likeliest layout, from the header on
	tabular   bool        // The extension or an option says that it is a table.
	isTable   bool        // That or its content says so, and it has rows.
	isMatrix  bool        // It is a table of marks, or of measures.
	named     bool        // Most lines start with a name and a colon.
}

func (c *clues) layout() table.Layout { return c.Layouts[0] }

// ByStart returns the format that a file's first bytes show, or "".
func ByStart(f *source.File) string {
	if name := suite.Detect(f); name != "" {
		return name
	}
	for _, format := range slices.Backward(formats) {
		if format.start != nil && format.start.MatchString(f.Head()) {
			return format.Name
		}
	}
	return ""
}

// Recognize returns a file's format. Its start settles it, or else its extension, or else the strongest
// evidence in its content. No format is a default: without evidence, or with two readings, the fault asks.
func Recognize(d *draft.Draft, f *source.File) (string, error) {
	c := &clues{d: d, extension: source.Extension(f.Name)}
	if f.Layer != nil {
		c.Sample = table.Sniff(f, d.Table)
		return c.layerFormat(), nil
	}
	marked := ByStart(f)
	if marked != "" && marked != "json" {
		return marked, nil
	} else if suite.IsTimes(f) {
		return "", f.Errorf(0, "this has the run times of tests, but not what they cover").Try("give their coverage, and this file as %s", option.Costs)
	} else if kind := f.Foreign(); kind != nil {
		return "", f.Errorf(0, "this is %s, which grasp does not read", kind.Name).Try("%s, or if it is not that, name its format with %s", kind.Advice, option.Format)
	}
	for _, format := range formats {
		if f.FirstLine() == 1 && slices.Contains(strings.Fields(format.extensions), c.extension) {
			return format.Name, nil
		}
	}
	if marked != "" {
		return marked, nil
	}
	c.gather(f)
	return c.weigh()
}

func (c *clues) gather(f *source.File) {
	c.Sample, c.lines, c.named = table.Sniff(f, c.d.Table), f.Sample(), hasNames(f)
	steered := slices.ContainsFunc(given(c.d), func(name option.Name) bool { return !slices.Contains(linesOptions, name) })
	c.tabular = f.HasCells() || c.extension == ".csv" || c.extension == ".tsv" || steered
	l := c.layout()
	if len(l.Rows) == 0 {
		return
	}
	top, data := l.GridTop()
	c.rows = slices.Concat(l.Rows[top:top+1], l.Rows[data:])
	if c.named = c.named && (!c.tabular || strings.Contains(c.rows[0].Cells[0], ":")); !c.named {
		c.isMatrix = c.holdsMatrix()
		c.isTable = (c.tabular || looksTabular(l.Delimiter, c.rows)) && (steered || !hasManyWidths(l.Delimiter, c.rows))
	}
}

// A reading is a format for which there is evidence.
type reading struct {
	Format
	finding
}

// weigh returns the format with the strongest evidence, among those that take the options.
func (c *clues) weigh() (string, error) {
	var readings []reading
	for _, format := range formats {
		if format.recognize != nil {
			if f := format.recognize(c); f.evidence > none {
				readings = append(readings, reading{format, f})
			}
		}
	}
	if fitting := slices.DeleteFunc(slices.Clone(readings), func(x reading) bool { return x.Stray(c.d) != "" }); len(fitting) > 0 {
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
		return readings[0].Name, nil
	}
	return "", cmp.Or(c.CheckValues(), c.ask(readings)) // A cell without a value may be why nothing is sure.
}

// ask returns the fault of a file whose format is not sure. It ends with the settings for each reading.
func (c *clues) ask(readings []reading) error {
	if len(readings) > 2 { // Any text is possible as lines.
		readings = slices.DeleteFunc(readings, func(x reading) bool { return x.Name == "lines" && x.evidence == possible })
	}
	var kinds []string
	for _, x := range readings {
		kinds = append(kinds, fmt.Sprintf("%s (%s)", x.Name, x.meaning))
	}
	m := c.Errorf(0, "this file could be %s", fault.List(kinds, "or"))
	if len(readings) < 2 {
		m = c.Errorf(0, "the format of this file is not clear")
	}
	for _, x := range readings {
		if x.detail.Format != "" {
			m.Try("%s", x.detail)
		}
	}
	for _, x := range readings {
		if x.ways == nil {
			x.ways = fault.Either{{option.Format.Is(x.Name)}}
		}
		m.Try("for %s, use %s", x.Name, x.ways)
	}
	return m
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
	case slices.ContainsFunc(rows, func(w table.Row) bool { return w.Width != header.Width }) || slices.ContainsFunc(header.Cells, lex.IsNumber):
		return false
	}
	for column, name := range header.Cells {
		if draft.IsRoleName(name) || !slices.ContainsFunc(rows[1:], func(w table.Row) bool { return !lex.IsNumber(w.Cell(column)) }) {
			return true
		}
	}
	return sets.IsEdgeHeader(header.Cells)
}

// hasManyWidths reports whether rows with commas have too many widths to be a table.
func hasManyWidths(delimiter byte, rows []table.Row) bool {
	widths := map[int]bool{}
	for _, w := range rows {
		widths[w.Width] = true
	}
	return delimiter == ',' && len(widths) > 2 && !slices.ContainsFunc(rows[0].Cells, draft.IsRoleName)
}
