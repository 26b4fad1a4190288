package flow

import (
	"math"
	"slices"
)

// A Share is the part of a place that a site serves.
type Share struct {
	Place, Site int32
	Amount      int64
}

// Shares returns what the sites serve, place by place.
func (f *Flow) Shares() []Share {
	shares := make([]Share, 0, len(f.holders)+len(f.active))
	for place, holders := range f.holders {
		for _, h := range holders {
			if h.node != f.unserved {
				shares = append(shares, Share{int32(place), h.node, f.nodes[h.node].shares[h.at].amount})
			}
		}
	}
	return shares
}

// Short returns places that together cannot be served in full, and all the open sites that
// reach one of them. Those are full, and serve no other place. Both are empty if all is served.
func (f *Flow) Short() (places, sites []int32) {
	seenPlace, seenSite := make([]bool, len(f.holders)), make([]bool, len(f.nodes))
	seenSite[f.unserved] = true
	queue := []int32{f.unserved}
	for i := 0; i < len(queue); i++ {
		for _, s := range f.nodes[queue[i]].shares {
			if seenPlace[s.place] {
				continue
			}
			seenPlace[s.place], places = true, append(places, s.place)
			for _, r := range f.routesOf(s.place) {
				if !seenSite[r.node] {
					seenSite[r.node], queue = true, append(queue, r.node)
				}
			}
		}
	}
	return places, queue[1:]
}

// Simplify changes to an allocation that is as good and shares few places: no more than there
// are full sites.
func (f *Flow) Simplify() {
	g := forest{Flow: f, next: map[int32][]int32{}}
	for _, site := range f.active[1:] {
		if g.amount(room, site) > 0 {
			g.join(room, site)
		}
	}
	for place := range int32(len(f.holders)) {
		if f.gather(place); len(f.holders[place]) == 1 {
			continue
		}
		for _, h := range slices.Clone(f.holders[place]) {
			g.join(vertexOf(place), h.node)
		}
	}
	for place := range int32(len(f.holders)) {
		f.gather(place)
	}
}

// gather moves all of a shared place to a site that is as near and has room, if there is one.
func (f *Flow) gather(place int32) {
	holders := f.holders[place]
	if len(holders) == 1 || slices.ContainsFunc(holders, func(h holder) bool { return f.nodes[h.node].price > 0 || h.node == f.unserved }) {
		return
	}
	cost := f.nodes[holders[0].node].shares[holders[0].at].cost
	for _, r := range f.routesOf(place) {
		if n := &f.nodes[r.node]; r.cost == cost && n.load+f.net.Weights[place]-f.held(place, r.node) <= n.capacity {
			f.draw(place, r.node, false)
			return
		}
	}
}

// A forest has shares as edges between places and nodes. Spare capacity is the share of one more
// place, room. The flow is optimal, so it costs nothing to shift amounts around a cycle of
// shares, and the forest does that until the cycle is broken.
type forest struct {
	*Flow
	next map[int32][]int32
}

// Places are the vertices below room.
const room = -1

func vertexOf(place int32) int32 { return room - 1 - place } // and back

func (g *forest) amount(a, b int32) int64 {
	place, x := min(a, b), max(a, b)
	if place == room {
		return g.nodes[x].capacity - g.nodes[x].load
	}
	return g.held(vertexOf(place), x)
}

func (g *forest) join(place, x int32) {
	if cycle := g.path(x, place, x); cycle != nil && g.amount(place, x) > 0 {
		g.shift(cycle)
		for i := 1; i < len(cycle); i++ {
			if a, b := cycle[i-1], cycle[i]; g.amount(a, b) == 0 {
				g.next[a] = slices.DeleteFunc(g.next[a], func(v int32) bool { return v == b })
				g.next[b] = slices.DeleteFunc(g.next[b], func(v int32) bool { return v == a })
			}
		}
	}
	if g.amount(place, x) > 0 {
		g.next[place], g.next[x] = append(g.next[place], x), append(g.next[x], place)
	}
}

// path returns the way back from a goal to a vertex, or nil.
func (g *forest) path(at, goal, from int32) []int32 {
	if at == goal {
		return []int32{at}
	}
	for _, next := range g.next[at] {
		if next == from {
			continue
		} else if path := g.path(next, goal, at); path != nil {
			return append(path, at)
		}
	}
	return nil
}

// shift moves each place of a cycle from one of its two nodes to the other. Places have the even
// positions. Of the two ways round, it takes one that empties a share and not just room.
func (g *forest) shift(cycle []int32) {
	beside := func(i, step int) int32 { return cycle[(i+step+len(cycle))%len(cycle)] }
	most := func(step int) (amount int64, empties bool) {
		amount = math.MaxInt64
		for i := 0; i < len(cycle); i += 2 {
			if a := g.amount(cycle[i], beside(i, step)); a < amount || a == amount && !empties {
				amount, empties = a, cycle[i] != room
			}
		}
		return amount, empties
	}
	step := 1
	amount, empties := most(step)
	if !empties {
		step = -1
		amount, _ = most(step)
	}
	for i := 0; i < len(cycle); i += 2 {
		if cycle[i] != room && amount > 0 {
			g.move(vertexOf(cycle[i]), beside(i, step), beside(i, -step), amount)
		}
	}
}

// Sample returns a place that a site serves and another open site that reaches it, by the
// numbers that pick draws below its argument. Either may be None.
func (f *Flow) Sample(site int32, pick func(n int) int) (place, other int32) {
	shares := f.nodes[site].shares
	if len(shares) == 0 {
		return None, None
	}
	place, other = shares[pick(len(shares))].place, None
	least := f.penalty
	for _, r := range f.routesOf(place) {
		if r.node != site && r.cost < least {
			other, least = r.node, r.cost
		}
	}
	return place, other
}
