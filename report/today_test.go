package report

import (
	"fmt"
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/problem"
)

// street has a site every 10 m, each with a place 1 m from it that weighs its number plus 1. The first are there today.
func street(t *testing.T, sites, today int, change problem.Change) *Answer {
	t.Helper()
	b, g := problem.NewBuilder(), &format.Geometry{Radius: 2, Unit: "m"}
	var groups []string
	for i := range sites {
		b.SetWeight(b.AddElement(fmt.Sprint("p", i)), float64(i+1))
		if site := b.AddSet(fmt.Sprint("s", i), fmt.Sprint("p", i)); i < today {
			change.From = append(change.From, site)
		}
		g.Sites, g.Demand = append(g.Sites, format.Point{X: 10 * float64(i)}), append(g.Demand, format.Point{X: 10 * float64(i), Y: 1})
		groups = append(groups, map[bool]string{true: "west", false: "<east>"}[i < 2])
	}
	p, err := b.Build(problem.AtMost(change.Size()))
	if err == nil {
		p, err = p.WithRules(problem.Rules{Change: &change})
	}
	if err != nil {
		t.Fatal(err)
	}
	result, err := grasp.Run(t.Context(), p, grasp.Config{Iterations: 20})
	if err != nil {
		t.Fatal(err)
	}
	return NewAnswer(Instance{Problem: p, Geometry: g, By: "ward", ElementGroups: groups, Words: Words{Weight: "people"}}, result)
}

var tags = regexp.MustCompile(`(\s*<[^>]*>\s*)+`)

// said returns the text of a page, with a bar for each run of tags.
func said(t *testing.T, a *Answer) string {
	t.Helper()
	return tags.ReplaceAllString(drawn(t, a), "|")
}

func TestTodayStandsBesideTheProposal(t *testing.T) {
	a := street(t, 5, 2, problem.Change{Add: 1, Move: 1})
	far := math.Hypot(10, 1)
	wantAll(t, said(t, a),
		"Against today, cover is gained for 9 people, and lost for 1. New: s4, s3. Closed: s0.",
		"|People reached|3|11|+8|", "|Longest trip|30.1 m|10.1 m|", fmt.Sprintf("|The mean trip|%.3g m|", (11+4*far)/15),
		"|closed site|reached before|of whom now left out|its load before|s0|1|1|1|", "Cover is lost in 1 place|", "|p0|1|1 m|10.1 m|",
		"|1|s1|kept|2|13.33%|2|2|6|7.03 m|", "|cover gained|cover lost|",
		"By ward, the share reached runs from 66.67% in west to 75.00% in &lt;east&gt;.", "|west|3|2|66.67%|100%|")
	wantAll(t, written(t, a.WriteAssignments), "nearest,distance,group,group_share,covered_today,change,nearest_today,distance_today\np0,1,0,,s1,10.04987562,west,0.666667,true,lost,s0,1\n")
	wantAll(t, written(t, a.WriteGeoJSON),
		`"kind":"other_site","id":"s0","status":"closed","gain":1,"cost":1,"load_today":1}`, `"id":"s2","status":"candidate","gain":3,"cost":1,"load_today":null}`)
}

func TestManyOldSitesFoldAway(t *testing.T) {
	html := drawn(t, street(t, 130, 117, problem.Change{Add: 3}))
	open, folded, _ := strings.Cut(html, "<summary>The 117 sites that stay")
	if names := strings.Count(open, `<text class="new"`); names == 0 || strings.Contains(open, `<text class="kept"`) || strings.Contains(open, ">s116</td>") {
		t.Errorf("the map names %d new sites, or the old ones are in sight", names)
	}
	wantAll(t, tags.ReplaceAllString(open, "|"), "New: s129, s128, s127.", "|The new sites|", "|1|s129|130|")
	wantAll(t, folded, ">s116</td>")
}

func TestAFixedSiteIsNotCalledFree(t *testing.T) {
	b := problem.NewBuilder()
	old, other := b.AddSet("old", "x"), b.AddSet("other", "y")
	b.Include("old")
	p, err := b.Build(problem.AtMost(2))
	if err != nil {
		t.Fatal(err)
	}
	for want, start := range map[string][]problem.Set{"all of them fixed": {old}, "could replace the other 1": {old, other}, "was free to change it": {other}} {
		a := NewAnswer(Instance{Problem: p}, grasp.Result{Selected: []grasp.Pick{{Set: old}}})
		if err := a.SetStart(start); err != nil {
			t.Fatal(err)
		}
		wantAll(t, drawn(t, a), want)
	}
}

func TestDistancesRoundUpAndAgreeWithTheHeadline(t *testing.T) {
	w := scattered(t, 1, 1, "").newWriter("")
	w.unit, w.in.Geometry.Radius = "m", 7403.06
	w.Goal = &Goal{Radius: &w.in.Geometry.Radius}
	wantAll(t, w.headline(), "within 7.4031 km")
	for distance, want := range map[float64]string{0: "0 m", 612.1: "613 m", 613: "613 m", 7401: "7.4031 km", 7403.06: "7.4031 km", 7403.2: "7.41 km"} {
		if got := w.atMost(distance); got != want {
			t.Errorf("%g is shown as %s, want %s", distance, got, want)
		}
	}
}

func TestLayersKeepTheUsersAttributes(t *testing.T) {
	a := street(t, 3, 1, problem.Change{Add: 1})
	a.in.Geometry.SiteAttributes = &format.Attributes{
		Headers: []string{"id", "Status", "zip", "beds", "area m²", "FID", `a "b"`},
		Rows:    [][]string{{"s0", "open", "02134", "7", "1", "1", "=x"}, {"s1", "planned", "10115", "", "2.5", "2"}, {"s2"}},
	}
	wantAll(t, written(t, a.WriteGeoJSON), `"mean_distance":7.03325,"Status_input":"open","zip":"02134","beds":7,"area m²":1,"FID_input":1,"a \"b\"":"=x"}`,
		`"Status_input":"planned","zip":"10115","beds":null,"area m²":2.5,"FID_input":2,"a \"b\"":null}`)
	wantAll(t, ogrinfo(t, a), "zip (String) = 02134", "beds (Integer64) = 7", "area m² (Real) = 2.5", "Layer name: other_sites\nGeometry: Point\nFeature Count: 1")
}

func TestCatchmentsAndBackdropsAreDrawn(t *testing.T) {
	a := street(t, 2, 1, problem.Change{})
	g, clockwise := a.in.Geometry, orb.MultiPolygon{{{{-2, -2}, {-2, 2}, {2, 2}, {2, -2}, {-2, -2}}}}
	g.Listed, g.Radius, g.SiteAreas = true, 0, []orb.MultiPolygon{clockwise}
	g.Backdrops = []format.Backdrop{{Lines: orb.MultiLineString{{{-1e12, 0}, {1e12, 0}}, {{500, 500}, {600, 600}}}, Areas: clockwise}}
	html := drawn(t, a)
	wantAll(t, html, "its catchment area", "lies in its catchment area, or on its edge")
	if !regexp.MustCompile(`fill="none"[^>]* d="m-27 \d+ 4054 0"/></svg>`).MatchString(html) || !regexp.MustCompile(`<path d="m[-\d ]+z"/>`).MatchString(html) {
		t.Errorf("the street is not cut to the map, or the catchment is missing:\n%s", html)
	}
	wantAll(t, written(t, a.WriteGeoJSON), `{"type":"Polygon","coordinates":[[[-2,-2],[2,-2],[2,2],[-2,2],[-2,-2]]]},"properties":{"kind":"radius"`)
	wantAll(t, ogrinfo(t, a), "MULTIPOLYGON (((-2 -2,-2 2,2 2,2 -2,-2 -2)))")
}
