package command

import (
	"fmt"
	"io"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/grasp"
)

// studyOptions are the flags that compare and tune share.
type studyOptions struct {
	experiment                  compare.Experiment
	constructors, localSearches []string // specs
	cases                       caseOptions
	workers                     int
	cluster                     clusterOptions
	json, quiet                 bool
}

// effortFlags say what each run may spend, and which parts of the search it has.
func (o *studyOptions) effortFlags(switches []cli.Flag) []cli.Flag {
	e := &o.experiment
	return append([]cli.Flag{
		intFlag(&e.Iterations, "iterations", 1, fmt.Sprintf("give each run `N` iterations (default: %d, without --time-limit)", compare.DefaultIterations)),
		durationFlag(&e.TimeLimit, "time-limit", "give each run `TIME`, reading not included"),
		seedFlag(&e.Seed),
	}, switches...)
}

func (o *studyOptions) machineFlags() []cli.Flag {
	return append([]cli.Flag{intFlag(&o.workers, "workers", 1, "do `W` runs at once (default: one for each core)")}, o.cluster.flags()...)
}

// specs returns those that were given, or else the kind's defaults.
func (o *studyOptions) specs(k *kind) (constructors, localSearches []string) {
	if constructors = o.constructors; len(constructors) == 0 {
		constructors = k.defaultConstructors
	}
	if localSearches = o.localSearches; len(localSearches) == 0 {
		localSearches = k.defaultSearches
	}
	return constructors, localSearches
}

// load checks the flags, and reads the instances into the experiment. Only they tell the
// kind of problem, but specs that check refuses for every kind are refused before that.
func (o *studyOptions) load(c *cli.Context, talk *app, check func(*kind) error) (k *kind, err error) {
	e := &o.experiment
	e.Version, e.Switches = talk.version, compare.Switches{
		NoBound: c.Bool("no-bound"), Relink: c.Bool("relink"), NoRelink: c.Bool("no-relink"), NoReactive: c.Bool("no-reactive"),
	}
	if e.Relink && e.NoRelink {
		return nil, usagef("--relink and --no-relink contradict each other")
	}
	if err = check(talk.kinds[0]); err != nil {
		for _, other := range talk.kinds[1:] {
			if check(other) == nil {
				err = nil
			}
		}
	}
	if err == nil {
		err = o.cluster.check(c)
	}
	if err == nil {
		e.Instances, k, err = talk.readInstances(c, o.cases)
	}
	return k, err
}

// connect gives the experiment its executor, which is to be closed.
func (o *studyOptions) connect(talk *app) (closeExecutor func() error) {
	if !o.cluster.wanted() {
		o.experiment.Executor = compare.Local{Workers: o.workers}
		return func() error { return nil }
	}
	executor := &clusterExecutor{app: talk, clusterOptions: o.cluster, dir: o.experiment.Dir}
	o.experiment.Executor = executor
	return executor.close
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
