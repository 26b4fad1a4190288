package command_test

import (
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/grasp/grasp/internal/input/gdaltest"
)

// GDAL must find each output where the input was, whichever system that is in.
func TestLayersComeBackInTheirSystem(t *testing.T) {
	t.Parallel()
	areas, err := filepath.Abs("../testdata/places/areas.geojson")
	if err != nil {
		t.Fatal(err)
	}
	point := regexp.MustCompile(`POINT \(.*?\)`)
	for _, c := range []struct{ file, system, name string }{
		{"in.gpkg", "EPSG:3857", `ID["EPSG",3857]`},
		{"in.geojson", "EPSG:25832", `ID["EPSG",25832]`},
		{"in.geojson", "EPSG:31467", `ID["EPSG",31467]`}, // on an older datum
		{"in.shp", "+proj=utm +zone=32 +datum=WGS84 +units=us-ft", "US survey foot"},
	} {
		dir := t.TempDir()
		in := func(name string) string { return filepath.Join(dir, name) }
		gdaltest.Run(t, dir, "", "ogr2ogr", c.file, areas, "-t_srs", c.system)
		output(t, "solve", in(c.file), "--radius", "1km", "-k", "1", "--include", "Åsen", "--gpkg", in("out.gpkg"), "--geojson", in("out.geojson"))
		all, warnings := gdaltest.Run(t, dir, "", "ogrinfo", "-ro", "-al", "out.gpkg")
		if warnings != "" || strings.Count(all, c.name) < 3 || !regexp.MustCompile(`Layer name: demand\n(.+\n)*Geometry: Multi Polygon\nFeature Count: 3`).MatchString(all) ||
			!regexp.MustCompile(`distance \(Real\) = 70[0-3]`).MatchString(all) {
			t.Errorf("%s: %s\n%s", c.system, warnings, all)
		}
		for _, source := range [][]string{{"out.gpkg", "sites"}, {"out.geojson", "-where", "kind = 'site'"}} {
			text, _ := gdaltest.Run(t, dir, "", append([]string{"ogr2ogr", "-f", "CSV", "-lco", "GEOMETRY=AS_WKT", "-t_srs", "EPSG:4326", "/vsistdout/"}, source...)...)
			var lon, lat float64
			if _, err := fmt.Sscan(strings.Trim(point.FindString(text), "POINT ()"), &lon, &lat); err != nil || math.Hypot(lon-10, lat-60) > 1e-6 {
				t.Errorf("%s, %s: the site is not at 10, 60:\n%s", c.system, source[0], text)
			}
		}
	}
}
