package format

import (
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/table"
)

var gmtParser = parser{
	format: GMT, meaning: "a name, a description and genes on each line", read: (*reader).gmt, flags: []string{"--no-header"},
	extensions: []string{".gmt"}, recognize: recognizeGMT, sources: sources{sets: "the first cell of each line", elements: "the genes"},
}

// gmt reads a set on each line: its name, a description and its genes, with tabs between them.
func (r *reader) gmt(d *table.Document) error {
	if r.NoHeader {
		return r.namedRows(d)
	}
	var genes []string
	var repeats, scores table.Tally
	padded := slices.ContainsFunc(d.Sample(), func(line string) bool { return strings.HasSuffix(line, "\tNA\tNA") && strings.Count(line, "\t") > 2 })
	for number, line := range d.Lines() {
		name, rest, ok := strings.Cut(line, "\t")
		if !ok && isComment(line) {
			continue
		}
		if name = table.Unquote(name); !ok || name == "" {
			return d.Errorf(number, "a line needs a name, a description and genes, with tabs between them; this one is %s", table.Quote(line))
		}
		_, rest, _ = strings.Cut(rest, "\t")
		genes = genes[:0]
		for gene := range strings.SplitSeq(rest, "\t") {
			if gene = table.Unquote(gene); gene != "" && (!padded || gene != padding) {
				genes = append(genes, gene)
			}
		}
		if len(genes) > 0 && table.All(genes, hasScore) {
			scores.Add(number, genes[0])
			for i, gene := range genes {
				genes[i], _, _ = strings.Cut(gene, ",")
			}
		}
		if known := r.b.NumSets(); int(r.b.AddSet(name, genes...)) < known {
			repeats.Add(number, name)
		}
		if err := r.countMemberships(d, number, len(genes)); err != nil {
			return err
		}
	}
	d.NoteTally(repeats, repeatedSet)
	d.NoteTally(scores, "the number after the comma in %s was taken for a score, and left out")
	notePadding(d, padded)
	return nil
}

// padding is what R fills up short lists with. It may be a name too, unless a list has it twice.
const padding = "NA"

func notePadding(d *table.Document, padded bool) {
	if padded {
		d.Notef(0, "%s fills up the shorter lists, and was left out", padding)
	}
}

// headsPlaces reports whether a row only numbers the columns beside the names, as pandas and R do.
func headsPlaces(w table.Row) bool {
	return len(w.Cells) > 2 && (w.Cells[0] == "" || isLabel(w.Cells[0]) && len(slices.Compact(stems(w.Cells[1:]))) == 1)
}

func stems(headers []string) (stems []string) {
	for _, header := range headers {
		stems = append(stems, stem(table.Fold(header)))
	}
	return stems
}

// namedRows reads a table with a name and its elements in each row, which is GMT without descriptions.
func (r *reader) namedRows(d *table.Document) error {
	var repeats table.Tally
	l := d.Layouts()[0]
	padded := slices.ContainsFunc(l.Rows, func(w table.Row) bool {
		return len(w.Cells) > 2 && w.Cell(len(w.Cells)-2) == padding && w.Cell(len(w.Cells)-1) == padding
	})
	for w, err := range d.Rows(l.Separator) {
		switch {
		case err != nil:
			return err
		case table.IsRemark(w.Cells...) || isComment(w.Cells[0]):
			continue
		case r.b.NumSets() == 0 && (headsPlaces(w) || len(w.Cells) == 2 && setRole.Fits(w.Cells[0]) && elementRole.Fits(w.Cells[1])):
			d.Notef(w.Line, "%s was taken for a header", table.QuoteAll(w.Cells))
			continue
		case w.Cells[0] == "":
			return d.Errorf(w.Line, "the cell that names the set is empty")
		}
		elements := slices.DeleteFunc(w.Cells[1:], func(cell string) bool { return cell == "" || padded && cell == padding })
		if known := r.b.NumSets(); int(r.b.AddSet(w.Cells[0], elements...)) < known {
			repeats.Add(w.Line, w.Cells[0])
		}
		if err := r.countMemberships(d, w.Line, len(elements)); err != nil {
			return err
		}
	}
	d.NoteTally(repeats, repeatedSet)
	notePadding(d, padded)
	return nil
}

// recognizeGMT finds it possible without descriptions too, if rows of several lengths start with their names.
func recognizeGMT(c *clues) finding {
	found := findDescriptions(c)
	rows := c.layout.Rows
	if found.evidence > possible || c.named || c.isMatrix || c.r.NoHeader || len(rows) < 2 {
		return found
	}
	headed := headsPlaces(rows[0])
	if headed {
		rows = rows[1:]
	}
	uneven := !hasEvenWidths(rows) || slices.ContainsFunc(rows, func(w table.Row) bool { return w.Cells[len(w.Cells)-1] == padding })
	if !uneven || !startsWithNames(rows) && (!headed || !table.Distinct(table.ColumnOf(rows, 0)) || len(slices.Compact(stems(c.layout.Rows[0].Cells[1:]))) > 1) {
		return found
	}
	flags := "--format gmt --no-header"
	if found.evidence == possible && !headed {
		flags += " or --format gmt"
	}
	return finding{evidence: possible, flags: flags, detail: "each row may be a name and its elements, which is GMT with --no-header, as it has no descriptions"}
}

// hasScore reports whether a gene is written like "TP53,1.0", as in Enrichr's libraries.
func hasScore(gene string) bool {
	name, score, ok := strings.Cut(gene, ",")
	return ok && !table.IsNumber(name) && name != "" && strings.Contains(score, ".") && table.IsNumber(score)
}

// findDescriptions is sure if the descriptions are empty or links. It finds GMT
// possible if lines have tabs, and start with a word that is found nowhere else.
func findDescriptions(c *clues) finding {
	if c.r.NoHeader {
		return finding{}
	}
	lines := slices.DeleteFunc(slices.Clone(c.lines), isEdgeComment)
	sure, even := true, c.isTable && hasEvenWidths(c.rows)
	seen := map[string]int{}
	var names []string
	for _, line := range lines {
		cells := strings.SplitN(line, "\t", 3)
		if len(cells) < 3 || strings.HasSuffix(cells[0], ":") {
			return finding{}
		}
		sure, names = sure && isDescription(table.Unquote(cells[1])), append(names, cells[0])
		for cell := range strings.FieldsFuncSeq(line, func(c rune) bool { return c == '\t' }) {
			seen[cell]++
		}
	}
	if len(lines) == 0 || c.isMatrix {
		return finding{}
	} else if sure && !even {
		return finding{evidence: headed}
	}
	return possibleIf(sure || !c.named && !even && table.All(names, func(name string) bool { return seen[name] == 1 && !table.IsNumber(name) }))
}

// isDescription reports whether a cell is what GMT and GMX mostly have for one.
func isDescription(cell string) bool {
	return cell == "" || strings.EqualFold(cell, "na") || strings.HasPrefix(cell, "http")
}
