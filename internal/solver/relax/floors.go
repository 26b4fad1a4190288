package relax

import (
	"math"
	"slices"

	"github.com/grasp/grasp/problem"
)

// This file has what floors add to the relaxation.
//
// The multiplier of a floor is a bonus b >= 0: its elements count 1 + b times their weight, and the
// bound pays back b times what the floor needs. A solution that meets the floor loses nothing by that.
//
// A bonus has no step of its own. Before the elements' multipliers step, it goes to where the cover
// that their step implies just meets the floor, much as the rate goes to where the shares spend the budget.

// bonusesFor returns a copy of the bonuses for a narrower problem, in which some floors may be met.
func bonusesFor(p *problem.Problem, wider []float64) []float64 {
	bonuses := make([]float64, p.NumFloors())
	for floor := range min(len(bonuses), len(wider)) {
		if p.Needed(floor) > 0 {
			bonuses[floor] = wider[floor]
		}
	}
	return bonuses
}

// boosted returns a level of an element, with its bonus.
func (r *Relaxation) boosted(e problem.Element, level int64) float64 {
	if len(r.bonuses) > 0 {
		if floor := r.View.Problem.FloorOf(e); floor >= 0 {
			return float64((1 + r.bonuses[floor]) * float64(level))
		}
	}
	return float64(level)
}

// floorsTerm returns what the bound pays back, and a multiple of all that may cancel out for the bonuses.
func (r *Relaxation) floorsTerm() (owed, size float64) {
	p := r.View.Problem
	for floor, bonus := range r.bonuses {
		owed += float64(bonus * float64(p.Needed(floor)))
		size = max(size, float64(4*(1+bonus)*float64(p.Coverable())))
	}
	return owed, size + float64(float64(len(r.bonuses))*owed)
}

// floorRows are the levels of a floor's elements that the working list covers.
type floorRows struct {
	levels []floorLevel
	total  float64
}

type floorLevel struct {
	row, n int32 // It is the n-th of that row.
	level  float64
	// The step implies that so much of it is covered: at a bonus of 0, and more for each unit of bonus.
	base, slope float64
}

// forFloors adds to a working list. One that cannot meet a floor sends its bonus far off, and the next
// list then lacks what another needs. So a list only grows while the bound does not fall, and a short one has all sets.
func (d *descent) forFloors(sets []problem.Set) []problem.Set {
	const shortList = 64
	if len(d.bonuses) == 0 {
		return sets
	}
	if d.idleRounds++; d.proof.bound < d.lastBound || d.lastBound == 0 {
		d.idleRounds, d.lastBound = 0, d.proof.bound
	}
	switch {
	case d.p.NumSets() <= shortList:
		return slices.DeleteFunc(slices.Collect(d.p.Sets()), func(set problem.Set) bool { return !usable(d.p, set) })
	case d.idleRounds > 0:
		for _, s := range d.sets {
			sets = append(sets, s.set)
		}
	}
	return sets
}

// circling reports whether the bound has long stood still under floors. Where one is only just
// within reach, the steps go round its multiplier in wide circles, and branching gets further.
func (d *descent) circling() bool {
	const patience = 6
	return d.idleRounds >= patience
}

func (d *descent) sortIntoFloors() {
	if len(d.bonuses) == 0 {
		return
	}
	if d.floors == nil {
		d.floors = make([]floorRows, len(d.bonuses))
	}
	for i := range d.floors {
		d.floors[i] = floorRows{levels: d.floors[i].levels[:0]}
	}
	for i, row := range d.rows {
		if int(row.element) >= d.p.NumElements() || d.p.FloorOf(row.element) < 0 {
			continue
		}
		f := &d.floors[d.p.FloorOf(row.element)]
		for n, level := range d.p.Levels(row.element) {
			if level > 0 {
				f.levels = append(f.levels, floorLevel{row: int32(i), n: int32(n), level: float64(level), slope: float64(level) / row.stride})
				f.total += float64(level)
			}
		}
	}
}

const (
	// highestBonus keeps the sums precise. Where floors cannot be met, the bound is below zero long before.
	highestBonus = 1e6
	// bonusSteps is the most of Newton's method. It starts from the last bonus, and mostly takes two.
	bonusSteps = 20
)

// stepBonuses sets each bonus, and with it the weights of its rows.
func (d *descent) stepBonuses() {
	for floor := range d.floors {
		f, before := &d.floors[floor], d.bonuses[floor]
		for i := range f.levels {
			l := &f.levels[i]
			l.base = l.slope - d.current[l.row]/d.rows[l.row].stride + d.cover[l.row] - float64(l.n)
		}
		// One step may double a weight at most: the list may lack the sets that would meet the floor.
		d.bonuses[floor] = f.bonusFor(float64(d.p.Needed(floor)), before, min(1+float64(2*before), highestBonus))
		for _, l := range f.levels {
			if l.n == 0 {
				d.rows[l.row].weight = float64((1 + d.bonuses[floor]) * l.level)
			}
		}
		d.work += int64(8 * len(f.levels))
	}
}

// bonusFor returns a bonus up to high at which need is covered, or the nearest.
func (f *floorRows) bonusFor(need, bonus, high float64) float64 {
	if need > f.total { // No bonus would do until the list has more sets. A slow rise brings them in.
		const rise = 0.02
		return min(bonus+float64(rise*(1+bonus)), high)
	}
	low := -1.0
	for range bonusSteps {
		lack, slope := need, 0.0
		for _, l := range f.levels {
			covered := l.base + float64(bonus*l.slope)
			switch {
			case covered >= 1:
				lack -= l.level
			case covered > 0 || l.n == 0: // Below 0, the first level's bonus is all that holds the multiplier down.
				lack, slope = lack-float64(l.level*covered), slope+float64(l.level*l.slope)
			}
		}
		if math.Abs(lack) <= 1e-9*need || lack < 0 && bonus == 0 {
			break
		}
		if lack > 0 {
			low = bonus
		} else {
			high = bonus
		}
		if next := max(0, bonus+lack/slope); next > low && next < high {
			bonus = next
		} else {
			bonus = (max(low, 0) + high) / 2
		}
	}
	return bonus
}

// bonusValue returns what to take from the value of the rows at the present cover: the bonuses in their
// weights, and more for a missed floor than missing it can have gained.
func (d *descent) bonusValue() (value float64) {
	for floor, f := range d.floors {
		var covered, boosted float64
		for _, l := range f.levels {
			part := float64(l.level * clamp(d.cover[l.row]-float64(l.n), 1))
			if covered += part; d.rows[l.row].need > 0 {
				boosted += part
			}
		}
		bonus := d.bonuses[floor]
		value += float64(bonus*boosted) + float64((1+float64(2*bonus))*max(0, float64(d.p.Needed(floor))-covered))
	}
	return value
}
