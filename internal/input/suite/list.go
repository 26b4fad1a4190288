package suite

import (
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
)

var plainList = format{
	name: "list", record: (*reader).plainList, counts: "element", elements: "their lists",
	apart: "give a folder with a list for each test", noBranches: "a plain list does not say what is a branch",
}

// plainList reads what one test covers: a name on each line, or several.
func (r *reader) plainList() error {
	run := r.run("")
	var names []string
	return r.eachLine(func(_ int, line string) error {
		switch names = names[:0]; {
		case lex.IsComment(line):
		case r.Separator == "" || r.Separator == "none" || r.Separator == "\n":
			names = append(names, lex.Unquote(line))
		case r.Separator == " ":
			names = lex.AppendWords(names, line)
		default:
			names = lex.AppendList(names, line, r.Separator)
		}
		for _, name := range names {
			if name != "" {
				r.add(run, listedItem(name), true)
			}
		}
		return nil
	})
}

// listedItem finds the source file in a name such as a.py:7.
func listedItem(name string) item {
	if at := strings.LastIndexByte(name, ':'); at > 0 && lex.IsDigits(name[at+1:]) && name[at+1] != '0' && strings.ContainsAny(name[:at], "./") {
		if line, ok := parseCount(name[at+1:]); ok {
			return item{File: name[:at], Line: line}
		}
	}
	return item{Detail: name}
}

// oneTestEach is the advice on files that are in no format of coverage, such as a tool's raw data.
const oneTestEach = "several files, or a folder, must hold one test each, as a plain list of names or as a report of its coverage, such as lcov, Cobertura or JaCoCo's XML"

var (
	// notAList is how JSON, markup, a script, a named set and a table's header start.
	notAList = lex.NewPattern(`^\s*([\[{]|<(\?xml|!|\w[^<>]*>(?s:.*)(</|/>))|#!/|[^\s:]+:[ \t]|(?i:"?(set|test|id|name|file)s?"?[,;\t]))`)
	// programs are the extensions of a folder that has the tests themselves.
	programs = strings.Fields(".py .go .r .js .ts .java .c .cpp .rs .sh .sql")
	// severalNames matches a line that has only numbers, or only lines of files, and more than one.
	severalNames = lex.NewPattern(`(?m)^[ \t]*(\S+:)?\d+([ \t,]+(\S+:)?\d+)+[ \t,]*$`)
)

// settleLists looks at the first of several files that are in no format of coverage. It
// refuses those that are no plain lists either, and finds out whether a line holds several names.
func (s *fileSet) settleLists(sample []*source.File) error {
	oneLineEach, parted, phrases := true, false, ""
	for _, file := range sample {
		if s.Format == "" && (file.Container != source.Text || notAList.MatchString(file.Head()) || slices.Contains(programs, source.Extension(file.Name))) {
			return file.Errorf(0, oneTestEach).Use("this file is neither, so give it alone, or if it is a list", option.Format.Is(plainList.name))
		}
		text := strings.TrimSpace(file.Head())
		oneLineEach, parted = oneLineEach && !strings.Contains(text, "\n"), parted || severalNames.MatchString(text)
		if phrases == "" && strings.ContainsAny(text, " \t,") {
			phrases = file.Name
		}
	}
	switch {
	case s.Separator != "" || phrases == "":
	case oneLineEach || parted:
		s.Separator = " "
		s.all.Notes.Add(fault.At(phrases, 0, "blanks and commas were taken to part the names").Use("to keep each line whole", option.Split.Is("none")))
	default:
		s.all.Notes.Add(fault.At(phrases, 0, "each line was taken for one name").
			Try("if a line holds several, use %s", fault.Either{{option.Split.Is("blank")}, {option.Split.Is("comma")}}))
	}
	return nil
}
