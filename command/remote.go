package command

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/grasp"
)

// remoteOptions are the flags that make solve send out independent searches.
type remoteOptions struct {
	clusterOptions
	runs int
}

const maxSearches = 1_000_000

func (o *remoteOptions) flags() []cli.Flag {
	o.runs = compare.DefaultRuns
	return append(o.clusterOptions.flags(),
		intFlag(&o.runs, "runs", 1, "with NATS, send out `N` searches with the seeds S, S+1, ...; the stop rules apply to each"))
}

func (o *remoteOptions) check(c *cli.Context) error {
	switch {
	case !o.wanted() && c.IsSet("runs"):
		return usagef("--runs needs --nats or --nats-listen; on one machine, a search uses all cores by itself")
	case o.wanted() && (c.IsSet("cover") || c.IsSet("alternatives")):
		return usagef("--cover and --alternatives run on one machine, without NATS")
	case o.runs > maxSearches:
		return usagef("--runs must be at most %d", maxSearches)
	}
	return o.clusterOptions.check(c)
}

// solveRemotely is searchRemotely for coverage.
func (a *app) solveRemotely(ctx context.Context, o *solveOptions, inst *instance) (grasp.Result, error) {
	task := compare.Task{Instance: inst.file, Problem: inst.problem, Constructor: o.search.constructor, LocalSearch: o.search.localSearch, Config: o.search.config}
	return a.quietly(o.output.quiet).searchRemotely(ctx, o.remote, task, false)
}

// searchRemotely returns the best result of the searches, which differ from the task in their
// seeds. It is that of a search with its seed on one machine, but has the tightest bound of them all.
func (a *app) searchRemotely(ctx context.Context, o remoteOptions, task compare.Task, minimize bool) (grasp.Result, error) {
	tasks := slices.Repeat([]compare.Task{task}, o.runs)
	for i := range tasks {
		tasks[i].Config.Seed += uint64(i)
	}
	show, stop := a.showCount("searches")
	c := searchResults{outcomes: make([]*compare.Outcome, len(tasks)), minimize: minimize}
	executor := &clusterExecutor{app: a, clusterOptions: o.clusterOptions}
	err := executor.Execute(ctx, tasks, func(outcome compare.Outcome) error {
		defer func() { show(c.ended, len(tasks)) }()
		return c.take(outcome)
	})
	if stop(); errors.Is(err, errDecided) {
		err = nil
	}
	err = errors.Join(err, executor.close())
	best, failure := c.best(tasks)
	if ctx.Err() == nil {
		return best, errors.Join(err, failure)
	}
	if best.Stop == "" { // Even so there is an answer: a search whose context has ended gives one at once.
		return task.Run(ctx)
	}
	best.Stop = grasp.StopInterrupted
	return best, failure
}

// A searchResults gathers searches. It ends at the first, in order of seeds, that reaches
// the target or a proof, so the answer does not depend on which worker is faster.
type searchResults struct {
	outcomes     []*compare.Outcome // by seed
	ended, inRow int                // in all, and from the first without a gap
	minimize     bool
}

var errDecided = errors.New("the later searches are not needed")

func (c *searchResults) take(outcome compare.Outcome) error {
	c.outcomes[outcome.Task] = &outcome
	for c.ended++; c.inRow < len(c.outcomes) && c.outcomes[c.inRow] != nil; c.inRow++ {
		if stop := c.outcomes[c.inRow].Result.Stop; stop == grasp.StopOptimal || stop == grasp.StopTarget {
			c.outcomes = c.outcomes[:c.inRow+1]
			return errDecided
		}
	}
	return nil
}

// best prefers the better value, then the lower cost, then the earlier seed. Its
// error is that of the first search that failed.
func (c *searchResults) best(tasks []compare.Task) (best grasp.Result, err error) {
	for _, o := range c.outcomes {
		switch {
		case o == nil:
		case o.Err != nil && err == nil:
			err = fmt.Errorf("%s: %w", tasks[o.Task], o.Err)
		case o.Err != nil:
		case best.Stop == "" || c.beats(o.Result, best):
			best = o.Result
		}
	}
	if tasks[0].Problem == nil { // Only coverage has a bound.
		return best, err
	}
	for _, o := range c.outcomes {
		if o != nil && o.Err == nil && o.Result.Bound >= best.Value {
			best.Bound = min(best.Bound, o.Result.Bound)
		}
	}
	best.Optimal = best.Bound == best.Value
	return best, err
}

func (c *searchResults) beats(a, b grasp.Result) bool {
	if a.Value == b.Value {
		return a.Cost < b.Cost
	}
	return (a.Value < b.Value) == c.minimize
}
