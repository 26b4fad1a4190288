// Maxcut splits the vertices of a graph in two, so that the edges between the sides weigh the most.
//
//	go run ./examples/maxcut solve examples/maxcut/testdata/torus.txt
//
// A file has the numbers of vertices and edges, and then each edge's ends, from 1, and
// weight, as in the Gset. The answer's items are the vertices of one side, from 0.
package main

import (
	"bufio"
	"fmt"
	"io"
	"slices"

	"github.com/grasp/grasp/command"
	"github.com/grasp/grasp/framework"
)

func main() { command.Program{Name: "maxcut", Read: read}.Main() }

// A graph has the edges of each vertex.
type graph [][]edge

type edge struct {
	to     int
	weight float64
}

func (g graph) problem() framework.Problem {
	return framework.Problem{Items: len(g), New: func() framework.State { return g.newCut() }}
}

// A cut starts with all vertices on one side. Its items are those that have crossed.
type cut struct {
	graph
	side   []float64 // -1 for a vertex that has crossed, and else 1
	gains  []float64 // of moving each vertex to the other side
	weight float64
}

func (g graph) newCut() *cut {
	c := &cut{graph: g, side: slices.Repeat([]float64{1}, len(g)), gains: make([]float64, len(g))}
	for v, edges := range g {
		for _, e := range edges {
			c.gains[v] += e.weight
		}
	}
	return c
}

func (c *cut) flip(v int) {
	c.weight += c.gains[v]
	c.gains[v], c.side[v] = -c.gains[v], -c.side[v]
	gains, side, twice := c.gains, c.side, 2*c.side[v]
	for _, e := range c.graph[v] {
		gains[e.to] += twice * side[e.to] * e.weight
	}
}

func (c *cut) Value() float64     { return c.weight }
func (c *cut) Complete() bool     { return true }
func (c *cut) Gain(v int) float64 { return c.gains[v] }
func (c *cut) Add(v int)          { c.flip(v) }
func (c *cut) Remove(v int)       { c.flip(v) }

func (c *cut) AppendItems(items []int) []int {
	for v, side := range c.side {
		if side < 0 {
			items = append(items, v)
		}
	}
	return items
}

// Neighborhoods has one row of moves: to flip each vertex.
func (c *cut) Neighborhoods() []framework.Neighborhood {
	return []framework.Neighborhood{{
		Name: "flip", Rows: 1, Columns: len(c.graph),
		Delta:  func(_, v int) float64 { return c.gains[v] },
		Deltas: func(int) []float64 { return c.gains },
		Apply:  func(_, v int) { c.flip(v) },
		Changes: func(_, v int) (out, in int) {
			if c.side[v] < 0 {
				return v, framework.NoItem
			}
			return framework.NoItem, v
		},
	}}
}

const mostVertices = 10_000_000 // so that a wrong first line cannot take all memory

func read(file io.Reader) (framework.Problem, error) {
	g, err := readGraph(bufio.NewReader(file))
	return g.problem(), err
}

func readGraph(r *bufio.Reader) (graph, error) {
	var vertices, edges int
	if _, err := fmt.Fscan(r, &vertices, &edges); err != nil || vertices < 0 || vertices > mostVertices || edges < 0 {
		return nil, fmt.Errorf("the file must start with the numbers of vertices (%d at most) and edges", mostVertices)
	}
	g := make(graph, vertices)
	for i := range edges {
		var a, b int
		var weight float64
		if _, err := fmt.Fscan(r, &a, &b, &weight); err != nil || min(a, b) < 1 || max(a, b) > vertices {
			return nil, fmt.Errorf("edge %d of %d must be two vertices from 1 to %d and a weight", i+1, edges, vertices)
		}
		if a, b = a-1, b-1; a != b { // A loop is never cut.
			g[a], g[b] = append(g[a], edge{b, weight}), append(g[b], edge{a, weight})
		}
	}
	var more string
	if n, _ := fmt.Fscan(r, &more); n > 0 {
		return nil, fmt.Errorf("the file goes on after its %d edges, with %q", edges, more)
	}
	return g, nil
}
