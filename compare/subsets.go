package compare

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"strconv"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/problem"
	"github.com/grasp/grasp/subset"
)

// Subsets are what an [Experiment] compares on problems of package subset. Their
// values may be negative. In a [Record], a pick has only its item's number, as its name,
// and there is no bound.
type Subsets struct {
	Instances []SubsetInstance
	// Constructors are by default greedy, randomized and bigstep.
	Constructors []SubsetConstructor
	// LocalSearches are by default swap alone.
	LocalSearches []SubsetLocalSearch
}

// A SubsetInstance is an [Instance] of package subset.
type SubsetInstance struct {
	Name      string
	Problem   subset.Problem
	Reference float64
}

// A SubsetConstructor is a first phase to compare.
type SubsetConstructor = Named[subset.Constructor]

// A SubsetLocalSearch is a second phase to compare.
type SubsetLocalSearch = Named[subset.LocalSearch]

// A SubsetTask is one call of [subset.Run].
type SubsetTask struct {
	Problem subset.Problem
	Config  subset.Config
}

// withDefaults leaves out best-of-bigsteps, whose steps of four may have to be enumerated.
func (s Subsets) withDefaults() *Subsets {
	if len(s.Constructors) == 0 {
		s.Constructors = []SubsetConstructor{{"greedy", subset.Greedy{}}, {"randomized", subset.Randomized{}}, {"bigstep", subset.BigStep{}}}
	}
	if len(s.LocalSearches) == 0 {
		s.LocalSearches = []SubsetLocalSearch{{"swap", subset.Swap{}}}
	}
	return &s
}

// withSubsets turns the experiment's Subsets into Instances and Algorithms.
func (e Experiment) withSubsets() (Experiment, error) {
	if len(e.Instances)+len(e.Constructors)+len(e.LocalSearches) > 0 {
		return e, errors.New("an experiment with Subsets must have its instances, constructors and local searches there")
	}
	s := e.Subsets.withDefaults()
	all, strategies, err := crossNamed(s.Constructors, s.LocalSearches)
	if len(e.Algorithms) == 0 {
		e.Algorithms = all
	}
	e.Instances = collect(s.Instances, func(in SubsetInstance) Instance {
		return Instance{Name: in.Name, Reference: in.Reference, Solver: subsetSolver{in.Problem, strategies}}
	})
	return e, err
}

// A subsetSolver is the [Solver] of a subset problem. Its tasks carry their Subset.
type subsetSolver struct {
	problem    subset.Problem
	strategies Strategies[subset.Constructor, subset.LocalSearch]
}

func (s subsetSolver) Identify() (InstanceInfo, error) {
	if err := s.problem.Check(); err != nil {
		return InstanceInfo{}, err
	}
	return InstanceInfo{Hash: fingerprint(s.problem), Limit: s.problem.Limit(), Subset: true, Minimize: s.problem.Minimize}, nil
}

func (s subsetSolver) prepare(t *Task) error {
	constructor, localSearch, err := s.strategies(t.Constructor, t.LocalSearch)
	c := t.Config
	t.Solver, t.Subset = nil, &SubsetTask{s.problem, subset.Config{
		Constructor: constructor, LocalSearch: localSearch, Iterations: c.Iterations, TimeLimit: c.TimeLimit,
		Seed: c.Seed, Workers: c.Workers, Relink: c.Relink, NoRelink: c.NoRelink, NoReactive: c.NoReactive,
	}}
	return err
}

// fingerprint is a hash of what [writeGains] writes. A problem of K items out of n has the
// two points that stored runs know it by.
func fingerprint(p subset.Problem) string {
	sum, s := sha256.New(), subset.NewSolution(p)
	if fmt.Fprintln(sum, p.Limit()); p.Costs != nil || p.Allowed != nil {
		fmt.Fprintln(sum, p.Costs)
		writeGains(sum, p.General())
		return hex.EncodeToString(sum.Sum(nil)[:16])
	}
	room := s.Room()
	for _, size := range []int{0, room - 1} {
		for i := range size {
			s.Add(i * p.Items / room)
		}
		fmt.Fprintf(sum, "%.9g\n", s.Value())
		for item := 0; item < p.Items && room > 0; item++ {
			fmt.Fprintf(sum, "%.9g\n", s.Gain(item))
		}
	}
	return hex.EncodeToString(sum.Sum(nil)[:16])
}

func (s subsetSolver) Solve(ctx context.Context, t Task) (grasp.Result, error) {
	r, err := subset.Run(ctx, s.problem, t.Subset.Config)
	return grasp.Result{
		Value: r.Value, Cost: float64(len(r.Items)), Stop: grasp.Stop(r.Stop), Seed: t.Subset.Config.Seed,
		Iterations: r.Iterations, BestIteration: r.BestIteration, Seconds: r.Seconds, BestSeconds: r.BestSeconds,
		MeanConstructed: r.MeanConstructed, MeanImproved: r.MeanImproved,
		Selected: collect(r.Items, func(item int) grasp.Pick {
			return grasp.Pick{Set: problem.Set(item), Name: strconv.Itoa(item), Cost: 1}
		}),
		History: collect(r.History, func(now subset.Progress) grasp.Progress {
			return grasp.Progress{Iteration: now.Iteration, Seconds: now.Seconds, Value: now.Value}
		}),
	}, err
}
