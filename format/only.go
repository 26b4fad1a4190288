package format

import (
	"cmp"
	"errors"
	"slices"

	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

// readOnly drops the elements that the file of --only does not list.
// A name that the instance lacks is an element that nothing covers, unless --unmatched skips it.
func (r *reader) readOnly() error {
	if r.Only == "" {
		return nil
	}
	d, err := r.loadFile(r.Only)
	if err != nil {
		return err
	}
	l := &listReader{Document: d, kind: elementSide, find: func(name string) (int, error) { return elementSide.find(r.b, name) }}
	if root, fault := r.parseJSON(d); fault == nil && root.is('[') {
		l.list.Names, err = root.appendNames(nil, "the list")
		l.list.Lines = make([]int, len(l.list.Names))
	} else {
		err = cmp.Or(l.read(), d.CheckValues())
	}
	if err != nil {
		return err
	}
	listed := make([]bool, r.b.NumElements())
	var unmatched table.Tally
	var firstFault error
	for i, name := range l.list.Names {
		e, err := elementSide.match(r.b, name)
		if err == nil && e < len(listed) {
			listed[e] = true
			continue
		} else if err == nil { // It was just added.
			continue
		}
		unmatched.Add(l.list.Lines[i], name)
		if firstFault = cmp.Or(firstFault, err); r.Unmatched != SkipUnmatched {
			r.b.AddElement(name)
		}
	}
	switch {
	case !slices.Contains(listed, true):
		return d.Errorf(unmatched.Line, "this file lists none of the elements: %v", cmp.Or(firstFault, errors.New("it has no names")))
	case r.Unmatched == SkipUnmatched:
		d.NoteTally(unmatched, "%s matches no element, and was skipped")
	case unmatched.Count > 0 && r.geometry != nil:
		return d.Errorf(unmatched.Line, "%v; correct it, or use --unmatched skip", firstFault)
	case unmatched.Count > 0:
		d.NoteTally(unmatched, "%s is in no set, and counts towards the total")
		d.Notef(unmatched.Line, "to leave out such names, use --unmatched skip")
	}
	before := r.b.NumElements()
	r.keepElements(func(e problem.Element) bool { return int(e) >= len(listed) || listed[e] })
	d.Notef(0, "only the elements that it lists count; the other %d were left out", before-r.b.NumElements())
	return r.countMemberships(d, 0, 0)
}

// keepElements drops the other elements, and all that is known of them by their numbers.
func (r *reader) keepElements(keep func(problem.Element) bool) {
	r.b.KeepElements(keep)
	r.ruleReader.keepElements(keep)
	if r.suite != nil {
		r.suite.Files = kept(r.suite.Files, keep)
	}
	if g := r.geometry; g != nil {
		g.Demand, g.Areas = kept(g.Demand, keep), kept(g.Areas, keep)
	}
	if r.travel != nil {
		r.travel.Routes = kept(r.travel.Routes, keep)
	}
}

// kept returns a copy, since the sites may share the memory of the demand.
func kept[T any](byElement []T, keep func(problem.Element) bool) (rest []T) {
	for e, x := range byElement {
		if keep(problem.Element(e)) {
			rest = append(rest, x)
		}
	}
	return rest
}
