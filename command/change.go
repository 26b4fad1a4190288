package command

// This file starts from today's sets, for --add, --close and --move.

import (
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/problem"
	"github.com/grasp/grasp/report"
)

func asksChange(c *cli.Context) bool {
	return slices.ContainsFunc([]string{"add", "close", "move"}, c.IsSet)
}

// checkChange sees that the flags of a change go with the others.
func checkChange(c *cli.Context) error {
	switch changes := asksChange(c); {
	case changes && c.IsSet("k"):
		return usagef("--add, --close and --move stand in place of -k; give one or the other")
	case c.IsSet("start") && c.String("start") == "":
		return usagef("--start needs a FILE")
	case !changes && c.IsSet("start") && (c.Command == nil || c.Command.Name != "solve"):
		return usagef("here --start needs --add, --close or --move")
	}
	return nil
}

// startFromToday completes the change in the rules of the input, if there is one, and returns the limit that goes with it.
func (s inputSpec) startFromToday(inst *instance, in *format.Input, options format.Options, limit problem.Limit) (problem.Limit, error) {
	change := in.Rules.Change
	if change == nil {
		return limit, nil
	}
	if s.start != "" && options.Rules.Change != nil {
		p, err := in.Builder.Build(problem.AtMost(in.Builder.NumSets())) // A list is read by the names that it has in common with this.
		if err != nil {
			return limit, fmt.Errorf("%s: %w", s.file, err)
		}
		options.Format = inst.format
		stored, err := report.ReadFile(s.start, p, options)
		if err != nil {
			return limit, err
		}
		plan, err := stored.Sets()
		if err != nil {
			return limit, err
		}
		change.From, inst.notes = withoutRepeats(slices.Concat(plan, in.Existing)), append(inst.notes, stored.Notes...)
	} else if change.From == nil && options.Rules.Change != nil {
		return limit, usagef("--add, --close and --move need today's sets: give --start FILE, or mark them in a column headed existing")
	}
	if options.Rules.Change != nil || options.DefaultRules.Change == nil { // Else the result that brought it has the limit too.
		inst.limited = true
	}
	if _, counted := s.limit.K(); counted || change.Size() < 0 { // Building says what is wrong with the second.
		return limit, nil
	}
	return limit.And(problem.AtMost(change.Size())), nil
}

func withoutRepeats(sets []problem.Set) []problem.Set {
	seen := map[problem.Set]bool{}
	return slices.DeleteFunc(sets, func(set problem.Set) (again bool) {
		again, seen[set] = seen[set], true
		return again
	})
}

// today returns the sets that a change starts from, if a search may start from them too.
func (inst *instance) today() []problem.Set {
	from, plan := inst.problem.Rules().Change.From, problem.NewSolution(inst.problem)
	if plan.AddAll(from); plan.CheckPartial() != nil {
		return nil
	}
	return from
}
