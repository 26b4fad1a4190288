package grasp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/internal/solver/planning"
	"github.com/grasp/grasp/problem"
)

// A Goal is a share of the weight to cover with as little as possible.
type Goal struct {
	// Share is from 0 to 1, of the weight of all elements. 1 is set cover, in which
	// only elements that weigh nothing may be left out.
	Share float64
	// ByCost asks for the cheapest sets in place of the fewest.
	ByCost bool
	// All asks, in place of Share, for every element that some allowed set covers,
	// even one that weighs nothing. [Uncoverable] lists the others.
	All bool
	// MaxSets, if it is not nil, is the most sets that the cheapest cover may have. It needs ByCost.
	MaxSets *int
}

// A CoverResult is the smallest cover that was found. Its Cost is the number of
// sets, or their cost under [Goal.ByCost], and Optimal says that no cover has a
// lower one. Bound limits the value that any answer of that Cost can have.
type CoverResult struct {
	Result
	Needed     float64 `json:"needed"`      // the least weight that reaches the share
	LowerBound float64 `json:"lower_bound"` // proven: no cover has a lower Cost
}

// An UnreachableError says that all the sets that may be chosen fall short of a goal.
type UnreachableError struct {
	Needed, Coverable, Total float64
}

func (e *UnreachableError) Error() string {
	plain := func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
	return fmt.Sprintf("the goal needs %s of %s, but all sets together cover only %s", plain(e.Needed), plain(e.Total), plain(e.Coverable))
}

// Cover finds the fewest or the cheapest sets that reach a goal, whatever the limit
// of p. Auto searches for a full cover directly; otherwise [Run] is asked for the weight under ever
// smaller limits. If no sets reach the goal, the error is an [*UnreachableError]; if
// the problem's rules stand in the way, it is as in [Run].
//
// config.TimeLimit is for the whole search, and the other stop rules are for each
// limit that is tried. config.Start need not reach the goal; if it does, the answer
// costs no more. config.Target is not used. In config.Progress and in the history,
// Value is the cost of the best cover so far and Bound the lower bound.
func Cover(ctx context.Context, p *problem.Problem, goal Goal, config Config) (CoverResult, error) {
	if err := goal.check(); err != nil {
		return CoverResult{}, err
	}
	unlimited := problem.AtMost(p.NumSets())
	if goal.ByCost {
		unlimited = problem.Budget(math.MaxFloat64)
	}
	if goal.MaxSets != nil {
		unlimited = unlimited.And(problem.AtMost(*goal.MaxSets))
	}
	p, err := p.WithLimit(unlimited)
	if err != nil {
		return CoverResult{}, err
	}
	need, err := goal.need(p)
	if err != nil {
		return CoverResult{}, err
	}
	if err := config.check(p); err != nil {
		return CoverResult{}, err
	}
	var found planning.CoverResult
	if goal.All {
		found, err = planning.CoverAll(ctx, p, config.solver())
	} else {
		found, err = planning.Cover(ctx, p, need, config.solver())
	}
	if found.History == nil {
		return CoverResult{}, err
	}
	result := CoverResult{config.result(p, found.Result), p.WeightScale().Float(need), p.CostScale().Float(found.LowerBound)}
	result.Optimal = found.LowerBound == found.Best.Cost
	return result, err
}

func (g Goal) check() error {
	if !(g.Share >= 0 && g.Share <= 1) {
		return fmt.Errorf("the share is %g; it must be from 0 to 1", g.Share)
	}
	if g.MaxSets != nil && !g.ByCost {
		return errors.New("MaxSets limits the cheapest cover, so it needs ByCost")
	}
	return nil
}

// need returns the value that reaches the goal, and an error if p cannot have it.
func (g Goal) need(p *problem.Problem) (int64, error) {
	need, weight := words.LeastPart(p.Total(), g.Share), p.WeightScale().Float
	if g.All {
		need = p.Coverable()
	}
	if err := p.CheckFloors(); err != nil {
		return need, err
	}
	if need > p.Coverable() {
		return need, &UnreachableError{weight(need), weight(p.Coverable()), weight(p.Total())}
	}
	return need, nil
}

// Uncoverable returns the elements that only excluded sets cover, or none. A band whose share is 0 does not cover.
func Uncoverable(p *problem.Problem) (elements []problem.Element) {
	plain := p.Plain()
	outermost := problem.Element(p.LastBand() * plain.NumElements())
	for e := range plain.Elements() {
		if len(p.Covering(outermost+e)) == 0 {
			elements = append(elements, e)
		}
	}
	return elements
}
