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
	firstOpen, clash := math.Inf(1), math.Inf(1) // From clash on, the included sets overlap.
	for r.tooSmall < r.Farthest && ctx.Err() == nil {
		next := min(r.grown(r.tooSmall, 2), (max(r.tooSmall, 0)+clash)/2)
		if next <= r.tooSmall || next >= clash {
			break
		}
		p, err := r.Within(next)
		if isClash(err) {
			clash = next
			continue
		} else if err != nil {
			return err
		}
		r.p = p
		var distances []float64
		if r.unweighted || bound.Simple(p) >= r.Need {
			distances = r.distances(p, next)
		}
		for i := 0; i < len(distances) && ctx.Err() == nil; i++ {
			var found outcome
			within(ctx, scanShare, func(ctx context.Context) { found, err = r.try(ctx, distances[i], r.StopRules) })
			if found == undecided {
				firstOpen = min(firstOpen, distances[i])
			}
			if err != nil || found == reached {
				if r.open = nil; firstOpen < r.least {
					r.open = []float64{firstOpen}
				}
				return err
			}
		}
		r.tooSmall = next
	}
	p, err := r.Within(0)
	if err != nil {
		return err
	}
	return unreached(p, math.IsInf(firstOpen, 1) && ctx.Err() == nil, p.Limit().String())
}
