package strategytest

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/internal/solver/plugin"
)

// TestFrameworkConstructor returns the first way in which c breaks the contract on p. Beside
// the rules of the package, a constructor keeps the items that it is given, and completes
// the solution unless it comes to a dead end.
func TestFrameworkConstructor(c framework.Constructor, p framework.Problem) error {
	if c == nil {
		return errors.New("the constructor is nil")
	}
	return testOnProblem("constructor "+plugin.Name(c), p, func(ctx context.Context, s *framework.Solution, variant int, random *rand.Rand) error {
		if items := s.Candidates(); variant%2 == 1 && len(items) > 0 {
			s.State().Add(items[streamOf(variant).IntN(len(items))])
		}
		given := s.Items()
		if err := c.Construct(ctx, s, alphas[variant], random); err != nil {
			return err
		}
		if len(given) > 0 && !slices.Contains(s.Items(), given[0]) {
			return fmt.Errorf("dropped item %d, which it was given", given[0])
		}
		if ended := unwatched(ctx).Err() != nil; !s.State().Complete() && (ended || len(s.Candidates()) == 0) {
			return nil //nolint:nilerr // A constructor may give up when ctx ends.
		}
		return s.Check()
	})
}

// TestFrameworkSearch returns the first way in which l breaks the contract on p. Beside the
// rules of the package, a local search leaves a complete solution, and never a worse one.
func TestFrameworkSearch(l framework.LocalSearch, p framework.Problem) error {
	if l == nil {
		return errors.New("the local search is nil")
	}
	if err := p.Check(); err != nil {
		return err
	}
	var starts [len(alphas)][]int
	for variant := range starts {
		const tries, goodStart = 20, 4 // iterations: to get past dead ends, and to get well beyond a descent
		result, err := framework.Run(context.Background(), p, framework.Config{
			Constructor: framework.Randomized{Alpha: new(1.0)}, LocalSearch: framework.None{}, Iterations: tries, Seed: uint64(variant),
		})
		if err == nil && variant%2 == 1 { // From a good start, a search that loses its best shows it.
			result, err = framework.Run(context.Background(), p, framework.Config{Start: result.Items, Iterations: goodStart, Seed: uint64(variant)})
		}
		if starts[variant] = result.Items; err != nil {
			return fmt.Errorf("there is no solution to start from: %w", err)
		}
	}
	return testOnProblem("local search "+plugin.Name(l), p, func(ctx context.Context, s *framework.Solution, variant int, random *rand.Rand) error {
		s.Assign(starts[variant])
		before := s.Value()
		if err := l.Improve(ctx, s, random); err != nil && !plugin.CutShort(unwatched(ctx), err) {
			return err
		}
		if after := s.Value(); p.Better(before, after) && differ(before, after, 0) {
			return fmt.Errorf("made the value worse, from %g to %g", before, after)
		}
		return s.Check()
	})
}

func testOnProblem(name string, p framework.Problem, call func(context.Context, *framework.Solution, int, *rand.Rand) error) error {
	if err := p.Check(); err != nil {
		return err
	}
	try := trial(func(ctx context.Context, variant int, random *rand.Rand) (items func() []int, err error) {
		err = plugin.Protect(func() error {
			s := framework.NewSolution(p)
			items = s.Items
			return call(ctx, s, variant, random)
		})
		if plugin.CutShort(unwatched(ctx), err) {
			err = nil
		}
		return items, err
	})
	err := try.test()
	if err == nil {
		err = try.testHeeds()
	}
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}
