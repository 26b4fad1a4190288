package flow

import "math"

// paths is the state of Dijkstra's algorithm on the nodes, by costs that the prices have reduced.
type paths struct {
	labels        []label
	seen, reached []int32
	waiting       []offer // of nodes
}

type label struct {
	length      int64
	from, place int32 // the place is None to and from the sink
}

const unseen = math.MaxInt64

func newPaths(nodes int) paths {
	p := paths{labels: make([]label, nodes)}
	for i := range p.labels {
		p.labels[i].length = unseen
	}
	return p
}

func (n *node) excess() int64 { return n.load - n.passed }

// settle passes on what nodes have too much to those that have too little, until none is left. It
// gives up, and reports false, once it is sure that costs and penalties will reach the limit.
func (f *Flow) settle(limit float64) bool {
	sink := &f.nodes[f.sink]
	*sink = node{passed: f.net.Total}
	for _, x := range f.active {
		switch n := &f.nodes[x]; {
		case x == f.shut || n.price < 0:
			n.passed = 0
		case n.price > 0:
			n.passed = n.capacity
		default:
			n.passed = min(n.load, n.capacity)
		}
		sink.load += f.nodes[x].passed
	}
	const checkEvery = 4 // paths; a check costs about as much as one
	count := 0
	for i := 0; i <= len(f.active); i++ {
		x := f.sink
		if i < len(f.active) {
			x = f.active[i]
		}
		for ; f.nodes[x].excess() > 0; count++ {
			if count%checkEvery == 0 && !math.IsInf(limit, 1) && f.dual() >= limit {
				return false
			}
			f.augment(x, f.shortestPath(x))
		}
	}
	return true
}

// dual returns a lower bound on costs and penalties once the flow is settled.
func (f *Flow) dual() float64 {
	sum := f.cost.float() + float64(float64(f.penalty)*float64(f.Unserved()))
	for _, x := range f.active {
		sum += float64(float64(f.nodes[x].price) * float64(f.nodes[x].excess()))
	}
	return sum
}

// shortestPath returns the nearest node that has too little, and changes the prices so that
// the path to it costs nothing.
func (f *Flow) shortestPath(source int32) int32 {
	for _, x := range f.seen {
		f.labels[x].length = unseen
	}
	f.seen, f.reached, f.waiting = f.seen[:0], f.reached[:0], f.waiting[:0]
	target, shortest := int32(None), int64(unseen)
	relax := func(to int32, l label) {
		if l.length >= f.labels[to].length || l.length >= shortest {
			return
		} else if f.labels[to].length == unseen {
			f.seen = append(f.seen, to)
		}
		if f.labels[to] = l; f.nodes[to].excess() < 0 {
			target, shortest = to, l.length
		} else {
			f.waiting = push(f.waiting, offer{l.length, to})
		}
	}
	relax(source, label{from: None})
	for len(f.waiting) > 0 && f.waiting[0].cost < shortest {
		length, x := f.waiting[0].cost, f.waiting[0].place
		if f.waiting = pop(f.waiting); length > f.labels[x].length {
			continue
		}
		n := &f.nodes[x]
		if f.reached = append(f.reached, x); x == f.sink {
			for _, to := range f.active {
				if f.nodes[to].passed > 0 {
					relax(to, label{length + f.nodes[to].price, x, None})
				}
			}
			f.Work += 3 * int64(len(f.active))
			continue
		} else if n.passed < n.capacity {
			relax(f.sink, label{length - n.price, x, None})
		}
		f.Work += 10 + 2*int64(len(n.arcs))
		for i := len(n.arcs) - 1; i >= 0 && length < shortest; i-- {
			a := &n.arcs[i]
			base := length - n.price + f.nodes[a.to].price
			if through := max(base+a.cost, length); through >= shortest || through >= f.labels[a.to].length || a.to == f.shut {
				continue
			} else if a.place == stale && !f.renew(x, a) {
				*a = n.arcs[len(n.arcs)-1]
				n.arcs, f.indexed = n.arcs[:len(n.arcs)-1], None
				continue
			}
			relax(a.to, label{base + a.cost, x, a.place})
		}
	}
	f.reprice(shortest)
	return target
}

// reprice keeps the price of the sink at 0.
func (f *Flow) reprice(shortest int64) {
	for _, x := range f.reached {
		f.nodes[x].price += shortest - f.labels[x].length
	}
	base := f.nodes[f.sink].price
	if base == 0 {
		return
	}
	f.nodes[f.sink].price = 0
	for _, x := range f.active {
		n := &f.nodes[x]
		if n.price -= base; n.load == 0 {
			n.price = max(n.price, 0)
		}
	}
}

// augment moves as much as it can along the path.
func (f *Flow) augment(source, target int32) {
	amount := min(f.nodes[source].excess(), -f.nodes[target].excess())
	for x := target; x != source; x = f.labels[x].from {
		switch l := f.labels[x]; {
		case x == f.sink:
			amount = min(amount, f.nodes[l.from].capacity-f.nodes[l.from].passed)
		case l.from == f.sink:
			amount = min(amount, f.nodes[x].passed)
		case f.labels[l.from].place != l.place || l.from == source: // A place that only passes through is not held up.
			amount = min(amount, f.held(l.place, l.from))
		}
	}
	for x := target; x != source; {
		l := f.labels[x]
		switch {
		case x == f.sink:
			f.nodes[l.from].passed, f.nodes[x].load = f.nodes[l.from].passed+amount, f.nodes[x].load+amount
		case l.from == f.sink:
			f.nodes[x].passed, f.nodes[l.from].load = f.nodes[x].passed-amount, f.nodes[l.from].load-amount
		default:
			for l.from != source && f.labels[l.from].place == l.place {
				l.from = f.labels[l.from].from
			}
			f.move(l.place, l.from, x, amount)
		}
		x = l.from
	}
}
