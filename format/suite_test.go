package format_test

import (
	"database/sql"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/problem"
)

const twoTests = "TN:a\nSF:m.c\nDA:1,1\nDA:2,0\nDA:10,0\nend_of_record\nTN:b\nSF:m.c\nDA:2,3\nend_of_record\n"

var withBranches = format.Options{Branches: true}

func TestLCOV(t *testing.T) {
	const want = "a{m.c:1} b{m.c:2} | m.c:1 m.c:2 m.c:10"
	const branches = "TN:a\nSF:m.c\nBRDA:1,0,f(x, y),1\nBRDA:1,e0,1,-\nBRDA:1,U0,2,0\nend_of_record\nTN:b\nSF:m.c\nBRDA:1,0,1,2\nDA:1,1\nend_of_record\n"
	checkAll(t, "", map[string]reading{
		"plain":   {text: twoTests, as: format.LCOV, want: want},
		"CRLF":    {text: "\ufeff" + strings.ReplaceAll(twoTests, "\n", "\r\n"), want: want},
		"gzipped": {text: string(gzipped(twoTests)), want: want},
		"all records": {
			text: "#made by hand\nTN:a\nSF:.\\src\\m.c\nVER:3\nFNL:0,1,2\nFNA:0,1,f\nMCDC:1,2,t,1,0,x\nDA:1,1e+21,abc==\nDA:2,-1\nLH:1\nend_of_record\n" +
				"SF:n.c\nDA:1,1\nend_of_record\nTN:b\nSF:n.c\nend_of_record\nTN:a\nSF:n.c\nDA:1,1\nend_of_record\n",
			want: "a{n.c:1 src/m.c:1} b{} | n.c:1 src/m.c:1 src/m.c:2",
		},
		"a baseline":      {text: "TN:\nSF:z.c\nDA:1,1\nend_of_record\n" + twoTests, want: want + " z.c:1", note: "name no test"},
		"branches":        {text: branches, options: withBranches, want: "a{m.c:1 branch 0,f(x, y)} b{m.c:1 m.c:1 branch 0,1} | m.c:1 m.c:1 branch 0,1 m.c:1 branch 0,f(x, y)"},
		"not asked for":   {text: branches, want: "a{} b{m.c:1} | m.c:1"},
		"no branches":     {text: twoTests, options: withBranches, want: want, note: "--branches adds nothing"},
		"one name":        {text: "TN:all\nSF:m.c\nDA:1,1\nend_of_record\n", want: "all{m.c:1} | m.c:1", note: "only one test"},
		"no names":        {text: "TN:\nSF:m.c\nDA:1,1\nend_of_record\n", fault: "in: this report does not tell the tests apart...--test-name"},
		"cut short":       {text: strings.TrimSuffix(twoTests, "end_of_record\n"), fault: "in:8: ...cut short"},
		"a bad count":     {text: strings.Replace(twoTests, "2,3", "2,x", 1), fault: "in:9: DA needs"},
		"no source":       {text: twoTests + "DA:1,1\n", fault: "in:11: ...no source file"},
		"past a limit":    {text: twoTests, options: format.Options{Limits: format.Limits{Elements: 2}}, fault: "in:5: there are more than 2 elements"},
		"a set named TN":  {text: "TN: a b\nSF: b c\n", as: format.Lines, want: "TN{a b} SF{b c} | a b c"},
		"only for suites": {text: "A: x\n", options: withBranches, fault: "in: "},
	})
}

func TestCoverageJSON(t *testing.T) {
	report := func(file string) string {
		return `{"meta": {"show_contexts": true}, "files": {"m.py": {"executed_lines": [1, 2, 3], "missing_lines": [5], ` + file + `}}}`
	}
	checkAll(t, "", map[string]reading{
		"phases": {
			text: report(`"contexts": {"1": ["", "t.py::b|run"], "2": ["t.py::b|setup", "t.py::C::a[x|y]|run"], "3": ["t.py::b|teardown"], "4": ["t.py::b|run"]}`),
			as:   format.CoverageJSON, want: "t.py::C::a[x|y]{m.py:2} t.py::b{m.py:2 m.py:3} | m.py:2 m.py:3 m.py:5", note: "not in the total: 1 line",
		},
		"a static context": {text: report(`"contexts": {"1": ["ci"], "2": ["ci|t.a"], "3": ["ci|t.b|run"]}`), want: "t.a{m.py:2} t.b{m.py:3} | m.py:2 m.py:3 m.py:5"},
		"a late import": {
			text: report(`"contexts": {"1": ["a|run"], "2": ["b|run"], "3": ["b|run"]}, "functions": {"": {"executed_lines": [1]}, "f": {"executed_lines": [2, 3]}}`),
			want: "a{} b{m.py:2 m.py:3} | m.py:2 m.py:3 m.py:5",
		},
		"keys in any order":    {text: `{"totals": {"x": {}}, "files": {"m.py": {"summary": {}, "contexts": {"1": ["a"], "2": ["b"]}}}, "meta": {}}`, want: "a{m.py:1} b{m.py:2} | m.py:1 m.py:2"},
		"the tests' own lines": {text: report(`"contexts": {"2": ["x/m.py::a|run"], "3": ["x/m.py::b|run"]}`), want: "x/m.py::a{m.py:2} x/m.py::b{m.py:3} | m.py:1 m.py:2 m.py:3 m.py:5", note: "own lines"},
		"excluded":             {text: report(`"excluded_lines": [1], "contexts": {"1": ["a"], "2": ["b"]}`), want: "a{} b{m.py:2} | m.py:2 m.py:3 m.py:5"},
		"no contexts":          {text: report(`"summary": {}`), fault: "in: this report does not tell the tests apart...--show-contexts"},
		"empty contexts":       {text: report(`"contexts": {"1": [""]}`), fault: "in: this report does not tell the tests apart...--cov-context=test"},
		"a bad line":           {text: report("\n" + `"contexts": {"x": []}`), fault: "in:2: the contexts must be"},
		"sets as ever":         {text: `{"meta": ["show_contexts"], "files": ["x"]}`, as: format.JSON, want: "meta{show_contexts} files{x} | show_contexts x"},
	})
}

// coverageDB returns the bytes of a database with coverage.py's tables.
func coverageDB(t testing.TB, statements string) string {
	t.Helper()
	name := filepath.Join(t.TempDir(), "db")
	db, err := sql.Open("sqlite", name)
	if err == nil {
		_, err = db.ExecContext(t.Context(), `PRAGMA page_size = 512; PRAGMA synchronous = OFF;
			CREATE TABLE coverage_schema (version); CREATE TABLE file (id, path); CREATE TABLE context (id, context);
			CREATE TABLE line_bits (file_id, context_id, numbits); CREATE TABLE arc (file_id, context_id, fromno, tono);
			INSERT INTO coverage_schema VALUES (7); INSERT INTO file VALUES (1, 'm.py');
			INSERT INTO context VALUES (1, ''), (2, 'b|run'), (3, 'a|setup'), (4, 'a|run');`+statements)
	}
	if err != nil || db.Close() != nil {
		t.Fatal(err)
	}
	return contentOf(t, name)
}

func contentOf(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestCoverageDB(t *testing.T) {
	lines := coverageDB(t, `INSERT INTO line_bits VALUES (1, 1, X'02'), (1, 2, X'0602'), (1, 3, X'08')`)
	arcs := coverageDB(t, `INSERT INTO arc VALUES (1, 1, -1, 1), (1, 2, -1, 2), (1, 2, 2, 3), (1, 2, 3, -1), (1, 4, -1, 2), (1, 4, 2, -1)`)
	checkAll(t, "", map[string]reading{
		"lines":          {text: lines, as: format.CoverageDB, want: "a{m.py:3} b{m.py:2 m.py:9} | m.py:2 m.py:3 m.py:9", note: "only what ran"},
		"gzipped":        {text: string(gzipped(lines)), want: "a{m.py:3} b{m.py:2 m.py:9} | m.py:2 m.py:3 m.py:9"},
		"arcs":           {text: arcs, want: "a{m.py:2} b{m.py:2 m.py:3} | m.py:2 m.py:3"},
		"branches":       {text: arcs, options: withBranches, want: "a{m.py:2 m.py:2->exit} b{m.py:2 m.py:2->3 m.py:3} | m.py:2 m.py:2->3 m.py:2->exit m.py:3"},
		"no contexts":    {text: coverageDB(t, `DELETE FROM context WHERE id > 1; INSERT INTO line_bits VALUES (1, 1, X'02')`), fault: "in: ...--cov-context=test"},
		"a lost file":    {text: coverageDB(t, `INSERT INTO line_bits VALUES (9, 1, X'02')`), fault: "in: the database is damaged"},
		"a later schema": {text: coverageDB(t, `UPDATE coverage_schema SET version = 8`), fault: "in: ...coverage json"},
		"another kind":   {text: coverageDB(t, `DROP TABLE coverage_schema`), fault: "in: this is an SQLite database...CSV"},
		"cut short":      {text: lines[:1024], fault: "in: the database is cut short"},
	})
}

// coverage.py wrote both files in one run.
func TestTheDatabaseAgreesWithTheReport(t *testing.T) {
	var sets []string
	for _, name := range []string{"coverage.json", "shop.coverage"} {
		in, err := format.ReadFile("../testdata/suites/"+name, format.Options{Costs: "../testdata/suites/junit.xml"})
		if err != nil {
			t.Fatal(err)
		}
		p, err := in.Builder.Build(problem.AtMost(1))
		if err != nil || p.NumSets() != 9 || strings.Contains(strings.Join(in.Notes, ""), "junit.xml") {
			t.Fatal(err, in.Notes)
		}
		text, _, _ := strings.Cut(describe(p), " | ")
		sets = append(sets, text)
	}
	if sets[0] != sets[1] {
		t.Errorf("the report has\n%s\nand the database\n%s", sets[0], sets[1])
	}
}

const mutationReport = `{"files": {"a.js": {"source": "x", "mutants": [
{"id": "1", "status": "Killed", "killedBy": ["0", "1"], "coveredBy": ["2"], "location": {"start": {"line": 4}}},
{"id": "2", "status": "Survived", "coveredBy": ["0"]}, {"id": "3", "status": "CompileError"}, {"id": "4", "status": "Timeout"}]}},
"schemaVersion": "1.0", "testFiles": {"x.js": {"tests": [{"id": "0", "name": "adds"}, {"id": "2", "name": "idles"}]}, "y.js": {"tests": [{"id": "1", "name": "adds"}]}}}`

func TestStryker(t *testing.T) {
	const elements = " | a.js mutant 2 a.js mutant 4 a.js:4 mutant 1"
	checkAll(t, "", map[string]reading{
		"plain":        {text: mutationReport, as: format.Stryker, want: "x.js::adds{a.js mutant 4 a.js:4 mutant 1} idles{a.js mutant 4} y.js::adds{a.js mutant 4 a.js:4 mutant 1}" + elements, note: "1 mutant that timed out"},
		"with bail":    {text: strings.Replace(mutationReport, `"0", "1"`, `"0"`, 1), want: "x.js::adds{a.js mutant 4 a.js:4 mutant 1} idles{a.js mutant 4} y.js::adds{a.js mutant 4}" + elements, note: "--disableBail"},
		"ids alone":    {text: strings.Replace(mutationReport, "testFiles", "other", 1), want: "0{a.js mutant 4 a.js:4 mutant 1} 1{a.js mutant 4 a.js:4 mutant 1}" + elements},
		"no killers":   {text: strings.Replace(mutationReport, "killedBy", "other", 1), fault: "in: this report does not tell the tests apart"},
		"a bad status": {text: strings.Replace(mutationReport, "Survived", "Alive", 1), fault: "in:3: a mutant needs a status"},
	})
}

func TestRunTimes(t *testing.T) {
	timed := func(tests, times string, r reading) reading {
		for test := range strings.SplitSeq(tests, ",") {
			r.text += "TN:" + test + "\nSF:m\nDA:1,0\nend_of_record\n"
		}
		if r.options.Costs, r.others = "times", map[string]string{"times": times}; r.want != "" {
			r.want += " | m:1"
		}
		return r
	}
	junit := func(cases ...string) string {
		text := `<?xml version="1.1"?><testsuites><testsuite name="S">` + "\n"
		for _, c := range cases {
			parts := strings.Split(c, "~")
			text += `<testcase classname="` + parts[0] + `" name="` + parts[1] + `" time="` + parts[2] + `">` + strings.Join(parts[3:], "") + "</testcase>\n"
		}
		return text + "</testsuite></testsuites>"
	}
	events := func(events ...string) (text string) {
		for _, e := range events {
			parts := strings.Fields(e)
			text += `{"Action":"` + parts[0] + `","Package":"` + parts[1] + `","Test":"` + parts[2] + `","Elapsed":` + parts[3] + "}\n"
		}
		return "go: downloading x\n" + text + `{"Action":"pass","Package":"m/p","Elapsed":99}`
	}
	const inFiles = `<testsuites><testsuite file="/x/t/a.test.js"><testcase classname="adds" name="it adds" time="2"/><testcase name="idles" time="4"/></testsuite>
<testsuite><testcase file="t\b.test.js" classname="it" name="adds" time="3"/></testsuite></testsuites>`
	checkAll(t, "", map[string]reading{
		"pytest": timed("a/t.py::f,b/t.py::f,t.py::C::f[-1],t.py::C::f[1],t.py::C::f[a/b.c]", junit("a.t~f~2", "b.t~f~3", "x.t.C~f[1]~4", "x.t.C~f[-1]~5", "x.t.C~f[a/b.c]~6"),
			reading{want: "a/t.py::f/2{} b/t.py::f/3{} t.py::C::f[-1]/5{} t.py::C::f[1]/4{} t.py::C::f[a/b.c]/6{}"}),
		"cases as one":   timed("t.f,t.g", junit("t~f[1]~0.1", "t~f[2]~0.2", "t~g~2"), reading{want: "t.f/0.3{} t.g/2{}", note: "sum of their times: t.f"}),
		"classes as one": timed("ATest,org.BTest#c", junit("org.ATest~a()~2", "org.ATest~b~3", "org.BTest~c()~4"), reading{want: "ATest/5{} org.BTest#c/4{}"}),
		"lcov's names":   timed("t_py__f,t_py__g_1_", junit("t~f~2", "t~g[1]~3"), reading{want: "t_py__f/2{} t_py__g_1_/3{}"}),
		"a longer name":  timed("src/t.py::f,x.js::it adds", junit("t~f~2", "it adds~it adds~3"), reading{want: "src/t.py::f/2{} x.js::it adds/3{}"}),
		"a signature":    timed("ATest#f(int),ATest#g", junit("org.ATest~f(int)[1]~2", "org.ATest~f(int)[2]~3", "org.ATest~g(int)[1]~4"), reading{want: "ATest#f(int)/5{} ATest#g/4{}"}),
		"inner classes":  timed("ATest,ATest$C,test_m.py", junit("ATest~a~2", "ATest$B~a~3", "ATest$C~a~4", "t.test_m~a~5", "t.test_m.TestX~a~6"), reading{want: "ATest/5{} ATest$C/4{} test_m.py/11{}"}),
		"inner packages": timed("p,q", events("pass m/p A 2", "pass m/p A/x 1", "pass m/p/sub A 3", "pass m/q A 4"), reading{want: "p/2{} q/4{} m/p/sub A/3{}"}),
		"signs":          timed("sum is -1,sum is 1", junit("sum~is -1~2", "sum~is 1~3"), reading{want: "sum is -1/2{} sum is 1/3{}"}),
		"files as one":   timed("a.test.js,b", inFiles, reading{want: "a.test.js/6{} b/3{}"}),
		"namesakes":      timed("t/a.test.js::it adds,t/b.test.js::it adds,idles", inFiles, reading{want: "t/a.test.js::it adds/2{} t/b.test.js::it adds/3{} idles/4{}"}),
		"skipped":        timed("a,b", junit("t~a~2", "t~b~0~<skipped/>"), reading{want: "a/2{} b/0{}", note: "skipped costs nothing: b"}),
		"no time":        timed("a,b,c", junit("~a~2", "~b~3", "~c~"), reading{want: "a/2{} b/3{} c/3{}", note: "slowest, 3 s: c"}),
		"no coverage":    timed("a,b", junit("t~a~2", "t~b~3", "t~c~4"), reading{want: "a/2{} b/3{} c/4{}", note: "a cover keeps it: c"}),
		"failed":         timed("a,b", junit("t~a~2", "t~b~3~<failure>\x1b[31m&#27;</failure>"), reading{want: "a/2{} b/3{}", note: "should: b"}),
		"locales":        timed("a,b", junit("t~a~1,234.5", "t~b~0,25"), reading{want: "a/1234.5{} b/0.25{}"}),
		"repeated":       timed("a,b", junit("t~a~2", "t~a~4", "t~b~3"), reading{want: "a/4{} b/3{}", note: "the longest"}),
		"other tests":    timed("a,b", junit("t~x~2"), reading{fault: `times: no time here ..."t x"..."a"`}),
		"a bad time":     timed("a,b", junit("t~a~2", "t~b~-1"), reading{fault: "times:3: the time"}),
		"Go": timed("p/TestA,q/TestA,TestB,TestC/x_y", events("pass m/p TestA/TestB 1", "pass m/p TestA 2", "pass m/q TestA 3", "pass m/p TestB 4", "fail m/q TestB 5", "pass m/p TestC/x_y 6"),
			reading{want: "p/TestA/2{} q/TestA/3{} TestB/9{} TestC/x_y/6{}"}),
		"parallel subtests": timed("TestA,TestB", events("pause m TestA/x 0", "pause m TestA/y 0", "pass m TestA/x 2", "pass m TestA/y 3", "pass m TestA 0", "skip m TestB 0"),
			reading{want: "TestA/5{} TestB/0{}", note: "costs nothing: TestB"}),
		"an event without a time": timed("a,b", events("pass m a 2", "pass m b null"), reading{want: "a/2{} b/2{}", note: "no time"}),
		"beside a table":          {text: "test,line\na,1\nb,2\n", file: "t.csv", options: format.Options{Costs: "j"}, others: map[string]string{"j": junit("t~a~2", "t~b~3")}, want: "a/2{1} b/3{2} | 1 2"},
	})
}

func TestASoundSuiteGetsNoWarning(t *testing.T) {
	text := "TN:\nSF:m\nDA:1,0\nend_of_record\n" // A baseline has no branches.
	for _, test := range []string{"a 1 0", "b 0 1", "c 1 -"} {
		parts := strings.Fields(test)
		text += "TN:" + parts[0] + "\nSF:m\nDA:1,1\nDA:1,1\nBRDA:1,0,0," + parts[1] + "\nBRDA:1,0,1," + parts[2] + "\nend_of_record\n"
	}
	if in, err := (reading{text: text, options: withBranches}).read(); err != nil || len(in.Notes) > 0 {
		t.Errorf("got %v, %v", in, err)
	}
}
