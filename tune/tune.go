// Package tune finds a good algorithm among constructors, local searches and ranges of
// their parameters, and tests it on instances that had no part in the choice.
//
// The method is elitist iterated racing, after López-Ibáñez, Dubois-Lacoste, Pérez Cáceres,
// Birattari and Stützle, "The irace package: Iterated racing for automatic algorithm
// configuration". Candidates run on one instance after another, and are dropped as soon as
// the evidence allows. The next race has the survivors, and new candidates drawn near them.
//
// The runs are those of package compare, so they may be of any kind of problem, go to any
// executor, and resume from a folder. At fixed iterations each seed gives one result.
package tune

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/internal/rng"
)

// DefaultMaxRuns is the default of [Config.MaxRuns].
const DefaultMaxRuns = 1000

// LeastRuns is the least [Config.MaxRuns]: enough for one test of two candidates.
const LeastRuns = 2 * firstTest

// A Config says what to tune, and on what.
type Config struct {
	// Experiment has the instances to race on, each with a Solver that makes strategies from
	// their specs. It also has the effort of a run, the switches, the seed, the executor and
	// the folder. Its Runs are the seeds of the test. Its own algorithms are not used.
	Experiment compare.Experiment
	// Test holds the instances that are kept out of the race. By default they are a third of
	// the experiment's, drawn by its seed. A single instance is tested with other seeds.
	Test []compare.Instance

	// Constructors and LocalSearches are the specs to choose from. A parameter's value may be a
	// range, as in "bigstep:p=1..4,alpha=0.0..0.5". One that spans a factor of 20 or more
	// is searched by its logarithm. Real values have three digits.
	Constructors, LocalSearches []string
	// Spell, if it is not nil, returns an algorithm under its one name, or an error if its
	// parameters do not go together. Without it, a range is of whole numbers if both its ends
	// are written so; with it, only if Spell also refuses a fraction.
	Spell func(compare.Algorithm) (compare.Algorithm, error)
	// Default is what the pick is tested against. A phase that it leaves empty is the first of
	// those specs, without the parameters that have a range.
	Default compare.Algorithm

	// MaxRuns is the most runs of all races together. Those of the test come on top.
	MaxRuns int
	// Progress is called after each run and after each race, on the goroutine that called Run.
	Progress func(Progress)
}

// Progress is the state of a tuning.
type Progress struct {
	// Runs counts those that the folder already held too. Both count those of the test.
	Runs, MaxRuns int
	// Races are those that have ended.
	Races []Race
}

// The folders within the experiment's.
const (
	raceDir = "race"
	testDir = "test"
)

// Run races the candidates, and tests the winner.
//
// If a run fails or ctx ends, it returns an error together with the best so far, which has no
// test; the result is nil if there is none yet. With a folder, the same call then resumes.
func Run(ctx context.Context, c Config) (*Result, error) {
	c, space, err := c.prepared()
	if err != nil {
		return nil, err
	}
	e := c.Experiment
	testRuns := 2 * len(c.Test) * e.Runs
	t := &tuner{space: space, instances: e.Instances, maxRuns: c.MaxRuns, rng: rng.Stream(e.Seed, raceStream), firstSeed: e.Seed + uint64(e.Runs)}
	t.report = func(runs int) { c.Progress(Progress{runs, c.MaxRuns + testRuns, t.races}) }

	e.Algorithms, e.Instances = []compare.Algorithm{c.Default}, c.all() // so that a fault in a test instance shows at once
	if e.Dir != "" {
		e.Dir = filepath.Join(e.Dir, raceDir)
	}
	err = compare.Steer(e, func(s *compare.Session) error {
		if err := c.claimFolder(); err != nil {
			return err
		}
		t.session = s
		return t.run(ctx, c.Default)
	})
	if len(t.elites) == 0 {
		return nil, err
	}
	r := t.result(c)
	if err == nil {
		r.Test, err = c.test(ctx, r.Best, func(done, total int) { c.Progress(Progress{t.runs + done, t.runs + total, t.races}) })
	}
	return r, err
}

// The random streams of a seed.
const (
	splitStream = iota + 1
	raceStream
)

// testOneIn is the share of the instances that are kept for the test, if none are given.
const testOneIn = 3

func (c Config) prepared() (_ Config, s *space, err error) {
	e := &c.Experiment
	switch {
	case len(e.Instances) == 0:
		return c, nil, errors.New("there are no instances to race on")
	case slices.ContainsFunc(c.all(), func(in compare.Instance) bool { return in.Solver == nil }):
		return c, nil, errors.New("each instance needs a Solver, which makes strategies from their specs")
	case c.MaxRuns < 0 || e.Runs < 0:
		return c, nil, errors.New("the runs must not be negative")
	case e.Shards > 1:
		return c, nil, errors.New("a race cannot be split into shards")
	}
	c.MaxRuns, e.Runs = cmp.Or(c.MaxRuns, DefaultMaxRuns), cmp.Or(e.Runs, compare.DefaultRuns)
	if e.Iterations == 0 && e.TimeLimit == 0 {
		e.Iterations = compare.DefaultIterations
	}
	if c.Progress == nil {
		c.Progress = func(Progress) {}
	}
	e.Instances, c.Test = c.Split()
	if s, err = newSpace(c.Constructors, c.LocalSearches, c.Spell); err != nil {
		return c, nil, err
	}
	c.Default, err = s.untuned(c.Default)
	if err == nil && c.MaxRuns < LeastRuns {
		err = fmt.Errorf("a race needs at least %d runs, but the most is %d", LeastRuns, c.MaxRuns)
	}
	return c, s, err
}

// Check returns an error if the specs cannot be tuned. It needs no instances.
func (c Config) Check() error {
	s, err := newSpace(c.Constructors, c.LocalSearches, c.Spell)
	if err == nil {
		_, err = s.untuned(c.Default)
	}
	return err
}

// Split returns the instances of the races, and those of the test. Both keep their order.
func (c Config) Split() (race, test []compare.Instance) {
	all := c.Experiment.Instances
	switch {
	case len(c.Test) > 0:
		return all, c.Test
	case len(all) < 2:
		return all, all
	}
	held := rng.Stream(c.Experiment.Seed, splitStream).Perm(len(all))[:max(len(all)/testOneIn, 1)]
	for i, in := range all {
		if slices.Contains(held, i) {
			test = append(test, in)
		} else {
			race = append(race, in)
		}
	}
	return race, test
}

// unseen reports whether the test has instances of its own. If not, it has the one of the race.
func (c Config) unseen() bool {
	return len(c.Test) != 1 || len(c.Experiment.Instances) != 1 || c.Test[0].Name != c.Experiment.Instances[0].Name
}

func (c Config) all() []compare.Instance {
	if !c.unseen() {
		return c.Test
	}
	return slices.Concat(c.Experiment.Instances, c.Test)
}

// test compares the pick with the default, as an experiment of its own.
func (c Config) test(ctx context.Context, best compare.Algorithm, progress func(done, total int)) (*Test, error) {
	e := c.Experiment
	e.Instances, e.Algorithms, e.Progress = c.Test, slices.Compact([]compare.Algorithm{best, c.Default}), progress
	if e.Dir != "" {
		e.Dir = filepath.Join(e.Dir, testDir)
	}
	results, err := compare.Run(ctx, e)
	if err != nil {
		return nil, err
	}
	t := newTest(c, results.Summary())
	if e.Dir != "" {
		err = t.Summary.Save(e.Dir)
	}
	return t, err
}

func names(instances []compare.Instance) []string {
	all := make([]string, len(instances))
	for i, in := range instances {
		all[i] = in.Name
	}
	return all
}
