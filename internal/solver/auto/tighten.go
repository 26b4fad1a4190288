package auto

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/solver/relax"
	"github.com/grasp/grasp/internal/solver/search"
)

// A prover plans the iterations of auto that work on the bound. It first tightens
// the relaxation at the root, fixing what sets it can. Once that has settled and
// what is left is small, it closes the gap by branch and bound.
//
// All that it holds is about the solutions that beat the best answer.
type prover struct {
	question question
	// root is nil until the first tightening is reviewed. It is never changed, only
	// replaced, so that tasks can share it.
	root       *relax.Relaxation
	rootFor    int64 // the value of the best answer that root was narrowed for
	tightening bool
	stalled    bool // the last one hardly lowered the bound
	tightened  int  // times so far
	cutting    cutting
	pace       float64 // how soon a proof may come: one over the work that it takes, roughly

	// Between them, the branches that wait and those being explored hold every
	// solution that is not yet ruled out.
	waiting     []relax.Branch
	exploring   []*relax.Branch
	branching   backoff
	branched    int // turns so far
	pseudocosts relax.Pseudocosts
	closing     float64 // the share of the open tree that a turn has lately closed
}

const (
	// smallCore is the most memberships on which branching is tried.
	smallCore = 1 << 19
	// patientTightenings are made in a row, even if the relaxation does not settle.
	patientTightenings = 12
	// Tightenings follow one another, so each gets the work of several turns.
	tighteningTurns = 3
)

// A question is what the prover needs to know of maximum coverage, or of the cheapest cover.
// Its methods run on the workers.
type question interface {
	// relaxation returns that of the whole problem, yet to be tightened.
	relaxation(ctx context.Context) *relax.Relaxation
	// round turns a fractional solution into an answer.
	round(ctx context.Context, r *relax.Relaxation, random *rand.Rand) search.Answer
	// offer adds such an answer to a trial.
	offer(ctx context.Context, t *search.Trial, found, best search.Answer, random *rand.Rand)
}

func newProver(q question) prover {
	return prover{question: q, closing: firstClosing, waiting: []relax.Branch{{Bound: math.MaxInt64}}}
}

// open returns the highest bound of the open branches, and their share of the tree.
func (v *prover) open() (bound int64, share float64) {
	bound = search.Unmet // Without a branch, there is no answer but those found.
	count := func(b relax.Branch) { bound, share = max(bound, b.Bound), share+math.Ldexp(1, -b.Depth()) }
	for _, b := range v.waiting {
		count(b)
	}
	for _, b := range v.exploring {
		count(*b)
	}
	return bound, share
}

func (v *prover) bound(best search.Answer) int64 {
	bound, _ := v.open()
	if v.root != nil {
		bound = min(bound, v.root.Bound())
	}
	return max(bound, best.Value)
}

// plan returns the next task, or nil if it is a search's turn. If it is pressed, it branches
// out of turn.
func (v *prover) plan(best search.Answer, work int64, pressed bool) search.Task {
	if t := v.planRoot(best, work); t != nil || v.bound(best) == best.Value {
		return t
	}
	if v.canBranch() && (pressed || v.branching.due()) {
		return v.planBranch(best, work)
	}
	return nil
}

// planRoot returns a tightening, if the root needs one.
func (v *prover) planRoot(best search.Answer, work int64) search.Task {
	v.waiting = slices.DeleteFunc(v.waiting, func(b relax.Branch) bool { return b.Bound <= best.Value })
	if v.bound(best) == best.Value || v.tightening || v.ready() && !v.gapHasShrunk(best.Value) {
		return nil
	}
	return v.planTightening(best, tighteningTurns*work)
}

// ready reports whether the root is as tight as it will soon get.
func (v *prover) ready() bool {
	return v.root != nil && (v.root.Settled() || v.cutting.rounds > 0 || v.stalled || v.tightened >= patientTightenings)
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
		var root *relax.Relaxation
		switch {
		case ctx.Err() != nil:
			return search.Trial{}, ctx.Err()
		case before == nil:
			root = v.question.relaxation(ctx)
		default:
			root = before.Narrow(best.Value, nil, nil)
		}
		f := rounder{question: v.question, best: best}
		if root != nil {
			root.Tighten(ctx, best.Value, relax.Fine, work)
			if ctx.Err() == nil {
				f.try(ctx, root, random)
			}
		}
		t := f.trial(ctx, "tighten", random)
		t.Update = func() {
			if v.tightening = false; root == nil {
				v.waiting, v.exploring = nil, nil
			} else {
				v.root, v.stalled = root, before != nil && before.Bound()-root.Bound() < min(root.Bound()-best.Value, root.Bound()/100)/100
			}
		}
		return t, nil
	}
}

// A rounder lets the relaxation guide construction: it turns fractional solutions
// into whole ones, and keeps the best.
type rounder struct {
	question question
	best     search.Answer
	found    *search.Answer
}

// try returns the best value that it has found so far.
func (f *rounder) try(ctx context.Context, r *relax.Relaxation, random *rand.Rand) int64 {
	if found := f.question.round(ctx, r, random); f.found == nil || found.Value > f.found.Value {
		f.found = &found
	}
	return f.found.Value
}

// trial returns what was found. An iteration that only ruled things out repeats the best answer.
func (f *rounder) trial(ctx context.Context, job string, random *rand.Rand) search.Trial {
	if f.found == nil {
		return repeat(f.best, job)
	}
	t := search.Trial{Answer: search.Nothing(), Constructed: f.found.Value, Job: job}
	f.question.offer(ctx, &t, *f.found, f.best, random)
	return t
}
