package planning

import (
	"context"
	"math"
	"slices"

	"github.com/grasp/grasp/internal/solver/engine"
	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/internal/solver/spatial"
	"github.com/grasp/grasp/problem"
)

const (
	// A sample starts with so many sites for each that is chosen, and grows by a factor. Each place is
	// then within reach of about as many, so memory goes with the places, whatever the radius.
	firstSample, sampleGrowth = 8, 3
	// triesOfASample halve the gap in turn. More are better spent on a larger sample.
	triesOfASample = 4
	// safelyBelow is a factor past the rounding errors of a bound from the geometry.
	safelyBelow = 1 - 1e-9
)

// approach finds answers on a large map: a sketch, and then ever better ones among ever more of the
// sites. It reports whether to go on with all of them.
func (r *radius) approach(ctx context.Context) (exact bool, err error) {
	k := newSketcher(r)
	if k.sketch(ctx); ctx.Err() == nil {
		r.lower = max(k.packingBound(), k.discBound(ctx))
	}
	chosen := max(len(r.best.Sets), 1)
	if r.history == nil {
		if r.Disjoint {
			return true, nil
		}
		chosen = max(k.mostSets(), 1)
		if chosen*firstSample*sampleGrowth < len(r.chart.Sites)/2 {
			r.sample = k.sampleOf(chosen * firstSample * sampleGrowth)
		}
		if err := r.findFirst(ctx); err != nil {
			return false, err
		}
	}
	for n := firstSample * chosen; !r.proven() && ctx.Err() == nil; n *= sampleGrowth {
		var sample []bool
		if n < len(r.chart.Sites)/2 && r.chart.size(r.least, nil) > quickSize {
			sample = k.sampleOf(n)
		}
		if !r.chart.affords(ctx, r.least, sample) {
			break
		} else if r.sample = sample; sample == nil {
			return true, nil
		} else if err := r.trySample(ctx, k); err != nil {
			return false, err
		}
	}
	if r.sample == nil {
		r.stop = engine.StopStall
		return false, nil
	}
	return false, r.creep(ctx)
}

// trySample bisects the radius with brief searches among the sample, and moves the sites of
// each answer off it, to where they serve best.
func (r *radius) trySample(ctx context.Context, k *sketcher) error {
	for try, failed := 0, r.lower; try < triesOfASample && failed < r.least && ctx.Err() == nil; try++ {
		for _, set := range r.best.Sets {
			r.sample[set] = true
		}
		radius := (failed + r.least) / 2
		switch outcome, err := r.try(ctx, radius, engine.StopRules{Iterations: briefSearch}); {
		case isClash(err): // Included sets that must be disjoint overlap.
			return nil
		case err != nil:
			return err
		case outcome == reached:
			k.settle(ctx, search.SolutionOf(k.goal, r.best.Sets), 0)
		default:
			failed = radius
		}
	}
	for _, set := range r.best.Sets {
		r.sample[set] = true
	}
	return nil
}

// sampleOf returns about n sites and those of the best answer. Some are spread over the
// places, and some are where the weight is.
func (k *sketcher) sampleOf(n int) []bool {
	sample := k.only(slices.Concat(k.best.Sets, k.goal.Included()))
	take := func(at spatial.Vector) {
		set, _ := k.sites().NearestTo(at, func(set problem.Set) bool { return !k.goal.IsExcluded(set) })
		sample[set] = true
	}
	if !k.full() {
		for _, at := range k.byWeight(n / 2) {
			take(at)
		}
		n /= 2
	}
	for spread := k.spread(); n > 0; n-- {
		at, _ := spread.Farthest()
		spread.Add(at)
		take(at)
	}
	return sample
}

// mostSets returns how many sets the limit has room for.
func (k *sketcher) mostSets() (n int) {
	room := k.goal.Budget()
	for _, set := range k.goal.SetsByCost() {
		if room -= k.goal.Cost(set); room < 0 {
			break
		}
		n++
	}
	if most, counted := k.goal.Limit().K(); counted {
		return min(n, most)
	}
	return n
}

// packingBound finds one place more than there can be sets, all far from each other. If each is to
// be covered, two share a site, and one of those is at least half their distance from it.
func (k *sketcher) packingBound() float64 {
	if !k.full() {
		return 0
	}
	spread := k.spread()
	for range max(k.mostSets(), 1) {
		at, _ := spread.Farthest()
		spread.Add(at)
	}
	_, apart := spread.Farthest()
	return k.demand.Ground(apart) / 2 * safelyBelow
}

// discBound returns a radius below which no site has so much weight within reach that as many as
// there can be would make the goal. It weighs discs around some of the sites, so much wider that they hold those of all.
func (k *sketcher) discBound(ctx context.Context) float64 {
	const leastDiscs, discsPerSet, steps = 4096, 16, 24
	sets := k.mostSets()
	if sets == 0 || k.Need == 0 {
		return 0
	}
	spread := k.sites().Spread(func(problem.Set) bool { return true })
	var centres []spatial.Vector
	at, gap := spread.Farthest()
	for ; gap > 0 && len(centres) < max(leastDiscs, discsPerSet*sets) && ctx.Err() == nil; at, gap = spread.Farthest() {
		spread.Add(at)
		centres = append(centres, at)
	}
	weigh, each := k.demand.Weigher(k.goal.Weight), (k.Need+int64(sets)-1)/int64(sets)
	light := min(k.least, k.Farthest) // No disc so far has enough within it.
	for _, centre := range centres {
		if ctx.Err() != nil {
			return 0
		} else if weigh(centre, light) < each {
			continue
		}
		heavy := light
		light = 0
		for range steps {
			if middle := (light + heavy) / 2; weigh(centre, middle) < each {
				light = middle
			} else {
				heavy = middle
			}
		}
		if light == 0 {
			return 0
		}
	}
	if len(centres) == 0 || math.IsInf(gap, 1) {
		return 0
	}
	return max(float64(light*safelyBelow)-k.demand.Ground(gap), 0)
}
