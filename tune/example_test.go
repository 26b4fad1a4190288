package tune_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/localsearch"
	"github.com/grasp/grasp/problem"
	"github.com/grasp/grasp/tune"
)

// How long should a tabu search be, after one greedy construction?
func Example() {
	strategies := func(_, localSearch string) (construct.Constructor, localsearch.LocalSearch, error) {
		var tabu localsearch.Tabu
		_, err := fmt.Sscanf(localSearch, "tabu:moves=%d", &tabu.Moves)
		return construct.Greedy{}, tabu, err
	}
	config := tune.Config{
		Experiment:   compare.Experiment{Iterations: 1, Runs: 1},
		Constructors: []string{"greedy"}, LocalSearches: []string{"tabu:moves=1..200"},
		Default: compare.Algorithm{Constructor: "greedy", LocalSearch: "tabu:moves=1"},
		MaxRuns: 100,
	}
	for seed := range uint64(30) {
		p, err := problem.Random{Elements: 300, Sets: 100, MeanSize: 15}.Build(problem.AtMost(15), rand.New(rand.NewPCG(seed, 0)))
		if err != nil {
			log.Fatal(err)
		}
		config.Experiment.Instances = append(config.Experiment.Instances,
			compare.Instance{Name: fmt.Sprint(seed), Solver: compare.Coverage{Problem: p, Strategies: strategies}})
	}
	result, err := tune.Run(context.Background(), config)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Test.Verdict)
	// Output: The pick is better than the default on 10 instances that the race never saw.
}
