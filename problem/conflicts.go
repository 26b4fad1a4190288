package problem

import (
	"fmt"
	"slices"
)

// cliqueWork bounds the search for cliques, in neighbours visited. It takes about half a second.
const cliqueWork = 4e8

// addConflicts adds constraints that part the given pairs. It gathers the pairs into cliques,
// of which one set may be chosen: that bounds a relaxation far better than the pairs do.
func (c *constraints) addConflicts(p *Problem, pairs [][2]Set) error {
	if len(pairs) == 0 {
		return nil
	}
	var conflicts journal
	barred := make([]bool, p.NumSets())
	for _, pair := range pairs {
		a, b := min(pair[0], pair[1]), max(pair[0], pair[1])
		switch {
		case a < 0 || int(b) >= p.NumSets():
			return fmt.Errorf("sets number %d and %d are too close, but there are %d sets", a, b, p.NumSets())
		case a == b || p.IsExcluded(a) || p.IsExcluded(b):
		case p.IsIncluded(a) || p.IsIncluded(b):
			barred[a], barred[b] = !p.IsIncluded(a), !p.IsIncluded(b)
		default:
			conflicts.add(a, []Element{Element(b)})
			conflicts.add(b, []Element{Element(a)})
		}
	}
	c.add(p.allowed(func(s Set) bool { return barred[s] }), 0, 0)
	neighbours, err := conflicts.group(p.NumSets(), p.NumSets())
	if err != nil {
		return err
	}
	g := conflictGraph{neighbours, make([]bool, len(neighbours.items)), make([]int32, p.NumSets()), nil, cliqueWork}
	for a := range p.Sets() {
		for i, b := range neighbours.at(int(a)) {
			if Set(b) > a && !g.parted[int(neighbours.starts[a])+i] {
				c.add(g.clique(a, Set(b)), 0, 1)
			}
		}
	}
	return nil
}

type conflictGraph struct {
	neighbours lists[Element] // sets, in the type that a journal holds
	parted     []bool         // of each item of neighbours, whether some clique has that pair
	adjacent   []int32        // of each set, to how many of the clique's; all 0 between cliques
	sets       []Set
	work       int
}

// clique grows a clique from two neighbours, until the next call. It prefers the sets that are
// not yet parted from the first.
func (g *conflictGraph) clique(a, b Set) []Set {
	if g.sets = append(g.sets[:0], a, b); g.work < 0 {
		return g.sets
	}
	adjacent := g.adjacent
	count := func(s Set) {
		for _, other := range g.neighbours.at(int(s)) {
			adjacent[other]++
		}
	}
	count(a)
	count(b)
	for _, parted := range []bool{false, true} {
		for i, s := range g.neighbours.at(int(a)) {
			if int(adjacent[s]) == len(g.sets) && g.parted[int(g.neighbours.starts[a])+i] == parted {
				g.sets = append(g.sets, Set(s))
				count(Set(s))
			}
		}
	}
	for _, s := range g.sets {
		adjacent[s] = none
	}
	for _, s := range g.sets {
		parted := g.parted[g.neighbours.starts[s]:]
		for i, other := range g.neighbours.at(int(s)) {
			member := adjacent[other] >> 31 // all ones or 0; a branch would be mispredicted
			parted[i], adjacent[other] = parted[i] || member != 0, member
		}
		g.work -= 2 * len(g.neighbours.at(int(s)))
	}
	for _, s := range g.sets {
		adjacent[s] = 0
	}
	slices.Sort(g.sets)
	return g.sets
}
