package command

import (
	"cmp"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/compare"
)

func (a *app) reportCommand() *cli.Command {
	var out string
	var o summaryOptions
	return &cli.Command{
		Name:      "report",
		Usage:     "merge folders of results from compare, and draw or export their summary again",
		UsageText: "grasp report DIR... [--out DIR] [options]",
		Description: "The folders may be shards, or experiments of equal effort on other instances, algorithms or seeds.\n" +
			"A run that is in several counts once, and missing runs are named. One folder is redrawn in place.\n\n" +
			a.examples("report study --at 10,20 --export paper", "grasp report testdata/results --out merged", "grasp report merged --at 1,3 --export figures"),
		Flags: append([]cli.Flag{
			stringFlag(&out, "out", "add the runs to the folder `DIR`, and write summary.csv and report.html there"),
		}, o.flags()...),
		Action: func(c *cli.Context) error {
			if err := checkSummaryFolder(c, cmp.Or(out, c.Args().First()), o.outside); err != nil {
				return err
			}
			return a.report(c.Args().Slice(), out, &o)
		},
	}
}

func (a *app) report(dirs []string, out string, o *summaryOptions) error {
	if len(dirs) == 0 {
		return usagef("report needs a DIR or more")
	}
	if err := o.readOutside(); err != nil {
		return err
	}
	results, err := compare.Load(dirs...)
	switch {
	case err != nil:
	case out != "":
		err = results.Save(out)
	case len(dirs) == 1:
		out = dirs[0]
	default:
		a.notef("note: give --out DIR to keep the merged runs, summary.csv and report.html")
	}
	if err != nil {
		return err
	}
	summary, err := a.analyze(results, o)
	if err != nil {
		return err
	}
	return a.writeSummary(summary, out, o)
}
