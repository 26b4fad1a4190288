package step

import "github.com/grasp/grasp/problem"

// A ruledOverlay serves a problem with rules. An element's open weight is its next level, and a
// set that a rule bars gains nothing. So gains still only fall, which is all that a step needs.
type ruledOverlay struct {
	*listOverlay
	counts []int32 // of each element
	taken  []bool
	tally  *problem.Tally
	pushed []problem.Set
}

func newRuledOverlay(p *problem.Problem, chosen []problem.Set) *ruledOverlay {
	o := &ruledOverlay{
		listOverlay: &listOverlay{p: p, open: make([]int64, p.NumElements())},
		counts:      make([]int32, p.NumElements()), taken: make([]bool, p.NumSets()), tally: problem.NewTally(p, nil),
	}
	for e := range p.Elements() {
		o.open[e] = p.Weight(e)
	}
	for _, set := range chosen {
		o.enter(set)
	}
	return o
}

// enter and leave change what lies below the pushed sets. Leave returns the set's loss.
func (o *ruledOverlay) enter(set problem.Set) {
	o.push(set)
	o.keep()
}

func (o *ruledOverlay) leave(set problem.Set) (loss int64) {
	for _, e := range o.p.Members(set) {
		o.counts[e]--
		o.open[e] = o.p.Level(e, int(o.counts[e]))
		loss += o.open[e]
	}
	o.taken[set] = false
	o.tally.Remove(set)
	return loss
}

func (o *ruledOverlay) push(set problem.Set) {
	o.marks, o.pushed, o.taken[set] = append(o.marks, len(o.closed)), append(o.pushed, set), true
	for _, e := range o.p.Members(set) {
		o.counts[e]++
		if next := o.p.Level(e, int(o.counts[e])); next != o.open[e] {
			o.closed, o.open[e] = append(o.closed, closing{e, o.open[e] - next}), next
		}
	}
	o.tally.Add(set)
}

func (o *ruledOverlay) pop() { o.popLoss() }

func (o *ruledOverlay) popLoss() int64 {
	last := len(o.pushed) - 1
	set := o.pushed[last]
	o.closed, o.marks, o.pushed = o.closed[:o.marks[last]], o.marks[:last], o.pushed[:last]
	return o.leave(set)
}

func (o *ruledOverlay) keep() {
	o.listOverlay.keep()
	o.pushed = o.pushed[:0]
}

func (o *ruledOverlay) fits(set problem.Set) bool { return !o.taken[set] && o.tally.Fits(set) }

func (o *ruledOverlay) gains(gains []int64, sets []problem.Set) {
	for i, set := range sets {
		if gains[i] = 0; o.fits(set) {
			o.listOverlay.gains(gains[i:], sets[i:i+1])
		}
	}
}
