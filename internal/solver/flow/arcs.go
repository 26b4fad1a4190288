package flow

import "slices"

// An arc has the place that it costs least to pass from its node to another.
type arc struct {
	to, place int32
	cost      int64
	// queue is a heap of all the places that could take the arc, and of some that have left the
	// node since. Only arcs that are much used on a large node have one.
	queue *[]offer
}

// stale is the place of an arc whose best has left. Its cost is then too low, if anything.
const stale = -1

type offer struct {
	cost  int64
	place int32
}

// scanned is the most shares that are quicker to scan than to keep in queues.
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
		if a.queue != nil && len(*a.queue) > 2*len(n.shares)+scanned {
			a.queue = nil
		} else if a.queue != nil {
			*a.queue = push(*a.queue, offer{more, place})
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
	if a.queue == nil {
		a.queue = new([]offer)
		for _, s := range shares {
			if cost, ok := f.routeCost(s.place, a.to); ok {
				*a.queue = push(*a.queue, offer{cost - s.cost, s.place})
			}
		}
		f.Work += 4 * int64(len(shares))
	}
	for ; len(*a.queue) > 0; *a.queue = pop(*a.queue) {
		if top := (*a.queue)[0]; f.shareAt(top.place, x) >= 0 {
			a.place, a.cost = top.place, top.cost
			return true
		}
	}
	return false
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
