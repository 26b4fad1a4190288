package localsearch

import (
	"slices"

	"github.com/grasp/grasp/problem"
)

// tableRules are a table's part for levels and constraints. To the table a constraint is an element
// with levels too: each set that it still needs earns a penalty back, and each set too many costs one.
// So tabu search may break constraints on its way, which is how it crosses between tight packings.
type tableRules struct {
	leveled     []stack // of each element, in place of its tableElement; nil without levels
	constraints []stack
	broken      int64   // sets that are lacking or too many, summed over the constraints
	crowds      []crowd // of each column, under a spacing, which is never broken
	// Each penalty starts at the first. None is so high that a set's could add up to barred.
	firstPenalty, highestPenalty int64

	floors *tableFloors // nil without floors
}

// A stack is an element with levels, or a constraint.
type stack struct {
	columns, rows []int32 // that cover it
	levels        []int64 // of an element
	least, most   int     // of a constraint
	unit          int64   // what a level of 1 weighs: the scale, or the penalty
}

// level returns what one more row adds to so many.
func (k *stack) level(count int) int64 {
	switch {
	case count < len(k.levels):
		return k.levels[count]
	case count < k.least:
		return 1
	case count >= k.most:
		return -1
	}
	return 0
}

// scaleFor returns how many of a table's units a unit of weight is. Penalties need finer steps than small weights have.
func scaleFor(p *problem.Problem) int64 {
	const finest = 64
	if p.NumConstraints() == 0 {
		return 1
	}
	return max(1, min(finest, 1<<53/(1+p.Total())))
}

// takeRules sets up an empty table for the rules that are left once s is chosen.
func (t *table) takeRules(s *problem.Solution) {
	p := t.p
	if p.Leveled() {
		t.leveled = make([]stack, p.NumElements())
		for e := range p.Elements() {
			levels := p.Levels(e)
			t.leveled[e] = stack{columns: t.elements[e].columns, levels: levels[min(s.Count(e), len(levels)):], most: p.NumSets() + 1, unit: t.scale}
		}
	}
	tally := problem.NewTally(p, s.Chosen())
	if tally == nil {
		return
	}
	if p.Spaced() {
		t.crowds = make([]crowd, len(t.sets))
	}
	t.constraints, t.floors = make([]stack, p.NumConstraints()), newTableFloors(t, tally)
	for c := range p.Constraints() {
		least, most := p.Range(c)
		t.constraints[c].least, t.constraints[c].most = least-tally.Count(c), most-tally.Count(c)
		t.broken += int64(max(t.constraints[c].least, 0))
	}
	var gains, on, mostOn int64 = 1, 1, 1
	for column, set := range t.sets {
		for _, c := range p.ConstraintsOn(set) {
			t.constraints[c].columns = append(t.constraints[c].columns, int32(column))
		}
		n := int64(len(p.ConstraintsOn(set)))
		gains, on, mostOn = min(gains+t.gain[column], barred), on+n, max(mostOn, n)
	}
	t.highestPenalty = barred / 16 / mostOn
	t.firstPenalty = max(1, gains/on) // A set that breaks all its constraints then gains about nothing.
	for c := range t.constraints {
		t.setPenalty(&t.constraints[c], t.firstPenalty)
	}
}

// A crowd is the rows whose sets are too close to a column's.
type crowd struct{ count, rows int32 } // rows is their XOR

// recrowd counts a row's set into or out of the crowds. A column in a crowd is barred, unless it is
// to take the place of the only row that is too close.
func (t *table) recrowd(row int, set problem.Set, by int32) {
	for column := range t.crowds {
		if !t.p.TooClose(set, t.sets[column]) {
			continue
		}
		c := &t.crowds[column]
		bar := func(amount int64) {
			if c.count > 0 {
				t.gain[column] -= amount
			}
			if c.count == 1 {
				t.rows[c.rows].shared[column] += amount
			}
		}
		bar(-barred)
		c.count, c.rows = c.count+by, c.rows^int32(row)
		bar(barred)
	}
}

// restack counts a row into or out of a stack, and returns the change in the levels that are reached.
func (t *table) restack(k *stack, row int, by int64) int64 {
	if by < 0 {
		k.rows[slices.Index(k.rows, int32(row))], k.rows = k.rows[len(k.rows)-1], k.rows[:len(k.rows)-1]
	}
	others := len(k.rows)
	last, level, next, unit := k.level(max(others-1, 0)), k.level(others), k.level(others+1), by*k.unit
	raise(t.gain, k.columns, unit*(next-level))
	for _, other := range k.rows {
		t.stake(k, int(other), unit*(level-last), unit*(2*level-last-next))
	}
	if t.stake(k, row, unit*level, unit*(level-next)); by > 0 {
		k.rows = append(k.rows, int32(row))
	}
	return by * level
}

// stake adds to a row's loss, and to what it shares with the columns of a stack.
func (t *table) stake(k *stack, row int, loss, shared int64) {
	t.rows[row].loss += loss
	raise(t.rows[row].shared, k.columns, shared)
}

func raise(cells []int64, columns []int32, by int64) {
	if by != 0 {
		for _, c := range columns {
			cells[c] += by
		}
	}
}

// After a move, the penalties of broken constraints rise by one part in so many. If none is
// broken all fall, more slowly. So the search keeps near the edge of what is allowed, and
// learns which constraints are dear.
const penaltyRise, penaltyFall = 8, 16

func (t *table) adaptPenalties() {
	t.adaptBonuses()
	for c := range t.constraints {
		if k := &t.constraints[c]; t.broken == 0 {
			t.setPenalty(k, k.unit-1-k.unit/penaltyFall)
		} else if len(k.rows) < k.least || len(k.rows) > k.most {
			t.setPenalty(k, k.unit+1+(t.firstPenalty+k.unit)/penaltyRise)
		}
	}
}

func (t *table) setPenalty(k *stack, penalty int64) {
	t.addToUnit(k, min(max(penalty, 1), t.highestPenalty)-k.unit)
}

func (t *table) addToUnit(k *stack, by int64) {
	if by == 0 {
		return
	}
	last, level := k.level(max(len(k.rows)-1, 0)), k.level(len(k.rows))
	k.unit += by
	raise(t.gain, k.columns, by*level)
	for _, row := range k.rows {
		t.stake(k, int(row), by*last, by*(last-level))
	}
}
