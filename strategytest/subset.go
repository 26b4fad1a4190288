package strategytest

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/solver/plugin"
	"github.com/grasp/grasp/subset"
)

const (
	walks      = 4    // the first runs alone, and the others at once
	walkMoves  = 200  // of each walk, once it has K items
	itemsAsked = 16   // for their gains at each move
	tolerance  = 1e-9 // of the numbers' size, for rounding
)

// TestSubset returns the first way in which the states of p break their contract. It
// adds and removes items at random, and checks that
//   - each gain is the rise in value that Add then gives, and every number is finite;
//   - the value and the gains are those of a new state with the same items;
//   - asking changes nothing, and states share nothing that changes;
//   - no gain rises with an addition, if p is declared Submodular;
//   - SwapGains, if the state has it, gives what Remove and Add do.
func TestSubset(p subset.Problem) error {
	if err := p.Check(); err != nil {
		return err
	}
	if p.K = min(p.K, p.Items); p.K == 0 {
		return errors.New("no item can be chosen, so there is nothing to check")
	}
	walk := func(number uint64) error {
		w := &stateWalk{p: p, random: rng.Stream(1, number)}
		if err := plugin.Protect(w.run); err != nil {
			return fmt.Errorf("with the items %v: %w", w.chosen, err)
		}
		return nil
	}
	if err := walk(0); err != nil {
		return err
	}
	var group errgroup.Group
	for number := range uint64(walks - 1) {
		group.Go(func() error { return walk(1 + number) })
	}
	return group.Wait()
}

// A stateWalk takes one state through many moves.
type stateWalk struct {
	p      subset.Problem
	random *rand.Rand
	state  subset.State
	chosen []int
	size   float64 // the largest value so far, whose rounding a running sum still carries
}

func (w *stateWalk) run() error {
	w.state = w.p.New()
	for move := range w.p.K + walkMoves {
		var err error
		if len(w.chosen) == w.p.K || move > w.p.K && len(w.chosen) > 0 && w.random.IntN(2) == 0 {
			err = w.remove()
		} else {
			err = w.add()
		}
		// A new state costs K moves, so of a long way up only the start is compared.
		if err == nil && (move < walkMoves || move >= w.p.K) {
			err = w.compareWithNew()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// differ reports whether two numbers are not finite, or further apart than rounding explains.
func (w *stateWalk) differ(a, b float64) bool {
	return !(math.Abs(a-b) <= min(tolerance*max(w.size, math.Abs(a), math.Abs(b)), math.MaxFloat64))
}

func (w *stateWalk) value() float64 {
	value := w.state.Value()
	w.size = max(w.size, math.Abs(value))
	return value
}

// unchosen returns a few unchosen items at random.
func (w *stateWalk) unchosen() (items []int) {
	for _, item := range w.random.Perm(w.p.Items) {
		if len(items) < itemsAsked && !slices.Contains(w.chosen, item) {
			items = append(items, item)
		}
	}
	return items
}

func (w *stateWalk) add() error {
	items, before := w.unchosen(), w.value()
	gains := make([]float64, len(items))
	for i, item := range items {
		gains[i] = w.state.Gain(item)
	}
	if now := w.value(); w.differ(now, before) {
		return fmt.Errorf("the value was %g, and is %g after asking for gains; it must be finite and stay", before, now)
	}
	w.state.Add(items[0])
	if rise := w.value() - before; w.differ(rise, gains[0]) {
		return fmt.Errorf("Gain(%d) is %g, but Add raises the value by %g", items[0], gains[0], rise)
	}
	for i := 1; i < len(items) && w.p.Submodular; i++ {
		if now := w.state.Gain(items[i]); now > gains[i] && w.differ(now, gains[i]) {
			return fmt.Errorf("adding %d raises Gain(%d) from %g to %g, so the problem is not Submodular", items[0], items[i], gains[i], now)
		}
	}
	w.chosen = append(w.chosen, items[0])
	return nil
}

func (w *stateWalk) remove() error {
	at, ins, before := w.random.IntN(len(w.chosen)), w.unchosen(), w.value()
	out := w.chosen[at]
	var promised []float64
	if swapper, ok := w.state.(subset.Swapper); ok {
		for _, in := range ins {
			gains := make([]float64, w.p.Items)
			swapper.SwapGains(in, gains)
			promised = append(promised, gains[out])
		}
	}
	w.state.Remove(out)
	loss := before - w.value()
	if gain := w.state.Gain(out); w.differ(loss, gain) {
		return fmt.Errorf("Remove(%d) lowers the value by %g, but its Gain is then %g", out, loss, gain)
	}
	for i, gain := range promised {
		if rise := w.state.Gain(ins[i]) - loss; w.differ(rise, gain) {
			return fmt.Errorf("SwapGains(%d) gives %g for item %d, but that swap raises the value by %g", ins[i], gain, out, rise)
		}
	}
	w.chosen = slices.Delete(w.chosen, at, at+1)
	return nil
}

func (w *stateWalk) compareWithNew() error {
	before, fresh := w.value(), w.p.New()
	for _, item := range slices.Sorted(slices.Values(w.chosen)) {
		fresh.Add(item)
	}
	if now := w.value(); w.differ(now, before) {
		return fmt.Errorf("the value went from %g to %g when another state was used; states must share nothing that changes", before, now)
	}
	const causes = "Remove may not undo Add, the order may matter, or states may share memory"
	if want := fresh.Value(); w.differ(before, want) {
		return fmt.Errorf("the value is %g, but %g in a new state: %s", before, want, causes)
	}
	for _, item := range w.unchosen() {
		if got, want := w.state.Gain(item), fresh.Gain(item); w.differ(got, want) {
			return fmt.Errorf("Gain(%d) is %g, but %g in a new state: %s", item, got, want, causes)
		}
	}
	return nil
}
