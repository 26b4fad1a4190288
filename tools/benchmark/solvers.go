package main

import (
	"bytes"
	_ "embed"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"time"
)

//go:embed highs.py
var highsScript string

const solverLimit = 60 * time.Second

// solvers times how long grasp takes to reach the optimum, reading included, against
// how long integer solvers take to finish, their proof included. It takes the cases
// with a known optimum on which a solver needs more than a second.
func solvers(b *bench) error {
	cases, err := b.readCases()
	if len(cases) == 0 {
		return err
	}
	python := findSciPy()
	_, noCBC := exec.LookPath("cbc")
	b.table("case", "grasp reaches it", "grasp proves it", "HiGHS", "ratio", "CBC", "ratio")
	var logs [2][]float64
	for _, c := range cases {
		if c["kind"] != "optimum" {
			continue
		}
		var peers [2]time.Duration
		if python != "" {
			if peers[0], err = b.highs(python, c); err != nil {
				return err
			}
			if peers[0] <= time.Second {
				continue
			}
		}
		if noCBC == nil {
			if peers[1], err = b.cbc(c); err != nil {
				return err
			}
		}
		if max(peers[0], peers[1]) <= time.Second {
			continue
		}
		ours, proof, err := b.reachAndProve(c)
		if err != nil {
			return err
		}
		cells := []string{c["name"], show(ours), proof}
		for i, peer := range peers {
			switch {
			case peer == 0:
				cells = append(cells, "not installed", "")
				continue
			case peer >= solverLimit:
				cells = append(cells, "over "+show(solverLimit), "over "+ratio(solverLimit, ours))
			default:
				cells = append(cells, show(peer), ratio(peer, ours))
			}
			logs[i] = append(logs[i], math.Log(float64(min(peer, solverLimit))/float64(ours)))
		}
		b.row(cells...)
	}
	b.row("geometric mean", "", "", "", geometricMean(logs[0]), "", geometricMean(logs[1]))
	return nil
}

func geometricMean(logs []float64) string {
	if len(logs) == 0 {
		return ""
	}
	sum := 0.0
	for _, x := range logs {
		sum += x
	}
	return fmt.Sprintf("%.0f", math.Exp(sum/float64(len(logs))))
}

// reachAndProve returns the mean time to reach the optimum, and the time of a proof.
func (b *bench) reachAndProve(c referenceCase) (reach time.Duration, proof string, err error) {
	for seed := 1; seed <= seeds; seed++ {
		s, err := b.reach(c, seed)
		if err != nil {
			return 0, "", err
		}
		if s.Value != c.number("reference") {
			return 0, "", fmt.Errorf("%s, seed %d: got %g, not the optimum", c["name"], seed, s.Value)
		}
		reach += s.wall / seeds
	}
	s, err := b.solve(c.with("--time-limit", solverLimit.String())...)
	if !s.Optimal {
		return reach, "over " + show(solverLimit), err
	}
	return reach, show(s.wall), err
}

// findSciPy returns a Python that has HiGHS, or "".
func findSciPy() string {
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if exec.Command(python, "-c", "from scipy.optimize import milp").Run() == nil {
			return python
		}
	}
	return ""
}

func (b *bench) convert(c referenceCase, format string) ([]byte, error) {
	return output(b.grasp(append([]string{"convert"}, c.with("--to", format)...)...))
}

func (b *bench) highs(python string, c referenceCase) (time.Duration, error) {
	instance, err := b.convert(c, "json")
	if err != nil {
		return 0, err
	}
	command := exec.Command(python, "-c", highsScript)
	command.Stdin = bytes.NewReader(instance)
	out, err := output(command)
	if err != nil {
		return 0, err
	}
	var value, spent float64
	if _, err := fmt.Sscan(string(out), &value, &spent); err != nil || math.Abs(value-c.number("reference")) > 1e-3 {
		return 0, fmt.Errorf("%s: HiGHS printed %q, not the optimum", c["name"], out)
	}
	return seconds(spent), nil
}

func (b *bench) cbc(c referenceCase) (time.Duration, error) {
	model, err := b.convert(c, "lp")
	if err != nil {
		return 0, err
	}
	path := filepath.Join(b.scratch, "model.lp")
	if err := os.WriteFile(path, model, 0o600); err != nil {
		return 0, err
	}
	start := time.Now()
	out, err := output(exec.Command("cbc", path, "sec", strconv.Itoa(int(solverLimit.Seconds())), "solve"))
	if err == nil && !bytes.Contains(out, []byte("Optimal solution found")) {
		return solverLimit, nil
	}
	return time.Since(start), err
}
