package report

import (
	"iter"
	"math"

	"github.com/grasp/grasp/problem"
)

// A trip is weight that goes from an element to a chosen site.
type trip struct {
	element  problem.Element
	site     int32   // an index of Selected
	weight   float64 // in the units of the plain problem
	distance float64
	covered  bool // or it is beyond the reach of every chosen site
}

// trips yields who goes where: each element to its nearest chosen site, however far that is.
// Loads, mean trips and the lines of a map all come from here.
func (a *Answer) trips(services []service) iter.Seq[trip] {
	if a.allocated != nil {
		return a.allocated.trips()
	}
	return func(yield func(trip) bool) {
		for i, s := range services {
			e := problem.Element(i)
			if s.nearest >= 0 && !yield(trip{e, s.nearest, float64(a.in.Problem.Weight(e)), s.distance, s.count > 0}) {
				return
			}
		}
	}
}

// A load is the trips to one site.
type load struct {
	served, whole float64 // the weight of those that are covered, and of all
	meanTrip      float64 // NaN without any
}

// meanDigits are those of a mean or a share in a table or a layer.
const meanDigits = 6

// loads returns one for each chosen site.
func (a *Answer) loads(services []service) []load {
	loads, scale := make([]load, len(a.Selected)), a.in.Problem.WeightScale()
	for t := range a.trips(services) {
		l := &loads[t.site]
		if l.whole, l.meanTrip = l.whole+t.weight, l.meanTrip+float64(t.weight*t.distance); t.covered {
			l.served += t.weight
		}
	}
	for i, l := range loads {
		loads[i] = load{scale.Float(int64(math.Round(l.served))), scale.Float(int64(math.Round(l.whole))), l.meanTrip / l.whole}
	}
	return loads
}

// A tripSummary is about all the trips of an answer.
type tripSummary struct {
	weight, mean float64
	longest      float64 // of those that weigh something, or of all if the goal is to cover all
}

func (a *Answer) tripsOf(services []service) (sum tripSummary) {
	for t := range a.trips(services) {
		if sum.weight, sum.mean = sum.weight+t.weight, sum.mean+float64(t.weight*t.distance); t.weight > 0 || a.Goal != nil && a.All {
			sum.longest = max(sum.longest, t.distance)
		}
	}
	sum.mean /= max(sum.weight, 1)
	return sum
}
