package testkit

import "math"

// Transport is the plain twin of an allocation. It serves as much of the weights as the capacities
// allow, by the least sum of amount times distance, and returns both. distances[site][place] is
// infinite where there is no route. It sends flow along the paths that Bellman and Ford's method finds.
func Transport(distances [][]float64, weights, capacities []float64) (served, distance float64) {
	type edge struct {
		from, to   int
		room, cost float64
	}
	var edges []edge // Edge i^1 is the reverse of edge i.
	link := func(from, to int, room, cost float64) {
		edges = append(edges, edge{from, to, room, cost}, edge{to, from, 0, -cost})
	}
	source := len(weights) + len(distances)
	sink := source + 1
	for place, weight := range weights {
		link(source, place, weight, 0)
	}
	for site, row := range distances {
		link(len(weights)+site, sink, capacities[site], 0)
		for place, d := range row {
			if !math.IsInf(d, 1) {
				link(place, len(weights)+site, math.Inf(1), d)
			}
		}
	}
	const tiny = 1e-9
	for {
		lengths, last := make([]float64, sink+1), make([]int, sink+1)
		for node := range lengths {
			lengths[node] = math.Inf(1)
		}
		lengths[source] = 0
		for changed := true; changed; {
			changed = false
			for i, e := range edges {
				if through := lengths[e.from] + e.cost; e.room > tiny && through < lengths[e.to]-tiny*(1+math.Abs(e.cost)) {
					lengths[e.to], last[e.to], changed = through, i, true
				}
			}
		}
		if math.IsInf(lengths[sink], 1) {
			return served, distance
		}
		amount := math.Inf(1)
		for node := sink; node != source; node = edges[last[node]].from {
			amount = min(amount, edges[last[node]].room)
		}
		for node := sink; node != source; node = edges[last[node]].from {
			edges[last[node]].room -= amount
			edges[last[node]^1].room += amount
		}
		served, distance = served+amount, distance+amount*lengths[sink]
	}
}
