// Package table turns text or a workbook into rows of cells under headers, finds
// the column of each role, and reads numbers as people write them. It knows
// nothing of sets: package format says which roles there are.
package table

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// A Table is a document whose delimiter and header are known.
type Table struct {
	*Document
	Separator byte
	Header    Row // it has no cells if the table has no header
	start     int // the first line that may hold data
	width     int // the most cells that a row may have
	Columns   Columns
	numeric   []int // the columns that hold numbers
	degrees   []int // those of them that hold degrees
	marks     *decimalMarks
	totals    Tally
	footnoted bool // a pass over the rows has noted them
}

// TableAt returns the table whose header, or else first data, is the row top of l.
func (d *Document) TableAt(l Layout, top int, hasHeader bool, found Columns) *Table {
	first := l.Rows[top]
	t := &Table{Document: d, Separator: l.Separator, start: first.Line, width: first.Width, Columns: found}
	for role, column := range found {
		if role.holds >= Numbers {
			t.numeric = append(t.numeric, column)
		}
		if role.holds == Degrees {
			t.degrees = append(t.degrees, column)
		}
	}
	slices.Sort(t.numeric)
	if hasHeader {
		t.Header = first
		t.start++
	}
	if top > 0 {
		d.Notef(first.Line, "the table starts here; what is above it was taken for a title")
	}
	return t
}

// widestHeader is the most columns that a spreadsheet has.
const widestHeader = 16_384

// FindHeader returns the first row that has the columns of s, under the likeliest delimiter.
// If none has, it returns the top row of the likeliest layout.
func (d *Document) FindHeader(s *Schema) (l Layout, top int, ok bool) {
	for _, l := range d.Layouts() {
		for top, w := range l.Rows {
			if len(w.Cells) < 2 || len(w.Cells) > widestHeader || IsDigits(w.Cells[0]) && IsDigits(w.Cells[1]) && len(s.Named) == 0 {
				continue
			}
			if found, _ := s.Match(w.Cells, false); found != nil {
				return l, top, true
			}
		}
	}
	return d.Layouts()[0], d.Layouts()[0].Top(), false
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
	advice := map[string]string{"--columns": " (if that row is data, use --no-header)"}[s.Flag]
	switch {
	case err != nil && found != nil:
		return nil, d.Errorf(header.Line, "%v", err)
	case err != nil && s.NoHeader:
		return nil, d.Errorf(header.Line, "%v, by number; the first row is %s", err, QuoteAll(header.Cells))
	case err != nil:
		return nil, d.Errorf(header.Line, "%v; the headers are %s%s", err, QuoteAll(header.Cells), advice)
	case !ok && !s.NoHeader:
		d.Notef(header.Line, "%s was taken for the header%s", QuoteAll(header.Cells), advice)
	}
	return d.TableAt(l, top, !s.NoHeader, found), nil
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

// NoteColumns tells which columns were chosen by a synonym, and which are not used.
func (t *Table) NoteColumns(s *Schema) {
	var chosen, unused []string
	byColumn := func(a, b *Role) int { return t.Columns[a] - t.Columns[b] }
	for _, role := range slices.SortedFunc(maps.Keys(t.Columns), byColumn) {
		if header := t.Header.Cell(t.Columns[role]); s.Named[role.Name] == "" && Fold(header) != role.Name && header != "" {
			chosen = append(chosen, Quote(header)+" as the "+role.Name)
		}
	}
	for column, header := range t.Header.Cells {
		if !t.Columns.Uses(column) && header != "" {
			unused = append(unused, header)
		}
	}
	if chosen != nil {
		t.Notef(t.Header.Line, "took %s", List(chosen, "and"))
	}
	if unused != nil {
		t.Notef(t.Header.Line, "columns not used: %s (see %s)", QuoteAll(unused), s.Flag)
	}
}

// Each calls read with every row of data. It leaves out the header, also where
// that is repeated, as in files that were joined, and the footnotes: the last rows,
// if they come after a blank one and have a single cell of several words.
func (t *Table) Each(read func(Row) error) error {
	var footnotes []Row
	previous := t.start
	for w, err := range t.Rows(t.Separator) {
		switch {
		case err != nil:
			return err
		case w.Line < t.start || IsRemark(w.Cells...) || slices.Equal(w.Cells, t.Header.Cells):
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
	t.NoteTally(t.totals, "the row %s was left out")
	if footnotes != nil && !t.footnoted {
		t.footnoted = true
		t.Notef(footnotes[0].Line, "the table ends here; %s was taken for a footnote", Quote(footnotes[0].Cells[0]))
	}
	return nil
}

var totalLabels = []string{"total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt"}

// IsTotalLabel reports whether a cell calls its row or column a sum.
func IsTotalLabel(cell string) bool {
	cell = strings.TrimSuffix(cell, ":")
	return slices.ContainsFunc(totalLabels, func(label string) bool { return len(label) == len(cell) && strings.EqualFold(label, cell) })
}

// Label returns the first cell that is not empty.
func (w Row) Label() string { return cmp.Or(w.Cells...) }

// IsTotal reports whether a row's label calls it a sum of the rows above, and counts it if so.
func (t *Table) IsTotal(w Row) bool {
	if !IsTotalLabel(w.Label()) {
		return false
	}
	t.totals.Add(w.Line, w.Label())
	return true
}

// IsRemark reports whether a row of these cells is a comment, or a fence that came along from Markdown.
func IsRemark(cells ...string) bool {
	return len(cells) == 1 && (strings.HasPrefix(cells[0], "# ") || strings.HasPrefix(cells[0], "```"))
}
