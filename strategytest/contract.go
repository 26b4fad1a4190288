package strategytest

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/grasp/grasp/internal/rng"
)

// The variants of a call differ in their start, their random stream and their alpha.
var alphas = [...]float64{0, 0, 0.3, 1}

// A trial calls one strategy on one problem, of either kind, and checks the rules of its
// phase. It returns a way to read the items of the solution, then and later.
type trial func(ctx context.Context, variant int, random *rand.Rand) (items func() []int, err error)

func streamOf(variant int) *rand.Rand { return rng.Stream(1, uint64(variant)) }

// test checks what the contracts of all strategies share.
func (try trial) test() error {
	// This comes first, because a strategy that never returns would hang the rest.
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	ended := try.returns(ctx, streamOf(0))
	if errors.Is(ended, errNoReturn) {
		return ended
	}
	var now [len(alphas)]func() []int
	var first [len(alphas)][]int
	for variant := range alphas {
		items, err := try(context.Background(), variant, streamOf(variant))
		if err != nil {
			return err
		}
		now[variant], first[variant] = items, items()
	}
	again := func(variant int, cause string) error {
		items, err := try(context.Background(), variant, streamOf(variant))
		if err == nil && !slices.Equal(items(), first[variant]) {
			return errors.New("gave another answer for the same start and random stream: " + cause)
		}
		return err
	}
	for variant := range alphas {
		if err := again(variant, "it may use the clock, a map's order, global random numbers or state from earlier calls"); err != nil {
			return err
		}
		if !slices.Equal(now[variant](), first[variant]) {
			return errors.New("changed a solution from an earlier call")
		}
	}
	if ended != nil {
		return fmt.Errorf("with a context that has ended: %w", ended)
	}
	var group errgroup.Group
	for variant := range alphas {
		group.Go(func() error { return again(variant, "it is not safe for concurrent use") })
	}
	return group.Wait()
}

// returnTimeout is how long a call may take once its context has ended.
var returnTimeout = 10 * time.Second

var errNoReturn = errors.New("did not return after its context had ended")

// returns makes a call whose context has ended, or soon will.
func (try trial) returns(ctx context.Context, random *rand.Rand) error {
	returned := make(chan error, 1)
	go func() {
		_, err := try(ctx, 0, random)
		returned <- err
	}()
	select {
	case err := <-returned:
		return err
	case <-time.After(returnTimeout):
		return errNoReturn
	}
}

// A strategy need not look at its context if it is as quick as greedy. One that does this
// much after the end, without a look, would overrun a time limit on a large problem.
const (
	drawsUnheeding = 2000
	timeUnheeding  = 50 * time.Millisecond
	heedingTries   = 3 // so that a busy machine accuses nobody
)

// testHeeds ends the context in the middle of a call, and sees whether the strategy notices.
func (try trial) testHeeds() error {
	const drawsBeforeEnd, timeBeforeEnd = 8, 5 * time.Millisecond
	var unheeded error
	for range heedingTries {
		ctx, cancel := context.WithTimeout(context.Background(), timeBeforeEnd)
		watched, start := &watchedContext{Context: ctx}, time.Now()
		source := &countingSource{Source: streamOf(0), limit: drawsBeforeEnd, atLimit: cancel}
		err := try.returns(watched, rand.New(source))
		if cancel(); err != nil {
			return fmt.Errorf("with a context that ends during the call: %w", err)
		}
		took := time.Since(start)
		if watched.heeded.Load() || source.draws < drawsUnheeding && took < timeUnheeding {
			return nil
		}
		unheeded = fmt.Errorf("ignores its context: it went on for %s and %d random numbers after the end, without a look at it",
			took.Round(time.Millisecond), max(source.draws-drawsBeforeEnd, 0))
	}
	return unheeded
}

// A watchedContext notes whether its end was seen, or could have been. It never ends
// before the first look, which any strategy might take at its start.
type watchedContext struct {
	context.Context
	looked, heeded atomic.Bool
}

func (c *watchedContext) Done() <-chan struct{} {
	c.heeded.Store(true)
	return c.Context.Done()
}

func (c *watchedContext) Err() error {
	if !c.looked.Swap(true) && !c.heeded.Load() {
		return nil
	}
	err := c.Context.Err()
	if err != nil {
		c.heeded.Store(true)
	}
	return err
}

// unwatched returns the context for the checks' own looks at it.
func unwatched(ctx context.Context) context.Context {
	if c, ok := ctx.(*watchedContext); ok {
		return c.Context
	}
	return ctx
}

type countingSource struct {
	rand.Source
	draws, limit int
	atLimit      func()
}

func (s *countingSource) Uint64() uint64 {
	if s.draws++; s.draws == s.limit {
		s.atLimit()
	}
	return s.Source.Uint64()
}
