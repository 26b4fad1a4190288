package siting

import (
	"math"
	"strconv"
	"testing"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/solver/network"
	"github.com/grasp/grasp/problem"
)

// drawModel returns a question whose relaxation is seldom tight: the distances are no metric, and costs and capacities vary.
func drawModel(t *testing.T, seed uint64) *Model {
	t.Helper()
	const sites, places = 10, 24
	r, b, m := rng.Stream(seed, 0), problem.NewBuilder(), &Model{Objective: Objective(seed % 3)}
	weights, groups := make([]int64, places), make([]string, sites)
	for place := range weights {
		weights[place] = 1 + r.Int64N(9)
	}
	for site := range sites {
		b.SetCost(b.AddSet(strconv.Itoa(site)), float64(2+r.IntN(5)))
		m.Usable, m.Capacities, groups[site] = append(m.Usable, int32(site)), append(m.Capacities, 15+r.Int64N(40)), strconv.Itoa(site%3)
	}
	m.Net = network.Listed(sites, weights, func(links []network.Link, _ int32) []network.Link {
		for _, place := range r.Perm(places)[:places*2/3] {
			links = append(links, network.Link{To: int32(place), Distance: float64(r.IntN(50))})
		}
		return links
	})
	limit := []problem.Limit{problem.AtMost(4), problem.Budget(15)}[r.IntN(2)]
	if m.Objective == Cost {
		limit, m.Spare = problem.Budget(math.MaxFloat64), r.Int64N(2)*r.Int64N(30)
	} else if m.Objective == Distance && r.IntN(2) == 0 {
		m.Capacities = nil
	}
	var err error
	if m.Rules, err = b.Build(limit); err == nil && r.IntN(2) == 0 {
		m.Rules, err = m.Rules.WithRules(problem.Rules{Groups: groups, Quotas: []problem.Quota{{Min: 1, Max: new(2)}}, TooClose: [][2]problem.Set{{0, 1}, {2, 4}}})
	}
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// TestProverFindsTheOptimum starts from the second best plan and has no search to help, so a
// node that is wrongly given up loses the optimum.
func TestProverFindsTheOptimum(t *testing.T) {
	figure := func(m *Model, a Answer) float64 {
		return map[Objective]float64{Served: float64(a.Unserved), Distance: a.Distance, Cost: float64(a.Cost)}[m.Objective]
	}
	branched := 0
	for seed := range uint64(45) {
		m := drawModel(t, seed)
		var best, second Answer
		plan := m.NewPlan()
		for mask := range 1 << m.Net.Sites {
			var sites []int32
			for site := range int32(m.Net.Sites) {
				if mask>>site&1 == 1 {
					sites = append(sites, site)
				}
			}
			if plan.Adopt(sites); len(plan.Sites()) < len(sites) || !m.Feasible(plan.Score()) {
				continue
			}
			if a := plan.Answer(); best.Sites == nil || figure(m, a) < figure(m, best) {
				best, second = a, best
			} else if figure(m, a) > figure(m, best) && (second.Sites == nil || figure(m, a) < figure(m, second)) {
				second = a
			}
		}
		if second.Sites == nil {
			continue
		}
		p := newProver(m, second)
		for p.roundEvery = 0; !p.isFinished(); {
			if p.run(t.Context(), rng.Stream(seed, 1), 10_000, false); p.lowerBound() > figure(m, best)*(1+1e-9) {
				t.Fatalf("seed %d: the bound is %g, but the optimum %g", seed, p.lowerBound(), figure(m, best))
			}
		}
		if got := figure(m, p.incumbent); math.Abs(got-figure(m, best)) > 1e-9*got {
			t.Fatalf("seed %d: the prover ends at %g, but the optimum is %g", seed, got, figure(m, best))
		} else if p.nodes > 4 {
			branched++
		}
	}
	if branched < 10 {
		t.Errorf("only %d cases needed branching", branched)
	}
}
