package siting

import (
	"context"
	"math"
	"slices"

	"github.com/grasp/grasp/internal/solver/network"
	"github.com/grasp/grasp/problem"
)

// A relaxation gives up the demand that each place is served once, and has the place offer a price
// for each unit instead. A site then takes the offers that exceed their distance most, up to its
// capacity, and the sites that earn most are opened. What is offered, less what is earned, is a
// lower bound at any prices. The rules get multipliers of their own.
//
// It bounds the distance, the weight that is not served, or the cost of the sites.
type relaxation struct {
	m         *Model
	objective Objective
	spare     float64
	scale     float64 // of the distances in links: a power of two, or 0 if they do not count
	weights   []float64
	// The multipliers are one for each place, and then one for each constraint. Each has a
	// floor, a ceiling, and a stride for the length of its steps.
	floors, ceilings, strides []float64

	// lists has the places of each site whose ceiling is beyond it. It is nil if they are too many.
	horizon *network.Horizon
	lists   [][]link
	listed  []int32 // the sites that may still open in some node

	// The sites that are open in this node, and those that are not decided.
	open, free []int32
	budget     int64 // for the latter

	// The outcome of evaluate.
	worth    []float64 // of each site; at most, unless it is exact
	exact    []bool
	tolls    []float64 // of each site, the least margin that it takes
	taken    []hint
	rate     float64   // what a unit of cost must earn
	gradient []float64 // of a place, the share that is not served

	offers, sites []network.Item[float64]
	links         []link
	work          int64
}

// A link takes half the memory of a network's, and most of the time goes to reading them.
type link struct {
	place    int32
	distance float32 // over the scale, and rounded down
}

func newRelaxation(m *Model, objective Objective) *relaxation {
	n, places := m.Net, len(m.Net.Weights)
	size := places + m.Rules.NumConstraints()
	r := &relaxation{
		m: m, objective: objective, spare: float64(m.Spare), weights: make([]float64, places), horizon: n.NewHorizon(), listed: m.Usable,
		floors: make([]float64, size), ceilings: slices.Repeat([]float64{math.Inf(1)}, size), strides: make([]float64, size), gradient: make([]float64, size),
		worth: make([]float64, n.Sites), exact: make([]bool, n.Sites), tolls: make([]float64, n.Sites),
	}
	for place, weight := range n.Weights {
		r.weights[place] = float64(weight)
		if r.horizon.Set(int32(place), math.Inf(1)); objective == Served {
			r.ceilings[place] = 1
		}
	}
	for c := range m.Rules.Constraints() {
		if least, _ := r.rangeOf(c); least > 0 {
			r.floors[places+int(c)] = math.Inf(-1)
		}
	}
	if objective == Distance {
		_, exponent := math.Frexp(n.Farthest)
		r.scale = math.Ldexp(1, exponent)
	}
	return r
}

// mostListed is the most links that are kept in lists: 128 MB.
const mostListed = 16 << 20

// widen raises the ceilings of the places whose prices have come near them, and if shrink is set lowers the others.
func (r *relaxation) widen(ctx context.Context, prices []float64, shrink bool) {
	if r.objective != Distance {
		return
	}
	mean, tight := max(r.mean(prices), r.m.Net.Farthest*1e-9), shrink
	ceiling := func(place int, room float64) float64 { return prices[place] + float64(room*(prices[place]+mean)) }
	const least, usual = 0.03, 0.12 // room above a price
	for place := range r.weights {
		tight = tight || r.ceilings[place] < ceiling(place, least)
	}
	if !tight {
		return
	}
	for place := range r.weights {
		if shrink || r.ceilings[place] < ceiling(place, usual) {
			r.ceilings[place] = ceiling(place, usual)
			r.horizon.Set(int32(place), r.ceilings[place])
		}
	}
	r.list(ctx)
}

// list makes the lists anew, if they fit.
func (r *relaxation) list(ctx context.Context) {
	lists, count, before := r.lists, 0, r.horizon.Work
	if r.lists = nil; lists == nil {
		lists = make([][]link, r.m.Net.Sites)
	}
	for _, site := range r.listed {
		lists[site] = r.shorten(lists[site], r.horizon.Within(site))
		if count += len(lists[site]); count > mostListed || ctx.Err() != nil {
			return
		}
	}
	r.lists, r.work = lists, r.work+r.horizon.Work-before
}

// shorten reuses dst.
func (r *relaxation) shorten(dst []link, links []network.Link) []link {
	dst, down := slices.Grow(dst[:0], len(links))[:len(links)], 0.0
	if r.scale > 0 {
		down = (1 - 0x1p-24) / r.scale
	}
	for i, l := range links {
		dst[i] = link{l.To, float32(max(float64(l.Distance*down)-0x1p-149, 0))}
	}
	return dst
}

// linksOf returns the places that a site may earn from.
func (r *relaxation) linksOf(site int32) []link {
	if r.lists == nil {
		r.links = r.shorten(r.links, r.horizon.Within(site))
		r.work += 5 * int64(len(r.links))
		return r.links
	}
	r.work += 4 + int64(len(r.lists[site]))/2
	return r.lists[site]
}

func (r *relaxation) capacity(site int32) float64 {
	if r.m.Capacities == nil {
		return float64(r.m.Net.Total)
	}
	return float64(min(r.m.Capacities[site], r.m.Net.Total))
}

// appraise sets what a site is worth at most. It is exact if the toll is right, and valid at any.
func (r *relaxation) appraise(site int32, prices []float64) (earned float64) {
	links, toll, scale, weights := r.linksOf(site), r.tolls[site], r.scale, r.weights
	offered, other := prices[:len(weights)], 0.0
	twice := func(l link) float64 { // what a place pays
		margin := offered[l.place] - (float64(scale*float64(l.distance)) + toll)
		return float64(weights[l.place] * (margin + math.Abs(margin)))
	}
	for ; len(links) > 1; links = links[2:] { // Two sums do not wait for each other.
		earned, other = earned+twice(links[0]), other+twice(links[1])
	}
	if earned += other; len(links) > 0 {
		earned += twice(links[0])
	}
	earned = float64(earned/2) + float64(toll*r.capacity(site))
	r.worth[site], r.exact[site] = earned, r.m.Capacities == nil
	for _, c := range r.m.Rules.ConstraintsOn(problem.Set(site)) {
		r.worth[site] -= prices[len(weights)+int(c)]
	}
	return earned
}

// gatherOffers lists the places that offer a site more than their distance.
func (r *relaxation) gatherOffers(site int32, prices []float64) {
	links := r.linksOf(site)
	offers, count := slices.Grow(r.offers[:0], len(links))[:len(links)], 0
	for _, l := range links {
		margin := prices[l.place] - float64(r.scale*float64(l.distance))
		if offers[count] = (network.Item[float64]{Rate: margin, Size: r.weights[l.place], ID: l.place}); margin > 0 {
			count++
		}
	}
	r.offers = offers[:count]
}

// takeOffers leaves in offers those that fit a capacity best, the last in part, and returns the toll.
func (r *relaxation) takeOffers(capacity float64) (toll float64) {
	size := 0.0
	for _, o := range r.offers {
		size += o.Size
	}
	if size <= capacity {
		return 0
	}
	whole, rest := network.Fill(r.offers, capacity)
	r.work += 6 * int64(len(r.offers))
	r.offers = r.offers[:whole+1]
	r.offers[whole].Size = rest
	return r.offers[whole].Rate
}

// sharpen makes the worth of a site exact.
func (r *relaxation) sharpen(site int32, prices []float64) {
	r.gatherOffers(site, prices)
	r.tolls[site] = r.takeOffers(r.capacity(site))
	r.appraise(site, prices)
	r.exact[site] = true
}

// choose opens the free sites that are worth most for their cost, the last of them in part.
func (r *relaxation) choose() {
	r.taken, r.sites, r.rate = r.taken[:0], r.sites[:0], 0
	for _, site := range r.open {
		r.taken = append(r.taken, hint{site, 1})
	}
	if r.objective == Cost {
		r.rate = 1
	}
	for _, site := range r.free {
		switch worth, cost := r.worth[site], r.cost(site); {
		case worth <= float64(r.rate*cost):
		case r.objective == Cost || cost == 0:
			r.taken = append(r.taken, hint{site, 1})
		default:
			r.sites = append(r.sites, network.Item[float64]{Rate: worth / cost, Size: cost, ID: site})
		}
	}
	whole, rest := network.Fill(r.sites, float64(r.budget))
	for _, item := range r.sites[:whole] {
		r.taken = append(r.taken, hint{item.ID, 1})
	}
	if r.work += 2*int64(len(r.free)) + 8*int64(len(r.sites)); whole < len(r.sites) {
		if r.rate = r.sites[whole].Rate; rest > 0 {
			r.taken = append(r.taken, hint{r.sites[whole].ID, rest / r.sites[whole].Size})
		}
	}
}

func (r *relaxation) cost(site int32) float64 { return float64(r.m.Rules.Cost(problem.Set(site))) }

// margin returns how much the bound rises if a free site must close; if it is negative, minus that if it must open.
func (r *relaxation) margin(site int32) float64 { return r.worth[site] - float64(r.rate*r.cost(site)) }

// evaluate returns the bound at some multipliers, less what rounding may have added, and sets the
// gradient. It reports false if ctx ended first.
func (r *relaxation) evaluate(ctx context.Context, prices []float64) (bound float64, ok bool) {
	size := 0.0 // of the terms
	for _, sites := range [][]int32{r.open, r.free} {
		for i, site := range sites {
			if size = max(size, r.appraise(site, prices)); i%64 == 0 && ctx.Err() != nil {
				return 0, false
			}
		}
	}
	for again := true; again; {
		r.choose()
		again = false
		for _, h := range r.taken {
			if !r.exact[h.site] {
				r.sharpen(h.site, prices)
				again = true
			}
		}
	}
	size = float64(size * float64(len(r.taken)+1))
	for place, weight := range r.weights {
		bound, r.gradient[place] = bound+float64(prices[place]*weight), 1
	}
	size += bound
	for _, site := range r.open {
		if bound -= r.worth[site]; r.objective == Cost {
			bound, size = bound+r.cost(site), size+r.cost(site)
		}
	}
	for _, site := range r.free {
		bound -= max(r.margin(site), 0)
	}
	if r.objective != Cost {
		bound -= float64(r.rate * float64(r.budget))
	}
	bound -= r.spareOffers(prices)
	for _, h := range r.taken {
		r.gatherOffers(h.site, prices)
		r.takeOffers(r.capacity(h.site))
		r.serveOffers(h.share)
	}
	ruled, ruledSize := r.ruleTerms(prices)
	r.work += 6 * int64(len(prices))
	return bound + ruled - float64((size+ruledSize)*float64(len(prices)+len(r.free)+len(r.open)+8)*0x1p-51), true
}

func (r *relaxation) serveOffers(share float64) {
	for _, o := range r.offers {
		r.gradient[o.ID] -= float64(share * o.Size / r.weights[o.ID])
	}
}

// spareOffers lets the weight that need not be served take the highest offers, and returns their sum.
func (r *relaxation) spareOffers(prices []float64) (sum float64) {
	if r.spare == 0 {
		return 0
	}
	r.offers = r.offers[:0]
	for place, weight := range r.weights {
		r.offers = append(r.offers, network.Item[float64]{Rate: prices[place], Size: weight, ID: int32(place)})
	}
	r.takeOffers(r.spare)
	r.serveOffers(1)
	for _, o := range r.offers {
		sum += float64(o.Rate * o.Size)
	}
	return sum
}

// ruleTerms returns what the constraints add to the bound, and sets their gradient. A multiplier
// above zero holds a constraint to its most, and one below to its least.
func (r *relaxation) ruleTerms(prices []float64) (sum, size float64) {
	rules, multipliers, gradient := r.m.Rules, prices[len(r.weights):], r.gradient[len(r.weights):]
	clear(gradient)
	for _, h := range r.taken {
		for _, c := range rules.ConstraintsOn(problem.Set(h.site)) {
			gradient[c] += h.share
		}
	}
	for i, multiplier := range multipliers {
		least, most := r.rangeOf(problem.Constraint(i))
		side := min(max(gradient[i], least), most)
		if multiplier > 0 {
			side = most
		} else if multiplier < 0 {
			side = least
		}
		sum, gradient[i] = sum-float64(multiplier*side), gradient[i]-side
		size += float64(math.Abs(multiplier) * float64(len(rules.Counted(problem.Constraint(i)))))
	}
	return sum, size
}

func (r *relaxation) rangeOf(c problem.Constraint) (least, most float64) {
	atLeast, atMost := r.m.Rules.Range(c)
	return float64(atLeast), float64(min(atMost, len(r.m.Rules.Counted(c))))
}
