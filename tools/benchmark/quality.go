package main

import (
	"fmt"
	"slices"
	"strconv"
	"time"
)

// reach runs the default search until it reaches the case's reference or its time limit.
func (b *bench) reach(c referenceCase, seed int) (solved, error) {
	return b.solve(c.with("--seed", strconv.Itoa(seed), "--target", c.cells["reference"], "--time-limit", b.limitOf(c).String())...)
}

const seeds = 3

// quality counts, for each suite, the runs that reach the best known value.
func quality(b *bench) error {
	cases, err := b.readCases()
	if len(cases) == 0 {
		return err
	}
	type tally struct {
		runs, reached      int
		worst, worstGreedy float64
		times              []time.Duration
	}
	var suites []string
	tallies := map[string]*tally{}
	for _, c := range cases {
		if tallies[c.cells["suite"]] == nil {
			suites, tallies[c.cells["suite"]] = append(suites, c.cells["suite"]), new(tally)
		}
		t, reference := tallies[c.cells["suite"]], c.number("reference")
		if greedy := c.number("greedy"); greedy > 0 {
			t.worstGreedy = max(t.worstGreedy, 100*(1-greedy/reference))
		}
		for seed := 1; seed <= seeds; seed++ {
			s, err := b.reach(c, seed)
			if err != nil {
				return err
			}
			t.runs, t.worst, t.times = t.runs+1, max(t.worst, 100*(1-s.Value/reference)), append(t.times, s.wall)
			if s.Value >= reference {
				t.reached++
			}
		}
	}
	b.table("suite", "runs that reach the best known value", "worst shortfall", "greedy's", "median time")
	for _, suite := range suites {
		t := tallies[suite]
		slices.Sort(t.times)
		b.row(suite, fmt.Sprintf("%d of %d", t.reached, t.runs), fmt.Sprintf("%.3f%%", t.worst), fmt.Sprintf("%.1f%%", t.worstGreedy), show(t.times[t.runs/2]))
	}
	return nil
}

// deadline finds the longest that a run with a time limit of one second takes.
func deadline(b *bench) error {
	cases, err := b.readCases()
	if len(cases) == 0 {
		return err
	}
	b.table("`--time-limit 1s`", "longest whole run", "case")
	for _, constructor := range []string{"greedy", "randomized", "bigstep:p=6", "best-of-bigsteps"} {
		var longest time.Duration
		var name string
		for _, c := range cases {
			s, err := b.solve(c.with("--constructor", constructor, "--time-limit", "1s")...)
			if err != nil {
				return err
			}
			if s.wall > longest {
				longest, name = s.wall, c.name
			}
		}
		b.row("`"+constructor+"`", show(longest), name)
	}
	return nil
}
