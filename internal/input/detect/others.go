package detect

// This file weighs the evidence for gene sets, for edges and for OR-Library's formats.

import (
	"errors"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/sets"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/input/table"
)

// recognizeGMT finds it possible without descriptions too, if rows of several lengths start with their names.
func recognizeGMT(c *clues) finding {
	found := findDescriptions(c)
	rows := c.layout().Rows
	if found.evidence > possible || c.named || c.isMatrix || c.d.Table.NoHeader || len(rows) < 2 {
		return found
	}
	headed := sets.HeadsPlaces(rows[0])
	if headed {
		rows = rows[1:]
	}
	uneven := !table.HasEvenWidths(rows) || slices.ContainsFunc(rows, func(w table.Row) bool { return w.Cells[len(w.Cells)-1] == sets.Padding })
	if !uneven || !startsWithNames(rows) && (!headed || !lex.Distinct(table.ColumnOf(rows, 0)) || !sets.HasOneStem(c.layout().Rows[0].Cells[1:])) {
		return found
	}
	ways := fault.Either{{option.Format.Is("gmt"), option.NoHeader.On()}}
	if found.evidence == possible && !headed {
		ways = append(ways, []option.Setting{option.Format.Is("gmt")})
	}
	return finding{possible, ways, fault.Phrasef("each row may be a name and its elements, which is GMT with %s, as it has no descriptions", option.NoHeader)}
}

// findDescriptions is sure if the descriptions are empty or links. It finds GMT
// possible if lines have tabs, and start with a word that is found nowhere else.
func findDescriptions(c *clues) finding {
	if c.d.Table.NoHeader {
		return finding{}
	}
	lines := slices.DeleteFunc(slices.Clone(c.lines), sets.IsEdgeComment)
	sure, even := true, c.isTable && table.HasEvenWidths(c.rows)
	seen := map[string]int{}
	var names []string
	for _, line := range lines {
		cells := strings.SplitN(line, "\t", 3)
		if len(cells) < 3 || strings.HasSuffix(cells[0], ":") {
			return finding{}
		}
		sure, names = sure && sets.IsDescription(lex.Unquote(cells[1])), append(names, cells[0])
		for cell := range strings.FieldsFuncSeq(line, func(c rune) bool { return c == '\t' }) {
			seen[cell]++
		}
	}
	if len(lines) == 0 || c.isMatrix {
		return finding{}
	} else if sure && !even {
		return finding{evidence: headed}
	}
	return possibleIf(sure || !c.named && !even && lex.All(names, func(name string) bool { return seen[name] == 1 && !lex.IsNumber(name) }))
}

// recognizeGMX looks for a second row of descriptions, above columns of words. Columns
// that are filled from the top, and end one by one, make it possible too.
func recognizeGMX(c *clues) finding {
	rows := c.layout().Rows
	if len(rows) < 3 || c.layout().Delimiter == ' ' || len(rows[0].Cells) < 2 || len(rows[1].Cells) != len(rows[0].Cells) || slices.Contains(rows[1].Cells, "") {
		return finding{}
	}
	if lex.All(rows[1].Cells, sets.IsDescription) {
		return finding{evidence: strong}
	}
	ended := false
	for i, w := range rows[1:] {
		ended = ended || len(w.Cells) < len(rows[0].Cells) || slices.Contains(w.Cells, "") || sets.RepeatsPadding(rows[i], w)
		for column, cell := range w.Cells {
			if cell != "" && rows[i].Cell(column) == "" && (i > 0 || column > 0 || !lex.IsDigits(cell)) || w.Width != rows[0].Width && !c.HasCells() {
				return finding{}
			}
		}
	}
	switch {
	case !ended || c.named || len(rows[0].Cells) != rows[0].Width:
		return finding{}
	case strings.Contains(strings.Join(rows[1].Cells, ""), " "):
		return possibleIf(c.layout().Delimiter == '\t')
	}
	recurs := slices.ContainsFunc(rows[1:], func(w table.Row) bool {
		return slices.ContainsFunc(w.Cells[:min(len(w.Cells), source.SampleLines)], func(cell string) bool { return cell != "" && slices.Contains(rows[0].Cells, cell) })
	})
	if recurs || slices.ContainsFunc(rows[0].Cells, lex.IsNumber) || slices.ContainsFunc(rows[0].Cells, draft.IsRoleName) {
		return finding{}
	}
	return finding{possible, fault.Either{{option.Format.Is("gmx"), option.NoHeader.On()}}, fault.Phrasef("each column may be a set, with its name on top")}
}

// recognizeEdges looks for a tool's own comments or attributes, or for lines of two
// words. Without a comment those may be sets of two as well.
func recognizeEdges(c *clues) finding {
	data := slices.DeleteFunc(slices.Clone(c.lines), sets.IsEdgeComment)
	switch {
	case c.d.Directed:
		return finding{evidence: flagged}
	case len(data) == 0:
		return finding{}
	case slices.ContainsFunc(c.lines, sets.GraphComment.MatchString), lex.All(data, sets.NetworkXEdge.MatchString):
		return finding{evidence: headed}
	case c.named || c.isMatrix:
		return finding{}
	case c.d.AtLeast != nil && hasEdgeWeights(c, data, sets.EdgeDelimiter(c.d, c.File)):
		return finding{evidence: strong}
	case c.isTable:
		first := c.rows[0].Cells
		_, _, headed := sets.EdgeColumns(first)
		return possibleIf(headed || len(first) == 2 && (lex.All(first, lex.IsDigits) || sharesNames(c.rows)))
	}
	delimiter, commented := sets.EdgeDelimiter(c.d, c.File), len(data) < len(c.lines)
	cells, _ := table.SplitLine(c.File, nil, data[0], delimiter)
	width := len(cells)
	if !commented && sets.IsEdgeHeader(cells) {
		return finding{evidence: possible}
	}
	if width < 2 || width > 4 || !commented && (c.extension == ".dat" || width > 2 && !hasEdgeWeights(c, data, delimiter)) {
		return finding{}
	}
	for _, line := range c.Lines() {
		if cells, _ = table.SplitLine(c.File, cells, line, delimiter); len(cells) != width && !sets.IsEdgeComment(line) {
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

// hasEdgeWeights reports whether the third word of each line is a number, and unlike the first two.
func hasEdgeWeights(c *clues, lines []string, delimiter byte) (unlike bool) {
	for _, line := range lines {
		cells, _ := table.SplitLine(c.File, nil, line, delimiter)
		if len(cells) != 3 || !lex.IsNumber(cells[2]) {
			return false
		}
		unlike = unlike || !lex.IsNumber(cells[1]) || lex.IsDigits(cells[1]) && !lex.IsDigits(cells[2])
	}
	return unlike && len(lines) > 1
}

// recognizeCounted tries one of OR-Library's formats on text that starts with two counts:
// its counts must add up to the end of the file, which hardly happens by chance.
func recognizeCounted(name string, read func(*draft.Draft, *source.File) error) func(*clues) finding {
	return func(c *clues) finding {
		first := strings.Fields(c.lines[0][:min(len(c.lines[0]), 100)])
		if c.tabular || len(first) != 2 || !lex.All(first, lex.IsDigits) {
			return finding{}
		}
		edges := lex.All(c.lines, func(line string) bool { return len(strings.Fields(line)) == 2 })
		if edges && len(c.lines) == source.SampleLines {
			return finding{}
		}
		quiet := *c.File
		quiet.Notes = new(fault.Notes)
		trial := draft.New(draft.Options{}, quiet.Settings)
		m, _ := errors.AsType[*fault.Message](read(trial, &quiet))
		// A basket does not list an item twice, but a row of costs does.
		repeats := slices.ContainsFunc(c.lines, func(line string) bool { return !lex.Distinct(strings.Fields(line)) })
		const fewest = 20 // lines that do not add up by chance
		switch {
		case m != nil:
			f := possibleIf(repeats && !edges && len(c.lines) > 3)
			f.detail = fault.Phrasef("as %s it has a fault on line %d: %s", name, m.Line, m.Cause)
			return f
		case trial.NumSets() == 0:
			return finding{}
		case edges || !repeats && len(c.lines) < fewest:
			return finding{evidence: possible}
		}
		return finding{evidence: headed}
	}
}
