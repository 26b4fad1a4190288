package auto

import (
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/solver/relax"
	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/internal/solver/weighting"
	"github.com/grasp/grasp/problem"
)

// isGuided reports whether runs should keep close to the relaxation. That pays in a multicover with
// costs, where most sets are plainly in or out and elements differ widely in what they cost to cover.
func isGuided(p *problem.Problem) bool { return p.Leveled() && !p.UnitCosts() }

// guidedRule raises every penalty, but slowly, so that they stay near the multipliers.
var guidedRule = weighting.Rule{Move: weighting.RemoveFirst, Inertia: 3000, Raises: 100, Looks: 400}

const (
	guidedOfRuns = 4 // all runs but one in so many are guided
	// A guided run decides the sets whose reduced cost is above a share of the gap, drawn between these.
	narrowest, widest = 0.05, 0.15
)

// beginGuided starts a run on the sets that the relaxation leaves in doubt, from its fractional
// solution and with its multipliers as penalties. It reports false if there are none.
func (r *run) beginGuided(root *relax.Relaxation, best search.Answer, random *rand.Rand) bool {
	if root == nil {
		return false
	}
	share := narrowest + float64((widest-narrowest)*random.Float64())
	near := root.Narrow(root.Bound()-1-int64(share*float64(root.Bound()-best.Value)), nil, nil)
	if near == nil || near.View.Problem.NumSets() == 0 {
		return false
	}
	p := near.View.Problem.Reweighted(slices.Repeat([]int64{1}, near.View.Problem.NumElements()))
	s := problem.NewSolution(p)
	near.Round(s)
	search.Fill(s)
	s.Trim()
	sum := 1e-9
	for e := range p.Elements() {
		sum += near.Multiplier(e)
	}
	r.view, r.search = near.View, weighting.New(p, s.Chosen(), guidedRule, func(e problem.Element) int64 {
		return 1 + int64(float64(guidedRule.Inertia*int64(p.NumElements()))*near.Multiplier(e)/sum)
	}, random)
	return true
}
