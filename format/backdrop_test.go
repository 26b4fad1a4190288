package format_test

import (
	"io"
	"math"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/grasp/grasp/format"
)

func TestABackdropComesIntoTheMapsCoordinates(t *testing.T) {
	// In zone 32, the meridian of 9 degrees has the easting 500,000, and the equator the northing 0.
	const degrees = `{"type":"FeatureCollection","features":[{"type":"Feature","geometry":{"type":"LineString","coordinates":[[9,0],[9.1,0.1]]}},
		{"type":"Feature","geometry":null},{"type":"Feature","geometry":{"type":"Point","coordinates":[9,0]}}]}`
	const shapeless = "name;length\nHigh Street;100\n"
	const table = "name,wkt\nHigh Street,\"SRID=32632;LINESTRING(500000 0,500100 100)\"\n"
	grid := &format.Geometry{Demand: []format.Point{{X: 500050, Y: 50}}, System: &format.System{Authority: "EPSG", Code: 32632}}
	globe := &format.Geometry{Demand: []format.Point{{X: 9.0005, Y: 0.0005}}, Geographic: true}
	plane := &format.Geometry{Demand: []format.Point{{X: 1, Y: 1}}}
	for _, c := range []struct {
		name, text string
		g          *format.Geometry
		first      orb.Point
		says       string
	}{
		{"a.geojson", degrees, globe, orb.Point{9, 0}, ""},
		{"a.geojson", degrees, grid, orb.Point{500000, 0}, ""},
		{"a.csv", table, globe, orb.Point{9, 0}, ""},
		{"a.csv", table, grid, orb.Point{500000, 0}, ""},
		{"a.txt", "LINESTRING(0 0,2 2)\n", plane, orb.Point{}, ""},
		{"a.geojson", degrees, plane, orb.Point{9, 0}, "none of it lies among the places"},
		{"a.csv", shapeless, grid, orb.Point{}, "a.csv: it has no lines or areas"},
		{"a.csv", "wkt\nLINESTRING(0 0,2)\n", grid, orb.Point{}, "a.csv:2: "},
	} {
		got, err := format.ReadBackdrop(c.name, c.g, format.Options{Open: func(name string) (io.ReadCloser, error) {
			if name != c.name {
				return nil, io.ErrUnexpectedEOF
			}
			return io.NopCloser(strings.NewReader(c.text)), nil
		}})
		says := strings.Join(got.Notes, "\n")
		if err != nil {
			says = err.Error()
		} else if at := got.Lines[0][0]; len(got.Lines) != 1 || math.Hypot(at[0]-c.first[0], at[1]-c.first[1]) > 1e-6 {
			t.Errorf("%s starts at %v, want %v", c.text, at, c.first)
		}
		if !strings.Contains(says, c.says) || c.says == "" && says != "" {
			t.Errorf("of %s it says %q, want %q", c.text, says, c.says)
		}
	}
}
