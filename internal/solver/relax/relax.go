// Package relax bounds maximum coverage by Lagrangian relaxation.
//
// Give each element a multiplier u from 0 to its weight w, and call the summed u of
// a set its worth. Then for any rate r >= 0, no solution covers more than
//
//	sum over elements of (w - u) + r budget + sum over sets of max(0, worth - r cost).
//
// With the best r, the last two terms are the fractional knapsack of the worths.
// The least such bound equals the linear relaxation. Any u gives a valid one, so
// nothing depends on how well the steps that look for u converge.
//
// Rules change only the first sum, and add to the worths: see rules.go. Cuts take from the
// worths, and so bring the bound below the linear relaxation: see cuts.go.
//
// Products are rounded by a conversion before they are summed: fused, they would
// give other bits on other CPUs.
package relax

import (
	"cmp"
	"math"
	"slices"

	"github.com/grasp/grasp/internal/solver/reduce"
	"github.com/grasp/grasp/problem"
)

// A Relaxation is a bound on one view of a problem, with the fractional solution
// that goes with it. Only Tighten changes it.
type Relaxation struct {
	View *reduce.View
	point
	cuts    cuts
	settled bool // further steps would change little
	proof   certificate
	ceiling int64 // a bound that was inherited
}

// A point is where the steps stand.
type point struct {
	u       []float64 // the multiplier of each element, then of each constraint, and then of each cut
	surplus []float64 // of each element in the fractional solution, once there are cuts
	x       []float64 // the share that is chosen of each set
	bonuses []float64 // the multiplier of each floor
	rate    float64
	balance float64 // of the steps in u against those in x
	steps   int     // taken so far; 0 if the point is only a guess
	priced  bool    // costs count against the value at a rate of 1, in place of the budget
}

// A certificate is the best bound so far, and what each set has to do with it.
type certificate struct {
	bound float64   // raised by more than all its rounding errors
	worth []float64 // of each set
	rate  float64
}

// New returns a relaxation that is yet to be tightened. The view's problem must
// have no included sets.
func New(v *reduce.View) *Relaxation {
	p := v.Problem
	r := blank(v, point{balance: 1}, v.Value+p.Coverable())
	for e := range p.Elements() {
		r.u[e] = float64(p.Weight(e)) / 2
	}
	return r
}

// Priced returns a relaxation in which the value of a solution is its weight less its
// cost, and there is no budget. If no element weighs less than the cheapest set that covers
// it, leaving one out never pays, so this is the problem of the cheapest full cover.
func Priced(v *reduce.View) *Relaxation {
	r := New(v)
	r.priced, r.rate = true, 1
	for e := range v.Problem.Elements() { // At these multipliers no set is worth more than it costs.
		for _, set := range v.Problem.Covering(e) {
			r.u[e] = min(r.u[e], float64(v.Problem.Cost(set))/float64(len(v.Problem.Members(set))))
		}
	}
	return r
}

// base returns the value of the sets that the view has taken.
func (r *Relaxation) base() int64 {
	if r.priced {
		return r.View.Value - r.View.Cost
	}
	return r.View.Value
}

// Multiplier returns the multiplier of an element of the view's problem.
func (r *Relaxation) Multiplier(e problem.Element) float64 { return r.u[e] }

func blank(v *reduce.View, at point, ceiling int64) *Relaxation {
	at.u, at.x = make([]float64, v.Problem.NumElements()+v.Problem.NumConstraints()), make([]float64, v.Problem.NumSets())
	at.bonuses, at.surplus = bonusesFor(v.Problem, at.bonuses), nil
	if outOfReach(v.Problem) {
		ceiling = noSolution
	}
	return &Relaxation{View: v, point: at, proof: certificate{bound: math.Inf(1)}, ceiling: ceiling}
}

// Bound returns what no solution in the view exceeds, the view's own value included. It is
// below zero if there is no solution.
func (r *Relaxation) Bound() int64 {
	if r.proof.bound < 0 {
		return noSolution
	}
	return min(r.ceiling, r.base()+int64(min(r.proof.bound, float64(r.View.Problem.Coverable()))))
}

// Settled reports whether tightening further is of little use.
func (r *Relaxation) Settled() bool { return r.settled }

// Round adds to a solution of the view's problem the sets that have a good share in
// the fractional one, the largest first. The caller completes it.
func (r *Relaxation) Round(s *problem.Solution) {
	var sets []problem.Set
	for set := range s.Problem().Sets() {
		if r.x[set] > 0.3 {
			sets = append(sets, set)
		}
	}
	slices.SortStableFunc(sets, func(a, b problem.Set) int { return cmp.Compare(r.x[b], r.x[a]) })
	for _, set := range sets {
		if s.Fits(set) && (s.Gain(set) > 0 || s.Needs(set)) {
			s.Add(set)
		}
	}
}

// Promising returns the sets that have a share, and then so many times more, those
// of the highest worth per cost first.
func (r *Relaxation) Promising(times float64) []problem.Set {
	return promising(r.View.Problem, r.x, r.proof.worth, times)
}

func promising(p *problem.Problem, x, worth []float64, times float64) []problem.Set {
	const extra = 20
	var sets []problem.Set
	for set := range p.Sets() {
		if x[set] > 0 {
			sets = append(sets, set)
		}
	}
	if worth == nil { // It was never tightened.
		return sets
	}
	rest := best(p, worth, int(times*float64(len(sets)))+extra, func(set problem.Set) bool { return x[set] == 0 })
	return append(sets, rest...)
}

// usable reports whether a set can be in a solution.
func usable(p *problem.Problem, set problem.Set) bool {
	return p.Cost(set) <= p.Budget() && !p.IsExcluded(set)
}

// best returns the n usable, accepted sets of the highest worth per cost, in that
// order. It sorts only those that pass a floor, which rises as it goes.
func best(p *problem.Problem, worth []float64, n int, accept func(problem.Set) bool) []problem.Set {
	type entry struct {
		rate float64
		set  problem.Set
	}
	var entries []entry
	floor := 0.0
	cut := func() {
		slices.SortFunc(entries, func(a, b entry) int {
			switch {
			case a.rate > b.rate:
				return -1
			case a.rate < b.rate:
				return 1
			}
			return int(a.set - b.set)
		})
		if len(entries) >= n {
			entries, floor = entries[:n], entries[n-1].rate
		}
	}
	for set := range p.Sets() {
		if rate := worth[set] / float64(p.Cost(set)); rate > floor && usable(p, set) && accept(set) {
			if entries = append(entries, entry{rate, set}); len(entries) == 3*n {
				cut()
			}
		}
	}
	cut()
	sets := make([]problem.Set, len(entries))
	for i, e := range entries {
		sets[i] = e.set
	}
	return sets
}

// certify works out the bound of the elements' multipliers u and the others, whose worths are given,
// and keeps it if it is the best so far.
func (r *Relaxation) certify(u, worth []float64, ranked []problem.Set) {
	p := r.View.Problem
	rate, room := 0.0, p.Budget()
	for _, set := range ranked {
		if room -= p.Cost(set); room < 0 {
			rate = worth[set] / float64(p.Cost(set))
			break
		}
	}
	bound := float64(rate * float64(p.Budget()))
	if r.priced {
		rate = 1
	}
	for e := range p.Elements() {
		if len(p.Covering(e)) > 0 {
			for _, level := range p.Levels(e) {
				bound += max(0, r.boosted(e, level)-u[e])
			}
		}
	}
	// A sum of n terms is off by less than n units in the last place of their
	// summed sizes; a worth is such a sum too.
	term, size := r.constraintsTerm()
	owed, owedSize := r.floorsTerm()
	cutTerm, cutSize := r.cutsTerm()
	bound, size = bound+term-owed+cutTerm, size+bound+owedSize+cutSize
	for set := range p.Sets() {
		if price := float64(rate * float64(p.Cost(set))); worth[set] > 0.5*price && usable(p, set) {
			bound, size = bound+max(0, worth[set]-price), size+worth[set]
		}
	}
	bound += float64(r.roundoff() * size)
	if bound < r.proof.bound {
		r.proof = certificate{bound, append(r.proof.worth[:0], worth...), rate}
	}
}

// roundoff bounds the relative error of a sum over a problem's sets and elements.
func (r *Relaxation) roundoff() float64 {
	p := r.View.Problem
	terms := p.NumElements() + p.NumConstraints() + longestCut*len(r.cuts.list)
	if p.Leveled() {
		terms += p.NumMemberships()
	}
	return float64(p.NumSets()+2*terms+8) / (1 << 51)
}

// Within returns the same relaxation, with a bound for its view that was proven otherwise. Do not tighten either.
func (r *Relaxation) Within(bound int64) *Relaxation {
	same := *r
	same.ceiling = min(r.ceiling, bound)
	return &same
}
