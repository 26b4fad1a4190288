package subset_test

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/subset"
)

// quadratic is worth w[i][i] for each chosen item, and w[i][j] for each chosen pair.
// It is submodular if no pair is worth more than 0.
type quadratic struct {
	w      [][]float64
	chosen []int
	value  float64
	asked  *int // counts the calls of Gain, if it is not nil
}

func (q *quadratic) Value() float64 { return q.value }

func (q *quadratic) Gain(item int) float64 {
	if slices.Contains(q.chosen, item) {
		panic("Gain of a chosen item")
	}
	if q.asked != nil {
		*q.asked++
	}
	gain := q.w[item][item]
	for _, other := range q.chosen {
		gain += q.w[item][other]
	}
	return gain
}

func (q *quadratic) Add(item int) {
	q.value += q.Gain(item)
	q.chosen = append(q.chosen, item)
}

func (q *quadratic) Remove(item int) {
	at := slices.Index(q.chosen, item)
	q.chosen = slices.Delete(q.chosen, at, at+1)
	q.value -= q.Gain(item)
}

type fastQuadratic struct{ quadratic }

func (q *fastQuadratic) SwapGains(in int, gains []float64) {
	for _, out := range q.chosen {
		gains[out] += q.Gain(in) - q.w[in][out]
		for _, other := range q.chosen {
			gains[out] -= q.w[out][other]
		}
	}
}

// weights are small whole numbers of both signs, so that there are many ties.
func weights(n int, submodular bool, random *rand.Rand) [][]float64 {
	w := make([][]float64, n)
	for i := range w {
		w[i] = make([]float64, n)
		for j := range i {
			if w[i][j] = -float64(random.IntN(3)); !submodular {
				w[i][j] += float64(random.IntN(3))
			}
			w[j][i] = w[i][j]
		}
		w[i][i] = float64(random.IntN(8) - 2)
	}
	return w
}

func problemOf(w [][]float64, k int) subset.Problem {
	return subset.Problem{Items: len(w), K: k, New: func() subset.State { return &quadratic{w: w} }}
}

// forProblems calls check on small problems of every kind.
func forProblems(t *testing.T, n int, check func(p subset.Problem, random *rand.Rand)) {
	t.Helper()
	for seed := range uint64(n) {
		random := rng.Stream(seed, 0)
		items, submodular := random.IntN(11), seed&1 != 0
		w := weights(items, submodular, random)
		p := problemOf(w, random.IntN(items+1))
		p.Submodular, p.AtMost = submodular, seed&2 != 0
		if p.AtMost {
			p.K += random.IntN(2)
		}
		if seed&4 != 0 {
			p.New = func() subset.State { return &fastQuadratic{quadratic{w: w}} }
		}
		if check(p, random); t.Failed() {
			t.Fatalf("on the problem of seed %d: %s", seed, p.Limit())
		}
	}
}

func valueOf(p subset.Problem, items []int) float64 {
	state := p.New()
	for _, item := range items {
		state.Add(item)
	}
	return state.Value()
}

// bestNear tries every feasible choice that lacks at most so many of the items, and has
// at most so many others.
func bestNear(p subset.Problem, items []int, distance int) float64 {
	var centre uint
	for _, item := range items {
		centre |= 1 << item
	}
	best := math.Inf(-1)
	for choice := range uint(1) << p.Items {
		size := bits.OnesCount(choice)
		if size > p.K || size < p.K && !p.AtMost || max(bits.OnesCount(choice&^centre), bits.OnesCount(centre&^choice)) > distance {
			continue
		}
		var chosen []int
		for rest := choice; rest != 0; rest &= rest - 1 {
			chosen = append(chosen, bits.TrailingZeros(rest))
		}
		best = max(best, valueOf(p, chosen))
	}
	return best
}

func optimum(p subset.Problem) float64 { return bestNear(p, nil, p.Items) }

func build(t *testing.T, p subset.Problem, c subset.Constructor, alpha float64, random *rand.Rand) *subset.Solution {
	t.Helper()
	s := subset.NewSolution(p)
	must(t, c.Construct(t.Context(), s, alpha, random))
	must(t, s.Check())
	return s
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
