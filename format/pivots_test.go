package format_test

import (
	"testing"

	"github.com/grasp/grasp/format"
)

// The tests of this file hold pivot tables, as pandas, R and spreadsheets write them.

func TestMarginsAnywhere(t *testing.T) {
	const want = "A{p q} B{q} | p q"
	counts, near := format.Options{Counts: true}, within(5, "")
	checkAll(t, "", map[string]reading{
		"first":             {text: "set,All,p,q\nAll,3,1,2\nA,2,1,1\nB,1,0,1\n", want: want, note: "a sum"},
		"in the middle":     {text: "set,p,All,q\nA,1,2,1\nAll,1,3,2\nB,0,1,1\n", want: want},
		"sorted counts":     {text: "set,p,q,All\nAll,3,6,9\nA,3,2,5\nB,0,4,4\n", options: counts, want: want},
		"after an index":    {text: ",set,p,q,All\n0,A,1,1,2\n1,B,0,1,1\n2,All,1,2,3\n", want: want},
		"the most of marks": {text: "set,p,q,All\nA,1,1,1\nB,,1,1\nAll,1,1,1\n", want: want},
		"mean distances":    {text: "origin,p,q,All\nA,1,3,2\nB,NA,4,4\nAll,1,3.5,2.67\n", options: near, want: want},
		"least distances":   {text: "origin,p,q\nA,2,3\nB,9,4\nAll,2,3\n", options: near, want: want},
		"medians":           {text: ",p,q,median\nA,1,3,2\nB,8,4,6\nmedian,4.5,3.5,4\n", options: near, want: want},
		"a central place":   {text: ",A,Total Wine,B\nA,0,4,9\nTotal Wine,4,0,6\nB,9,6,0\n", options: near, want: "A{A Total Wine} Total Wine{A Total Wine} B{B} | A Total Wine B"},
	})
}

func TestMarginsUnderAnyLabel(t *testing.T) {
	const table, want = "set,p,q,r,Suma\nA,1,1,0,2\nB,0,1,0,1\nC,0,1,1,2\n", "A{p q} B{q} C{q r} | p q r"
	counts := format.Options{Counts: true}
	checkAll(t, "", map[string]reading{
		"both ways":    {text: table + "Suma,1,3,1,5\n", options: counts, want: want},
		"beside marks": {text: table, want: want, note: `"Suma" sums up`},
		"among counts": {text: table, options: counts, want: "A{p q Suma} B{q Suma} C{q r Suma} | p q r Suma", note: `head it "Total"`},
		"no header":    {text: "set,p,q,\nA,1,1,2\nB,0,1,1\n", options: counts, fault: "in:2: column 4 has something in it"},
	})
}

func TestMeltedMargins(t *testing.T) {
	const want = "A{p q} B{q} | p q"
	checkAll(t, "", map[string]reading{
		"R":               {text: "set,item,Freq\nA,p,1\nB,p,0\nSum,p,1\nA,q,1\nB,q,1\nSum,q,2\nA,Sum,2\nB,Sum,1\nSum,Sum,3\n", want: want, note: `in:4: the row "Sum" was left out, as a sum of others (and 4 more`},
		"on top":          {text: "set,item,weight\nA,All,3\nA,p,1\nA,q,2\nB,All,2\nB,q,2\n", want: "A{p q} B{q} | p q=2"},
		"unused":          {text: "set,item,n\nA,p,1\nA,q,1\nA,Total,2\nB,q,1\nB,Total,1\n", want: want},
		"means":           {text: "from,to,km\nA,p,1\nA,q,3\nA,All,2\nB,q,4\nB,All,4\nAll,All,2.7\n", options: within(5, ""), want: want},
		"a set so called": {text: "set,item,weight\nA,p,2\nB,q,3\nAll,p,2\nAll,q,3\n", want: "A{p} B{q} All{p q} | p=2 q=3"},
	})
}

func TestHeadersAndCellsOfPivots(t *testing.T) {
	const want = "A{p q} B{q r} | p q r"
	checkAll(t, "", map[string]reading{
		"levels":         {text: ",sum,sum,sum\ngene,p,q,r\npathway,,,\nA,1,1,0\nB,0,1,1\n", want: want},
		"over distances": {text: ",km,km,km\nto,p,q,r\nfrom,,,\nA,1,1,9\nB,9,1,1\n", options: within(5, ""), want: want},
		"groups":         {text: ",north,,south\nset,p,q,r\nA,x,x,\nB,,x,x\n", want: want},
		"printed":        {text: "gene     p  q  r\npathway\nA        1  1  0\nB        0  1  1\n", want: want},
		"indented":       {text: "Plan,,,,\n\n,set,p,q,r\n,A,1,1,0\n,B,0,1,1\n", want: want},
		"Markdown":       {text: "| set | p | q | r |\n|:--|--:|--:|---:|\n| A | 1 | 1 | 0 |\n| B | 0 | 1 | 1 |\n", want: want},
		"an index":       {text: ",site,p,q,r\n1,A,1,1,0\n2,B,0,1,1\n", want: want},
		"two names":      {text: "source,pathway,p,q,r\nGO,A,1,1,0\nGO,B,0,1,1\n", want: want, note: `not used: "source"`},
		"NA":             {text: "set,p,q,r\nA,1,1,NA\nB,NA,1,1\n", want: want, note: `"NA" was read as 0`},
		"only NA":        {text: "set,p,q,r,remark\nA,1,1,0,NA\nB,0,1,1,NA\n", want: want},
		"German":         {text: "set;p;q;r\nA;WAHR;WAHR;FALSCH\nB;FALSCH;WAHR;WAHR\n", want: want},
		"only words":     {text: "set,p,q\nA,u,v\nB,w,z\n", options: format.Options{Format: format.Matrix}, fault: "in:1: no column of this matrix holds values"},
	})
}
