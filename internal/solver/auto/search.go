package auto

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/internal/solver/effort"
	"github.com/grasp/grasp/internal/solver/plugin"
	"github.com/grasp/grasp/internal/solver/reduce"
	"github.com/grasp/grasp/internal/solver/relax"
	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/internal/solver/weighting"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

// A sizedSearch is a local search that competes for turns.
type sizedSearch struct {
	name string
	// with returns the search, set to do so much work from s.
	with func(s *problem.Solution, work int64) localsearch.LocalSearch
}

// searches returns those that compete: our own, and then the plug-ins, which keep their own length.
// Each is an option twice: on the whole problem, and then on the bound's core.
func searches(plugins []localsearch.LocalSearch) []sizedSearch {
	all := []sizedSearch{
		{"tabu", func(s *problem.Solution, work int64) localsearch.LocalSearch {
			return localsearch.Tabu{Moves: effort.TabuMoves(s, work)}
		}},
		annealOption: {"anneal", func(s *problem.Solution, work int64) localsearch.LocalSearch {
			return localsearch.Anneal{Moves: effort.AnnealMoves(s, work)}
		}},
		weightingOption: {"weighting", func(s *problem.Solution, work int64) localsearch.LocalSearch {
			return localsearch.Weighting{Moves: effort.WeightingMoves(s.Problem(), s.Chosen(), weighting.RuleFor(s), work)}
		}},
	}
	for _, search := range plugins {
		all = append(all, sizedSearch{plugin.Name(search), func(*problem.Solution, int64) localsearch.LocalSearch { return search }})
	}
	return all
}

const annealOption, weightingOption = 1, 2

// run runs the search and then descends. Only a plug-in can fail. If s is short of a quota, tabu
// search first tries to mend that, as annealing does for a floor.
func (local sizedSearch) run(ctx context.Context, s *problem.Solution, work int64, random *rand.Rand) error {
	if s.Deficit() > 0 {
		_ = localsearch.Anneal{Moves: effort.AnnealMoves(s, work)}.Improve(ctx, s, random) // It cannot fail.
	}
	if s.Shortfall() > 0 {
		if err := (localsearch.Tabu{Moves: effort.TabuMoves(s, work)}).Improve(ctx, s, random); err != nil || s.Shortfall() > 0 {
			return err
		}
	}
	if err := plugin.Call(ctx, s, func() error { return local.with(s, work).Improve(ctx, s, random) }); err != nil {
		return fmt.Errorf("local search %s: %w", local.name, err)
	}
	return localsearch.Swap{}.Improve(ctx, s, random)
}

// drawSearch goes by the problem's shape first, and then by what has paid off.
func (a *Scheduler) drawSearch() int {
	all, root := a.p.Coverable(), a.prover.root
	if root != nil && a.prover.bound(a.best) < all {
		return a.options.Draw(a.rng)
	}
	// The relaxation says nothing, of a core or otherwise. The searches then all stall
	// near one value, so the roulette cannot tell that weighting gets furthest in the
	// end; the more so, the less is left uncovered.
	const nearlyCovered, mostlyCovered = 50, 6 // one part in so many is left: 5 turns in 6, and 3
	left, turn := all-a.best.Value, a.rng.IntN(6)
	if left <= 1+all/nearlyCovered && turn < 5 || root != nil && left <= all/mostlyCovered && turn < 3 {
		return weightingOption
	}
	return a.options[:len(a.searches)].Draw(a.rng)
}

// searchMemory is short, as a search that has stalled must soon give way.
const searchMemory = 3

// record notes what an option reached. Until its twin has had a turn, it stands for both.
func (a *Scheduler) record(option int, value int64) {
	if twin := (option + len(a.searches)) % len(a.options); a.options[twin].Tries == 0 {
		a.options.Record(twin, float64(value), searchMemory)
	}
	a.options.Record(option, float64(value), searchMemory)
}

// leastWork makes a search outlast what it took to set up, however early its turn.
func leastWork(p *problem.Problem) int64 { return min(100*int64(p.NumMemberships()), 3e8) }

// planSearch lets an option go on from the end of one of its trajectories, or else from a
// new construction.
func (a *Scheduler) planSearch(option int, work int64) search.Task {
	a.searched++
	alpha, reached := a.alpha.Draw(a.rng)
	from, goesOn := a.trajectories[option].take()
	root, best, local := a.prover.root, a.best, a.searches[option%len(a.searches)]
	return func(ctx context.Context, random *rand.Rand) (search.Trial, error) {
		view := a.whole(ctx)
		switch {
		case ctx.Err() != nil:
			return search.Trial{}, ctx.Err()
		case option >= len(a.searches):
			view = core(root, best, random)
		case root != nil:
			view = root.View
		}
		s, t := problem.NewSolution(view.Problem), search.Trial{Answer: search.Nothing(), Constructed: from.end.Value}
		if goesOn {
			startFrom(view.FindAll(from.end.Sets), s)
		} else {
			t = a.begin(construct.WithAlpha(ctx, alpha), view, s, random)
		}
		if t.Err == nil {
			t.Err = local.run(ctx, s, max(work, leastWork(view.Problem)), random)
		}
		if t.Err != nil {
			return failed(best, local.name, t.Err), nil //nolint:nilerr // The trial carries it, so that the best answer is kept.
		}
		a.offer(ctx, &t, a.lift(view, s), best, random)
		end := t.Answer
		t.Job = local.name
		t.Update = func() {
			if !goesOn {
				reached(float64(end.Value))
			}
			a.trajectories[option].extend(from, end)
			a.record(option, end.Value)
		}
		return t, nil
	}
}

// A trajectory is one long search, cut into turns. Hard problems take long searches, but
// a long turn would leave the other workers waiting.
type trajectory struct {
	end  search.Answer
	idle int // turns since its value rose
}

// trajectories wait in line for their next turn.
type trajectories []trajectory

func (t *trajectories) take() (next trajectory, ok bool) {
	if ok = len(*t) > 0; ok {
		next, *t = (*t)[0], (*t)[1:]
	}
	return next, ok
}

// extend puts a trajectory back in line, unless it has long led nowhere.
func (t *trajectories) extend(from trajectory, end search.Answer) {
	const patience = 4 // turns
	switch {
	case end.Value > from.end.Value:
		*t = append(*t, trajectory{end, 0})
	case from.idle+1 < patience:
		*t = append(*t, trajectory{end, from.idle + 1})
	}
}

// coreSizes say how many times more sets a core has, beside those of the fractional solution.
var coreSizes = [...]float64{0.25, 0.5, 1, 3}

// core returns a view of the sets that the relaxation favours, and those of the
// best answer. Its size varies, so that no set is kept out for good.
func core(root *relax.Relaxation, best search.Answer, random *rand.Rand) *reduce.View {
	return root.View.Among(append(root.Promising(coreSizes[random.IntN(len(coreSizes))]), root.View.FindAll(best.Sets)...))
}

// begin runs the constructor for a search of a view. One that was named sees the
// problem as it was given, and s gets as much of its answer as the view allows.
func (a *Scheduler) begin(ctx context.Context, view *reduce.View, s *problem.Solution, random *rand.Rand) search.Trial {
	if a.Constructor == nil {
		_ = construct.BigStep{}.Construct(ctx, s, random) // The default cannot fail.
		return search.Trial{Answer: search.Nothing(), Constructed: view.Value + s.Value()}
	}
	original := a.pool.Get()
	defer a.pool.Put(original)
	t := search.Construct(ctx, a.Constructor, original, random)
	startFrom(view.FindAll(t.Sets), s)
	return t
}
