package auto

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/solver/reduce"
	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/problem"
)

// A partition is the job for large, sparse problems. In each round it cuts the problem into
// parts, searches them all at once, and joins their answers. Every worker then adds to the
// same answer, and each part fits the processor's cache.
type partition struct {
	// join makes an answer of the sets of all parts, and returns it with the problem to cut
	// next and its sets in that. If the best answer is better, as at first, it takes that.
	join func(ctx context.Context, sets []problem.Set, best search.Answer) (search.Answer, *problem.Problem, []problem.Set)
	// planPart returns a search of some parts, which returns their new sets, and what to
	// call at its review.
	planPart func(work int64) (partSearch, func())

	count   int // of parts to cut; below fewestParts, the job is over
	p       *problem.Problem
	turns   [][]reduce.Part // the parts of each turn in this round
	found   [][]problem.Set // by each turn, or its chosen sets until then
	round   int             // from 1
	planned int
	pending int // tasks in flight
}

type partSearch func(ctx context.Context, p *problem.Problem, part reduce.Part, work int64, random *rand.Rand) ([]problem.Set, error)

const (
	partSets    = 500 // chosen; smaller parts have more border, and larger ones keep fewer cores busy
	fewestParts = 2
	mostTurns   = 64 // in a round: enough for the workers, and well below the default stall
	// A part gets so many passes over its memberships in the first round, and as many more in each
	// later one. Cutting and joining take as long as a hundred.
	firstPasses, mostPasses = 1000, 3000
)

func (j *partition) active() bool { return j.count >= fewestParts }

// plan returns the next task of a round, or nil while the round waits for its last ones.
func (j *partition) plan(best search.Answer) search.Task {
	switch {
	case j.planned < len(j.turns):
		return j.planTurn(best)
	case j.pending == 0:
		return j.planJoin(best)
	}
	return nil
}

func (j *partition) planTurn(best search.Answer) search.Task {
	p, turn, parts := j.p, j.planned, j.turns[j.planned]
	work := min(firstPasses*int64(j.round), mostPasses) * int64(p.NumMemberships()/j.count)
	searchPart, reviewed := j.planPart(work)
	j.planned, j.pending = j.planned+1, j.pending+1
	return func(ctx context.Context, random *rand.Rand) (search.Trial, error) {
		var found []problem.Set
		for _, part := range parts {
			sets := part.Chosen
			if ctx.Err() == nil {
				var err error
				if sets, err = searchPart(ctx, p, part, work, random); err != nil {
					return failed(best, "parts", err), nil
				}
			}
			found = append(found, sets...)
		}
		t := repeat(best, "parts")
		t.Update = func() {
			j.found[turn], j.pending = found, j.pending-1
			reviewed()
		}
		return t, nil
	}
}

func (j *partition) planJoin(best search.Answer) search.Task {
	sets, count := slices.Concat(j.found...), j.count
	j.pending++
	return func(ctx context.Context, random *rand.Rand) (search.Trial, error) {
		joined, p, chosen := j.join(ctx, sets, best)
		var parts []reduce.Part
		for ; count >= fewestParts && ctx.Err() == nil; count /= 2 {
			if parts = reduce.Split(p, chosen, count, random); parts != nil {
				break
			}
		}
		t := repeat(joined, "parts")
		t.Update = func() {
			j.p, j.count, j.planned, j.pending, j.found = p, count, 0, 0, nil
			j.round++
			j.turns = slices.Collect(slices.Chunk(parts, 1+len(parts)/mostTurns))
			for _, turn := range j.turns {
				var sets []problem.Set
				for _, part := range turn {
					sets = append(sets, part.Chosen...)
				}
				j.found = append(j.found, sets)
			}
		}
		return t, nil
	}
}

// finish returns the better of an answer and what an unfinished round has found.
func (j *partition) finish(ctx context.Context, best search.Answer) search.Answer {
	if j.planned > 0 {
		if joined, _, _ := j.join(ctx, slices.Concat(j.found...), best); joined.Beats(best) {
			return joined
		}
	}
	return best
}

// repeat returns the trial of a turn that has no answer of its own.
func repeat(best search.Answer, job string) search.Trial {
	return search.Trial{Answer: best, Constructed: best.Value, Job: job}
}

// failed returns the trial of a turn in which a plug-in failed. Its review ends the run.
func failed(best search.Answer, job string, err error) search.Trial {
	t := repeat(best, job)
	t.Err = err
	return t
}
