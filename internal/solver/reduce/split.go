package reduce

import (
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/problem"
)

// A Part is a region of a problem that can be searched while others are. Each element is in
// one part, and if it is covered, then by one of that part's chosen sets. So whatever the
// parts cover of their own elements, they cover together.
type Part struct {
	Elements []problem.Element
	Chosen   []problem.Set

	// Under rules, parts share nothing that may change: see split_rules.go.
	homes  *homes
	number int32
}

// Split cuts a problem, with a choice of sets, into about so many parts of equal size. Each
// grows breadth first from a random set, so that the borders are short and differ each time.
// It returns nil if they are so long that the parts would hinder each other. Any rules must be [Local].
func Split(p *problem.Problem, chosen []problem.Set, count int, rng *rand.Rand) []Part {
	const longestBorder = 0.05 // as a share of the memberships
	parts, home, owner := grow(p, chosen, count, rng)
	switch {
	case p.Ruled():
		return separated(p, chosen, len(parts), home, owner)
	case borderOf(p, home, owner) > longestBorder:
		return nil
	}
	return parts
}

// grow returns the parts, and the number from 1 of the part of each set and of each element.
func grow(p *problem.Problem, chosen []problem.Set, count int, rng *rand.Rand) (parts []Part, home, owner []int32) {
	const covered = -1
	isChosen, owner := make([]bool, p.NumSets()), make([]int32, p.NumElements())
	for _, set := range chosen {
		isChosen[set] = true
		for _, e := range p.Members(set) {
			owner[e] = covered
		}
	}
	home = make([]int32, p.NumSets())
	expanded := make([]int32, p.NumElements()) // by which part last
	var queue []problem.Set
	size := p.NumMemberships()
	full := func() bool { return size*count >= p.NumMemberships() }
	for seeds := rng.Perm(p.NumSets()); len(seeds) > 0; seeds = seeds[1:] {
		if home[seeds[0]] != 0 {
			continue
		}
		if full() {
			parts, size = append(parts, Part{}), 0
		}
		part, number := &parts[len(parts)-1], int32(len(parts))
		reach := func(set problem.Set) {
			if home[set] == 0 && !full() {
				queue, home[set], size = append(queue, set), number, size+len(p.Members(set))
			}
		}
		reach(problem.Set(seeds[0]))
		for ; len(queue) > 0; queue = queue[1:] {
			set := queue[0]
			if isChosen[set] {
				part.Chosen = append(part.Chosen, set)
			}
			for _, e := range p.Members(set) {
				if owner[e] == 0 || owner[e] == covered && isChosen[set] {
					owner[e], part.Elements = number, append(part.Elements, e)
				}
				if expanded[e] != number {
					expanded[e] = number
					for _, next := range p.Covering(e) {
						reach(next)
					}
				}
			}
		}
	}
	return parts, home, owner
}

// borderOf returns the share of the memberships whose set and element are in different parts.
func borderOf(p *problem.Problem, home, owner []int32) float64 {
	crossing := 0
	for set := range p.Sets() {
		for _, e := range p.Members(set) {
			if owner[e] != home[set] {
				crossing++
			}
		}
	}
	return float64(crossing) / float64(max(p.NumMemberships(), 1))
}

// View returns the part of p as a problem of its own, with every set that covers one of its
// elements, and its chosen sets in that problem. Its budget is what those cost, and extra.
// Without rules, the view's elements are in the order of the part's.
func (part Part) View(p *problem.Problem, extra int64) (v *View, chosen []problem.Set) {
	if part.homes != nil {
		return part.ruledView(p, extra)
	}
	v = &View{sets: slices.Clone(part.Chosen)}
	listed := make([]uint64, (p.NumSets()+63)/64)
	for i, set := range part.Chosen {
		listed[set/64] |= 1 << (set % 64)
		chosen, extra = append(chosen, problem.Set(i)), extra+p.Cost(set)
	}
	for _, e := range part.Elements {
		for _, set := range p.Covering(e) {
			if bit := uint64(1) << (set % 64); listed[set/64]&bit == 0 {
				v.sets, listed[set/64] = append(v.sets, set), listed[set/64]|bit
			}
		}
	}
	v.Problem = p.Part(v.sets, part.Elements, extra)
	return v, chosen
}
