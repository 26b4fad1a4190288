package framework

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/grasp/grasp/internal/rng"
)

// A builder is what the constructors share while a solution grows. Its gains are rises
// of the score, and that of a forbidden item is minus infinity.
type builder struct {
	*Solution
	open []int // the items that are not in the solution, less some that can never come in
	room int   // how many more the solution can hold
	// The gains when they were last asked for. Where gains only fall, no item gains more.
	ceilings []float64
}

func newBuilder(s *Solution) *builder {
	open := s.absent()
	return &builder{s, open, s.p.most() - (s.p.Items - len(open)), slices.Repeat([]float64{math.Inf(1)}, s.p.Items)}
}

func (s *Solution) gain(item int) float64 {
	if gain := s.state.Gain(item); !math.IsNaN(gain) {
		return float64(s.sign * gain)
	}
	return math.Inf(-1)
}

// wants reports whether a construction should make an addition of this gain.
func (s *Solution) wants(gain float64) bool {
	return gain > 0 || !math.IsInf(gain, -1) && !s.state.Complete()
}

// leastCost stands in for a cost of 0, so that free items come first, in order of gain.
const leastCost = 1e-100

// rate is what items are ranked by: the gain, or the gain for cost.
func (s *Solution) rate(item int, gain float64) float64 {
	if s.p.Costs == nil {
		return gain
	}
	return gain / max(s.p.Costs[item], leastCost)
}

func (b *builder) add(item int) {
	at := slices.Index(b.open, item)
	b.open, b.room = slices.Delete(b.open, at, at+1), b.room-1
	b.state.Add(item)
}

// best returns the item of the highest rate, and of equal ones the first. Where gains
// only fall it is lazy, after Minoux: it asks only about items whose ceiling could win.
// If ctx ends, it returns the best so far.
func (b *builder) best(ctx context.Context, items []int, ceilings []float64) int {
	best, top := items[0], b.rate(items[0], ceilings[items[0]])
	beats := func(item int) bool {
		rate := b.rate(item, ceilings[item])
		return rate > top || rate == top && item < best
	}
	take := func(item int) { best, top = item, b.rate(item, ceilings[item]) }
	if b.p.Submodular {
		for _, item := range items {
			if beats(item) {
				take(item)
			}
		}
	}
	first := best
	ceilings[first] = b.gain(first)
	take(first)
	for i, item := range items {
		if i%askEvery == askEvery-1 && ctx.Err() != nil {
			break
		}
		if item != first && (!b.p.Submodular || beats(item)) {
			if ceilings[item] = b.gain(item); beats(item) {
				take(item)
			}
		}
	}
	return best
}

// addBest adds the best of the items, and reports whether it was wanted.
func (b *builder) addBest(ctx context.Context, items []int) bool {
	if b.room == 0 || len(items) == 0 {
		return false
	}
	best := b.best(ctx, items, b.ceilings)
	if !b.wants(b.ceilings[best]) {
		return false
	}
	b.add(best)
	return true
}

// addBestOfAll is a step of greedy.
func (b *builder) addBestOfAll(ctx context.Context) bool {
	added := b.addBest(ctx, b.open)
	if !b.p.Ordered {
		b.open = slices.DeleteFunc(b.open, func(item int) bool { return math.IsInf(b.ceilings[item], -1) })
	}
	return added
}

// hurriedAlpha leaves samples of the square root of the items, which still give a fair answer.
const hurriedAlpha = 0.5

// finish completes the solution greedily. Once ctx has ended it looks at samples alone.
func (b *builder) finish(ctx context.Context) {
	for ctx.Err() == nil {
		if !b.addBestOfAll(ctx) && ctx.Err() == nil {
			return
		}
	}
	ctx, random := context.WithoutCancel(ctx), rng.Stream(0, 0)
	for more := true; more; {
		more = b.addBest(ctx, b.sample(hurriedAlpha, 1, random)) || !b.state.Complete() && b.addBestOfAll(ctx)
	}
}

// sample draws the candidates of a step, so many at least. They are valid until the next change.
func (b *builder) sample(alpha float64, least int, random *rand.Rand) []int {
	items := b.open
	size := min(max(sampleSize(len(items), alpha), least), len(items))
	for i := 0; i < size && size < len(items); i++ {
		j := i + random.IntN(len(items)-i)
		items[i], items[j] = items[j], items[i]
	}
	return items[:size]
}

// sampleSize returns n^(1-alpha), rounded up, in the same way on every CPU. A fixed
// share would give little variety among many items, as a like one would stand in.
func sampleSize(n int, alpha float64) int {
	if alpha == 0 || n == 0 {
		return n
	}
	least := float64((1 - alpha) * rng.Log(float64(n)))
	return sort.Search(n, func(size int) bool { return size > 0 && rng.Log(float64(size)) >= least })
}
