package shift

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/problem"
)

const (
	largestRegion = 16  // sets of each answer
	twoRegions    = 4   // one try in so many has two
	hopeless      = 0.7 // of a typical loss: an exchange that loses more is hardly ever mended
	mendingShifts = 12  // from each set; further ones seldom turn a loss into a gain
)

// Absorb takes over from another answer the regions in which that does better. It tries one random
// region after another: it exchanges the sets there, mends the border by a descent, and keeps the result
// if that is a gain. Unlike partition crossover, it thus also cuts differences that hang together.
// It reports whether the value rose.
func (w *Walk) Absorb(ctx context.Context, donor []problem.Set, random *rand.Rand) bool {
	first, kept, value := w.value, slices.Clone(w.sets), w.value
	d, mendable := w.differenceFrom(donor), int64(hopeless*w.TypicalLoss())
	tried := map[uint64]bool{}
	for tries := d.pairs(); tries > 0 && d.pairs() > 0 && ctx.Err() == nil; tries-- {
		places, sets := d.region(1+random.IntN(min(largestRegion, d.pairs())), random)
		var hash uint64
		for i, at := range places {
			hash += rng.Mix(uint64(kept[at])) + rng.Mix(uint64(sets[i]))
		}
		if w.work += int64(200 * len(places)); tried[hash] {
			continue
		}
		tried[hash] = true
		for i, at := range places {
			w.put(at, sets[i])
		}
		if w.value >= value-mendable {
			w.mend(places, kept)
		}
		if w.value <= value {
			w.restore(kept)
			continue
		}
		for at, set := range w.sets {
			if set != kept[at] {
				w.enqueue(int32(at))
			}
		}
		w.descend(w.table.width)
		copy(kept, w.sets)
		value, d = w.value, w.differenceFrom(donor)
	}
	return value > first
}

// mend descends from some places that have changed, and from those that overlap their old or new sets.
func (w *Walk) mend(places []int32, old []problem.Set) {
	for _, at := range places {
		w.enqueue(at)
		for _, e := range w.p.Members(w.sets[at]) {
			w.wake(at, e, true)
		}
		for _, e := range w.p.Members(old[at]) {
			w.wake(at, e, false)
		}
	}
	w.descend(mendingShifts)
}

// A difference is the graph of the sets that only one of two answers has. Those of the walk come first.
type difference struct {
	nodes []node
	own   int // how many are the walk's

	pull    []float64 // of the region on each node; below zero once it is inside
	touched []int32
}

type node struct {
	set   problem.Set
	place int32 // of one of the walk's
	links []link
}

// A link leads to an overlapping set of the other answer.
type link struct {
	to    int32
	share float64 // of that set's members
}

func (d *difference) pairs() int { return min(d.own, len(d.nodes)-d.own) }

// differenceFrom compares the walk with an ascending list of sets.
func (w *Walk) differenceFrom(donor []problem.Set) *difference {
	d, nodeOf, common := &difference{}, make([]int32, len(w.sets)), make([]bool, len(donor))
	for at, set := range w.sets {
		if i, ok := slices.BinarySearch(donor, set); ok && !common[i] {
			common[i], nodeOf[at] = true, -1
		} else {
			nodeOf[at], d.nodes = int32(len(d.nodes)), append(d.nodes, node{set: set, place: int32(at)})
		}
	}
	d.own = len(d.nodes)
	shared := make([]int32, d.own)
	var near []int32
	for i, set := range donor {
		if common[i] {
			continue
		}
		for _, e := range w.p.Members(set) {
			if c := w.cells[e]; c.count == 1 && nodeOf[c.places] >= 0 {
				own := nodeOf[c.places]
				if shared[own]++; shared[own] == 1 {
					near = append(near, own)
				}
			}
		}
		n := node{set: set}
		for _, own := range near {
			other, count := &d.nodes[own], float64(shared[own])
			n.links = append(n.links, link{own, count / float64(len(w.p.Members(other.set)))})
			other.links = append(other.links, link{int32(len(d.nodes)), count / float64(len(w.p.Members(set)))})
			shared[own] = 0
		}
		d.nodes, near = append(d.nodes, n), near[:0]
		w.work += int64(3*len(w.p.Members(set)) + 300)
	}
	d.pull = make([]float64, len(d.nodes))
	return d
}

// region returns as many places of the walk as sets of the donor, at least size, that lie together. It
// grows from a random node, always by the one that it overlaps most. Now and then it starts anew
// midway, so that a set can move from one end of the map to the other.
func (d *difference) region(size int, random *rand.Rand) (places []int32, sets []problem.Set) {
	clear(d.pull)
	d.touched = d.touched[:0]
	twice := random.IntN(twoRegions) == 0
	for len(places) < size || len(sets) < size {
		if twice && len(places)+len(sets) == size {
			for _, i := range d.touched {
				d.pull[i] = min(d.pull[i], 0)
			}
		}
		from, to := 0, len(d.nodes)
		if len(places) == size {
			from = d.own
		} else if len(sets) == size {
			to = d.own
		}
		next := d.next(int32(from), int32(to), random)
		if n := d.nodes[next]; int(next) < d.own {
			places = append(places, n.place)
		} else {
			sets = append(sets, n.set)
		}
		d.pull[next] = -1
		for _, l := range d.nodes[next].links {
			if d.pull[l.to] == 0 {
				d.touched = append(d.touched, l.to)
			}
			if d.pull[l.to] >= 0 {
				d.pull[l.to] += l.share
			}
		}
	}
	return places, sets
}

// next returns the node in a range that the region overlaps most, or else a random one outside it.
func (d *difference) next(from, to int32, random *rand.Rand) int32 {
	best, most := int32(-1), 0.0
	for _, i := range d.touched {
		if i >= from && i < to && d.pull[i] > most {
			best, most = i, d.pull[i]
		}
	}
	for best < 0 || d.pull[best] < 0 {
		best = from + random.Int32N(to-from)
	}
	return best
}
