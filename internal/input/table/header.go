package table

// This file is the stage that finds where a table starts and ends.

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
)

// widestHeader is how many columns a header with roles may have, as a spreadsheet does.
const widestHeader = 1 << 14

// A Heading is a row that may be the header.
type Heading struct {
	Layout
	At int // among the layout's rows
}

// Row returns the row itself.
func (h Heading) Row() Row { return h.Rows[h.At] }

// Top returns the row that the table starts with, if no header shows a better one.
func (s Sample) Top(l Layout) Heading {
	if s.startIsStated() {
		return Heading{l, 0}
	}
	return Heading{l, l.Top()}
}

func (s Sample) startIsStated() bool { return s.Header > 0 || s.NoHeader && s.Skips != nil }

// FindHeader returns the first row that has the columns which a schema needs, under the likeliest
// delimiter, and those columns. If there is none, it returns the top row and nil.
func (s Sample) FindHeader(schema Schema) (Heading, Columns) {
	likeliest := s.Layouts[0]
	for i, l := range s.Layouts {
		for at, w := range l.Rows {
			if at > 0 && s.startIsStated() || len(w.Cells) < 2 || len(w.Cells) > widestHeader || lex.IsDigits(w.Cells[0]) && lex.IsDigits(w.Cells[1]) && len(s.Columns) == 0 {
				continue
			}
			if found, _ := schema.match(s.Options, w.Cells, false); found != nil && !l.isData(at, found) && (i == 0 || !likeliest.splits(w.Line)) {
				h := s.withRowNames(Heading{l, at})
				found, _ = schema.match(s.Options, h.Row().Cells, false)
				return h, found
			}
		}
	}
	if len(likeliest.Rows) > 0 && !s.NoHeader {
		if h := s.withRowNames(Heading{likeliest, 0}); h.Row().Width != likeliest.Rows[0].Width {
			return h, nil
		}
	}
	return s.Top(likeliest), nil
}

// Fits reports whether some row is the header of a schema.
func (s Sample) Fits(schema Schema) bool {
	_, found := s.FindHeader(schema)
	return found != nil
}

// splits reports whether a line is a full row under this delimiter. Words within
// one of its cells are then no header.
func (l Layout) splits(line int) bool {
	top := l.Top()
	return l.Delimiter != ' ' && slices.ContainsFunc(l.Rows, func(w Row) bool {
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
		if lex.IsNumber(cell) && lex.IsNumber(l.Rows[at-1].Cell(column)) || found.Uses(column) && slices.ContainsFunc(l.Rows, func(other Row) bool {
			return other.Line > w.Line && other.Cell(column) == cell && !slices.Equal(other.Cells, w.Cells)
		}) {
			return true
		}
	}
	return at == len(l.Rows)-1
}

// withRowNames gives a header an empty corner, if it has one cell fewer than each row below because R wrote the rows' names first.
func (s Sample) withRowNames(h Heading) Heading {
	header, rows := h.Row(), h.Rows[h.At+1:]
	if len(rows) == 0 || slices.ContainsFunc(rows, func(w Row) bool { return w.Width != header.Width+1 }) || cmp.Or(ColumnOf(rows, len(header.Cells))...) == "" {
		return h
	}
	// A comma or a blank too many may also be a decimal mark, or part of a name.
	names, quoted := ColumnOf(rows, 0), strings.Contains(s.Head(), `"`+header.Cells[0]+`"`)
	if !lex.Distinct(names) || s.HasCells() || !quoted && (h.Delimiter == ',' || h.Delimiter == ' ' && !lex.All(names, lex.IsDigits)) {
		return h
	}
	return h.withCorner()
}

func (h Heading) withCorner() Heading {
	header := h.Row()
	h.Rows = slices.Clone(h.Rows)
	h.Rows[h.At] = Row{header.Line, append([]string{""}, header.Cells...), h.Rows[h.At+1].Width}
	return h
}

// TableAt returns the table whose header, or else first data, is that row. No column has a role yet.
func (s Sample) TableAt(h Heading, isHeader bool) *Table {
	first := h.Row()
	t := &Table{File: s.File, Options: s.Options, Plan: Plan{Delimiter: h.Delimiter, Start: first.Line, Width: first.Width, Skips: slices.Clone(s.Skips)}}
	if isHeader {
		t.Header = first
		t.Start++
	}
	if h.At > 0 {
		t.skip(Skip{h.Rows[0].Line, first.Line - 1, Title, h.Rows[0].Label()})
	}
	if s.Skips == nil {
		t.findFootnotes()
	}
	return t
}

// findFootnotes skips the last rows if they come after a blank one, and each has a single cell of several words.
func (t *Table) findFootnotes() {
	isNote := func(cells []string) bool { return len(cells) == 1 && strings.Contains(cells[0], " ") }
	text := strings.TrimRight(t.Text, " \t\n"+string(t.Delimiter))
	if last, err := SplitLine(t.File, nil, text[strings.LastIndexByte(text, '\n')+1:], t.Delimiter); err == nil && len(last) > 1 && !IsRemark(last...) && !strings.HasSuffix(text, `"`) {
		return // Most tables show so in their last line.
	}
	notes, previous := Skip{Kind: Footnote}, t.Start
	for w, err := range Rows(t.File, t.Delimiter) {
		switch {
		case err != nil:
			return
		case w.Line < t.Start || IsRemark(w.Cells...):
		case !isNote(w.Cells):
			notes.From = 0
		case notes.From == 0 && w.Line > previous+1:
			notes.From, notes.Label = w.Line, w.Cells[0]
		}
		previous, notes.To = w.Line, w.Line
	}
	if notes.From > 0 {
		t.skip(notes)
	}
}

// Open finds the header, and the columns that it gives the roles of a schema.
func (s Sample) Open(schema Schema) (*Table, error) {
	roles := schema.Roles()
	for _, name := range slices.Sorted(maps.Keys(s.Columns)) {
		if !slices.ContainsFunc(roles, func(r *Role) bool { return r.Name == name }) {
			return nil, s.Errorf(0, "%s names the role %s, but this table's roles are %s", s.ColumnsBy, name, RoleNames(roles))
		}
	}
	if err := s.Check(); err != nil {
		return nil, err
	}
	h, seen := s.FindHeader(schema)
	header := h.Row()
	found, doubt := schema.match(s.Options, header.Cells, true)
	if found == nil {
		doubt.Try("%s %s", map[bool]string{false: "the headers are", true: "the first row is"}[s.NoHeader], fault.QuoteAll(header.Cells))
		if ways := schema.Suggest(s.Options, h.Rows[h.At:]); ways != nil {
			doubt.Try("to name them, for example, use %s", ways)
		} else {
			doubt.Try("name the columns with %s, by header or by number", s.ColumnsBy)
		}
	}
	if doubt != nil {
		return nil, s.Errorf(header.Line, "%s", doubt.Cause).With(doubt.Remedies)
	}
	if seen == nil && !s.NoHeader && s.Header == 0 {
		if note := s.Notef(header.Line, "%s was taken for the header", fault.QuoteAll(header.Cells)); !s.Beside {
			note.Use("if that row is data", option.NoHeader.On())
		}
	}
	t := s.TableAt(h, !s.NoHeader)
	t.Roster = schema.Optional
	for _, r := range roles {
		switch parts := schema.namedParts(s.Options, r, header.Cells, true); {
		case found.Of(r) < 0:
		case parts != nil:
			t.Assign(r, Stated, parts...)
		case lex.Fold(header.Cell(found[r])) == r.Name:
			t.Assign(r, ByName, found[r])
		default:
			t.Assign(r, ByHeader, found[r])
		}
	}
	return t, nil
}
