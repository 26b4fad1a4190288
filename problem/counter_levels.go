package problem

import "iter"

// This file has what the counter does where an element is worth covering more than once.
// Every chosen set that covers it then has a stake in it, and not only a sole one.

// levelsOf returns the levels of e that gains and losses count.
func (s *counter) levelsOf(e Element) []int64 {
	starts := s.p.levels.starts
	return s.weights[starts[e]:starts[e+1]]
}

// shift counts a set into or out of its elements, and returns its gain. The caller sets its change.
func (s *counter) shift(set Set, by int32) (gain int64) {
	p := s.p
	for _, e := range p.Members(set) {
		c, levels := &s.cover[e], s.levelsOf(e)
		others := int(c.count + min(by, 0))
		c.count, c.link = c.count+by, c.link^int32(set)
		if others > len(levels) {
			continue
		}
		level := levelAt(levels, others)
		gain, s.value = gain+level, s.value+int64(by)*levelAt(p.levels.at(int(e)), others)
		s.spread(e, int64(by)*(levelAt(levels, others+1)-level), int64(by)*(levelAt(levels, max(others-1, 0))-level))
		switch {
		case others != len(levels)-1:
		case by > 0:
			last := s.uncovered[len(s.uncovered)-1]
			s.uncovered[s.short[e]], s.short[last] = last, s.short[e]
			s.uncovered = s.uncovered[:len(s.uncovered)-1]
		default:
			s.short[e], s.uncovered = int32(len(s.uncovered)), append(s.uncovered, e)
		}
	}
	return gain
}

// spread adds one amount to the change of the unchosen sets that cover e, and another to that of the chosen.
func (s *counter) spread(e Element, unchosen, chosen int64) {
	if unchosen == 0 && chosen == 0 {
		return
	}
	change, place := s.change, s.place
	for _, set := range s.p.Covering(e) {
		by := unchosen
		if place[set] != 0 {
			by = chosen
		}
		change[set] += by
	}
}

// Stake returns how much less a chosen set that covers e would lose by leaving, were one more
// set to cover e. Without levels that is the weight of an element that one set covers, and else 0.
//
// It is low-level: see the package comment.
func (s *counter) Stake(e Element) int64 {
	count := int(s.cover[e].count)
	switch {
	case s.short != nil && count > 0:
		levels := s.levelsOf(e)
		return levelAt(levels, count-1) - levelAt(levels, count)
	case count == 1:
		return s.weights[e]
	}
	return 0
}

// Stakes yields each stake that a chosen set has in an element of in.
//
// It is low-level: see the package comment.
func (s *counter) Stakes(in Set) iter.Seq2[Set, int64] {
	return func(yield func(Set, int64) bool) {
		for _, e := range s.p.Members(in) {
			if s.short == nil && s.cover[e].count != 1 { // The usual case is worth sparing a call.
				continue
			}
			switch stake := s.Stake(e); {
			case stake == 0:
			case s.cover[e].count == 1:
				if !yield(Set(s.cover[e].link), stake) {
					return
				}
			default:
				for _, set := range s.p.Covering(e) {
					if s.Has(set) && !yield(set, stake) {
						return
					}
				}
			}
		}
	}
}

// Holder returns a chosen set that has a stake in e, if one has. Without levels it is the owner.
//
// It is low-level: see the package comment.
func (s *counter) Holder(e Element) (set Set, ok bool) {
	if s.short == nil || s.Count(e) < 2 || s.Count(e) > len(s.levelsOf(e)) {
		return s.Owner(e)
	}
	for _, set := range s.p.Covering(e) {
		if s.Has(set) {
			return set, true
		}
	}
	return 0, false
}
