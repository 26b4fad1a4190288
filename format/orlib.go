package format

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/table"
	"github.com/grasp/grasp/problem"
)

var orlibParser = parser{format: ORLib, meaning: "OR-Library's format, by element", read: (*reader).orlib}
var railParser = parser{format: Rail, meaning: "OR-Library's format, by set", read: (*reader).rail}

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

// detectORLib tries OR-Library's formats on text that starts with two counts: their
// counts must add up to the end of the file, which hardly happens by chance.
func (r *reader) detectORLib(d *table.Document) (Format, error) {
	lines := d.Sample()
	first := strings.Fields(lines[0])
	edges := !slices.ContainsFunc(lines, func(line string) bool { return len(strings.Fields(line)) != 2 })
	if len(first) != 2 || !table.All(first, table.IsDigits) || edges && len(lines) == table.SampleLines {
		return "", nil
	}
	var fitting []Format
	var faults []*table.Fault
	for _, p := range []parser{orlibParser, railParser} {
		trial, text := &reader{Options: r.Options, b: problem.NewBuilder()}, *d
		text.Notes = &trial.notes
		if err := p.read(trial, &text); err == nil && trial.b.NumSets() > 0 {
			fitting = append(fitting, p.format)
		} else if fault, ok := errors.AsType[*table.Fault](err); ok {
			faults = append(faults, fault)
		}
	}
	// A basket does not list an item twice, but a row of costs does.
	repeats := slices.ContainsFunc(lines, func(line string) bool { return !table.Distinct(strings.Fields(line)) })
	switch {
	case len(fitting) > 1:
		return "", ambiguous(d, "", fitting...)
	case len(fitting) == 1 && edges:
		return "", ambiguous(d, "", fitting[0], Edges, Lines)
	case len(fitting) == 1 && !repeats && len(lines) < 20:
		return "", ambiguous(d, "", fitting[0], Lines)
	case len(fitting) == 1:
		return fitting[0], nil
	case repeats && !edges && len(lines) > 3 && len(faults) == 2:
		format, fault := ORLib, faults[0]
		if faults[1].Line > fault.Line {
			format, fault = Rail, faults[1]
		}
		return "", ambiguous(d, fmt.Sprintf("; as %s it has a fault on line %d: %s", format, fault.Line, fault.Cause), format, Lines)
	}
	return "", nil
}
