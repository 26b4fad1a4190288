package allocation_test

import (
	"context"
	"fmt"
	"log"

	"github.com/grasp/grasp/allocation"
	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/problem"
)

// Two schools for four villages along a road, of which each school takes 100 pupils.
func Example() {
	b, points := problem.NewBuilder(), allocation.Points{}
	for _, village := range []struct {
		name       string
		km, pupils float64
	}{{"Ash", 0, 70}, {"Birch", 2, 50}, {"Cedar", 7, 20}, {"Dale", 9, 50}} {
		b.SetWeight(b.AddElement(village.name), village.pupils)
		b.AddSet(village.name)
		points.Places = append(points.Places, problem.Place{X: village.km})
	}
	points.Sites = points.Places
	villages, err := b.Build(problem.AtMost(2))
	if err != nil {
		log.Fatal(err)
	}
	p, err := allocation.New(allocation.Question{Problem: villages, Goal: allocation.ShortestTrips, Points: &points, Capacities: []float64{100, 100, 100, 100}})
	if err != nil {
		log.Fatal(err)
	}
	result, err := allocation.Solve(context.Background(), p, framework.Config{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("a mean trip of %.2f km, optimal: %t\n", result.MeanDistance(), result.Optimal)
	for _, share := range result.Shares {
		fmt.Println(share.Amount, "from", villages.ElementName(share.Element), "go to", villages.SetName(share.Set))
	}
	// Output:
	// a mean trip of 1.26 km, optimal: true
	// 70 from Ash go to Ash
	// 30 from Birch go to Ash
	// 20 from Birch go to Dale
	// 20 from Cedar go to Dale
	// 50 from Dale go to Dale
}
