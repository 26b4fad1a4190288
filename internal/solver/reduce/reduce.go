// Package reduce makes smaller problems that have the same optimum, and carries
// solutions between them and the original.
package reduce

import (
	"context"
	"slices"
	"sync"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/problem"
)

// A View is a smaller problem that stands for the original, or for the part of it
// where some sets are decided. It is immutable.
type View struct {
	Problem *problem.Problem
	// Value is what the sets that are already taken cover, and Cost what they cost.
	Value, Cost int64
	taken       []problem.Set // of the original
	sets        []problem.Set // the original of each set of Problem

	indexOnce sync.Once
	index     []problem.Set // the set of Problem for each original, plus 1; nil if sets is ascending
}

// Whole returns the view of all of p.
func Whole(p *problem.Problem) *View {
	return &View{Problem: p, sets: slices.AppendSeq(make([]problem.Set, 0, p.NumSets()), p.Sets())}
}

// Restrict narrows a view as problem.Problem.Restrict does, and also returns how
// the new view's problem relates to that of v. Both are nil if take does not fit.
func (v *View) Restrict(take []problem.Set, open func(problem.Set) bool) (*View, *problem.Restriction) {
	r, ok := v.Problem.Restrict(take, open)
	if !ok {
		return nil, nil
	}
	narrow := &View{Problem: r.Problem, Value: v.Value + r.Value, Cost: v.Cost, taken: v.Lift(r.Taken), sets: make([]problem.Set, len(r.Sets))}
	for _, set := range r.Taken {
		narrow.Cost += v.Problem.Cost(set)
	}
	for i, set := range r.Sets {
		narrow.sets[i] = v.sets[set]
	}
	return narrow, r
}

// Among returns the view in which only some sets of this one's problem are left to choose from.
func (v *View) Among(sets []problem.Set) *View {
	open := make([]bool, v.Problem.NumSets())
	for _, set := range sets {
		open[set] = true
	}
	narrow, _ := v.Restrict(nil, func(set problem.Set) bool { return open[set] })
	return narrow
}

// Lift turns a solution of the view's problem into one of the original.
func (v *View) Lift(sets []problem.Set) []problem.Set {
	lifted := append(make([]problem.Set, 0, len(v.taken)+len(sets)), v.taken...)
	for _, set := range sets {
		lifted = append(lifted, v.sets[set])
	}
	return lifted
}

// Original returns the set of the original that is the given one of the view's problem.
func (v *View) Original(set problem.Set) problem.Set { return v.sets[set] }

// Takes reports whether the view has taken a set of the original.
func (v *View) Takes(original problem.Set) bool { return slices.Contains(v.taken, original) }

// Find returns the set of the view's problem that is the given one of the original.
func (v *View) Find(original problem.Set) (problem.Set, bool) {
	v.indexOnce.Do(func() {
		if !slices.IsSorted(v.sets) {
			v.index = make([]problem.Set, slices.Max(v.sets)+1)
			for i, original := range v.sets {
				v.index[original] = problem.Set(i + 1)
			}
		}
	})
	if int(original) < len(v.index) {
		return v.index[original] - 1, v.index[original] > 0
	}
	i, ok := slices.BinarySearch(v.sets, original)
	return problem.Set(i), ok
}

// Simplify returns a view of p without its included, empty, duplicate and dominated
// sets, in which identical elements are merged. Where that would save little, it is
// the whole of p, to spare the memory. If ctx ends, it removes less.
func Simplify(ctx context.Context, p *problem.Problem) *View {
	v := Whole(p)
	if len(p.Included()) > 0 { // What they cover must not count in a comparison.
		v, _ = v.Restrict(nil, func(problem.Set) bool { return true })
	}
	dominated := Dominated(ctx, v.Problem)
	if size := v.Problem.NumMemberships(); ctx.Err() != nil || size > 1<<20 && redundant(v.Problem, dominated) < size/8 {
		return v
	}
	v, _ = v.Restrict(nil, func(set problem.Set) bool { return !dominated[set] })
	return v.Renumbered()
}

// redundant estimates the memberships that are in dominated sets or repeated elements.
func redundant(p *problem.Problem, dominated []bool) (memberships int) {
	for set := range p.Sets() {
		if dominated[set] {
			memberships += len(p.Members(set))
		}
	}
	// A sample by hash holds all the copies of an element, or none.
	const sample = 16
	seen := map[uint64]bool{}
	for e := range p.Elements() {
		var hash uint64
		for _, set := range p.Covering(e) {
			hash += rng.Mix(uint64(set))
		}
		if hash%sample == 0 {
			if seen[hash] {
				memberships += sample * len(p.Covering(e))
			}
			seen[hash] = true
		}
	}
	return memberships
}

// FindAll returns the sets of the view's problem for those of the original that it has.
func (v *View) FindAll(originals []problem.Set) (sets []problem.Set) {
	for _, original := range originals {
		if set, ok := v.Find(original); ok {
			sets = append(sets, set)
		}
	}
	return sets
}

// Only returns the view of some sets of p, with all its elements.
func Only(p *problem.Problem, sets []problem.Set) *View {
	sets = slices.Compact(slices.Sorted(slices.Values(sets)))
	return &View{Problem: p.Part(sets, slices.Collect(p.Elements()), p.Budget()), sets: sets}
}
