package auto

import (
	"math/rand/v2"
	"testing"

	"github.com/grasp/grasp/internal/solver/search"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/problem"
)

func TestTheCoverJobFindsAFullCoverOrRulesItOut(t *testing.T) {
	found, ruledOut := 0, 0
	testkit.Problems(t, 400, 10, func(p *problem.Problem, random *rand.Rand) {
		job, best := fullCover{p: p, best: search.Nothing()}, search.Nothing()
		for turn := 0; !job.over; turn++ {
			if turn == 300 {
				t.Fatal("the job did not end")
			}
			trial, err := job.plan(best)(t.Context(), random)
			if err != nil || trial.Value != testkit.Value(p, trial.Sets...) || testkit.Cost(p, trial.Sets...) > p.Budget() {
				t.Fatalf("got %+v, %v", trial, err)
			}
			if trial.Update(); trial.Beats(best) {
				best = trial.Answer
			}
		}
		switch optimum := testkit.Optimum(p); {
		case optimum == p.Coverable() && best.Value == optimum && job.bound() == optimum:
			found++
		case optimum < p.Coverable() && job.bound() == p.Coverable()-1:
			ruledOut++
		default:
			t.Errorf("the optimum is %d of %d, but the job has %d with a bound of %d", optimum, p.Coverable(), best.Value, job.bound())
		}
	})
	if found < 40 || ruledOut < 40 {
		t.Errorf("only %d covers were found and %d ruled out", found, ruledOut)
	}
}
