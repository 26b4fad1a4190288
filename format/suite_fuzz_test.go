package format_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/grasp/grasp/format"
)

// fuzzSuite reads the bytes alone, and as one of two files. Either gives a fault with a
// place, or an instance that can be built.
func fuzzSuite(f *testing.F, as format.Format, seeds ...string) {
	f.Helper()
	for _, seed := range seeds {
		f.Add(seed, false)
		f.Add(seed, true)
	}
	f.Fuzz(func(t *testing.T, text string, branches bool) {
		options := inMemory(map[string]string{"a": text, "b": seeds[0]})
		options.Format, options.Limits, options.Branches = as, small, branches
		for _, names := range [][]string{{"a"}, {"a", "b"}} {
			in, err := format.ReadFiles(names, options)
			checkSuite(t, in, err)
		}
	})
}

func checkSuite(t *testing.T, in *format.Input, err error) {
	t.Helper()
	if err == nil {
		checkInput(t, in)
	} else if fault, ok := errors.AsType[*format.SyntaxError](err); !ok || fault.Cause == "" || fault.Line < 0 {
		t.Fatalf("got the error %#v", err)
	}
}

func FuzzLCOV(f *testing.F) {
	fuzzSuite(f, format.LCOV, twoTests, "SF:a\nBRDA:1,e0,f(x, y),-\nDA:1,1e3,x\nend_of_record\n")
}
func FuzzGoCover(f *testing.F)   { fuzzSuite(f, format.GoCover, goProfile) }
func FuzzCobertura(f *testing.F) { fuzzSuite(f, format.Cobertura, coberturaReport) }
func FuzzJaCoCo(f *testing.F)    { fuzzSuite(f, format.JaCoCo, jacocoReport) }
func FuzzShowmap(f *testing.F)   { fuzzSuite(f, format.Showmap, "000001:1\n000007:128\n") }
func FuzzTestList(f *testing.F)  { fuzzSuite(f, format.TestList, "a.py:1\n\"x y\"\n", "1 2,3") }
func FuzzStryker(f *testing.F)   { fuzzSuite(f, format.Stryker, mutationReport) }

func FuzzCoverageJSON(f *testing.F) {
	fuzzSuite(f, format.CoverageJSON, `{"files": {"m.py": {"executed_lines": [1, 2], "missing_lines": [3], "excluded_lines": [],
		"contexts": {"1": [""], "2": ["s|a|run", "b|setup", "s"]}, "functions": {"": {"executed_lines": [1]}}}}}`)
}

func FuzzCoverageDB(f *testing.F) {
	fuzzSuite(f, format.CoverageDB, coverageDB(f, `INSERT INTO line_bits VALUES (1, 2, X'0602'); INSERT INTO arc VALUES (1, 2, 2, 3), (1, 4, 2, -1)`))
}

func FuzzFolder(f *testing.F) {
	fuzzSuite(f, "", goProfile, twoTests, coberturaReport, jacocoReport, mutationReport, "000001:1\n", "x y\n")
}

func FuzzRunTimes(f *testing.F) {
	f.Add(`<testsuite name="s"><testcase classname="t.C" name="a[1]" time="1,5"><error/></testcase></testsuite>`)
	f.Add(`{"Action":"pause","Test":"a/x"}` + "\n" + `{"Action":"pass","Package":"m/p","Test":"a","Elapsed":0.5}`)
	f.Fuzz(func(t *testing.T, text string) {
		options := inMemory(map[string]string{"times": text})
		options.Costs, options.Limits = "times", small
		in, err := format.Read(strings.NewReader(twoTests), "in", options)
		checkSuite(t, in, err)
	})
}
