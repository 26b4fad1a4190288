package report

import (
	"bytes"
	"io"
	"slices"
	"testing"

	"github.com/grasp/grasp/allocation"
	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/testkit/sitingtest"
	"github.com/grasp/grasp/problem"
)

// TestAllocationsAreWrittenAndVerified also spoils each plan, by taking a share away and by
// sending one further, to see that the certificate can fail.
func TestAllocationsAreWrittenAndVerified(t *testing.T) {
	detours := 0
	for seed := range uint64(200) {
		c := sitingtest.Draw(rng.Stream(seed, 3), 7)
		p, err := allocation.New(c.Question)
		if err != nil {
			continue
		}
		r, err := allocation.Solve(t.Context(), p, framework.Config{Iterations: 3, Workers: 1})
		if err != nil {
			continue
		}
		a, file := NewAllocation(Instance{}, p, r), new(bytes.Buffer)
		for _, write := range []func(io.Writer) error{a.WriteText, a.WriteHTML, a.WriteSelected, a.WriteAssignments, a.WriteJSON} {
			if file.Reset(); write(file) != nil {
				t.Fatalf("seed %d: %v", seed, write(file))
			}
		}
		stored, err := ReadFile("a.json", p.Question().Problem, format.Options{Open: func(string) (io.ReadCloser, error) { return io.NopCloser(file), nil }})
		if err == nil {
			_, err = stored.VerifyAllocation(p, problem.Limit{})
		}
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		at := slices.IndexFunc(r.Shares, func(s allocation.Share) bool { return s.Amount > 0 })
		if at < 0 {
			continue
		}
		spoilt, share := r.Plan, r.Shares[at]
		if spoilt.Shares = slices.Delete(slices.Clone(r.Shares), at, at+1); certify(p.Question(), spoilt) == nil {
			t.Fatalf("seed %d: a plan passes without %v", seed, share)
		}
		for _, site := range r.Sites {
			if further := c.Distances[site.Set][share.Element]; further > share.Distance*1.01 {
				spoilt.Shares, detours = slices.Clone(r.Shares), detours+1
				if spoilt.Shares[at].Set, spoilt.Shares[at].Distance = site.Set, further; certify(p.Question(), spoilt) == nil {
					t.Fatalf("seed %d: a plan passes with the detour %v", seed, spoilt.Shares[at])
				}
			}
		}
	}
	if detours < 20 {
		t.Errorf("only %d detours were tried", detours)
	}
}
