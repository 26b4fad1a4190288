package format

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"

	"github.com/grasp/grasp/internal/input/suite"
	"github.com/grasp/grasp/internal/input/table"
	say "github.com/grasp/grasp/internal/output/words"
)

var strykerParser = coverageParser(parser{
	format: Stryker,
	start:  regexp.MustCompile(`^\s*\{(?s:.*?)("mutants"\s*:\s*\[\s*\{|"testFiles"\s*:\s*\{\s*"[^"]*"\s*:\s*\{|"thresholds"\s*:\s*\{\s*"(high|low|break)")`),
}, coverageFormat{
	record: (*coverageReader).stryker, counts: "mutant", elements: "the mutants that they kill", tests: "the tests",
	apart:      "use a test runner other than command, with coverageAnalysis perTest and --disableBail, so that each mutant lists the tests that kill it",
	noBranches: "a mutation report has mutants, and no branches",
})

// mutantCounts are of the mutants that need a note.
type mutantCounts struct{ all, invalid, anonymous, mostKillers int }

// stryker reads a report in the schema of mutation-testing-elements.
func (c *coverageReader) stryker(d *table.Document) error {
	root, err := c.r.parseJSON(d)
	if err != nil {
		return err
	}
	fields := reportFields(root)
	tests := c.strykerTests(fields["testFiles"])
	var n mutantCounts
	err = eachReportField(fields["files"], root, "files", func(path string, file jsonValue) error {
		mutants := reportFields(file)["mutants"]
		if !mutants.is('[') {
			return file.errorf(`the file %s needs a list "mutants"`, table.Quote(path))
		}
		for mutant := range mutants.parts() {
			if err := cmp.Or(c.strykerMutant(sourcePath(path), mutant, tests, &n), c.check(d, 0)); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	if n.anonymous > 0 && n.mostKillers == 0 {
		return d.Errorf(0, "this report does not tell the tests apart; %s", c.format.apart)
	}
	if n.invalid > 0 {
		c.remark(fmt.Sprintf("mutants that were ignored, not run or in error are not in the total: %d", n.invalid))
	}
	if n.anonymous > 0 {
		c.remark(fmt.Sprintf("no test is named for %s that timed out or were killed, so the chosen tests may miss them", say.Counted(n.anonymous, "mutant")))
	}
	if n.mostKillers == 1 && reportFields(fields["config"])["disableBail"].text != "true" {
		c.remark("no mutant is killed by more than one test, as when Stryker stops at the first; with --disableBail, fewer tests may do")
	}
	return nil
}

// strykerTests returns the tests by their ids. Where two have one name, each has its file before it.
func (c *coverageReader) strykerTests(files jsonValue) map[string]*coverageRun {
	type test struct{ id, file, name string }
	var all []test
	filesOf := map[string]map[string]bool{}
	if files.is('{') {
		_ = files.eachField("", func(file string, v jsonValue) error { // It is an object.
			if list := reportFields(v)["tests"]; list.is('[') {
				for item := range list.parts() {
					fields := reportFields(item)
					t := test{fields["id"].name(), file, cmp.Or(fields["name"].name(), fields["id"].name())}
					if all = append(all, t); filesOf[t.name] == nil {
						filesOf[t.name] = map[string]bool{}
					}
					filesOf[t.name][file] = true
				}
			}
			return nil
		})
	}
	tests := map[string]*coverageRun{}
	for _, t := range all {
		if len(filesOf[t.name]) > 1 {
			t.name = t.file + "::" + t.name
		}
		tests[t.id] = c.run(t.name)
		tests[t.id].own = true
	}
	return tests
}

func (c *coverageReader) strykerMutant(path string, mutant jsonValue, tests map[string]*coverageRun, n *mutantCounts) error {
	fields := reportFields(mutant)
	n.all++
	status := fields["status"].name()
	switch status {
	case "CompileError", "RuntimeError", "Ignored", "Pending":
		n.invalid++
		return nil
	case "Killed", "Timeout", "Survived", "NoCoverage":
	default:
		return mutant.errorf("a mutant needs a status, such as Killed or Survived; this one has %s", table.Quote(status))
	}
	line, _ := parseLineNumber(reportFields(reportFields(fields["location"])["start"])["line"].text) // Without one, it is 0.
	id := c.ID(suite.Item{File: path, Line: max(line, 0), Detail: " mutant " + cmp.Or(fields["id"].name(), strconv.Itoa(n.all))})
	if status == "Survived" || status == "NoCoverage" {
		return nil
	}
	killers := 0
	if list := fields["killedBy"]; list.is('[') {
		for killer := range list.parts() {
			run := tests[killer.name()]
			if run == nil { // The list of tests is optional.
				run = c.run(killer.name())
				run.own = true
			}
			c.cover(run, id)
			killers++
		}
	}
	n.mostKillers = max(n.mostKillers, killers)
	if killers == 0 {
		n.anonymous++
	}
	return nil
}
