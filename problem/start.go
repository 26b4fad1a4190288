package problem

// CheckStart is [Solution.Check] for a plan that a search is to start from. It may be short of
// a quota, even with no room left, as the search can exchange some of its sets.
func (s *Solution) CheckStart() error {
	if t := s.tally; t != nil && (t.over > 0 || t.crowd.broken()) {
		return s.CheckPartial()
	}
	unruled := *s
	unruled.tally = nil
	return unruled.CheckPartial()
}
