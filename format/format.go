// Package format reads instances of maximum coverage from the files that people
// have, and writes them again.
//
// [ReadFile] recognizes the format, unpacks gzip, decodes the text and fills a
// [problem.Builder]. It never guesses silently: where a file has two readings it
// returns a [SyntaxError], and what it had to assume is in [Input.Notes].
// [Input.Reading] is the plan that it went by.
// Messages name the flags of the grasp command; [Options] has a field for each.
package format

import (
	"errors"

	"github.com/grasp/grasp/internal/input/detect"
	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/output/spell"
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

// Readable returns the formats that can be read.
func Readable() (formats []Format) {
	for _, name := range detect.Names() {
		formats = append(formats, Format(name))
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
	// Reading is the plan by which the files were read.
	Reading Reading
	// Unrecorded are the tests that have a run time and no coverage.
	Unrecorded []string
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

	sources     draft.Sources
	repeated    []string // the notes that say no more than the sources
	memberships int      // the limit on them
}

// A SyntaxError is a fault in a file's content.
type SyntaxError struct {
	File  string
	Line  int    // from 1; a workbook's row; 0 if the fault is in the file as a whole
	Cause string // what is wrong, and what to do about it
}

func (e *SyntaxError) Error() string { return fault.At(e.File, e.Line, "").Place() + e.Cause }

// export is deferred by the exported functions. It puts a fault into words, as a SyntaxError if it has a place.
func export(err *error) {
	if m, ok := errors.AsType[*fault.Message](*err); ok && m.File == "" {
		*err = errors.New(spell.Message(m))
	} else if ok {
		*err = &SyntaxError{m.File, m.Line, m.Words(spell.Flag)}
	}
}

// A Suite is what is known of an instance whose sets are tests.
type Suite struct {
	// Counts is what the weights count: "line", "statement", "mutant", "tuple" or "element".
	Counts string
	// Branches says that they count branches too.
	Branches bool
	// Files has the source file of each element, or "". Elements that another file added are past its end.
	Files []string
	// HasCosts says that another file gave the tests costs. TimeUnit is theirs, if they are run times.
	HasCosts bool
	TimeUnit Unit
	// Unrecorded is as in [Input].
	Unrecorded []string
}
