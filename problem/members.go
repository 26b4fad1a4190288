package problem

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
)

// WithMembers returns the same sets, elements, limit and rules, where each set has other members.
// members appends those of a set, in any order, and is called on several goroutines at once.
// Size is about how many there are in all. The error is that of ctx, if it ends first.
//
// It is low-level: see the package comment.
func (p *Problem) WithMembers(ctx context.Context, size int, members func(to []Element, s Set) []Element) (*Problem, error) {
	plain := p.Plain()
	parts := make([]lists[Element], partsFor(size))
	foreign := make([]bool, len(parts))
	inParts(p.NumSets(), len(parts), func(part, from, to int) {
		l, sorter := lists[Element]{[]int32{0}, make([]Element, 0, size/len(parts))}, sorter{elements: plain.NumElements()}
		for s := from; s < to && (s%256 != 0 || ctx.Err() == nil); s++ {
			start := len(l.items)
			l.items = members(l.items, Set(s))
			if foreign[part] = slices.ContainsFunc(l.items[start:], func(e Element) bool { return e < 0 || int(e) >= sorter.elements }); foreign[part] {
				return
			}
			l.items = l.items[:start+sorter.sort(l.items[start:])]
			l.close()
		}
		parts[part] = l
	})
	if err := ctx.Err(); err != nil {
		return nil, err
	} else if slices.Contains(foreign, true) {
		return nil, errors.New("a member is not an element of the problem")
	}
	m := *plain.model
	var err error
	if m.members, err = joinLists(parts); err != nil {
		return nil, err
	}
	m.index()
	return m.limited(p.limit, p.budget).withRules(p.rules, p.model)
}

func joinLists(parts []lists[Element]) (lists[Element], error) {
	if len(parts) == 1 {
		return parts[0], nil
	}
	size := 0
	for _, part := range parts {
		if size += len(part.items); size > math.MaxInt32 || size < 0 {
			return lists[Element]{}, fmt.Errorf("there are more than the %d memberships that a problem holds", math.MaxInt32)
		}
	}
	all := lists[Element]{[]int32{0}, make([]Element, 0, size)}
	for _, part := range parts {
		for _, end := range part.starts[1:] {
			all.starts = append(all.starts, int32(len(all.items))+end)
		}
		all.items = append(all.items, part.items...)
	}
	return all, nil
}
