package auto

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/solver/relax"
	"github.com/grasp/grasp/internal/solver/search"
)

// stalledTree is the share of the open tree that a turn must get below to have paid off.
const stalledTree = 0.995

// While turns close more than worthClosing of the open tree each, a proof is some thousand turns away.
const (
	worthClosing  = 0.0004
	firstClosing  = 10 * worthClosing // which gives branching a trial of some thirty turns
	closingMemory = 16                // turns
)

// canBranch reports whether a branch waits, and the root is tight and small enough.
func (v *prover) canBranch() bool { return v.ready() && len(v.waiting) > 0 && v.isSmall() }

// inSight reports whether a proof may come soon: the gap is narrow or not yet known, and the root
// is still being tightened or the tree is closing.
func (v *prover) inSight(best search.Answer) bool {
	return v.root == nil || isNarrow(best, v.bound(best)) && (!v.ready() || v.closing > worthClosing && v.isSmall())
}

func isNarrow(best search.Answer, bound int64) bool {
	const narrow = 20 // one part of the bound in so many
	return bound-best.Value <= bound/narrow
}

func (v *prover) isSmall() bool { return v.root.View.Problem.NumMemberships() <= smallCore }

// planBranch explores the waiting branch of the highest bound.
func (v *prover) planBranch(best search.Answer, work int64) search.Task {
	slices.SortStableFunc(v.waiting, func(a, b relax.Branch) int { return cmp.Compare(a.Bound, b.Bound) })
	branch, root := new(v.waiting[len(v.waiting)-1]), v.root
	costs := v.pseudocosts.Clone()
	v.waiting, v.exploring = v.waiting[:len(v.waiting)-1], append(v.exploring, branch)
	return func(ctx context.Context, random *rand.Rand) (search.Trial, error) {
		f := rounder{question: v.question, best: best}
		x := relax.Explorer{Known: best.Value, Work: work, Costs: costs, Try: func(node *relax.Relaxation) int64 { return f.try(ctx, node, random) }}
		x.Explore(ctx, root, *branch)
		t := f.trial(ctx, "branch", random)
		t.Update = func() {
			v.pseudocosts.Learn(x.Learned...)
			if i := slices.Index(v.exploring, branch); i >= 0 {
				_, before := v.open()
				v.exploring, v.waiting = slices.Delete(v.exploring, i, i+1), append(v.waiting, x.Left...)
				_, after := v.open()
				v.closing += float64((1 - after/before - v.closing) / closingMemory)
				v.branched++
				v.pace += (treesPromise*(1-after/before)/float64(work) - v.pace) / float64(min(v.branched, closingMemory))
				v.branching.record(x.Known > best.Value || after < stalledTree*before)
			}
		}
		return t, nil
	}
}
