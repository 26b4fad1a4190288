package table

// This file is the stage that finds the delimiter.

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
)

// Options are what the user has stated of a table. What is zero is sniffed.
type Options struct {
	Delimiter, Decimal string
	Header             int // its line
	NoHeader           bool
	// Columns has the header or the number of each role's column, or "" for none. They came from the option ColumnsBy.
	Columns   map[string]string
	ColumnsBy option.Name
	// Skips are all the lines to leave out, unless they are nil.
	Skips []Skip
}

// Names reports whether the user has named a column for one of the roles, or said that there is none.
func (o Options) Names(roles ...*Role) bool {
	return slices.ContainsFunc(roles, func(r *Role) bool { _, named := o.Columns[r.Name]; return named })
}

// Naming returns the options with the column of one more role.
func (o Options) Naming(r *Role, header string) Options {
	columns := map[string]string{}
	maps.Copy(columns, o.Columns)
	columns[r.Name], o.Columns = header, columns
	return o
}

// Without returns the options without the columns of some roles.
func (o Options) Without(roles ...*Role) Options {
	o.Columns = maps.Clone(o.Columns)
	for _, r := range roles {
		delete(o.Columns, r.Name)
	}
	return o
}

// NoSkips is how the user says that no row is left out.
const NoSkips = "none"

// ParseSkips reads lines such as "7,12-14". It returns nil for "".
func ParseSkips(text string) (skips []Skip, ok bool) {
	if text == NoSkips {
		return []Skip{}, true
	}
	for item := range strings.FieldsFuncSeq(text, func(c rune) bool { return c == ',' || c == ' ' }) {
		from, to, ok := lex.Range(item, "-")
		if !ok || from < 1 || to < from {
			return nil, false
		}
		skips = append(skips, Skip{From: from, To: to, Kind: Asked})
	}
	slices.SortFunc(skips, func(a, b Skip) int { return a.From - b.From })
	return skips, true
}

// A Delimiter is what may part the cells.
type Delimiter struct {
	Name string
	Char byte
}

// Delimiters are in the order in which they win a tie: a comma may be a decimal mark.
var Delimiters = []Delimiter{{"tab", '\t'}, {"semicolon", ';'}, {"bar", '|'}, {"comma", ','}, {"blank", ' '}}

// DelimiterName returns the word for one of the Delimiters.
func DelimiterName(char byte) string {
	return Delimiters[slices.IndexFunc(Delimiters, func(d Delimiter) bool { return d.Char == char })].Name
}

// A Layout is the first rows of a table, as one delimiter splits them.
type Layout struct {
	Delimiter byte
	Rows      []Row
	split     int // how many of the rows have several cells
}

// A Sample is the start of a file, which is all that the delimiter and the header are found by.
type Sample struct {
	*source.File
	Options
	// Layouts are the ways to split it, the likeliest first.
	Layouts []Layout
}

// Sniff splits the first rows by each delimiter that the options allow.
func Sniff(f *source.File, o Options) Sample {
	s := Sample{File: f, Options: o}
	for _, d := range Delimiters {
		if f.HasCells() && d.Char == '\t' || !f.HasCells() && cmp.Or(o.Delimiter, d.Name) == d.Name {
			s.Layouts = append(s.Layouts, s.layout(d.Char))
		}
	}
	slices.SortStableFunc(s.Layouts, func(a, b Layout) int { return cmp.Compare(b.likelihood(), a.likelihood()) })
	return s
}

func (s Sample) layout(delimiter byte) Layout {
	const fewest, most = 3, 50 // rows
	l, size := Layout{Delimiter: delimiter}, 0
	for w, err := range Rows(s.File, delimiter) {
		if err != nil || len(l.Rows) == most || len(l.Rows) >= fewest && size > source.SampleBytes {
			break
		}
		skipped := w.Line < s.Header || slices.ContainsFunc(s.Skips, func(skip Skip) bool { return skip.From <= w.Line && w.Line <= skip.To })
		if skipped || len(l.Rows) == 0 && IsDelimiterLine(w) || IsRemark(w.Cells...) {
			continue
		}
		for _, cell := range w.Cells {
			size += len(cell) + 1
		}
		w.Cells = slices.Clone(w.Cells)
		l.Rows, l.split = append(l.Rows, w), l.split+lex.Count(w.Width > 1)
	}
	return l
}

// likelihood counts blanks for less, since names and titles have them too.
func (l Layout) likelihood() int {
	if l.Delimiter == ' ' {
		return l.split
	}
	return 2 * l.split
}

// Top returns the index of the first row that is as wide as most: the header or
// the first data, but not a title.
func (l Layout) Top() int {
	widths := make([]int, max(len(l.Rows), 1))
	for i, w := range l.Rows {
		widths[i] = len(w.Cells)
	}
	slices.Sort(widths)
	usual := max(widths[len(widths)/2], 2)
	return max(0, slices.IndexFunc(l.Rows, func(w Row) bool { return len(w.Cells) >= usual }))
}

// Check returns a fault if there is no row under the likeliest delimiter.
func (s Sample) Check() error {
	if l := s.Layouts[0]; len(l.Rows) > 0 && (s.Header == 0 || l.Rows[0].Line == s.Header) {
		return nil
	}
	for _, err := range Rows(s.File, s.Layouts[0].Delimiter) {
		if err != nil {
			return err
		}
	}
	if s.Header > 0 {
		return s.Errorf(s.Header, "%s names this line, but no row starts on it", option.Header)
	}
	return s.Errorf(0, "the table has no rows")
}
