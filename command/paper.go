package command

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/internal/solver/paper"
	"github.com/grasp/grasp/report"
)

func (a *app) paperCommand() *cli.Command {
	r := paper.Result{FormatVersion: report.FormatVersion, Instances: paper.PublishedInstances}
	iterations, asJSON, quiet := 30, false, false
	return &cli.Command{
		Name:      "paper",
		Usage:     "rerun the big-step paper's tables, and the GRASP experiment that it proposes",
		UsageText: "grasp paper [--instances N] [--seed S] [--iterations N] [--json]",
		Description: "The paper is Drona Pratap Chandu, \"Big Step Greedy Heuristic for Maximum Coverage Problem\". Its tables count\n" +
			"strict wins on 30 rows of random instances. Each of its algorithms then serves as the first phase of GRASP,\n" +
			fmt.Sprintf("before swap, on one in %d of the instances.\n\n", paper.GRASPShare) +
			examples("grasp paper --instances 2 --iterations 3 --quiet"),
		Flags: []cli.Flag{
			intFlag(&r.Instances, "instances", 1, "draw `N` instances for each row"),
			seedFlag(&r.Seed),
			intFlag(&iterations, "iterations", 1, "give each run of GRASP `N` iterations"),
			boolFlag(&asJSON, "json", "print the result as one JSON object"),
			boolFlag(&quiet, "quiet", "show no progress on standard error"),
		},
		Action: func(c *cli.Context) error {
			if err := noArguments(c); err != nil {
				return err
			}
			if err := r.Run(c.Context, iterations, a.quietly(quiet).showCount); err != nil {
				return err
			}
			return a.print(&r, asJSON)
		},
	}
}
