package strategytest_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/grasp/grasp/strategytest"
	"github.com/grasp/grasp/subset"
)

// root is the square root of the sum of the chosen numbers, with one fault at most.
type root struct {
	fault string
	sum   *float64
	items []int
}

func (r *root) Value() float64 {
	if r.fault == "order" && len(r.items) > 0 {
		return math.Sqrt(*r.sum) + float64(r.items[0])
	}
	return math.Sqrt(*r.sum)
}

func (r *root) Gain(item int) float64 {
	gain := math.Sqrt(*r.sum+float64(item)) - math.Sqrt(*r.sum)
	switch {
	case r.fault == "sign":
		return -gain
	case r.fault == "rare" && item == 7 && len(r.items) == 3:
		return gain - 1e-4
	case r.fault == "infinite":
		return math.Inf(1)
	case r.fault == "asking":
		*r.sum++
	case r.fault == "order" && len(r.items) == 0:
		return gain + float64(item)
	case r.fault == "panic":
		return float64(r.items[item])
	}
	return gain
}

func (r *root) Add(item int) { *r.sum, r.items = *r.sum+float64(item), append(r.items, item) }

func (r *root) Remove(item int) {
	if r.fault != "remove" {
		*r.sum, r.items = *r.sum-float64(item), slices.DeleteFunc(r.items, func(other int) bool { return other == item })
	}
}

func (r *root) SwapGains(in int, gains []float64) {
	for _, out := range r.items {
		if r.fault != "swap" {
			gains[out] = math.Sqrt(*r.sum+float64(in-out)) - math.Sqrt(*r.sum)
		}
	}
}

// square is the square of the sum, whose gains rise.
type square struct{ sum int }

func (s *square) Value() float64        { return float64(s.sum * s.sum) }
func (s *square) Gain(item int) float64 { return float64(item * (2*s.sum + item)) }
func (s *square) Add(item int)          { s.sum += item }
func (s *square) Remove(item int)       { s.sum -= item }

func TestSubsetFindsEachFault(t *testing.T) {
	check := func(name string, p subset.Problem, want string) {
		t.Helper()
		if err := strategytest.TestSubset(p); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
	for fault, want := range map[string]string{
		"none": "", "sign": "but Add changes", "rare": "Gain(7)", "infinite": "gave +Inf", "asking": "after asking", "order": "in a new state",
		"panic": "panic at state_test.go", "remove": "changes the value by 0", "swap": `neighborhood "swap"`, "shared": "share nothing",
	} {
		shared := new(float64)
		check(fault, subset.Problem{Items: 12, K: 5, Submodular: true, New: func() subset.State {
			if fault == "shared" {
				return &root{sum: shared}
			}
			return &root{fault: fault, sum: new(float64)}
		}}, want)
	}
	p := subset.Problem{Items: 6, K: 6, New: func() subset.State { return new(square) }}
	check("rising gains", p, "")
	p.Submodular = true
	check("rising gains, declared to fall", p, "not Submodular")
	p.K = 0
	check("nothing to choose", p, "nothing to check")
}
