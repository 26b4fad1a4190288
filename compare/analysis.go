package compare

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// An Analysis says what a [Summary] is to show. None of it changes a run, so stored
// results can be analyzed in any way. The zero Analysis is that of [Results.Summary].
type Analysis struct {
	// At adds a summary for each of these budgets: all of iterations, or all of time.
	At []Budget
	// Control names the one algorithm to test against each of the others, in place of all
	// pairs. It is its [Algorithm.Name], or a constructor, local search or outside algorithm
	// that belongs to it alone.
	Control string
	// Outside are other people's results, to set beside the runs.
	Outside []OutsideRun
	// TargetGap is how near the reference, in percent of it, a run must come to reach the target.
	TargetGap float64
}

// ErrAnalysis is in the error for budgets, a control or a target that do not fit an experiment.
var ErrAnalysis = errors.New("cannot compare in that way")

// Summary works out the statistics.
func (r *Results) Summary() *Summary { return r.summarize(resolved{}, Budget{}) }

// Analyze works out the statistics that an analysis asks for. It is an error if that does not
// fit the experiment.
func (r *Results) Analyze(a Analysis) (*Summary, error) {
	in, err := a.resolve(r.plan)
	if err != nil {
		return nil, err
	}
	s := r.summarize(in, Budget{})
	for _, budget := range in.budgets {
		s.Budgets = append(s.Budgets, r.summarize(in, budget))
	}
	s.Lead = lead(s.stages())
	return s, nil
}

// Check returns the error that [Results.Analyze] would, before any time is spent on the runs.
func (a Analysis) Check(e Experiment) error {
	_, p, err := e.prepared()
	if err == nil {
		_, err = a.resolve(p)
	}
	return err
}

// resolved is an analysis that has been held against a plan.
type resolved struct {
	budgets   []Budget // ascending
	control   *Algorithm
	outside   outside
	targetGap float64
}

func (a Analysis) resolve(p plan) (in resolved, err error) {
	if in.outside, err = matchOutside(a.Outside, p); err != nil {
		return in, err
	}
	if in.targetGap = a.TargetGap; !(a.TargetGap >= 0) || math.IsInf(a.TargetGap, 0) {
		err = fmt.Errorf("the target's gap is %g; it must be a percentage, 0 or more", a.TargetGap)
	} else if in.budgets, err = checkBudgets(a.At, p.Effort); err == nil && a.Control != "" {
		in.control, err = findControl(a.Control, slices.Concat(p.Algorithms, in.outside.algorithms))
	}
	if err != nil {
		return in, fmt.Errorf("%w: %w", ErrAnalysis, err)
	}
	return in, nil
}

func findControl(name string, algorithms []Algorithm) (*Algorithm, error) {
	if i := slices.IndexFunc(algorithms, func(a Algorithm) bool { return a.Name() == name }); i >= 0 {
		return &algorithms[i], nil
	}
	matches := filter(algorithms, func(a Algorithm) bool {
		return slices.Contains([]string{a.Constructor, a.LocalSearch, a.Outside}, name)
	})
	if len(matches) == 1 {
		return &matches[0], nil
	}
	problem := "fits several algorithms"
	if len(matches) == 0 {
		problem, matches = "is not among the algorithms", algorithms
	}
	names := collect(matches, func(a Algorithm) string { return fmt.Sprintf("%q", a.Name()) })
	return nil, fmt.Errorf("the control %q %s; name one of %s", name, problem, cmp.Or(strings.Join(names, ", "), "none"))
}
