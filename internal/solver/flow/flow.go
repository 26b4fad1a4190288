// Package flow allocates divisible demand to open sites with capacities: as much as can be
// served, and that by the shortest trips. The allocation is exact, and is kept up to date as
// sites open and close.
//
// There are many more places than open sites, so the method of successive shortest paths runs
// on the sites alone. An arc from one site to another stands for the place that it would cost
// least to pass on. Each site has a price, and a place is always served where distance plus
// price is least; a site with a price is full.
package flow

import (
	"math"
	"math/bits"

	"github.com/grasp/grasp/internal/solver/network"
)

// None stands for no site.
const None = network.None

// A Flow is not safe for concurrent use.
type Flow struct {
	net     *network.Network
	open    *network.Open
	scale   float64 // from distances to costs, which are whole; 0 if distance does not count
	penalty int64   // the cost of leaving a unit unserved: more than any path has

	// The nodes are the sites, then one that holds what is unserved, and then the sink.
	nodes          []node
	unserved, sink int32
	active         []int32 // unserved and the open sites
	shut           int32   // an open site that is to hold nothing, or None

	holders [][]holder // of each place
	routes  [][]route  // of each place, to the active nodes; nil if every site reaches every place
	cost    wide       // of what is served
	journal []move     // during a trial
	trying  bool

	paths
	prospects
	arcAt         []int32 // in the arcs of the node that was last indexed
	indexed       int32
	links         []network.Link
	scratch       []route
	items, ranked []network.Item[int64]
	prices        []int64

	// Work counts the steps so far, each about as long as looking at a link.
	Work int64
}

type node struct {
	capacity, load int64
	passed         int64 // on to the sink; it equals the load once the flow is settled
	price          int64
	shares         []share
	arcs           []arc
}

type share struct {
	place        int32
	cost, amount int64
}

// A holder is where to find a share.
type holder struct{ node, at int32 }

type route struct {
	node int32
	cost int64
}

type move struct {
	place, from, to int32
	amount          int64
}

// New returns a flow with no open site. Nil capacities are unlimited. Unless byDistance is set,
// any allocation that serves the most will do.
func New(n *network.Network, capacities []int64, byDistance bool) *Flow {
	f := &Flow{
		net: n, open: n.NewOpen(), penalty: 1, nodes: make([]node, n.Sites+2), unserved: int32(n.Sites), sink: int32(n.Sites + 1),
		shut: None, indexed: None, holders: make([][]holder, len(n.Weights)), arcAt: make([]int32, n.Sites+1),
	}
	if byDistance && n.Farthest > 0 {
		const most = 1 << 59 // A few such costs can be added up.
		longestPath := min(n.Sites, len(n.Weights)) + 2
		f.penalty, f.scale = most, min(most/float64(longestPath), 1<<50)/n.Farthest
	}
	for site := range n.Sites {
		if f.nodes[site].capacity = n.Total; capacities != nil {
			f.nodes[site].capacity = min(capacities[site], n.Total)
		}
	}
	f.nodes[f.unserved].capacity, f.active = math.MaxInt64, []int32{f.unserved}
	f.paths = newPaths(len(f.nodes))
	firstHolders := make([]holder, len(n.Weights))
	for place := range f.holders {
		f.holders[place] = firstHolders[place : place : place+1]
	}
	if n.IsListed() {
		const usual = 3 // routes of a place
		f.routes = make([][]route, len(n.Weights))
		firstRoutes := make([]route, usual*len(n.Weights))
		for place := range f.routes {
			f.routes[place] = append(firstRoutes[usual*place:usual*place:usual*(place+1)], route{f.unserved, f.penalty})
		}
	}
	f.restart()
	return f
}

// Unserved returns the weight that no site serves.
func (f *Flow) Unserved() int64 { return f.nodes[f.unserved].load }

// Distance returns the sum of amount times distance over all that is served. It depends on the
// open sites alone, to the last bit.
func (f *Flow) Distance() float64 {
	if f.scale == 0 {
		return 0
	}
	return f.cost.float() / f.scale
}

// Load returns what a site serves.
func (f *Flow) Load(site int32) int64 { return f.nodes[site].load }

// Assign makes the given sites the open ones.
func (f *Flow) Assign(sites []int32) {
	out, in := f.open.Diff(sites)
	if len(out)+len(in) == 0 {
		return
	}
	anew := len(out)+len(in) > len(sites)/2+2
	if anew {
		f.empty()
	}
	for _, site := range in {
		if f.connect(site); !anew {
			f.attract(site)
		}
	}
	for _, site := range out {
		f.vacate(site)
		f.disconnect(site)
	}
	if anew {
		f.estimatePrices()
		f.restart()
	}
	f.settle(math.Inf(1))
}

func (f *Flow) empty() {
	for _, x := range f.active {
		n := &f.nodes[x]
		*n = node{capacity: n.capacity, shares: n.shares[:0], arcs: n.arcs[:0]}
	}
	for place := range f.holders {
		f.holders[place] = f.holders[place][:0]
	}
	f.cost, f.indexed = wide{}, None
}

// restart sends every place to its cheapest site, after empty.
func (f *Flow) restart() {
	for place, weight := range f.net.Weights {
		f.give(int32(place), f.cheapest(int32(place), weight), weight)
	}
}

// cheapest returns the node at which cost plus price is least, and of equal ones the first with room.
func (f *Flow) cheapest(place int32, amount int64) int32 {
	best, least := f.unserved, int64(math.MaxInt64)
	for _, r := range f.routesOf(place) {
		n := &f.nodes[r.node]
		if cost := r.cost + n.price; r.node != f.shut && (cost < least || cost == least && f.nodes[best].load+amount > f.nodes[best].capacity) {
			best, least = r.node, cost
		}
	}
	return best
}

func (f *Flow) costOf(distance float64) int64 { return int64(float64(distance*f.scale) + 0.5) }

// routesOf returns a list that is valid until the next call. The first leaves the place unserved.
func (f *Flow) routesOf(place int32) []route {
	if f.routes != nil {
		f.Work += int64(len(f.routes[place]))
		return f.routes[place]
	}
	f.scratch = append(f.scratch[:0], route{f.unserved, f.penalty})
	for _, site := range f.active[1:] {
		f.scratch = append(f.scratch, route{site, f.costOf(f.net.Between(site, place))})
	}
	f.Work += 2 * int64(len(f.scratch))
	return f.scratch
}

func (f *Flow) routeCost(place, to int32) (cost int64, ok bool) {
	switch {
	case to == f.unserved:
		return f.penalty, true
	case f.routes == nil:
		return f.costOf(f.net.Between(to, place)), true
	}
	for _, r := range f.routes[place] {
		if r.node == to {
			return r.cost, true
		}
	}
	return 0, false
}

// shareAt returns the index of the holder that is a node, or -1.
func (f *Flow) shareAt(place, x int32) int {
	for i, h := range f.holders[place] {
		if h.node == x {
			return i
		}
	}
	return -1
}

// held returns how much of a place a node holds.
func (f *Flow) held(place, x int32) int64 {
	if i := f.shareAt(place, x); i >= 0 {
		return f.nodes[x].shares[f.holders[place][i].at].amount
	}
	return 0
}

func (f *Flow) move(place, from, to int32, amount int64) {
	const work = 20
	if f.Work += work; f.trying {
		f.journal = append(f.journal, move{place, from, to, amount})
	}
	f.take(place, from, amount)
	f.give(place, to, amount)
}

func (f *Flow) give(place, to int32, amount int64) {
	n, i := &f.nodes[to], f.shareAt(place, to)
	if i < 0 {
		cost, _ := f.routeCost(place, to)
		i, f.holders[place] = len(f.holders[place]), append(f.holders[place], holder{to, int32(len(n.shares))})
		n.shares = append(n.shares, share{place: place, cost: cost})
		f.offer(to, place, cost)
	}
	s := &n.shares[f.holders[place][i].at]
	if s.amount, n.load = s.amount+amount, n.load+amount; to != f.unserved {
		f.cost.add(s.cost, amount)
	}
}

func (f *Flow) take(place, from int32, amount int64) {
	n, holders, i := &f.nodes[from], f.holders[place], f.shareAt(place, from)
	at := holders[i].at
	s := &n.shares[at]
	if s.amount, n.load = s.amount-amount, n.load-amount; from != f.unserved {
		f.cost.sub(s.cost, amount)
	}
	if s.amount > 0 {
		return
	}
	*s = n.shares[len(n.shares)-1]
	f.holders[s.place][f.shareAt(s.place, from)].at = at
	holders[i] = holders[len(holders)-1]
	n.shares, f.holders[place] = n.shares[:len(n.shares)-1], holders[:len(holders)-1]
	for i := range n.arcs {
		if n.arcs[i].place == place {
			n.arcs[i].place = stale
		}
	}
}

// A wide is a sum of products in 128 bits.
type wide struct{ high, low uint64 }

func (w *wide) add(a, b int64) {
	high, low := bits.Mul64(uint64(a), uint64(b))
	low, carry := bits.Add64(w.low, low, 0)
	*w = wide{w.high + high + carry, low}
}

func (w *wide) sub(a, b int64) {
	high, low := bits.Mul64(uint64(a), uint64(b))
	low, borrow := bits.Sub64(w.low, low, 0)
	*w = wide{w.high - high - borrow, low}
}

func (w wide) float() float64 { return float64(float64(w.high)*(1<<64)) + float64(w.low) }
