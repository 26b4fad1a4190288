package compare

import (
	"context"
	"errors"

	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

// A Constructor is a first phase to compare on coverage.
type Constructor = Named[construct.Constructor]

// A LocalSearch is a second phase to compare on coverage.
type LocalSearch = Named[localsearch.LocalSearch]

// Coverage is the [Solver] of a maximum coverage problem.
type Coverage struct {
	Problem *problem.Problem
	// Strategies may be nil, for tasks whose Config has the strategies themselves.
	Strategies Strategies[construct.Constructor, localsearch.LocalSearch]
}

// Identify hashes all that the problem holds.
func (c Coverage) Identify() (InstanceInfo, error) {
	if c.Problem == nil {
		return InstanceInfo{}, errors.New("it has no problem")
	}
	return InstanceInfo{Hash: hash(c.Problem), Limit: limitOf(c.Problem)}, nil
}

// Solve calls [grasp.Run].
func (c Coverage) Solve(ctx context.Context, t Task) (_ grasp.Result, err error) {
	if c.Strategies != nil {
		if t.Config.Constructor, t.Config.LocalSearch, err = c.Strategies(t.Constructor, t.LocalSearch); err != nil {
			return grasp.Result{}, err
		}
	}
	return grasp.Run(ctx, c.Problem, t.Config)
}

// prepare spells a task out, for an executor that reads its Problem and its Config.
func (c Coverage) prepare(t *Task) (err error) {
	if c.Strategies == nil {
		return errors.New("its solver has no Strategies")
	}
	config := &t.Config
	config.Constructor, config.LocalSearch, err = c.Strategies(t.Constructor, t.LocalSearch)
	switch config.LocalSearch.(type) {
	case nil, localsearch.Auto, *localsearch.Auto, localsearch.AutoWith:
	default: // Plain GRASP only reports the bound, whose time is not the algorithm's.
		config.NoBound = true
	}
	t.Problem = c.Problem
	if _, bare := t.Solver.(Coverage); bare { // One that embeds it may solve in its own way.
		t.Solver = nil
	}
	return err
}

// withCoverage turns the experiment's Constructors and LocalSearches into Algorithms, and
// gives the Problem of each instance a Solver that knows them.
func (e Experiment) withCoverage() (_ Experiment, err error) {
	if len(e.Constructors) == 0 {
		e.Constructors = []Constructor{
			{"greedy", construct.Greedy{}}, {"randomized", construct.Randomized{}},
			{"bigstep", construct.BigStep{}}, {"best-of-bigsteps", construct.BestOfBigSteps{}},
		}
	}
	if len(e.LocalSearches) == 0 {
		e.LocalSearches = []LocalSearch{{"swap", localsearch.Swap{}}}
	}
	all, strategies, err := crossNamed(e.Constructors, e.LocalSearches)
	if len(e.Algorithms) == 0 {
		e.Algorithms = all
	}
	e.Instances = collect(e.Instances, func(in Instance) Instance {
		if in.Solver == nil && in.Problem != nil {
			in.Solver = Coverage{in.Problem, strategies}
		}
		return in
	})
	return e, err
}
