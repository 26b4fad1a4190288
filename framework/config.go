package framework

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/grasp/grasp/internal/solver/engine"
)

// Config holds the settings of [Run]. The zero Config is the strongest.
//
// The same problem, settings, seed and iterations give the same answer with any
// number of workers, and on any CPU on which the [State] gives the same numbers.
type Config struct {
	// Constructor is the first phase. The default is [BigStep].
	Constructor Constructor
	// LocalSearch is the second phase. The default is [Auto], with an elite pool and path
	// relinking. If another is named the run is plain GRASP: the two phases alone.
	LocalSearch LocalSearch
	// Start holds items that the first iteration completes and improves. If they are
	// an answer, the result is never worse.
	Start []int

	// The run stops at whichever of these four comes first, and a zero value switches a rule
	// off. With none of the first three, it stops after 9 seconds or a stall of 200.
	Iterations int
	TimeLimit  time.Duration
	Stall      int      // iterations in a row without a better answer
	Target     *float64 // a value that is good enough

	Seed    uint64
	Workers int // the default is one for each core

	// Relink adds path relinking to a named LocalSearch, and NoRelink takes it out of Auto.
	Relink, NoRelink bool
	// NoReactive draws alpha evenly, without favouring the values that did well.
	NoReactive bool

	// Progress is called after each iteration, in order, on the goroutine that called Run.
	Progress func(Progress)
}

// check tries a state, so that a fault of the problem is not laid at a strategy's door.
func (c Config) check(p Problem) error {
	switch {
	case c.Target != nil && math.IsNaN(*c.Target):
		return errors.New("the target is not a number")
	case c.Relink && c.NoRelink:
		return errors.New("relinking is switched both on and off")
	}
	state, err := p.stateOf(c.Start)
	if err != nil {
		return fmt.Errorf("the start %w", err)
	}
	for _, n := range state.Neighborhoods() {
		if err := n.check(); err != nil {
			return err
		}
	}
	return nil
}

// A Stop says why a run ended.
type Stop string

// The reasons to stop.
const (
	StopOptimal     = Stop(engine.StopOptimal) // an [Expert] has proved it
	StopTarget      = Stop(engine.StopTarget)
	StopIterations  = Stop(engine.StopIterations)
	StopStall       = Stop(engine.StopStall)
	StopTime        = Stop(engine.StopTime)        // the time limit, or the context's deadline
	StopInterrupted = Stop(engine.StopInterrupted) // the context was cancelled, or an iteration failed
)

// A Result is the best answer of a run. Its values are in the problem's own sign.
type Result struct {
	Items []int   `json:"items"` // ascending, unless the problem is Ordered
	Value float64 `json:"value"`

	Stop          Stop    `json:"stop"`
	Iterations    int     `json:"iterations"`
	BestIteration int     `json:"best_iteration"` // from 1
	Seconds       float64 `json:"seconds"`
	BestSeconds   float64 `json:"best_seconds"`

	// The mean value of an iteration before and after its local search.
	MeanConstructed float64 `json:"mean_constructed"`
	MeanImproved    float64 `json:"mean_improved"`
	// History has an entry for each iteration that improved the best value, and for the first answer.
	History []Progress `json:"history"`
	// Jobs says what each part of [Auto] did.
	Jobs []Job `json:"jobs,omitempty"`
}

// Progress is the state of a run after an iteration.
type Progress struct {
	Iteration int     `json:"iteration"`
	Seconds   float64 `json:"seconds"`
	Value     float64 `json:"value"` // the best so far
}

// A Job is one search of [Auto], on new constructions or on relinked answers.
type Job struct {
	Name string `json:"name"`
	Runs int    `json:"runs"`
	// Improvements is how many of its runs improved the best value, and Added by how much in all.
	Improvements int     `json:"improvements"`
	Added        float64 `json:"added"`
}
