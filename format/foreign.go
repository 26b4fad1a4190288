package format

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

// The ways out of a file that we do not read.
const (
	saveTable  = "save its table as CSV or .xlsx"
	savePlaces = "convert its places to a GeoPackage, with ogr2ogr places.gpkg FILE, or to CSV"
	saveEdges  = "write its edges as a list, with two vertices on each line"
	saveSets   = `write a set on each line, as in "A: x y z"`
	saveTests  = "write a table with the columns test, file and line"
)

// foreignKinds are the kinds of text that people may try, and that we do not read.
// Package decode names those that are no text.
var foreignKinds = []struct {
	name, advice string
	extensions   string
	start        string // an expression for its first bytes
}{
	{"OpenStreetMap's XML", savePlaces, ".osm", `(<\?xml[^>]*>\s*)?<osm\b`},
	{"KML, GPX or GML, which are XML", savePlaces, ".kml .gpx", `(<\?xml[^>]*>\s*)?<(kml|gpx|ogr:|gml:|wfs:)`},
	{"a graph in XML", saveEdges, ".graphml .gexf", `(<\?xml[^>]*>\s*)?<(graphml|gexf)\b`},
	{"a report of Clover, OpenCover or PIT", "write the coverage of each test as lcov or Cobertura", "", `(<\?xml[^>]*>\s*)?<(coverage\b[^>]*>\s*<project|CoverageSession|mutations)\b`},
	{"a report of Istanbul or gcovr", "write the coverage of each test as lcov", "", `\{(?s:.*)("statementMap"\s*:\s*\{|"gcovr/format_version"\s*:)`},
	{"an HTML page", saveTable, ".html .htm", `(?i)<(!doctype html|html|table)\b`},
	{"XML", saveTable, ".xml", `<\?xml|<!DOCTYPE|<!--|<[A-Za-z][^<>]*>(?s:.*)(</|/>)`},
	{"TopoJSON or Esri's JSON", savePlaces, ".topojson", `\{(?s:.*)("type"\s*:\s*"Topology"|"esriGeometry)`},
	{"a Jupyter notebook", saveTable, ".ipynb", ""},
	{"JSON Lines", saveTable, ".jsonl .ndjson", `\{".*\}[ \t]*\n\{".*\}[ \t]*(\n|$)`},
	{"what Python prints", "write it with json.dump", "", `\{('[^'\n]*'|\d+): |\[(\['|\{'|\([\d'])|\[\[ *\d+\.? +\d`},
	{"YAML", "write it as JSON", "", `(#.*\n\s*)*(%YAML|---[ \t]*\n)|(.*\n)*.*:[ \t]*\n([ \t]*- |  +\S+:\s)`},
	{"a file of settings", saveSets, ".toml .ini .cfg", `([#;].*\n\s*)*\[[\w. -]+\]\s*\n\s*[\w.-]+\s*=`},
	{"a formula in DIMACS CNF", saveSets, ".cnf .wcnf", `(c\b.*\n\s*)*p\s+w?cnf\s`},
	{"a kind of DIMACS or PACE file that is no plain graph", saveEdges, "", `(c\b.*\n\s*)*p ((max|min|asn|ocr|aux)( [a-z]+)* \d|[a-z]+ \d+ \d+[ \t]*\n)`},
	{"an integer program", "give the sets that it was made from", ".lp .mps", `(?i)(\\.*\n\s*)*(max|min)imize\s(?s:.*)\n\s*(subject to|s\.?t\.?)\s|NAME\b.*\n\s*ROWS\n`},
	{"data for AMPL or MiniZinc", saveTable, ".dzn .mod", `(.*\n)*\s*(set|param)\b.*:=`},
	{"a graph in DOT", saveEdges, ".dot .gv", `(strict\s+)?(di)?graph\b[^\n{]*\s*\{`},
	{"a graph in GML", saveEdges, ".gml", `(Creator .*\n\s*)?graph\s*\[`},
	{"a graph for Pajek", saveEdges, "", `(?i)(\*network.*\n)?\*vertices\s+\d`},
	{"a graph for METIS, Cytoscape or NetworkX", saveEdges, ".metis .sif .adjlist", `#.*\n# GMT [A-Z][a-z]{2} `},
	{"a Steiner tree problem", saveEdges, ".stp", `33D32945 STP`},
	{"sequences in FASTA or FASTQ", saveSets, ".fasta .fa .fna .faa .fastq .fq", `[>@]\S.*\n[A-Za-z*-]{8,}\n(?:[>+]|[A-Za-z*-]+\n|$)`},
	{"an annotation of a genome", "write a table with the columns set and element", ".vcf .gff .gff3 .gtf .bed .gaf .sam", `##(fileformat=VCF|gff-version)|!gaf-version|@HD\tVN:`},
	{"an ontology in OBO", "export its gene sets as GMT", ".obo", `format-version: \d`},
	{"a table for Weka", saveTable, ".arff", `(?i)(%.*\n\s*)*@relation\s`},
	{"a raster", savePlaces, "", `(?i)ncols\s+\d+\s+nrows\s`},
	{"QGIS's summary of distances", "run its distance matrix again, as a linear one", "", `InputID\W+MEAN\W+STDDEV\W`},
	{"a document", saveTable, ".rtf .tex .eml", `\{\\rtf|\\documentclass`},
	{"a patch", saveTests, ".diff .patch", `diff --git |--- .*\n\+\+\+ `},
	{"a pointer of Git LFS, and not the data", "run git lfs pull", "", `version https://git-lfs`},
	{"a program", "give the file that it writes", ".py .go .r .js .ts .java .c .cpp .rs .sh .sql", `#!/`},
}

// foreignStarts returns the expression of each foreign kind, or nil for one that has none.
var foreignStarts = sync.OnceValue(func() []*regexp.Regexp {
	starts := make([]*regexp.Regexp, len(foreignKinds))
	for i, kind := range foreignKinds {
		if kind.start != "" {
			starts[i] = regexp.MustCompile(`^(?:` + kind.start + `)`)
		}
	}
	return starts
})

// foreignKind returns what a file is and what to do about it, if it is of a kind that we do not read.
func (c *clues) foreignKind() (name, advice string) {
	const enough = 2048 // bytes
	head := strings.TrimLeft(c.Text[:min(len(c.Text), enough)], " \t\n")
	for i, start := range foreignStarts() {
		if !c.Workbook && start != nil && start.MatchString(head) {
			return foreignKinds[i].name, foreignKinds[i].advice
		}
	}
	for _, kind := range foreignKinds {
		if slices.Contains(strings.Fields(kind.extensions), c.extension) {
			return kind.name + ", by its extension", kind.advice
		}
	}
	return "", ""
}
