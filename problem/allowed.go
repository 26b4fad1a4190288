package problem

import (
	"fmt"
	"iter"
	"math"
	"slices"
)

// This file has what a choice of sets says of the limit and the rules.

// Fits reports whether a set may be added: it is not chosen, not excluded, costs no more than
// the slack, breaks no rule, and leaves room for what the quotas still need.
func (s *counter) Fits(set Set) bool {
	return s.p.Cost(set) <= s.Slack() && !s.Has(set) && !s.p.IsExcluded(set) && (s.tally == nil || s.tally.Fits(set))
}

// CanSwap reports whether a feasible choice stays so if out gives way to in.
func (s *counter) CanSwap(out, in Set) bool {
	p := s.p
	return p.Cost(in) <= s.Slack()+p.Cost(out) && s.Has(out) && !s.Has(in) && !p.IsIncluded(out) && !p.IsExcluded(in) && s.tally.CanSwap(out, in)
}

// CanRemove reports whether a chosen set may leave: it is not included, and no quota or floor needs it.
func (s *counter) CanRemove(set Set) bool {
	return s.Has(set) && !s.p.IsIncluded(set) && s.tally.Spares(set)
}

// Shortfall returns how many more sets the quotas need, plus the number of floors that are not met.
func (s *counter) Shortfall() int { return s.tally.Shortfall() }

// Lack returns how much more value a floor needs. Below zero, it has so much to spare.
func (s *counter) Lack(floor int) int64 { return s.tally.Lack(floor) }

// Deficit returns what the floors lack together: 0 if all are met.
func (s *counter) Deficit() int64 { return s.tally.Deficit() }

// Shifts yields what a move would add to each floor, as [Tally.Shifts] does.
//
// It is low-level: see the package comment.
func (s *counter) Shifts(out, in Set) iter.Seq2[int, int64] { return s.tally.Shifts(out, in) }

// Needs reports whether a set is in a group that is short of its quota.
func (s *counter) Needs(set Set) bool { return s.tally.Needs(set) }

// InTheWay returns the next set to drop from a choice that has too many: of those whose leaving
// would help, the one of the least loss per cost. It is keep only if nothing else would do; keep
// may be -1. It reports false once the choice needs no set dropped, or has none to drop.
//
// It is low-level: see the package comment.
func (s *counter) InTheWay(keep Set) (Set, bool) {
	cost, sets, exceeded := s.Slack(), 0, Constraint(none)
	if s.tally != nil {
		cost, sets = s.tally.room()
		exceeded = s.tally.exceeded(keep)
	}
	var out Set
	switch {
	case exceeded != none && exceeded != s.p.constraints.count:
		out = s.weakest(s.p.Counted(exceeded), keep, s.Has)
	case s.tally != nil && s.tally.crowd.broken():
		out = s.weakest(s.tally.crowd.clash(keep, s.tally.chosen), keep, s.Has)
	case cost >= 0 && sets >= 0:
		return none, false
	default:
		out = s.weakest(s.chosen, keep, s.tally.Spares)
		if out == none && s.tally != nil { // What the tally keeps no room for must give way.
			out = s.weakest(s.chosen, keep, func(set Set) bool { return s.tally.surplus(set) > 0 })
		}
		if out == none && sets >= 0 && !s.p.UnitCosts() { // A cheaper set may meet a quota in its place.
			out = s.weakest(s.chosen, keep, s.Has)
		}
	}
	if out == none && keep != none && s.Has(keep) {
		out = keep
	}
	return out, out != none
}

func (s *counter) weakest(sets []Set, keep Set, accept func(Set) bool) Set {
	weakest, least := Set(none), math.Inf(1)
	for _, set := range sets {
		loss := float64(s.Loss(set)) / (float64(s.p.Cost(set)) + 1e-9)
		if loss < least && set != keep && !s.p.IsIncluded(set) && accept(set) { // Under floors, accept is the dear part.
			weakest, least = set, loss
		}
	}
	return weakest
}

// Force adds a set, unless it is -1, and drops those that are then in the way. Quotas may be
// left short, with room to meet them.
func (s *Solution) Force(set Set) {
	if set != none {
		s.Add(set)
	}
	for out, ok := s.InTheWay(set); ok; out, ok = s.InTheWay(set) {
		s.Remove(out)
	}
}

// Check returns an error if s breaks the limit or a rule, lacks an included set or has an
// excluded one. The error says which.
func (s *Solution) Check() error { return s.check(true) }

// CheckPartial is [Solution.Check] for a choice that more sets will complete: a quota may be
// short, if there is room to meet it, and so may a floor.
//
// It is low-level: see the package comment.
func (s *Solution) CheckPartial() error { return s.check(false) }

func (s *Solution) check(complete bool) error {
	p := s.p
	if s.Slack() < 0 {
		return fmt.Errorf("the chosen sets need %s, but %s", p.CostScale().Format(s.cost), p.limit)
	}
	if i := slices.IndexFunc(p.included, func(set Set) bool { return !s.Has(set) }); i >= 0 {
		return fmt.Errorf("the included set %q is not chosen", p.SetName(p.included[i]))
	}
	if i := slices.IndexFunc(s.chosen, p.IsExcluded); i >= 0 {
		return fmt.Errorf("the excluded set %q is chosen", p.SetName(s.chosen[i]))
	}
	return s.tally.check(complete)
}
