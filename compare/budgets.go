package compare

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/words"
)

// A Budget is a point at which runs are compared as if they had stopped there. It has one of its fields.
//
// At a number of iterations, each value is exactly that of a run with this limit. Where that cannot
// hold, as at a time, the summary's notes say so.
type Budget struct {
	Iterations int     `json:"iterations,omitempty"`
	Seconds    float64 `json:"seconds,omitempty"`
}

func (b Budget) effort() Effort { return Effort{IterationLimit: b.Iterations, SecondsLimit: b.Seconds} }

func (b Budget) allows(step grasp.Progress) bool {
	return step.Iteration <= b.Iterations || b.Iterations == 0 && step.Seconds <= b.Seconds
}

// checkBudgets returns the budgets in ascending order, each once.
func checkBudgets(budgets []Budget, limit Effort) ([]Budget, error) {
	for _, b := range budgets {
		switch {
		case b.Iterations < 0 || !(b.Seconds >= 0) || math.IsInf(b.Seconds, 0) || (b.Iterations == 0) == (b.Seconds == 0):
			return nil, fmt.Errorf("a budget has %d iterations and %g seconds; it must have one of them, above 0", b.Iterations, b.Seconds)
		case (b.Iterations == 0) != (budgets[0].Iterations == 0):
			return nil, errors.New("the budgets must be all iterations or all times")
		case b.Iterations > cmp.Or(limit.IterationLimit, math.MaxInt) || b.Seconds > cmp.Or(limit.SecondsLimit, math.Inf(1)):
			return nil, fmt.Errorf("the runs end at %s, so they have no values at %s", limit.inWords(), b.effort().inWords())
		}
	}
	return slices.Compact(slices.SortedFunc(slices.Values(budgets), func(a, b Budget) int {
		return cmp.Or(cmp.Compare(a.Iterations, b.Iterations), cmp.Compare(a.Seconds, b.Seconds))
	})), nil
}

// A cutoff ends runs at a budget, and counts those whose value may not be that of a run which stopped there.
type cutoff struct {
	Budget
	runs, cut  int
	early      []string // the algorithms of the runs that ended before the budget
	late       []string // of those whose first iteration ended after it
	unanswered []string // of those that had no answer within the rules by then
}

// apply returns a run as it stood at the budget, or false if it had no answer. The zero budget keeps all of it.
func (c *cutoff) apply(record *Record) (run, bool) {
	r := runOf(record)
	if c.runs++; c.Budget == (Budget{}) || c.Seconds > 0 && c.Seconds == record.SecondsLimit && record.Stop == grasp.StopTime {
		return r, true
	}
	if c.allows(r.end()) {
		if record.Stop != grasp.StopOptimal && (record.Stop != grasp.StopIterations || record.Iterations != c.Iterations) {
			c.early = append(c.early, record.Name())
		}
		return r, true
	}
	steps := filter(r.steps, c.allows)
	if len(steps) == 0 && r.steps[0].Iteration > 1 {
		c.unanswered = append(c.unanswered, record.Name())
		return run{}, false
	} else if len(steps) == 0 { // To count its first answer would reward a slow iteration.
		c.late = append(c.late, record.Name())
		return run{}, false
	}
	c.cut++
	best := steps[len(steps)-1]
	r = run{value: best.Value, steps: steps, bestSeconds: best.Seconds, iterations: unknown, seconds: unknown, constructed: unknown, improved: unknown}
	if c.Iterations > 0 {
		r.iterations = float64(c.Iterations)
	} else {
		r.seconds = c.Seconds
	}
	return r, true
}

func (c *cutoff) notes() (notes []string) {
	if c.cut > 0 && c.Iterations > 0 {
		notes = append(notes, "At a budget, the values are those of runs that stop there. The seconds and the mean iteration were not recorded.")
	} else if c.cut > 0 {
		notes = append(notes, "At a time, a run counts the iterations that it had finished. Its value may differ from that of a run "+
			"which stops there: that one keeps the iteration which it cuts short, and clocks vary.")
	}
	for _, some := range []struct {
		runs []string
		what string
	}{
		{c.early, "had reached another limit, so their values may fall short of runs that stop there"},
		{c.late, "had not finished an iteration, and count as missing"},
		{c.unanswered, "had no answer that keeps the rules, and count as missing"},
	} {
		if len(some.runs) > 0 {
			notes = append(notes, fmt.Sprintf("At %s, %d of %s %s: those of %s.", c.effort().inWords(), len(some.runs), words.Counted(c.runs, "run"),
				some.what, list(slices.Compact(slices.Sorted(slices.Values(some.runs))))))
		}
	}
	return notes
}

// stages returns the summaries at the budgets that have samples, and then this one, unless it is at the last budget.
func (s *Summary) stages() []*Summary {
	stages := slices.Clip(s.Budgets)
	if len(stages) > 0 && stages[len(stages)-1].Effort != s.Effort {
		stages = append(stages, s)
	}
	return filter(stages, func(stage *Summary) bool { return stage.Samples > 0 })
}

// lead says who has the best mean rank at each budget.
func lead(budgets []*Summary) string {
	var turns []string
	var before string
	budgets = filter(budgets, func(s *Summary) bool { return len(s.Pairs) > 0 })
	for _, s := range budgets {
		if now := s.leaders(); now != before {
			turns, before = append(turns, fmt.Sprintf("%s at %s", now, s.inWords())), now
		}
	}
	switch {
	case len(budgets) < 2:
		return ""
	case len(turns) == 1:
		return fmt.Sprintf("In mean rank, %s at every budget.", before)
	}
	return fmt.Sprintf("The lead in mean rank changes: %s.", strings.Join(turns, "; then "))
}

func (s *Summary) leaders() string {
	best := s.ranked()[0].Rank
	switch names := collect(filter(s.Algorithms, func(a Standing) bool { return a.Rank == best }), Standing.Name); len(names) {
	case 1:
		return names[0] + " leads"
	case len(s.Algorithms):
		return "all are level"
	default:
		return list(names) + " lead"
	}
}
