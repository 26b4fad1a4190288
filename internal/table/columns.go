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
	Degrees // numbers that have no thousands
)

// NewRole returns a role, with a regular expression for its usual headers.
func NewRole(name string, holds Content, synonyms string) *Role {
	return &Role{name, holds, regexp.MustCompile("^(?:" + synonyms + ")$")}
}

// Fits reports whether a header is a usual one for the role.
func (r *Role) Fits(header string) bool { return r.synonyms.MatchString(Fold(header)) }

// HeadsAmounts reports whether a row or a column of a matrix holds the role's amounts.
// With a mere synonym above nothing but marks, it is a set or an element.
func (r *Role) HeadsAmounts(header string, hasNumbers bool) bool {
	return r.Fits(header) && (hasNumbers || Fold(header) == r.Name)
}

var bracketed = regexp.MustCompile(`\(.*\)|\[.*\]`)

// Fold returns a header in lower case, with only its letters and digits, and
// without a unit in brackets.
func Fold(header string) string {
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
	Flag     string            // the one that names its columns
	Named    map[string]string // by that flag
	Hints    map[string]string // like named, but these need not be there
	NoHeader bool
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

// Match finds the columns in a row that may be the header. With byNumber, the
// flag may give them by number. It returns nil columns if this is not the header,
// and columns and an error if it is the header but can be read in two ways.
func (s *Schema) Match(header []string, byNumber bool) (Columns, error) {
	found, err := s.namedColumns(header, byNumber)
	if err != nil {
		return nil, err
	}
	needs := slices.DeleteFunc(slices.Clone(s.Needs), func(group []*Role) bool {
		return !slices.ContainsFunc(group, func(r *Role) bool { return found.Of(r) >= 0 })
	})
	if len(needs) == 0 {
		needs = s.Needs
	}
	ambiguities := map[*Role]error{}
	for _, r := range append(slices.Concat(needs...), s.Optional...) {
		if _, named := s.Named[r.Name]; !named && found.Of(r) < 0 && !s.NoHeader {
			ambiguities[r] = s.findUsual(r, header, found)
		}
	}

	lacks := func(r *Role) bool { return found.Of(r) < 0 }
	whole := slices.DeleteFunc(slices.Clone(needs), func(group []*Role) bool { return slices.ContainsFunc(group, lacks) })
	if len(whole) == 0 {
		return nil, s.missing(needs, found)
	}
	if len(whole) > 1 {
		return found, fmt.Errorf("there are columns for %s and for %s; choose with %s %s or %[3]s %[5]s",
			RoleNames(whole[0]), RoleNames(whole[1]), s.Flag, spell(whole[0], header, found), spell(whole[1], header, found))
	}
	kept := slices.Concat(whole[0], s.Optional)
	maps.DeleteFunc(found, func(r *Role, _ int) bool { return !slices.Contains(kept, r) })
	for _, r := range kept {
		err = cmp.Or(err, ambiguities[r])
	}
	return found, err
}

// namedColumns finds the columns that the user named.
func (s *Schema) namedColumns(header []string, byNumber bool) (Columns, error) {
	found := Columns{}
	for _, r := range s.roles() {
		name, required := s.Named[r.Name]
		if !required {
			name = s.Hints[r.Name]
		}
		if name == "" {
			continue
		}
		column := -1
		if !s.NoHeader {
			column = findHeader(header, name)
		}
		if n, err := strconv.Atoi(name); column < 0 && required && byNumber && err == nil && n <= len(header) {
			column = n - 1
		}
		if column >= 0 {
			found[r] = column
		} else if required {
			return nil, fmt.Errorf("%s has %s=%s, but there is no such column", s.Flag, r.Name, name)
		}
	}
	return found, nil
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
func (s *Schema) findUsual(r *Role, header []string, found Columns) error {
	var exact, alike []int
	for column, h := range header {
		switch h = Fold(h); {
		case h != r.Name && !r.synonyms.MatchString(h) || found.Uses(column):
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
	if len(alike) == 1 || r.holds == Labels || len(alike) == 2 && isIDAndName(Fold(header[alike[0]]), Fold(header[alike[1]])) {
		return nil // Which of its names a thing goes by does not change what it covers.
	}
	return fmt.Errorf("both %s (column %d) and %s (column %d) could be the %s; choose with %s %[5]s=HEADER or %[5]s=NUMBER",
		Quote(header[alike[0]]), alike[0]+1, Quote(header[alike[1]]), alike[1]+1, r.Name, s.Flag)
}

// isIDAndName reports whether two folded headers are like "siteid" and "sitename".
func isIDAndName(a, b string) bool {
	stem := func(h string) string { return strings.TrimSuffix(strings.TrimSuffix(h, "id"), "name") }
	return a != b && stem(a) == stem(b)
}

func (s *Schema) missing(needs [][]*Role, found Columns) error {
	var names, flags []string
	for _, group := range needs {
		lacking := slices.DeleteFunc(slices.Clone(group), func(r *Role) bool { return found.Of(r) >= 0 })
		names, flags = append(names, RoleNames(lacking)), append(flags, s.Flag+" "+spell(lacking, nil, nil))
	}
	return fmt.Errorf("no column is known to hold the %s; say which with %s", strings.Join(names, ", or the "), List(flags, "or"))
}

// RoleNames lists roles for a message.
func RoleNames(roles []*Role) string {
	names := make([]string, len(roles))
	for i, r := range roles {
		names[i] = r.Name
	}
	return List(names, "and")
}

// spell writes roles as --columns takes them.
func spell(roles []*Role, header []string, found Columns) string {
	pairs := make([]string, len(roles))
	for i, r := range roles {
		pairs[i] = r.Name + "=HEADER"
		if column := found.Of(r); column >= 0 {
			pairs[i] = r.Name + "=" + header[column]
		}
	}
	return strings.Join(pairs, ",")
}

func (s *Schema) roles() []*Role { return append(slices.Concat(s.Needs...), s.Optional...) }
