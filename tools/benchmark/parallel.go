package main

import (
	"bytes"
	"context"
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/problem"
)

const (
	manyWorkers  = 32
	watchedTime  = time.Second
	samplePeriod = 10 * time.Millisecond // each sample stops every goroutine for a moment
)

// parallel measures how well the default search uses cores on each case.
func parallel(b *bench) error {
	cases, err := b.readCases()
	if len(cases) == 0 {
		return err
	}
	b.table(fmt.Sprintf("%d workers, the first %s of the search", manyWorkers, watchedTime), "most tasks in flight", "first after", "median")
	for _, c := range cases {
		p, goal, err := b.load(c)
		if err != nil {
			return err
		}
		counts, times, err := watchTasks(p, goal)
		if err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
		most := slices.Max(counts)
		b.row(c.name, strconv.Itoa(most), show(times[slices.Index(counts, most)]), strconv.Itoa(slices.Sorted(slices.Values(counts))[len(counts)/2]))
	}
	b.table("case", "time limit", "iterations: 1 worker", "2 workers", "ratio", "the same iterations: 1 worker", "2 workers", "ratio")
	for _, c := range cases {
		if err := b.twoAgainstOne(c); err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
	}
	return nil
}

// watchTasks samples the number of workers that are in a task, from the start of a search.
// Each worker has a thread, so the count holds on a machine with fewer cores, only later.
func watchTasks(p *problem.Problem, goal *grasp.Goal) (counts []int, times []time.Duration, err error) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(manyWorkers + 1))
	ctx, cancel := context.WithTimeout(context.Background(), watchedTime)
	defer cancel()
	config, done, start := grasp.Config{Workers: manyWorkers, Seed: 1, TimeLimit: watchedTime, IgnoreProof: true}, make(chan error), time.Now()
	go func() {
		var err error
		if goal != nil {
			_, err = grasp.Cover(ctx, p, *goal, config)
		} else {
			_, err = grasp.Run(ctx, p, config)
		}
		cancel()
		done <- err
	}()
	stacks := make([]byte, 1<<22)
	for {
		counts, times = append(counts, tasksInFlight(stacks)), append(times, time.Since(start))
		if time.Sleep(samplePeriod); ctx.Err() != nil {
			return counts, times, <-done
		}
	}
}

// tasksInFlight counts, by their stacks, the workers of the engine that are inside a task.
// The search so needs no counter of its own.
func tasksInFlight(buffer []byte) (count int) {
	for stack := range bytes.SplitSeq(buffer[:runtime.Stack(buffer, true)], []byte("\n\n")) {
		if bytes.Contains(stack, []byte("/engine.(*Loop[...]).work(")) && bytes.Contains(stack, []byte("/plugin.Protect(")) {
			count++
		}
	}
	return count
}

// twoAgainstOne counts iterations in equal time. As they differ in length, it also times the
// same ones, which are the same work with any number of workers. Those times leave out reading.
func (b *bench) twoAgainstOne(c referenceCase) error {
	var timed, counted [2]solved
	var err error
	for i := range timed {
		if timed[i], err = b.solveOn(i+1, c.with("--time-limit", b.limitOf(c).String())...); err != nil {
			return err
		}
	}
	for i := range counted {
		if counted[i], err = b.solveOn(i+1, c.with("--iterations", strconv.Itoa(timed[0].Iterations))...); err != nil {
			return err
		}
	}
	if !slices.Equal(counted[0].Selected, counted[1].Selected) {
		return fmt.Errorf("after %d iterations, one worker and two differ in their answers", timed[0].Iterations)
	}
	one, two := seconds(counted[0].Seconds-counted[0].ReadSeconds), seconds(counted[1].Seconds-counted[1].ReadSeconds)
	b.row(c.name, show(b.limitOf(c)), strconv.Itoa(timed[0].Iterations), strconv.Itoa(timed[1].Iterations),
		fmt.Sprintf("%.3g", float64(timed[1].Iterations)/float64(timed[0].Iterations)), show(one), show(two), ratio(one, two))
	return nil
}
