package format

import (
	"encoding/json"
	"regexp"
	"strings"

	"github.com/grasp/grasp/internal/input/suite"
	"github.com/grasp/grasp/internal/input/table"
)

var goTestEvent = regexp.MustCompile(`(?m)^[ \t]*\{.*"Action"\s*:\s*"(start|run|pause|cont|pass|bench|fail|output|skip|build-output)"`)

// hasGoTestEvents allows for the lines that the go command prints before the first event.
func hasGoTestEvents(head string) bool {
	return strings.Contains(head, `"Action"`) && goTestEvent.MatchString(head)
}

// readGoTest reads the events of go test -json, and passes over other lines. A subtest that
// runs in parallel does so after its parent's clock has stopped, so its time is added to that.
func readGoTest(d *table.Document) (timings []suite.Timing, _ error) {
	type test struct{ pkg, name string }
	paused, parallel := map[test]bool{}, map[test]float64{}
	for number, line := range d.Lines() {
		if line = strings.TrimSpace(line); line[0] != '{' || strings.Contains(line, `"Action":"output"`) {
			continue
		}
		var event struct {
			Action, Package, Test string
			Elapsed               *float64
		}
		if err := json.Unmarshal([]byte(line), &event); err != nil {
			return nil, d.Errorf(number, "this is no event of go test -json: %v", err)
		}
		t := test{event.Package, event.Test}
		switch event.Action {
		case "pause":
			paused[t] = true
		case "pass", "fail", "skip":
			if event.Test == "" || event.Elapsed == nil {
				continue
			} else if fault := table.CheckAmount(*event.Elapsed); fault != nil {
				return nil, d.Errorf(number, "the time of %s %v", table.Quote(event.Test), fault)
			}
			seconds, slash := table.Round(*event.Elapsed+parallel[t]), strings.LastIndexByte(t.name, '/')
			if paused[t] && slash >= 0 {
				parallel[test{t.pkg, t.name[:slash]}] += seconds
			}
			delete(parallel, t)
			timings = append(timings, suite.Timing{Class: t.pkg, Name: t.name, Seconds: seconds, Failed: event.Action == "fail", Subtest: slash >= 0})
		}
	}
	return timings, nil
}
