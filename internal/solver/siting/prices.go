package siting

import (
	"context"
	"math"
	"slices"
)

// firstPrices returns the multipliers to start from, which are based on a plan. It sets their strides, and makes the lists.
func (r *relaxation) firstPrices(ctx context.Context, plan Answer) []float64 {
	prices, places := make([]float64, len(r.gradient)), len(r.weights)
	switch r.objective {
	case Distance:
		r.priceTrips(ctx, prices, plan)
	case Served:
		copy(prices, slices.Repeat([]float64{0.5}, places))
		r.list(ctx)
	case Cost:
		copy(prices, slices.Repeat([]float64{float64(plan.Cost+1) / 2 / float64(max(r.m.Net.Total, 1))}, places))
		r.list(ctx)
	}
	// A place steps in proportion to its price, but no less than a part of the mean. A heavy one
	// changes most what sites earn, so it takes shorter steps.
	const least = 0.3
	mean, sum := r.mean(prices), 0.0
	for place, weight := range r.weights {
		r.strides[place] = (prices[place] + float64(least*mean) + math.SmallestNonzeroFloat32) / math.Sqrt(weight*float64(places)/float64(r.m.Net.Total))
		sum += float64(r.strides[place] * weight)
	}
	for i := places; i < len(prices); i++ { // One site too many weighs as much as its places.
		r.strides[i] = sum/float64(len(plan.Sites)+1) + math.SmallestNonzeroFloat32
	}
	return prices
}

func (r *relaxation) mean(prices []float64) (sum float64) {
	for place, weight := range r.weights {
		sum += float64(prices[place] * weight)
	}
	return sum / float64(max(r.m.Net.Total, 1))
}

// priceTrips puts each price between the distances to the two nearest sites of the plan, where it
// is if the plan is optimal and the bound tight.
func (r *relaxation) priceTrips(ctx context.Context, prices []float64, plan Answer) {
	open := r.m.Net.NewOpen()
	for _, site := range plan.Sites {
		open.Add(site)
	}
	open.PrepareAll()
	for place := range r.weights {
		first, second := open.Two(int32(place))
		if prices[place] = first.Distance * 1.25; second.To != None {
			prices[place] = first.Distance + (second.Distance-first.Distance)/3
		}
	}
	r.widen(ctx, prices, true)
}
