package flow

import (
	"math"
	"slices"

	"github.com/grasp/grasp/internal/solver/network"
)

// An arc has the place that it costs least to pass from its node to another.
type arc struct {
	to, place int32
	cost      int64
	queue     *queue // Only arcs that are much used on a large node have one.
}

// A queue is a heap of the places that could take an arc for less than a limit, with some that
// cost just that, and some that have left the node since.
type queue struct {
	offers []offer
	limit  int64
}

// stale is the place of an arc whose best has left. Its cost is then too low, if anything.
const stale = -1

type offer struct {
	cost  int64
	place int32
}

// scanned is the most shares that are quicker to scan than to keep in queues, and as many as a queue starts with.
const scanned = 128

// offer notes the arcs of a place that has come to a node at a cost.
func (f *Flow) offer(x, place int32, cost int64) {
	n := &f.nodes[x]
	if f.indexed != x {
		for i, a := range n.arcs {
			f.arcAt[a.to] = int32(i)
		}
		f.indexed = x
	}
	for _, r := range f.routesOf(place) {
		at, more := int(f.arcAt[r.node]), r.cost-cost
		if r.node == x {
			continue
		} else if at >= len(n.arcs) || n.arcs[at].to != r.node {
			f.arcAt[r.node], n.arcs = int32(len(n.arcs)), append(n.arcs, arc{to: r.node, place: place, cost: more})
			continue
		}
		a := &n.arcs[at]
		if more <= a.cost {
			a.place, a.cost = place, more
		}
		if q := a.queue; q != nil && len(q.offers) > 4*scanned {
			a.queue = nil
		} else if q != nil && more < q.limit {
			q.offers = push(q.offers, offer{more, place})
		}
	}
}

// renew finds the place of a stale arc, and reports false if it has none.
func (f *Flow) renew(x int32, a *arc) bool {
	shares := f.nodes[x].shares
	if a.queue == nil && len(shares) <= scanned {
		floor := a.cost
		for _, s := range slices.Backward(shares) {
			f.Work += 2
			if cost, ok := f.routeCost(s.place, a.to); ok && (a.place == stale || cost-s.cost < a.cost) {
				if a.place, a.cost = s.place, cost-s.cost; a.cost == floor {
					break
				}
			}
		}
		return a.place != stale
	}
	for {
		if a.queue == nil {
			a.queue = f.newQueue(shares, a.to)
		}
		for q := a.queue; len(q.offers) > 0; q.offers = pop(q.offers) {
			if top := q.offers[0]; f.shareAt(top.place, x) >= 0 {
				a.place, a.cost = top.place, top.cost
				return true
			}
		}
		if a.queue.limit == math.MaxInt64 {
			return false
		}
		a.queue = nil
	}
}

func (f *Flow) newQueue(shares []share, to int32) *queue {
	f.ranked, f.Work = f.ranked[:0], f.Work+6*int64(len(shares))
	for _, s := range shares {
		if cost, ok := f.routeCost(s.place, to); ok {
			f.ranked = append(f.ranked, network.Item[int64]{Rate: s.cost - cost, Size: 1, ID: s.place})
		}
	}
	count, _ := network.Fill(f.ranked, scanned)
	q := &queue{make([]offer, 0, count), math.MaxInt64}
	if count < len(f.ranked) {
		q.limit = -f.ranked[count].Rate
	}
	for _, item := range f.ranked[:count] {
		q.offers = push(q.offers, offer{-item.Rate, item.ID})
	}
	return q
}

// push adds to a heap that has the least cost on top.
func push(heap []offer, o offer) []offer {
	heap = append(heap, o)
	at := len(heap) - 1
	for ; at > 0 && heap[(at-1)/2].cost > o.cost; at = (at - 1) / 2 {
		heap[at] = heap[(at-1)/2]
	}
	heap[at] = o
	return heap
}

// pop takes off the top.
func pop(heap []offer) []offer {
	last, at := heap[len(heap)-1], 0
	for child := 1; child < len(heap)-1; at, child = child, 2*child+1 {
		if heap[child+1].cost < heap[child].cost {
			child++
		}
		if heap[child].cost >= last.cost {
			break
		}
		heap[at] = heap[child]
	}
	heap[at] = last
	return heap[:len(heap)-1]
}
