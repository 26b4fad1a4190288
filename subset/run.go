package subset

import (
	"context"
	"math/rand/v2"
	"time"

	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/internal/solver/plugin"
)

// Config holds the settings of [Run]. They mean what they do in [framework.Config], and
// the zero Config is a good one.
type Config struct {
	Constructor Constructor
	// LocalSearch is by default [framework.Auto], with short searches.
	LocalSearch LocalSearch
	Start       []int

	Iterations int
	TimeLimit  time.Duration
	Stall      int
	Target     float64 // zero is no target

	Seed    uint64
	Workers int

	Relink, NoRelink bool
	NoReactive       bool

	Progress func(Progress)
}

// shortSweeps keeps an iteration near the cost of a few descents, which programs that
// ask for thousands of iterations count on.
const shortSweeps = 16

// Run is [framework.Run] on [Problem.General], for strategies that work on a [Solution].
func Run(ctx context.Context, p Problem, c Config) (Result, error) {
	if err := p.Check(); err != nil {
		return Result{}, err
	}
	config := framework.Config{
		LocalSearch: framework.Auto{Sweeps: shortSweeps}, Start: c.Start,
		Iterations: c.Iterations, TimeLimit: c.TimeLimit, Stall: c.Stall, Seed: c.Seed, Workers: c.Workers,
		Relink: c.Relink, NoRelink: c.NoRelink, NoReactive: c.NoReactive,
	}
	if c.Target != 0 {
		config.Target = &c.Target
	}
	if c.Constructor != nil {
		config.Constructor = generalConstructor{c.Constructor}
	}
	if c.LocalSearch != nil {
		config.LocalSearch = generalSearch{c.LocalSearch}
	}
	if c.Progress != nil {
		config.Progress = func(now framework.Progress) { c.Progress(Progress(now)) }
	}
	result, err := framework.Run(ctx, p.General(), config)
	return resultOf(result), err
}

type generalConstructor struct{ own Constructor }

func (c generalConstructor) Construct(ctx context.Context, s *framework.Solution, alpha float64, rng *rand.Rand) error {
	return c.own.Construct(ctx, SolutionOf(s), alpha, rng)
}

func (c generalConstructor) String() string { return plugin.Name(c.own) }

type generalSearch struct{ own LocalSearch }

func (l generalSearch) Improve(ctx context.Context, s *framework.Solution, rng *rand.Rand) error {
	return l.own.Improve(ctx, SolutionOf(s), rng)
}

func (l generalSearch) String() string { return plugin.Name(l.own) }
