package cluster

import (
	"errors"
	"fmt"
	"io"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/problem"
)

// portable returns the problem of a task. Package compare reads no files, so it is here
// that coverage learns to travel.
func portable(t compare.Task) (Portable, error) {
	switch solver := t.Solver.(type) {
	case Portable:
		return solver, nil
	case compare.Coverage:
		t.Problem = solver.Problem
	}
	switch {
	case t.Problem != nil:
		return coverage{t.Problem}, nil
	case t.Solver != nil || t.Subset != nil:
		return nil, errors.New("the problem is code, which cannot be sent to a worker; use shards, or a compare.Framework that has Write")
	}
	return nil, errors.New("the problem is nil")
}

// coverage travels in the json format, which keeps the order of sets and elements,
// so that a set's number means the same at both ends.
type coverage struct{ *problem.Problem }

func (coverage) Identify() (compare.InstanceInfo, error) { return compare.InstanceInfo{}, nil }

func (c coverage) Encode(w io.Writer) error {
	_, err := format.Write(w, c.Problem, format.WriteOptions{Format: format.JSON})
	return err
}

// coverageKind is what a worker's Strategies and Limits come to. It reads an instance as
// it would a user's file: within the limits.
func (w Worker) coverageKind() Kind {
	return Kind{
		Check: func(constructor, localSearch string) error {
			_, _, err := w.Strategies(constructor, localSearch)
			return err
		},
		Decode: func(r io.Reader) (compare.Solver, error) {
			in, err := format.Read(r, "the instance", format.Options{Format: format.JSON, Limits: w.Limits})
			if err != nil {
				return nil, err
			}
			p, err := in.Build(in.Limit)
			return compare.Coverage{Problem: p, Strategies: w.Strategies}, err
		},
	}
}

// Recount cannot check the bound without running the task again. Unlike the recount of
// package report, which checks claims, it fills them in.
func (c coverage) Recount(result grasp.Result) (grasp.Result, error) {
	p, sets := c.Problem, result.Sets()
	weights, costs := p.WeightScale(), p.CostScale()
	s := problem.NewSolution(p)
	s.Assign(nil) // The included sets too must be among those of the reply.
	for i, set := range sets {
		if set < 0 || int(set) >= p.NumSets() || !s.Fits(set) {
			return grasp.Result{}, fmt.Errorf("set number %d is unknown, excluded, repeated or over the limit", set)
		}
		result.Selected[i] = grasp.Pick{Set: set, Name: p.SetName(set), Gain: weights.Float(s.Gain(set)), Cost: costs.Float(p.Cost(set))}
		s.Add(set)
	}
	for i, set := range sets {
		result.Selected[i].Loss = weights.Float(s.Loss(set))
	}
	value := weights.Float(s.Value())
	switch {
	case result.Value != value:
		return grasp.Result{}, fmt.Errorf("its sets cover %g, not %g", value, result.Value)
	case result.Bound < value:
		return grasp.Result{}, fmt.Errorf("its bound of %g is below its value of %g", result.Bound, value)
	case min(result.MeanConstructed, result.MeanImproved) < 0:
		return grasp.Result{}, errors.New("a mean value is below 0")
	}
	result.Total, result.Cost, result.Optimal = weights.Float(p.Total()), costs.Float(s.Cost()), result.Bound == value
	return result, s.Check()
}
