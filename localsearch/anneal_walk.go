package localsearch

import (
	"math"
	"math/rand/v2"
	"slices"

	streams "github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/solver/incumbent"
	"github.com/grasp/grasp/problem"
)

// A walk is the state of annealing. Most moves are refused, so unlike a Solution
// it keeps no gains: trying a move and making it both cost the size of a set.
type walk struct {
	p           *problem.Problem
	rng         *rand.Rand
	cells       []cell
	places      []place
	tally       []int64 // for each place, the weight of its own that the set on trial covers
	value, cost int64
	// Under a budget, money left over counts as this much weight a unit, so that a
	// move that saves can prepare one that spends.
	price      float64
	weakest    int32         // a place of little loss
	thresholds [1024]float64 // quantiles of the loss that passes at temperature 1
	best       *incumbent.Record

	rules   *problem.Tally
	holders [][]int32 // under levels, the places that cover each element, and else nil
	near    []int32   // scratch
	floors  *floorPrices
}

type cell struct {
	weight int64
	count  int32
	places int32 // the XOR of those that cover it
	owner  int32 // nobody, several, or the one place that covers it
}

// A place holds a chosen set that may leave. The first two are no real places.
type place struct {
	set        problem.Set
	loss, cost int64
}

const (
	nobody = iota
	several
	firstPlace
)

func newWalk(s *problem.Solution, rng *rand.Rand) *walk {
	p := s.Problem()
	w := &walk{
		p: p, rng: rng, cells: make([]cell, p.NumElements()), best: incumbent.New(p.NumSets()),
		places: make([]place, firstPlace), tally: make([]int64, firstPlace), weakest: firstPlace, rules: problem.NewTally(p, nil),
	}
	if p.Leveled() {
		w.holders = make([][]int32, p.NumElements())
	}
	for e := range p.Elements() {
		w.cells[e].weight = p.Weight(e)
	}
	for _, set := range p.Included() {
		w.enter(several, set)
	}
	cheapest := math.Inf(1)
	for _, set := range movable(s) {
		if w.enter(w.newPlace(), set); s.Loss(set) > 0 { // A quota may hold a set that adds nothing.
			cheapest = min(cheapest, float64(s.Loss(set))/float64(p.Cost(set)))
		}
	}
	spent := w.rules == nil || s.Slack()*int64(len(s.Chosen())) < s.Cost() // A rule may bind before the budget does.
	if !p.UnitCosts() && !math.IsInf(cheapest, 1) && spent {
		w.price = 0.7 * cheapest // Below the going rate, so that the budget stays nearly spent.
	}
	for i := range w.thresholds {
		w.thresholds[i] = -streams.Log((float64(i) + 0.5) / float64(len(w.thresholds)))
	}
	w.floors = newFloorPrices(s)
	w.best.Keep(standing(s.Value(), w.rules), s.Cost())
	return w
}

// typicalLoss is the scale of the temperature.
func (w *walk) typicalLoss() int64 {
	losses := make([]int64, 0, len(w.places))
	for _, place := range w.places[firstPlace:] {
		losses = append(losses, place.loss)
	}
	slices.Sort(losses)
	return losses[len(losses)/4]
}

func (w *walk) newPlace() int32 {
	w.places, w.tally = append(w.places, place{}), append(w.tally, 0)
	return int32(len(w.places) - 1)
}

func (w *walk) enter(at int32, set problem.Set) {
	var loss int64
	if w.holders != nil {
		loss = w.enterLevels(at, set)
	} else {
		loss = w.enterCells(at, set)
	}
	w.places[at] = place{set, loss, w.p.Cost(set)}
	w.best.Move(set)
	w.rules.Add(set)
	w.value, w.cost = w.value+loss, w.cost+w.p.Cost(set)
}

func (w *walk) enterCells(at int32, set problem.Set) (loss int64) {
	for _, e := range w.p.Members(set) {
		c := &w.cells[e]
		if c.count == 0 {
			loss, c.owner = loss+c.weight, at
		} else {
			w.places[c.owner].loss -= c.weight
			c.owner = several
		}
		c.count, c.places = c.count+1, c.places^at
	}
	return loss
}

func (w *walk) leave(at int32) {
	old := w.places[at]
	w.best.Move(old.set)
	w.rules.Remove(old.set)
	if w.value, w.cost = w.value-old.loss, w.cost-old.cost; w.holders != nil {
		w.leaveLevels(at, old.set)
		return
	}
	for _, e := range w.p.Members(old.set) {
		c := &w.cells[e]
		if c.count, c.places = c.count-1, c.places^at; c.count <= 1 {
			c.owner = c.places
			w.places[c.owner].loss += c.weight
		}
	}
}

// drop gives up a place for good; the last place takes its number.
func (w *walk) drop(at int32) {
	last := int32(len(w.places) - 1)
	if w.leave(at); at != last {
		set := w.places[last].set
		w.leave(last)
		w.enter(at, set)
	}
	w.places, w.tally, w.weakest = w.places[:last], w.tally[:last], firstPlace
}

// below maps 32 random bits to a number below n.
func below(bits uint64, n int) int { return int(bits & math.MaxUint32 * uint64(n) >> 32) }

// try draws one move, and makes it if the temperature allows its loss.
func (w *walk) try(temperature float64) {
	p, a, b := w.p, w.rng.Uint64(), w.rng.Uint64()
	at := int32(firstPlace + below(a, len(w.places)-firstPlace))
	if w.places[at].loss <= w.places[w.weakest].loss {
		w.weakest = at
	}
	tolerance := float64(temperature * w.thresholds[b%uint64(len(w.thresholds))])
	kind := b >> 10 % 16 // 12 in 16 moves are near a chosen set, the rest anywhere; under a budget 1 is a drop.
	if old := w.places[at]; kind == 15 && w.price > 0 && len(w.places) > firstPlace+1 {
		if float64(old.loss)-float64(w.price*float64(old.cost)) <= tolerance && w.rules.Spares(old.set) {
			w.drop(at)
		}
		return
	}
	var sets []problem.Set
	if members := p.Members(w.places[at].set); kind < 12 && len(members) > 0 {
		sets = p.Covering(members[below(a>>32, len(members))])
	} else {
		sets = p.Covering(problem.Element(below(a>>32, len(w.cells))))
	}
	if len(sets) == 0 {
		return
	}
	in := sets[below(b>>32, len(sets))]
	if w.best.Chosen(in) {
		return
	}
	var out int32
	var delta float64
	if w.rules == nil && w.holders == nil {
		out, delta = w.bestPlace(in, at)
	} else {
		out, delta = w.bestAllowedPlace(in, at, tolerance)
	}
	switch {
	case delta < -tolerance:
		return
	case out == nobody:
		out = w.newPlace()
	default:
		w.leave(out)
	}
	w.enter(out, in)
	if value := standing(w.value, w.rules); value > w.best.Value || value == w.best.Value && w.cost <= w.best.Cost {
		w.best.Keep(value, w.cost) // The last of equals lets a search that follows start somewhere new.
	}
}

// bestPlace returns where a set would do best, nobody meaning a new place, and the
// change in value and saved money. It looks at the places that the set overlaps,
// the weakest, and one more.
func (w *walk) bestPlace(in problem.Set, another int32) (best int32, delta float64) {
	members, cells, tally := w.p.Members(in), w.cells, w.tally
	for _, e := range members {
		tally[cells[e].owner] += cells[e].weight
	}
	gain, cost := tally[nobody], w.p.Cost(in)
	over := w.cost + cost - w.p.Budget()
	delta = math.Inf(-1)
	if over <= 0 && gain > 0 {
		delta = 0
	}
	weigh := func(at int32) {
		place := &w.places[at]
		d := float64(tally[at]-place.loss) + float64(w.price*float64(place.cost))
		if tally[at] = 0; d > delta && place.cost >= over {
			best, delta = at, d
		}
	}
	if len(tally) <= len(members)+4 {
		for at := firstPlace; at < len(tally); at++ {
			weigh(int32(at))
		}
	} else {
		weigh(another)
		weigh(w.weakest)
		for _, e := range members {
			if at := cells[e].owner; at >= firstPlace && tally[at] != 0 {
				weigh(at)
			}
		}
	}
	tally[nobody], tally[several] = 0, 0
	return best, delta + float64(gain) - float64(w.price*float64(cost))
}
