package format_test

import (
	"testing"

	"github.com/grasp/grasp/format"
)

// The tests of this file hold files whose shape says more than their headers.

func TestRangesAndRareSeparators(t *testing.T) {
	checkAll(t, "", map[string]reading{
		"ranges alone":       {text: "test,file,lines\nA,a.py,1-2\nB,b.py,1-2\nB,a.py,2\n", want: "A{a.py:1 a.py:2} B{a.py:2 b.py:1 b.py:2} | a.py:1 a.py:2 b.py:1 b.py:2"},
		"few lists":          {text: "test,lines\nA,\"1-2, 7\"\nB,3\nB,2\n", want: "A{1 2 7} B{2 3} | 1 2 7 3"},
		"a bus line":         {text: "site,line\nA,1-3\nA,N7\n", want: "A{1-3 N7} | 1-3 N7"},
		"probes":             {text: "pathway,gene\nP,A /// B\nP,C\nQ,A\n", fault: "in:2: ...use --split ///"},
		"pluses":             {text: "pathway,genes\nP,A+B+C\nQ,A+D\n", fault: "in:2: ...use --split +"},
		"symbols":            {text: "pathway,genes\nP,A B C\nQ,D E\n", fault: "in:2: ...use --split blank"},
		"clusterProfiler":    {text: "ID,Description,GeneRatio,geneID\nP,death,2/9,a/b\nQ,growth,3/9,b/c/a\n", want: "P{a b} Q{a b c} | a b c"},
		"species":            {text: "site,species,abundance\nA,fox,3\nA,owl,0\nB,fox,0\nB,owl,2\n", want: "A{fox} B{owl} | fox owl"},
		"mutants":            {text: "test,mutant,status\nA,1,KILLED\nA,2,NO_COVERAGE\nB,1,SURVIVED\nB,2,TIMED_OUT\n", fault: "in:1: ...use --columns hits=status"},
		"a total of no role": {text: "Term,Score,Genes\nP,2,a;b;c\nQ,3,a\nTotal,5,\n", want: "P{a b c} Q{a} | a b c", note: "a sum"},
		"scores in GMT":      {file: "s.gmt", text: "P\t\ta,1.0\tb,0.5\nQ\t\ta,0.3\n", want: "P{a b} Q{a} | a b", note: "a score"},
		"commas in GMT":      {file: "s.gmt", text: "P\t\tMain St,4\n", want: "P{Main St,4} | Main St,4"},
	})
}

func TestRoutesThatATableLeavesOut(t *testing.T) {
	near := within(5, "")
	const both = "A{A B} B{A B C} C{B C} | A B C"
	checkAll(t, "", map[string]reading{
		"a lower triangle":  {text: ",A,B,C\nA,0,,\nB,3,0,\nC,9,4,0\n", options: near, want: both, note: "both ways"},
		"an upper one":      {text: ",A,B,C\nA,-,3,9\nB,,-,4\nC,,,-\n", options: near, want: both},
		"an empty diagonal": {text: ",A,B,C\nA,,3,9\nB,,,4\nC,,,\n", options: near, want: both},
		"columns reversed":  {text: ",C,B,A\nA,,,0\nB,,0,3\nC,0,4,9\nTotal,0,4,12\n", options: near, want: "A{B A} B{C B A} C{C B} | C B A"},
		"and transposed":    {text: ",C,B,A\nA,,,0\nB,,0,3\nC,0,4,9\n", options: format.Options{Radius: near.Radius, Transpose: true}, want: "C{B C} B{A B C} A{A B} | A B C"},
		"one-way streets":   {text: ",A,B,C\nA,0,NA,NA\nB,3,0,NA\nC,9,4,0\n", options: near, want: "A{A} B{A B} C{B C} | A B C"},
		"a gap":             {text: ",A,B,C\nA,0,,9\nB,3,0,\nC,9,4,0\n", options: near, want: "A{A} B{A B} C{B C} | A B C"},
		"QGIS on one layer": {text: "InputID,TargetID,Distance\nA,B,3\nB,A,3\n", options: near, want: "A{B} B{A} | B A", note: "its own place"},
		"each pair once":    {text: "from,to,km\nA,B,3\nA,C,9\nB,C,4\n", options: near, want: "A{B} B{C} | B C", note: "one way only"},
		"ArcGIS's own OID":  {text: "OID_,OriginID,DestinationID,Total_Time\n1,7,1,2\n2,7,2,9\n", options: near, want: "7{1} | 1 2"},
		"OID and DID":       {text: "OID,DID,Minutes\n7,1,2\n7,2,9\n", options: near, want: "7{1} | 1 2"},
		"psql":              {text: " start_vid | end_vid | agg_cost\n-----------+---------+---------\n 1 | 5 | 3\n 1 | 6 | 9\n(2 rows)\n", options: near, want: "1{5} | 5 6"},
	})
}

func TestSidesOfAMatrix(t *testing.T) {
	const traced = "Requirement,T1,T2\nR1,x,\nR2,x,x\n"
	checkAll(t, "", map[string]reading{
		"asked":       {text: traced, fault: `in:1: the rows are headed "Requirement"...use --transpose`},
		"the columns": {text: traced, options: format.Options{Transpose: true}, want: "T1{R1 R2} T2{R2} | R1 R2"},
		"the rows":    {text: traced, options: format.Options{Format: format.Matrix}, want: "R1{T1} R2{T1 T2} | T1 T2"},
		"genes":       {text: "gene,P,Q\na,1,0\nb,1,1\n", want: "a{P} b{P Q} | P Q", note: "use --transpose"},
		"an index":    {text: "fid,site,a,b\n1,S,3,9\n2,T,9,2\n", options: within(5, ""), want: "S{a} T{b} | a b", note: `not used: "fid"`},
		"a capacity":  {text: "site,capacity,a,b\nS,2,3,9\nT,40,9,2\n", options: within(5, ""), want: "S{a} T{b} | a b", note: `"capacity" is not used; if it is the capacity, use --capacity own`},
		"a status":    {text: "site,open,a\nS,1,1\nT,0,1\n", want: "S{open a} T{a} | open a", note: `"open" was read like the other columns`},
	})
}

func TestSetsInColumns(t *testing.T) {
	const text = "P\tQ\tR\na\ta\tc\nb\td\t\ne\t\t\n"
	checkAll(t, "", map[string]reading{
		"asked":   {text: text, fault: "in: ...use --format gmx --no-header"},
		"settled": {text: text, options: format.Options{Format: format.GMX, NoHeader: true}, want: "P{a b e} Q{a d} R{c} | a c b d e"},
		"baskets": {text: "a\tb\tc\na\tb\t\nc\t\t\n", want: "1{a b c} 2{a b} 3{c} | a b c"},
	})
}

func TestHeadersOfEdges(t *testing.T) {
	const want = "a{a b c} b{a b} c{a c} | a b c"
	checkAll(t, format.Edges, map[string]reading{
		"apart":          {text: "Id,Target,Label,Source\n0,b,k,a\n1,c,k,a\n", want: want},
		"R's row names":  {text: "\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"a\" \"c\"\n", want: want},
		"R's headers":    {text: ",V1,V2\n1,a,b\n2,a,c\n", want: want},
		"a total":        {text: "from,to,weight\na,b,1\na,c,2\nTotal,,3\n", want: want, note: "a sum"},
		"above numbers":  {text: "person,friend\n1,2\n1,3\n", want: "1{1 2 3} 2{1 2} 3{1 3} | 1 2 3", note: "a header"},
		"may be one":     {text: "u,v\na,b\n", want: "u{u v} v{u v} a{a b} b{a b} | u v a b", note: "if it is a header"},
		"may be a count": {text: "3 3\n1 2\n2 3\n1 3\n", want: "3{3 1 2} 1{3 1 2} 2{3 1 2} | 3 1 2", note: "if it counts"},
	})
}

func TestTextThatIsNoSets(t *testing.T) {
	checkAll(t, "", map[string]reading{
		"Polish":      {text: "Szanowni Państwo,\nuprzejmie informuję, że spotkanie\nodbędzie się jutro rano.\nJan\n", fault: "in: ...use --format lines"},
		"R's print":   {text: "$P\n[1] \"a\" \"b\" \"c\"\n\n$Q\n[1] \"a\"\n", fault: "in: ...use --format lines"},
		"go test":     {text: "ok  \tx/a\t0.1s\tcoverage: 80% of statements\n", fault: "in: ...use --format lines"},
		"WKT":         {text: "POINT (1 2)\nPOINT (3 4)\n", fault: "in: this is a table of places"},
		"a list":      {text: "TP53\nBAX\nMYC\n", fault: "in: ...--only"},
		"distances":   {text: "0 3 7\n3 0 2\n7 2 0\n", fault: "in: ...columns"},
		"coordinates": {text: "1 0 0\n2 3 4\n3 9 9\n", fault: "in: ...columns"},
		"hMETIS":      {file: "h.hgr", text: "3 4\n1 2\n2 3 4\n1 4\n", fault: "h.hgr: ...its extension"},
		"intervals":   {text: "1 2 3\n2 3 4\n3 4 5\n", want: "1{1 2 3} 2{2 3 4} 3{3 4 5} | 1 2 3 4 5"},
	})
}

func TestAdviceKeepsEveryRowAndColumn(t *testing.T) {
	const lists = "A\tx,y,z\nB\tz,w\nC\tv\n"
	checkAll(t, "", map[string]reading{
		"names and lists":   {text: lists, fault: "in: ...use --format pairs --no-header"},
		"as advised":        {text: lists, options: format.Options{Format: format.Pairs, NoHeader: true}, want: "A{x y z} B{z w} C{v} | x y z w v"},
		"pairs with blanks": {text: "t a:1\nt a:2\nu a:1\n", fault: "in: ...use --format pairs --no-header"},
		"STRING":            {text: "protein1 protein2 score\na b 900\na c 400\n", fault: "in: ...use --format edges"},
		"numbered columns":  {text: "set,gene1,gene2\nP,a,b\nQ,c,d\n", options: naming("element=gene1"), want: "P{a} Q{c} | a c", note: `"gene2" is not used; if it lists more`},
	})
}
