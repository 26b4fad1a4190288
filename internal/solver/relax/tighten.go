package relax

import (
	"context"

	"github.com/grasp/grasp/problem"
)

// A Precision says when a bound has settled. The bound cannot fall below the value
// of the fractional solution, and has settled once it is this close to it.
type Precision struct {
	ofGap   float64 // as a share of the bound's distance to the known value
	ofBound float64 // and as a share of the bound
}

// Fine suits a bound that is reported, or that many others start from.
var Fine = Precision{0.02, 1e-4}

// UsualWork is a few hundred passes over the memberships, in which most bounds settle.
func UsualWork(p *problem.Problem) int64 { return min(300*int64(p.NumMemberships()), 1e9) + 1e7 }

// Tighten lowers the bound until it is no more than known, or has settled, or the
// work, counted in memberships, is spent. It returns the work that it did.
func (r *Relaxation) Tighten(ctx context.Context, known int64, precision Precision, work int64) (spent int64) {
	if r.Bound() <= known {
		return 0
	}
	d := newDescent(r)
	for r.settled = false; ; {
		d.round(ctx)
		bound, reached := min(r.proof.bound, float64(d.p.Coverable())), d.fractionalValue()
		goal := float64(known + 1 - r.base())
		r.settled = bound-reached <= max(min(precision.ofGap*(bound-goal), precision.ofBound*bound), 1e-7*(bound+1)) || d.circling()
		if r.settled || r.Bound() <= known || d.work >= work || ctx.Err() != nil {
			return d.work
		}
	}
}

// review prices all sets, certifies the bound, and renews the working list.
func (d *descent) review() {
	u, ofConstraints, ofCuts := d.sound(), d.constraintMultipliers(), d.cutMultipliers()
	for set := range d.p.Sets() {
		d.worth[set] = sum(u, d.p.Members(set)) + sum(ofConstraints, d.p.ConstraintsOn(set)) + sum(ofCuts, d.cuts.on(set))
	}
	d.work += int64(2*(d.p.NumMemberships()+len(d.cuts.onSets)) + 20*d.p.NumSets() + 10*d.p.NumElements() + 1000)
	var ranked []problem.Set
	if !d.priced {
		ranked = overflowing(d.p, d.worth)
	}
	d.certify(u, d.worth, ranked)
	if d.steps == 0 { // There is no fractional solution to go by yet.
		d.workOn(d.forQuotas(best(d.p, d.worth, max(1<<15, 4*len(ranked)), anySet)))
	} else {
		d.workOn(d.forQuotas(promising(d.p, d.x, d.worth, 1)))
	}
}

// overflowing returns the best sets, in order: enough to overflow the budget, or all.
func overflowing(p *problem.Problem, worth []float64) []problem.Set {
	if p.UnitCosts() {
		return best(p, worth, int(p.Budget())+1, anySet)
	}
	for n := 32; ; n *= 8 {
		ranked, cost := best(p, worth, n, anySet), int64(0)
		for _, set := range ranked {
			cost += p.Cost(set)
		}
		if cost > p.Budget() || len(ranked) < n {
			return ranked
		}
	}
}

func anySet(problem.Set) bool { return true }
