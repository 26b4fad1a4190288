package planning

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/internal/solver/spatial"
	"github.com/grasp/grasp/internal/solver/step"
	"github.com/grasp/grasp/problem"
)

// A sketcher makes answers for the least radius from the geometry alone, in time and memory that go with the places.
type sketcher struct {
	*radius
	*chart
	goal  *problem.Problem // for its weights, and for what it allows; without floors, which depend on the radius
	total int64            // the value of covering everything
	// refusals counts the sites that a rule has barred. It bounds the work where nearly all are.
	refusals int
	places   []served // those that weigh something
}

// A served is a place and its nearest chosen site.
type served struct {
	at       spatial.Vector
	weight   int64
	site     int32 // in the order of the sets
	distance float64
}

const (
	// So many rounds move each site to the mean of the places that it serves, which evens them out. So many
	// more move it to their middle, which shortens the longest trip. Later rounds gain under a percent.
	meanRounds, middleRounds = 12, 12
	// refusalsPerSite is how often, on average, a site may be tried in vain in one pass.
	refusalsPerSite = 8
)

func newSketcher(r *radius) *sketcher {
	p := r.counted(r.chart.base)
	weights := make([]int64, p.NumElements())
	for e := range p.Elements() {
		weights[e] = p.Weight(e)
	}
	return &sketcher{radius: r, chart: r.chart, goal: p.Reweighted(weights), total: p.Total()}
}

// full reports whether the goal leaves out no weight.
func (k *sketcher) full() bool { return k.Need > 0 && (k.unweighted || k.Need >= k.total) }

func (k *sketcher) spread() *spatial.Spread[problem.Element] {
	return k.demand.Spread(func(e problem.Element) bool { return k.goal.Weight(e) > 0 })
}

// sketch offers its first answer even if ctx has ended.
func (k *sketcher) sketch(ctx context.Context) {
	for e, at := range k.Demand {
		if weight := k.goal.Weight(problem.Element(e)); weight > 0 {
			k.places = append(k.places, served{at: k.demand.Vector(at), weight: weight})
		}
	}
	s, spread := search.SolutionOf(k.goal, search.WithRoom(k.goal, k.Start)), k.spread()
	for _, set := range s.Chosen() {
		spread.Add(k.siteAt(set))
	}
	k.fill(s, func() (spatial.Vector, bool) {
		at, distance := spread.Farthest()
		spread.Add(at)
		return at, distance > 0
	})
	if !k.Disjoint || ctx.Err() == nil {
		k.offer(s.Chosen())
		k.settle(ctx, s, meanRounds)
	}
	if !k.full() && ctx.Err() == nil { // Far places may be better left out.
		s.Reset()
		k.fillFrom(s, k.byWeight(k.mostSets()))
		k.settle(ctx, s, meanRounds)
	}
	if k.history == nil && k.Disjoint { // One site alone overlaps with none.
		s.Reset()
		k.fillFrom(s, k.byWeight(1))
		k.offer(s.Chosen())
		k.settle(ctx, s, 1)
	}
}

// byWeight returns n places, between which the weight is about the same.
func (k *sketcher) byWeight(n int) (picks []spatial.Vector) {
	var total, sum float64
	for _, place := range k.places {
		total += float64(place.weight)
	}
	for _, place := range k.places {
		for sum += float64(place.weight); len(picks) < n && float64(sum*float64(n)) >= (float64(len(picks))+0.5)*total; {
			picks = append(picks, place.at)
		}
	}
	return picks
}

// fill adds the allowed site that is nearest to each of some places, and then what the quotas need.
func (k *sketcher) fill(s *problem.Solution, next func() (spatial.Vector, bool)) {
	k.refusals = 0
	for at, more := next(); more && (s.Slack() > 0 || !k.goal.UnitCosts()); at, more = next() {
		set, found := k.nearest(at, s.Fits)
		if !found {
			break
		}
		s.Add(set)
	}
	step.MeetQuotas(s)
}

func (k *sketcher) fillFrom(s *problem.Solution, places []spatial.Vector) {
	k.fill(s, func() (at spatial.Vector, more bool) {
		if more = len(places) > 0; more {
			at, places = places[0], places[1:]
		}
		return at, more
	})
}

func (k *sketcher) nearest(at spatial.Vector, allowed func(problem.Set) bool) (problem.Set, bool) {
	if k.refusals > refusalsPerSite*len(k.Sites) {
		return 0, false
	}
	set, distance := k.sites().NearestTo(at, func(set problem.Set) bool {
		if allowed(set) {
			return true
		}
		k.refusals++
		return false
	})
	return set, !math.IsInf(distance, 1)
}

// assign gives each place its nearest site. It returns the distance, in a straight line, within
// which those have the goal's share of the weight.
func (k *sketcher) assign(sets []problem.Set) (reach float64) {
	if len(sets) == 0 || k.Need == 0 {
		return 0
	}
	sites := make([]problem.Place, len(sets))
	for i, set := range sets {
		sites[i] = k.Sites[set]
	}
	index, total := spatial.New[problem.Place, int32](sites, 0, k.Geographic), 0.0
	for i := range k.places {
		place := &k.places[i]
		place.site, place.distance = index.NearestTo(place.at, nil)
		reach, total = max(reach, place.distance), total+float64(place.weight)
	}
	if k.full() || reach == 0 {
		return reach
	}
	const bins = 4096 // of the distance, in place of a sort
	var weights [bins + 1]float64
	for _, place := range k.places {
		weights[int(place.distance/reach*bins)] += float64(place.weight)
	}
	lacking := total * (float64(k.Need) / float64(k.total))
	for bin, weight := range weights {
		if lacking -= weight; lacking <= 0 {
			return reach * float64(bin+1) / bins
		}
	}
	return reach
}

// settle moves each site to where it serves its places best, as far as the rules allow, and offers
// the best that it has seen. This is the method of Lloyd, and then its like for the longest trip.
func (k *sketcher) settle(ctx context.Context, s *problem.Solution, means int) {
	var best []problem.Set
	least := math.Inf(1)
	for round := 0; round < means+middleRounds && ctx.Err() == nil; round++ {
		sets := slices.Clone(s.Chosen())
		reach := k.assign(sets)
		if reach < least {
			best, least = sets, reach
		}
		if reach == 0 {
			break
		}
		k.refusals = 0
		for i, target := range k.targets(sets, reach, round < means || !k.full()) {
			if in, found := k.nearest(target, func(in problem.Set) bool { return in == sets[i] || s.CanSwap(sets[i], in) }); found && in != sets[i] {
				s.Swap(sets[i], in)
			}
		}
	}
	if best != nil && !interrupted(ctx) {
		k.offer(best)
	}
}

// targets returns the mean or the middle of the places within reach that each site was assigned.
func (k *sketcher) targets(sets []problem.Set, reach float64, mean bool) []spatial.Vector {
	const outer = 0.6 // Places nearer than this share of the reach have no say in the middle.
	targets, weights, rims := make([]spatial.Vector, len(sets)), make([]float64, len(sets)), make([][]spatial.Vector, len(sets))
	for _, place := range k.places {
		weight := float64(place.weight)
		if k.full() {
			weight = 1
		}
		switch {
		case place.distance > reach:
		case mean:
			weights[place.site] += weight
			for axis, c := range place.at {
				targets[place.site][axis] += float64(weight * c)
			}
		case place.distance > outer*reach:
			rims[place.site] = append(rims[place.site], place.at)
		}
	}
	for i, set := range sets {
		if weights[i] == 0 || k.goal.IsIncluded(set) {
			targets[i] = k.siteAt(set)
			if !k.goal.IsIncluded(set) {
				targets[i] = spatial.Middle(rims[i], targets[i])
			}
			continue
		}
		for axis := range targets[i] {
			targets[i][axis] /= weights[i]
		}
	}
	return targets
}

// offer keeps some sets, if they reach the goal and keep the rules at a smaller radius than the best so far.
func (k *sketcher) offer(sets []problem.Set) {
	const growth = 1.3 // Further covers and floors need more than the nearest site tells.
	sets = slices.Sorted(slices.Values(sets))
	sample, ctx := k.only(sets), context.Background()
	for radius := k.demand.Ground(k.assign(sets)) / safelyBelow; k.size(radius, sample) <= largestSize; radius = k.grown(radius, growth) {
		radius = min(radius, k.least, k.Farthest)
		p, err := k.within(ctx, radius, sample)
		if err != nil {
			return
		}
		p = k.counted(p)
		if s := search.SolutionOf(p, sets); s.Value() >= k.Need && s.Deficit() == 0 {
			least := k.needs(p, sets)
			if k.Disjoint {
				p, err = k.within(ctx, least, sample)
				s = search.SolutionOf(cmp.Or(p, k.goal), sets)
			}
			if err == nil && s.Check() == nil {
				k.keep(search.Answer{Sets: sets}, least)
			}
			return
		}
		if radius >= min(k.least, k.Farthest) || len(sets) == 0 {
			return
		}
	}
}
