// Package sitingtest draws small questions of allocation, and answers them by brute force.
package sitingtest

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/grasp/grasp/allocation"
	"github.com/grasp/grasp/internal/solver/spatial"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/problem"
)

// A Case is a question, with its distances by site and place. They are infinite where there is no route.
type Case struct {
	allocation.Question
	Distances [][]float64
}

// Draw returns a case with up to so many sites, of any goal, with or without rules.
func Draw(r *rand.Rand, mostSites int) Case {
	for {
		if c, err := draw(r, mostSites); err == nil {
			return c
		}
	}
}

func draw(r *rand.Rand, mostSites int) (c Case, err error) {
	sites, places, b := 1+r.IntN(mostSites), 1+r.IntN(2*mostSites), problem.NewBuilder()
	points := allocation.Points{Geographic: r.IntN(4) == 0}
	spot := func() problem.Place { return problem.Place{X: float64(r.IntN(30)) / 2, Y: float64(r.IntN(15))} }
	unit, total, priced := []float64{1, 1, 0.25}[r.IntN(3)], 0.0, r.IntN(2) == 0
	for e := range places {
		weight := unit * float64(r.IntN(12))
		b.SetWeight(b.AddElement("e"+strconv.Itoa(e)), weight)
		points.Places, total = append(points.Places, spot()), total+weight
	}
	c.Goal, c.Share, c.All = allocation.Goal(r.IntN(4)), []float64{1, 1, 0.75, 0.5, 0}[r.IntN(5)], r.IntN(5) == 0
	for s := range sites {
		name := "s" + strconv.Itoa(s)
		if set := b.AddSet(name); priced {
			b.SetCost(set, float64(r.IntN(12))/2)
		}
		if role := r.IntN(16); role == 0 {
			b.Include(name)
		} else if role == 1 {
			b.Exclude(name)
		}
		points.Sites, c.Capacities = append(points.Sites, spot()), append(c.Capacities, math.Floor(r.Float64()*total*6)/8)
	}
	if c.Goal == allocation.ShortestTrips && r.IntN(2) == 0 {
		c.Capacities = nil
	}
	c.link(r, b, points)
	limit := problem.AtMost(r.IntN(sites + 1))
	if budget := problem.Budget(float64(r.IntN(3 * sites))); priced && r.IntN(4) == 0 {
		limit = limit.And(budget)
	} else if priced {
		limit = budget
	}
	if c.Problem, err = b.Build(limit); err == nil && r.IntN(2) == 0 {
		c.Problem, err = c.Problem.WithRules(drawRules(r, points.Sites))
	}
	return c, err
}

// link sets the distances: straight ones, those within a radius, or any.
func (c *Case) link(r *rand.Rand, b *problem.Builder, points allocation.Points) {
	straight, kind := spatial.Distances(points.Sites, points.Places, points.Geographic), r.IntN(3)
	radius, distances := straight(0, 0)+straight(0, len(points.Places)-1)/2, make([][]float64, len(points.Sites))
	for s := range points.Sites {
		for e := range points.Places {
			d := straight(s, e)
			if kind == 2 {
				d, radius = float64(r.IntN(10)), 6
			}
			if kind > 0 && d > radius {
				d = math.Inf(1)
			} else {
				b.AddMembers(problem.Set(s), problem.Element(e))
			}
			distances[s] = append(distances[s], d)
		}
	}
	c.Distances, c.Distance = distances, func(s problem.Set, e problem.Element) float64 { return distances[s][e] }
	if kind == 0 {
		c.Points, c.Distance = &points, nil
	}
}

func drawRules(r *rand.Rand, sites []problem.Place) (rules problem.Rules) {
	if r.IntN(2) == 0 {
		for range sites {
			rules.Groups = append(rules.Groups, []string{"a", "b"}[r.IntN(2)])
		}
		least := r.IntN(3)
		rules.Quotas = []problem.Quota{{Group: rules.Groups[0], Min: least, Max: new(least + r.IntN(2))}}
	}
	switch r.IntN(4) {
	case 0:
		rules.Spacing = problem.NewSpacing(sites, false, 5)
	case 1:
		for range len(sites) - 1 {
			pair := r.Perm(len(sites))
			rules.TooClose = append(rules.TooClose, [2]problem.Set{problem.Set(pair[0]), problem.Set(pair[1])})
		}
	}
	if r.IntN(4) == 0 {
		rules.Change = &problem.Change{Add: r.IntN(2), Close: r.IntN(2), Move: r.IntN(2)}
		for _, s := range r.Perm(len(sites))[:(len(sites)+1)/2] {
			rules.Change.From = append(rules.Change.From, problem.Set(s))
		}
	}
	return rules
}

// Serve returns the most that some sites serve, and the least distance at which they do.
func (c Case) Serve(sets []problem.Set) (served, distance float64) {
	var distances [][]float64
	var weights, capacities []float64
	for _, s := range sets {
		if distances, capacities = append(distances, c.Distances[s]), append(capacities, math.Inf(1)); c.Capacities != nil {
			capacities[len(capacities)-1] = c.Capacities[s]
		}
	}
	for e := range c.Problem.Elements() {
		weights = append(weights, c.Problem.WeightScale().Float(c.Problem.Weight(e)))
	}
	return testkit.Transport(distances, weights, capacities)
}

// Value returns what the goal judges some sites by, and whether they are an answer to p, which was made from the case.
func (c Case) Value(p *allocation.Problem, sets []problem.Set) (float64, bool) {
	rules := p.Question().Problem
	s := problem.NewSolution(rules)
	if s.Assign(sets); s.Check() != nil || len(s.Chosen()) != len(sets) {
		return 0, false
	}
	served, distance := c.Serve(sets)
	total := rules.WeightScale().Float(rules.Total())
	switch {
	case c.Goal == allocation.MostServed:
		return served, true
	case c.Goal == allocation.ShortestTrips:
		return distance, served == total
	case c.All:
		most, _ := c.Serve(slices.DeleteFunc(slices.Collect(rules.Sets()), rules.IsExcluded))
		return rules.CostScale().Float(s.Cost()), served == most
	}
	return rules.CostScale().Float(s.Cost()), served >= c.Share*total
}

// Optimum tries every choice of sites, and reports false if none is an answer.
func (c Case) Optimum(p *allocation.Problem) (best float64, found bool) {
	for mask := range 1 << c.Problem.NumSets() {
		sets := slices.DeleteFunc(slices.Collect(c.Problem.Sets()), func(s problem.Set) bool { return mask>>s&1 == 0 })
		if value, ok := c.Value(p, sets); ok && (!found || value > best == (c.Goal == allocation.MostServed)) {
			best, found = value, true
		}
	}
	return best, found
}
