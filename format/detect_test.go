package format_test

import (
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/grasp/grasp/format"
)

func TestDetect(t *testing.T) {
	for _, c := range []struct {
		file, text string
		want       format.Format
	}{
		{"", "A: 1 2\nB: 3 4\n", format.Lines},
		{"", "A: x y\nB: 1 2\n", format.Lines},
		{"", "A: 1 0 1\nB: 0 1 1\n", format.Lines},
		{"", "1 2 3\n4 5 6\n", format.Lines},
		{"", "1 2\n3 3 4\n", format.Lines},
		{"", "a x y\nb x z\nset element\n", format.Lines},
		{"", "a,x,y\nb,c,d\n", format.Lines},
		{"", "1,2,3\n4,5\n", format.Lines},
		{"", "1\t2\t3\n4\t5\t6\n", format.Lines},
		{"", "0 1 2\n1\n0\n", format.Lines},
		{"baskets.csv", "milk,eggs,tea\nmilk,jam\ntea\n", format.Lines},
		{"baskets.dat", "1 2\n3 4\n", format.Lines},
		{"sets.csv", "A: a,b\nB: c\n", format.Lines},
		{"", "# graph\n1 2\n2 3\n", format.Edges},
		{"G.EDGES.gz", "1 2\n2 3\n", format.Edges},
		{"", ` {"A": []}`, format.JSON},
		{"", "S\tna\tA\tB\nT\thttp://t\tB\n", format.GMT},
		{"s.gmt", "S\tabout\tA\n", format.GMT},
		{"", mtxSeeds[1], format.MTX},
		{"", bmcpSeeds[0], format.BMCP},
		{"", "3 2\n1 1\n1 1\n2 1 2\n1 2\n", format.ORLib},
		{"", "1 900\n" + strings.Repeat("1 1 1 1 1 1 1 1 1 1\n", 90) + "1 5\n", format.ORLib},
		{"", "3 2\n1 2 1 2\n2 2 2 3\n", format.Rail},
		{"", "set element\nA x\n", format.Pairs},
	} {
		if in, err := (reading{file: c.file, text: c.text}).read(); err != nil || in.Format != c.want {
			t.Errorf("%s %q: got %+v, %v; want %s", c.file, c.text, in, err, c.want)
		}
	}
}

func TestTwoReadingsAreBothNamed(t *testing.T) {
	either := func(file, text, a, b, detail string) reading {
		return reading{file: file, text: text, fault: file + ": this file could be " + a + " (... " + b + " (..." + detail}
	}
	unknown := either("in", "name,px,py\na,1,2\nb,3,4\n", "pairs", "points", `"px"`)
	unknown.options.Radius = new(1.0)
	checkAll(t, "", map[string]reading{
		"two words a line":      either("in", "1 2\n2 3\n", "edges", "lines", ""),
		"edges with a third":    either("in", "# graph\n1 2 5\n2 3 6\n", "edges", "lines", ""),
		"names and tabs":        either("in", "S\tabout\tA\nT\tmore\tA\tB\n", "gmt", "lines", ""),
		"both of OR-Library":    either("in", "3 3\n1 1 2\n1 1\n2 1 2\n1 3\n", "orlib", "rail", ""),
		"a damaged OR-Library":  either("in", "3 2\n1 1\n1 1\n2 1 9\n1 2\n", "orlib", "lines", "line 4: a set's number is 9"),
		"unknown headers":       either("t.csv", "who,what\nA,b\n", "pairs", "lines", `the headers are "who", "what"`),
		"a table without .csv":  either("in", "who,what,much\nA,b,3\nB,c,4\n", "pairs", "lines", "--columns"),
		"source and target":     either("t.csv", "source,target\na,b\n", "pairs", "edges", ""),
		"a unit is no place":    {file: "t.csv", text: "from,to,minutes\n1,7,3\n2,8,20\n", options: format.Options{Radius: new(5.0)}, want: "1{7} 2{} | 7 8"},
		"numbers and no radius": either("t.csv", "site,p,q\nA,3,4\nB,5,6\n", "pairs", "matrix", "--radius"),
		"pairs with places":     either("in", "set,element,x,y\nA,a,1,2\n", "pairs", "points", ""),
		"unknown coordinates":   unknown,
	})
}

func TestDetectBenchmarks(t *testing.T) {
	data := sharedData(t)
	for pattern, want := range map[string]format.Format{
		"baskets/*": format.Lines, "bmcp/*585*": format.BMCP, "genes/*": format.GMT, "graphs/*": format.Edges,
		"orlib/s*": format.ORLib, "orlib/rail507*": format.Rail, "points/*.csv": format.Points,
	} {
		files, _ := filepath.Glob(filepath.Join(data, pattern))
		if len(files) == 0 {
			t.Errorf("no file matches %s", pattern)
		}
		for _, file := range files {
			in, err := format.ReadFile(file, format.Options{Radius: pick(want == format.Points, new(0.0))})
			if err != nil || in.Format != want {
				t.Errorf("%s: got %+v, %v; want %s", file, in, err, want)
			}
		}
	}
}

func TestLimits(t *testing.T) {
	limited := func(l format.Limits) format.Options { return format.Options{Limits: l} }
	for name, text := range map[format.Format]string{
		format.Pairs:  "set,element\nA,x\nA,y\nB,x\n",
		format.Matrix: ",x,y\nA,1,1\nB,1,0\n",
		format.Points: "id,x,y\na,0,0\nb,0,1\n",
		format.Lines:  "x y\nx\n",
		format.JSON:   `{"A": ["x", "y"], "B": ["x"]}`,
		format.GMT:    "A\t\tx\ty\nB\t\tx\n",
		format.Edges:  "x y\n",
		format.MTX:    "%%MatrixMarket matrix coordinate pattern general\n2 2 3\n1 1\n1 2\n2 1\n",
		format.ORLib:  "2 2 1 1 2 1 2 1 1",
		format.Rail:   "2 2 1 2 1 2 1 1 1",
		format.BMCP:   "m=2 n=2 knapsack size=1\n1 1\n1 1\n1 1\n1 0\n",
	} {
		r := reading{text: text, options: format.Options{Format: name, Radius: pick(name == format.Points, new(1.0))}}
		r.options.Limits = format.Limits{Sets: 2, Elements: 2, Memberships: 4, Bytes: len(text)}
		if _, err := r.read(); err != nil {
			t.Errorf("%s at the limits: %v", name, err)
		}
		for key, limits := range map[string]format.Limits{"sets": {Sets: 1}, "elements": {Elements: 1}, "memberships": {Memberships: 2}, "bytes": {Bytes: len(text) - 1}} {
			r.options.Limits, r.fault = limits, "in...--input-limit "+key+"=N"
			t.Run(string(name)+" "+key, r.check)
		}
	}
	checkAll(t, "", map[string]reading{
		"a line at the limit": {text: "a\r\nb c d\ne", options: limited(format.Limits{LineBytes: 5}), want: "1{a} 2{b c d} 3{e} | a b c d e"},
		"a long line":         {text: "a\r\nb c de\nf", options: limited(format.Limits{LineBytes: 5}), fault: "in:2: there are more than 5 bytes on this line...line-bytes=N"},
		"JSON has no lines":   {text: `{"A": ["x"]}`, options: limited(format.Limits{LineBytes: 5}), want: "A{x} | x"},
		"deep JSON":           {text: "{\"A\":\n" + strings.Repeat("[", 100_000), fault: "in:2: there are more than 64 levels of brackets...json-depth=N"},
		"packed":              {text: string(gzipped(strings.Repeat("a\n", 1<<20))), options: limited(format.Limits{Bytes: 9999}), fault: "in: there are more than 9999 bytes"},
	})
}

func TestNoAllocationByWhatAFileClaims(t *testing.T) {
	places := "x,y\n" + strings.Repeat("1,1\n2,2\n", 10_000)
	for name, r := range map[string]reading{
		"orlib":  {text: "19000000 19000000\n1 1\n", options: format.Options{Format: format.ORLib}, fault: "in:2: the file ends"},
		"rail":   {text: "19000000 19000000\n1 1\n", options: format.Options{Format: format.Rail}, fault: "in:2: the file ends"},
		"bmcp":   {text: "m=19000000 n=19000000 knapsack size=1\n1", fault: "in:2: the file ends"},
		"mtx":    {text: "%%MatrixMarket matrix coordinate pattern general\n19000000 19000000 199000000\n1 1", fault: "in:3: the file ends"},
		"ids":    {text: "2000000000 19000000 7\n", options: format.Options{Format: format.Lines}, want: "1{2000000000 19000000 7} | 2000000000 19000000 7"},
		"radius": {text: places, options: format.Options{Radius: new(9.0)}, fault: "in: --radius 9 makes more than 200000000 memberships"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		t.Run(name, r.check)
		runtime.ReadMemStats(&after)
		if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 30<<20 {
			t.Errorf("%s allocated %d bytes", name, allocated)
		}
	}
}
