package draft

// This file keeps account of how a draft was read.

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/input/table"
)

// Sources say where each part of an instance came from, as in `"file"+"line"` or "the rows".
type Sources struct {
	Names, Amounts [2]string // by Side.Index
	More           []Source
}

// A Source is that of another role, with an example of it or "".
type Source struct{ Role, From, Example string }

// From returns the sources of a format that has no columns.
func From(sets, elements string) Sources { return Sources{Names: [2]string{sets, elements}} }

// Add adds the source of another role.
func (s *Sources) Add(role, from, example string) {
	s.More = append(s.More, Source{role, from, strings.Clone(example)})
}

// ErrInSources is the kind of a note that says no more than the Sources do.
var ErrInSources = errors.New("the sources say so too")

// SourceIn returns the source of something in a table.
func SourceIn(t *table.Table, what string) string {
	if t.Beside {
		return what + " of " + filepath.Base(t.Name)
	}
	return what
}

// KeepHeader records the header of a role's column, or of its last part.
func (d *Draft) KeepHeader(role *table.Role, t *table.Table, column int) {
	if header := t.Header.Cell(t.LastPart(column)); header != "" {
		if d.Headers == nil {
			d.Headers = map[string]string{}
		}
		d.Headers[role.Name] = strings.Clone(header)
	}
}

func (s Source) String() string {
	switch example := s.Example; {
	case s.From == "":
		return s.Role
	case example == "":
		return s.Role + " from " + s.From
	case strings.ContainsAny(example, ",;") || fault.Quote(example) != `"`+example+`"`:
		s.Example = fault.Quote(example)
	}
	return fmt.Sprintf("%s from %s, such as %s", s.Role, s.From, s.Example)
}

// Stating returns the settings that state all that was sniffed. The encoding, the delimiter and the
// decimal mark hold for all files alike, so each is left out where the files differ in it.
func (d *Draft) Stating(format string, main *source.File) []option.Setting {
	settings := []option.Setting{option.Format.Is(format)}
	state := func(name option.Name, values ...string) {
		if len(values) > 0 && values[0] != "" && len(slices.Compact(values)) == 1 {
			settings = append(settings, name.Is(values[0]))
		}
	}
	var encodings, delimiters, decimals []string
	for _, f := range d.Loaded {
		encodings = append(encodings, f.Decoded)
	}
	others := slices.DeleteFunc(slices.Clone(d.Settings), func(s option.Setting) bool {
		if s.Name == option.Delimiter {
			delimiters = append(delimiters, s.Value)
		}
		return s.Name == option.Delimiter
	})
	columns := map[option.Name]map[string]string{option.Columns: {}, option.SiteColumns: {}}
	for _, t := range d.Tables {
		if decimals = append(decimals, t.Decimal); !t.HasCells() {
			delimiters = append(delimiters, table.DelimiterName(t.Delimiter))
		}
		switch t.By {
		case "":
			others = slices.Insert(others, 0, t.Settings()...)
			d.stateColumns(columns[option.Columns], t)
		case option.Demand:
			d.stateColumns(columns[option.Columns], t)
		case option.Sites:
			d.stateColumns(columns[option.SiteColumns], t)
		}
	}
	state(option.Sheet, main.Sheet)
	state(option.Encoding, encodings...)
	state(option.Delimiter, delimiters...)
	if d.Sources.Amounts[Sets.Index] != RunTimes {
		state(option.Decimal, decimals...)
	}
	all, _ := RoleNames()
	for _, by := range []option.Name{option.Columns, option.SiteColumns} {
		var pairs []string
		for _, role := range all {
			if column, has := columns[by][role]; has {
				pairs = append(pairs, role+"="+column)
			}
		}
		state(by, strings.Join(pairs, ","))
	}
	if d.Transpose {
		others = append(others, option.Transpose.On())
	}
	return append(settings, slices.Compact(others)...)
}

// RunTimes is the source of costs that a test runner has reported.
const RunTimes = "the run times"

// stateColumns adds the roles of a table, as its option takes them.
func (d *Draft) stateColumns(columns map[string]string, t Planned) {
	if t.Beside && t.Header.Cells == nil || t.Roster == nil { // No option can name those.
		return
	}
	own := map[string]string{}
	for _, role := range t.Roster {
		own[role.Name] = ""
	}
	if t.Values != nil {
		own[table.Unused.Name] = t.Reference(slices.DeleteFunc(t.Unused(table.All), func(c int) bool { return c >= len(t.Header.Cells) && t.Header.Cells != nil })...)
	}
	for _, u := range t.Roles {
		if own[u.Role.Name] = t.Reference(u.Column); t.Values != nil && !slices.Contains(t.Roster, u.Role) {
			delete(own, u.Role.Name)
		}
	}
	if d.Transpose && t.Has(Set) && t.By == "" { // The option swaps them again.
		own[Set.Name], own[Element.Name] = own[Element.Name], own[Set.Name]
	}
	if t.By == "" && d.DemandFile != nil {
		delete(own, ID.Name) // The option would be taken for the demand's.
	}
	maps.Copy(own, t.Options.Columns) // as the user has spelled them
	for role, column := range own {
		// The main table and the demand share one option, so a role that both have must be left to them.
		if other := columns[role]; other != "" && column != "" && other != column {
			delete(columns, role)
		} else {
			columns[role] = cmp.Or(other, column)
		}
	}
}
