package localsearch

import "github.com/grasp/grasp/problem"

// tableFloors are a table's part for floors. The elements of a floor earn a bonus, which rises while
// the floor is short and falls while all are met, as the penalties of constraints do.
type tableFloors struct {
	tally    *problem.Tally // of the rows, and of the sets outside the table
	elements [][]problem.Element
	bonuses  []int64 // for each unit of weight, beside the table's scale
	lacks    []int64 // of each floor, when the table was empty
	highest  int64   // of a bonus, so that no sum comes near barred
	// To set the bonuses takes a pass over the table, so a large one does it once in so many moves.
	period, moves int
}

const cheapPass, longestPeriod = 1 << 16, 16 // memberships, and moves

func newTableFloors(t *table, tally *problem.Tally) *tableFloors {
	n := t.p.NumFloors()
	if n == 0 {
		return nil
	}
	f := &tableFloors{tally, make([][]problem.Element, n), make([]int64, n), make([]int64, n), min(1<<16, barred/16/(1+t.p.Total())), min(1+t.p.NumMemberships()/cheapPass, longestPeriod), 0}
	for floor := range n {
		f.lacks[floor] = tally.Lack(floor)
	}
	for e := range t.p.Elements() {
		if floor := t.p.FloorOf(e); floor >= 0 && len(t.elements[e].columns) > 0 {
			f.elements[floor] = append(f.elements[floor], e)
		}
	}
	return f
}

func (f *tableFloors) move(set problem.Set, by int) {
	switch {
	case f == nil:
	case by > 0:
		f.tally.Add(set)
	default:
		f.tally.Remove(set)
	}
}

// feasible reports whether the rows keep all constraints and floors.
func (t *table) feasible() bool {
	return t.broken == 0 && (t.floors == nil || t.floors.tally.Deficit() == 0)
}

// trueValue returns the value of the rows without bonuses. Under levels it never has them.
func (t *table) trueValue() int64 {
	value := t.value
	if f := t.floors; f != nil && t.leveled == nil {
		for floor, bonus := range f.bonuses {
			value -= bonus * (f.lacks[floor] - f.tally.Lack(floor))
		}
	}
	return value
}

func (t *table) adaptBonuses() {
	f := t.floors
	if f == nil {
		return
	}
	if f.moves++; f.moves%f.period != 0 {
		return
	}
	for floor, bonus := range f.bonuses {
		switch {
		case f.tally.Lack(floor) > 0:
			t.setBonus(floor, min(bonus+1+(t.scale+bonus)/penaltyRise, f.highest))
		case bonus > 0:
			t.setBonus(floor, max(bonus-1-bonus/penaltyFall, 0))
		}
	}
}

func (t *table) setBonus(floor int, bonus int64) {
	by := bonus - t.floors.bonuses[floor]
	t.floors.bonuses[floor] = bonus
	for _, at := range t.floors.elements[floor] {
		if t.leveled != nil {
			t.addToUnit(&t.leveled[at], by)
			continue
		}
		e, more := &t.elements[at], by*t.p.Weight(at)
		switch e.weight += more; e.count {
		case 0:
			raise(t.gain, e.columns, more)
			continue
		case 1:
			t.rows[e.rows].loss += more
			raise(t.rows[e.rows].shared, e.columns, more)
		}
		t.value += more
	}
}
