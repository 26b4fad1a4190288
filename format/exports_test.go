package format_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/problem"
)

// The tests of this file hold tables as routers, test tools, R and pandas write them.

func within(radius float64, unit format.Unit) format.Options {
	return format.Options{Radius: &radius, RadiusUnit: unit}
}

func naming(columns ...string) format.Options {
	o := format.Options{Columns: map[string]string{}}
	for _, pair := range columns {
		role, header, _ := strings.Cut(pair, "=")
		o.Columns[role] = header
	}
	return o
}

func TestListsInCells(t *testing.T) {
	const want = "A{a b c} B{b d} | a b c d"
	two := func(header, first, second string) reading {
		return reading{text: header + "\nA\t" + first + "\nB\t" + second + "\n", want: want}
	}
	split := func(separator string, r reading) reading { r.options.Split = separator; return r }
	checkAll(t, "", map[string]reading{
		"commas":             two("set\telement", "a, b, c", "b, d"),
		"semicolons":         two("Term\tGenes", "a;b;c", "b;d"),
		"bars":               two("pathway\tleadingEdge", "a|b|c", "b|d"),
		"slashes":            two("pathway\tgeneID", "a/b/c", "b/d"),
		"blanks":             two("test\tlines", "a b c", "b d"),
		"Python's list":      two("set\telement", `['a', "b", 'c']`, `['b', 'd']`),
		"Python's set":       two("set\telement", `{'a', 'b', 'c'}`, `{'b', 'd'}`),
		"Python's tuple":     two("set\telement", `('a', 'b', 'c')`, `('b', 'd')`),
		"NumPy's array":      two("set\telement", `['a' 'b' 'c']`, `['b' 'd']`),
		"NumPy's scalars":    two("set\telement", `[np.str_('a'), np.str_('b'), np.str_('c')]`, `[np.str_('b'), np.str_('d')]`),
		"R":                  two("set\telement", `c("a", "b", "c")`, `c("b", "d")`),
		"PostgreSQL":         two("set\telement", `{a,b,c}`, `{b,d}`),
		"a stated one":       split("--", two("set\telement", "a--b--c", "b--d")),
		"R's one and none":   {text: "set\tgene\nA\tc(\"a\", \"b\")\nB\tb\nC\tcharacter(0)\n", want: "A{a b} B{b} C{} | a b"},
		"R's range":          {text: "set\titem\nA\tc(1, 5)\nB\t2:4\n", want: "A{1 5} B{2 3 4} | 1 5 2 3 4"},
		"commas in items":    {text: "set\titem\nA\t['Main St, 4', 'b']\nB\t[]\n", want: "A{Main St, 4 b} B{} | Main St, 4 b"},
		"lists of tuples":    {text: "set\titem\nA\t[(0, 1), (0, 2)]\nB\t[(0, 2)]\n", want: "A{(0, 1) (0, 2)} B{(0, 2)} | (0, 1) (0, 2)"},
		"lists of paths":     {text: "test\tlines\nA\tsrc/a.go, src/b.go\nB\tsrc/a.go\n", want: "A{src/a.go src/b.go} B{src/a.go} | src/a.go src/b.go"},
		"lists of sets":      {text: "line\ttests\nx\tA;B\ny\tB\n", want: "A{x} B{x y} | x y"},
		"lines of a file":    {text: "test;file;lines\nA;a.py;1-3, 7\nB;b.py;1, 7\n", want: "A{a.py:1 a.py:2 a.py:3 a.py:7} B{b.py:1 b.py:7} | a.py:1 a.py:2 a.py:3 a.py:7 b.py:1 b.py:7"},
		"lines of two files": {text: "test;file;lines\nA;a.py;1,2,3\nA;b.py;1,2\n", want: "A{a.py:1 a.py:2 a.py:3 b.py:1 b.py:2} | a.py:1 a.py:2 a.py:3 b.py:1 b.py:2"},
		"symbols and blanks": {text: "pathway,gene\nP,A B C\nQ,A D E\n", fault: "in:2: ...use --split blank"},
		"addresses":          {text: "site;customers\nA;Main St, 4\nB;Main St, 6\n", want: "A{Main St, 4} B{Main St, 6} | Main St, 4 Main St, 6"},
		"people":             {text: "site;client\nA;Smith, J\nA;Jones, J\nB;Smith, J\n", want: "A{Smith, J Jones, J} B{Smith, J} | Smith, J Jones, J"},
		"paths":              {text: "test,items\nA,src/x/a.go\nB,x/b.go\n", want: "A{src/x/a.go} B{x/b.go} | src/x/a.go x/b.go"},
		"grid cells":         {text: "sensor;point\nA;(0, 1)\nA;(0, 2)\n", want: "A{(0, 1) (0, 2)} | (0, 1) (0, 2)"},
		"kept whole":         split(format.NoSplit, reading{text: "set,items\nA,a;b\n", want: "A{a;b} | a;b"}),
		"some rows list":     {text: "set,element\nA,a\nA,b\nB,a;b\n", fault: `in:4: "a;b" may be one element or several; for several, use --split semicolon`},
		"whose weight?":      {text: "set,items,weight\nA,a;b,3\n", fault: `in:1: a row lists several elements, but has one "weight"`},
	})
}

func TestColumnsWithoutARole(t *testing.T) {
	checkAll(t, "", map[string]reading{
		"a file and its lines":  {text: "test,path,lineno\nt,a.py,1\nt,b.py,1\n", want: "t{a.py:1 b.py:1} | a.py:1 b.py:1"},
		"by what it holds":      {text: "test,unit,line\nt,a.c,1\nu,b.c,1\n", want: "t{a.c:1} u{b.c:1} | a.c:1 b.c:1"},
		"a package as well":     {text: "test,package,class,line\nt,p,A,1\nt,q,A,1\nt,q,B,1\n", want: "t{p:A:1 q:A:1 q:B:1} | p:A:1 q:A:1 q:B:1"},
		"a file far down":       {text: "test,file,line\n" + strings.Repeat("t,a.py,1\n", 25_000) + "t,b.py,1\n", want: "t{a.py:1 b.py:1} | a.py:1 b.py:1"},
		"lines as floats":       {text: "test,file,line\nt,a.py,1.0\nt,b.py,1.0\nTotal,,2\n", want: "t{a.py:1.0 b.py:1.0} | a.py:1.0 b.py:1.0"},
		"a slip among marks":    {text: "set,item,value\nA,x,#REF!\nA,y,0\nB,x,1\nB,y,1\n", fault: `in:2: count "#REF!" is not a number`},
		"a time in each run":    {text: "test,line,duration\nA,x,2\nA,x,3\n", want: "A{x} | x", note: "--columns cost=duration --conflicts max"},
		"row names, then tabs":  {text: "set\tgene\t\n1\tA\tx\t\n2\tB\ty\t\n", want: "A{x} B{y} | x y"},
		"one file":              {text: "test,file,line\nt,a.py,1\nu,a.py,1\n", want: "t{1} u{1} | 1"},
		"the test's own file":   {text: "test,file,line\nt,t.py,a:1\nu,u.py,a:1\n", want: "t{a:1} u{a:1} | a:1", note: "--columns element=file+line"},
		"a suite and its tests": {text: "classname,test,line\nA,t,x\nB,t,y\n", want: "A:t{x} B:t{y} | x y"},
		"parts with colons":     {text: "set,a,b\nS,x:y,z\nS,x,y:z\n", options: naming("element=a+b"), want: `S{x:y:z x:"y:z"} | x:y:z x:"y:z"`},
		"a plus in a header":    {text: "set,a,b,a+b\nS,x,y,z\n", options: naming("element=a+b"), want: "S{z} | z"},
		"a sum of columns":      {text: "set;element;men;women\nS;x;1,5;2\n", options: naming("weight=men+women"), want: "S{x} | x=3.5"},
		"a district":            {text: "site,district,client\nA,north,Newton\nA,south,Newton\n", fault: "in:1: ...use --columns element=district+client; if it does not, use --columns element=client"},
		"a district far down":   {text: "site,district,client\n" + strings.Repeat("A,n,x\n", 25_000) + "A,s,x\n", want: "A{x} | x", note: `in:25002: "district" is not used; if it tells`},
		"the site's district":   {text: "site,district,client\nA,north,x\nB,south,x\n", want: "A{x} B{x} | x"},
		"R's table":             {text: "\"\",\"set\",\"gene\",\"Freq\"\n\"1\",\"A\",\"x\",2\n\"2\",\"B\",\"x\",0\n", want: "A{x} B{} | x"},
		"R's melt":              {text: "Var1,Var2,value\nA,x,1\nA,y,0\nB,x,0\nB,y,1\n", want: "A{x} B{y} | x y"},
		"counts in rows":        {text: "set,element,count\nA,x,2\nA,y,0\n", options: format.Options{Counts: true}, want: "A{x} | x y"},
		"Markdown":              {text: "| set | element |\n|:---|---|\n| A | x |\n", want: "A{x} | x"},
		"true and false":        {text: "set,item,present\nA,x,TRUE\nA,y,FALSE\n", want: "A{x} | x y"},
		"a kill matrix":         {text: "test,mutant,status\nA,m,Killed\nA,n,Survived\nB,m,Survived\n", file: "k.csv", fault: "k.csv:1: ...use --columns hits=status; if every row covers, use --columns hits="},
		"a mark of the client":  {text: "site,client,urban\nA,x,1\nA,y,0\nB,x,1\n", want: "A{x y} B{x} | x y", note: "--columns hits=urban"},
		"another weight":        {text: "site,client,Haushalte\nA,x,5\nA,y,7\nB,x,5\n", want: "A{x y} B{x} | x y", note: "--columns weight=Haushalte"},
		"another cost":          {text: "site,client,rent\nA,x,5\nA,y,5\nB,x,7\n", want: "A{x y} B{x} | x y", note: "--columns cost=rent"},
		"a full table":          {text: "site,client,gap\nA,x,5\nA,y,6\nB,x,7\nB,y,2\n", fault: "in:1: every set has a row for every element...--columns distance=gap"},
		"times with units":      {text: "test,line,elapsed\nA,x,12ms\nB,x,1m30s\nC,x,0:00:02.5\nD,x,0\n", want: "A/0.012{x} B/90{x} C/2.5{x} D/0{x} | x"},
		"a time without one":    {text: "test,line,duration\nA,x,12ms\nB,x,3\n", fault: `in:3: cost "3" has no unit`},
		"the time of a sale":    {text: "basket,item,time\nA,x,10:30:00\n", want: "A{x} | x"},
		"named once":            {text: "site,client\nA,x\n,y\nB,y\n,z\n", want: "A{x y} B{y z} | x y z", note: "each set is named once"},
		"NA is a name":          {text: "set,element\nNA,NULL\n", want: "NA{NULL} | NULL"},
		"words in a cell":       {file: "j.csv", text: "who,how\na,take the bus\nb,station line\nc,on foot\n", fault: "j.csv: this file could be"},
		"usual words as data":   {file: "j.csv", text: "who,what\nx,y\nstore,customer\nstore,clerk\n", fault: "j.csv: this file could be"},
		"R's row names":         {text: "\"set\" \"gene\"\n\"1\" \"A\" \"x\"\n\"2\" \"B\" \"y\"\n", want: "A{x} B{y} | x y"},
		"R's names of places":   {text: "x\ty\na\t0\t0\nb\t9\t9\n", options: within(1, ""), want: "a{a} b{b} | a b"},
		"numbers of a place":    {text: "id,x,y,Haushalte\na,0,0,5\nb,9,9,7\n", options: within(1, ""), want: "a{a} b{b} | a b", note: "--columns weight=Haushalte"},
		"calls at a place": {
			text: "id,x,y\na,0,0\na,0,0\nb,9,9\n", options: format.Options{Radius: new(1.0), Conflicts: format.SumRows}, want: "a{a} b{b} | a=2 b",
		},
		"seconds among counts": {text: "test,p,q,wall\nA,3,0,0.5\nB,0,1,2\n", options: format.Options{Counts: true}, fault: "in:1: ...use --columns cost=wall"},
		"a column of costs":    {text: "site,rent,p,q\nA,30,1,0\nB,40,0,1\n", options: naming("cost=rent"), want: "A/30{p} B/40{q} | p q"},
	})
}

func TestTravelTables(t *testing.T) {
	const want = "A{x} B{y} | x y"
	rows := func(header, near, far string) string {
		return header + "\nA,x," + near + "\nA,y," + far + "\nB,y," + near + "\n"
	}
	const two = "OriginName,DestinationName,Total_Minutes,Total_Kilometers,Shape_Length\nA,x,3,9,1\nA,y,9,1,1\n"
	sites := func(list string, r reading) reading {
		r.text, r.options, r.others = "from_id,to_id,time\n1,1,3\n2,1,9\n3,2,3\n", within(5, ""), map[string]string{"s": list}
		r.options.Sites = "s"
		return r
	}
	transposed := within(5, "")
	transposed.Transpose = true
	checkAll(t, "", map[string]reading{
		"ArcGIS's near table": {text: rows("IN_FID,NEAR_FID,NEAR_DIST", "3", "9"), options: within(5, ""), want: want, note: "use --transpose"},
		"closest facility":    {text: rows("FacilityID,IncidentID,Total_Miles", "1", "2"), options: within(2, format.Kilometres), want: want},
		"r5r":                 {text: rows("from_id,to_id,travel_time_p50", "15", "NA"), options: within(900, format.Seconds), want: want},
		"pgRouting":           {text: rows("start_vid,end_vid,agg_cost", "3", "Infinity"), options: within(5, ""), want: want},
		"a melted matrix":     {text: rows("site,client,value", "3", `\N`), options: within(5, ""), want: want},
		"a cost for a route":  {text: rows("origin,destination,cost", "3", "9"), options: within(5, ""), want: want},
		"to a facility":       {text: "origin,facility,minutes\nx,A,3\ny,A,9\n", options: within(5, ""), want: "A{x} | x y"},
		"pandas's index":      {text: ",from,to,minutes\n0,1,7,3\n1,1,8,9\n", options: within(5, ""), want: "1{7} | 7 8"},
		"pandas's timedelta":  {text: rows("site,client,duration", "0 days 00:07:36", "1 days 00:00:00"), options: within(1, format.Hours), want: want},
		"spelt out":           {text: rows("site,client,duration", "5 mins", "1 hour 2 mins"), options: within(1, format.Hours), want: want},
		"ISO 8601":            {text: rows("site,client,duration", "PT5M", "PT1H2M"), options: within(5, format.Minutes), want: want},
		"lengths":             {text: rows("site,client,distance", "1100 m", "1.2 km"), options: within(1.1, format.Kilometres), want: want},
		"the unit picks":      {text: two, options: within(5, format.Kilometres), want: "A{y} | x y"},
		"nothing picks":       {text: two, options: within(5, ""), fault: "in:1: both...use --columns distance=Total_Minutes or --columns distance=Total_Kilometers"},
		"transposed":          {text: rows("origin,destination,time", "3", "9"), options: transposed, want: "x{A} y{B} | A B"},
		"sites as origins":    sites("id\n1\n2\n3\n", reading{want: "1{1} 2{} 3{2} | 1 2"}),
		"sites at the end":    sites("name,id\np,1\nq,2\n", reading{want: "1{1} 2{3} | 1 2 3"}),
		"no radius":           {text: rows("origin,destination,minutes", "3", "9"), fault: "in:1: there is a column of distances"},
		"an unknown unit":     {text: rows("site,client,distance", "3", "9"), options: within(2, format.Kilometres), fault: "in: --radius has a unit, but the file does not say its own"},
		"time against length": {text: rows("site,client,distance_km", "3", "9"), options: within(2, format.Minutes), fault: "in: the distances are in km"},
		"a clock of two":      {text: rows("site,client,time", "7:36", "9:00"), options: within(8, format.Minutes), fault: "in: ...use --radius 0:08; if they are minutes and seconds, use --radius 8:00"},
		"unknown ends":        {file: "t.csv", text: ",a,b,c\n0,1,7,3\n1,1,8,9\n2,2,7,4\n3,2,8,1\n", options: within(5, ""), fault: "t.csv: this file could be...--columns set=a,element=b,distance=c"},
		"no route at all":     {text: ",p,q,r\nA,1,NA,9\nB,9,NA,1\n", options: within(5, ""), want: "A{p} B{r} | p q r"},
		"a matrix of times":   {text: "site,p,q\nA,0:04:00,0:09:00\n", options: within(5, format.Minutes), want: "A{p} | p q"},
		"kilometres on Earth": {text: "id,lat,lon\na,0,0\nb,0,0.01\n", options: within(2, format.Kilometres), want: "a{a b} b{a b} | a b"},
		"a plane in km":       {text: "id,x_km,y_km\na,0,0\nb,0,1\n", options: within(900, format.Metres), want: "a{a} b{b} | a b"},
		"degrees as a plane":  {text: "id,x,y\na,-73.9,40.7\nb,-73.8,40.6\n", options: within(800, ""), fault: "in:1: ...use --columns lat=y,lon=x"},
	})
}

func TestMarginsAndSubtotals(t *testing.T) {
	counts := format.Options{Counts: true}
	checkAll(t, "", map[string]reading{
		"pandas":             {text: "set,p,q,All\nA,1,1,2\nB,0,1,1\nAll,1,2,3\n", want: "A{p q} B{q} | p q"},
		"R's addmargins":     {text: ",p,q,Sum\nA,3,0,3\nB,0,1,1\nSum,3,1,4\n", options: counts, want: "A{p} B{q} | p q"},
		"groups":             {text: "set,p,q\nA,1,0\nB,1,0\nNorth Total,2,0\nC,0,1\nSouth Total,0,1\n,2,1\n", want: "A{p} B{p} C{q} | p q"},
		"a set called All":   {text: "set,p,q\nA,1,0\nB,0,1\nAll,1,1\n", want: "A{p} B{q} All{p q} | p q"},
		"a gene called ALL":  {text: "set,p,q,ALL\nA,3,0,1\nB,0,1,0\n", options: counts, want: "A{p ALL} B{q} | p q ALL"},
		"the least distance": {text: "site,p,q,Min\nA,1,9,1\nB,8,7,7\nMean,4.5,8,4\n", options: within(5, ""), want: "A{p} B{} | p q"},
		"from right to left": {text: "All,q,p,\n2,1,1,A\n1,1,0,B\n3,2,1,All\n", options: counts, want: "A{q p} B{q} | q p"},
		"a total of costs":   {text: "test,line,duration\nA,x,2\nB,x,3\nTotal,,5\n", want: "A/2{x} B/3{x} | x"},
		"a pivot table":      {text: "site,client,weight\nA,x,1\nA,y,2\nA Total,,3\nB,y,2\nB Total,,2\nGrand Total,,5\n", want: "A{x y} B{y} | x y=2"},
		"totals as elements": {text: "site,client,weight\nA,x,1\nA,y,2\nA,Total,3\nB,y,2\nB,Total,2\n,,5\n", want: "A{x y} B{y} | x y=2"},
		"a client called so": {text: "site,client,weight\nA,x,1\nA,y,2\nA,Total,7\n", want: "A{x y Total} | x y=2 Total=7"},
		"a region's row":     {text: "id,x,y,weight\na,0,0,1\nb,9,9,2\nNorth,,,3\n", options: within(1, ""), want: "a{a} b{b} | a b=2"},
		"a place unplaced":   {text: "id,x,y,weight\na,0,0,1\nb,9,9,2\nNorth,,,4\n", options: within(1, ""), fault: "in:4: the x is missing"},
		"a Total station":    {text: "id,x,y,weight\na,0,0,1\nb,9,9,2\nTotal Wine,5,5,3\n", options: within(1, ""), want: "a{a} b{b} Total Wine{Total Wine} | a b=2 Total Wine=3"},
	})
}

func TestTwoStylesOfNumbers(t *testing.T) {
	const text = "id;x;y;people\na;0.5;0;1.200\nb;9.5;9;950\n"
	comma := within(1, "")
	comma.Decimal = format.DecimalComma
	checkAll(t, "", map[string]reading{
		"asked":          {text: text, options: within(1, ""), fault: `in:2: weight "1.200" could be`},
		"settled":        {text: text, options: comma, want: "a{a} b{b} | a=1200 b=950"},
		"its own column": {text: text + "c;20.5;0;1.200.000\n", options: within(1, ""), want: "a{a} b{b} c{c} | a=1200 b=950 c=1200000"},
		"between commas": {text: "set,element,weight\nA,x,1.200\nA,y,950\n", fault: `in:2: weight "1.200" could be`},
	})
}

func TestExplain(t *testing.T) {
	in, err := reading{text: "test,file,line,duration\nt1,a.py,1,12ms\nt2,b.py,1,2s\n,b.py,2,\n"}.read()
	if err != nil {
		t.Fatal(err)
	}
	p, err := in.Builder.Build(problem.AtMost(1))
	if err != nil {
		t.Fatal(err)
	}
	const want = `sets from "test", such as t1; elements from "file"+"line", such as a.py:1; costs from "duration", such as 0.012s
in:4: element "b.py:2" has no set on its row; it counts towards the total all the same`
	if got := strings.Join(in.Explain(p), "\n"); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	for text, want := range map[string]float64{"90": 90, "1.5min": 90, "5m": 300, "1m30s": 90, "0:01:30": 90, "100ms": 0.1} {
		x, unit, err := format.ParseQuantity(text)
		if got, fault := in.Budget(x, unit); err != nil || fault != nil || got != want {
			t.Errorf("--budget %s is %g, %v, %v; want %g", text, got, err, fault, want)
		}
	}
}

func TestOnly(t *testing.T) {
	only := func(list, unmatched string, r reading) reading {
		r.text, r.options, r.others = "A: x y\nB: z\n", format.Options{Only: "o", Unmatched: unmatched}, map[string]string{"o": list}
		return r
	}
	const want = "A{x} B{z} | x z"
	checkAll(t, "", map[string]reading{
		"a list":            only("x\nz\n", "", reading{want: want}),
		"a table":           only("score,gene\n0.5,x\n0.1,z\n", "", reading{want: want}),
		"JSON":              only(`["x", "z"]`, "", reading{want: want}),
		"in no set":         only("x\nz\nw\nw\n", "", reading{want: want + " w", note: `o:3: "w" is in no set`}),
		"skipped":           only("x\nz\nw\n", format.SkipUnmatched, reading{want: want}),
		"rows that say no":  only("gene,keep\nx,1\ny,0\n", "", reading{fault: `o:3: "keep" says no here`}),
		"another yes or no": only("gene,known\nx,yes\nz,no\n", "", reading{want: want, note: `o:3: "known" says no`}),
		"with weights":      {text: "set,element,weight\nA,x,2\nB,y,3\nA,z,0\n", options: format.Options{Only: "o"}, others: map[string]string{"o": "z\ny\n"}, want: "A{z} B{y} | y=3 z=0"},
		"none":              only("X\n", "", reading{fault: "o:1: this file lists none of the elements"}),
	})
}

func TestOnlyKeepsEachElementAtItsPlace(t *testing.T) {
	o := within(1, "")
	o.Only = "o"
	in, err := reading{text: "id,x,y\na,0,0\nb,500,0\nc,900,0\n", options: o, others: map[string]string{"o": "c\nb\n"}}.read()
	if err != nil {
		t.Fatal(err)
	}
	all := []format.Point{{X: 0}, {X: 500}, {X: 900}}
	if g := in.Geometry; !slices.Equal(g.Sites, all) || !slices.Equal(g.Demand, all[1:]) {
		t.Errorf("the sites are at %v and the elements at %v", g.Sites, g.Demand)
	}
}
