package localsearch

import (
	"cmp"
	"context"
	"fmt"

	"github.com/grasp/grasp/problem"
)

// length returns the moves that a search was given, or else its default.
func length(given, standard int) (int, error) {
	if given < 0 {
		return 0, fmt.Errorf("moves is %d; it must be 1 or more", given)
	}
	return cmp.Or(given, standard), nil
}

// finished reports whether a search has no time or no reason to go on.
func finished(ctx context.Context, s *problem.Solution) bool {
	return ctx.Err() != nil || s.Value() == s.Problem().Coverable() && s.Shortfall() == 0
}
