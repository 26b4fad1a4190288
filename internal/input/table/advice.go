package table

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// This file spells the flags that end a message, so that they work when pasted.

var plainWord = regexp.MustCompile(`^[\pL\pN_=+,./:%@-]+$`)

// ShellWord returns text as one word of a shell's command.
func ShellWord(text string) string {
	if plainWord.MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

// reference returns what a flag calls a column: its header if that is safe, or else its number.
func reference(header []string, column int) string {
	name := Row{Cells: header}.Cell(column)
	if strings.ContainsAny(name, ",=+;'") || Quote(name) != `"`+name+`"` || findHeader(header, name) != column {
		return strconv.Itoa(column + 1)
	}
	return name
}

// Use returns the flag that gives a role the columns, or none.
func (t *Table) Use(r *Role, columns ...int) string {
	var names []string
	for _, column := range columns {
		for _, part := range t.Parts(column) {
			names = append(names, reference(t.Header.Cells, part))
		}
	}
	return t.flag + " " + ShellWord(r.Name+"="+strings.Join(names, "+"))
}

// UseAll returns the flag that gives each role its column.
func (t *Table) UseAll(roles []*Role, found Columns) string {
	return (&Schema{Flag: t.flag}).spell(roles, t.Header.Cells, found)
}

// spell returns the flag that gives the roles their columns, but for those that the user has named.
func (s *Schema) spell(roles []*Role, header []string, found Columns) string {
	var pairs []string
	for _, r := range roles {
		if _, named := s.Named[r.Name]; !named && s.NoHeader {
			pairs = append(pairs, r.Name+"="+strconv.Itoa(found[r]+1))
		} else if !named {
			pairs = append(pairs, r.Name+"="+reference(header, found[r]))
		}
	}
	return s.Flag + " " + ShellWord(strings.Join(pairs, ","))
}

// Suggest returns a flag that gives the roles likely columns of the rows, whose
// first is the header, or "" if there are not enough. Names get the first columns,
// words before numbers, and numbers get the last.
func (s *Schema) Suggest(roles []*Role, rows []Row) string {
	bare := *s // If too few columns are left, the optional roles give up theirs.
	bare.Optional = slices.DeleteFunc(slices.Clone(s.Optional), func(r *Role) bool { return !slices.Contains(roles, r) })
	return cmp.Or(s.suggest(roles, rows), bare.suggest(roles, rows))
}

func (s *Schema) suggest(roles []*Role, rows []Row) string {
	header, data := rows[0].Cells, rows[min(1, len(rows)-1):]
	found, _, _, err := s.assign(header, true)
	if err != nil {
		return ""
	}
	var words, numbers, counters []int
	for column := range min(len(header), sheetColumns) {
		p := Profile{Counter: true}
		for _, w := range data {
			p.count(w.Cell(column))
		}
		switch {
		case found.Uses(column) || p.Filled == 0:
		case p.Counter && p.Filled > 1 && (header[column] == "" || strings.HasSuffix(Fold(header[column]), "id")):
			counters = append(counters, column)
		case p.IsNumeric():
			numbers = append(numbers, column)
		default:
			words = append(words, column)
		}
	}
	for _, r := range slices.Backward(roles) {
		if found.Of(r) < 0 && r.holds >= Numbers && len(numbers) > 0 {
			found[r], numbers = numbers[len(numbers)-1], numbers[:len(numbers)-1]
		}
	}
	names := slices.Concat(words, numbers, counters)
	for _, r := range roles {
		if found.Of(r) < 0 && (r.holds >= Numbers || len(names) == 0) {
			return ""
		} else if found.Of(r) < 0 {
			found[r], names = names[0], names[1:]
		}
	}
	return s.spell(roles, header, found)
}
