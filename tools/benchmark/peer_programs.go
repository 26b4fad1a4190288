package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/grasp/grasp/problem"
)

// peers has, for each program for set cover, how to run it. Each uses one core.
var peers = map[string]func(peerRun) (peerAnswer, error){
	"Root":   peerRun.root, // github.com/lxily/PACE2025.DS-HS
	"AC-CFT": peerRun.cft,  // github.com/c4v4/cft
	"NuSC":   peerRun.nusc, // github.com/chuanluocs/NuSC-Algorithm
}

// A peerRun is what a peer is asked to do.
type peerRun struct {
	program, folder string
	p               *problem.Problem
	limit           time.Duration
}

// A peerAnswer is what a peer says that it found.
type peerAnswer struct {
	cost int64 // in units
	sets []problem.Set
	wall time.Duration
}

// peerGrace is how long a peer may overrun its limit before it is killed.
const peerGrace = time.Minute

// root reads a hitting set problem, and at SIGTERM prints a count and the sets, from 1.
func (r peerRun) root() (a peerAnswer, err error) {
	if !r.p.UnitCosts() {
		return a, errors.New("it takes no costs")
	}
	input := fmt.Appendf(nil, "p hs %d %d\n", r.p.NumSets(), r.p.NumElements())
	for e := range r.p.Elements() {
		input = appendSets(input, r.p.Covering(e))
	}
	ctx, cancel := context.WithTimeout(context.Background(), r.limit)
	defer cancel()
	command, start := exec.CommandContext(ctx, r.program), time.Now()
	command.Stdin, command.WaitDelay = bytes.NewReader(input), peerGrace
	command.Cancel = func() error { return command.Process.Signal(syscall.SIGTERM) }
	out, err := output(command)
	if a.wall = time.Since(start); err != nil && !errors.Is(err, context.DeadlineExceeded) {
		return a, err
	}
	return a, a.parse(string(out), 1)
}

// cft writes the cost and the sets, from 0, to a file. It may end before its limit.
func (r peerRun) cft() (a peerAnswer, err error) {
	const solution = "cover.sol"
	limit := strconv.FormatFloat(r.limit.Seconds(), 'f', -1, 64)
	if _, a.wall, err = r.onORLib("--inst", orlibFile, "--parser", "SCP", "--timelimit", limit, "--seed", "1", "--out-sol", solution); err != nil {
		return a, err
	}
	out, err := os.ReadFile(filepath.Join(r.folder, solution))
	if err != nil {
		return a, err
	}
	return a, a.parse(string(out), 0)
}

// nusc takes whole seconds of CPU time, which leave out its reading and reductions.
func (r peerRun) nusc() (peerAnswer, error) {
	out, wall, err := r.onORLib(orlibFile, fmt.Sprint(math.Ceil(r.limit.Seconds())), "1")
	if err != nil {
		return peerAnswer{}, err
	}
	a := peerAnswer{wall: wall}
	return a, a.parseNuSC(string(out))
}

const orlibFile = "cover.scp"

// onORLib writes the problem in OR-Library's format, and runs the program beside that file.
func (r peerRun) onORLib(arguments ...string) (out []byte, wall time.Duration, err error) {
	input := fmt.Appendf(nil, "%d %d\n", r.p.NumElements(), r.p.NumSets())
	for set := range r.p.Sets() {
		input = fmt.Appendln(input, r.p.Cost(set))
	}
	for e := range r.p.Elements() {
		input = appendSets(fmt.Appendln(input, len(r.p.Covering(e))), r.p.Covering(e))
	}
	if err := os.WriteFile(filepath.Join(r.folder, orlibFile), input, 0o600); err != nil {
		return nil, 0, err
	}
	ctx, cancel := context.WithTimeout(context.Background(), r.limit+peerGrace)
	defer cancel()
	command, start := exec.CommandContext(ctx, r.program, arguments...), time.Now()
	command.Dir = r.folder
	out, err = output(command)
	return out, time.Since(start), err
}

// appendSets appends a line of the sets' numbers, from 1.
func appendSets(text []byte, sets []problem.Set) []byte {
	for i, set := range sets {
		if i > 0 {
			text = append(text, ' ')
		}
		text = strconv.AppendInt(text, int64(set)+1, 10)
	}
	return append(text, '\n')
}

// parse reads a cost, and then sets that are numbered from first.
func (a *peerAnswer) parse(text string, first int) error {
	fields := strings.Fields(text)
	if len(fields) == 0 {
		return errors.New("it gave no answer")
	}
	for i, field := range fields {
		x, err := strconv.ParseFloat(field, 64)
		if err != nil {
			return fmt.Errorf("its answer has %q, which is no number", field)
		}
		if i == 0 {
			a.cost = int64(math.Round(x))
		} else {
			a.sets = append(a.sets, problem.Set(int(x)-first))
		}
	}
	return nil
}

// parseNuSC reads a line "o COST TIME" for each better cover, and then "v" with 0 or 1 for each set.
func (a *peerAnswer) parseNuSC(text string) error {
	var cost string
	for line := range strings.Lines(text) {
		switch fields := strings.Fields(line); {
		case len(fields) < 2:
		case fields[0] == "o":
			cost = fields[1]
		case fields[0] == "v":
			for set, chosen := range fields[1:] {
				if chosen == "1" {
					a.sets = append(a.sets, problem.Set(set))
				}
			}
		}
	}
	return a.parse(cost, 0)
}
