package format

import (
	"slices"

	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

var gmxParser = parser{
	format: GMX, meaning: "a name, a description and genes in each column", read: (*reader).gmx, flags: []string{"--delimiter", "--no-header"},
	extensions: []string{".gmx"}, recognize: recognizeGMX, sources: sources{sets: "the columns", elements: "the genes"},
}

// recognizeGMX looks for a second row of descriptions, above columns of words. Columns
// that are filled from the top, and end one by one, make it possible too.
func recognizeGMX(c *clues) finding {
	rows := c.layout.Rows
	if len(rows) < 3 || c.layout.Separator == ' ' || len(rows[0].Cells) < 2 || len(rows[1].Cells) != len(rows[0].Cells) || slices.Contains(rows[1].Cells, "") {
		return finding{}
	}
	if table.All(rows[1].Cells, isDescription) {
		return finding{evidence: strong}
	}
	ended := false
	for i, w := range rows[1:] {
		ended = ended || len(w.Cells) < len(rows[0].Cells) || slices.Contains(w.Cells, "") || repeatsPadding(rows[i], w)
		for column, cell := range w.Cells {
			if cell != "" && rows[i].Cell(column) == "" && (i > 0 || column > 0 || !table.IsDigits(cell)) || w.Width != rows[0].Width && !c.Workbook {
				return finding{}
			}
		}
	}
	switch {
	case !ended || c.named || len(rows[0].Cells) != rows[0].Width:
		return finding{}
	case slices.ContainsFunc(rows[1].Cells, hasBlank):
		return possibleIf(c.layout.Separator == '\t')
	}
	recurs := slices.ContainsFunc(rows[1:], func(w table.Row) bool {
		return slices.ContainsFunc(w.Cells[:min(len(w.Cells), table.SampleLines)], func(cell string) bool { return cell != "" && slices.Contains(rows[0].Cells, cell) })
	})
	if recurs || slices.ContainsFunc(rows[0].Cells, table.IsNumber) || slices.ContainsFunc(rows[0].Cells, isRoleName) {
		return finding{}
	}
	return finding{evidence: possible, flags: "--format gmx --no-header", detail: "each column may be a set, with its name on top"}
}

// repeatsPadding reports whether some column has the padding in two rows.
func repeatsPadding(upper, lower table.Row) bool {
	for column, cell := range lower.Cells {
		if cell == padding && upper.Cell(column) == padding {
			return true
		}
	}
	return false
}

// hasPadding reports whether the columns are filled up to one length. The last two rows show that.
func hasPadding(d *table.Document) bool {
	var upper, lower table.Row
	for w, err := range d.Rows(d.Layouts()[0].Separator) {
		if err != nil {
			return false // Reading the sets reports it.
		}
		upper, lower = lower, table.Row{Cells: append(upper.Cells[:0], w.Cells...)}
	}
	return repeatsPadding(upper, lower)
}

// gmx reads a set in each column: its name, a description and its genes. With NoHeader, there are no descriptions.
func (r *reader) gmx(d *table.Document) error {
	var header table.Row
	var sets []problem.Set // by column
	var repeats table.Tally
	padded := hasPadding(d)
	for w, err := range d.Rows(d.Layouts()[0].Separator) {
		if err != nil {
			return err
		}
		added := 0
		for column, cell := range w.Cells {
			switch known := r.b.NumSets(); {
			case header.Line == 0 && cell == "":
				sets = append(sets, -1)
			case header.Line == 0:
				if sets = append(sets, r.b.AddSet(cell)); int(sets[column]) < known {
					repeats.Add(w.Line, cell)
				}
			case cell == "" || w.Line == header.Line+1 && !r.NoHeader: // the descriptions
			case padded && cell == padding, column == 0 && sets[0] < 0 && table.IsDigits(cell): // The rows may have an index.
			case column >= len(sets) || sets[column] < 0:
				return d.Errorf(w.Line, "column %d holds %s, but has no name above it", column+1, table.Quote(cell))
			default:
				r.b.AddMembers(sets[column], r.b.AddElement(cell))
				added++
			}
		}
		if header.Line == 0 {
			header = w
		} else if w.Line == header.Line+1 && !r.NoHeader && !table.All(w.Cells, isDescription) {
			d.Notef(w.Line, "%s was taken for the descriptions, as GMX has them; if they are genes, use --no-header", table.QuoteAll(w.Cells))
		}
		if err := r.countMemberships(d, w.Line, added); err != nil {
			return err
		}
	}
	d.NoteTally(repeats, repeatedSet)
	notePadding(d, padded)
	return nil
}
