// Package search has what plain GRASP, auto and the planner's questions share: an
// answer, the two phases of an iteration, path relinking, and the result of a run.
package search

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/grasp/grasp/internal/solver/engine"
	"github.com/grasp/grasp/problem"
)

// An Answer is an immutable copy of a feasible solution. Its numbers are in units.
type Answer struct {
	Sets        []problem.Set // ascending
	Value, Cost int64
	Deficit     int64 // what the floors lack, if the value is Unmet
}

// Unmet is the value of an answer that is short of a quota or a floor, and so is none. A bound of Unmet
// proves that the rules cannot be met.
const Unmet = -1

// Nothing is beaten by every answer.
func Nothing() Answer { return Answer{Value: math.MinInt64} }

// AnswerOf trims s and copies it.
func AnswerOf(s *problem.Solution) Answer {
	s.Trim()
	sets := slices.Clone(s.Chosen())
	slices.Sort(sets)
	if s.Shortfall() > 0 {
		return Answer{sets, Unmet, s.Cost(), s.Deficit()}
	}
	return Answer{Sets: sets, Value: s.Value(), Cost: s.Cost()}
}

// Beats prefers the higher value, and then the lower cost. Of two that miss floors, it prefers the nearer.
func (a Answer) Beats(b Answer) bool {
	if a.Value == b.Value && a.Deficit != b.Deficit {
		return a.Deficit < b.Deficit
	}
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
	Jobs                          Jobs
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

// CostGrain returns the greatest common divisor of the costs, or 1.
func CostGrain(p *problem.Problem) (grain int64) {
	for set := range p.Sets() {
		for cost := p.Cost(set); cost != 0; {
			grain, cost = cost, grain%cost
		}
	}
	return max(grain, 1)
}

// A Job says how many turns one kind of iteration had, and how many of them improved the best answer.
type Job struct {
	Name                string
	Turns, Improvements int
	Gain                int64 // by which they raised its value, in units
}

// Jobs are in the order of their first turns.
type Jobs []Job

// Count notes a turn. Those of plain GRASP have no name, and are not counted.
func (j *Jobs) Count(name string, improved bool) {
	if job := (Job{Name: name, Turns: 1}); name != "" {
		if improved {
			job.Improvements = 1
		}
		j.Add(job)
	}
}

// Credit notes what the turn that was just counted added to the best value.
func (j Jobs) Credit(name string, gain int64) {
	if i := slices.IndexFunc(j, func(job Job) bool { return job.Name == name }); i >= 0 {
		j[i].Gain += gain
	}
}

// Add sums up turns by their names. It leaves out gains, as those of different searches have no sum.
func (j *Jobs) Add(jobs ...Job) {
	for _, job := range jobs {
		i := slices.IndexFunc(*j, func(other Job) bool { return other.Name == job.Name })
		if i < 0 {
			i, *j = len(*j), append(*j, Job{Name: job.Name})
		}
		(*j)[i].Turns += job.Turns
		(*j)[i].Improvements += job.Improvements
	}
}

// Deadline returns a context that ends early enough to rank and write an answer to p by the
// deadline of ctx. On a problem of a million sets that takes over a second.
func Deadline(ctx context.Context, p *problem.Problem) (context.Context, context.CancelFunc) {
	const perItem = 750 * time.Nanosecond // for each set and element
	return Earlier(ctx, time.Duration(p.NumSets()+p.NumElements())*perItem)
}

// Earlier returns a context that ends so much before the deadline of ctx, but takes no more than a part of the time.
func Earlier(ctx context.Context, reserve time.Duration) (context.Context, context.CancelFunc) {
	const mostOfTheTime = 6 // one part in so many
	deadline, ok := ctx.Deadline()
	if !ok {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, deadline.Add(-min(reserve, max(time.Until(deadline), 0)/mostOfTheTime)))
}
