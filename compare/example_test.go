package compare_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
)

// Is a local search worth its while after greedy?
func Example() {
	experiment := compare.Experiment{
		Constructors:  []compare.Constructor{{Name: "greedy", Strategy: construct.Greedy{}}},
		LocalSearches: []compare.LocalSearch{{Name: "none", Strategy: localsearch.None{}}, {Name: "swap", Strategy: localsearch.Swap{}}},
		Iterations:    1,
		Runs:          1,
	}
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 30 {
		p, err := problem.Random{Elements: 300, Sets: 200, MeanSize: 20}.Build(problem.AtMost(20), random)
		if err != nil {
			log.Fatal(err)
		}
		experiment.Instances = append(experiment.Instances, compare.Instance{Name: fmt.Sprint("random-", i), Problem: p})
	}
	results, err := compare.Run(context.Background(), experiment)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(results.Summary().Verdict)
	// Output: greedy / swap is better than greedy / none at 1 iteration, over 30 instances.
}

// Who leads at which budget? Summary.Export would now write the tables and figures.
func ExampleResults_Analyze() {
	results, err := compare.Load("../testdata/results")
	if err != nil {
		log.Fatal(err)
	}
	summary, err := results.Analyze(compare.Analysis{At: []compare.Budget{{Iterations: 1}, {Iterations: 3}}, Control: "greedy"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(summary.Lead)
	// Output: In mean rank, bigstep:p=2 / none leads at every budget.
}
