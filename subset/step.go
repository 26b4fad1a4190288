package subset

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
	s          *Solution
	path, best combination // the items of best are ascending
}

// bestStep returns the best combination of n of the items, or under AtMost of up to n.
// Of equal ones it takes the largest, and then the first.
func bestStep(ctx context.Context, s *Solution, items []int, n int, known ceilings) combination {
	t := &stepper{s: s, best: combination{gain: math.Inf(-1)}}
	if s.p.Submodular {
		t.best = greedyStep(s, items, n, known)
	}
	candidates := make([]candidate, len(items))
	for i, item := range items {
		candidates[i] = candidate{item, known[item]}
	}
	candidates = t.recount(t.ordered(candidates), n)
	for _, c := range candidates {
		known[c.item] = c.gain
	}
	t.search(ctx, candidates, n)
	return t.best
}

// greedyStep returns greedy's next n of the items, for a search to beat.
func greedyStep(s *Solution, items []int, n int, known ceilings) (step combination) {
	for items = slices.Clone(items); len(step.items) < n; items = slices.DeleteFunc(items, s.Has) {
		item := known.best(s, items)
		step.items, step.gain = append(step.items, item), step.gain+known[item]
		s.Add(item)
		known = slices.Clone(known) // Gains on top of a trial are no ceilings without it.
	}
	for _, item := range step.items {
		s.Remove(item)
	}
	slices.Sort(step.items)
	return step
}

// search tries every way to add n of the candidates to the path.
func (t *stepper) search(ctx context.Context, candidates []candidate, n int) {
	p, before := t.s.p, t.path
	for i, c := range candidates {
		window := candidates[i:min(i+n, len(candidates))]
		if len(window) < n && !p.AtMost || p.Submodular && !t.beatsBest(window) {
			return
		}
		if (n == 1 || p.AtMost) && t.beatsBest(window[:1]) {
			t.best = combination{t.pathWith(window[:1]), before.gain + c.gain}
		}
		if n == 1 {
			continue
		}
		if ctx.Err() != nil {
			return
		}
		t.path = combination{append(t.path.items, c.item), before.gain + c.gain}
		t.s.Add(c.item)
		t.search(ctx, t.recount(candidates[i+1:], n-1), n-1)
		t.s.Remove(c.item)
		t.path = before
	}
}

// recount returns the candidates with their gains on top of the path. Where gains only
// fall, it sorts them, and leaves out those that cannot be among the n still to pick.
func (t *stepper) recount(candidates []candidate, n int) []candidate {
	p, fresh := t.s.p, make([]candidate, 0, len(candidates))
	others := t.path.gain
	for _, c := range candidates[:min(n-1, len(candidates))] {
		others += max(c.gain, 0) // A step under AtMost can do without it.
	}
	for _, c := range candidates {
		if p.Submodular && others+c.gain < t.best.gain {
			break
		}
		if gain := t.s.Gain(c.item); gain >= 0 || !p.Submodular || !p.AtMost {
			fresh = append(fresh, candidate{c.item, gain})
		}
	}
	return t.ordered(fresh)
}

// ordered sorts candidates by falling gain, if that allows pruning.
func (t *stepper) ordered(candidates []candidate) []candidate {
	if t.s.p.Submodular {
		slices.SortFunc(candidates, func(a, b candidate) int { return cmp.Or(cmp.Compare(b.gain, a.gain), a.item-b.item) })
	}
	return candidates
}

// beatsBest reports whether the path and more would beat the best step, were their gains to add up.
func (t *stepper) beatsBest(more []candidate) bool {
	gain := t.path.gain
	for _, c := range more {
		gain += c.gain
	}
	if gain != t.best.gain {
		return gain > t.best.gain
	}
	items := t.pathWith(more)
	return cmp.Or(len(t.best.items)-len(items), slices.Compare(items, t.best.items)) < 0
}

// pathWith returns the items of the path and of more, ascending.
func (t *stepper) pathWith(more []candidate) []int {
	items := slices.Clone(t.path.items)
	for _, c := range more {
		items = append(items, c.item)
	}
	slices.Sort(items)
	return items
}
