package step

import (
	"math/bits"
	"slices"

	"github.com/grasp/grasp/problem"
)

// mostListed is how many sets a maskOverlay can hold: one for each bit of a word.
const mostListed = 64

// A maskOverlay serves a short list of sets. Each element that two of them share has a
// mask of those that cover it, so a push costs only the set's overlaps, and a gain is
// looked up. It must give the numbers of the listOverlay that it was loaded from.
type maskOverlay struct {
	slots  []uint8  // of each listed set, its place in the list
	masks  []uint64 // of each element; all 0 between loads
	shared []overlap
	starts [mostListed + 1]int // slot i has shared[starts[i]:starts[i+1]]
	listed int
	stack  []int64  // the gains of all listed sets: at first, and after each push
	pushed []uint64 // likewise, the mask of the pushed sets
	seen   []problem.Element
}

// An overlap is weight that the sets of a mask all cover.
type overlap struct {
	mask   uint64
	weight int64
}

func newMaskOverlay(p *problem.Problem) *maskOverlay {
	return &maskOverlay{slots: make([]uint8, p.NumSets()), masks: make([]uint64, p.NumElements())}
}

// load lists the candidates, which must have their true gains on top of base.
func (o *maskOverlay) load(base *listOverlay, c candidates) {
	masks, open := o.masks, base.open
	var ends [mostListed]int
	seen := o.seen[:0]
	for i, set := range c.sets {
		o.slots[set] = uint8(i)
		members := base.p.Members(set)
		n := len(seen)
		seen = slices.Grow(seen, len(members))[:n+len(members)]
		for _, e := range members {
			seen[n] = e
			n += int(uint64(-open[e]) >> 63) // 1 if it is open; a branch would be mispredicted
		}
		for _, e := range seen[ends[max(i-1, 0)]:n] {
			masks[e] |= 1 << i
		}
		seen, ends[i] = seen[:n], n
	}
	shared, from := o.shared[:0], 0
	for i, end := range ends[:len(c.sets)] {
		for _, e := range seen[from:end] {
			mask := masks[e]
			if n := len(shared); n > o.starts[i] && shared[n-1].mask == mask { // as neighbours on a map often do
				shared[n-1].weight += open[e]
			} else if mask != 1<<i {
				shared = append(shared, overlap{mask, open[e]})
			}
		}
		o.starts[i+1], from = len(shared), end
	}
	for _, e := range seen {
		masks[e] = 0
	}
	o.shared, o.seen, o.listed = shared, seen, len(c.sets)
	o.stack, o.pushed = append(o.stack[:0], c.gains...), append(o.pushed[:0], 0)
}

func (o *maskOverlay) top() []int64 { return o.stack[len(o.stack)-o.listed:] }

func (o *maskOverlay) push(set problem.Set) {
	slot, pushed := o.slots[set], o.pushed[len(o.pushed)-1]
	o.stack, o.pushed = append(o.stack, o.top()...), append(o.pushed, pushed|1<<slot)
	gains := o.top()
	for _, x := range o.shared[o.starts[slot]:o.starts[slot+1]] {
		if x.mask&pushed == 0 {
			for others := x.mask &^ (1 << slot); others != 0; others &= others - 1 {
				gains[bits.TrailingZeros64(others)] -= x.weight
			}
		}
	}
	gains[slot] = 0
}

func (o *maskOverlay) pop() {
	o.stack, o.pushed = o.stack[:len(o.stack)-o.listed], o.pushed[:len(o.pushed)-1]
}

func (o *maskOverlay) gains(gains []int64, sets []problem.Set) {
	top := o.top()
	for i, set := range sets {
		gains[i] = top[o.slots[set]]
	}
}
