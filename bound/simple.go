// Package bound proves how much any solution of a problem can cover.
package bound

import (
	"math/bits"

	"github.com/grasp/grasp/internal/solver/order"
	"github.com/grasp/grasp/problem"
)

// Simple returns an upper bound in about the time that it takes to look at each
// set: the lesser of all that can be covered, and what the best sets would cover
// if they did not overlap and the last could be taken in part. It is -1 if a floor is out of reach.
func Simple(p *problem.Problem) int64 {
	if p.CheckFloors() != nil {
		return -1
	}
	s := problem.NewSolution(p)
	items := make([]item, 0, p.NumSets())
	for set := range p.Sets() {
		if gain := s.Gain(set); gain > 0 && s.Fits(set) {
			items = append(items, item{uint64(gain), uint64(p.Cost(set))})
		}
	}
	return s.Value() + int64(knapsack(items, uint64(s.Slack()), uint64(p.Coverable()-s.Value())))
}

type item struct{ gain, cost uint64 }

// compare orders items by gain per cost, exactly: it is above zero if a is better.
func (a item) compare(b item) int {
	return order.Ratio{Amount: int64(a.gain), Per: int64(a.cost)}.Compare(order.Ratio{Amount: int64(b.gain), Per: int64(b.cost)})
}

// knapsack returns the most that items, or parts of them, gain within the room,
// rounded down and at most ceiling. It selects as quickselect does, without sorting.
func knapsack(items []item, room, ceiling uint64) (gain uint64) {
	for len(items) > 0 {
		pivot := items[len(items)/2]
		var better, equal item
		above, below := 0, len(items)
		for i := 0; i < below; {
			switch it := items[i]; it.compare(pivot) {
			case 1:
				better = item{min(better.gain+it.gain, ceiling), better.cost + it.cost}
				items[i], items[above] = items[above], it
				above, i = above+1, i+1
			case 0:
				equal = item{min(equal.gain+it.gain, ceiling), equal.cost + it.cost}
				i++
			default:
				below--
				items[i], items[below] = items[below], it
			}
		}
		switch {
		case better.cost > room:
			items = items[:above]
		case better.cost+equal.cost > room:
			high, low := bits.Mul64(pivot.gain, room-better.cost)
			if high >= pivot.cost {
				return ceiling
			}
			part, _ := bits.Div64(high, low, pivot.cost)
			return min(gain+better.gain+min(part, ceiling), ceiling)
		default:
			gain, room = min(gain+better.gain+equal.gain, ceiling), room-better.cost-equal.cost
			items = items[below:]
		}
	}
	return gain
}
