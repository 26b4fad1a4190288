package table

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A Role is what a column is for.
type Role struct {
	Name     string
	holds    Content
	synonyms *regexp.Regexp // of folded headers
}

// A Content is what the cells of a column are.
type Content int

// The contents.
const (
	Names  Content = iota
	Labels         // names, of which a table may have several columns: the first will do
	Numbers
	Distances // numbers, where no value means no route; of several columns, the format chooses
	Degrees   // numbers that have no thousands
)

// NewRole returns a role, with a regular expression for its usual headers.
func NewRole(name string, holds Content, synonyms string) *Role {
	return &Role{name, holds, Headers(synonyms)}
}

// Fits reports whether a header is a usual one for the role.
func (r *Role) Fits(header string) bool { return r.synonyms.MatchString(Fold(header)) }

// HeadsAmounts reports whether a row or a column of a matrix holds the role's amounts.
// With a mere synonym above nothing but marks, it is a set or an element.
func (r *Role) HeadsAmounts(header string, hasNumbers bool) bool {
	return r.Fits(header) && (hasNumbers || Fold(header) == r.Name)
}

var idOrName = regexp.MustCompile(`(o?id|name)$`)

var bracketed = regexp.MustCompile(`\(.*\)|\[.*\]`)

// Fold returns a header in lower case, with only its letters and digits, and
// without a unit in brackets.
func Fold(header string) string {
	const longest = 1000 // bytes; a line that was split wrongly may have millions
	header = header[:min(len(header), longest)]
	if strings.ContainsAny(header, "([") {
		header = bracketed.ReplaceAllString(header, "")
	}
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, header)
}

// A Schema says which columns a table has.
type Schema struct {
	Needs    [][]*Role // it has all the roles of one of these groups
	Optional []*Role
	Wanted   []*Role           // those of the optional roles that the other flags call for
	Flag     string            // the one that names its columns
	Named    map[string]string // by that flag
	Hints    map[string]string // like named, but these need not be there
	NoHeader bool
	// Fallbacks are tried in order for the roles that no usual header has.
	Fallbacks []Fallback
}

// A Fallback is a role with other usual headers.
type Fallback struct {
	Role    *Role
	Headers *regexp.Regexp // of folded headers
	Beside  *regexp.Regexp // If it is not nil, another header must match it.
}

// Headers returns the expression that matches just these folded headers.
func Headers(pattern string) *regexp.Regexp { return regexp.MustCompile("^(?:" + pattern + ")$") }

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

// Match finds the columns in a row that may be the header. With byNumber, the
// flag may give them by number. It returns nil columns if this is not the header,
// and columns and an error if it is the header but can be read in two ways.
func (s *Schema) Match(header []string, byNumber bool) (Columns, error) {
	found, needs, ambiguities, err := s.assign(header, byNumber)
	if err != nil {
		return nil, err
	}
	lacks := func(r *Role) bool { return found.Of(r) < 0 }
	whole := slices.DeleteFunc(slices.Clone(needs), func(group []*Role) bool { return slices.ContainsFunc(group, lacks) })
	if len(whole) == 0 {
		var names []string
		for _, group := range needs {
			names = append(names, RoleNames(slices.DeleteFunc(slices.Clone(group), func(r *Role) bool { return !lacks(r) })))
		}
		return nil, fmt.Errorf("no column is known to hold the %s", strings.Join(names, ", or the "))
	}
	if len(whole) > 1 {
		return found, fmt.Errorf("there are columns for %s and for %s; use %s or %s",
			RoleNames(whole[0]), RoleNames(whole[1]), s.spell(whole[0], header, found), s.spell(whole[1], header, found))
	}
	kept := slices.Concat(whole[0], s.Optional)
	maps.DeleteFunc(found, func(r *Role, _ int) bool { return !slices.Contains(kept, r) })
	for _, r := range kept {
		err = cmp.Or(err, ambiguities[r])
	}
	return found, err
}

// assign finds what columns it can. The needs are the groups of which the user has named a role, or else all.
func (s *Schema) assign(header []string, byNumber bool) (found Columns, needs [][]*Role, ambiguities map[*Role]error, err error) {
	if found, err = s.namedColumns(header, byNumber); err != nil {
		return nil, nil, nil, err
	}
	needs = slices.DeleteFunc(slices.Clone(s.Needs), func(group []*Role) bool {
		return !slices.ContainsFunc(group, func(r *Role) bool { return found.Of(r) >= 0 })
	})
	if len(needs) == 0 {
		needs = s.Needs
	}
	var tries []Fallback
	roles := append(slices.Concat(needs...), s.Optional...)
	for _, r := range roles {
		tries = append(tries, Fallback{Role: r, Headers: r.synonyms})
	}
	ambiguities = map[*Role]error{}
	folded := make([]string, len(header))
	for column, h := range header {
		folded[column] = Fold(h)
	}
	for _, try := range append(tries, s.Fallbacks...) {
		if try.Beside != nil && !slices.ContainsFunc(folded, try.Beside.MatchString) {
			continue
		}
		if _, named := s.Named[try.Role.Name]; !named && found.Of(try.Role) < 0 && !s.NoHeader && slices.Contains(roles, try.Role) {
			ambiguities[try.Role] = s.findUsual(try, header, folded, found)
		}
	}
	return found, needs, ambiguities, nil
}

// namedColumns finds the columns that the user named. Of several, a role has the first.
func (s *Schema) namedColumns(header []string, byNumber bool) (Columns, error) {
	found := Columns{}
	for _, r := range s.roles() {
		parts := s.namedParts(r, header, byNumber)
		if parts == nil && s.Named[r.Name] != "" {
			return nil, fmt.Errorf("%s has %s=%s, but there is no such column", s.Flag, r.Name, s.Named[r.Name])
		}
		for _, column := range parts {
			found[r], r = column, new(Role) // The others are taken all the same.
		}
	}
	return found, nil
}

// namedParts returns the columns that a name such as "file+line" stands for, or nil.
func (s *Schema) namedParts(r *Role, header []string, byNumber bool) (parts []int) {
	name, required := s.Named[r.Name]
	if !required {
		name = s.Hints[r.Name]
	}
	find := func(name string) int {
		if column := findHeader(header, name); column >= 0 && !s.NoHeader {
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

// findHeader returns the column whose header is most like the name, or -1.
func findHeader(header []string, name string) int {
	for _, form := range []func(string) string{strings.TrimSpace, strings.ToLower, Fold} {
		want := form(name)
		if column := slices.IndexFunc(header, func(h string) bool { return form(h) == want }); column >= 0 && want != "" {
			return column
		}
	}
	return -1
}

// findUsual gives a role the column that has its name, or else a synonym. If
// several have, it takes the first and returns the doubt.
func (s *Schema) findUsual(try Fallback, header, folded []string, found Columns) error {
	r := try.Role
	var exact, alike []int
	for column, h := range folded {
		switch {
		case h != r.Name && !try.Headers.MatchString(h) || found.Uses(column):
		case h == r.Name:
			exact = append(exact, column)
		default:
			alike = append(alike, column)
		}
	}
	if exact != nil {
		alike = exact
	}
	if alike == nil {
		return nil
	}
	found[r] = alike[0]
	if len(alike) == 1 || r.holds == Labels || r.holds == Distances || len(alike) == 2 && isIDAndName(folded[alike[0]], folded[alike[1]]) {
		return nil // Which of its names a thing goes by does not change what it covers.
	}
	return fmt.Errorf("both %s (column %d) and %s (column %d) could be the %s; use %s or %s",
		Quote(header[alike[0]]), alike[0]+1, Quote(header[alike[1]]), alike[1]+1, r.Name,
		s.spell([]*Role{r}, header, Columns{r: alike[0]}), s.spell([]*Role{r}, header, Columns{r: alike[1]}))
}

// isIDAndName reports whether two folded headers are like "siteid" and "sitename".
func isIDAndName(a, b string) bool {
	stem := func(h string) string { return idOrName.ReplaceAllString(h, "") }
	return a != b && stem(a) == stem(b)
}

// RoleNames lists roles for a message.
func RoleNames(roles []*Role) string {
	names := make([]string, len(roles))
	for i, r := range roles {
		names[i] = r.Name
	}
	return List(names, "and")
}

func (s *Schema) roles() []*Role { return append(slices.Concat(s.Needs...), s.Optional...) }
