package format_test

import (
	"testing"

	"github.com/grasp/grasp/format"
)

func TestPACE(t *testing.T) {
	const path = "1{1 2} 2{1 2 3} 3{2 3} 4{4} | 1 2 3 4"
	checkAll(t, "", map[string]reading{
		"dominating set":  {text: "c a path\nc\np ds 4 2\n1 2\nc between\n\n3 2", as: format.PACE, want: path},
		"hitting set":     {text: "p hs 4 3\n1 2 3 \n2\n2 1\n", as: format.PACE, want: "1{1 3} 2{1 2 3} 3{1} 4{} | 1 2 3"},
		"DIMACS":          {text: "c FILE: a\np edge 4 2\nn 1 7\ne 1 2\ne 2 3\n", as: format.DIMACS, want: path, note: `in:3: "n 1 7" describes a vertex`},
		"counted twice":   {text: "p col 4 4\ne 1 2\ne 2 3\n", want: path},
		"arcs":            {text: "p sp 4 2\na 1 2 70\na 2 3 9\n", want: path, note: "use --directed"},
		"directed":        {text: "p sp 2 1\na 1 2 70\n", options: format.Options{Directed: true}, want: "1{1 2} 2{2} | 1 2", note: `"70" follows`},
		"cut short":       {text: "p ds 4 3\n1 2\n2 3\n", fault: "in:3: the header counts 3 edges, but the file has 2"},
		"an edge too far": {text: "p hs 4 1\n1 2\n2 3\n", fault: "in:3: this edge is one more than the 1"},
		"half an edge":    {text: "p ds 4 1\n1\n2\n", fault: "in:2: an edge needs two vertices"},
		"vertex 0":        {text: "p ds 4 1\n0 1\n", fault: "in:2: a vertex is 0; it must be from 1 to 4"},
		"a vast header":   {text: "p ds 19000000 1\n1 2\n", fault: "in:1: the header counts 19000000 vertices"},
		"no header":       {text: "1 2\n", options: format.Options{Format: format.PACE}, fault: "in:1: the file should start like"},
	})
}

func FuzzPACE(f *testing.F) {
	fuzzReader(f, format.PACE, func(on func(int) bool) format.Options { return format.Options{Directed: on(0)} },
		"c a\np ds 3 2\n1 2\n2 3\n", "p hs 3 2\n1 2 3\nc\n2\n", "p edge 2 1\nn 1 2\ne 1 2 5\n")
}
