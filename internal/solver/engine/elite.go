package engine

import (
	"cmp"
	"slices"
)

// A Subset is an answer that chooses among numbered items.
type Subset[A any, Item cmp.Ordered] interface {
	Items() []Item // ascending
	Beats(other A) bool
}

// An Elite is a pool of good answers that differ from each other, best first.
type Elite[A Subset[A, Item], Item cmp.Ordered] []A

const (
	eliteSize = 10 // the usual size for path relinking
	// Answers are similar if they differ in at most one item in so many: a path between
	// them would hold nothing that a local search misses.
	similarOneIn = 16
)

// Admit adds an answer, unless a similar one is at least as good. It takes the
// place of all the similar ones that it beats, or else of the worst.
func (e *Elite[A, Item]) Admit(a A) { e.AdmitAmong(a, eliteSize, similarOneIn) }

// AdmitAmong is Admit for a pool of any size, whose answers differ in more than one item in so many.
func (e *Elite[A, Item]) AdmitAmong(a A, size, oneIn int) {
	similar := func(b A) bool { return len(Lacking(a.Items(), b.Items())) <= len(a.Items())/oneIn }
	if slices.ContainsFunc(*e, func(b A) bool { return !a.Beats(b) && similar(b) }) {
		return
	}
	pool := slices.DeleteFunc(*e, similar)
	at := 0
	for at < len(pool) && !a.Beats(pool[at]) {
		at++
	}
	pool = slices.Insert(pool, at, a)
	*e = pool[:min(len(pool), size)]
}

// Lacking returns the items of a that b lacks. Both are ascending.
func Lacking[Item cmp.Ordered](a, b []Item) (items []Item) {
	for _, item := range a {
		for len(b) > 0 && b[0] < item {
			b = b[1:]
		}
		if len(b) == 0 || b[0] != item {
			items = append(items, item)
		}
	}
	return items
}
