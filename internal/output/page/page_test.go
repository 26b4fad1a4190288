package page_test

import (
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/grasp/grasp/internal/output/page"
	"github.com/grasp/grasp/internal/output/page/pagetest"
)

func Example() {
	p := page.New("Depots")
	p.Lead("Two depots reach <all> customers.")
	var html strings.Builder
	if err := p.Write(&html); err != nil {
		fmt.Println(err)
	}
	fmt.Println(strings.Contains(html.String(), "reach &lt;all&gt; customers"))
	// Output: true
}

func TestNamesStayText(t *testing.T) {
	const name = `</svg><img src="x.png"><script>console.log(1)</script>`
	p := page.New(name)
	p.Lead(strings.Repeat("long", 50))
	p.Facts(page.Fact{Label: name, Value: name})
	p.Table(page.Table{Header: []string{name, "gain", "rank"}, TextColumns: 1, Rows: [][]page.Cell{
		page.Cells(name, "1", "2"),
		{{Text: "b"}, {Text: name, Bar: 0.4}, {Text: name, Tone: page.Good}},
	}})
	p.Details(name, true, func() {
		p.Grid(func() {
			p.Lines(page.Lines{Caption: name, Steps: true, X: page.Axis{Label: name, Log: true}, Y: page.Axis{Label: "value"}, Series: []page.Series{
				{Name: name, Points: []page.Point{{X: 1, Y: 1155000}, {X: 20, Y: 1155400}, {X: 200, Y: 1155486}}},
				{Name: "b", Points: []page.Point{{X: 1, Y: 1154000}, {X: 200, Y: 1155100}}},
			}})
			p.Boxes(page.Boxes{Caption: "boxes", X: page.Axis{Label: "gap"}, Samples: []page.Sample{
				{Name: name, Values: []float64{1, 2, 2.5, 3, 3, 3.2, 9}}, {Name: "b", Values: []float64{4}}, {Name: "none"},
			}})
		})
	})
	var html strings.Builder
	if err := p.Write(&html); err != nil {
		t.Fatal(err)
	}
	if strings.Contains(html.String(), "<script") || strings.Contains(html.String(), "<img") {
		t.Error("a name became markup")
	}
	file := filepath.Join(t.TempDir(), "page.html")
	if err := os.WriteFile(file, []byte(html.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	if got := strings.Count(pagetest.Open(t, file, "page"), name); got < 10 {
		t.Errorf("the name is shown %d times, want 10 or more", got)
	}
}

func TestChartsOfOddData(t *testing.T) {
	for _, points := range [][]page.Point{
		nil, {{}}, {{X: 1, Y: 5}, {X: 1, Y: 5}}, {{X: 0, Y: -3}, {X: 1e9, Y: 1e15}},
		{{X: 1e-9, Y: 0.1 + 0.2}, {X: 2e-9, Y: 0.3}}, {{X: 2, Y: 9e15}, {X: 3, Y: 9e15 + 1}},
	} {
		for _, axis := range []page.Axis{{}, {Log: true}, {Whole: true}} {
			p := page.New("odd")
			p.Lines(page.Lines{X: axis, Series: []page.Series{{Points: points}}})
			var html strings.Builder
			if err := p.Write(&html); err != nil {
				t.Fatal(err)
			}
			if strings.Contains(html.String(), "NaN") || strings.Contains(html.String(), "Inf") {
				t.Errorf("%v on %+v gives coordinates that are not finite", points, axis)
			}
		}
	}
	p := page.New("not finite")
	p.Lines(page.Lines{Series: []page.Series{{Points: []page.Point{{Y: math.NaN()}}}}})
	if p.Write(io.Discard) == nil {
		t.Error("NaN was drawn without an error")
	}
}

func TestNoTwoSeriesLookAlike(t *testing.T) {
	chart := page.Lines{Steps: true, Marks: true, Series: make([]page.Series, 40)}
	p := page.New("many")
	p.Lines(chart)
	var html strings.Builder
	if err := p.Write(&html); err != nil {
		t.Fatal(err)
	}
	colors, inGrey := map[string]bool{}, map[string]bool{}
	keys := regexp.MustCompile(`stroke="(#\w+)" stroke-width="2.5" (stroke-dasharray="[^"]*"/><polygon points="[^"]*") fill="(#\w+)"`)
	for _, key := range keys.FindAllStringSubmatch(html.String(), -1) {
		colors[key[1]], inGrey[fmt.Sprint(key[2], key[3] == "#ffffff")] = true, true
	}
	if len(colors) != len(chart.Series) || len(inGrey) != len(chart.Series) {
		t.Errorf("%d series have %d colours, and %d looks in grey", len(chart.Series), len(colors), len(inGrey))
	}
}
