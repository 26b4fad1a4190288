package effort

import "github.com/grasp/grasp/problem"

// ExchangeMoves returns how many moves of the exchange search from s, each of which drops
// so many sets, take so much work.
func ExchangeMoves(s *problem.Solution, drop int, work int64) int {
	h := shapeOf(s.Problem(), s.Chosen())
	sets := max(1, min(int64(drop), h.chosen))
	visits := sets * h.size * h.degree
	return moves(work, 5000*sets+2*visits+20*min(visits, int64(s.Problem().NumSets()))+200*h.size)
}
