package format

import (
	"cmp"
	"path"
	"regexp"

	"github.com/grasp/grasp/internal/input/suite"
	"github.com/grasp/grasp/internal/input/table"
)

var jacocoParser = coverageParser(parser{
	format: JaCoCo, start: regexp.MustCompile(xmlProlog + `<report\b[^>]*>\s*(<!--(?s:.*?)-->\s*)*<(sessioninfo|group|package)\b`),
}, coverageFormat{
	record: (*coverageReader).jacoco, counts: "line", elements: "the lines of each source file",
	apart: "run each test by itself, write its XML report with jacococli report --xml, and give the folder",
})

// jacoco reads the lines of each source file. A line is covered if any of its instructions
// is (ci), and it has cb covered and mb missed branches. Groups, which are modules, go before the package.
func (c *coverageReader) jacoco(d *table.Document) error {
	run, file := c.run(""), ""
	return eachXMLTag(d, d.Text, func(tag xmlTag) error {
		switch tag.Name.Local {
		case "sourcefile":
			var parts []string
			for _, parent := range tag.parents[min(1, len(tag.parents)):] {
				parts = append(parts, xmlAttribute(parent, "name"))
			}
			file = path.Join(append(parts, tag.get("name"))...)
		case "line":
			count := func(name string) (int32, bool) { return parseLineNumber(cmp.Or(tag.get(name), "0")) }
			line, isLine := parseLineNumber(tag.get("nr"))
			instructions, ok1 := count("ci")
			taken, ok2 := count("cb")
			missed, ok3 := count("mb")
			if _, inFile := tag.within("sourcefile", ""); !inFile || !isLine || !ok1 || !ok2 || !ok3 {
				return d.Errorf(tag.line, `a line must be like <line nr="7" mi="0" ci="3" mb="0" cb="0"/>, within a sourcefile`)
			}
			it := suite.Item{File: file, Line: line}
			if c.note(run, it, instructions > 0); c.r.Branches {
				if err := c.noteBranches(d, tag.line, run, it, int(taken), int(taken)+int(missed)); err != nil {
					return err
				}
			}
		}
		return c.check(d, tag.line)
	})
}
