package command_test

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/command"
	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/subset"
)

// A miss is how far the sum of the chosen numbers is from a goal.
type miss struct {
	numbers []float64
	excess  float64
}

func (m *miss) Value() float64        { return math.Abs(m.excess) }
func (m *miss) Gain(item int) float64 { return math.Abs(m.excess+m.numbers[item]) - m.Value() }
func (m *miss) Add(item int)          { m.excess += m.numbers[item] }
func (m *miss) Remove(item int)       { m.excess -= m.numbers[item] }

// readSum reads a goal, and then the numbers of which k are to come close to it.
func readSum(r io.Reader, params *command.Params) (framework.Problem, error) {
	var numbers []float64
	for {
		var x float64
		if _, err := fmt.Fscan(r, &x); err == io.EOF && len(numbers) > 0 { //nolint:errorlint // Fscan does not wrap it
			break
		} else if err != nil {
			return framework.Problem{}, fmt.Errorf("number %d: %w", len(numbers)+1, err)
		}
		numbers = append(numbers, x)
	}
	p := subset.Problem{Items: len(numbers) - 1, K: params.Int("k", 3), Minimize: true, New: func() subset.State {
		return &miss{numbers[1:], -numbers[0]}
	}}
	return p.General(), p.Check()
}

// This main has solve, compare, tune, report, worker and strategies for subset sum.
func ExampleProgram() {
	command.Program{Name: "sum", ReadWith: readSum}.Main()
}

// sum is the program of that name in the scripts.
var sum = command.Program{Name: "sum", ReadWith: readSum, LocalSearches: []command.FrameworkSearch{{
	Name: "again", Usage: "runs another search several times",
	New: func(p *command.Params) (framework.LocalSearch, error) {
		times, search := p.Int("times", 2), command.Search[framework.LocalSearch](p, "search", "tabu:moves=3")
		return framework.Chain(slices.Repeat([]framework.LocalSearch{search}, times)), nil
	},
}, {
	Name: "panic",
	New: func(*command.Params) (framework.LocalSearch, error) {
		return framework.LocalSearchFunc(func(context.Context, *framework.Solution, *rand.Rand) error { panic("on purpose") }), nil
	},
}}}
