package grasp

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/grasp/grasp/internal/solver/planning"
	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/problem"
)

// Variety says which alternatives are wanted.
type Variety struct {
	// Count is the most answers to return, the best one among them.
	Count int
	// Differ is how many sets each answer must have that each other answer lacks.
	// The default is 1.
	Differ int
}

// Alternatives returns best, a result for p, and other good answers that differ
// from it and from each other, in order of value. Each is the best that a search
// found at that distance from the ones found before it; there are fewer than
// Count if it finds no more. If best is not optimal, another may come first.
//
// The search is its own, so of config only these count: TimeLimit, for all
// searches together; Iterations and Stall, for each; Seed, Workers and Progress.
func Alternatives(ctx context.Context, p *problem.Problem, best Result, variety Variety, config Config) ([]Result, error) {
	if variety.Count < 1 || variety.Differ < 0 {
		return nil, fmt.Errorf("the variety has a Count of %d and a Differ of %d; they must be at least 1 and 0", variety.Count, variety.Differ)
	}
	if err := errOutside(p, best.Sets()); err != nil {
		return nil, err
	}
	if err := search.SolutionOf(p, best.Sets()).Check(); err != nil {
		return nil, fmt.Errorf("the best answer does not suit the problem: %w", err)
	}
	if config.Target = 0; best.Optimal {
		config.Target = best.Value
	}
	found, err := planning.Alternatives(ctx, p, best.Sets(), variety.Count-1, max(variety.Differ, 1), config.solver())
	if err != nil {
		return nil, err
	}
	answers := []Result{best}
	for _, other := range found {
		result := config.result(p, other)
		result.Bound, result.Optimal = best.Bound, result.Value == best.Bound
		answers = append(answers, result)
	}
	slices.SortStableFunc(answers, func(a, b Result) int {
		return cmp.Or(cmp.Compare(b.Value, a.Value), cmp.Compare(a.Cost, b.Cost))
	})
	return answers, nil
}

// A Frequency says in how many answers a set is chosen.
type Frequency struct {
	Set   problem.Set `json:"-"`
	Name  string      `json:"set"`
	Count int         `json:"count"`
}

// Frequencies lists the sets that some answer has, the most frequent first, and
// equal ones in the order in which they first appear.
func Frequencies(answers []Result) []Frequency {
	frequencies := []Frequency{}
	at := map[problem.Set]int{}
	for _, answer := range answers {
		for _, pick := range answer.Selected {
			if _, seen := at[pick.Set]; !seen {
				at[pick.Set] = len(frequencies)
				frequencies = append(frequencies, Frequency{Set: pick.Set, Name: pick.Name})
			}
			frequencies[at[pick.Set]].Count++
		}
	}
	slices.SortStableFunc(frequencies, func(a, b Frequency) int { return b.Count - a.Count })
	return frequencies
}
