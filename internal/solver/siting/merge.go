package siting

import (
	"cmp"
	"context"
	"slices"

	"github.com/grasp/grasp/internal/solver/engine"
)

// merge makes the best plan of the walk and another into one that has the better of the two in
// each region where they differ. Regions are independent if no place has its nearest site of the
// one plan in one, and that of the other plan in another. With capacities there are no such
// regions, and it takes the better plan.
func (w *walk) merge(ctx context.Context, other Answer) {
	own := w.best
	m, ok := w.service.(*median)
	if !ok || slices.Equal(own.Sites, other.Sites) {
		if other.Beats(own) {
			w.best = other
		}
		return
	}
	w.Restore(own.Sites)
	w.serve()
	before := m.snapshot()
	w.Restore(other.Sites)
	w.serve().calm()
	w.note()
	regions := w.regions(own.Sites, other.Sites, m.clients, before)
	sites := slices.Clone(other.Sites)
	for _, r := range bestRegions(regions, w.budget-w.cost) {
		sites = append(slices.DeleteFunc(sites, func(site int32) bool { return slices.Contains(r.out, site) }), r.in...)
	}
	w.Adopt(sites)
	w.settle(ctx, None, false)
}

// A region is a change to a plan.
type region struct {
	out, in        []int32
	cost, distance int64 // the latter at most
}

// regions returns the changes that lead from a plan with its clients to another.
func (w *walk) regions(to, from []int32, clients, after []client) []region {
	out, in := engine.Lacking(from, to), engine.Lacking(to, from)
	sites := slices.Concat(out, in)
	parent := make([]int32, w.m.Net.Sites) // plus 1; 0 for a site that is in both plans or in neither
	for _, site := range sites {
		parent[site] = site + 1
	}
	root := func(site int32) int32 {
		if site == None || parent[site] == 0 {
			return None
		}
		for parent[site] != site+1 {
			parent[site] = parent[parent[site]-1]
			site = parent[site] - 1
		}
		return site
	}
	for place, c := range clients {
		if a, b := root(c.first), root(after[place].first); a != None && b != None {
			parent[a] = b + 1
		}
	}
	var regions []region
	index := map[int32]int{}
	for i, site := range sites {
		at, known := index[root(site)]
		if !known {
			at, index[root(site)], regions = len(regions), len(regions), append(regions, region{})
		}
		if r := &regions[at]; i < len(out) {
			r.out, r.cost = append(r.out, site), r.cost-w.costOf(site)
		} else {
			r.in, r.cost = append(r.in, site), r.cost+w.costOf(site)
		}
	}
	for place, c := range clients {
		if site := max(root(c.first), root(after[place].first)); site != None {
			regions[index[site]].distance += after[place].near - c.near
		}
	}
	w.steps += 10 * int64(len(clients))
	return regions
}

// bestRegions returns the changes that together save the most distance, and cost at most the slack.
func bestRegions(regions []region, slack int64) (chosen []region) {
	const most = 512 // selections, which keeps the work small if costs vary much
	type selection struct {
		cost, distance int64
		last           int
		before         *selection
	}
	slices.SortStableFunc(regions, func(a, b region) int { return cmp.Compare(a.cost, b.cost) })
	front := []*selection{{}} // None is both cheaper and shorter than another.
	for i, r := range regions {
		for _, s := range front {
			if r.cost <= 0 || s.cost+r.cost <= slack {
				front = append(front, &selection{s.cost + r.cost, s.distance + r.distance, i, s})
			}
		}
		slices.SortStableFunc(front, func(a, b *selection) int {
			return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(a.distance, b.distance))
		})
		kept := front[:1]
		for _, s := range front[1:] {
			if s.distance < kept[len(kept)-1].distance {
				kept = append(kept, s)
			}
		}
		front = kept[max(len(kept)-most, 0):]
	}
	for s := front[len(front)-1]; s.before != nil; s = s.before {
		chosen = append(chosen, regions[s.last])
	}
	return chosen
}
