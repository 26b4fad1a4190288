// Knapsack solves the quadratic knapsack problem: pack items within a capacity, where each
// item has a profit, and so has each pair. It is a subset problem, so it writes no moves.
//
//	go run ./examples/knapsack solve examples/knapsack/testdata/projects.txt
//
// A file is as Billionnet and Soutif have it: a name; n; each item's profit; each pair's,
// row by row above the diagonal; 0; the capacity; each item's weight; and any remarks.
package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/grasp/grasp/command"
	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/subset"
)

func main() { command.Program{Name: "knapsack", Read: read}.Main() }

type instance struct {
	profits, weights []float64
	pairs            [][]float64 // symmetric, and 0 on the diagonal
	capacity         float64
}

func (in *instance) problem() subset.Problem {
	return subset.Problem{
		Items: len(in.profits), Costs: in.weights, Budget: in.capacity,
		New: func() subset.State { return &sack{instance: in, worth: slices.Clone(in.profits)} },
	}
}

type sack struct {
	*instance
	worth  []float64 // each item's own profit, and that of its pairs with the packed ones
	profit float64
}

func (s *sack) Value() float64        { return s.profit }
func (s *sack) Gain(item int) float64 { return s.worth[item] }

func (s *sack) Add(item int) {
	s.profit += s.worth[item]
	for other, profit := range s.pairs[item] {
		s.worth[other] += profit
	}
}

func (s *sack) Remove(item int) {
	s.profit -= s.worth[item]
	for other, profit := range s.pairs[item] {
		s.worth[other] -= profit
	}
}

// Loss and SwapGains are optional. They spare a Remove and an Add for each chosen item.
func (s *sack) Loss(item int) float64 { return s.worth[item] }

func (s *sack) SwapGains(in int, gains []float64) {
	for out, profit := range s.pairs[in] {
		gains[out] = s.worth[in] - profit - s.worth[out]
	}
}

const mostItems = 10_000 // their pairs take 800 MB

func read(file io.Reader) (framework.Problem, error) {
	in, err := readInstance(bufio.NewReader(file))
	if err != nil {
		return framework.Problem{}, err
	}
	p := in.problem()
	return p.General(), p.Check()
}

func readInstance(r *bufio.Reader) (in *instance, err error) {
	var name string
	var n int
	if _, err := fmt.Fscan(r, &name, &n); err != nil || n < 1 || n > mostItems {
		return nil, fmt.Errorf("the file must start with a name and the number of items, from 1 to %d", mostItems)
	}
	numbers := func(count int, what string) []float64 {
		row := make([]float64, count)
		for i := 0; i < count && err == nil; i++ {
			if _, cause := fmt.Fscan(r, &row[i]); cause != nil {
				err = fmt.Errorf("number %d of %s: %w", i+1, what, cause)
			}
		}
		return row
	}
	in = &instance{profits: numbers(n, "the profits")}
	for a := 0; a < n && err == nil; a++ {
		row := make([]float64, a+1, n)
		for b := range a {
			row[b] = in.pairs[b][a]
		}
		in.pairs = append(in.pairs, append(row, numbers(n-a-1, fmt.Sprint("the pairs of item ", a+1))...))
	}
	limit := numbers(2, "the 0 and the capacity")
	if limit[0] != 0 {
		err = cmp.Or(err, errors.New("the pairs must be followed by 0, which stands for a capacity of at most"))
	}
	in.capacity, in.weights = limit[1], numbers(n, "the weights")
	return in, err
}
