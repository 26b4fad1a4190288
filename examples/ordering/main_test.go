package main

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/strategytest"
)

func TestState(t *testing.T) {
	text, err := os.ReadFile("testdata/league.txt")
	if err != nil {
		t.Fatal(err)
	}
	p, err := read(strings.NewReader(string(text)))
	if err == nil {
		err = strategytest.TestProblem(p)
	}
	if err != nil {
		t.Error(err)
	}
}

func TestTheBestOrderTakesTheLargerOfEachPair(t *testing.T) {
	p, err := read(strings.NewReader("3\n9 2 1\n1 9 4\n8 16 9\n"))
	if err != nil {
		t.Fatal(err)
	}
	got, err := framework.Run(t.Context(), p, framework.Config{Iterations: 1})
	if err != nil || got.Value != 8+16+2 || !slices.Equal(got.Items, []int{2, 0, 1}) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestBadFiles(t *testing.T) {
	for text, want := range map[string]string{"": "must start", "2\n0 1\n1": "row 2, column 2", "1\n0\n7": "goes on"} {
		if _, err := read(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}
