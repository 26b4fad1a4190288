package localsearch

import (
	"slices"

	"github.com/grasp/grasp/problem"
)

// This file has the counting of a walk under levels, where several places may have a stake in an element.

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

func (w *walk) tallyLevels(members []problem.Element) {
	for _, e := range members {
		level, stake := w.nextLevel(e)
		if w.tally[nobody] += level; stake > 0 {
			for _, at := range w.holders[e] {
				w.tally[at] += stake
			}
		}
	}
}

func (w *walk) weighHolders(members []problem.Element, weigh func(at int32)) {
	for _, e := range members {
		for _, at := range w.holders[e] {
			if at >= firstPlace && w.tally[at] != 0 {
				weigh(at)
			}
		}
	}
}
