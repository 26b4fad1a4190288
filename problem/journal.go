package problem

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"math/bits"
	"slices"

	"github.com/grasp/grasp/internal/solver/hugepage"
)

// A journal holds memberships in the order in which they were added. It fills
// one block after another, and so never copies what it has.
type journal struct {
	// A block is a sequence of records: a set, a count, and so many elements.
	blocks [][]Element
	last   int // where the last record starts in the last block
	size   int // memberships
}

func (j *journal) add(s Set, elements []Element) {
	const header, smallest, largest = 2, 1 << 6, 1 << 22
	for len(elements) > 0 {
		at := len(j.blocks) - 1
		if at < 0 || cap(j.blocks[at])-len(j.blocks[at]) <= header {
			j.blocks = append(j.blocks, hugepage.Make[Element](min(smallest+j.size, largest))[:0])
			at++
		}
		block := j.blocks[at]
		if len(block) == 0 || Set(block[j.last]) != s {
			j.last, block = len(block), append(block, Element(s), 0)
		}
		n := min(len(elements), cap(block)-len(block))
		block[j.last+1] += Element(n)
		j.blocks[at], elements = append(block, elements[:n]...), elements[n:]
		j.size += n
	}
}

func (j *journal) records() iter.Seq2[Set, []Element] {
	return func(yield func(Set, []Element) bool) {
		for _, block := range j.blocks {
			for len(block) > 0 {
				end := 2 + block[1]
				if !yield(Set(block[0]), block[2:end]) {
					return
				}
				block = block[end:]
			}
		}
	}
}

// group returns the elements of each set, sorted and without repeats.
func (j *journal) group(sets, elements int) (lists[Element], error) {
	if j.size > math.MaxInt32 {
		return lists[Element]{}, fmt.Errorf("%d memberships are more than the %d that a problem holds", j.size, math.MaxInt32)
	}
	foreign := func(e Element) bool { return e < 0 || int(e) >= elements }
	next := make([]int32, sets)
	for s, members := range j.records() {
		if s < 0 || int(s) >= sets || slices.ContainsFunc(members, foreign) {
			return lists[Element]{}, errors.New("AddMembers was given a set or an element that is not from this builder")
		}
		next[s] += int32(len(members))
	}
	grouped := lists[Element]{make([]int32, sets+1), hugepage.Make[Element](j.size)}
	for s, n := range next { // Each length becomes the place of its set's next element.
		next[s], grouped.starts[s+1] = grouped.starts[s], grouped.starts[s]+n
	}
	for s, members := range j.records() {
		next[s] += int32(copy(grouped.items[next[s]:], members))
	}

	lengths := next
	inParts(sets, partsFor(j.size), func(_, from, to int) {
		sorter := sorter{elements: elements}
		for s := from; s < to; s++ {
			lengths[s] = int32(sorter.sort(grouped.at(s)))
		}
	})
	var end int32
	for s, n := range lengths {
		if start := grouped.starts[s]; start != end {
			copy(grouped.items[end:], grouped.items[start:start+n])
		}
		grouped.starts[s], end = end, end+n
	}
	grouped.starts[sets], grouped.items = end, grouped.items[:end]
	return grouped, nil
}

// A sorter sorts lists of elements.
type sorter struct {
	elements int
	seen     []uint64 // a bit for each element; all 0 between lists
}

// sort does what slices.Sort and slices.Compact do, and returns the new length.
func (s *sorter) sort(list []Element) int {
	const shortList, wordsPerElement = 48, 32 // where each way of sorting stops being the quickest
	words := (s.elements + 63) / 64
	switch {
	case slices.IsSorted(list):
	case len(list) <= shortList:
		sortShort(list)
	case wordsPerElement*len(list) < words:
		slices.Sort(list)
	default:
		return s.sortByBits(list, words)
	}
	return len(slices.Compact(list))
}

// sortShort is an insertion sort without branches, which random lists would mispredict.
func sortShort(list []Element) {
	for i, x := range list {
		for j, y := range list[:i] {
			list[j], x = min(x, y), max(x, y)
		}
		list[i] = x
	}
}

// sortByBits suits a list that holds a fair share of all elements.
func (s *sorter) sortByBits(list []Element, words int) int {
	if s.seen == nil {
		s.seen = make([]uint64, words)
	}
	for _, e := range list {
		s.seen[e>>6] |= 1 << (e & 63)
	}
	n := 0
	for i, word := range s.seen {
		for ; word != 0; word &= word - 1 {
			list[n] = Element(64*i + bits.TrailingZeros64(word))
			n++
		}
	}
	clear(s.seen)
	return n
}
