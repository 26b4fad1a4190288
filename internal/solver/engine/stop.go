package engine

import (
	"context"
	"errors"
	"time"
)

// A Stop says why a run ended.
type Stop string

// The reasons to stop, as package grasp spells them.
const (
	StopOptimal     Stop = "optimal"
	StopTarget      Stop = "target"
	StopIterations  Stop = "iterations"
	StopStall       Stop = "stall"
	StopTime        Stop = "time"
	StopInterrupted Stop = "interrupted"
)

// StopOf says why a context has ended.
func StopOf(ctx context.Context) Stop {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return StopTime
	}
	return StopInterrupted
}

// The default stop rules keep the answer to a first try within ten seconds.
const (
	DefaultTimeLimit = 9 * time.Second
	DefaultStall     = 200
)

// StopRules end a loop at whichever comes first. Zero switches a rule off.
type StopRules struct {
	Iterations, Stall int
	TimeLimit         time.Duration
}

// OrDefault returns the default rules in place of none.
func (r StopRules) OrDefault() StopRules {
	if r == (StopRules{}) {
		return StopRules{Stall: DefaultStall, TimeLimit: DefaultTimeLimit}
	}
	return r
}

// An Outcome is the best result of a loop, and how the run went.
type Outcome[S any] struct {
	Best                      S
	Stop                      Stop
	Iterations, BestIteration int
	Seconds, BestSeconds      float64
}
