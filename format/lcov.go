package format

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/suite"
	"github.com/grasp/grasp/internal/input/table"
)

var lcovParser = coverageParser(parser{
	format: LCOV, start: regexp.MustCompile(`^\s*((#|TN:).*\n\s*)*(SF|KF):.*\n\s*((VER|FN[A-Z]*|DA|BR[A-Z]+|MCDC|L[FH]):|end_of_record)`),
}, coverageFormat{
	record: (*coverageReader).lcov, counts: "line", elements: "the lines of each source file", tests: "the test names after TN:",
	apart: "capture each test with lcov --test-name NAME and join the files, or give a folder with a file for each test",
})

// lcov reads a tracefile, as geninfo(1) describes it. A test's name holds until the next.
// Functions, conditions and sums are passed over.
func (c *coverageReader) lcov(d *table.Document) error {
	test, file, opened, branches := "", "", 0, 0
	var run *coverageRun
	for number, line := range d.Lines() {
		line = strings.TrimSpace(line)
		key, value, isRecord := strings.Cut(line, ":")
		var err error
		switch {
		case (key == "DA" || key == "BRDA") && opened == 0:
			return d.Errorf(number, "%s belongs to no source file; a line such as SF:a.c must come before it", table.Quote(line))
		case key == "DA":
			err = c.lcovLine(d, number, run, file, value)
		case key == "BRDA" && c.r.Branches:
			err = c.lcovBranch(d, number, run, file, value, &branches)
		case key == "TN":
			if test = strings.TrimSuffix(strings.TrimSpace(value), ",diff"); test != "" || opened > 0 {
				run = c.run(test)
			}
		case key == "SF" || key == "KF":
			run, file, opened = c.run(test), sourcePath(strings.TrimSpace(value)), number
		case line == "end_of_record":
			c.listedBranches(file, branches)
			opened, branches = 0, 0
		case line[0] != '#' && (!isRecord || key != strings.ToUpper(key)):
			return d.Errorf(number, "%s is no record of lcov, such as DA:7,1", table.Quote(line))
		}
		if err != nil {
			return err
		}
		if err := c.check(d, number); err != nil {
			return err
		}
	}
	if opened > 0 {
		return d.Errorf(opened, "the section on %s has no end_of_record, so the file may be cut short; record it again", table.Quote(file))
	}
	return nil
}

// lcovLine reads LINE,HITS and perhaps a checksum.
func (c *coverageReader) lcovLine(d *table.Document, number int, run *coverageRun, file, value string) error {
	place, rest, _ := strings.Cut(value, ",")
	hits, _, _ := strings.Cut(rest, ",")
	line, isLine := parseLineNumber(place)
	reached, isCount := parseHits(hits)
	if !isLine || !isCount {
		return d.Errorf(number, "DA needs a line and a count, as in DA:7,1; this has %s", table.Quote(value))
	}
	c.note(run, suite.Item{File: file, Line: line}, reached)
	return nil
}

// lcovBranch reads LINE,BLOCK,BRANCH,TAKEN. The branch may be an expression with commas. A
// letter before the block marks an exception (e), a fall-through (f) or an unreachable branch (U).
func (c *coverageReader) lcovBranch(d *table.Document, number int, run *coverageRun, file, value string, listed *int) error {
	place, rest, _ := strings.Cut(value, ",")
	last := strings.LastIndexByte(rest, ',')
	branch, taken := rest[:max(last, 0)], rest[last+1:]
	line, isLine := parseLineNumber(place)
	reached, isCount := parseHits(taken)
	if !isLine || !strings.Contains(branch, ",") || !isCount && taken != "-" {
		return d.Errorf(number, "BRDA needs a line, a block, a branch and a count, as in BRDA:7,0,1,3; this has %s", table.Quote(value))
	}
	if branch = strings.TrimLeft(branch, "ef"); branch[0] != 'U' {
		c.hasBranches = true
		*listed++
		c.note(run, suite.Item{File: file, Line: line, Detail: " branch " + branch}, reached)
	}
	return nil
}

// listedBranches takes the number of branches in a section on a source file. A baseline lists none.
func (c *coverageReader) listedBranches(file string, n int) {
	if fewest, known := c.fewestBranches[file]; n > 0 && (!known || n < fewest) {
		c.fewestBranches[strings.Clone(file)] = n
	}
}

// unevenBranches returns a source file of which some section lists only a part of the branches, or "".
// V8 numbers the branches that a run tells apart, so one number is not one branch in all runs.
func unevenBranches(readers []*coverageReader, items []suite.Item) string {
	branches := map[string]int{}
	for _, it := range items {
		if it.Detail != "" {
			branches[it.File]++
		}
	}
	for _, file := range slices.Sorted(maps.Keys(branches)) {
		for _, c := range readers {
			if fewest, known := c.fewestBranches[file]; known && fewest < branches[file] {
				return file
			}
		}
	}
	return ""
}
