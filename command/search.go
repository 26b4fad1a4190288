package command

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/urfave/cli/v2"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/grasp"
)

// searchOptions are the flags that say how to search, and for how long.
type searchOptions struct {
	constructor, localSearch string // specs; canonical after resolve
	config                   grasp.Config
	general                  framework.Config // the same, for an allocation
}

func (o *searchOptions) flags() []cli.Flag {
	c := &o.config
	return []cli.Flag{
		stringFlag(&o.constructor, "constructor", "build each answer with `SPEC`, such as bigstep:p=2; see 'grasp strategies' (default: auto)"),
		stringFlag(&o.localSearch, "local-search", "improve each answer with `SPEC`, such as tabu+anneal; any but auto makes the run plain GRASP (default: auto)"),
		intFlag(&c.Iterations, "iterations", 1, "stop after `N` iterations"),
		durationFlag(&c.TimeLimit, "time-limit", "stop after `TIME`, such as 30s or 5m, reading included"),
		intFlag(&c.Stall, "stall", 1, "stop after `N` iterations in a row without a better answer"),
		seedFlag(&c.Seed),
		intFlag(&c.Workers, "workers", 0, "search on `W` cores; at fixed iterations the answer is the same (default: all)"),
		boolFlag(&c.NoBound, "no-bound", "do without the Lagrangian bound and all that rests on it"),
		boolFlag(&c.Relink, "relink", "add an elite pool and path relinking to a named local search"),
		boolFlag(&c.NoRelink, "no-relink", "take path relinking out of auto"),
		boolFlag(&c.NoReactive, "no-reactive", "draw alpha evenly, without favouring the values that did well"),
	}
}

// resolve checks the flags and puts the strategies that they name into the config.
func (o *searchOptions) resolve(strategies coverageRegistry) (err error) {
	if o.config.Relink && o.config.NoRelink {
		return usagef("--relink and --no-relink contradict each other")
	}
	if o.config.Constructor, o.constructor, err = strategies.constructor(o.constructor); err != nil {
		return err
	}
	o.config.LocalSearch, o.localSearch, err = strategies.localSearch(o.localSearch)
	return err
}

// timeLimit returns the limit that was given, or the default one if it applies, or 0.
func (o *searchOptions) timeLimit() time.Duration {
	if o.config.Iterations == 0 && o.config.Stall == 0 {
		return cmp.Or(o.config.TimeLimit, grasp.DefaultTimeLimit)
	}
	return o.config.TimeLimit
}

// until returns a context that ends when the time limit has passed since began. A
// search under a context that has ended still gives a full answer.
func (o *searchOptions) until(ctx context.Context, began time.Time) (context.Context, context.CancelFunc) {
	if o.timeLimit() == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, began.Add(o.timeLimit()))
}

// logger writes debug lines to standard error.
func (a *app) logger() *zap.Logger {
	encoder := zapcore.NewConsoleEncoder(zapcore.EncoderConfig{
		MessageKey: "message", TimeKey: "time", EncodeTime: zapcore.TimeEncoderOfLayout("15:04:05.000"),
		EncodeDuration: zapcore.StringDurationEncoder,
	})
	return zap.New(zapcore.NewCore(encoder, zapcore.Lock(zapcore.AddSync(a.stderr)), zap.DebugLevel))
}

// searchFlags are those of flags that the app's problem has.
func (a *app) searchFlags(o *searchOptions) []cli.Flag {
	return slices.DeleteFunc(o.flags(), func(flag cli.Flag) bool { return a.program != nil && flag.Names()[0] == "no-bound" })
}
