// Package problem models maximum coverage: sets cover elements, and we choose
// sets within a limit so that the covered elements weigh as much as possible.
//
// A [Builder] makes an immutable [Problem]. A [Solution] is a choice of sets
// that knows, at every moment, what each set would gain or lose. [Rules] add
// what real plans ask for: second covers, quotas, distances, floors for groups, and a start from today's sets.
//
// Weights and costs enter as decimals and are held as whole numbers of units,
// so sums are exact. Every int64 in this package is in units; a [Scale] turns
// units back into the user's numbers.
//
// # Low-level names
//
// To state a problem, you need [Builder], [Limit] and [Rules]. To write a strategy, you need
// [Solution], whose Fits, CanSwap and CanRemove keep every rule, also those of later versions.
//
// The names that are marked low-level serve the built-in searches, bounds and readers: [Tally] and
// [Constraint] for a search that counts the cover itself, [Penalized] for one that steers by
// penalties, and [Problem.Restrict], [Problem.Part] and [Problem.Reweighted] to derive problems. They
// stay compatible, but check little, and code that uses them must see to each kind of rule itself.
package problem

import (
	"iter"
	"sync"
)

// A Set identifies a set by its position in the input, from 0.
type Set int32

// An Element identifies an element by its position in the input, from 0.
type Element int32

// A Problem is an instance of maximum coverage. It is immutable and safe for
// concurrent use. The slices that its methods return belong to it: read them,
// but do not change them.
type Problem struct {
	*model
	limit  Limit
	budget int64
	costs  []int64 // against the limit; nil if every set costs one unit
	byCost func() []Set
	// constraints are the model's, and that of k if the limit has a budget too.
	constraints *constraints
}

// A model is the part of a problem that does not depend on the limit.
type model struct {
	setNames, elementNames *names
	origin                 *origin // in place of the names, in a restricted problem
	members                lists[Element]
	covering               lists[Set] // without the excluded sets
	weights, statedCosts   amounts
	levels                 lists[int64] // of each element; empty unless some has more than one
	constraints            *constraints
	floors                 *floors
	rules                  Rules
	plain                  *model // the same without rules, or nil
	roles                  []role
	included               []Set
	sizes                  []int64 // the weight of each set; 0 if it is excluded
	coverable              int64
	rows                   func() []uint64
	scratch                *sync.Pool // of Part
}

type role uint8

const (
	free role = iota
	included
	excluded
)

// index derives the rest of a model from its members, weights and roles.
func (m *model) index() {
	m.covering = transpose[Set](m.members, len(m.weights.units), m.roles)
	m.included = nil
	for i, role := range m.roles {
		if role == included {
			m.included = append(m.included, Set(i))
		}
	}
	m.scratch = new(sync.Pool)
	m.weigh()
}

// weigh derives what depends on the weights.
func (m *model) weigh() {
	m.sizes, m.coverable = make([]int64, len(m.roles)), 0
	for i, role := range m.roles {
		switch members := m.members.at(i); {
		case role == excluded:
		case m.weights.uniform:
			m.sizes[i] = int64(len(members)) * m.weights.first()
		default:
			for _, e := range members {
				m.sizes[i] += m.weights.units[e]
			}
		}
	}
	for e, weight := range m.weights.units {
		switch {
		case len(m.covering.at(e)) == 0:
		case m.levels.starts == nil:
			m.coverable += weight
		default:
			m.coverable += sum(m.levels.at(e))
		}
	}
	m.rows = sync.OnceValue(m.buildRows)
}

// NumSets returns the number of sets, the excluded ones too.
func (p *Problem) NumSets() int { return len(p.roles) }

// NumElements returns the number of elements, those that no set covers too.
func (p *Problem) NumElements() int { return len(p.weights.units) }

// NumMemberships returns the summed sizes of all sets.
func (p *Problem) NumMemberships() int { return len(p.members.items) }

// Sets yields every set in input order.
func (p *Problem) Sets() iter.Seq[Set] { return upTo(Set(p.NumSets())) }

// Elements yields every element in input order.
func (p *Problem) Elements() iter.Seq[Element] { return upTo(Element(p.NumElements())) }

func upTo[T ~int32](n T) iter.Seq[T] {
	return func(yield func(T) bool) {
		for i := T(0); i < n && yield(i); {
			i++
		}
	}
}

// SetName returns the name of s.
func (p *Problem) SetName(s Set) string {
	if p.origin != nil {
		return p.origin.problem.SetName(p.origin.sets[s])
	}
	return p.setNames.name(int32(s))
}

// ElementName returns the name of e.
func (p *Problem) ElementName(e Element) string {
	if p.origin != nil {
		return p.origin.problem.ElementName(p.origin.elements[e])
	}
	return p.elementNames.name(int32(int(e) % p.elementNames.len())) // Bands repeat the elements.
}

// FindSet returns the set of that name. Its error suggests the nearest name.
func (p *Problem) FindSet(name string) (Set, error) {
	if p.origin != nil {
		return p.origin.findSet(name)
	}
	id, err := p.setNames.lookup("set", name)
	return Set(id), err
}

// Members returns the elements of s, in ascending order.
func (p *Problem) Members(s Set) []Element { return p.members.at(int(s)) }

// Covering returns the sets that cover e, in ascending order, without the
// excluded ones.
func (p *Problem) Covering(e Element) []Set { return p.covering.at(int(e)) }

// Weight returns the weight of e; under levels, times the first.
func (p *Problem) Weight(e Element) int64 { return p.weights.units[e] }

// Total returns the weight of all elements, those that no set covers too; under levels, times their sum.
func (p *Problem) Total() int64 { return p.weights.total }

// Coverable returns the weight that all sets but the excluded cover together.
func (p *Problem) Coverable() int64 { return p.coverable }

// WeightScale converts weights, gains, losses and values.
func (p *Problem) WeightScale() Scale { return p.weights.scale }

// Rounded reports whether some weights or costs had to be rounded, because their
// sum would not fit in 15 significant digits.
func (p *Problem) Rounded() (weights, costs bool) { return p.weights.rounded, p.statedCosts.rounded }

// Included returns the sets that must be chosen, in ascending order.
func (p *Problem) Included() []Set { return p.included }

// IsIncluded reports whether s must be chosen.
func (p *Problem) IsIncluded(s Set) bool { return p.roles[s] == included }

// IsExcluded reports whether s must not be chosen.
func (p *Problem) IsExcluded(s Set) bool { return p.roles[s] == excluded }
