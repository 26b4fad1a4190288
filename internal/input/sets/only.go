package sets

import (
	"cmp"
	"errors"
	"slices"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/problem"
)

// ReadOnly returns which elements a file lists, to be kept. A name that the
// instance lacks is added as an element that nothing covers, unless the options skip it.
func ReadOnly(d *draft.Draft, f *source.File) (keep func(problem.Element) bool, err error) {
	var list List
	if root, invalid := f.JSON(); invalid == nil && root.Is('[') {
		list.Names, err = root.AppendNames(nil, "the list")
		list.Lines = make([]int, len(list.Names))
	} else {
		list, err = ReadList(f, draft.Elements, func(name string) (int, error) { return draft.Elements.Find(d.Builder, name) })
	}
	if err != nil {
		return nil, err
	}
	listed := make([]bool, d.NumElements())
	var unmatched fault.Tally
	var first error
	for i, name := range list.Names {
		if e, err := d.Match(draft.Elements, name); err != nil {
			unmatched.Add(list.Lines[i], name)
			if first = cmp.Or(first, err); d.Unmatched != draft.SkipUnmatched {
				d.AddElement(name)
			}
		} else if e < len(listed) { // or it was just added
			listed[e] = true
		}
	}
	switch {
	case !slices.Contains(listed, true):
		return nil, f.Errorf(unmatched.Line, "this file lists none of the elements: %v", cmp.Or(first, errors.New("it has no names")))
	case d.Unmatched == draft.SkipUnmatched:
		f.NoteTally(unmatched, "%s matches no element, and was skipped")
	case unmatched.Count > 0 && d.Geometry != nil:
		return nil, draft.NoMatch(f.Errorf(unmatched.Line, "%v", first), false)
	default:
		f.NoteTally(unmatched, "%s is in no set, and counts towards the total").Use("to leave out such names", option.Unmatched.Is(draft.SkipUnmatched))
	}
	f.Notef(0, "only the elements that it lists count; the other %d were left out", len(slices.DeleteFunc(slices.Clone(listed), func(is bool) bool { return is })))
	return func(e problem.Element) bool { return int(e) >= len(listed) || listed[e] }, d.Count(f, 0, 0)
}
