// Package draft holds an instance while it is being read: the problem so far, what the files
// say of its sets and elements, and the plans by which they were read. Every format fills a [Draft].
package draft

import (
	"cmp"
	"maps"
	"slices"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

// Options say how to read. Package format documents them, and has checked them.
type Options struct {
	// Stated says that the user has named the format.
	Stated bool
	// Table is for the main file, and SiteColumns for that of Sites.
	Table       table.Options
	SiteColumns map[string]string
	Reach       Reach
	AtLeast     *float64
	// Asked are the traits that a rule has put to use. By is the header of the trait of that name.
	Asked []*Trait
	By    string

	Split, Fill, Conflicts, Unmatched, CRS string
	Transpose, Counts, Directed, Branches  bool
	// Attributes keeps the cells of the places, for a layer.
	Attributes bool
	// Changing says that the sites which exist are today's plan, and not bound to stay.
	Changing bool

	Sites, Demand, Weights, Costs, Groups, Only string // files
}

// The values of Options.Split that are no separator, and those of Fill, Conflicts and Unmatched.
const (
	NoSplit    = "none"
	SplitWords = "words" // at blanks and at commas
	FillDown   = "down"
	NoFill     = "none"

	KeepFirst = "first"
	KeepLast  = "last"
	KeepMin   = "min"
	KeepMax   = "max"
	SumRows   = "sum"

	SkipUnmatched = "skip"
	AddUnmatched  = "add"
)

// separators are the words that Options.Split has for a character.
var separators = [][2]string{{"comma", ","}, {"semicolon", ";"}, {"tab", "\t"}, {`\t`, "\t"}, {"bar", "|"}, {"blank", " "}, {"space", " "}, {"newline", "\n"}, {`\n`, "\n"}}

// Separator returns the text that Split stands for.
func (o *Options) Separator() string {
	if i := slices.IndexFunc(separators, func(s [2]string) bool { return s[0] == o.Split }); i >= 0 {
		return separators[i][1]
	}
	return o.Split
}

// SplitAt returns the setting for a separator.
func SplitAt(separator string) option.Setting {
	if i := slices.IndexFunc(separators, func(s [2]string) bool { return s[1] == separator }); i >= 0 {
		separator = separators[i][0]
	}
	return option.Split.Is(separator)
}

// Measures reports whether a pair counts by its number: a distance or a score.
func (o *Options) Measures() bool { return o.Reach.Given() || o.AtLeast != nil }

// A Draft is an instance that is being read.
type Draft struct {
	Options
	*problem.Builder
	Files source.Settings
	// SitesFile and DemandFile are those of the options, once they are loaded, with the columns that are named for them.
	SitesFile, DemandFile *table.Sample

	Memberships int           // repeats included
	Limit       problem.Limit // that the file brings
	CostUnit    lex.Unit
	Geometry    *Geometry
	Travel      *Travel
	Traits      map[*Trait]*Cells // from the last table that has each
	Existing    []problem.Set
	Unlisted    map[problem.Set]bool // the sites of a travel table that SitesFile leaves out

	// StoredRules is the field "rules" of a JSON instance, which package format reads.
	StoredRules source.Value
	GroupHeader string // in the file of Groups, if the user has named it

	Sources Sources
	Headers map[string]string // by role
	Loaded  []*source.File
	Tables  []Planned
	// Settings state what was sniffed of the main file, beside the plan of its table.
	Settings []option.Setting
}

// A Planned is a table that was read, and the option that named its file, or "" for the main one.
type Planned struct {
	*table.Table
	By option.Name
}

// New returns an empty draft. It drops the named columns of the traits that no rule asks for.
func New(o Options, files source.Settings) *Draft {
	d := &Draft{Options: o, Builder: problem.NewBuilder(), Files: files, Traits: map[*Trait]*Cells{}}
	d.SiteColumns = maps.Clone(d.SiteColumns)
	for _, t := range Traits {
		if header := cmp.Or(d.SiteColumns[t.Name], d.Table.Columns[t.Name]); !d.Asks(t) {
			if t == Group && d.Groups != "" {
				d.GroupHeader = header
			} else if header != "" {
				files.Notes.Add(fault.New("the column of the role %s is not used without %s", t.Name, t.Option.Name))
			}
			d.Table = d.Table.Without(t.Role)
			delete(d.SiteColumns, t.Name)
		}
	}
	return d
}

// LoadBeside loads one of the files that go with the main one.
func (d *Draft) LoadBeside(name string) (*source.File, error) {
	settings := d.Files
	settings.Beside, settings.KeepJSON = true, false
	f, err := settings.Load(name)
	if err == nil {
		d.Loaded = append(d.Loaded, f)
	}
	return f, err
}

// SniffBeside samples a table beside the main one. Only the dialect is stated for all tables alike.
func (d *Draft) SniffBeside(f *source.File) table.Sample {
	return table.Sniff(f, table.Options{Delimiter: d.Table.Delimiter, Decimal: d.Table.Decimal, ColumnsBy: option.Columns})
}

// Adopt keeps the finished plan of a table, and notes what it leaves unused.
func (d *Draft) Adopt(t *table.Table, by option.Name) {
	var synonyms []string
	for _, u := range slices.SortedFunc(slices.Values(t.Roles), func(a, b table.Use) int { return a.Column - b.Column }) {
		if header := t.Header.Cell(u.Column); u.Why != table.Stated && header != "" && lex.Fold(header) != u.Role.Name && t.Values == nil && !t.IsLayersOwn(u.Column) {
			synonyms = append(synonyms, fault.Quote(header)+" as the "+u.Role.Name)
		}
	}
	if synonyms != nil {
		t.Notef(t.Header.Line, "took %s", fault.List(synonyms, "and")).Of(ErrInSources)
	}
	t.Report()
	d.Tables = append(d.Tables, Planned{t, by})
}

// Count counts memberships that were just added, and checks all the limits.
func (d *Draft) Count(f *source.File, line, memberships int) error {
	d.Memberships += memberships
	return f.CheckCounts(line, d.NumSets(), d.NumElements(), d.Memberships)
}

// Sides returns that of the rows, the lines or the keys of a file, and that of what they list.
func (o *Options) Sides() (down, across *Side) {
	if o.Transpose {
		return Elements, Sets
	}
	return Sets, Elements
}

// AddList adds a name and its list: a set and its elements or, if the file is
// transposed, an element and its sets. It returns the number that the name has.
func (d *Draft) AddList(name string, list []string) int {
	if !d.Transpose {
		return int(d.AddSet(name, list...))
	}
	e := d.AddElement(name)
	for _, set := range list {
		d.AddMembers(d.AddSet(set), e)
	}
	return int(e)
}

// AddEdge lets a vertex of a graph cover another, whose set has the same number as its element.
func (d *Draft) AddEdge(u, v problem.Set) {
	d.AddMembers(u, problem.Element(v))
	if d.Memberships++; !d.Directed {
		d.AddMembers(v, problem.Element(u))
		d.Memberships++
	}
}

// GraphSources are those of every format of graphs.
var GraphSources = From("the vertices, each with its neighbours", "the vertices")

// NoteBothWays tells that a graph which seems to be directed was not read so.
func NoteBothWays(f *source.File, line int, sign string) {
	f.Notef(line, "%s, but each edge covers both ways", sign).Use("to let a vertex cover only its targets", option.Directed.On())
}

// Keep drops the other elements, and all that is known of them by their numbers.
func (d *Draft) Keep(keep func(problem.Element) bool) {
	d.KeepElements(keep)
	for t, c := range d.Traits {
		if t.Of == Elements {
			c.Values, c.Texts = Kept(c.Values, keep), Kept(c.Texts, keep)
		}
	}
	if g := d.Geometry; g != nil {
		g.Demand, g.Areas, g.DemandLabels = Kept(g.Demand, keep), Kept(g.Areas, keep), Kept(g.DemandLabels, keep)
		if a := g.DemandAttributes; a != nil {
			g.DemandAttributes = &Attributes{a.Headers, Kept(a.Rows, keep)}
		}
	}
	if d.Travel != nil {
		d.Travel.Routes = Kept(d.Travel.Routes, keep)
	}
}

// Kept returns what belongs to the elements that are kept. It is a copy, since the sites may share the memory of the demand.
func Kept[T any](byElement []T, keep func(problem.Element) bool) (rest []T) {
	for e, x := range byElement {
		if keep(problem.Element(e)) {
			rest = append(rest, x)
		}
	}
	return rest
}
