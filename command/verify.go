package command

import (
	"errors"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/problem"
)

func (a *app) verifyCommand() *cli.Command {
	var asJSON bool
	return &cli.Command{
		Name:      "verify",
		Usage:     "recount an answer from its instance, without the search",
		UsageText: "grasp verify FILE... --solution RESULT [-k N | --budget B] [options]",
		Description: "It checks the limit, the included and excluded sets, and each value, gain, loss and cost that the\n" +
			"result states, and exits with 1 if one is wrong. A bound cannot be recounted, only seen to be no less\n" +
			"than the value. Without -k or --budget, the limit is the file's, or else the result's own.\n\n" +
			examples("grasp verify testdata/cases/trap.txt -k 2 --solution testdata/trap-answer.json"),
		Flags: slices.Concat(
			category("1. The answer", append([]cli.Flag{
				textFlag("solution", "check `RESULT`: the JSON of solve or curve, or a list or table of names"),
				boolFlag(&asJSON, "json", "print the recount as one JSON object"),
			}, limitFlags()...)),
			category("2. The rules", ruleFlags()),
			category("3. The input", inputFlags()),
		),
		Action: func(c *cli.Context) error { return a.verify(c, c.String("solution"), asJSON) },
	}
}

func (a *app) verify(c *cli.Context, file string, asJSON bool) error {
	if file == "" {
		return usagef("verify needs --solution RESULT")
	}
	inst, err := a.open(c, inputSpec.loadUnlimited, outputOptions{})
	if err != nil {
		return err
	}
	stored, err := a.readAnswer(file, inst)
	if err != nil {
		return err
	}
	var limit problem.Limit
	if inst.flagged || inst.limited && !stored.IsCover() {
		limit = inst.problem.Limit()
	}
	verdict, wrong := stored.Verify(limit)
	if len(verdict.Answers) == 0 {
		return wrong
	}
	return errors.Join(a.print(verdict, asJSON), wrong)
}
