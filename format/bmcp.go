package format

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

var bmcpParser = parser{format: BMCP, read: (*reader).bmcp, start: bmcpHeader, sources: sources{sets: "the rows", elements: "the columns"}}

var bmcpHeader = regexp.MustCompile(`(?i)^\s*m\s*=\s*(\d+)[\s,;]+n\s*=\s*(\d+)[\s,;]+knapsack\s+size\s*=\s*(\S+)`)

// bmcp reads "m=SETS n=ELEMENTS knapsack size=BUDGET" and then, each under a
// title, the costs, the weights and a matrix of 0 and 1 with a row for each set.
func (r *reader) bmcp(d *table.Document) error {
	header := bmcpHeader.FindStringSubmatch(d.Text)
	w := wordsOf(d)
	if header == nil {
		w.next()
		return d.Errorf(w.line, `the file should start like "m=585 n=600 knapsack size=2000"`)
	}
	w.rest, w.line = strings.Join(header[1:], " "), d.LineAt(len(header[0]))
	sets, elements := w.count("m"), w.count("n")
	r.limit = problem.Budget(w.amount("the knapsack size"))
	if err := w.checkLimits(r, sets, elements); err != nil {
		return err
	}
	w.rest = d.Text[len(header[0]):]

	skipTitle(w)
	for s := 0; s < sets && w.err == nil; s++ {
		r.b.SetCost(r.b.AddSet(strconv.Itoa(s+1)), w.amount("a set's cost"))
	}
	skipTitle(w)
	for e := 0; e < elements && w.err == nil; e++ {
		r.b.SetWeight(r.b.AddElement(strconv.Itoa(e+1)), w.amount("an element's weight"))
	}
	skipTitle(w)
	var members []problem.Element
	for s := 0; s < sets && w.err == nil; s++ {
		members = members[:0]
		for e := 0; e < elements && w.err == nil; e++ {
			if w.whole("an entry of the matrix", 0, 1) == 1 {
				members = append(members, problem.Element(e))
			}
		}
		r.b.AddMembers(problem.Set(s), members...)
		w.countMemberships(r, len(members))
	}
	return w.end()
}

// skipTitle skips the next line if it starts with a letter.
func skipTitle(w *words) {
	ahead := *w
	if word := ahead.next(); word != "" && unicode.IsLetter(rune(word[0])) {
		*w = ahead
		w.restOfLine()
	}
}
