package report

import (
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/input/gdaltest"
	"github.com/grasp/grasp/problem"
)

func TestNearestEqualsBruteForce(t *testing.T) {
	for _, geographic := range []bool{false, true} {
		a := scattered(t, 600, 150, "")
		g := a.in.Geometry
		distance, tolerance := func(p, q format.Point) float64 { return math.Hypot(p.X-q.X, p.Y-q.Y) }, 1e-9
		if g.Geographic = geographic; geographic {
			distance, tolerance = haversine, 0.006
			for i := range g.Demand {
				g.Demand[i].X = math.Remainder(g.Demand[i].X+179.5, 360) // across the date line
			}
		}
		g.Sites[149] = g.Sites[3] // Of two in one place, the first serves.
		for e, got := range a.services() {
			want := 0
			for i, site := range g.Sites {
				if distance(site, g.Demand[e]) < distance(g.Sites[want], g.Demand[e]) {
					want = i
				}
			}
			if int(got.nearest) != want || math.Abs(got.distance-distance(g.Sites[want], g.Demand[e])) > tolerance {
				t.Fatalf("point %d has %+v, want site %d at %g", e, got, want, distance(g.Sites[want], g.Demand[e]))
			}
		}
	}
}

// byRoad has two chosen sites, the second without a place, and a point with no route.
func byRoad(t *testing.T) *Answer {
	t.Helper()
	b := problem.NewBuilder()
	west, east, unused := b.AddSet("west", "a", "b"), b.AddSet("=east", "b", "c"), b.AddSet("unused", "a")
	b.SetWeight(b.AddElement("a"), 10)
	b.SetWeight(b.AddElement("far"), 3)
	b.AddElement("island")
	p, err := b.Build(problem.AtMost(2))
	if err != nil {
		t.Fatal(err)
	}
	result, err := grasp.Run(t.Context(), p, grasp.Config{Iterations: 1})
	if err != nil {
		t.Fatal(err)
	}
	route := func(site problem.Set, minutes float64) format.Route {
		return format.Route{Site: site, Distance: minutes}
	}
	return NewAnswer(Instance{
		Problem: p,
		Travel: &format.Travel{Radius: 6, Unit: "min", Routes: [][]format.Route{
			{route(unused, 1), route(west, 2)}, {route(west, 5), route(east, 4)}, {route(east, 6)}, {route(east, 30), route(west, 7.5)}, nil,
		}},
		Geometry: &format.Geometry{
			Geographic: true, Sites: []format.Point{{X: 8, Y: 50}, {X: math.NaN()}, {X: 8, Y: 51}},
			Demand: []format.Point{{X: 8.1, Y: 50}, {X: 8.2, Y: 50}, {X: math.NaN()}, {X: 8.4, Y: 50.1}, {X: 8.5, Y: 50}},
		},
	}, result)
}

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var out strings.Builder
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func wantAll(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in\n%s", part, text)
		}
	}
}

func TestTravelTimes(t *testing.T) {
	a := byRoad(t)
	wantAll(t, written(t, a.WriteSelected), "set,rank,status,gain,loss,cost,served,lon,lat,load\nwest,1,chosen,11,10,1,10,8,50,13\n'=east,2,chosen,1,1,1,2,,,2\n")
	wantAll(t, written(t, a.WriteAssignments),
		"element,weight,count,sets,nearest,distance\na,10,1,west,west,2\nb,1,2,west;'=east,'=east,4\nc,1,1,'=east,'=east,6\nfar,3,0,,west,7.5\nisland,1,0,,,\n")
	html := written(t, a.WriteHTML)
	wantAll(t, html, "2 sites reach a total weight of 12 within 6 min.", "in the colour of the nearest site", "no route in the table",
		"1 of the chosen sites, and 1 place.", "7.5 min")
	if both := html + written(t, a.WriteGeoJSON); strings.Contains(both, "NaN") || strings.Contains(both, "Polygon") {
		t.Error("a place that is not known, or a circle, was drawn")
	}
}

// withAreas gives each point a polygon of so many corners, which has a hole.
func withAreas(a *Answer, corners int, size float64) *Answer {
	g := a.in.Geometry
	for _, centre := range g.Demand {
		var polygon orb.Polygon
		for _, radius := range []float64{size, size / 4} {
			var ring orb.Ring
			for _, p := range circle(g, centre, radius, corners) {
				ring = append(ring, orb.Point{p.X, p.Y})
			}
			polygon = append(polygon, append(ring, ring[0]))
		}
		g.Areas = append(g.Areas, orb.MultiPolygon{polygon})
	}
	return a
}

func TestAreasAreDrawnAndStaySmall(t *testing.T) {
	for _, c := range []struct {
		areas, corners int
		size           float64
		outlined       bool
	}{{50, 8, 0.05, true}, {5000, 150, 0.05, true}, {100_000, 4, 0.001, true}, {100_000, 4, 0.05, false}} {
		html := drawn(t, withAreas(scattered(t, c.areas, min(c.areas, mostRadii), ""), c.corners, c.size))
		if outlined := strings.Contains(html, `stroke-linejoin="round" d="m`); len(html) >= 5e6 || outlined != c.outlined {
			t.Errorf("%+v takes %d bytes, and outlined is %t", c, len(html), outlined)
		}
	}
}

func TestNamesOnTheMap(t *testing.T) {
	html := drawn(t, scattered(t, 200, 5, "<site> "))
	for i := range 5 {
		if !regexp.MustCompile(fmt.Sprintf(`<text class="chosen"[^>]*>&lt;site&gt; %d<`, i)).MatchString(html) {
			t.Errorf("site %d has no name on the map", i)
		}
	}
}

func TestFlatSearchHasNoChart(t *testing.T) {
	a := byRoad(t)
	for first, charted := range map[float64]bool{a.Value: false, a.Value - 1: true} {
		a.History = []grasp.Progress{{Iteration: 1, Value: first}}
		if got := strings.Contains(drawn(t, a), "as the search went on"); got != charted {
			t.Errorf("from %g to %g, the chart is there: %t", first, a.Value, got)
		}
	}
}

// ogrinfo returns all that GDAL reads from an answer's GeoPackage.
func ogrinfo(t *testing.T, a *Answer) string {
	t.Helper()
	file := filepath.Join(t.TempDir(), "answer.gpkg")
	if err := os.WriteFile(file, []byte(written(t, a.WriteGeoPackage)), 0o600); err != nil {
		t.Fatal(err)
	}
	out, warnings := gdaltest.Run(t, "", "", "ogrinfo", "-ro", "-al", "-nomd", file)
	if warnings != "" {
		t.Fatal(warnings)
	}
	return out
}

func TestGeoPackage(t *testing.T) {
	wantAll(t, ogrinfo(t, byRoad(t)),
		"Layer name: sites\nGeometry: Point\nFeature Count: 2", "Layer name: reach\nGeometry: Multi Line String\nFeature Count: 2",
		"Layer name: demand\nGeometry: Point\nFeature Count: 5\nExtent: (8.100000, 50.000000) - (8.500000, 50.100000)", `ID["EPSG",4326]`,
		"MULTILINESTRING ((8 50,8.1 50.0),(8 50,8.2 50.0))", "id (String) = =east", "nearest (String) = west\n  distance (Real) = 7.5\n  POINT (8.4 50.1)",
		"covered (Integer(Boolean)) = 0", "distance (Real) = (null)", "radius (Real) = 6")

	a := withAreas(scattered(t, 3, 2, "Å"), 4, 0.1)
	g := a.in.Geometry
	g.Radii, g.Sites = []float64{0.25, 0}, []format.Point{{X: 1, Y: 2}, {X: 3, Y: 4}}
	g.System = &format.System{Authority: "EPSG", Code: 25832, Project: func(p format.Point) format.Point { return format.Point{X: 1000 * p.X, Y: 1000 * p.Y} }}
	wantAll(t, ogrinfo(t, a), `ID["EPSG",25832]`, "id (String) = Å1", "POINT (3000 4000)", "Layer name: demand\nGeometry: Multi Polygon\nFeature Count: 3",
		"Layer name: reach\nGeometry: Multi Polygon\nFeature Count: 2\nExtent: (750.000000, 1750.000000) - (1250.000000, 2250.000000)")
	if g.Areas[0][0][0][0][0] > 2 {
		t.Error("writing moved the instance's own areas")
	}
	wantAll(t, ogrinfo(t, scattered(t, 1, 0, "")), "Layer name: sites\nGeometry: Point\nFeature Count: 0")
}
