package format_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/problem"
)

// replay reads a file again by the settings that state its plan, and says how the
// problem or the plan then differs, or returns "". Every reading of these tests goes through it.
func (r reading) replay(first *format.Input, want string) string {
	o := &r.options
	o.Transpose = false
	var excluded []string
	texts := map[string]*string{
		"format": (*string)(&o.Format), "sheet": &o.Sheet, "encoding": &o.Encoding, "delimiter": &o.Delimiter, "decimal": &o.Decimal,
		"skip rows": &o.SkipRows, "split": &o.Split, "fill": &o.Fill,
	}
	for _, s := range first.Reading.Settings {
		switch s.Option {
		case "columns":
			o.Columns = naming(strings.Split(s.Value, ",")...).Columns
		case "site columns":
			o.SiteColumns = naming(strings.Split(s.Value, ",")...).Columns
		case "header":
			o.Header, _ = strconv.Atoi(s.Value)
		case "no header":
			o.NoHeader = true
		case "transpose":
			o.Transpose = true
		case "exclude":
			excluded = append(excluded, s.Value)
		default:
			*texts[s.Option] = s.Value
		}
	}
	in, err := r.read()
	if err != nil {
		return fmt.Sprintf("with %v: %v", first.Reading.Settings, err)
	}
	in.Builder.Exclude(excluded...)
	p, err := in.Builder.Build(problem.AtMost(9))
	if err != nil || describe(p) != want {
		return fmt.Sprintf("with %v: got %s, %v", first.Reading.Settings, describe(p), err)
	}
	if plan := in.Reading.TablePlan; plan != nil && r.options.Demand == "" {
		for role, why := range plan.Reasons {
			if why != "the options say so" && role != "by" && o.Columns != nil {
				return fmt.Sprintf("with %v, the %s was sniffed: %s", first.Reading.Settings, role, why)
			}
		}
	}
	return ""
}

// Random tables of places, with the clutter that people put around them, are read alike by their plans.
func TestAPlanStatesAllThatWasSniffed(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		delimiter := rapid.SampledFrom([]string{",", ";", "\t", "|"}).Draw(t, "delimiter")
		mark := rapid.SampledFrom([]string{".", map[bool]string{true: ".", false: ","}[delimiter == ","]}).Draw(t, "mark")
		header := rapid.SampledFrom([]string{"id,x,y,weight,note", "Town,Easting,Northing,Einwohner,", "set,element,cost,hits,remark", "site,client,minutes,people,zip", ",p,q,r,s"}).Draw(t, "header")
		lines, sum := []string{strings.ReplaceAll(header, ",", delimiter)}, 0
		for i := range rapid.IntRange(2, 6).Draw(t, "rows") {
			n := rapid.IntRange(0, 9).Draw(t, "number")
			lines, sum = append(lines, strings.Join([]string{"N" + strconv.Itoa(i), strconv.Itoa(i), strconv.Itoa(n) + mark + "5", strconv.Itoa(n), strconv.Itoa(i * n)}, delimiter)), sum+n
		}
		total := strings.Join([]string{"Total", "", "", strconv.Itoa(sum), ""}, delimiter)
		text := rapid.SampledFrom([]string{"", "Our plan\n\n", "# exported\n"}).Draw(t, "above") + strings.Join(lines, "\n") +
			rapid.SampledFrom([]string{"", "\n" + total, "\n" + total + "\n\nFrom the census\n"}).Draw(t, "below")
		r := reading{file: "t.csv", text: text, options: format.Options{Radius: pick(!strings.HasPrefix(header, "set"), new(4.0))}}
		in, err := r.read()
		if err != nil {
			t.Skip(err) // It is a question, and has no plan.
		}
		p, err := in.Builder.Build(problem.AtMost(9))
		if err != nil {
			t.Fatal(err)
		} else if fault := r.replay(in, describe(p)); fault != "" {
			t.Fatalf("%s\n%s", fault, text)
		}
	})
}

func TestAPlanCanBeOverruled(t *testing.T) {
	const sums, wide = "set,element,weight\nA,x,1\nA,y,2\nA,Total,3\n", "site,open,p,q\nA,1,1,0\nB,0,0,1\n"
	checkAll(t, "", map[string]reading{
		"a sum":          {text: sums, want: "A{x y} | x y=2"},
		"no sum":         {text: sums, options: format.Options{SkipRows: "none"}, want: "A{x y Total} | x y=2 Total=3"},
		"other rows":     {text: sums, options: format.Options{SkipRows: "2,4"}, want: "A{y} | y=2"},
		"no lines":       {text: sums, options: format.Options{SkipRows: "4-2"}, fault: `--skip-rows is "4-2"`},
		"a later header": {text: "site,client\nA,x\nset,element\nB,y\n", options: format.Options{Header: 3}, want: "B{y} | y"},
		"no filling":     {text: "site,client\nA,x\n,y\nB,z\n", options: format.Options{Fill: "none"}, want: "A{x} B{z} | x y z"},
		"a column":       {text: wide, options: naming("unused=open"), want: "A{p} B{q} | p q"},
		"rounded terms":  {text: "site,p,q\nA,1.23,7.11\nB,2.35,8.22\nTotal,3.57,15.33\n", options: within(5, ""), want: "A{p} B{p} | p q"},
		"below weights":  {text: "set,p,q\nA,1,0\nB,0,1\nweight,3,4\nTotal,1,1\n", want: "A{p} B{q} | p=3 q=4"},
		"of shares":      {text: "set,p,q\nA,1,0\nB,1,1\nTotal,100%,50%\n", want: "A{p} B{p q} | p q"},
		"a brand":        {text: "site,p,q\nShell,3,9\nTotal,8,2\n", options: within(5, ""), want: "Shell{p} Total{q} | p q", note: "does not add up, so it was read like the other rows; to leave it out, use --skip-rows 3"},
	})
}

func TestScores(t *testing.T) {
	least := func(score float64) format.Options { return format.Options{AtLeast: &score} }
	const pairs = "query,reference,ani\na,a,100\na,b,97\nb,a,96.9\nb,b,100\n"
	const sparse = "%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n1 1 1\n2 1 0.4\n2 2 1\n"
	checkAll(t, "", map[string]reading{
		"pairs":             {text: pairs, options: least(97), want: "a{a b} b{b} | a b"},
		"below zero":        {text: "sensor,point,rssi\nA,x,-60\nA,y,-90\n", options: least(-70), want: "A{x} | x y"},
		"no distances":      {file: "a.csv", text: pairs, options: within(97, ""), fault: "a.csv: ...use --columns set=query,element=reference,score=ani --at-least 97"},
		"under any header":  {file: "a.csv", text: strings.Replace(pairs, "ani", "v", 1), options: within(97, ""), fault: "a.csv: ...score=v --at-least 97"},
		"not asked for":     {text: strings.Replace(pairs, "query,reference", "set,element", 1), fault: "in:1: every set has a row...use --columns score=ani --at-least 100"},
		"two of them":       {text: "set,element,identity,bitscore\nA,x,90,300\n", options: least(80), fault: "in:1: both...use --columns score=identity or"},
		"none":              {text: "set,element,weight\nA,x,2\n", options: least(1), fault: "in:1: --at-least needs a column of scores...use --columns score=weight"},
		"a matrix":          {text: ",a,b\na,1,0.7\nb,NA,1\n", options: least(0.7), want: "a{a b} b{b} | a b"},
		"with a radius":     {text: ",a,b\na,1,0.7\nb,0.7,1\n", options: within(0.8, ""), want: "a{b} b{a} | a b", note: "use --at-least in place of --radius"},
		"a triangle":        {text: ",a,b,c\na,1,,\nb,0.9,1,\nc,0.1,0.2,1\n", options: least(0.5), want: "a{a b} b{a b} c{c} | a b c"},
		"edges":             {text: "a b 0.9\nb c 0.1\n", options: least(0.5), want: "a{a b} b{a b} c{c} | a b c"},
		"under a header":    {file: "g.edges", text: "Source,Target,Type,Weight\na,b,u,3\nb,c,u,1\n", options: least(2), want: "a{a b} b{a b} c{c} | a b c"},
		"NetworkX":          {text: "a b {'weight': 3}\nb c {'weight': 1}\n", options: least(2), want: "a{a b} b{a b} c{c} | a b c"},
		"weights unused":    {file: "g.edges", text: "a b 0.9\n", want: "a{a b} b{a b} | a b", note: "use --at-least 0.9"},
		"Matrix Market":     {text: sparse, options: least(0.5), want: "1{1} 2{2} | 1 2"},
		"its values unused": {text: sparse, want: "1{1 2} 2{1 2} | 1 2", note: "use --at-least 0.4"},
		"lines have none":   {text: "A: x\n", options: least(1), fault: "in: --at-least does not apply"},
	})
}

func TestAColumnKeepsItsOwnUse(t *testing.T) {
	beside := func(o format.Options, text string) *format.Input {
		t.Helper()
		in, err := reading{text: "set,element\nA,x\nB,y\n", options: o, others: map[string]string{"t": text}}.read()
		if err != nil {
			t.Fatal(err)
		}
		return in
	}
	if in := beside(format.Options{Weights: "t", Rules: format.Rules{Times: 1}}, "element,times\nx,3\n"); !slices.Equal(in.Rules.ElementTimes, []int{3, 0}) || in.Headers["weight"] != "" {
		t.Errorf("the times are %v, and the headers %v", in.Rules.ElementTimes, in.Headers)
	}
	if in := beside(format.Options{Costs: "t", Capacities: true}, "set,capacity\nB,7\nA,5\n"); !slices.Equal(in.Capacities, []float64{5, 7}) || in.Headers["cost"] != "" {
		t.Errorf("the capacities are %v, and the headers %v", in.Capacities, in.Headers)
	}
	if in := beside(format.Options{Weights: "t", Rules: format.Rules{By: "Ward"}}, "id,people,ward\ny,2,east\nx,3,west\n"); !slices.Equal(in.ElementGroups, []string{"west", "east"}) {
		t.Errorf("the groups are %v", in.ElementGroups)
	}
	if notes := strings.Join(beside(format.Options{Costs: "t"}, "id,cost,status,beds\nA,1,3,9\nB,2,0,8\n").Notes, "\n"); !strings.Contains(notes, `not used: "status"`) || !strings.Contains(notes, "--capacity own") {
		t.Errorf("the notes are %s", notes)
	}
	checkAll(t, "", map[string]reading{
		"no capacities":   {text: "set,element\nA,x\n", options: format.Options{Capacities: true}, fault: "in: --capacity own needs each site's capacity"},
		"one is missing":  {text: "set,element,capacity\nA,x,2\nB,x,\n", options: format.Options{Capacities: true}, fault: `in:3: the capacity of set "B" is missing`},
		"no such column":  {text: "set,element\nA,x\n", options: format.Options{Rules: format.Rules{By: "ward"}}, fault: "in: --by ward names no column"},
		"ArcGIS's sites":  {text: "id,x,y,FacilityType\na,0,0,Required\nb,9,9,Candidate\n", options: format.Options{Radius: new(1.0), Columns: map[string]string{"existing": "FacilityType"}}, want: "a{a}+ b{b} | a b"},
		"a long range":    {text: "test,lines\na,1-99999999999\n", fault: "in:2: there are more than 20000000 elements"},
		"one backwards":   {text: "test,lines\na,1-3\nb,7-5\n", fault: `in:3: the range "7-5" ends before it starts`},
		"a cut rank":      {text: "OriginID,Destinatio,Destinat_1,Total_Minu\n1,1,8,2\n1,2,7,3\n", options: within(5, ""), fault: "in:1: ...use --columns element=Destinat_1 or"},
		"a unit in doubt": {text: "site,client,time\nA,x,600\n", options: within(15, format.Minutes), fault: "in: ...in min, use --radius 15; if the distances are in s, use --radius 900"},
	})
}

func TestRoutersAreToldApart(t *testing.T) {
	quarter := within(15, format.Minutes)
	checkAll(t, "", map[string]reading{
		"OSRM":        {text: `{"code":"Ok","durations":[[0,600,1000]]}`, options: quarter, want: "1{1 2} | 1 2 3"},
		"R":           {text: `{"durations":[[0,10,16]],"sources":[{"lon":13.1,"lat":52.4}]}`, options: quarter, want: "1{1 2} | 1 2 3", note: "in min"},
		"GraphHopper": {text: `{"times":[[0,600,1000]],"info":{"copyrights":["GraphHopper"]}}`, options: quarter, want: "1{1 2} | 1 2 3"},
		"unknown":     {text: `{"durations":[[0,600,1000]]}`, options: quarter, want: "1{1 2} | 1 2 3", note: "does not show which router"},
		"a slip":      {text: `{"code":"Ok","distances":[[-8.7,900]]}`, options: within(500, ""), want: "1{1} | 1 2", note: "negative"},
		"no slip":     {text: `{"distances":[[-1,900]]}`, options: within(500, ""), fault: "in:1: the distance ...negative"},
	})
}
