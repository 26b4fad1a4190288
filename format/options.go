package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/input/table"
)

// Options say how to read. The zero value recognizes all that a file shows by itself.
type Options struct {
	// Format is recognized from the name and the content if it is empty.
	Format Format

	// Columns maps roles (set, element, weight, cost, distance, hits, id, x, y,
	// lat, lon, geometry, radius, existing, group, times) to a table's headers, or to column numbers from 1. An empty header says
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
	// AnyRadius reads the distances and leaves the radius open, for [Input.Distances].
	// The sets then cover only what is at a distance of 0.
	AnyRadius bool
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
	// Encoding names the encoding of text that has no byte-order mark, such as "windows-1250".
	Encoding  string
	Delimiter Delimiter
	Decimal   DecimalMark
	Conflicts ConflictRule
	Unmatched UnmatchedRule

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

// separators are the words that Options.Split has for a character.
var separators = map[string]string{Comma: ",", Semicolon: ";", Tab: "\t", `\t`: "\t", Bar: "|", Blank: " ", "space": " ", "newline": "\n", `\n`: "\n"}

func (o *Options) separator() string { return cmp.Or(separators[o.Split], o.Split) }

// splitFlag spells --split for a separator.
func splitFlag(separator string) string {
	names := map[string]string{",": Comma, ";": Semicolon, "\t": Tab, "|": Bar, " ": Blank, "\n": "newline"}
	return "--split " + table.ShellWord(cmp.Or(names[separator], separator))
}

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

func (l Limits) orDefault() Limits {
	return Limits{
		Sets:        min(cmp.Or(l.Sets, 20_000_000), math.MaxInt32),
		Elements:    min(cmp.Or(l.Elements, 20_000_000), math.MaxInt32),
		Memberships: min(cmp.Or(l.Memberships, 200_000_000), math.MaxInt32),
		LineBytes:   cmp.Or(l.LineBytes, 64<<20),
		JSONDepth:   cmp.Or(l.JSONDepth, 64),
		Bytes:       cmp.Or(l.Bytes, 1<<30),
	}
}

// Check returns an error if the options are wrong, whatever the file may hold.
// [Read] calls it too.
func (o *Options) Check() error {
	if o.Radius != nil && (!(*o.Radius >= 0) || math.IsInf(*o.Radius, 0)) {
		return fmt.Errorf("--radius is %g; it must be a finite number, zero or more", *o.Radius)
	}
	if o.RadiusUnit != "" && table.Unit(o.RadiusUnit).Base() == "" {
		return fmt.Errorf("--radius has the unit %q, which is none of time or length", o.RadiusUnit)
	}
	if o.Counts && o.Radius != nil {
		return errors.New("the cells are either counts or distances: give --counts or --radius, not both")
	}
	if l := o.Limits; min(l.Sets, l.Elements, l.Memberships, l.LineBytes, l.JSONDepth, l.Bytes) < 0 {
		return fmt.Errorf("--input-limit must not be negative: %+v", l)
	}
	if o.Encoding != "" {
		if _, err := decode.Encoding(o.Encoding); err != nil {
			return fmt.Errorf("--encoding: %w", err)
		}
	}
	return cmp.Or(
		o.checkRules(),
		oneOf("--format", o.Format, Readable()...),
		oneOf("--delimiter", o.Delimiter, Comma, Semicolon, Tab, Bar, Blank),
		oneOf("--decimal", o.Decimal, DecimalPoint, DecimalComma),
		oneOf("--conflicts", o.Conflicts, KeepFirst, KeepLast, KeepMin, KeepMax, SumRows),
		oneOf("--unmatched", o.Unmatched, SkipUnmatched, AddUnmatched),
		checkRoles("--columns", o.Columns, "set", "element", "weight", "cost", "distance", "hits", "id", "x", "y", "lat", "lon", "geometry", "radius", "existing", "group", "times"),
		checkRoles("--site-columns", o.SiteColumns, "id", "x", "y", "lat", "lon", "cost", "geometry", "radius", "existing", "group"),
	)
}

func checkRoles(flag string, columns map[string]string, roles ...string) error {
	for _, role := range slices.Sorted(maps.Keys(columns)) {
		if !slices.Contains(roles, role) {
			return fmt.Errorf("%s has no role %q; the roles are %s", flag, role, table.List(roles, "and"))
		}
	}
	return nil
}

func oneOf[S ~string](flag string, value S, allowed ...S) error {
	if value == "" || slices.Contains(allowed, value) {
		return nil
	}
	return fmt.Errorf("%s is %q; it must be %s", flag, value, table.List(allowed, "or"))
}

// shapeFlags returns those of the given options that only some formats have.
func (o *Options) shapeFlags() []string {
	mainOnly := o.Weights == "" && o.Costs == "" && o.Rules.Groups == "" // or these are tables too
	given := map[string]bool{
		"--columns": len(o.Columns) > 0, "--sites": o.Sites != "", "--site-columns": len(o.SiteColumns) > 0,
		"--demand": o.Demand != "", "--crs": o.CRS != "",
		"--radius": o.Radius != nil, "--transpose": o.Transpose, "--directed": o.Directed, "--no-header": o.NoHeader, "--counts": o.Counts,
		"--branches": o.Branches, "--split": o.Split != "" && o.Split != NoSplit,
		"--delimiter": o.Delimiter != "" && mainOnly, "--decimal": o.Decimal != "" && mainOnly,
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(given)), func(flag string) bool { return !given[flag] })
}

// strayFlag returns the first of the given options that a format does not have, or "".
func (o *Options) strayFlag(p parser) string {
	return cmp.Or(slices.DeleteFunc(o.shapeFlags(), func(flag string) bool { return slices.Contains(p.flags, flag) })...)
}
