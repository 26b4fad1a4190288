package grasp

import (
	"context"
	"math/rand/v2"
	"sync"

	"github.com/grasp/grasp/bound"
	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/solver/engine"
	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/internal/solver/step"
	"github.com/grasp/grasp/problem"
)

// plain is GRASP as the textbook has it: every iteration is one construction and
// one local search, on the problem as it was given.
type plain struct {
	Config
	pool        search.Pool
	simpleBound func() int64
	rng         *rand.Rand // for planning
	alpha       engine.ReactiveAlpha
	elite       search.Elite
	memory      step.Memory // of the earlier answers, for the big step to learn from
}

// learningLag is how many iterations run at once at first. It is short enough that most
// of a brief run can learn from the answers before it.
const learningLag = 8

// Plan returns an iteration: construct, improve, and with Relink walk towards an
// elite answer and improve again.
func (g *plain) Plan(iteration int) search.Task {
	if iteration == 1 {
		return g.pool.First(g.Start, g.Constructor, g.LocalSearch)
	}
	alpha, reached := g.alpha.Draw(g.rng)
	memory := g.memory
	var guide *search.Answer
	if len(g.elite) > 0 {
		guide = new(g.elite[g.rng.IntN(len(g.elite))])
	}
	return func(ctx context.Context, random *rand.Rand) (search.Trial, error) {
		s := g.pool.Get()
		defer g.pool.Put(s)
		t := search.Construct(step.WithMemory(construct.WithAlpha(ctx, alpha), memory), g.Constructor, s, random)
		t.Improve(ctx, g.LocalSearch, s, random)
		value := t.Value
		t.Update = func() { reached(float64(value)) }
		// If the phases drew no random number, though alpha invited it, they never will.
		t.Final = iteration == 2 && random.Uint64() == rng.Stream(g.Seed, 2).Uint64()
		if guide != nil && t.Err == nil && t.Value != search.Unmet {
			search.Relink(ctx, s, *guide, t.Answer, random)
			search.Fill(s)
			t.Improve(ctx, g.LocalSearch, s, random)
		}
		return t, nil
	}
}

func (g *plain) Learn(t search.Trial, best search.Answer) int64 {
	g.memory = g.memory.With(g.pool.Problem, t.Sets, t.Value == best.Value)
	if t.Update != nil {
		t.Update()
	}
	if g.Relink && t.Value != search.Unmet {
		g.elite.Admit(t.Answer)
	}
	return g.simpleBound()
}

func (g *plain) Finish(ctx context.Context, best search.Answer, proven bool) (search.Answer, int64) {
	if g.NoBound || proven {
		return best, g.simpleBound()
	}
	return best, bound.Lagrangian(ctx, g.pool.Problem, best.Value)
}

func (g *plain) LeastLag() int {
	if g.Relink {
		return engine.ShortLag
	}
	return learningLag
}

func newPlain(p *problem.Problem, config Config) *plain {
	if config.Constructor == nil {
		config.Constructor = construct.BigStep{}
	}
	return &plain{
		Config: config, pool: search.Pool{Problem: p}, simpleBound: sync.OnceValue(func() int64 { return bound.Simple(p) }),
		rng: rng.Stream(config.Seed, 0), alpha: engine.ReactiveAlpha{Even: config.NoReactive},
	}
}
