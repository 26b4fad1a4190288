// Package search has what plain GRASP, auto and the planner's questions share: an
// answer, the two phases of an iteration, path relinking, and the result of a run.
package search

import (
	"slices"

	"github.com/grasp/grasp/internal/engine"
	"github.com/grasp/grasp/problem"
)

// An Answer is an immutable copy of a feasible solution. Its numbers are in units.
type Answer struct {
	Sets        []problem.Set // ascending
	Value, Cost int64
}

// Nothing is beaten by every answer.
func Nothing() Answer { return Answer{Value: -1} }

// AnswerOf trims s and copies it.
func AnswerOf(s *problem.Solution) Answer {
	s.Trim()
	sets := slices.Clone(s.Chosen())
	slices.Sort(sets)
	return Answer{sets, s.Value(), s.Cost()}
}

// Beats prefers the higher value, and then the lower cost.
func (a Answer) Beats(b Answer) bool {
	return a.Value > b.Value || a.Value == b.Value && a.Cost < b.Cost
}

// Items returns the sets, for the [Elite].
func (a Answer) Items() []problem.Set { return a.Sets }

// Elite is a pool of good and diverse answers.
type Elite = engine.Elite[Answer, problem.Set]

// A Result is the best answer of a run, and how the run went.
type Result struct {
	engine.Outcome[Answer]
	Bound                         int64
	MeanConstructed, MeanImproved float64
	History                       []Progress
}

// Progress is the state of a run after an iteration, in the user's numbers.
type Progress struct {
	Iteration             int
	Seconds, Value, Bound float64
}

// SolutionOf returns the solution that holds the sets and the included ones,
// whether or not they fit.
func SolutionOf(p *problem.Problem, sets []problem.Set) *problem.Solution {
	s := problem.NewSolution(p)
	for _, set := range sets {
		s.Add(set)
	}
	return s
}
