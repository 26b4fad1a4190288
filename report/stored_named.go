package report

import (
	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/problem"
)

// Named returns the known sets that the answer or any of its alternatives has, and whether it claims to cover
// all that can be covered. But for that claim, a recount looks at the members of no other sets.
func (s *Stored) Named() (sets []problem.Set, claimsAll bool) {
	for _, answer := range append([]storedAnswer{*s.answer}, s.answer.Alternatives...) {
		for _, pick := range answer.Selected {
			if set, _, err := decode.Find(pick.name, s.p.FindSet); err == nil {
				sets = append(sets, set)
			}
		}
	}
	return sets, s.answer.All
}
