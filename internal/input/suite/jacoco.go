package suite

import (
	"cmp"
	"path"

	"github.com/grasp/grasp/internal/input/lex"
)

var jacoco = format{
	name: "jacoco", start: lex.NewPattern(xmlProlog + `<report\b[^>]*>\s*(<!--(?s:.*?)-->\s*)*<(sessioninfo|group|package)\b`),
	record: (*reader).jacoco, counts: "line", elements: "the lines of each source file",
	apart: "run each test by itself, write its XML report with jacococli report --xml, and give the folder",
}

// jacoco reads the lines of each source file. A line is covered if any of its instructions
// is (ci), and it has cb covered and mb missed branches. Groups, which are modules, go before the package.
func (r *reader) jacoco() error {
	run, file := r.run(""), ""
	return eachTag(r.file, r.file.Text, func(t *tag) error {
		switch t.Name.Local {
		case "sourcefile":
			for file = ""; t.parent != nil; t = t.parent {
				file = path.Join(t.get("name"), file)
			}
		case "line":
			count := func(name string) (int32, bool) { return parseCount(cmp.Or(t.get(name), "0")) }
			line, isLine := parseCount(t.get("nr"))
			instructions, ok1 := count("ci")
			taken, ok2 := count("cb")
			missed, ok3 := count("mb")
			if t.within("sourcefile") == nil || !isLine || !ok1 || !ok2 || !ok3 {
				return r.file.Errorf(t.line, `a line must be like <line nr="7" mi="0" ci="3" mb="0" cb="0"/>, within a sourcefile`)
			}
			it := item{File: file, Line: line}
			r.add(run, it, instructions > 0)
			return cmp.Or(r.addBranches(t.line, run, it, int(taken), int(taken)+int(missed)), r.check(t.line))
		}
		return nil
	})
}
