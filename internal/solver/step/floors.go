package step

import (
	"math"
	"slices"

	"github.com/grasp/grasp/problem"
)

const (
	// A mending makes so many moves, and so many more for each chosen set.
	leastMendings, mendingsPerSet = 40, 8
	// mendingWork ends it sooner on a large problem, after so many memberships: a fraction of a second.
	mendingWork = 2e8
	// priceRise is how much dearer a floor gets with each move that leaves it short.
	priceRise = 1.15
)

// MeetFloors trades sets until the floors are met. A move adds the set that does most for the
// floors that are short, and drops those that the floors miss least. A floor that stays short
// gets ever dearer, which leads out of dead ends. If it fails, it leaves s as near as it came.
func MeetFloors(s *problem.Solution) {
	p := s.Problem()
	if p.CheckFloors() != nil {
		return
	}
	m := mending{s: s, p: p, prices: slices.Repeat([]float64{1}, p.NumFloors()), scores: make([]float64, p.NumSets()), rests: make([]int, p.NumSets())}
	// Quotas go first: an answer that is short of floors alone can be mended by more searches.
	best, deficit, short := slices.Clone(s.Chosen()), s.Deficit(), s.Shortfall()-floorsShort(s)
	for m.move = 1; s.Deficit() > 0 && m.move <= leastMendings+mendingsPerSet*len(s.Chosen()) && m.work < mendingWork; m.move++ {
		if in := m.entering(); in >= 0 {
			m.force(in)
			addNeeded(s)
		}
		if now := s.Shortfall() - floorsShort(s); now <= short && s.Deficit() < deficit && s.CheckPartial() == nil {
			best, deficit, short = append(best[:0], s.Chosen()...), s.Deficit(), now
		}
		for floor := range m.prices {
			if s.Lack(floor) > 0 {
				m.prices[floor] = min(m.prices[floor]*priceRise, math.MaxFloat32)
			}
		}
	}
	s.Assign(best)
}

// floorsShort returns the number of floors that are not met.
func floorsShort(s *problem.Solution) (n int) {
	for floor := 0; s.Deficit() > 0 && floor < s.Problem().NumFloors(); floor++ {
		if s.Lack(floor) > 0 {
			n++
		}
	}
	return n
}

type mending struct {
	s          *problem.Solution
	p          *problem.Problem
	prices     []float64 // of a unit that a floor lacks, in units of value
	scores     []float64 // of each set; scratch
	rests      []int     // the last move during which a set stays where it is
	move, work int
}

// worth returns what a move adds to the value, and saves of the price of the floors.
func (m *mending) worth(out, in problem.Set, value int64) float64 {
	worth := float64(value)
	for floor, shift := range m.s.Shifts(out, in) {
		lack := m.s.Lack(floor)
		worth += float64(m.prices[floor] * float64(max(lack, 0)-max(lack-shift, 0)))
	}
	return worth
}

// entering returns the rested set of the highest worth per cost among those that help a floor, or -1.
func (m *mending) entering() problem.Set {
	s, p := m.s, m.p
	clear(m.scores)
	for _, e := range s.Uncovered() {
		if floor := p.FloorOf(e); floor >= 0 && s.Lack(floor) > 0 {
			score := float64(m.prices[floor] * float64(p.Level(e, s.Count(e))))
			for _, set := range p.Covering(e) {
				m.scores[set] += score
			}
			m.work += len(p.Covering(e))
		}
	}
	m.work += len(s.Uncovered()) + p.NumSets()
	best, most := problem.Set(-1), 0.0
	for set := range p.Sets() {
		cost := float64(p.Cost(set)) + 1e-9
		if m.scores[set] == 0 || (m.scores[set]+float64(s.Gain(set)))/cost <= most || // The score counts more than a floor lacks, too.
			s.Has(set) || m.rests[set] >= m.move || p.Cost(set) > p.Budget() {
			continue
		}
		m.work += len(p.Members(set))
		if worth := m.worth(-1, set, s.Gain(set)) / cost; worth > most {
			best, most = set, worth
		}
	}
	return best
}

// force adds a set, and drops others until all fit. Of the sets that would serve as well as the
// one that is in the way, it drops that of the least worth per cost.
func (m *mending) force(in problem.Set) {
	s, p := m.s, m.p
	s.Add(in)
	m.rests[in] = m.move + m.move%2
	for first, ok := s.InTheWay(in); ok; first, ok = s.InTheWay(in) {
		out, most := first, math.Inf(-1)
		for _, set := range s.Chosen() {
			if m.rests[set] >= m.move || p.IsIncluded(set) || !slices.Equal(p.ConstraintsOn(set), p.ConstraintsOn(first)) {
				continue
			}
			m.work += 3 * len(p.Members(set))
			if worth := m.worth(set, -1, -s.Loss(set)) / (float64(p.Cost(set)) + 1e-9); worth > most {
				out, most = set, worth
			}
		}
		s.Remove(out)
		m.rests[out] = m.move + 1 + m.move%3
	}
}
