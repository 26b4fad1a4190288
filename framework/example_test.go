package framework_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/grasp/grasp/framework"
)

var jobs = []struct{ time, due int }{{4, 16}, {3, 4}, {7, 9}, {2, 12}, {5, 15}}

// A schedule is an order of the jobs. To be short, it counts everything anew for each question.
type schedule struct{ order []int }

func tardiness(order []int) (late float64) {
	now := 0
	for _, job := range order {
		now += jobs[job].time
		late += float64(max(now-jobs[job].due, 0))
	}
	return late
}

func (s *schedule) Value() float64                { return tardiness(s.order) }
func (s *schedule) AppendItems(items []int) []int { return append(items, s.order...) }
func (s *schedule) Complete() bool                { return len(s.order) == len(jobs) }
func (s *schedule) Gain(job int) float64 {
	return tardiness(append(slices.Clone(s.order), job)) - s.Value()
}
func (s *schedule) Add(job int) { s.order = append(s.order, job) }
func (s *schedule) Remove(int)  { s.order = s.order[:len(s.order)-1] }

func (s *schedule) Neighborhoods() []framework.Neighborhood {
	exchange := func(i, j int) { s.order[i], s.order[j] = s.order[j], s.order[i] }
	return []framework.Neighborhood{{
		Name: "exchange", Rows: len(jobs), Columns: len(jobs), Apply: exchange,
		Changes: func(i, j int) (out, in int) { return s.order[i], s.order[j] },
		Delta: func(i, j int) float64 {
			if i >= j {
				return framework.Forbidden()
			}
			before := s.Value()
			exchange(i, j)
			defer exchange(i, j)
			return s.Value() - before
		},
	}}
}

// Order five jobs on one machine, so that they are the least late in all.
func Example() {
	p := framework.Problem{Items: len(jobs), Ordered: true, Minimize: true, New: func() framework.State { return new(schedule) }}
	result, err := framework.Run(context.Background(), p, framework.Config{Iterations: 10})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Items, result.Value)
	// Output: [1 2 3 0 4] 7
}
