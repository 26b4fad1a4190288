package command

import (
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/atomicfile"
)

func (a *app) convertCommand() *cli.Command {
	var to format.Format
	var out string
	var goal grasp.Goal
	return &cli.Command{
		Name:      "convert",
		Usage:     "write an instance in another format, or as an integer program",
		UsageText: "grasp convert FILE... --to json|pairs|lines|lp [--out FILE] [options]",
		Description: "json holds all of an instance; for the others, a warning names what is left out.\n" +
			"lp is the integer program for a solver such as CBC or HiGHS, and needs a limit or --cover.\n\n" + examples(
			"grasp convert testdata/cases/weights.csv --to json",
			"grasp convert testdata/cases/example.txt -k 3 --to lp --out example.lp",
		),
		Flags: slices.Concat(
			category("1. The output", []cli.Flag{
				valueFlag(&to, "to", "write the format `F`: json, pairs, lines or lp (default: by the extension of --out)", parseWritable),
				stringFlag(&out, "out", "write to `FILE`, whole or not at all (default: standard output)"),
			}),
			category("2. The question", append(limitFlags(),
				goalFlags(&goal, "with --to lp, ask for the fewest sets that cover `SHARE` of the weight, or all", "sets", "cost", "distance")...)),
			category("2. The question", []cli.Flag{capacityFlag()}),
			category("3. The rules", ruleFlags()),
			category("4. The input", inputFlags()),
		),
		Action: func(c *cli.Context) error { return a.convert(c, to, out, goal) },
	}
}

func parseWritable(text string) (format.Format, error) {
	if f := format.Format(strings.ToLower(text)); slices.Contains(format.Writable(), f) {
		return f, nil
	}
	return "", errors.New("it must be json, pairs, lines or lp")
}

func (a *app) convert(c *cli.Context, to format.Format, out string, goal grasp.Goal) error {
	if to == "" {
		to = map[string]format.Format{".json": format.JSON, ".csv": format.Pairs, ".lp": format.LP}[strings.ToLower(filepath.Ext(out))]
	}
	if to == "" {
		return usagef("convert needs --to json, pairs, lines or lp")
	}
	if err := checkGoal(c); err != nil {
		return err
	}
	if c.IsSet("cover") && to != format.LP {
		return usagef("only lp can hold --cover; give it to solve, with the converted file")
	}
	if out == "-" {
		out = ""
	}
	inst, err := a.open(c, inputSpec.loadUnlimited, outputOptions{report: out}) // The file is checked as a report is.
	if err != nil {
		return err
	}
	options := format.WriteOptions{Format: to, OmitLimit: !inst.limited}
	if c.IsSet("cover") {
		options.Cover = new(format.Cover(inst.within(goal)))
	} else if to == format.LP && !inst.limited {
		return usagef("an integer program needs a limit: -k N or --budget B, or else --cover SHARE")
	}
	p := inst.problem
	if inst.service != nil {
		if p, options, err = inst.asProgram(givenGoal(c, goal), options); err != nil {
			return err
		}
	}
	var warnings []string
	write := func(w io.Writer) (err error) {
		warnings, err = format.Write(w, p, options)
		return errors.Join(err, c.Err())
	}
	if out != "" {
		err = atomicfile.Write(out, write)
	} else {
		err = write(a.stdout)
	}
	if inst.geometry != nil {
		warnings = append(warnings, string(to)+" holds which site covers which point, but not their coordinates")
	}
	for _, warning := range warnings {
		a.notef("warning: %s", warning)
	}
	return err
}
