// Package engine has the parts of GRASP that know nothing of the problem: the
// parallel, reproducible loop with its stop rules, the elite pool, and reactive alpha.
package engine

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"sync"
	"time"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/solver/cputime"
	"github.com/grasp/grasp/internal/solver/plugin"
)

// A Task is the work of one iteration. It runs on a worker, beside others.
type Task[S any] func(ctx context.Context, rng *rand.Rand) (S, error)

// A Loop runs iterations in parallel, with an outcome that does not depend on the
// number of workers.
//
// Iteration i has its own random stream. It is planned once iteration i - lag(i)
// has been reviewed, and before the next is; reviews go in order of number. All
// that happens on one goroutine, so plan and review may share state freely, and
// the state that each plan sees is fixed by numbers alone.
type Loop[S any] struct {
	StopRules
	Seed    uint64
	Workers int
	// LeastLag says how many iterations can run at once, however early. The fewer, the sooner
	// an iteration can use what the earlier ones learned. It may change at a review.
	LeastLag func() int

	// Plan may return nil while iterations are in flight, to be asked again after the next review.
	Plan   func(iteration int) Task[S]
	Better func(a, b S) bool
	// Review sees each finished iteration, after the outcome has taken it in, and
	// may end the run.
	Review func(result S, o *Outcome[S]) (Stop, error)
}

// The lag is the number of iterations in flight, and so of workers that can be kept busy.
const (
	ShortLag = 4  // for iterations that build on the answers before them
	LongLag  = 32 // for those that only learn alpha from them
	MaxLag   = 256
)

// lag grows with i, as there is ever less to learn from the latest iterations.
func (l *Loop[S]) lag(i int) int { return min(max(l.LeastLag(), i/8), MaxLag) }

func (l *Loop[S]) check() error {
	if l.Iterations < 0 || l.Stall < 0 || l.TimeLimit < 0 || l.Workers < 0 {
		return fmt.Errorf("iterations (%d), stall (%d), time limit (%s) and workers (%d) must be zero or more",
			l.Iterations, l.Stall, l.TimeLimit, l.Workers)
	}
	return nil
}

// A job is an iteration on its way to a worker and back.
type job[S any] struct {
	number  int
	task    Task[S]
	result  S
	err     error
	ran     bool // false if the run ended before it began
	whole   bool // it finished before the run ended
	seconds float64
}

// Run always completes the first iteration, so that there is an answer however
// early ctx ends.
func (l *Loop[S]) Run(ctx context.Context, start time.Time) (o Outcome[S], err error) {
	if err := l.check(); err != nil {
		return o, err
	}
	l.StopRules = l.OrDefault()
	ctx, cancel := context.WithCancel(ctx)
	if l.TimeLimit > 0 {
		var release context.CancelFunc
		ctx, release = context.WithDeadline(ctx, start.Add(l.TimeLimit))
		defer release()
	}
	queue, done := make(chan *job[S], MaxLag), make(chan *job[S], MaxLag)
	var workers sync.WaitGroup
	for range min(cmp.Or(l.Workers, runtime.GOMAXPROCS(0)), MaxLag) {
		workers.Go(func() { l.work(ctx, start, queue, done) })
	}
	defer func() {
		cancel()
		close(queue)
		workers.Wait()
		o.Seconds = time.Since(start).Seconds()
	}()

	waiting, planned := map[int]*job[S]{}, 0
	for next := 1; ; next++ {
		for l.mayPlan(planned+1, next-1) && (planned == 0 || ctx.Err() == nil) {
			task := l.Plan(planned + 1)
			if task == nil {
				break
			}
			planned++
			queue <- &job[S]{number: planned, task: task}
		}
		if next > planned {
			o.Stop = StopOf(ctx)
			return o, nil
		}
		for waiting[next] == nil {
			j := <-done
			waiting[j.number] = j
		}
		j := waiting[next]
		delete(waiting, next)
		if o.Stop, err = l.takeIn(ctx, j, &o); err != nil {
			o.Stop = StopInterrupted
			return o, fmt.Errorf("iteration %d: %w", next, err)
		}
		if o.Stop != "" {
			return o, nil
		}
	}
}

func (l *Loop[S]) mayPlan(i, reviewed int) bool {
	return i-l.lag(i) <= reviewed && (l.Iterations == 0 || i <= l.Iterations)
}

func (l *Loop[S]) work(ctx context.Context, start time.Time, queue <-chan *job[S], done chan<- *job[S]) {
	for j := range queue {
		if j.ran = j.number == 1 || ctx.Err() == nil; j.ran {
			j.err = plugin.Protect(func() (err error) {
				defer cputime.Track(ctx)()
				j.result, err = j.task(ctx, rng.Stream(l.Seed, uint64(j.number)))
				return err
			})
			j.whole, j.seconds = ctx.Err() == nil, time.Since(start).Seconds()
		}
		done <- j
		runtime.Gosched() // With every core busy, the review would otherwise wait its turn.
	}
}

// takeIn adds a job to the outcome, and returns why to stop, if it is time.
func (l *Loop[S]) takeIn(ctx context.Context, j *job[S], o *Outcome[S]) (Stop, error) {
	if !j.ran || j.err != nil && o.Iterations > 0 && plugin.CutShort(ctx, j.err) {
		return "", nil
	}
	if j.err != nil {
		return "", j.err
	}
	o.Iterations++
	o.Seconds = max(o.Seconds, j.seconds)
	if o.Iterations == 1 || l.Better(j.result, o.Best) {
		o.Best, o.BestIteration, o.BestSeconds = j.result, o.Iterations, o.Seconds
	}
	if stop, err := l.Review(j.result, o); stop != "" || err != nil {
		return stop, err
	}
	switch {
	case !j.whole:
		return "", nil
	case o.Iterations == l.Iterations:
		return StopIterations, nil
	case l.Stall > 0 && o.Iterations-o.BestIteration >= l.Stall:
		return StopStall, nil
	}
	return "", nil
}
