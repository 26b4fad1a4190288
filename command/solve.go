package command

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
	"github.com/grasp/grasp/report"
)

type solveOptions struct {
	search  searchOptions
	remote  remoteOptions
	output  outputOptions
	cover   bool // the question is goal, not a limit
	radius  bool // it is both: the least radius at which sets within the limit reach goal
	goal    grasp.Goal
	variety grasp.Variety
	start   string
	names   bool
}

func (a *app) solveCommand() *cli.Command {
	o := solveOptions{variety: grasp.Variety{Differ: 1}}
	return &cli.Command{
		Name:      "solve",
		Usage:     "choose the sets that cover the most within a limit, or the fewest that cover a share",
		UsageText: "grasp solve FILE... (-k N | --budget B | --add N | --cover SHARE) [options]",
		Description: fmt.Sprintf("FILE may be gzipped, or - for standard input. A folder, or several files, hold the coverage of a test each.\n"+
			"The search stops at a proven optimum, or at the first of\n"+
			"--iterations, --time-limit, --stall and --target. Without any of the first three it stops after %s,\n"+
			"or after %d iterations without a better answer. Ctrl-C prints the best answer so far.\n\n", grasp.DefaultTimeLimit, grasp.DefaultStall) +
			examples(
				"grasp solve testdata/cases/example.txt -k 3",
				"grasp solve testdata/town.csv --sites testdata/town-sites.csv --radius 900 -k 6 --report clinics.html",
				"grasp solve testdata/town.csv --sites testdata/town-sites.csv --radius 900 --cover 80% --minimize cost",
				"grasp solve testdata/town.csv --sites testdata/town-sites.csv --radius 900 -k 6 --levels 1,0.5 --apart 600",
				"grasp solve testdata/town.csv --sites testdata/town-sites.csv -k 6 --cover 100% --minimize radius",
				"grasp solve testdata/town.csv --sites testdata/town-sites.csv -k 6 --minimize distance",
				"grasp solve testdata/town.csv --sites testdata/town-sites.csv --radius 900 -k 8 --capacity 9000",
			),
		Flags: slices.Concat(
			category("1. The question", append(append(limitFlags(),
				goalFlags(&o.goal, "find the fewest sets that cover `SHARE` of the weight, such as 95%, or all that can be covered: all", "sets", "cost", "radius", "distance")...),
				capacityFlag(),
				intFlag(&o.variety.Count, "alternatives", 1, "list `N` good answers, the best among them, and how often each set appears"),
				intFlag(&o.variety.Differ, "differ", 1, "each alternative has at least `D` sets that each other lacks"),
			)),
			category("2. The rules", ruleFlags()),
			category("3. The input", inputFlags()),
			category("4. The search", append(o.search.flags(),
				numberFlag(&o.search.config.Target, "target", "stop at an answer that covers `V` or more"))),
			category("5. The output", append(o.output.flags(),
				boolFlag(&o.names, "names", "print only the names of the chosen sets, one on a line"))),
			category("6. Many machines", o.remote.flags()),
		),
		Action: func(c *cli.Context) error { return a.solve(c, &o) },
	}
}

func (o *solveOptions) check(c *cli.Context) error {
	o.cover, o.radius, o.start = c.IsSet("cover"), minimizesRadius(c), c.String("start")
	if err := checkGoal(c); err != nil {
		return err
	}
	switch {
	case o.names && (o.output.json || o.variety.Count > 0):
		return usagef("--names prints only the names of one answer, so it cannot go with --json or --alternatives")
	case c.IsSet("differ") && o.variety.Count == 0:
		return usagef("--differ needs --alternatives")
	case c.IsSet("target") && o.search.config.Target == 0:
		o.search.config.Target = math.SmallestNonzeroFloat64 // 0 would mean no target
	}
	return nil
}

func (a *app) solve(c *cli.Context, o *solveOptions) error {
	began := time.Now()
	if err := cmp.Or(o.check(c), o.remote.check(c), o.search.resolveFor(a, c)); err != nil {
		return err
	}
	load := inputSpec.load
	if o.cover && !o.radius {
		load = inputSpec.loadUnlimited
	}
	inst, err := a.open(c, load, o.output)
	if err != nil {
		return err
	}
	if changes := inst.problem.Rules().Change != nil; changes && (o.start == "" || asksChange(c)) {
		o.start, o.search.config.Start = "", inst.today()
	} else if o.start != "" {
		if o.search.config.Start, err = a.quietly(o.output.quiet).readStart(o.start, inst, !o.cover || o.radius || inst.flagged); err != nil {
			return err
		}
	}
	if inst.service != nil {
		return a.solveAllocation(c, o, inst, began)
	}

	readTime := time.Since(began)
	var answer *report.Answer
	if o.remote.wanted() {
		var result grasp.Result
		if result, err = a.solveRemotely(c.Context, o, inst); result.Stop != "" {
			answer = report.NewAnswer(o.output.reported(inst), result)
		}
	} else {
		stop := a.watch(&o.search.config, o.output, o.meter(began))
		answer, err = o.answer(c.Context, inst, began)
		stop()
	}
	if answer == nil {
		return err
	}
	answer.Seconds, answer.ReadSeconds = time.Since(began).Seconds(), readTime.Seconds()
	answer.Constructor, answer.LocalSearch = o.search.constructor, o.search.localSearch
	if o.start != "" {
		err = errors.Join(err, answer.SetStart(o.search.config.Start))
	}
	// After a failed plug-in there is both an error and the best answer so far.
	err = errors.Join(err, o.output.writeFiles(answer.WriteHTML, answer))
	if o.names {
		return errors.Join(err, answer.WriteNames(a.stdout))
	}
	answer.Notes = a.printedNotes(answer.Notes, o.output)
	return errors.Join(err, a.print(answer, o.output.json))
}

func (o *solveOptions) meter(began time.Time) meter {
	m := meter{began: began, timeLimit: o.search.timeLimit(), describe: func(now grasp.Progress) string {
		if o.cover {
			return fmt.Sprintf("best %s, at least %s", words.Plain(now.Value), words.Plain(now.Bound))
		}
		gap := grasp.Result{Value: now.Value, Bound: now.Bound}.Gap()
		return fmt.Sprintf("best %s, gap %s, iteration %d", words.Plain(now.Value), words.GapPercent(gap), now.Iteration)
	}}
	if !o.cover {
		m.iterations = o.search.config.Iterations
	}
	return m
}

// bestShare is the part of the time that goes to the best answer, if alternatives
// are wanted too.
const bestShare = 0.6

// answer finds the best answer, and the alternatives to it.
func (o *solveOptions) answer(ctx context.Context, inst *instance, began time.Time) (*report.Answer, error) {
	ctx, cancel := o.search.until(ctx, began)
	defer cancel()
	first := ctx
	if deadline, ok := ctx.Deadline(); ok && o.variety.Count > 1 {
		first, cancel = context.WithTimeout(ctx, time.Duration(bestShare*float64(time.Until(deadline))))
		defer cancel()
	}
	answer, err := o.bestWithPrice(first, inst)
	if err != nil || o.variety.Count == 0 {
		return answer, err
	}
	config := o.search.config
	config.Progress = nil // the bar stays with the best answer
	// An alternative to a cover may turn out cheaper. It is then the answer, and needs alternatives of its own.
	for cost := math.Inf(1); answer.Alternatives == nil || !o.radius && o.cover && answer.Cost < cost && ctx.Err() == nil; {
		cost = answer.Cost
		answers, err := grasp.Alternatives(ctx, answer.Problem(), answer.Result, o.variety, config)
		if err != nil {
			return answer, err
		}
		answer.SetAlternatives(o.variety, answers)
	}
	if errors.Is(ctx.Err(), context.Canceled) {
		answer.Stop = grasp.StopInterrupted
	}
	return answer, nil
}

// flooredShare is the part of the time that goes to the answer under floors. The one without them is easier.
const flooredShare = 0.85

// setUpPerItem is about the time of a first answer, for each set and each element. The second search needs that at least.
const setUpPerItem = 2500 * time.Nanosecond

// bestWithPrice is best, with what any floors cost. The search without them starts from the answer, so it is no worse.
func (o *solveOptions) bestWithPrice(ctx context.Context, inst *instance) (*report.Answer, error) {
	rules := inst.problem.Rules()
	if len(rules.Floors) == 0 {
		return o.best(ctx, inst)
	}
	first, setUp := ctx, time.Duration(inst.problem.NumSets()+inst.problem.NumElements())*setUpPerItem
	deadline, timed := ctx.Deadline()
	if timed {
		left := time.Until(deadline)
		var cancel context.CancelFunc
		first, cancel = context.WithTimeout(ctx, max(min(time.Duration(flooredShare*float64(left)), left-setUp), left/2))
		defer cancel()
	}
	answer, err := o.best(first, inst)
	if err != nil || ctx.Err() != nil || timed && time.Until(deadline) < setUp/2 {
		return answer, err
	}
	free, without := *o, *inst
	rules.Floors, free.search.config.Start, free.search.config.Target, free.search.config.Progress = nil, answer.Sets(), 0, nil
	if o.search.config.Target > 0 { // The user is in a hurry, and this search has no target to end it.
		free.search.config.Iterations = answer.Iterations + 1
	}
	if without.problem, err = inst.problem.WithRules(rules); err != nil {
		return answer, err
	}
	unfloored, err := free.best(ctx, &without)
	if unfloored != nil {
		answer.SetUnfloored(unfloored)
	}
	if errors.Is(ctx.Err(), context.Canceled) {
		answer.Stop, err = grasp.StopInterrupted, nil
	}
	return answer, err
}

// best returns nil if the search failed before it had an answer.
func (o *solveOptions) best(ctx context.Context, inst *instance) (*report.Answer, error) {
	in := o.output.reported(inst)
	if o.radius {
		return o.leastRadius(ctx, in, inst.distances)
	}
	if !o.cover {
		result, err := grasp.Run(ctx, in.Problem, o.search.config)
		if result.Stop == "" {
			return nil, err
		}
		return report.NewAnswer(in, result), err
	}
	goal := inst.within(o.goal)
	found, err := grasp.Cover(ctx, in.Problem, goal, o.search.config)
	if short, ok := errors.AsType[*grasp.UnreachableError](err); ok {
		err = outOfReach(in.Problem, goal, short)
	}
	if found.Stop == "" {
		return nil, err
	}
	return report.NewCover(in, goal, found), err
}

// An opener is a format.Options.Open.
type opener = func(name string) (io.ReadCloser, error)

// openFile opens a file, or standard input.
func (a *app) openFile(name string) (io.ReadCloser, error) {
	if name == stdinName {
		return io.NopCloser(a.stdin), nil
	}
	return os.Open(name)
}

// readAnswer reads an earlier answer.
func (a *app) readAnswer(path string, inst *instance, open opener) (*report.Stored, error) {
	options := inst.lists
	options.Open = open
	stored, err := report.ReadFile(path, inst.problem, options)
	if err == nil {
		writeNotes(a.stderr, stored.Notes)
		inst.notes = append(inst.notes, stored.Notes...)
	}
	return stored, err
}

// readStart returns the sets of the plan in a file. The plan must fit the limit of
// the instance, unless the search is to find the limit: an answer could not otherwise be
// promised to be no worse.
func (a *app) readStart(path string, inst *instance, mustFit bool) ([]problem.Set, error) {
	stored, err := a.readAnswer(path, inst, a.openFile)
	if err != nil {
		return nil, err
	}
	sets, err := stored.Sets()
	p, plan := inst.problem, problem.NewSolution(inst.problem)
	if plan.AddAll(sets); err == nil && mustFit && plan.Slack() < 0 {
		what := "the plan needs"
		if len(p.Included()) > 0 {
			what = "the plan and the included sets need"
		}
		return nil, fmt.Errorf("%s: %s %s, but %s; raise the limit or take sets out of the plan", path, what, p.CostScale().Format(plan.Cost()), p.Limit())
	}
	if broken := plan.CheckStart(); err == nil && mustFit && broken != nil {
		return nil, fmt.Errorf("%s: the plan breaks a rule: %w; take sets out of the plan", path, broken)
	}
	return sets, err
}
