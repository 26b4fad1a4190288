package reduce

import (
	"github.com/grasp/grasp/problem"
)

// Renumbering pays once the sets' arrays outgrow the processor's cache, and where a set has
// few enough neighbours to lie near them all.
const (
	cachedSets   = 1 << 14
	sparseDegree = 32 // sets that cover an element, on average
)

// Renumbered returns a view of the same problem, in which the sets and elements are numbered
// breadth first. Neighbours then lie together in memory, which on a large graph or map
// halves the time of a pass. Other views are returned as they are.
func (v *View) Renumbered() *View {
	p := v.Problem
	if p.NumSets() < cachedSets || p.NumMemberships() > sparseDegree*p.NumElements() || len(p.Included()) > 0 {
		return v
	}
	sets, elements := make([]problem.Set, 0, p.NumSets()), make([]problem.Element, 0, p.NumElements())
	hasSet, hasElement := make([]bool, p.NumSets()), make([]bool, p.NumElements())
	for seed := range p.Sets() {
		if hasSet[seed] || p.IsExcluded(seed) {
			continue
		}
		sets, hasSet[seed] = append(sets, seed), true
		for i := len(sets) - 1; i < len(sets); i++ {
			for _, e := range p.Members(sets[i]) {
				if hasElement[e] {
					continue
				}
				elements, hasElement[e] = append(elements, e), true
				for _, set := range p.Covering(e) {
					if !hasSet[set] {
						sets, hasSet[set] = append(sets, set), true
					}
				}
			}
		}
	}
	return &View{Problem: p.Part(sets, elements, p.Budget()), Value: v.Value, Cost: v.Cost, taken: v.taken, sets: v.Lift(sets)[len(v.taken):]}
}
