// Package detect lists the formats, and recognizes that of a file.
package detect

import (
	"cmp"
	"slices"

	"github.com/grasp/grasp/internal/input/benchmark"
	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/places"
	"github.com/grasp/grasp/internal/input/sets"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/input/suite"
)

// A Format is one that can be read, with the evidence by which it is recognized.
type Format struct {
	Name string
	// Read fills a draft. It is nil for a format of package suite.
	Read func(*draft.Draft, *source.File) error
	// Options are those that apply to it, of the ones that only some formats have.
	Options []option.Name
	Sources draft.Sources // unless Read says more

	meaning    string               // for a question that names several readings
	start      *lex.Pattern         // how only this format begins, or nil
	extensions string               // that only this format has
	recognize  func(*clues) finding // weighs a file that no start or extension has settled, or is nil
}

var (
	tableOptions                   = []option.Name{option.Columns, option.Radius, option.Header, option.NoHeader, option.SkipRows, option.Delimiter, option.Decimal}
	placesOptions                  = []option.Name{option.Sites, option.SiteColumns, option.CRS}
	routesOptions                  = append([]option.Name{option.Demand, option.Transpose}, placesOptions...)
	rowsAndColumns, columnsAndRows = draft.From("the rows", "the columns"), draft.From("the columns", "the rows")
)

// formats are in the order in which help lists them. Of two starts that fit a file, the later one is the more particular.
var formats = []Format{
	{
		Name: "pairs", Read: sets.ReadPairs, meaning: "a row for each set and element", recognize: recognizePairs,
		Options: slices.Concat(tableOptions, routesOptions, []option.Name{option.Split, option.Fill, option.Counts, option.AtLeast}),
	},
	{
		Name: "matrix", Read: sets.ReadMatrix, meaning: "a row for each set and a column for each element", recognize: recognizeMatrix,
		Options: slices.Concat(tableOptions, routesOptions, []option.Name{option.Counts, option.AtLeast}), Sources: rowsAndColumns,
	},
	{Name: "points", Read: places.ReadPoints, meaning: "places with coordinates", recognize: recognizePoints, Options: slices.Concat(tableOptions, placesOptions)},
	{
		Name: "json", Read: sets.ReadJSON, extensions: ".json", start: lex.NewPattern(`^\s*(\{\s*["}]|\[\s*[\[{"])`),
		Options: []option.Name{option.Transpose}, Sources: draft.From("the keys", "their lists"),
	},
	{
		Name: "gmt", Read: sets.ReadGMT, meaning: "a name, a description and genes on each line", extensions: ".gmt", recognize: recognizeGMT,
		Options: []option.Name{option.Delimiter, option.NoHeader}, Sources: draft.From("the first cell of each line", "the genes"),
	},
	{
		Name: "gmx", Read: sets.ReadGMX, meaning: "a name, a description and genes in each column", extensions: ".gmx", recognize: recognizeGMX,
		Options: []option.Name{option.Delimiter, option.NoHeader}, Sources: draft.From("the columns", "the genes"),
	},
	{
		Name: "edges", Read: readGraph, meaning: "a graph with an edge on each line", extensions: ".edges .edgelist .ncol", recognize: recognizeEdges,
		Options: []option.Name{option.Directed, option.Delimiter, option.AtLeast}, Sources: draft.GraphSources,
	},
	{Name: "mtx", Read: benchmark.ReadMTX, extensions: ".mtx", start: benchmark.MTXStart, Options: []option.Name{option.Transpose, option.AtLeast}, Sources: rowsAndColumns},
	{Name: "orlib", Read: benchmark.ReadORLib, meaning: "OR-Library's format, by element", recognize: recognizeCounted("orlib", benchmark.ReadORLib), Sources: columnsAndRows},
	{Name: "rail", Read: benchmark.ReadRail, meaning: "OR-Library's format, by set", recognize: recognizeCounted("rail", benchmark.ReadRail), Sources: columnsAndRows},
	{Name: "bmcp", Read: benchmark.ReadBMCP, start: benchmark.BMCPStart, Sources: rowsAndColumns},
	{Name: "pace", Read: benchmark.ReadPACE, start: benchmark.PACEStart, Options: []option.Name{option.Directed}, Sources: draft.GraphSources},
	{Name: "dimacs", Read: benchmark.ReadPACE, start: benchmark.DIMACSStart, Options: []option.Name{option.Directed}, Sources: draft.GraphSources},
	{
		Name: "tsplib", Read: benchmark.ReadTSPLIB, extensions: ".tsp .atsp .vrp", start: benchmark.TSPLIBStart,
		Options: []option.Name{option.Radius}, Sources: draft.From("the nodes", "the nodes"),
	},
	{Name: "osrm", Read: places.ReadRouter, start: places.RouterStart, Options: append([]option.Name{option.Radius, option.Columns}, routesOptions...)},
	{
		Name: "lines", Read: sets.ReadLines, meaning: "a set on each line", recognize: recognizeLines,
		Options: linesOptions, Sources: draft.From("the lines", "their words"),
	},
}

var linesOptions = []option.Name{option.Transpose, option.Split}

// readGraph takes a graph of PACE or DIMACS for edges too.
func readGraph(d *draft.Draft, f *source.File) error {
	if d.AtLeast == nil && (benchmark.PACEStart.MatchString(f.Head()) || benchmark.DIMACSStart.MatchString(f.Head())) {
		return benchmark.ReadPACE(d, f)
	}
	return sets.ReadEdges(d, f)
}

// Names returns those of all formats.
func Names() (names []string) {
	for _, f := range formats {
		names = append(names, f.Name)
	}
	return append(names, suite.Formats()...)
}

// Named returns the format of one of the [Names].
func Named(name string) Format {
	if i := slices.IndexFunc(formats, func(f Format) bool { return f.Name == name }); i >= 0 {
		return formats[i]
	} else if name == "list" {
		return Format{Name: name, Options: []option.Name{option.Branches, option.Split}}
	}
	return Format{Name: name, Options: []option.Name{option.Branches}}
}

// given returns those of the draft's options that only some formats have.
func given(d *draft.Draft) (names []option.Name) {
	t, alone := d.Table, d.Weights+d.Costs+d.Groups+d.Sites+d.Demand == "" // or these are tables too
	for name, is := range map[option.Name]bool{
		option.Columns: len(t.Columns) > 0, option.Header: t.Header > 0, option.NoHeader: t.NoHeader, option.SkipRows: t.Skips != nil,
		option.Delimiter: t.Delimiter != "" && alone, option.Decimal: t.Decimal != "" && alone,
		option.Sites: d.Sites != "", option.SiteColumns: len(d.SiteColumns) > 0, option.Demand: d.Demand != "", option.CRS: d.CRS != "",
		option.Radius: d.Reach.Given() && d.Reach.By != option.Sites, option.AtLeast: d.AtLeast != nil, option.Counts: d.Counts,
		option.Transpose: d.Transpose, option.Directed: d.Directed, option.Branches: d.Branches,
		option.Split: d.Split != "" && d.Split != draft.NoSplit, option.Fill: d.Fill != "",
	} {
		if is {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// Stray returns the first of the draft's options that does not apply to the format, or "".
func (f Format) Stray(d *draft.Draft) option.Name {
	stray := cmp.Or(slices.DeleteFunc(given(d), func(name option.Name) bool { return slices.Contains(f.Options, name) })...)
	if stray == option.Radius {
		return d.Reach.By
	}
	return stray
}
