package relax

import (
	"slices"

	"github.com/grasp/grasp/problem"
)

// Narrow returns the relaxation of those solutions in the view that are worth more
// than known, take the sets in take and none in drop; or nil if there can be none.
// It starts from this one's multipliers.
//
// Besides the given sets it decides all that reduced costs can: going against the
// sign of worth - rate cost lowers the bound by that much, and if the rest is no
// more than known, the set is fixed.
func (r *Relaxation) Narrow(known int64, take, drop []problem.Set) *Relaxation {
	if r.Bound() <= known {
		return nil
	}
	p, decided := r.View.Problem, len(take)+len(drop) > 0
	dropped, freed := make([]bool, p.NumSets()), 0
	for _, set := range drop {
		dropped[set] = true
	}
	take = slices.Clip(take)
	roundoff := r.roundoff()
	spare := r.proof.bound - float64(known+1-r.base())
	for i, worth := range r.proof.worth {
		set := problem.Set(i)
		price := float64(r.proof.rate * float64(p.Cost(set)))
		switch slack := spare + float64(roundoff*(max(worth, -worth)+price)); {
		case !usable(p, set) || price-worth > slack:
			dropped[set], freed = true, freed+len(p.Members(set))
		case worth-price > slack:
			take, freed = append(take, set), freed+len(p.Members(set))
		}
	}
	if slices.ContainsFunc(take, func(set problem.Set) bool { return dropped[set] }) {
		return nil
	}
	if !decided && freed <= p.NumMemberships()/8 { // Not worth the memory of another problem.
		same := *r
		same.u, same.x, same.proof.worth = slices.Clone(r.u), slices.Clone(r.x), slices.Clone(r.proof.worth)
		same.bonuses, same.surplus = slices.Clone(r.bonuses), slices.Clone(r.surplus)
		return &same
	}
	view, link := r.View.Restrict(take, func(set problem.Set) bool { return !dropped[set] })
	if view == nil {
		return nil
	}
	narrow := blank(view, r.point, r.Bound())
	for set, original := range link.Sets {
		narrow.x[set] = r.x[original]
	}
	for original, e := range link.Elements {
		if e >= 0 {
			narrow.u[e] = min(narrow.u[e]+r.u[original], narrow.boosted(e, view.Problem.Weight(e)))
		}
	}
	for original, c := range link.Constraints {
		if c >= 0 {
			narrow.constraintMultipliers()[c] = r.constraintMultipliers()[original]
		}
	}
	narrow.inheritCuts(r, link)
	return narrow
}
