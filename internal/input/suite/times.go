package suite

// This file makes each test's run time its cost.

import (
	"cmp"
	"slices"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

// TimeOptions say how to read run times.
type TimeOptions struct {
	// Suite is nil if the sets came from another kind of file, such as a table.
	Suite *Suite
	// Conflicts settles several times of one test: "first", "last", "min", "max" or "sum". The default is the longest.
	Conflicts string
	// Decimal is "point" or "comma", or "" if the times show it.
	Decimal string
	// SkipUnmatched leaves out the tests that have a time but no coverage.
	SkipUnmatched bool
}

// SetTimes sets the costs, in seconds, from a runner's report. If the file has no text, it names a folder
// of reports, as Maven and Gradle write one for each class.
//
// It returns the tests that ran and left no coverage, and adds those that the builder lacks. Nothing says that they
// can be spared: more often than not, their recording failed.
func SetTimes(file *source.File, o TimeOptions, b *problem.Builder) (unrecorded []string, err error) {
	sheet := &timesheet{marks: map[byte]bool{}}
	if err := sheet.readAll(file); err != nil {
		return nil, err
	} else if sheet.timings == nil {
		return nil, file.Errorf(0, "no test has a time here").Try("%s takes JUnit XML, the output of go test -json, or a table", option.Costs)
	}
	sheet.settleMark(file, o.Decimal)
	s := cmp.Or(o.Suite, new(Suite))
	t := timedTests{file: file, timings: mergeRepeats(file, sheet.timings, o.Conflicts), tests: s.Tests}
	if o.Suite == nil {
		if t.tests, err = setNames(b); err != nil {
			return nil, file.Fault(err)
		}
	}
	t.matches = match(t.tests, t.timings)
	if !slices.ContainsFunc(t.matches, func(places []int) bool { return places != nil }) {
		return nil, file.Errorf(0, "no time here is that of a test in the coverage: these have names such as %s, and those such as %s", fault.Quote(t.timings[0].String()), fault.Quote(t.tests[0])).
			Try("name the coverage after the tests, their classes, or their files where the report has those (JEST_JUNIT_ADD_FILE_ATTRIBUTE=true)")
	}
	if o.SkipUnmatched {
		t.note(t.namesOf(t.unmatched()), "a test with a time but no coverage was left out")
	} else {
		unrecorded = t.addUnrecorded(b, s.Empty)
		t.note(unrecorded, "a test with a time but NO COVERAGE may cover anything, so a cover keeps it").Use("record it again, or to leave it out", option.Unmatched.Is("skip"))
	}
	t.setCosts(b)
	return unrecorded, file.CheckCounts(0, b.NumSets(), 0, 0)
}

func (s *timesheet) readAll(file *source.File) error {
	if file.Text != "" {
		return s.read(file)
	}
	files, err := listFiles([]string{file.Name}, nil)
	for i := 0; i < len(files) && err == nil; i++ {
		if slices.Contains([]string{".xml", ".json", ".jsonl"}, source.Extension(files[i].path)) {
			var report *source.File
			if report, err = load(file.Settings, files[i].path, file.Notes, nil); report != nil && IsTimes(report) {
				err = s.read(report)
			}
		}
	}
	return err
}

// settleMark reads times such as 1,234 by the decimal mark that the others show.
func (s *timesheet) settleMark(file *source.File, stated string) {
	for i, at := range s.grouped {
		if t := &s.timings[at]; stated == "comma" || stated == "" && s.marks[','] && !s.marks['.'] {
			t.Seconds /= 1000
		} else if i == 0 && stated == "" && s.marks[','] == s.marks['.'] {
			file.Notef(0, "the time of %s was read as %s seconds", fault.Quote(t.String()), lex.FormatNumber(t.Seconds)).Use("if its comma is the decimal mark", option.Decimal.Is("comma"))
		}
	}
}

// mergeRepeats leaves one timing of a test that ran several times.
func mergeRepeats(file *source.File, timings []timing, rule string) (merged []timing) {
	places := map[[3]string]int{}
	var repeats fault.Tally
	for _, t := range timings {
		test := [3]string{t.File, t.Class, t.Name}
		at, again := places[test]
		if !again {
			places[test], merged = len(merged), append(merged, t)
			continue
		}
		repeats.Add(0, t.String())
		old := &merged[at]
		a, b := old.Seconds, t.Seconds
		old.Seconds = map[string]float64{"first": a, "last": b, "min": min(a, b), "max": max(a, b), "sum": lex.Round(a + b)}[cmp.Or(rule, "max")]
		old.Failed, old.Skipped = old.Failed || t.Failed, old.Skipped && t.Skipped
	}
	if rule == "" {
		file.NoteTally(repeats, "%s has several times, and the longest was taken").Try("%s chooses another", option.Conflicts)
	}
	return merged
}

func setNames(b *problem.Builder) (names []string, _ error) {
	p, err := b.Build(problem.AtMost(b.NumSets()))
	for s := 0; err == nil && s < p.NumSets(); s++ {
		names = append(names, p.SetName(problem.Set(s)))
	}
	return names, err
}

// timedTests are the sets with their timings.
type timedTests struct {
	file    *source.File
	timings []timing
	tests   []string // by set
	matches [][]int  // by set: places in timings
}

// note returns a message that goes nowhere if there are no tests to name.
func (t *timedTests) note(tests []string, text string) *fault.Message {
	const mostNamed = 5
	if tests == nil {
		return new(fault.Message)
	}
	return t.file.Notef(0, "%s: %s", text, words.Some(tests, mostNamed))
}

// setCosts takes a test without a time to be as slow as the slowest, so that it is not chosen for being unknown.
func (t *timedTests) setCosts(b *problem.Builder) {
	var untimed, skipped, instant, summed, failed []string
	slowest := 0.0
	for s, places := range t.matches {
		seconds := 0.0
		for _, at := range places {
			seconds = lex.Round(seconds + t.timings[at].Seconds)
		}
		b.SetCost(problem.Set(s), seconds)
		switch slowest = max(slowest, seconds); {
		case places == nil:
			untimed = append(untimed, t.tests[s])
		case seconds == 0 && t.timings[places[0]].Skipped:
			skipped = append(skipped, t.tests[s])
		case seconds == 0:
			instant = append(instant, t.tests[s])
		case len(places) > 1:
			summed = append(summed, t.tests[s])
		}
		if slices.ContainsFunc(places, func(at int) bool { return t.timings[at].Failed }) {
			failed = append(failed, t.tests[s])
		}
	}
	for _, test := range untimed {
		b.SetCost(b.AddSet(test), slowest)
	}
	t.note(untimed, "a test with no time was given that of the slowest, "+lex.FormatNumber(slowest)+" s")
	t.note(skipped, "a test that the runner skipped costs nothing")
	t.note(instant, "a test that was too quick for the runner's clock costs nothing")
	t.note(summed, "a name that stands for several tests was given the sum of their times")
	t.note(failed, "a test that failed may not have covered all that it should")
}
