package command

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
	"github.com/grasp/grasp/report"
)

// mostPoints bounds a curve, whose size grows with the square of its points.
const mostPoints = 2000

type curveOptions struct {
	search     searchOptions
	output     outputOptions
	maxK, step int
	budgets    []string
}

func (a *app) curveCommand() *cli.Command {
	o := curveOptions{step: 1}
	return &cli.Command{
		Name:      "curve",
		Usage:     "show how much can be covered with 1, 2, 3... sets, with each of several budgets, or with each set added or closed",
		UsageText: "grasp curve FILE... (--max-k N | --budgets A,B,C | --add N | --close N) [options]",
		Description: "Each point is searched in its own right, starting from its neighbours. --time-limit is for the whole\n" +
			"curve; --iterations and --stall are for each search. The map and the other files show the last point.\n\n" +
			examples(
				"grasp curve testdata/cases/trap.txt --max-k 3",
				"grasp curve testdata/town.csv --sites testdata/town-sites.csv --radius 900 --budgets 1000,2000,3000 --report curve.html",
			),
		Flags: slices.Concat(
			category("1. The question", []cli.Flag{
				intFlag(&o.maxK, "max-k", 1, "solve for each number of sets up to `N`"),
				intFlag(&o.step, "step", 1, "with --max-k or a change, only for the multiples of `N`, and the last"),
				listFlag(&o.budgets, "budgets", "solve for each of the budgets `A,B,C`, which may have units, as in 10s,1min"),
				textFlag("budget", "with --max-k, the sets of each point also cost at most `B`"),
				textFlag("k", "with --budgets, each point also has at most `N` sets"),
			}),
			category("1. The question", allocationFlags()),
			category("2. The rules", ruleFlags()),
			category("3. The input", inputFlags()),
			category("4. The search", o.search.flags()),
			category("5. The output", o.output.flags()),
		),
		Action: func(c *cli.Context) error { return a.curve(c, &o) },
	}
}

// limits returns those of the points. budgetIn converts a budget to the unit of the costs.
func (o *curveOptions) limits(c *cli.Context, budgetIn func(float64, format.Unit) (float64, error)) (limits []problem.Limit, err error) {
	switch {
	case asksChange(c) && o.maxK > 0:
		return nil, usagef("--add, --close and --move stand in place of --max-k; give one or the other")
	case asksChange(c) && o.budgets == nil:
		return nil, nil
	case (o.maxK == 0) == (o.budgets == nil):
		return nil, usagef("curve needs either --max-k N or --budgets A,B,C, or else --add, --close or --move")
	case o.budgets != nil && c.IsSet("budget"):
		return nil, usagef("--budget holds beside --max-k; with --budgets, add it to their list")
	case o.maxK > 0 && c.IsSet("k"):
		return nil, usagef("-k holds beside --budgets; with --max-k, leave it out")
	case o.budgets != nil && c.IsSet("step"):
		return nil, usagef("--step needs --max-k")
	case o.maxK/o.step > mostPoints:
		return nil, usagef("a curve has at most %d points; add --step %d", mostPoints, (o.maxK-1)/mostPoints+1)
	case o.maxK > 0:
		for i := range (o.maxK - 1) / o.step {
			limits = append(limits, problem.AtMost((i+1)*o.step))
		}
		return append(limits, problem.AtMost(o.maxK)), nil
	}
	for text := range strings.SplitSeq(strings.Join(o.budgets, ","), ",") {
		budget, unit, err := parseQuantity(text)
		if err != nil {
			return nil, usagef("--budgets has %q: %w", text, err)
		}
		if budget, err = budgetIn(budget, unit); err != nil {
			return nil, err
		}
		limits = append(limits, problem.Budget(budget))
	}
	return limits, nil
}

// solve returns nil if no point has an answer. Without limits, the points are the steps of the change.
func (o *curveOptions) solve(ctx context.Context, inst *instance, limits []problem.Limit) (*report.Curve, error) {
	if limits != nil {
		points, err := grasp.Curve(ctx, inst.problem, limits, o.search.config)
		if len(points) == 0 {
			return nil, err
		}
		return report.NewCurve(o.output.reported(inst), points), err
	}
	change := inst.problem.Rules().Change
	if most := min(cmp.Or(change.Add, change.Close, change.Move), inst.problem.NumSets()); most/o.step > mostPoints {
		return nil, usagef("a curve has at most %d points; add --step %d", mostPoints, (most-1)/mostPoints+1)
	}
	points, err := grasp.ChangeCurve(ctx, inst.problem, o.step, o.search.config)
	if len(points) == 0 {
		return nil, err
	}
	return report.NewChangeCurve(o.output.reported(inst), points), err
}

// lacking says which of the budgets that the user listed are below the first point, or returns "".
func (o *curveOptions) lacking(limits []problem.Limit, first report.CurvePoint) string {
	var below []string
	for _, limit := range limits {
		if budget, _ := limit.Budget(); o.budgets != nil && budget < *first.Budget {
			below = append(below, words.Plain(budget))
		}
	}
	if below == nil {
		return ""
	}
	return "no answer with the included sets and within the rules was found for a budget of " + strings.Join(below, " or ")
}

func (a *app) curve(c *cli.Context, o *curveOptions) error {
	began := time.Now()
	_, err := o.limits(c, func(x float64, _ format.Unit) (float64, error) { return x, nil }) // before a long read
	if err := cmp.Or(err, o.search.resolveFor(a, c)); err != nil {
		return err
	}
	inst, err := a.open(c, inputSpec.loadUnlimited, o.output)
	if err != nil {
		return err
	}
	limits, err := o.limits(c, inst.budgetIn)
	if err != nil {
		return err
	}
	if inst.flagged {
		for i, limit := range limits {
			limits[i] = inst.problem.Limit().And(limit)
		}
	}
	if inst.service != nil {
		return a.allocationCurve(c, o, inst, limits, began)
	}

	readTime := time.Since(began)
	ctx, cancel := o.search.until(c.Context, began)
	defer cancel()
	stop := a.watch(&o.search.config, o.output, meter{began: began, timeLimit: o.search.timeLimit(), describe: func(now grasp.Progress) string {
		return fmt.Sprintf("this point covers %s, iteration %d", words.Plain(now.Value), now.Iteration)
	}})
	curve, err := o.solve(ctx, inst, limits)
	stop()
	if curve == nil {
		return err
	}
	curve.Seed, curve.Seconds, curve.ReadSeconds = o.search.config.Seed, time.Since(began).Seconds(), readTime.Seconds()
	if lacking := o.lacking(limits, curve.Points[0]); lacking != "" {
		if curve.Notes = append(curve.Notes, lacking); !o.output.quiet {
			a.notef("note: %s", lacking)
		}
	}
	if c.Err() != nil && !o.output.quiet {
		a.notef("note: the curve was interrupted; it has %s, and a longer search may raise those with a gap", words.Counted(len(curve.Points), "point"))
	}
	err = errors.Join(err, o.output.writeFiles(curve.WriteHTML, curve.Last()))
	curve.Notes = a.printedNotes(curve.Notes, o.output)
	return errors.Join(err, a.print(curve, o.output.json))
}
