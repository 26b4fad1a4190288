package auto

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/internal/solver/shift"
)

// Breeding is the job for maps, where good answers differ in whole regions, and each gets others right.
// A turn anneals a new answer, which takes over the better regions of a population, and passes its own on.
// This file plans the turns, and brood.go does them.
type breeding struct {
	table      *shift.Table // of the whole problem; nil until the first turn has found that shifts suit it
	population *population
	ancestors  search.Elite // the best of earlier populations
	turns      int

	cost   int64  // the work of the last turn
	owed   int64  // the work that it may do before another job has a turn
	merits [2]int // the latest gains of the best answer: its own, and those of other jobs
}

// A population is some good answers that differ well. In time they come to agree on the hard regions,
// rightly or not. It then meets the ancestors, and gives way to a new one that owes them nothing.
type population struct {
	members     search.Elite
	core, union *stock // the sets of the members, with and without those that the relaxation favours
	planned     int    // turns
	reviewed    int
	improved    int   // the review at which its standing last rose
	standing    int64 // the highest sum of its leaders' values
	met         bool
}

const breedJob = "breed"

const (
	populationSize, populationApart = 40, 6 // Its members differ in one set in so many.
	founders                        = 12    // turns, which anneal briefly and on the core
	leastStall                      = 30    // turns without gain that end a population
	unionTurns, coreTurns           = 8, 32 // after which a stock is gathered anew
	onCore, onWhole                 = 4, 1  // turns in 10; the rest anneal on the union
	mostShare                       = 16    // times the work of all other searches
)

// due reports whether the next turn is the job's. Its first waits for the relaxation.
func (b *breeding) due(a *Scheduler) bool {
	if b.table != nil {
		return b.owed > 0
	}
	return b.turns == 0 && !a.NoRelink && a.p.UnitCosts() && !a.p.Ruled() &&
		len(a.best.Sets) >= smallestRegion && len(a.best.Sets) < manySets && (a.NoBound || a.prover.root != nil)
}

// yield notes the work of another search. The job's share follows who has lately improved the best answer.
func (b *breeding) yield(work int64) {
	if b.table != nil {
		b.owed += work * int64(min(1+2*mostShare*(1+b.merits[0])/(1+b.merits[0]+b.merits[1]), 2*mostShare)) / 2
	}
}

// learn takes in a trial that has improved the best answer.
func (b *breeding) learn(t search.Trial) {
	const memory = 16
	switch {
	case b.table == nil:
	case t.Job == breedJob || t.Job == mergeJob:
		b.merits[0]++
	case b.ancestors == nil:
		b.merits[1]++
		b.population.admit(t.Answer)
	default:
		b.merits[1]++
		b.ancestors.Admit(t.Answer)
	}
	if b.merits[0]+b.merits[1] > memory {
		b.merits = [2]int{b.merits[0] / 2, b.merits[1] / 2}
	}
}

func (p *population) admit(answer search.Answer) {
	const leaders = 5 // While others catch up with the best, one of them may yet pass it.
	p.members.AdmitAmong(answer, populationSize, populationApart)
	var sum int64
	for _, member := range p.members[:min(leaders, len(p.members))] {
		sum += member.Value
	}
	if sum > p.standing {
		p.standing, p.improved = sum, p.reviewed
	}
}

// renew lets a population that has stalled meet the ancestors, and ends one that has stalled after that.
func (b *breeding) renew() {
	p := b.population
	switch idle := p.reviewed - p.improved; {
	case idle < max(leastStall, p.improved/4) && (!p.met || idle < leastStall/2):
	case !p.met && b.ancestors != nil:
		for _, answer := range b.ancestors {
			p.admit(answer)
		}
		p.met, p.improved = true, p.reviewed
	default:
		for _, answer := range p.members[:1+len(p.members)/8] {
			b.ancestors.Admit(answer)
		}
		b.population = new(population)
	}
}

// nextStock returns the sets for a turn to anneal on, or nil for all.
func (a *Scheduler) nextStock(p *population) *stock {
	if root := a.prover.root; root != nil && (p.core == nil || p.planned%coreTurns == founders) {
		p.core = &stock{originals: append(setsOf(p.members), root.View.Lift(root.Promising(0))...)}
	}
	if p.planned%unionTurns == 0 {
		p.union = nil
	}
	switch draw := a.rng.IntN(10); {
	case len(p.members) < founders/2 || draw < onCore:
		return p.core
	case draw < onCore+onWhole:
		return nil
	case p.union == nil:
		p.union = &stock{originals: setsOf(p.members)}
	}
	return p.union
}

func (a *Scheduler) planBreeding() search.Task {
	b, best := &a.breeding, a.best
	if b.turns == 0 {
		b.population = new(population)
		b.population.admit(best)
	}
	p := b.population
	b.turns, p.planned, b.owed = b.turns+1, p.planned+1, b.owed-b.cost
	if p.planned%mergeTurns == 0 && len(p.members) > 1 {
		return a.planMerge(p)
	}
	turn := brood{table: b.table, stock: a.nextStock(p), members: slices.Clone(p.members), brief: p.planned <= founders}
	return func(ctx context.Context, random *rand.Rand) (search.Trial, error) {
		born := turn.breed(ctx, a.whole(ctx), best, random)
		if born == nil {
			return repeat(best, breedJob), nil
		}
		t := search.Trial{Answer: search.Nothing(), Constructed: born[0].Value, Job: breedJob}
		for _, answer := range born {
			a.offer(ctx, &t, answer, best, random)
		}
		t.Update = func() {
			b.table, b.cost = turn.table, turn.work
			p.reviewed++
			for _, answer := range append(born, t.Answer) {
				p.admit(answer)
			}
			if p == b.population {
				b.renew()
			} else {
				b.ancestors.Admit(t.Answer)
			}
		}
		return t, nil
	}
}
