package auto

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/solver/effort"
	"github.com/grasp/grasp/internal/solver/engine"
	"github.com/grasp/grasp/internal/solver/reduce"
	"github.com/grasp/grasp/internal/solver/relax"
	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/internal/solver/weighting"
	"github.com/grasp/grasp/problem"
)

// A run is one long weighting search for a cover, cut into turns. It keeps its penalties from
// each turn to the next, and has at most one in flight.
type run struct {
	number   int          // from 0
	rule     int          // its place in coverRules
	view     *reduce.View // nil before its first turn, as is search
	search   *weighting.Search
	guided   bool  // by the relaxation, in place of its rule
	cost     int64 // of its best cover
	age      int   // in turns
	improved int   // its age when that was found
}

// runs are those that are under way.
type runs struct {
	waiting []*run
	count   int // with those in flight
	started int
	rules   [len(coverRules)]engine.Option
}

// coverRules are the ways to run. Swaps with slow penalties suit graphs and maps, and with fast
// ones problems of logic and other highly regular ones.
var coverRules = [...]weighting.Rule{
	{Move: weighting.BestSwap, Inertia: 100, Raises: 1, Looks: 12},
	{Move: weighting.BestSwap, Inertia: 15, Raises: 1, Looks: 12},
	weighting.Singles(),
}

// runCoreSizes are as coreSizes, for one run after another. A run keeps its core for long, so
// wide ones, which are likelier to hold an optimum, alternate with narrow ones.
var runCoreSizes = [...]float64{2, 0.5, 3, 1}

const (
	fewestRuns  = 2
	mostRuns    = engine.LongLag
	stallPerRun = 16      // iterations without a better cover, for each run more
	leadersTurn = 3       // times the work of another run's
	runPatience = 8       // turns without gain, and no fewer than the run took to get so far
	mostInRuns  = 1 << 25 // memberships, in all runs together; it bounds their memory
)

// planRun gives a waiting run its turn, or starts one. While the best cover improves, the run
// that holds it gets most of the work; the longer it stalls, the more others are tried.
func (c *CoverScheduler) planRun(work int64) search.Task {
	rs, root, best := &c.runs, c.prover.root, c.best
	var r *run
	switch width := min(fewestRuns+c.stalled/stallPerRun, mostRuns, 1+mostInRuns/(1+c.p.NumMemberships())); {
	case c.awaitsCore():
		return nil
	case len(rs.waiting) > 0:
		r, rs.waiting = rs.waiting[0], rs.waiting[1:]
	case rs.count < width:
		if r = (&run{number: rs.started, rule: rs.started}); rs.started >= len(coverRules) {
			r.rule = engine.Roulette(rs.rules[:]).Draw(c.rng)
		}
		r.guided = isGuided(c.p) && rs.started%guidedOfRuns != guidedOfRuns-1
		rs.count, rs.started = rs.count+1, rs.started+1
	default:
		return nil
	}
	if r.cost == best.Cost {
		work *= leadersTurn
	}
	c.searchWork += work
	return func(ctx context.Context, random *rand.Rand) (search.Trial, error) {
		if r.search == nil && (!r.guided || !r.beginGuided(root, best, random)) {
			r.guided = false
			c.begin(ctx, r, root, best, random)
		}
		r.search.Cover(ctx, effort.WeightingMoves(r.view.Problem, r.search.Best(), r.search.Rule, work), random)
		found := c.answerAt(r.search.BestCost())
		if found.Sets = r.view.Lift(r.search.Best()); r.guided { // Its view may lack a set that some element needs.
			found = c.complete(found.Sets)
		}
		t := repeat(found, "weighting")
		t.Update = func() { rs.review(r, found.Cost, c.best.Cost) }
		return t, nil
	}
}

// begin starts a run on the whole problem, or on the core.
func (c *CoverScheduler) begin(ctx context.Context, r *run, root *relax.Relaxation, best search.Answer, random *rand.Rand) {
	r.view = reduce.Whole(c.p)
	start := best
	if root != nil && hasCore(c.p) {
		if random.IntN(2) == 0 {
			start = c.round(ctx, root, random)
		}
		r.view = reduce.Only(c.p, slices.Concat(start.Sets, root.View.Lift(root.Promising(runCoreSizes[r.number%len(runCoreSizes)]))))
	} else if len(best.Sets) < partSets && random.IntN(2) == 0 { // A small problem is soon searched afresh.
		start = c.complete(nil)
	}
	r.search = weighting.New(r.view.Problem, r.view.FindAll(start.Sets), coverRules[r.rule], nil, random)
}

// review puts a run back in line, unless it has long led nowhere.
func (rs *runs) review(r *run, cost, best int64) {
	if r.age++; r.age == 1 || cost < r.cost {
		r.cost, r.improved = cost, r.age
	}
	patience := max(runPatience, r.improved)
	if cost == best {
		patience *= leadersTurn
	} else if r.age >= runPatience {
		patience = runPatience / 2
	}
	if r.age-r.improved < patience {
		rs.waiting = append(rs.waiting, r)
		return
	}
	rs.count--
	if !r.guided {
		engine.Roulette(rs.rules[:]).Record(r.rule, -float64(cost), searchMemory)
	}
}

func (c *CoverScheduler) awaitsCore() bool {
	return (hasCore(c.p) || isGuided(c.p)) && !c.NoBound && !c.prover.ready()
}

// hasCore reports whether there are so many more sets than elements that the relaxation, whose
// solution needs no more sets than there are elements, rules most of them out.
func hasCore(p *problem.Problem) bool { return p.NumSets() > 4*p.NumElements() }
