package problem_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/problem"
)

// The oracle is the same problem with the penalties as its weights.
func TestPenalizedEqualsARecount(t *testing.T) {
	testkit.Problems(t, 300, 12, func(p *problem.Problem, random *rand.Rand) {
		s, penalties := problem.NewPenalized(p), make([]int64, p.NumElements())
		for range 40 {
			if open := s.Uncovered(); len(open) > 0 {
				e, by := open[random.IntN(len(open))], random.Int64N(9)
				s.Raise(e, by)
				penalties[e] += by
			}
			set := problem.Set(random.IntN(p.NumSets()))
			if p.IsIncluded(set) || p.IsExcluded(set) {
				continue
			}
			q, sets := p.Reweighted(slices.Clone(penalties)), slices.Concat(p.Included(), s.Chosen())
			without := func(sets []problem.Set, out problem.Set) int64 {
				return testkit.Value(q, sets...) - testkit.Value(q, slices.DeleteFunc(slices.Clone(sets), func(x problem.Set) bool { return x == out })...)
			}
			if s.Value() != testkit.Value(p, sets...) {
				t.Fatalf("the value is %d, want %d", s.Value(), testkit.Value(p, sets...))
			}
			if s.Has(set) {
				if s.Change(set) != -without(sets, set) {
					t.Fatalf("set %d changes %d, but loses %d", set, s.Change(set), without(sets, set))
				}
				s.Remove(set)
				continue
			}
			sets = append(sets, set)
			losses := map[problem.Set]int64{}
			for _, out := range s.Chosen() {
				losses[out] = s.Loss(out)
			}
			for _, o := range s.Overlaps(set) {
				losses[o.Set] = o.Loss
			}
			for out, loss := range losses {
				if loss != without(sets, out) || s.Change(set) != without(sets, set) {
					t.Fatalf("set %d gains %d, and set %d then loses %d", set, s.Change(set), out, loss)
				}
			}
			s.Add(set)
		}
	})
}
