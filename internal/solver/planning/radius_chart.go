package planning

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/grasp/grasp/internal/solver/spatial"
	"github.com/grasp/grasp/problem"
)

const (
	// With more pairs of a site and a place than this, a map is large.
	largeMap = 1 << 22
	// A problem of so many memberships is built in a tenth of a second or two.
	quickSize = 1 << 21
	// One of so many takes about a gigabyte to search, and could not be left within a second of Ctrl-C if it were larger.
	largestSize = 1 << 25
	// perMembership is the time to build a problem and have a first answer to it, with some to spare.
	perMembership = 150 * time.Nanosecond
	// perPlace is the time, for each site and each place, to build the last problem and report on it.
	perPlace = 1500 * time.Nanosecond
)

func (r Reach) large() bool {
	return r.Places != nil && int64(len(r.Places.Sites))*int64(len(r.Places.Demand)) > largeMap
}

// A chart makes the problems of a large map. They can be kept small by giving members only to a sample of the sites.
type chart struct {
	*problem.Places
	base   *problem.Problem // at any radius
	demand *spatial.Index[problem.Place, problem.Element]
	sites  func() *spatial.Index[problem.Place, problem.Set]
}

func newChart(r Reach, base *problem.Problem) *chart {
	places := r.Places
	return &chart{
		Places: places, base: base, demand: spatial.New[problem.Place, problem.Element](places.Demand, 0, places.Geographic),
		sites: sync.OnceValue(func() *spatial.Index[problem.Place, problem.Set] {
			return spatial.New[problem.Place, problem.Set](places.Sites, 0, places.Geographic)
		}),
	}
}

// Check returns an error unless the places, if there are any, are those of p.
func (r Reach) Check(p *problem.Problem) error {
	if r.Places == nil {
		return nil
	}
	unknown := func(at problem.Place) bool { return math.IsNaN(at.X-at.X) || math.IsNaN(at.Y-at.Y) } // or infinite
	if len(r.Places.Sites) != p.NumSets() || len(r.Places.Demand) != p.NumElements() ||
		slices.ContainsFunc(r.Places.Sites, unknown) || slices.ContainsFunc(r.Places.Demand, unknown) {
		return errors.New("the places of a reach need finite coordinates for each set and each element")
	}
	return nil
}

// widestOnMap lets just so many sets cover everything as any element has levels.
func (r Reach) widestOnMap() (*problem.Problem, error) {
	base, err := r.Within(0)
	if err != nil {
		return nil, err
	}
	rules := base.Rules()
	levels := slices.Max(append([]int{1, len(rules.Levels), rules.Times}, rules.ElementTimes...))
	var sets []problem.Set
	for set := range base.Sets() {
		if !base.IsExcluded(set) && len(sets) < levels {
			sets = append(sets, set)
		}
	}
	if rules.Disjoint { // It has no bearing on what can be covered.
		rules.Disjoint = false
		if base, err = base.WithRules(rules); err != nil {
			return nil, err
		}
	}
	all := slices.Collect(base.Elements())
	return base.WithMembers(context.Background(), len(sets)*len(all), func(members []problem.Element, set problem.Set) []problem.Element {
		if _, found := slices.BinarySearch(sets, set); found {
			return append(members, all...)
		}
		return members
	})
}

// only returns the sample of some sets.
func (c *chart) only(sets []problem.Set) []bool {
	sample := make([]bool, len(c.Sites))
	for _, set := range sets {
		sample[set] = true
	}
	return sample
}

// size estimates the memberships at a radius from some of the sites. A nil sample has all.
func (c *chart) size(radius float64, sample []bool) int {
	const counted = 1024
	var sites []problem.Place
	for set, site := range c.Sites {
		if sample == nil || sample[set] {
			sites = append(sites, site)
		}
	}
	index, n, sum := c.demand.WithRadius(radius), min(len(sites), counted), 0.0
	for i := range n {
		sum += float64(index.Count(sites[i*len(sites)/n]))
	}
	return int(min(sum/float64(max(n, 1))*float64(len(sites)), math.MaxInt32))
}

// affords reports whether there are the memory and the time for a problem.
func (c *chart) affords(ctx context.Context, radius float64, sample []bool) bool {
	size := c.size(radius, sample)
	deadline, timed := ctx.Deadline()
	return size <= largestSize && (!timed || time.Duration(size)*perMembership < time.Until(deadline))
}

func (c *chart) within(ctx context.Context, radius float64, sample []bool) (*problem.Problem, error) {
	index, size := c.demand.Exactly(radius), c.size(radius, sample)
	return c.base.WithMembers(ctx, size+size/8, func(members []problem.Element, set problem.Set) []problem.Element {
		if sample != nil && !sample[set] {
			return members
		}
		return index.Append(members, c.Sites[set])
	})
}

// around returns the problem that an answer is reported with. If the whole is not quickly built, it has
// the answer's sets, those that it is held against, and a few more around each, from which alternatives can be made.
func (c *chart) around(sets, start []problem.Set, radius float64) (p *problem.Problem, partial bool, err error) {
	const neighbours = 3
	var sample []bool
	if partial = c.size(radius, nil) > quickSize; partial {
		if change := c.base.Rules().Change; change != nil {
			start = slices.Concat(start, change.From)
		}
		sample = c.only(slices.Concat(sets, start))
		for _, set := range slices.Repeat(sets, neighbours) {
			other, _ := c.sites().NearestTo(c.siteAt(set), func(s problem.Set) bool { return !sample[s] })
			sample[other] = true
		}
	}
	p, err = c.within(context.Background(), radius, sample)
	return p, partial, err
}

func (c *chart) siteAt(set problem.Set) spatial.Vector { return c.demand.Vector(c.Sites[set]) }
