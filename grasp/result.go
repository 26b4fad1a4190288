package grasp

import (
	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/problem"
)

// A Stop says why a run ended.
type Stop string

// The reasons to stop.
const (
	StopOptimal     Stop = "optimal"
	StopTarget      Stop = "target"
	StopIterations  Stop = "iterations"
	StopStall       Stop = "stall"
	StopTime        Stop = "time"        // the time limit, or the context's deadline
	StopInterrupted Stop = "interrupted" // the context was cancelled, or an iteration failed
)

// A Result is the best answer of a run. Its numbers are the user's, not units.
type Result struct {
	Value   float64 `json:"value"`
	Total   float64 `json:"total"` // the weight of all elements, those that no set covers too
	Bound   float64 `json:"bound"` // proven: no answer has a higher value
	Optimal bool    `json:"optimal"`
	Cost    float64 `json:"cost"` // against the limit: under k, the number of sets
	// Selected has the included sets and today's first, and then the others. Each part is ordered best first,
	// by what each set adds to those above it, so the gains sum to Value.
	Selected []Pick `json:"selected"`

	Stop          Stop    `json:"stop"`
	Iterations    int     `json:"iterations"`
	BestIteration int     `json:"best_iteration"` // from 1
	Seed          uint64  `json:"seed"`
	Seconds       float64 `json:"seconds"`
	BestSeconds   float64 `json:"best_seconds"`

	// The mean value of an iteration before and after its local search.
	MeanConstructed float64 `json:"mean_constructed"`
	MeanImproved    float64 `json:"mean_improved"`
	// History has an entry for each iteration that raised the best value, and for the first.
	History []Progress `json:"history"`
	// Jobs says what each job of auto did. Plain GRASP has none.
	Jobs []Job `json:"jobs,omitempty"`
}

// A Job is a kind of iteration of auto: a local search, built in or entered by [Config.With],
// or other work such as "tighten" or "relink".
type Job struct {
	Name         string `json:"name"`
	Turns        int    `json:"turns"`
	Improvements int    `json:"improvements"` // the turns that improved the best answer
	// Gain is what those turns added to the value. The gains of a [Run] sum to its rise since its first answer.
	Gain float64 `json:"gain,omitempty"`
}

// A Pick is a chosen set.
type Pick struct {
	Set  problem.Set `json:"-"`
	Name string      `json:"set"`
	Gain float64     `json:"gain"` // what it adds to the picks before it
	Loss float64     `json:"loss"` // what the answer would lose without it
	Cost float64     `json:"cost"`
}

// Progress is the state of a run after an iteration.
type Progress struct {
	Iteration int     `json:"iteration"`
	Seconds   float64 `json:"seconds"`
	Value     float64 `json:"value"` // the best so far
	Bound     float64 `json:"bound"`
}

// Sets returns the chosen sets, best first.
func (r Result) Sets() []problem.Set {
	sets := make([]problem.Set, len(r.Selected))
	for i, pick := range r.Selected {
		sets[i] = pick.Set
	}
	return sets
}

// Gap returns the share of the bound by which the answer may fall short of the
// optimum: 0 if it is proven optimal.
func (r Result) Gap() float64 {
	if r.Bound == 0 {
		return 0
	}
	return (r.Bound - r.Value) / r.Bound
}

// result puts what a run found into the user's names and numbers.
func (c Config) result(p *problem.Problem, found search.Result) Result {
	ranks := newRanking(p)
	ranks.assign(found.Best.Sets)
	return c.ranked(ranks, found)
}

// ranked is result for sets that are ranked already.
func (c Config) ranked(ranks *ranking, found search.Result) Result {
	p := ranks.s.Problem()
	weight, cost, best := p.WeightScale().Float, p.CostScale().Float, found.Best
	r := Result{
		Value: weight(best.Value), Total: weight(p.Total()), Bound: weight(found.Bound), Optimal: found.Bound == best.Value,
		Cost: cost(best.Cost), Selected: ranks.selected(), Stop: Stop(found.Stop), Seed: c.Seed,
		Iterations: found.Iterations, BestIteration: found.BestIteration, Seconds: found.Seconds, BestSeconds: found.BestSeconds,
		MeanConstructed: found.MeanConstructed, MeanImproved: found.MeanImproved,
	}
	for _, job := range found.Jobs {
		r.Jobs = append(r.Jobs, Job{job.Name, job.Turns, job.Improvements, weight(job.Gain)})
	}
	for _, now := range found.History {
		r.History = append(r.History, Progress(now))
	}
	return r
}
