package siting

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/solver/network"
)

// A median is the service without capacities: each place goes to its nearest open site.
//
// It makes Whitaker's fast swap: with each place's second nearest site at hand, one pass over the
// places prices a candidate against every open site. As Resende and Werneck do, it keeps each
// site's loss from move to move, and visits only the places that a site is nearer to than their second.
type median struct {
	net     *network.Network
	open    *network.Open
	horizon *network.Horizon // of each place, its second nearest site
	clients []client
	// Costs are whole numbers, so that sums are exact however they came about.
	scale float64
	// A place with no site costs its number of misses times the penalty, which is more than all other costs together.
	penalty int64
	misses  []int32
	total   int64
	losses  []int64 // of each open site

	extra   []int64 // of each open site, and zero between calls
	touched []int32
	moved   []int32
	links   []network.Link
	// restless has the open sites whose places have changed, and that may now stand better elsewhere.
	restless   []int32
	isRestless []bool
	steps      int64
}

type client struct {
	weight        float64 // times the scale
	first, second int32
	near, far     int64   // their costs
	distance      float64 // to the first
}

// meanMisses is fine enough to prefer leaving out light places, and leaves most bits to the distances.
const meanMisses = 7

func newMedian(n *network.Network) *median {
	m := &median{
		net: n, open: n.NewOpen(), horizon: n.NewHorizon(), clients: make([]client, len(n.Weights)), penalty: math.MaxInt64 / 2 / (meanMisses + 1) / int64(len(n.Weights)+1),
		misses: make([]int32, len(n.Weights)),
		losses: make([]int64, n.Sites), extra: make([]int64, n.Sites), isRestless: make([]bool, n.Sites), scale: 1,
	}
	if n.Farthest > 0 && n.Total > 0 {
		m.scale = 0.99 * float64(m.penalty) / (float64(n.Total) * n.Farthest)
	}
	for place, weight := range n.Weights {
		m.misses[place] = 1 + int32(meanMisses*float64(len(n.Weights))*float64(weight)/float64(n.Total))
		missed := m.penalty * int64(m.misses[place])
		m.clients[place] = client{float64(weight) * m.scale, None, None, missed, missed, math.Inf(1)}
		m.horizon.Set(int32(place), math.Inf(1))
		m.total += missed
	}
	return m
}

func (m *median) work() int64 { return m.steps + m.horizon.Work }

func (m *median) split(total int64) (unserved int64, distance float64) {
	return total / m.penalty, float64(total%m.penalty) / m.scale
}

func (m *median) served() (int64, float64) { return m.split(m.total) }

// link gives a place its two nearest sites.
func (m *median) link(place int32, first, second network.Link) {
	c := &m.clients[place]
	if m.total -= c.near; c.first != None {
		m.losses[c.first] -= c.far - c.near
	}
	if c.first != first.To {
		m.stir(c.first)
		m.stir(first.To)
	}
	missed := m.penalty * int64(m.misses[place])
	c.first, c.second, c.near, c.far, c.distance = first.To, second.To, missed, missed, first.Distance
	if second.To != None {
		c.far = int64(c.weight * second.Distance)
	}
	if first.To != None {
		c.near = int64(c.weight * first.Distance)
		m.losses[c.first] += c.far - c.near
	}
	m.total += c.near
	m.horizon.Set(place, second.Distance)
}

func (m *median) stir(site int32) {
	if site != None && !m.isRestless[site] {
		m.isRestless[site], m.restless = true, append(m.restless, site)
	}
}

func (m *median) calm() {
	for _, site := range m.restless {
		m.isRestless[site] = false
	}
	m.restless = m.restless[:0]
}

// linkWork is what it takes to give a place new sites, in steps.
const linkWork = 12

func (m *median) add(site int32) {
	m.open.Add(site)
	links := m.horizon.Within(site)
	for _, l := range links {
		// Within is generous, so the costs decide on the second site.
		switch c, own := &m.clients[l.To], (network.Link{To: site, Distance: l.Distance}); {
		case l.Distance < c.distance:
			m.link(l.To, own, network.Link{To: c.first, Distance: c.distance})
		case int64(c.weight*l.Distance) <= c.far:
			m.link(l.To, network.Link{To: c.first, Distance: c.distance}, own)
		}
	}
	m.steps += linkWork * int64(len(links))
}

func (m *median) remove(site int32) {
	m.open.Remove(site)
	farthest := 0.0
	m.moved = m.moved[:0]
	for _, l := range m.horizon.Within(site) {
		if c := &m.clients[l.To]; c.first == site || c.second == site {
			m.moved, farthest = append(m.moved, l.To), max(farthest, l.Distance)
		}
	}
	m.open.PrepareAround(site, farthest)
	for _, place := range m.moved {
		first, second := m.open.Two(place)
		m.link(place, first, second)
	}
	m.steps += 3*linkWork*int64(len(m.moved)) + int64(len(m.open.Sites()))
}

func (m *median) assign(sites []int32) {
	out, in := m.open.Diff(sites)
	if m.steps += int64(len(sites)); len(out)+len(in) <= len(sites)/2+2 {
		for _, site := range in {
			m.add(site)
		}
		for _, site := range out {
			m.remove(site)
		}
		return
	}
	for _, site := range out {
		m.open.Remove(site)
	}
	for _, site := range in {
		m.open.Add(site)
	}
	m.open.PrepareAll()
	for place := range int32(len(m.clients)) {
		first, second := m.open.Two(place)
		m.link(place, first, second)
	}
	m.steps += 6 * linkWork * int64(len(m.clients))
}

// price returns what a closed site would gain by opening. It leaves in extra how much less each
// site in touched would then lose by closing; the caller clears both.
func (m *median) price(in int32) (gain int64) {
	links := m.horizon.Within(in)
	for _, l := range links {
		c := &m.clients[l.To]
		cost := int64(c.weight * l.Distance)
		gain += max(c.near-cost, 0)
		if less := c.far - max(cost, c.near); less > 0 {
			if m.extra[c.first] == 0 {
				m.touched = append(m.touched, c.first)
			}
			m.extra[c.first] += less
		}
	}
	m.steps += 2 * int64(len(links))
	return gain
}

func (m *median) forget() {
	for _, site := range m.touched {
		m.extra[site] = 0
	}
	m.touched = m.touched[:0]
}

func (m *median) try(out, in int32) (int64, float64) {
	total := m.total
	if in != None {
		total -= m.price(in)
	}
	if out != None {
		total += m.losses[out] - m.extra[out]
	}
	m.forget()
	return m.split(total)
}

func (m *median) gain(in int32) float64 {
	defer m.forget()
	return float64(m.price(in))
}

func (m *median) loss(site int32) float64 { return float64(m.losses[site]) }

// bestMove returns the best way for a candidate to enter, and what it gains. The site that gives
// way may be None. It is one that shares places with the candidate, unless the candidate gains more than leastLoss.
func (m *median) bestMove(c *choice, in int32, leastLoss int64) (out int32, profit int64) {
	gain := m.price(in)
	defer m.forget()
	if gain == 0 || c.fits(in) {
		return None, gain
	}
	outs := m.touched
	if gain > leastLoss {
		outs = c.Sites()
	}
	for _, site := range outs {
		if p := gain + m.extra[site] - m.losses[site]; p > profit && c.canSwap(site, in) {
			out, profit = site, p
		}
	}
	return out, profit
}

func (m *median) move(c *choice, out, in int32) {
	c.swap(out, in)
	if m.add(in); out != None {
		m.remove(out)
	}
	m.stir(in)
}

// descend first moves restless sites to their neighbors, which is most of what there is to
// gain. If it is to be thorough, it goes on until no swap at all gains.
func (m *median) descend(ctx context.Context, c *choice, rng *rand.Rand, thorough bool) {
	m.shift(ctx, c)
	leastLoss := m.leastLoss()
	for site, calm := int32(rng.IntN(m.net.Sites)), 0; thorough && calm < m.net.Sites; site, calm = (site+1)%int32(m.net.Sites), calm+1 {
		if !c.isCandidate(site) {
			continue
		} else if ctx.Err() != nil {
			return
		}
		if out, profit := m.bestMove(c, site, leastLoss); profit > 0 {
			m.move(c, out, site)
			m.shift(ctx, c)
			calm, leastLoss = 0, m.leastLoss()
		}
	}
}

func (m *median) leastLoss() int64 {
	least := int64(math.MaxInt64)
	for _, site := range m.open.Sites() {
		least = min(least, m.losses[site])
	}
	return least
}

func (m *median) shift(ctx context.Context, c *choice) {
	// A site may move to the ring of neighbors around it, or further where open sites are far apart.
	const ring = 7
	width := max(ring, m.net.Sites/(2*len(c.Sites())+1))
	for i := 0; i < len(m.restless) && ctx.Err() == nil; i++ {
		site := m.restless[i]
		if m.isRestless[site] = false; !c.Has(site) {
			continue
		}
		if width > len(m.net.Neighbors(site)) && m.center(c, site) {
			continue
		}
		bestOut, bestIn, best := int32(None), int32(None), int64(0)
		neighbors := m.net.Neighbors(site)
		for _, in := range neighbors[:min(len(neighbors), width)] {
			if !c.isCandidate(in) {
				continue
			} else if out, profit := m.bestMove(c, in, math.MaxInt64); profit > best {
				bestOut, bestIn, best = out, in, profit
			}
		}
		if best > 0 {
			m.move(c, bestOut, bestIn)
		}
	}
	m.calm()
}

// center moves a site to the middle of its places, and reports whether that gained. Where
// candidates are dense, it spares many steps from neighbor to neighbor.
func (m *median) center(c *choice, site int32) bool {
	if m.net.IsListed() {
		return false
	}
	own := slices.DeleteFunc(m.horizon.Within(site), func(l network.Link) bool { return m.clients[l.To].first != site })
	in := m.net.Middle(own, &m.links)
	if in == None || !c.isCandidate(in) {
		return false
	}
	out, profit := m.bestMove(c, in, math.MaxInt64)
	if profit > 0 {
		m.move(c, out, in)
	}
	return profit > 0
}

// needy draws a place that has no site, or else one that tends to cost much.
func (m *median) needy(rng *rand.Rand) int32 {
	place := rng.IntN(len(m.clients))
	if m.total >= m.penalty {
		for m.clients[place].first != None {
			place = (place + 1) % len(m.clients)
		}
		m.steps += meanMisses * int64(len(m.clients)) / (m.total/m.penalty + meanMisses)
		return int32(place)
	}
	for range rng.IntN(needyDraws) {
		if other := rng.IntN(len(m.clients)); m.clients[other].near > m.clients[place].near {
			place = other
		}
	}
	return int32(place)
}

func (m *median) beside(site int32, rng *rand.Rand) (place, other int32) {
	links := m.horizon.Within(site)
	if len(links) == 0 {
		return None, None
	}
	place = links[rng.IntN(len(links))].To
	if c := &m.clients[place]; c.first == site {
		return place, c.second
	}
	return place, m.clients[place].first
}

// snapshot returns who serves each place, and at what cost.
func (m *median) snapshot() []client { return slices.Clone(m.clients) }
