package localsearch

import (
	"math"
	"slices"

	"github.com/grasp/grasp/problem"
)

// floorPrices let a walk miss floors. Each unit that a floor lacks costs its price, which rises
// while it is short and falls while it is met. So the walk keeps near the edge of what is
// allowed, where the best answers are, and can cross between those that no allowed swap joins.
type floorPrices struct {
	prices []float64
	tries  int
}

const (
	// Prices adapt once in so many tries. They are steady if a floor is short for a
	// share of the time of priceFall / (priceRise + priceFall). A walk that is short
	// more often passes too few answers, and its moves are dearer to weigh.
	priceEvery           = 16
	priceRise, priceFall = 0.04, 0.003
	// Below the least a price would take long to matter again, and above the highest it forbids as surely.
	leastPrice, highestPrice = 0.1, 1e6
)

func newFloorPrices(s *problem.Solution) *floorPrices {
	if s.Problem().NumFloors() == 0 {
		return nil
	}
	return &floorPrices{prices: slices.Repeat([]float64{1}, s.Problem().NumFloors())}
}

// standing ranks the choices of a walk: by their value, and below zero by what the floors lack.
func standing(value int64, rules *problem.Tally) int64 {
	if deficit := rules.Deficit(); deficit > 0 {
		return -deficit
	}
	return value
}

// due adapts the prices if it is time, and returns what all that the floors lack costs.
func (f *floorPrices) due(rules *problem.Tally) (due float64) {
	if f.tries++; f.tries%max(priceEvery, len(f.prices)) == 0 {
		for floor, price := range f.prices {
			if rules.Lack(floor) > 0 {
				f.prices[floor] = min(price*(1+priceRise), highestPrice)
			} else {
				f.prices[floor] = max(price*(1-priceFall), leastPrice)
			}
		}
	}
	for floor := 0; rules.Deficit() > 0 && floor < len(f.prices); floor++ {
		due += float64(f.prices[floor] * float64(max(rules.Lack(floor), 0)))
	}
	return due
}

// saving returns how much less would be due after a move.
func (f *floorPrices) saving(rules *problem.Tally, out, in problem.Set) (saving float64) {
	for floor, shift := range rules.Shifts(out, in) {
		lack := rules.Lack(floor)
		saving += float64(f.prices[floor] * float64(max(lack, 0)-max(lack-shift, 0)))
	}
	return saving
}

// bestPricedPlace completes bestAllowedPlace under floors. No move saves more than is due, so most
// are refused by their value alone.
func (w *walk) bestPricedPlace(in problem.Set, tolerance float64) (best int32, delta float64) {
	tally, cost, due := w.tally, w.p.Cost(in), w.floors.due(w.rules)
	gain, over := float64(tally[nobody])-float64(w.price*float64(cost)), w.cost+cost-w.p.Budget()
	if delta = math.Inf(-1); over <= 0 && tally[nobody] > 0 && w.rules.Fits(in) {
		delta = gain + w.floors.saving(w.rules, none, in)
	}
	for _, at := range w.near {
		place := &w.places[at]
		d := gain + float64(tally[at]-place.loss) + float64(w.price*float64(place.cost))
		if tally[at] = 0; d+due <= delta || d+due < -tolerance || place.cost < over || !w.rules.ConstraintsAllow(place.set, in) {
			continue
		}
		if d += w.floors.saving(w.rules, place.set, in); d > delta {
			best, delta = at, d
		}
	}
	tally[nobody], tally[several] = 0, 0
	return best, delta
}
