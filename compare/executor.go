package compare

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/problem"
)

// A Task is one call of [grasp.Run].
type Task struct {
	Instance string
	Problem  *problem.Problem
	// Constructor and LocalSearch name the strategies in Config, for an executor
	// that must make them again elsewhere.
	Constructor, LocalSearch string
	Config                   grasp.Config
	// Subset, if it is not nil, is run instead. Problem is then nil, and Config has only the seed.
	Subset *SubsetTask
}

// Run carries out the task on this machine.
func (t Task) Run(ctx context.Context) (grasp.Result, error) {
	if t.Subset != nil {
		return t.Subset.run(ctx)
	}
	return grasp.Run(ctx, t.Problem, t.Config)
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
				result, err := tasks[i].Run(ctx)
				if ctx.Err() != nil {
					return
				}
				select {
				case outcomes <- Outcome{i, result, err}:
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
