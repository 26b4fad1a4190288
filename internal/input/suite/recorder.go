package suite

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// An Item is something that a test can cover.
type Item struct {
	File   string // the source file, if it is known
	Line   int32  // from 1, if it is known
	Detail string // the rest of its name, such as " branch 0,1"; empty for a whole line
}

// String returns a name such as "a.py:7".
func (it Item) String() string {
	if it.Line == 0 {
		return it.File + it.Detail
	}
	return it.File + ":" + strconv.Itoa(int(it.Line)) + it.Detail
}

// Compare orders items by file and line. Shorter details come first, so numbers are in order.
func (it Item) Compare(other Item) int {
	return cmp.Or(strings.Compare(it.File, other.File), cmp.Compare(it.Line, other.Line),
		cmp.Compare(len(it.Detail), len(other.Detail)), strings.Compare(it.Detail, other.Detail))
}

// A Recorder numbers the items that one goroutine reads. It keeps each once, and none
// of the text that it came from. The zero value is ready to use.
type Recorder struct {
	items   []Item
	weights []int32
	ids     map[Item]int32
	files   map[string]string
	next    int32 // the item after the last one that was asked for
}

// Len returns the number of items.
func (r *Recorder) Len() int { return len(r.items) }

// ID returns the number of an item, and adds it with the weight 1 if it is new.
// Reports on one program list its items in one order, so it first tries the next one.
func (r *Recorder) ID(it Item) int32 {
	id := r.next
	if int(id) >= len(r.items) || r.items[id] != it {
		var known bool
		if id, known = r.ids[it]; !known {
			id = r.add(it)
		}
	}
	r.next = id + 1
	return id
}

func (r *Recorder) add(it Item) int32 {
	if r.ids == nil {
		r.ids, r.files = map[Item]int32{}, map[string]string{}
	}
	file, known := r.files[it.File]
	if !known {
		file = strings.Clone(it.File)
		r.files[file] = file
	}
	it.File, it.Detail = file, strings.Clone(it.Detail)
	id := int32(len(r.items))
	r.items, r.weights, r.ids[it] = append(r.items, it), append(r.weights, 1), id
	return id
}

// Weigh raises the weight of an item, if it is less.
func (r *Recorder) Weigh(id, weight int32) { r.weights[id] = max(r.weights[id], weight) }

// Merge returns the items of all recorders in order, with their weights. places[i][id]
// is where the item with that number in recorder i went. The order does not depend on
// which recorder read what.
func Merge(recorders []*Recorder) (items []Item, weights []int32, places [][]int32) {
	var all Recorder
	places = make([][]int32, len(recorders))
	for i, r := range recorders {
		places[i] = make([]int32, len(r.items))
		for id, it := range r.items {
			places[i][id] = all.ID(it)
			all.Weigh(places[i][id], r.weights[id])
		}
	}
	items = slices.SortedFunc(slices.Values(all.items), Item.Compare)
	weights = make([]int32, len(items))
	sorted := make([]int32, len(items))
	for place, it := range items {
		id := all.ID(it)
		sorted[id], weights[place] = int32(place), all.weights[id]
	}
	for _, ids := range places {
		for i, id := range ids {
			ids[i] = sorted[id]
		}
	}
	return items, weights, places
}
