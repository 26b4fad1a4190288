package framework_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/internal/rng"
)

// A model is a problem in its plainest form. Its state recounts for every question.
type model struct {
	value    func(items []int) float64
	allowed  func(items []int) bool
	complete func(items []int) bool
	// Each kind of move returns the items that it leads to, and what it changes.
	moves []func(items []int, i, j int) (next []int, out, in int)
	framework.Problem
}

type recounted struct {
	*model
	items []int
}

func (r *recounted) Value() float64                { return r.value(r.items) }
func (r *recounted) AppendItems(items []int) []int { return append(items, r.items...) }
func (r *recounted) Complete() bool                { return r.complete(r.items) }
func (r *recounted) Gain(item int) float64         { return r.delta(append(slices.Clone(r.items), item)) }

func (r *recounted) delta(next []int) float64 {
	if !r.allowed(next) {
		return framework.Forbidden()
	}
	return r.value(next) - r.Value()
}

func (r *recounted) Add(item int) {
	if r.items = append(r.items, item); !r.allowed(r.items) || slices.Index(r.items, item) < len(r.items)-1 {
		panic("a forbidden item was added")
	}
}

func (r *recounted) Remove(item int) {
	at := slices.Index(r.items, item)
	if r.Ordered && at != len(r.items)-1 {
		panic("an item before the last was removed")
	}
	r.items = slices.Delete(r.items, at, at+1)
}

// Neighborhoods gives the first kind of move by rows, and the others one by one.
func (r *recounted) Neighborhoods() (all []framework.Neighborhood) {
	for kind, move := range r.moves {
		delta := func(i, j int) float64 {
			if next, _, _ := move(r.items, i, j); next != nil && r.complete(next) {
				return r.delta(next)
			}
			return framework.Forbidden()
		}
		n := framework.Neighborhood{
			Name: string(rune('a' + kind)), Rows: r.Items, Columns: r.Items, Delta: delta,
			Apply:   func(i, j int) { r.items, _, _ = move(r.items, i, j) },
			Changes: func(i, j int) (out, in int) { _, out, in = move(r.items, i, j); return out, in },
		}
		if kind == 0 {
			n.Delta, n.Deltas = nil, func(i int) (row []float64) {
				for j := range r.Items {
					row = append(row, delta(i, j))
				}
				return row
			}
		}
		all = append(all, n)
	}
	return all
}

func replace(items []int, out, in int) ([]int, int, int) {
	if !slices.Contains(items, out) || slices.Contains(items, in) {
		return nil, 0, 0
	}
	next := slices.Clone(items)
	next[slices.Index(items, out)] = in
	return next, out, in
}

func flip(items []int, row, item int) ([]int, int, int) {
	switch at := slices.Index(items, item); {
	case row > 0:
		return nil, 0, 0
	case at >= 0:
		return slices.Delete(slices.Clone(items), at, at+1), item, framework.NoItem
	}
	return append(slices.Clone(items), item), framework.NoItem, item
}

func exchange(items []int, i, j int) ([]int, int, int) {
	if i >= j {
		return nil, 0, 0
	}
	next := slices.Clone(items)
	next[i], next[j] = next[j], next[i]
	return next, next[i], next[j]
}

func insert(items []int, i, j int) ([]int, int, int) {
	if i == j {
		return nil, 0, 0
	}
	return slices.Insert(slices.Delete(slices.Clone(items), i, i+1), j, items[i]), items[i], items[i]
}

// newModel returns, by the seed, a knapsack, a colouring, or a schedule in which item 0 comes before item 1.
func newModel(seed uint64) *model {
	random := rng.Stream(seed, 0)
	m := &model{Problem: framework.Problem{Items: 9, Minimize: seed&1 == 1}}
	var w [9][9]float64
	for a := range w {
		for b := range w {
			w[a][b] = float64(random.IntN(15) - 7)
		}
	}
	m.value = func(items []int) (value float64) {
		for at, a := range items {
			for _, b := range items[:at+1] {
				if value += w[b][a]; !m.Ordered {
					value += w[a][b]
				}
			}
		}
		return value
	}
	switch seed / 2 % 3 {
	case 0:
		for range m.Items {
			m.Costs = append(m.Costs, float64(random.IntN(5)))
		}
		m.allowed = func(items []int) bool {
			cost := 0.0
			for _, item := range items {
				cost += m.Costs[item]
			}
			return cost <= 8
		}
		m.complete = func([]int) bool { return true }
		m.moves = append(m.moves, replace, flip)
	case 1:
		m.allowed = func(items []int) bool {
			var coloured [3]int
			for _, item := range items {
				coloured[item/3]++
			}
			return slices.Max(coloured[:]) <= 1
		}
		m.complete = func(items []int) bool { return len(items) == 3 }
		m.moves = append(m.moves, replace)
	case 2:
		m.Items, m.Ordered = 5, true
		m.allowed = func(items []int) bool {
			at := slices.Index(items, 1)
			return at < 0 || slices.Contains(items[:at], 0)
		}
		m.complete = func(items []int) bool { return len(items) == m.Items }
		m.moves = append(m.moves, insert, exchange)
	}
	m.New = func() framework.State { return &recounted{model: m} }
	return m
}

// optimum tries every way to go on from the items.
func (m *model) optimum(items []int) float64 {
	best := math.NaN()
	if m.complete(items) {
		best = m.value(items)
	}
	for item := range m.Items {
		next := append(slices.Clone(items), item)
		if !slices.Contains(items, item) && m.allowed(next) && (m.Ordered || slices.IsSorted(next)) {
			if value := m.optimum(next); math.IsNaN(best) || m.Better(value, best) {
				best = value
			}
		}
	}
	return best
}

// betterNeighbour returns a better solution one move away, or nil.
func (m *model) betterNeighbour(items []int) []int {
	for _, move := range m.moves {
		for cell := range m.Items * m.Items {
			next, _, _ := move(items, cell/m.Items, cell%m.Items)
			if next != nil && m.allowed(next) && m.complete(next) && m.Better(m.value(next), m.value(items)) {
				return next
			}
		}
	}
	return nil
}

func forModels(t *testing.T, n uint64, check func(m *model, random *rand.Rand)) {
	t.Helper()
	for seed := range n {
		if check(newModel(seed), rng.Stream(seed, 1)); t.Failed() {
			t.Fatalf("on the model of seed %d", seed)
		}
	}
}

func noError(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
