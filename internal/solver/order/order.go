// Package order ranks sets as greedy does: by an exact ratio, in a lazy priority queue.
package order

import (
	"cmp"
	"iter"
	"math/bits"

	"github.com/grasp/grasp/problem"
)

// A Ratio is an amount per another, such as gain per cost. Neither is below zero.
type Ratio struct{ Amount, Per int64 }

// Compare is exact. Any amount per nothing is above every other ratio, and two of
// that kind go by their amounts.
func (a Ratio) Compare(b Ratio) int {
	if a.Per == b.Per {
		return cmp.Compare(a.Amount, b.Amount)
	}
	aHigh, aLow := bits.Mul64(uint64(a.Amount), uint64(b.Per))
	bHigh, bLow := bits.Mul64(uint64(b.Amount), uint64(a.Per))
	if aHigh != bHigh {
		return cmp.Compare(aHigh, bHigh)
	}
	return cmp.Compare(aLow, bLow)
}

// An Entry is a set with its score.
type Entry struct {
	Ratio
	Set problem.Set
}

// Beats prefers the higher score, and then the set that comes first.
func (a Entry) Beats(b Entry) bool {
	if a.Per == b.Per { // The usual case is worth sparing a call.
		return a.Amount > b.Amount || a.Amount == b.Amount && a.Set < b.Set
	}
	order := a.Compare(b.Ratio)
	return order > 0 || order == 0 && a.Set < b.Set
}

// BestFirst yields each time the set of the highest score, and none whose score is
// zero. Scores may fall meanwhile, but not rise, so that a set that is on top and
// up to date is the best. Most says for how many sets to make room.
func BestFirst(sets iter.Seq[problem.Set], most int, score func(problem.Set) Ratio) iter.Seq[problem.Set] {
	return func(yield func(problem.Set) bool) {
		q := make(queue, 0, most)
		for set := range sets {
			if now := score(set); now.Amount > 0 {
				q = append(q, Entry{now, set})
			}
		}
		q = q.inBuckets(score, yield)
		for q.arrange(); len(q) > 0; q.sink(0) {
			switch now := score(q[0].Set); {
			case now.Amount > 0 && now != q[0].Ratio:
				q[0].Ratio = now
			case now.Amount == 0 || yield(q[0].Set):
				q[0], q = q[len(q)-1], q[:len(q)-1]
			default:
				return
			}
		}
	}
}

// A queue is a binary heap with the best entry first.
type queue []Entry

func (q queue) arrange() {
	for i := len(q)/2 - 1; i >= 0; i-- {
		q.sink(i)
	}
}

func (q queue) sink(i int) {
	for 2*i+1 < len(q) {
		child := 2*i + 1
		if child+1 < len(q) && q[child+1].Beats(q[child]) {
			child++
		}
		if !q[child].Beats(q[i]) {
			return
		}
		q[i], q[child], i = q[child], q[i], child
	}
}
