package subset

import (
	"slices"

	"github.com/grasp/grasp/framework"
)

// General returns p as a problem of the framework, for all its searches and for package
// command. Its neighborhoods are "flip", which adds or drops an item where the size is
// free, and "swap". The problem must pass [Problem.Check].
func (p Problem) General() framework.Problem {
	return framework.Problem{
		Items: p.Items, Most: p.most(), Costs: p.Costs, Minimize: p.Minimize, Submodular: p.Submodular,
		New: func() framework.State { return general{NewSolution(p)} },
	}
}

// SolutionOf gives a strategy of the framework the subset behind a solution of
// [Problem.General]. It panics on a solution of any other problem.
func SolutionOf(s *framework.Solution) *Solution {
	own := s.State().(general).Solution
	own.general = s
	return own
}

// General returns s as a solution of the framework, so that its strategies can work on s.
func (s *Solution) General() *framework.Solution {
	if s.general == nil {
		p := s.p.General()
		p.New = func() framework.State {
			if s.general == nil {
				return general{s}
			}
			return general{NewSolution(s.p)}
		}
		s.general = framework.NewSolution(p)
	}
	return s.general
}

// general is a subset as the framework sees it.
type general struct{ *Solution }

func (g general) AppendItems(items []int) []int { return append(items, g.chosen...) }

func (g general) Complete() bool { return len(g.chosen) >= g.p.least() }

func (g general) Gain(item int) float64 {
	if !g.Fits(item) {
		return framework.Forbidden()
	}
	return g.Solution.Gain(item)
}

func (g general) Neighborhoods() []framework.Neighborhood {
	m := &moves{general: g}
	swap := framework.Neighborhood{Name: "swap", Rows: g.p.Items, Deltas: m.swapsOut, Apply: m.swap, Changes: func(out, in int) (int, int) { return out, in }}
	if swapper, ok := g.state.(Swapper); ok {
		swap.Deltas = func(in int) []float64 { return m.swapsIn(swapper, in) }
		swap.Apply = func(in, at int) { m.swap(g.chosen[at], in) }
		swap.Changes = func(in, at int) (int, int) { return g.chosen[at], in }
	}
	if g.p.least() == g.p.most() {
		return []framework.Neighborhood{swap}
	}
	return []framework.Neighborhood{{Name: "flip", Rows: 1, Columns: g.p.Items, Delta: m.flipDelta, Apply: m.flip, Changes: m.flipped}, swap}
}

// moves are those of any subset. A row of swaps belongs to the item that comes in if the state
// is a Swapper, and else to the one that goes out, as that is how each weighs many at once.
type moves struct {
	general
	deltas, gains []float64
	others        []int
}

func (m *moves) flipDelta(_, item int) float64 {
	if !m.has[item] {
		return m.Gain(item)
	}
	if len(m.chosen) <= m.p.least() {
		return framework.Forbidden()
	}
	if dropper, ok := m.state.(Dropper); ok {
		return -m.finite("Loss", dropper.Loss(item))
	}
	m.state.Remove(item)
	defer m.state.Add(item)
	return -m.finite("Gain", m.state.Gain(item))
}

func (m *moves) flip(_, item int) {
	if m.has[item] {
		m.Remove(item)
	} else {
		m.Add(item)
	}
}

func (m *moves) flipped(_, item int) (out, in int) {
	if m.has[item] {
		return item, framework.NoItem
	}
	return framework.NoItem, item
}

func (m *moves) swap(out, in int) {
	m.Remove(out)
	m.Add(in)
}

// swapsOut returns the deltas of putting each item in the place of out.
func (m *moves) swapsOut(out int) []float64 {
	if !m.has[out] {
		return nil
	}
	m.state.Remove(out)
	defer m.state.Add(out)
	loss := m.state.Gain(out)
	m.deltas = m.deltas[:0]
	for in, chosen := range m.has {
		delta := framework.Forbidden()
		if !chosen && m.maySwap(out, in) {
			delta = m.finite("Gain", m.state.Gain(in)-loss)
		}
		m.deltas = append(m.deltas, delta)
	}
	return m.deltas
}

// swapsIn returns the deltas of putting in in the place of each chosen item.
func (m *moves) swapsIn(swapper Swapper, in int) []float64 {
	if m.has[in] || len(m.chosen) == 0 {
		return nil
	}
	if m.gains == nil {
		m.gains, m.deltas = make([]float64, m.p.Items), make([]float64, m.p.most())
	}
	for _, out := range m.chosen {
		m.gains[out] = 0
	}
	swapper.SwapGains(in, m.gains)
	deltas, gains, sum := m.deltas[:len(m.chosen)], m.gains, 0.0
	for at, out := range m.chosen {
		deltas[at] = gains[out]
		sum += gains[out]
	}
	m.finite("SwapGains", sum)
	if costs := m.p.Costs; costs != nil {
		lacking := costs[in] - m.left
		for at, out := range m.chosen {
			if costs[out] < lacking {
				deltas[at] = framework.Forbidden()
			}
		}
	}
	for at := 0; at < len(deltas) && m.p.Allowed != nil; at++ {
		if !m.allowedWithout(m.chosen[at], in) {
			deltas[at] = framework.Forbidden()
		}
	}
	return deltas
}

func (m *moves) maySwap(out, in int) bool {
	return (m.p.Costs == nil || m.p.Costs[out] >= m.p.Costs[in]-m.left) && (m.p.Allowed == nil || m.allowedWithout(out, in))
}

func (m *moves) allowedWithout(out, in int) bool {
	at, _ := slices.BinarySearch(m.chosen, out)
	m.others = append(append(m.others[:0], m.chosen[:at]...), m.chosen[at+1:]...)
	return m.p.Allowed(m.others, in)
}
