// Package shift searches maps and other problems in which neighbouring sets share most of their
// members. Its move, a shift, replaces a chosen set by a neighbour, and costs only the members in
// which the two differ. On that it builds annealing, a descent, and a crossover of regions.
//
// It serves a limit of k sets, without rules.
package shift

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/grasp/grasp/problem"
)

// A Table lists the shifts from each set of a problem. It works them out when they are first
// asked for, since a search visits few of the sets. It is safe for concurrent use.
type Table struct {
	p       *problem.Problem
	width   int // the most shifts from one set
	rows    []atomic.Pointer[row]
	scratch sync.Pool // of *counts
}

// A row has the shifts from one set, the shortest first.
type row struct {
	shifts []shift
	terms  []term
}

// A shift leads to a set. Its terms are the members that it adds, and then those that it gives up.
type shift struct {
	to         problem.Set
	start, end int32
}

// A term is twice an element that a shift adds, or that plus 1 if the shift gives it up. A shift's terms
// are padded to whole chunks with that of an element beyond the last, which weighs nothing.
type term uint32

const chunk = 4

// mostTerms bounds the memory of a table, roughly: a large problem gets fewer shifts from each set.
const mostTerms = 1 << 25

// NewTable returns the table of the shifts to each set's nearest neighbours, up to so many.
func NewTable(p *problem.Problem, neighbours int) *Table {
	t := &Table{p: p, width: min(neighbours, mostTerms/(1+p.NumMemberships())), rows: make([]atomic.Pointer[row], p.NumSets())}
	t.scratch.New = func() any { return &counts{shared: make([]int32, p.NumSets())} }
	return t
}

// Suits reports whether shifts are the way to search p: it has a limit of k sets and no rules, and
// a typical one of some chosen sets has several neighbours that differ from it in fewer members than it has.
// Where sets far outnumber the elements, as in crew scheduling, they all have such neighbours, but no regions.
func Suits(p *problem.Problem, chosen []problem.Set) bool {
	const samples, several, setsPerElement = 9, 4, 4
	if !p.UnitCosts() || p.Ruled() || len(chosen) == 0 || p.NumSets() > setsPerElement*p.NumElements() || p.NumMemberships() > mostTerms/several {
		return false
	}
	c, near := counts{shared: make([]int32, p.NumSets())}, 0
	for i := range samples {
		set := chosen[i*len(chosen)/samples]
		if keys := c.nearest(p, set, several); len(keys) == several && int(keys[several-1]>>32) < len(p.Members(set)) {
			near++
		}
	}
	return near > samples/2
}

// counts finds the sets that overlap one.
type counts struct {
	shared []int32 // members, of each set; zero between calls
	keys   []uint64
	terms  []term
	lost   []term
}

// nearest returns the sets that overlap a set, in the low half of a key, by the number of members
// in which they differ from it, in the high half.
func (c *counts) nearest(p *problem.Problem, set problem.Set, most int) []uint64 {
	keys, shared := c.keys[:0], c.shared
	for _, e := range p.Members(set) {
		for _, other := range p.Covering(e) {
			if shared[other] == 0 && other != set {
				keys = append(keys, uint64(other))
			}
			shared[other]++
		}
	}
	for i, other := range keys {
		differing := len(p.Members(set)) + len(p.Members(problem.Set(other))) - 2*int(shared[other])
		keys[i], shared[other] = uint64(differing)<<32|other, 0
	}
	c.keys, shared[set] = keys, 0
	slices.Sort(keys)
	return keys[:min(most, len(keys))]
}

func (t *Table) row(set problem.Set) *row {
	if r := t.rows[set].Load(); r != nil {
		return r
	}
	return t.build(set)
}

// build works out a row. Two workers that do so at once get the same.
func (t *Table) build(set problem.Set) *row {
	c, _ := t.scratch.Get().(*counts)
	defer t.scratch.Put(c)
	nearest, terms := c.nearest(t.p, set, t.width), c.terms[:0]
	r := &row{shifts: make([]shift, len(nearest))}
	for i, key := range nearest {
		to, start, from, lost := problem.Set(uint32(key)), len(terms), t.p.Members(set), c.lost[:0]
		for _, e := range t.p.Members(to) {
			for ; len(from) > 0 && from[0] < e; from = from[1:] {
				lost = append(lost, term(2*from[0]+1))
			}
			if len(from) > 0 && from[0] == e {
				from = from[1:]
			} else {
				terms = append(terms, term(2*e))
			}
		}
		for _, e := range from {
			lost = append(lost, term(2*e+1))
		}
		for terms, c.lost = append(terms, lost...), lost; len(terms)%chunk != 0; {
			terms = append(terms, term(2*t.p.NumElements()))
		}
		r.shifts[i] = shift{to, int32(start), int32(len(terms))}
	}
	r.terms, c.terms = slices.Clone(terms), terms
	t.rows[set].Store(r)
	return r
}
