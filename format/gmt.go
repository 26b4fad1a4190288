package format

import (
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/table"
)

var gmtParser = parser{
	format: GMT, meaning: "a name, a description and genes on each line", read: (*reader).gmt,
	extensions: []string{".gmt"}, recognize: recognizeGMT, sources: sources{sets: "the first cell of each line", elements: "the genes"},
}

// gmt reads a set on each line: its name, a description and its genes, with tabs between them.
func (r *reader) gmt(d *table.Document) error {
	var genes []string
	var repeats, scores table.Tally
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
			if gene = table.Unquote(gene); gene != "" {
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
	return nil
}

// hasScore reports whether a gene is written like "TP53,1.0", as in Enrichr's libraries.
func hasScore(gene string) bool {
	name, score, ok := strings.Cut(gene, ",")
	return ok && !table.IsNumber(name) && name != "" && strings.Contains(score, ".") && table.IsNumber(score)
}

// recognizeGMT is sure if the descriptions are empty or links. It finds GMT
// possible if lines have tabs, and start with a word that is found nowhere else.
func recognizeGMT(c *clues) finding {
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
