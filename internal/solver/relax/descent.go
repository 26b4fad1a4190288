package relax

import (
	"context"
	"math"
	"slices"

	"github.com/grasp/grasp/problem"
)

// A descent takes subgradient steps on the multipliers. As in the volume algorithm,
// the direction comes from a fractional solution x and not from the last knapsack
// alone; here x takes steps of its own, which makes it the primal-dual method of
// Chambolle and Pock. Steps are reflected and pulled towards the start of their
// round, after Halpern, and rounds restart as in Lu and Yang's method for linear
// programs.
//
// Only a working list of promising sets moves, which makes steps both cheaper and
// longer. All sets are priced between rounds, so the bound holds for all.
type descent struct {
	*Relaxation
	p     *problem.Problem
	worth []float64
	work  int64
	// scales stand for the weights of constraints and cuts, in the lengths of steps.
	scales     []float64
	floors     []floorRows
	lastBound  float64 // under floors, the best so far,
	idleRounds int     // and the rounds since

	// The working list, and a row for each element in it. Members are numbered by
	// row, which keeps the steps in cache however large the problem is.
	sets    []workingSet
	shares  []share // of each of sets, apart for findRate
	members []problem.Element
	rows    []row
	rowOf   []problem.Element // of each element and then each constraint, plus 1
	current []float64         // the multipliers that the next step starts from
	cover   []float64         // how often each row is covered

	surpluses []workingSurplus
	cutsOf    [][]problem.Element // of each element, by the numbers of their multipliers
	raised    []float64           // scratch
}

type workingSet struct {
	set            problem.Set
	members        []problem.Element
	stride         float64
	start, current float64 // its share: at the round's start, and now
}

// A share is a set's next one, as it depends on the rate.
type share struct {
	ahead, slope float64 // at a rate of 0, and its fall with the rate
	cost         float64
}

type row struct {
	element        problem.Element
	weight, stride float64
	start, u       float64
	// need is the number of its levels if they are all equal, as one is. It is 0 if they
	// fall, and for a constraint.
	need float64
}

func newDescent(r *Relaxation) *descent {
	p := r.View.Problem
	d := &descent{Relaxation: r, p: p, worth: make([]float64, p.NumSets()), rowOf: make([]problem.Element, len(r.u)), scales: append(scalesOf(p), r.cutScales()...)}
	d.review()
	return d
}

// workOn starts a round on the given sets. Strides are as long as Pock and
// Chambolle's diagonal rule allows.
func (d *descent) workOn(sets []problem.Set) {
	slices.Sort(sets)
	sets = slices.Compact(sets)
	clear(d.rowOf)
	memberships := 0
	for _, set := range sets {
		memberships += len(d.p.Members(set)) + len(d.p.ConstraintsOn(set)) + len(d.cuts.on(set))
	}
	d.sets, d.members = slices.Grow(d.sets[:0], len(sets)), slices.Grow(d.members[:0], memberships)
	d.shares = slices.Grow(d.shares[:0], len(sets))
	d.rows, d.current, d.cover = d.rows[:0], d.current[:0], d.cover[:0]
	for _, set := range sets {
		first, size := len(d.members), 0.0
		for _, e := range d.p.Members(set) {
			size += d.join(e, d.boosted(e, d.p.Weight(e)))
		}
		for _, c := range d.p.ConstraintsOn(set) {
			size += d.join(problem.Element(d.p.NumElements()+int(c)), d.scales[c])
		}
		for _, c := range d.cuts.on(set) {
			size += d.join(problem.Element(d.firstCut()+int(c)), d.scales[d.p.NumConstraints()+int(c)])
		}
		if x := d.x[set]; size > 0 {
			stride, cost := 1/(d.balance*size), float64(d.p.Cost(set))
			d.sets, d.shares = append(d.sets, workingSet{set, d.members[first:], stride, x, x}), append(d.shares, share{0, stride * cost, cost})
		}
	}
	d.workOnSurpluses()
	for i := range d.rows {
		d.rows[i].stride = d.balance * d.rows[i].weight / d.cover[i]
	}
	d.sortIntoFloors()
	d.work += int64(4 * memberships)
}

// join makes a row the next member of the working list, and returns its weight.
func (d *descent) join(e problem.Element, weight float64) float64 {
	if d.rowOf[e] == 0 {
		d.rows = append(d.rows, row{element: e, weight: weight, start: d.u[e], u: d.u[e], need: needOf(d.p, e)})
		d.current, d.cover, d.rowOf[e] = append(d.current, d.u[e]), append(d.cover, 0), problem.Element(len(d.rows))
	}
	d.members = append(d.members, d.rowOf[e]-1)
	d.cover[d.rowOf[e]-1]++
	return weight
}

// sum adds up the values of the members, in a fixed order that hides the latency of addition.
func sum[T ~int32](values []float64, members []T) float64 {
	var a, b, c, d float64
	for ; len(members) >= 4; members = members[4:] {
		a, b, c, d = a+values[members[0]], b+values[members[1]], c+values[members[2]], d+values[members[3]]
	}
	for _, e := range members {
		a += values[e]
	}
	return a + b + (c + d)
}

// round takes steps until they have shrunk well, and then reviews. Early rounds
// are short, as the working list is still far from right.
func (d *descent) round(ctx context.Context) {
	longest := min(max(d.steps/2, 20), 60)
	if len(d.cuts.list) > 0 { // They make for narrow valleys, along which a restart loses its way.
		longest *= 2
	}
	var first float64
	for n := 1; n <= longest && ctx.Err() == nil; n++ {
		d.steps++
		pull := 1 / float64(n+1)
		moved := d.stepShares(pull) + d.stepSurpluses(pull)
		d.stepBonuses()
		moved += d.stepMultipliers(pull)
		if n == 1 {
			first = moved
		}
		if n >= 10 && moved <= first/25 {
			break
		}
	}
	for e := range d.p.Elements() {
		if d.rowOf[e] == 0 { // Nothing in the list covers it, so its multiplier could only rise.
			d.u[e] = d.boosted(e, d.p.Weight(e))
		}
	}
	clear(d.u[d.p.NumElements():]) // One without a row holds whatever the list does.
	for _, row := range d.rows {
		d.u[row.element] = row.u
	}
	d.rebalance()
	d.review()
}

// stepShares moves x towards the sets of high worth, within the budget. It returns
// the squared length of the step.
func (d *descent) stepShares(pull float64) (moved float64) {
	for i := range d.sets {
		s := &d.sets[i]
		d.shares[i].ahead = s.current + float64(s.stride*sum(d.current, s.members))
		d.work += int64(len(s.members) + 20)
	}
	if !d.priced {
		d.findRate()
	}
	cover := d.cover
	clear(cover)
	for i := range d.sets {
		s := &d.sets[i]
		x := d.shares[i].at(d.rate)
		step := x - s.current
		if reflected := x + step; reflected != 0 {
			for _, e := range s.members {
				cover[e] += reflected
			}
			d.work += int64(len(s.members))
		}
		d.x[s.set], moved = x, moved+step*step/s.stride
		s.current = x + step + float64(pull*(s.start-x-step))
	}
	return moved
}

func (s share) at(rate float64) float64 { return clamp(s.ahead-float64(rate*s.slope), 1) }

func clamp(x, most float64) float64 { return min(max(x, 0), most) }

// findRate finds the rate at which the shares spend the budget, by Newton's method
// from the last one, with bisection as a safeguard.
func (d *descent) findRate() {
	budget, low, high := float64(d.p.Budget()), -1.0, math.Inf(1)
	tolerance := 1e-9 * float64(max(len(d.shares), 64)) / 64 // A long list is not worth a pass for the last digits.
	if budget == 0 {                                         // Only sets that cost nothing are usable.
		return
	}
	for range 60 {
		excess, slope := -budget, 0.0
		for _, s := range d.shares {
			x := s.at(d.rate)
			var inside uint64 // All ones if x is between 0 and 1; a branch here would often be mispredicted.
			if math.Float64bits(x)-1 < math.Float64bits(1)-1 {
				inside = math.MaxUint64
			}
			excess += float64(x * s.cost)
			slope += math.Float64frombits(inside & math.Float64bits(s.slope*s.cost))
		}
		if math.Abs(excess) <= tolerance*budget || excess < 0 && d.rate == 0 {
			return
		}
		if excess > 0 {
			low = d.rate
		} else {
			high = d.rate
		}
		switch next := max(0, d.rate+excess/slope); {
		case next > low && next < high:
			d.rate = next
		case math.IsInf(high, 1):
			d.rate = max(4*d.rate, float64(d.p.Coverable())/budget/1024)
		default:
			d.rate = (max(low, 0) + high) / 2
		}
	}
}

// stepMultipliers raises u where x covers too little, and lowers it elsewhere.
func (d *descent) stepMultipliers(pull float64) (moved float64) {
	current, cover := d.current[:len(d.rows)], d.cover[:len(d.rows)]
	for e := range d.rows {
		row := &d.rows[e]
		u := clamp(current[e]+float64(row.stride*(row.need-cover[e])), row.weight)
		if row.need == 0 {
			u = d.ruledStep(row, current[e]-float64(row.stride*cover[e]))
		}
		step := u - current[e]
		if step != 0 {
			moved += step * step / row.stride
		}
		row.u, current[e] = u, u+step+float64(pull*(row.start-u-step))
	}
	d.work += int64(5 * len(d.rows))
	return moved
}

// rebalance gives longer strides to whichever of u and x has had further to go.
func (d *descent) rebalance() {
	var inX, inU float64
	for _, s := range d.sets {
		step := d.x[s.set] - s.start
		inX += step * step / s.stride
	}
	for _, s := range d.surpluses {
		step := d.surplus[s.element] - s.start
		inX += step * step / s.stride
	}
	for _, row := range d.rows {
		if step := row.u - row.start; step != 0 {
			inU += step * step / row.stride
		}
	}
	if inX > 0 && inU > 0 {
		d.balance = min(max(d.balance*math.Sqrt(math.Sqrt(inU/inX)), 1e-2), 1e2)
	}
}

// fractionalValue returns the weight that x covers.
func (d *descent) fractionalValue() (value float64) {
	clear(d.cover)
	for _, s := range d.sets {
		if x := d.x[s.set]; x > 0 {
			for _, e := range s.members {
				d.cover[e] += x
			}
			if d.priced {
				value -= float64(x * float64(d.p.Cost(s.set)))
			}
		}
	}
	for _, s := range d.surpluses {
		for _, row := range s.rows {
			d.cover[row] -= d.surplus[s.element]
		}
	}
	for e, row := range d.rows {
		value += float64(d.valueOf(row, d.cover[e]))
	}
	return value - d.bonusValue()
}
