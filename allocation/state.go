package allocation

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/internal/solver/siting"
	"github.com/grasp/grasp/problem"
)

// General returns the problem as package framework sees it, for any of its strategies. Item i is
// site i. The included sites are part of every state, and are never among its items.
//
// The value is the weight served, the distance, or the cost of the sites. To the latter two, a
// choice that serves too little adds a penalty that is more than any other choice has. The moves
// are "add", "swap" and, where costs count, "drop".
func (p *Problem) General() framework.Problem {
	rules := p.model.Rules
	general := framework.Problem{
		Items: rules.NumSets(), New: func() framework.State { return &state{p: p, plan: p.model.NewPlan()} },
		Minimize: p.question.Goal != MostServed, Submodular: true, Most: p.mostSites() - len(rules.Included()),
		Expert: func(start []int) framework.Expert { return p.newExpert(start) },
	}
	if !rules.UnitCosts() {
		for s := range rules.Sets() {
			general.Costs = append(general.Costs, rules.CostScale().Float(rules.Cost(s)))
		}
	}
	return general
}

// mostSites returns the most that fit the limit.
func (p *Problem) mostSites() (count int) {
	rules := p.model.Rules
	for left := rules.Budget(); count < rules.NumSets() && rules.Cost(rules.SetsByCost()[count]) <= left; count++ {
		left -= rules.Cost(rules.SetsByCost()[count])
	}
	return count
}

func (p *Problem) value(s siting.Score) float64 {
	m := p.model
	switch m.Objective {
	case siting.Served:
		return p.weight(m.Net.Total - s.Unserved)
	case siting.Cost:
		return m.Rules.CostScale().Float(s.Cost) + float64(float64(s.Unserved)*m.Rules.CostScale().Float(m.Rules.Budget()+1))
	}
	return (s.Distance + float64(float64(s.Unserved)*p.penalty())) / p.units
}

// penalty is for each unit that is not served, and is more than any choice's distance.
func (p *Problem) penalty() float64 {
	n := p.model.Net
	return float64(float64(n.Total+int64(n.Sites))*n.Farthest) + 1
}

// IsAnswer reports whether a value of [Problem.General] is that of a choice that serves enough.
func (p *Problem) IsAnswer(value float64) bool {
	return p.question.Goal == MostServed || value < p.value(siting.Score{Unserved: 1})
}

// items returns the sites that are not included.
func (p *Problem) items(sites []int32) []int {
	return slices.DeleteFunc(convert[int](sites), func(site int) bool { return p.model.Rules.IsIncluded(problem.Set(site)) })
}

// A state is a plan as a [framework.State].
type state struct {
	p      *Problem
	plan   *siting.Plan
	deltas []float64
}

const none = siting.None

func (s *state) Value() float64                { return s.p.value(s.plan.Score()) }
func (s *state) AppendItems(items []int) []int { return append(items, s.p.items(s.plan.Sites())...) }
func (s *state) Complete() bool                { return s.plan.KeepsQuotas() }
func (s *state) Forbids(item int) bool         { return !s.plan.Allows(none, int32(item)) }
func (s *state) Gain(item int) float64         { return s.delta(none, int32(item)) }
func (s *state) Add(item int)                  { s.plan.Move(none, int32(item)) }
func (s *state) Remove(item int)               { s.plan.Move(int32(item), none) }

func (s *state) delta(out, in int32) float64 {
	if !s.plan.Allows(out, in) {
		return framework.Forbidden()
	}
	return s.p.value(s.plan.Try(out, in)) - s.Value()
}

// Neighborhoods has a row of swaps for each site that may enter, and a column for each that is open.
func (s *state) Neighborhoods() []framework.Neighborhood {
	sites, most := s.p.model.Net.Sites, s.p.mostSites()
	open := func(column int) int32 {
		if column < len(s.plan.Sites()) {
			return s.plan.Sites()[column]
		}
		return int32(sites) // which no move allows
	}
	moves := func(name string, rows, columns int, move func(i, j int) (out, in int32)) framework.Neighborhood {
		return framework.Neighborhood{
			Name: name, Rows: rows, Columns: columns,
			Delta: func(i, j int) float64 {
				if out, in := move(i, j); int(out) < sites {
					return s.delta(out, in)
				}
				return framework.Forbidden()
			},
			Apply: func(i, j int) { s.plan.Move(move(i, j)) },
			Changes: func(i, j int) (int, int) {
				out, in := move(i, j)
				return int(out), int(in)
			},
		}
	}
	add := moves("add", 1, sites, func(_, j int) (int32, int32) { return none, int32(j) })
	swap := moves("swap", sites, most, func(i, j int) (int32, int32) { return open(j), int32(i) })
	if s.p.model.Capacities == nil {
		swap.Deltas = s.swaps
	}
	if s.p.model.Rules.UnitCosts() && !s.p.question.Goal.IsCover() { // To drop a site could only be a step back.
		return []framework.Neighborhood{add, swap}
	}
	return []framework.Neighborhood{moves("drop", 1, most, func(_, j int) (int32, int32) { return open(j), none }), add, swap}
}

// swaps prices a site against all the open ones in one pass.
func (s *state) swaps(in int) []float64 {
	most := max(len(s.deltas), len(s.plan.Sites()))
	if s.deltas == nil {
		most = s.p.mostSites()
	}
	s.deltas = slices.Grow(s.deltas[:0], most)[:most]
	for j := range s.deltas {
		s.deltas[j] = math.NaN()
	}
	now := s.Value()
	s.plan.TrySwaps(int32(in), func(j int, score siting.Score) { s.deltas[j] = s.p.value(score) - now })
	return s.deltas
}

// An expert is the default strategy as a [framework.Expert].
type expert struct {
	*siting.Search
	FastSwap
	p *Problem
}

func (p *Problem) newExpert(start []int) expert {
	if len(start) == 0 {
		return expert{Search: p.model.NewSearch(nil), p: p}
	}
	return expert{Search: p.model.NewSearch(convert[int32](start)), p: p}
}

func (e expert) Next() (framework.Turn, bool) {
	job, ok := e.Plan()
	return framework.Turn{Name: job.Name, Done: job.Done, Run: func(ctx context.Context, rng *rand.Rand) []int {
		if found, isNew := job.Run(ctx, rng); isNew && found.Short == 0 {
			return e.p.items(found.Sites)
		}
		return nil
	}}, ok
}

func (e expert) Tell(items []int) { e.Search.Tell(e.p.answer(items)) }
func (e expert) Finished() bool   { return e.Proof().Final }

func (p *Problem) answer(items []int) siting.Answer {
	plan := p.model.NewPlan()
	plan.Adopt(convert[int32](items))
	return plan.Answer()
}

// FastSwap is the descent that the default strategy uses. Without capacities it is Whitaker's fast
// swap, and ends where no swap gains. With them it tries the swaps that the prices of the
// allocation make most promising. On any other problem it is [framework.Descent].
type FastSwap struct{}

// Improve makes moves until it finds none that improves s.
func (FastSwap) Improve(ctx context.Context, s *framework.Solution, rng *rand.Rand) error {
	own, ok := s.State().(*state)
	if !ok {
		return framework.Descent{}.Improve(ctx, s, rng)
	}
	own.plan.Improve(ctx, rng)
	return nil
}

func (FastSwap) String() string { return "swap" }
