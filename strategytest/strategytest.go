// Package strategytest checks that a constructor or a local search keeps its
// contract, in one call from its author's tests. [TestSubset] does the same for the
// objective of a subset problem.
//
// The checks of a strategy try small problems of every kind: a number of sets or a budget,
// weights and costs that are decimal or zero, included and excluded sets, empty
// sets, and limits that allow nothing or everything. On each the strategy must
//   - neither fail nor panic, and leave the solution feasible;
//   - leave the problem as it is, and not keep the solution;
//   - give the same sets for the same random stream, also in concurrent calls;
//   - return soon when its context has ended, with a feasible solution.
//
// Run the test with -race to find shared state that happens to do no harm.
package strategytest

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/solver/plugin"
	"github.com/grasp/grasp/internal/solver/step"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

// TestConstructor returns the first way in which c breaks the contract. Beside the
// rules of the package, a constructor keeps the sets that it is given, and goes on
// until no set that fits adds anything.
//
// If problems are given, they are tried in place of the package's own.
func TestConstructor(c construct.Constructor, problems ...*problem.Problem) error {
	if c == nil {
		return errors.New("the constructor is nil")
	}
	return strategy{
		name: "constructor " + plugin.Name(c), call: c.Construct,
		start: func(s *problem.Solution, variant int, random *rand.Rand) { addAtRandom(s, variant%2, random) },
		check: func(before, after *problem.Solution) error {
			p := before.Problem()
			for set := range p.Sets() {
				if before.Has(set) && !after.Has(set) {
					return fmt.Errorf("dropped set %q, which it was given", p.SetName(set))
				}
				if after.Fits(set) && after.Gain(set) > 0 {
					return fmt.Errorf("stopped although set %q fits and adds weight", p.SetName(set))
				}
			}
			return nil
		},
	}.test(problems)
}

// TestLocalSearch returns the first way in which l breaks the contract. Beside the
// rules of the package, a local search never ends on a lower value than it was given.
//
// If problems are given, they are tried in place of the package's own.
func TestLocalSearch(l localsearch.LocalSearch, problems ...*problem.Problem) error {
	if l == nil {
		return errors.New("the local search is nil")
	}
	return strategy{
		name: "local search " + plugin.Name(l), call: l.Improve,
		start: func(s *problem.Solution, _ int, random *rand.Rand) {
			addAtRandom(s, s.Problem().NumSets(), random)
			step.MeetQuotas(s)
		},
		check: func(before, after *problem.Solution) error {
			if scale := before.Problem().WeightScale(); after.Value() < before.Value() {
				return fmt.Errorf("lowered the value from %s to %s", scale.Format(before.Value()), scale.Format(after.Value()))
			}
			return nil
		},
	}.test(problems)
}

// A strategy is a constructor or a local search under test.
type strategy struct {
	name  string
	call  func(context.Context, *problem.Solution, *rand.Rand) error
	start func(s *problem.Solution, variant int, random *rand.Rand) // makes what the strategy is given
	check func(before, after *problem.Solution) error               // the rules of the phase
}

// The variants of a call differ in their start, their random stream and their alpha.
var alphas = [...]float64{0, 0, 0.3, 1}

// returnTimeout is how long a call may take once its context has ended.
var returnTimeout = 10 * time.Second

var errNoReturn = errors.New("did not return after its context had ended")

func (t strategy) test(problems []*problem.Problem) error {
	if len(problems) == 0 {
		var err error
		if problems, err = ownProblems(); err != nil {
			return err
		}
	}
	for i, p := range problems {
		if p == nil {
			return fmt.Errorf("problem %d is nil", i+1)
		}
		if err := t.testOn(p); err != nil {
			return fmt.Errorf("%s, on problem %d (%s): %w", t.name, i+1, describe(p), err)
		}
	}
	return nil
}

func (t strategy) testOn(p *problem.Problem) error {
	content := contentOf(p)
	// This comes first, because a strategy that never returns would hang the rest.
	ended := t.testEnded(p)
	if errors.Is(ended, errNoReturn) {
		return ended
	}
	var solutions [len(alphas)]*problem.Solution
	var sets [len(alphas)][]problem.Set
	for variant := range alphas {
		before, after, err := t.try(context.Background(), p, variant)
		if err != nil {
			return err
		}
		if !slices.Equal(content, contentOf(p)) {
			return errors.New("changed a slice that belongs to the problem; sort or shuffle a copy")
		}
		if err := t.check(before, after); err != nil {
			return err
		}
		solutions[variant], sets[variant] = after, chosen(after)
	}
	again := func(variant int, cause string) error {
		_, after, err := t.try(context.Background(), p, variant)
		if err == nil && !slices.Equal(chosen(after), sets[variant]) {
			return errors.New("gave other sets for the same start and random stream: " + cause)
		}
		return err
	}
	for variant, s := range solutions {
		if err := again(variant, "it may use the clock, a map's order, global random numbers or state from earlier calls"); err != nil {
			return err
		}
		if !slices.Equal(chosen(s), sets[variant]) {
			return errors.New("changed a solution from an earlier call")
		}
	}
	if ended != nil {
		return fmt.Errorf("with a context that has ended: %w", ended)
	}
	var group errgroup.Group
	for variant := range alphas {
		group.Go(func() error { return again(variant, "it is not safe for concurrent use") })
	}
	return group.Wait()
}

func (t strategy) testEnded(p *problem.Problem) error {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	returned := make(chan error, 1)
	go func() {
		_, _, err := t.try(ctx, p, 0)
		returned <- err
	}()
	select {
	case err := <-returned:
		return err
	case <-time.After(returnTimeout):
		return errNoReturn
	}
}

// try calls the strategy once.
func (t strategy) try(ctx context.Context, p *problem.Problem, variant int) (before, after *problem.Solution, err error) {
	before, random := problem.NewSolution(p), rng.Stream(1, uint64(variant))
	t.start(before, variant, random)
	after, ctx = before.Clone(), construct.WithAlpha(ctx, alphas[variant])
	err = plugin.Call(ctx, after, func() error { return t.call(ctx, after, random) })
	if err == nil {
		err = checkChosen(after)
	}
	return before, after, err
}

// checkChosen finds out whether the slice from Chosen was written to. The
// solution knows each set's place in it, so that derails later moves.
func checkChosen(s *problem.Solution) error {
	probe := s.Clone()
	for _, set := range s.Chosen() {
		if plugin.Protect(func() error { probe.Remove(set); return nil }) != nil || slices.Contains(probe.Chosen(), set) {
			return errors.New("changed the slice that Chosen returns; sort or shuffle a copy")
		}
	}
	return nil
}

func chosen(s *problem.Solution) []problem.Set { return slices.Sorted(slices.Values(s.Chosen())) }

// addAtRandom adds up to so many sets that fit.
func addAtRandom(s *problem.Solution, most int, random *rand.Rand) {
	for _, i := range random.Perm(s.Problem().NumSets()) {
		if set := problem.Set(i); most > 0 && s.Fits(set) && s.Gain(set) > 0 {
			s.Add(set)
			most--
		}
	}
}
