// Package compare runs experiments: several algorithms, on several instances, with
// several seeds and the same effort. An instance is a [Solver], so the problem may be of
// any kind.
//
// [Run] carries out an [Experiment], and [Load] reads back those that were stored.
// Both give [Results], whose [Summary] has the statistics, the verdict and the report.
package compare

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/solver/plugin"
	"github.com/grasp/grasp/problem"
)

// The defaults of an [Experiment].
const (
	DefaultIterations = 100
	DefaultRuns       = 10
)

// An Experiment is instances x algorithms x seeds. For coverage, only the instances
// are required.
type Experiment struct {
	Instances []Instance
	// Algorithms have the names from which an instance's Solver makes its strategies: see [Cross].
	// By default, each of Constructors meets each of LocalSearches.
	Algorithms []Algorithm
	// Switches are added to those of every algorithm.
	Switches

	// Constructors and LocalSearches are the strategies of the instances that have a Problem.
	// By default they are greedy, randomized, bigstep and best-of-bigsteps, and swap.
	Constructors  []Constructor
	LocalSearches []LocalSearch
	// Subsets takes the place of those two and of Instances, for problems of package subset.
	Subsets *Subsets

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
	Name string
	// It has a Solver, or else a coverage Problem.
	Solver  Solver
	Problem *problem.Problem
	// Reference is the optimum or the best known value, from which gaps are measured.
	// If it is 0, and ZeroReference is not set, they are measured from the best value found.
	Reference     float64
	ZeroReference bool
	// Suite puts the instance in a group, which the summary also shows by itself.
	Suite string
}

func (in Instance) identify() (info InstanceInfo, err error) {
	if in.Solver == nil {
		return info, fmt.Errorf("instance %q has no problem", in.Name)
	}
	err = plugin.Protect(func() (err error) {
		info, err = in.Solver.Identify()
		return err
	})
	switch {
	case err != nil:
		return info, fmt.Errorf("instance %q: %w", in.Name, err)
	case math.IsNaN(in.Reference) || math.IsInf(in.Reference, 0):
		return info, fmt.Errorf("the reference of %q is %g; it must be a number", in.Name, in.Reference)
	case in.Reference < 0 && !info.signed():
		return info, fmt.Errorf("the reference of %q is %g; it must be a number, 0 or more", in.Name, in.Reference)
	}
	info.Instance, info.Suite = in.Name, in.Suite
	info.Reference, info.ZeroReference = in.Reference, in.ZeroReference && in.Reference == 0
	return info, nil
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

// prepared returns the experiment in its general form, in which it has Algorithms and each
// instance has a Solver, and the plan of all its runs, whatever the shard.
func (e Experiment) prepared() (_ Experiment, p plan, err error) {
	if e = e.withDefaults(); e.Subsets != nil {
		e, err = e.withSubsets()
	} else {
		e, err = e.withCoverage()
	}
	e.Algorithms = collect(e.Algorithms, e.switched)
	if err = cmp.Or(err, e.check()); err != nil {
		return e, p, err
	}
	seeds := make([]uint64, e.Runs)
	for r := range seeds {
		seeds[r] = e.Seed + uint64(r)
	}
	p = plan{FormatVersion: formatVersion, Effort: Effort{e.Iterations, e.TimeLimit.Seconds()}, Algorithms: e.Algorithms}
	for _, in := range e.Instances {
		info, err := in.identify()
		if err != nil {
			return e, p, err
		}
		p.Instances = append(p.Instances, planned{info, seeds})
	}
	return e, p, nil
}

// switched adds the experiment's switches to an algorithm's own.
func (e Experiment) switched(a Algorithm) Algorithm {
	a.Switches = a.or(e.Switches)
	return a
}

func (e Experiment) check() error {
	switch {
	case len(e.Instances) == 0:
		return errors.New("the experiment has no instances")
	case e.Iterations < 0 || e.TimeLimit < 0 || e.Runs < 0:
		return errors.New("the iterations, the time limit and the runs must not be negative")
	case e.Runs > maxTasks/max(len(e.Instances)*len(e.Algorithms), 1):
		return fmt.Errorf("the experiment has more than %d runs in all; split it up", maxTasks)
	case e.Shard < 0 || e.Shard >= e.Shards:
		return fmt.Errorf("there is no shard %d of %d; they count from 0", e.Shard, e.Shards)
	case slices.ContainsFunc(e.Algorithms, func(a Algorithm) bool { return a.Relink && a.NoRelink }):
		return errors.New("relinking is switched both on and off")
	case slices.ContainsFunc(e.Algorithms, func(a Algorithm) bool { return a.Constructor == "" || a.LocalSearch == "" || a.Outside != "" }):
		return errors.New("an algorithm needs the names of a constructor and a local search, and cannot be from outside")
	}
	return cmp.Or(
		checkNames("instance", collect(e.Instances, func(in Instance) string { return in.Name })),
		checkNames("algorithm", collect(e.Algorithms, Algorithm.Name)),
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

// A preparer is a [Solver] that checks a task, or spells it out, before it is handed to an executor.
type preparer interface{ prepare(*Task) error }

// task returns a run of an experiment that has been prepared.
func (e Experiment) task(in Instance, a Algorithm, seed uint64) (Task, error) {
	t := Task{Instance: in.Name, Solver: in.Solver, Constructor: a.Constructor, LocalSearch: a.LocalSearch, Config: grasp.Config{
		Iterations: e.Iterations, TimeLimit: e.TimeLimit, IgnoreProof: true, Seed: seed, Workers: 1,
		NoBound: a.NoBound, Relink: a.Relink, NoRelink: a.NoRelink, NoReactive: a.NoReactive,
	}}
	if p, ok := in.Solver.(preparer); ok {
		if err := p.prepare(&t); err != nil {
			return t, fmt.Errorf("instance %q: %w", in.Name, err)
		}
	}
	return t, nil
}
