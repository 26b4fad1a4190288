package cluster

import (
	"io"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/grasp"
)

// Portable is what a [compare.Solver] needs besides, for its tasks to go to workers.
// A [compare.Framework] has it. Let it be a pointer, or its problem is encoded for each task.
type Portable interface {
	// Identify has the name of the problem's [Kind].
	Identify() (compare.InstanceInfo, error)
	// Encode writes the problem for Kind.Decode. It must write the same bytes each time.
	Encode(io.Writer) error
	// Recount checks a worker's result, whose picks have only their Set, and fills in the
	// rest. It takes nothing about the answer on trust.
	Recount(grasp.Result) (grasp.Result, error)
}

// A Kind is a kind of problem that a [Worker] serves. The worker leaves the tasks of all
// other kinds to others.
type Kind struct {
	// Name is the Kind in the [compare.InstanceInfo] of its problems.
	Name string
	// Check says why the strategies of these names cannot be made, if they cannot.
	Check func(constructor, localSearch string) error
	// Decode reads what a [Portable] wrote.
	Decode func(io.Reader) (compare.Solver, error)
}
