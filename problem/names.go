package problem

import (
	"fmt"
	"hash/maphash"
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/grasp/grasp/internal/solver/hugepage"
)

// names numbers strings in the order in which they first appear. It holds no
// pointer for each name, so millions of them cost the garbage collector nothing.
type names struct {
	text  string // all names, end to end
	ends  []int  // of each name in text
	arena strings.Builder

	// slots is a hash table with linear probing, at most half full. It is made
	// on first use: most problems are never searched by name.
	slots   []slot
	seed    maphash.Seed
	salt    uint64
	indexed sync.Once
}

// A key holds a short name itself, so that finding it touches one place in
// memory. Of a longer one it holds a hash.
type key struct {
	head uint64
	tail uint32 // three more bytes and, in the top byte, the length plus 1; or longName
}

const (
	shortName = 11 // bytes
	longName  = 1<<32 - 1
)

type slot struct {
	head uint64
	tail uint32 // 0 if the slot is free
	id   int32
}

func (n *names) len() int { return len(n.ends) }

func (n *names) name(id int32) string {
	if id == 0 {
		return n.text[:n.ends[0]]
	}
	return n.text[n.ends[id-1]:n.ends[id]]
}

// snapshot returns the names so far. It shares their memory, which only ever grows.
func (n *names) snapshot() *names { return &names{text: n.text, ends: slices.Clip(n.ends)} }

func (n *names) keyOf(name string) key {
	size := len(name)
	k := key{tail: uint32(size+1) << 24}
	switch { // The pieces may overlap; with the length, they still tell all names apart.
	case size > shortName:
		return key{maphash.String(n.seed, name), longName}
	case size > 8:
		k.head = four(name) | four(name[4:])<<32
		k.tail |= uint32(four(name[size-4:]) >> 8)
	case size >= 4:
		k.head = four(name) | four(name[size-4:])<<32
	case size > 0:
		k.head = uint64(name[0]) | uint64(name[size/2])<<8 | uint64(name[size-1])<<16
	}
	return k
}

func four(s string) uint64 {
	_ = s[3]
	return uint64(uint32(s[0]) | uint32(s[1])<<8 | uint32(s[2])<<16 | uint32(s[3])<<24)
}

// home returns the slot where the search for a key starts.
func (n *names) home(k key) int {
	const odd = 0x9e3779b97f4a7c15
	high, low := bits.Mul64(k.head^n.salt, uint64(k.tail)^odd)
	place, _ := bits.Mul64((high^low)*odd, uint64(len(n.slots)))
	return int(place)
}

// find returns the slot that holds a name, or the free one where it belongs.
func (n *names) find(k key, name string) *slot {
	for at := n.home(k); ; at = (at + 1) & (len(n.slots) - 1) {
		s := &n.slots[at]
		if s.tail == 0 || (key{s.head, s.tail}) == k && (k.tail != longName || n.name(s.id) == name) {
			return s
		}
	}
}

// index makes the hash table if there is none yet.
func (n *names) index() {
	n.indexed.Do(func() {
		n.seed = maphash.MakeSeed()
		n.salt = maphash.String(n.seed, "salt")
		n.slots = hugepage.Make[slot](16 << bits.Len(uint(n.len()/8)))
		for id := range int32(n.len()) {
			k := n.keyOf(n.name(id))
			*n.find(k, n.name(id)) = slot{k.head, k.tail, id}
		}
	})
}

// grow doubles the table. Homes keep their order, so it reads and writes in sequence.
func (n *names) grow() {
	old := n.slots
	n.slots = hugepage.Make[slot](2 * len(old))
	clear(n.slots) // A fresh page that is read before it is written faults twice.
	for _, s := range old {
		if s.tail == 0 {
			continue
		}
		at := n.home(key{s.head, s.tail})
		for n.slots[at].tail != 0 {
			at = (at + 1) & (len(n.slots) - 1)
		}
		n.slots[at] = s
	}
}

// intern returns the number of a name, and gives it one if it is new. It keeps a
// copy of the name, never the caller's memory.
func (n *names) intern(name string) int32 {
	var digits [20]byte
	if n.slots == nil && name == string(strconv.AppendInt(digits[:0], int64(n.len()+1), 10)) {
		return n.append(name) // All names so far count from 1, so this one is new.
	}
	n.index()
	return n.internKey(n.keyOf(name), name)
}

func (n *names) internKey(k key, name string) int32 {
	s := n.find(k, name)
	if s.tail != 0 {
		return s.id
	}
	id := n.append(name)
	if *s = (slot{k.head, k.tail, id}); 2*n.len() > len(n.slots) {
		n.grow()
	}
	return id
}

func (n *names) append(name string) int32 {
	n.arena.Grow(len(name)) // It doubles, where WriteString would grow by a quarter.
	n.arena.WriteString(name)
	n.text = n.arena.String()
	if len(n.ends) == cap(n.ends) {
		n.ends = append(make([]int, 0, 2*len(n.ends)+16), n.ends...)
	}
	n.ends = append(n.ends, len(n.text))
	return int32(n.len() - 1)
}

// batch is the most names that internAll takes.
const batch = 32

// internAll stores intern(list[i]) in ids[i]. It first fetches the home slots of
// all the names in one loop, so that their cache misses overlap.
func (n *names) internAll(ids []Element, list []string) {
	n.index()
	var keys [batch]key
	var homes [batch]int
	var fetched [batch]slot
	for i, name := range list {
		keys[i] = n.keyOf(name)
		homes[i] = n.home(keys[i])
	}
	for i := range list {
		fetched[i] = n.slots[homes[i]]
	}
	for i, name := range list {
		if s := fetched[i]; (key{s.head, s.tail}) == keys[i] && s.tail != longName {
			ids[i] = Element(s.id)
		} else {
			ids[i] = Element(n.internKey(keys[i], name))
		}
	}
}

// lookup returns the number of a known name; kind is "set" or "element".
func (n *names) lookup(kind, name string) (int32, error) {
	n.index()
	if s := n.find(n.keyOf(name), name); s.tail != 0 {
		return s.id, nil
	}
	return 0, &unknownNameError{kind, name, n.snapshot()}
}

// An unknownNameError looks for the nearest name only when its text is wanted.
type unknownNameError struct {
	kind, name string
	known      *names
}

func (e *unknownNameError) Error() string {
	if e.known.len() == 0 {
		return fmt.Sprintf("there is no %s %q", e.kind, e.name)
	}
	if near, alike := e.known.nearest(e.name); alike {
		return fmt.Sprintf("there is no %s %q; the nearest name is %q", e.kind, e.name, near)
	}
	return fmt.Sprintf("there is no %s %q; the %[1]ss have names such as %[3]q", e.kind, e.name, e.known.name(0))
}

// nearest returns the first of the names that take the fewest edits to reach.
// The two are alike if the edits leave at least half of the longer one.
func (n *names) nearest(name string) (near string, alike bool) {
	const compared = 64 // characters; keeps the search linear in the number of names
	fold := func(s string) []rune {
		runes := []rune(strings.ToLower(s))
		return runes[:min(len(runes), compared)]
	}
	want, best, fewest := fold(name), int32(0), compared+1
	for id := range int32(n.len()) {
		if edits := editDistance(want, fold(n.name(id))); edits < fewest {
			best, fewest = id, edits
		}
	}
	return n.name(best), 2*fewest <= max(len(want), len(fold(n.name(best))))
}

func editDistance(a, b []rune) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i, x := range a {
		diagonal := i
		row[0] = i + 1
		for j, y := range b {
			if x != y {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
