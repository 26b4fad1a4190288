package command

import (
	"cmp"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/cluster"
)

func (a *app) workerCommand() *cli.Command {
	w := cluster.Worker{Version: a.version, Note: a.note}
	flags := append(accessFlags(&w.Access, "take runs from the NATS server at `URL` (default: $NATS_URL)"),
		intFlag(&w.Workers, "workers", 1, "do `W` runs at once (default: one for each core)"),
		durationFlag(&w.IdleLimit, "idle-limit", "end after `TIME` without a run (default: never)"),
	)
	if a.program == nil {
		flags = append(flags, valueFlag(new(bool), "input-limit", "move a limit on the instances that it accepts, as `NAME=N`: sets, elements, memberships, bytes",
			func(text string) (bool, error) { return true, parseInputLimits(&w.Limits, text) }))
	}
	return &cli.Command{
		Name:      "worker",
		Usage:     "do the runs that compare, tune and solve hand to a NATS server",
		UsageText: "grasp worker --nats URL [options]",
		Description: "A worker serves every experiment on the server that is of its own program and version, and whose strategies it has.\n" +
			"It may join or leave at any time; on Ctrl-C it hands back the runs that it has begun.\n\n" +
			examples("grasp worker --nats nats://127.0.0.1:4222 --idle-limit 5m"),
		Flags: flags,
		Action: func(c *cli.Context) error {
			w.Access = withEnvironment(w.Access)
			// An argument is not quoted back: it may be a URL with a secret in it.
			if w.Access.URL = cmp.Or(w.Access.URL, os.Getenv("NATS_URL")); w.Access.URL == "" || c.Args().Present() {
				return usagef("worker needs --nats URL, and takes only flags")
			}
			for _, k := range a.kinds {
				k.serve(&w)
			}
			return w.Run(c.Context)
		},
	}
}
