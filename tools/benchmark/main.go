// Benchmark measures grasp and prints the tables of docs/performance.md. Each
// figure is a ratio of two things timed side by side. Run it from the repository,
// on an idle machine:
//
//	go run ./tools/benchmark [-cases cases.csv] [section ...]
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/kernel"
)

var sections = []struct {
	name string
	run  func(*bench) error
}{
	{"kernels", kernels},
	{"bigstep", bigStep},
	{"workers", workers},
	{"reading", reading},
	{"million", million},
	{"quality", quality},
	{"deadline", deadline},
	{"solvers", solvers},
}

// A bench is what the sections share.
type bench struct {
	out     io.Writer
	cases   string // the table of reference cases; may be empty
	scratch string // a folder
	binary  string
}

func main() {
	log.SetFlags(0)
	cases := flag.String("cases", "", "a table of reference cases; quality, deadline and solvers need one")
	flag.Parse()
	if err := run(*cases, flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func run(cases string, wanted []string) error {
	var names []string
	for _, section := range sections {
		names = append(names, section.name)
	}
	for _, name := range wanted {
		if !slices.Contains(names, name) {
			return fmt.Errorf("there is no section %q; choose from %s", name, strings.Join(names, ", "))
		}
	}
	scratch, err := os.MkdirTemp("", "grasp-benchmark")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	b := &bench{out: os.Stdout, cases: cases, scratch: scratch}
	if err := b.build(); err != nil {
		return err
	}
	fmt.Fprintf(b.out, "%s, %d cores, %s kernels, %s\n", cpuName(), runtime.NumCPU(), kernel.Best(), runtime.Version())
	for _, section := range sections {
		if len(wanted) == 0 || slices.Contains(wanted, section.name) {
			if err := section.run(b); err != nil {
				return fmt.Errorf("%s: %w", section.name, err)
			}
		}
	}
	return nil
}

func cpuName() string {
	info, _ := os.ReadFile("/proc/cpuinfo") // Other systems get the architecture.
	if match := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info); match != nil {
		return string(match[1])
	}
	return runtime.GOARCH
}

func (b *bench) table(headers ...string) {
	fmt.Fprintln(b.out)
	b.row(headers...)
	fmt.Fprintln(b.out, "|"+strings.Repeat("---|", len(headers)))
}

func (b *bench) row(cells ...string) { fmt.Fprintf(b.out, "| %s |\n", strings.Join(cells, " | ")) }

// mean returns the mean time of f, calling it in growing batches for at least so long.
func mean(atLeast time.Duration, f func()) time.Duration {
	start := time.Now()
	for calls := 1; ; calls *= 2 {
		for range calls - calls/2 {
			f()
		}
		if spent := time.Since(start); spent >= atLeast {
			return spent / time.Duration(calls)
		}
	}
}

func seconds(s float64) time.Duration { return time.Duration(s * float64(time.Second)) }

// show writes a duration to three digits.
func show(d time.Duration) string {
	unit := time.Duration(1)
	for d >= 1000*unit {
		unit *= 10
	}
	return d.Round(unit).String()
}

func ratio(a, b time.Duration) string {
	r := float64(a) / float64(b)
	if r >= 100 {
		return fmt.Sprintf("%.0f", r)
	}
	return fmt.Sprintf("%.3g", r)
}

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

func (b *bench) solve(arguments ...string) (s solved, err error) {
	command, start := b.grasp(append([]string{"solve", "--json", "--quiet"}, arguments...)...), time.Now()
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
