package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"time"

	"github.com/grasp/grasp/grasp"
)

// build compiles the command as the README does.
func (b *bench) build() error {
	b.binary = filepath.Join(b.scratch, "grasp.exe")
	_, err := output(exec.Command("go", "build", "-o", b.binary, "github.com/grasp/grasp/cmd/grasp"))
	return err
}

// output runs a command. Its error has what the command wrote to standard error.
func output(command *exec.Cmd) ([]byte, error) {
	out, err := command.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		err = fmt.Errorf("%s: %w: %s", command, err, exit.Stderr)
	}
	return out, err
}

// grasp returns the command, set to run beside the table of cases.
func (b *bench) grasp(arguments ...string) *exec.Cmd {
	command := exec.Command(b.binary, arguments...)
	command.Dir = filepath.Dir(b.cases)
	return command
}

// A solved is a run of grasp solve.
type solved struct {
	grasp.Result
	ReadSeconds float64 `json:"read_seconds"`
	wall        time.Duration
	peakBytes   int64 // 0 where the system does not tell
}

func (b *bench) solve(arguments ...string) (solved, error) { return b.solveOn(0, arguments...) }

// solveOn holds the garbage collector, like the search, to so many cores; 0 means all.
func (b *bench) solveOn(cores int, arguments ...string) (s solved, err error) {
	command := b.grasp(append([]string{"solve", "--json", "--quiet"}, arguments...)...)
	if cores > 0 {
		command.Env = append(os.Environ(), "GOMAXPROCS="+strconv.Itoa(cores))
	}
	forgetPeak()
	start := time.Now()
	out, err := output(command)
	if err != nil {
		return s, err
	}
	s.wall, s.peakBytes = time.Since(start), peakBytes(command.ProcessState)
	return s, json.Unmarshal(out, &s)
}

// generate writes a random instance with as many sets as elements, and returns its path.
func (b *bench) generate(sets, meanSize int) (string, error) {
	n := strconv.Itoa(sets)
	file, err := os.Create(filepath.Join(b.scratch, n+".txt"))
	if err != nil {
		return "", err
	}
	command := b.grasp("generate", "--elements", n, "--sets", n, "--mean-size", strconv.Itoa(meanSize), "--seed", "1")
	command.Stdout, command.Stderr = file, os.Stderr
	return file.Name(), errors.Join(command.Run(), file.Close())
}
