package problem

import (
	"runtime"
	"sync"

	"github.com/grasp/grasp/internal/solver/hugepage"
)

// lists holds many short lists in one array.
type lists[T ~int32 | ~int64] struct {
	starts []int32 // list i is items[starts[i]:starts[i+1]]
	items  []T
}

func (l *lists[T]) at(i int) []T {
	end := l.starts[i+1]
	return l.items[l.starts[i]:end:end]
}

func (l *lists[T]) len() int { return len(l.starts) - 1 }

// close ends a list with the items that were appended since the last.
func (l *lists[T]) close() { l.starts = append(l.starts, int32(len(l.items))) }

// transpose lists the sets of each element, leaving out the excluded sets. It serves
// constraints and their sets in the same way.
func transpose[S, E ~int32](members lists[E], elements int, roles []role) lists[S] {
	// Each part has a range of sets, and its own stretch of every element's list.
	next := make([][]int32, min(partsFor(len(members.items)), 1+len(members.items)/(1+elements)))
	inParts(len(roles), len(next), func(part, from, to int) {
		counts := make([]int32, elements)
		for s := from; s < to; s++ {
			if roles[s] != excluded {
				for _, e := range members.at(s) {
					counts[e]++
				}
			}
		}
		next[part] = counts
	})
	starts := make([]int32, elements+1)
	for e := range elements {
		end := starts[e]
		for _, counts := range next {
			counts[e], end = end, end+counts[e]
		}
		starts[e+1] = end
	}
	items := hugepage.Make[S](int(starts[elements]))
	inParts(len(roles), len(next), func(part, from, to int) {
		places := next[part]
		for s := from; s < to; s++ {
			if roles[s] != excluded {
				for _, e := range members.at(s) {
					items[places[e]] = S(s)
					places[e]++
				}
			}
		}
	})
	return lists[S]{starts, items}
}

// partsFor returns how many goroutines are worth starting for so many memberships.
func partsFor(memberships int) int {
	const leastEach, most = 1 << 18, 8
	return max(1, min(memberships/leastEach, runtime.GOMAXPROCS(0), most))
}

// inParts splits the numbers below n into ranges, and does them all at once.
func inParts(n, parts int, do func(part, from, to int)) {
	bound := func(part int) int { return int(int64(n) * int64(part) / int64(parts)) }
	var others sync.WaitGroup
	for part := 1; part < parts; part++ {
		others.Go(func() { do(part, bound(part), bound(part+1)) })
	}
	do(0, 0, bound(1))
	others.Wait()
}
