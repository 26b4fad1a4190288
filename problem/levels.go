package problem

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
)

// Leveled reports whether some element is worth covering more than once.
func (p *Problem) Leveled() bool { return p.levels.starts != nil }

// Levels returns what the first, second and further chosen sets that cover e add. The first is its
// weight, they never rise, and they end with the last that counts and that some set can give.
func (p *Problem) Levels(e Element) []int64 {
	if !p.Leveled() {
		return p.weights.units[e : e+1 : e+1]
	}
	return p.levels.at(int(e))
}

// Level returns what one more set adds to e, once so many cover it.
func (p *Problem) Level(e Element, count int) int64 { return levelAt(p.Levels(e), count) }

func levelAt(levels []int64, count int) int64 {
	if uint(count) < uint(len(levels)) {
		return levels[count]
	}
	return 0
}

// stackLevels gives each element the levels of the rules. It returns what each would be worth, were
// there sets enough to give it them all.
func (m *model) stackLevels() (worths []int64, _ error) {
	r, weights := m.rules, m.weights.units
	levels := r.Levels
	switch {
	case len(levels) > 0 && (r.Times != 0 || r.ElementTimes != nil):
		return nil, errors.New("levels cannot go with times, which stands for levels of 1")
	case r.ElementTimes != nil && len(r.ElementTimes) != len(weights):
		return nil, fmt.Errorf("there are times for %d elements, but %d elements", len(r.ElementTimes), len(weights))
	case r.Times < 0 || slices.ContainsFunc(r.ElementTimes, func(n int) bool { return n < 0 }):
		return nil, errors.New("times must be 1 or more")
	case len(levels) == 0:
		levels = []float64{1}
	}
	if err := checkFalling("level", levels); err != nil {
		return nil, err
	}
	if end := slices.Index(levels, 0); end > 0 {
		levels = levels[:end]
	}
	repeats := func(e int) int { // of each level
		if r.ElementTimes != nil {
			return cmp.Or(r.ElementTimes[e], r.Times, 1)
		}
		return max(r.Times, 1)
	}
	var repeated float64
	for e, weight := range weights {
		repeated += float64(float64(weight) * float64(repeats(e)))
	}
	product, err := newProducts(m.weights, repeated, levels)
	if err != nil {
		return nil, err
	}
	stack, worths := lists[int64]{starts: make([]int32, 1, len(weights)+1)}, make([]int64, len(weights))
	for e, weight := range weights {
		room := max(1, len(m.covering.at(e)))
		for i := range levels {
			level := product.of(weight, i)
			worths[e] += level * int64(repeats(e))
			for n := repeats(e); n > 0 && room > 0 && (level > 0 || len(stack.items) == int(stack.starts[e])); n, room = n-1, room-1 {
				stack.items = append(stack.items, level)
			}
		}
		stack.close()
	}
	m.setLevels(stack, product.scale)
	m.weights.total, m.weights.rounded = sum(worths), product.rounded
	m.weigh()
	return worths, nil
}

// setLevels takes a list for each element, none of them empty.
func (m *model) setLevels(levels lists[int64], scale Scale) {
	firsts := levels.items
	if m.levels = (lists[int64]{}); len(levels.items) > levels.len() {
		m.levels, firsts = levels, make([]int64, levels.len())
		for e := range firsts {
			firsts[e] = levels.at(e)[0]
		}
	}
	m.weights = newAmounts(firsts, scale)
	m.weights.total = sum(levels.items)
}

func sum(units []int64) (total int64) {
	for _, u := range units {
		total += u
	}
	return total
}

// products multiply weights by levels or shares: exactly, if the sum of them all fits.
type products struct {
	factors []int64
	divisor uint64
	scale   Scale
	rounded bool
}

// newProducts prepares for weights that add up to total, in their own units.
func newProducts(weights amounts, total float64, factors []float64) (*products, error) {
	const largestDivisor = 1e18
	scaled, err := scaleAmounts(factors)
	if err != nil {
		return nil, fmt.Errorf("the levels or shares %w", err)
	}
	p := &products{scaled.units, 1, Scale{weights.scale.decimals + scaled.scale.decimals}, weights.rounded || scaled.rounded}
	for total *= float64(scaled.total); p.scale.decimals > 0 && total > maxScaled && p.divisor < largestDivisor; total /= 10 {
		p.divisor, p.scale.decimals = 10*p.divisor, p.scale.decimals-1
	}
	if total >= maxWhole {
		return nil, fmt.Errorf("the weights times their levels add up to more than the limit of %d; use a larger unit", maxWhole-1)
	}
	return p, nil
}

// of returns a weight times the i-th factor, or 0 past the last.
func (p *products) of(weight int64, i int) int64 {
	high, low := bits.Mul64(uint64(weight), uint64(levelAt(p.factors, i)))
	whole, rest := bits.Div64(high, low, p.divisor)
	p.rounded = p.rounded || rest > 0
	return int64(whole + 2*rest/p.divisor)
}

// inProportion returns the level that is to first as the n-th of the levels is to theirs, rounded up.
func inProportion(first int64, levels []int64, n int) int64 {
	if levels[n] == levels[0] {
		return first
	}
	return min(first, int64(math.Ceil(float64(first)*(float64(levels[n])/float64(levels[0])))))
}

// allLevels returns the levels of one element after another.
func (p *Problem) allLevels() []int64 {
	if p.Leveled() {
		return p.levels.items
	}
	return p.weights.units
}

// clipLevels drops the levels that too few sets are left to reach.
func (m *model) clipLevels() {
	if m.levels.starts == nil {
		return
	}
	clipped := lists[int64]{starts: []int32{0}}
	for e := range m.levels.len() {
		levels := m.levels.at(e)
		clipped.items = append(clipped.items, levels[:min(len(levels), max(1, len(m.covering.at(e))))]...)
		clipped.close()
	}
	m.setLevels(clipped, m.weights.scale)
	m.weigh()
}
