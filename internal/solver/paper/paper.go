// Package paper repeats the experiments of the paper that introduced the big step,
// and sets up the one that it only proposes.
package paper

import (
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/problem"
)

// constructors are the paper's algorithms, under their names on the command line.
var constructors = []compare.Constructor{
	{Name: "greedy", Strategy: construct.Greedy{}},
	{Name: "randomized", Strategy: construct.Randomized{}},
	{Name: "bigstep:p=2", Strategy: construct.BigStep{P: 2}},
	{Name: "bigstep:p=3", Strategy: construct.BigStep{P: 3}},
	{Name: "bigstep:p=4", Strategy: construct.BigStep{P: 4}},
	{Name: "best-of-bigsteps", Strategy: construct.BestOfBigSteps{}},
}

// draw returns instance i of a row, and what is left of its random stream.
func draw(seed uint64, row, i int) (*problem.Problem, *rand.Rand, error) {
	shape, random := Published[row].Shape, rng.Stream(seed, uint64(i*len(Published)+row))
	p, err := problem.Random{Elements: shape.Elements, Sets: shape.Sets, MeanSize: float64(shape.MeanSize)}.
		Build(problem.AtMost(shape.K), random)
	return p, random, err
}

// Rerun counts the wins of each published row on so many fresh instances. It
// calls progress after each instance, one call at a time.
func Rerun(ctx context.Context, instances int, seed uint64, progress func(done, total int)) ([]Row, error) {
	var (
		mu   sync.Mutex
		rows = make([]Row, len(Published))
		done int
	)
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for row := range rows {
		rows[row].Shape = Published[row].Shape
		for i := 0; i < instances && running.Err() == nil; i++ {
			group.Go(func() error {
				values, err := solve(running, seed, row, i)
				mu.Lock()
				defer mu.Unlock()
				for j, pair := range Pairs {
					if first, second := values[pair[0]], values[pair[1]]; first > second {
						rows[row].Wins[j][0]++
					} else if second > first {
						rows[row].Wins[j][1]++
					}
				}
				done++
				progress(done, instances*len(rows))
				return err
			})
		}
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return rows, ctx.Err()
}

// solve returns the value that each of the paper's algorithms gets on one instance.
func solve(ctx context.Context, seed uint64, row, i int) (map[string]int64, error) {
	p, random, err := draw(seed, row, i)
	if err != nil {
		return nil, err
	}
	values, s := make(map[string]int64), problem.NewSolution(p)
	for _, c := range constructors {
		s.Reset()
		if err := c.Strategy.Construct(ctx, s, random); err != nil {
			return nil, err
		}
		values[c.Name] = s.Value()
	}
	return values, nil
}

// Percent returns the wins in all rows, in percent of their instances.
func Percent(rows []Row, instancesPerRow int) (percent [numPairs][2]float64) {
	for j := range percent {
		for side := range percent[j] {
			wins := 0
			for _, row := range rows {
				wins += row.Wins[j][side]
			}
			percent[j][side] = float64(100*wins) / float64(instancesPerRow*len(rows))
		}
	}
	return percent
}

// Proposed returns the experiment with which the paper ends: each of its
// algorithms as the first phase of GRASP, here before swap. It takes the first
// instances of each row of [Rerun].
func Proposed(instancesPerRow, iterations int, seed uint64) (compare.Experiment, error) {
	e := compare.Experiment{Constructors: constructors, Iterations: iterations, Runs: 1, Seed: seed}
	for row := range Published {
		for i := range instancesPerRow {
			p, _, err := draw(seed, row, i)
			if err != nil {
				return e, err
			}
			e.Instances = append(e.Instances, compare.Instance{Name: fmt.Sprintf("row %d, instance %d", row+1, i+1), Problem: p})
		}
	}
	return e, nil
}
