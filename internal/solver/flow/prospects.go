package flow

import (
	"math"

	"github.com/grasp/grasp/internal/solver/network"
)

// prospects hold the prices of the open sites fixed. Places then choose freely, as in the
// p-median problem, and by weak duality no move does better than it seems to.
type prospects struct {
	horizon *network.Horizon
	options []option  // of each place
	losses  []float64 // of each open site
	extra   []float64 // of each open site, and zero between calls
	touched []int32
	offers  []network.Item[float64]
	drawn   []network.Link
	swaps   []Prospect
}

// An option is the least and the second least that a place can pay, in costs.
type option struct {
	first, second float64
	node          int32 // of the first
}

// A Prospect is an upper bound on what is gained if Out gives way to another site.
type Prospect struct {
	Out  int32
	Gain float64
}

// Survey readies Loss, Gains and Paid for the open sites as they are now. Their figures are in
// a unit of their own, in which serving more outweighs all distance.
func (f *Flow) Survey() {
	if f.options == nil {
		f.horizon, f.options = f.net.NewHorizon(), make([]option, len(f.holders))
		f.losses, f.extra = make([]float64, len(f.nodes)), make([]float64, len(f.nodes))
	}
	for _, site := range f.active[1:] {
		f.losses[site] = -float64(float64(f.nodes[site].price) * float64(f.nodes[site].capacity))
	}
	for place, weight := range f.net.Weights {
		first, second, best := f.penalty, f.penalty, f.unserved
		for _, r := range f.routesOf(int32(place)) {
			if paid := r.cost + f.nodes[r.node].price; paid < first {
				first, second, best = paid, first, r.node
			} else if paid < second {
				second = paid
			}
		}
		f.options[place] = option{float64(first), float64(second), best}
		f.losses[best] += float64(float64(weight) * float64(second-first))
		switch {
		case second == 0:
			f.horizon.Set(int32(place), -1)
		case f.scale == 0:
			f.horizon.Set(int32(place), math.Inf(1))
		default:
			f.horizon.Set(int32(place), float64(second)/f.scale)
		}
	}
	f.Work += 4 * int64(len(f.options))
}

// Loss returns a lower bound on what is lost if an open site closes.
func (f *Flow) Loss(site int32) float64 { return f.losses[site] }

// Paid returns what a unit of a place costs at the margin: its distance and the price of its
// site. If distance does not count, it is 1 for a place that others keep from being served, and else 0.
func (f *Flow) Paid(place int32) float64 {
	if f.scale == 0 {
		return f.options[place].first
	}
	return f.options[place].first / f.scale
}

// Gains returns an upper bound on what is gained if a closed site opens, and the prospects above
// zero of the sites that it would take places from, as far as allowed lets them close. For any
// other open site the bound is the gain less its Loss. The list is valid until the next call.
func (f *Flow) Gains(in int32, allowed func(out int32) bool) (float64, []Prospect) {
	before := f.horizon.Work
	f.drawn, f.touched, f.swaps = f.drawn[:0], f.touched[:0], f.swaps[:0]
	for _, l := range f.horizon.Within(in) {
		o, cost, weight := &f.options[l.To], float64(l.Distance*f.scale), float64(f.net.Weights[l.To])
		if cost >= o.second {
			continue
		}
		f.drawn = append(f.drawn, network.Link{To: l.To, Distance: cost})
		if cost = max(cost, o.first); cost < o.second {
			if f.extra[o.node] == 0 {
				f.touched = append(f.touched, o.node)
			}
			f.extra[o.node] += float64(weight * (o.second - cost))
		}
	}
	gain, most := f.saving(in, None), float64(f.penalty)*float64(f.nodes[in].capacity)
	for _, out := range f.touched {
		if min(gain+f.extra[out], most) > f.losses[out] && allowed(out) {
			if swap := f.saving(in, out) - f.losses[out]; swap > 0 {
				f.swaps = append(f.swaps, Prospect{out, swap})
			}
		}
		f.extra[out] = 0
	}
	f.Work += f.horizon.Work - before + 2*int64(len(f.drawn))
	return gain, f.swaps
}

// saving returns the most that the places in drawn can save at a site, once another has closed.
func (f *Flow) saving(in, out int32) (sum float64) {
	f.offers, f.Work = f.offers[:0], f.Work+2*int64(len(f.drawn))
	size := 0.0
	for _, l := range f.drawn {
		o := &f.options[l.To]
		rate, weight := o.first-l.Distance, float64(f.net.Weights[l.To])
		if o.node == out {
			rate = o.second - l.Distance
		}
		if rate > 0 {
			f.offers, size, sum = append(f.offers, network.Item[float64]{Rate: rate, Size: weight}), size+weight, sum+float64(rate*weight)
		}
	}
	capacity := float64(f.nodes[in].capacity)
	if size <= capacity {
		return sum
	} else if f.scale == 0 { // Every rate is 1.
		return capacity
	}
	whole, rest := network.Fill(f.offers, capacity)
	sum, f.Work = float64(f.offers[whole].Rate*rest), f.Work+8*int64(len(f.offers))
	for _, item := range f.offers[:whole] {
		sum += float64(item.Rate * item.Size)
	}
	return sum
}
