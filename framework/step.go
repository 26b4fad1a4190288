package framework

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// A candidate is an item with its gain.
type candidate struct {
	item int
	gain float64
}

// A combination is some items with what they add together.
type combination struct {
	items []int
	gain  float64
}

// A stepper finds one big step. It enumerates, unless the problem is submodular.
//
// If it is, items add no more together than the sum of their gains. So with the
// candidates in order of gain, nothing that starts at one of them can beat the window
// of the next few, and once a window fails, all later ones do. Equal gains stay in
// ascending order, so the window also wins every tie that it stands for: pruning
// chooses the very items that enumeration would.
type stepper struct {
	*builder
	sample     []candidate
	path, best combination // the items of best are ascending, unless their order counts

	levels [][]candidate // scratch space for each number of items still to pick
	trial  []int
}

// prunes reports whether steps can be pruned. Gains for cost do not add up.
func (p Problem) prunes() bool { return p.Submodular && p.Costs == nil }

// bestStep returns the best combination of n of the items, or of fewer that leave the
// solution complete. Of equal ones it takes the largest, and then the first.
func (t *stepper) bestStep(ctx context.Context, items []int, n int) combination {
	for len(t.levels) <= n {
		t.levels = append(t.levels, nil)
	}
	if t.best = (combination{gain: math.Inf(-1)}); t.p.prunes() {
		t.best = t.greedyStep(ctx, items, n)
	}
	t.sample = t.sample[:0]
	for _, item := range items {
		t.sample = append(t.sample, candidate{item, t.ceilings[item]})
	}
	candidates := t.recount(ctx, t.ordered(t.sample), n)
	for _, c := range candidates {
		t.ceilings[c.item] = c.gain
	}
	t.search(ctx, candidates, n)
	return t.best
}

// greedyStep returns greedy's next n of the items, for a search to beat.
func (t *stepper) greedyStep(ctx context.Context, items []int, n int) (step combination) {
	items, ceilings := slices.Clone(items), t.ceilings
	for len(step.items) < n && len(items) > 0 {
		item := t.builder.best(ctx, items, ceilings)
		if math.IsInf(ceilings[item], -1) {
			break
		}
		step.items, step.gain = append(step.items, item), step.gain+ceilings[item]
		t.state.Add(item)
		items = slices.DeleteFunc(items, func(other int) bool { return other == item })
		ceilings = slices.Clone(ceilings) // Gains on top of a trial are no ceilings without it.
	}
	for _, item := range slices.Backward(step.items) {
		t.state.Remove(item)
	}
	if len(step.items) < n {
		return combination{gain: math.Inf(-1)}
	}
	slices.Sort(step.items)
	return step
}

// search tries every way to add n of the candidates to the path.
func (t *stepper) search(ctx context.Context, candidates []candidate, n int) {
	before := t.path
	for i, c := range candidates {
		if t.p.prunes() && !t.beatsBest(window(candidates[i:], n)) {
			return
		}
		if n == 1 {
			t.offer(candidates[i : i+1])
			continue
		}
		if ctx.Err() != nil {
			return
		}
		if t.state.Add(c.item); t.state.Complete() {
			t.offer(candidates[i : i+1])
		}
		t.path = combination{append(t.path.items, c.item), before.gain + c.gain}
		rest := candidates[i+1:]
		if t.p.Ordered {
			rest = t.sample
		}
		t.search(ctx, t.recount(ctx, rest, n-1), n-1)
		t.state.Remove(c.item)
		t.path = combination{t.path.items[:len(before.items)], before.gain}
	}
}

// window returns the first n candidates, less those that a shorter step could do without.
func window(candidates []candidate, n int) []candidate {
	n = min(n, len(candidates))
	for n > 1 && candidates[n-1].gain < 0 {
		n--
	}
	return candidates[:n]
}

// recount returns the candidates that can join the path, with their gains on top of it. Where
// gains only fall, it sorts them, and leaves out those that cannot be among the n still to pick.
func (t *stepper) recount(ctx context.Context, candidates []candidate, n int) []candidate {
	fresh, others := t.levels[n][:0], t.path.gain
	for _, c := range candidates[:min(n-1, len(candidates))] {
		others += max(c.gain, 0)
	}
	prunes := t.p.prunes()
	for i, c := range candidates {
		if prunes && others+c.gain < t.best.gain || i%askEvery == askEvery-1 && ctx.Err() != nil {
			break
		}
		if t.p.Ordered && slices.Contains(t.path.items, c.item) {
			continue
		}
		if gain := t.gain(c.item); !math.IsInf(gain, -1) {
			fresh = append(fresh, candidate{c.item, gain})
		}
	}
	t.levels[n] = fresh
	return t.ordered(fresh)
}

// ordered sorts candidates by falling gain, if that allows pruning.
func (t *stepper) ordered(candidates []candidate) []candidate {
	if t.p.prunes() {
		slices.SortFunc(candidates, func(a, b candidate) int { return cmp.Or(cmp.Compare(b.gain, a.gain), a.item-b.item) })
	}
	return candidates
}

// offer makes the path and one more the best step, if it is.
func (t *stepper) offer(last []candidate) {
	if t.beatsBest(last) {
		t.best = combination{append(t.best.items[:0], t.pathWith(last)...), t.path.gain + last[0].gain}
	}
}

// beatsBest reports whether the path and more would beat the best step, were their gains to add up.
func (t *stepper) beatsBest(more []candidate) bool {
	gain, best := t.path.gain, t.best.gain
	for _, c := range more {
		gain += c.gain
	}
	if t.p.Costs != nil && gain > 0 && best > 0 {
		// By gain for cost, a single item would seldom lose to a step of several.
		if size := len(t.path.items) + len(more); size != len(t.best.items) {
			return size > len(t.best.items)
		}
		gain, best = gain/t.cost(t.path.items, more), best/t.cost(t.best.items, nil)
	}
	if gain != best {
		return gain > best
	}
	items := t.pathWith(more)
	return cmp.Or(len(t.best.items)-len(items), slices.Compare(items, t.best.items)) < 0
}

func (t *stepper) cost(items []int, more []candidate) (cost float64) {
	for _, item := range items {
		cost += t.p.Costs[item]
	}
	for _, c := range more {
		cost += t.p.Costs[c.item]
	}
	return max(cost, leastCost)
}

// pathWith returns the items of the path and of more, as best would hold them.
func (t *stepper) pathWith(more []candidate) []int {
	t.trial = append(t.trial[:0], t.path.items...)
	for _, c := range more {
		t.trial = append(t.trial, c.item)
	}
	if !t.p.Ordered {
		slices.Sort(t.trial)
	}
	return t.trial
}
