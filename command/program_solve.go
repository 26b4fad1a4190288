package command

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/urfave/cli/v2"
	"go.uber.org/zap"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

type programSolveOptions struct {
	search               searchOptions
	remote               remoteOptions
	start                string
	json, quiet, verbose bool
}

func (a *app) programSolveCommand() *cli.Command {
	var o programSolveOptions
	return &cli.Command{
		Name:      "solve",
		Usage:     "search for the best answer to one instance",
		UsageText: "grasp solve FILE [options]",
		Description: fmt.Sprintf("FILE may be gzipped, or - for standard input. The search stops at the first of --iterations, --time-limit,\n"+
			"--stall and --target. Without any of the first three it stops after %s, or after %d iterations without\n"+
			"a better answer. Ctrl-C prints the best answer so far.\n\n", grasp.DefaultTimeLimit, grasp.DefaultStall) +
			a.examples("solve a.txt --time-limit 5s --json"),
		Flags: slices.Concat(
			category("1. The input", append(a.reader.flags(),
				fileFlag(&o.start, "start", "improve the answer in `FILE`: an earlier JSON result, or a list of items"))),
			category("2. The search", append(a.searchFlags(&o.search),
				valueFlag(&o.search.config.Target, "target", "stop at an answer whose value is `V` or better", func(text string) (float64, error) {
					if x, err := parseFinite(text); err == nil {
						return x, nil
					}
					return 0, errors.New("it must be a number")
				}))),
			category("3. The output", []cli.Flag{
				boolFlag(&o.json, "json", "print the result as one JSON object"),
				boolFlag(&o.quiet, "quiet", "show no progress and no notes on standard error"),
				boolFlag(&o.verbose, "verbose", "log each better answer on standard error"),
			}),
			category("4. Many machines", o.remote.flags()),
		),
		Action: func(c *cli.Context) error { return a.solveProgram(c, &o) },
	}
}

func (o *programSolveOptions) check(c *cli.Context, strategies frameworkRegistry) (err error) {
	switch {
	case c.NArg() != 1:
		return usagef("solve needs one FILE, or - for standard input")
	case o.quiet && o.verbose:
		return usagef("--quiet and --verbose contradict each other")
	case o.search.config.Relink && o.search.config.NoRelink:
		return usagef("--relink and --no-relink contradict each other")
	}
	if _, o.search.constructor, err = strategies.constructor(o.search.constructor); err == nil {
		_, o.search.localSearch, err = strategies.localSearch(o.search.localSearch)
	}
	return cmp.Or(err, o.remote.check(c))
}

func (a *app) solveProgram(c *cli.Context, o *programSolveOptions) error {
	began, file := time.Now(), c.Args().First()
	if err := o.check(c, a.program.kind.strategies); err != nil {
		return err
	}
	solver, err := a.program.load(c.Context, a, file, c.String("with"))
	if err != nil {
		return err
	}
	p, readTime := solver.Problem, time.Since(began)
	task := compare.Task{Instance: file, Solver: solver, Constructor: o.search.constructor, LocalSearch: o.search.localSearch, Config: o.search.config}
	if c.IsSet("target") && task.Config.Target == 0 { // which would mean none: take the next number that 0 is better than
		if task.Config.Target = math.SmallestNonzeroFloat64; !p.Minimize {
			task.Config.Target = -task.Config.Target
		}
	}
	if o.start != "" {
		if task.Config.Start, err = a.readItems(o.start, p); err != nil {
			return err
		}
	}

	var result grasp.Result
	if o.remote.wanted() {
		result, err = a.quietly(o.quiet).searchRemotely(c.Context, o.remote, task, p.Minimize)
	} else {
		ctx, cancel := o.search.until(c.Context, began)
		defer cancel()
		stop := o.watch(a, &task.Config, began)
		result, err = task.Run(ctx)
		stop()
	}
	if result.Stop == "" {
		return err
	}
	// After a failed plug-in there is both an error and the best answer so far.
	answer := a.newProgramAnswer(task, p, result)
	answer.Seconds, answer.ReadSeconds = time.Since(began).Seconds(), readTime.Seconds()
	return errors.Join(err, a.print(answer, o.json))
}

// watch makes a search show its progress as the flags ask, until stop is called.
func (o *programSolveOptions) watch(a *app, config *grasp.Config, began time.Time) (stop func()) {
	if o.verbose {
		logger, best := a.logger(), math.NaN()
		config.Progress = func(now grasp.Progress) {
			if now.Value != best {
				best = now.Value
				logger.Debug("progress", zap.Int("iteration", now.Iteration), zap.Float64("seconds", now.Seconds), zap.Float64("value", best))
			}
		}
		return func() {}
	}
	config.Progress, stop = a.quietly(o.quiet).showProgress(meter{
		began: began, timeLimit: o.search.timeLimit(), iterations: config.Iterations,
		describe: func(now grasp.Progress) string {
			return fmt.Sprintf("best %s, iteration %d", words.Plain(now.Value), now.Iteration)
		},
	})
	return stop
}

// readItems reads the items of a JSON result, or numbers with blanks or commas between them.
func (a *app) readItems(path string, p framework.Problem) (items []problem.Set, _ error) {
	data, err := a.unpacked(path)
	if err != nil {
		return nil, err
	}
	if bytes.HasPrefix(bytes.TrimSpace(data), []byte("{")) {
		var result struct{ Items json.RawMessage }
		if err := json.Unmarshal(data, &result); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		} else if data = result.Items; data == nil {
			return nil, fmt.Errorf("%s: the result has no items", path)
		}
	}
	for word := range strings.FieldsFuncSeq(string(data), func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",[]", r) }) {
		item, err := strconv.Atoi(word)
		if err != nil || item < 0 || item >= p.Items {
			return nil, fmt.Errorf("%s: %.40q is not an item; those are the numbers from 0 to %d", path, word, p.Items-1)
		}
		items = append(items, problem.Set(item))
	}
	return items, nil
}

// A programAnswer is the result of a program's solve.
type programAnswer struct {
	FormatVersion int    `json:"format_version"`
	Version       string `json:"version"`
	Kind          string `json:"kind"`
	File          string `json:"file"`
	Minimize      bool   `json:"minimize"`
	Constructor   string `json:"constructor"`
	LocalSearch   string `json:"local_search"`
	Seed          uint64 `json:"seed"`
	framework.Result
	// Jobs has the fields that they have in every other result of a command.
	Jobs        []grasp.Job `json:"jobs,omitempty"`
	ReadSeconds float64     `json:"read_seconds"`

	problem framework.Problem
}

func (a *app) newProgramAnswer(t compare.Task, p framework.Problem, r grasp.Result) *programAnswer {
	answer := &programAnswer{
		FormatVersion: 1, Version: a.version, Kind: a.name, File: t.Instance, Minimize: p.Minimize,
		Constructor: t.Constructor, LocalSearch: t.LocalSearch, Seed: r.Seed, Jobs: r.Jobs, problem: p,
		Result: framework.Result{
			Items: []int{}, Value: r.Value, Stop: framework.Stop(r.Stop), Iterations: r.Iterations, BestIteration: r.BestIteration,
			BestSeconds: r.BestSeconds, MeanConstructed: r.MeanConstructed, MeanImproved: r.MeanImproved,
		},
	}
	for _, item := range r.Sets() {
		answer.Items = append(answer.Items, int(item))
	}
	for _, now := range r.History {
		answer.History = append(answer.History, framework.Progress{Iteration: now.Iteration, Seconds: now.Seconds, Value: now.Value})
	}
	return answer
}

func (a *programAnswer) WriteJSON(w io.Writer) error { return safetext.WriteJSON(w, a) }

var programStops = map[framework.Stop]string{
	framework.StopTarget:      "at the target",
	framework.StopIterations:  "at the iteration limit",
	framework.StopStall:       "at a stall, with no better answer in sight",
	framework.StopTime:        "at the time limit",
	framework.StopInterrupted: "when it was interrupted",
}

func (a *programAnswer) WriteText(out io.Writer) error {
	w := bufio.NewWriter(out)
	line := func(label, format string, args ...any) {
		fmt.Fprintf(w, "%-9s %s\n", label, safetext.Terminal(fmt.Sprintf(format, args...)))
	}
	best := "highest"
	if a.Minimize {
		best = "lowest"
	}
	line("Value", "%s, the %s found, in iteration %d", words.Plain(a.Value), best, a.BestIteration)
	line("Stopped", "%s, after %s and %.2f s (seed %d)", programStops[a.Stop], words.Counted(a.Iterations, "iteration"), a.Seconds, a.Seed)
	if strings.HasPrefix(a.LocalSearch, autoWithPrefix) {
		var jobs []string
		for _, job := range a.Jobs {
			jobs = append(jobs, fmt.Sprintf("%s %d of %d", job.Name, job.Improvements, job.Turns))
		}
		line("Jobs", "turns that improved the answer: %s", strings.Join(jobs, ", "))
	}
	s := framework.NewSolution(a.problem)
	if state, ok := s.State().(fmt.Stringer); ok {
		s.Assign(a.Items)
		fmt.Fprintln(w)
		for text := range strings.Lines(state.String()) {
			fmt.Fprintln(w, safetext.Terminal(strings.TrimRight(text, "\r\n")))
		}
	} else {
		line("Items", "%d of %d: %s", len(a.Items), a.problem.Items, strings.Trim(fmt.Sprint(a.Items), "[]"))
	}
	return w.Flush()
}
