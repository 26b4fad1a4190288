// Package format reads instances of maximum coverage from the files that people
// have, and writes them again.
//
// [ReadFile] recognizes the format, unpacks gzip, decodes the text and fills a
// [problem.Builder]. It never guesses silently: where a file has two readings it
// returns a [SyntaxError], and what it had to assume is in [Input.Notes].
// [Input.Explain] also says what was read as what.
// Messages name the flags of the grasp command; [Options] has a field for each.
package format

import (
	"cmp"
	"errors"
	"io"
	"os"
	"regexp"
	"slices"

	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

// A Format is the shape of a file.
type Format string

// The formats. All but LP can be read; JSON, Pairs, Lines and LP can be written.
const (
	Pairs  Format = "pairs"  // a table with a row for each set and element
	Matrix Format = "matrix" // a table of 0 and 1, or of distances, with a row for each set
	Points Format = "points" // a table or a layer of places; a site covers those within a radius
	Lines  Format = "lines"  // a set on each line
	JSON   Format = "json"   // an object of sets, weights and costs
	GMT    Format = "gmt"    // gene sets
	GMX    Format = "gmx"    // gene sets, in columns
	Edges  Format = "edges"  // a graph; a vertex covers itself and its neighbours
	MTX    Format = "mtx"    // a Matrix Market coordinate file; a row is a set
	ORLib  Format = "orlib"  // OR-Library set covering, listed by element
	Rail   Format = "rail"   // OR-Library set covering, listed by set
	BMCP   Format = "bmcp"   // the budgeted maximum coverage benchmark
	PACE   Format = "pace"   // the PACE challenge's dominating set and hitting set
	DIMACS Format = "dimacs" // a graph as the DIMACS challenges write it
	TSPLIB Format = "tsplib" // places, as the nodes of a TSPLIB file
	OSRM   Format = "osrm"   // the reply of a router's table service
	LP     Format = "lp"     // the integer program, for a solver
)

// The formats in which a set is a test. The first four name their tests. The others have
// one in each file, as LCOV may too, and [ReadFiles] reads those.
const (
	LCOV         Format = "lcov"          // a tracefile of lcov
	CoverageJSON Format = "coverage-json" // the JSON report of coverage.py
	CoverageDB   Format = "coverage-db"   // its file .coverage
	Stryker      Format = "stryker"       // a mutation report; a test covers the mutants that it kills
	GoCover      Format = "gocover"       // a profile of go test -coverprofile
	Cobertura    Format = "cobertura"     // Cobertura's XML, which many tools write
	JaCoCo       Format = "jacoco"        // JaCoCo's XML
	Showmap      Format = "afl"           // the output of afl-showmap
	TestList     Format = "list"          // what a test covers, a name on each line
)

// A parser reads one format, and holds the evidence by which that is recognized.
type parser struct {
	format  Format
	meaning string // for a message that names several readings
	read    func(*reader, *table.Document) error
	flags   []string // those of Options.shapeFlags that apply to it
	sources sources  // of its sets and elements, unless read says more

	coverage *coverageFormat // nil unless its sets are tests

	start      *regexp.Regexp       // how only this format begins, or nil
	extensions []string             // that only this format has
	recognize  func(*clues) finding // weighs a file that no start or extension has settled, or is nil
}

// parsers are the formats that can be read. To add one, declare its parser in a file of its own, and list it here.
var parsers = []parser{
	pairsParser, matrixParser, pointsParser, jsonParser, gmtParser, gmxParser, edgesParser, mtxParser,
	orlibParser, railParser, bmcpParser, paceParser, dimacsParser, tsplibParser, osrmParser, linesParser,
	lcovParser, coverageJSONParser, coverageDBParser, strykerParser, goCoverParser, coberturaParser, jacocoParser, showmapParser, testListParser,
}

func parserOf(f Format) parser { return parsers[slices.Index(Readable(), f)] }

func tableFlags(more ...string) []string {
	return append(more, "--columns", "--radius", "--no-header", "--delimiter", "--decimal")
}

// Readable returns the formats that can be read.
func Readable() []Format {
	formats := make([]Format, len(parsers))
	for i, p := range parsers {
		formats[i] = p.format
	}
	return formats
}

// An Input is what was read.
type Input struct {
	// Builder holds the sets, elements, weights and costs. Its own Build drops the rules: use [Input.Build].
	Builder *problem.Builder
	Format  Format
	// Limit is the one that the file brings, or the zero Limit.
	Limit problem.Limit
	// Notes tell the user what was assumed or left out.
	Notes []string
	// Geometry is nil unless the file has coordinates.
	Geometry *Geometry
	// Travel is nil unless the file is a table of distances or times.
	Travel *Travel
	// Headers has the header of the column that plays each role: "set", "element", "weight" and "cost".
	Headers map[string]string
	// CostUnit is that of the costs, if the file says it.
	CostUnit Unit
	// Suite is nil unless the sets are tests, from a coverage tool.
	Suite *Suite
	// Rules are the file's own and those of the options. [Input.Build] applies them.
	Rules problem.Rules
	// ElementGroups has the group of each element, from the column of [Rules.By] or with the file's own floors; or it is nil.
	ElementGroups []string
	// Existing are the sites that the file marks as being there today.
	Existing []problem.Set
	// Capacities has the most weight that each set serves, if [Options.Capacities] asks for it.
	Capacities []float64

	sources     sources
	memberships int // the limit on them
}

// A SyntaxError is a fault in a file's content.
type SyntaxError struct {
	File  string
	Line  int    // from 1; a workbook's row; 0 if the fault is in the file as a whole
	Cause string // what is wrong, and what to do about it
}

func (e *SyntaxError) Error() string { return (*table.Error)(e).Error() }

// exportFault is deferred by the exported functions, to return a fault as a SyntaxError.
func exportFault(err *error) {
	if fault, ok := errors.AsType[*table.Error](*err); ok {
		*err = (*SyntaxError)(fault)
	}
}

// ReadFile reads the instance in the named file. A name such as "town.gpkg#blocks" stands
// for a layer, or for a sheet.
func ReadFile(name string, options Options) (*Input, error) {
	file, _ := decode.CutSheet(name)
	f, err := options.open(file)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return Read(f, name, options)
}

// Read reads an instance from in. The name is for messages, and its extension
// helps to recognize the format.
func Read(in io.Reader, name string, options Options) (_ *Input, err error) {
	defer exportFault(&err)
	if err := options.Check(); err != nil {
		return nil, err
	}
	defer options.explainRadius(&err)
	r := newReader(options)
	_, sheet := decode.CutSheet(name)
	d, err := r.load(in, name, cmp.Or(sheet, options.Sheet), r.settings())
	if err != nil {
		return nil, err
	}
	if slices.Contains([]Format{"", Pairs, Matrix, Points, Edges}, r.Format) && holdsRecords(d) {
		if err := r.openRecords(d); err != nil {
			return nil, err
		}
	}
	if err := r.loadBeside(); err != nil {
		return nil, err
	}
	if r.Format == "" {
		if r.Format, err = r.detect(d); err != nil {
			return nil, err
		}
	}
	if r.Format == JSON && len(r.Rules.Bands) > 0 { // It has distances only with bands of its own.
		r.Radius = nil
	}
	p := parserOf(r.Format)
	if d.Database != nil && r.Format != CoverageDB {
		return nil, d.Errorf(0, "this is an SQLite database, and not in the format %s", r.Format)
	}
	if flag := r.strayFlag(p); flag != "" {
		return nil, d.Errorf(0, "%s does not apply to the format %s", flag, r.Format)
	}
	if r.sources = p.sources; r.Transpose {
		r.sources.sets, r.sources.elements = p.sources.elements, p.sources.sets
	}
	if err := cmp.Or(p.read(r, d), d.CheckValues()); err != nil {
		return nil, err
	}
	if r.b.NumSets() == 0 {
		return nil, d.Errorf(0, "there are no sets in this file, read as %s", r.Format)
	}
	return r.finish(d)
}

// finish reads the files that go with the main one.
func (r *reader) finish(d *table.Document) (*Input, error) {
	if err := cmp.Or(r.readAmounts(elementSide, r.Weights), r.readAmounts(setSide, r.Costs)); err != nil {
		return nil, err
	}
	if err := r.readOnly(); err != nil {
		return nil, err
	}
	if r.suite != nil && r.costUnit.Base() == "s" {
		r.suite.TimeUnit = Unit(r.costUnit)
	}
	if r.travel != nil {
		r.travel.Routes = table.Extend(r.travel.Routes, r.b.NumElements())
	}
	in := &Input{
		Builder: r.b, Format: r.Format, Limit: r.limit, Notes: r.notes, Geometry: r.geometry, Travel: r.travel,
		Headers: r.headers, CostUnit: Unit(r.costUnit), Suite: r.suite, sources: r.sources, memberships: r.Limits.Memberships,
	}
	if err := r.readRules(d, in); err != nil {
		return nil, err
	}
	return in, nil
}

func (o *Options) open(name string) (f io.ReadCloser, err error) {
	if o.Open != nil {
		f, err = o.Open(name)
	} else {
		f, err = os.Open(name)
	}
	return f, table.CannotRead(name, err)
}
