// Package table turns text or a workbook into rows of cells under headers, finds
// the column of each role, and reads numbers as people write them. It knows
// nothing of sets: package format says which roles there are.
package table

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// A Table is a document whose delimiter and header are known.
type Table struct {
	*Document
	Separator byte
	Header    Row // it has no cells if the table has no header
	Columns   Columns
	start     int    // the first line that may hold data
	width     int    // the most cells that a row may have
	flag      string // the one that names its columns
	joins     []join
	grid      *Grid                 // if it is one
	marks     map[int]*decimalMarks // by column, once they are needed
	totals    Tally
	margins   []label // of the rows that are left out
	footnoted bool    // a pass over the rows has noted them
}

// TableAt returns the table whose header, or else first data, is the row top of l.
func (d *Document) TableAt(l Layout, top int, hasHeader bool, found Columns) *Table {
	first := l.Rows[top]
	t := &Table{Document: d, Separator: l.Separator, start: first.Line, width: first.Width, Columns: found, flag: "--columns"}
	d.tabled = true
	if hasHeader {
		t.Header = first
		t.start++
	}
	if top > 0 {
		d.Notef(first.Line, "the table starts here; what is above it was taken for a title")
	}
	return t
}

// FindHeader returns the first row that has the columns of s, under the likeliest delimiter.
// If none has, it returns the top row of the likeliest layout.
func (d *Document) FindHeader(s *Schema) (l Layout, top int, ok bool) {
	likeliest := d.Layouts()[0]
	for i, l := range d.Layouts() {
		for top, w := range l.Rows {
			if len(w.Cells) < 2 || len(w.Cells) > sheetColumns || IsDigits(w.Cells[0]) && IsDigits(w.Cells[1]) && len(s.Named) == 0 {
				continue
			}
			if found, _ := s.Match(w.Cells, false); found != nil && !l.isData(top, found) && (i == 0 || !likeliest.splits(w.Line)) {
				return d.withRowNames(l, top), top, true
			}
		}
	}
	if len(likeliest.Rows) > 0 && !s.NoHeader {
		if l = d.withRowNames(likeliest, 0); l.Rows[0].Width != likeliest.Rows[0].Width {
			return l, 0, false
		}
	}
	return likeliest, likeliest.Top(), false
}

// splits reports whether a line is a full row under this delimiter. Words within
// one of its cells are then no header.
func (l Layout) splits(line int) bool {
	top := l.Top()
	return l.Separator != ' ' && slices.ContainsFunc(l.Rows, func(w Row) bool {
		return w.Line == line && w.Width > 1 && w.Width == l.Rows[top].Width && l.Rows[top].Line < line
	})
}

// isData reports whether a row that has usual headers is one of the data all the
// same: it comes straight after rows of its width, and it holds a number where
// they do, or the rows around it repeat one of those words.
func (l Layout) isData(at int, found Columns) bool {
	w := l.Rows[at]
	if at == 0 || l.Rows[at-1].Line != w.Line-1 || len(l.Rows[at-1].Cells) < len(w.Cells) {
		return false
	}
	for column, cell := range w.Cells {
		if IsNumber(cell) && IsNumber(l.Rows[at-1].Cell(column)) || found.Uses(column) && slices.ContainsFunc(l.Rows, func(other Row) bool {
			return other.Line > w.Line && other.Cell(column) == cell && !slices.Equal(other.Cells, w.Cells)
		}) {
			return true
		}
	}
	return at == len(l.Rows)-1
}

// OpenTable finds the header and the columns of a table.
func (d *Document) OpenTable(s *Schema) (*Table, error) {
	roles := s.roles()
	for _, name := range slices.Sorted(maps.Keys(s.Named)) {
		if !slices.ContainsFunc(roles, func(r *Role) bool { return r.Name == name }) {
			return nil, d.Errorf(0, "%s names the role %s, but this table's roles are %s", s.Flag, name, RoleNames(roles))
		}
	}
	l, top, ok := d.FindHeader(s)
	if len(l.Rows) == 0 {
		return nil, d.NoRows(l)
	}
	header := l.Rows[top]
	found, err := s.Match(header.Cells, true)
	switch {
	case err != nil && found != nil:
		return nil, d.Errorf(header.Line, "%v", err)
	case err != nil:
		what := map[bool]string{false: "the headers are", true: "the first row is"}[s.NoHeader]
		return nil, d.Errorf(header.Line, "%v; %s %s; %s", err, what, QuoteAll(header.Cells), s.advise(l.Rows[top:]))
	case !ok && !s.NoHeader && s.Flag == "--columns":
		d.Notef(header.Line, "%s was taken for the header; if that row is data, use --no-header", QuoteAll(header.Cells))
	case !ok && !s.NoHeader:
		d.Notef(header.Line, "%s was taken for the header", QuoteAll(header.Cells))
	}
	t := d.TableAt(l, top, !s.NoHeader, found)
	t.flag = s.Flag
	for _, r := range roles {
		if parts := s.namedParts(r, header.Cells, true); len(parts) > 1 && found.Of(r) >= 0 {
			t.Assign(r, parts...)
		}
	}
	return t, nil
}

// advise says how to name the columns that are missing.
func (s *Schema) advise(rows []Row) string {
	var flags []string
	_, needs, _, _ := s.assign(rows[0].Cells, true) // There are none if a named column is missing.
	for _, group := range needs {
		if flag := s.Suggest(append(slices.Clone(group), s.Wanted...), rows); flag != "" {
			flags = append(flags, flag)
		}
	}
	if flags == nil {
		return "name the columns with " + s.Flag + ", by header or by number"
	}
	return "to name them, for example, use " + strings.Join(flags, " or ")
}

// NoRows explains a layout without rows.
func (d *Document) NoRows(l Layout) error {
	for _, err := range d.Rows(l.Separator) {
		if err != nil {
			return err
		}
	}
	return d.Errorf(0, "the table has no rows")
}

// Each calls read with every row of data. It leaves out the header, also where
// that is repeated, as in files that were joined, and the footnotes: the last rows,
// if they come after a blank one and have a single cell of several words.
func (t *Table) Each(read func(Row) error) error {
	if t.joins != nil {
		read = t.joining(read)
	}
	var footnotes []Row
	previous := t.start
	for w, err := range t.Rows(t.Separator) {
		if err == nil && t.valueless != nil && w.Line >= cmp.Or(t.Header.Line, t.start) {
			err = t.checkValues(w)
		}
		switch {
		case err != nil:
			return err
		case w.Line < t.start || IsRemark(w.Cells...) || slices.Equal(w.Cells, t.Header.Cells) || t.margins != nil && t.hasMargin(w):
		case len(w.Cells) > t.width && !t.Workbook:
			return t.Errorf(w.Line, "this row has %d cells, but the table has %d columns; put quotes around a cell that holds %q, or name the right --delimiter",
				len(w.Cells), t.width, t.Separator)
		case len(w.Cells) == 1 && strings.Contains(w.Cells[0], " ") && (footnotes != nil || w.Line > previous+1):
			w.Cells = slices.Clone(w.Cells)
			footnotes = append(footnotes, w)
		default:
			for _, held := range footnotes {
				err = cmp.Or(err, read(held))
			}
			if err = cmp.Or(err, read(w)); err != nil {
				return err
			}
			footnotes = nil
		}
		previous = w.Line
	}
	t.NoteTally(t.totals, "the row %s was left out, as a sum of others")
	t.totals = Tally{}
	if footnotes != nil && !t.footnoted {
		t.footnoted = true
		t.Notef(footnotes[0].Line, "the table ends here; %s was taken for a footnote", Quote(footnotes[0].Cells[0]))
	}
	return nil
}

// IsRemark reports whether a row of these cells is a comment, or a fence or a rule that came along from Markdown or a database.
func IsRemark(cells ...string) bool {
	if len(cells) > 1 && strings.HasPrefix(strings.TrimPrefix(cells[len(cells)-1], ":"), "---") {
		return All(cells, func(cell string) bool { return strings.Trim(cell, "-:") == "" })
	}
	return len(cells) == 1 && (strings.HasPrefix(cells[0], "# ") || strings.HasPrefix(cells[0], "```") || psqlFrame.MatchString(cells[0]))
}

// psqlFrame matches the rule below a header and the count of rows, as PostgreSQL's client prints them.
var psqlFrame = regexp.MustCompile(`^(\+?(-+\+)+-*|\(\d+ rows?\))$`)

// checkValues returns a fault if a column that is used has no value in this row.
func (t *Table) checkValues(w Row) error {
	for _, c := range t.valuelessOn(w.Line) {
		column := int(c.Column)
		r := t.roleOf(column)
		used, distance := r != nil, r != nil && r.holds == Distances
		if g := t.grid; g != nil {
			_, isValue := slices.BinarySearch(g.Values, column)
			used, distance = used || isValue || column == g.NameColumn, isValue && g.Distances
		}
		if used && (!distance || !IsMissing(c.Text)) && !SaysSum(w.Label()) {
			return t.valuelessFault(c)
		}
	}
	return nil
}

// NoteUnused lists the columns that have a header and no role, but for those that have a note of their own.
func (t *Table) NoteUnused(noted ...int) {
	var unused []string
	for column, header := range t.Header.Cells {
		if header != "" && !t.Uses(column) && !slices.Contains(noted, column) {
			unused = append(unused, header)
		}
	}
	if unused != nil {
		t.Notef(t.Header.Line, "columns not used: %s", QuoteAll(unused))
	}
}

// Synonyms lists the columns that have a role by another header than its name, and
// not because the user said so. It returns "" if there is none.
func (t *Table) Synonyms(s *Schema) string {
	var chosen []string
	for _, r := range slices.SortedFunc(maps.Keys(t.Columns), func(a, b *Role) int { return t.Columns[a] - t.Columns[b] }) {
		if header := t.Header.Cell(t.Columns[r]); s.Named[r.Name] == "" && Fold(header) != r.Name && header != "" {
			chosen = append(chosen, Quote(header)+" as the "+r.Name)
		}
	}
	return List(chosen, "and")
}
