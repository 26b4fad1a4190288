package main

import (
	"bufio"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/strategytest"
)

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func TestState(t *testing.T) {
	file, err := os.Open("testdata/torus.txt")
	must(t, err)
	defer file.Close()
	p, err := read(file)
	must(t, err)
	must(t, strategytest.TestProblem(p))
}

// Petersen's graph has a largest cut of 12 of its 15 edges.
func TestPetersen(t *testing.T) {
	text := "10 15"
	for v := range 5 {
		text += fmt.Sprintln("", v+1, (v+1)%5+1, 1, v+1, v+6, 1, v+6, (v+2)%5+6, 1)
	}
	p, err := read(strings.NewReader(text))
	must(t, err)
	if got, err := framework.Run(t.Context(), p, framework.Config{Iterations: 5}); err != nil || got.Value != 12 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestBadFiles(t *testing.T) {
	for text, want := range map[string]string{"": "must start", "2 2\n1 2 1": "edge 2 of 2", "2 1\n1 3 1": "edge 1 of 1", "2 1\n1 2 1\n2 1 1": "goes on"} {
		if _, err := read(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

const sweeps, hottest, coldest = 1000, 2.0, 0.3

// annealByHand is the loop that one would write for this problem alone. It spares the
// exponential where the chance is all but nil, and keeps no copy of the best.
func annealByHand(c *cut, rng *rand.PCG) {
	for sweep := range sweeps {
		temperature := hottest + (coldest-hottest)*float64(sweep)/sweeps
		for v, gain := range c.gains {
			if gain >= 0 || gain > -9*temperature && float64(rng.Uint64()>>11)/(1<<53) < math.Exp(gain/temperature) {
				c.flip(v)
			}
		}
	}
}

func tabuByHand(c *cut, rng *rand.Rand) {
	free, best := make([]int, len(c.gains)), c.weight
	for move := range sweeps {
		pick, top := 0, math.Inf(-1)
		for v, gain := range c.gains {
			if gain > top && (free[v] <= move || c.weight+gain > best) {
				pick, top = v, gain
			}
		}
		c.flip(pick)
		free[pick], best = move+2+rng.IntN(len(free)/10), max(best, c.weight)
	}
}

// BenchmarkAgainstHandWritten reports the framework's moves a second as a share of those of
// a loop for max-cut alone, on a random graph of 2,000 vertices and 20,000 edges.
func BenchmarkAgainstHandWritten(b *testing.B) {
	const vertices, edges = 2000, 20000
	source := rand.NewPCG(1, 2)
	rng, text := rand.New(source), new(strings.Builder)
	fmt.Fprintln(text, vertices, edges)
	for range edges {
		fmt.Fprintln(text, 1+rng.IntN(vertices), 1+rng.IntN(vertices), 1)
	}
	g, err := readGraph(bufio.NewReader(strings.NewReader(text.String())))
	must(b, err)
	for _, c := range []struct {
		general framework.LocalSearch
		byHand  func(*cut)
	}{
		{framework.Anneal{Sweeps: sweeps, Start: hottest, End: coldest}, func(c *cut) { annealByHand(c, source) }},
		{framework.Tabu{Moves: sweeps}, func(c *cut) { tabuByHand(c, rng) }},
	} {
		b.Run(fmt.Sprint(c.general), func(b *testing.B) {
			var general, byHand time.Duration
			for b.Loop() {
				s, own := framework.NewSolution(g.problem()), g.newCut()
				start := time.Now()
				must(b, c.general.Improve(b.Context(), s, rng))
				middle := time.Now()
				c.byHand(own)
				general, byHand = general+middle.Sub(start), byHand+time.Since(middle)
			}
			b.ReportMetric(byHand.Seconds()/general.Seconds(), "of-hand-written")
		})
	}
}
