package strategytest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/internal/solver/plugin"
	"github.com/grasp/grasp/subset"
)

const (
	walks      = 4    // the first runs alone, and the others at once
	walkSteps  = 200  // of each walk, once it has been complete
	itemsAsked = 16   // for their gains at each step
	tolerance  = 1e-9 // of the numbers' size, for rounding
)

// TestProblem returns the first way in which the states of p break their contract. It adds
// and removes items and makes moves at random, and checks that
//   - each gain and delta is the change in value that Add or Apply then gives;
//   - a move leaves the state complete, and changes the items that it says;
//   - the value and the gains are those of a new state with the same items;
//   - asking changes nothing, and states share nothing that changes;
//   - no item does more good after an addition, if p is declared Submodular.
func TestProblem(p framework.Problem) error {
	if err := p.Check(); err != nil {
		return err
	}
	walk := func(number int) error {
		w := &stateWalk{p: p, random: streamOf(number)}
		if err := plugin.Protect(w.run); err != nil {
			return fmt.Errorf("with the items %v: %w", w.items, err)
		}
		return nil
	}
	if err := walk(0); err != nil {
		return err
	}
	var group errgroup.Group
	for number := 1; number < walks; number++ {
		group.Go(func() error { return walk(number) })
	}
	return group.Wait()
}

// TestSubset is [TestProblem] for a subset problem. The deltas of its neighborhood "swap"
// come from SwapGains, and those of "flip" from Loss, where the state has them.
func TestSubset(p subset.Problem) error {
	if err := p.Check(); err != nil {
		return err
	}
	// A solution reads a number that is not finite as 0, and only says so once it is complete.
	err := plugin.Protect(func() error {
		s := subset.NewSolution(p)
		if err := (subset.Greedy{}).Construct(context.Background(), s, 0, nil); err != nil || !s.General().State().Complete() {
			return err
		}
		return s.Check()
	})
	if err != nil {
		return err
	}
	return TestProblem(p.General())
}

// A stateWalk takes one state through many changes.
type stateWalk struct {
	p      framework.Problem
	random *rand.Rand
	s      *framework.Solution
	state  framework.State
	items  []int   // as the state last listed them
	size   float64 // the largest value so far, whose rounding a running sum still carries
}

func (w *stateWalk) run() error {
	w.s = framework.NewSolution(w.p)
	if w.state, w.items = w.s.State(), w.s.Items(); len(w.items) > 0 {
		return errors.New("a new state has items; states must share nothing that changes")
	}
	if len(w.candidates()) == 0 {
		return cmp.Or(w.s.Check(), errors.New("no item can be added, so there is nothing to check"))
	}
	// A new state costs an Add for each item, so of a long way up only the start is compared.
	for goal := 1 + w.random.IntN(w.p.Items); (len(w.items) < goal || !w.state.Complete()) && len(w.candidates()) > 0; {
		if err := w.checked(w.add, len(w.items) < walkSteps); err != nil {
			return err
		}
	}
	if err := w.everyMove(); err != nil {
		return err
	}
	for range walkSteps {
		step := w.remove
		switch draw := w.random.IntN(4); {
		case draw < 2 && w.state.Complete():
			step = w.move
		case (draw < 3 || len(w.items) == 0) && len(w.candidates()) > 0:
			step = w.add
		}
		if err := w.checked(step, true); err != nil {
			return err
		}
	}
	return nil
}

// checked takes a step. What the state itself finds wrong comes first, as the likelier cause.
func (w *stateWalk) checked(step func() error, compare bool) error {
	err := step()
	if w.items = w.s.Items(); err == nil && compare {
		err = w.compareWithNew()
	}
	if own, ok := w.state.(interface{ Check() error }); ok && w.state.Complete() {
		return cmp.Or(own.Check(), err)
	}
	return err
}

// differ reports whether two numbers are further apart than rounding at that size explains,
// or not finite. Two that are both forbidden agree.
func differ(a, b, size float64) bool {
	return !(math.Abs(a-b) <= min(tolerance*max(size, math.Abs(a), math.Abs(b)), math.MaxFloat64) || math.IsNaN(a) && math.IsNaN(b))
}

func (w *stateWalk) value() float64 {
	value := w.state.Value()
	w.size = max(w.size, math.Abs(value))
	return value
}

// absent returns a few items at random that the state lacks, and that pass a test.
func (w *stateWalk) absent(passes func(item int) bool) (items []int) {
	for _, item := range w.random.Perm(w.p.Items) {
		if len(items) < itemsAsked && !slices.Contains(w.items, item) && passes(item) {
			items = append(items, item)
		}
	}
	return items
}

func (w *stateWalk) candidates() []int {
	return w.absent(func(item int) bool {
		return (w.p.Most == 0 || len(w.items) < w.p.Most) && !math.IsNaN(w.state.Gain(item))
	})
}

func (w *stateWalk) add() error {
	before, items := w.value(), w.candidates()
	gains := make([]float64, len(items))
	for i, item := range items {
		gains[i] = w.state.Gain(item)
	}
	if now := w.value(); math.IsNaN(now) || differ(now, before, w.size) {
		return fmt.Errorf("the value was %g, and is %g after asking for gains; it must be finite and stay", before, now)
	}
	w.state.Add(items[0])
	if change := w.value() - before; differ(change, gains[0], w.size) {
		return fmt.Errorf("Gain(%d) is %g, but Add changes the value by %g", items[0], gains[0], change)
	}
	for i := 1; i < len(items) && w.p.Submodular && len(w.items)+1 != w.p.Most; i++ {
		if now := w.state.Gain(items[i]); w.p.Better(now, gains[i]) && differ(now, gains[i], w.size) {
			return fmt.Errorf("adding %d takes Gain(%d) from %g to %g, so the problem is not Submodular", items[0], items[i], gains[i], now)
		}
	}
	return w.expectItems(fmt.Sprintf("Add(%d)", items[0]), append(slices.Clone(w.items), items[0]))
}

func (w *stateWalk) remove() error {
	at, before := len(w.items)-1, w.value()
	if !w.p.Ordered {
		at = w.random.IntN(len(w.items))
	}
	out := w.items[at]
	w.state.Remove(out)
	if change, gain := w.value()-before, w.state.Gain(out); differ(-change, gain, w.size) {
		return fmt.Errorf("Remove(%d) changes the value by %g, but Gain(%[1]d) is then %[3]g", out, change, gain)
	}
	return w.expectItems(fmt.Sprintf("Remove(%d)", out), slices.Delete(slices.Clone(w.items), at, at+1))
}

func (w *stateWalk) expectItems(call string, want []int) error {
	if !w.p.Ordered {
		slices.Sort(want)
	}
	if got := w.s.Items(); !slices.Equal(got, want) {
		return fmt.Errorf("after %s, AppendItems should give %v", call, want)
	}
	return nil
}

func (w *stateWalk) compareWithNew() error {
	const causes = "Remove or Apply may leave something behind, the order may matter, or states may share memory"
	before, fresh := w.value(), w.p.New()
	for _, item := range w.items {
		if math.IsNaN(fresh.Gain(item)) {
			return fmt.Errorf("a new state forbids item %d after those before it: %s", item, causes)
		}
		fresh.Add(item)
	}
	if now := w.value(); differ(now, before, w.size) {
		return fmt.Errorf("the value went from %g to %g when another state was used; states must share nothing that changes", before, now)
	}
	if want := fresh.Value(); differ(before, want, w.size) {
		return fmt.Errorf("the value is %g, but %g in a new state: %s", before, want, causes)
	}
	if got := w.state.Complete(); got != fresh.Complete() {
		return fmt.Errorf("Complete is %t, but not so in a new state: %s", got, causes) //nolint:staticcheck // It names the method.
	}
	for _, item := range w.absent(func(int) bool { return w.p.Most == 0 || len(w.items) < w.p.Most }) {
		if got, want := w.state.Gain(item), fresh.Gain(item); differ(got, want, w.size) {
			return fmt.Errorf("Gain(%d) is %g, but %g in a new state: %s", item, got, want, causes)
		}
	}
	return nil
}
