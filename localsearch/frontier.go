package localsearch

import (
	"slices"
	"sort"

	"github.com/grasp/grasp/problem"
)

// A frontier holds the Pareto-optimal sets, which gain more than every cheaper set: cheapest
// first, and so the highest gain last. It keeps one for each block of sets too, so that when
// a gain falls, only that set's block is scanned again. A gain that rises is missed until the
// next update.
type frontier struct {
	all    []candidate
	blocks [][]candidate
}

type candidate struct {
	set        problem.Set
	gain, cost int64
	block      int
}

// blockSets balances the scan of a block against the merging of all, up to a million sets.
const blockSets = 1024

// update scans all sets.
func (f *frontier) update(s *problem.Solution) {
	if f.blocks == nil {
		f.blocks = make([][]candidate, (s.Problem().NumSets()+blockSets-1)/blockSets)
	}
	for block := range f.blocks {
		f.scan(s, block)
	}
	f.merge()
}

func (f *frontier) scan(s *problem.Solution, block int) {
	p, list := s.Problem(), f.blocks[block][:0]
	sets := p.SetsByCost()[block*blockSets:]
	var highest int64
	for _, set := range sets[:min(len(sets), blockSets)] {
		if gain := s.Gain(set); gain > highest {
			list, highest = extended(list, candidate{set, gain, p.Cost(set), block}), gain
		}
	}
	f.blocks[block] = list
}

func (f *frontier) merge() {
	f.all = f.all[:0]
	var highest int64
	for _, list := range f.blocks {
		for _, c := range list {
			if c.gain > highest {
				f.all, highest = extended(f.all, c), c.gain
			}
		}
	}
}

// extended appends a candidate of a higher gain, in place of the last if they cost the same.
func extended(list []candidate, c candidate) []candidate {
	if n := len(list); n > 0 && list[n-1].cost == c.cost {
		list = list[:n-1]
	}
	return append(list, c)
}

// refresh scans again where the gain of a set on the frontier has fallen.
func (f *frontier) refresh(s *problem.Solution) {
	for {
		i := slices.IndexFunc(f.all, func(c candidate) bool { return s.Gain(c.set) < c.gain })
		if i < 0 {
			return
		}
		f.scan(s, f.all[i].block)
		f.merge()
	}
}

// within returns the set of the highest gain that costs at most room, or a gain of 0.
func (f *frontier) within(room int64) (set problem.Set, gain int64) {
	n := sort.Search(len(f.all), func(i int) bool { return f.all[i].cost > room })
	if n == 0 {
		return 0, 0
	}
	return f.all[n-1].set, f.all[n-1].gain
}
