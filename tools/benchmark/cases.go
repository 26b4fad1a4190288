package main

import (
	"encoding/csv"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A referenceCase is a row of the table of cases, by header: name, suite, arguments,
// reference, kind, seconds, greedy and mip_seconds.
type referenceCase map[string]string

// number returns 0 for an empty cell.
func (c referenceCase) number(header string) float64 {
	x, _ := strconv.ParseFloat(c[header], 64)
	return x
}

func (c referenceCase) with(flags ...string) []string {
	return append(strings.Fields(c["arguments"]), flags...)
}

// readCases returns none, and says so, if no table was given.
func (b *bench) readCases() (cases []referenceCase, err error) {
	if b.cases == "" {
		fmt.Fprintln(b.out, "\n(A table is left out: it needs -cases.)")
		return nil, nil
	}
	file, err := os.Open(b.cases)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	for i := 1; i < len(rows); i++ {
		c := referenceCase{}
		for j, header := range rows[0] {
			c[header] = rows[i][j]
		}
		cases = append(cases, c)
	}
	return cases, err
}

// reach runs the default search until it reaches the case's reference or its time limit.
func (b *bench) reach(c referenceCase, seed int) (solved, error) {
	return b.solve(c.with("--seed", strconv.Itoa(seed), "--target", c["reference"], "--time-limit", c["seconds"]+"s")...)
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
		if tallies[c["suite"]] == nil {
			suites, tallies[c["suite"]] = append(suites, c["suite"]), new(tally)
		}
		t, reference := tallies[c["suite"]], c.number("reference")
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
				longest, name = s.wall, c["name"]
			}
		}
		b.row("`"+constructor+"`", show(longest), name)
	}
	return nil
}
