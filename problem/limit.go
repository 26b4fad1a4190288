package problem

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// A Limit says how much may be chosen. Make one with [AtMost] or [Budget], and join the two with [Limit.And]. The
// zero Limit is none, and no problem can be built with it.
type Limit struct {
	kind   limitKind
	k      int
	budget float64
}

type limitKind uint8

const (
	bySets limitKind = 1 << iota
	byBudget
)

// AtMost allows k sets, whatever they cost.
func AtMost(k int) Limit { return Limit{kind: bySets, k: k} }

// Budget allows sets whose costs add up to at most the amount.
func Budget(amount float64) Limit { return Limit{kind: byBudget, budget: amount} }

// And returns the limit that has a number of sets and a budget, of which costs then count
// the money. Where l and other have the same kind, that of other holds.
func (l Limit) And(other Limit) Limit {
	if k, ok := other.K(); ok {
		l.k = k
	}
	if amount, ok := other.Budget(); ok {
		l.budget = amount
	}
	l.kind |= other.kind
	return l
}

// K returns the number of sets allowed, if the limit has one.
func (l Limit) K() (k int, ok bool) { return l.k, l.kind&bySets != 0 }

// Budget returns the cost allowed, if the limit has one.
func (l Limit) Budget() (amount float64, ok bool) { return l.budget, l.byCost() }

func (l Limit) byCost() bool { return l.kind&byBudget != 0 }

// String returns "k = 3", "budget = 2.5", or both.
func (l Limit) String() string {
	switch l.kind {
	case bySets:
		return "k = " + strconv.Itoa(l.k)
	case byBudget:
		return "budget = " + strconv.FormatFloat(l.budget, 'f', -1, 64)
	case bySets | byBudget:
		return AtMost(l.k).String() + " and " + Budget(l.budget).String()
	default:
		return "no limit"
	}
}

// WithLimit returns the same sets, elements and rules under another limit. The two
// problems share their memory.
func (p *Problem) WithLimit(limit Limit) (*Problem, error) {
	var budget int64
	switch {
	case limit.k < 0:
		return nil, fmt.Errorf("k is %d; it must be zero or more", limit.k)
	case limit.kind == bySets:
		budget = int64(min(limit.k, p.NumSets()))
	case limit.byCost():
		if err := checkAmount(limit.budget); err != nil {
			return nil, fmt.Errorf("the budget %w", err)
		}
		budget = min(p.statedCosts.scale.Floor(limit.budget), p.statedCosts.total)
	default:
		return nil, errors.New("a limit is required: a number of sets or a budget")
	}
	q := p.limited(limit, budget)
	if err := q.checkIncluded(); err != nil {
		return nil, err
	}
	if err := q.checkRules(); err != nil {
		return nil, err
	}
	return q, nil
}

// WithBudget is [Problem.WithLimit] for another [Problem.Budget], in its units. A number of sets
// beside a budget stays as it is.
//
// It is low-level: see the package comment.
func (p *Problem) WithBudget(budget int64) (*Problem, error) {
	if p.limit.byCost() {
		if budget < 0 {
			return nil, errors.New("the budget is below zero")
		}
		return p.WithLimit(p.limit.And(Budget(p.CostScale().Float(budget))))
	}
	return p.WithLimit(AtMost(int(budget)))
}

func (m *model) limited(limit Limit, budget int64) *Problem {
	p := &Problem{model: m, limit: limit, budget: budget, constraints: m.constraints}
	k, counted := limit.K()
	if change := m.rules.Change; change != nil && (!counted || change.Size() < k) {
		p.constraints = m.withCount(change.Size())
	} else if counted && limit.byCost() {
		p.constraints = m.withCount(k)
	}
	if limit.byCost() && (!m.statedCosts.uniform || m.statedCosts.first() != 1) {
		p.costs = m.statedCosts.units
	}
	p.byCost = sync.OnceValue(func() []Set {
		sets := slices.AppendSeq(make([]Set, 0, p.NumSets()), p.Sets())
		if !p.UnitCosts() {
			slices.SortFunc(sets, func(a, b Set) int { return cmp.Or(cmp.Compare(p.costs[a], p.costs[b]), cmp.Compare(a, b)) })
		}
		return sets
	})
	return p
}

func (p *Problem) checkIncluded() error {
	var cost int64
	var quoted []string
	for _, s := range p.included {
		cost += p.Cost(s)
		quoted = append(quoted, strconv.Quote(p.SetName(s)))
	}
	if cost <= p.budget {
		return nil
	} else if change := p.rules.Change; change != nil && change.settled() {
		return fmt.Errorf("%w: today's sets and the included ones need %s, but %s", ErrInfeasible, p.CostScale().Format(cost), p.limit)
	}
	return overLimitError(fmt.Sprintf("the included sets (%s) need %s, but %s",
		strings.Join(quoted, ", "), p.CostScale().Format(cost), p.limit))
}

// An overLimitError is [ErrInfeasible], in words of its own.
type overLimitError string

func (e overLimitError) Error() string { return string(e) }

func (overLimitError) Unwrap() error { return ErrInfeasible }

// Limit returns the limit as it was given.
func (p *Problem) Limit() Limit { return p.limit }

// Budget returns the limit in the units of [Problem.Cost]: k is a budget with
// unit costs. It is never more than all sets cost together.
func (p *Problem) Budget() int64 { return p.budget }

// Cost returns what s takes from [Problem.Budget]: 1 under a limit of k sets.
func (p *Problem) Cost(s Set) int64 {
	if p.costs == nil {
		return 1
	}
	return p.costs[s]
}

// UnitCosts reports whether [Problem.Cost] is 1 for every set.
func (p *Problem) UnitCosts() bool { return p.costs == nil }

// SetsByCost returns all sets, the cheapest first, equal ones in input order.
func (p *Problem) SetsByCost() []Set { return p.byCost() }

// CostScale converts [Problem.Cost] and [Problem.Budget].
func (p *Problem) CostScale() Scale {
	if p.limit.kind == bySets {
		return Scale{}
	}
	return p.statedCosts.scale
}

// StatedCost returns the cost that s was given, even under a limit of k sets,
// where it does not count.
func (p *Problem) StatedCost(s Set) float64 { return p.statedCosts.scale.Float(p.statedCosts.units[s]) }
