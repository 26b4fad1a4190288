package table

// This file says what a plan is: as the options that state it, and as notes on what it leaves unused.

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
)

// Report notes the rows and the columns that the plan leaves out. It is the only code that does.
func (t *Table) Report() {
	var sums fault.Tally
	for _, s := range t.Skips {
		switch s.Kind {
		case Title:
			t.Notef(s.To+1, "the table starts here; what is above it was taken for a title")
		case Subtitle:
			t.Notef(s.From, "%s was taken for the header of the rows' names", fault.Quote(s.Label))
		case Footnote:
			t.Notef(s.From, "the table ends here; %s was taken for a footnote", fault.Quote(s.Label))
		case Sum:
			sums.Add(s.From, s.Label)
		}
	}
	t.NoteTally(sums, "the row %s was left out, as a sum of others")
	hinted := map[int]bool{}
	for _, h := range t.Hints {
		if hinted[h.Column] = true; h.Note != nil {
			t.Notes.Add(h.Note)
		}
	}
	var unused []string
	for column, header := range t.Header.Cells {
		if header != "" && !hinted[column] && !t.Uses(column) && !t.IsLayersOwn(column) {
			unused = append(unused, header)
		}
	}
	if unused != nil {
		t.Notef(t.Header.Line, "columns not used: %s", fault.QuoteAll(unused))
	}
}

// IsLayersOwn reports whether a column is none of the user's: the one for a layer's shapes, or the key that numbers its features.
func (t *Table) IsLayersOwn(column int) bool {
	return t.Layer != nil && column >= len(t.Layer.Fields)-lex.Count(t.Layer.Key != "")
}

// Hint starts the note on a column that has no role, to which the caller adds what it could be.
func (t *Table) Hint(column int) *fault.Message {
	note := fault.At(t.Name, t.Header.Line, "%s is not used", t.Heading(column))
	t.Hints = append(t.Hints, Hint{column, note})
	return note
}

// Offer hints that a column could have one of the roles, if there are any.
func (t *Table) Offer(column int, roles ...*Role) {
	if len(roles) > 0 {
		note := t.Hint(column)
		for _, r := range roles {
			note.Use("if it is the "+r.Name, t.As(r, column))
		}
	}
}

// Reference returns what an option calls the columns: their headers where that is safe, or else their numbers.
func (t *Table) Reference(columns ...int) string {
	var names []string
	for _, column := range columns {
		for _, part := range t.Parts(column) {
			names = append(names, reference(t.Header.Cells, part))
		}
	}
	return strings.Join(names, "+")
}

func reference(header []string, column int) string {
	name := Row{Cells: header}.Cell(column)
	if strings.ContainsAny(name, ",=+;'") || fault.Quote(name) != `"`+name+`"` || FindColumn(header, name) != column {
		number := strconv.Itoa(column + 1)
		for slices.ContainsFunc(header, func(h string) bool { return lex.Fold(h) == number }) { // A header goes before a number.
			number = "0" + number
		}
		return number
	}
	return name
}

// As returns the setting that gives a role the columns, or none.
func (t *Table) As(r *Role, columns ...int) option.Setting {
	return t.Options.ColumnsBy.Is(r.Name + "=" + t.Reference(columns...))
}

// AsAll returns the setting that gives each role its column.
func (t *Table) AsAll(roles []*Role, found Columns) option.Setting {
	return Options{ColumnsBy: t.Options.ColumnsBy}.setting(roles, t.Header.Cells, found)
}

// setting gives the roles their columns, but for those that the user has named.
func (o Options) setting(roles []*Role, header []string, found Columns) option.Setting {
	if o.NoHeader {
		header = nil
	}
	var pairs []string
	for _, r := range roles {
		if !o.Names(r) {
			pairs = append(pairs, r.Name+"="+reference(header, found[r]))
		}
	}
	return o.ColumnsBy.Is(strings.Join(pairs, ","))
}

// Settings state the header and the rows to skip.
func (t *Table) Settings() []option.Setting {
	skips := option.SkipRows.Is(t.SkippedLines())
	switch {
	case t.Header.Cells == nil:
		return []option.Setting{option.NoHeader.On(), skips}
	case t.Header.Line > 0:
		return []option.Setting{option.Header.Is(strconv.Itoa(t.Header.Line)), skips}
	}
	return []option.Setting{skips}
}

// SkippedLines returns the lines that the plan leaves out below its header, and these, as [ParseSkips] takes them.
func (t *Table) SkippedLines(more ...int) string {
	p := Plan{Skips: slices.Clone(t.Skips)}
	for _, line := range more {
		p.skip(Skip{From: line, To: line})
	}
	var runs []string
	for _, s := range p.Skips {
		switch {
		case s.Kind == Title && t.Header.Cells != nil:
		case s.From == s.To:
			runs = append(runs, strconv.Itoa(s.From))
		default:
			runs = append(runs, fmt.Sprintf("%d-%d", s.From, s.To))
		}
	}
	return cmp.Or(strings.Join(runs, ","), NoSkips)
}

// Suggest returns, for each group of roles that a table may have, a setting that gives them
// likely columns of the rows, whose first is the header.
func (s Schema) Suggest(o Options, rows []Row) (ways fault.Either) {
	for _, group := range s.Needs {
		roles := slices.Concat(group, s.Wanted)
		bare := s // If too few columns are left, the optional roles give up theirs.
		bare.Optional = s.Wanted
		for _, schema := range []Schema{s, bare} {
			if found := schema.guess(o, roles, rows); found != nil {
				ways = append(ways, []option.Setting{o.setting(roles, rows[0].Cells, found)})
				break
			}
		}
	}
	return ways
}

// guess gives numbers the last columns of numbers, and names the first of the others: words before
// numbers, and those before remarks and the numbers of the rows. It returns nil if there are too few.
func (s Schema) guess(o Options, roles []*Role, rows []Row) Columns {
	header, data := rows[0].Cells, rows[min(1, len(rows)-1):]
	found, missing := s.namedColumns(o, header, true)
	if missing != nil {
		return nil
	} else if needs, _ := s.findUsual(o, header, found); !slices.Contains(slices.Concat(needs...), roles[0]) {
		return nil
	}
	var words, numbers, last []int
	for column := range min(len(header), widestHeader) {
		p, cells := Profile{Counter: true}, ColumnOf(data, column)
		for _, cell := range cells {
			p.count(cell)
		}
		switch {
		case found.Uses(column) || p.Filled == 0:
		case p.Counter && p.Filled > 1 && (header[column] == "" || strings.HasSuffix(lex.Fold(header[column]), "id")):
			last = append(last, column)
		case p.IsNumeric():
			numbers = append(numbers, column)
		case column > 1 && p.Filled > 2 && lex.Distinct(cells) && strings.Count(strings.Join(cells, ""), " ") >= p.Filled:
			last = slices.Insert(last, 0, column)
		default:
			words = append(words, column)
		}
	}
	for _, r := range slices.Backward(roles) {
		if found.Of(r) < 0 && r.Holds >= Numbers && len(numbers) > 0 {
			found[r], numbers = numbers[len(numbers)-1], numbers[:len(numbers)-1]
		}
	}
	names := slices.Concat(words, numbers, last)
	for _, r := range roles {
		if found.Of(r) < 0 && (r.Holds >= Numbers || len(names) == 0) {
			return nil
		} else if found.Of(r) < 0 {
			found[r], names = names[0], names[1:]
		}
	}
	return found
}
