package planning

import (
	"iter"
	"math/big"
	"slices"

	"github.com/grasp/grasp/internal/solver/engine"
	"github.com/grasp/grasp/internal/solver/order"
	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/problem"
)

// An extension answers the points of a curve that there is no time to search. It goes on greedily from
// the last answer, under the largest limit, so that a point costs only what it adds.
type extension struct {
	s       *problem.Solution
	sets    []problem.Set // ascending
	next    func() (problem.Set, bool)
	stop    func()
	pending problem.Set // greedy's next, which did not fit the last limit; or -1
}

func newExtension(p *problem.Problem, from []problem.Set) *extension {
	s := search.SolutionOf(p, from)
	x := &extension{s: s, sets: slices.Sorted(slices.Values(s.Chosen())), pending: -1}
	x.next, x.stop = iter.Pull(order.BestFirst(p.Sets(), p.NumSets(), func(set problem.Set) order.Ratio {
		if !s.Fits(set) {
			return order.Ratio{}
		}
		return order.Ratio{Amount: s.Gain(set), Per: p.Cost(set)}
	}))
	return x
}

// under returns the answer under the next limit.
func (x *extension) under(limit problem.Limit) (r search.Result) {
	s, p := x.s, x.s.Problem()
	k, counted := limit.K()
	for budget := unitsOf(p, limit); !counted || len(s.Chosen()) < k; x.pending = -1 {
		if x.pending < 0 {
			set, more := x.next()
			if !more {
				break
			}
			x.pending = set
		}
		if s.Cost()+p.Cost(x.pending) > budget {
			break
		}
		s.Add(x.pending)
		at, _ := slices.BinarySearch(x.sets, x.pending)
		x.sets = slices.Insert(slices.Clip(x.sets), at, x.pending)
	}
	r.Best, r.Stop = search.Answer{Sets: x.sets, Value: s.Value(), Cost: s.Cost()}, engine.StopTime
	return r
}

// unitsOf returns the budget that p would have under a limit of the same kind as its own, and no larger.
func unitsOf(p *problem.Problem, limit problem.Limit) int64 {
	if budget, ok := limit.Budget(); ok {
		return min(p.CostScale().Floor(budget), p.Budget())
	}
	k, _ := limit.K()
	return min(int64(k), p.Budget())
}

// simpleBounds returns what bound.Simple does under each of some rising limits, or more, for the price of one sort.
func simpleBounds(p *problem.Problem, limits []problem.Limit) []int64 {
	s := problem.NewSolution(p)
	var items []order.Ratio
	for set := range p.Sets() {
		if s.Gain(set) > 0 && s.Fits(set) {
			items = append(items, order.Ratio{Amount: s.Gain(set), Per: p.Cost(set)})
		}
	}
	slices.SortFunc(items, func(a, b order.Ratio) int { return b.Compare(a) })
	bounds, value, cost := make([]int64, len(limits)), s.Value(), s.Cost()
	for i, limit := range limits {
		budget := unitsOf(p, limit)
		for ; len(items) > 0 && cost+items[0].Per <= budget; items = items[1:] {
			value, cost = min(value+items[0].Amount, p.Coverable()), cost+items[0].Per
		}
		if bounds[i] = value; len(items) > 0 && cost < budget {
			bounds[i] = min(value+inProportion(items[0].Amount, budget-cost, items[0].Per, p.Coverable()), p.Coverable())
		}
	}
	return bounds
}

// inProportion returns amount times part by whole, rounded down, or most if that is less.
func inProportion(amount, part, whole, most int64) int64 {
	x := big.NewInt(amount)
	if x.Quo(x.Mul(x, big.NewInt(part)), big.NewInt(whole)); x.Cmp(big.NewInt(most)) > 0 {
		return most
	}
	return x.Int64()
}
