package report

import (
	"bytes"
	"encoding/json"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/problem"
)

// haversine is the oracle for distances.
func haversine(a, b format.Point) float64 {
	lat, lon := math.Sin((a.Y-b.Y)*degree/2), math.Sin((a.X-b.X)*degree/2)
	return 2 * earthRadius * math.Asin(math.Sqrt(lat*lat+math.Cos(a.Y*degree)*math.Cos(b.Y*degree)*lon*lon))
}

var places = map[string]format.Point{
	"a city": {X: -73.97, Y: 40.78}, "the date line": {X: 179.99, Y: -16.5}, "on the date line": {X: -180, Y: 3},
	"the north pole": {X: 20, Y: 89.99}, "the south pole": {X: -100, Y: -89.98},
}

func TestMapIsToScale(t *testing.T) {
	for name, site := range places {
		g := &format.Geometry{Radius: 5000, Geographic: true}
		g.Demand = append(circle(g, site, g.Radius, 16), site)
		project := projection(g)
		for _, a := range g.Demand {
			if d := haversine(site, a); a != site && math.Abs(d-g.Radius) > 0.01 {
				t.Errorf("%s: the circle is %g m from the site", name, d)
			}
			for _, b := range g.Demand {
				from, to := project(wrap(a)), project(wrap(b))
				if drawn := math.Hypot(from.X-to.X, from.Y-to.Y); math.Abs(drawn-haversine(a, b)) > 0.1 {
					t.Fatalf("%s: %g m are drawn as %g", name, haversine(a, b), drawn)
				}
			}
		}
	}
	g := &format.Geometry{Geographic: true, Demand: []format.Point{{X: 10, Y: 50}}}
	if p := projection(g)(format.Point{X: 10.1, Y: 50.1}); p.X <= 0 || p.Y <= 0 {
		t.Errorf("north-east is drawn at %v", p)
	}
}

// winding counts how often the rings go counterclockwise around a point.
func winding(rings [][]format.Point, p format.Point) (turns int) {
	for _, ring := range rings {
		for i, a := range ring {
			b := ring[(i+1)%len(ring)]
			left := (b.X-a.X)*(p.Y-a.Y)-(p.X-a.X)*(b.Y-a.Y) > 0
			if a.Y <= p.Y && b.Y > p.Y && left {
				turns++
			} else if a.Y > p.Y && b.Y <= p.Y && !left {
				turns--
			}
		}
	}
	return turns
}

func TestAreaHoldsWhatIsInReach(t *testing.T) {
	for name, site := range places {
		g := &format.Geometry{Radius: 5000, Geographic: true}
		rings := area(g, site, g.Radius, circlePoints)
		for _, ring := range rings {
			for _, p := range ring {
				if math.Abs(p.X) > 180 || math.Abs(p.Y) > 90 {
					t.Fatalf("%s: the outline has %v", name, p)
				}
			}
		}
		for radius, want := range map[float64]int{1000: 1, 4900: 1, 5100: 0, 9000: 0} {
			for _, p := range circle(&format.Geometry{Radius: radius, Geographic: true}, site, radius, 23) {
				if got := winding(rings, wrap(p)); got != want {
					t.Errorf("%s: the outline winds %d times around %v, which is %g m away", name, got, p, radius)
				}
			}
		}
	}
}

// scattered returns a plan of n points in a square, the first k of which are chosen
// and cover themselves.
func scattered(t *testing.T, n, k int, prefix string) *Answer {
	t.Helper()
	b, g, random := problem.NewBuilder(), &format.Geometry{Radius: 0.1}, rng.Stream(1, 0)
	var result grasp.Result
	for i := range n {
		name := prefix + strconv.Itoa(i)
		b.SetWeight(b.AddElement(name), float64(random.IntN(10)))
		g.Demand = append(g.Demand, format.Point{X: random.Float64(), Y: 2 + random.Float64()})
		if i < k {
			result.Selected = append(result.Selected, grasp.Pick{Set: b.AddSet(name, name), Name: name})
		}
	}
	g.Sites = g.Demand[:k]
	p, err := b.Build(problem.AtMost(k))
	if err != nil {
		t.Fatal(err)
	}
	return NewAnswer(Instance{Problem: p, Geometry: g}, result)
}

func drawn(t *testing.T, plan *Answer) string {
	t.Helper()
	out := new(strings.Builder)
	if err := plan.WriteHTML(out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestMapStaysSmall(t *testing.T) {
	for _, k := range []int{mostRadii, 100_000} {
		if size := len(drawn(t, scattered(t, 100_000, k, ""))); size > 3e6 {
			t.Errorf("with %d sites the map takes %d bytes", k, size)
		}
	}
}

func TestMapOfOddInput(t *testing.T) {
	onePlace := scattered(t, 1, 1, "</title><script>")
	onePlace.in.Geometry.Radius = 0
	for _, plan := range []*Answer{onePlace, scattered(t, 3, 0, ""), scattered(t, 0, 0, "")} {
		if html := drawn(t, plan); strings.Contains(html, "<script") || strings.Contains(html, "NaN") || strings.Contains(html, "Inf") {
			t.Errorf("the map is\n%s", html)
		}
	}
}

func TestGeoJSON(t *testing.T) {
	plan, out := scattered(t, 3, 1, `"`), new(bytes.Buffer)
	if err := plan.WriteGeoJSON(out); err != nil {
		t.Fatal(err)
	}
	var got struct {
		Type     string
		Features []struct {
			Geometry   shape[json.RawMessage]
			Properties struct {
				Kind, ID string
				Covered  bool
			}
		}
	}
	if err := json.Unmarshal(out.Bytes(), &got); err != nil || got.Type != "FeatureCollection" {
		t.Fatalf("%v in %s", err, out)
	}
	var summary []string
	for _, f := range got.Features {
		summary = append(summary, f.Geometry.Type, f.Properties.Kind, f.Properties.ID, strconv.FormatBool(f.Properties.Covered))
	}
	want := `Polygon radius "0 false Point demand "0 true Point demand "1 false Point demand "2 false Point site "0 false`
	if strings.Join(summary, " ") != want {
		t.Errorf("the features are %s", summary)
	}
	var rings orb.Polygon
	if err := json.Unmarshal(got.Features[0].Geometry.Coordinates, &rings); err != nil || rings[0][0] != rings[0][circlePoints] {
		t.Errorf("the ring is not closed: %v, %v", rings, err)
	}
}
