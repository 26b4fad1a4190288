// Package siting chooses the sites at which places are served: the p-median problem, capacitated
// covering, and both together. It has the default strategy for them, with its proven bound.
//
// A plan is a choice of sites with a service, which says who is served where: the nearest open
// site, or with capacities a flow. The search kicks and improves plans, and a prover bounds what
// any plan can reach.
package siting

import (
	"cmp"
	"slices"

	"github.com/grasp/grasp/internal/solver/network"
	"github.com/grasp/grasp/problem"
)

// None stands for no site.
const None = network.None

// An Objective is what a choice of sites is judged by.
type Objective int

// The objectives.
const (
	Served   Objective = iota // the most weight
	Distance                  // all weight, by the least sum of weight times distance
	Cost                      // all weight but the spare, by the cheapest sites
)

// A Model is a question. It is immutable.
type Model struct {
	Objective
	Net        *network.Network
	Rules      *problem.Problem // for the costs, the limit and what is allowed
	Capacities []int64          // in the units of the weights; nil for none
	Spare      int64            // the weight that may go unserved under Cost
	// Usable has the sites that are not excluded.
	Usable []int32
}

// A Score says how good a plan is. Each field outweighs those below it, and less is better.
type Score struct {
	Short int // the sites that quotas still need
	// Unserved is the weight beyond the spare that is not served; without capacities, a rough measure of it that is zero just when it is.
	Unserved int64
	Distance float64 // in units of weight; 0 unless it is the objective
	Cost     int64
}

func (s Score) beats(t Score) bool {
	return cmp.Or(cmp.Compare(s.Short, t.Short), cmp.Compare(s.Unserved, t.Unserved), cmp.Compare(s.Distance, t.Distance), cmp.Compare(s.Cost, t.Cost)) < 0
}

// Feasible reports whether a plan with that score answers the question.
func (m *Model) Feasible(s Score) bool {
	return s.Short == 0 && (s.Unserved == 0 || m.Objective == Served)
}

// An Answer is a choice of sites and its score.
type Answer struct {
	Sites []int32 // ascending; nil only if there is no answer
	Score
}

// Items returns the sites.
func (a Answer) Items() []int32 { return a.Sites }

// Beats reports whether a is better than b.
func (a Answer) Beats(b Answer) bool { return a.beats(b.Score) }

// A choice is a set of sites, and says what the limit and the rules allow.
type choice struct {
	*network.Open
	rules        *problem.Problem
	tally        *problem.Tally
	cost, budget int64
	// pinned is None, or a site that a kick has opened and that no swap may close.
	pinned int32
}

func (m *Model) newChoice() choice {
	c := choice{Open: m.Net.NewOpen(), rules: m.Rules, tally: problem.NewTally(m.Rules, nil), budget: m.Rules.Budget(), pinned: None}
	c.adopt(nil)
	return c
}

func (c *choice) costOf(site int32) int64 { return c.rules.Cost(problem.Set(site)) }

func (c *choice) add(site int32) {
	c.Add(site)
	c.tally.Add(problem.Set(site))
	c.cost += c.costOf(site)
}

func (c *choice) remove(site int32) {
	c.Remove(site)
	c.tally.Remove(problem.Set(site))
	c.cost -= c.costOf(site)
}

// swap takes None for either site.
func (c *choice) swap(out, in int32) {
	if out != None {
		c.remove(out)
	}
	if in != None {
		c.add(in)
	}
}

func (c *choice) isCandidate(site int32) bool {
	return !c.Has(site) && !c.rules.IsExcluded(problem.Set(site))
}

func (c *choice) fits(in int32) bool {
	return c.cost+c.costOf(in) <= c.budget && c.isCandidate(in) && c.tally.Fits(problem.Set(in))
}

func (c *choice) canRemove(out int32) bool {
	return !c.rules.IsIncluded(problem.Set(out)) && c.tally.Spares(problem.Set(out))
}

// canSwap takes an open site and a candidate.
func (c *choice) canSwap(out, in int32) bool {
	return c.cost+c.costOf(in)-c.costOf(out) <= c.budget && out != c.pinned &&
		!c.rules.IsIncluded(problem.Set(out)) && c.tally.CanSwap(problem.Set(out), problem.Set(in))
}

// restore goes back to sites that are known to keep the rules.
func (c *choice) restore(sites []int32) {
	out, in := c.Diff(sites)
	for _, site := range out {
		c.remove(site)
	}
	for _, site := range in {
		c.add(site)
	}
}

// adopt chooses the included sites, and each of the others in turn if it fits.
func (c *choice) adopt(sites []int32) {
	c.restore(nil)
	for _, set := range c.rules.Included() {
		c.add(int32(set))
	}
	for _, site := range sites {
		if c.fits(site) {
			c.add(site)
		}
	}
}

func (c *choice) sorted() []int32 {
	sites := append([]int32{}, c.Sites()...)
	slices.Sort(sites)
	return sites
}
