package order

import (
	"slices"

	"github.com/grasp/grasp/problem"
)

// longQueue is the length from which a heap misses the cache at most of its steps.
const longQueue = 1 << 12

// inBuckets does what [BestFirst] does with its heap, for a long queue of small whole scores:
// it keeps a list for each score, and goes through each in order. It returns the entries that
// are left for the heap, which is all of them if the scores are of another kind.
func (q queue) inBuckets(score func(problem.Set) Ratio, yield func(problem.Set) bool) queue {
	if len(q) < longQueue || slices.ContainsFunc(q, func(e Entry) bool { return e.Per != 1 || e.Amount > int64(len(q)) }) {
		return q
	}
	var buckets [][]problem.Set
	for _, e := range q {
		if more := int(e.Amount) + 1 - len(buckets); more > 0 {
			buckets = append(buckets, make([][]problem.Set, more)...)
		}
		buckets[e.Amount] = append(buckets[e.Amount], e.Set)
	}
	for amount := int64(len(buckets) - 1); amount > 0; amount-- {
		slices.Sort(buckets[amount])
		for i, set := range buckets[amount] {
			switch now := score(set); {
			case now.Per != 1:
				buckets[amount] = buckets[amount][i:]
				return q[:0].with(buckets[:amount+1])
			case now.Amount == amount:
				if !yield(set) {
					return nil
				}
			case now.Amount > 0:
				buckets[now.Amount] = append(buckets[now.Amount], set)
			}
		}
	}
	return nil
}

func (q queue) with(buckets [][]problem.Set) queue {
	for amount, sets := range buckets {
		for _, set := range sets {
			q = append(q, Entry{Ratio{int64(amount), 1}, set})
		}
	}
	return q
}
