package grasp

import (
	"fmt"
	"iter"
	"slices"

	"github.com/grasp/grasp/problem"
)

// A Change tells how an answer differs from the plan that it started from.
type Change struct {
	StartValue float64  `json:"value"` // what the plan covers
	StartCost  float64  `json:"cost"`
	Dropped    []string `json:"dropped"` // in the plan's order
	Added      []string `json:"added"`   // in the answer's order
	// The value of some elements rises and that of others falls. Gained less Lost is what the answer adds.
	Gained         float64 `json:"gained"`
	Lost           float64 `json:"lost"`
	GainedElements int     `json:"gained_elements"`
	LostElements   int     `json:"lost_elements"`
}

// Changes compares an answer with a plan, such as [Config.Start].
func Changes(p *problem.Problem, plan, answer []problem.Set) (Change, error) {
	if err := errOutside(p, slices.Concat(plan, answer)); err != nil {
		return Change{}, err
	}
	before := problem.NewSolution(p)
	before.Assign(plan)
	change := Change{
		StartValue: p.WeightScale().Float(before.Value()),
		StartCost:  p.CostScale().Float(before.Cost()),
		Dropped:    namesNotIn(p, plan, answer),
		Added:      namesNotIn(p, answer, plan),
	}
	var gained, lost int64
	for _, shift := range shifts(before, answer) {
		if shift > 0 {
			gained, change.GainedElements = gained+shift, change.GainedElements+1
		} else if shift < 0 {
			lost, change.LostElements = lost-shift, change.LostElements+1
		}
	}
	change.Gained, change.Lost = p.WeightScale().Float(gained), p.WeightScale().Float(lost)
	return change, nil
}

// shifts returns how much more each of the user's elements is worth under an answer than it is in a solution.
func shifts(before *problem.Solution, answer []problem.Set) []int64 {
	p := before.Problem()
	counts, shifts := make([]int, p.NumElements()), make([]int64, p.Plain().NumElements())
	for _, set := range slices.Compact(slices.Sorted(slices.Values(answer))) {
		for _, e := range p.Members(set) {
			counts[e]++
		}
	}
	for e := range p.Elements() {
		shift := &shifts[int(e)%len(shifts)] // Bands repeat the elements.
		for n := counts[e]; n < before.Count(e); n++ {
			*shift -= p.Level(e, n)
		}
		for n := before.Count(e); n < counts[e]; n++ {
			*shift += p.Level(e, n)
		}
	}
	return shifts
}

func errOutside(p *problem.Problem, sets []problem.Set) error {
	for _, set := range sets {
		if set < 0 || int(set) >= p.NumSets() {
			return fmt.Errorf("there is no set number %d in a problem of %d sets", set, p.NumSets())
		}
	}
	return nil
}

func namesNotIn(p *problem.Problem, sets, others []problem.Set) []string {
	seen := make(map[problem.Set]bool, len(others))
	for _, set := range others {
		seen[set] = true
	}
	names := []string{}
	for _, set := range sets {
		if !seen[set] {
			names, seen[set] = append(names, p.SetName(set)), true
		}
	}
	return names
}

// Assignments yields every element in input order, with those of the given sets
// that cover it, in their order: none for an element that is left out. Under bands, they are the
// elements of [problem.Problem.Plain].
func Assignments(p *problem.Problem, sets []problem.Set) iter.Seq2[problem.Element, []problem.Set] {
	p = p.Plain()
	return func(yield func(problem.Element, []problem.Set) bool) {
		covering := make([][]problem.Set, p.NumElements())
		for _, set := range sets {
			for _, e := range p.Members(set) {
				covering[e] = append(covering[e], set)
			}
		}
		for e := range p.Elements() {
			if !yield(e, covering[e]) {
				return
			}
		}
	}
}
