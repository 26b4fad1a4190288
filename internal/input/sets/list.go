package sets

import (
	"cmp"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/internal/output/safetext"
)

// A List is a choice of sets or of elements, by name.
type List struct {
	Names []string
	Lines []int // of each name
}

// ReadList reads a name on each line, names on one line, or a table with a column of them. It goes by the names
// that find knows, and lists any other as it is written. The fault of a list without names is of the kind [source.ErrEmpty].
func ReadList(f *source.File, side *draft.Side, find func(string) (int, error)) (List, error) {
	l := &listReader{File: f, side: side, find: find}
	err := cmp.Or(l.read(), f.CheckValues())
	return l.list, err
}

type listReader struct {
	*source.File
	list List
	side *draft.Side
	find func(string) (int, error)
}

// spelling returns a cell's name as the instance spells it, if it has it.
func (l *listReader) spelling(cell string) (name string, known bool) {
	_, name, err := decode.Find(safetext.FromCell(cell), l.find)
	return name, err == nil
}

func (l *listReader) knows(cell string) bool { _, known := l.spelling(cell); return known }

func (l *listReader) hasKnown(w table.Row) bool { return slices.ContainsFunc(w.Cells, l.knows) }

func (l *listReader) add(line int, cell string) {
	name, _ := l.spelling(cell)
	l.list.Names, l.list.Lines = append(l.list.Names, name), append(l.list.Lines, line)
}

func (l *listReader) read() error {
	rows := l.likeliestRows()
	if len(rows) == 0 {
		return l.Errorf(0, "there are no names in this file").Of(source.ErrEmpty)
	}
	if len(rows) == 1 && !l.hasKnown(rows[0]) && l.isHeader(rows[0].Label()) {
		return l.Errorf(rows[0].Line, "the table has no rows under this header").Of(source.ErrEmpty)
	} else if len(rows) == 1 {
		for _, cell := range slices.DeleteFunc(rows[0].Cells, func(cell string) bool { return cell == "" }) {
			l.add(rows[0].Line, cell)
		}
		return nil
	}
	header, rows := l.cutHeader(rows)
	if len(rows) == 0 {
		return l.Errorf(header.Line, "the table has no rows under this header").Of(source.ErrEmpty)
	}
	column, err := l.findColumn(header, rows)
	if err != nil {
		return err
	}
	if max(len(header.Cells), len(rows[0].Cells)) > 1 {
		l.Notef(rows[0].Line, "took column %d as the %ss, and no other", column+1, l.side.Name)
	}
	if err := l.checkMarks(header, rows, column); err != nil {
		return err
	}
	for _, w := range rows {
		switch cell := w.Cell(column); {
		case !l.knows(cell) && table.SaysTotal(cmp.Or(cell, w.Label())):
		case cell == "":
			return l.Errorf(w.Line, "the %s's name is missing", l.side.Name)
		default:
			l.add(w.Line, cell)
		}
	}
	return nil
}

// isHeader reports whether a line starts with the usual header of such a list, even with no rows below it.
func (l *listReader) isHeader(line string) bool {
	first := line[:strings.IndexAny(line+",", ",;\t")]
	return l.side.Fits(first) || lex.Fold(first) == "name"
}

// choiceHeaders are those of a column that says which rows belong to a list.
var choiceHeaders = lex.Headers(`(is)?(open|existing|active|selected|chosen|keep|include|exclude|use|significant)`)

// checkMarks looks beside the names for a column of yes and no, since every row counts.
func (l *listReader) checkMarks(header table.Row, rows []table.Row, names int) error {
	for column, name := range header.Cells[:min(len(header.Cells), source.SampleLines)] {
		cells := table.ColumnOf(rows, column)
		says := func(answer bool) int {
			return slices.IndexFunc(cells, func(cell string) bool { yes, _ := lex.Mark(cell); return yes == answer })
		}
		if column == names || !lex.All(cells, lex.IsMark) || says(true) < 0 || says(false) < 0 {
			continue
		}
		if line := rows[says(false)].Line; choiceHeaders.MatchString(lex.Fold(name)) {
			return l.Errorf(line, "%s says no here, but every row of a list counts", fault.Quote(name)).Try("delete such rows, or else that column")
		} else if !lex.All(cells, lex.IsNumber) {
			l.Notef(line, "%s says no here, but every row of a list counts", fault.Quote(name))
		}
	}
	return nil
}

// likeliestRows splits the lines in the way under which most of them have a known name.
// Whole lines win a tie, since a name may hold any delimiter.
func (l *listReader) likeliestRows() []table.Row {
	var best []table.Row
	most := -1
	consider := func(rows []table.Row) {
		rows = slices.DeleteFunc(rows, func(w table.Row) bool {
			return (table.IsRemark(w.Cells...) || table.IsDelimiterLine(w)) && !l.hasKnown(w)
		})
		if named := len(slices.DeleteFunc(slices.Clone(rows), func(w table.Row) bool { return !l.hasKnown(w) })); named > most {
			best, most = rows, named
		}
	}
	if l.HasCells() {
		consider(l.split('\t'))
		return best
	}
	var whole []table.Row
	for number, line := range l.Lines() {
		whole = append(whole, table.Row{Line: number, Cells: []string{strings.TrimSpace(line)}})
	}
	if consider(whole); len(whole) == 1 { // It may be a list as Python or R writes one.
		if items := lex.AppendList(nil, whole[0].Cells[0], ","); strings.ContainsAny(whole[0].Cells[0], "[({") && items != nil {
			consider([]table.Row{{Line: whole[0].Line, Cells: items}})
		}
	}
	for _, delimiter := range table.Delimiters {
		// Blanks part only a line of nothing but names: a misspelt name may start with another.
		if rows := l.split(delimiter.Char); delimiter.Char != ' ' || len(rows) == 1 && lex.All(rows[0].Cells, l.knows) {
			consider(rows)
		}
	}
	return best
}

// split returns no rows if a quote is left open.
func (l *listReader) split(delimiter byte) (rows []table.Row) {
	for w, err := range table.Rows(l.File, delimiter) {
		if err != nil {
			return nil
		}
		rows = append(rows, table.Row{Line: w.Line, Cells: slices.Clone(w.Cells)})
	}
	return rows
}

var (
	// unnamedHeaders are what R and pandas write above a vector that has no name.
	unnamedHeaders = lex.Headers(`x|v1|0`)
	// identifierHeaders are those of a list of genes.
	identifierHeaders = lex.Headers(`(hgnc|mgi|official|external|ensembl|entrez|uniprot)?(gene)?(symbols?|ids?|names?|list)`)
)

// isAlike reports whether such a header could be a name like the one below it, as x is above y.
func isAlike(header, name string) bool {
	return lex.Stem(header) == lex.Stem(lex.Fold(name)) || len(name) == len(header)
}

// cutHeader takes off the header and any title above it. A row is the header only if
// something says so, or a misspelt first name would be dropped.
func (l *listReader) cutHeader(rows []table.Row) (header table.Row, data []table.Row) {
	for i, w := range rows {
		if l.hasKnown(w) {
			break
		}
		aboveNumbers := i+1 < len(rows) && len(w.Cells) > 1 && slices.ContainsFunc(rows[i+1].Cells, lex.IsNumber)
		labelled := slices.ContainsFunc(w.Cells, func(cell string) bool { return lex.Fold(cell) != "" && draft.IsLabel(cell) })
		last := lex.Fold(w.Cells[len(w.Cells)-1])
		unnamed := i == 0 && len(rows) > 1 && l.hasKnown(rows[1]) && unnamedHeaders.MatchString(last) && !isAlike(last, rows[1].Cell(len(w.Cells)-1))
		if unnamed || (labelled || aboveNumbers || identifierHeaders.MatchString(last)) && !slices.ContainsFunc(w.Cells, lex.IsNumber) {
			l.Notef(w.Line, "%s was taken for the header", fault.QuoteAll(w.Cells))
			return w, rows[i+1:]
		}
	}
	return table.Row{}, rows
}

// findColumn returns the one column that has known names. Of several, the header must choose.
func (l *listReader) findColumn(header table.Row, rows []table.Row) (int, error) {
	var found []int
	for _, w := range rows {
		for column, cell := range w.Cells {
			if !slices.Contains(found, column) && l.knows(cell) {
				found = append(found, column)
			}
		}
	}
	slices.Sort(found)
	for _, role := range []*table.Role{l.side.Role, draft.ID} {
		if headed := slices.DeleteFunc(slices.Clone(found), func(column int) bool { return !role.Fits(header.Cell(column)) }); len(headed) > 0 {
			found = headed
		}
	}
	switch len(found) {
	case 0:
		return max(0, slices.IndexFunc(header.Cells, l.side.Fits)), nil
	case 1:
		return found[0], nil
	}
	return 0, l.Errorf(rows[0].Line, `both column %d and column %d hold names of %ss`, found[0]+1, found[1]+1, l.side.Name).Try("head the right one %q, or keep only that", l.side.Name)
}
