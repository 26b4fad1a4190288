package engine

import "math/rand/v2"

// A Roulette is rank-based roulette-wheel selection: it draws among options by the
// values that they have lately reached, whatever the scale of those.
type Roulette []Option

// An Option is the record of one choice in a [Roulette].
type Option struct {
	Tries  int
	recent float64 // a mean that favours the latest results
}

const (
	oddsRatio = 3  // from one rank to the next: the best gets about two draws in three
	bestOdds  = 81 // a power of oddsRatio; no option's odds fall below 1, so it can recover
)

// Record notes the value that an option reached. About so many results are remembered.
func (r Roulette) Record(i int, value float64, memory int) {
	r[i].Tries++
	r[i].recent += (value - r[i].recent) / float64(min(r[i].Tries, memory))
}

// Draw picks an option. One that has not been tried yet counts as the best.
func (r Roulette) Draw(rng *rand.Rand) int {
	pick, total := 0, 0
	for i, option := range r {
		odds := bestOdds
		for _, other := range r {
			if option.Tries > 0 && other.Tries > 0 && other.recent > option.recent {
				odds = max(odds/oddsRatio, 1)
			}
		}
		if total += odds; rng.IntN(total) < odds {
			pick = i
		}
	}
	return pick
}

// alphas run from nearly greedy to as random as still gives a useful start.
var alphas = [...]float64{0.05, 0.1, 0.2, 0.35, 0.5}

// alphaMemory is long, as single constructions vary much more than the alphas do.
const alphaMemory = 32

// ReactiveAlpha draws the values of alpha that did well more often, after Prais and Ribeiro.
type ReactiveAlpha struct {
	Even    bool // learn nothing, and draw evenly
	options [len(alphas)]Option
}

// Draw returns an alpha, and what to call with the value that it led to.
func (a *ReactiveAlpha) Draw(rng *rand.Rand) (alpha float64, reached func(value float64)) {
	wheel := Roulette(a.options[:])
	i := wheel.Draw(rng)
	return alphas[i], func(value float64) {
		if !a.Even {
			wheel.Record(i, value, alphaMemory)
		}
	}
}
