package shift

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/problem"
)

// Annealing cools in so many stages, a power of two, and then quenches in a few more.
const (
	slowStages           = 32
	quickStages, quickly = 3, 0.6
	stages               = slowStages + quickStages
)

// sweepsPerJump keeps jumps, which look at whole sets, to a tenth of the work.
const sweepsPerJump = 32

// thresholds are quantiles of the loss that passes at temperature 1.
var thresholds = sync.OnceValue(func() (t *[1024]float64) {
	t = new([1024]float64)
	for i := range t {
		t[i] = -rng.Log((float64(i) + 0.5) / float64(len(t)))
	}
	return t
})

// TypicalLoss returns the loss of a weak set: the lower quartile. It is the scale of temperatures.
func (w *Walk) TypicalLoss() float64 {
	losses := make([]int64, len(w.sets))
	for at, set := range w.sets {
		losses[at] = -w.stake(set, 1)
	}
	slices.Sort(losses)
	return float64(losses[len(losses)/4])
}

// Anneal is simulated annealing from one temperature to another, with so many tries for each place. The walk is
// left where that ends, which may be lower than it began.
func (w *Walk) Anneal(ctx context.Context, sweeps int, hot, cold float64, random *rand.Rand) {
	var tolerances [1024]int64
	state, temperature, slowly := random.Uint64(), hot, 1.0
	if hot > 0 {
		slowly = cold / hot
	}
	for n := 1; n < slowStages; n *= 2 { // Unlike a power, a square root has the same bits on any CPU.
		slowly = math.Sqrt(slowly)
	}
	for stage := range stages {
		for i, threshold := range thresholds() {
			tolerances[i] = int64(temperature * threshold)
		}
		for left := 1 + sweeps/stages; left > 0 && ctx.Err() == nil; left -= sweepsPerJump {
			for range min(left, sweepsPerJump) {
				state = w.sweep(&tolerances, state)
			}
			w.jump(&tolerances, random)
		}
		if stage < slowStages {
			temperature *= slowly
		} else {
			temperature *= quickly
		}
	}
	w.Descend()
}

// sweep tries a random shift in each place. Its random bits are the hashes of a counter, which it returns.
func (w *Walk) sweep(tolerances *[1024]int64, counter uint64) uint64 {
	for at, r := range w.rows {
		if len(r.shifts) == 0 {
			continue
		}
		counter++
		bits := rng.Mix(counter)
		s, tolerance := r.shifts[bits>>32*uint64(len(r.shifts))>>32], tolerances[bits%uint64(len(tolerances))]
		if margin := w.plus(tolerance, r.terms[s.start:s.end]); margin >= 0 {
			w.move(int32(at), s, margin-tolerance)
		}
	}
	w.work += 30 * int64(len(w.rows))
	return counter
}

// jump tries to give up a weak set for one that covers much elsewhere, which shifts could not reach.
func (w *Walk) jump(tolerances *[1024]int64, random *rand.Rand) {
	out, in, least, most := 0, problem.Set(0), int64(math.MaxInt64), int64(math.MinInt64)
	noise := func() int64 { return tolerances[random.IntN(len(tolerances))] }
	for at, set := range w.sets {
		if loss := -w.stake(set, 1) - noise(); loss < least {
			out, least = at, loss
		}
		other := problem.Set(random.IntN(w.p.NumSets()))
		if gain := w.stake(other, 0); gain > most {
			in, most = other, gain
		}
	}
	if most >= least {
		w.put(int32(out), in)
	}
}
