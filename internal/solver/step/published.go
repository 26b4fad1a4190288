package step

import (
	"context"

	"github.com/grasp/grasp/problem"
)

// Published takes the very steps that enumeration would, each of size sets, until
// nothing that fits adds anything or ctx ends.
func Published(ctx context.Context, s *problem.Solution, size int) {
	if size == 1 {
		Fill(s)
		return
	}
	published(ctx, s, newOverlay(s), size)
}

func published(ctx context.Context, s *problem.Solution, o lastingOverlay, size int) {
	t := newStepper(s.Problem(), o, size)
	for ctx.Err() == nil {
		open, useful := gather(s, t.level(t.p.NumSets()), size)
		if !useful {
			return
		}
		t.startGreedily(open, size, s.Slack())
		n := min(size, len(open.sets))
		if t.exact {
			n = len(t.best.sets)
		}
		t.search(ctx, t.shortlist(open, n), n)
		s.AddAll(t.pushBest())
		o.keep()
	}
}

// gather lists in room the sets that a step may use, in input order, and reports whether
// any adds something. Useless sets matter only to the tie rule under k, and there
// only the first few.
func gather(s *problem.Solution, room candidates, size int) (open candidates, useful bool) {
	p, slack := s.Problem(), s.Slack()
	if p.UnitCosts() && slack == 0 {
		return open, false
	}
	n, useless, constrained := 0, 0, p.NumConstraints() > 0
	for set := range p.Sets() {
		gain := s.Gain(set)
		if gain == 0 && p.UnitCosts() && !constrained && useless < size && s.Fits(set) {
			useless++
		} else if gain == 0 || p.Cost(set) > slack || constrained && !s.Fits(set) {
			continue
		}
		room.sets[n], room.gains[n] = set, gain
		n++
	}
	return room.upTo(n), n > useless
}
