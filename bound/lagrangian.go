package bound

import (
	"context"

	"github.com/grasp/grasp/internal/solver/reduce"
	"github.com/grasp/grasp/internal/solver/relax"
	"github.com/grasp/grasp/problem"
)

// Lagrangian returns an upper bound that comes close to the linear relaxation, and
// is never above [Simple]. It relaxes the rule that an element counts only if it is
// covered, and tightens the multipliers by subgradient steps.
//
// It stops as soon as the bound is no more than enough, for instance the value of a
// known solution; otherwise when the bound has settled, after work of a few hundred
// passes over the memberships, or when ctx ends. The bound is valid in any case.
func Lagrangian(ctx context.Context, p *problem.Problem, enough int64) int64 {
	simple := Simple(p)
	if simple <= enough || ctx.Err() != nil {
		return simple
	}
	r := relax.New(reduce.Simplify(ctx, p))
	r.Tighten(ctx, enough, relax.Fine, relax.UsualWork(p))
	return min(simple, r.Bound())
}
