package strategytest

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/problem"
)

// ownProblems returns the plain problems first, so that a general fault is
// reported on one of those.
func ownProblems() ([]*problem.Problem, error) {
	var problems []*problem.Problem
	for i, kind := range []struct {
		sets             int
		limit            problem.Limit
		weighted, forced bool
	}{
		{30, problem.AtMost(5), false, false},
		{30, problem.AtMost(8), true, false},
		{30, problem.Budget(12.5), true, false},
		{30, problem.AtMost(5), false, true},
		{30, problem.Budget(20), true, true},
		{12, problem.AtMost(2), true, true}, // The included sets take the whole limit.
		{12, problem.AtMost(1), false, false},
		{12, problem.AtMost(0), false, false},
		{12, problem.Budget(0), true, false},
		{6, problem.AtMost(50), false, true},
		{6, problem.Budget(1000), true, false},
		{1, problem.AtMost(1), false, false},
		{0, problem.AtMost(3), false, false},
	} {
		const elements = 60
		b, random := problem.NewBuilder(), rng.Stream(0, uint64(i))
		for e := range elements {
			if element := b.AddElement(strconv.Itoa(e + 1)); kind.weighted {
				b.SetWeight(element, float64(random.IntN(20))/4)
			}
		}
		for s := range kind.sets {
			set := b.AddSet("S" + strconv.Itoa(s+1))
			for range random.IntN(14) {
				b.AddMembers(set, problem.Element(random.IntN(elements)))
			}
			b.SetCost(set, float64(random.IntN(12))/2)
		}
		if kind.forced { // These are what a search would want to drop, and to take.
			b.AddSet("empty")
			for e := range elements / 2 {
				b.AddMembers(b.AddSet("large"), problem.Element(e))
			}
			b.Include("S1", "empty")
			b.Exclude("S2", "large")
		}
		p, err := b.Build(kind.limit)
		if err != nil {
			return nil, err
		}
		problems = append(problems, p)
	}
	return withRules(problems, problems[1], problems[2])
}

// withRules appends each of the plain problems under each rule.
func withRules(problems []*problem.Problem, plain ...*problem.Problem) ([]*problem.Problem, error) {
	for _, p := range plain {
		var groups, districts []string
		var tooClose [][2]problem.Set
		for set := range p.Sets() {
			groups = append(groups, []string{"north", "south", "east"}[set%3])
			if set >= 2 {
				tooClose = append(tooClose, [2]problem.Set{set - 1, set}, [2]problem.Set{set - 2, set})
			}
		}
		for e := range p.Elements() {
			districts = append(districts, []string{"city", "city", "country"}[e%3])
		}
		all := []problem.Rules{
			{Times: 2},
			{Levels: []float64{1, 0.5, 0.25}},
			{Bands: []problem.Band{{Radius: 0, Share: 1}, {Radius: 1, Share: 0.5}}, Distance: func(s problem.Set, e problem.Element) float64 { return float64((int(s) + int(e)) % 2) }},
			{Groups: groups, Quotas: []problem.Quota{{Group: "north", Max: new(1)}}},
			{Groups: groups, Quotas: []problem.Quota{{Group: "south", Min: 6}}},
			{TooClose: tooClose},
			{Disjoint: true},
			{ElementGroups: districts, Floors: []problem.Floor{{Group: "country", Share: 0.6}}},
		}
		if _, bySets := p.Limit().K(); bySets {
			all = append(all, problem.Rules{Change: &problem.Change{From: []problem.Set{0, 1, 2, 3, 4, 5, 6}, Add: 1, Move: 2}})
		}
		for _, rules := range all {
			ruled, err := p.WithRules(rules)
			if problems = append(problems, ruled); err != nil {
				return nil, err
			}
		}
	}
	return problems, nil
}

// largeProblem is one on which a strategy that ignores its context goes on long enough to show it.
func largeProblem() (*problem.Problem, error) {
	return problem.Random{Elements: 4000, Sets: 1000, MeanSize: 40}.Build(problem.AtMost(60), rng.Stream(0, 0))
}

func describe(p *problem.Problem) string {
	text := fmt.Sprintf("%d sets, %d of them included, %s", p.NumSets(), len(p.Included()), p.Limit())
	if p.Ruled() {
		return text + ", under rules"
	}
	return text
}

// contentOf copies all the slices that a problem lends out.
func contentOf(p *problem.Problem) []problem.Set {
	content := slices.Concat(p.Included(), p.SetsByCost())
	for e := range p.Elements() {
		content = append(content, p.Covering(e)...)
	}
	for set := range p.Sets() {
		for _, e := range p.Members(set) {
			content = append(content, problem.Set(e))
		}
	}
	return content
}
