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
	mendingWork = 5e7
	// A move looks at the sets of so many elements, and weighs so many chosen sets. The next goes on from there.
	elementLooks, setLooks = 128, 64
	placeWork              = 16 // for each chosen set, to find the one that is in the way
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
	m := mending{s: s, p: p, prices: slices.Repeat([]float64{1}, p.NumFloors()), weighed: make([]int, p.NumSets()), rests: make([]int, p.NumSets())}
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
	s              *problem.Solution
	p              *problem.Problem
	prices         []float64 // of a unit that a floor lacks, in units of value
	weighed        []int     // the last move that has weighed each set
	rests          []int     // the last move during which a set stays where it is
	move, work     int
	element, place int // where the last looks ended, among the uncovered and the chosen
}

// worth returns what a move adds to the value, and saves of the price of the floors.
func (m *mending) worth(out, in problem.Set, value int64) float64 {
	worth := float64(value)
	m.work += 4 * len(m.p.Members(max(out, in)))
	for floor, shift := range m.s.Shifts(out, in) {
		lack := m.s.Lack(floor)
		worth += float64(m.prices[floor] * float64(max(lack, 0)-max(lack-shift, 0)))
	}
	return worth
}

// entering returns the rested set of the highest worth per cost among those that would cover
// more of a floor that is short, or -1.
func (m *mending) entering() problem.Set {
	s, p, open := m.s, m.p, m.s.Uncovered()
	var due float64 // No set saves more.
	for floor, price := range m.prices {
		due += float64(price * float64(max(s.Lack(floor), 0)))
	}
	best, most := problem.Set(-1), 0.0
	for left, looks := len(open), elementLooks; left > 0 && looks > 0; left-- {
		m.element, m.work = (m.element+1)%len(open), m.work+1
		floor := p.FloorOf(open[m.element])
		if floor < 0 || s.Lack(floor) <= 0 {
			continue
		}
		sets := p.Covering(open[m.element])
		looks, m.work = looks-min(len(sets), 1), m.work+len(sets)
		for _, set := range sets {
			gain, cost := float64(s.Gain(set)), float64(p.Cost(set))+1e-9
			if gain+min(float64(m.prices[floor]*gain), due) <= most*cost || m.weighed[set] == m.move || m.rests[set] >= m.move || p.Cost(set) > p.Budget() {
				continue
			}
			m.weighed[set] = m.move
			if worth := m.worth(-1, set, s.Gain(set)) / cost; worth > most {
				best, most = set, worth
			}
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
		out, most, chosen := first, math.Inf(-1), s.Chosen()
		weigh := func(set problem.Set) (weighed int) {
			cost := float64(p.Cost(set)) + 1e-9
			if -float64(s.Loss(set))/cost <= most || m.rests[set] >= m.move || p.IsIncluded(set) || !slices.Equal(p.ConstraintsOn(set), p.ConstraintsOn(first)) {
				return 0
			}
			if worth := m.worth(set, -1, -s.Loss(set)) / cost; worth > most {
				out, most = set, worth
			}
			return 1
		}
		for left, looks := len(chosen), setLooks-weigh(first); left > 0 && looks > 0; left-- {
			m.place = (m.place + 1) % len(chosen)
			looks -= weigh(chosen[m.place])
		}
		s.Remove(out)
		m.rests[out], m.work = m.move+1+m.move%3, m.work+placeWork*len(chosen)
	}
}
