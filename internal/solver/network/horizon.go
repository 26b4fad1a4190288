package network

import (
	"math"
	"slices"
)

// A Horizon gives each place a distance beyond which no site matters to it, and finds the places
// that a site matters to. With coordinates that takes time in proportion to their number.
type Horizon struct {
	n       *Network
	squares []float64 // of each place's distance
	widest  []float64 // in each node of the tree
	stale   []int32   // leaves
	isStale []bool
	found   []Link
	// Work counts the places and nodes that were looked at.
	Work int64
}

// NewHorizon returns a horizon of zero for every place.
func (n *Network) NewHorizon() *Horizon {
	h := &Horizon{n: n, squares: make([]float64, len(n.Weights))}
	if !n.IsListed() {
		h.widest, h.isStale = make([]float64, 2*n.places.leaves), make([]bool, n.places.leaves)
	}
	return h
}

// Set sets the horizon of a place. It may be infinite, and is negative for a place that no site matters to.
func (h *Horizon) Set(place int32, distance float64) {
	const slack = 1 + 1e-12 // for the rounding of squares and arcs
	if h.squares[place] = distance * math.Abs(distance) * slack; h.n.IsListed() {
		return
	}
	leaf := int32((int64(place+1)*int64(h.n.places.leaves) - 1) / int64(len(h.squares)))
	if !h.isStale[leaf] {
		h.isStale[leaf], h.stale = true, append(h.stale, leaf)
	}
}

func (h *Horizon) refresh() {
	t := h.n.places
	for _, leaf := range h.stale {
		widest := -1.0
		for _, square := range h.squares[t.starts[leaf]:t.starts[leaf+1]] {
			if square > widest {
				widest = square
			}
		}
		for node := t.leaves + int(leaf); node > 0 && h.widest[node] != widest; node /= 2 {
			h.widest[node] = widest
			widest = max(widest, h.widest[node^1])
		}
		h.isStale[leaf] = false
	}
	h.stale = h.stale[:0]
}

// Within returns the places that have a site within their horizon, and perhaps a few more. The
// list is valid until the next call.
func (h *Horizon) Within(site int32) []Link {
	if h.n.IsListed() {
		links := h.n.fromSite[site]
		found, count := slices.Grow(h.found[:0], len(links))[:len(links)], 0
		for _, l := range links {
			if found[count] = l; l.Distance*l.Distance <= h.squares[l.To] {
				count++
			}
		}
		h.found, h.Work = found, h.Work+int64(len(links))
		return found[:count]
	}
	if h.refresh(); h.found == nil {
		h.found = make([]Link, len(h.squares))
	}
	found := h.found[:h.search(&h.n.sites[site])]
	for i, l := range found {
		found[i].Distance = h.n.ground(l.Distance)
	}
	return found
}

// search walks the tree from left to right, and leaves squared distances in found. A chord is no
// longer than its arc, so on the Earth it finds no fewer places than it should.
func (h *Horizon) search(p *vector) (count int) {
	const nodeWork = 3 // A box costs as much as so many places.
	t, found := h.n.places, h.found
	for node := 1; ; node++ {
		for h.Work += nodeWork; t.boxes[node].gap(p) <= h.widest[node]; node *= 2 {
			if h.Work += nodeWork; node < t.leaves {
				continue
			}
			from, to := t.starts[node-t.leaves], t.starts[node-t.leaves+1]
			points, squares := t.points[from:to], h.squares[from:to]
			for i := range points {
				square := squared(p, &points[i])
				if found[count] = (Link{from + int32(i), square}); square <= squares[i] {
					count++
				}
			}
			h.Work += int64(len(points))
			break
		}
		for node&1 == 1 {
			node /= 2
		}
		if node == 0 {
			return count
		}
	}
}
