package suite

import (
	"strings"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
)

var lcov = format{
	name: "lcov", start: lex.NewPattern(`^\s*((#|TN:).*\n\s*)*(SF|KF):.*\n\s*((VER|FN[A-Z]*|DA|BR[A-Z]+|MCDC|L[FH]):|end_of_record)`),
	record: (*reader).lcov, counts: "line", elements: "the lines of each source file", tests: "the test names after TN:",
	apart: "capture each test with lcov --test-name NAME and join the files, or give a folder with a file for each test",
}

// An lcovSection has the records of one test on one source file.
type lcovSection struct {
	*reader
	run      *run
	source   string
	opened   int // its line, or 0 between sections
	branches int
}

// lcov reads a tracefile, as geninfo(1) describes it. A test's name holds until the next.
// Functions, conditions and sums are passed over.
func (r *reader) lcov() error {
	test, s := "", lcovSection{reader: r}
	err := r.eachLine(func(number int, line string) error {
		switch key, value, isRecord := strings.Cut(line, ":"); {
		case (key == "DA" || key == "BRDA") && s.opened == 0:
			return r.file.Errorf(number, "%s belongs to no source file; a line such as SF:a.c must come before it", fault.Quote(line))
		case key == "DA" && !s.addLine(value):
			return r.file.Errorf(number, "DA needs a line and a count, as in DA:7,1; this has %s", fault.Quote(value))
		case key == "BRDA" && r.Branches && !s.addBranch(value):
			return r.file.Errorf(number, "BRDA needs a line, a block, a branch and a count, as in BRDA:7,0,1,3; this has %s", fault.Quote(value))
		case key == "DA": // the most of all lines
		case key == "TN":
			if test = strings.TrimSuffix(strings.TrimSpace(value), ",diff"); test != "" || s.opened > 0 {
				s.run = r.run(test)
			}
		case key == "SF" || key == "KF":
			s.run, s.source, s.opened = r.run(test), sourcePath(strings.TrimSpace(value)), number
		case line == "end_of_record":
			s.end()
		case line[0] != '#' && (!isRecord || key != strings.ToUpper(key)):
			return r.file.Errorf(number, "%s is no record of lcov, such as DA:7,1", fault.Quote(line))
		}
		return nil
	})
	if err == nil && s.opened > 0 {
		return r.file.Errorf(s.opened, "the section on %s has no end_of_record, so the file may be cut short", fault.Quote(s.source)).Try("record it again")
	}
	return err
}

// addLine reads LINE,HITS and perhaps a checksum.
func (s *lcovSection) addLine(value string) (ok bool) {
	place, rest, _ := strings.Cut(value, ",")
	hits, _, _ := strings.Cut(rest, ",")
	line, isLine := parseCount(place)
	reached, isCount := parseHits(hits)
	s.add(s.run, item{File: s.source, Line: line}, reached)
	return isLine && isCount
}

// addBranch reads LINE,BLOCK,BRANCH,TAKEN. The branch may be an expression with commas. A
// letter before the block marks an exception (e), a fall-through (f) or an unreachable branch (U).
func (s *lcovSection) addBranch(value string) (ok bool) {
	place, rest, _ := strings.Cut(value, ",")
	last := strings.LastIndexByte(rest, ',')
	branch, taken := strings.TrimLeft(rest[:max(last, 0)], "ef"), rest[last+1:]
	line, isLine := parseCount(place)
	reached, isCount := parseHits(taken)
	if !strings.HasPrefix(branch, "U") {
		s.hasBranches, s.branches = true, s.branches+1
		s.add(s.run, item{File: s.source, Line: line, Detail: " branch " + branch}, reached)
	}
	return isLine && strings.Contains(branch, ",") && (isCount || taken == "-")
}

// end keeps the number of branches that the section lists. A baseline lists none.
func (s *lcovSection) end() {
	if s.fewestBranches == nil {
		s.fewestBranches = map[string]int{}
	}
	if fewest, known := s.fewestBranches[s.source]; s.branches > 0 && (!known || s.branches < fewest) {
		s.fewestBranches[strings.Clone(s.source)] = s.branches
	}
	s.opened, s.branches = 0, 0
}
