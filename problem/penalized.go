package problem

// A Penalized is like a [Solution], but its gains and losses count penalties, which a
// search may raise, in place of weights. Its value still counts weights.
//
// It holds only what a search can change. The included sets count in its value and cost
// but are not listed as chosen, and an element that they cover, that weighs nothing or
// that no set covers is never listed as uncovered.
//
// It is low-level: see the package comment.
type Penalized struct {
	counter
	sole     []Element // scratch, as is overlaps
	overlaps []Overlap
}

// NewPenalized returns the choice of the included sets alone, with all penalties 0.
func NewPenalized(p *Problem) *Penalized {
	s := &Penalized{counter: newCounter(p, make([]int64, len(p.allLevels())))}
	s.uncoverAll()
	for _, set := range p.included {
		s.add(set, false)
	}
	s.chosen, s.uncovered = s.chosen[:0], s.uncovered[:0]
	for e := range p.Elements() {
		switch c, levels := s.cover[e], int32(len(p.Levels(e))); {
		case c.count >= levels || p.Weight(e) == 0 || len(p.Covering(e)) == 0:
			s.cover[e].count = levels + 1 // No move can matter to it.
		case s.short == nil:
			s.cover[e].link, s.uncovered = int32(len(s.uncovered)), append(s.uncovered, e)
		default:
			s.short[e], s.uncovered = int32(len(s.uncovered)), append(s.uncovered, e)
		}
	}
	return s
}

// Raise adds to the penalty of an uncovered element, and in proportion to its further levels.
func (s *Penalized) Raise(e Element, by int64) {
	if s.short != nil {
		levels, count := s.levelsOf(e), s.Count(e)
		next, last := levels[count], levelAt(levels, count-1)
		for n := range levels {
			levels[n] += inProportion(by, s.p.Levels(e), n)
		}
		s.spread(e, levels[count]-next, last-levelAt(levels, count-1))
		return
	}
	s.weights[e] += by
	change := s.change
	for _, set := range s.p.Covering(e) {
		change[set] += by
	}
}

// Change returns the gain of an unchosen set, or minus the loss of a chosen one.
func (s *Penalized) Change(set Set) int64 { return s.change[set] }

// Penalty returns the penalty of an element.
func (s *Penalized) Penalty(e Element) int64 {
	if s.short != nil {
		return s.levelsOf(e)[0]
	}
	return s.weights[e]
}

// An Overlap is a chosen set, and what it would lose by leaving once another has entered.
type Overlap struct {
	Set  Set
	Loss int64
}

// Overlaps returns the chosen sets whose loss would fall if in were added. A set may be
// listed more than once. The list is valid until the next call.
func (s *Penalized) Overlaps(in Set) []Overlap {
	if s.short != nil {
		return s.leveledOverlaps(in)
	}
	members, cover, change := s.p.Members(in), s.cover, s.change
	if len(s.overlaps) < len(members) {
		s.overlaps, s.sole = make([]Overlap, 2*len(members)), make([]Element, 2*len(members))
	}
	sole, n := s.sole, 0
	for _, e := range members { // Written so that it has no branch to mispredict.
		if sole[n] = e; cover[e].count == 1 {
			n++
		}
	}
	sole = sole[:n]
	overlaps := s.overlaps[:n]
	for _, e := range sole {
		change[cover[e].link] += s.weights[e]
	}
	for i, e := range sole {
		overlaps[i] = Overlap{Set(cover[e].link), -change[cover[e].link]}
	}
	for _, e := range sole {
		change[cover[e].link] -= s.weights[e]
	}
	return overlaps
}

func (s *Penalized) leveledOverlaps(in Set) []Overlap {
	stakes := s.overlaps[:0] // Each holds its stake at first.
	for set, stake := range s.Stakes(in) {
		if !s.p.IsIncluded(set) {
			stakes, s.change[set] = append(stakes, Overlap{set, stake}), s.change[set]+stake
		}
	}
	n := len(stakes)
	for _, o := range stakes[:n] {
		stakes = append(stakes, Overlap{o.Set, -s.change[o.Set]})
	}
	for _, o := range stakes[:n] {
		s.change[o.Set] -= o.Loss
	}
	s.overlaps = stakes
	return stakes[n:]
}
