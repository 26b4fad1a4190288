package grasp

import (
	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/problem"
)

// A ranking puts the sets of one answer after another in order.
type ranking struct {
	s     *problem.Solution
	picks []Pick // without their losses
}

func newRanking(p *problem.Problem) *ranking { return &ranking{s: problem.NewSolution(p)} }

func (r *ranking) assign(sets []problem.Set) {
	r.s.Assign(sets)
	r.picks = r.picks[:0]
	ranked, gains := search.Ranked(r.s.Problem(), sets)
	for i, set := range ranked {
		r.pick(set, gains[i])
	}
}

// extend ranks an answer that has all the sets of the last one below those, and reports whether it has.
// It costs only what the answer adds.
func (r *ranking) extend(sets []problem.Set) bool {
	var added []problem.Set
	for _, set := range sets {
		if !r.s.Has(set) {
			added = append(added, set)
		}
	}
	const few = 32 // To rank more by looking at each again and again is slower than to start afresh.
	if len(added) > few || len(sets)-len(added) != len(r.picks) || len(r.picks) != len(r.s.Chosen()) {
		return false
	}
	for ; len(added) > 0; added = added[1:] {
		for i, set := range added {
			if r.s.Gain(set) > r.s.Gain(added[0]) {
				added[0], added[i] = set, added[0]
			}
		}
		r.pick(added[0], r.s.Gain(added[0]))
		r.s.Add(added[0])
	}
	return true
}

func (r *ranking) pick(set problem.Set, gain int64) {
	p := r.s.Problem()
	r.picks = append(r.picks, Pick{Set: set, Name: p.SetName(set), Gain: p.WeightScale().Float(gain), Cost: p.CostScale().Float(p.Cost(set))})
}

func (r *ranking) selected() []Pick {
	picks, weight := append(make([]Pick, 0, len(r.picks)), r.picks...), r.s.Problem().WeightScale().Float
	for i := range picks {
		picks[i].Loss = weight(r.s.Loss(picks[i].Set))
	}
	return picks
}
