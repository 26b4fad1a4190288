package siting

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/solver/flow"
)

// A capacitated is the service in which sites have capacities, and an exact flow says who goes where.
type capacitated struct {
	*flow.Flow
	m        *Model
	sites    []int32 // as last assigned; nil after a move
	surveyed bool
	moves    []prospect
}

type prospect struct {
	out, in int32
	gain    float64 // at most
}

func newCapacitated(m *Model) *capacitated {
	return &capacitated{Flow: flow.New(m.Net, m.Capacities, m.Objective == Distance), m: m}
}

func (s *capacitated) work() int64 { return s.Work }

func (s *capacitated) calm() {}

func (s *capacitated) assign(sites []int32) {
	if s.sites == nil || !slices.Equal(sites, s.sites) {
		s.Assign(sites)
		s.sites, s.surveyed = append([]int32{}, sites...), false
	}
}

func (s *capacitated) served() (int64, float64) { return s.Unserved(), s.Distance() }

func (s *capacitated) try(out, in int32) (int64, float64) { return s.Try(out, in) }

func (s *capacitated) survey() {
	if !s.surveyed {
		s.Survey()
		s.surveyed = true
	}
}

func (s *capacitated) gain(in int32) float64 {
	s.survey()
	gain, _ := s.Gains(in, func(int32) bool { return false })
	return gain
}

func (s *capacitated) loss(site int32) float64 {
	s.survey()
	return s.Loss(site)
}

// descend bounds what each move can gain, by the prices of the flow, and tries the moves in that
// order. Unless it is to be thorough, it ends once a few in a row have failed.
func (s *capacitated) descend(ctx context.Context, c *choice, _ *rand.Rand, thorough bool) {
	patience := 8
	if thorough {
		patience *= 8
	}
	for improved := true; improved && (s.m.Objective == Distance || s.Unserved() > s.m.Spare); {
		improved = false
		s.listMoves(ctx, c)
		for failures, i := 0, 0; i < len(s.moves) && failures < patience && ctx.Err() == nil; i++ {
			switch move := s.moves[i]; {
			case c.Has(move.in), move.out == None && !c.fits(move.in), move.out != None && (!c.Has(move.out) || !c.canSwap(move.out, move.in)):
			case s.Improve(move.out, move.in):
				c.swap(move.out, move.in)
				improved, s.sites, s.surveyed = true, nil, false
			case improved: // The list is out of date.
				failures += max(patience/4, 1)
			default:
				failures++
			}
		}
	}
}

// listMoves lists the moves that may gain, the most promising first.
func (s *capacitated) listMoves(ctx context.Context, c *choice) {
	const (
		kept     = 256 // moves; no more are ever tried
		farSwaps = 3   // for each candidate, with sites that it takes no places from
	)
	s.survey()
	s.moves = s.moves[:0]
	floor := 0.0
	sortMoves := func() {
		slices.SortStableFunc(s.moves, func(a, b prospect) int { return cmp.Compare(b.gain, a.gain) })
		if s.Work += 20 * int64(len(s.moves)); len(s.moves) > kept {
			s.moves, floor = s.moves[:kept], s.moves[kept].gain
		}
	}
	weakest := slices.Clone(c.Sites())
	slices.SortStableFunc(weakest, func(a, b int32) int { return cmp.Compare(s.Loss(a), s.Loss(b)) })
	for _, in := range s.m.Usable {
		if c.Has(in) {
			continue
		} else if ctx.Err() != nil {
			break
		}
		fits := c.fits(in)
		gain, near := s.Gains(in, func(out int32) bool { return !fits && c.canSwap(out, in) })
		if fits && gain > 0 {
			s.moves = append(s.moves, prospect{None, in, gain})
			continue
		}
		for _, p := range near {
			if p.Gain > floor {
				s.moves = append(s.moves, prospect{p.Out, in, p.Gain})
			}
		}
		for i, listed := 0, 0; i < len(weakest) && listed < farSwaps && gain-s.Loss(weakest[i]) > floor; i++ {
			if out := weakest[i]; c.canSwap(out, in) && !slices.ContainsFunc(near, func(p flow.Prospect) bool { return p.Out == out }) {
				s.moves, listed = append(s.moves, prospect{out, in, gain - s.Loss(out)}), listed+1
			}
		}
		if len(s.moves) > 4*kept {
			sortMoves()
		}
	}
	sortMoves()
}

// needy draws a place that tends to pay much.
func (s *capacitated) needy(rng *rand.Rand) int32 {
	s.survey()
	weights := s.m.Net.Weights
	best, most := None, math.Inf(-1)
	for range 1 + rng.IntN(2*needyDraws) {
		place := rng.IntN(len(weights))
		if paid := s.Paid(int32(place)) * float64(weights[place]); paid > most {
			best, most = place, paid
		}
	}
	if most > 0 || s.Unserved() == 0 || s.m.Objective == Distance {
		return int32(best)
	}
	for s.Paid(int32(best)) == 0 {
		best = (best + 1) % len(weights)
	}
	return int32(best)
}

func (s *capacitated) beside(site int32, rng *rand.Rand) (place, other int32) {
	return s.Sample(site, rng.IntN)
}
