package framework

import (
	"context"
	"fmt"
	"math"
)

// A Neighborhood is one kind of move, from a complete solution to another. The moves are
// numbered (i, j) as the cells of a table, such as "give vertex i colour j". A plain list
// of moves is a table of one row.
//
// A move that cannot be made, or that would change nothing, has the delta [Forbidden].
type Neighborhood struct {
	// Name is for [Within] and for errors.
	Name          string
	Rows, Columns int

	// Delta returns by how much a move would change the value.
	Delta func(i, j int) float64
	// Deltas returns the deltas of a row, where that is quicker than one by one. The slice
	// is only read, and only until the next call of the state. Give Delta, Deltas or both.
	// Without Delta, Columns is not used, and rows may differ in length or be empty.
	Deltas func(i int) []float64

	// Apply makes a move.
	Apply func(i, j int)
	// Changes returns an item that the move would take out, and one that it would put
	// in. Either may be [NoItem], and an item that only changes its place is both. Tabu
	// search leaves them alone for a while.
	Changes func(i, j int) (out, in int)
}

// NoItem is what [Neighborhood.Changes] gives for a move that takes nothing out, or puts nothing in.
const NoItem = -1

func (n *Neighborhood) check() error {
	switch {
	case n.Delta == nil && n.Deltas == nil || n.Apply == nil || n.Changes == nil:
		return fmt.Errorf("neighborhood %q needs Apply, Changes, and Delta or Deltas", n.Name)
	case n.Rows < 0 || n.Columns < 0:
		return fmt.Errorf("neighborhood %q has %d rows and %d columns; both must be zero or more", n.Name, n.Rows, n.Columns)
	}
	return nil
}

// A move is a cell of a neighborhood, with what it would add to the score.
type move struct {
	*Neighborhood
	i, j int
	rise float64
}

func noMove() move { return move{rise: math.Inf(-1)} }

func (m move) exists() bool { return m.Neighborhood != nil }

// askEvery is how many gains or deltas go between two looks at the context: few, as
// one may be dear, but enough to hide the look beside a cheap one.
const askEvery = 16

// row returns the deltas of a row, or of its start if ctx ends.
func (s *Solution) row(ctx context.Context, n *Neighborhood, i int) []float64 {
	if n.Deltas != nil {
		return n.Deltas(i)
	}
	s.deltas = s.deltas[:0]
	for j := 0; j < n.Columns && (j%askEvery != 0 || ctx.Err() == nil); j++ {
		s.deltas = append(s.deltas, n.Delta(i, j))
	}
	return s.deltas
}

// nextAbove returns the first place from j on whose delta adds more to the score than
// least, or the length of the row. Most of a search's own time is spent here.
func nextAbove(deltas []float64, j int, sign, least float64) int {
	for ; j < len(deltas) && !(sign*deltas[j] > least); j++ { //nolint:revive // The condition is the loop.
	}
	return j
}

// bestInRow returns the best of m and the moves of a row that are allowed. It starts
// at column first and goes round, and of equal moves keeps the one that it met first.
func (s *Solution) bestInRow(ctx context.Context, m move, n *Neighborhood, i, first int, allowed func(move) bool) move {
	deltas := s.row(ctx, n, i)
	if len(deltas) == 0 {
		return m
	}
	first %= len(deltas)
	for _, span := range [...][2]int{{first, len(deltas)}, {0, first}} {
		part := deltas[:span[1]]
		for j := nextAbove(part, span[0], s.sign, m.rise); j < len(part); j = nextAbove(part, j+1, s.sign, m.rise) {
			if other := (move{n, i, j, s.sign * part[j]}); allowed == nil || allowed(other) {
				m = other
			}
		}
	}
	return m
}

// bestMove returns the best of all the moves that are allowed. Its start, which may be
// any number, decides between equal ones.
func (s *Solution) bestMove(ctx context.Context, start int, allowed func(move) bool) move {
	best := noMove()
	for _, n := range s.moves {
		for turn := 0; turn < n.Rows && ctx.Err() == nil; turn++ {
			best = s.bestInRow(ctx, best, n, (start+turn)%n.Rows, start/n.Rows, allowed)
		}
	}
	return best
}
