package network

import (
	"math"
	"slices"
	"testing"

	"github.com/grasp/grasp/internal/rng"
)

type point struct{ X, Y float64 }

func TestFillAgainstSorting(t *testing.T) {
	for seed := range uint64(500) {
		r := rng.Stream(seed, 0)
		items := make([]Item[int64], r.IntN(40))
		for i := range items {
			items[i] = Item[int64]{Rate: r.Int64N(8), Size: 1 + r.Int64N(5)}
		}
		room, want := r.Int64N(120), int64(0)
		left := room
		for _, item := range slices.SortedFunc(slices.Values(items), func(a, b Item[int64]) int { return int(b.Rate - a.Rate) }) {
			want, left = want+item.Rate*min(item.Size, left), left-min(item.Size, left)
		}
		whole, rest := Fill(items, room)
		got := int64(0)
		for _, item := range items[:whole] {
			got += item.Rate * item.Size
		}
		if whole < len(items) {
			got += items[whole].Rate * rest
		}
		if got != want {
			t.Fatalf("seed %d: the knapsack is worth %d, want %d", seed, got, want)
		}
	}
}

// TestTreesAgainstScanning uses a coarse grid, so that many distances are equal.
func TestTreesAgainstScanning(t *testing.T) {
	for seed := range uint64(60) {
		r := rng.Stream(seed, 0)
		draw := func(n int) (points []point, weights []int64, ids []int32) {
			for i := range n {
				points, weights, ids = append(points, point{float64(170 + r.IntN(20)), float64(r.IntN(20))}), append(weights, 1+r.Int64N(3)), append(ids, int32(i))
			}
			return points, weights, ids
		}
		sites, _, usable := draw(2 + r.IntN(90))
		places, weights, _ := draw(1 + r.IntN(300))
		n := Straight(sites, places, seed%2 == 0, weights, usable)
		open, horizon, radii := n.NewOpen(), n.NewHorizon(), make([]float64, len(places))
		for _, site := range r.Perm(len(sites))[:1+r.IntN(len(sites))] {
			open.Add(int32(site))
		}
		open.PrepareAll()
		for range 3 * len(places) {
			place, site := int32(r.IntN(len(places))), int32(r.IntN(len(sites)))
			radii[place] = n.Between(site, place)
			if horizon.Set(place, radii[place]); r.IntN(20) > 0 {
				continue
			}
			found := horizon.Within(site)
			for other, radius := range radii {
				if l := (Link{int32(other), n.Between(site, int32(other))}); l.Distance <= radius && !slices.Contains(found, l) {
					t.Fatalf("seed %d: site %d is within the horizon of place %d, which was not found", seed, site, other)
				}
			}
			distances := []float64{math.Inf(1)}
			for _, other := range open.Sites() {
				distances = append(distances, n.Between(other, place))
			}
			slices.Sort(distances)
			for _, prepare := range []func(){func() { open.PrepareAround(site, radii[place]) }, open.PrepareAll} {
				prepare()
				if first, second := open.Two(place); first.Distance != distances[0] || second.Distance != distances[1] {
					t.Fatalf("seed %d: the nearest two are %v and %v, want %v", seed, first, second, distances[:2])
				}
			}
		}
	}
}
