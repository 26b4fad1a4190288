package format

import (
	"cmp"
	"slices"

	"github.com/grasp/grasp/internal/input/suite"
	"github.com/grasp/grasp/internal/input/table"
	say "github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

// A timingsReader reads the run times in a test runner's report.
type timingsReader func(*table.Document) ([]suite.Timing, error)

// timingsReaderOf returns nil if the file is no report of a test runner.
func timingsReaderOf(d *table.Document) timingsReader {
	switch {
	case junitStart.MatchString(d.Head()):
		return readJUnit
	case hasGoTestEvents(d.Head()):
		return readGoTest
	}
	return nil
}

// readTimingsFolder takes the costs from all the reports in a folder, as Maven and Gradle write one for each class.
func (r *reader) readTimingsFolder(folder string) error {
	all := &table.Document{Settings: r.settings(), Name: folder}
	files, err := r.listFiles([]string{folder})
	if err != nil {
		return err
	}
	var timings []suite.Timing
	for _, file := range files {
		if !slices.Contains([]string{".xml", ".json", ".jsonl"}, extensionOf(file.path)) {
			continue
		}
		d, err := r.loadTestFile(file.path, &r.notes, nil)
		if err != nil {
			return err
		}
		if d != nil && timingsReaderOf(d) != nil {
			more, err := timingsReaderOf(d)(d)
			if err != nil {
				return err
			}
			timings = append(timings, more...)
		}
	}
	return r.setTimings(all, timings)
}

// readTimings takes the costs from a test runner's report.
func (r *reader) readTimings(d *table.Document, read timingsReader) error {
	timings, err := read(d)
	if err != nil {
		return err
	}
	return r.setTimings(d, timings)
}

// mostTestsNamed is how many tests a note names.
const mostTestsNamed = 5

// setTimings makes each test's time its cost. A test without one is taken to be as slow as the
// slowest, so that it is not chosen for being unknown.
func (r *reader) setTimings(d *table.Document, timings []suite.Timing) error {
	if len(timings) == 0 {
		return d.Errorf(0, "no test has a time here; --costs takes JUnit XML, the output of go test -json, or a table")
	}
	tests, err := r.setNames()
	if err != nil {
		return d.Errorf(0, "%v", err)
	}
	timings = r.mergeRepeats(d, timings)
	matches, used := suite.Match(tests, timings), make([]bool, len(timings))
	var untimed, skipped, instant, summed, failed []string
	slowest := 0.0
	for s, places := range matches {
		seconds, fails := 0.0, false
		for _, t := range places {
			seconds, fails, used[t] = table.Round(seconds+timings[t].Seconds), fails || timings[t].Failed, true
		}
		r.b.SetCost(problem.Set(s), seconds)
		slowest = max(slowest, seconds)
		switch {
		case len(places) == 0:
			untimed = append(untimed, tests[s])
		case seconds == 0 && timings[places[0]].Skipped:
			skipped = append(skipped, tests[s])
		case seconds == 0:
			instant = append(instant, tests[s])
		case len(places) > 1:
			summed = append(summed, tests[s])
		}
		if fails {
			failed = append(failed, tests[s])
		}
	}
	if len(untimed) == len(tests) {
		return d.Errorf(0, "no time here is that of a test in the coverage: these have names such as %s, and those such as %s; "+
			"name the coverage after the tests, their classes, or their files where the report has those (JEST_JUNIT_ADD_FILE_ATTRIBUTE=true)",
			table.Quote(timings[0].String()), table.Quote(tests[0]))
	}
	for s, places := range matches {
		if len(places) == 0 {
			r.b.SetCost(problem.Set(s), slowest)
		}
	}
	var unmatched []string
	for i, t := range timings {
		if !used[i] && !t.Subtest && !t.Skipped {
			unmatched = append(unmatched, t.String())
		}
	}
	note := func(names []string, text string) {
		if names != nil {
			d.Notef(0, "%s: %s", text, say.Some(names, mostTestsNamed))
		}
	}
	note(untimed, "a test with no time was given that of the slowest, "+table.FormatNumber(slowest)+" s")
	note(skipped, "a test that the runner skipped costs nothing")
	note(instant, "a test that was too quick for the runner's clock costs nothing")
	note(summed, "a name that stands for several tests was given the sum of their times")
	note(failed, "a test that failed may not have covered all that it should")
	note(unmatched, "a test with a time but no coverage was left out")
	r.costUnit = table.Unit(Seconds)
	r.sources.amountsFrom(setSide, "the run times")
	return nil
}

// setNames returns the name of each set.
func (r *reader) setNames() ([]string, error) {
	if r.tests != nil {
		return r.tests, nil
	}
	p, err := r.b.Build(problem.AtMost(r.b.NumSets()))
	if err != nil {
		return nil, err
	}
	names := make([]string, p.NumSets())
	for s := range p.Sets() {
		names[s] = p.SetName(s)
	}
	return names, nil
}

// mergeRepeats leaves one timing of a test that ran several times: the longest, unless --conflicts says otherwise.
func (r *reader) mergeRepeats(d *table.Document, timings []suite.Timing) (merged []suite.Timing) {
	places := map[[3]string]int{}
	var repeats table.Tally
	for _, t := range timings {
		test := [3]string{t.File, t.Class, t.Name}
		at, again := places[test]
		if !again {
			places[test], merged = len(merged), append(merged, t)
			continue
		}
		repeats.Add(0, t.String())
		merged[at].Seconds, _ = resolve(cmp.Or(r.Conflicts, KeepMax), merged[at].Seconds, t.Seconds) // Every rule settles it.
		merged[at].Failed = merged[at].Failed || t.Failed
	}
	if r.Conflicts == "" {
		d.NoteTally(repeats, "%s has several times, and the longest was taken; --conflicts chooses another")
	}
	return merged
}
