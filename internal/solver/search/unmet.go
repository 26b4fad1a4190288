package search

import (
	"errors"
	"fmt"
	"strings"

	"github.com/grasp/grasp/internal/rule"
	"github.com/grasp/grasp/problem"
)

// ErrNoAnswer says that a search ended without an answer that keeps the rules, and without proof that there is none.
var ErrNoAnswer = errors.New("no answer was found")

// Failure returns nil if a run on p has an answer, and else an error that says whether there can be one.
func Failure(p *problem.Problem, r Result) error {
	switch {
	case r.Best.Value != Unmet:
		return nil
	case p.CheckFloors() != nil:
		return p.CheckFloors()
	case r.Bound == Unmet && r.Best.Deficit > 0:
		return fmt.Errorf("%w: no choice of sets has %s; the nearest found fell short: %w", problem.ErrInfeasible, ListRules(p, p.Limit().String()), SolutionOf(p, r.Best.Sets).Check())
	case r.Bound == Unmet:
		return fmt.Errorf("%w: no choice of sets has %s", problem.ErrInfeasible, ListRules(p, p.Limit().String()))
	}
	return fmt.Errorf("%w in the time, though the rules may allow one; the nearest fell short: %w", ErrNoAnswer, SolutionOf(p, r.Best.Sets).Check())
}

// ListRules names the rules on what is allowed in p, and more, as the object of "has".
func ListRules(p *problem.Problem, more ...string) string {
	list := rule.Kept(p.Rules())
	if len(p.Plain().Included()) > 0 {
		list = append(list, "the included sets")
	}
	if list = append(list, more...); len(list) == 1 {
		return list[0]
	}
	return strings.Join(list[:len(list)-1], ", ") + " and " + list[len(list)-1]
}
