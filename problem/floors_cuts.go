package problem

import (
	"cmp"
	"slices"
)

// A relaxation meets a village's floor of 30% with 0.3 of a site, where an answer needs a whole one. So a
// derived problem also has constraints that follow from its floors: at least n of the sets that do much for
// a floor are chosen, if the best n-1 of them and all the others together fall short of it.
//
// They come last, and a tally pays no heed to them, since a choice that meets the floors keeps them too.

// mostCut is the highest such n. The count takes the best sets not to overlap, so it says little of many.
const mostCut = 4

// A cut names such a constraint, so that it can be found again in a narrower problem.
type cut struct{ floor, least int }

// addCuts adds those of m, which has floors.
func (c *constraints) addCuts(m *model) {
	type offer struct {
		set   Set
		value int64
	}
	p := &Problem{model: m}
	offers := make([][]offer, p.NumFloors())
	for set := range p.Sets() {
		for _, e := range p.Members(set) {
			if floor := p.FloorOf(e); floor == none {
				continue
			} else if n := len(offers[floor]); n > 0 && offers[floor][n-1].set == set {
				offers[floor][n-1].value += p.Weight(e)
			} else {
				offers[floor] = append(offers[floor], offer{set, p.Weight(e)})
			}
		}
	}
	counts := make([]int, p.NumElements())
	for floor, list := range offers {
		slices.SortFunc(list, func(a, b offer) int { return cmp.Or(cmp.Compare(b.value, a.value), cmp.Compare(a.set, b.set)) })
		var lacks []int64 // after the best 0, 1, 2... sets
		for lack := p.Needed(floor); lack > 0 && len(lacks) < len(list); {
			lacks, lack = append(lacks, lack), lack-list[len(lacks)].value
		}
		if len(lacks) > mostCut {
			continue
		}
		others, last := int64(0), -1 // what the sets that are left off the list cover together, and its length at the last cut
		for least := len(lacks); least > 0; least-- {
			for ; len(list) > 0; list = list[:len(list)-1] {
				weakest := list[len(list)-1].set
				if others+p.gainFor(floor, weakest, counts, 0) >= lacks[least-1] {
					break
				}
				others += p.gainFor(floor, weakest, counts, 1)
			}
			if len(list) == last {
				continue
			}
			for _, o := range list {
				c.sets.items = append(c.sets.items, o.set)
			}
			c.sets.close()
			c.least, c.most = append(c.least, int32(least)), append(c.most, int32(max(len(list), least)))
			c.cuts, last = append(c.cuts, cut{floor, least}), len(list)
		}
	}
}

// gainFor returns what a set adds to a floor whose elements are covered so often, and raises those counts by so much.
func (p *Problem) gainFor(floor int, set Set, counts []int, by int) (gain int64) {
	for _, e := range p.Members(set) {
		if p.FloorOf(e) == floor {
			gain, counts[e] = gain+p.Level(e, counts[e]), counts[e]+by
		}
	}
	return gain
}

// firstCut returns the number of the constraints that are no cuts.
func (c *constraints) firstCut() Constraint { return Constraint(len(c.least) - len(c.cuts)) }

// linkCuts notes, for each cut of c, the same one of a narrower problem. Both have theirs in one order.
func (c *constraints) linkCuts(narrow *constraints, links []Constraint) {
	if c == nil || narrow == nil {
		return
	}
	for i, old := range c.cuts {
		if at, ok := slices.BinarySearchFunc(narrow.cuts, old, func(a, b cut) int { return cmp.Or(a.floor-b.floor, b.least-a.least) }); ok {
			links[int(c.firstCut())+i] = narrow.firstCut() + Constraint(at)
		}
	}
}
