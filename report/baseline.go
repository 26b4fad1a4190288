package report

import (
	"cmp"
	"slices"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/problem"
)

// A baseline is what an answer is held against: today's sets, or else the included ones alone.
type baseline struct {
	*Answer  // of those sets; of its result, only Selected and Value are set
	services []service
	shifts   []shift // of each element, from it to the answer
}

// A shift says what an answer does to the value of an element.
type shift string

const (
	same   shift = "same"
	gained shift = "gained"
	lost   shift = "lost"
)

// before returns nil if nothing was there before, and for an allocation, which does not go by cover.
func (a *Answer) before() *baseline {
	sets := a.today
	if a.allocated != nil {
		return nil
	} else if a.Start == nil {
		if sets = a.in.Problem.Included(); len(sets) == 0 {
			return nil
		}
	}
	b := &baseline{Answer: &Answer{Elements: a.Elements, in: a.in, ruled: a.ruled}, shifts: slices.Repeat([]shift{same}, a.Elements)}
	for _, set := range sets {
		b.Selected = append(b.Selected, grasp.Pick{Set: set, Name: a.in.Problem.SetName(set)})
	}
	then, now, value := tallyOf(a.ruled, sets), tallyOf(a.ruled, a.Sets()), int64(0)
	for e := range a.in.Problem.Elements() {
		value += then.value(e)
		switch cmp.Or(cmp.Compare(now.value(e), then.value(e)), cmp.Compare(min(now.count(e), 1), min(then.count(e), 1))) {
		case 1:
			b.shifts[e] = gained
		case -1:
			b.shifts[e] = lost
		}
	}
	b.Value, b.services = a.ruled.WeightScale().Float(value), b.Answer.services()
	return b
}

// count returns how many chosen sets cover e, in any band.
func (t *tally) count(e problem.Element) int32 { return t.counts[len(t.counts)-1][e] }

// reached returns the weight that the baseline covers at all.
func (b *baseline) reached() float64 {
	return b.weightOf(func(e problem.Element) bool { return b.services[e].count > 0 })
}

// weight returns that of the elements that have shifted so.
func (b *baseline) weight(how shift) float64 {
	return b.weightOf(func(e problem.Element) bool { return b.shifts[e] == how })
}

func (b *baseline) weightOf(counts func(problem.Element) bool) float64 {
	p, sum := b.in.Problem, int64(0)
	for e := range p.Elements() {
		if counts(e) {
			sum += p.Weight(e)
		}
	}
	return p.WeightScale().Float(sum)
}

func (b *baseline) loadsBySet() map[problem.Set]load {
	loads := map[problem.Set]load{}
	for i, load := range b.loads(b.services) {
		loads[b.Selected[i].Set] = load
	}
	return loads
}
