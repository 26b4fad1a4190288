// Package suite reads what the tests of a suite cover, whichever tool recorded it, and how long they take.
//
// A format only records which items ran under which name; showmap.go is a short model. This file makes tests and
// elements of those records, files.go reads many files at once, and times.go gives each test its time.
package suite

import (
	"cmp"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

// Options say how to read coverage.
type Options struct {
	// Format is one of [Formats]. [ReadFiles] recognizes it if it is empty.
	Format string
	// Branches makes each branch an element too.
	Branches bool
	// Separator parts the names on a line of a plain list. With "\n" or "none" a line is one name, and with "" the files show it.
	Separator string
	// Beside names files that may lie in a folder of tests, and are none.
	Beside []string
}

// A Suite is what is known of the tests, beside what the builder holds.
type Suite struct {
	Format      string
	Counts      string   // what the weights count, such as "line"
	Branches    bool     // They count branches too.
	Files       []string // the source file of each element, or ""
	Tests       []string // the name of each set
	Empty       []string // the tests whose files hold nothing
	Memberships int
	// Where the sets, the elements and any weights came from, in words.
	SetsFrom, ElementsFrom, WeightsFrom string
}

// A format is that of a coverage tool.
type format struct {
	name       string
	start      *lex.Pattern // how only its files begin, or nil
	record     func(*reader) error
	counts     string // as in Suite
	elements   string // Suite.ElementsFrom
	tests      string // where it has the names of tests, if it has any
	apart      string // how to record the tests apart
	noBranches string // why it has no branches, if it may lack them
}

var formats = []*format{&lcov, &coverageJSON, &coverageDB, &stryker, &goCover, &cobertura, &jacoco, &showmap, &plainList}

// Formats returns the names of the formats.
func Formats() (names []string) {
	for _, f := range formats {
		names = append(names, f.name)
	}
	return names
}

func formatNamed(name string) *format { return formats[slices.Index(Formats(), name)] }

func (f *format) starts(file *source.File) bool {
	return f == &coverageDB && file.Database != nil || f.start != nil && f.start.MatchString(file.Head())
}

// formatOf returns the format that a file's start shows, or nil. It tries the likeliest first, which may be nil.
func formatOf(file *source.File, likeliest *format) *format {
	for _, f := range append([]*format{likeliest}, formats...) {
		if f != nil && f.starts(file) {
			return f
		}
	}
	return nil
}

// Detect returns the format of a file that stands alone, or "" if it shows none.
func Detect(file *source.File) string {
	if f := formatOf(file, nil); f != nil && f != &showmap { // Alone, its lines could be numbered sets.
		return f.name
	}
	return ""
}

// Read fills the builder with the tests of one file.
func Read(file *source.File, o Options, b *problem.Builder) (*Suite, error) {
	r := &reader{Options: o, format: formatNamed(o.Format), memberships: new(atomic.Int64)}
	runs, err := r.read(file)
	if err != nil {
		return nil, err
	}
	return assemble(file, []*reader{r}, []recording{{reader: r, runs: runs}}, b)
}

// A recording is what one file says.
type recording struct {
	reader *reader // that numbered its items
	name   string  // of the test, if the file stands for one
	runs   []*run
	empty  bool // It holds nothing.
}

// noTestFile is the name of the file, among those of the tests, that has what runs without any.
const noTestFile = "no-test"

// nameRuns gives each run the name of its test, or none if it belongs to no test. It
// reports whether files gave the names. They do unless the tool names its tests itself, as
// coverage.py does, or some file has several, as those of a suite that ran in shards do.
func nameRuns(files []recording) (byFile bool) {
	names, several, own := make([]int, len(files)), false, false
	for i, f := range files {
		for _, run := range f.runs {
			names[i] += lex.Count(run.name != "")
			several, own = several || names[i] > 1, own || run.name != "" && run.own
		}
	}
	for i, f := range files {
		for _, run := range f.runs {
			if f.name == noTestFile {
				run.name, run.outside = "", true
			} else if !own && (names[i] == 0 || !several && f.name != "") {
				run.name, run.outside, byFile = f.name, false, true
			}
		}
	}
	return byFile
}

// assemble fills the builder with the tests of the files. In messages, all stands for them.
func assemble(all *source.File, readers []*reader, files []recording, b *problem.Builder) (*Suite, error) {
	f := readers[0].format
	s := &Suite{Format: f.name, Counts: f.counts, SetsFrom: f.tests, ElementsFrom: f.elements, Memberships: int(readers[0].memberships.Load())}
	if nameRuns(files) {
		s.SetsFrom = "the names of the files, a test in each"
	}
	items, weights, runs := gather(readers, files)
	if slices.ContainsFunc(weights, func(w int32) bool { return w != 1 }) {
		s.WeightsFrom = "their " + f.counts + "s"
	}
	s.Branches = slices.ContainsFunc(readers, func(r *reader) bool { return r.hasBranches })
	noteSlips(all, readers, items, runs)
	leftOut := s.fill(b, items, weights, runs)
	switch {
	case s.Tests == nil && f.tests == "":
		return nil, all.Errorf(0, "this is the coverage of one run, which does not tell the tests apart").Try("%s", f.apart)
	case s.Tests == nil:
		return nil, notApart(all, f)
	case len(items) == 0:
		return nil, all.Errorf(0, "no %s is listed here, so there is nothing to cover", f.counts).Try("see that the tool measures the code under test")
	case len(s.Tests) == 1:
		all.Notef(0, "there is only one test here").Try("if it stands for several, %s", f.apart)
	}
	if leftOut > 0 {
		all.Notef(0, "what runs without any test, as on import, is no reason to keep one, and is not in the total: %s", words.Counted(leftOut, f.counts))
	}
	if file := ownFile(s.Tests, s.Files); file != "" {
		all.Notef(0, "the tests' own lines were measured, as in %s, so each test covers some that no other can", file).Try("measure only the code under test, as with --cov=PACKAGE")
	}
	if readers[0].Branches && !s.Branches {
		all.Notef(0, "%s adds nothing: %s", option.Branches, cmp.Or(f.noBranches, "no branches were recorded"))
	}
	return s, all.CheckCounts(0, b.NumSets(), b.NumElements(), s.Memberships)
}

func notApart(file *source.File, f *format) *fault.Message {
	return file.Errorf(0, "this report does not tell the tests apart").Try("%s", f.apart)
}

// gather numbers the items of all readers alike, whichever read what, and returns all runs with those numbers.
func gather(readers []*reader, files []recording) (items []item, weights []int32, runs []*run) {
	var all recorder
	var roots []string
	for _, r := range readers {
		for id, it := range r.items {
			all.Weigh(all.ID(it), r.weights[id])
		}
		roots = append(roots, r.roots...)
	}
	items = slices.SortedFunc(slices.Values(all.items), item.Compare)
	sorted, shared := make([]int32, len(items)), sharedFolder(roots)
	for place, it := range items {
		id := all.ID(it)
		sorted[id], weights, items[place].File = int32(place), append(weights, all.weights[id]), strings.TrimPrefix(it.File, shared)
	}
	places := map[*reader][]int32{}
	for _, r := range readers {
		for _, it := range r.items {
			places[r] = append(places[r], sorted[all.ID(it)])
		}
	}
	for _, file := range files {
		place := places[file.reader]
		for _, run := range file.runs {
			for i, id := range run.covers {
				run.covers[i] = place[id]
			}
		}
		runs = append(runs, file.runs...)
	}
	return items, weights, runs
}

// fill adds the items and the tests, and frees the lists that the builder has copied. It
// leaves out the items that ran outside the tests, and returns their weight.
func (s *Suite) fill(b *problem.Builder, items []item, weights []int32, runs []*run) (leftOut int) {
	const outside = -1
	elements := make([]problem.Element, len(items))
	for _, run := range runs {
		for i := 0; run.outside && i < len(run.covers); i++ {
			elements[run.covers[i]] = outside
		}
	}
	for i, it := range items {
		if elements[i] == outside {
			leftOut += int(weights[i])
			continue
		}
		if elements[i] = b.AddElement(it.String()); weights[i] != 1 {
			b.SetWeight(elements[i], float64(weights[i]))
		}
		if int(elements[i]) == len(s.Files) {
			s.Files = append(s.Files, it.File)
		}
	}
	var members []problem.Element
	for _, run := range runs {
		if run.name == "" {
			continue
		}
		members = members[:0]
		for _, item := range run.covers {
			if e := elements[item]; e != outside {
				members = append(members, e)
			}
		}
		test := b.AddSet(run.name)
		if b.AddMembers(test, members...); int(test) == len(s.Tests) {
			s.Tests = append(s.Tests, run.name)
		}
		run.covers = nil
	}
	return leftOut
}
