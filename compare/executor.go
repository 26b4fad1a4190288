package compare

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/solver/cputime"
	"github.com/grasp/grasp/internal/solver/plugin"
	"github.com/grasp/grasp/problem"
)

// A Task is one run.
type Task struct {
	Instance string
	// Solver is the problem, unless that is given as Problem or as Subset.
	Solver Solver
	// Constructor and LocalSearch name the strategies, so that they can be made anywhere.
	Constructor, LocalSearch string
	// Config has the stop rules, the seed and the switches, for every kind of problem.
	Config grasp.Config

	// Problem makes the task a call of [grasp.Run]. Config then has the strategies too.
	Problem *problem.Problem
	// Subset, if it is not nil, is run instead.
	Subset *SubsetTask
}

// Run carries out the task on this machine.
func (t Task) Run(ctx context.Context) (result grasp.Result, err error) {
	err = plugin.Protect(func() (err error) {
		result, err = t.solver().Solve(ctx, t)
		return err
	})
	return result, err
}

// Measure is Run with the processor time. It leaves the outcome's Task to the caller.
func (t Task) Measure(ctx context.Context) Outcome {
	ctx, meter := cputime.With(ctx)
	result, err := t.Run(ctx)
	return Outcome{Result: result, Err: err, CPUSeconds: meter.Seconds()}
}

func (t Task) solver() Solver {
	switch {
	case t.Solver != nil:
		return t.Solver
	case t.Subset != nil:
		return subsetSolver{problem: t.Subset.Problem}
	}
	return Coverage{Problem: t.Problem}
}

// String names the task in a message.
func (t Task) String() string {
	return key{t.Instance, Algorithm{Constructor: t.Constructor, LocalSearch: t.LocalSearch}, t.Config.Seed}.String()
}

// An Outcome is the result of a task, or the reason why it has none.
type Outcome struct {
	Task   int // its index
	Result grasp.Result
	Err    error
	// CPUSeconds is the processor time of the iterations, or 0 if it is not known.
	CPUSeconds float64
}

// An Executor carries out independent tasks. It calls done once for each, in any
// order, on the goroutine that called Execute. It stops early, with that error, if
// done returns one or ctx ends; a task that this cuts short has no outcome.
type Executor interface {
	Execute(ctx context.Context, tasks []Task, done func(Outcome) error) error
}

// Local is the [Executor] that uses this machine.
type Local struct {
	// Workers is how many tasks run at once. The default is one for each core.
	Workers int
}

// Execute carries out the tasks.
func (l Local) Execute(ctx context.Context, tasks []Task, done func(Outcome) error) error {
	if l.Workers < 0 {
		return fmt.Errorf("there are %d workers; it must be 1 or more", l.Workers)
	}
	var workers sync.WaitGroup
	defer workers.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	var taken atomic.Int64
	outcomes := make(chan Outcome)
	for range min(cmp.Or(l.Workers, runtime.GOMAXPROCS(0)), len(tasks)) {
		workers.Go(func() {
			for i := int(taken.Add(1)) - 1; i < len(tasks); i = int(taken.Add(1)) - 1 {
				outcome := tasks[i].Measure(ctx)
				if outcome.Task = i; ctx.Err() != nil {
					return
				}
				select {
				case outcomes <- outcome:
				case <-ctx.Done():
					return
				}
			}
		})
	}
	for range tasks {
		select {
		case outcome := <-outcomes:
			if err := done(outcome); err != nil {
				return err
			}
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return nil
}
