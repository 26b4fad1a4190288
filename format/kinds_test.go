package format_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/grasp/grasp/format"
)

// Other kinds of text are named where there is advice to give, and else get the question.
func TestOtherKindsAreRefused(t *testing.T) {
	const asks = "for lines, use --format lines"
	for text, want := range map[string]string{
		"<?xml version=\"1.0\"?>\n<a/>\n":                            "XML",
		"<graphml>\n<node id=\"a\"/>\n</graphml>\n":                  "if it is a graph",
		"<!DOCTYPE html>\n<p>x</p>\n":                                "HTML",
		"{\"set\": \"A\"}\n{\"set\": \"B\"}\n":                       "JSON Lines",
		"A:\n  - x\n  - y\nB:\n  - x\n":                              "YAML",
		"[sets]\nA = 1\n":                                            asks,
		"c formula\np cnf 2 1\n1 -2 0\n":                             "CNF",
		"digraph G {\n a -> b\n}\n":                                  asks,
		"graph [\n node [ id 1 ]\n]\n":                               asks,
		"*Vertices 2\n1 \"a\"\n":                                     asks,
		">one\nACGTACGTAC\n>two\nACGTACGTAA\n":                       asks,
		"##fileformat=VCFv4.2\n1\t5\t.\tA\n":                         asks,
		"\\ model\nMaximize\n obj: x\nSubject To\n c: x <= 1\nEnd\n": asks,
		"set S := a b;\nparam k := 2;\n":                             asks,
		"PAR1\x15\x04\x00":                                           "Parquet",
		"Hello team\nthe list is attached and it is not final\n":     asks,
		"Note: these are the sites that we chose for the plan.\n":    asks,
		"Guten Tag,\n\ndie Liste ist noch nicht fertig.\n":           asks,
		"2026-01-02 10:00:00 INFO up\n2026-01-02 10:00:01 WARN a b":  asks,
		"A = {1, 2}\nB = {2, 3, 4}\n":                                asks,
		"A 1 2 3\nB 3 4\nC 5\n":                                      "put a colon after it",
		"who what much\nA x 3\nA y 4\nB x 5\n":                       "--columns set=who,element=what",
		"0.5 1.5 2.5\n1.5 0.1 3.5\n":                                 "columns",
		"a b 0.5\nb c 1.5\n":                                         "--format edges",
		"8 20\n" + strings.Repeat("1 2 3\n4 5\n", 4):                 "count the others",
		`["A", "x"]`:                                 "records",
		`{"A": [1, 0, 1], "B": [0, 1, 1]}`:           "a matrix",
		`{"set": ["A", "B"], "element": ["x", "y"]}`: "columns",
		"Dear Sam\nHere are my sites\nKim\n":         asks,
		"P\tQ\nthe first\tthe second\na\tb\nc\t\n":   "--format gmx",
		"[[1, 0, 1], [0, 1, 1]]":                     "a matrix",
		`[["A", "x"], ["A", "y"], ["B", "x"]]`:       "a table",
	} {
		if _, err := (reading{text: text}).read(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want a fault with %q", text, err, want)
		}
	}
}

func TestLinesEarnTheirPlace(t *testing.T) {
	transposed := format.Options{Transpose: true}
	checkAll(t, "", map[string]reading{
		"words":                {text: "milk eggs tea\njam\n", want: "1{milk eggs tea} 2{jam} | milk eggs tea jam"},
		"states":               {text: "A: IN OR ME\nB: IT IS DE\n", want: "A{IN OR ME} B{IT IS DE} | IN OR ME IT IS DE"},
		"documents":            {text: "d: the cat is in a box and on it\n", want: "d{the cat is in a box and on it} | the cat is in a box and on it"},
		"signs in names":       {text: "R - 1: a b\nA + B: b\n", want: "R - 1{a b} A + B{b} | a b"},
		"capitals":             {text: "Apple,fig,date\nApple,plum\nfig,plum\n", want: "1{Apple fig date} 2{Apple plum} 3{fig plum} | Apple fig date plum"},
		"tags":                 {text: "<a> <b> <c>\n<a>\n", want: "1{<a> <b> <c>} 2{<a>} | <a> <b> <c>"},
		"an empty set":         {text: "A:\n B: x\n", want: "A{} B{x} | x"},
		"the last word":        {text: "It is the end.\n", options: format.Options{Format: format.Lines}, want: "1{It is the end.} | It is the end."},
		"groceries":            {file: "g.csv", text: "whole milk,eggs,tea\nwhole milk\neggs,jam\n", want: "1{whole milk eggs tea} 2{whole milk} 3{eggs jam} | whole milk eggs tea jam", note: "--split blank"},
		"semicolons":           {text: "A: x;y;z\nB: x\n", want: "A{x y z} B{x} | x y z"},
		"Python's lists":       {text: "A: ['x', 'y z']\nB: []\n", want: "A{x y z} B{} | x y z"},
		"transposed":           {text: "x: A B\ny: B\n", options: transposed, want: "A{x} B{x y} | x y"},
		"transposed, numbered": {text: "3 4 5\n4\n", options: transposed, want: "3{1} 4{1 2} 5{1} | 1 2"},
		"lists in JSON":        {text: `{"sets": [["x"], ["x", "y"]], "costs": [2, 3]}`, want: "1/2{x} 2/3{x y} | x y"},
		"JSON transposed":      {text: `{"sets": {"x": ["A", "B"], "y": []}, "weights": {"x": 2}}`, options: transposed, want: "A{x} B{x} | x=2 y"},
	})
}

var (
	gmxSeeds    = []string{"P\tQ\nna\thttp://q\na\tb\nb\t\n"}
	tsplibSeeds = []string{
		"NAME: t\nDIMENSION: 2\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3.0e0 4\nDEMAND_SECTION\n1 0\n2 7\nDEPOT_SECTION\n1\n-1\nEOF\n",
		"DIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 10.59 0\n2 11.00 0\n",
	}
)

func TestGMXAndTSPLIB(t *testing.T) {
	checkAll(t, "", map[string]reading{
		"GMX":               {text: gmxSeeds[0], as: format.GMX, want: "P{a b} Q{b} | a b"},
		"no descriptions":   {file: "s.gmx", text: "P\tQ\n\t\na\tb\n", want: "P{a} Q{b} | a b"},
		"a nameless set":    {file: "s.gmx", text: "P\t\nna\tna\na\tb\n", fault: `s.gmx:3: column 2 holds "b"`},
		"demands":           {text: tsplibSeeds[0], options: within(5, ""), as: format.TSPLIB, want: "1{1 2} 2{1 2} | 1=0 2=7"},
		"a minute of arc":   {text: tsplibSeeds[1], options: within(2, format.Kilometres), want: "1{1 2} 2{1 2} | 1 2"},
		"a node too few":    {text: strings.Replace(tsplibSeeds[1], ": 2", ": 3", 1), options: within(1, ""), fault: "in:5: the file ends"},
		"a node too many":   {text: strings.Replace(tsplibSeeds[1], ": 2", ": 1", 1), options: within(1, ""), fault: "in:5: this node is one more"},
		"another distance":  {text: strings.Replace(tsplibSeeds[1], "GEO", "ATT", 1), options: within(1, ""), fault: "in:2: of TSPLIB's distances"},
		"SciPy's own field": {text: "%%MatrixMarket matrix coordinate unsigned-integer general\n1 1 1\n1 1 1\n", want: "1{1} | 1"},
	})
}

func FuzzGMX(f *testing.F) { fuzzReader(f, format.GMX, nil, gmxSeeds...) }

func FuzzTSPLIB(f *testing.F) {
	fuzzReader(f, format.TSPLIB, func(func(int) bool) format.Options { return within(5, "") }, tsplibSeeds...)
}

func TestEdgesHaveOneDelimiter(t *testing.T) {
	const want = "a{a b} b{a b} | a b"
	checkAll(t, "", map[string]reading{
		"NetworkX":           {text: "a b {'weight': 1, 'kind': 'x'}\nb a {}\n", want: want},
		"decimal commas":     {file: "g.edges", text: "a b 0,5\nb a 2\n", want: want},
		"blanks in names":    {file: "g.edges", text: "New York\tLos Angeles\t3\n", want: "New York{New York Los Angeles} Los Angeles{New York Los Angeles} | New York Los Angeles"},
		"commas in names":    {file: "g.edges", text: "Oak, red;Elm\n", want: "Oak, red{Oak, red Elm} Elm{Oak, red Elm} | Oak, red Elm"},
		"quotes":             {file: "g.edges", text: "\"a,1\" \"b 2\"\n", want: "a,1{a,1 b 2} b 2{a,1 b 2} | a,1 b 2"},
		"SNAP":               {text: "# Directed graph: g.txt\n# Nodes: 2 Edges: 1\n# FromNodeId\tToNodeId\na\tb\n", want: want, note: `in:1: the file says "Directed"`},
		"SNAP under a title": {text: "Our graph\n# Nodes: 2 Edges: 1\na b\n", want: want, note: "a title"},
		"Gephi":              {file: "g.edges", text: "Source,Target,Type\na,b,Directed\n", want: want, note: "use --directed"},
		"a vertex unseen":    {text: "# Nodes: 3 Edges: 1\na b\n", want: want, note: "the header counts 3 vertices"},
		"two sides":          {text: "% bip unweighted\n1 1\n", fault: "in:1: this graph has two sides"},
		"one line differs":   {file: "g.edges", text: "1,2\n2,3\n3 4\n", fault: "g.edges:3: the other lines have ','"},
	})
}

func TestWhatACellMeans(t *testing.T) {
	text := func(place, s string) string {
		return `<c r="` + place + `" t="inlineStr"><is><t>` + s + `</t></is></c>`
	}
	book := func(third, numberFormat string, cells ...string) string {
		header := text("A1", "site") + text("B1", "client") + text("C1", third)
		return string(rawWorkbook(t, "<row>"+header+"</row><row>"+strings.Join(cells, "")+"</row>", "", numberFormat))
	}
	a, x := text("A2", "A"), text("B2", "x")
	const (
		unsaved = `<c r="C2"><f>1+1</f></c>`
		missing = `<c r="C2" t="e"><v>#N/A</v></c>`
	)
	checkAll(t, "", map[string]reading{
		"a date and a time":     {text: book("", "d/m/yy h:mm", `<c r="A2" s="1"><v>45352.5</v></c>`, x), want: "2024-03-01 12:00:00{x} | x"},
		"over a day":            {text: book("duration", "[h]:mm:ss", a, x, `<c r="C2" s="1"><v>1.5</v></c>`), want: "A/129600{x} | x"},
		"a word in a format":    {text: book("weight", "0 &quot;days&quot;;[Red]0", a, x, `<c r="C2" s="1"><v>3</v></c>`), want: "A{x} | x=3"},
		"a saved formula":       {text: book("weight", "0", a, x, `<c r="C2"><f>1+1</f><v>2</v></c>`), want: "A{x} | x=2"},
		"an unsaved one":        {text: book("weight", "0", a, x, unsaved), fault: "in:2: the formula in C2 has no saved value"},
		"in a column not used":  {text: book("note", "0", a, x, unsaved), want: "A{x} | x"},
		"an error as a weight":  {text: book("weight", "0", a, x, missing), fault: "in:2: C2 holds the error #N/A"},
		"an error as no route":  {text: book("distance", "0", a, x, missing), options: within(1, ""), want: "A{} | x"},
		"an error among lines":  {text: book("", "0", a, x, missing), options: format.Options{Format: format.Lines}, fault: "in:2: C2 holds the error"},
		"runs and escapes":      {text: book("", "0", a, `<c r="B2" t="inlineStr"><is><r><t>x_x0041_</t></r><r><t>y</t></r><rPh><t>z</t></rPh></is></c>`), want: "A{xAy} | xAy"},
		"merged":                {text: book("", "0", a, x, text("B3", "y"), `<mergeCell ref="A2:A3"/>`), want: "A{x y} | x y", note: "merged"},
		"merged without an end": {text: book("", "0", a, x, text("B3", "y"), `<mergeCell ref="A2:XFD1048576"/>`), want: "A{x y} | x y"},
	})
}

func TestEmptyCellsCostNoMemory(t *testing.T) {
	commas := strings.Repeat(",", 8<<20)
	var far strings.Builder
	for line := range 10_000 {
		fmt.Fprintf(&far, `<row><c r="XFD%d"><v>1</v></c></row>`, line+1)
	}
	for name, r := range map[string]reading{
		"after a row":   {text: "set,element\nA,x" + commas, want: "A{x} | x"},
		"nothing else":  {file: "in.csv", text: commas, fault: "in.csv: "},
		"before a cell": {text: "set,element\nA" + commas[:2<<20] + "x", fault: "in:2: this row has more than 1048576 empty cells"},
		"in a workbook": {text: string(rawWorkbook(t, far.String(), "", "0")), fault: "in: there are more than 134217728 empty cells"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		t.Run(name, r.check)
		runtime.ReadMemStats(&after)
		if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 8*uint64(len(commas)) { // A string takes 16 bytes.
			t.Errorf("%s allocated %d bytes", name, allocated)
		}
	}
}
