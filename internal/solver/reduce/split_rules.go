package reduce

import (
	"slices"

	"github.com/grasp/grasp/problem"
)

// This file has what rules add to a split. Each element and each constraint belongs to one part, and a set
// may enter or leave only if all of its own belong to the same. The sets along the borders stay as they are.

// Local reports whether parts can keep the rules of p, if it has any: they are levels, and constraints
// that ask for no set and say all that is allowed.
func Local(p *problem.Problem) bool {
	for c := range p.Constraints() {
		if least, _ := p.Range(c); least > 0 {
			return false
		}
	}
	return !p.Spaced() && p.NumFloors() == 0
}

// homes are what all the parts of one split share.
type homes struct {
	inside []int32 // the number of the part in which a set may change, or 0
	chosen []problem.Set
}

// separated returns the parts under rules, given where they grew; or nil if too many sets could not change.
func separated(p *problem.Problem, chosen []problem.Set, count int, home, owner []int32) []Part {
	const mostFrozen = 3 // one set in so many
	h, frozen := &homes{make([]int32, p.NumSets()), chosen}, 0
	for set := range p.Sets() {
		if slices.ContainsFunc(p.Members(set), func(e problem.Element) bool { return owner[e] != home[set] }) ||
			slices.ContainsFunc(p.ConstraintsOn(set), func(c problem.Constraint) bool { return home[p.Counted(c)[0]] != home[set] }) {
			frozen++
		} else {
			h.inside[set] = home[set]
		}
	}
	if frozen > p.NumSets()/mostFrozen {
		return nil
	}
	parts := make([]Part, count)
	for i := range parts {
		parts[i] = Part{homes: h, number: int32(i + 1)}
	}
	for _, set := range chosen {
		parts[home[set]-1].Chosen = append(parts[home[set]-1].Chosen, set)
	}
	return parts
}

// ruledView is View under rules. The view takes the part's chosen sets that must stay.
func (part Part) ruledView(p *problem.Problem, extra int64) (v *View, chosen []problem.Set) {
	open := func(set problem.Set) bool { return part.homes.inside[set] == part.number }
	rest, _ := p.Restrict(slices.DeleteFunc(slices.Clone(part.homes.chosen), open), open) // They fit, as all the chosen ones do.
	v = &View{sets: rest.Sets}
	for _, set := range part.Chosen {
		if open(set) {
			extra += p.Cost(set)
		} else {
			v.taken = append(v.taken, set)
		}
	}
	v.Problem = rest.Problem.Part(slices.Collect(rest.Problem.Sets()), slices.Collect(rest.Problem.Elements()), extra)
	return v, v.FindAll(part.Chosen)
}
