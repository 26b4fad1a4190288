package format_test

import (
	"testing"

	"github.com/grasp/grasp/format"
)

func TestLines(t *testing.T) {
	checkAll(t, format.Lines, map[string]reading{
		"names and positions":        {text: "A: x y\nz, x\n", want: "A{x y} 2{x z} | x y z"},
		"blank lines do not count":   {text: "\na\n \t\n,,\nb", want: "1{a} 2{b} | a b"},
		"an empty set keeps a place": {text: "a\n2:\nb\n", want: "1{a} 2{} 3{b} | a b"},
		"a repeat counts once":       {text: "a a b a\n", want: "1{a b} | a b"},
		"ids are text":               {text: "007 7 7.0 18446744073709551616\n", want: "1{007 7 7.0 18446744073709551616} | 007 7 7.0 18446744073709551616"},
		"a name with blanks":         {text: "North side : a\n", want: "North side{a} | a"},
		"colons in elements":         {text: "GO:1 GO:2\nt::u: main.go:3\n", want: "1{GO:1 GO:2} t::u{main.go:3} | GO:1 GO:2 main.go:3"},
		"lone elements with colons":  {text: "a.go:1\nb.go:2\n", want: "1{a.go:1} 2{b.go:2} | a.go:1 b.go:2"},
		"no blank after the name":    {text: "A:x,y\nB:z\n", want: "A{x y} B{z} | x y z"},
		"quotes":                     {text: `"a: b": "New York", 5" "say ""x"""`, want: `a: b{New York 5" say "x"} | New York 5" say "x"`},
		"brackets":                   {text: "A: {1, 2}\n[3]\n[a] [b]", want: "A{1 2} 2{3} 3{[a] [b]} | 1 2 3 [a] [b]"},
		"a flag of tables":           {text: "a;b\n", options: format.Options{Delimiter: "semicolon"}, fault: "in: --delimiter does not apply to the format lines"},
		"no-break space":             {text: "a\u00a0b", want: "1{a b} | a b"},
		"comments, but not tags":     {text: "# about\n#go #c\n", want: "1{#go #c} | #go #c", note: `in:1: "# about" was taken for a comment`},
		"a set listed twice":         {text: "A: x\nA: y\n", want: "A{x y} | x y", note: `in:2: the set "A" is listed again`},
		"a name meets a position":    {text: "2: x\ny\n", fault: `in:2: two sets are called "2"`},
		"a position meets a name":    {text: "x\n1: y\n", fault: `in:2: two sets are called "1"`},
		"empty":                      {text: " \n", fault: "in: the file is empty"},
		"only comments":              {text: "# a\n", fault: "in: there are no sets"},
		"a flag of another format":   {text: "a\n", options: format.Options{Directed: true}, fault: "in: --directed does not apply to the format lines"},
	})
}

func TestGMT(t *testing.T) {
	checkAll(t, format.GMT, map[string]reading{
		"empty cells":   {text: "Set one\t\tA\t\tB \t\nS2\tabout, it\t\"B\"\nS3\tna\n", want: "Set one{A B} S2{B} S3{} | A B"},
		"listed twice":  {text: "S\t\tA\nS\t\tB\n", want: "S{A B} | A B", note: "in:2:"},
		"without a tab": {text: "S\t\tA\nT na B\n", fault: "in:2: a line needs a name, a description and genes"},
	})
}

func TestEdges(t *testing.T) {
	checkAll(t, format.Edges, map[string]reading{
		"undirected":    {text: "# c\n% d\n7 0\n0\t5\n7 0\n5 5\n", want: "7{7 0} 0{7 0 5} 5{0 5} | 7 0 5"},
		"directed":      {text: "a b\nb c\n", options: format.Options{Directed: true}, want: "a{a b} b{b c} c{c} | a b c"},
		"more fields":   {text: "1 2 0.5\n1 2\t9\n", want: "1{1 2} 2{1 2} | 1 2", note: `in:1: "0.5" follows an edge's two vertices, and was left out (and 1 more like it)`},
		"a title":       {text: "```csv\nsep=,\nOur network,\nsource,target\na,b\n```\n", want: "a{a b} b{a b} | a b", note: "taken for a title"},
		"target first":  {text: "target,source\nb,a\n", options: format.Options{Directed: true}, want: "a{a b} b{b} | a b"},
		"numbered rows": {text: ",source,target\n0,a,b\n", want: "a{a b} b{a b} | a b"},
		"a cell short":  {text: "id,source,target\n0,a\n", fault: "in:2: an edge needs the columns 2 and 3"},
		"lone vertex":   {text: "a\n", want: "a{a} | a", note: "stands alone"},
		"as a table":    {text: "Source;Target\nNew York;\"Rome\"\n", want: "New York{New York Rome} Rome{New York Rome} | New York Rome", note: "header"},
	})
}

func TestMTX(t *testing.T) {
	const start = "%%MatrixMarket matrix coordinate "
	checkAll(t, format.MTX, map[string]reading{
		"pattern":       {text: start + "pattern general\n% c\n\n3 2 2\n3 1\n1 1\n", want: "1{1} 2{} 3{1} | 1 2"},
		"transposed":    {text: start + "pattern general\n1 2 1\n1 2\n", options: format.Options{Transpose: true}, want: "1{} 2{1} | 1"},
		"symmetric":     {text: start + "Real Symmetric\n2 2 2\n2 1 -1.5\n2 2 0.0\n", want: "1{2} 2{1} | 1 2", note: `in:4: the entry "2 2" is zero`},
		"complex":       {text: start + "complex general\n1 1 1\n1 1 0 2\n", want: "1{1} | 1"},
		"a vast header": {text: start + "pattern general\n9000000 9000000 1\n8999999 4\n", want: "8999999{4} | 4", note: "only those that it mentions"},
		"dense":         {text: "%%MatrixMarket matrix array real general\n1 1\n1\n", fault: "in:1: only coordinate files"},
		"no banner":     {text: "1 1 1\n1 1\n", fault: "in:1: the file should start like"},
		"out of range":  {text: start + "pattern general\n2 2 1\n0 1\n", fault: "in:3: an entry's row is 0; it must be from 1 to 2"},
		"cut short":     {text: start + "pattern general\n2 2 2\n1 1\n", fault: "in:3: the file ends"},
		"too long":      {text: start + "pattern general\n2 2 1\n1 1\n2 2\n", fault: `in:4: "2" follows the end`},
		"no value":      {text: start + "real general\n2 2 2\n1 1\n2 2 1\n", fault: "in:3: an entry has 3 numbers"},
		"NaN":           {text: start + "real general\n2 2 1\n1 1 nan\n", fault: `in:3: the value "nan" is not a number`},
		"not square":    {text: start + "pattern symmetric\n2 3 0\n", fault: "in:2: a symmetric matrix must be square"},
	})
}

func TestORLib(t *testing.T) {
	checkAll(t, format.ORLib, map[string]reading{
		"any line breaks": {text: " 3 2 4\n2.5 1\n1 2 2 1 0", want: "1/4{1 2} 2/2.5{2} | 1 2 3"},
		"negative cost":   {text: "1 1\n-1\n1 1\n", fault: `in:2: a set's cost, "-1", is negative`},
		"a word":          {text: "1 1\n1\none 1\n", fault: `in:3: the number of sets that cover an element should follow, but "one" is not`},
		"overflow":        {text: "1 1\n1\n1 99999999999999999999\n", fault: "in:3: a set's number is 99999999999999999999"},
		"left over":       {text: "1 1\n1\n1 1\n5\n", fault: `in:4: "5" follows the end`},
	})
	checkAll(t, format.Rail, map[string]reading{
		"rail":           {text: "3 2\n2 2 3 1\n1 0\n", want: "1/2{1 3} 2{} | 1 2 3"},
		"rail, vast":     {text: "9000000 1\n1 1 77\n", want: "1{77} | 77", note: "only those that it mentions"},
		"rail, bad":      {text: "3 1\n1 1 4\n", fault: "in:2: an element's number is 4; it must be from 1 to 3"},
		"rail, too long": {text: "3 1\n1 2000000000 1\n", fault: "in:2: the file ends"},
	})
}

func TestBMCP(t *testing.T) {
	const start = "\r\nm=2  n=3  knapsack size=7\r\n\r\nThe weight of 2 items\r\n4 5\r\nThe profit of 3 elements\r\n1 2 3\r\nRelation matix\r\n"
	whole := reading{text: start + "1 0 1 \r\n0 1 0", want: "1/4{1 3} 2/5{2} | 1 2=2 3=3"}
	checkAll(t, format.BMCP, map[string]reading{
		"whole":     whole,
		"cut short": {text: start + "1 0 1\n0 1", fault: "in:10: the file ends"},
		"not a bit": {text: start + "1 0 2\n0 1 0", fault: "in:9: an entry of the matrix is 2"},
		"no header": {text: "\n2 3 7\n", fault: "in:2: the file should start like"},
	})
	if in, err := whole.read(); err != nil || in.Limit.String() != "budget = 7" {
		t.Errorf("got %+v, %v; want a budget of 7", in, err)
	}
}

func TestJSON(t *testing.T) {
	checkAll(t, format.JSON, map[string]reading{
		"bare, in the file's order": {text: `{"Z": ["y", 7, 1.50], "A": [], "sets": ["\u00e9\"]"]}`, want: `Z{y 7 1.50} A{} sets{é"]} | y 7 1.50 é"]`},
		"fields in any order":       {text: ` {"costs": {"A": 3}, "weights": {"y": "2.5"}, "sets": {"A": ["x", "y"]}}`, want: "A/3{x y} | x y=2.5"},
		"elements and decided sets": {text: `{"sets": {"A": ["x"], "B": []}, "elements": ["z", "x"], "include": ["A"], "exclude": ["B"], "costs": null}`, want: "A{x}+ B{}- | z x"},
		"a weight in no set":        {text: `{"sets": {"A": ["x"]}, "weights": {"z": 5}}`, want: "A{x} | x z=5", note: `"z" has a weight but matches no element`},
		"a field that is not used":  {text: `{"sets": {"A": ["x"]}, "weight": {"x": 5}}`, want: "A{x} | x", note: `the field "weight" is not used`},
		"a cost of no set":          {text: "{\"sets\": {\"Ab\": []},\n\"costs\": {\"A\": 1}}", fault: `in:2: there is no set "A"; the nearest name is "Ab"...--unmatched`},
		"a set twice":               {text: "{\"sets\": {\"A\": [],\n\"A\": []}}", fault: `in:2: the set "A" appears twice`},
		"two weights":               {text: `{"sets": {"A": ["x"]}, "weights": {"x": 1, "x": 2}}`, fault: `in:1: element "x" has the weights 1 and 2...--conflicts`},
		"negative":                  {text: `{"sets": {"A": ["x"]}, "weights": {"x": -1}}`, fault: `in:1: the weight of "x", "-1", is negative`},
		"overflow":                  {text: `{"sets": {"A": ["x"]}, "weights": {"x": 1e999}}`, fault: "in:1: ...is too large"},
		"not a name":                {text: "{\"A\": [\n\"x\",\nnull]}", fault: `in:3: the set "A" holds "null", which is not a name`},
		"not a list":                {text: `{"A": "x"}`, fault: `in:1: the set "A" must be a list`},
		"not an object":             {text: `7`, fault: "in:1: the file must be an object"},
		"syntax":                    {text: "{\n\"A\": [\"x\",]\n}", fault: "in:2: this is not valid JSON"},
		"text after the end":        {text: "{\"A\": []}\n{}", fault: "in:2: this is not valid JSON"},
		"a later version":           {text: `{"format_version": 4, "sets": []}`, fault: `in:1: format_version is "4"`},
	})
}

// A file that version 1 wrote must be read the same by every later version.
func TestStoredJSON(t *testing.T) {
	in, err := format.ReadFile("testdata/instance-v1.json", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	p, err := in.Builder.Build(in.Limit)
	if err != nil {
		t.Fatal(err)
	}
	const want = "north/2.5{007 Münster}+ empty/0{} south{007}- | nowhere=0.125 007 Münster=1200"
	if got := describe(p); got != want || p.Limit().String() != "budget = 3.5" {
		t.Errorf("got %s under %s\nwant %s", got, p.Limit(), want)
	}
}
