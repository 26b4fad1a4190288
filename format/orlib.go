package format

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

var (
	orlibParser = parser{
		format: ORLib, meaning: "OR-Library's format, by element", read: (*reader).orlib, recognize: recognizeORLib(ORLib, (*reader).orlib), sources: orlibSources,
	}
	railParser = parser{
		format: Rail, meaning: "OR-Library's format, by set", read: (*reader).rail, recognize: recognizeORLib(Rail, (*reader).rail), sources: orlibSources,
	}
	orlibSources = sources{sets: "the columns", elements: "the rows"}
)

// orlib reads the counts, the cost of each set, and then for each element the
// number of sets that cover it and those sets.
func (r *reader) orlib(d *table.Document) error {
	w := wordsOf(d)
	elements, sets := w.count("the number of elements"), w.count("the number of sets")
	if err := w.checkLimits(r, sets, elements); err != nil {
		return err
	}
	for s := 0; s < sets && w.err == nil; s++ {
		r.b.SetCost(r.b.AddSet(strconv.Itoa(s+1)), w.amount("a set's cost"))
	}
	for e := 0; e < elements && w.err == nil; e++ {
		r.b.AddElement(strconv.Itoa(e + 1))
		count := w.count("the number of sets that cover an element")
		for i := 0; i < count && w.err == nil; i++ {
			r.b.AddMembers(problem.Set(w.whole("a set's number", 1, sets)-1), problem.Element(e))
		}
		w.countMemberships(r, count)
	}
	return w.end()
}

// rail reads the counts, and then for each set its cost, its size and its elements.
func (r *reader) rail(d *table.Document) error {
	w := wordsOf(d)
	elements, sets := w.count("the number of elements"), w.count("the number of sets")
	if err := w.checkLimits(r, sets, elements); err != nil {
		return err
	}
	element := r.numbered(d, elementSide, elements)
	var members []problem.Element
	for s := 0; s < sets && w.err == nil; s++ {
		set := r.b.AddSet(strconv.Itoa(s + 1))
		r.b.SetCost(set, w.amount("a set's cost"))
		members = members[:0]
		for size := w.count("a set's size"); size > 0 && w.err == nil; size-- {
			members = append(members, problem.Element(element(w.whole("an element's number", 1, elements))))
		}
		r.b.AddMembers(set, members...)
		w.countMemberships(r, len(members))
	}
	return w.end()
}

// recognizeORLib tries one of OR-Library's formats on text that starts with two counts:
// its counts must add up to the end of the file, which hardly happens by chance.
func recognizeORLib(format Format, read func(*reader, *table.Document) error) func(*clues) finding {
	return func(c *clues) finding {
		first := strings.Fields(c.lines[0][:min(len(c.lines[0]), 100)])
		if c.tabular || len(first) != 2 || !table.All(first, table.IsDigits) {
			return finding{}
		}
		edges := table.All(c.lines, func(line string) bool { return len(strings.Fields(line)) == 2 })
		if edges && len(c.lines) == table.SampleLines {
			return finding{}
		}
		trial, text := &reader{Options: c.r.Options, b: problem.NewBuilder()}, *c.Document
		text.Notes = &trial.notes
		fault, _ := errors.AsType[*table.Error](read(trial, &text))
		// A basket does not list an item twice, but a row of costs does.
		repeats := slices.ContainsFunc(c.lines, func(line string) bool { return !table.Distinct(strings.Fields(line)) })
		const fewest = 20 // lines that do not add up by chance
		switch {
		case fault != nil:
			f := possibleIf(repeats && !edges && len(c.lines) > 3)
			f.detail = fmt.Sprintf("as %s it has a fault on line %d: %s", format, fault.Line, fault.Cause)
			return f
		case trial.b.NumSets() == 0:
			return finding{}
		case edges || !repeats && len(c.lines) < fewest:
			return finding{evidence: possible}
		}
		return finding{evidence: headed}
	}
}
