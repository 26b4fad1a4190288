package flow

import (
	"math"
	"slices"

	"github.com/grasp/grasp/internal/solver/network"
)

// connect opens a site that holds nothing yet. The prices are right again after attract.
func (f *Flow) connect(site int32) {
	f.open.Add(site)
	f.active = append(f.active, site)
	n := &f.nodes[site]
	*n = node{capacity: n.capacity, shares: n.shares[:0], arcs: n.arcs[:0]}
	if f.indexed = None; f.routes != nil {
		for _, l := range f.net.FromSite(site, &f.links) {
			f.routes[l.To] = append(f.routes[l.To], route{site, f.costOf(l.Distance)})
		}
	}
}

// disconnect closes a site that holds nothing.
func (f *Flow) disconnect(site int32) {
	f.open.Remove(site)
	f.active = slices.DeleteFunc(f.active, func(x int32) bool { return x == site })
	for _, x := range f.active {
		f.nodes[x].arcs = slices.DeleteFunc(f.nodes[x].arcs, func(a arc) bool { return a.to == site })
		f.Work += int64(len(f.nodes[x].arcs))
	}
	clear(f.nodes[site].arcs) // and their queues
	if f.indexed, f.shut = None, None; f.routes == nil {
		return
	}
	for _, l := range f.net.FromSite(site, &f.links) {
		routes := f.routes[l.To]
		at := len(routes) - 1
		for routes[at].node != site {
			at--
		}
		routes[at] = routes[len(routes)-1]
		f.routes[l.To] = routes[:len(routes)-1]
	}
}

// attract gives a site that was just connected the least price at which no more wants to come
// than it holds, and moves that there.
func (f *Flow) attract(site int32) {
	links := f.net.FromSite(site, &f.links)
	f.items, f.Work = f.items[:0], f.Work+6*int64(len(links))
	for _, l := range links {
		cost, paid := f.costOf(l.Distance), int64(0)
		for _, h := range f.holders[l.To] {
			n := &f.nodes[h.node]
			own := n.shares[h.at].cost
			if last := len(n.arcs) - 1; last < 0 || n.arcs[last].to != site {
				n.arcs = append(n.arcs, arc{to: site, place: l.To, cost: cost - own})
			} else if cost-own < n.arcs[last].cost {
				n.arcs[last].place, n.arcs[last].cost = l.To, cost-own
			}
			paid = own + n.price
		}
		if paid > cost {
			f.items = append(f.items, network.Item[int64]{Rate: paid - cost, Size: f.net.Weights[l.To], ID: l.To})
		}
	}
	n := &f.nodes[site]
	if whole, _ := network.Fill(f.items, n.capacity); whole < len(f.items) {
		n.price = f.items[whole].Rate
	}
	for _, item := range f.items {
		if item.Rate > n.price {
			f.draw(item.ID, site, false)
		}
	}
	// Of those that may come or stay, the unserved leave no room behind that others must fill.
	for _, onlyUnserved := range []bool{true, false} {
		for _, item := range f.items {
			if item.Rate == n.price && n.load < n.capacity {
				f.draw(item.ID, site, onlyUnserved)
			}
		}
	}
}

// draw moves as much of a place to a site as it has room for.
func (f *Flow) draw(place, site int32, onlyUnserved bool) {
	for _, v := range slices.Backward(f.holders[place]) {
		h, n := v, &f.nodes[site]
		if h.node != site && n.load < n.capacity && (h.node == f.unserved || !onlyUnserved) {
			f.move(place, h.node, site, min(f.nodes[h.node].shares[h.at].amount, n.capacity-n.load))
		}
	}
}

// vacate shuts a site, and moves each of its places to the next best.
func (f *Flow) vacate(site int32) {
	f.shut = site
	for n := &f.nodes[site]; len(n.shares) > 0; {
		s := n.shares[len(n.shares)-1]
		f.move(s.place, site, f.cheapest(s.place, s.amount), s.amount)
	}
}

// Try returns the unserved weight and the distance if out were to close and in to open. Either may be None.
func (f *Flow) Try(out, in int32) (unserved int64, distance float64) {
	f.begin(out, in)
	f.settle(math.Inf(1))
	unserved, distance = f.Unserved(), f.Distance()
	f.undo(in)
	return unserved, distance
}

// Improve closes out and opens in if that serves more, or as much by shorter trips, and reports
// whether it did. It gives up as soon as the prices show that it will not.
func (f *Flow) Improve(out, in int32) bool {
	unserved, cost := f.Unserved(), f.cost.float()
	f.begin(out, in)
	if !f.settle(cost+float64(float64(f.penalty)*float64(unserved))) || f.Unserved() > unserved || f.Unserved() == unserved && f.cost.float() >= cost {
		f.undo(in)
		return false
	}
	if f.trying = false; out != None {
		f.disconnect(out)
	}
	return true
}

func (f *Flow) begin(out, in int32) {
	f.journal, f.prices, f.trying = f.journal[:0], f.prices[:0], true
	for _, x := range f.active {
		f.prices = append(f.prices, f.nodes[x].price)
	}
	if in != None {
		f.connect(in)
		f.attract(in)
	}
	if out != None {
		f.vacate(out)
	}
}

func (f *Flow) undo(in int32) {
	f.trying, f.shut = false, None
	for _, m := range slices.Backward(f.journal) {
		f.move(m.place, m.to, m.from, m.amount)
	}
	if in != None {
		f.disconnect(in)
	}
	for i, x := range f.active {
		f.nodes[x].price = f.prices[i]
	}
}
