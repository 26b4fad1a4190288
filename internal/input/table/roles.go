package table

// This file is the stage that gives columns their roles by their headers.

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
)

// A Role is what a column is for.
type Role struct {
	Name    string
	Holds   Content
	Headers *lex.Pattern // its usual ones
}

// A Content is what the cells of a column are.
type Content int

// The contents.
const (
	Names  Content = iota
	Labels         // names, of which a table may have several columns: the first will do
	Numbers
	Measures // numbers, such as distances, that a row may lack; of several columns, the format chooses
	Degrees  // numbers that have no thousands
)

// NewRole returns a role, with a regular expression for its usual headers as [lex.Fold] leaves them.
func NewRole(name string, holds Content, headers string) *Role {
	return &Role{name, holds, lex.Headers(headers)}
}

// Fits reports whether a header is a usual one for the role.
func (r *Role) Fits(header string) bool { return r.Headers.Fits(header) }

// HeadsAmounts reports whether a row or a column of a matrix holds the role's amounts.
// With a mere synonym above nothing but marks, it is a set or an element.
func (r *Role) HeadsAmounts(header string, hasNumbers bool) bool {
	return r.Fits(header) && (hasNumbers || lex.Fold(header) == r.Name)
}

// RoleNames lists roles for a message.
func RoleNames(roles []*Role) string {
	names := make([]string, len(roles))
	for i, r := range roles {
		names[i] = r.Name
	}
	return fault.List(names, "and")
}

// cutWords are what the usual headers end with, where they are longer than dBASE allows.
var cutWords = strings.Fields("id name destination traveltime walktime time minutes seconds kilometers meters miles length distance cost " +
	"population inhabitants residents einwohnerzahl weight capacity radius latitude longitude requirement transaction")

// Uncut completes a header that a shapefile has cut to ten letters, such as "Total_Kilo".
func Uncut(header string) string {
	const longestField = 10
	if len(header) != longestField {
		return header
	}
	words := lex.Words(header)
	for _, word := range cutWords {
		if len(words) > 0 && strings.HasSuffix(strings.ToLower(header), words[len(words)-1]) {
			if rest, ok := strings.CutPrefix(word, words[len(words)-1]); ok {
				return header + rest
			}
		}
	}
	return header
}

// A Schema says which columns a table has.
type Schema struct {
	Needs    [][]*Role // It has all the roles of one of these groups.
	Optional []*Role
	Wanted   []*Role           // those of the optional roles that other options call for
	Hints    map[string]string // like Options.Columns, but these need not be there
	// Fallbacks are tried in order for the roles that no usual header has.
	Fallbacks []Fallback
}

// Needing returns the schema of a table that has just these roles.
func Needing(roles ...*Role) Schema { return Schema{Needs: [][]*Role{roles}} }

// Roles returns all that the table may have.
func (s Schema) Roles() []*Role { return append(slices.Concat(s.Needs...), s.Optional...) }

// A Fallback is a role with other usual headers.
type Fallback struct {
	Role    *Role
	Headers *lex.Pattern // of folded headers
	Beside  *lex.Pattern // If it is not nil, another header must match it.
}

// Columns maps roles to their columns, from 0.
type Columns map[*Role]int

// Of returns the column of a role, or -1.
func (c Columns) Of(r *Role) int {
	if column, ok := c[r]; ok {
		return column
	}
	return -1
}

// Uses reports whether some role has the column.
func (c Columns) Uses(column int) bool {
	return slices.Contains(slices.Collect(maps.Values(c)), column)
}

// match finds the columns in a row that may be the header. With byNumber, the options may give them by number.
// It returns a doubt and no columns if this is not the header, and a doubt and columns if it can be read in two ways.
func (s Schema) match(o Options, header []string, byNumber bool) (Columns, *fault.Message) {
	found, missing := s.namedColumns(o, header, byNumber)
	if missing != nil {
		return nil, missing
	}
	needs, doubts := s.findUsual(o, header, found)
	lacks := func(r *Role) bool { return found.Of(r) < 0 }
	whole := slices.DeleteFunc(slices.Clone(needs), func(group []*Role) bool { return slices.ContainsFunc(group, lacks) })
	if len(whole) == 0 {
		var names []string
		for _, group := range needs {
			names = append(names, RoleNames(slices.DeleteFunc(slices.Clone(group), func(r *Role) bool { return !lacks(r) })))
		}
		return nil, fault.New("no column is known to hold the %s", strings.Join(names, ", or the "))
	} else if len(whole) > 1 {
		return found, fault.New("there are columns for %s and for %s", RoleNames(whole[0]), RoleNames(whole[1])).
			Try("use %s", fault.Either{{o.setting(whole[0], header, found)}, {o.setting(whole[1], header, found)}})
	}
	kept := slices.Concat(whole[0], s.Optional)
	maps.DeleteFunc(found, func(r *Role, _ int) bool { return !slices.Contains(kept, r) })
	var doubt *fault.Message
	for _, r := range kept {
		doubt = cmp.Or(doubt, doubts[r])
	}
	return found, doubt
}

// namedColumns finds the columns that the user named. Of several, a role has the first.
func (s Schema) namedColumns(o Options, header []string, byNumber bool) (Columns, *fault.Message) {
	found := Columns{}
	for _, r := range s.Roles() {
		parts := s.namedParts(o, r, header, byNumber)
		if parts == nil && o.Columns[r.Name] != "" {
			return nil, fault.New("%s has %s=%s, but there is no such column", o.ColumnsBy, r.Name, o.Columns[r.Name])
		}
		for _, column := range parts {
			found[r], r = column, new(Role) // The others are taken all the same.
		}
	}
	return found, nil
}

// namedParts returns the columns that a name such as "file+line" stands for, or nil.
func (s Schema) namedParts(o Options, r *Role, header []string, byNumber bool) (parts []int) {
	name, required := o.Columns[r.Name]
	if !required {
		name = s.Hints[r.Name]
	}
	find := func(name string) int {
		if column := FindColumn(header, name); column >= 0 && !o.NoHeader {
			return column
		}
		if n, err := strconv.Atoi(strings.TrimSpace(name)); required && byNumber && err == nil && n <= len(header) {
			return n - 1
		}
		return -1
	}
	if column := find(name); column >= 0 && strings.Count(name, "+") <= strings.Count(header[column], "+") {
		return []int{column}
	}
	for part := range strings.SplitSeq(name, "+") {
		if parts = append(parts, find(part)); parts[len(parts)-1] < 0 {
			return nil
		}
	}
	return parts
}

// FindColumn returns the column whose header is most like the name, or -1.
func FindColumn(header []string, name string) int {
	for _, form := range []func(string) string{strings.TrimSpace, strings.ToLower, lex.Fold} {
		want := form(name)
		if column := slices.IndexFunc(header, func(h string) bool { return form(h) == want }); column >= 0 && want != "" {
			return column
		}
	}
	return -1
}

// findUsual gives each role that the user has not named the column that has its name, or else a usual header.
// If several have, it takes the first, with a doubt. The needs are the groups of which the user has named a role, or else all.
func (s Schema) findUsual(o Options, header []string, found Columns) (needs [][]*Role, doubts map[*Role]*fault.Message) {
	needs = slices.DeleteFunc(slices.Clone(s.Needs), func(group []*Role) bool {
		return !slices.ContainsFunc(group, func(r *Role) bool { return found.Of(r) >= 0 })
	})
	if len(needs) == 0 {
		needs = s.Needs
	}
	var tries []Fallback
	roles := append(slices.Concat(needs...), s.Optional...)
	for _, r := range roles {
		tries = append(tries, Fallback{Role: r, Headers: r.Headers})
	}
	doubts, folded := map[*Role]*fault.Message{}, make([]string, len(header))
	for column, h := range header {
		folded[column] = lex.Fold(Uncut(h))
	}
	for _, try := range append(tries, s.Fallbacks...) {
		r := try.Role
		if o.NoHeader || o.Names(r) || found.Of(r) >= 0 || !slices.Contains(roles, r) || try.Beside != nil && !slices.ContainsFunc(folded, try.Beside.MatchString) {
			continue
		}
		alike := try.candidates(folded, found)
		if alike == nil {
			continue
		}
		// Which of its names a thing goes by does not change what it covers.
		if found[r] = alike[0]; len(alike) > 1 && r.Holds != Labels && r.Holds != Measures && (len(alike) > 2 || !isIDAndName(folded[alike[0]], folded[alike[1]])) {
			doubts[r] = fault.New("both %s (column %d) and %s (column %d) could be the %s", fault.Quote(header[alike[0]]), alike[0]+1, fault.Quote(header[alike[1]]), alike[1]+1, r.Name).
				Try("use %s", fault.Either{{o.setting([]*Role{r}, header, Columns{r: alike[0]})}, {o.setting([]*Role{r}, header, Columns{r: alike[1]})}})
		}
	}
	return needs, doubts
}

// candidates returns the free columns that have the role's own name, or else one of the headers.
func (f Fallback) candidates(folded []string, found Columns) (alike []int) {
	var exact []int
	for column, h := range folded {
		switch {
		case h != f.Role.Name && !f.Headers.MatchString(h) || found.Uses(column):
		case h == f.Role.Name:
			exact = append(exact, column)
		default:
			alike = append(alike, column)
		}
	}
	if exact != nil {
		return exact
	}
	return alike
}

var idOrName = lex.NewPattern(`(o?id|name)$`)

// isIDAndName reports whether two folded headers are like "siteid" and "sitename".
func isIDAndName(a, b string) bool {
	stem := func(h string) string { return idOrName.Regexp().ReplaceAllString(h, "") }
	return a != b && stem(a) == stem(b)
}
