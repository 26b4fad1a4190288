package problem

import (
	"slices"

	"github.com/grasp/grasp/internal/solver/kernel"
)

// Rows returns the sets as rows of bits, for counting with machine words: set s
// is rows[s*stride:][:stride], and element e is bit e%64 of word e/64. It returns
// nil unless all weights are equal, there are no levels, and the problem is dense enough that the rows
// take memory in proportion to the memberships. The first call builds them.
//
// It is low-level: see the package comment.
func (p *Problem) Rows() (rows []uint64, stride int) {
	return p.rows(), kernel.Stride(p.NumElements())
}

// rowsBeatLists reports whether it is quicker to count every row once than to visit
// the sets that cover so many elements.
func (p *Problem) rowsBeatLists(elements int) bool {
	const wordsPerVisit = 8
	visits := int64(elements) * int64(p.NumMemberships()/max(p.NumElements(), 1))
	return int64(p.NumSets())*int64(kernel.Stride(p.NumElements())) < wordsPerVisit*visits && p.rows() != nil
}

// gainsFromRows sets the gains of all unchosen sets.
func (s *Solution) gainsFromRows() {
	rows, stride := s.p.Rows()
	covered := make([]uint64, stride)
	for _, set := range s.chosen {
		for i, word := range rows[int(set)*stride:][:stride] {
			covered[i] |= word
		}
	}
	var counts [256]int64
	weight := s.p.Weight(0)
	for sets := range slices.Chunk(s.p.SetsByCost(), len(counts)) {
		kernel.AndNotCounts(kernel.Best(), counts[:], rows, sets, covered)
		for i, set := range sets {
			if !s.Has(set) && !s.p.IsExcluded(set) {
				s.change[set] = counts[i] * weight
			}
		}
	}
}

func (m *model) buildRows() []uint64 {
	const wordsPerMembership = 2 // About where a list becomes the faster to count.
	sets, stride := len(m.roles), kernel.Stride(len(m.weights.units))
	if !m.weights.uniform || m.levels.starts != nil || sets == 0 || stride == 0 || stride > wordsPerMembership*len(m.members.items)/sets {
		return nil
	}
	rows := make([]uint64, sets*stride)
	for s := range sets {
		for _, e := range m.members.at(s) {
			rows[s*stride+int(e/64)] |= 1 << (e % 64)
		}
	}
	return rows
}
