package command

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/problem"
	"github.com/grasp/grasp/report"
)

func (a *app) verifyCommand() *cli.Command {
	var asJSON bool
	var goal *grasp.Goal
	return &cli.Command{
		Name:      "verify",
		Usage:     "recount an answer from its instance, without the search",
		UsageText: "grasp verify FILE... --solution RESULT [-k N | --budget B] [--cover SHARE] [options]",
		Description: "It checks the limit, the rules, the included and excluded sets, and each value, gain, loss, cost and radius\n" +
			"that the result states, and exits with 1 if one is wrong. A bound cannot be recounted, only seen to be no\n" +
			"less than the value. Without its flag, the limit or a rule is the file's, or else the result's own.\n\n" +
			examples("grasp verify testdata/cases/trap.txt -k 2 --solution testdata/trap-answer.json"),
		Flags: slices.Concat(
			category("1. The answer", append([]cli.Flag{
				textFlag("solution", "check `RESULT`: the JSON of solve or curve, or a list or table of names"),
				valueFlag(&goal, "cover", "exit with 1 unless it covers `SHARE` of the weight, or all that can be covered, and name what is lost", func(text string) (*grasp.Goal, error) {
					goal := new(grasp.Goal)
					return goal, parseCover(goal, text)
				}),
				boolFlag(&asJSON, "json", "print the recount as one JSON object"),
			}, limitFlags()...)),
			category("1. The answer", allocationFlags()),
			category("2. The rules", ruleFlags()),
			category("3. The input", inputFlags()),
		),
		Action: func(c *cli.Context) error { return a.verify(c, c.String("solution"), goal, asJSON) },
	}
}

func (a *app) verify(c *cli.Context, file string, goal *grasp.Goal, asJSON bool) error {
	if file == "" {
		return usagef("verify needs --solution RESULT")
	}
	open := rereading(a.openFile)
	inst, err := a.open(c, func(s inputSpec, ctx context.Context) (*instance, error) { return s.loadAsFor(ctx, file, open, goal) }, outputOptions{})
	if err != nil {
		return err
	}
	if goal == nil { // Only a gate may pass over a set that has gone.
		inst.lists.Unmatched = ""
	}
	stored, err := a.readAnswer(file, inst, open)
	if err != nil {
		return err
	}
	if inst.distances != nil {
		stored.Distance = inst.distances.Between
	}
	stored.ElementGroups, stored.Goal, stored.Suite = inst.elementGroups, goal, inst.suite
	var limit problem.Limit
	if inst.flagged || inst.limited && !stored.IsCover() && goal == nil {
		limit = inst.problem.Limit()
	}
	verify := stored.Verify
	if inst.service != nil {
		p, err := inst.allocationOf(goal)
		if err != nil {
			return err
		}
		verify = func(limit problem.Limit) (report.Verdict, error) { return stored.VerifyAllocation(p, limit) }
	}
	verdict, wrong := verify(limit)
	if len(verdict.Answers) == 0 {
		return wrong
	}
	return errors.Join(a.print(verdict, asJSON), wrong)
}

// loadAsFor reads the instance under the rules of a stored answer, and at the radius that it found.
func (s inputSpec) loadAsFor(ctx context.Context, answer string, open opener, gate *grasp.Goal) (*instance, error) {
	var radius *float64
	s.options.DefaultRules, radius = report.ReadRules(answer, format.Options{Open: open})
	if s.serveAs(report.ReadServing(answer, format.Options{Open: open})); s.serving != (serving{}) {
		return s.loadUnlimited(ctx)
	}
	s.options.AnyRadius = radius != nil && s.options.Radius == nil && s.options.Rules.Bands == nil
	inst, err := s.loadUnlimited(ctx)
	if err == nil && s.options.AnyRadius {
		inst.problem, err = inst.toRecount(answer, open, *radius, gate)
	}
	return inst, err
}

// toRecount returns the problem at the radius of an answer. On a large map the whole may not fit in memory,
// so only the answer's sets get members, unless it matters what the others could cover.
func (inst *instance) toRecount(answer string, open opener, radius float64, gate *grasp.Goal) (*problem.Problem, error) {
	stored, err := report.ReadFile(answer, inst.problem, format.Options{Open: open})
	if err != nil || gate != nil && gate.All { // A fault of the answer is told when it is read again.
		return inst.distances.Within(inst.problem, radius)
	}
	sets, claimsAll := stored.Named()
	p, err := inst.distances.WithinOf(inst.problem, radius, slices.Concat(sets, inst.problem.Included()))
	if err == nil && claimsAll && len(grasp.Uncoverable(p)) > 0 {
		return inst.distances.Within(inst.problem, radius)
	}
	return p, err
}

// rereading lets one file be read several times, though it is a pipe.
func rereading(open opener) opener {
	var first string
	var data []byte
	return func(name string) (io.ReadCloser, error) {
		if first == "" {
			const most = 1 << 30 // bytes, as for any answer
			file, err := open(name)
			if err != nil {
				return nil, err
			}
			defer file.Close()
			if data, err = io.ReadAll(io.LimitReader(file, most+1)); err != nil {
				return nil, err
			}
			first = name
		} else if name != first { // another part of a shapefile
			return open(name)
		}
		return io.NopCloser(bytes.NewReader(data)), nil
	}
}
