// Package allocation decides who is served where. It chooses sites so that trips are short (the
// p-median problem), or so that sites with capacities serve the most or all (capacitated maximal
// covering and set covering), or both (the capacitated p-median problem).
//
// A [Question] adds distances and capacities to a [problem.Problem], whose sets are the sites and
// whose elements are the places. [Solve] answers it on package framework, with a proven bound. A
// place's weight may be shared among sites.
package allocation

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/grasp/grasp/internal/solver/flow"
	"github.com/grasp/grasp/internal/solver/network"
	"github.com/grasp/grasp/internal/solver/siting"
	"github.com/grasp/grasp/problem"
)

// A Goal is what the sites are chosen for.
type Goal int

// The goals. All but ShortestTrips need capacities, without which they are plain coverage.
const (
	// MostServed serves the most weight within the limit.
	MostServed Goal = iota
	// ShortestTrips serves everyone within the limit, by the least sum of weight times distance.
	ShortestTrips
	// FewestSites serves a share of the weight with the fewest sites, whatever the limit.
	FewestSites
	// CheapestSites serves a share of the weight at the least cost. Of the limit, only a number of sites holds.
	CheapestSites
)

// IsCover reports whether the goal is to serve a share of the weight.
func (g Goal) IsCover() bool { return g == FewestSites || g == CheapestSites }

// A Question is an instance, and what is asked of it.
type Question struct {
	// Problem has the weights, the costs, the limit, and the included and excluded sites. A site
	// can serve its members. Of the rules, quotas, distances apart and a change from today hold; others are refused.
	Problem *problem.Problem
	Goal    Goal

	// Share is what a cover must serve, from 0 to 1. All asks instead for as much as all sites together can.
	Share float64
	All   bool

	// Capacities has the most weight that each site serves. Nil is no limit.
	Capacities []float64
	// Distance is asked about each membership. It may be nil, unless the goal is ShortestTrips.
	Distance func(problem.Set, problem.Element) float64
	// Points, if it is not nil, stands in place of both the memberships and Distance.
	Points *Points
}

// Points let every site serve every place, in a straight line. No matrix is made of them.
type Points struct {
	Sites, Places []problem.Place
	// Geographic says that they are longitudes and latitudes, and distances are metres along a great circle.
	Geographic bool
}

// A Problem is a question made ready to be solved. It is immutable and safe for concurrent use.
type Problem struct {
	question Question
	net      *network.Network
	model    *siting.Model // for the search; unless distance counts, its places are merged
	// Weights and capacities are whole numbers of units, of which there are so many to one of the user's.
	units float64
	// short is nil, or the reason why no choice can serve what is asked.
	short error
}

// New checks a question and keeps its slices. That too little can be served is not its error, but that of [Problem.Check].
func New(q Question) (*Problem, error) {
	if err := q.check(); err != nil {
		return nil, err
	}
	var err error
	if q.Problem, err = q.Problem.WithLimit(q.limit()); err != nil {
		return nil, err
	}
	p := &Problem{question: q, model: &siting.Model{Rules: q.Problem}}
	m := p.model
	for s := range q.Problem.Sets() {
		if !q.Problem.IsExcluded(s) {
			m.Usable = append(m.Usable, int32(s))
		}
	}
	if p.net, err = q.network(p.scale(), m.Usable); err != nil {
		return nil, err
	}
	if m.Net = p.net; q.Goal != ShortestTrips {
		m.Net = p.net.Merged()
	}
	switch {
	case q.Goal == ShortestTrips:
		m.Objective = siting.Distance
	case q.Goal.IsCover() && q.All:
		m.Objective, m.Spare = siting.Cost, p.withAllSites().Unserved()
	case q.Goal.IsCover():
		m.Objective, m.Spare = siting.Cost, m.Net.Total-shareOf(m.Net.Total, q.Share)
	}
	p.short = p.findShortage()
	return p, nil
}

// shareOf returns the fewest units that are a share of the total, but for the rounding of the share.
func shareOf(total int64, share float64) int64 {
	const rounding = 1 - 0x1p-51
	if share == 1 {
		return total
	}
	return int64(math.Ceil(float64(total) * share * rounding))
}

func (q Question) check() error {
	if q.Problem == nil {
		return errors.New("the question needs a Problem")
	}
	sites, rules := q.Problem.NumSets(), q.Problem.Rules()
	switch {
	case q.Goal < MostServed || q.Goal > CheapestSites:
		return fmt.Errorf("there is no goal %d", q.Goal)
	case sites == 0:
		return errors.New("there are no sites")
	case len(rules.Levels)+len(rules.Bands)+len(rules.Floors)+len(rules.ElementTimes) > 0 || rules.Times > 0 || rules.Disjoint:
		return errors.New("an allocation cannot go with levels, times, bands, floors or disjoint sets")
	case q.Goal != ShortestTrips && q.Capacities == nil:
		return errors.New("without capacities this is plain coverage, which package grasp solves")
	case q.Goal == ShortestTrips && q.Distance == nil && q.Points == nil:
		return errors.New("the shortest trips need Distance or Points")
	case q.Goal.IsCover() && !(q.Share >= 0 && q.Share <= 1):
		return fmt.Errorf("the share is %g; it must be from 0 to 1", q.Share)
	case q.Capacities != nil && len(q.Capacities) != sites:
		return fmt.Errorf("there are %d capacities, but %d sites", len(q.Capacities), sites)
	}
	if s := slices.IndexFunc(q.Capacities, func(c float64) bool { return !(c >= 0) }); s >= 0 {
		return fmt.Errorf("the capacity of %q is %g; it must be zero or more", q.Problem.SetName(problem.Set(s)), q.Capacities[s])
	}
	return q.Points.check(q.Problem)
}

// farthest is the largest distance or coordinate, so that squares and sums stay finite.
const farthest = 1e100

func (g *Points) check(p *problem.Problem) error {
	if g == nil {
		return nil
	} else if len(g.Sites) != p.NumSets() || len(g.Places) != p.NumElements() {
		return fmt.Errorf("there are points for %d sites and %d places, but the problem has %d and %d", len(g.Sites), len(g.Places), p.NumSets(), p.NumElements())
	}
	isOff := func(at problem.Place) bool { return !(math.Abs(at.X)+math.Abs(at.Y) <= farthest) }
	if s := slices.IndexFunc(g.Sites, isOff); s >= 0 {
		return fmt.Errorf("the site %q has no usable coordinates", p.SetName(problem.Set(s)))
	} else if e := slices.IndexFunc(g.Places, isOff); e >= 0 {
		return fmt.Errorf("the place %q has no usable coordinates", p.ElementName(problem.Element(e)))
	}
	return nil
}

// limit returns the one that the search is under. For a cover it only says what a site costs.
func (q Question) limit() problem.Limit {
	limit := q.Problem.Limit()
	switch k, ok := limit.K(); {
	case q.Goal == FewestSites:
		return problem.AtMost(q.Problem.NumSets())
	case q.Goal == CheapestSites && ok && k < q.Problem.NumSets():
		return problem.AtMost(k).And(problem.Budget(math.MaxFloat64))
	case q.Goal == CheapestSites:
		return problem.Budget(math.MaxFloat64)
	}
	return limit
}

// scale sets the units and the capacities, and returns the weights. The units are the problem's,
// or finer if a capacity has more decimals than any weight.
func (p *Problem) scale() []int64 {
	const mostUnits = 1e15 // in all, which a float64 prints back as they were written
	q, finer := p.question, int64(1)
	total := float64(q.Problem.Total())
	p.units = math.Pow10(int(math.Round(-math.Log10(q.Problem.WeightScale().Float(1)))))
	whole := func(capacity float64) (units int64, exact bool) {
		x := min(float64(capacity*p.units), float64(total*float64(finer)))
		if near := math.Round(x); math.Abs(x-near) <= x*0x1p-51 {
			return int64(near), true
		}
		return int64(x), false
	}
	for _, capacity := range q.Capacities {
		for _, exact := whole(capacity); !exact && 10*total*float64(finer) <= mostUnits; _, exact = whole(capacity) {
			finer, p.units = 10*finer, 10*p.units
		}
	}
	for _, capacity := range q.Capacities {
		units, _ := whole(capacity)
		p.model.Capacities = append(p.model.Capacities, units)
	}
	weights := make([]int64, q.Problem.NumElements())
	for e := range q.Problem.Elements() {
		weights[e] = finer * q.Problem.Weight(e)
	}
	return weights
}

func (q Question) network(weights []int64, usable []int32) (n *network.Network, err error) {
	p := q.Problem
	if g := q.Points; g != nil {
		return network.Straight(g.Sites, g.Places, g.Geographic, weights, usable), nil
	}
	n = network.Listed(p.NumSets(), weights, func(links []network.Link, site int32) []network.Link {
		if s := problem.Set(site); !p.IsExcluded(s) {
			for _, e := range p.Members(s) {
				distance := q.between(s, e)
				if !(distance >= 0 && distance <= farthest) && err == nil {
					err = fmt.Errorf("the distance from %q to %q is %g; it must be a finite number, zero or more", p.SetName(s), p.ElementName(e), distance)
				}
				links = append(links, network.Link{To: int32(e), Distance: distance})
			}
		}
		return links
	})
	return n, err
}

func (q Question) between(s problem.Set, e problem.Element) float64 {
	if q.Distance == nil {
		return 0
	}
	return q.Distance(s, e)
}

// Question returns what was asked. For a cover, the limit of its problem allows all sites, or the number that was given.
func (p *Problem) Question() Question { return p.question }

// Needed returns the weight that an answer must serve.
func (p *Problem) Needed() float64 {
	if p.question.Goal == MostServed {
		return 0
	}
	return p.weight(p.net.Total - p.model.Spare)
}

func (p *Problem) weight(units int64) float64 { return float64(units) / p.units }

// withAllSites returns the flow that serves the most if every site that is not excluded opens.
func (p *Problem) withAllSites() *flow.Flow {
	f, m := flow.New(p.net, p.model.Capacities, false), p.model
	sites := m.Usable
	if !p.net.IsListed() { // Any site can take any place, so enough of them serve as well as all.
		for i, room := 0, int64(0); i < len(sites); i++ {
			if room += m.Capacities[sites[i]]; room >= m.Net.Total {
				sites = sites[:i+1]
			}
		}
	}
	f.Assign(sites)
	return f
}
