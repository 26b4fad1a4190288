package report

import (
	"slices"
	"testing"

	"github.com/grasp/grasp/problem"
)

func TestWordsFromHeaders(t *testing.T) {
	b := problem.NewBuilder()
	b.AddSet("A", "x")
	b.SetWeight(b.AddElement("x"), 2)
	p, err := b.Build(problem.AtMost(1))
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		set, element, weight string
		given                Words
		want                 string
	}{
		{"", "", "", Words{}, "1 set, 2 elements, a total weight of 1,200"},
		{"ClinicID", "census_tract_code", "POP2000", Words{}, "1 clinic, 2 elements, 1,200 people"},
		{"Library name", "address", "households", Words{}, "1 library, 2 addresses, 1,200 households"},
		{"OriginID", "DestinationName", "demand", Words{}, "1 set, 2 elements, a total demand of 1,200"},
		{"from_id", "city", "total_jobs", Words{}, "1 set, 2 cities, 1,200 jobs"},
		{"clinic", "id", "population", Words{Site: "churches", Place: "Ort/Orte", Weight: "child/children"}, "1 church, 2 Orte, 1,200 children"},
	} {
		v := Instance{Problem: p, Words: c.given, Headers: map[string]string{"set": c.set, "element": c.element, "weight": c.weight}}.vocabulary()
		if got := v.site.count(1) + ", " + v.place.count(2) + ", " + v.amount(1200); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestBandsHaveTheRadiusAsAnEdge(t *testing.T) {
	for _, c := range []struct {
		radius, farthest float64
		want             []float64
	}{
		{900, 5000, []float64{300, 600, 900, 1200, 1500, 1800}},
		{15, 11, []float64{5, 10, 15}},
		{5000, 0, []float64{1000}},
		{0.4, 0.45, []float64{0.1, 0.2, 0.3, 0.4, 0.5}},
	} {
		if got := bandEdges(c.radius, c.farthest); !slices.Equal(got, c.want) {
			t.Errorf("a radius of %g has the edges %v, want %v", c.radius, got, c.want)
		}
	}
}
