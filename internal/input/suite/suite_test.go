package suite

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/problem"
)

type files = map[string]string

// A study is coverage, perhaps with times, and what must come of it.
type study struct {
	files   files
	times   string
	options TimeOptions
	// want is as "a/2{m:1} b!{} | m:1": the tests with their times and items, a mark on the unrecorded, and all items.
	want, note string
}

func (c study) read() (text string, notes fault.Notes, err error) {
	open := func(name string) (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader(cmp.Or(c.files[name], files{"times": c.times}[name]))), nil
	}
	settings, b := source.Settings{Limits: source.Limits{}.OrDefault(), Notes: &notes, Open: open}, problem.NewBuilder()
	if c.options.Suite, err = ReadFiles(&source.File{Settings: settings}, slices.Sorted(maps.Keys(c.files)), Options{}, b); err != nil {
		return "", nil, err
	}
	var unrecorded []string
	if times, _ := settings.Load("times"); times != nil {
		if unrecorded, err = SetTimes(times, c.options, b); err != nil {
			return "", nil, err
		}
	}
	p, err := b.Build(problem.AtMost(1))
	names := func(elements []problem.Element) (all []string) {
		for _, e := range elements {
			all = append(all, p.ElementName(e))
		}
		return all
	}
	for s := range p.Sets() {
		if text += p.SetName(s); c.times != "" {
			text += fmt.Sprint("/", p.StatedCost(s))
		}
		if slices.Contains(unrecorded, p.SetName(s)) {
			text += "!"
		}
		text += "{" + strings.Join(names(p.Members(s)), " ") + "} "
	}
	return text + "| " + strings.Join(names(slices.Collect(p.Elements())), " "), notes, err
}

func checkAll(t *testing.T, studies map[string]study) {
	t.Helper()
	for name, c := range studies {
		got, notes, err := c.read()
		if said := fmt.Sprint(notes); err != nil || got != c.want || !strings.Contains(said, c.note) {
			t.Errorf("%s: %v\n got %s\nwant %s\nnotes %s\n want %s", name, err, got, c.want, said, c.note)
		}
	}
}

func TestLaterLinesOfAStatement(t *testing.T) {
	report := func(contexts string) files {
		return files{"c": `{"meta": {"show_contexts": true}, "files": {"m.py": {"executed_lines": [2, 4], "missing_lines": [7], "excluded_lines": [9], "contexts": ` + contexts + `}}}`}
	}
	checkAll(t, map[string]study{
		"count at the first":         {files: report(`{"2": ["a", "b"], "5": ["b"], "6": ["c"]}`), want: "a{m.py:2} b{m.py:2 m.py:4} c{m.py:4} | m.py:2 m.py:4 m.py:7"},
		"of one that does not count": {files: report(`{"1": ["a"], "2": ["b"], "8": ["a"], "10": ["a"]}`), want: "a{} b{m.py:2} | m.py:2 m.py:4 m.py:7"},
	})
}

func TestSourcesAndMethods(t *testing.T) {
	report := func(file string, sources ...string) string {
		return `<coverage><sources><source>` + strings.Join(sources, "</source>\n<source>\n") + `</source></sources><packages><class filename="` + file + `">
<methods><method><lines><line number="1" hits="1"/></lines></method></methods><lines><line number="2" hits="1"/></lines></class></packages></coverage>`
	}
	checkAll(t, map[string]study{
		"one source":   {files: files{"a": report("u.py", "/s/x"), "b": report("u.py", `\s\x\`)}, want: "a{u.py:2} b{u.py:2} | u.py:2"},
		"two":          {files: files{"a": report("u.py", "/s/bill"), "b": report("u.py", "/s/billing")}, want: "a{bill/u.py:2} b{billing/u.py:2} | bill/u.py:2 billing/u.py:2", note: "kept apart"},
		"one in other": {files: files{"a": report("x/u.cs", "/s"), "b": report("u.cs", "/s/x")}, want: "a{x/u.cs:2} b{x/u.cs:2} | x/u.cs:2"},
		"several":      {files: files{"a": report("u.py", "/s/x", "/s/y"), "b": report("u.py", "/s/y", "/s/x")}, want: "a{u.py:2} b{u.py:2} | u.py:2"},
		"unlike lists": {files: files{"a": report("u.py", "/s/x", "/s/y"), "b": report("u.py", "/s/x", "/s/z")}, want: "a{{x,y}/u.py:2} b{{x,z}/u.py:2} | {x,y}/u.py:2 {x,z}/u.py:2"},
		"a whole path": {files: files{"a": report("/s/u.c", "/s"), "b": report("u.c", "/s")}, want: "a{u.c:2} b{u.c:2} | u.c:2"},
	})
}

func TestAMutantThatTimedOutWasDetected(t *testing.T) {
	report := func(more string) files {
		return files{"m": `{"files": {"f": {"mutants": [{"id": "1", "status": "Killed", "killedBy": ["a", "b", "c"]}, {"id": "2", "status": "Timeout"` + more + `}]}}}`}
	}
	const first, both = "{f mutant 1} ", "{f mutant 1 f mutant 2} "
	checkAll(t, map[string]study{
		"by its killer":      {files: report(`, "killedBy": ["a"], "coveredBy": ["a", "b"]`), want: "a" + both + "b" + first + "c" + first + "| f mutant 1 f mutant 2"},
		"by those that ran":  {files: report(`, "coveredBy": ["a", "b"]`), want: "a" + both + "b" + both + "c" + first + "| f mutant 1 f mutant 2", note: "may miss it"},
		"by all, if unnamed": {files: report(""), want: "a" + both + "b" + both + "c" + both + "| f mutant 1 f mutant 2", note: "may miss it"},
	})
}

func TestATestWithoutANameGoesByItsID(t *testing.T) {
	checkAll(t, map[string]study{"null": {want: "0{} 1{f mutant 1} | f mutant 1", files: files{"m": `{"files": {"f": {"mutants": [{"id": "1", "status": "Killed", "killedBy": ["1"]}]}},
		"testFiles": {"t": {"tests": [{"id": "0", "name": null}, {"id": "1", "name": null}]}}}`}}})
}

// tests returns coverage in which each test has the one line.
func tests(names ...string) files {
	text := ""
	for _, name := range names {
		text += "TN:" + name + "\nSF:m\nDA:1,0\nend_of_record\n"
	}
	return files{"c": text}
}

// junit takes cases as "class name time", and perhaps a tag to go inside.
func junit(cases ...string) string {
	text := "<testsuite>"
	for _, c := range cases {
		parts := append(strings.Fields(c), "")
		text += fmt.Sprintf("<testcase classname=%q name=%q time=%q>%s</testcase>", parts[0], parts[1], parts[2], parts[3])
	}
	return text + "</testsuite>"
}

// events takes them as "action package test seconds".
func events(all ...string) (text string) {
	for _, event := range all {
		parts := append(strings.Fields(event), "null")
		text += fmt.Sprintf(`{"Action":%q,"Package":%q,"Test":%q,"Elapsed":%s}`+"\n", parts[0], parts[1], parts[2], parts[3])
	}
	return text
}

func TestSecondsWithCommas(t *testing.T) {
	ab := tests("a", "b")
	checkAll(t, map[string]study{
		"beside a point":   {files: ab, times: junit("t a 1,234", "t b 0.5"), want: "a/1234{} b/0.5{} | m:1"},
		"beside a comma":   {files: ab, times: junit("t a 1,234", "t b 0,250"), want: "a/1.234{} b/0.25{} | m:1"},
		"alone":            {files: ab, times: junit("t a 1,234", "t b 2"), want: "a/1234{} b/2{} | m:1", note: "was read as 1234 seconds"},
		"as the user says": {files: ab, times: junit("t a 1,234", "t b 2"), options: TimeOptions{Decimal: "comma"}, want: "a/1.234{} b/2{} | m:1"},
		"with both marks":  {files: ab, times: junit("t a 1,234.5", "t b 1.234,5"), want: "a/1234.5{} b/1234.5{} | m:1"},
	})
}

func TestSubtestsWithSlashes(t *testing.T) {
	checkAll(t, map[string]study{
		"parallel": {files: tests("A", "B"), times: events("run m A", "pause m A/GET_/x/y", "pass m A/GET_/x/y 2", "pass m A 1", "pass m B 1"), want: "A/3{} B/1{} | m:1"},
		"nested": {
			files: tests("A", "B"), want: "A/5{} B/1{} | m:1",
			times: events("run m A", "run m A/a/b", "pause m A/a/b", "pause m A/a/b/c/d", "pass m A/a/b/c/d 4", "pass m A/a/b 1", "pass m A 0", "pass m B 1"),
		},
	})
}

func TestATestWithATimeAndNoCoverage(t *testing.T) {
	profile := "mode: set\nm.go:1.1,2.2 1 0\n"
	checkAll(t, map[string]study{
		"Go": {
			files: tests("A", "B"), want: "A/1{} B/1{} C/5!{} | m:1", note: "NO COVERAGE may cover anything, so a cover keeps it: C",
			times: events("pass p A/x 1", "pass p A 1", "pass p B 1", "pass p C/x 1", "pass p C 2", "fail q C 3", "skip q D 0"),
		},
		"a subtest among others": {files: tests("A/x", "B"), times: junit("p A 3", "p A/x 1", "p A/y 2", "p B 1", "p B/x 1"), want: "A/x/1{} B/1{} A/y/2!{} | m:1"},
		"pytest": {
			files: tests("src/t/a.py::f", "src/t/a.py::g"), times: junit("t.a f 1", "t.a g 1", "t.a h[x.y] 2", "t.b.TestC i 3", "t.b j 0 <skipped/>"),
			want: "src/t/a.py::f/1{} src/t/a.py::g/1{} src/t/a.py::h[x.y]/2!{} t/b.py::TestC::i/3!{} | m:1",
		},
		"an empty file": {files: files{"A": profile, "B": "", "C": ""}, times: events("pass p A 1", "pass p B 2", "skip p C 0"), want: "A/1{} B/2!{} C/0{} | m.go:1.1,2.2"},
		"left out":      {files: tests("a", "b"), times: junit("t a 1", "t b 1", "t c 1"), options: TimeOptions{SkipUnmatched: true}, want: "a/1{} b/1{} | m:1", note: "left out: c"},
	})
}
