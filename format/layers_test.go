package format_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/internal/input/gdaltest"
	"github.com/grasp/grasp/internal/solver/spatial"
)

// A workshop is a folder in which GDAL makes layers.
type workshop struct {
	testing.TB
	dir string
}

func newWorkshop(tb testing.TB) workshop { tb.Helper(); return workshop{tb, tb.TempDir()} }

func (w workshop) path(name string) string { return filepath.Join(w.dir, name) }

func (w workshop) write(name, text string) string {
	w.Helper()
	if err := os.WriteFile(w.path(name), []byte(text), 0o600); err != nil {
		w.Fatal(err)
	}
	return w.path(name)
}

func (w workshop) text(name string) string {
	w.Helper()
	data, err := os.ReadFile(w.path(name))
	if err != nil {
		w.Fatal(err)
	}
	return string(data)
}

// convert makes a layer of a table whose column WKT is in degrees.
func (w workshop) convert(to, table, system string, more ...string) string {
	w.Helper()
	gdaltest.Run(w, w.dir, "", slices.Concat([]string{"ogr2ogr", to, table, "-oo", "AUTODETECT_TYPE=YES", "-oo", "KEEP_GEOM_COLUMNS=NO", "-s_srs", "EPSG:4326", "-t_srs", system}, more)...)
	return w.path(to)
}

// ring writes a table of places around the first: four at 990 m, and four at 1,010 m.
func (w workshop) ring(lon, lat float64) string {
	text := fmt.Sprintf("name,population,WKT\nÅs,2,POINT (%f %f)\n", lon, lat)
	for i := range 8 {
		degrees := float64(990+i/4*20) / spatial.EarthRadius * 180 / math.Pi
		north, east := math.Sincos(float64(i%4) * math.Pi / 4)
		text += fmt.Sprintf("p%d,1,POINT (%.8f %.8f)\n", i, lon+east*degrees/math.Cos(lat*math.Pi/180), lat+north*degrees)
	}
	return w.write("ring.csv", text)
}

const inRing = "Ås{Ås p0 p1 p2 p3} "

func (w workshop) wantRing(file string, o format.Options) *format.Input {
	w.Helper()
	o.Radius = new(1000.0)
	in, p := load(w, file, o)
	if got := describe(p); !strings.HasPrefix(got, inRing) || !strings.Contains(got, "| Ås=2 p0 ") {
		w.Errorf("%s: got %s", filepath.Base(file), got)
	}
	return in
}

func (w workshop) wantFault(file string, o format.Options, fault string) string {
	w.Helper()
	o.Radius = cmp.Or(o.Radius, new(1000.0))
	_, err := format.ReadFile(file, o)
	if err == nil || !matches(err.Error(), "..."+fault) {
		w.Fatalf("%s: got the error %v\nwant %s", filepath.Base(file), err, fault)
	}
	return err.Error()
}

func TestRadiusIsMetresOnTheGround(t *testing.T) {
	t.Parallel()
	for system, at := range map[string][2]float64{
		"EPSG:4326": {10, 60}, "EPSG:25832": {10, 60}, "EPSG:3857": {10, 60}, "EPSG:2263": {-73.9, 40.7}, "EPSG:27700": {-1.9, 52.3},
		"EPSG:3035": {-21.9, 64.1}, "EPSG:3034": {10, 50}, "EPSG:28992": {5, 52},
	} {
		t.Run(system, func(t *testing.T) {
			t.Parallel()
			w := newWorkshop(t)
			table := w.ring(at[0], at[1])
			w.wantRing(w.convert("a.gpkg", table, system), format.Options{})
			w.wantRing(w.convert("a.geojson", table, system), format.Options{})
			// A shapefile spells its system otherwise.
			w.wantRing(w.path("a.gpkg"), format.Options{Sites: w.convert("a.shp", table, system)})
		})
	}
}

func TestKindsOfLayers(t *testing.T) {
	t.Parallel()
	w := newWorkshop(t)
	table := w.ring(10, 60)
	for name, more := range map[string][]string{
		"z.gpkg": {"-dim", "XYZM"}, "multi.gpkg": {"-nlt", "PROMOTE_TO_MULTI"}, "z.shp": {"-dim", "XYZ", "-lco", "ENCODING=CP850"},
		"a.shp.zip": {"-nlt", "MULTIPOINT", "-lco", "ENCODING=UTF-8"}, "a.geojsonl": nil, "z.json": {"-f", "GeoJSON", "-dim", "XYZ", "-lco", "ID_GENERATE=YES"},
	} {
		w.wantRing(w.convert(name, table, "EPSG:4326", more...), format.Options{})
	}
	w.wantRing(w.write("packed.zip", string(zipped(t, map[string]string{"data/z.gpkg": w.text("z.gpkg")}))), format.Options{})

	w.convert("z.gpkg", table, "EPSG:3857", "-update", "-nln", "web map")
	w.wantFault(w.path("z.gpkg"), format.Options{}, `several layers, "ring", "web map"; name one, as in ...z.gpkg#ring`)
	w.wantFault(w.path("z.gpkg#sites"), format.Options{}, `there is no layer "sites"`)
	w.wantRing(w.path("z.gpkg#Web Map"), format.Options{Sites: w.path("z.gpkg#ring")})
}

func TestAreasOfLayers(t *testing.T) {
	t.Parallel()
	w := newWorkshop(t)
	table := w.write("areas.csv", `name,WKT
holed,"POLYGON ((10 0, 10.4 0, 10.4 0.4, 10 0.4, 10 0), (10.05 0.1, 10.15 0.1, 10.15 0.3, 10.05 0.3, 10.05 0.1))"
lost,
islands,"MULTIPOLYGON (((11 0, 11.1 0, 11.1 0.1, 11 0.1, 11 0)), ((11.4 0, 11.7 0, 11.7 0.1, 11.4 0.1, 11.4 0)))"
`)
	for _, file := range []string{table, w.convert("a.shp", table, "EPSG:3395"), w.convert("a.gpkg", table, "EPSG:4326", "-dim", "XYZ"), w.convert("a.geojson", table, "EPSG:4326")} {
		in, _ := load(t, file, format.Options{Radius: new(1.0), Sites: w.write("site.csv", "id,lat,lon\ns,0,10\n")})
		g, notes := in.Geometry, strings.Join(in.Notes, "\n")
		if len(g.Demand) != 2 || math.Abs(g.Demand[0].X-(10.2+0.1/7)) > 1e-5 || math.Abs(g.Demand[1].X-11.425) > 1e-5 || len(g.Areas[0][0]) != 2 || len(g.Areas[1]) != 2 ||
			!strings.Contains(notes, `"holed" is an area, and counts at its centroid (and 1 more`) || !strings.Contains(notes, `"lost" has no geometry`) {
			t.Errorf("%s: got %v, %v and\n%s", file, g.Demand, g.Areas, notes)
		}
	}
}

func TestTwoSystems(t *testing.T) {
	t.Parallel()
	w := newWorkshop(t)
	table := w.ring(-1.9, 52.3)
	utm, web, british := w.convert("utm.gpkg", table, "EPSG:25830"), w.convert("web.shp", table, "EPSG:3857"), w.convert("british.gpkg", table, "EPSG:27700")
	w.wantRing(utm, format.Options{Sites: web})
	w.wantRing(table, format.Options{Sites: utm})
	grid := w.convert("grid.csv", table, "EPSG:27700", "-lco", "GEOMETRY=AS_XY")
	w.wantRing(grid, format.Options{Sites: british})
	w.wantFault(grid, format.Options{Sites: utm}, "states no coordinate system, and does not seem to be in that of ...EPSG:25830")

	// The command that a refusal ends with mends it.
	for _, c := range []struct{ demand, sites, crs, thenDemand, thenSites string }{
		{utm, british, "", utm, w.path("british-25830.gpkg")},
		{british, table, "", w.path("british-4326.gpkg"), table},
		{grid, table, "EPSG:27700", w.path("grid-4326.gpkg"), table},
		{w.convert("world.shp", table, "ESRI:54009"), "", "", w.path("world-4326.gpkg"), ""},
		{w.convert("far.geojson", table, "EPSG:3043"), "", "", w.path("far-4326.gpkg"), ""},
	} {
		o := format.Options{Sites: c.sites, CRS: c.crs}
		if c.sites == table && c.crs != "" {
			o.Sites = w.write("site.csv", "name,lat,lon\nÅs,52.3,-1.9\n")
		}
		_, command, _ := strings.Cut(w.wantFault(c.demand, o, ": ogr2ogr -t_srs"), ": ogr2ogr")
		gdaltest.Run(t, w.dir, "", strings.Fields("ogr2ogr"+command)...)
		w.wantRing(c.thenDemand, format.Options{Sites: c.thenSites})
	}
}

func TestDamagedLayers(t *testing.T) {
	t.Parallel()
	w := newWorkshop(t)
	sample := workshop{t, "../testdata/places"}
	restore := func() {
		for extension := range strings.FieldsSeq(".shp .shx .dbf .prj .cpg") {
			w.write("towns"+extension, sample.text("towns"+extension))
		}
	}
	for name, fault := range map[string]string{
		"towns.gpkg": "cut short", "towns.zip": "cut short", "towns.geojson": "not valid JSON",
		"towns.shp": "the .shp is damaged or cut short", "towns.shx": "the .shx is cut short", "towns.dbf": "the .dbf is damaged or cut short", "towns.prj": "its coordinate system is neither",
	} {
		whole := sample.text(name)
		for _, size := range []int{len(whole) / 5, len(whole) / 2, len(whole) - 9} {
			restore()
			file := w.write(name, whole[:size])
			if !slices.Contains([]string{".gpkg", ".zip", ".geojson"}, filepath.Ext(name)) {
				file = w.path("towns.shp")
			}
			w.wantFault(file, format.Options{}, fault)
		}
	}
	restore()
	w.wantFault(w.path("towns.dbf"), format.Options{}, "name its .shp")
	w.wantFault(sample.path("towns.zip"), format.Options{Limits: format.Limits{Bytes: 500}}, "more than 500 bytes")
	w.wantFault(sample.path("towns.gpkg"), format.Options{Limits: format.Limits{Elements: 2}}, "towns.gpkg:3: there are more than 2 elements")
	w.write("towns.dbf", strings.Replace(sample.text("towns.dbf"), "\x03\x00\x00\x00", "\x02\x00\x00\x00", 1))
	w.wantFault(w.path("towns.shp"), format.Options{}, "the .shp has 3 shapes, but the .dbf has 2 rows")
	w.wantFault(w.write("alone.shp", sample.text("towns.shp")), format.Options{}, "the .dbf of this shapefile...is missing")
	restore()
	w.write("towns.prj", strings.Replace(sample.text("towns.prj"), "0.0174532925199433", "1", 1))
	w.wantFault(w.path("towns.shp"), format.Options{}, "towns.shp:1: 10, 60 is no place in")
}

// BenchmarkGeoPackage reports how many times as long as their CSV 100,000 points take to load from a GeoPackage.
func BenchmarkGeoPackage(b *testing.B) {
	w, random := newWorkshop(b), rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	text.WriteString("name,population,lon,lat\n")
	for i := range 100_000 {
		fmt.Fprintf(&text, "block %d,%d,%.6f,%.6f\n", i, random.IntN(500), 10+random.Float64(), 60+random.Float64())
	}
	files := []string{w.write("points.csv", text.String()), w.convert("points.gpkg", "points.csv", "EPSG:4326", "-oo", "X_POSSIBLE_NAMES=lon", "-oo", "Y_POSSIBLE_NAMES=lat")}
	// One site, so that the time is that of loading and not of finding neighbours.
	o := format.Options{Radius: new(1000.0), Sites: w.write("site.csv", "name,lon,lat\ns,10.5,60.5\n")}
	var took [2]time.Duration
	for b.Loop() {
		for i, file := range files {
			began := time.Now()
			load(b, file, o)
			took[i] += time.Since(began)
		}
	}
	b.ReportMetric(float64(took[1])/float64(took[0]), "gpkg/csv")
}

func TestTablesThatGDALWrites(t *testing.T) {
	t.Parallel()
	w := newWorkshop(t)
	table := w.ring(10, 60)
	for _, system := range []string{"3857", "4326"} { // With CREATE_CSVT it writes a .prj too.
		w.wantRing(w.convert(system+".csv", table, "EPSG:"+system, "-lco", "GEOMETRY=AS_XY", "-lco", "CREATE_CSVT=YES"), format.Options{})
	}
	utm, degrees := w.convert("utm.gpkg", table, "EPSG:25832"), w.convert("degrees.csv", table, "EPSG:4326", "-lco", "GEOMETRY=AS_XY")
	w.wantRing(utm, format.Options{Sites: degrees})
	w.wantRing(degrees, format.Options{Sites: utm})
	w.wantFault(utm, format.Options{Sites: w.write("swapped.csv", "name,x,y\nÅs,60,10\n")}, "does not seem to be in that of")
}

func TestLayersInFolders(t *testing.T) {
	t.Parallel()
	w := newWorkshop(t)
	table := w.ring(10, 60)
	folder, o := w.convert("unpacked", table, "EPSG:3857", "-f", "ESRI Shapefile"), format.Options{Radius: new(1000.0)}
	w.wantRing(table, format.Options{Sites: folder})
	if in, err := format.ReadFiles([]string{folder}, o); err != nil || in.Builder.NumElements() != 9 {
		t.Errorf("a folder with one shapefile: %v", err)
	}
	other := w.convert("unpacked/sites.gpkg", table, "EPSG:4326")
	for fault, names := range map[string][]string{
		`"ring.shp", "sites.gpkg"; name the layer to read, as in ...ring.shp`: {folder},
		"as in ...sites.gpkg, and that of the sites with --sites":             {other, table},
	} {
		if _, err := format.ReadFiles(names, o); err == nil || !matches(err.Error(), "..."+fault) {
			t.Errorf("got the error %v, want %s", err, fault)
		}
	}
}

func TestLayersToConvert(t *testing.T) {
	t.Parallel()
	w := newWorkshop(t)
	table := w.ring(10, 60)
	w.write("a00000001.gdbtable", "\x00")
	for _, file := range []string{
		w.dir, w.write("a.zip", string(zipped(t, map[string]string{"a.gdb/a00000001.gdbtable": "\x00"}))),
		w.convert("a.tab", table, "EPSG:4326"), w.convert("b.mif", table, "EPSG:4326"), w.convert("a.kml", table, "EPSG:4326"),
	} {
		w.wantFault(table, format.Options{Sites: file}, "with ogr2ogr places.gpkg")
	}
}
