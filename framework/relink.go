package framework

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/solver/engine"
)

// An answer is a complete solution, as the loop and the elite pool keep it.
type answer struct {
	items  []int
	score  float64
	traits []int // ascending; answers are alike if they share most of them
}

// stretches is into how many an order is cut. Orders are alike if most items are in the same one.
const stretches = 8

func newAnswer(p Problem, items []int, score float64) answer {
	a := answer{items, score, items}
	if p.Ordered {
		a.traits = make([]int, len(items))
		for at, item := range items {
			a.traits[at] = item*stretches + at*stretches/len(items)
		}
		slices.Sort(a.traits)
	}
	return a
}

func noAnswer() answer { return answer{score: math.Inf(-1)} }

func (a answer) exists() bool { return !math.IsInf(a.score, -1) }

// copy makes a the present solution of s, without its traits.
func (a *answer) copy(s *Solution) { a.items, a.score = s.state.AppendItems(a.items[:0]), s.score() }

func (a answer) Items() []int { return a.traits }

// Beats prefers the higher score, and then fewer items.
func (a answer) Beats(other answer) bool {
	return a.score > other.score || a.score == other.score && len(a.items) < len(other.items)
}

// relink is path relinking, after Glover: it walks from one answer towards another, and
// leaves s at the best complete point in the middle half of the way. Near the ends a local
// search would only lead back. It reports whether there was such a point.
func relink(ctx context.Context, s *Solution, from, to []int, rng *rand.Rand) bool {
	best := noAnswer()
	visit := func() (found bool) {
		if s.state.Complete() && s.score() > best.score {
			best.copy(s)
		}
		return best.exists()
	}
	if s.p.Ordered {
		walkOrders(ctx, s, from, to, visit, rng)
	} else {
		walkSets(ctx, s, from, to, visit, rng)
	}
	if best.exists() {
		s.Assign(best.items)
	}
	return best.exists()
}

// relinkLooks is how many of the entering items a step weighs, which keeps a long path
// cheaper than the local search that follows it.
const relinkLooks = 256

// walkSets takes out the items that the goal lacks in a random order, and keeps pace by
// putting in the best of those that only the goal has.
func walkSets(ctx context.Context, s *Solution, from, to []int, visit func() bool, rng *rand.Rand) {
	entering, leaving := engine.Lacking(to, from), engine.Lacking(from, to)
	ins, outs := len(entering), len(leaving)
	length := max(ins, outs)
	if length < 2 {
		return
	}
	rng.Shuffle(ins, func(i, j int) { entering[i], entering[j] = entering[j], entering[i] })
	rng.Shuffle(outs, func(i, j int) { leaving[i], leaving[j] = leaving[j], leaving[i] })
	s.Assign(from)
	var halfway []int
	found := false
	for step, size := 1, len(from); step <= length*3/4 && ctx.Err() == nil; step++ {
		for ; (outs-len(leaving))*length < step*outs; size-- {
			s.state.Remove(leaving[0])
			leaving = leaving[1:]
		}
		for ; size < s.p.most() && ((ins-len(entering))*length < step*ins || !s.state.Complete()); size++ {
			at := s.bestOf(entering)
			if at < 0 {
				break
			}
			s.state.Add(entering[at])
			entering = slices.Delete(entering, at, at+1)
		}
		if 4*step >= length {
			found = visit()
		}
		if step == length/2 {
			halfway = s.Items()
		}
	}
	// Where items block each other in a long ring, as in an assignment, only others can close it.
	if !found && ctx.Err() == nil {
		s.Assign(halfway)
		newBuilder(s).finish(ctx)
		visit()
	}
}

// bestOf returns the place of the best among the first items that can be added, or -1.
func (s *Solution) bestOf(items []int) int {
	best, top := -1, math.Inf(-1)
	for at, looks := 0, 0; at < len(items) && looks < relinkLooks; at++ {
		if gain := s.gain(items[at]); !math.IsInf(gain, -1) {
			if looks++; s.rate(items[at], gain) > top {
				best, top = at, s.rate(items[at], gain)
			}
		}
	}
	return best
}

// walkOrders puts ever more of the items in the order that the goal has them in, among
// the places that they hold. Each point costs a whole construction, so it visits three.
func walkOrders(ctx context.Context, s *Solution, from, to []int, visit func() bool, rng *rand.Rand) {
	if slices.Equal(from, to) {
		return
	}
	const parts, first, last = 8, 3, 5
	turn := make([]int, s.p.Items) // from which part of the way an item follows the goal
	for item := range turn {
		turn[item] = rng.IntN(parts)
	}
	for part := first; part <= last && ctx.Err() == nil; part++ {
		follows := func(item int) bool { return turn[item] < part }
		led := slices.DeleteFunc(slices.Clone(to), func(item int) bool { return !follows(item) })
		var order []int
		for _, item := range from {
			if !follows(item) {
				order = append(order, item)
			} else if len(led) > 0 {
				order, led = append(order, led[0]), led[1:]
			}
		}
		s.follow(ctx, append(order, led...))
		visit()
	}
}

// follow builds a solution that keeps as near to an order as is allowed.
func (s *Solution) follow(ctx context.Context, order []int) {
	s.Assign(nil)
	for range s.p.most() {
		at := slices.IndexFunc(order, func(item int) bool { return !s.forbids(item) })
		if at < 0 {
			break
		}
		s.state.Add(order[at])
		order = slices.Delete(order, at, at+1)
	}
	newBuilder(s).finish(ctx)
}
