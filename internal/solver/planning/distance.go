package planning

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/solver/order"
	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/problem"
)

// A distance is a constructor of answers that keep their distance from earlier
// ones: each has at least differ sets that the other lacks.
type distance struct {
	differ  int
	earlier [][]problem.Set
	holders map[problem.Set][]int // the earlier answers that have a set
}

// from adds an answer to keep away from.
func (d *distance) from(answer []problem.Set) {
	for _, set := range answer {
		d.holders[set] = append(d.holders[set], len(d.earlier))
	}
	d.earlier = append(d.earlier, answer)
}

// walkLength returns a number of moves. Longer walks end better, but one that the
// time limit cuts off is still hot, so lengths vary and the first walk is short.
func walkLength(s *problem.Solution, first bool, random *rand.Rand) int {
	const least, mostWork = 500, 200_000_000 // a move looks at every chosen set
	perSet, chosen := 100, len(s.Chosen())+1
	if !first {
		perSet = 250 << random.IntN(4)
	}
	return least + min(min(perSet, 10*s.Problem().NumSets())*chosen, mostWork/chosen)
}

// Construct anneals from one of the earlier answers. It leaves s with the included
// sets alone if it meets no answer that is far enough from all of them.
func (d *distance) Construct(ctx context.Context, s *problem.Solution, random *rand.Rand) error {
	w := walk{distance: d, s: s, shared: make([]int, len(d.earlier))}
	for _, set := range s.Chosen() {
		w.count(set, 1)
	}
	for _, set := range d.earlier[random.IntN(len(d.earlier))] {
		w.add(set)
	}
	// Some walks stay close and some roam, in proportion to what a set is worth.
	heat := float64(s.Value()) / float64(len(s.Chosen())+1) / [...]float64{2, 8, 16, 16, 32, 64}[random.IntN(6)]
	moves := walkLength(s, construct.Alpha(ctx) == 0, random)
	if !w.repair() {
		s.Reset()
		return nil
	}
	w.fill()
	w.keep()
	for left := moves; left > 0 && ctx.Err() == nil; left-- {
		w.move(random, heat*float64(left)/float64(moves))
	}
	s.Reset()
	if w.best != nil {
		s.Assign(w.best)
	}
	return nil
}

// A walk never shares so many sets with an earlier answer that this has too few of
// its own. That the walk has enough of its own is what it works towards.
type walk struct {
	*distance
	s      *problem.Solution
	shared []int         // with each earlier answer
	done   []problem.Set // the sets that the current move has added or removed

	best                []problem.Set
	bestValue, bestCost int64
}

// move forces a random set in, mends what that breaks, and undoes it all if the
// result is worse by more than the temperature allows.
func (w *walk) move(random *rand.Rand, temperature float64) {
	in, ok := w.draw(random)
	if !ok {
		return
	}
	value, shortfall := w.s.Value(), w.shortfall()
	w.done = w.done[:0]
	w.add(in)
	// Now and then a second set must go, or must stay, where repair would choose otherwise.
	other, stay := w.s.Chosen()[random.IntN(len(w.s.Chosen()))], in
	switch lot := random.IntN(2 + len(w.s.Chosen())); {
	case lot == 0 && other != in && !w.s.Problem().IsIncluded(other):
		w.remove(other)
	case lot%2 == 1:
		stay = other
	}
	if w.repair(in, stay) {
		// Without enough sets of its own the walk may need smaller ones than greedy's.
		if shortfall == 0 || random.IntN(2) == 0 {
			w.fill()
		}
		w.keep()
		now, loss := w.shortfall(), float64(value-w.s.Value())
		switch {
		case now < shortfall, shortfall > 0 && (now == shortfall || random.IntN(4) == 0):
			return
		case (now == 0 || random.IntN(8) == 0) && loss <= temperature*rng.Exponential(random):
			return
		}
	}
	for _, set := range slices.Backward(slices.Clone(w.done)) {
		if w.s.Has(set) {
			w.remove(set)
		} else {
			w.add(set)
		}
	}
}

// draw returns an unchosen set: most often the better of two that share an element
// with a chosen set, or that cover something new.
func (w *walk) draw(random *rand.Rand) (problem.Set, bool) {
	p, pool := w.s.Problem(), w.s.Uncovered()
	lot := random.IntN(8)
	if chosen := w.s.Chosen(); lot < 4 && len(chosen) > 0 {
		pool = p.Members(chosen[random.IntN(len(chosen))])
	}
	var sets []problem.Set
	if lot < 7 && len(pool) > 0 {
		sets = p.Covering(pool[random.IntN(len(pool))])
	}
	if len(sets) == 0 {
		sets = p.SetsByCost()
	}
	if len(sets) == 0 {
		return 0, false
	}
	set := sets[random.IntN(len(sets))]
	if other := sets[random.IntN(len(sets))]; lot >= 4 && lot < 7 && w.gain(other).Compare(w.gain(set)) > 0 {
		set = other
	}
	return set, !w.s.Has(set) && !p.IsExcluded(set)
}

func (w *walk) gain(set problem.Set) order.Ratio {
	return order.Ratio{Amount: w.s.Gain(set), Per: w.s.Problem().Cost(set)}
}

// repair drops sets other than those that stay until the walk shares few enough with
// each earlier answer and fits the limit. It reports whether it could.
func (w *walk) repair(stay ...problem.Set) bool {
	for i, answer := range w.earlier {
		for w.shared[i] > len(answer)-w.differ {
			if !w.drop(func(set problem.Set) bool { return !slices.Contains(stay, set) && slices.Contains(w.holders[set], i) }) {
				return false
			}
		}
	}
	if w.s.Problem().NumConstraints() > 0 {
		keep := append(stay, -1)[0]
		for out, ok := w.s.InTheWay(keep); ok; out, ok = w.s.InTheWay(keep) {
			w.remove(out)
		}
	}
	for w.s.Slack() < 0 {
		if !w.drop(func(set problem.Set) bool { return !slices.Contains(stay, set) }) {
			return false
		}
	}
	return true
}

// drop removes the weakest set that may go, and reports whether there was one.
func (w *walk) drop(mayGo func(problem.Set) bool) bool {
	weakest, most := problem.Set(-1), order.Ratio{}
	for _, set := range w.s.Chosen() {
		if now := search.Weakness(w.s, set); (weakest < 0 || now.Compare(most) > 0) && !w.s.Problem().IsIncluded(set) && mayGo(set) {
			weakest, most = set, now
		}
	}
	if weakest >= 0 {
		w.remove(weakest)
	}
	return weakest >= 0
}

// fill adds sets greedily while any is allowed.
func (w *walk) fill() {
	p := w.s.Problem()
	for {
		best := problem.Set(-1)
		for _, set := range p.SetsByCost() {
			if p.Cost(set) > w.s.Slack() {
				break
			}
			if (w.s.Gain(set) > 0 || w.s.Needs(set)) && (best < 0 || w.gain(set).Compare(w.gain(best)) > 0) && w.allows(set) && w.s.Fits(set) {
				best = set
			}
		}
		if best < 0 {
			return
		}
		w.add(best)
	}
}

func (w *walk) allows(set problem.Set) bool {
	return !slices.ContainsFunc(w.holders[set], func(i int) bool { return w.shared[i] >= len(w.earlier[i])-w.differ })
}

// shortfall returns how many sets of its own the walk lacks, summed over the
// earlier answers, and how many the quotas lack.
func (w *walk) shortfall() int {
	sum := w.s.Shortfall()
	for _, shared := range w.shared {
		sum += max(0, w.differ-(len(w.s.Chosen())-shared))
	}
	return sum
}

// keep drops the sets that add nothing, since they must not count as a difference,
// and remembers the rest if they are the best answer so far.
func (w *walk) keep() {
	for w.drop(func(set problem.Set) bool { return w.s.Loss(set) == 0 && w.s.CanRemove(set) }) {
		continue
	}
	value, cost := w.s.Value(), w.s.Cost()
	if w.shortfall() == 0 && (w.best == nil || value > w.bestValue || value == w.bestValue && cost < w.bestCost) {
		w.best, w.bestValue, w.bestCost = append(w.best[:0], w.s.Chosen()...), value, cost
	}
}

func (w *walk) add(set problem.Set) {
	if !w.s.Has(set) {
		w.s.Add(set)
		w.count(set, 1)
	}
}

func (w *walk) remove(set problem.Set) {
	w.s.Remove(set)
	w.count(set, -1)
}

func (w *walk) count(set problem.Set, change int) {
	w.done = append(w.done, set)
	for _, i := range w.holders[set] {
		w.shared[i] += change
	}
}
