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
	bound       float64
	best, trial []float64
	direction   []float64
	shares      []float64 // of each site in the fractional plan
	length      float64   // of a step, as a part of the one that would reach the target
	steps       int
	failures    int // in a row
}

func newAscent(r *relaxation) *ascent {
	size := len(r.gradient)
	return &ascent{relaxation: r, best: make([]float64, size), trial: make([]float64, size), direction: make([]float64, size), shares: make([]float64, r.m.Net.Sites)}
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

// weight returns what the square of a gradient counts in its length.
func (a *ascent) weight(i int) float64 {
	if i < len(a.weights) {
		return a.strides[i] * a.weights[i]
	}
	return a.strides[i]
}

// isBlocked reports whether a multiplier cannot move along a gradient.
func (a *ascent) isBlocked(i int, gradient float64) bool {
	return a.best[i] == 0 && gradient < 0 && a.floor(i) == 0 || a.best[i] == a.ceilings[i] && gradient > 0
}

// step takes a step towards a bound that is to be reached. patience is the number of failures
// after which steps get shorter.
func (a *ascent) step(ctx context.Context, target float64, patience int) {
	const widenEvery = 16 // steps; new lists cost as much as a few
	if a.steps++; a.steps%widenEvery == 0 {
		a.widen(ctx, a.best, patience > nodePatience && a.steps%(4*widenEvery) == 0)
	}
	norm := 0.0
	for i, d := range a.direction {
		if !a.isBlocked(i, d) {
			norm += float64(a.weight(i) * d * d)
		}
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
		} else if x < 0 && (a.best[i] > 0 || a.floor(i) == 0) || x > 0 && a.best[i] < 0 { // It stops at a kink.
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
		if d := a.direction[i]; !a.isBlocked(i, d) {
			own, product = own+float64(a.weight(i)*g*g), product+float64(a.weight(i)*g*d)
		}
	}
	most := max(float64(Tune["part"])/100, 1/float64(a.steps+1))
	part := most
	if apart := own + norm - float64(2*product); apart > 0 {
		part = min(max((norm-product)/apart, most/float64(Tune["ratio"])), most)
	}
	a.average(part)
	a.work += 8 * int64(len(a.best))
	if bound > a.bound {
		a.bound, a.best, a.trial, a.failures = bound, a.trial, a.best, 0
		if product >= 0 {
			a.length = min(a.length*float64(Tune["up"])/100, 2)
		}
	} else if a.failures++; a.failures >= patience {
		a.length, a.failures = a.length*0.66, 0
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
