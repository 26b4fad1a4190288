package problem

import (
	"fmt"
	"slices"
)

// A Builder collects sets and elements, in any order, and validates them in
// [Builder.Build]. It is not safe for concurrent use.
type Builder struct {
	setNames, elementNames names
	weights, costs         []float64 // as far as the last one that was set; the rest are 1
	members                journal
	include, exclude       []string
}

// NewBuilder returns a builder with no sets and no elements.
func NewBuilder() *Builder { return new(Builder) }

// AddSet adds elements to the set of that name, creating the set and the
// elements if they are new. A repeated membership counts once.
func (b *Builder) AddSet(name string, elements ...string) Set {
	s := Set(b.setNames.intern(name))
	var ids [batch]Element
	for some := range slices.Chunk(elements, batch) {
		b.elementNames.internAll(ids[:], some)
		b.members.add(s, ids[:len(some)])
	}
	return s
}

// AddElement returns the element of that name, creating it if it is new. It
// counts towards the total even if no set covers it.
func (b *Builder) AddElement(name string) Element { return Element(b.elementNames.intern(name)) }

// AddMembers adds elements to a set. All must come from this builder.
func (b *Builder) AddMembers(s Set, elements ...Element) { b.members.add(s, elements) }

// SetWeight gives an element a weight, zero or more, in place of 1.
func (b *Builder) SetWeight(e Element, weight float64) {
	b.weights = padded(b.weights, int(e)+1)
	b.weights[e] = weight
}

// SetCost gives a set a cost, zero or more, in place of 1.
func (b *Builder) SetCost(s Set, cost float64) {
	b.costs = padded(b.costs, int(s)+1)
	b.costs[s] = cost
}

func padded(values []float64, n int) []float64 {
	for len(values) < n {
		values = append(values, 1)
	}
	return values
}

// Include names sets that must be chosen. They count against the limit.
func (b *Builder) Include(names ...string) { b.include = append(b.include, names...) }

// Exclude names sets that must not be chosen.
func (b *Builder) Exclude(names ...string) { b.exclude = append(b.exclude, names...) }

// NumSets returns the number of sets so far.
func (b *Builder) NumSets() int { return b.setNames.len() }

// NumElements returns the number of elements so far.
func (b *Builder) NumElements() int { return b.elementNames.len() }

// FindSet returns the set of that name. Its error suggests the nearest name.
func (b *Builder) FindSet(name string) (Set, error) {
	id, err := b.setNames.lookup("set", name)
	return Set(id), err
}

// FindElement returns the element of that name. Its error suggests the nearest name.
func (b *Builder) FindElement(name string) (Element, error) {
	id, err := b.elementNames.lookup("element", name)
	return Element(id), err
}

// Build validates what was collected and returns it as a problem. The builder
// can be used further; that does not change the problem.
//
// The problem has no rules: see [Problem.WithRules]. So on the builder of a format.Input this drops
// the rules of the file and of the options. The input's own Build keeps them.
func (b *Builder) Build(limit Limit) (*Problem, error) {
	m := &model{setNames: b.setNames.snapshot(), elementNames: b.elementNames.snapshot()}
	var err error
	if m.weights, err = buildAmounts("weight", b.weights, m.elementNames); err != nil {
		return nil, err
	}
	if m.statedCosts, err = buildAmounts("cost", b.costs, m.setNames); err != nil {
		return nil, err
	}
	if m.roles, err = b.buildRoles(); err != nil {
		return nil, err
	}
	if m.members, err = b.members.group(b.NumSets(), b.NumElements()); err != nil {
		return nil, err
	}
	m.index()
	return (&Problem{model: m}).WithLimit(limit)
}

func buildAmounts(kind string, values []float64, owners *names) (amounts, error) {
	if len(values) == 0 {
		return newAmounts(slices.Repeat([]int64{1}, owners.len()), Scale{}), nil
	}
	if len(values) > owners.len() {
		return amounts{}, fmt.Errorf("a %s was set for number %d, which this builder never gave out", kind, len(values)-1)
	}
	for i, x := range values {
		if err := checkAmount(x); err != nil {
			return amounts{}, fmt.Errorf("the %s of %q %w", kind, owners.name(int32(i)), err)
		}
	}
	a, err := scaleAmounts(padded(values, owners.len()))
	if err != nil {
		return amounts{}, fmt.Errorf("the %ss %w", kind, err)
	}
	return a, nil
}

func (b *Builder) buildRoles() ([]role, error) {
	roles := make([]role, b.NumSets())
	for _, name := range b.include {
		s, err := b.FindSet(name)
		if err != nil {
			return nil, fmt.Errorf("cannot include: %w", err)
		}
		roles[s] = included
	}
	for _, name := range b.exclude {
		s, err := b.FindSet(name)
		if err != nil {
			return nil, fmt.Errorf("cannot exclude: %w", err)
		}
		if roles[s] == included {
			return nil, fmt.Errorf("set %q is both included and excluded", name)
		}
		roles[s] = excluded
	}
	return roles, nil
}
