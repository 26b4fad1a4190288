package main

import (
	"bytes"
	"compress/gzip"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/grasp/grasp/strategytest"
)

// Enumerating all 27,405 choices gives the same, and 406 for the next best.
func Example() {
	defer func(args []string) { os.Args = args }(os.Args)
	os.Args = []string{"pmedian", "testdata/roads.txt"}
	main()
	// Output:
	// medians 3 5 7 19
	// total distance 405
}

func TestState(t *testing.T) {
	g, err := readGraph("testdata/roads.txt")
	if err != nil {
		t.Fatal(err)
	}
	for _, g.p = range []int{1, 4, 30} {
		if err := strategytest.TestSubset(g.problem()); err != nil {
			t.Error(err)
		}
	}
}

func read(t *testing.T, data []byte) (*graph, error) {
	t.Helper()
	name := filepath.Join(t.TempDir(), "graph")
	if err := os.WriteFile(name, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return readGraph(name)
}

func TestTheLastOfARepeatedEdgeCounts(t *testing.T) {
	text := []byte(" 3 4 1 \r\n1 2 1\r\n2 3 2\r\n2 1 5\r\n1 3 9")
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write(text); errors.Join(err, w.Close()) != nil {
		t.Fatal("cannot pack")
	}
	for _, data := range [][]byte{text, packed.Bytes()} {
		if g, err := read(t, data); err != nil || !slices.Equal(g.distance[0], []int32{0, 5, 7}) {
			t.Errorf("got %v, %v", g, err)
		}
	}
}

func TestBadFiles(t *testing.T) {
	for text, want := range map[string]string{
		"":                    "must start with",
		"2 1 3\n1 2 1":        "must start with",
		"9999 1 1":            "<= 5000",
		"2 2 1\n1 2 1":        "edge 2 of 2",
		"2 1 1\n1 3 1":        "edge 1 of 1",
		"2 1 1\n1 2 1\n2 1 1": "goes on after",
		"3 1 1\n1 2 1":        "from vertex 1 to vertex 3",
	} {
		if _, err := read(t, []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}
