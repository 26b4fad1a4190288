package format

import (
	"regexp"
	"strconv"

	"github.com/grasp/grasp/internal/input/suite"
	"github.com/grasp/grasp/internal/input/table"
)

var coberturaParser = coverageParser(parser{
	format: Cobertura, start: regexp.MustCompile(xmlProlog + `<coverage\b[^>]*>\s*(<!--(?s:.*?)-->\s*)*<(sources|packages)\b`),
}, coverageFormat{
	record: (*coverageReader).cobertura, counts: "line", elements: "the lines of each source file",
	apart: "write a report for each test and give the folder, or from pytest, run it with --cov-context=test and give .coverage",
})

var conditionCoverage = regexp.MustCompile(`\((\d{1,9})/(\d{1,9})\)`)

// cobertura reads the lines of each class. Those of its methods repeat them, and count once.
func (c *coverageReader) cobertura(d *table.Document) error {
	run := c.run("")
	return eachXMLTag(d, d.Text, func(tag xmlTag) error {
		if tag.Name.Local != "line" {
			return nil
		}
		file, _ := tag.within("class", "filename")
		line, isLine := parseLineNumber(tag.get("number"))
		reached, isCount := parseHits(tag.get("hits"))
		if file == "" || !isLine || !isCount {
			return d.Errorf(tag.line, `a line must be like <line number="7" hits="1"/>, within a class that has a filename`)
		}
		it := suite.Item{File: sourcePath(file), Line: line}
		c.note(run, it, reached)
		if !c.r.Branches {
			return c.check(d, tag.line)
		}
		if counts := conditionCoverage.FindStringSubmatch(tag.get("condition-coverage")); counts != nil {
			taken, _ := strconv.Atoi(counts[1]) // Both are a few digits.
			all, _ := strconv.Atoi(counts[2])
			if err := c.noteBranches(d, tag.line, run, it, taken, all); err != nil {
				return err
			}
		}
		return c.check(d, tag.line)
	})
}
