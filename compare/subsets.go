package compare

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/solver/plugin"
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

func (s *Subsets) lineup(e Experiment) (lineup, error) {
	l := lineup{constructors: namesOf(s.Constructors), localSearches: namesOf(s.LocalSearches)}
	if len(e.Instances)+len(e.Constructors)+len(e.LocalSearches) > 0 {
		return l, errors.New("an experiment with Subsets must have its instances, constructors and local searches there")
	}
	for _, in := range s.Instances {
		info := InstanceInfo{Instance: in.Name, Limit: in.Problem.Limit(), Reference: in.Reference, Subset: true}
		err := in.Problem.Check()
		if err == nil {
			err = plugin.Protect(func() error {
				info.Hash = fingerprint(in.Problem)
				return nil
			})
		}
		if err != nil {
			return l, fmt.Errorf("instance %q: %w", in.Name, err)
		}
		if math.IsNaN(in.Reference) || math.IsInf(in.Reference, 0) {
			return l, fmt.Errorf("the reference of %q is %g; it must be a number", in.Name, in.Reference)
		}
		l.instances = append(l.instances, info)
	}
	l.task = func(instance, constructor, localSearch int, seed uint64) Task {
		return Task{Config: grasp.Config{Seed: seed}, Subset: &SubsetTask{s.Instances[instance].Problem, subset.Config{
			Constructor: s.Constructors[constructor].Strategy, LocalSearch: s.LocalSearches[localSearch].Strategy,
			Iterations: e.Iterations, TimeLimit: e.TimeLimit, Seed: seed, Workers: 1,
			Relink: e.Relink, NoRelink: e.NoRelink, NoReactive: e.NoReactive,
		}}}
	}
	return l, nil
}

// fingerprint stands in for a hash, as an objective is code: it takes in the value and
// all gains at two points. That tells most changes of the data, though not all. Its
// numbers are rounded, since a CPU may decide their last digits.
func fingerprint(p subset.Problem) string {
	sum, s := sha256.New(), subset.NewSolution(p)
	fmt.Fprintln(sum, p.Limit())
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

func (t *SubsetTask) run(ctx context.Context) (grasp.Result, error) {
	r, err := subset.Run(ctx, t.Problem, t.Config)
	return grasp.Result{
		Value: r.Value, Cost: float64(len(r.Items)), Stop: grasp.Stop(r.Stop), Seed: t.Config.Seed,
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
