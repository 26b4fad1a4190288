package main

import (
	"bufio"
	"os"
	"strings"
	"testing"

	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/strategytest"
)

// optimum tries every way to pack the items from next on.
func optimum(in *instance, packed []int, next int, room float64) float64 {
	if next == len(in.profits) {
		return 0
	}
	best := optimum(in, packed, next+1, room)
	if in.weights[next] > room {
		return best
	}
	profit := in.profits[next]
	for _, other := range packed {
		profit += in.pairs[other][next]
	}
	return max(best, profit+optimum(in, append(packed, next), next+1, room-in.weights[next]))
}

func TestProjects(t *testing.T) {
	text, err := os.ReadFile("testdata/projects.txt")
	if err != nil {
		t.Fatal(err)
	}
	in, err := readInstance(bufio.NewReader(strings.NewReader(string(text))))
	if err != nil {
		t.Fatal(err)
	}
	if err := strategytest.TestSubset(in.problem()); err != nil {
		t.Error(err)
	}
	got, err := framework.Run(t.Context(), in.problem().General(), framework.Config{Iterations: 10})
	if want := optimum(in, nil, 0, in.capacity); err != nil || got.Value != want {
		t.Errorf("got %+v and %v, want %g", got, err, want)
	}
}

func TestFiles(t *testing.T) {
	p, err := read(strings.NewReader("three 3\n1 2 4\n8 16\n32\n0 9\n1 1 1\nRemarks"))
	if value, _ := p.Evaluate([]int{0, 2}); err != nil || value != 1+4+16 {
		t.Errorf("got %g, %v", value, err)
	}
	for text, want := range map[string]string{
		"": "must start", "a 2 1 1 x": "the pairs of item 1", "a 1 5 1 9 1": "followed by 0", "a 1 5 0 9": "the weights", "a 1 5 0 9 -1": "costs -1",
	} {
		if _, err := read(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}
