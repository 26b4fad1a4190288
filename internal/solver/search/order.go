package search

import (
	"iter"
	"slices"

	"github.com/grasp/grasp/internal/solver/order"
	"github.com/grasp/grasp/problem"
)

// Ranked orders sets best first, by what each adds to those above it, and returns
// those gains too. The sets that add nothing come last.
func Ranked(p *problem.Problem, sets []problem.Set) (ranked []problem.Set, gains []int64) {
	counts, placed := make([]int32, p.NumElements()), make([]bool, p.NumSets())
	gain := func(set problem.Set) order.Ratio {
		r := order.Ratio{Per: 1}
		for _, e := range p.Members(set) {
			r.Amount += p.Level(e, int(counts[e]))
		}
		return r
	}
	for _, some := range []iter.Seq[problem.Set]{order.BestFirst(slices.Values(sets), len(sets), gain), slices.Values(sets)} {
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
