package subset_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"slices"

	"github.com/grasp/grasp/subset"
)

var places = [][2]float64{{0, 0}, {1, 1}, {4, 0}, {2, 1}, {4, 3}, {3, 2}, {0, 3}}

// spread is the sum of the distances between the chosen places.
type spread struct {
	chosen []int
	sum    float64
}

func (s *spread) Value() float64 { return s.sum }

func (s *spread) Gain(item int) (gain float64) {
	for _, other := range s.chosen {
		gain += math.Hypot(places[item][0]-places[other][0], places[item][1]-places[other][1])
	}
	return gain
}

func (s *spread) Add(item int) {
	s.sum += s.Gain(item)
	s.chosen = append(s.chosen, item)
}

func (s *spread) Remove(item int) {
	s.chosen = slices.DeleteFunc(s.chosen, func(other int) bool { return other == item })
	s.sum -= s.Gain(item)
}

// Choose the four places that lie furthest apart.
func Example() {
	p := subset.Problem{Items: len(places), K: 4, New: func() subset.State { return new(spread) }}
	result, err := subset.Run(context.Background(), p, subset.Config{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v %.1f\n", result.Items, result.Value)
	// Output: [0 2 4 6] 24.0
}
