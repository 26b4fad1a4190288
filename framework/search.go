package framework

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/solver/plugin"
)

// A LocalSearch improves a complete solution, and leaves it complete and no worse. It must
// be safe for concurrent use, draw random numbers from rng alone, return soon after ctx
// ends, and not keep s.
type LocalSearch interface {
	Improve(ctx context.Context, s *Solution, rng *rand.Rand) error
}

// LocalSearchFunc makes a function a [LocalSearch].
type LocalSearchFunc func(ctx context.Context, s *Solution, rng *rand.Rand) error

// Improve calls f.
func (f LocalSearchFunc) Improve(ctx context.Context, s *Solution, rng *rand.Rand) error {
	return f(ctx, s, rng)
}

// None leaves the constructor's answer as it is.
type None struct{}

// Improve does nothing.
func (None) Improve(context.Context, *Solution, *rand.Rand) error { return nil }

func (None) String() string { return "none" }

// A Chain runs its searches one after the other.
type Chain []LocalSearch

// Improve runs each search once.
func (c Chain) Improve(ctx context.Context, s *Solution, rng *rand.Rand) error {
	for _, search := range c {
		if err := improveWith(ctx, search, s, rng); err != nil {
			return err
		}
	}
	return nil
}

func (c Chain) String() string {
	names := make([]string, len(c))
	for i, search := range c {
		names[i] = plugin.Name(search)
	}
	return strings.Join(names, "+")
}

// improveWith runs a search that is part of another, and names it if it fails.
func improveWith(ctx context.Context, search LocalSearch, s *Solution, rng *rand.Rand) error {
	if err := search.Improve(ctx, s, rng); err != nil {
		return fmt.Errorf("%s: %w", plugin.Name(search), err)
	}
	return nil
}

// Within keeps a search to some of the neighborhoods.
type Within struct {
	// Search is [Descent] by default.
	Search LocalSearch
	// Neighborhoods are their names, in the order in which the search is to see them.
	Neighborhoods []string
}

// Improve runs the search.
func (w Within) Improve(ctx context.Context, s *Solution, rng *rand.Rand) error {
	var moves []*Neighborhood
	for _, name := range w.Neighborhoods {
		at := slices.IndexFunc(s.moves, func(n *Neighborhood) bool { return n.Name == name })
		if at < 0 {
			var names []string
			for _, n := range s.moves {
				names = append(names, n.Name)
			}
			return fmt.Errorf("there is no neighborhood %q, only %q", name, names)
		}
		moves = append(moves, s.moves[at])
	}
	return s.within(moves, func() error { return orDescent(w.Search).Improve(ctx, s, rng) })
}

func (w Within) String() string { return plugin.Name(orDescent(w.Search)) }

func (s *Solution) within(moves []*Neighborhood, search func() error) error {
	defer func(all []*Neighborhood) { s.moves = all }(s.moves)
	s.moves = moves
	return search()
}

func orDescent(search LocalSearch) LocalSearch {
	if search == nil {
		return Descent{}
	}
	return search
}
