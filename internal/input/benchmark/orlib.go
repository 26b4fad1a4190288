package benchmark

import (
	"strconv"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/problem"
)

// ReadORLib reads the counts, the cost of each set, and then for each element the
// number of sets that cover it and those sets.
func ReadORLib(d *draft.Draft, f *source.File) error {
	w := wordsOf(f)
	elements, sets := w.count("the number of elements"), w.count("the number of sets")
	if err := w.checkLimits(sets, elements); err != nil {
		return err
	}
	for s := 0; s < sets && w.err == nil; s++ {
		d.SetCost(d.AddSet(strconv.Itoa(s+1)), w.amount("a set's cost"))
	}
	for e := 0; e < elements && w.err == nil; e++ {
		d.AddElement(strconv.Itoa(e + 1))
		count := w.count("the number of sets that cover an element")
		for i := 0; i < count && w.err == nil; i++ {
			d.AddMembers(problem.Set(w.whole("a set's number", 1, sets)-1), problem.Element(e))
		}
		w.countMemberships(d, count)
	}
	return w.end()
}

// ReadRail reads the counts, and then for each set its cost, its size and its elements.
func ReadRail(d *draft.Draft, f *source.File) error {
	w := wordsOf(f)
	elements, sets := w.count("the number of elements"), w.count("the number of sets")
	if err := w.checkLimits(sets, elements); err != nil {
		return err
	}
	element := numbered(d, f, draft.Elements, elements)
	var members []problem.Element
	for s := 0; s < sets && w.err == nil; s++ {
		set := d.AddSet(strconv.Itoa(s + 1))
		d.SetCost(set, w.amount("a set's cost"))
		members = members[:0]
		for size := w.count("a set's size"); size > 0 && w.err == nil; size-- {
			members = append(members, problem.Element(element(w.whole("an element's number", 1, elements))))
		}
		d.AddMembers(set, members...)
		w.countMemberships(d, len(members))
	}
	return w.end()
}
