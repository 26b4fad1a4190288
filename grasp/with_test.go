package grasp_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

type mine struct{ localsearch.Func }

func (mine) String() string { return "mine" }

func TestAPlugInJoinsAuto(t *testing.T) {
	p := testkit.Random(t, problem.Random{Elements: 600, Sets: 600, MeanSize: 12}, 45, 1)
	var reduced atomic.Bool
	search := mine{func(ctx context.Context, s *problem.Solution, random *rand.Rand) error {
		if s.Problem().NumSets() < p.NumSets() {
			reduced.Store(true)
		}
		return localsearch.Tabu{Moves: 10000}.Improve(ctx, s, random)
	}}
	r := mustRun(t, p, grasp.Config{With: []localsearch.LocalSearch{search}, Iterations: 16, Workers: 1})
	turns, improvements, value := 0, 0, r.History[0].Value
	for _, j := range r.Jobs {
		turns, improvements, value = turns+j.Turns, improvements+j.Improvements, value+j.Gain
	}
	if value != r.Value || job(r, "mine").Gain == 0 {
		t.Errorf("the jobs' gains lead to %g, not to %g: %+v", value, r.Value, r.Jobs)
	}
	if job(r, "mine").Improvements == 0 || turns != r.Iterations || improvements < len(r.History) || !reduced.Load() {
		t.Errorf("the jobs of %d iterations are %v; on a reduced problem: %t", r.Iterations, r.Jobs, reduced.Load())
	}
	same := mustRun(t, p, grasp.Config{LocalSearch: localsearch.AutoWith{search}, Iterations: 16, Workers: 5})
	if !slices.Equal(r.Sets(), same.Sets()) || !slices.Equal(r.Jobs, same.Jobs) {
		t.Errorf("as one value and on five workers, the jobs are %v, not %v", same.Jobs, r.Jobs)
	}
	cover, err := grasp.Cover(t.Context(), p, grasp.Goal{All: true}, grasp.Config{With: []localsearch.LocalSearch{search}, Iterations: 8})
	if err != nil || job(cover.Result, "mine").Turns == 0 {
		t.Errorf("in a cover, the jobs are %v: %v", cover.Jobs, err)
	}
}

func TestAPlugInCannotHarmAuto(t *testing.T) {
	p := unproven(t)
	first := mustRun(t, p, grasp.Config{Iterations: 1})
	for message, harm := range map[string]func(*problem.Solution) error{
		"":           func(s *problem.Solution) error { s.Assign(nil); return nil },
		"infeasible": func(s *problem.Solution) error { s.Assign(slices.Collect(s.Problem().Sets())); return nil },
		"no luck":    func(*problem.Solution) error { return errors.New("no luck") },
		"panic":      func(s *problem.Solution) error { s.Add(-1); return nil },
	} {
		search := mine{func(_ context.Context, s *problem.Solution, _ *rand.Rand) error { return harm(s) }}
		r, err := grasp.Run(t.Context(), p, grasp.Config{With: []localsearch.LocalSearch{search}, Iterations: 30})
		named := err != nil && strings.Contains(err.Error(), "local search mine") && strings.Contains(err.Error(), message)
		if recountResult(t, p, r); named != (message != "") || r.Value < first.Value {
			t.Errorf("%q: got %g and %v", message, r.Value, err)
		}
	}
	for _, config := range []grasp.Config{{With: []localsearch.LocalSearch{nil}}, {With: []localsearch.LocalSearch{mine{}}, LocalSearch: localsearch.Swap{}}} {
		if _, err := grasp.Run(t.Context(), p, config); err == nil {
			t.Errorf("%+v was accepted", config)
		}
	}
}
