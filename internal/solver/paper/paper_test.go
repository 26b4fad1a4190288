package paper_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/grasp/grasp/internal/solver/paper"
)

func Example() {
	for i, percent := range paper.Percent(paper.Published, paper.PublishedInstances) {
		fmt.Printf("%s %.1f\n", paper.Pairs[i], percent)
	}
	// Output:
	// [greedy bigstep:p=2] [8.2 20.7]
	// [greedy bigstep:p=4] [7.7 36.3]
	// [randomized bigstep:p=3] [24.8 13.1]
	// [randomized bigstep:p=4] [22.0 17.3]
	// [randomized best-of-bigsteps] [10.8 22.4]
}

func TestRerunDependsOnTheSeedAlone(t *testing.T) {
	rerun := func(seed uint64) []paper.Row {
		rows, err := paper.Rerun(t.Context(), 1, seed, func(int, int) {})
		if err != nil {
			t.Fatal(err)
		}
		return rows
	}
	first := rerun(1)
	if !slices.Equal(first, rerun(1)) {
		t.Error("one seed gave two results")
	}
	if slices.Equal(first, rerun(2)) {
		t.Error("two seeds gave one result")
	}
}
