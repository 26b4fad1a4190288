package format_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/grasp/grasp/format"
)

func collection(system string, features ...string) string {
	text := ""
	for i, f := range features {
		text += pick(i > 0, ",\n") + f
	}
	return `{"type": "FeatureCollection", ` + pick(system != "", `"crs": {"type": "name", "properties": {"name": "`+system+`"}}, `) + `"features": [` + text + "]}"
}

func pointFeature(properties, coordinates string) string {
	return `{"type": "Feature", ` + properties + `, "geometry": {"type": "Point", "coordinates": [` + coordinates + `]}}`
}

func TestPlacesOfOtherForms(t *testing.T) {
	km := format.Options{Radius: new(1000.0)}
	with := func(change func(*format.Options)) format.Options { o := km; change(&o); return o }
	a, b := pointFeature(`"properties": {"name": "a", "pop": 1.234}`, "10, 60"), pointFeature(`"properties": {"pop": 7, "name": "b", "tags": [1]}`, "10.01, 60, 5")
	const near, bare = "a{a b} b{a b} | a=1.234 b=7", "a{a b} b{a b} | a b"
	checkAll(t, "", map[string]reading{
		"GeoJSON":            {file: "a.json", text: collection("", a, b), options: km, as: format.Points, want: near, note: `not used: "tags"`},
		"a feature a line":   {text: "\x1e" + a + "\n\x1e" + b + "\n", options: km, want: near},
		"a list of features": {text: "[" + a + "," + b + "]", options: km, want: near},
		"Python's NaN":       {text: collection("", pointFeature(`"properties": {"name": "NaN", "area": NaN}`, "10, 60")), options: km, want: "NaN{NaN} | NaN"},
		"one feature":        {text: a + "\n", options: km, want: "a{a} | a=1.234"},
		"features' own ids":  {text: collection("", pointFeature(`"id": "a", "properties": null`, "10, 60"), pointFeature(`"id": "b"`, "10.01, 60")), options: km, want: bare},
		"no properties":      {text: collection("", pointFeature(`"properties": {}`, "10, 60")), options: km, want: "1{1} | 1"},
		"the shape before stale columns": {
			text: collection("", pointFeature(`"properties": {"name": "a", "lat": 0, "lon": 0}`, "10, 60"), pointFeature(`"properties": {"name": "b", "lat": 9, "lon": 9}`, "10.01, 60")), options: km, want: bare,
		},
		"a layer with the headers of pairs": {text: collection("", pointFeature(`"properties": {"station": "a", "line": "red"}`, "10, 60")), options: km, want: "a{a} | a"},
		"a layer of routes":                 {text: collection("", pointFeature(`"properties": {"InputID": "a", "TargetID": "x", "Distance": 5}`, "10, 60")), options: km, as: format.Pairs, want: "a{x} | x"},
		"a missing weight":                  {text: collection("", a, pointFeature(`"properties": {"name": "b", "pop": null}`, "10, 60")), options: km, fault: `in:2: the weight of element "b" is missing`},
		"GeoJSON on a grid":                 {text: collection("", pointFeature(`"id": 1`, "555776, 6651832")), options: km, fault: "in:1: 555776, 6651832 is no place in WGS 84...--crs"},
		"and its system": {
			text: collection("", pointFeature(`"id": "a"`, "0, 8399737"), pointFeature(`"id": "b"`, "1900, 8399737")), options: with(func(o *format.Options) { o.CRS = "EPSG:3857" }), want: bare, note: "not to scale",
		},
		"feet":                       {text: collection("EPSG:2263", pointFeature(`"id": "a"`, "1000000, 200000"), pointFeature(`"id": "b"`, "1003280, 200000")), options: km, want: bare, note: "0.3048 m"},
		"a bad shape":                {text: collection("", a, pointFeature(`"id": 1`, "10")), options: km, fault: "in:2: in feature 2, the coordinates are not those of a Point"},
		"no features":                {text: collection(""), options: km, fault: "in: there are no features"},
		"no radius":                  {text: collection("", a), fault: "in: this is a table of places...in metres"},
		"WKT":                        {file: "a.csv", text: "the_geom;name\nPOINT (10 60);a\nPOINT Z (10.01 60 3);b\n", options: km, want: bare, note: "taken for longitude and latitude"},
		"WKT in a plane":             {file: "a.csv", text: "name,geom\na,POINT (0 0)\nb,POINT (3 4)\n", options: format.Options{Radius: new(5.0), CRS: format.Plane}, want: bare},
		"WKT on a grid":              {file: "a.csv", text: "name,geom\na,POINT (500 0)\nb,POINT (1500 0)\n", options: km, want: bare, note: "in the unit of its coordinates"},
		"PostGIS":                    {file: "a.csv", text: "name,geom\na,SRID=3857;POINT(0 8399737)\nb,SRID=3857;POINT(1900 8399737)\n", options: km, want: bare},
		"two systems":                {file: "a.csv", text: "name,geom\na,SRID=3857;POINT(0 0)\nb,SRID=4326;POINT(1 1)\n", options: km, fault: "a.csv:3: this geometry is in EPSG:4326"},
		"coordinates before WKT":     {file: "a.csv", text: "name,lat,lon,wkt\na,60,10,POINT (1 1)\nb,60,10.01,POINT (9 9)\n", options: km, want: bare},
		"only geometries":            {file: "a.csv", text: "WKT\n\"POINT (10 60)\"\nLINESTRING (10 60, 10.01 60)\n", options: km, want: "1{1 2} 2{1 2} | 1 2"},
		"and no header":              {text: "POINT (10 60)\nPOINT (10.01 60)\n", options: km, want: "1{1 2} 2{1 2} | 1 2"},
		"a .prj beside WKT":          {file: "a.csv", text: "name,WKT\na,POINT (0 8399737)\nb,POINT (1900 8399737)\n", options: km, others: map[string]string{"a.prj": "EPSG:3857"}, want: bare},
		"pairs that have geometries": {file: "a.csv", text: "site,client,geom\na,x,POINT (1 2)\n", as: format.Pairs, want: "a{x} | x"},
		"both degrees in a cell":     {file: "a.csv", text: "name,Location\na,\"(60.0, 10.0)\"\nb,\"10.01° E, 60° N\"\n", options: km, want: bare, note: "read as a latitude and a longitude"},
		"features of one name": {
			text: collection("", pointFeature(`"properties": {"name": "x", "code": "a"}`, "10, 60"), pointFeature(`"properties": {"name": "x", "code": "b"}`, "10.01, 60")), options: km, want: bare, note: `go by "code"`,
		},
		"a swapped compass":       {file: "a.csv", text: "name,lat,lon\na,10° E,60° N\n", options: km, fault: `a.csv:2: "10° E" is no lat; if the columns are swapped`},
		"east or west":            {file: "a.csv", text: "name,lat,lon\na,60° N,10° O\n", options: km, fault: `a.csv:2: the O of "10° O" could be east or west`},
		"a compass and no radius": {file: "a.csv", text: "name,lat,lon\na,60° N,10° E\n", fault: "a.csv: this is a table of places"},
	})
}

func TestCompassDegrees(t *testing.T) {
	for cell, want := range map[string]float64{
		"60° N": 60, "60.5N": 60.5, "S 33.5": -33.5, "33,5° S": -33.5, `59°54'36"N`: 59.91, "59° 54′ 36″ S": -59.91, "N59°54.6'": 59.91, "59 54 36 n": 59.91,
		"-59°54'36''": -59.91, "59:54:36": 59.91, "-0°30'": -0.5, "12 South": -12, "60°": 60, "59°54'36S": -59.91, "60°30": 60.5,
	} {
		in, err := reading{file: "a.tsv", text: "name\tlat\tlon\na\t" + cell + "\t1.5°W\n", options: format.Options{Radius: new(1.0)}}.read()
		if err != nil {
			t.Errorf("%s: %v", cell, err)
		} else if got := in.Geometry.Demand[0]; math.Abs(got.Y-want) > 1e-12 || got.X != -1.5 {
			t.Errorf("%s: got %v, want %v", cell, got, want)
		}
	}
	for _, cell := range []string{"N 60 S", "60°75' N", "60.5°30' N", "-60 N", "91° N", "north"} {
		reading{file: "a.tsv", text: "name\tlat\tlon\na\t" + cell + "\t1\n", options: format.Options{Radius: new(1.0)}, fault: "a.tsv:2: lat"}.check(t)
	}
}

func TestRolesOfSites(t *testing.T) {
	const line = "id,x_m,y_m\np,0,0\nq,1500,0\n"
	sites := func(text string) map[string]string { return map[string]string{"s.csv": text} }
	o, open := format.Options{Sites: "s.csv"}, format.Options{Sites: "s.csv", Radius: new(1.0), SiteColumns: map[string]string{"existing": "status"}}
	checkAll(t, "", map[string]reading{
		"radii":            {text: line, options: o, others: sites("id,x,y,radius\na,0,0,10\nb,0,0,1500\n"), want: "a{p} b{p q} | p q"},
		"radii in km":      {text: line, options: o, others: sites("id,x,y,Reach (km)\na,0,0,1.4\nb,0,0,1.5\n"), want: "a{p} b{p q} | p q"},
		"radii with units": {text: line, options: o, others: sites("id,x,y,radius\na,0,0,900 m\nb,0,0,1mi\n"), want: "a{p} b{p q} | p q"},
		"radii of times":   {text: line, options: o, others: sites("id,x,y,radius\na,0,0,9min\n"), fault: "s.csv:1: the radii are in s, which does not compare"},
		"a missing radius": {text: line, options: o, others: sites("id,x,y,radius\na,0,0,\n"), fault: "s.csv:2: the radius is missing"},
		"in one table":     {text: "id,x,y,radius\np,0,0,5\nq,3,4,1\n", want: "p{p q} q{q} | p q"},
		"the flag goes first": {
			text: line, options: format.Options{Sites: "s.csv", Radius: new(1.0)}, others: sites("id,x,y,radius\nb,0,0,1500\n"), want: "b{p} | p q", note: `--radius sets one radius for every site`,
		},
		"existing":        {text: line, options: open, others: sites("id,x,y,status\na,0,0,Existing\nb,0,0,\nc,0,0,TRUE\nd,0,0,proposed\n"), want: "a{p}+ b{p} c{p}+ d{p} | p q"},
		"unclear":         {text: line, options: open, others: sites("id,x,y,status\na,0,0,maybe\n"), fault: `s.csv:2: "maybe" under "status"`},
		"only when named": {text: line, options: format.Options{Sites: "s.csv", Radius: new(1.0)}, others: sites("id,x,y,existing\na,0,0,1\n"), want: "a{p} | p q", note: "use --site-columns existing=existing"},
		"named by --columns": {
			text: line, options: format.Options{Sites: "s.csv", Radius: new(1.0), Columns: map[string]string{"existing": "open"}}, others: sites("id,x,y,open\na,0,0,1\n"), want: "a{p}+ | p q",
		},
	})
}

func TestTablesBesideATravelTable(t *testing.T) {
	const routes, want = "from_id,to_id,travel_time\nA,01,3\nA,02,9\nB,02,4\n", "A/5{01} B/6{02} C/7{} | 01=10 02=20 03=30"
	files := map[string]string{
		"s.csv": "no,label,cost,lat,lon\n1,A,5,60,10\n2,B,6,60,11\n3,C,7,,\n", "d.csv": "fid,zone,population,men,lat,lon\n7,01,10,4,60,10\n8,02,20,5,61,10\n9,03,30,6,62,10\n",
		"titled.csv": "Census,2020\nzone,people\n01,10\n02,20\n", "list.txt": "A\n", "excel.csv": "zone,people\n1,10\n2.0,20\n", "part.csv": "01,10\n", "other.csv": "name,lat,lon\nZ,1,1\n", "radii.csv": "site,radius\nA,9\nB,3\n",
	}
	beside := func(sites, demand string) format.Options {
		return format.Options{Radius: new(5.0), Sites: sites, Demand: demand}
	}
	both, men := beside("s.csv", "d.csv"), beside("", "d.csv")
	men.Columns = map[string]string{"weight": "men"}
	checkAll(t, "", map[string]reading{
		"both":              {text: routes, options: both, others: files, want: want, note: `d.csv:4: "03" has no route, so it counts as uncovered`},
		"the other way":     {text: "origin,destination,minutes\n01,A,3\n02,A,9\n02,B,4\n", options: both, others: files, want: want},
		"usual headers":     {text: "site,customer,distance\nA,01,3\nA,02,9\nB,02,4\n", options: both, others: files, want: want},
		"a matrix":          {text: ",01,02\nA,3,9\nB,,4\n", options: both, others: files, want: want},
		"a matrix, turned":  {text: "zone,A,B\n01,3,NA\n02,9,4\n", options: both, others: files, want: want},
		"a named weight":    {text: routes, options: men, others: files, want: "A{01} B{02} | 01=4 02=5 03=6"},
		"a list of sites":   {text: routes, options: beside("list.txt", ""), others: files, want: "A{01} B{02}- | 01 02", note: `"B" is not among the --sites`},
		"zeros were lost":   {text: routes, options: beside("", "excel.csv"), others: files, want: "A{01} B{02} | 01=10 02=20", note: "differs from it in zeros"},
		"unlisted demand":   {text: routes, options: beside("", "part.csv"), others: files, want: "A{01} B{02} | 01=10 02=0", note: `"02" has routes but is not in this file`},
		"no name in common": {text: routes, options: beside("", "other.csv"), others: files, fault: `other.csv: no column has the names that "to_id" of in has, such as "01"`},
		"under a title":     {text: routes, options: beside("", "titled.csv"), others: files, want: "A{01} B{02} | 01=10 02=20"},
		"rows by number":    {text: routes, options: format.Options{Radius: new(5.0), Demand: "d.csv", Columns: map[string]string{"id": ""}}, others: files, want: "A{01} B{02} | 01=10 02=20 3=30"},
		"radii":             {text: routes, options: format.Options{Sites: "radii.csv"}, others: files, want: "A{01 02} B{} | 01 02"},
	})
	in, err := reading{text: routes, options: both, others: files}.read()
	if err != nil {
		t.Fatal(err)
	}
	const kept = "{[[{0 3}] [{0 9} {1 4}] []] 5 [] min} [{10 60} {11 60} {NaN NaN}] [{10 60} {10 61} {10 62}]"
	if got := fmt.Sprint(*in.Travel, in.Geometry.Sites, in.Geometry.Demand); got != kept {
		t.Errorf("got %s\nwant %s", got, kept)
	}
}

const osrmReply = `{"sources": [{"location": [10, 60]}, {"location": [11, 60]}], "durations": [[60, 240, null], [900, 540, 60]], "code": "Ok"}`

func TestOSRM(t *testing.T) {
	const both = `{"code": "Ok", "durations": [[1, 900]], "distances": [[900, 1]]}`
	files := map[string]string{"two.csv": "name,lat,lon\nA,60,10\nB,60,12\n", "three.csv": "name,people\nx,5\ny,6\nz,7\n"}
	within := func(radius float64, unit format.Unit) format.Options {
		return format.Options{Radius: &radius, RadiusUnit: unit}
	}
	checkAll(t, "", map[string]reading{
		"minutes":   {text: osrmReply, options: within(4, "min"), as: format.OSRM, want: "1{1 2} 2{3} | 1 2 3", note: "no route"},
		"named":     {text: osrmReply, options: format.Options{Radius: new(240.0), Sites: "two.csv", Demand: "three.csv"}, others: files, want: "A{x y} B{z} | x=5 y=6 z=7", note: `"B" is far from`},
		"turned":    {text: osrmReply, options: format.Options{Radius: new(240.0), Demand: "two.csv"}, others: files, want: "1{A} 2{A} 3{B} | A B"},
		"too few":   {text: osrmReply, options: format.Options{Radius: new(1.0), Sites: "two.csv", Demand: "two.csv"}, others: files, fault: "two.csv: it has 2 rows, but in has 3 destinations"},
		"metres":    {text: both, options: within(0.5, "km"), want: "1{2} | 1 2"},
		"which":     {text: both, options: within(500, ""), fault: "in: the table has both durations and distances"},
		"no radius": {text: osrmReply, fault: "in: this is a router's table"},
		"ragged":    {text: `{"durations": [[1, 2], [3]]}`, options: within(1, ""), fault: `in:1: row 2 of "durations" has 1 cells`},
		"an error":  {text: `{"message": "Too many table coordinates", "code": "TooBig"}`, fault: `in: the router sent no table, but the error "TooBig"`},
	})
}

func fuzzRadius(on func(int) bool) format.Options {
	return format.Options{Radius: new(300.0), Transpose: on(0), Sites: pick(on(1), "sites"), Demand: pick(on(2), "demand")}
}

func FuzzOSRM(f *testing.F) { fuzzReader(f, format.OSRM, fuzzRadius, osrmReply) }

func FuzzLayers(f *testing.F) {
	fuzzReader(f, "", fuzzRadius,
		collection("EPSG:3857", pointFeature(`"id": 1, "properties": {"name": "a", "pop": 2}`, "1, 2"), `{"geometry": {"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1]]]}}`),
		"name,wkt,radius\na,POINT (1 2),3\nb,\"POLYGON ((0 0, 1 0, 1 1, 0 0))\",4\n", "id,lat,lon\na,59°54'36\"N,W 1.5\n", "origin,destination,minutes,lat,lon\na,b,1,2,3\n")
}

func TestRowsThatAreCountedDifferently(t *testing.T) {
	const header = "from_id,to_id,travel_time\n"
	const fromZero, fromOne = header + "A,0,3\nA,1,9\nB,2,4\n", header + "A,1,3\nA,2,9\nB,3,4\n"
	files := map[string]string{"one.csv": "id,people\n1,10\n2,20\n3,30\n", "zero.csv": "id,people\n0,10\n1,20\n2,30\n", "part.csv": "id,people\n1,20\n2,30\n"}
	with := func(demand string, id ...string) format.Options {
		o := format.Options{Radius: new(5.0), Demand: demand}
		for _, header := range id {
			o.Columns = map[string]string{"id": header}
		}
		return o
	}
	checkAll(t, "", map[string]reading{
		"routes from 0": {text: fromZero, options: with("one.csv"), others: files, fault: `one.csv: "id" counts from 1, but "to_id" of in from 0; ...--columns id=;`},
		"routes from 1": {text: fromOne, options: with("zero.csv"), others: files, fault: `zero.csv: "id" counts from 0, but "to_id" of in from 1`},
		"by row from 0": {text: fromZero, options: with("one.csv", ""), others: files, want: "A{0} B{2} | 0=10 1=20 2=30"},
		"by row from 1": {text: fromOne, options: with("zero.csv", ""), others: files, want: "A{1} B{3} | 1=10 2=20 3=30"},
		"as named":      {text: fromZero, options: with("one.csv", "id"), others: files, want: "A{0} B{2} | 0=0 1=10 2=20 3=30"},
		"without 0":     {text: fromZero, options: with("part.csv"), others: files, want: "A{0} B{2} | 0=0 1=20 2=30"},
		"no route to 0": {text: header + "A,1,3\nB,2,4\n", options: with("zero.csv"), others: files, want: "A{1} B{2} | 1=20 2=30 0=10"},
	})
}
