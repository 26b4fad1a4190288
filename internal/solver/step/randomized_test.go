package step

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/problem"
)

// start returns a limited stepper of s, and the sets that it may take.
func start(s *problem.Solution, size int, e limits) (*limitedStepper, []problem.Set) {
	t := newLimitedStepper(s.Problem(), openWeights(s), size, e)
	for set := range s.Problem().Sets() {
		t.gains[set] = s.Gain(set)
	}
	return t, slices.Collect(s.Problem().Sets())
}

func TestMasksGiveTheGainsOfLists(t *testing.T) {
	testkit.Problems(t, 300, 25, func(p *problem.Problem, random *rand.Rand) {
		s := problem.NewSolution(p)
		lists, masks, sets := newListOverlay(s), newMaskOverlay(p), slices.Collect(p.Sets())
		want, got, depth := make([]int64, len(sets)), make([]int64, len(sets)), 0
		lists.gains(want, sets)
		masks.load(lists, candidates{sets, want})
		for range 2 * len(sets) {
			if set := sets[random.IntN(len(sets))]; depth == 0 || random.IntN(3) > 0 {
				lists.push(set)
				masks.push(set)
				depth++
			} else {
				lists.pop()
				masks.pop()
				depth--
			}
			lists.gains(want, sets)
			if masks.gains(got, sets); !slices.Equal(got, want) {
				t.Fatalf("the gains are %v, not %v", got, want)
			}
		}
	})
}

func TestAnUnlimitedStepOfKSetsFindsTheOptimum(t *testing.T) {
	testkit.Problems(t, 600, 12, func(p *problem.Problem, random *rand.Rand) {
		if !p.UnitCosts() {
			return
		}
		s := problem.NewSolution(p)
		stepper, sets := start(s, 12, limits{listed: 12, nodes: math.MaxInt})
		if s.AddAll(stepper.fill(t.Context(), sets, s.Slack(), 12, random)); s.Value() != testkit.Optimum(p) || s.Check() != nil {
			t.Errorf("got %d, want %d: %v", s.Value(), testkit.Optimum(p), s.Check())
		}
	})
}

// Steps of one set are greedy's, however often the pool is drawn anew. Longer ones fill the room too.
func TestThePoolHidesNoBetterSet(t *testing.T) {
	p := testkit.Random(t, problem.Random{Elements: 3000, Sets: 2 * manySets, MeanSize: 8}, 200, 1)
	s := problem.NewSolution(p)
	stepper, sets := start(s, 1, constructing)
	for _, taken := range stepper.fill(t.Context(), sets, s.Slack(), 1, rng.Stream(1, 0)) {
		for set := range p.Sets() {
			if s.Gain(set) > s.Gain(taken) {
				t.Fatalf("took a gain of %d before one of %d", s.Gain(taken), s.Gain(set))
			}
		}
		s.Add(taken)
	}
	long := problem.NewSolution(p)
	if Randomized(t.Context(), long, 6, openWeights(long), rng.Stream(1, 0)); s.Slack() != 0 || long.Slack() != 0 {
		t.Errorf("room is left for %d and %d sets", s.Slack(), long.Slack())
	}
}

func TestARefillIsWorthWhatItSaid(t *testing.T) {
	tried := 0
	testkit.Problems(t, 400, 20, func(p *problem.Problem, random *rand.Rand) {
		s := problem.NewSolution(p)
		Fill(s)
		r := NewRefiller(s, 1+random.IntN(4))
		for range 20 {
			drop := slices.DeleteFunc(slices.Clone(s.Chosen()), func(set problem.Set) bool { return p.IsIncluded(set) || random.IntN(2) == 0 })
			if len(drop) == 0 {
				continue
			}
			tried++
			in, delta := r.Try(t.Context(), drop, random)
			after := append(slices.DeleteFunc(slices.Clone(s.Chosen()), func(set problem.Set) bool { return slices.Contains(drop, set) }), in...)
			if !testkit.Feasible(p, after...) || testkit.Value(p, after...) != s.Value()+delta || slices.Contains(in, drop[0]) {
				t.Fatalf("from %v, %v for %v does not gain %d", s.Chosen(), in, drop, delta)
			}
			if random.IntN(2) == 0 {
				if r.Apply(drop, in); !slices.Equal(sorted(s), slices.Sorted(slices.Values(after))) {
					t.Fatalf("chose %v, want %v", s.Chosen(), after)
				}
			}
		}
	})
	if tried < 1000 {
		t.Errorf("only %d refills were tried", tried)
	}
}

func TestWeightsLearnFromEarlierAnswers(t *testing.T) {
	b := problem.NewBuilder()
	b.AddSet("a", "twice", "once")
	b.AddSet("b", "twice", "nothing")
	b.AddSet("c", "never")
	b.SetWeight(b.AddElement("nothing"), 0)
	p, err := b.Build(problem.AtMost(2))
	if err != nil {
		t.Fatal(err)
	}
	var m Memory
	for range 2 * remembered {
		m = m.With(p, []problem.Set{0, 1}, false)
	}
	const twice, once, nothing, never = 0, 1, 2, 3
	sums := func(p *problem.Problem) (sums [4]float64) {
		for seed := range uint64(300) {
			for e, weight := range Weights(WithMemory(t.Context(), m), p, 0.2, rng.Stream(seed, 0)) {
				sums[e] += float64(weight)
			}
		}
		return sums
	}
	if w := sums(p); w[nothing] != 0 || w[never] < 1.3*w[once] || w[once] < 1.3*w[twice] || len(m.recent) != remembered {
		t.Errorf("the weights add up to %v, from %d answers", w, len(m.recent))
	}
	other, err := p.WithLimit(problem.AtMost(1))
	if w := sums(other); err != nil || w[never] > 1.1*w[twice] {
		t.Errorf("another problem's weights add up to %v: %v", w, err)
	}
}

func TestNormalHasMeanZeroAndDeviationOne(t *testing.T) {
	const n = 40000
	var sum, squares float64
	for random, i := rng.Stream(1, 0), 0; i < n; i++ {
		x := normal(random)
		sum, squares = sum+x, squares+float64(x*x)
	}
	if math.Abs(sum/n) > 0.02 || math.Abs(squares/n-1) > 0.03 {
		t.Errorf("the mean is %g and the variance %g", sum/n, squares/n)
	}
}
