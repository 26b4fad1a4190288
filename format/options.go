package format

import (
	"cmp"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/input/table"
)

// Options say how to read. The zero value recognizes all that a file shows by itself.
type Options struct {
	// Format is recognized from the name and the content if it is empty.
	Format Format

	// Columns maps roles (set, element, weight, cost, distance, score, hits, id, x, y, lat, lon,
	// geometry, radius, existing, capacity, group, times, and a matrix's unused) to a table's headers, or to column numbers from 1. An empty header says
	// that the table has no such column, and "file+line" joins two. Other roles are found by their usual names.
	Columns map[string]string
	// Sites names a table of the places that may be chosen, for Points. Without
	// it, every point is a site. Beside a travel table, it brings the sites' costs and places.
	Sites string
	// Demand names a table beside a travel table, with the elements' weights and places. Columns serves for it too.
	Demand string
	// CRS is the coordinate system of the files that state none: a code such as
	// "EPSG:25832", the name of a .prj file, or [Plane].
	CRS string
	// SiteColumns is to Sites what Columns is to the main table. Columns serves
	// for Sites too, where that has the same headers.
	SiteColumns map[string]string
	// Radius is the greatest distance at which a set covers an element.
	Radius *float64
	// RadiusUnit is its unit, if that is not the file's own.
	RadiusUnit Unit
	// AtLeast, in place of a radius, is the least score at which a set covers an element: that
	// of a pair, the value in a matrix, or the weight of an edge.
	AtLeast *float64
	// AnyRadius reads the distances and leaves the radius open, for [Input.Distances].
	// The sets then cover only what is at a distance of 0.
	AnyRadius bool
	// OwnRadii, with AnyRadius, leaves it open only if the sites bring no radii of their own.
	OwnRadii bool
	// Capacities puts the sets' column of the role "capacity" to use, for [Input.Capacities].
	Capacities bool
	// Rules are those that [Input.Build] gives the problem, each in place of the file's own of
	// its kind. Each of DefaultRules holds only if neither has one of its kind.
	Rules, DefaultRules Rules
	// Split is what parts the names of a list, in a cell of Pairs or on a line of
	// Lines: any text, a [Delimiter]'s name, or [NoSplit]. If it is empty, the content shows it.
	Split string
	// Only names a list of elements. The others are dropped.
	Only string
	// Weights and Costs name tables of a name and a number on each row. Costs may
	// also name run times: JUnit XML, the output of go test -json, or a folder of those.
	Weights, Costs string
	// Sheet names the sheet of the main workbook, in place of the first. For the
	// other files, write it after the name, as in "book.xlsx#Sites".
	Sheet string
	// Transpose swaps the sets and the elements of Pairs, Matrix, MTX, Lines and JSON.
	Transpose bool
	// Counts says that the cells of a Matrix are counts: any above zero covers.
	Counts bool
	// Directed lets a vertex cover only itself and the targets of its edges.
	Directed bool
	// Branches makes each branch an element too, in the formats of coverage that have them.
	Branches bool

	// NoHeader says that the main table starts with data.
	NoHeader bool
	// Header is the line of the main table's header, or 0 to find it.
	Header int
	// SkipRows lists all the lines of the main table that hold no data, as in "7,12-14", or is
	// "none". If it is empty, sums and footnotes are found.
	SkipRows string
	// Fill is "down" if an empty cell of Pairs stands for the set above it, or "none". If it is empty, the content shows it.
	Fill string
	// Encoding names the encoding of text that has no byte-order mark, such as "windows-1250".
	Encoding  string
	Delimiter Delimiter
	Decimal   DecimalMark
	Conflicts ConflictRule
	Unmatched UnmatchedRule

	// Attributes keeps the cells of the tables of places, in the [Geometry].
	Attributes bool

	Limits Limits
	// Open opens the files that are given by name, in place of [os.Open].
	Open func(name string) (io.ReadCloser, error)
}

// Delimiter is what parts the cells of a table. Like the other choices of
// [Options] it is an alias, so a string will do as well.
type Delimiter = string

// DecimalMark is the decimal mark in tables.
type DecimalMark = string

// ConflictRule settles two weights for an element, or two costs for a set.
type ConflictRule = string

// UnmatchedRule settles a name in Options.Weights or Options.Costs that the instance lacks.
type UnmatchedRule = string

// The values of those choices.
const (
	Comma         Delimiter     = "comma"
	Semicolon     Delimiter     = "semicolon"
	Tab           Delimiter     = "tab"
	Bar           Delimiter     = "bar"
	Blank         Delimiter     = "blank"
	DecimalPoint  DecimalMark   = "point"
	DecimalComma  DecimalMark   = "comma"
	KeepFirst     ConflictRule  = "first"
	KeepLast      ConflictRule  = "last"
	KeepMin       ConflictRule  = "min"
	KeepMax       ConflictRule  = "max"
	SumRows       ConflictRule  = "sum" // over all the rows of the element or set
	SkipUnmatched UnmatchedRule = "skip"
	AddUnmatched  UnmatchedRule = "add" // as an element that nothing covers, or as an empty set
)

// NoSplit is the Options.Split that keeps each cell whole.
const NoSplit = "none"

// Plane is the Options.CRS of coordinates that are in the unit of the radius, and tied to no place on the Earth.
const Plane = "plane"

// Limits bound what is read, so that a damaged or hostile file is refused before
// it exhausts memory. A field that is zero has its default.
type Limits struct {
	Sets        int // 20,000,000
	Elements    int // 20,000,000
	Memberships int // 200,000,000, repeats included
	LineBytes   int // 64 MiB; not for JSON
	JSONDepth   int // 64
	Bytes       int // 1 GiB for each file, once it is unpacked
}

// Check returns an error if the options are wrong, whatever the file may hold.
// [Read] calls it too.
func (o *Options) Check() (err error) {
	defer export(&err)
	return o.check()
}

func (o *Options) check() error {
	_, skipsFit := table.ParseSkips(o.SkipRows)
	switch l, reach := o.Limits, o.reach(); {
	case o.Radius != nil && (!(*o.Radius >= 0) || math.IsInf(*o.Radius, 0)):
		return fault.New("%s is %g; it must be a finite number, zero or more", option.Radius, *o.Radius)
	case o.RadiusUnit != "" && lex.Unit(o.RadiusUnit).Base() == "":
		return fault.New("%s has the unit %q, which is none of time or length", option.Radius, o.RadiusUnit)
	case o.AtLeast != nil && (math.IsNaN(*o.AtLeast) || math.IsInf(*o.AtLeast, 0)):
		return fault.New("%s is %g; it must be a finite number", option.AtLeast, *o.AtLeast)
	case o.Counts && reach.Given():
		return fault.New("the cells are either counts or distances: give %s or %s, not both", option.Counts, reach.By)
	case o.AtLeast != nil && (o.Counts || reach.Given()):
		return fault.New("%s is for scores, where higher is nearer, so it cannot go with %s", option.AtLeast, cmp.Or(reach.By, option.Counts))
	case o.Header < 0 || o.Header > 0 && o.NoHeader:
		return fault.New("%s must be a line, from 1, and cannot go with %s", option.Header, option.NoHeader)
	case !skipsFit:
		return fault.New("%s is %q; it must be lines such as 7,12-14, or none", option.SkipRows, o.SkipRows)
	case min(l.Sets, l.Elements, l.Memberships, l.LineBytes, l.JSONDepth, l.Bytes) < 0:
		return fault.New("%s must not be negative: %+v", option.InputLimit, l)
	}
	if _, err := decode.Encoding(cmp.Or(o.Encoding, "utf-8")); err != nil {
		return fault.New("%s: %v", option.Encoding, err)
	}
	roles, siteRoles := draft.RoleNames()
	return cmp.Or(
		o.checkRules(),
		oneOf(option.Format, o.Format, Readable()...),
		oneOf(option.Delimiter, o.Delimiter, Comma, Semicolon, Tab, Bar, Blank),
		oneOf(option.Decimal, o.Decimal, DecimalPoint, DecimalComma),
		oneOf(option.Fill, o.Fill, draft.FillDown, draft.NoFill),
		oneOf(option.Conflicts, o.Conflicts, KeepFirst, KeepLast, KeepMin, KeepMax, SumRows),
		oneOf(option.Unmatched, o.Unmatched, SkipUnmatched, AddUnmatched),
		checkRoles(option.Columns, o.Columns, roles),
		checkRoles(option.SiteColumns, o.SiteColumns, siteRoles),
	)
}

func checkRoles(by option.Name, columns map[string]string, roles []string) error {
	for _, role := range slices.Sorted(maps.Keys(columns)) {
		if !slices.Contains(roles, role) {
			return fault.New("%s has no role %q", by, role).Try("the roles are %s", fault.List(roles, "and"))
		}
	}
	return nil
}

func oneOf[S ~string](name option.Name, value S, allowed ...S) error {
	if value == "" || slices.Contains(allowed, value) {
		return nil
	}
	return fault.New("%s is %q", name, value).Try("it must be %s", fault.List(allowed, "or"))
}

// reach returns how far a set covers, and which option says so.
func (o *Options) reach() draft.Reach {
	switch bands := o.allRules().Bands; {
	case len(bands) > 0:
		return draft.Reach{By: option.Bands, Radius: bands[len(bands)-1].Radius, Unit: lex.Unit(bands[len(bands)-1].Unit)}
	case o.AnyRadius:
		return draft.Reach{By: option.AnyRadius, Yields: o.OwnRadii}
	case o.Radius != nil:
		return draft.Reach{By: option.Radius, Radius: *o.Radius, Unit: lex.Unit(o.RadiusUnit)}
	}
	return draft.Reach{}
}

func (o *Options) files() source.Settings {
	return source.Settings{Limits: source.Limits(o.Limits).OrDefault(), Encoding: o.Encoding, Open: o.Open, Notes: new(fault.Notes)}
}

// draft returns the options as the readers take them.
func (o *Options) draft() draft.Options {
	rules := o.allRules()
	skips, _ := table.ParseSkips(o.SkipRows) // They have been checked.
	d := draft.Options{
		Table:  table.Options{Delimiter: o.Delimiter, Decimal: o.Decimal, Header: o.Header, NoHeader: o.NoHeader, Columns: o.Columns, ColumnsBy: option.Columns, Skips: skips},
		Stated: o.Format != "", SiteColumns: o.SiteColumns, Reach: o.reach(), AtLeast: o.AtLeast, By: rules.By, Changing: rules.Change != nil,
		Split: o.Split, Fill: o.Fill, Conflicts: o.Conflicts, Unmatched: o.Unmatched, CRS: o.CRS,
		Transpose: o.Transpose, Counts: o.Counts, Directed: o.Directed, Branches: o.Branches, Attributes: o.Attributes,
		Sites: o.Sites, Demand: o.Demand, Weights: o.Weights, Costs: o.Costs, Only: o.Only,
	}
	if len(rules.Quotas) > 0 {
		d.Groups = rules.Groups
	}
	asked := map[*draft.Trait]bool{draft.Capacity: o.Capacities, draft.Group: len(rules.Quotas) > 0 && d.Groups == "", draft.Times: rules.Times > 0, draft.By: rules.By != ""}
	d.Asked = slices.DeleteFunc(slices.Clone(draft.Traits), func(t *draft.Trait) bool { return !asked[t] })
	return d
}
