package auto

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/relax"
	"github.com/grasp/grasp/internal/search"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

// A prover plans the iterations of auto that work on the bound. It first tightens
// the relaxation at the root, fixing what sets it can. Once that has settled and
// what is left is small, it closes the gap by branch and bound.
//
// All that it holds is about the solutions that beat the best answer.
type prover struct {
	auto *Scheduler
	// root is nil until the first tightening is reviewed. It is never changed, only
	// replaced, so that tasks can share it.
	root       *relax.Relaxation
	rootFor    int64 // the value of the best answer that root was narrowed for
	tightening bool
	tightened  int // times so far

	// Between them, the branches that wait and those being explored hold every
	// solution that is not yet ruled out.
	waiting   []relax.Branch
	exploring []*relax.Branch
	branching backoff
}

const (
	// smallCore is the most memberships on which branching is tried.
	smallCore = 1 << 19
	// patientTightenings are made in a row, even if the relaxation does not settle.
	patientTightenings = 12
)

func newProver(a *Scheduler) prover {
	return prover{auto: a, waiting: []relax.Branch{{Bound: math.MaxInt64}}}
}

// open returns the highest bound of the open branches, and their share of the tree.
func (v *prover) open() (bound int64, share float64) {
	count := func(b relax.Branch) { bound, share = max(bound, b.Bound), share+math.Ldexp(1, -b.Depth()) }
	for _, b := range v.waiting {
		count(b)
	}
	for _, b := range v.exploring {
		count(*b)
	}
	return bound, share
}

func (v *prover) bound() int64 {
	bound, _ := v.open()
	if v.root != nil {
		bound = min(bound, v.root.Bound())
	}
	return max(bound, v.auto.best.Value)
}

// plan returns the next task, or nil if it is a search's turn.
func (v *prover) plan(work int64) search.Task {
	best := v.auto.best
	v.waiting = slices.DeleteFunc(v.waiting, func(b relax.Branch) bool { return b.Bound <= best.Value })
	ready := v.root != nil && (v.root.Settled() || v.tightened >= patientTightenings)
	switch {
	case v.bound() == best.Value:
		return nil
	case !v.tightening && (!ready || v.gapHasShrunk(best.Value)):
		// Tightenings follow one another, so each gets the work of several turns.
		return v.planTightening(best, 3*work)
	case ready && len(v.waiting) > 0 && v.root.View.Problem.NumMemberships() <= smallCore && v.branching.due():
		return v.planBranch(best, work)
	default:
		return nil
	}
}

// gapHasShrunk reports whether a tenth of the gap has closed since the root was
// narrowed, so that narrowing it again may fix more sets.
func (v *prover) gapHasShrunk(known int64) bool {
	return known-v.rootFor > (v.root.Bound()-v.rootFor)/10
}

func (v *prover) planTightening(best search.Answer, work int64) search.Task {
	v.tightening, v.rootFor = true, best.Value
	v.tightened++
	before := v.root
	return func(ctx context.Context, random *rand.Rand) (search.Trial, error) {
		view := v.auto.whole(ctx)
		var root *relax.Relaxation
		switch {
		case ctx.Err() != nil:
			return search.Trial{}, ctx.Err()
		case before == nil:
			root = relax.New(view)
		default:
			root = before.Narrow(best.Value, nil, nil)
		}
		f := rounder{v.auto, best, search.Nothing()}
		if root != nil {
			root.Tighten(ctx, best.Value, relax.Fine, work)
			f.try(ctx, root, random)
		}
		t := f.trial(ctx, random)
		t.Update = func() {
			if v.tightening = false; root == nil {
				v.waiting, v.exploring = nil, nil
			} else {
				v.root = root
			}
		}
		return t, nil
	}
}

// A rounder lets the relaxation guide construction: it turns fractional solutions
// into whole ones, and keeps the best.
type rounder struct {
	auto        *Scheduler
	best, found search.Answer
}

// try returns the best value that it has found so far.
func (f *rounder) try(ctx context.Context, r *relax.Relaxation, random *rand.Rand) int64 {
	s := problem.NewSolution(r.View.Problem)
	r.Round(s)
	search.Fill(s)
	_ = localsearch.Swap{}.Improve(ctx, s, random) // It cannot fail.
	if r.View.Value+s.Value() > f.found.Value {
		f.found = f.auto.lift(r.View, s)
	}
	return f.found.Value
}

// trial returns what was found. An iteration that only ruled things out repeats the best answer.
func (f *rounder) trial(ctx context.Context, random *rand.Rand) search.Trial {
	if f.found.Value < 0 {
		return search.Trial{Answer: f.best, Constructed: f.best.Value}
	}
	t := search.Trial{Answer: search.Nothing(), Constructed: f.found.Value}
	f.auto.offer(ctx, &t, f.found, f.best, random)
	return t
}
