package relax

import (
	"slices"

	"github.com/grasp/grasp/problem"
)

// This file has what cuts add to the relaxation. They are the zero-half cuts of Caprara and Fischetti.
//
// Take an odd number 2h + 1 of elements, and count for each chosen set the pairs that it covers among
// them: half of its members there, rounded down. If no element is covered twice, that makes at most h
// pairs, and each surplus cover allows one more. A fractional solution may have more: half each of
// three sets that cover two of three elements.
//
// A cut's multiplier v is a price on each pair, and the bound gets h v. It holds as long as no element's
// multiplier is below the summed v of its cuts, since a surplus cover then pays for the pair that it allows.
// Like that of a constraint with a most, it is kept as a number below zero.

// A cut is immutable.
type cut struct {
	elements []problem.Element // ascending
	sets     []problem.Set     // once for each pair that it covers
}

func (c cut) pairs() float64 { return float64(len(c.elements) / 2) }

// cuts are those of one relaxation. They are immutable too.
type cuts struct {
	list   []cut
	starts []int32 // of each set, in onSets
	onSets []int32
}

func indexCuts(list []cut, sets int) cuts {
	if len(list) == 0 {
		return cuts{}
	}
	starts := make([]int32, sets+2)
	for _, c := range list {
		for _, set := range c.sets {
			starts[set+2]++
		}
	}
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	onSets := make([]int32, starts[sets+1])
	for i, c := range list {
		for _, set := range c.sets {
			onSets[starts[set+1]] = int32(i)
			starts[set+1]++
		}
	}
	return cuts{list, starts, onSets}
}

// on returns the cuts in which a set covers a pair, once for each.
func (c *cuts) on(set problem.Set) []int32 {
	if c.starts == nil {
		return nil
	}
	return c.onSets[c.starts[set]:c.starts[set+1]]
}

// firstCut is the number of the first cut's multiplier.
func (r *Relaxation) firstCut() int {
	return r.View.Problem.NumElements() + r.View.Problem.NumConstraints()
}

func (r *Relaxation) cutMultipliers() []float64 { return r.u[r.firstCut():] }

// setCuts gives the relaxation other cuts, with their multipliers.
func (r *Relaxation) setCuts(list []cut, multipliers []float64) {
	r.cuts, r.u = indexCuts(list, r.View.Problem.NumSets()), append(r.u[:r.firstCut()], multipliers...)
	if len(list) > 0 && r.surplus == nil {
		r.surplus = make([]float64, r.View.Problem.NumElements())
	}
}

// inheritCuts takes over the cuts of a wider relaxation that are in use. One that has lost an element, or two of
// whose elements have merged, says no more than the elements do.
func (r *Relaxation) inheritCuts(wider *Relaxation, link *problem.Restriction) {
	if len(wider.cuts.list) == 0 {
		return
	}
	numbers := make([]problem.Set, wider.View.Problem.NumSets()) // plus 1
	for set, original := range link.Sets {
		numbers[original] = problem.Set(set + 1)
	}
	var list []cut
	var multipliers []float64
	sets := make([]problem.Set, 0, len(wider.cuts.onSets))
	for i, c := range wider.cuts.list {
		v, elements := wider.cutMultipliers()[i], make([]problem.Element, len(c.elements))
		for j, e := range c.elements {
			elements[j] = link.Elements[e]
		}
		if slices.Sort(elements); v == 0 || elements[0] < 0 || len(slices.Compact(elements)) < len(c.elements) {
			continue
		}
		first := len(sets)
		for _, set := range c.sets {
			if numbers[set] > 0 {
				sets = append(sets, numbers[set]-1)
			}
		}
		list, multipliers = append(list, cut{elements, sets[first:]}), append(multipliers, v)
	}
	if r.setCuts(list, multipliers); len(list) == 0 {
		return
	}
	for original, e := range link.Elements {
		if e >= 0 {
			r.surplus[e] = max(r.surplus[e], wider.surplus[original])
		}
	}
}

// sound returns the elements' multipliers, each raised to the summed prices of its cuts.
func (d *descent) sound() []float64 {
	if len(d.cuts.list) == 0 {
		return d.u
	}
	d.raised = append(d.raised[:0], make([]float64, d.p.NumElements())...)
	u, up := d.raised, 1+float64(d.roundoff())
	for i, c := range d.cuts.list {
		for _, e := range c.elements {
			u[e] -= d.cutMultipliers()[i]
		}
	}
	for e, prices := range u {
		u[e] = max(d.u[e], prices*up)
	}
	return u
}

// cutsTerm is to the cuts what constraintsTerm is to the constraints.
func (r *Relaxation) cutsTerm() (term, size float64) {
	for i, c := range r.cuts.list {
		v := -r.cutMultipliers()[i]
		term += float64(v * c.pairs())
		size += float64(4 * v * (c.pairs() + float64(len(c.sets))))
	}
	return term, size
}

// A workingSurplus is how often an element is covered beyond what counts. It steps like the share
// of a set that has no cost and takes cover away, from the element's row and from those of its cuts.
type workingSurplus struct {
	element        problem.Element
	rows           []problem.Element
	stride         float64
	start, current float64
}

// cutScales guess how large each cut's multiplier may get.
func (r *Relaxation) cutScales() []float64 {
	scales := make([]float64, len(r.cuts.list))
	for i, c := range r.cuts.list {
		least := r.View.Problem.Weight(c.elements[0])
		for _, e := range c.elements {
			least = min(least, r.View.Problem.Weight(e))
		}
		scales[i] = float64(max(least, 1))
	}
	return scales
}

// workOnSurpluses adds to the working list the surplus of each element that has a row, and a cut with one.
func (d *descent) workOnSurpluses() {
	d.surpluses = d.surpluses[:0]
	if len(d.cuts.list) == 0 {
		return
	}
	if d.cutsOf == nil {
		d.cutsOf = make([][]problem.Element, d.p.NumElements())
		for i, c := range d.cuts.list {
			for _, e := range c.elements {
				d.cutsOf[e] = append(d.cutsOf[e], problem.Element(d.firstCut()+i))
			}
		}
	}
	for e := range d.p.Elements() {
		if len(d.cutsOf[e]) == 0 || d.rowOf[e] == 0 {
			d.surplus[e] = 0
			continue
		}
		first := len(d.members)
		size := d.join(e, float64(d.p.Weight(e)))
		for _, c := range d.cutsOf[e] {
			if d.rowOf[c] != 0 {
				size += d.join(c, d.scales[int(c)-d.p.NumElements()])
			}
		}
		if size > 0 {
			d.surpluses = append(d.surpluses, workingSurplus{e, d.members[first:], 1 / (d.balance * size), d.surplus[e], d.surplus[e]})
		}
	}
}

// stepSurpluses raises the surplus of an element whose cuts ask more than its multiplier. It returns
// the squared length of the step.
func (d *descent) stepSurpluses(pull float64) (moved float64) {
	for i := range d.surpluses {
		s := &d.surpluses[i]
		next := max(0, s.current-float64(s.stride*sum(d.current, s.rows)))
		step := next - s.current
		if reflected := next + step; reflected != 0 {
			for _, row := range s.rows {
				d.cover[row] -= reflected
			}
		}
		d.surplus[s.element], moved = next, moved+step*step/s.stride
		s.current = next + step + float64(pull*(s.start-next-step))
	}
	d.work += int64(15 * len(d.surpluses))
	return moved
}
