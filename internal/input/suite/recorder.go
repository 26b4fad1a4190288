package suite

import (
	"cmp"
	"strconv"
	"strings"
	"unique"
)

// An item is something that a test can cover.
type item struct {
	File   string // the source file, if it is known
	Line   int32  // from 1, if it is known
	Detail string // the rest of its name, such as " branch 0,1"; empty for a whole line
}

// String returns a name such as "a.py:7".
func (it item) String() string {
	if it.Line == 0 {
		return it.File + it.Detail
	}
	return it.File + ":" + strconv.Itoa(int(it.Line)) + it.Detail
}

// Compare orders items by file and line. Shorter details come first, so numbers are in order.
func (it item) Compare(other item) int {
	return cmp.Or(strings.Compare(it.File, other.File), cmp.Compare(it.Line, other.Line),
		cmp.Compare(len(it.Detail), len(other.Detail)), strings.Compare(it.Detail, other.Detail))
}

// A recorder numbers the items that one goroutine reads. It keeps each once, and none
// of the text that it came from. The zero value is ready to use.
type recorder struct {
	items   []item
	weights []int32
	ids     map[item]int32
	next    int32 // the item after the last one that was asked for
}

// Len returns the number of items.
func (r *recorder) Len() int { return len(r.items) }

// ID returns the number of an item, and adds it with the weight 1 if it is new.
// Reports on one program list its items in one order, so it first tries the next one.
func (r *recorder) ID(it item) int32 {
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

func (r *recorder) add(it item) int32 {
	if r.ids == nil {
		r.ids = map[item]int32{}
	}
	it.File, it.Detail = unique.Make(it.File).Value(), strings.Clone(it.Detail)
	id := int32(len(r.items))
	r.items, r.weights, r.ids[it] = append(r.items, it), append(r.weights, 1), id
	return id
}

// Weigh raises the weight of an item, if it is less.
func (r *recorder) Weigh(id, weight int32) { r.weights[id] = max(r.weights[id], weight) }
