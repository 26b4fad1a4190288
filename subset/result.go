package subset

import "github.com/grasp/grasp/framework"

// A Stop says why a run ended.
type Stop string

// The reasons to stop.
const (
	StopTarget      = Stop(framework.StopTarget)
	StopIterations  = Stop(framework.StopIterations)
	StopStall       = Stop(framework.StopStall)
	StopTime        = Stop(framework.StopTime)        // the time limit, or the context's deadline
	StopInterrupted = Stop(framework.StopInterrupted) // the context was cancelled, or an iteration failed
)

// A Result is the best answer of a run.
type Result struct {
	Items []int   `json:"items"` // ascending
	Value float64 `json:"value"`

	Stop          Stop    `json:"stop"`
	Iterations    int     `json:"iterations"`
	BestIteration int     `json:"best_iteration"` // from 1
	Seconds       float64 `json:"seconds"`
	BestSeconds   float64 `json:"best_seconds"`

	// The mean value of an iteration before and after its local search.
	MeanConstructed float64 `json:"mean_constructed"`
	MeanImproved    float64 `json:"mean_improved"`
	// History has an entry for each iteration that improved the best value, and for the first.
	History []Progress `json:"history"`
}

// Progress is the state of a run after an iteration.
type Progress struct {
	Iteration int     `json:"iteration"`
	Seconds   float64 `json:"seconds"`
	Value     float64 `json:"value"` // the best so far
}

func resultOf(r framework.Result) Result {
	result := Result{
		Items: r.Items, Value: r.Value, Stop: Stop(r.Stop), Iterations: r.Iterations, BestIteration: r.BestIteration,
		Seconds: r.Seconds, BestSeconds: r.BestSeconds, MeanConstructed: r.MeanConstructed, MeanImproved: r.MeanImproved,
	}
	for _, now := range r.History {
		result.History = append(result.History, Progress(now))
	}
	return result
}
