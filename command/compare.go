package command

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/internal/version"
)

type compareOptions struct {
	experiment                  compare.Experiment
	constructors, localSearches []string // specs
	cases                       caseOptions
	workers                     int
	cluster                     clusterOptions
	json, quiet                 bool
}

func (a *app) compareCommand() *cli.Command {
	o := compareOptions{experiment: compare.Experiment{Runs: compare.DefaultRuns, Version: version.String()}}
	e := &o.experiment
	return &cli.Command{
		Name:      "compare",
		Usage:     "run constructors and local searches with equal effort, and test which is better",
		UsageText: "grasp compare (FILE... (-k N | --budget B) | --cases FILE) [--constructor SPEC]... [--local-search SPEC]... [options]",
		Description: "Every constructor meets every local search, on every instance, with the seeds S, S+1, ... Each run has one core.\n" +
			"With --out, runs are stored as they end, and the same command carries on where it was stopped.\n\n" +
			examples(
				"grasp compare --cases testdata/random/cases.csv --constructor randomized --constructor bigstep:p=2 --iterations 20 --runs 5 --out study",
				"grasp compare testdata/random/1.txt -k 12 --constructor greedy --local-search swap --local-search tabu --time-limit 20ms",
			),
		Flags: slices.Concat(
			category("1. The experiment", []cli.Flag{
				listFlag(&o.constructors, "constructor", "compare the constructor `SPEC`; by default greedy, randomized, bigstep and best-of-bigsteps"),
				listFlag(&o.localSearches, "local-search", "compare the local search `SPEC`; by default swap"),
				intFlag(&e.Iterations, "iterations", 1, fmt.Sprintf("give each run `N` iterations (default: %d, without --time-limit)", compare.DefaultIterations)),
				durationFlag(&e.TimeLimit, "time-limit", "give each run `TIME`, reading not included"),
				intFlag(&e.Runs, "runs", 1, "run each algorithm on each instance with `R` seeds"),
				seedFlag(&e.Seed),
			}),
			category("1. The experiment", switchFlags()),
			category("2. The input", append(o.cases.flags(), instanceFlags()...)),
			category("3. The machines", append([]cli.Flag{
				intFlag(&o.workers, "workers", 1, "do `W` runs at once (default: one for each core)"),
				valueFlag(new(bool), "shard", "do only share `I/N` of the runs, with I from 0; 'grasp report' merges the shares", o.parseShard),
			}, o.cluster.flags()...)),
			category("4. The output", []cli.Flag{
				stringFlag(&e.Dir, "out", "keep runs.jsonl, summary.csv and report.html in the folder `DIR`"),
				boolFlag(&o.json, "json", "print the summary as one JSON object"),
				boolFlag(&o.quiet, "quiet", "show no progress and no notes on standard error"),
			}),
		),
		Action: func(c *cli.Context) error { return a.compare(c, &o) },
	}
}

// switchFlags are those flags of solve that switch parts of the search on or off.
func switchFlags() []cli.Flag {
	return slices.DeleteFunc(new(searchOptions).flags(), takesValue)
}

func (o *compareOptions) parseShard(text string) (given bool, err error) {
	e := &o.experiment
	shard, shards, _ := strings.Cut(text, "/")
	if e.Shard, err = parseInt(shard, 0); err == nil {
		e.Shards, err = parseInt(shards, 1)
	}
	if err != nil || e.Shard >= e.Shards {
		return false, errors.New("it must be I/N with I from 0 to N-1, such as 0/8")
	}
	return true, nil
}

// resolve checks the flags, and puts the strategies that they name into the experiment.
func (o *compareOptions) resolve(c *cli.Context, strategies *registry) (err error) {
	e := &o.experiment
	e.Switches = compare.Switches{
		NoBound: c.Bool("no-bound"), Relink: c.Bool("relink"), NoRelink: c.Bool("no-relink"), NoReactive: c.Bool("no-reactive"),
	}
	switch {
	case e.Relink && e.NoRelink:
		return usagef("--relink and --no-relink contradict each other")
	case c.IsSet("shard") && e.Dir == "":
		return usagef("--shard needs --out, a folder for each share")
	}
	if e.Constructors, err = resolveAll(o.constructors, strategies.constructor); err != nil {
		return err
	}
	e.LocalSearches, err = resolveAll(o.localSearches, strategies.localSearch)
	return cmp.Or(err, o.cluster.check(c))
}

func resolveAll[T any](specs []string, resolve func(string) (T, string, error)) ([]compare.Named[T], error) {
	var all []compare.Named[T]
	for _, spec := range specs {
		strategy, name, err := resolve(spec)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(all, func(other compare.Named[T]) bool { return other.Name == name }) {
			return nil, usagef("%s is given twice", name)
		}
		all = append(all, compare.Named[T]{Name: name, Strategy: strategy})
	}
	return all, nil
}

func (a *app) compare(c *cli.Context, o *compareOptions) (err error) {
	if err := o.resolve(c, a.strategies); err != nil {
		return err
	}
	e, talk := o.experiment, a.quietly(o.quiet)
	if e.Instances, err = talk.readInstances(c, o.cases); err != nil {
		return err
	}
	e.Executor = compare.Local{Workers: o.workers}
	if o.cluster.wanted() {
		e.Executor = clusterExecutor{talk, o.cluster, e.Dir}
	}
	show, stop := talk.showCount("runs")
	started := false
	e.Progress = func(done, total int) {
		if !started && done > 0 {
			talk.notef("resuming: %s holds %d of the %s", e.Dir, done, words.Counted(total, "run"))
		}
		started = true
		show(done, total)
	}
	results, err := compare.Run(c.Context, e)
	stop()
	if results == nil {
		return err
	}
	summary := results.Summary()
	if summary.Runs == 0 && err != nil {
		return err
	}
	if c.Err() != nil && e.Dir != "" {
		talk.notef("interrupted; the same command carries on from here")
	}
	err = errors.Join(err, talk.writeSummary(summary, e.Dir, o.json))
	if err == nil && len(summary.Missing) > 0 && e.Shards > 1 {
		talk.notef("shard %d/%d is complete; the missing runs are those of the others. Merge all with: grasp report DIR... --out DIR", e.Shard, e.Shards)
	}
	return err
}

// showCount draws a bar for a count of things, as showProgress does for iterations.
func (a *app) showCount(things string) (update func(done, total int), stop func()) {
	show, stop := a.showProgress(meter{began: time.Now(), iterations: barSteps, describe: func(now grasp.Progress) string {
		return fmt.Sprintf("%.0f of %.0f %s", now.Value, now.Bound, things)
	}})
	return func(done, total int) {
		if show != nil {
			show(grasp.Progress{Iteration: barSteps * done / max(total, 1), Value: float64(done), Bound: float64(total)})
		}
	}, stop
}

// quietly returns the app, without its standard error if quiet.
func (a *app) quietly(quiet bool) *app {
	talk := *a
	if quiet {
		talk.stderr = io.Discard
	}
	return &talk
}

// caseOptions are the flags that take instances from a table.
type caseOptions struct {
	file   string
	suites []string
}

func (o *caseOptions) flags() []cli.Flag {
	return []cli.Flag{
		stringFlag(&o.file, "cases", "take instances from the table `FILE`, with the columns name, arguments and, optionally, reference and suite"),
		listFlag(&o.suites, "suite", "take only the cases whose suite is `NAME`"),
	}
}

// readInstances reads the files among the arguments, each named by its path, and then the cases.
func (a *app) readInstances(c *cli.Context, cases caseOptions) ([]compare.Instance, error) {
	if err := cases.check(c); err != nil {
		return nil, err
	}
	var instances []compare.Instance
	for _, file := range c.Args().Slice() {
		name := safetext.Terminal(filepath.ToSlash(filepath.Clean(file)))
		if slices.ContainsFunc(instances, func(in compare.Instance) bool { return in.Name == name }) {
			return nil, usagef("%s is given twice", file)
		}
		input, err := inputFrom(c, file)
		if err != nil {
			return nil, err
		}
		inst, err := input.load(c.Context)
		if err != nil && isTableOfCases(file) {
			return nil, usagef("%s is a table of cases; give it as --cases %[1]s", file)
		} else if err != nil {
			return nil, err
		}
		inst.announce(a.stderr)
		instances = append(instances, compare.Instance{Name: name, Problem: inst.problem})
	}
	if cases.file == "" {
		return instances, nil
	}
	rows, err := cases.read()
	if err != nil {
		return nil, err
	}
	for _, row := range rows {
		inst, err := loadCase(c.Context, row, filepath.Dir(cases.file))
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", cases.file, row.Line, err)
		}
		inst.announce(a.stderr)
		instances = append(instances, compare.Instance{Name: row.Name, Problem: inst.problem, Reference: row.Reference, Suite: row.Suite})
	}
	return instances, nil
}

// isTableOfCases reads the file once more, so it leaves out pipes and large files.
func isTableOfCases(file string) bool {
	if info, err := os.Stat(file); err != nil || !info.Mode().IsRegular() || info.Size() > 1<<20 {
		return false
	}
	_, err := format.ReadCases(file)
	return err == nil
}

func (o *caseOptions) check(c *cli.Context) error {
	switch {
	case o.file == "" && len(o.suites) > 0:
		return usagef("--suite needs --cases")
	case c.Args().Present():
		return nil
	case o.file == "":
		return usagef("compare needs a FILE or more, or --cases")
	}
	for _, flag := range instanceFlags() {
		if name := flag.Names()[0]; c.IsSet(name) {
			return usagef("%s applies to each FILE, and there is none; a case has its flags in the column arguments", dashed(name))
		}
	}
	return nil
}

// read returns the rows of the chosen suites.
func (o *caseOptions) read() ([]format.Case, error) {
	rows, err := format.ReadCases(o.file)
	if err != nil || len(o.suites) == 0 {
		return rows, err
	}
	for _, suite := range o.suites {
		if !slices.ContainsFunc(rows, func(row format.Case) bool { return row.Suite == suite }) {
			return nil, fmt.Errorf("%s: no case has the suite %q", o.file, suite)
		}
	}
	return slices.DeleteFunc(rows, func(row format.Case) bool { return !slices.Contains(o.suites, row.Suite) }), nil
}

func loadCase(ctx context.Context, row format.Case, dir string) (*instance, error) {
	input, err := parseInput(row.Arguments, dir)
	if err != nil {
		return nil, err
	}
	inst, err := input.loadUnlimited(ctx)
	if err == nil && !inst.limited {
		return nil, fmt.Errorf("the arguments of %q need -k N or --budget B", row.Name)
	}
	return inst, err
}
