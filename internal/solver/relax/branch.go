package relax

import (
	"context"
	"slices"

	"github.com/grasp/grasp/problem"
)

// A Branch is a part of the search space that is still to be explored: the
// solutions that obey some decisions. It is small, so that many can wait.
type Branch struct {
	// Bound is what no solution in the branch exceeds.
	Bound     int64
	decisions []decision
}

type decision struct {
	set  problem.Set // of the original problem
	take bool
}

// Depth returns the number of decisions; each halves the search space.
func (b Branch) Depth() int { return len(b.decisions) }

// An Explorer searches a branch by branch and bound, depth first.
type Explorer struct {
	// Known is the value to beat.
	Known int64
	// Try builds a solution of a node's view, and returns its value in the original
	// problem, or that of a better one.
	Try func(node *Relaxation) int64
	// Work is what may be spent, in memberships.
	Work int64
	// Left gathers the branches that the work did not reach.
	Left []Branch
	// Costs guide the choice of sets to branch on. Learned gathers what this search adds to them.
	Costs   Pseudocosts
	Learned []Observation
}

// Explore searches a branch of root, which must hold all its solutions above Known.
func (x *Explorer) Explore(ctx context.Context, root *Relaxation, b Branch) {
	var take, drop []problem.Set
	for _, d := range b.decisions {
		set, open := root.View.Find(d.set)
		switch {
		case !open && d.take != root.View.Takes(d.set):
			return // The root has since been narrowed the other way.
		case open && d.take:
			take = append(take, set)
		case open:
			drop = append(drop, set)
		}
	}
	if b.Bound > x.Known {
		x.visit(ctx, x.tightened(ctx, root.Narrow(x.Known, take, drop)), b)
	}
}

// rough is enough to tell that a node cannot be pruned, and where to branch.
var rough = Precision{0.3, 1}

// tightened returns a node with its bound, or nil if it holds nothing above Known.
func (x *Explorer) tightened(ctx context.Context, node *Relaxation) *Relaxation {
	if node == nil {
		return nil
	}
	p := node.View.Problem
	size := int64(p.NumMemberships() + 10*p.NumSets() + 5*p.NumElements())
	x.Work -= 20*size + 5000 // to make the node, and to try it
	if p.NumSets() > 0 {
		x.Work -= node.Tighten(ctx, x.Known, rough, 300*size)
	}
	if node.Bound() <= x.Known {
		return nil
	}
	return node
}

func (x *Explorer) visit(ctx context.Context, node *Relaxation, b Branch) {
	if node == nil {
		return
	}
	if x.Known = max(x.Known, x.Try(node)); node.View.Problem.NumSets() == 0 {
		return
	}
	set := x.Costs.choose(node)
	for _, take := range []bool{true, false} {
		child := Branch{min(b.Bound, node.Bound()), append(slices.Clip(b.decisions), decision{node.View.Original(set), take})}
		switch {
		case child.Bound <= x.Known:
		case x.Work <= 0 || ctx.Err() != nil:
			x.Left = append(x.Left, child)
		default:
			x.visit(ctx, x.decided(ctx, node, set, take), child)
		}
	}
}

// decided returns the node that takes or drops a set, as tightened does, and learns from it.
func (x *Explorer) decided(ctx context.Context, node *Relaxation, set problem.Set, take bool) *Relaxation {
	taken, dropped, moved := []problem.Set{set}, []problem.Set(nil), 1-node.x[set]
	if !take {
		taken, dropped, moved = dropped, taken, node.x[set]
	}
	child, after := x.tightened(ctx, node.Narrow(x.Known, taken, dropped)), float64(x.Known)
	if child != nil {
		after = child.estimate()
	}
	o := Observation{decision{node.View.Original(set), take}, max(node.estimate()-after, 0), moved, node.weightOf(set)}
	x.Costs.Learn(o)
	x.Learned = append(x.Learned, o)
	return child
}
