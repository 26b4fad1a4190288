package subset

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
)

// A LocalSearch improves a complete solution, and leaves it complete. It must be safe
// for concurrent use, draw random numbers from rng alone, return soon after ctx ends,
// and not keep s.
type LocalSearch interface {
	Improve(ctx context.Context, s *Solution, rng *rand.Rand) error
}

// LocalSearchFunc makes a function a [LocalSearch].
type LocalSearchFunc func(ctx context.Context, s *Solution, rng *rand.Rand) error

// Improve calls f.
func (f LocalSearchFunc) Improve(ctx context.Context, s *Solution, rng *rand.Rand) error {
	return f(ctx, s, rng)
}

// None leaves the constructor's answer as it is.
type None struct{}

// Improve does nothing.
func (None) Improve(context.Context, *Solution, *rand.Rand) error { return nil }

func (None) String() string { return "none" }

// Swap exchanges a chosen item for an unchosen one, until no such swap raises the
// value. Under [Problem.AtMost] it also adds single items, and drops those that add nothing.
type Swap struct {
	// Sideways is for how many rounds after an improvement it also makes swaps that
	// leave the value as it is, to find a way off a plateau. The default is none.
	Sideways int
}

// roundoff is the share of the value below which a rise is taken for rounding.
const roundoff = 1e-12

// Improve takes s to a local optimum. It goes round the items in a random order, and
// makes each one's best move if that is an improvement.
func (w Swap) Improve(ctx context.Context, s *Solution, rng *rand.Rand) error {
	if w.Sideways < 0 {
		return fmt.Errorf("sideways is %d; it must be zero or more", w.Sideways)
	}
	order, start := rng.Perm(s.p.Items), s.Value()
	n, best := len(order), start
	for turn, moved, rose := 0, 0, 0; turn-moved < n && ctx.Err() == nil; turn++ {
		m := bestMoveOf(s, order[turn%n])
		rises := m.gain > roundoff*max(math.Abs(start), math.Abs(best))
		level := m.gain == 0 && m.out != noItem && (m.in == noItem || (turn-rose)/n < w.Sideways)
		if !rises && !level {
			continue
		}
		// The value has the last word, so that wrong gains cannot make this go on for ever.
		switch m.apply(s); {
		case rises && s.Value() > best:
			best, moved, rose = s.Value(), turn+1, turn+1
		case level && s.Value() >= best:
			moved = turn + 1
		default:
			move{in: m.out, out: m.in}.apply(s)
		}
	}
	return nil
}

func (Swap) String() string { return "swap" }

// A move takes one item out and puts one in. Either may be noItem.
type move struct {
	in, out int
	gain    float64
}

const noItem = -1

func noMove() move { return move{noItem, noItem, math.Inf(-1)} }

func (m move) apply(s *Solution) {
	if m.out != noItem {
		s.Remove(m.out)
	}
	if m.in != noItem {
		s.Add(m.in)
	}
}

// or returns the better of two moves, and of equal ones m.
func (m move) or(other move) move {
	if other.gain > m.gain {
		return other
	}
	return m
}

// bestMoveOf returns the best of the moves that belong to an item. A swap belongs to
// the item that comes in if the state is a Swapper, and else to the one that goes
// out, as that is the way in which each weighs many swaps at once.
func bestMoveOf(s *Solution, item int) move {
	best := noMove()
	switch _, fast := s.state.(Swapper); {
	case fast && !s.has[item]:
		best = bestSwap(s, []int{item}, s.chosen)
	case !fast && s.has[item]:
		best = bestSwap(s, s.Unchosen(), []int{item})
	}
	switch {
	case s.p.AtMost && s.has[item]:
		s.Remove(item)
		best = move{noItem, item, -s.Gain(item)}.or(best)
		s.Add(item)
	case s.p.AtMost && s.Room() > 0:
		best = best.or(move{item, noItem, s.Gain(item)})
	}
	return best
}

// bestSwap returns the best swap of one of the chosen outs for one of the unchosen ins.
func bestSwap(s *Solution, ins, outs []int) move {
	best := noMove()
	swapper, fast := s.state.(Swapper)
	if !fast {
		for _, out := range outs {
			s.Remove(out)
			loss := s.Gain(out)
			for _, in := range ins {
				best = best.or(move{in, out, s.Gain(in) - loss})
			}
			s.Add(out)
		}
		return best
	}
	if s.swaps == nil {
		s.swaps = make([]float64, s.p.Items)
	}
	for _, in := range ins {
		for _, out := range s.chosen {
			s.swaps[out] = 0
		}
		if len(outs) > 0 {
			swapper.SwapGains(in, s.swaps)
		}
		for _, out := range outs {
			best = best.or(move{in, out, s.finite("SwapGains", s.swaps[out])})
		}
	}
	return best
}
