package format

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/grasp/grasp/internal/input/suite"
	"github.com/grasp/grasp/internal/input/table"
)

var (
	junitStart = regexp.MustCompile(xmlProlog + `<testsuites?\b`)
	// xmlControls are what XML forbids, and what runners copy into it from a test's coloured output.
	xmlControls = regexp.MustCompile(`[\x01-\x08\x0b\x0c\x0e-\x1f]|&#(x0*1[bB]|27|x?0+);`)
)

// readJUnit reads the test cases of JUnit XML. One without a class or a file has that of its suite.
func readJUnit(d *table.Document) (timings []suite.Timing, _ error) {
	timed := false // the last test case
	err := eachXMLTag(d, xmlControls.ReplaceAllLiteralString(d.Text, " "), func(tag xmlTag) error {
		switch tag.Name.Local {
		case "testcase":
			text := strings.TrimSpace(tag.get("time"))
			if timed = text != ""; !timed {
				return nil
			}
			// Some runners write the number as their locale does: 1,234.5 or 0,25.
			number := strings.ReplaceAll(text, ",", "")
			if strings.LastIndexByte(text, ',') > strings.LastIndexByte(text, '.') {
				number = strings.Replace(strings.ReplaceAll(text, ".", ""), ",", ".", 1)
			}
			seconds, err := table.ParseAmount(strings.TrimSuffix(number, "s"))
			if err != nil {
				return d.Errorf(tag.line, "the time %s of %s is not a number of seconds", table.Quote(text), table.Quote(tag.get("name")))
			}
			outer, _ := tag.within("testsuite", "name")
			file, _ := tag.within("testsuite", "file")
			timings = append(timings, suite.Timing{
				File: sourcePath(cmp.Or(tag.get("file"), file)), Class: cmp.Or(tag.get("classname"), outer), Name: tag.get("name"), Seconds: seconds,
			})
		case "failure", "error", "skipped":
			if _, inCase := tag.within("testcase", ""); inCase && timed {
				last, skipped := &timings[len(timings)-1], tag.Name.Local == "skipped"
				last.Failed, last.Skipped = last.Failed || !skipped, skipped
			}
		}
		return nil
	})
	return timings, err
}
