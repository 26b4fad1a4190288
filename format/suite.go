package format

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/grasp/grasp/internal/input/suite"
	"github.com/grasp/grasp/internal/input/table"
	say "github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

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
}

// A coverageFormat is what a parser of a coverage tool's files has in place of a function to read them.
type coverageFormat struct {
	record     func(*coverageReader, *table.Document) error
	counts     string // as in Suite
	elements   string // for the line of roles
	tests      string // where it has the names of tests, if it has any
	apart      string // how to record the tests apart
	noBranches string // why --branches adds nothing, if it cannot
}

// coverageParser returns the parser for a format of coverage.
func coverageParser(p parser, f coverageFormat) parser {
	p.coverage, p.flags = &f, append(p.flags, "--branches")
	p.read = func(r *reader, d *table.Document) error {
		c := r.newCoverageReader(&f, new(atomic.Int64))
		file, err := c.read(d)
		if err != nil {
			return err
		}
		return r.addSuite(d, &f, []*coverageReader{c}, []coverageFile{file})
	}
	return p
}

// A coverageFile is what one file says.
type coverageFile struct {
	reader *coverageReader // that numbered its items
	name   string          // of the test, if the file stands for one
	runs   []*coverageRun
	notes  []string // each with the name of the file
	// remarks are notes that hold for all files alike.
	remarks []string
}

// A coverageRun is what ran under one name.
type coverageRun struct {
	name   string // empty if the file gives none
	covers []int32
	// outside says that it ran without any test, as on import.
	outside bool
	// own says that the name is the test's, whatever the file is called.
	own bool
}

// A coverageReader reads files one after another. Each goroutine has its own.
type coverageReader struct {
	suite.Recorder
	r           *reader // only for its options and limits
	format      *coverageFormat
	memberships *atomic.Int64 // of all readers
	hasBranches bool
	// fewestBranches is, for each source file, the fewest that a section of lcov lists.
	fewestBranches map[string]int
	blocks         goBlocks
	buffer         []byte // holds each file in turn, so whatever is kept of its text must be a copy

	// Of the file at hand:
	runs    []*coverageRun
	byName  map[string]*coverageRun
	remarks []string
	fresh   int // memberships that are not yet counted
}

func (r *reader) newCoverageReader(f *coverageFormat, memberships *atomic.Int64) *coverageReader {
	return &coverageReader{r: r, format: f, memberships: memberships, fewestBranches: map[string]int{}}
}

func (c *coverageReader) read(d *table.Document) (coverageFile, error) {
	c.runs, c.remarks, c.byName = nil, nil, map[string]*coverageRun{}
	if err := c.format.record(c, d); err != nil {
		return coverageFile{}, err
	}
	for _, run := range c.runs {
		run.covers = slices.Clone(run.covers) // without the room to grow
	}
	return coverageFile{reader: c, runs: c.runs, remarks: c.remarks}, c.count(d, 0)
}

// remark notes something about the format, which is said once however many files have it.
func (c *coverageReader) remark(text string) {
	if !slices.Contains(c.remarks, text) {
		c.remarks = append(c.remarks, text)
	}
}

// run returns what ran under a name.
func (c *coverageReader) run(name string) *coverageRun {
	run := c.byName[name]
	if run == nil {
		run = &coverageRun{name: strings.Clone(name)}
		c.runs, c.byName[run.name] = append(c.runs, run), run
	}
	return run
}

func (c *coverageReader) cover(run *coverageRun, id int32) {
	run.covers = append(run.covers, id)
	c.fresh++
}

// note counts an item, and gives it to the run if that reached it.
func (c *coverageReader) note(run *coverageRun, it suite.Item, reached bool) {
	if id := c.ID(it); reached {
		c.cover(run, id)
	}
}

// countedBranches is the note on a format that does not say which branches were taken.
const countedBranches = "the reports say how many of a line's branches a test takes, but not which; so the most that any one test takes is kept, " +
	"and two tests that take one each are alike"

// noteBranches serves the formats that say how many of a line's branches were taken, but
// not which. The n-th item stands for taking at least n.
func (c *coverageReader) noteBranches(d *table.Document, at int, run *coverageRun, line suite.Item, taken, all int) error {
	if err := c.r.checkLimits(d, at, 0, all, 0); err != nil {
		return err
	}
	for n := 1; n <= all; n++ {
		c.remark(countedBranches)
		line.Detail, c.hasBranches = " branch "+strconv.Itoa(n), true
		c.note(run, line, n <= taken)
	}
	return nil
}

// check holds what has been read against the limits. It is cheap enough for every line.
func (c *coverageReader) check(d *table.Document, line int) error {
	const batch = 1 << 12 // memberships between two looks at the count that all readers share
	if c.fresh < batch && c.Len() <= c.r.Limits.Elements && len(c.runs) <= c.r.Limits.Sets {
		return nil
	}
	return c.count(d, line)
}

func (c *coverageReader) count(d *table.Document, line int) error {
	all := c.memberships.Add(int64(c.fresh))
	c.fresh = 0
	return c.r.checkLimits(d, line, len(c.runs), c.Len(), int(all))
}

// parseLineNumber reads the number of a line of source code.
func parseLineNumber(text string) (int32, bool) {
	n, err := strconv.ParseInt(strings.TrimSpace(text), 10, 32)
	return int32(n), err == nil && n >= 0
}

// parseHits reports whether a count is above zero. Tools write large counts as floats, and
// one that has overflowed may be negative; lcov takes that for zero.
func parseHits(text string) (reached, ok bool) {
	if text == "0" || text == "1" {
		return text == "1", true
	}
	x, err := table.ParseNumber(strings.TrimSpace(text))
	return x > 0, err == nil
}

// sourcePath spells a path as every system does.
func sourcePath(path string) string {
	return strings.TrimPrefix(strings.ReplaceAll(path, `\`, "/"), "./")
}

// noTestFile is the name of the file, among those of the tests, that has what runs without any.
const noTestFile = "no-test"

// nameRuns gives each run the name of its test, or none if it belongs to no test. It
// reports whether files gave the names. They do unless the tool names its tests itself, as
// coverage.py does, or some file has several, as those of a suite that ran in shards do.
func nameRuns(files []coverageFile) (byFile bool) {
	several := slices.ContainsFunc(files, func(f coverageFile) bool {
		return len(slices.DeleteFunc(slices.Clone(f.runs), func(run *coverageRun) bool { return run.name == "" })) > 1
	})
	own := slices.ContainsFunc(files, func(f coverageFile) bool {
		return slices.ContainsFunc(f.runs, func(run *coverageRun) bool { return run.name != "" && run.own })
	})
	for _, f := range files {
		named := own || (several || f.name == "") && slices.ContainsFunc(f.runs, func(run *coverageRun) bool { return run.name != "" })
		for _, run := range f.runs {
			if f.name == noTestFile {
				run.name, run.outside = "", true
			} else if !named {
				run.name, run.outside, byFile = f.name, false, true
			}
		}
	}
	return byFile
}

// addSuite fills the builder with the tests of the files. d stands for them all in messages.
func (r *reader) addSuite(d *table.Document, f *coverageFormat, readers []*coverageReader, files []coverageFile) error {
	byFile := nameRuns(files)
	recorders, hasBranches := make([]*suite.Recorder, len(readers)), false
	for i, c := range readers {
		recorders[i], hasBranches = &c.Recorder, hasBranches || c.hasBranches
	}
	items, weights, places := suite.Merge(recorders)
	outside, unnamed := make([]bool, len(items)), false
	for _, file := range files {
		place := places[slices.Index(readers, file.reader)]
		for _, run := range file.runs {
			for i, id := range run.covers {
				run.covers[i] = place[id]
				outside[place[id]] = outside[place[id]] || run.outside
			}
			unnamed = unnamed || run.name == "" && !run.outside && len(run.covers) > 0
		}
	}
	r.suite = &Suite{Counts: f.counts, Branches: hasBranches, HasCosts: r.Costs != ""}
	elements, leftOut := r.addItems(items, weights, outside)
	whole := coversAll(files, len(items))
	r.addRuns(files, elements)
	switch {
	case r.b.NumSets() == 0 && f.tests == "":
		return d.Errorf(0, "this is the coverage of one run, which does not tell the tests apart; %s", f.apart)
	case r.b.NumSets() == 0:
		return d.Errorf(0, "this report does not tell the tests apart; %s", f.apart)
	case len(items) == 0:
		return d.Errorf(0, "no %s is listed here, so there is nothing to cover; see that the tool measures the code under test", f.counts)
	case r.b.NumSets() == 1:
		d.Notef(0, "there is only one test here; if it stands for several, %s", f.apart)
	}
	var remarks []string
	for _, file := range files {
		for _, remark := range file.remarks {
			if !slices.Contains(remarks, remark) {
				remarks = append(remarks, remark)
				d.Notef(0, "%s", remark)
			}
		}
	}
	if leftOut > 0 {
		d.Notef(0, "what runs without any test, as on import, is no reason to keep one, and is not in the total: %s", say.Counted(leftOut, f.counts))
	}
	if file := suite.OwnFile(r.tests, r.suite.Files); file != "" {
		d.Notef(0, "the tests' own lines were measured, as in %s, so each test covers some that no other can; measure only the code under test, as with --cov=PACKAGE", file)
	}
	if whole != "" {
		d.Notef(0, "%s alone covers all that the other tests do; if it is their merged report, leave it out, and if the counts ran on from test to test, "+
			"reset them before each, as with lcov --zerocounters or JaCoCo's append=false", table.Quote(whole))
	}
	if file := unevenBranches(readers, items); file != "" {
		d.Notef(0, "the tests list different branches of %s, as c8 and other users of V8's coverage do, so one number may not be one branch, "+
			"and the chosen tests may miss some; record with nyc or Jest's default provider, or leave out --branches", file)
	}
	if unnamed {
		d.Notef(0, "some records name no test; their lines count in the total, but no test has their hits")
	}
	if r.Branches && !hasBranches {
		d.Notef(0, "--branches adds nothing: %s", cmp.Or(f.noBranches, "no branches were recorded"))
	}
	r.sources = sources{sets: f.tests, elements: f.elements}
	if byFile {
		r.sources.sets = "the names of the files, a test in each"
	}
	if slices.ContainsFunc(weights, func(w int32) bool { return w != 1 }) {
		r.sources.weights = fmt.Sprintf("their %ss", f.counts)
	}
	return r.countMemberships(d, 0, int(readers[0].memberships.Load()))
}

// coversAll returns a test that covers all that any does, or "". That is more often a slip in
// recording than a fine test, unless the tool has told the tests apart itself.
func coversAll(files []coverageFile, items int) (test string) {
	const fewestRuns = 3 // Of two, one may well hold the other.
	lastRun, runs, reached, most := make([]int, items), 0, 0, 0
	for _, file := range files {
		for _, run := range file.runs {
			if run.name == "" || run.own || len(run.covers) == 0 {
				continue
			}
			runs++
			distinct := 0
			for _, item := range run.covers {
				if lastRun[item] == 0 {
					reached++
				}
				if lastRun[item] != runs {
					lastRun[item], distinct = runs, distinct+1
				}
			}
			if distinct > most {
				test, most = run.name, distinct
			}
		}
	}
	if runs < fewestRuns || most < reached {
		return ""
	}
	return test
}

// addItems returns the element of each item, or -1 for those that ran outside the tests, and the weight of these.
func (r *reader) addItems(items []suite.Item, weights []int32, outside []bool) (elements []problem.Element, leftOut int) {
	elements = make([]problem.Element, len(items))
	for i, it := range items {
		if outside[i] {
			elements[i], leftOut = -1, leftOut+int(weights[i])
			continue
		}
		if elements[i] = r.b.AddElement(it.String()); weights[i] != 1 {
			r.b.SetWeight(elements[i], float64(weights[i]))
		}
		if int(elements[i]) == len(r.suite.Files) {
			r.suite.Files = append(r.suite.Files, it.File)
		}
	}
	return elements, leftOut
}

// addRuns adds the tests, and frees the lists that the builder has copied.
func (r *reader) addRuns(files []coverageFile, elements []problem.Element) {
	var members []problem.Element
	for _, file := range files {
		for _, run := range file.runs {
			if run.name == "" {
				continue
			}
			members = members[:0]
			for _, item := range run.covers {
				if e := elements[item]; e >= 0 {
					members = append(members, e)
				}
			}
			test := r.b.AddSet(run.name)
			if r.b.AddMembers(test, members...); int(test) == len(r.tests) {
				r.tests = append(r.tests, run.name)
			}
			run.covers = nil
		}
	}
}
