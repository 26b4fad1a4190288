package construct_test

import (
	"testing"

	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/internal/solver/paper"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/problem"
)

// BenchmarkBS4 is for profiling. tools/benchmark sets it beside enumeration.
func BenchmarkBS4(b *testing.B) {
	var solutions []*problem.Solution
	for i, row := range paper.Published {
		shape := problem.Random{Elements: row.Elements, Sets: row.Sets, MeanSize: float64(row.MeanSize)}
		solutions = append(solutions, problem.NewSolution(testkit.Random(b, shape, row.K, uint64(i))))
	}
	for b.Loop() {
		for _, s := range solutions {
			s.Reset()
			if err := (construct.BigStep{P: 4}).Construct(b.Context(), s, nil); err != nil {
				b.Fatal(err)
			}
		}
	}
}
