package benchmark

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/problem"
)

// BMCPStart is the first line of the budgeted benchmark.
var BMCPStart = lex.NewPattern(`(?i)^\s*m\s*=\s*(\d+)[\s,;]+n\s*=\s*(\d+)[\s,;]+knapsack\s+size\s*=\s*(\S+)`)

// ReadBMCP reads "m=SETS n=ELEMENTS knapsack size=BUDGET" and then, each under a
// title, the costs, the weights and a matrix of 0 and 1 with a row for each set.
func ReadBMCP(d *draft.Draft, f *source.File) error {
	header := BMCPStart.FindStringSubmatch(f.Text)
	w := wordsOf(f)
	if header == nil {
		w.next()
		return f.Errorf(w.line, `the file should start like "m=585 n=600 knapsack size=2000"`)
	}
	w.rest, w.line = strings.Join(header[1:], " "), f.LineAt(len(header[0]))
	sets, elements := w.count("m"), w.count("n")
	d.Limit = problem.Budget(w.amount("the knapsack size"))
	if err := w.checkLimits(sets, elements); err != nil {
		return err
	}
	w.rest = f.Text[len(header[0]):]

	skipTitle(w)
	for s := 0; s < sets && w.err == nil; s++ {
		d.SetCost(d.AddSet(strconv.Itoa(s+1)), w.amount("a set's cost"))
	}
	skipTitle(w)
	for e := 0; e < elements && w.err == nil; e++ {
		d.SetWeight(d.AddElement(strconv.Itoa(e+1)), w.amount("an element's weight"))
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
		d.AddMembers(problem.Set(s), members...)
		w.countMemberships(d, len(members))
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
