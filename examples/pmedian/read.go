package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"slices"
)

// A graph has the length of the shortest path between any two vertices.
type graph struct {
	distance [][]int32
	far      int // longer than any of them
	p        int
}

// The limits keep the table within 100 MB, and the sum of two distances within an int32.
const maxVertices, noPath = 5000, 1e9

// readGraph reads "vertices edges p", and then "from to length" for each edge.
func readGraph(name string) (*graph, error) {
	data, err := os.ReadFile(name)
	if unpacked, notGzip := gzip.NewReader(bytes.NewReader(data)); notGzip == nil {
		data, err = io.ReadAll(unpacked)
	}
	if err != nil {
		return nil, err
	}
	in, g, n, edges := bytes.NewReader(data), new(graph), 0, 0
	if _, err := fmt.Fscan(in, &n, &edges, &g.p); err != nil || g.p < 1 || g.p > n || n > maxVertices {
		return nil, fmt.Errorf(`it must start with "vertices edges p", where 1 <= p <= vertices <= %d`, maxVertices)
	}
	for v := range n {
		g.distance = append(g.distance, slices.Repeat([]int32{noPath}, n))
		g.distance[v][v] = 0
	}
	for i := range edges {
		var from, to, length int
		if _, err := fmt.Fscan(in, &from, &to, &length); err != nil || min(from, to) < 1 || max(from, to) > n || length < 0 || length >= noPath {
			return nil, fmt.Errorf(`edge %d of %d must be "from to length": two vertices from 1 to %d, and a whole number below 10^9`, i+1, edges, n)
		}
		if from != to { // Of a repeated edge, the last counts.
			g.distance[from-1][to-1], g.distance[to-1][from-1] = int32(length), int32(length)
		}
	}
	if rest, _ := io.ReadAll(in); len(bytes.TrimSpace(rest)) > 0 {
		return nil, fmt.Errorf("it goes on after its %d edges", edges)
	}
	for via, onward := range g.distance { // Floyd and Warshall's shortest paths
		for _, row := range g.distance {
			there := row[via]
			for to, d := range onward {
				row[to] = min(row[to], there+d)
			}
		}
	}
	for v, row := range g.distance {
		if g.far = max(g.far, int(slices.Max(row))+1); g.far > noPath {
			return nil, fmt.Errorf("no path shorter than 10^9 leads from vertex %d to vertex %d", v+1, slices.Index(row, noPath)+1)
		}
	}
	return g, nil
}
