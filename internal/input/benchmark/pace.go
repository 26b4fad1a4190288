package benchmark

import (
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/problem"
)

// The PACE challenge took its formats from DIMACS, so one function reads both.
var (
	PACEStart   = problemLine(paceProblems)
	DIMACSStart = problemLine(dimacsProblems)
)

// The words after the p of the problem line. All but hs are graphs.
var (
	paceProblems   = []string{"ds", "hs", "tw", "td", "tdp", "tww", "cep", "vc"}
	dimacsProblems = []string{"edge", "edges", "col", "clq", "sp"}
)

// problemLine matches comments, and then a line such as "p ds 5 3".
func problemLine(problems []string) *lex.Pattern {
	return lex.NewPattern(`^\s*(c\b.*\n\s*)*p[ \t]+(` + strings.Join(problems, "|") + `)[ \t]+\d+[ \t]+\d+`)
}

// ReadPACE reads "p PROBLEM VERTICES EDGES" and then an edge on each line. Vertices
// count from 1, and lines that start with c are comments.
func ReadPACE(d *draft.Draft, f *source.File) error {
	w := wordsOf(f)
	var kind string
	if nextRecord(w) && w.next() == "p" {
		kind = w.next()
	}
	if !slices.Contains(paceProblems, kind) && !slices.Contains(dimacsProblems, kind) {
		return f.Errorf(w.line, `the file should start like "p ds 5 3", "p hs 5 3" or "p edge 5 3"`)
	}
	vertices, edges := w.count("the number of vertices"), w.count("the number of edges")
	elements := vertices
	if kind == "hs" {
		elements = edges
	}
	if err := w.checkLimits(vertices, elements); err != nil {
		return err
	}
	if !canMention(f, max(vertices, elements)) { // A vertex on no edge must be kept: only it covers itself.
		return f.Errorf(w.line, "the header counts %d vertices and %d edges, far more than the file can mention", vertices, edges)
	}
	numbered(d, f, draft.Sets, vertices)
	numbered(d, f, draft.Elements, elements)
	read := paceGraph
	if kind == "hs" {
		read, d.Sources = paceHypergraph, draft.From("the vertices", "the edges")
	}
	found := read(d, w, vertices, edges)
	// Some DIMACS files count each edge twice, or list it twice.
	twice := slices.Contains(dimacsProblems, kind) && (2*found == edges || found == 2*edges)
	if found != edges && !twice {
		w.failf("the header counts %d edges, but the file has %d", edges, found)
	}
	return w.err
}

// paceHypergraph lets each vertex cover the edges that hold it, and returns the number of edges.
func paceHypergraph(d *draft.Draft, w *words, vertices, edges int) (found int) {
	for ; nextRecord(w); found++ {
		if found == edges {
			w.failf("this edge is one more than the %d that the header counts", edges)
		}
		size := 0
		for ; !w.atLineEnd(); size++ {
			d.AddMembers(problem.Set(w.whole("a vertex", 1, vertices)-1), problem.Element(found))
		}
		w.countMemberships(d, size)
	}
	return found
}

// paceGraph lets each vertex cover itself and its neighbours, and returns the number of edges.
func paceGraph(d *draft.Draft, w *words, vertices, _ int) (found int) {
	for v := range vertices {
		d.AddMembers(problem.Set(v), problem.Element(v))
	}
	w.countMemberships(d, vertices)
	var weights, lengths, arcs fault.Tally
	for nextRecord(w) {
		switch w.rest[0] { // DIMACS starts each line with a letter.
		case 'n', 'v':
			weights.Add(w.line, w.restOfLine())
			continue
		case 'a':
			arcs.Add(w.line, w.next())
		case 'e':
			w.next()
		}
		u := w.whole("a vertex", 1, vertices) - 1
		if w.atLineEnd() {
			w.failf("an edge needs two vertices")
		}
		v := w.whole("a vertex", 1, vertices) - 1
		if !w.atLineEnd() {
			lengths.Add(w.line, strings.TrimSpace(w.restOfLine()))
		}
		d.AddEdge(problem.Set(u), problem.Set(v))
		w.countMemberships(d, 0)
		found++
	}
	w.f.NoteTally(weights, "%s describes a vertex, and was left out").Try("amounts go in a table for %s or %s", option.Weights, option.Costs)
	w.f.NoteTally(lengths, "%s follows an edge's two vertices, and was left out")
	if arcs.Count > 0 && !d.Directed {
		draft.NoteBothWays(w.f, arcs.Line, "the file has arcs")
	}
	return found
}

// nextRecord moves to the first word of the next line that is no comment, and reports whether there is one.
func nextRecord(w *words) bool {
	for {
		ahead := *w
		word := ahead.next()
		if word == "" {
			return false
		}
		if w.rest, w.line = w.rest[len(w.rest)-len(ahead.rest)-len(word):], ahead.line; word[0] != 'c' {
			return true
		}
		w.restOfLine()
	}
}
