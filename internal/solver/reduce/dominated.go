package reduce

import (
	"context"

	"github.com/grasp/grasp/problem"
)

// Dominated marks sets that another can replace: it covers all that they do, and
// costs no more. Of equal sets it spares the first. Its work is bounded by a
// multiple of the memberships, and by ctx, so it may miss some.
//
// Under levels both sets may be of use, and so may both for a quota. Otherwise the other must
// be in no constraint that the set is not in, which the constraints of a spacing do not tell.
func Dominated(ctx context.Context, p *problem.Problem) []bool {
	if p.Leveled() || p.Spaced() {
		return make([]bool, p.NumSets())
	}
	type outline struct {
		bits        uint64 // one for each member, by its number modulo 64
		first, last problem.Element
	}
	outlines := make([]outline, p.NumSets())
	for set := range p.Sets() {
		for i, e := range p.Members(set) {
			o := &outlines[set]
			if o.bits, o.last = o.bits|1<<(e%64), e; i == 0 {
				o.first = e
			}
		}
	}
	dominated, work := make([]bool, p.NumSets()), 100*int64(p.NumMemberships())+1e6
	var found problem.Set
	for a := range p.Sets() {
		// A large problem with next to none among its first sets is not worth the rest.
		if work < 0 || a%64 == 0 && ctx.Err() != nil || a >= 1<<16 && found < a/64 {
			break
		}
		if p.InQuota(a) {
			continue
		}
		members, small := p.Members(a), outlines[a]
		candidates := rarest(p, members)
		work -= int64(len(candidates))
		for _, b := range candidates {
			large := outlines[b]
			if small.bits&^large.bits != 0 || small.first < large.first || small.last > large.last || !outranks(p, b, a) {
				continue
			}
			contained, steps := contains(p.Members(b), members)
			freer, more := contains(p.ConstraintsOn(a), p.ConstraintsOn(b))
			if work -= int64(steps + more); contained && freer {
				dominated[a], found = true, found+1
				break
			}
		}
	}
	return dominated
}

// rarest returns the sets that cover the member which the fewest do.
func rarest(p *problem.Problem, members []problem.Element) (sets []problem.Set) {
	for i, e := range members {
		if covering := p.Covering(e); i == 0 || len(covering) < len(sets) {
			sets = covering
		}
	}
	return sets
}

// outranks is a strict order, so that no sets dominate each other in a circle.
func outranks(p *problem.Problem, b, a problem.Set) bool {
	larger, cheaper := len(p.Members(b))-len(p.Members(a)), p.Cost(a)-p.Cost(b)
	return larger >= 0 && cheaper >= 0 && (larger > 0 || cheaper > 0 || b < a)
}

// contains reports whether one ascending list holds all of another, and how many
// steps it took to tell.
func contains[T ~int32](large, small []T) (ok bool, steps int) {
	for _, e := range small {
		for steps < len(large) && large[steps] < e {
			steps++
		}
		if steps == len(large) || large[steps] != e {
			return false, steps
		}
	}
	return true, steps
}
