package problem

// A counter knows who covers what, and from that the gain or loss of every set. It is
// the inside of [Solution] and of [Penalized].
type counter struct {
	p           *Problem
	weights     []int64 // or levels, that gains and losses count; the value counts the problem's own
	value, cost int64
	chosen      []Set
	place       []int32 // of each set in chosen, plus 1; 0 if it is not chosen
	change      []int64 // if the set were added (gain) or removed (-loss)
	cover       []cover
	uncovered   []Element
	short       []int32 // under levels, each element's place in uncovered, and else nil
	tally       *Tally
}

// A cover is the state of one element.
type cover struct {
	count int32 // of the chosen sets that cover it
	// While it is covered: the XOR of those sets, and so the set itself if there
	// is one. While it is not: its place in counter.uncovered, or 0 under levels.
	link int32
}

func newCounter(p *Problem, weights []int64) counter {
	s := counter{
		p: p, weights: weights, place: make([]int32, p.NumSets()), change: make([]int64, p.NumSets()),
		cover: make([]cover, p.NumElements()), uncovered: make([]Element, 0, p.NumElements()), tally: NewTally(p, nil),
	}
	if p.Leveled() {
		s.short = make([]int32, p.NumElements())
	}
	return s
}

// uncoverAll lists every element as one that no set covers.
func (s *counter) uncoverAll() {
	uncovered := s.uncovered[:len(s.cover)]
	for e := range s.cover {
		s.cover[e], uncovered[e] = cover{link: int32(e)}, Element(e)
	}
	for e := range s.short {
		s.cover[e], s.short[e] = cover{}, int32(e)
	}
	s.uncovered = uncovered
}

// Problem returns the problem that s is a solution of.
func (s *counter) Problem() *Problem { return s.p }

// Value returns the weight of the covered elements; under levels, the sum of those that are reached.
func (s *counter) Value() int64 { return s.value }

// Cost returns the cost of the chosen sets.
func (s *counter) Cost() int64 { return s.cost }

// Slack returns what is left of the budget, below zero if it is overspent.
func (s *counter) Slack() int64 { return s.p.budget - s.cost }

// Chosen returns the chosen sets, in no particular order.
func (s *counter) Chosen() []Set { return s.chosen }

// Has reports whether a set is chosen.
func (s *counter) Has(set Set) bool { return s.place[set] != 0 }

// Gain returns the weight that adding a set would cover; 0 if it is chosen or
// excluded.
func (s *counter) Gain(set Set) int64 { return max(s.change[set], 0) }

// Loss returns the weight that removing a set would uncover; 0 if it is not chosen.
func (s *counter) Loss(set Set) int64 { return max(-s.change[set], 0) }

// Uncovered returns the elements that no chosen set covers, in no particular order. Under
// levels they are those that have a level left.
func (s *counter) Uncovered() []Element { return s.uncovered }

// Count returns how many chosen sets cover e.
func (s *counter) Count(e Element) int { return int(s.cover[e].count) }

// Owner returns the chosen set that covers e, if exactly one does.
func (s *counter) Owner(e Element) (set Set, ok bool) {
	c := s.cover[e]
	return Set(c.link), c.count == 1
}

// Add chooses a set, whether or not it fits. It does nothing if the set is chosen.
func (s *counter) Add(set Set) { s.add(set, true) }

// add always keeps the losses up to date, and the gains if it is asked to.
func (s *counter) add(set Set, gains bool) {
	if s.Has(set) {
		return
	}
	if s.short == nil {
		s.change[set] = -s.coverMembers(set, gains)
	} else {
		s.change[set] = -s.shift(set, 1)
	}
	s.cost += s.p.Cost(set)
	s.chosen = append(s.chosen, set)
	s.place[set] = int32(len(s.chosen))
	s.tally.Add(set)
}

// coverMembers returns the set's gain.
func (s *counter) coverMembers(set Set, gains bool) int64 {
	p, change := s.p, s.change
	var gain, value int64
	for _, e := range p.Members(set) {
		c := &s.cover[e]
		switch c.count {
		case 0:
			weight := s.weights[e]
			gain, value = gain+weight, value+p.Weight(e)
			if gains {
				for _, other := range p.Covering(e) {
					change[other] -= weight
				}
			}
			last := s.uncovered[len(s.uncovered)-1]
			s.uncovered[c.link], s.cover[last].link = last, c.link
			s.uncovered, c.link = s.uncovered[:len(s.uncovered)-1], 0
		case 1:
			change[c.link] += s.weights[e]
		}
		c.count++
		c.link ^= int32(set)
	}
	s.value += value
	return gain
}

// Remove drops a set, even an included one. It does nothing if the set is not chosen.
func (s *counter) Remove(set Set) {
	if !s.Has(set) {
		return
	}
	if s.short == nil {
		s.uncoverMembers(set)
	} else if s.change[set] = s.shift(set, -1); s.p.IsExcluded(set) {
		s.change[set] = 0
	}
	s.cost -= s.p.Cost(set)
	last := s.chosen[len(s.chosen)-1]
	s.chosen[s.place[set]-1], s.place[last] = last, s.place[set]
	s.chosen, s.place[set] = s.chosen[:len(s.chosen)-1], 0
	s.tally.Remove(set)
}

func (s *counter) uncoverMembers(set Set) {
	p, change := s.p, s.change
	change[set] = 0
	for _, e := range p.Members(set) {
		c := &s.cover[e]
		c.count--
		c.link ^= int32(set)
		switch c.count {
		case 0:
			weight := s.weights[e]
			s.value -= p.Weight(e)
			for _, other := range p.Covering(e) {
				change[other] += weight
			}
			c.link = int32(len(s.uncovered))
			s.uncovered = append(s.uncovered, e)
		case 1:
			change[c.link] -= s.weights[e]
		}
	}
}
