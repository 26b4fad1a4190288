package siting

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// An ascent raises the bound of a relaxation by the volume algorithm of Barahona and Anbil. Each
// step starts from the best multipliers so far, along an average of the gradients. The same
// average of the open sites tends to an optimal fractional plan.
type ascent struct {
	*relaxation
	bound        float64
	best, trial  []float64
	direction    []float64
	metric, used []float64 // what each square counts in a length: always, and in this step
	shares       []float64 // of each site in the fractional plan
	length       float64   // of a step, as a part of the one that would reach the target
	steps        int
	failures     int // in a row
}

func newAscent(r *relaxation) *ascent {
	size := len(r.gradient)
	return &ascent{relaxation: r, used: make([]float64, size),
		best: make([]float64, size), trial: make([]float64, size), direction: make([]float64, size), shares: make([]float64, r.m.Net.Sites)}
}

// measure sets the metric from the strides.
func (a *ascent) measure() {
	a.metric = slices.Clone(a.strides)
	for place, weight := range a.weights {
		a.metric[place] *= weight
	}
}

// begin reports false if ctx ended first.
func (a *ascent) begin(ctx context.Context, prices []float64, length float64) (ok bool) {
	copy(a.best, prices)
	a.widen(ctx, a.best, false)
	if a.bound, ok = a.evaluate(ctx, a.best); !ok {
		return false
	}
	a.length, a.steps, a.failures = length, 0, 0
	clear(a.shares)
	a.average(1)
	return true
}

func (a *ascent) average(part float64) {
	for i, g := range a.gradient {
		a.direction[i] += float64(part * (g - a.direction[i]))
	}
	for _, sites := range [][]int32{a.open, a.free} {
		for _, site := range sites {
			a.shares[site] *= 1 - part
		}
	}
	for _, h := range a.taken {
		a.shares[h.site] += float64(part * h.share)
	}
}

// unblocked returns what the square of a gradient counts in the length of the direction: nothing if the multiplier cannot move along that.
func (a *ascent) unblocked(i int) float64 {
	edge := a.floors[i]
	if a.direction[i] > 0 {
		edge = a.ceilings[i]
	}
	if a.best[i] == edge {
		return 0
	}
	return a.metric[i]
}

// Steps grow after a success along the direction, and shrink after failures, by the factors of Barahona and Anbil.
const longer, shorter, longest = 1.1, 0.66, 2

// step takes a step towards a bound that is to be reached. patience is the number of failures
// after which steps get shorter.
func (a *ascent) step(ctx context.Context, target float64, patience int) {
	const widenEvery = 16 // steps; new lists cost as much as a few
	if a.steps++; a.steps%widenEvery == 0 {
		a.widen(ctx, a.best, patience > nodePatience && a.steps%(4*widenEvery) == 0)
	}
	norm := 0.0
	for i, d := range a.direction {
		a.used[i] = a.unblocked(i)
		norm += float64(a.used[i] * d * d)
	}
	if norm < 1e-300 {
		a.length /= 2
		return
	}
	length := a.length * (target - a.bound) / norm
	for i, d := range a.direction {
		x := a.best[i] + float64(length*a.strides[i]*d)
		if x > a.ceilings[i] {
			x = a.ceilings[i]
		} else if x < 0 && (a.best[i] > 0 || a.floors[i] == 0) || x > 0 && a.best[i] < 0 { // It stops at a kink.
			x = 0
		}
		a.trial[i] = x
	}
	bound, ok := a.evaluate(ctx, a.trial)
	if !ok {
		return
	}
	// The new gradient gets the part that makes the direction shortest, within limits.
	var own, product float64
	for i, g := range a.gradient {
		own, product = own+float64(a.used[i]*g*g), product+float64(a.used[i]*g*a.direction[i])
	}
	least, most := 0.015, 0.1
	if a.objective == Distance && patience == rootPatience && a.length > 0.03 { // Prices have far to go, and old gradients mislead.
		least, most = 0.15, 0.3
	}
	most = max(most, 1/float64(a.steps+1))
	part := most
	if apart := own + norm - float64(2*product); apart > 0 {
		part = min(max((norm-product)/apart, least), most)
	}
	a.average(part)
	a.work += 8 * int64(len(a.best))
	if bound > a.bound {
		a.bound, a.best, a.trial, a.failures = bound, a.trial, a.best, 0
		if product >= 0 {
			a.length = min(a.length*longer, longest)
		}
	} else if a.failures++; a.failures >= patience {
		a.length, a.failures = a.length*shorter, 0
	}
}

// hints returns the fractional plan, the sites of the largest shares first.
func (a *ascent) hints() (hints []hint) {
	const least = 0.01
	for _, site := range a.open {
		hints = append(hints, hint{site, math.MaxFloat32})
	}
	for _, site := range a.free {
		if a.shares[site] >= least {
			hints = append(hints, hint{site, a.shares[site]})
		}
	}
	sortHints(hints)
	return hints
}

func sortHints(hints []hint) {
	slices.SortFunc(hints, func(a, b hint) int { return cmp.Or(cmp.Compare(b.share, a.share), cmp.Compare(a.site, b.site)) })
}
