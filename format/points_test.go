package format_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/grasp/grasp/format"
)

func TestPoints(t *testing.T) {
	type columns = map[string]string
	named := func(c columns) format.Options { return format.Options{Radius: new(5.0), Columns: c} }
	sites := func(c, own columns) format.Options {
		return format.Options{Radius: new(5.0), Sites: "s.csv", Columns: c, SiteColumns: own}
	}
	const both = "id,x,y,lat,lon\na,0,0,0,0\nb,1,1,1,1\n"
	checkAll(t, "", map[string]reading{
		"the edge is within":     {text: "id,x,y,weight,cost\na,0,0,2,1\nb,3,4,3,1\nc,-3,-4.001,1,9\n", options: within(5, ""), want: "a{a b} b{a b} c/9{c} | a=2 b=3 c"},
		"radius 0":               {text: "id,x,y\na,1,1\nb,1,1\nc,1,2\n", options: within(0, ""), want: "a{a b} b{a b} c{c} | a b c"},
		"date line":              {text: "id,lat,lon\nw,0,179.999\ne,0,-179.999\nE,0,180.001\nfar,0,179.99\n", options: within(250, ""), want: "w{w e E} e{w e E} E{w e E} far{far} | w e E far"},
		"pole":                   {text: "id,lat,lon\na,90,0\nb,90,77\nc,-90,0\n", options: within(0, ""), want: "a{a b} b{a b} c{c} | a b c"},
		"across the pole":        {text: "id,lat,lon\na,89.999,0\nb,89.999,180\n", options: within(223, ""), want: "a{a b} b{a b} | a b"},
		"the whole Earth":        {text: "id,lat,lon\na,10,20\nb,-10,-160\n", options: within(4e7, ""), want: "a{a b} b{a b} | a b"},
		"synonyms":               {text: "LNG;Latitude (°N);Town Name;Population\n7,626;51,961;M;1.200\n", options: within(1, ""), want: "M{M} | M=1200"},
		"any first column":       {text: "clinic,x,y\nA,0,0\nB,9,9\n", options: within(1, ""), want: "A{A} B{B} | A B", note: `took "clinic" as the id`},
		"no ids":                 {text: "x y\n0 0\n9 9\n", options: within(1, ""), want: "1{1} 2{2} | 1 2", note: "numbered from 1"},
		"a repeated row":         {text: "id,x,y,weight\na,0,0,2\na,0,0,2\n", options: within(1, ""), want: "a{a} | a=2", note: "is one place"},
		"totals":                 {text: "id,x,y,weight\na,1,2,1\nb,10,20,1\nTotal,11,22,2\nSum,,,2\n", options: within(1, ""), want: "a{a} b{b} | a b", note: `"Total" was left out`},
		"a place called so":      {text: "id,x,y\na,1,2\nb,10,20\nTotal,5,5\n", options: within(1, ""), want: "a{a} b{b} Total{Total} | a b Total"},
		"kilometres":             {text: "id,lat,lon\na,0,0\nb,0,0.01\n", options: within(5, ""), want: "a{a} b{b} | a b", note: "--radius is in metres"},
		"degrees as x and y":     {text: "id,x,y\na,7,51\nb,8,52\n", options: within(500, ""), want: "a{a b} b{a b} | a b", note: "--crs EPSG:4326"},
		"degrees and kilometres": {text: "id,x,y\na,7,51\nb,7.1,51\n", options: within(5, ""), want: "a{a b} b{a b} | a b", note: "--crs EPSG:4326"},
		"a radius too small":     {text: "id,x,y\na,0,0\nb,900,0\n", options: within(1, ""), want: "a{a} b{b} | a b", note: "in the unit of x and y"},
		"sites": {
			text: "GEOID,e,n,people\np,0,0,4\nq,20,0,5\n", others: map[string]string{"s.csv": "rent;n;e;store\n7;0;1;S\n8;50;0;T\n"},
			options: sites(columns{"x": "e", "y": "n", "cost": "rent"}, columns{"id": "store"}), want: "S/7{p} T/8{} | p=4 q=5",
		},
		"sites of another kind": {
			text: "id,x,y\na,0,0\n", others: map[string]string{"s.csv": "id,lat,lon\ns,0,0\n"}, options: sites(nil, nil),
			fault: "s.csv:1: the sites have lat and lon, but need the same kind of coordinates...--site-columns",
		},
		"two kinds":      {text: both, options: within(5, ""), fault: "in:1: there are columns for x and y and for lat and lon; use --columns x=x,y=y or --columns lat=lat,lon=lon"},
		"one is chosen":  {text: both, options: named(columns{"lat": "lat"}), want: "a{a} b{b} | a b"},
		"latitude 122":   {text: "id,Lat,Long\na,122,37\n", options: within(5, ""), fault: "in:2: latitude 122 is not from -90 to 90; if the columns are swapped, use --columns lat=Long,lon=Lat"},
		"swapped back":   {text: "id,Lat,Long\na,122,37\n", options: named(columns{"lat": "Long", "lon": "Lat"}), want: "a{a} | a"},
		"longitude 400":  {text: "id,lat,lon\na,1,400\n", options: within(5, ""), fault: "in:2: longitude 400 is not from -180 to 360"},
		"no radius":      {text: "id,lat,lon\na,12,37\n", fault: "in: this is a table of places; say with --radius"},
		"a bad radius":   {text: both, options: within(-1, ""), fault: "--radius is -1"},
		"an id twice":    {text: "id,x,y\na,0,0\na,1,1\n", options: within(5, ""), fault: `in:3: the id "a" is at another place on line 2...--columns id=`},
		"rows numbered":  {text: "id,x,y\na,0,0\na,9,9\n", options: named(columns{"id": ""}), want: "1{1} 2{2} | 1 2"},
		"no coordinate":  {text: "id,x,y\na,0,\n", options: within(5, ""), fault: "in:2: the y is missing"},
		"a vast one":     {text: "id,x,y\na,0,1e300\n", options: within(5, ""), fault: "in:2: the coordinate 1e+300 is too large"},
		"no weight":      {text: "id,x,y,weight\na,0,0,\n", options: within(5, ""), fault: `in:2: the weight of element "a" is missing`},
		"weights aside":  {text: "id,x,y\na,0,0\n", options: format.Options{Radius: new(1.0), Weights: "w"}, others: map[string]string{"w": "a,4"}, want: "a{a} | a=4"},
		"nowhere to add": {text: "id,x,y\na,0,0\n", options: format.Options{Radius: new(1.0), Weights: "w", Unmatched: "add"}, others: map[string]string{"w": "b,4"}, fault: "w:1: ...cannot be added"},
	})
}

func TestGeometry(t *testing.T) {
	in, err := reading{
		text: "id,lat,lon\na,1,2\nb,3,350\n", others: map[string]string{"s": "id,lon,lat\ns,5,6\n"},
		options: format.Options{Radius: new(7.0), Sites: "s"},
	}.read()
	if err != nil {
		t.Fatal(err)
	}
	want := &format.Geometry{Sites: []format.Point{{X: 5, Y: 6}}, Demand: []format.Point{{X: 2, Y: 1}, {X: -10, Y: 3}}, Radius: 7, Geographic: true}
	if diff := cmp.Diff(want, in.Geometry); diff != "" {
		t.Error(diff)
	}
}
