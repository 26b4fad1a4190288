package order

// A Top keeps the best few of the entries that it is offered.
type Top struct {
	room  int
	worst Entry // of those kept, once there is no more room
	kept  queue // inverted, so that the worst is first
}

// inverted turns the order of entries around, and is its own inverse.
func (a Entry) inverted() Entry { return Entry{Ratio{a.Per, a.Amount}, ^a.Set} }

// Reset forgets all entries, and makes room for n, which must be above zero.
func (t *Top) Reset(n int) { t.room, t.kept, t.worst = n, t.kept[:0], Entry{Ratio: Ratio{0, 1}} }

// Offer keeps e, whose amount must be above zero, if it is among the best so far. Of
// the entries that are per nothing it keeps the first sets.
func (t *Top) Offer(e Entry) {
	switch {
	case !e.Beats(t.worst):
		return
	case len(t.kept) == t.room:
		t.kept[0] = e.inverted()
		t.kept.sink(0)
	default:
		if t.kept = append(t.kept, e.inverted()); len(t.kept) < t.room {
			return
		}
		t.kept.arrange()
	}
	t.worst = t.kept[0].inverted()
}

// Floor returns a score that no entry above it was turned away with: zero while there is room.
func (t *Top) Floor() Ratio { return t.worst.Ratio }

// All yields the entries, in no particular order.
func (t *Top) All(yield func(Entry) bool) {
	for _, e := range t.kept {
		if !yield(e.inverted()) {
			return
		}
	}
}
