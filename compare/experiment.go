// Package compare runs experiments: every pairing of constructors and local
// searches, on every instance, with several seeds and the same effort.
//
// [Run] carries out an [Experiment], and [Load] reads back those that were stored.
// Both give [Results], whose [Summary] has the statistics, the verdict and the report.
package compare

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"time"
	"unicode/utf8"

	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

// The defaults of an [Experiment].
const (
	DefaultIterations = 100
	DefaultRuns       = 10
)

// An Experiment is instances x constructors x local searches x seeds. Only the
// instances are required.
type Experiment struct {
	Instances []Instance
	// Constructors are by default greedy, randomized, bigstep and best-of-bigsteps.
	Constructors []Constructor
	// LocalSearches are by default swap alone.
	LocalSearches []LocalSearch
	// Subsets takes the place of those three, for problems other than coverage.
	Subsets *Subsets
	Switches

	// Every run goes on until one of these, even once its answer is proven optimal.
	// With neither, it has DefaultIterations.
	Iterations int
	TimeLimit  time.Duration
	// Runs is the number of seeds. Run r, from 0, has Seed+r for every algorithm.
	Runs int
	Seed uint64

	// Dir, if it is not empty, is the folder that gets each run as it ends. Runs that
	// it already holds are not repeated, and must all belong to this experiment.
	Dir string
	// Version names the program in each run's record.
	Version string
	// Shard of Shards, from 0, is the share of the runs to carry out. With no
	// Shards, all are.
	Shard, Shards int
	// Executor carries out the runs. The default is [Local].
	Executor Executor
	// Progress is called at the start and after each run, on the goroutine that
	// called Run. Done counts the runs that the folder already held too.
	Progress func(done, total int)
}

// An Instance is a problem under a name of its own.
type Instance struct {
	Name    string
	Problem *problem.Problem
	// Reference is the optimum or the best known value, from which gaps are
	// measured. If it is 0, they are measured from the best value found.
	Reference float64
	// Suite puts the instance in a group, which the summary also shows by itself.
	Suite string
}

// Named is a strategy under the name that the results know it by. A strategy with
// other parameters, or other code, needs another name. A nil Strategy is the
// default of [grasp.Config].
type Named[T any] struct {
	Name     string
	Strategy T
}

// A Constructor is a first phase to compare.
type Constructor = Named[construct.Constructor]

// A LocalSearch is a second phase to compare.
type LocalSearch = Named[localsearch.LocalSearch]

// Switches are the fields of [grasp.Config] that have the same names.
type Switches struct {
	NoBound    bool `json:"no_bound,omitempty"`
	Relink     bool `json:"relink,omitempty"`
	NoRelink   bool `json:"no_relink,omitempty"`
	NoReactive bool `json:"no_reactive,omitempty"`
}

func (e Experiment) withDefaults() Experiment {
	if e.Iterations == 0 && e.TimeLimit == 0 {
		e.Iterations = DefaultIterations
	}
	if e.Executor == nil {
		e.Executor = Local{}
	}
	if e.Progress == nil {
		e.Progress = func(int, int) {}
	}
	e.Runs, e.Shards = cmp.Or(e.Runs, DefaultRuns), cmp.Or(e.Shards, 1)
	return e
}

// maxTasks keeps a slip of the finger from exhausting memory.
const maxTasks = 10_000_000

// A lineup is what an experiment compares, whatever the kind of problem.
type lineup struct {
	instances                   []InstanceInfo
	constructors, localSearches []string
	task                        func(instance, constructor, localSearch int, seed uint64) Task // without its names
}

func (e Experiment) lineup() (lineup, error) {
	if e.Subsets != nil {
		return e.Subsets.withDefaults().lineup(e)
	}
	if len(e.Constructors) == 0 {
		e.Constructors = []Constructor{
			{"greedy", construct.Greedy{}}, {"randomized", construct.Randomized{}},
			{"bigstep", construct.BigStep{}}, {"best-of-bigsteps", construct.BestOfBigSteps{}},
		}
	}
	if len(e.LocalSearches) == 0 {
		e.LocalSearches = []LocalSearch{{"swap", localsearch.Swap{}}}
	}
	l := lineup{constructors: namesOf(e.Constructors), localSearches: namesOf(e.LocalSearches), task: e.task}
	for _, in := range e.Instances {
		if in.Problem == nil {
			return l, fmt.Errorf("instance %q has no problem", in.Name)
		}
		if !(in.Reference >= 0) || math.IsInf(in.Reference, 0) {
			return l, fmt.Errorf("the reference of %q is %g; it must be a number, 0 or more", in.Name, in.Reference)
		}
		l.instances = append(l.instances, InstanceInfo{Instance: in.Name, Hash: hash(in.Problem), Limit: limitOf(in.Problem), Reference: in.Reference, Suite: in.Suite})
	}
	return l, nil
}

func namesOf[T any](strategies []Named[T]) []string {
	return collect(strategies, func(s Named[T]) string { return s.Name })
}

func (e Experiment) check(l lineup) error {
	switch {
	case len(l.instances) == 0:
		return errors.New("the experiment has no instances")
	case e.Iterations < 0 || e.TimeLimit < 0 || e.Runs < 0:
		return errors.New("the iterations, the time limit and the runs must not be negative")
	case e.Runs > maxTasks/(len(l.instances)*len(l.constructors)*len(l.localSearches)):
		return fmt.Errorf("the experiment has more than %d runs in all; split it up", maxTasks)
	case e.Shard < 0 || e.Shard >= e.Shards:
		return fmt.Errorf("there is no shard %d of %d; they count from 0", e.Shard, e.Shards)
	case e.Relink && e.NoRelink:
		return errors.New("relinking is switched both on and off")
	}
	return cmp.Or(
		checkNames("instance", collect(l.instances, func(in InstanceInfo) string { return in.Instance })),
		checkNames("constructor", l.constructors),
		checkNames("local search", l.localSearches),
	)
}

func checkNames(kind string, names []string) error {
	seen := make(map[string]bool)
	for i, name := range names {
		switch {
		case name == "":
			return fmt.Errorf("%s number %d has no name", kind, i+1)
		case !utf8.ValidString(name):
			return fmt.Errorf("the name of %s %q is not UTF-8, so it cannot be stored", kind, name)
		case seen[name]:
			return fmt.Errorf("%s %q is given twice", kind, name)
		default:
			seen[name] = true
		}
	}
	return nil
}

// plan describes the whole experiment, whatever the shard.
func (e Experiment) plan(l lineup) plan {
	seeds := make([]uint64, e.Runs)
	for r := range seeds {
		seeds[r] = e.Seed + uint64(r)
	}
	p := plan{FormatVersion: formatVersion, Effort: Effort{e.Iterations, e.TimeLimit.Seconds()}}
	p.Instances = collect(l.instances, func(in InstanceInfo) planned { return planned{in, seeds} })
	for _, constructor := range l.constructors {
		for _, localSearch := range l.localSearches {
			p.Algorithms = append(p.Algorithms, Algorithm{constructor, localSearch, e.Switches})
		}
	}
	return p
}

// task returns a run on a coverage problem.
func (e Experiment) task(instance, constructor, localSearch int, seed uint64) Task {
	c, l := e.Constructors[constructor], e.LocalSearches[localSearch]
	auto := false
	switch l.Strategy.(type) {
	case nil, localsearch.Auto, *localsearch.Auto, localsearch.AutoWith:
		auto = true
	}
	return Task{Problem: e.Instances[instance].Problem, Config: grasp.Config{
		Constructor: c.Strategy, LocalSearch: l.Strategy,
		Iterations: e.Iterations, TimeLimit: e.TimeLimit, IgnoreProof: true, Seed: seed, Workers: 1,
		// Plain GRASP only reports the bound, whose time is not the algorithm's.
		NoBound: e.NoBound || !auto,
		Relink:  e.Relink, NoRelink: e.NoRelink, NoReactive: e.NoReactive,
	}}
}
