package format_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/grasp/grasp/format"
)

// Each way of saving the same table gives the same instance, unaided.
func TestTablesAsPeopleSaveThem(t *testing.T) {
	const clean = "set,element,weight\nMünster,007,1.5\nMünster,b c,2250.25\nKöln,007,1.5\n"
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	encode := func(e encoding.Encoding) string {
		text, err := e.NewEncoder().String(replace("\n", "\r\n"))
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	for name, text := range map[string]string{
		"clean":                 clean,
		"gzip":                  string(gzipped(clean)),
		"UTF-8 with a mark":     "\ufeff" + clean,
		"UTF-16":                encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16, big-endian":    encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16 without a mark": encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"UTF-32":                encode(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"Windows-1252":          encode(charmap.Windows1252),
		"mixed encodings":       replace("ö", "\xf6"),
		"CR":                    replace("\n", "\r"),
		"CR CR LF":              replace("\n", "\r\r\n"),
		"DOS end mark":          clean + "\x1a",
		"no last line end":      strings.TrimSpace(clean),
		"tabs":                  replace(",", "\t"),
		"bars":                  replace(",", " | "),
		"blanks":                replace(",", "  ", "b c", `"b c"`),
		"decimal commas":        replace(",", ";", ".", ","),
		"quoted decimal commas": replace("1.5", `"1,5"`, "2250.25", `"2.250,25"`),
		"thousands":             replace("2250", `"2,250`, ".25", `.25"`),
		"thousands with blanks": replace(",", ";", "2250.25", "2\u202f250,25"),
		"currency":              replace("1.5", "$1.50", "2250.25", "2'250.25 €"),
		"exponents":             replace("1.5", "1.5E+00"),
		"all quoted":            `"` + strings.TrimSuffix(replace(",", `" , "`, "\n", "\"\n\""), `"`),
		"guarded zeros":         replace("007", `="007"`),
		"stray blanks":          replace(",", " ,\u00a0", "\n", " \n"),
		"title":                 "Sites, stores and more\nAs of: May, 2026\n\n" + replace(",", ";", ".", ","),
		"Excel's hint":          "sep=;\n" + replace(",", ";"),
		"blank rows":            "\n,,\n" + replace("\n", "\n,,\n\n"),
		"trailing separators":   replace("\n", ",,\n"),
		"an empty first column": "," + replace("\n", "\n,"),
		"synonyms":              replace("set,element,weight", " Site ID ,CUSTOMER,Population (2020)"),
		"order and extras":      "note,Weight,Element,Set\n\"a\nb\",1.5,007,Münster\n5\" x,2250.25,b c,Münster\n,,007,Köln\n",
		"two files joined":      "\ufeff" + clean + "\ufeff" + clean,
		"a total":               clean + "Total,,2253.25\n",
		"footnotes":             clean + ",,\nSource: the census,,\nAll rights reserved,,\n",
		"a comment":             "# exported\n" + clean + "# end\n",
	} {
		t.Run(name, reading{text: text, as: format.Pairs, want: "Münster{007 b c} Köln{007} | 007=1.5 b c=2250.25"}.check)
	}
}

func TestEncodings(t *testing.T) {
	checkAll(t, format.Lines, map[string]reading{
		"a guess is noted":  {text: "a\r\n\xe4", want: "1{a} 2{ä} | a ä", note: "in:2: this is not UTF-8, so the file was read as Windows-1252; if names look wrong, use --encoding"},
		"a stated one":      {text: "\xe4", options: format.Options{Encoding: "windows-1251"}, want: "1{д} | д"},
		"a DOS code page":   {text: "\x84", options: format.Options{Encoding: "cp850"}, want: "1{ä} | ä"},
		"a mark wins":       {text: "\ufeffä", options: format.Options{Encoding: "windows-1251"}, want: "1{ä} | ä"},
		"against its mark":  {text: "\ufeffa\n\xe4", fault: "in:2: byte 0xe4 is not valid in UTF-8"},
		"an unknown one":    {text: "a", options: format.Options{Encoding: "klingon"}, fault: `--encoding: there is no encoding "klingon"`},
		"binary":            {text: "a long first line of text\n\x00\x01", fault: "in:2: there is a zero byte"},
		"an old workbook":   {text: "\xd0\xcf\x11\xe0\xa1\xb1", fault: "in: this is an .xls workbook"},
		"gzip is cut short": {text: string(gzipped("a b c\n")[:20]), fault: "in: the gzip data is damaged or cut short"},
	})
}

func TestNumbersInTables(t *testing.T) {
	table := func(delimiter string, weights ...string) string {
		text := strings.Join([]string{"set", "element", "weight\n"}, delimiter)
		for i, w := range weights {
			text += strings.Join([]string{"A", string(rune('a' + i)), `"` + w + "\"\n"}, delimiter)
		}
		return text
	}
	point, comma := format.Options{Decimal: "point"}, format.Options{Decimal: "comma"}
	checkAll(t, format.Pairs, map[string]reading{
		"1,234 alone":              {text: table(",", "7", "1,234"), fault: `in:3: weight "1,234" could be 1234 or 1.234; for the first, use --decimal point; for the second, use --decimal comma`},
		"1,234 between semicolons": {text: table(";", "1,234"), fault: `in:2: weight "1,234" could be`},
		"1.234 between semicolons": {text: table(";", "1.234"), fault: `in:2: weight "1.234" could be 1.234 or 1234`},
		"1.234 elsewhere":          {text: table("\t", "1.234"), want: "A{a} | a=1.234"},
		"0,234 has no thousands":   {text: table(";", "0,234", "1234,567"), want: "A{a b} | a=0.234 b=1234.567"},
		"settled by the flag":      {text: table(",", "1,234"), options: point, want: "A{a} | a=1234"},
		"settled the other way":    {text: table(",", "1,234", "1.234"), options: comma, want: "A{a b} | a=1.234 b=1234"},
		"settled by a later comma": {text: table(";", "1,234", "1.234", "2,5"), want: "A{a b c} | a=1.234 b=1234 c=2.5", note: `in:3: "1.234" was read as 1234, because line 4 has "2,5"`},
		"settled by millions":      {text: table(",", "1,234", "1,234,567", "1,23,456"), want: "A{a b c} | a=1234 b=1234567 c=123456"},
		"signs that disagree":      {text: table(";", "1,5", "2.5", "1,234"), fault: `in:4: weight "1,234" could be`},
		"against the flag":         {text: table(";", "1,5"), options: point, fault: `in:2: weight "1,5" is not a number with --decimal point`},
		"negative":                 {text: table(",", "-1"), fault: `in:2: weight "-1" is negative`},
		"NaN":                      {text: table(",", "NaN"), fault: `in:2: weight "NaN" is not a number`},
		"infinite":                 {text: table(",", "Inf"), fault: `in:2: weight "Inf" is infinite`},
		"overflowing":              {text: table(",", "1e999"), fault: `in:2: weight "1e999" is too large`},
		"too large to be exact":    {text: table(",", "9007199254740993"), fault: "in:2: ...is too large"},
		"hexadecimal":              {text: table(",", "0x1p4"), fault: "in:2: ...is not a number"},
		"a date":                   {text: table(",", "1.2.2026"), fault: "in:2: ...is not a number"},
		"a dash":                   {text: table(",", "-"), fault: "in:2: ...is not a number"},
		"missing":                  {text: table(",", "1", ""), fault: `in:3: the weight of element "b" is missing`},
		"an unquoted comma":        {text: "set,element,weight\nA,a,1,5\n", fault: "in:2: this row has 4 cells, but the table has 3 columns"},
	})
}

func TestPairs(t *testing.T) {
	type columns = map[string]string
	const twice = "set,element,weight\nA,x,0.2\nB,x,0.4\nC,x,0.1\n"
	const distances = "distance,name,Tract No,demand\n5,A,x,2\n5.01,A,y,3\n9,B,x,2\n,B,y,3\n"
	named := columns{"set": "NAME", "element": "Tract No"}
	settled := func(rule, weight string) reading {
		return reading{text: twice, options: format.Options{Conflicts: rule}, want: "A{x} B{x} C{x} | x=" + weight}
	}
	checkAll(t, format.Pairs, map[string]reading{
		"costs":            {text: "set,element,cost\nA,x,2\nA,y,\nB,x,0\n", want: "A/2{x y} B/0{x} | x y"},
		"half-empty rows":  {text: "set,element\nA,\n,x\n", want: "A{} | x", note: `in:3: element "x" has no set on its row`},
		"no footnote":      {text: "set,element\nA,x\n\nB b\nC,y\n", want: "A{x} B b{} C{y} | x y"},
		"an id and a name": {text: "site_id,site_name,item\n1,A,x\n", want: "1{x} | x", note: `columns not used: "site_name"`},
		"guarded formulas": {text: "set,element\n'=1,'a\n", want: "=1{'a} | 'a"},
		"two weights":      {text: twice, fault: `in:3: element "x" has the weight 0.4 here and 0.2 on line 2; settle it with --conflicts`},
		"two costs":        {text: "set,element,cost\nA,x,1\nA,y,2\n", fault: `in:3: set "A" has the cost 2 here and 1 on line 2`},
		"first":            settled("first", "0.2"), "last": settled("last", "0.1"),
		"min": settled("min", "0.1"), "max": settled("max", "0.4"), "sum": settled("sum", "0.7"),
		"distances":           {text: distances, options: format.Options{Columns: named, Radius: new(5.0)}, want: "A{x} B{} | x=2 y=3", note: `took "demand" as the weight`},
		"no radius":           {text: distances, options: format.Options{Columns: named}, fault: "in:1: there is a column of distances...use --radius 5"},
		"no distances":        {text: twice, options: format.Options{Radius: new(1.0)}, fault: "in:1: --radius needs a column of distances"},
		"a negative distance": {text: "set,element,distance\nA,x,-1\n", options: format.Options{Radius: new(1.0)}, fault: `in:2: distance "-1" is negative`},
		"a column left out":   {text: twice, options: format.Options{Columns: columns{"weight": ""}}, want: "A{x} B{x} C{x} | x", note: `columns not used: "weight"`},
		"unknown headers":     {text: distances, fault: `in:1: no column is known to hold the set and element; the headers are "distance", "name", "Tract No", "demand"...use --columns 'set=name,element=Tract No'`},
		"a misspelt header":   {text: twice, options: format.Options{Columns: columns{"weight": "wieght"}}, fault: "in:1: --columns has weight=wieght, but there is no such column; the headers are"},
		"two candidates":      {text: "set,element,demand,population\nA,x,1,2\n", fault: `in:1: both "demand" (column 3) and "population" (column 4) could be the weight; use --columns weight=demand or --columns weight=population`},
		"the exact name wins": {text: "set,element,demand,weight\nA,x,1,2\n", want: "A{x} | x=2"},
		"columns by number":   {text: "p,q\nx,A\n", options: format.Options{Columns: columns{"set": "2", "element": "1"}}, want: "A{x} | x", note: "--no-header"},
		"no header":           {text: "A x 2\nB y 3\n", options: format.Options{NoHeader: true, Columns: columns{"weight": "3"}}, want: "A{x} B{y} | x=2 y=3"},
		"a stated delimiter":  {text: "A;1,x\n", options: format.Options{NoHeader: true, Delimiter: "comma"}, want: "A;1{x} | x"},
		"a role of points":    {text: twice, options: format.Options{Columns: columns{"lat": "set"}}, fault: "in: --columns names the role lat"},
		"an unknown role":     {text: twice, options: format.Options{Columns: columns{"sets": "set"}}, fault: `--columns has no role "sets"`},
		"a quote left open":   {text: "set,element\nA,\"x\nB,y\nC,\"z\"\n", fault: "in:2: a quote opens a cell here"},
		"rows that miss":      {text: "test,line,covered\nA,x,1\nA,y,0\nB,y,12\nB,x,no\nC,x,\n", want: "A{x} B{y} C{} | x y", note: `"covered" as the hits`},
		"a total of hits":     {text: "test,line,hits\nA,x,2\nTotal,,2\n", want: "A{x} | x"},
		"hits that are none":  {text: "set,element,covers\nA,x,north\n", fault: `in:2: count "north" is not a number...--columns hits=`},
		"lines within a cell": {text: "set,element,weight\nA,\"x\ny\",1\nB,z,?\n", fault: `in:4: weight "?"`},
	})
}

func TestMatrix(t *testing.T) {
	const want = "A{p r} B{q} | p q r"
	radius := format.Options{Radius: new(2.5)}
	found := map[string]reading{
		"plain":              {text: ",p,q,r\nA,1,0,1\nB,0,1,0\n", want: want},
		"marks":              {text: "Coverage\n\ntest;p;q;r\nA;x;;TRUE\nB;no;1,0\n", want: want},
		"no corner":          {text: "p q r\nA 1 0 1\nB 0 1 0\n", want: want},
		"totals and notes":   {text: "test,p,q,r,notes,Total\nA,1,0,1,slow,2\nB,0,1,0,new,1\nTotal,1,1,1,,3\n", want: want, note: "\"Total\" sums up the others, and was left out\nin:1: columns not used: \"notes\""},
		"names come last":    {text: "p,q,r,test\n1,0,1,A\n0,1,0,B\n", want: want},
		"transposed":         {text: ",A,B\np,1,0\nq,0,1\nr,1,0\n", options: format.Options{Transpose: true}, want: want},
		"numbers as names":   {text: ",0,1\n0,1,0\n1,1,1\n", want: "0{0} 1{0 1} | 0 1"},
		"no header":          {text: "A,1,0,1\nB,0,1,0\n", want: "A{1 3} B{2} | 1 2 3", note: "columns are numbered"},
		"no names at all":    {text: "1 0 1\n0 1 0\n", want: "1{1 3} 2{2} | 1 2 3", note: "rows are numbered"},
		"no row names":       {text: "p,q,r\n1,0,1\n0,1,0\n", want: "1{p r} 2{q} | p q r"},
		"amounts":            {text: "test,cost,p,q\nA,2.5,1,0\nB,1,0,1\nweight,,3,4\n", want: "A/2.5{p} B{q} | p=3 q=4"},
		"names like amounts": {text: "genre,price,q\npop,1,0\n", want: "pop{price} | price q"},
		"distances":          {text: "site;p;q;r\nA;2,5;2,51;0\nB;9;1;\n", options: radius, want: want, note: `in:3: "B" has a cell without a distance`},
		"numbered columns":   {text: "depot,101,102,103\nA,1,5,2\n", options: radius, want: "A{101 103} | 101 102 103", note: "--no-header"},
		"colons in names":    {file: "m.csv", text: "name,p,q\nT: a,1,0\nT: b,0,1\n", want: "T: a{p} T: b{q} | p q"},
		"demand by row": {
			text: "tract,population,A,B\np,40,1,9\nq,7,9,1\n", options: format.Options{Radius: new(2.5), Transpose: true}, want: "A{p} B{q} | p=40 q=7",
		},
		"Y and N":               {text: "test,p,q,r\nA,Y,N,Y\nB,N,Y,N\n", want: want},
		"X and Y as names":      {text: "zone,X,Y\nA,1,0\n", want: "A{X} | X Y"},
		"a square of distances": {text: "p,q,r\n0,9,1\n9,0,7\n1,7,0\n", options: radius, want: "1{p r} 2{q} 3{p r} | p q r", note: "the first column holds distances"},
		"bare distances":        {text: "1.5,9,1\n8.5,2,7\n", options: format.Options{Radius: new(2.5), NoHeader: true}, want: "1{1 3} 2{2} | 1 2 3"},
		"numbered rows":         {text: "zone,p,q\n11,1,9\n12,9,1\n", options: radius, want: "11{p} 12{q} | p q", note: "taken for the rows' names"},
		"counts":                {text: "test,p,q,r\nA,3,0,12\nB,0,1,0\n", options: format.Options{Counts: true}, want: want},
		"bare counts":           {text: "A,3,0,3\nB,0,1,0\n", options: format.Options{Counts: true, NoHeader: true}, want: "A{1 3} B{2} | 1 2 3"},
		"counts, or a header?":  {text: "A,3,0\nB,0,1\n", options: format.Options{Counts: true}, fault: "in:1: this row of numbers could be a header or data"},
		"a negative count":      {text: "test,p,q\nA,-3,0\n", options: format.Options{Counts: true}, fault: `in:2: count "-3" is negative`},
		"not a mark":            {text: ",p,q\nA,1,0\nB,n/a,1\n", fault: `in:3: "n/a" under "p" is neither 0 nor 1`},
		"not a distance":        {text: ",p,q\nA,1,2\nB,far,1\n", options: radius, fault: `in:3: distance "far" is not a number; where there is no route, leave the cell empty`},
		"out of reach":          {text: ",p,q\nA,700,900\n", options: radius, want: "A{} | p q", note: "no set covers anything; mind that --radius is in the unit of the distances, which run from 700 to 900"},
		"marks and a radius":    {text: ",p,q\nA,1,0\n", options: radius, want: "A{p q} | p q", note: "every set covers everything"},
		"a row twice":           {text: ",p,q\nA,1,0\nA,0,1\n", fault: `in:3: "A" has a row on line 2 too`},
		"a column twice":        {text: ",p,p\nA,1,0\n", fault: `in:1: two columns are headed "p"`},
		"a row cut short":       {text: ",p,q,r\nA,1,0,1\nB,0\n", fault: "in:3: this row has 2 cells, but the table has 4 columns"},
		"a nameless row":        {text: ",p,q\nA,1,0\n,0,1\n", fault: "in:3: the cell that names the set is empty"},
		"header, or data?":      {text: "A,1,2\nB,3,4\n", options: radius, fault: "in:1: this row of numbers could be a header or data...--no-header"},
	}
	t.Run("named", func(t *testing.T) { checkAll(t, format.Matrix, found) })
	t.Run("unaided", func(t *testing.T) { checkAll(t, "", found) })
}

func TestWeightsAndCosts(t *testing.T) {
	with := func(table, unmatched string, r reading) reading {
		r.text, r.others = "A: x Münster\nB: 7\n", map[string]string{"w.csv": table}
		r.options.Weights, r.options.Unmatched = "w.csv", unmatched
		return r
	}
	const want = "A{x Münster} B{7} | x=2 Münster=0.5 7=0"
	checkAll(t, format.Lines, map[string]reading{
		"no header":       with("x,2\nMünster,0.5\n7,0\n", "", reading{want: want}),
		"any header":      with("Weights\n\ntown;size\nx;2\nMünster;0,5\n7;0\nTotal;2,5\n", "", reading{want: want}),
		"a year above":    with("name\t2020\nx\t2\nMünster\t0.5\n7\t0\n", "", reading{want: want}),
		"blanks":          with("x 2\nMünster 0.5\n7 0\n", "", reading{want: want}),
		"more columns":    with("Population,note,Element\n2,,x\n0.5,,Münster\n0,,7\n", "", reading{want: want}),
		"numbers first":   with("0,7\n2,x\n0.5,Münster\n", "", reading{want: want}),
		"other accents":   with("x,2\nMu\u0308nster,0.5\n7,0\n", "", reading{want: want}),
		"gzip":            with(string(gzipped("x,2\nMünster,0.5\n7,0\n")), "", reading{want: want}),
		"some left out":   with("x,2\n", "", reading{want: "A{x Münster} B{7} | x=2 Münster 7", note: "w.csv: 2 of the 3 elements are not listed"}),
		"unmatched":       with("x,2\nMunster,3\n", "", reading{fault: `w.csv:2: there is no element "Munster"; the nearest name is "Münster"; correct it, or use --unmatched skip or --unmatched add`}),
		"unmatched first": with("y,2\nx,3\n", "", reading{fault: `w.csv:1: there is no element "y"`}),
		"skipped":         with("x,2\ny,3\n", "skip", reading{want: "A{x Münster} B{7} | x=2 Münster 7", note: `w.csv:2: "y" has a weight but matches no element, and was skipped`}),
		"added":           with("x,2\ny,3\n", "add", reading{want: "A{x Münster} B{7} | x=2 Münster 7 y=3"}),
		"a bad first row": with("x,n/a\n7,1\n", "", reading{fault: `w.csv:1: weight "n/a" is not a number`}),
		"listed twice":    with("x,2\nx,3\n", "", reading{fault: `w.csv:2: element "x" has the weight 3 here and 2 on line 1`}),
		"only a header":   with("element,weight\n", "", reading{fault: "w.csv:1: the table has no rows"}),
		"three columns":   with("x,1,2\n", "", reading{fault: "w.csv:1: --weights needs two columns"}),
		"costs":           {text: "A: x\nB: y\n", options: format.Options{Costs: "c"}, others: map[string]string{"c": "set,cost\nB,\"$1,200.50\"\n"}, want: "A{x} B/1200.5{y} | x y"},
		"no such file":    {text: "a", options: format.Options{Costs: "c"}, fault: "cannot read c: file does not exist"},
	})
}

func TestPairsThatMayBeMeantOtherwise(t *testing.T) {
	checkAll(t, "", map[string]reading{
		"a list in a cell": {text: "set,elements\nA,\"x, y\"\n", want: "A{x y} | x y", note: `in:2: "x, y" was read as a list`},
		"kilometres":       {text: "set,element,distance\nA,x,700\n", options: format.Options{Radius: new(5.0)}, want: "A{} | x", note: "no set covers anything"},
	})
}
