// Package strategytest checks, in one call from their author's tests, that a problem's
// states and a strategy keep their contracts. [TestProblem] and [TestSubset] are for states;
// [TestFrameworkConstructor] and [TestFrameworkSearch] for strategies on a problem of your
// own; and [TestConstructor] and [TestLocalSearch] for strategies on coverage.
//
// Every strategy must
//   - neither fail nor panic, and leave the solution feasible;
//   - not keep the solution;
//   - give the same answer for the same random stream, also in concurrent calls;
//   - return soon when its context ends, and look at it unless it is as quick as greedy.
//
// One for coverage must also leave the problem as it is. It is tried on small problems of every
// kind: a number of sets or a budget, weights and costs that are decimal or zero, included,
// excluded and empty sets, limits that allow nothing or everything, and each of the rules.
//
// Run the test with -race to find shared state that happens to do no harm.
package strategytest

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/internal/solver/plugin"
	"github.com/grasp/grasp/internal/solver/step"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

// TestConstructor returns the first way in which c breaks the contract. Beside the
// rules of the package, a constructor keeps the sets that it is given, unless a floor needs their room, and goes on
// until no set that fits adds anything or is needed by a quota.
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
				if before.Has(set) && !after.Has(set) && before.Deficit() == 0 {
					return fmt.Errorf("dropped set %q, which it was given", p.SetName(set))
				}
				if after.Fits(set) && after.Gain(set) > 0 {
					return fmt.Errorf("stopped although set %q fits and adds weight", p.SetName(set))
				}
			}
			return plugin.CheckQuotas(after)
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

func (t strategy) test(problems []*problem.Problem) error {
	forHeeding := problems
	if len(problems) == 0 {
		var err error
		if problems, err = ownProblems(); err != nil {
			return err
		}
		large, err := largeProblem()
		if forHeeding = []*problem.Problem{large}; err != nil {
			return err
		}
	}
	for i, p := range problems {
		if p == nil {
			return fmt.Errorf("problem %d is nil", i+1)
		}
		if err := t.on(p).test(); err != nil {
			return fmt.Errorf("%s, on problem %d (%s): %w", t.name, i+1, describe(p), err)
		}
	}
	for _, p := range forHeeding {
		if err := t.on(p).testHeeds(); err != nil {
			return fmt.Errorf("%s, on a problem of %s: %w", t.name, describe(p), err)
		}
	}
	return nil
}

func (t strategy) on(p *problem.Problem) trial {
	content := contentOf(p)
	var starts [len(alphas)]*problem.Solution
	for variant := range starts {
		starts[variant] = problem.NewSolution(p)
		t.start(starts[variant], variant, streamOf(variant))
	}
	return func(ctx context.Context, variant int, random *rand.Rand) (func() []int, error) {
		before, after := starts[variant].Clone(), starts[variant].Clone()
		err := plugin.Call(unwatched(ctx), after, func() error { return t.call(construct.WithAlpha(ctx, alphas[variant]), after, random) })
		if err == nil {
			err = checkChosen(after)
		}
		switch {
		case err != nil:
		case !slices.Equal(content, contentOf(p)):
			err = errors.New("changed a slice that belongs to the problem; sort or shuffle a copy")
		case unwatched(ctx).Err() == nil:
			err = t.check(before, after)
		}
		return func() []int { return chosen(after) }, err
	}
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

func chosen(s *problem.Solution) (sets []int) {
	for _, set := range slices.Sorted(slices.Values(s.Chosen())) {
		sets = append(sets, int(set))
	}
	return sets
}

// addAtRandom adds up to so many sets that fit.
func addAtRandom(s *problem.Solution, most int, random *rand.Rand) {
	for _, i := range random.Perm(s.Problem().NumSets()) {
		if set := problem.Set(i); most > 0 && s.Fits(set) && s.Gain(set) > 0 {
			s.Add(set)
			most--
		}
	}
}
