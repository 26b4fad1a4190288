package format

import (
	"maps"
	"regexp"
	"slices"

	"github.com/grasp/grasp/internal/input/suite"
	"github.com/grasp/grasp/internal/input/table"
)

// recordContexts is how to make coverage.py tell tests apart.
const recordContexts = "run pytest --cov --cov-context=test, or set dynamic_context = test_function under [run]"

var coverageJSONParser = coverageParser(parser{
	format: CoverageJSON,
	start: regexp.MustCompile(`^\s*\{(\s*"(meta|totals)"\s*:\s*\{[^{}]*"(show_contexts|branch_coverage|covered_lines)"\s*:\s*\w|` +
		`(?s:.*?)"files"\s*:\s*\{\s*"[^"]*"\s*:\s*\{\s*"((executed|missing|excluded)_(lines|branches)|contexts|classes|functions|summary)")`),
}, coverageFormat{
	record: (*coverageReader).coverageJSON, counts: "line", elements: "the lines of each source file", tests: "the contexts, each a test",
	apart:      recordContexts + ", and then write the report with coverage json --show-contexts",
	noBranches: "this report does not say which test takes a branch; record with --cov-branch, and give the file .coverage",
})

// coverageJSON reads the report of coverage json --show-contexts.
func (c *coverageReader) coverageJSON(d *table.Document) error {
	root, err := c.r.parseJSON(d)
	if err != nil {
		return err
	}
	contexts := map[string]*coverageRun{}
	imported := &coverageRun{outside: true}
	err = eachReportField(reportFields(root)["files"], root, "files", func(path string, file jsonValue) error {
		return c.coverageJSONFile(sourcePath(path), file, contexts, imported)
	})
	if c.addContexts(contexts); len(c.runs) > 1 || len(c.runs) == 1 && c.runs[0].name != "" {
		c.runs = append(c.runs, imported)
	}
	return err
}

func (c *coverageReader) coverageJSONFile(path string, file jsonValue, contexts map[string]*coverageRun, imported *coverageRun) error {
	fields := reportFields(file)
	var faults []error
	lines := func(list jsonValue) []int32 {
		numbers, err := lineNumbers(list)
		if err != nil {
			faults = append(faults, err)
		}
		return numbers
	}
	// The contexts also have the later lines of a statement, and excluded lines. Neither counts in the report.
	ids, executed := map[int32]int32{}, lines(fields["executed_lines"])
	excluded := lines(fields["excluded_lines"])
	slices.Sort(excluded)
	for _, line := range slices.Concat(executed, lines(fields["missing_lines"])) {
		if _, found := slices.BinarySearch(excluded, line); !found {
			ids[line] = c.ID(suite.Item{File: path, Line: line})
		}
	}
	give := func(run *coverageRun, lines ...int32) {
		for _, line := range lines {
			if id, counts := ids[line]; counts {
				c.cover(run, id)
			}
		}
	}
	context := func(name string) *coverageRun {
		if contexts[name] == nil {
			contexts[name] = new(coverageRun)
		}
		return contexts[name]
	}
	// The code outside all functions runs on import, even if a test is the first to import it.
	give(imported, lines(reportFields(reportFields(fields["functions"])[""])["executed_lines"])...)
	if faults != nil {
		return faults[0]
	}
	if fields["contexts"].text == "" {
		give(context(""), executed...)
		return c.check(file.d, 0)
	}
	return eachReportField(fields["contexts"], file, "contexts", func(number string, names jsonValue) error {
		line, ok := parseLineNumber(number)
		if !ok || !names.is('[') {
			return names.errorf(`the contexts must be like {"7": ["test_a|run"]}`)
		}
		if fields["executed_lines"].text == "" {
			ids[line] = c.ID(suite.Item{File: path, Line: line})
		}
		for name := range names.parts() {
			give(context(name.name()), line)
		}
		return c.check(file.d, 0)
	})
}

// addContexts makes a run of each test's contexts, in the order of their names, since
// coverage.py keeps no order.
func (c *coverageReader) addContexts(contexts map[string]*coverageRun) {
	names := slices.Sorted(maps.Keys(contexts))
	tests := suite.ContextTests(names)
	for _, test := range slices.Sorted(slices.Values(tests)) {
		run := c.run(test)
		run.own, run.outside = true, test == ""
	}
	for i, name := range names {
		run := c.run(tests[i])
		run.covers, contexts[name].covers = append(run.covers, contexts[name].covers...), nil
	}
}

// lineNumbers reads a list of lines. One that is missing has none.
func lineNumbers(list jsonValue) (lines []int32, _ error) {
	if list.text == "" {
		return nil, nil
	} else if !list.is('[') {
		return nil, list.errorf("%s is no list of lines", table.Quote(list.text))
	}
	for item := range list.parts() {
		line, ok := parseLineNumber(item.text)
		if !ok {
			return nil, item.errorf("%s is not the number of a line", table.Quote(item.text))
		}
		lines = append(lines, line)
	}
	return lines, nil
}

// reportFields returns the fields of an object in a tool's report. Anything else has none.
func reportFields(v jsonValue) map[string]jsonValue {
	fields := map[string]jsonValue{}
	if v.is('{') {
		_ = v.eachField("", func(key string, value jsonValue) error { fields[key] = value; return nil }) // It is an object.
	}
	return fields
}

// eachReportField calls read with the fields of v, which the parent must have under that key.
func eachReportField(v, parent jsonValue, key string, read func(string, jsonValue) error) error {
	if !v.is('{') {
		return parent.errorf("this needs an object %q", key)
	}
	return v.eachField(key, read)
}
