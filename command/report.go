package command

import (
	"errors"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/internal/output/safetext"
)

func (a *app) reportCommand() *cli.Command {
	var out string
	var asJSON bool
	return &cli.Command{
		Name:      "report",
		Usage:     "merge folders of results from compare, and draw their summary again",
		UsageText: "grasp report DIR... [--out DIR] [--json]",
		Description: "The folders may be shards, or experiments of equal effort on other instances, algorithms or seeds.\n" +
			"A run that is in several counts once, and missing runs are named. One folder is redrawn in place.\n\n" +
			examples("grasp report testdata/results --out merged"),
		Flags: []cli.Flag{
			stringFlag(&out, "out", "add the runs to the folder `DIR`, and write summary.csv and report.html there"),
			boolFlag(&asJSON, "json", "print the summary as one JSON object"),
		},
		Action: func(c *cli.Context) error {
			if !c.Args().Present() {
				return usagef("report needs a DIR or more")
			}
			results, err := compare.Load(c.Args().Slice()...)
			switch {
			case err != nil:
			case out != "":
				err = results.Save(out)
			case c.NArg() == 1:
				out = c.Args().First()
			default:
				a.notef("note: give --out DIR to keep the merged runs, summary.csv and report.html")
			}
			if err != nil {
				return err
			}
			return a.writeSummary(results.Summary(), out, asJSON)
		},
	}
}

// writeSummary writes the files into dir, if there is one, and prints the summary.
func (a *app) writeSummary(summary *compare.Summary, dir string, asJSON bool) (err error) {
	if dir != "" {
		if err = summary.Save(dir); err == nil {
			a.notef("wrote %s and %s", filepath.Join(dir, "summary.csv"), filepath.Join(dir, "report.html"))
		}
	}
	if asJSON {
		return errors.Join(err, safetext.WriteJSON(a.stdout, summary))
	}
	return errors.Join(err, summary.WriteText(a.stdout))
}
