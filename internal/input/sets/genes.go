package sets

// This file reads gene sets, in rows and in columns.

import (
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

// namedRows are the settings for a table with a name and its elements in each row.
var namedRows = []option.Setting{option.Format.Is("gmt"), option.NoHeader.On()}

// ReadGMT reads a set on each line: its name, a description and its genes, with tabs between them.
func ReadGMT(d *draft.Draft, f *source.File) error {
	if d.Table.NoHeader {
		return readNamedRows(d, f)
	}
	var genes []string
	var repeats, scores fault.Tally
	padded := slices.ContainsFunc(f.Sample(), func(line string) bool { return strings.HasSuffix(line, "\tNA\tNA") && strings.Count(line, "\t") > 2 })
	for number, line := range f.Lines() {
		name, rest, ok := strings.Cut(line, "\t")
		if !ok && lex.IsComment(line) {
			continue
		}
		if name = lex.Unquote(name); !ok || name == "" {
			return f.Errorf(number, "a line needs a name, a description and genes, with tabs between them; this one is %s", fault.Quote(line))
		}
		_, rest, _ = strings.Cut(rest, "\t")
		genes = genes[:0]
		for gene := range strings.SplitSeq(rest, "\t") {
			if gene = lex.Unquote(gene); gene != "" && (!padded || gene != Padding) {
				genes = append(genes, gene)
			}
		}
		if len(genes) > 0 && lex.All(genes, hasScore) {
			scores.Add(number, genes[0])
			for i, gene := range genes {
				genes[i], _, _ = strings.Cut(gene, ",")
			}
		}
		if known := d.NumSets(); int(d.AddSet(name, genes...)) < known {
			repeats.Add(number, name)
		}
		if err := d.Count(f, number, len(genes)); err != nil {
			return err
		}
	}
	f.NoteTally(repeats, repeatedSet)
	f.NoteTally(scores, "the number after the comma in %s was taken for a score, and left out")
	notePadding(f, padded)
	return nil
}

// Padding is what R fills up short lists with. It may be a name too, unless a list has it twice.
const Padding = "NA"

func notePadding(f *source.File, padded bool) {
	if padded {
		f.Notef(0, "%s fills up the shorter lists, and was left out", Padding)
	}
}

// HeadsPlaces reports whether a row only numbers the columns beside the names, as pandas and R do.
func HeadsPlaces(w table.Row) bool {
	return len(w.Cells) > 2 && (w.Cells[0] == "" || draft.IsLabel(w.Cells[0]) && HasOneStem(w.Cells[1:]))
}

// readNamedRows reads a table with a name and its elements in each row, which is GMT without descriptions.
func readNamedRows(d *draft.Draft, f *source.File) error {
	var repeats fault.Tally
	l := sniffDelimiter(d, f)
	padded := slices.ContainsFunc(l.Rows, func(w table.Row) bool {
		return len(w.Cells) > 2 && w.Cell(len(w.Cells)-2) == Padding && w.Cell(len(w.Cells)-1) == Padding
	})
	for w, err := range table.Rows(f, l.Delimiter) {
		switch {
		case err != nil:
			return err
		case table.IsRemark(w.Cells...) || lex.IsComment(w.Cells[0]):
			continue
		case d.NumSets() == 0 && (HeadsPlaces(w) || len(w.Cells) == 2 && draft.Set.Fits(w.Cells[0]) && draft.Element.Fits(w.Cells[1])):
			f.Notef(w.Line, "%s was taken for a header", fault.QuoteAll(w.Cells))
			continue
		case w.Cells[0] == "":
			return f.Errorf(w.Line, "the cell that names the set is empty")
		}
		elements := slices.DeleteFunc(w.Cells[1:], func(cell string) bool { return cell == "" || padded && cell == Padding })
		if known := d.NumSets(); int(d.AddSet(w.Cells[0], elements...)) < known {
			repeats.Add(w.Line, w.Cells[0])
		}
		if err := d.Count(f, w.Line, len(elements)); err != nil {
			return err
		}
	}
	f.NoteTally(repeats, repeatedSet)
	notePadding(f, padded)
	return nil
}

// hasScore reports whether a gene is written like "TP53,1.0", as in Enrichr's libraries.
func hasScore(gene string) bool {
	name, score, ok := strings.Cut(gene, ",")
	return ok && !lex.IsNumber(name) && name != "" && strings.Contains(score, ".") && lex.IsNumber(score)
}

// IsDescription reports whether a cell is what GMT and GMX mostly have for one.
func IsDescription(cell string) bool {
	return cell == "" || strings.EqualFold(cell, "na") || strings.HasPrefix(cell, "http")
}

// RepeatsPadding reports whether some column has the padding in two rows.
func RepeatsPadding(upper, lower table.Row) bool {
	for column, cell := range lower.Cells {
		if cell == Padding && upper.Cell(column) == Padding {
			return true
		}
	}
	return false
}

// hasPadding reports whether the columns are filled up to one length. The last two rows show that.
func hasPadding(f *source.File, delimiter byte) bool {
	var upper, lower table.Row
	for w, err := range table.Rows(f, delimiter) {
		if err != nil {
			return false // Reading the sets reports it.
		}
		upper, lower = lower, table.Row{Cells: append(upper.Cells[:0], w.Cells...)}
	}
	return RepeatsPadding(upper, lower)
}

// ReadGMX reads a set in each column: its name, a description and its genes. With NoHeader, there are no descriptions.
func ReadGMX(d *draft.Draft, f *source.File) error {
	var header table.Row
	var sets []problem.Set // by column
	var repeats fault.Tally
	delimiter := sniffDelimiter(d, f).Delimiter
	padded := hasPadding(f, delimiter)
	for w, err := range table.Rows(f, delimiter) {
		if err != nil {
			return err
		}
		added := 0
		for column, cell := range w.Cells {
			switch known := d.NumSets(); {
			case header.Line == 0 && cell == "":
				sets = append(sets, -1)
			case header.Line == 0:
				if sets = append(sets, d.AddSet(cell)); int(sets[column]) < known {
					repeats.Add(w.Line, cell)
				}
			case cell == "" || w.Line == header.Line+1 && !d.Table.NoHeader: // the descriptions
			case padded && cell == Padding, column == 0 && sets[0] < 0 && lex.IsDigits(cell): // The rows may have an index.
			case column >= len(sets) || sets[column] < 0:
				return f.Errorf(w.Line, "column %d holds %s, but has no name above it", column+1, fault.Quote(cell))
			default:
				d.AddMembers(sets[column], d.AddElement(cell))
				added++
			}
		}
		if header.Line == 0 {
			header = w
		} else if w.Line == header.Line+1 && !d.Table.NoHeader && !lex.All(w.Cells, IsDescription) {
			f.Notef(w.Line, "%s was taken for the descriptions, as GMX has them", fault.QuoteAll(w.Cells)).Use("if they are genes", option.NoHeader.On())
		}
		if err := d.Count(f, w.Line, added); err != nil {
			return err
		}
	}
	f.NoteTally(repeats, repeatedSet)
	notePadding(f, padded)
	return nil
}

// HasOneStem reports whether headers differ only in their numbers.
func HasOneStem(headers []string) bool {
	return lex.All(headers, func(h string) bool { return lex.Stem(h) == lex.Stem(headers[0]) })
}

// sniffDelimiter returns the likeliest layout of a file that has a delimiter but is no table.
func sniffDelimiter(d *draft.Draft, f *source.File) table.Layout {
	l := table.Sniff(f, d.Table).Layouts[0]
	d.Settings = append(d.Settings, option.Delimiter.Is(table.DelimiterName(l.Delimiter)))
	return l
}
