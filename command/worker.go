package command

import (
	"cmp"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/cluster"
	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/internal/version"
	"github.com/grasp/grasp/localsearch"
)

func (a *app) workerCommand() *cli.Command {
	w := cluster.Worker{Version: version.String(), Note: a.note}
	return &cli.Command{
		Name:      "worker",
		Usage:     "do the runs that compare and solve hand to a NATS server",
		UsageText: "grasp worker --nats URL [options]",
		Description: "A worker serves every experiment on the server that is of its own version and whose strategies it has.\n" +
			"It may join or leave at any time; on Ctrl-C it hands back the runs that it has begun.\n\n" +
			examples("grasp worker --nats nats://127.0.0.1:4222 --idle-limit 5m"),
		Flags: append(accessFlags(&w.Access, "take runs from the NATS server at `URL` (default: $NATS_URL)"),
			intFlag(&w.Workers, "workers", 1, "do `W` runs at once (default: one for each core)"),
			durationFlag(&w.IdleLimit, "idle-limit", "end after `TIME` without a run (default: never)"),
			valueFlag(new(bool), "input-limit", "move a limit on the instances that it accepts, as `NAME=N`: sets, elements, memberships, bytes",
				func(text string) (bool, error) { return true, parseInputLimits(&w.Limits, text) }),
		),
		Action: func(c *cli.Context) error {
			w.Access = withEnvironment(w.Access)
			// An argument is not quoted back: it may be a URL with a secret in it.
			if w.Access.URL = cmp.Or(w.Access.URL, os.Getenv("NATS_URL")); w.Access.URL == "" || c.Args().Present() {
				return usagef("worker needs --nats URL, and takes only flags")
			}
			w.Strategies = func(first, second string) (construct.Constructor, localsearch.LocalSearch, error) {
				constructor, _, firstErr := a.strategies.constructor(first)
				localSearch, _, secondErr := a.strategies.localSearch(second)
				return constructor, localSearch, cmp.Or(firstErr, secondErr)
			}
			return w.Run(c.Context)
		},
	}
}
