package gpkgwrite

import (
	"bytes"
	"database/sql"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/grasp/grasp/internal/input/gdaltest"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func points(name string, values ...any) Layer {
	return Layer{Name: name, Type: "POINT", Columns: []string{`the "id" TEXT`}, Rows: func(yield func(orb.Geometry, []any) bool) {
		for i, value := range values {
			if !yield(orb.Point{float64(i), 1}, []any{value}) {
				return
			}
		}
	}}
}

// project returns a GeoPackage that GDAL has made, with a layer of each name in a system that has no code.
func project(t *testing.T, layers ...string) string {
	t.Helper()
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, "in.csv"), []byte("name,WKT\ntheirs,POINT (1 2)\n"), 0o600))
	for _, name := range layers {
		gdaltest.Run(t, dir, "", "ogr2ogr", "-append", "-a_srs", "+proj=tmerc +lon_0=11.5", "-nln", name, "a #1 100%.gpkg", "in.csv")
	}
	return filepath.Join(dir, "a #1 100%.gpkg")
}

func wantListing(t *testing.T, path string, want map[string]int) {
	t.Helper()
	all, warnings := gdaltest.Run(t, "", "", "ogrinfo", "-ro", "-al", path)
	for text, times := range want {
		if strings.Count(all, text) != times || warnings != "" {
			t.Fatalf("want %q %d times in\n%s%s", text, times, all, warnings)
		}
	}
}

func TestOtherLayersStay(t *testing.T) {
	t.Parallel()
	path := project(t, "roads")
	own := System{Name: "Works", WKT: `LOCAL_CS["Works",UNIT["metre",1]]`}
	must(t, Save(path, own, points("sites", "first", "first"), points("reach", "stale"), points("demand", "kept")))
	gdaltest.Run(t, "", "", "ogrinfo", path, "-sql", "SELECT CreateSpatialIndex('sites', 'geom')")
	gdaltest.Run(t, "", "", "ogrinfo", path, "-sql", "ALTER TABLE demand RENAME TO last_year")
	must(t, Save(path, own, points("sites", "second")))
	wantListing(t, path, map[string]int{"= theirs": 1, "= first": 0, "= stale": 0, "= kept": 1, "= second": 1, `ENGCRS["Works"`: 2, "11.5": 1, "Feature Count: 1": 3})
	if tables, _ := gdaltest.Run(t, "", "", "ogrinfo", path, "-sql", "SELECT name FROM sqlite_master UNION SELECT table_name FROM gpkg_extensions"); strings.Contains(tables, "rtree_sites") {
		t.Errorf("the old index is left: %s", tables)
	}
}

func TestARefusalOrAFailureChangesNothing(t *testing.T) {
	t.Parallel()
	taken, ours, text := project(t, "Sites"), project(t, "roads"), filepath.Join(t.TempDir(), "notes.gpkg")
	must(t, Save(ours, WGS84, points("sites", "first")))
	must(t, os.WriteFile(text, []byte("These are somebody's notes."), 0o600))
	for path, want := range map[string]string{taken: `a layer "sites" that grasp did not write`, ours: "layer demand", text: "is no GeoPackage"} {
		before, _ := os.ReadFile(path)
		if err := Check(path, "sites"); (err == nil) != (path == ours) {
			t.Errorf("the check of %s says %v", path, err)
		}
		err := Save(path, WGS84, points("sites", "second"), points("demand", struct{}{}))
		if after, _ := os.ReadFile(path); err == nil || !strings.Contains(err.Error(), want) || !bytes.Equal(before, after) {
			t.Errorf("got %v, want %q and the file as it was", err, want)
		}
	}
}

func TestEditsInTheLogStay(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "open.gpkg")
	must(t, Save(path, WGS84, points("sites", "first")))
	gis, err := sql.Open("sqlite", path)
	must(t, err)
	defer gis.Close()
	_, err = gis.Exec("PRAGMA journal_mode = WAL; CREATE TABLE notes AS SELECT 'unsaved' AS note")
	must(t, err)
	must(t, Save(path, WGS84, points("sites", "second")))
	var got string
	must(t, gis.QueryRow(`SELECT note || ' ' || "the ""id""" FROM notes, sites`).Scan(&got))
	if got != "unsaved second" {
		t.Errorf("got %q", got)
	}
}

func TestLayersFromBeforeSignaturesAreOurs(t *testing.T) {
	t.Parallel()
	old, err := os.ReadFile("testdata/unsigned.gpkg")
	must(t, err)
	path := filepath.Join(t.TempDir(), "old.gpkg")
	must(t, os.WriteFile(path, old, 0o600))
	must(t, Save(path, WGS84, points("sites", "new"), points("reach"), points("demand")))
	wantListing(t, path, map[string]int{"= new": 1, "Layer name": 3, "OGRFeature": 1})
}
