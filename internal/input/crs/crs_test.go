package crs

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/grasp/grasp/internal/input/gdaltest"
)

func parsed(t *testing.T, text string) *System {
	t.Helper()
	s, err := Parse(text)
	if err != nil {
		t.Fatalf("%v: %s", err, text)
	}
	return s
}

// definitions returns GDAL's, in each dialect.
func definitions(t *testing.T, system string) []string {
	t.Helper()
	out, _ := gdaltest.Run(t, "", "", "gdalsrsinfo", "--single-line", "-o", "wkt_all", system)
	all := regexp.MustCompile(`(?m)^(PROJ|GEOG|COMP|BOUND)\w+\[.*`).FindAllString(out, -1)
	if len(all) < 3 {
		t.Fatalf("got %s", out)
	}
	return all
}

func TestEachCodeEqualsItsDefinitions(t *testing.T) {
	t.Parallel()
	codes := slices.AppendSeq([]int{4326, 4269, 4277}, maps.Keys(grids))
	for _, z := range zones {
		codes = append(codes, z.offset+z.last)
	}
	for _, code := range codes {
		ours := parsed(t, fmt.Sprint("urn:ogc:def:crs:EPSG::", code))
		for _, text := range definitions(t, fmt.Sprint("EPSG:", code)) {
			if theirs := parsed(t, text); !ours.Same(theirs) || theirs.Code != 0 && theirs.Code != code {
				t.Errorf("EPSG:%d is\n%s %s %v\nbut GDAL's is\n%s %s %v", code, ours.datum, ours.method, ours.parameters, theirs.datum, theirs.method, theirs.parameters)
			}
		}
	}
}

func TestProjectionsEqualGDALs(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		system, degrees string
		at              orb.Point
		toScale         bool
	}{
		{"EPSG:25832", "EPSG:4258", orb.Point{10, 60}, true},
		{"EPSG:25833", "EPSG:4258", orb.Point{5, 60}, false}, // far outside its zone
		{"EPSG:32760", "EPSG:4326", orb.Point{179.9, -17}, true},
		{"EPSG:27700", "EPSG:4277", orb.Point{-0.1, 51.5}, true},
		{"EPSG:3857", "EPSG:4326", orb.Point{10, 60}, false},
		{"EPSG:3395", "EPSG:4326", orb.Point{-70, -33}, false},
		{"EPSG:3994", "EPSG:4326", orb.Point{175, -45}, false},
		{"EPSG:2263", "EPSG:4269", orb.Point{-73.9, 40.7}, true},
		{"EPSG:3112", "EPSG:4283", orb.Point{135, -27}, false},
		{"EPSG:3448", "EPSG:4758", orb.Point{-76.8, 18}, true},
		{"EPSG:31370", "EPSG:4313", orb.Point{4.4, 50.8}, true},
		{"EPSG:5070", "EPSG:4269", orb.Point{-105, 39.7}, false},
		{"EPSG:3577", "EPSG:4283", orb.Point{145, -27}, false},
		{"EPSG:3035", "EPSG:4258", orb.Point{-9, 38.7}, false},
		{"EPSG:3035", "EPSG:4258", orb.Point{10, 52}, true},
		{"EPSG:27572", "EPSG:4275", orb.Point{7.26, 43.7}, true}, // from Paris, in grads
		{"EPSG:2048", "EPSG:4148", orb.Point{18.4, -33.9}, true}, // to the west and south
		{"EPSG:6931", "EPSG:4326", orb.Point{20, 70}, false},
	} {
		out, _ := gdaltest.Run(t, "", fmt.Sprintln(c.at[0], c.at[1]), "gdaltransform", "-s_srs", c.degrees, "-t_srs", c.system)
		var want orb.Point
		if _, err := fmt.Sscan(out, &want[0], &want[1]); err != nil {
			t.Fatal(err)
		}
		for _, text := range definitions(t, c.system) {
			s := parsed(t, text)
			there, back := s.FromDegrees(c.at), s.ToDegrees(want)
			if !(math.Hypot(there[0]-want[0], there[1]-want[1]) < 0.01 && math.Hypot(back[0]-c.at[0], back[1]-c.at[1]) < 1e-7) || s.ToScale(want.Bound()) != c.toScale {
				t.Errorf("%v is %v and back %v, to scale %t; want %v, %t, in %s", c.at, there, back, s.ToScale(want.Bound()), want, c.toScale, text)
			}
		}
	}
}

func TestSystemsThatAreNotComputed(t *testing.T) {
	t.Parallel()
	for system, toScale := range map[string]bool{"EPSG:7415": true, "EPSG:5514": true, "EPSG:2056": true, "ESRI:54009": false, "EPSG:4087": false} {
		for _, text := range definitions(t, system) {
			if s := parsed(t, text); s.HasDegrees() || s.ToScale(orb.Bound{}) != toScale {
				t.Errorf("has degrees %t, to scale %t: %s", s.HasDegrees(), !toScale, text)
			}
		}
	}
}

func TestDatums(t *testing.T) {
	t.Parallel()
	// Greece's has the ellipsoid of GPS, but lies 300 m from it.
	for system, shares := range map[string]bool{"EPSG:6539": true, "EPSG:7791": true, "EPSG:2100": false, "EPSG:4267": false, "EPSG:27572": false} {
		for _, text := range definitions(t, system) {
			if parsed(t, text).SharesDatum(WGS84) != shares {
				t.Errorf("want %t for %s", shares, text)
			}
		}
	}
}

func TestDialectsAgreeAndSystemsDiffer(t *testing.T) {
	t.Parallel()
	// Each row is one system. They have datums that Esri abbreviates, meridians, turned axes, and methods of several forms.
	var seen []*System
	for row, codes := range []string{
		"EPSG:31287", "EPSG:5513 EPSG:2065", "EPSG:5514 EPSG:5221", "EPSG:27572", "EPSG:27574 ESRI:102588", "EPSG:4807", "EPSG:4275", "EPSG:22281 ESRI:102473",
		"EPSG:3000 EPSG:5329", "EPSG:3031", "EPSG:32761", "EPSG:29873", "EPSG:26931 ESRI:102366", "EPSG:6627 ESRI:103557", "EPSG:3448", "EPSG:6933",
	} {
		var first *System
		for code := range strings.FieldsSeq(codes) {
			for _, text := range definitions(t, code) {
				if strings.Contains(text, "Krovak") && !strings.Contains(text, "AXIS") && !strings.Contains(text, "X_Scale") {
					continue // GDAL's "simple" form has lost the axes.
				}
				s := parsed(t, text)
				if first = cmp.Or(first, s); !s.Same(first) || !first.Same(s) {
					t.Errorf("%s is not %s in %s", code, first, text)
				}
				if i := slices.IndexFunc(seen[:row], s.Same); i >= 0 {
					t.Errorf("%s is taken for %s in %s", code, seen[i], text)
				}
			}
		}
		seen = append(seen, first)
	}
}

func TestLongitudesAreFromGreenwich(t *testing.T) {
	t.Parallel()
	for system, at := range map[string]orb.Point{"EPSG:4807": {1, 50}, "EPSG:4805": {20.903895837, 45}} { // grads from Paris; degrees from Ferro
		for _, text := range definitions(t, system) {
			s := parsed(t, text)
			if got, back := s.ToDegrees(at), s.FromDegrees(s.ToDegrees(at)); s.InDegrees() || math.Hypot(got[0]-3.23722917, got[1]-45) > 1e-7 || math.Abs(back[0]-at[0]) > 1e-9 {
				t.Errorf("got %v and back %v in %s", got, back, text)
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, code := range []int{4326, 3857, 2263, 3035, 5070, 25832} {
		f.Add(definition(code))
	}
	f.Add(`LOCAL_CS["site",UNIT["foot",0.3048]]`)
	f.Add("EPSG:4326")
	f.Fuzz(func(t *testing.T, text string) {
		s, err := Parse(text)
		if err != nil {
			return
		}
		if !(s.Unit > 0) || !s.SharesDatum(s) || strings.TrimSpace(s.WKT) == "" {
			t.Fatalf("got %+v", s)
		}
		if s.ToScale(orb.Bound{Max: orb.Point{9, 9}}); s.HasDegrees() {
			s.FromDegrees(s.ToDegrees(orb.Point{1, 2}))
		}
	})
}
