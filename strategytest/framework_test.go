package strategytest_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/strategytest"
)

const seats = 24

// seating gives each guest a seat, as the item guest*seats + seat, with one fault at most.
type seating struct {
	fault string
	seat  []int
}

func worth(guest, seat int) float64 { return float64((guest + 3) * (seat + 5) * (guest + seat) % 31) }

func (s *seating) Value() (sum float64) {
	for _, item := range s.AppendItems(nil) {
		sum += worth(item/seats, item%seats)
	}
	return sum
}

func (s *seating) AppendItems(items []int) []int {
	for guest, seat := range s.seat {
		if seat >= 0 {
			items = append(items, guest*seats+seat)
		}
	}
	return items
}

func (s *seating) Gain(item int) float64 {
	if s.seat[item/seats] >= 0 || slices.Contains(s.seat, item%seats) {
		return framework.Forbidden()
	}
	return worth(item/seats, item%seats)
}

func (s *seating) Complete() bool  { return !slices.Contains(s.seat, -1) }
func (s *seating) Add(item int)    { s.seat[item/seats] = item % seats }
func (s *seating) Remove(item int) { s.seat[item/seats] = -1 }

func (s *seating) Neighborhoods() []framework.Neighborhood {
	return []framework.Neighborhood{{
		Name: "exchange", Rows: seats, Columns: seats,
		Apply: func(a, b int) { s.seat[a], s.seat[b] = s.seat[b], s.seat[a] },
		Delta: func(a, b int) float64 {
			switch {
			case a > b || a == b && s.fault != "idle":
				return framework.Forbidden()
			case a == 3 && b == 7 && s.fault == "rare":
				return 1000
			}
			return worth(a, s.seat[b]) + worth(b, s.seat[a]) - worth(a, s.seat[a]) - worth(b, s.seat[b])
		},
		Changes: func(a, b int) (out, in int) {
			if s.fault == "changes" {
				return a, b
			}
			return a*seats + s.seat[a], a*seats + s.seat[b]
		},
	}}
}

func seatingWith(fault string) framework.Problem {
	return framework.Problem{Items: seats * seats, New: func() framework.State { return &seating{fault, slices.Repeat([]int{-1}, seats)} }}
}

func wants(t *testing.T, err error, want string) {
	t.Helper()
	if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestProblemFindsEachFaultOfAMove(t *testing.T) {
	for fault, want := range map[string]string{"none": "", "rare": "move (3, 7) has the delta 1000", "idle": "changes nothing", "changes": "Changes("} {
		wants(t, strategytest.TestProblem(seatingWith(fault)), want)
	}
}

func TestBrokenFrameworkStrategies(t *testing.T) {
	forgetful := framework.LocalSearchFunc(func(ctx context.Context, s *framework.Solution, rng *rand.Rand) error {
		err := framework.Descent{}.Improve(ctx, s, rng)
		s.Neighborhoods()[0].Apply(0, 1)
		return err
	})
	wants(t, strategytest.TestFrameworkSearch(forgetful, seatingWith("none")), "made the value worse")
	idle := framework.ConstructorFunc(func(context.Context, *framework.Solution, float64, *rand.Rand) error { return nil })
	wants(t, strategytest.TestFrameworkConstructor(idle, seatingWith("none")), "not complete")
}

// Between two assignments there is often no third that has only their items.
func TestAssignmentsAreRelinked(t *testing.T) {
	const iterations = 40
	got, err := framework.Run(t.Context(), seatingWith("none"), framework.Config{Iterations: iterations, LocalSearch: framework.Auto{Sweeps: 1}})
	relinked := 0
	for _, job := range got.Jobs {
		if strings.HasPrefix(job.Name, "relink") {
			relinked += job.Runs
		}
	}
	if err != nil || relinked < iterations*3/4 {
		t.Errorf("%d of %d iterations relinked: %v", relinked, iterations, err)
	}
}
