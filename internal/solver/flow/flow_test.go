package flow

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/solver/network"
	"github.com/grasp/grasp/internal/testkit"
)

type point struct{ X, Y float64 }

// draw returns a network on a coarse grid, so that there are ties, and capacities that are sometimes too small.
func draw(r *rand.Rand, places int) (*network.Network, []int64) {
	sites, weights := make([]point, 2+r.IntN(9)), make([]int64, places)
	points, capacities, usable := make([]point, places), make([]int64, len(sites)), make([]int32, len(sites))
	for i := range points {
		points[i], weights[i] = point{float64(r.IntN(12)), float64(r.IntN(12))}, 1+r.Int64N(9)
	}
	for i := range sites {
		sites[i], capacities[i], usable[i] = point{float64(r.IntN(12)), float64(r.IntN(12))}, max(r.Int64N(int64(4*places))-int64(places)/2, 0), int32(i)
	}
	if r.IntN(2) == 0 {
		return network.Straight(sites, points, false, weights, usable), capacities
	}
	radius := 3 + 6*r.Float64()
	return network.Listed(len(sites), weights, func(links []network.Link, site int32) []network.Link {
		for i, p := range points {
			if d := math.Abs(p.X-sites[site].X) + math.Abs(p.Y-sites[site].Y); d <= radius {
				links = append(links, network.Link{To: int32(i), Distance: d})
			}
		}
		return links
	}), capacities
}

func plain(n *network.Network, capacities []int64, sites []int32) (unserved int64, distance float64) {
	var distances [][]float64
	var weights, rooms []float64
	for _, site := range sites {
		row := slices.Repeat([]float64{math.Inf(1)}, len(n.Weights))
		for _, l := range n.FromSite(site, new([]network.Link)) {
			row[l.To] = l.Distance
		}
		distances, rooms = append(distances, row), append(rooms, float64(capacities[site]))
	}
	for _, w := range n.Weights {
		weights = append(weights, float64(w))
	}
	served, distance := testkit.Transport(distances, weights, rooms)
	return n.Total - int64(served), distance
}

func TestMovesAgainstPlainFlow(t *testing.T) {
	for seed := range uint64(140) {
		r, places := rng.Stream(seed, 0), 1+int(seed%30)
		if seed%50 == 0 {
			places = 3 * scanned // for the queues
		}
		n, capacities := draw(r, places)
		byDistance := seed%3 != 1
		f := New(n, capacities, byDistance)
		expect := func(what string, sites []int32, unserved int64, distance float64) {
			t.Helper()
			if wantUnserved, want := plain(n, capacities, sites); unserved != wantUnserved || byDistance && math.Abs(distance-want) > 1e-7*(1+want) {
				t.Fatalf("seed %d: %s leaves %d at a distance of %g, want %d and %g", seed, what, unserved, distance, wantUnserved, want)
			}
		}
		for range 12 {
			sites, out, in := slices.Clone(f.open.Sites()), int32(None), int32(r.IntN(n.Sites))
			if len(sites) > 0 && r.IntN(3) > 0 {
				out = sites[r.IntN(len(sites))]
			}
			after := slices.DeleteFunc(slices.Clone(sites), func(site int32) bool { return site == out })
			if f.open.Has(in) {
				in = None
			} else {
				after = append(after, in)
			}
			before, bound := float64(f.penalty)*float64(f.Unserved())+f.cost.float(), prospect(f, out, in)
			unserved, distance := f.Try(out, in)
			expect("a trial", after, unserved, distance)
			if gain := before - float64(f.penalty)*float64(unserved) - distance*f.scale; gain > max(bound, 0)+1e-9*(before+float64(f.penalty)) {
				t.Fatalf("seed %d: a move gains %g, but its prospect was %g", seed, gain, bound)
			}
			switch r.IntN(4) {
			case 0:
				if f.Improve(out, in) {
					sites = after
				}
			case 1:
				sites = nil
				for _, site := range r.Perm(n.Sites)[:r.IntN(n.Sites)] {
					sites = append(sites, int32(site))
				}
				f.Assign(sites)
			default:
				sites = after
				f.Assign(sites)
			}
			expect("the flow", sites, f.Unserved(), f.Distance())
		}
		f.Simplify()
		expect("the simple flow", f.open.Sites(), f.Unserved(), f.Distance())
		checkShares(t, f)
	}
}

func prospect(f *Flow, out, in int32) (gain float64) {
	f.Survey()
	var near []Prospect
	if in != None {
		gain, near = f.Gains(in, func(int32) bool { return true })
	}
	if at := slices.IndexFunc(near, func(p Prospect) bool { return p.Out == out }); at >= 0 {
		return near[at].Gain
	} else if out != None {
		gain -= f.Loss(out)
	}
	return gain
}

func checkShares(t *testing.T, f *Flow) {
	t.Helper()
	loads, left, parts := make([]int64, f.net.Sites), slices.Clone(f.net.Weights), 0
	for _, s := range f.Shares() {
		loads[s.Site], left[s.Place] = loads[s.Site]+s.Amount, left[s.Place]-s.Amount
	}
	for _, holders := range f.holders {
		parts += len(holders) - 1
	}
	for _, site := range f.open.Sites() {
		if loads[site] > f.nodes[site].capacity {
			t.Fatalf("site %d holds %d of %d", site, loads[site], f.nodes[site].capacity)
		} else if loads[site] == f.nodes[site].capacity {
			parts--
		}
	}
	if slices.Min(left) < 0 || parts > 0 {
		t.Fatalf("a place is served too much, or there are %d more parts than full sites", parts)
	}
	places, sites := f.Short()
	missing := int64(0)
	for _, place := range places {
		missing += f.net.Weights[place]
	}
	for _, site := range sites {
		missing -= f.nodes[site].capacity
	}
	if missing != f.Unserved() {
		t.Fatalf("the short places lack %d, but %d is unserved", missing, f.Unserved())
	}
}

// TestEstimatedPricesChangeNothing builds one flow at once, and another site by site, which makes no estimate.
func TestEstimatedPricesChangeNothing(t *testing.T) {
	estimated := 0
	for seed := range uint64(30) {
		n, capacities := draw(rng.Stream(seed, 1), 2600)
		whole, grown, sites := New(n, capacities, true), New(n, capacities, true), []int32{}
		for site := range int32(n.Sites) {
			sites = append(sites, site)
			grown.Assign(sites)
		}
		if whole.Assign(sites); whole.Unserved() != grown.Unserved() || whole.Distance() != grown.Distance() {
			t.Fatalf("seed %d: at once %d are left at %g, and site by site %d at %g", seed, whole.Unserved(), whole.Distance(), grown.Unserved(), grown.Distance())
		} else if n.Sites > 4 && whole.Unserved() == 0 {
			estimated++
		}
	}
	if estimated < 5 {
		t.Errorf("only %d cases had room for all", estimated)
	}
}
