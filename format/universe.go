package format

import (
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/table"
)

// A universe is a list that may only say which elements there are, as textbooks write it
// above the sets. Read as a set, it would be the whole answer.
type universe struct {
	name string
	size int
}

// see takes each list, with the number of those before it.
func (u *universe) see(name string, list []string, before int) {
	if len(name) == len("universe") && strings.EqualFold(name, "universe") || before == 0 && (name == "U" || strings.EqualFold(name, "elements")) {
		u.name, u.size = name, len(slices.Compact(slices.Sorted(slices.Values(list))))
	}
}

// excludeUniverse excludes such a list if it has every element, unless the user has named the format.
func (r *reader) excludeUniverse(d *table.Document) {
	const fewest = 2 // other sets
	if u := r.universe; u.size > 0 && u.size == r.b.NumElements() && r.b.NumSets() > fewest && !r.stated {
		r.b.Exclude(u.name)
		d.Notef(0, "%s was taken for the list of all elements, and is never chosen; if it is a set, use --format %s", table.Quote(u.name), r.Format)
	}
}
