package problem

// A Penalized is like a [Solution], but its gains and losses count penalties, which a
// search may raise, in place of weights. Its value still counts weights.
//
// It holds only what a search can change. The included sets count in its value and cost
// but are not listed as chosen, and an element that they cover, that weighs nothing or
// that no set covers is never listed as uncovered.
type Penalized struct{ counter }

// NewPenalized returns the choice of the included sets alone, with all penalties 0.
func NewPenalized(p *Problem) *Penalized {
	s := &Penalized{newCounter(p, make([]int64, p.NumElements()))}
	for e := range p.Elements() {
		s.cover[e].link, s.uncovered = int32(e), append(s.uncovered, e)
	}
	for _, set := range p.included {
		s.add(set, false)
	}
	s.chosen, s.uncovered = s.chosen[:0], s.uncovered[:0]
	for e := range p.Elements() {
		if s.cover[e].count > 0 || p.Weight(e) == 0 || len(p.Covering(e)) == 0 {
			s.cover[e].count = 2 // No move can matter to it.
		} else {
			s.cover[e].link, s.uncovered = int32(len(s.uncovered)), append(s.uncovered, e)
		}
	}
	return s
}

// Raise adds to the penalty of an uncovered element.
func (s *Penalized) Raise(e Element, by int64) {
	s.weights[e] += by
	change := s.change
	for _, set := range s.p.Covering(e) {
		change[set] += by
	}
}

// Change returns the gain of an unchosen set, or minus the loss of a chosen one.
func (s *Penalized) Change(set Set) int64 { return s.change[set] }
