package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/grasp/grasp/internal/rng"
)

// A phrase is a name in the table, and its part of a command line. RADIUS stands for the flags that say what is within reach,
// and TODAY for a file of sites.
type phrase struct{ name, flags string }

var (
	questions = []phrase{
		{"k = 30", "solve RADIUS -k 30"},
		{"k = 2,000", "solve RADIUS -k 2000"},
		{"budget", "solve RADIUS --budget 20000 -k 1500"},
		{"cover 50%", "solve RADIUS --cover 50%"},
		{"cover all", "solve RADIUS --cover all --minimize cost"},
		{"radius, k = 30", "solve -k 30 --cover 100% --minimize radius"},
		{"radius, k = 2,000", "solve -k 2000 --cover 90% --minimize radius"},
		{"curve", "curve RADIUS --max-k 2000"},
		{"alternatives", "solve RADIUS -k 300 --alternatives 10"},
		{"add and move", "solve RADIUS --start TODAY --add 10 --move 5"},
		{"curve of additions", "curve RADIUS --start TODAY --add 2000"},
		{"curve of closures", "curve RADIUS --start TODAY --close 50 --move 2"},
		{"distance", "solve -k 100 --minimize distance"},
		{"capacity", "solve RADIUS -k 300 --capacity 1000"},
	}
	rulesToKeep = []phrase{
		{"none", ""}, {"levels", "--levels 1,0.5"}, {"times", "--times 2"}, {"bands", "--bands 50:1,100:0.5"},
		{"quota", "--columns group=group --quota 5..600"}, {"apart 250", "--apart 250"}, {"apart 1,500", "--apart 1500"}, {"disjoint", "--disjoint"},
		{"floor", "--by district --floor 0.2%"},
	}
)

// limits asks every question under every rule on 100,000 points. A cell has the time of a run against its
// limit, its peak memory, and how long a longer run takes to end after Ctrl-C.
func limits(b *bench) error {
	const points, side = 100_000, 10_000
	file, today := filepath.Join(b.scratch, "points.csv"), filepath.Join(b.scratch, "today.txt")
	limit := cmp.Or(b.limit, 2*time.Second)
	if err := writePoints(file, today, points, side); err != nil {
		return err
	}
	headers := []string{"limit " + show(limit) + ": time, MB, Ctrl-C"}
	for _, rule := range rulesToKeep {
		headers = append(headers, rule.name)
	}
	b.table(headers...)
	var worst attempt
	var slowestStop time.Duration
	moments := rng.Stream(1, 0)
	for _, question := range questions {
		cells := []string{question.name}
		for _, rule := range rulesToKeep {
			moment := time.Duration(2 * moments.Float64() * float64(limit))
			arguments := commandLine(question, rule, file, today)
			if b.only != nil && !b.only.MatchString(question.name+" "+rule.name) {
				cells = append(cells, "")
				continue
			}
			timed, err := b.attempt(arguments, limit, 0)
			if err != nil {
				return err
			}
			if timed.refused {
				cells = append(cells, "")
				continue
			}
			stopped, err := b.attempt(arguments, 5*limit, moment)
			if err != nil {
				return err
			}
			worst = attempt{wall: max(worst.wall, timed.wall), peakBytes: max(worst.peakBytes, timed.peakBytes)}
			slowestStop = max(slowestStop, stopped.wall-moment)
			cells = append(cells, fmt.Sprintf("%.2f, %d, %.2f s%s",
				timed.wall.Seconds()/limit.Seconds(), timed.peakBytes/1e6, max(stopped.wall-moment, 0).Seconds(), timed.remark))
		}
		b.row(cells...)
	}
	fmt.Fprintf(b.out, "\nAt worst: %s times the limit, %d MB, and %s after Ctrl-C. * The run found no answer within the rules.\n",
		ratio(worst.wall, limit), worst.peakBytes/1e6, show(slowestStop))
	return nil
}

func commandLine(question, rule phrase, file, today string) []string {
	radius := "--radius 100"
	if strings.HasPrefix(rule.flags, "--bands") {
		radius = ""
	}
	arguments := strings.Fields(strings.Replace(question.flags, "RADIUS", radius, 1) + " " + rule.flags + " --json --quiet")
	if at := slices.Index(arguments, "TODAY"); at >= 0 {
		arguments[at] = today
	}
	return append(arguments, file)
}

type attempt struct {
	wall      time.Duration
	peakBytes int64
	remark    string
	refused   bool // The question does not go with the rule.
}

// attempt runs the command, and presses Ctrl-C after a while, unless that is 0.
func (b *bench) attempt(arguments []string, limit, interruptAfter time.Duration) (a attempt, err error) {
	var complaint strings.Builder
	command := b.grasp(append(arguments, "--time-limit", limit.String())...)
	command.Stdout, command.Stderr = io.Discard, &complaint
	forgetPeak()
	start := time.Now()
	if err := command.Start(); err != nil {
		return a, err
	}
	if interruptAfter > 0 {
		defer time.AfterFunc(interruptAfter, func() { _ = command.Process.Signal(os.Interrupt) }).Stop() // It may just have ended.
	}
	err = command.Wait()
	a.wall, a.peakBytes = time.Since(start), peakBytes(command.ProcessState)
	switch text := complaint.String(); {
	case err == nil || interruptAfter > 0 && errors.As(err, new(*exec.ExitError)) && a.wall >= interruptAfter:
	case strings.Contains(text, "cannot go with"):
		a.refused = true
	case strings.Contains(text, "no answer was found") || strings.Contains(text, "cannot be met"):
		a.remark = " *"
	default:
		return a, fmt.Errorf("%s: %w: %s", command, err, text)
	}
	return a, nil
}

// writePoints spreads places over a square, each with a weight, a cost, and one of four strips as its group and its
// district. The first hundred stand on a grid, and are today's sites.
func writePoints(name, today string, n int, side float64) error {
	const grid = 10
	var points, sites bytes.Buffer
	fmt.Fprintln(&points, "id,x,y,weight,cost,group,district")
	for i, random := 0, rng.Stream(1, 1); i < n; i++ {
		x, y := side*random.Float64(), side*random.Float64()
		if row := i / grid; row < grid {
			x, y = side*(float64(i%grid)+0.5)/grid, side*(float64(row)+0.5)/grid
			fmt.Fprintf(&sites, "p%d\n", i)
		}
		fmt.Fprintf(&points, "p%d,%.2f,%.2f,%d,%d,g%d,d%d\n", i, x, y, 1+random.IntN(100), 10+random.IntN(21), int(4*x/side), int(4*y/side))
	}
	return errors.Join(os.WriteFile(name, points.Bytes(), 0o600), os.WriteFile(today, sites.Bytes(), 0o600))
}
