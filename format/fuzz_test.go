package format_test

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/problem"
)

// small keeps a fuzzed header from making a run slow.
var small = format.Limits{Sets: 500, Elements: 500, Memberships: 20_000, Bytes: 1 << 20}

// fuzzReader checks that any bytes give a fault with a place in the file, or an
// instance that can be built and that JSON holds. The bits of switches turn
// options on.
func fuzzReader(f *testing.F, as format.Format, options func(on func(bit int) bool) format.Options, seeds ...string) {
	f.Helper()
	for _, seed := range seeds {
		for _, switches := range []uint8{0, 1, 2, 255} {
			f.Add([]byte(seed), switches)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte, switches uint8) {
		var o format.Options
		if options != nil {
			o = options(func(bit int) bool { return switches>>bit&1 == 1 })
		}
		o.Format, o.Limits = as, small
		o.Open = func(string) (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(data)), nil }
		main := data
		if o.Weights != "" {
			main = []byte("A: a b 1\nB: c 2\n")
		}
		in, err := format.Read(bytes.NewReader(main), "fuzz", o)
		if err != nil {
			fault, ok := errors.AsType[*format.SyntaxError](err)
			if !ok || fault.Cause == "" || fault.Line < 0 || strings.Contains(fault.Cause, "%!") && !bytes.Contains(data, []byte("%")) {
				t.Fatalf("got the error %#v", err)
			}
			return
		}
		checkInput(t, in)
	})
}

func checkInput(t *testing.T, in *format.Input) {
	t.Helper()
	p, err := in.Builder.Build(problem.AtMost(small.Sets))
	if err != nil {
		if !strings.Contains(err.Error(), "add up to") && in.Format != format.JSON { // which may include unknown sets
			t.Fatalf("read, but cannot build: %v", err)
		}
		return
	}
	if p.NumSets() > small.Sets || p.NumElements() > small.Elements || p.NumMemberships() > small.Memberships {
		t.Fatalf("%d sets, %d elements and %d memberships are past the limits", p.NumSets(), p.NumElements(), p.NumMemberships())
	}
	if g := in.Geometry; g != nil && (len(g.Sites) != p.NumSets() || len(g.Demand) != p.NumElements()) {
		t.Fatalf("%d sites and %d points for %d sets and %d elements", len(g.Sites), len(g.Demand), p.NumSets(), p.NumElements())
	}
	if back, _ := rewrite(t, p, format.JSON); describe(back) != describe(p) {
		t.Fatalf("through JSON, %s\nbecame %s", describe(p), describe(back))
	}
	if ruled, err := p.WithRules(in.Rules); err == nil && !in.Rules.IsZero() {
		text := asJSON(t, ruled)
		if _, back := buildFrom(t, "p.json", text, format.Options{}, problem.Limit{}); asJSON(t, back) != text {
			t.Fatalf("%s\nbecame %s", text, asJSON(t, back))
		}
	}
}

func pick[T any](on bool, value T) (picked T) {
	if on {
		return value
	}
	return picked
}

func tableOptions(on func(int) bool) format.Options {
	return format.Options{
		Radius: pick(on(0), new(2.0)), NoHeader: on(2), Decimal: pick(on(3), "comma"),
		Conflicts: pick(on(4), "sum"), Delimiter: pick(on(5), "blank"),
	}
}

var (
	pairsSeeds = []string{
		"set,element\nA,x\nA,y\nB,\n,z\n", "\ufeffTitle;;\r\n\r\nSet;Element;Weight;Cost\r\n\"A;1\";x;1,5;2\r\nB;y;1.234;3\r\nTotal;;3;\r\n",
		"test,file,line,duration,value\nA,a.py,1,2ms,1\nA,b.py,1,2ms,0\nAll,,,2ms,1\n", "set,genes\nA,\"['a', 'b']\"\nB,c(1)\n",
		"from_id,to_id,travel_time,total_cost\n1,2,0:07:36,3\n1,3,NA,4\n",
		"distance\tsite\tcustomer\n1.5\tA\tx\n3\tA\ty\n", "\xff\xfes\x00e\x00t\x00,\x00i\x00t\x00e\x00m\x00\n\x00A\x00,\x00x\x00",
	}
	matrixSeeds = []string{",n,n,n\nx,a,b,c\ny,,,\nA,1,0,NA\nB,0,1,1\n", ",a,All\nA,1,1\nB,2,2\nAll,3,3\n", ",a,b\nA,1,0\nB,x,\n", "a b c\nA 1 0 1\nB 0 0 1\n", "1,0,1\n0,0,1\n", "site;p;q\nA;1,5;3\nB;;2\n"}
	pointsSeeds = []string{"id,x,y,weight,cost\na,0,0,1,2\nb,0,2,2.5,1\na,0,0,1,2\n", "lat;lng\n90;0\n90;180\n-16,8;359\n"}
	linesSeeds  = []string{"A: 1 2,3\n\n4 5\n3:\n# note\n", "A:x y\nB:z\n", "\"a: b\": \"New York\" GO:1\n"}
	jsonSeeds   = []string{
		`{"format_version": 2, "sets": {"A": ["x"], "B": []}, "rules": {"bands": [{"radius": 2, "share": 1}], "distances": {"A": {"x": 1}}, "disjoint": true}}`,
		`{"format_version": 2, "sets": {"A": ["x"], "B": ["x"]}, "rules": {"times": 2, "element_times": {"x": 3}, "quotas": [{"min": 1, "max": 2}], "groups": {"A": "n"}, "too_close": [["A", "B"]]}}`,
		`[[1, 2], [], ["a"]]`, `{"A": ["x", 1e3], "sets": []}`,
		`{"format_version": 1, "k": 2, "include": ["A"], "elements": ["z"], "sets": {"A": ["\u00e9\""]}, "weights": {"z": 0.5}, "costs": {"A": 3}, "note": [{}]}`,
	}
	gmtSeeds   = []string{"A\thttp://a\tx\ty\t\nB\t\t\"z\"\n", ",V1,V2\nA,x,y\nB,NA,NA\n"}
	edgesSeeds = []string{"# graph\n1 2\n2\t3 0.5\n4\n", "source,target\nNew York,Boston\n"}
	mtxSeeds   = []string{
		"%%MatrixMarket matrix coordinate real symmetric\n% note\n2 2 2\n1 1 0\n2 1 -1.5\n",
		"%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 3\n",
	}
	orlibSeeds = []string{"3 2\n1 1\n1 1\n2 1 2\n1 2\n", "2000000000 2000000000\n1 1\n"}
	railSeeds  = []string{"3 2\n1 2 1 2\n2 1 3\n"}
	bmcpSeeds  = []string{"m=2 n=2 knapsack size=3\nThe weight\n1 2\nThe profit\n3 4\nRelation\n1 0\n1 1\n"}
)

func FuzzPairs(f *testing.F) {
	fuzzReader(f, format.Pairs, func(on func(int) bool) format.Options {
		o := tableOptions(on)
		o.Transpose, o.Split, o.RadiusUnit = on(1), pick(on(6), "/"), pick(on(7), format.Minutes)
		o.Columns = pick(on(6) && on(4), map[string]string{"element": "2+3", "weight": "3+4"})
		return o
	}, pairsSeeds...)
}

func FuzzMatrix(f *testing.F) {
	fuzzReader(f, format.Matrix, func(on func(int) bool) format.Options {
		o := tableOptions(on)
		o.Transpose, o.Counts = on(1), on(5) && o.Radius == nil
		return o
	}, matrixSeeds...)
}

func FuzzPoints(f *testing.F) {
	fuzzReader(f, format.Points, func(on func(int) bool) format.Options {
		o := tableOptions(on)
		o.Radius, o.Sites = new(pick(on(0), 2.0)), pick(on(1), "sites")
		o.Columns = pick(on(6), map[string]string{"x": "1", "y": "2"})
		return o
	}, pointsSeeds...)
}

func transposing(on func(int) bool) format.Options { return format.Options{Transpose: on(0)} }

func FuzzLines(f *testing.F) { fuzzReader(f, format.Lines, transposing, linesSeeds...) }
func FuzzJSON(f *testing.F)  { fuzzReader(f, format.JSON, transposing, jsonSeeds...) }
func FuzzORLib(f *testing.F) { fuzzReader(f, format.ORLib, nil, orlibSeeds...) }
func FuzzRail(f *testing.F)  { fuzzReader(f, format.Rail, nil, railSeeds...) }
func FuzzBMCP(f *testing.F)  { fuzzReader(f, format.BMCP, nil, bmcpSeeds...) }

func FuzzGMT(f *testing.F) {
	fuzzReader(f, format.GMT, func(on func(int) bool) format.Options { return format.Options{NoHeader: on(0)} }, gmtSeeds...)
}

func FuzzRecords(f *testing.F) {
	fuzzReader(f, "", nil, `[{"set": "A", "element": "x", "weight": 2}, {"set": null, "element": ["y", "\t"]}]`, `[{}, {"a": {}}]`)
}

func FuzzEdges(f *testing.F) {
	fuzzReader(f, format.Edges, func(on func(int) bool) format.Options { return format.Options{Directed: on(0)} }, edgesSeeds...)
}

func FuzzMTX(f *testing.F) {
	fuzzReader(f, format.MTX, transposing, mtxSeeds...)
}

func FuzzAmounts(f *testing.F) {
	fuzzReader(f, format.Lines, func(on func(int) bool) format.Options {
		return format.Options{Weights: "side", Costs: pick(on(1), "side"), Unmatched: pick(on(0), "add"), Conflicts: pick(on(2), "sum")}
	}, "a,2\nb,0.5\n", "Weight;Element;Note\n1,5;a;\n2;z;\n", "name weight\nA 1\nTotal 1\n")
}

func FuzzDetect(f *testing.F) {
	seeds := []string{string(gzipped(linesSeeds[0]))}
	for _, some := range [][]string{pairsSeeds, matrixSeeds, pointsSeeds, linesSeeds, jsonSeeds, gmtSeeds, edgesSeeds, mtxSeeds, orlibSeeds, railSeeds, bmcpSeeds} {
		seeds = append(seeds, some...)
	}
	cases, _ := filepath.Glob("../testdata/cases/*")
	for _, name := range cases {
		data, err := os.ReadFile(name)
		if err != nil {
			f.Fatal(err)
		}
		seeds = append(seeds, string(data))
	}
	fuzzReader(f, "", tableOptions, seeds...)
}

// FuzzWorkbook varies the parts inside the archive, which its checksums would
// otherwise shield.
func FuzzWorkbook(f *testing.F) {
	f.Add(`<row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" t="s"><v>1</v></c></row><row r="3"><c s="1"><v>7</v></c><c t="b"><v>1</v></c></row>`,
		`<si><t>set</t></si><si><r><t>element</t></r></si>`, "000")
	f.Fuzz(func(t *testing.T, rows, shared, numberFormat string) {
		in, err := format.Read(bytes.NewReader(rawWorkbook(t, rows, shared, numberFormat)), "fuzz.xlsx", format.Options{Limits: small})
		if err == nil {
			checkInput(t, in)
		} else if !errors.As(err, new(*format.SyntaxError)) {
			t.Fatalf("got the error %#v", err)
		}
	})
}
