package step

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/problem"
)

// A Memory holds earlier answers to a problem, for [Weights] to learn from. It is
// immutable, and the zero Memory is empty.
type Memory struct {
	problem *problem.Problem
	recent  [][]problem.Set
	best    []problem.Set
}

// remembered is how many answers count. With more, a run drifts from the true weights
// where the relaxation is weak.
const remembered = 10

// With returns the memory with one more answer to p, whose sets must never change. Best
// says that no earlier answer was better.
func (m Memory) With(p *problem.Problem, sets []problem.Set, best bool) Memory {
	m.problem, m.recent = p, append(slices.Clip(m.recent[max(0, len(m.recent)+1-remembered):]), sets)
	if best {
		m.best = sets
	}
	return m
}

type memoryKey struct{}

// WithMemory returns a context that carries m to a constructor, also to one that is
// wrapped in another.
func WithMemory(ctx context.Context, m Memory) context.Context {
	return context.WithValue(ctx, memoryKey{}, m)
}

// The terms of the logarithm of an element's factor, at a strength of 1. They were fitted
// together on maps, graphs, set covering and budgeted problems, and the fit is flat.
const (
	elementNoise = 0.5  // the deviation of each element's own draw
	setNoise     = 0.55 // of a draw that a whole set shares, and that so does not average out in it
	learningRate = 0.12 // for each recent answer that left it out; as much less for each cover beyond one
	bestBonus    = 0.9  // if the best answer covers it: what that leaves out may be right to give up

	// leastStrength is added to alpha, as a weaker change hardly alters a choice.
	leastStrength = 0.03
	// overlapBoost raises the strength where sets nearly equal their neighbours, as on a map.
	// A local search undoes a small change there, and the relaxation has more to teach.
	overlapBoost = 4
)

// Weights returns the elements' weights, each multiplied by a factor that is partly random
// and partly learned from the context's memory. The higher alpha is, the further the
// factors are from 1. The weights are in a finer unit, and only 0 stays 0.
//
// What is learned is the sum of the recent subgradients of the Lagrangian relaxation: an
// element gets heavier when it is left out, and lighter when it is covered twice.
func Weights(ctx context.Context, p *problem.Problem, alpha float64, rng *rand.Rand) []int64 {
	logs, weights := make([]float64, p.NumElements()), make([]int64, p.NumElements())
	if p.NumMemberships() == 0 {
		return weights
	}
	var base float64
	if m, _ := ctx.Value(memoryKey{}).(Memory); m.problem == p { // A wrapper may solve another problem.
		base = m.learn(logs)
	}
	for drawn := 0; drawn < len(logs); {
		members, noise := p.Members(problem.Set(rng.IntN(p.NumSets()))), float64(setNoise*normal(rng))
		for _, e := range members {
			logs[e] += noise
		}
		drawn += 1 + len(members)
	}
	share := nearestOverlap(p, rng)
	strength := (alpha + leastStrength) * (1 + float64(overlapBoost*share*share))
	// Gains that fit 31 bits sort faster, but light elements need some room to differ.
	total := float64(max(p.Total(), 1))
	unit := max((1<<28)/total, min(16, (1<<53)/total))
	for e := range p.Elements() {
		if weight := p.Weight(e); weight > 0 {
			factor := growth(strength * (base + logs[e] + float64(elementNoise*normal(rng))))
			weights[e] = 1 + int64(unit*float64(weight)*factor)
		}
	}
	return weights
}

// learn fills logs, which are all 0, and returns what is to be added to each.
func (m Memory) learn(logs []float64) (base float64) {
	for _, set := range m.best {
		for _, e := range m.problem.Members(set) {
			logs[e] = bestBonus
		}
	}
	for _, answer := range m.recent {
		for _, set := range answer {
			for _, e := range m.problem.Members(set) {
				logs[e] -= learningRate
			}
		}
	}
	return float64(learningRate*float64(len(m.recent))) - bestBonus
}

// nearestOverlap estimates what share of a large set its most similar set covers too.
func nearestOverlap(p *problem.Problem, rng *rand.Rand) float64 {
	const samples, largestOf = 3, 16
	shared := make([]int32, p.NumSets())
	overlap, size := 0, 1
	for range samples {
		set := problem.Set(rng.IntN(p.NumSets()))
		for range largestOf - 1 {
			if other := problem.Set(rng.IntN(p.NumSets())); len(p.Members(other)) > len(p.Members(set)) {
				set = other
			}
		}
		for _, e := range p.Members(set) {
			for _, other := range p.Covering(e) {
				shared[other]++
			}
		}
		shared[set] = 0
		overlap, size = overlap+int(slices.Max(shared)), size+len(p.Members(set))
		clear(shared)
	}
	return float64(overlap) / float64(size)
}

// normal draws from nearly the standard normal distribution, as the sum of four uniform
// draws. Unlike rand's, it gives the same bits on every CPU.
func normal(rng *rand.Rand) float64 {
	const most, sqrt3 = 1<<16 - 1, 1.7320508075688772
	x := rng.Uint64()
	return float64(int64(x&most+x>>16&most+x>>32&most+x>>48)-2*most) * (sqrt3 / most)
}

// growth is nearly exp(x), on every CPU the same, and from 1/256 to 26.
func growth(x float64) float64 {
	y := 1 + float64(max(-4, min(x, 4))/8)
	y *= y
	y *= y
	return y * y
}
