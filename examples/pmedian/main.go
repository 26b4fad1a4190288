// Pmedian solves the p-median problem with package subset: open p vertices of a graph,
// so that the distances from all vertices to their nearest open one add up to the least.
//
//	go run ./examples/pmedian FILE
//
// FILE is in OR-Library's format, gzipped or not.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"slices"
	"time"

	"github.com/grasp/grasp/subset"
)

// medians is the objective. It keeps each vertex's two nearest open vertices.
type medians struct {
	*graph
	open          []int
	first, second []link
	total         int // the sum of the distances in first
}

// A link leads to an open vertex, or to none (-1) at the distance graph.far.
type link struct{ to, distance int }

func (g *graph) newState() subset.State {
	none := slices.Repeat([]link{{-1, g.far}}, len(g.distance))
	return &medians{graph: g, first: none, second: slices.Clone(none), total: g.far * len(none)}
}

func (m *medians) Value() float64 { return float64(m.total) }

func (m *medians) Gain(site int) float64 {
	saved := 0
	for v, d := range m.distance[site] {
		saved += max(m.first[v].distance-int(d), 0)
	}
	return -float64(saved)
}

func (m *medians) Add(site int) {
	m.open = append(m.open, site)
	for v, d := range m.distance[site] {
		m.offer(v, link{site, int(d)})
	}
}

func (m *medians) Remove(site int) {
	m.open = slices.DeleteFunc(m.open, func(other int) bool { return other == site })
	for v, row := range m.distance {
		if m.first[v].to == site || m.second[v].to == site {
			m.total += m.far - m.first[v].distance
			m.first[v], m.second[v] = link{-1, m.far}, link{-1, m.far}
			for _, other := range m.open {
				m.offer(v, link{other, int(row[other])})
			}
		}
	}
}

func (m *medians) offer(v int, l link) {
	if l.distance < m.first[v].distance {
		m.total += l.distance - m.first[v].distance
		m.first[v], m.second[v] = l, m.first[v]
	} else if l.distance < m.second[v].distance {
		m.second[v] = l
	}
}

// SwapGains is optional. It weighs all swaps for one site in one pass, after Whitaker:
// a vertex either moves to the new site, or loses something if its nearest one closes.
func (m *medians) SwapGains(site int, gains []float64) {
	saved := 0
	for v, d := range m.distance[site] {
		if first := m.first[v]; int(d) < first.distance {
			saved += first.distance - int(d)
		} else {
			gains[first.to] += float64(min(int(d), m.second[v].distance) - first.distance)
		}
	}
	for _, out := range m.open {
		gains[out] -= float64(saved)
	}
}

func (g *graph) problem() subset.Problem {
	return subset.Problem{Items: len(g.distance), K: g.p, Minimize: true, Submodular: true, New: g.newState}
}

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: pmedian FILE")
	}
	ctx, cancel := context.WithTimeout(context.Background(), 8*time.Second)
	g, err := readGraph(os.Args[1])
	if err != nil {
		log.Fatalf("%s: %v", os.Args[1], err)
	}
	result, err := subset.Run(ctx, g.problem(), subset.Config{Stall: 1000})
	if cancel(); err != nil {
		log.Fatal(err)
	}
	fmt.Print("medians")
	for _, site := range result.Items {
		fmt.Print(" ", site+1)
	}
	fmt.Println("\ntotal distance", int(result.Value))
}
