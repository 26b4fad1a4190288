package search

import (
	"cmp"
	"container/heap"
	"iter"
	"math/bits"
	"slices"

	"github.com/grasp/grasp/problem"
)

// A Ratio is an amount per another, such as gain per cost.
type Ratio struct{ Amount, Per int64 }

// Compare is exact. Any amount per nothing is above every other ratio.
func (a Ratio) Compare(b Ratio) int {
	aHigh, aLow := bits.Mul64(uint64(a.Amount), uint64(b.Per))
	bHigh, bLow := bits.Mul64(uint64(b.Amount), uint64(a.Per))
	return cmp.Or(cmp.Compare(aHigh, bHigh), cmp.Compare(aLow, bLow))
}

// BestFirst yields each time the set of the highest score, and none whose score is
// zero. Scores may fall meanwhile, but not rise, so that a set that is on top and
// up to date is the best.
func BestFirst(sets iter.Seq[problem.Set], score func(problem.Set) Ratio) iter.Seq[problem.Set] {
	return func(yield func(problem.Set) bool) {
		var queue scoredSets
		for set := range sets {
			if now := score(set); now.Amount > 0 {
				queue = append(queue, scoredSet{now, set})
			}
		}
		for heap.Init(&queue); len(queue) > 0; {
			top := &queue[0]
			switch now := score(top.set); {
			case now.Amount > 0 && now != top.Ratio:
				top.Ratio = now
				heap.Fix(&queue, 0)
			case now.Amount == 0 || yield(top.set):
				heap.Pop(&queue)
			default:
				return
			}
		}
	}
}

type scoredSet struct {
	Ratio
	set problem.Set
}

// scoredSets is a heap with the highest ratio on top.
type scoredSets []scoredSet

func (h *scoredSets) Len() int      { return len(*h) }
func (h *scoredSets) Swap(i, j int) { (*h)[i], (*h)[j] = (*h)[j], (*h)[i] }
func (h *scoredSets) Push(x any)    { *h = append(*h, x.(scoredSet)) }

func (h *scoredSets) Less(i, j int) bool {
	a, b := (*h)[i], (*h)[j]
	return cmp.Or(b.Compare(a.Ratio), cmp.Compare(b.Amount, a.Amount), cmp.Compare(a.set, b.set)) < 0
}

func (h *scoredSets) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

// Ranked orders sets best first, by what each adds to those above it, and returns
// those gains too. The sets that add nothing come last.
func Ranked(p *problem.Problem, sets []problem.Set) (ranked []problem.Set, gains []int64) {
	covered, placed := make([]bool, p.NumElements()), make([]bool, p.NumSets())
	gain := func(set problem.Set) Ratio {
		r := Ratio{Per: 1}
		for _, e := range p.Members(set) {
			if !covered[e] {
				r.Amount += p.Weight(e)
			}
		}
		return r
	}
	for _, some := range []iter.Seq[problem.Set]{BestFirst(slices.Values(sets), gain), slices.Values(sets)} {
		for set := range some {
			if !placed[set] {
				ranked, gains, placed[set] = append(ranked, set), append(gains, gain(set).Amount), true
				for _, e := range p.Members(set) {
					covered[e] = true
				}
			}
		}
	}
	return ranked, gains
}
