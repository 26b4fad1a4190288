package suite

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/output/words"
)

var stryker = format{
	name:   "stryker",
	start:  lex.NewPattern(`^\s*\{(?s:.*?)("mutants"\s*:\s*\[\s*\{|"testFiles"\s*:\s*\{\s*"[^"]*"\s*:\s*\{|"thresholds"\s*:\s*\{\s*"(high|low|break)")`),
	record: (*reader).stryker, counts: "mutant", elements: "the mutants that they kill", tests: "the tests",
	apart:      "use a test runner other than command, with coverageAnalysis perTest and --disableBail, so that each mutant lists the tests that kill it",
	noBranches: "a mutation report has mutants, and no branches",
}

// A mutationReport is one while it is read.
type mutationReport struct {
	*reader
	tests                                 map[string]*run // by their ids
	mutants, invalid, unsure, mostKillers int
	killed                                bool    // Some mutant was.
	byAll                                 []int32 // the detected mutants for which no test is named at all
}

// stryker reads a report in the schema of mutation-testing-elements.
func (r *reader) stryker() error {
	root, err := r.file.JSON()
	if err != nil {
		return err
	}
	fields, m := root.Members(), &mutationReport{reader: r}
	m.readTests(fields["testFiles"])
	err = eachField(fields["files"], root, "files", func(name string, file source.Value) error {
		mutants := file.Members()["mutants"]
		if !mutants.Is('[') {
			return file.Errorf(`the file %s needs a list "mutants"`, fault.Quote(name))
		}
		for mutant := range mutants.Parts() {
			if err := cmp.Or(m.readMutant(sourcePath(name), mutant), r.check(0)); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	} else if m.mostKillers == 0 && (m.killed || m.byAll != nil) {
		return notApart(r.file, r.format)
	} else if err := r.file.CheckCounts(0, 0, 0, len(m.byAll)*len(r.runs)); err != nil {
		return err
	}
	for _, test := range r.runs {
		test.covers, r.fresh = append(test.covers, m.byAll...), r.fresh+len(m.byAll)
	}
	if m.invalid > 0 {
		r.remark(fmt.Sprintf("mutants that were ignored, not run or in error are not in the total: %d", m.invalid))
	}
	if m.unsure > 0 {
		r.remark(fmt.Sprintf("no test is named for %s that timed out or were killed; each counts for all the tests that ran it, so the chosen ones may miss it", words.Counted(m.unsure, "mutant")))
	}
	if m.mostKillers == 1 && fields["config"].Members()["disableBail"].Text != "true" {
		r.remark("no mutant is killed by more than one test, as when Stryker stops at the first; with --disableBail, fewer tests may do")
	}
	return nil
}

// listed returns those of an array, and none of another value.
func listed(list source.Value) []source.Value {
	if !list.Is('[') {
		return nil
	}
	return slices.Collect(list.Parts())
}

// readTests reads the list of tests, which is optional. Where two have one name, each has its file before it.
func (m *mutationReport) readTests(files source.Value) {
	type test struct{ id, file, name string }
	var all []test
	fileOf, namesakes := map[string]string{}, map[string]bool{}
	if files.Is('{') {
		_ = files.EachField("", func(file string, v source.Value) error { // It is an object.
			for _, entry := range listed(v.Members()["tests"]) {
				fields := entry.Members()
				maps.DeleteFunc(fields, func(_ string, v source.Value) bool { return v.Is('n') }) // null
				t := test{fields["id"].Name(), file, cmp.Or(fields["name"].Name(), fields["id"].Name())}
				namesakes[t.name] = namesakes[t.name] || cmp.Or(fileOf[t.name], file) != file
				all, fileOf[t.name] = append(all, t), file
			}
			return nil
		})
	}
	m.tests = map[string]*run{}
	for _, t := range all {
		if namesakes[t.name] {
			t.name = t.file + "::" + t.name
		}
		m.tests[t.id] = m.test(t.name)
	}
}

// readMutant counts one that timed out as detected, as Stryker's score does.
func (m *mutationReport) readMutant(file string, mutant source.Value) error {
	fields := mutant.Members()
	m.mutants++
	status := fields["status"].Name()
	switch status {
	case "CompileError", "RuntimeError", "Ignored", "Pending":
		m.invalid++
		return nil
	case "Killed", "Timeout", "Survived", "NoCoverage":
	default:
		return mutant.Errorf("a mutant needs a status, such as Killed or Survived; this one has %s", fault.Quote(status))
	}
	line, _ := parseCount(fields["location"].Members()["start"].Members()["line"].Text) // Without one, it is 0.
	id := m.ID(item{File: file, Line: max(line, 0), Detail: " mutant " + cmp.Or(fields["id"].Name(), strconv.Itoa(m.mutants))})
	if status == "Survived" || status == "NoCoverage" {
		return nil
	}
	killers := listed(fields["killedBy"])
	m.killed = m.killed || status == "Killed"
	if m.mostKillers = max(m.mostKillers, len(killers)); killers == nil {
		killers = listed(fields["coveredBy"])
		if m.unsure += lex.Count(len(killers) != 1); killers == nil {
			m.byAll = append(m.byAll, id)
			return nil
		}
	}
	for _, killer := range killers {
		if m.tests[killer.Name()] == nil {
			m.tests[killer.Name()] = m.test(killer.Name())
		}
		m.cover(m.tests[killer.Name()], id)
	}
	return nil
}
