package relax

import (
	"cmp"
	"slices"

	"github.com/grasp/grasp/problem"
)

// This file has what rules add to the relaxation.
//
// Under levels, an element's term in the bound is the sum of max(0, level - u) over its levels.
//
// A constraint has a multiplier too, which adds to the worth of each set that it counts. Above
// zero it rewards the sets that a quota needs, and the bound pays back least times as much. Below
// zero it is a price on sets, and the bound gets most times as much.

// noSolution is the bound of a view in which the rules cannot be met.
const noSolution = -1

// outOfReach reports whether the quotas need more sets, or more of the limit, than there is, or a floor more weight.
func outOfReach(p *problem.Problem) bool {
	for c := range p.Constraints() {
		if least, _ := p.Range(c); least > len(p.Counted(c)) {
			return true
		}
	}
	return p.NumConstraints() > 0 && (p.CheckFloors() != nil || problem.NewSolution(p).CheckPartial() != nil)
}

func (r *Relaxation) constraintMultipliers() []float64 {
	return r.u[r.View.Problem.NumElements():r.firstCut()]
}

// constraintsTerm returns what the constraints add to the bound. Size is a multiple of all that
// may cancel out in it and in the worths, for the rounding errors.
func (r *Relaxation) constraintsTerm() (term, size float64) {
	p := r.View.Problem
	for c := range p.Constraints() {
		u := r.constraintMultipliers()[c]
		count, most := p.Range(c)
		if u < 0 {
			count = most
		}
		term -= float64(u * float64(count))
		size += float64(4 * max(u, -u) * float64(count+len(p.Counted(c))))
	}
	return term, size
}

// scalesOf guesses how large each constraint's multiplier may get: each set's weight is shared
// among the constraints on it.
func scalesOf(p *problem.Problem) []float64 {
	const ofWeight = 0.25 // Elements' multipliers do most of the work.
	scales := make([]float64, p.NumConstraints())
	for set := range p.Sets() {
		on := p.ConstraintsOn(set)
		if len(on) == 0 {
			continue
		}
		weight := int64(1)
		for _, e := range p.Members(set) {
			weight += p.Weight(e)
		}
		for _, c := range on {
			scales[c] += ofWeight * float64(weight) / float64(len(on)*len(p.Counted(c)))
		}
	}
	return scales
}

// forQuotas adds to a working list the sets that would best meet each quota, and those that floors need.
func (d *descent) forQuotas(sets []problem.Set) []problem.Set {
	reduced := func(set problem.Set) float64 { return d.worth[set] - float64(d.rate*float64(d.p.Cost(set))) }
	for c := range d.p.Constraints() {
		least, _ := d.p.Range(c)
		if least == 0 {
			break
		}
		group := slices.SortedStableFunc(slices.Values(d.p.Counted(c)), func(a, b problem.Set) int { return cmp.Compare(reduced(b), reduced(a)) })
		sets = append(sets, group[:min(2*least, len(group))]...)
	}
	return d.forFloors(sets)
}

func needOf(p *problem.Problem, e problem.Element) float64 {
	if int(e) < p.NumElements() {
		if levels := p.Levels(e); levels[0] == levels[len(levels)-1] {
			return float64(len(levels))
		}
	}
	return 0
}

// ruledStep returns a row's next multiplier. From is where it would go if the row asked for no
// cover; each set that it asks for raises that by a stride.
func (d *descent) ruledStep(row *row, from float64) float64 {
	raised := func(sets int) float64 { return from + float64(row.stride*float64(sets)) }
	if c := int(row.element) - d.firstCut(); c >= 0 {
		return min(raised(len(d.cuts.list[c].elements)/2), 0)
	}
	if c := int(row.element) - d.p.NumElements(); c >= 0 {
		least, most := d.p.Range(problem.Constraint(c))
		if least > 0 && raised(least) > 0 {
			return raised(least)
		}
		return min(raised(most), 0)
	}
	levels, ceiling := d.p.Levels(row.element), row.weight
	for n, level := range levels {
		worth := d.boosted(row.element, level)
		if raised(n) >= worth {
			return min(raised(n), ceiling)
		}
		ceiling = worth
	}
	return clamp(raised(len(levels)), ceiling)
}

// valueOf returns what a row is worth at a fractional cover. A broken constraint costs
// more than breaking it can have gained.
func (d *descent) valueOf(row row, cover float64) (value float64) {
	if row.need > 0 {
		return row.weight * clamp(cover, row.need)
	}
	if c := int(row.element) - d.firstCut(); c >= 0 {
		return float64(row.u * max(0, cover-d.cuts.list[c].pairs()))
	}
	if c := int(row.element) - d.p.NumElements(); c >= 0 {
		least, most := d.p.Range(problem.Constraint(c))
		return -float64(2 * max(row.u, -row.u, row.weight) * max(0, float64(least)-cover, cover-float64(most)))
	}
	for n, level := range d.p.Levels(row.element) {
		value += float64(float64(level) * clamp(cover-float64(n), 1))
	}
	return value
}
