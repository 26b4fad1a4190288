package planning

import (
	"context"
	"math"

	"github.com/grasp/grasp/bound"
)

// scanShare is the part of the time that is left which one distance may take.
const scanShare = 0.25

// scan tries the distances in turn, until one has an answer. Disjoint sets come to overlap
// as the radius grows, so a failure says nothing of the smaller radii, and bisection would not do.
func (r *radius) scan(ctx context.Context) error {
	clash := math.Inf(1)           // From here on, the included sets overlap.
	from, settled := r.lower, true // as far as from, every distance is proven too small
	for from <= r.Farthest && from < r.least && ctx.Err() == nil {
		next := min(r.grown(from, 2), (from+clash)/2, r.least)
		if next < from || next >= clash {
			break
		}
		p, err := r.at(ctx, next)
		if isClash(err) {
			clash = next
			continue
		}
		if err != nil {
			return err
		}
		if p == nil {
			settled = false
			break
		}
		var distances []float64
		if bound.Simple(p) >= r.Need || len(p.Included()) > 0 { // Included sets bar more as the radius grows.
			var all bool
			distances, all = r.distances(p, from, next)
			settled = settled && all
		}
		for _, distance := range distances {
			if settled {
				r.lower = distance
			}
			if distance >= r.least || ctx.Err() != nil {
				settled = false
				break
			}
			var found outcome
			within(ctx, scanShare, func(ctx context.Context) { found, err = r.try(ctx, distance, r.StopRules) })
			if settled = settled && found == impossible; err != nil || found == reached {
				return err
			}
		}
		if from = math.Nextafter(next, math.Inf(1)); settled {
			r.lower = from
		}
	}
	if r.history != nil {
		return nil
	}
	p, err := r.Within(0)
	if err != nil {
		return err
	}
	return unreached(p, settled && ctx.Err() == nil, p.Limit().String())
}
