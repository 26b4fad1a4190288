package suite

// This file reads the reports of test runners: JUnit XML, and the events of go test -json.

import (
	"cmp"
	"encoding/json"
	"iter"
	"strings"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/source"
)

var (
	junitStart  = lex.NewPattern(xmlProlog + `<testsuites?\b`)
	goTestEvent = lex.NewPattern(`(?m)^[ \t]*\{.*"Action"\s*:\s*"(start|run|pause|cont|pass|bench|fail|output|skip|build-output)"`)
	// xmlControls are what XML forbids, and what runners copy into it from a test's coloured output.
	xmlControls = lex.NewPattern(`[\x01-\x08\x0b\x0c\x0e-\x1f]|&#(x0*1[bB]|27|x?0+);`)
	// groupedSeconds is how Surefire wrote 1,234 seconds, and how a German runner writes a thousandth of that.
	groupedSeconds = lex.NewPattern(`^[1-9]\d{0,2},\d{3}$`)
)

// IsTimes reports whether a file is the report of a test runner. The go command may print lines before its first event.
func IsTimes(file *source.File) bool {
	return junitStart.MatchString(file.Head()) || strings.Contains(file.Head(), `"Action"`) && goTestEvent.MatchString(file.Head())
}

// A timesheet has the timings of one or more reports.
type timesheet struct {
	timings []timing
	grouped []int         // the places of those that match groupedSeconds, and were read so
	marks   map[byte]bool // the decimal marks that the other times show
}

func (s *timesheet) read(file *source.File) error {
	if junitStart.MatchString(file.Head()) {
		return s.readJUnit(file)
	}
	return s.readGoTest(file)
}

// seconds reads a time as the runner's locale writes it: 1,234.5, 1.234,5 or 0,25.
func (s *timesheet) seconds(text string) (float64, error) {
	text = strings.TrimSuffix(text, "s")
	mark := strings.LastIndexAny(text, ".,")
	if mark < 0 || groupedSeconds.MatchString(text) {
		return lex.ParseAmount(strings.ReplaceAll(text, ",", ""))
	}
	s.marks[text[mark]] = true
	return lex.ParseAmount(strings.ReplaceAll(text[:mark], map[byte]string{'.': ",", ',': "."}[text[mark]], "") + "." + text[mark+1:])
}

// readJUnit reads the test cases. One without a class or a file has that of its suite.
func (s *timesheet) readJUnit(file *source.File) error {
	var timed *tag // the last test case that has a time
	return eachTag(file, xmlControls.Regexp().ReplaceAllLiteralString(file.Text, " "), func(t *tag) error {
		switch text := strings.TrimSpace(t.get("time")); t.Name.Local {
		case "testsuite":
			_, _ = s.seconds(text) // It may show the decimal mark.
		case "testcase":
			if text == "" {
				return nil
			}
			seconds, err := s.seconds(text)
			if err != nil {
				return file.Errorf(t.line, "the time %s of %s is not a number of seconds", fault.Quote(text), fault.Quote(t.get("name")))
			} else if groupedSeconds.MatchString(text) {
				s.grouped = append(s.grouped, len(s.timings))
			}
			suite := t.within("testsuite")
			timed, s.timings = t, append(s.timings, timing{
				File: sourcePath(cmp.Or(t.get("file"), suite.get("file"))), Class: cmp.Or(t.get("classname"), suite.get("name")), Name: t.get("name"), Seconds: seconds,
			})
		case "failure", "error", "skipped":
			if timed != nil && t.within("testcase") == timed {
				last, skipped := &s.timings[len(s.timings)-1], t.Name.Local == "skipped"
				last.Failed, last.Skipped = last.Failed || !skipped, skipped
			}
		}
		return nil
	})
}

// readGoTest passes over the lines that are no events. A subtest that runs in parallel
// does so after its parent's clock has stopped, so its time is added to that.
func (s *timesheet) readGoTest(file *source.File) error {
	running, paused, parallel := map[testName]bool{}, map[testName]bool{}, map[testName]float64{}
	for number, line := range file.Lines() {
		if line = strings.TrimSpace(line); line[0] != '{' || strings.Contains(line, `"Action":"output"`) {
			continue
		}
		var event struct {
			Action, Package, Test string
			Elapsed               *float64
		}
		if err := json.Unmarshal([]byte(line), &event); err != nil {
			return file.Errorf(number, "this is no event of go test -json: %v", err)
		}
		t := testName{event.Package, event.Test}
		switch event.Action {
		case "run", "pause":
			running[t], paused[t] = true, event.Action == "pause"
		case "pass", "fail", "skip":
			if delete(running, t); event.Test == "" || event.Elapsed == nil {
				continue
			} else if err := lex.CheckAmount(*event.Elapsed); err != nil {
				return file.Errorf(number, "the time of %s %v", fault.Quote(event.Test), err)
			}
			seconds := lex.Round(*event.Elapsed + parallel[t])
			delete(parallel, t)
			for outer := range t.outers() { // A subtest's own name may have slashes, so not each of these is a test.
				if running[outer] || !strings.Contains(outer.name, "/") {
					parallel[outer] += float64(lex.Count(paused[t])) * seconds
					break
				}
			}
			s.timings = append(s.timings, timing{
				Class: t.class, Name: t.name, Seconds: seconds, Failed: event.Action == "fail", Skipped: event.Action == "skip", Subtest: strings.Contains(t.name, "/"),
			})
		}
	}
	return nil
}

// A testName is a test's within its class or package.
type testName struct{ class, name string }

// outers yields the names of the tests that may hold this one as a subtest, the nearest first.
func (t testName) outers() iter.Seq[testName] {
	return func(yield func(testName) bool) {
		for at := strings.LastIndexByte(t.name, '/'); at > 0 && yield(testName{t.class, t.name[:at]}); {
			at = strings.LastIndexByte(t.name[:at], '/')
		}
	}
}
