package command

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/internal/output/words"
)

// summaryOptions are the flags of compare and report that say what to make of the runs.
type summaryOptions struct {
	analysis compare.Analysis
	outside  []string // files
	export   string
	json     bool
}

func (o *summaryOptions) flags() []cli.Flag {
	return []cli.Flag{
		valueFlag(new(bool), "at", "also compare at each of the `BUDGETS`: iterations such as 10,50,200, or times such as 100ms,1s", o.parseBudgets),
		stringFlag(&o.analysis.Control, "control", "test only the algorithm `SPEC` against each of the others: a constructor, a local search, or 'both / together'"),
		listFlag(&o.outside, "outside", "add others' results from the table `FILE`, with the columns instance, algorithm, value and, optionally, seed and seconds"),
		valueFlag(&o.analysis.TargetGap, "target-gap", "count a run as at its target within `PERCENT` of the reference (default: 0)", func(text string) (float64, error) {
			return parseNumber(strings.TrimSuffix(text, "%"))
		}),
		fileFlag(&o.export, "export", "write LaTeX tables, and figures as PDF and SVG, into the folder `DIR`"),
		boolFlag(&o.json, "json", "print the summary as one JSON object"),
	}
}

func (o *summaryOptions) parseBudgets(list string) (given bool, err error) {
	for text := range strings.SplitSeq(list, ",") {
		text = strings.TrimSpace(text)
		if n, err := parseInt(text, 1); err == nil {
			o.analysis.At = append(o.analysis.At, compare.Budget{Iterations: n})
		} else if d, err := time.ParseDuration(text); err == nil && d > 0 {
			o.analysis.At = append(o.analysis.At, compare.Budget{Seconds: d.Seconds()})
		} else {
			return false, fmt.Errorf("%q is neither a number of iterations nor a time such as 500ms", text)
		}
	}
	return true, nil
}

// prepareSummary finds the faults of the flags before any run is done. An experiment
// without an effort of its own gets that of the largest budget.
func (a *app) prepareSummary(c *cli.Context, o *summaryOptions, e *compare.Experiment) error {
	for flag, example := range map[string]string{"iterations": "10,50,200", "time-limit": "100ms,1s"} {
		if c.Count(flag) > 1 {
			a.notef("note: --%s is given more than once, and the last counts; to compare at several budgets, use --at %s", flag, example)
		}
	}
	if e.Iterations == 0 && e.TimeLimit == 0 {
		for _, budget := range o.analysis.At {
			e.Iterations, e.TimeLimit = max(e.Iterations, budget.Iterations), max(e.TimeLimit, time.Duration(budget.Seconds*1e9+0.5))
		}
	}
	if err := o.readOutside(); err != nil {
		return err
	}
	if len(o.analysis.At)+len(o.outside)+len(o.analysis.Control) > 0 {
		if err := a.analysisOf(o, e.Algorithms).Check(*e); err != nil {
			return asUsage(err)
		}
	}
	if o.export != "" {
		return os.MkdirAll(o.export, 0o777)
	}
	return nil
}

func (o *summaryOptions) readOutside() error {
	for i, file := range o.outside {
		if slices.Contains(o.outside[:i], file) {
			return usagef("%s is given twice", file)
		}
		rows, err := format.ReadOutside(file)
		if err != nil {
			return err
		}
		for _, row := range rows {
			o.analysis.Outside = append(o.analysis.Outside, compare.OutsideRun(row))
		}
	}
	return nil
}

// analysisOf returns the analysis, with its control spelled as the algorithms have it.
func (a *app) analysisOf(o *summaryOptions, algorithms []compare.Algorithm) compare.Analysis {
	analysis := o.analysis
	if analysis.Control == "" || slices.ContainsFunc(analysis.Outside, func(run compare.OutsideRun) bool { return run.Algorithm == analysis.Control }) {
		return analysis
	}
	var names []string
	for _, algorithm := range algorithms {
		names = append(names, algorithm.Constructor, algorithm.LocalSearch)
		if algorithm.Name() == analysis.Control {
			return analysis
		}
	}
	analysis.Control = a.respell(analysis.Control, names)
	return analysis
}

// respell takes a constructor's spec, a local search's, or both with a slash between.
func (a *app) respell(spec string, names []string) string {
	if spec == "" || slices.Contains(names, spec) {
		return spec
	}
	if first, second, both := strings.Cut(spec, "/"); both {
		return a.respell(strings.TrimSpace(first), names) + " / " + a.respell(strings.TrimSpace(second), names)
	}
	for _, k := range a.kinds {
		for _, p := range []phase{k.constructors, k.localSearches} {
			if s, err := p.spell(spec); err == nil && slices.Contains(names, storedAs(p, s, names)) {
				return storedAs(p, s, names)
			}
		}
	}
	return spec
}

// analyze returns the summary that the flags ask for.
func (a *app) analyze(results *compare.Results, o *summaryOptions) (*compare.Summary, error) {
	summary, err := results.Analyze(a.analysisOf(o, results.Algorithms()))
	return summary, asUsage(err)
}

// asUsage blames the flags for an analysis that does not fit its experiment.
func asUsage(err error) error {
	if errors.Is(err, compare.ErrAnalysis) {
		return usageError{err}
	}
	return err
}

// writeSummary writes the files into dir, if there is one, and the exports, and prints the summary.
func (a *app) writeSummary(summary *compare.Summary, dir string, o *summaryOptions) error {
	var saving, exporting error
	if dir != "" {
		if saving = summary.Save(dir); saving == nil {
			a.notef("wrote %s and %s", filepath.Join(dir, "summary.csv"), filepath.Join(dir, "report.html"))
		}
	}
	if o.export != "" {
		if exporting = summary.Export(o.export); exporting == nil {
			a.notef("wrote tables and figures over %s to %s", words.Counted(summary.Samples, summary.SampleUnit), o.export)
		}
	}
	if o.json {
		return errors.Join(saving, exporting, safetext.WriteJSON(a.stdout, summary))
	}
	return errors.Join(saving, exporting, summary.WriteText(a.stdout))
}
