package format_test

import (
	"testing"

	"github.com/grasp/grasp/format"
)

// The tests of this file hold sets as a few lines of Python or R leave them.

func TestSetsInRows(t *testing.T) {
	const text, want = "P,a,b,c\nQ,b,d\nR,c,d,a\nS,a\n", "P{a b c} Q{b d} R{a c d} S{a} | a b c d"
	rows := format.Options{Format: format.GMT, NoHeader: true}
	checkAll(t, "", map[string]reading{
		"asked":          {text: text, fault: "in: ...use --format gmt --no-header"},
		"settled":        {text: text, options: rows, want: want},
		"pandas asked":   {file: "p.csv", text: ",0,1\nP,a,b\nQ,b,\n", fault: "p.csv: ...use --format gmt --no-header"},
		"R":              {text: ",V1,V2,V3\nP,a,b,c\nQ,b,d,NA\nR,c,d,a\nS,a,NA,NA\n", options: rows, want: want, note: "NA fills up"},
		"under a header": {text: "set,elements\n" + text, fault: "in:2: ...use --format gmt --no-header"},
		"as advised":     {text: "set,elements\n" + text, options: rows, want: want},
		"baskets":        {text: "milk eggs\ntea eggs jam\nbread jam\n", want: "1{milk eggs} 2{eggs tea jam} 3{jam bread} | milk eggs tea jam bread"},
	})
}

func TestPaddedLists(t *testing.T) {
	const want = "P{a b c} Q{a} | a b c"
	checkAll(t, "", map[string]reading{
		"GMT":             {file: "s.gmt", text: "P\tna\ta\tb\tc\nQ\tna\ta\tNA\tNA\n", want: want, note: "NA fills up"},
		"GMX":             {file: "s.gmx", text: "P\tQ\nna\tna\na\ta\nb\tNA\nc\tNA\n", want: want},
		"with an index":   {text: ",P,Q\n1,a,a\n2,b,NA\n3,c,NA\n", options: format.Options{Format: format.GMX, NoHeader: true}, want: want},
		"a gene so named": {file: "s.gmt", text: "P\tna\tHA\tNA\nQ\tNA\tNA\n", want: "P{HA NA} Q{NA} | HA NA"},
		"in pairs":        {text: "set,gene\nP,a\nQ,NA\n", want: "P{a} Q{NA} | a NA", note: `"NA" was read as a name`},
	})
}

func TestMoreNotations(t *testing.T) {
	const want = "P{a b c} Q{b} | a b c"
	checkAll(t, "", map[string]reading{
		"an array":     {text: "set;gene\nP;array(['a', 'b', 'c'], dtype=object)\nQ;array(['b'], dtype=object)\n", want: want},
		"keys":         {text: "set;gene\nP;dict_keys(['a', 'b', 'c'])\nQ;dict_keys(['b'])\n", want: want},
		"a dictionary": {text: "set;gene\nP;{'a': 1, 'b': 0}\nQ;{'b': 1}\n", fault: "in:2: ...keys with values"},
		"Japanese":     {text: "set,genes\nP,a、b、c\nQ,b\n", want: want},
		"tuples":       {text: "P: ('a', 'b', 'c')\nQ: ('b',)\n", want: want},
		"vectors":      {text: "P: c(\"a\", \"b\", \"c\")\nQ: c(\"b\")\n", want: want},
		"R's stack":    {text: "values,ind\na,P\nb,P\nc,P\nb,Q\n", want: want},
		"a remark":     {text: "P: a # old\n", want: "P{a # old} | a # old", note: "a comment needs a line"},
	})
}

func TestRecords(t *testing.T) {
	checkAll(t, "", map[string]reading{
		"pairs":  {text: `[{"set": "A", "element": "x", "weight": 1.234}, {"element": 7, "weight": 2, "set": "B", "remark": null}]`, want: "A{x} B{7} | x=1.234 7=2"},
		"lists":  {file: "r.json", text: "[{\"name\": \"A\", \"cost\": 2, \"elements\": [\n \"x, y\",\n \"z\"\n]}, {\"name\": \"B\", \"cost\": 1, \"elements\": [\"z\"]}]", want: "A/2{x, y z} B{z} | x, y z"},
		"asked":  {text: `[{"who": "A", "what": "x"}, {"who": "A", "what": "y"}]`, fault: "in: ...use --columns set=who,element=what"},
		"places": {text: `[{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 9, "y": 0}]`, options: within(1, ""), want: "a{a} b{b} | a b"},
		"mixed":  {text: `[{"set": "A", "element": "x"}, 3]`, fault: "in:1: each record must be an object"},
	})
}

func TestTheUniverseIsNoSet(t *testing.T) {
	const text = "U: 1 2 3\nA: 1\nB: 2\n"
	checkAll(t, "", map[string]reading{
		"lines":      {text: text, want: "U{1 2 3}- A{1} B{2} | 1 2 3", note: "use --format lines"},
		"stated":     {text: text, options: format.Options{Format: format.Lines}, want: "U{1 2 3} A{1} B{2} | 1 2 3"},
		"not of all": {text: "U: 1 2\nV: 1\nW: 3\n", want: "U{1 2} V{1} W{3} | 1 2 3"},
		"JSON":       {text: `{"A": [1], "B": [2], "universe": [1, 2, 3]}`, want: "A{1} B{2} universe{1 2 3}- | 1 2 3"},
		"subsets":    {text: `{"universe": [1, 2, 3], "subsets": [[1], [2]]}`, want: "1{1} 2{2} | 1 2 3"},
	})
}

func TestShortTextThatIsNoSets(t *testing.T) {
	checkAll(t, "", map[string]reading{
		"settings":       {text: "name: demo\nversion: 1.2\n", fault: "in: ...settings"},
		"switches":       {text: "fast: true\nsafe: true\nport: 80\n", fault: "in: ...settings"},
		"sets so named":  {text: "name: a b\ndate: b c\n", want: "name{a b} date{b c} | a b c"},
		"one word each":  {text: "A: x\nB: y\n", want: "A{x} B{y} | x y"},
		"BED":            {text: "chr1\t100\t200\nchr1\t150\t300\n", fault: "in: ...the first word"},
		"LIBSVM":         {text: "1 1:0.5 3:1\n-1 2:0.3\n", fault: "in: ...the first word"},
		"a note":         {text: "Thanks for the files\nSee you Monday\n", fault: "in: ...use --format lines"},
		"requirements":   {text: "numpy==1.2\npandas>=2\n", fault: "in: ...use --format lines"},
		"a dictionary":   {text: "{'A': ['x', 'y'],\n 'B': ['y']}\n", fault: "in: this is what Python prints"},
		"printed lists":  {text: "A ['x', 'y']\nB ['y']\n", fault: "in: ...use --format lines"},
		"R's structure":  {text: "List of 2\n $ A: chr [1:2] \"x\" \"y\"\n $ B: chr \"y\"\n", fault: "in: ...use --format lines"},
		"adjacency list": {text: "#make.py\n# GMT Mon Jan  5 10:00:00 2026\n# \n0 1 2\n1\n2\n", fault: "in: this is an adjacency list"},
	})
}

func TestVerticesStayWhole(t *testing.T) {
	const want = "a{a b c} b{a b} c{a c} | a b c"
	checkAll(t, "", map[string]reading{
		"attributes and commas": {file: "g.csv", text: "a,b,{'weight': 1, 'k': 2}\na,c,{}\n", want: want},
		"arrows":                {file: "g.edges", text: "a -> b\na -> c\n", want: want},
		"labels":                {file: "g.edges", text: "a b friend\na c foe\n", want: want},
		"blanks":                {file: "g.edges", text: "New York Reno\nReno Ely\n", fault: "g.edges:2: it is not clear where...use --format edges"},
		"before attributes":     {text: "New York Reno {'weight': 1, 'k': 2}\n", fault: "in:1: it is not clear where"},
		"tuples":                {file: "g.edges", text: "(0, 0) (0, 1)\n", fault: "g.edges:1: it is not clear where"},
		"Gephi":                 {file: "g.csv", text: "Source,Target,Type,Id,Weight\n1,2,Undirected,0,1\n1,3,Undirected,1,1\n", fault: "g.csv: ...set=Source,element=Target...use --format edges"},
		"two columns":           {file: "g.tsv", text: "Ann\tBob\nBob\tCy\n", fault: "g.tsv: ...use --format edges"},
	})
}

func TestColumnsThatNeedAWord(t *testing.T) {
	const both = "from_index,to_index,time (min),distance\n1,7,3,900\n1,8,9,4\n"
	checkAll(t, "", map[string]reading{
		"a time and a length": {text: both, options: within(5, ""), fault: `in:1: both "distance" and "time (min)" could be the distance`},
		"the unit chooses":    {text: both, options: within(300, format.Seconds), want: "1{7} | 7 8"},
		"covered or missed":   {text: "test,line,status\nA,1,covered\nA,2,missed\nB,1,covered\n", fault: "in:1: ...use --columns hits=status"},
		"counts with gaps":    {text: "test,line,count\nA,1,2\nA,2,\n", want: "A{1 2} | 1 2", note: "use --columns hits=count"},
		"NaN":                 {text: "test,line,value\nA,1,1.0\nA,2,NaN\n", want: "A{1} | 1 2"},
		"numbered columns":    {file: "m.csv", text: "0,1,2\n1,0,1\n0,1,0\n", fault: "m.csv: ...use --format matrix"},
	})
}

func TestListsFromPrograms(t *testing.T) {
	readings := map[string]reading{}
	for name, list := range map[string]string{
		"R": "\"x\"\n\"TP53\"\n\"MYC\"\n", "pandas": ",0\n0,TP53\n1,MYC\n", "BioMart": "hgnc_symbol\nTP53\nMYC\n",
		"printed": "['TP53', 'MYC']\n", "a vector": `c("TP53", "MYC")`,
	} {
		readings[name] = reading{text: "P: TP53 BAX\nQ: MYC\n", options: format.Options{Only: "list"}, others: map[string]string{"list": list}, want: "P{TP53} Q{MYC} | TP53 MYC"}
	}
	readings["a name like the next"] = reading{text: "P: y z\n", options: format.Options{Only: "list"}, others: map[string]string{"list": "x\ny\n"}, want: "P{y} | y x"}
	checkAll(t, "", readings)
}

func TestPlacesAreNoDistances(t *testing.T) {
	const rows = "A;50,1234;8,1234\nB;50,2234;8,2234\nC;50,3234;8,3234\n"
	near := within(9, "")
	checkAll(t, "", map[string]reading{
		"by their numbers": {text: "Ort;Breite;Länge\n" + rows, options: near, fault: "in: ...for points, use --columns"},
		"by their headers": {text: "Ort;Breitengrad;Längengrad\n" + rows, options: near, want: "A{A} B{B} C{C} | A B C"},
		"by a weight":      {text: "Ort;Ost;Nord;Einwohner\nA;1;2;30\nB;7;9;40\n", options: near, fault: "in: ...for points, use --columns"},
		"distances":        {text: "site,p,q\nA,1.2345,12.345\nB,9.8765,3.4567\nC,22.222,8.8888\n", options: near, want: "A{p} B{q} C{q} | p q"},
		"a total on top":   {text: "id,x,y,pop\nAll,25,0,7\nA,0,0,3\nB,50,0,4\n", options: near, want: "A{A} B{B} | A=3 B=4", note: `"All" was left out`},
		"a place so named": {text: "id,x,y,pop\nAll,25,0,8\nA,0,0,3\nB,50,0,4\n", options: near, want: "All{All} A{A} B{B} | All=8 A=3 B=4"},
		"another header":   {text: "p setcover 3 2\n1 2\n2 3\n", fault: "in: this is a kind of DIMACS"},
	})
}

func TestWordsForYesAndNoInAMatrix(t *testing.T) {
	const want = "P{a c} Q{b} | a b c"
	checkAll(t, "", map[string]reading{
		"R":       {text: "id,a,b,c\nP,T,F,T\nQ,F,T,F\n", want: want},
		"remarks": {text: "id,a,b,c,note\nP,T,F,T,old\nQ,F,T,F,new\n", want: want, note: `not used: "note"`},
		"typed":   {text: "id;a;b;c\nP;y;n;y\nQ;n;y;\n", want: want},
		"mutants": {text: "test,a,b,c\nP,killed,survived,timeout\nQ,NoCoverage,Killed,survived\n", want: want},
	})
}

func TestCountsOfRows(t *testing.T) {
	checkAll(t, "", map[string]reading{
		"Excel's":        {text: "set,element\nA,x\n\nA,y\nA Count,2\nB,y\nB Count,1\nGrand Count,3\n", want: "A{x y} B{y} | x y", note: "A Count"},
		"a set so named": {text: "set,element\nBlood,7\nBlood Count,8\n", want: "Blood{7} Blood Count{8} | 7 8"},
		"misses":         {text: "test,line,missed\nA,1,0\nA,2,1\nB,1,1\nB,2,0\n", fault: "in:1: ...which rows do not cover"},
	})
}

func TestJSONListsOfOne(t *testing.T) {
	const bare, joined = `{"A": ["x", "y"], "B": "z"}`, `{"A": ["x, y, z"], "B": ["z, w"]}`
	stated := format.Options{Format: format.JSON}
	checkAll(t, "", map[string]reading{
		"unboxed":         {text: `{"sets": ` + bare + `}`, want: "A{x y} B{z} | x y z"},
		"unboxed, bare":   {text: bare, fault: "in:1: ...use --format json"},
		"unboxed, stated": {text: bare, options: stated, want: "A{x y} B{z} | x y z"},
		"a text":          {text: `{"sets": {"A": ["x"], "B": "x y"}}`, fault: "in:1: ...must be a list"},
		"joined":          {text: joined, fault: "in:1: ...looks like a list itself"},
		"joined, stated":  {text: joined, options: stated, want: "A{x, y, z} B{z, w} | x, y, z z, w"},
		"stored":          {text: `{"sets": {"A": ["4, Main St, Ely"], "B": ["6, High St, Ely"]}}`, want: "A{4, Main St, Ely} B{6, High St, Ely} | 4, Main St, Ely 6, High St, Ely"},
		"addresses":       {text: `{"A": ["Main St, 4"], "B": ["Main St, 6"]}`, want: "A{Main St, 4} B{Main St, 6} | Main St, 4 Main St, 6"},
		"Istanbul":        {text: `{"a.js": {"path": "a.js", "statementMap": {"0": {}}}}`, fault: "in: this is a report of Istanbul"},
	})
}
