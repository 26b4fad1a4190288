package grasp_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/solver/spatial"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/problem"
)

// largeReach returns a map that is too large to be searched as a whole from the start. If few says so, only
// the first few sites are allowed, so that an oracle can try every choice.
func largeReach(t *testing.T, random *rand.Rand, few int, rules func(*problem.Problem) problem.Rules) (reach grasp.Reach, widest *float64) {
	t.Helper()
	const sites, demand = 4300, 1000
	places, b := &problem.Places{Geographic: random.IntN(2) == 0}, problem.NewBuilder()
	draw := func() problem.Place {
		return problem.Place{X: 2 * random.Float64(), Y: random.Float64() * random.Float64()}
	}
	for s := range sites {
		places.Sites = append(places.Sites, draw())
		if b.AddSet(strconv.Itoa(s)); few > 0 && s >= few {
			b.Exclude(strconv.Itoa(s))
		}
	}
	for e := range demand {
		places.Demand = append(places.Demand, draw())
		b.SetWeight(b.AddElement(strconv.Itoa(e)), float64(e%5))
	}
	base, err := b.Build(problem.AtMost(3))
	if err == nil {
		base, err = base.WithRules(rules(base))
	}
	if err != nil {
		t.Fatal(err)
	}
	between, widest := spatial.Distances(places.Sites, places.Demand, places.Geographic), new(float64)
	reach = grasp.Reach{Places: places, Farthest: 3, Distance: func(s problem.Set, e problem.Element) float64 { return between(int(s), int(e)) }}
	if places.Geographic {
		reach.Farthest = 3e5
	}
	index := spatial.New[problem.Place, problem.Element](places.Demand, 0, places.Geographic)
	reach.Within = func(radius float64) (*problem.Problem, error) {
		*widest = max(*widest, radius)
		near := index.Exactly(radius)
		return base.WithMembers(t.Context(), 0, func(members []problem.Element, s problem.Set) []problem.Element {
			if base.IsExcluded(s) {
				return members
			}
			return near.Append(members, places.Sites[s])
		})
	}
	return reach, widest
}

// radiusFor returns the least radius at which some sets are worth need, where each element counts so many of the nearest.
func radiusFor(reach grasp.Reach, sets []problem.Set, times int, need float64) float64 {
	var covers [][2]float64
	for e := range problem.Element(len(reach.Places.Demand)) {
		var distances []float64
		for _, set := range sets {
			distances = append(distances, reach.Distance(set, e))
		}
		slices.Sort(distances)
		for _, distance := range distances[:min(times, len(sets))] {
			covers = append(covers, [2]float64{distance, float64(e % 5)})
		}
	}
	slices.SortFunc(covers, func(a, b [2]float64) int { return slices.Compare(a[:], b[:]) })
	for _, cover := range covers {
		if need -= cover[1]; need <= 0 {
			return cover[0]
		}
	}
	return math.Inf(1)
}

func TestLeastRadiusOnALargeMapAgainstEveryChoice(t *testing.T) {
	const few = 7
	for seed := range uint64(3) {
		random, times := rng.Stream(seed, 0), 1+int(seed%3/2)
		reach, _ := largeReach(t, random, few, func(*problem.Problem) problem.Rules { return problem.Rules{Times: times} })
		goal := grasp.Goal{Share: [...]float64{1, 0.6}[seed%2]}
		r, err := grasp.LeastRadius(t.Context(), reach, goal, grasp.Config{Iterations: 12})
		least := math.Inf(1)
		for a := range problem.Set(few) {
			for b := range a {
				for c := range b {
					least = min(least, radiusFor(reach, []problem.Set{a, b, c}, times, r.Needed))
				}
			}
		}
		if err != nil || r.Radius != least || r.LowerBound > least || radiusFor(reach, r.Sets(), times, r.Needed) != least {
			t.Errorf("seed %d: got %v at %g, lower bound %g, error %v; the least radius is %g", seed, r.Sets(), r.Radius, r.LowerBound, err, least)
		}
	}
}

func TestALargeMapHasAFirstAnswerWithoutTimeOrPairs(t *testing.T) {
	late, cancel := context.WithDeadline(t.Context(), time.Now())
	defer cancel()
	for name, rules := range map[string]func(*problem.Problem) problem.Rules{
		"none":     func(*problem.Problem) problem.Rules { return problem.Rules{} },
		"times":    func(*problem.Problem) problem.Rules { return problem.Rules{Times: 2} },
		"disjoint": func(*problem.Problem) problem.Rules { return problem.Rules{Disjoint: true} },
		"quota": func(p *problem.Problem) problem.Rules {
			groups := make([]string, p.NumSets())
			groups[7], groups[8] = "rare", "rare"
			return problem.Rules{Groups: groups, Quotas: []problem.Quota{{Min: 2}}}
		},
	} {
		for _, goal := range []grasp.Goal{{Share: 0.8}, {All: true}} {
			reach, widest := largeReach(t, rng.Stream(1, 0), 0, rules)
			r, err := grasp.LeastRadius(late, reach, goal, grasp.Config{})
			if err != nil || *widest > 0 {
				t.Fatalf("%s, %+v: %v, after a whole problem at a radius of %g", name, goal, err, *widest)
			}
			whole, err := reach.Within(r.Radius)
			if err != nil || !testkit.Feasible(whole, r.Sets()...) || testkit.StatedValue(whole, r.Sets()...) != r.Value || r.Value < r.Needed || r.Optimal {
				t.Errorf("%s, %+v: %v are worth %g of the %g needed, at %g: %v", name, goal, r.Sets(), r.Value, r.Needed, r.Radius, err)
			}
		}
	}
}

func TestPlacesMustBeThoseOfTheProblem(t *testing.T) {
	reach := townReach(rng.Stream(3, 0))
	reach.Places = &problem.Places{}
	if _, err := grasp.LeastRadius(t.Context(), reach, grasp.Goal{Share: 1}, grasp.Config{}); err == nil || errors.Is(err, problem.ErrInfeasible) {
		t.Errorf("got %v", err)
	}
}
