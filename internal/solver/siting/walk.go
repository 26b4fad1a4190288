package siting

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/solver/engine"
)

// A walk is an iterated local search: it kicks a plan, improves it, and goes on from there
// unless that is much worse.
//
// Under the objective Cost it looks for a cover within a budget, which it lowers below each one that it finds.
type walk struct {
	*Plan
	rng *rand.Rand
	// guide has the sites that the relaxation uses, the most used first. It may be empty.
	guide []hint
	// best is the best plan within the budget, and cover the last that lowered it. Either may have nil sites.
	best, cover Answer
	stuck       bool // No plan keeps the budget.
	fresh       bool // There is no answer yet.
}

// A hint is a site and its share in a fractional plan.
type hint struct {
	site  int32
	share float64
}

// newWalk takes the best answer so far, if it has sites.
func (m *Model) newWalk(best Answer, guide []hint, rng *rand.Rand) *walk {
	w := &walk{Plan: m.NewPlan(), rng: rng, guide: guide, fresh: best.Sites == nil}
	w.undercut(best)
	return w
}

func (w *walk) undercut(best Answer) {
	if w.m.Objective == Cost && best.Sites != nil && w.m.Feasible(best.Score) {
		w.budget = min(w.budget, best.Cost-1)
	}
}

// outcome returns the best that the walk has seen.
func (w *walk) outcome() Answer {
	if w.cover.Sites != nil {
		return w.cover
	}
	return w.best
}

// settle fills and improves the plan, and notes it.
func (w *walk) settle(ctx context.Context, barred int32, thorough bool) {
	for w.stuck = !w.lower(w.budget, w.rng); !w.stuck; w.stuck = !w.lower(w.cover.Cost-1, w.rng) {
		w.fill(ctx, w.rng, barred)
		w.descend(ctx, w.rng, thorough)
		if w.m.Objective != Cost || !w.m.Feasible(w.Score()) {
			w.note()
			return
		}
		w.Trim(ctx, func(int32) bool { return false })
		if w.cover, w.best = w.Answer(), (Answer{}); ctx.Err() != nil {
			return
		}
	}
}

func (w *walk) note() {
	if w.best.Sites == nil || w.Score().beats(w.best.Score) {
		w.best = w.Answer()
	}
}

// manyPlaces make a greedy start take longer than the descent from an even spread.
const manyPlaces = 20_000

// construct builds a plan from nothing. With capacities, short trips start from the shortest without them.
func (w *walk) construct(ctx context.Context) {
	if w.m.Objective == Distance && w.m.Capacities != nil {
		free := *w.m
		free.Capacities = nil
		first := free.newWalk(Answer{}, nil, w.rng)
		first.fresh = w.fresh
		first.construct(ctx)
		w.Restore(first.Sites())
	} else if w.m.Objective == Distance && len(w.m.Net.Weights) > manyPlaces && w.fresh {
		w.spread()
	}
	if w.fill(ctx, w.rng, None); ctx.Err() != nil {
		w.complete(w.rng)
	}
	w.settle(ctx, None, w.m.Capacities == nil && w.isPassQuick())
}

// isPassQuick reports whether it takes less than about a second to price every candidate. If not, kicks are the better use of the time.
func (w *walk) isPassQuick() bool {
	const most = 100_000_000 // places that are looked at
	return w.m.Net.IsListed() || int64(len(w.m.Net.Weights))*int64(len(w.m.Usable))/int64(len(w.Sites())+1)*4 < most
}

// round builds a plan from the guide, whose shares it disturbs by up to so much.
func (w *walk) round(ctx context.Context, noise float64, thorough bool) {
	hints := slices.Clone(w.guide)
	for i := range hints {
		hints[i].share *= 1 - float64(noise*float64(w.rng.Float64()))
	}
	sortHints(hints)
	sites := make([]int32, len(hints))
	for i, h := range hints {
		sites[i] = h.site
	}
	w.Adopt(sites)
	w.settle(ctx, None, thorough)
}

// run kicks the plan until so much work is done. A plan that is worse by temperature times
// what a site is worth is taken with a chance of 1/e.
func (w *walk) run(ctx context.Context, work int64, temperature float64) {
	sites, score := slices.Clone(w.Sites()), w.Score()
	pins := w.rng.IntN(2) == 0 // A descent often undoes a kick. On some instances it pays to forbid that.
	for end := w.work() + work; w.work() < end && ctx.Err() == nil && !w.stuck && !w.isDone(); w.steps += 200 + int64(len(sites)) {
		budget := w.budget
		barred := w.kick()
		if pins && w.rng.IntN(4) > 0 && len(w.Sites()) > 0 && barred == None {
			w.pinned = w.Sites()[len(w.Sites())-1]
		}
		w.settle(ctx, barred, false)
		w.pinned = None
		if now := w.Score(); w.budget < budget || w.accepts(score, now, temperature*rng.Exponential(w.rng)) {
			sites, score = append(sites[:0], w.Sites()...), now
		} else {
			w.Restore(sites)
			w.serve().calm()
		}
	}
}

func (w *walk) accepts(old, now Score, share float64) bool {
	share /= float64(len(w.Sites()) + 1)
	switch {
	case now.Short != old.Short:
		return now.Short < old.Short
	case w.m.Objective != Distance:
		return float64(now.Unserved-old.Unserved) <= share*float64(w.m.Net.Total-old.Unserved)
	case now.Unserved > 0 || old.Unserved > 0:
		return now.Unserved <= old.Unserved
	}
	return now.Distance-old.Distance <= share*old.Distance
}

// kick changes a few sites at random. It returns one that it closed and that is not to open again at once, or None.
func (w *walk) kick() (barred int32) {
	if len(w.Sites()) == 0 || w.m.Net.Total == 0 {
		return None
	}
	out := w.Sites()[w.rng.IntN(len(w.Sites()))]
	const guided, far = 30, 60 // of 100 kicks, and the latter with the former
	switch draw := w.rng.IntN(100); {
	case draw < guided && len(w.guide) > 0:
		for range 1 + w.rng.IntN(2) {
			w.enter(w.hinted())
		}
	case draw < far:
		w.enter(w.siteFor(w.serve().needy(w.rng), w.rng))
	case draw%2 == 0 && !w.rules.UnitCosts() && w.canRemove(out):
		w.Move(out, None)
		return out
	default:
		w.nudge(out)
	}
	return None
}

// hinted draws a candidate from the guide, with a chance that goes with its share, or returns None.
func (w *walk) hinted() int32 {
	for range 64 {
		if h := w.guide[w.rng.IntN(len(w.guide))]; w.isCandidate(h.site) && w.rng.Float64() < 2*h.share {
			return h.site
		}
	}
	return None
}

// enter forces a site in. What gives way may be the weakest of all, or any.
func (w *walk) enter(in int32) {
	if in != None {
		w.force(in, w.rng, 1+len(w.Sites())>>w.rng.IntN(5), anySite)
	}
}

// nudge moves a site a short way, and perhaps a few of those around it.
func (w *walk) nudge(out int32) {
	for range 1 + w.rng.IntN(3) {
		place, next := w.serve().beside(out, w.rng)
		if in := w.siteFor(place, w.rng); in != None && w.canSwap(out, in) {
			w.Move(out, in)
		} else {
			w.enter(in)
		}
		if out = next; out == None || !w.Has(out) {
			return
		}
	}
}

// relink walks from the plan to another, site by site, and improves the best plan in between.
func (w *walk) relink(ctx context.Context, to []int32) {
	const sample = 8 // of the sites that are still to open, at each step
	ins := engine.Lacking(to, w.sorted())
	w.rng.Shuffle(len(ins), func(i, j int) { ins[i], ins[j] = ins[j], ins[i] })
	isLeaving := func(site int32) bool {
		_, stays := slices.BinarySearch(to, site)
		return !stays
	}
	// The ends of the path lead back to the plans that they are next to.
	margin, steps := len(ins)/4, len(ins)
	var best Answer
	for step := 1; step < steps-margin && ctx.Err() == nil; step++ {
		at := max(slices.Index(ins, w.bestOf(ctx, ins[:min(sample, len(ins))])), 0)
		w.force(ins[at], w.rng, len(w.Sites()), isLeaving)
		if ins = slices.Delete(ins, at, at+1); step > margin && (best.Sites == nil || w.Score().beats(best.Score)) {
			best = w.Answer()
		}
	}
	if best.Sites != nil {
		w.Restore(best.Sites)
	}
	w.settle(ctx, None, false)
}
