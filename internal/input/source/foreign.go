package source

import (
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/lex"
)

// A Foreign is a kind of text that people try and that we do not read, with the way out. It is
// listed only if that advice helps, or if it would pass for a format that we do read. Any other
// text gets the question which format it is. Package decode names the files that are no text.
type Foreign struct {
	Name, Advice string
	HoldsPlaces  bool
	extensions   string
	start        *lex.Pattern
}

const (
	savePlaces = "convert its places to a GeoPackage, with ogr2ogr places.gpkg FILE, or to CSV"
	saveEdges  = "write its edges as a list, with two vertices on each line"
	xmlStart   = `^(<\?xml[^>]*>\s*)?`
)

var foreignKinds = []Foreign{
	{"OpenStreetMap, KML, GPX or GML, which are XML", savePlaces, true, ".osm .kml .gpx", lex.NewPattern(xmlStart + `<(osm\b|kml|gpx|ogr:|gml:|wfs:)`)},
	{"TopoJSON or Esri's JSON", savePlaces, true, ".topojson", lex.NewPattern(`^\{(?s:.*)("type"\s*:\s*"Topology"|"esriGeometry)`)},
	{"a report of Istanbul, gcovr, Clover, OpenCover or PIT", "write the coverage of each test as lcov or Cobertura", false, "",
		lex.NewPattern(xmlStart + `<(coverage\b[^>]*>\s*<project|CoverageSession|mutations)\b|^\{(?s:.*)("statementMap"\s*:\s*\{|"gcovr/format_version"\s*:)`)},
	{"XML or HTML", SaveAsTable + ", or if it is a graph, " + saveEdges, false, ".xml .html .htm .graphml .gexf", lex.NewPattern(`^(<\?xml|<!|<[A-Za-z][^<>]*>(?s:.*)(</|/>))`)},
	{"JSON Lines", SaveAsTable, false, ".jsonl .ndjson", lex.NewPattern(`^\{".*\}[ \t]*\n\{".*\}[ \t]*(\n|$)`)},
	{"what Python prints", "write it with json.dump", false, "", lex.NewPattern(`^(\{('[^'\n]*'|\d+): |\[(\['|\{'|\([\d'])|\[\[ *\d+\.? +\d)`)},
	{"YAML", "write it as JSON", false, "", lex.NewPattern(`^(%YAML|---[ \t]*\n)|:[ \t]*\n([ \t]*- |  +\S+:\s)`)},
	{"a kind of DIMACS file, such as CNF, that is no plain graph", saveEdges, false, "", lex.NewPattern(`^(c\b.*\n\s*)*p( +[a-z]+)+( +\d+)+[ \t]*\n`)},
	{"an adjacency list of NetworkX", saveEdges, false, ".adjlist", lex.NewPattern(`^#.*\n# GMT [A-Z][a-z]{2} `)},
	{"QGIS's summary of distances", "run its distance matrix again, as a linear one", false, "", lex.NewPattern(`^InputID\W+MEAN\W+STDDEV\W`)},
	{"a pointer of Git LFS, and not the data", "run git lfs pull", false, "", lex.NewPattern(`^version https://git-lfs`)},
}

// ForeignByStart returns the kind that a file's first bytes show, or nil.
func (f *File) ForeignByStart() *Foreign {
	const enough = 2048 // bytes
	head := strings.TrimLeft(f.Text[:min(len(f.Text), enough)], jsonSpace)
	if i := slices.IndexFunc(foreignKinds, func(k Foreign) bool { return !f.HasCells() && k.start.MatchString(head) }); i >= 0 {
		return &foreignKinds[i]
	}
	return nil
}

// Foreign returns the kind that its first bytes or else its extension show, or nil.
func (f *File) Foreign() *Foreign {
	kind := f.ForeignByStart()
	if i := slices.IndexFunc(foreignKinds, func(k Foreign) bool { return slices.Contains(strings.Fields(k.extensions), Extension(f.Name)) }); kind == nil && i >= 0 {
		return &foreignKinds[i]
	}
	return kind
}
