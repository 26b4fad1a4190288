package framework_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/grasp/grasp/framework"
)

// oneOf is a state that holds one item, which is its value.
type oneOf struct{ items []int }

func (s *oneOf) Value() float64 {
	if len(s.items) == 0 {
		return 0
	}
	return float64(s.items[0])
}
func (s *oneOf) AppendItems(items []int) []int           { return append(items, s.items...) }
func (s *oneOf) Complete() bool                          { return len(s.items) == 1 }
func (s *oneOf) Add(item int)                            { s.items = []int{item} }
func (s *oneOf) Remove(int)                              { s.items = nil }
func (s *oneOf) Neighborhoods() []framework.Neighborhood { return nil }
func (s *oneOf) Gain(item int) float64 {
	if s.Complete() {
		return framework.Forbidden()
	}
	return float64(item)
}

// counter is an expert that offers one item after the other, and knows that last is the best.
type counter struct {
	framework.None
	planned, best, last int
}

func (c *counter) Next() (framework.Turn, bool) {
	c.planned++
	item := c.planned
	return framework.Turn{
		Name: "count", Run: func(context.Context, *rand.Rand) []int { return []int{item} }, Done: func() { c.best = max(c.best, item) },
	}, true
}
func (c *counter) Tell(items []int) { c.best = items[0] }
func (c *counter) Finished() bool   { return c.best == c.last }

func counted(items, last int) framework.Problem {
	return framework.Problem{
		Items: items, New: func() framework.State { return new(oneOf) },
		Expert: func([]int) framework.Expert { return &counter{last: last} },
	}
}

func TestExpert(t *testing.T) {
	for _, test := range []struct {
		name              string
		config            framework.Config
		value, iterations int
		stop              framework.Stop
	}{
		{"it plans every iteration", framework.Config{}, 9, 9, framework.StopOptimal},
		{"the stop rules hold", framework.Config{Iterations: 3}, 3, 3, framework.StopIterations},
		{"it is told what a named constructor finds", framework.Config{Constructor: framework.Greedy{}}, 9, 1, framework.StopOptimal},
		{"plain GRASP does without it", framework.Config{LocalSearch: framework.None{}, Iterations: 20}, 9, 20, framework.StopIterations},
	} {
		r, err := framework.Run(t.Context(), counted(10, 9), test.config)
		if err != nil || !slices.Equal(r.Items, []int{test.value}) || r.Iterations != test.iterations || r.Stop != test.stop {
			t.Errorf("%s: got %v after %d iterations, stopped by %q, and error %v", test.name, r.Items, r.Iterations, r.Stop, err)
		}
	}
}

func TestExpertIsRecounted(t *testing.T) {
	r, err := framework.Run(t.Context(), counted(4, 9), framework.Config{})
	if err == nil || !strings.Contains(err.Error(), "turn count: the solution has item 4") || r.Value != 3 {
		t.Errorf("got %v and error %v, want 3 and an error about item 4", r.Value, err)
	}
}
