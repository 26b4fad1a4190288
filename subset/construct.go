package subset

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// A Constructor completes a partial solution. Alpha, from 0 to 1, suggests how far it
// should stray from its best choice: [Run] suggests 0 first, and more later.
//
// It must be safe for concurrent use, draw random numbers from rng alone, return soon
// after ctx ends, and not keep s.
type Constructor interface {
	Construct(ctx context.Context, s *Solution, alpha float64, rng *rand.Rand) error
}

// ConstructorFunc makes a function a [Constructor].
type ConstructorFunc func(ctx context.Context, s *Solution, alpha float64, rng *rand.Rand) error

// Construct calls f.
func (f ConstructorFunc) Construct(ctx context.Context, s *Solution, alpha float64, rng *rand.Rand) error {
	return f(ctx, s, alpha, rng)
}

// Greedy takes the item of the highest gain at each step, and of equal ones the first.
type Greedy struct{}

// Construct completes s.
func (Greedy) Construct(_ context.Context, s *Solution, _ float64, _ *rand.Rand) error {
	fill(s, s.Unchosen)
	return nil
}

func (Greedy) String() string { return "greedy" }

// fill adds the best of the candidates until there is no room, or none is wanted.
func fill(s *Solution, candidates func() []int) {
	for known := newCeilings(s); s.Room() > 0; {
		best := known.best(s, candidates())
		if !s.wants(known[best]) {
			return
		}
		s.Add(best)
	}
}

// ceilings are the gains of the items when they were last asked for. Where gains only
// fall, and while a solution only grows, no item gains more than that.
type ceilings []float64

func newCeilings(s *Solution) ceilings { return slices.Repeat([]float64{math.Inf(1)}, s.p.Items) }

// best returns the item of the highest gain, and of equal ones the first. Where gains
// only fall it is lazy, after Minoux: it asks only about items whose ceiling could win.
func (c ceilings) best(s *Solution, items []int) int {
	first := slices.MaxFunc(items, func(a, b int) int { return cmp.Compare(c[a], c[b]) })
	best := first
	c[first] = s.Gain(first)
	beats := func(item int) bool { return c[item] > c[best] || c[item] == c[best] && item < best }
	for _, item := range items {
		if item != first && (!s.p.Submodular || beats(item)) {
			if c[item] = s.Gain(item); beats(item) {
				best = item
			}
		}
	}
	return best
}

// Randomized draws each item evenly from those whose gain is at least
// max - alpha (max - min). With alpha 0 it is Grossman and Wool's greedy, which
// breaks ties at random.
type Randomized struct {
	// Alpha is from 0 to 1. If it is nil, the suggested one is used.
	Alpha *float64
	// Repeats is how many solutions to build, keeping the best. The default is the
	// published 20 when alpha is 0, and 1 otherwise.
	Repeats int
}

const publishedRepeats = 20

// Construct completes s.
func (r Randomized) Construct(ctx context.Context, s *Solution, alpha float64, rng *rand.Rand) error {
	alpha, err := settings(alpha, r.Alpha, "repeats", r.Repeats)
	if err != nil {
		return err
	}
	if r.Repeats == 0 && alpha == 0 {
		r.Repeats = publishedRepeats
	}
	keepBest(ctx, s, r.Repeats, func(int) {
		for s.Room() > 0 && ctx.Err() == nil {
			items := shortlist(s, alpha)
			if len(items) == 0 {
				return
			}
			s.Add(items[rng.IntN(len(items))])
		}
		fill(s, s.Unchosen)
	})
	return nil
}

func (Randomized) String() string { return "randomized" }

// shortlist returns GRASP's restricted candidate list.
func shortlist(s *Solution, alpha float64) (items []int) {
	var wanted []candidate
	low, high := math.Inf(1), math.Inf(-1)
	for _, item := range s.Unchosen() {
		if gain := s.Gain(item); s.wants(gain) {
			wanted, low, high = append(wanted, candidate{item, gain}), min(low, gain), max(high, gain)
		}
	}
	least := high
	if alpha > 0 {
		least = min(high, low+float64((1-alpha)*(high-low)))
	}
	for _, c := range wanted {
		if c.gain >= least {
			items = append(items, c.item)
		}
	}
	return items
}

// settings checks a constructor's count, and returns its own alpha or else the suggested one.
func settings(suggested float64, own *float64, name string, count int) (alpha float64, err error) {
	alpha = *cmp.Or(own, &suggested)
	if !(alpha >= 0 && alpha <= 1) {
		return 0, fmt.Errorf("alpha is %g; it must be from 0 to 1", alpha)
	}
	if count < 0 {
		return 0, fmt.Errorf("%s is %d; it must be 1 or more", name, count)
	}
	return alpha, nil
}

// keepBest runs attempt n times from the same start, and once at least, and leaves s
// at the first of the best results.
func keepBest(ctx context.Context, s *Solution, n int, attempt func(i int)) {
	start := s.Chosen()
	attempt(0)
	best, value := s.Chosen(), s.Value()
	for i := 1; i < n && ctx.Err() == nil; i++ {
		s.Assign(start)
		if attempt(i); s.Value() > value {
			best, value = s.Chosen(), s.Value()
		}
	}
	s.Assign(best)
}
