package auto

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/relax"
	"github.com/grasp/grasp/internal/search"
)

// stalledTree is the share of the open tree that a turn must get below to have paid off.
const stalledTree = 0.995

// planBranch explores the waiting branch of the highest bound.
func (v *prover) planBranch(best search.Answer, work int64) search.Task {
	slices.SortStableFunc(v.waiting, func(a, b relax.Branch) int { return cmp.Compare(a.Bound, b.Bound) })
	branch, root := new(v.waiting[len(v.waiting)-1]), v.root
	v.waiting, v.exploring = v.waiting[:len(v.waiting)-1], append(v.exploring, branch)
	return func(ctx context.Context, random *rand.Rand) (search.Trial, error) {
		f := rounder{question: v.question, best: best}
		x := relax.Explorer{Known: best.Value, Work: work, Try: func(node *relax.Relaxation) int64 { return f.try(ctx, node, random) }}
		x.Explore(ctx, root, *branch)
		t := f.trial(ctx, "branch", random)
		t.Update = func() {
			if i := slices.Index(v.exploring, branch); i >= 0 {
				_, before := v.open()
				v.exploring, v.waiting = slices.Delete(v.exploring, i, i+1), append(v.waiting, x.Left...)
				_, after := v.open()
				v.branching.record(x.Known > best.Value || after < stalledTree*before)
			}
		}
		return t, nil
	}
}
