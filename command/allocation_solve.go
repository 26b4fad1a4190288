package command

// This file has solve and curve for an allocation.

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/urfave/cli/v2"
	"go.uber.org/zap"

	"github.com/grasp/grasp/allocation"
	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
	"github.com/grasp/grasp/report"
)

// resolveFor checks the flags of the search, among the strategies of the question that is asked.
func (o *searchOptions) resolveFor(a *app, c *cli.Context) error {
	if !allocates(c) {
		return o.resolve(a.strategies)
	}
	g := o.config
	o.general = framework.Config{
		Iterations: g.Iterations, TimeLimit: g.TimeLimit, Stall: g.Stall, Seed: g.Seed, Workers: g.Workers, Relink: g.Relink, NoRelink: g.NoRelink, NoReactive: g.NoReactive,
	}
	var first, second error
	o.general.Constructor, o.constructor, first = a.allocation.strategies.constructor(o.constructor)
	o.general.LocalSearch, o.localSearch, second = a.allocation.strategies.localSearch(o.localSearch)
	switch _, isAuto := o.general.LocalSearch.(framework.Auto); {
	case first != nil || second != nil:
		return errors.Join(first, second)
	case g.Relink && g.NoRelink:
		return usagef("--relink and --no-relink contradict each other")
	case g.NoRelink && (isAuto || o.general.LocalSearch == nil):
		return usagef("for an allocation, auto cannot go with --no-relink; name a --local-search")
	case c.IsSet("nats") || c.IsSet("nats-listen"):
		return usagef("an allocation is solved on one machine, without --nats or --nats-listen; compare can use them")
	}
	if c.IsSet("target") {
		o.general.Target = &g.Target
	}
	return nil
}

// watchAllocation makes a search show its progress as the flags ask, until stop is called.
func (a *app) watchAllocation(p *allocation.Problem, search *searchOptions, o outputOptions, began time.Time) (stop func()) {
	if o.verbose {
		logger, best := a.logger(), math.NaN()
		search.general.Progress = func(now framework.Progress) {
			if now.Value != best && p.IsAnswer(now.Value) {
				best = now.Value
				logger.Debug("progress", zap.Int("iteration", now.Iteration), zap.Float64("seconds", now.Seconds), zap.Float64("value", best))
			}
		}
		return func() {}
	}
	update, stop := a.quietly(o.quiet).showProgress(meter{began: began, timeLimit: search.timeLimit(), describe: func(now grasp.Progress) string {
		if !p.IsAnswer(now.Value) {
			return fmt.Sprintf("not all served yet, iteration %d", now.Iteration)
		}
		return fmt.Sprintf("best %.7g, iteration %d", now.Value, now.Iteration)
	}})
	if update != nil {
		search.general.Progress = func(now framework.Progress) { update(grasp.Progress{Iteration: now.Iteration, Value: now.Value}) }
	}
	return stop
}

// solveAllocation goes on from where solve has read the instance and the start.
func (a *app) solveAllocation(c *cli.Context, o *solveOptions, inst *instance, began time.Time) error {
	readTime := time.Since(began)
	p, err := inst.allocationOf(givenGoal(c, o.goal))
	if err != nil {
		return err
	}
	for _, set := range o.search.config.Start {
		o.search.general.Start = append(o.search.general.Start, int(set))
	}
	ctx, cancel := o.search.until(c.Context, began)
	defer cancel()
	stop := a.watchAllocation(p, &o.search, o.output, began)
	result, err := allocation.Solve(ctx, p, o.search.general)
	if stop(); result.Run.Stop == "" {
		return withRemedy(err, inst)
	}
	answer := report.NewAllocation(o.output.allocated(inst), p, result)
	if o.start != "" {
		err = errors.Join(err, answer.SetStart(o.search.config.Start))
	}
	answer.Seed, answer.Seconds, answer.ReadSeconds = o.search.config.Seed, time.Since(began).Seconds(), readTime.Seconds()
	answer.Constructor, answer.LocalSearch = o.search.constructor, o.search.localSearch
	// After a failed plug-in there is both an error and the best answer so far.
	if err = errors.Join(err, o.output.writeFiles(answer.WriteHTML, answer)); o.names {
		return errors.Join(err, answer.WriteNames(a.stdout))
	}
	answer.Notes = a.printedNotes(answer.Notes, o.output)
	return errors.Join(err, a.print(answer, o.output.json))
}

// givenGoal returns nil without --cover.
func givenGoal(c *cli.Context, goal grasp.Goal) *grasp.Goal {
	if c.IsSet("cover") {
		return &goal
	}
	return nil
}

// allocationCurve goes on from where curve has read the instance. Without limits, the points are the steps of the change.
func (a *app) allocationCurve(c *cli.Context, o *curveOptions, inst *instance, limits []problem.Limit, began time.Time) error {
	readTime := time.Since(began)
	p, err := inst.allocationOf(nil)
	if err != nil {
		return err
	}
	ctx, cancel := o.search.until(c.Context, began)
	defer cancel()
	stop := a.watchAllocation(p, &o.search, o.output, began)
	var points []allocation.CurvePoint
	if limits != nil {
		points, err = allocation.Curve(ctx, p, limits, o.search.general)
	} else {
		points, err = allocation.ChangeCurve(ctx, p, o.step, o.search.general)
	}
	if stop(); len(points) == 0 {
		return withRemedy(err, inst)
	}
	if missing := len(limits) - len(points); missing > 0 {
		why := "no choice was found for them that serves everyone and keeps the rules"
		if c.Err() != nil {
			why = "it was interrupted"
		} else if ctx.Err() != nil {
			why = "the time ran out, or " + why
		}
		inst.notes = append(inst.notes, fmt.Sprintf("the curve lacks %s, since %s", words.Counted(missing, "point"), why))
		writeNotes(a.quietly(o.output.quiet).stderr, inst.notes[len(inst.notes)-1:])
	}
	curve := report.NewAllocationCurve(o.output.allocated(inst), points)
	curve.Seed, curve.Seconds, curve.ReadSeconds = o.search.config.Seed, time.Since(began).Seconds(), readTime.Seconds()
	err = errors.Join(err, o.output.writeFiles(curve.WriteHTML, curve.Last()))
	curve.Notes = a.printedNotes(curve.Notes, o.output)
	return errors.Join(err, a.print(curve, o.output.json))
}
