package search

import (
	"iter"
	"slices"

	"github.com/grasp/grasp/internal/solver/order"
	"github.com/grasp/grasp/problem"
)

// Ranked orders sets best first, by what each adds to those above it, and returns
// those gains too. The included sets and today's come first, so that no other is credited with what they
// cover anyway. In each of the two parts, the sets that add nothing come last.
func Ranked(p *problem.Problem, sets []problem.Set) (ranked []problem.Set, gains []int64) {
	counts, placed := make([]int32, p.NumElements()), make([]bool, p.NumSets())
	gain := func(set problem.Set) order.Ratio {
		r := order.Ratio{Per: 1}
		for _, e := range p.Members(set) {
			r.Amount += p.Level(e, int(counts[e]))
		}
		return r
	}
	stays := make([]bool, p.NumSets())
	if change := p.Rules().Change; change != nil {
		for _, set := range change.From {
			stays[set] = true
		}
	}
	var parts []iter.Seq[problem.Set]
	for _, first := range []bool{true, false} {
		part := slices.DeleteFunc(slices.Clone(sets), func(set problem.Set) bool { return (p.IsIncluded(set) || stays[set]) != first })
		parts = append(parts, order.BestFirst(slices.Values(part), len(part), gain), slices.Values(part))
	}
	for _, some := range parts {
		for set := range some {
			if !placed[set] {
				ranked, gains, placed[set] = append(ranked, set), append(gains, gain(set).Amount), true
				for _, e := range p.Members(set) {
					counts[e]++
				}
			}
		}
	}
	return ranked, gains
}
