package main

import (
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"time"

	"golang.org/x/sync/errgroup"
)

// fastest runs each of the measures in turn, three times over, and returns the least
// time of each: noise only ever adds.
func fastest(measures ...func() (time.Duration, error)) ([]time.Duration, error) {
	times := slices.Repeat([]time.Duration{1<<63 - 1}, len(measures))
	for range 3 {
		for i, measure := range measures {
			d, err := measure()
			if err != nil {
				return nil, err
			}
			times[i] = min(times[i], d)
		}
	}
	return times, nil
}

// workers times two workers against one, and two processes at once for what the
// machine itself can give.
func workers(b *bench) error {
	file, err := b.generate(3000, 30)
	if err != nil {
		return err
	}
	b.table("3,000 sets, k = 50", "1 worker", "2 workers", "ratio", "gain of 2 processes")
	for _, c := range [][2]string{{"swap", "4000"}, {"tabu", "150"}, {"auto", "80"}} {
		timed := func(processes int, workers string) func() (time.Duration, error) {
			return func() (time.Duration, error) {
				var group errgroup.Group
				start := time.Now()
				for range processes {
					group.Go(func() error {
						_, err := b.solve(file, "-k", "50", "--local-search", c[0], "--iterations", c[1], "--workers", workers,
							"--no-bound="+strconv.FormatBool(c[0] != "auto"))
						return err
					})
				}
				err := group.Wait()
				return time.Since(start), err
			}
		}
		t, err := fastest(timed(1, "1"), timed(1, "2"), timed(2, "1"))
		if err != nil {
			return err
		}
		b.row(fmt.Sprintf("`%s`, %s iterations", c[0], c[1]), show(t[0]), show(t[1]), ratio(t[0], t[1]), ratio(2*t[0], t[2]))
	}
	return nil
}

// reading times a lines file of 100 MB, up to the finished problem, against wc.
func reading(b *bench) error {
	file, err := b.generate(725_000, 20)
	if err != nil {
		return err
	}
	info, err := os.Stat(file)
	if err != nil {
		return err
	}
	t, err := fastest(func() (time.Duration, error) {
		command, start := exec.Command("wc", "-w", file), time.Now()
		command.Env = append(os.Environ(), "LC_ALL=C")
		_, err := output(command)
		return time.Since(start), err
	}, func() (time.Duration, error) {
		s, err := b.solve(file, "-k", "0")
		return seconds(s.ReadSeconds), err
	})
	if err == nil {
		b.table("reading", "`LC_ALL=C wc -w`", "grasp", "ratio")
		b.row(fmt.Sprintf("`lines`, %d MB", info.Size()/1e6), show(t[0]), show(t[1]), ratio(t[1], t[0]))
	}
	return err
}

// million solves 20 million memberships, and an instance a tenth the size.
func million(b *bench) error {
	const sets, meanSize = 1_000_000, 20
	var descents [2]solved
	var file string
	for i, n := range []int{sets / 10, sets} {
		var err error
		if file, err = b.generate(n, meanSize); err != nil {
			return err
		}
		for range 3 {
			s, err := b.solve(file, "-k", strconv.Itoa(n/1000), "--constructor", "greedy", "--local-search", "swap", "--iterations", "1", "--no-bound")
			if err != nil {
				return err
			}
			if descents[i].wall == 0 || s.wall < descents[i].wall {
				descents[i] = s
			}
		}
	}
	b.table("1,000,000 sets, k = 1,000", "value", "bound", "reading", "found after", "whole run", "peak bytes a membership")
	for _, c := range [][]string{
		{"greedy", "--constructor", "greedy", "--local-search", "none", "--iterations", "1", "--no-bound"},
		{"default, 30 s", "--time-limit", "30s"},
	} {
		s, err := b.solve(append([]string{file, "-k", "1000", "--workers", "2"}, c[1:]...)...)
		if err != nil {
			return err
		}
		b.row(c[0], fmt.Sprint(s.Value), fmt.Sprint(s.Bound), show(seconds(s.ReadSeconds)), show(seconds(s.BestSeconds)), show(s.wall),
			fmt.Sprintf("%.1f", float64(s.peakBytes)/(sets*meanSize)))
	}
	small, large := descents[0], descents[1]
	b.table("greedy and one swap descent", "100,000 sets", "1,000,000 sets", "ratio")
	b.row("whole run", show(small.wall), show(large.wall), ratio(large.wall, small.wall))
	b.row("without reading", show(seconds(small.BestSeconds)), show(seconds(large.BestSeconds)), ratio(seconds(large.BestSeconds), seconds(small.BestSeconds)))
	b.row("peak memory", fmt.Sprint(small.peakBytes/1e6, " MB"), fmt.Sprint(large.peakBytes/1e6, " MB"), fmt.Sprintf("%.3g", float64(large.peakBytes)/float64(small.peakBytes)))
	return nil
}
