package flow

import "slices"

// estimatePrices sets prices near the optimal ones, before any place has a site. Any prices would be
// right to start from, but a path moves only one place, so with good ones far fewer are needed.
//
// Each place chooses among its few nearest sites. A site raises its price while it is too full,
// by a step that grows until it overshoots, as in Riedmiller and Braun's Rprop.
func (f *Flow) estimatePrices() {
	const (
		leastPlaces    = 256 // for each site; with fewer, the paths are as quick
		nearest        = 10
		rounds         = 120
		grows, shrinks = 1.2, 0.6
	)
	sites, weights, room := f.active[1:], f.net.Weights, int64(0)
	for _, site := range sites {
		room = min(room+f.nodes[site].capacity, f.net.Total)
	}
	if f.scale == 0 || room < f.net.Total || len(weights) < leastPlaces*len(sites) && len(weights) < leastPlaces*leastPlaces/4 {
		return
	}
	near, ends, mean := make([]route, 0, min(nearest, len(sites))*len(weights)+1), make([]int, len(weights)), 0.0
	for place := range weights {
		start := len(near)
		if near = appendCheapest(near, f.routesOf(int32(place))[1:], nearest); len(near) > start {
			mean += float64(near[start].cost) / float64(len(weights))
		}
		ends[place] = len(near)
	}
	prices, loads, steps := make([]int64, len(f.nodes)), make([]int64, len(f.nodes)), slices.Repeat([]float64{mean / 32}, len(f.nodes))
	for round, changed := 0, true; round < rounds && changed; round++ {
		clear(loads)
		start := 0
		for place, end := range ends {
			best, least := f.unserved, f.penalty
			for _, r := range near[start:end] {
				if cost := r.cost + prices[r.node]; cost < least {
					best, least = r.node, cost
				}
			}
			loads[best], start = loads[best]+weights[place], end
		}
		changed, f.Work = false, f.Work+int64(len(near))
		for _, site := range sites {
			over := loads[site] > f.nodes[site].capacity
			if !over && prices[site] == 0 {
				continue
			}
			if over == (steps[site] > 0) {
				steps[site] = min(max(steps[site]*grows, -mean), mean)
			} else {
				steps[site] *= -shrinks
			}
			prices[site], changed = max(prices[site]+int64(steps[site]), 0), true
		}
	}
	for _, site := range sites {
		f.nodes[site].price = min(prices[site], f.penalty/2)
	}
}

// appendCheapest appends so many routes at most, the cheapest first.
func appendCheapest(dst, routes []route, most int) []route {
	start := len(dst)
	for _, r := range routes {
		if len(dst)-start < most {
			dst = append(dst, r)
		} else if r.cost >= dst[len(dst)-1].cost {
			continue
		}
		at := len(dst) - 1
		for ; at > start && dst[at-1].cost > r.cost; at-- {
			dst[at] = dst[at-1]
		}
		dst[at] = r
	}
	return dst
}
