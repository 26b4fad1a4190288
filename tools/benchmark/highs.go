package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/grasp/grasp/format"
)

const highsLimit = 60 * time.Second

// never is the time of what did not happen within the limit.
const never = time.Duration(math.MaxInt64)

// milestones are the times from a program's start, so its reading counts.
type milestones struct{ optimum, proof time.Duration }

// againstHiGHS times how soon grasp and HiGHS, on one core each, reach the optimum and how
// soon they prove it. It takes every case with a known optimum that has an integer program.
func againstHiGHS(b *bench) error {
	cases, err := b.readCases()
	if len(cases) == 0 {
		return err
	}
	program, missing := findProgram(b.highs)
	if missing != nil {
		fmt.Fprintf(b.out, "\n(A table is left out: it needs -highs; %v.)\n", missing)
		return nil
	}
	version, err := output(exec.Command(program, "--version"))
	if err != nil {
		return err
	}
	fmt.Fprintf(b.out, "\n%s\n", regexp.MustCompile(`HiGHS version \S+`).Find(version))
	b.table("case", "optimum: grasp", "HiGHS", "ratio", "proof: grasp", "HiGHS", "ratio")
	limit := cmp.Or(b.limit, highsLimit)
	optima, proofs := speedups{limit: limit}, speedups{limit: limit}
	var leftOut []string
	for _, c := range cases {
		if c.cells["kind"] != "optimum" {
			continue
		}
		model, err := b.convert(c, format.LP)
		if exit, ok := errors.AsType[*exec.ExitError](err); ok {
			cause, _, _ := strings.Cut(string(exit.Stderr), "\n")
			leftOut = append(leftOut, fmt.Sprintf("%s is left out: %s", c.name, cause))
			continue
		} else if err != nil {
			return err
		}
		theirs, err := b.timeHiGHS(program, model, c, limit)
		if err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
		ours, err := b.timeGrasp(c, limit)
		if err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
		b.row(c.name, optima.add(ours.optimum, theirs.optimum), proofs.add(ours.proof, theirs.proof))
	}
	b.row("geometric mean", "", "", optima.mean(), "", "", proofs.mean())
	for _, line := range leftOut {
		fmt.Fprintf(b.out, "\n(%s)\n", line)
	}
	return nil
}

// speedups are the ratios of HiGHS's times to ours. A run that the limit ended counts as
// that long, and a case on which it ended both does not count.
type speedups struct {
	limit time.Duration
	logs  []float64
}

// add returns the cells of both times and of their ratio.
func (s *speedups) add(ours, theirs time.Duration) string {
	over := "over " + show(s.limit)
	var cells []string
	switch {
	case ours == never && theirs == never:
		return over + " | " + over + " | "
	case ours == never:
		ours, cells = s.limit, []string{over, show(theirs), "under " + ratio(theirs, s.limit)}
	case theirs == never:
		theirs, cells = s.limit, []string{show(ours), over, "over " + ratio(s.limit, ours)}
	default:
		cells = []string{show(ours), show(theirs), ratio(theirs, ours)}
	}
	s.logs = append(s.logs, math.Log(float64(theirs)/float64(ours)))
	return strings.Join(cells, " | ")
}

func (s *speedups) mean() string {
	if len(s.logs) == 0 {
		return ""
	}
	sum := 0.0
	for _, x := range s.logs {
		sum += x
	}
	return fmt.Sprintf("%.3g, of %d", math.Exp(sum/float64(len(s.logs))), len(s.logs))
}

// isOptimum allows for a solver's tolerance, and for the ten digits of its log.
func isOptimum(value, optimum float64) bool { return math.Abs(value-optimum) <= 1e-3+1e-9*optimum }

// timeGrasp makes one run with the default seed, as HiGHS does.
func (b *bench) timeGrasp(c referenceCase, limit time.Duration) (milestones, error) {
	m := milestones{never, never}
	s, err := b.solveOn(1, c.with("--time-limit", limit.String())...)
	if err != nil {
		return m, err
	}
	value := s.Value
	if c.isCover() {
		value = s.Cost
	}
	if isOptimum(value, c.number("reference")) {
		// All but the search after the best answer: starting and printing count too.
		m.optimum = s.wall - seconds(s.Seconds-s.ReadSeconds-s.BestSeconds)
	} else if s.Optimal {
		return m, fmt.Errorf("grasp proves %g, which is not the reference", value)
	}
	if s.Optimal {
		m.proof = s.wall
	}
	return m, nil
}

func (b *bench) timeHiGHS(program string, model []byte, c referenceCase, limit time.Duration) (milestones, error) {
	const modelFile, optionsFile = "model.lp", "highs.options"
	options := fmt.Appendf(nil, "threads = 1\nmip_rel_gap = 0\ntime_limit = %g\n", limit.Seconds())
	err := errors.Join(os.WriteFile(filepath.Join(b.scratch, modelFile), model, 0o600), os.WriteFile(filepath.Join(b.scratch, optionsFile), options, 0o600))
	if err != nil {
		return milestones{}, err
	}
	command := exec.Command(program, "--options_file", optionsFile, modelFile)
	command.Dir = b.scratch
	log, err := command.StdoutPipe()
	if err != nil {
		return milestones{}, err
	}
	start := time.Now()
	if err := command.Start(); err != nil {
		return milestones{}, err
	}
	m, err := followHiGHS(log, c.number("reference"), func() time.Duration { return time.Since(start) })
	if failure := command.Wait(); err != nil { // It also exits with 1 at the time limit.
		return m, errors.Join(err, failure)
	}
	return m, nil
}

var (
	// highsSolution matches the best value in a row of the branch and bound, after the explored
	// share and the bound, or in the closing report.
	highsSolution = regexp.MustCompile(`^(?:.*?\d%\s+\S+|\s*Primal bound)\s+(\S+)`)
	highsStatus   = regexp.MustCompile(`^\s*Status\s+(.*\S)`)
)

// followHiGHS reads the log as it is written, since the log's own times are to a tenth of a second.
func followHiGHS(log io.Reader, optimum float64, now func() time.Duration) (milestones, error) {
	m, status := milestones{never, never}, ""
	lines := bufio.NewScanner(log)
	for lines.Scan() {
		if match := highsSolution.FindStringSubmatch(lines.Text()); match != nil {
			if value, err := strconv.ParseFloat(match[1], 64); err == nil && isOptimum(value, optimum) {
				m.optimum = min(m.optimum, now())
			}
		} else if match := highsStatus.FindStringSubmatch(lines.Text()); match != nil {
			status = match[1]
		}
	}
	switch {
	case status == "Time limit reached":
	case status != "Optimal":
		return m, cmp.Or(lines.Err(), fmt.Errorf("HiGHS ended with the status %q", status))
	case m.optimum == never:
		return m, errors.New("HiGHS proves a value that is not the reference")
	default:
		m.proof = now()
	}
	return m, nil
}
