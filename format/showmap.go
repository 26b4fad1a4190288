package format

import (
	"regexp"
	"strings"

	"github.com/grasp/grasp/internal/input/suite"
	"github.com/grasp/grasp/internal/input/table"
)

// showmapStart is evidence only among several files. Alone, such lines could be numbered sets.
var showmapStart = regexp.MustCompile(`^\s*(\d{6,}:\d{1,3}[ \t]*(\n\s*|$)){1,8}$|^\s*(\d{6,}:\d{1,3}[ \t]*\n\s*){8}`)

var showmapParser = coverageParser(parser{format: Showmap}, coverageFormat{
	record: (*coverageReader).showmap, counts: "tuple", elements: "the edges, each with its class of hits",
	apart:      "run afl-showmap -i INPUTS -o MAPS, and give the folder of maps",
	noBranches: "the edges of afl-showmap are branches already",
})

// showmap reads EDGE:CLASS on each line. As for afl-cmin, an edge that is hit a different
// number of times is a different tuple; afl-showmap -e records the edges alone.
func (c *coverageReader) showmap(d *table.Document) error {
	run := c.run("")
	for number, line := range d.Lines() {
		line = strings.TrimSpace(line)
		edge, class, _ := strings.Cut(line, ":")
		if !table.IsDigits(edge) || !table.IsDigits(class) {
			return d.Errorf(number, "%s is no tuple of afl-showmap, such as 000123:1", table.Quote(line))
		}
		c.note(run, suite.Item{Detail: line}, strings.Trim(class, "0") != "")
		if err := c.check(d, number); err != nil {
			return err
		}
	}
	return nil
}
