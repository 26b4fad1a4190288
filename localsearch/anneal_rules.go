package localsearch

import (
	"math"
	"slices"

	"github.com/grasp/grasp/problem"
)

// This file has what rules add to a walk. Under levels, several places may have a stake in an element.

func (w *walk) enterLevels(at int32, set problem.Set) (loss int64) {
	for _, e := range w.p.Members(set) {
		level, stake := w.nextLevel(e)
		for _, other := range w.holders[e] {
			w.places[other].loss -= stake
		}
		loss, w.holders[e] = loss+level, append(w.holders[e], at)
	}
	return loss
}

func (w *walk) leaveLevels(at int32, set problem.Set) {
	for _, e := range w.p.Members(set) {
		holders := w.holders[e]
		holders[slices.Index(holders, at)], w.holders[e] = holders[len(holders)-1], holders[:len(holders)-1]
		_, stake := w.nextLevel(e)
		for _, other := range w.holders[e] {
			w.places[other].loss += stake
		}
	}
}

// nextLevel returns what one more set would add to e, and take from the loss of each that covers it.
func (w *walk) nextLevel(e problem.Element) (level, stake int64) {
	count := len(w.holders[e])
	level = w.p.Level(e, count)
	return level, w.p.Level(e, max(count-1, 0)) - level
}

// bestAllowedPlace is bestPlace under rules. The two are apart because that one is the
// innermost loop of plain annealing.
func (w *walk) bestAllowedPlace(in problem.Set, another int32, tolerance float64) (best int32, delta float64) {
	tally := w.tally
	w.near = append(w.near[:0], another, w.weakest)
	stake := func(at int32, weight int64) {
		if tally[at] == 0 && at >= firstPlace && weight > 0 {
			w.near = append(w.near, at)
		}
		tally[at] += weight
	}
	for _, e := range w.p.Members(in) {
		if w.holders == nil {
			stake(w.cells[e].owner, w.cells[e].weight)
			continue
		}
		level, weight := w.nextLevel(e)
		tally[nobody] += level
		for _, at := range w.holders[e] {
			stake(at, weight)
		}
	}
	gain, cost := tally[nobody], w.p.Cost(in)
	over := w.cost + cost - w.p.Budget()
	if w.floors != nil {
		return w.bestPricedPlace(in, tolerance)
	}
	if delta = math.Inf(-1); over <= 0 && gain > 0 && w.rules.Fits(in) {
		delta = 0
	}
	for _, at := range w.near {
		place := &w.places[at]
		d := float64(tally[at]-place.loss) + float64(w.price*float64(place.cost))
		if tally[at] = 0; d > delta && place.cost >= over && w.rules.CanSwap(place.set, in) {
			best, delta = at, d
		}
	}
	tally[nobody], tally[several] = 0, 0
	return best, delta + float64(gain) - float64(w.price*float64(cost))
}
