// Benchmark measures grasp and prints the tables of docs/performance.md. Each
// figure is a ratio of two things timed side by side. Run it from the repository,
// on an idle machine:
//
//	go run ./tools/benchmark [flags] [section ...]
//
// Without a name it runs every section but limits, peers and parallel, which suit tables of
// their own. Other programs are given by their paths:
//
//	go run ./tools/benchmark -only 'curve.*apart' limits
//	go run ./tools/benchmark -cases cases.csv -highs path/to/highs highs
//	go run ./tools/benchmark -cases large.csv -peer Root=path -peer AC-CFT=path -peer NuSC=path peers
//	go run ./tools/benchmark -cases large.csv -only ds_081 parallel
package main

import (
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
	"strings"
	"time"

	"github.com/grasp/grasp/internal/solver/kernel"
)

var sections = []struct {
	name   string
	run    func(*bench) error
	byName bool // it runs only if it is named
}{
	{name: "kernels", run: kernels},
	{name: "bigstep", run: bigStep},
	{name: "workers", run: workers},
	{name: "reading", run: reading},
	{name: "million", run: million},
	{name: "quality", run: quality},
	{name: "deadline", run: deadline},
	{name: "highs", run: againstHiGHS},
	{name: "limits", run: limits, byName: true},
	{name: "peers", run: againstPeers, byName: true},
	{name: "parallel", run: parallel, byName: true},
}

// A bench is what the sections share.
type bench struct {
	out     io.Writer
	cases   string         // the table of reference cases; may be empty
	only    *regexp.Regexp // matches the names of the cases to run; may be nil
	limit   time.Duration  // in place of each case's own; may be 0
	highs   string
	peers   map[string]string // the path of each program, by its name
	scratch string            // a folder
	binary  string
}

func main() {
	log.SetFlags(0)
	b := &bench{out: os.Stdout, peers: map[string]string{}}
	flag.StringVar(&b.cases, "cases", "", "a `table` of reference cases; quality and the sections after it need one")
	flag.Func("only", "run only the cases whose name matches this `regexp`", func(text string) (err error) {
		b.only, err = regexp.Compile(text)
		return err
	})
	flag.DurationVar(&b.limit, "time-limit", 0, "the `time` of a run on a case (default: its column seconds; for highs, "+highsLimit.String()+")")
	flag.StringVar(&b.highs, "highs", "highs", "the `path` of the HiGHS program")
	flag.Func("peer", "the program of a peer, as `NAME=PATH`; repeatable", b.addPeer)
	flag.Parse()
	if err := b.run(flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func (b *bench) run(wanted []string) (err error) {
	var names []string
	for _, section := range sections {
		names = append(names, section.name)
	}
	for _, name := range wanted {
		if !slices.Contains(names, name) {
			return fmt.Errorf("there is no section %q; choose from %s", name, strings.Join(names, ", "))
		}
	}
	if b.scratch, err = os.MkdirTemp("", "grasp-benchmark"); err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	if err := b.build(); err != nil {
		return err
	}
	fmt.Fprintf(b.out, "%s, %d cores, %s kernels, %s\n", cpuName(), runtime.NumCPU(), kernel.Best(), runtime.Version())
	for _, section := range sections {
		if len(wanted) == 0 && !section.byName || slices.Contains(wanted, section.name) {
			if err := section.run(b); err != nil {
				return fmt.Errorf("%s: %w", section.name, err)
			}
		}
	}
	return nil
}

// findProgram returns a path that holds in any working directory.
func findProgram(name string) (string, error) {
	path, err := exec.LookPath(name)
	if err != nil {
		return "", err
	}
	return filepath.Abs(path)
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
