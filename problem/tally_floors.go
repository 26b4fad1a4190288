package problem

import (
	"iter"
	"slices"
)

// A floorTally is the part of a [Tally] that follows the floors. It counts the cover for itself, so
// that no search has to.
type floorTally struct {
	p       *Problem
	counts  []int32 // of each element
	lacks   []int64 // of each floor; below zero, what it has to spare
	short   int     // floors that lack something
	deficit int64   // what they lack together

	// The floors that a move touches, and what it adds to each. The shifts are all 0 between moves.
	touched []int32
	shifts  []int64

	// A search tries many sets in the place of one. So this remembers, until the next move, the last
	// set that was to leave and a floor that cannot spare it, or none.
	leaving Set
	missing int
}

func newFloorTally(p *Problem) *floorTally {
	if p.floors == nil {
		return nil
	}
	t := &floorTally{p: p, leaving: none, counts: make([]int32, p.NumElements()), lacks: make([]int64, p.NumFloors()), shifts: make([]int64, p.NumFloors())}
	for floor, need := range p.floors.needs {
		t.setLack(floor, need)
	}
	return t
}

func (t *floorTally) clone() *floorTally {
	if t == nil {
		return nil
	}
	c := *t
	c.counts, c.lacks, c.shifts, c.touched = slices.Clone(t.counts), slices.Clone(t.lacks), slices.Clone(t.shifts), nil
	return &c
}

func (t *floorTally) setLack(floor int, lack int64) {
	before, after := max(t.lacks[floor], 0), max(lack, 0)
	t.lacks[floor], t.deficit, t.short = lack, t.deficit+after-before, t.short+int(min(after, 1)-min(before, 1))
}

// count moves a set into or out of the counts, and notes in the shifts what that does.
func (t *floorTally) count(set Set, by int32) {
	p, of, counts := t.p, t.p.floors.of, t.counts
	leveled, weights, shifts := p.Leveled(), p.weights.units, t.shifts
	for _, e := range p.Members(set) {
		others, floor := counts[e]+min(by, 0), of[e]
		if counts[e] += by; others > 0 && !leveled || floor == none {
			continue
		}
		level := weights[e]
		if others > 0 {
			level = p.Level(e, int(others))
		}
		if shifts[floor] == 0 {
			t.touched = append(t.touched, floor)
		}
		shifts[floor] += int64(by) * level
	}
}

// drain yields the shifts that are not 0, and clears them all.
func (t *floorTally) drain(yield func(int, int64) bool) {
	more := true
	for _, floor := range t.touched {
		shift := t.shifts[floor]
		if t.shifts[floor] = 0; shift != 0 && more {
			more = yield(int(floor), shift)
		}
	}
	t.touched = t.touched[:0]
}

func (t *floorTally) move(set Set, by int32) {
	t.leaving = none
	t.count(set, by)
	for floor, shift := range t.drain {
		t.setLack(floor, t.lacks[floor]-shift)
	}
}

// try notes the shifts of a move, and leaves the counts as they were.
func (t *floorTally) try(out, in Set) {
	var entering, leaving []Element
	if in != none {
		entering = t.p.Members(in)
		t.count(in, 1)
	}
	if out != none {
		leaving = t.p.Members(out)
		t.count(out, -1)
	}
	for _, e := range entering {
		t.counts[e]--
	}
	for _, e := range leaving {
		t.counts[e]++
	}
}

// allows reports whether a move takes nothing from a floor that cannot spare it.
func (t *floorTally) allows(out, in Set) bool {
	if t == nil {
		return true
	}
	if t.leaving != out {
		t.leaving, t.missing = out, t.harmed(out, none)
	}
	return t.missing == none || in != none && t.p.floors.touchedBy(t.p)[in]&(1<<(t.missing%64)) != 0 && t.harmed(out, in) == none
}

// harmed returns a floor from which a move takes more than it can spare, or none.
func (t *floorTally) harmed(out, in Set) int {
	t.try(out, in)
	for floor, shift := range t.drain {
		if shift < min(t.lacks[floor], 0) {
			return floor
		}
	}
	return none
}

// Lack returns how much more value a floor needs. Below zero, it has so much to spare.
func (t *Tally) Lack(floor int) int64 { return t.floors.lacks[floor] }

// Deficit returns what the floors lack together: 0 if all are met.
func (t *Tally) Deficit() int64 {
	if t == nil || t.floors == nil {
		return 0
	}
	return t.floors.deficit
}

// Shifts yields each floor whose value would change if the chosen set out gave way to the unchosen
// set in, with that change. Either may be -1, for no set. It costs the sizes of both, and
// the choice must stay as it is meanwhile.
func (t *Tally) Shifts(out, in Set) iter.Seq2[int, int64] {
	return func(yield func(int, int64) bool) {
		if t != nil && t.floors != nil {
			t.floors.try(out, in)
			t.floors.drain(yield)
		}
	}
}
