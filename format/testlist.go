package format

import (
	"regexp"
	"strings"

	"github.com/grasp/grasp/internal/input/suite"
	"github.com/grasp/grasp/internal/input/table"
)

var testListParser = coverageParser(parser{format: TestList, flags: []string{"--split"}}, coverageFormat{
	record: (*coverageReader).testList, counts: "element", elements: "their lists",
	apart: "give a folder with a list for each test", noBranches: "a plain list does not say what is a branch",
})

// testList reads what one test covers, a name on each line. Under --split a line holds several.
func (c *coverageReader) testList(d *table.Document) error {
	run, separator := c.run(""), c.r.separator()
	var names []string
	for number, line := range d.Lines() {
		if isComment(line) {
			continue
		}
		switch line = strings.TrimSpace(line); separator {
		case "", NoSplit, "\n":
			names = append(names[:0], table.Unquote(line))
		case " ":
			names = appendWords(names[:0], line)
		default:
			names = table.AppendList(names[:0], line, separator)
		}
		for _, name := range names {
			if name != "" {
				c.note(run, listedItem(name), true)
			}
		}
		if err := c.check(d, number); err != nil {
			return err
		}
	}
	return nil
}

// listedItem finds the source file in a name such as a.py:7.
func listedItem(name string) suite.Item {
	if at := strings.LastIndexByte(name, ':'); at > 0 && table.IsDigits(name[at+1:]) && name[at+1] != '0' && strings.ContainsAny(name[:at], "./") {
		if line, ok := parseLineNumber(name[at+1:]); ok {
			return suite.Item{File: name[:at], Line: line}
		}
	}
	return suite.Item{Detail: name}
}

var (
	// notAList is how JSON, a named set and a table's header start.
	notAList = regexp.MustCompile(`^\s*([\[{]|[^\s:]+:[ \t]|(?i:"?(set|test|id|name|file)s?"?[,;\t]))`)
	// severalNames matches a line that has only numbers, or only lines of files, and more than one.
	severalNames = regexp.MustCompile(`(?m)^[ \t]*(\S+:)?\d+([ \t,]+(\S+:)?\d+)+[ \t,]*$`)
)

// settleLists looks at the first of several files that are in no format of coverage. It
// refuses those that are no plain lists either, and finds out whether a line holds several names.
func (r *reader) settleLists(sample []*table.Document) error {
	oneLineEach, parted := true, false
	var phrases *table.Document
	for _, d := range sample {
		if !r.stated {
			c := &clues{Document: d, r: r, extension: extensionOf(d.Name)}
			if kind, _ := c.foreignKind(); kind != "" || d.Workbook || d.Text == "" || notAList.MatchString(d.Head()) {
				return d.Errorf(0, "%s; this file is neither, so give it alone, or if it is a list, use --format %s", oneTestEach, TestList)
			}
		}
		text := strings.TrimSpace(d.Head())
		oneLineEach, parted = oneLineEach && !strings.Contains(text, "\n"), parted || severalNames.MatchString(text)
		if phrases == nil && strings.ContainsAny(text, " \t,") {
			phrases = d
		}
	}
	switch {
	case r.Split != "" || phrases == nil:
	case oneLineEach || parted:
		r.Split = Blank
		r.notes = append(r.notes, phrases.Name+": blanks and commas were taken to part the names; to keep each line whole, use --split none")
	default:
		r.notes = append(r.notes, phrases.Name+": each line was taken for one name; if a line holds several, use --split blank or --split comma")
	}
	return nil
}
