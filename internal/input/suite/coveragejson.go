package suite

import (
	"cmp"
	"maps"
	"slices"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/source"
)

// recordContexts is how to make coverage.py tell tests apart.
const recordContexts = "run pytest --cov --cov-context=test, or set dynamic_context = test_function under [run]"

var coverageJSON = format{
	name: "coverage-json",
	start: lex.NewPattern(`^\s*\{(\s*"(meta|totals)"\s*:\s*\{[^{}]*"(show_contexts|branch_coverage|covered_lines)"\s*:\s*\w|` +
		`(?s:.*?)"files"\s*:\s*\{\s*"[^"]*"\s*:\s*\{\s*"((executed|missing|excluded)_(lines|branches)|contexts|classes|functions|summary)")`),
	record: (*reader).coverageJSON, counts: "line", elements: "the lines of each source file", tests: "the contexts, each a test",
	apart:      recordContexts + ", and then write the report with coverage json --show-contexts",
	noBranches: "this report does not say which test takes a branch; record with --cov-branch, and give the file .coverage",
}

// contexts has what ran in each of coverage.py's contexts.
type contexts map[string]*run

func (c contexts) named(name string) *run {
	if c[name] == nil {
		c[name] = new(run)
	}
	return c[name]
}

// addContexts makes a run of each test's contexts, in the order of their names, since coverage.py keeps no order.
func (r *reader) addContexts(c contexts) {
	names := slices.Sorted(maps.Keys(c))
	tests := contextTests(names)
	for _, test := range slices.Sorted(slices.Values(tests)) {
		r.test(test).outside = test == ""
	}
	for i, name := range names {
		run := r.run(tests[i])
		run.covers, c[name].covers = append(run.covers, c[name].covers...), nil
	}
}

// coverageJSON reads the report of coverage json --show-contexts.
func (r *reader) coverageJSON() error {
	root, err := r.file.JSON()
	if err != nil {
		return err
	}
	all, imported := contexts{}, &run{outside: true}
	err = eachField(root.Members()["files"], root, "files", func(name string, file source.Value) error {
		return cmp.Or(r.coverageJSONFile(sourcePath(name), file, all, imported), r.check(0))
	})
	if r.addContexts(all); slices.ContainsFunc(r.runs, func(run *run) bool { return run.name != "" }) {
		r.runs = append(r.runs, imported)
	}
	return err
}

func (r *reader) coverageJSONFile(name string, file source.Value, all contexts, imported *run) error {
	fields := file.Members()
	executed, err1 := lineNumbers(fields["executed_lines"])
	missing, err2 := lineNumbers(fields["missing_lines"])
	excluded, err3 := lineNumbers(fields["excluded_lines"])
	// The code outside all functions runs on import, even if a test is the first to import it.
	outer, err4 := lineNumbers(fields["functions"].Members()[""].Members()["executed_lines"])
	if err := cmp.Or(err1, err2, err3, err4); err != nil {
		return err
	}
	ran := map[int32]int32{} // the items of the statements that ran, by their first lines
	for i, line := range slices.Concat(executed, missing) {
		if _, found := slices.BinarySearch(excluded, line); found {
			continue
		} else if id := r.ID(item{File: name, Line: line}); i < len(executed) {
			ran[line] = id
		}
	}
	// A context may have only a later line of a statement, which the report counts at its first.
	starts := slices.Sorted(slices.Values(slices.Concat(executed, missing, excluded)))
	give := func(run *run, lines ...int32) {
		for _, line := range lines {
			if at, found := slices.BinarySearch(starts, line); !found && at > 0 && fields["executed_lines"].Text != "" {
				line = starts[at-1]
			}
			if id, counts := ran[line]; counts {
				r.cover(run, id)
			}
		}
	}
	if give(imported, outer...); fields["contexts"].Text == "" {
		give(all.named(""), executed...)
		return nil
	}
	return eachField(fields["contexts"], file, "contexts", func(number string, names source.Value) error {
		line, ok := parseCount(number)
		if !ok || !names.Is('[') {
			return names.Errorf(`the contexts must be like {"7": ["test_a|run"]}`)
		}
		if fields["executed_lines"].Text == "" {
			ran[line] = r.ID(item{File: name, Line: line})
		}
		for context := range names.Parts() {
			give(all.named(context.Name()), line)
		}
		return r.check(0)
	})
}

// lineNumbers returns a list of lines, in order. One that is missing has none.
func lineNumbers(list source.Value) (lines []int32, _ error) {
	if list.Text != "" && !list.Is('[') {
		return nil, list.Errorf("%s is no list of lines", fault.Quote(list.Text))
	}
	for _, entry := range listed(list) {
		line, ok := parseCount(entry.Text)
		if !ok {
			return nil, entry.Errorf("%s is not the number of a line", fault.Quote(entry.Text))
		}
		lines = append(lines, line)
	}
	slices.Sort(lines)
	return lines, nil
}

// eachField calls read with the fields of v, which the parent must have under that key.
func eachField(v, parent source.Value, key string, read func(string, source.Value) error) error {
	if !v.Is('{') {
		return parent.Errorf("this needs an object %q", key)
	}
	return v.EachField(key, read)
}
