package step

import (
	"cmp"
	"math"
	"slices"

	"github.com/grasp/grasp/internal/solver/order"
	"github.com/grasp/grasp/problem"
)

// A sorter ranks candidates, reusing its memory.
type sorter struct {
	top    []int64
	keys   []int64
	short  []int64
	offers []order.Entry
}

// topSum returns the sum of the n highest gains, which stops growing far above any value.
func (s *sorter) topSum(gains []int64, n int) int64 {
	if n == 0 {
		return 0
	}
	top := slices.Grow(s.top[:0], n)[:n] // ascending
	clear(top)
	for _, gain := range gains {
		if gain > top[0] {
			i := 1
			for ; i < n && top[i] < gain; i++ {
				top[i-1] = top[i]
			}
			top[i-1] = gain
		}
	}
	s.top = top
	var sum int64
	for _, gain := range top {
		sum = min(sum+gain, math.MaxInt64/2)
	}
	return sum
}

// sort orders candidates by falling gain, then rising cost, then their numbers XOR salt.
func (s *sorter) sort(p *problem.Problem, c candidates, salt problem.Set) {
	if len(c.sets) < 2 {
		return
	}
	if p.UnitCosts() && slices.Max(c.gains) <= math.MaxInt32 { // The whole order fits in one word.
		s.keys = s.keys[:0]
		for i, set := range c.sets {
			s.keys = append(s.keys, -c.gains[i]<<32|int64(set^salt))
		}
		for i, key := range s.sortKeys(c.gains) {
			c.sets[i], c.gains[i] = problem.Set(key)^salt, -(key >> 32)
		}
		return
	}
	s.offers = s.offers[:0]
	for i, set := range c.sets {
		s.offers = append(s.offers, order.Entry{Ratio: order.Ratio{Amount: c.gains[i], Per: p.Cost(set)}, Set: set ^ salt})
	}
	slices.SortFunc(s.offers, func(a, b order.Entry) int {
		if a.Amount != b.Amount {
			return cmp.Compare(b.Amount, a.Amount)
		}
		return cmp.Or(cmp.Compare(a.Per, b.Per), cmp.Compare(a.Set, b.Set))
	})
	for i, o := range s.offers {
		c.sets[i], c.gains[i] = o.Set^salt, o.Amount
	}
}

// sortKeys returns the keys in order. Most lists are short and their gains close
// together, and then counting is quicker, as it has hardly a branch to mispredict.
func (s *sorter) sortKeys(gains []int64) []int64 {
	const most = 255
	low, high := int64(math.MaxInt64), int64(0)
	for _, gain := range gains {
		low, high = min(low, gain), max(high, gain)
	}
	if len(gains) < 4 || len(gains) > most || high-low >= most {
		slices.Sort(s.keys)
		return s.keys
	}
	var starts [most + 1]uint8 // of each gain's run, from the highest down
	for _, gain := range gains {
		starts[uint8(high-gain)+1]++
	}
	for i := range uint8(high - low) {
		starts[i+1] += starts[i]
	}
	s.short = slices.Grow(s.short[:0], len(gains))
	sorted := s.short[:len(gains)]
	for i, gain := range gains {
		at := &starts[uint8(high-gain)]
		sorted[*at], *at = s.keys[i], *at+1
	}
	for i := 1; i < len(sorted); i++ { // Only those of equal gain can be out of order.
		for j := i; j > 0 && sorted[j] < sorted[j-1]; j-- {
			sorted[j], sorted[j-1] = sorted[j-1], sorted[j]
		}
	}
	return sorted
}
