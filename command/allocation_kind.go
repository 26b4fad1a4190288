package command

// This file makes an allocation an instance of compare and tune.

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"github.com/grasp/grasp/allocation"
	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/problem"
)

func newAllocationKind(plugins Plugins) (*frameworkKind, error) {
	swap := FrameworkSearch{"swap", "the fast swap; with capacities, the swaps that the allocation's prices favour", func(*Params) (framework.LocalSearch, error) {
		return allocation.FastSwap{}, nil
	}}
	k, err := newFrameworkKind("allocation", decodeAllocation, plugins.FrameworkConstructors, slices.Concat([]FrameworkSearch{swap}, plugins.FrameworkSearches))
	k.title, k.defaultSearches = "allocation (--minimize distance, --capacity)", []string{"swap"}
	k.strategies.localSearches.strategies[0].Usage = "iterated fast swaps, relinking and a Lagrangian bound with branch and bound (the default); with=SPEC enters one more"
	k.strategies.constructors.strategies[0].Usage = "a sample greedy under the local search auto, and else a big step (the default)"
	return k, err
}

// allocationSolver returns an instance as an experiment takes it.
func (a *app) allocationSolver(inst *instance) (compare.Solver, *kind, error) {
	p, err := inst.allocationOf(inst.service.cover)
	if err == nil {
		err = withRemedy(p.Check(), inst)
	}
	if err != nil {
		return nil, nil, err
	}
	solver := a.allocation.solver(p.General(), func(w io.Writer) error { return encodeAllocation(w, p.Question()) })
	if inst.service.cover == nil {
		solver.Limit = inst.problem.Limit().String()
	}
	return solver, &a.allocation.kind, nil
}

// A shippedAllocation is a question on its way to a worker.
type shippedAllocation struct {
	Instance   json.RawMessage
	Goal       allocation.Goal
	Share      float64
	All        bool
	Capacities []float64
	Distances  [][]float64 // of each set's members
	Points     *allocation.Points
}

func encodeAllocation(w io.Writer, q allocation.Question) error {
	var instance bytes.Buffer
	if _, err := format.Write(&instance, q.Problem, format.WriteOptions{}); err != nil {
		return err
	}
	shipped := shippedAllocation{instance.Bytes(), q.Goal, q.Share, q.All, q.Capacities, nil, q.Points}
	for s := range q.Problem.Sets() {
		if q.Distance == nil {
			break
		}
		shipped.Distances = append(shipped.Distances, nil)
		for _, e := range q.Problem.Members(s) {
			shipped.Distances[s] = append(shipped.Distances[s], q.Distance(s, e))
		}
	}
	return json.NewEncoder(w).Encode(shipped)
}

func decodeAllocation(r io.Reader) (framework.Problem, error) {
	var shipped shippedAllocation
	if err := json.NewDecoder(r).Decode(&shipped); err != nil {
		return framework.Problem{}, err
	}
	in, err := format.Read(bytes.NewReader(shipped.Instance), "instance.json", format.Options{Format: format.JSON})
	if err != nil {
		return framework.Problem{}, err
	}
	sets, err := in.Build(in.Limit)
	if err != nil {
		return framework.Problem{}, err
	}
	q := allocation.Question{Problem: sets, Goal: shipped.Goal, Share: shipped.Share, All: shipped.All, Capacities: shipped.Capacities, Points: shipped.Points}
	if shipped.Distances != nil {
		for s := range sets.Sets() {
			if len(shipped.Distances) != sets.NumSets() || len(shipped.Distances[s]) != len(sets.Members(s)) {
				return framework.Problem{}, fmt.Errorf("the distances do not match the members of %q", sets.SetName(s))
			}
		}
		q.Distance = func(s problem.Set, e problem.Element) float64 {
			at, _ := slices.BinarySearch(sets.Members(s), e)
			return shipped.Distances[s][at]
		}
	}
	p, err := allocation.New(q)
	if err != nil {
		return framework.Problem{}, err
	}
	return p.General(), nil
}
