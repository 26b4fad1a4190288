package format

import (
	"strings"

	"github.com/grasp/grasp/internal/table"
)

var gmtParser = parser{format: GMT, meaning: "a name, a description and genes on each line", read: (*reader).gmt, extensions: []string{".gmt"}}

// gmt reads a set on each line: its name, a description and its genes, with tabs between them.
func (r *reader) gmt(d *table.Document) error {
	var genes []string
	var repeats table.Tally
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
		if known := r.b.NumSets(); int(r.b.AddSet(name, genes...)) < known {
			repeats.Add(number, name)
		}
		if err := r.countMemberships(d, number, len(genes)); err != nil {
			return err
		}
	}
	d.NoteTally(repeats, repeatedSet)
	return nil
}

// looksLikeGMT is sure if the descriptions are empty or links. It finds GMT
// plausible if lines have tabs, and start with a word that is found nowhere else.
func looksLikeGMT(lines []string) (sure, plausible bool) {
	sure = true
	seen := map[string]int{}
	var names []string
	for _, line := range lines {
		cells := strings.Split(line, "\t")
		if len(cells) < 3 || strings.HasSuffix(cells[0], ":") {
			return false, false
		}
		description := strings.ToLower(table.Unquote(cells[1]))
		sure = sure && (description == "" || description == "na" || strings.HasPrefix(description, "http"))
		for _, cell := range cells {
			seen[cell]++
		}
		names = append(names, cells[0])
	}
	return sure, table.All(names, func(name string) bool { return seen[name] == 1 && !table.IsNumber(name) })
}
