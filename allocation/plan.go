package allocation

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/grasp/grasp/internal/solver/flow"
	"github.com/grasp/grasp/internal/solver/network"
	"github.com/grasp/grasp/internal/solver/spatial"
	"github.com/grasp/grasp/problem"
)

// A Plan says who is served where. Its numbers are the user's.
type Plan struct {
	Sites []Site // the largest load first
	// Shares are in the order of the elements, and within one the largest first. An element that
	// weighs nothing has a share of 0 at its nearest site.
	Shares []Share

	Served, Total float64
	// Distance is the sum of amount times distance, and Longest the longest trip that some weight makes.
	Distance, Longest float64
	Cost              float64 // against the limit: under k, the number of sites
}

// A Site is a chosen one, and what it serves.
type Site struct {
	Set               problem.Set
	Load              float64
	Capacity          float64 // infinite if it has none
	Distance, Longest float64 // as in a Plan
}

// A Share is the part of a place that a site serves.
type Share struct {
	Element          problem.Element
	Set              problem.Set
	Amount, Distance float64
}

// MeanDistance returns the mean trip of what is served.
func (p Plan) MeanDistance() float64 {
	if p.Served == 0 {
		return 0
	}
	return p.Distance / p.Served
}

// Sets returns the chosen sites.
func (p Plan) Sets() []problem.Set {
	sets := make([]problem.Set, len(p.Sites))
	for i, site := range p.Sites {
		sets[i] = site.Set
	}
	return sets
}

// Allocate returns the best allocation to the given sites, whether or not they keep the limit and
// the rules. It serves the most weight; of such allocations it has the shortest trips, and of
// those it shares no more places than it fills sites. An excluded site serves no one.
func (p *Problem) Allocate(sets []problem.Set) (Plan, error) {
	sites := convert[int32](sets)
	slices.Sort(sites)
	if n := len(sites); n > 0 && (sites[0] < 0 || int(sites[n-1]) >= p.net.Sites) {
		return Plan{}, fmt.Errorf("the sites must be from 0 to %d", p.net.Sites-1)
	}
	sites = slices.Compact(sites)
	return p.planOf(sites, p.shares(sites)), nil
}

// shares returns the allocation to some sites, in the network's terms.
func (p *Problem) shares(sites []int32) (shares []flow.Share) {
	m := p.model
	sites = slices.DeleteFunc(slices.Clone(sites), func(site int32) bool { return m.Rules.IsExcluded(problem.Set(site)) })
	if m.Capacities != nil {
		f := flow.New(p.net, m.Capacities, true)
		f.Assign(sites)
		f.Simplify()
		return f.Shares()
	}
	open := p.net.NewOpen()
	for _, site := range sites {
		open.Add(site)
	}
	open.PrepareAll()
	for place, weight := range p.net.Weights {
		if first, _ := open.Two(int32(place)); first.To != network.None {
			shares = append(shares, flow.Share{Place: int32(place), Site: first.To, Amount: weight})
		}
	}
	return shares
}

func (p *Problem) planOf(sites []int32, shares []flow.Share) Plan {
	q, n, between := p.question, p.net, p.question.between
	if g := q.Points; g != nil {
		measure := spatial.Distances(g.Sites, g.Places, g.Geographic)
		between = func(s problem.Set, e problem.Element) float64 { return measure(int(s), int(e)) }
	}
	plan := Plan{Total: p.weight(n.Total), Sites: make([]Site, len(sites)), Shares: p.weightless(sites, between)}
	loads, served, cost := make([]int64, n.Sites), int64(0), int64(0)
	for _, s := range shares {
		e, set := problem.Element(n.Elements[s.Place]), problem.Set(s.Site)
		plan.Shares = append(plan.Shares, Share{e, set, p.weight(s.Amount), between(set, e)})
		loads[s.Site], served = loads[s.Site]+s.Amount, served+s.Amount
	}
	slices.SortFunc(plan.Shares, func(a, b Share) int {
		if a.Element != b.Element {
			return cmp.Compare(a.Element, b.Element)
		}
		return cmp.Or(cmp.Compare(b.Amount, a.Amount), cmp.Compare(a.Set, b.Set))
	})
	for i, site := range sites {
		plan.Sites[i], cost = Site{Set: problem.Set(site), Load: p.weight(loads[site]), Capacity: math.Inf(1)}, cost+q.Problem.Cost(problem.Set(site))
		if q.Capacities != nil {
			plan.Sites[i].Capacity = q.Capacities[site]
		}
	}
	for _, s := range plan.Shares {
		if at, _ := slices.BinarySearch(sites, int32(s.Set)); s.Amount > 0 {
			site, trips := &plan.Sites[at], float64(s.Amount*s.Distance)
			site.Distance, site.Longest = site.Distance+trips, max(site.Longest, s.Distance)
			plan.Distance, plan.Longest = plan.Distance+trips, max(plan.Longest, s.Distance)
		}
	}
	slices.SortStableFunc(plan.Sites, func(a, b Site) int { return cmp.Compare(b.Load, a.Load) })
	plan.Served, plan.Cost = p.weight(served), q.Problem.CostScale().Float(cost)
	return plan
}

// weightless sends the elements that weigh nothing, which the network lacks, to their nearest sites.
func (p *Problem) weightless(sites []int32, between func(problem.Set, problem.Element) float64) (shares []Share) {
	q := p.question
	chosen := slices.DeleteFunc(convert[problem.Set](sites), q.Problem.IsExcluded)
	for e := range q.Problem.Elements() {
		if q.Problem.Weight(e) > 0 {
			continue
		}
		near, best := chosen, Share{Distance: math.Inf(1)}
		if q.Points == nil {
			near = q.Problem.Covering(e)
		}
		for _, s := range near {
			if _, isChosen := slices.BinarySearch(chosen, s); isChosen && between(s, e) < best.Distance {
				best = Share{e, s, 0, between(s, e)}
			}
		}
		if !math.IsInf(best.Distance, 1) {
			shares = append(shares, best)
		}
	}
	return shares
}
