package command

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/tune"
)

type tuneOptions struct {
	studyOptions
	maxRuns    int
	testSuites []string
	control    string
}

func (a *app) tuneCommand() *cli.Command {
	o := tuneOptions{maxRuns: tune.DefaultMaxRuns}
	e, k := &o.experiment, a.kinds[0]
	e.Runs = compare.DefaultRuns
	return &cli.Command{
		Name:      "tune",
		Usage:     "find the best constructor, local search and parameters by racing, and test the pick",
		UsageText: "grasp tune (" + a.files + " | --cases FILE) [--constructor SPEC]... [--local-search SPEC]... [options]",
		Description: "In a SPEC, a parameter may have a range of whole or real numbers, such as p=1..4 or alpha=0..0.5.\n" +
			"The pick is tested against the default on instances that the race never saw: --test-suite, or else a third of them.\n" +
			"With --out, runs are stored as they end, and the same command carries on where it was stopped.\n\n" +
			a.examples(
				"tune a.txt b.txt c.txt --constructor bigstep:p=1..2,alpha=0..1 --local-search tabu:tenure=1..50 --time-limit 1s --out tuned",
				"grasp tune --cases testdata/random/cases.csv --constructor bigstep:p=1..3,alpha=0..1 --constructor randomized:alpha=0..1 --iterations 5 --max-runs 200",
			),
		Flags: slices.Concat(
			category("1. The race", append([]cli.Flag{
				listFlag(&o.constructors, "constructor", "try the constructor `SPEC`; by default "+words.Listed(k.defaultConstructors)),
				listFlag(&o.localSearches, "local-search", "try the local search `SPEC`; by default "+words.Listed(k.defaultSearches)),
				intFlag(&o.maxRuns, "max-runs", tune.LeastRuns, "spend at most `N` runs on the race; those of the test come on top"),
			}, o.effortFlags(a.switchFlags())...)),
			category("2. The test", []cli.Flag{
				listFlag(&o.testSuites, "test-suite", "keep the cases whose suite is `NAME` out of the race, and test on them"),
				stringFlag(&o.control, "control", "test against `SPEC`: a constructor, a local search, or 'both / together' (default: the first of each, without the parameters that have a range)"),
				intFlag(&e.Runs, "runs", 1, "test with `R` seeds on each instance"),
			}),
			category("3. The input", append(o.cases.flags(), a.reader.flags()...)),
			category("4. The machines", o.machineFlags()),
			category("5. The output", []cli.Flag{
				stringFlag(&e.Dir, "out", "keep the runs in `DIR`/race, and the test with its report in DIR/test"),
				boolFlag(&o.json, "json", "print the result as one JSON object"),
				boolFlag(&o.quiet, "quiet", "show no progress and no notes on standard error"),
			}),
		),
		Action: func(c *cli.Context) error { return a.tune(c, &o) },
	}
}

// config returns what to tune for a kind of problem.
func (o *tuneOptions) config(k *kind) (tune.Config, error) {
	c := tune.Config{Experiment: o.experiment, MaxRuns: o.maxRuns, Spell: func(a compare.Algorithm) (compare.Algorithm, error) {
		first, firstErr := k.constructors.spell(a.Constructor)
		second, secondErr := k.localSearches.spell(a.LocalSearch)
		return compare.Algorithm{Constructor: first.full, LocalSearch: second.full}, cmp.Or(firstErr, secondErr)
	}}
	c.Constructors, c.LocalSearches = o.specs(k)
	if constructor, localSearch, both := strings.Cut(o.control, "/"); both {
		c.Default = compare.Algorithm{Constructor: strings.TrimSpace(constructor), LocalSearch: strings.TrimSpace(localSearch)}
	} else if _, err := k.constructors.spell(o.control); err == nil && o.control != "auto" {
		c.Default.Constructor = o.control
	} else {
		c.Default.LocalSearch = o.control
	}
	if err := c.Check(); err != nil {
		return c, usageError{err}
	}
	return c, nil
}

// holdOut moves the instances of the test suites out of the race.
func (o *tuneOptions) holdOut(c *tune.Config) error {
	all := c.Experiment.Instances
	for _, suite := range o.testSuites {
		if !slices.ContainsFunc(all, func(in compare.Instance) bool { return in.Suite == suite }) {
			return fmt.Errorf("%s: no case has the suite %q", o.cases.file, suite)
		}
	}
	c.Experiment.Instances = nil
	for _, in := range all {
		if slices.Contains(o.testSuites, in.Suite) {
			c.Test = append(c.Test, in)
		} else {
			c.Experiment.Instances = append(c.Experiment.Instances, in)
		}
	}
	if len(c.Experiment.Instances) == 0 {
		return usagef("--test-suite leaves no instance to race on")
	}
	return nil
}

func (a *app) tune(c *cli.Context, o *tuneOptions) error {
	talk := a.quietly(o.quiet)
	if len(o.testSuites) > 0 && o.cases.file == "" {
		return usagef("--test-suite needs --cases")
	}
	if len(o.cases.suites) > 0 {
		o.cases.suites = append(o.cases.suites, o.testSuites...)
	}
	k, err := o.load(c, talk, func(k *kind) error {
		_, err := o.config(k)
		return err
	})
	if err != nil {
		return err
	}
	closeExecutor := o.connect(talk)
	config, err := o.config(k)
	if err = cmp.Or(err, o.holdOut(&config)); err != nil {
		return err
	}
	if _, test := config.Split(); 1 < len(test) && len(test) < tune.LeastSamples {
		talk.notef("note: the test has %d instances, and it takes %d to show a clear gain", len(test), tune.LeastSamples)
	}
	if dir := config.Experiment.Dir; dir != "" {
		if info, err := os.Stat(filepath.Join(dir, "race", "runs.jsonl")); err == nil && info.Size() > 0 {
			talk.notef("resuming: the runs that %s holds are not repeated", dir)
		}
	}
	stop := talk.watchRaces(&config)
	result, err := tune.Run(c.Context, config)
	stop()
	if closeErr := closeExecutor(); closeErr != nil {
		err = errors.Join(err, closeErr)
	}
	if dir := config.Experiment.Dir; dir != "" && c.Err() != nil {
		talk.notef("interrupted; the same command carries on from here")
	} else if dir != "" && err == nil {
		talk.notef("wrote %s", filepath.Join(dir, "test", "report.html"))
	}
	switch {
	case result == nil:
		return err
	case o.json:
		return errors.Join(err, safetext.WriteJSON(a.stdout, result))
	}
	return errors.Join(err, result.WriteText(a.stdout))
}

// watchRaces draws a bar for the runs, and writes a line after each race, until stop is called.
func (a *app) watchRaces(config *tune.Config) (stop func()) {
	show, stopBar := a.showCount("runs")
	races := 0
	config.Progress = func(now tune.Progress) {
		if len(now.Races) > races {
			stopBar()
			race := now.Races[races]
			races++
			a.notef("race %d: %d of %d candidates left after %d runs in all; %s leads", races, race.Survivors, race.Candidates, now.Runs, race.Leader.Name())
			show, stopBar = a.showCount("runs")
		}
		show(now.Runs, now.MaxRuns)
	}
	return func() { stopBar() }
}
