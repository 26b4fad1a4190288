package layer

import (
	"encoding/csv"
	"encoding/hex"
	"io/fs"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/paulmach/orb"
)

// cells have geometries, with their centroids.
var cells = map[string]orb.Point{
	"POINT (1 2)": {1, 2}, "point(1  2)": {1, 2}, "POINT Z (1 2 3)": {1, 2}, "POINTM(1 2 3)": {1, 2}, "POINT ZM (1 2 3 4)": {1, 2}, "POINT (1e0 2 3)": {1, 2},
	"SRID=4326;POINT(1 2)": {1, 2}, "MULTIPOINT (0 0, 2 4)": {1, 2}, "MULTIPOINT Z ((0 0 1), (2 4 1))": {1, 2},
	"LINESTRING (0 0, 3 0, 4 0)": {2, 0}, "LINESTRING (1 2, 1 2)": {1, 2}, "MULTILINESTRING ((0 0, 2 0), (0 4, 2 4))": {1, 2},
	"POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0), (0 0, 2 0, 2 2, 0 2, 0 0))":                                   {7. / 3, 7. / 3},
	"POLYGON Z ((0 0 9, 0 4 9, 2 4 9, 2 0 9, 0 0 9))":                                                  {1, 2},
	"POLYGON ((0 0, 2 4, 0 0, 0 0))":                                                                   {1, 2},
	"MULTIPOLYGON (((0 0, 1 0, 1 1, 0 1, 0 0)), ((4 0, 4 1, 7 1, 7 0, 4 0)))":                          {4.25, 0.5},
	"MULTIPOLYGON (((177 0, 180 0, 180 2, 177 2, 177 0)), ((-180 0, -179 0, -179 2, -180 2, -180 0)))": {179, 1},
	"GEOMETRYCOLLECTION (POINT (9 9), POLYGON ((0 0, 0 4, 2 4, 2 0, 0 0)))":                            {1, 2},
	"0101000020E6100000000000000000F03F0000000000000040":                                               {1, 2},
	"01e9030000000000000000f03f00000000000000400000000000000840":                                       {1, 2},
	"00000000013FF00000000000004000000000000000":                                                       {1, 2},
	"0101000060E6100000000000000000F03F00000000000000400000000000001440":                               {1, 2},
	"01D1070000000000000000F03F00000000000000400000000000001440":                                       {1, 2},
	"0000000BB93FF0000000000000400000000000000040000000000000004000000000000000":                       {1, 2},
	`{"type": "Point", "coordinates": [1, "2", 3]}`:                                                    {1, 2},
}

func TestCentroidsOfCells(t *testing.T) {
	for cell, want := range cells {
		shape, _, err := ParseCell(cell)
		if err != nil || !IsShape(cell) {
			t.Errorf("%s: %v, looks like a shape: %t", cell, err, IsShape(cell))
		} else if got := Centroid(shape, true); !(math.Hypot(got[0]-want[0], got[1]-want[1]) < 1e-9) {
			t.Errorf("%s: got %v, want %v", cell, got, want)
		}
	}
	for _, cell := range []string{"POINT EMPTY", "MULTIPOLYGON Z EMPTY", `{"type": "Point", "coordinates": []}`, "0101000000000000000000F87F000000000000F87F"} {
		if shape, _, err := ParseCell(cell); shape != nil || err != nil {
			t.Errorf("%s: got %v, %v", cell, shape, err)
		}
	}
	for _, cell := range []string{
		"POINT (1)", "POINT (1,5 2,5)", "POINT (1 NaN)", "POLYGON ((0 0, 1 0, 1", "POLYGON ((0 0, 1 0, 1 1, 0 0)", "CIRCULARSTRING (0 0, 1 1, 2 0)", "0101000000000000000000F03F",
		`{"type": "Point", "coordinates": [1]}`, `{"type": "Point", "coordinates": ["1", "x"]}`, `{"type": "Point", "coordinates": [1, null]}`, `{"type": "LineString", "coordinates": [[1, 2], []]}`,
	} {
		if shape, _, err := ParseCell(cell); err == nil {
			t.Errorf("%s: got %v", cell, shape)
		}
	}
}

func TestSystemsInCells(t *testing.T) {
	for _, cell := range []string{
		"SRID=3857;POINT(1 2)", "0101000060110F0000000000000000F03F00000000000000400000000000001440",
		`{"type":"Point","crs":{"type":"name","properties":{"name":"EPSG:3857"}},"coordinates":[1,2]}`,
		`{"type":"Point","coordinates":[1,2],"crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::3857"}}}`,
	} {
		if _, code, err := ParseCell(cell); code != 3857 || err != nil {
			t.Errorf("%s: got %d, %v", cell, code, err)
		}
	}
}

func checkShape(t *testing.T, shape orb.Geometry) {
	t.Helper()
	if shape == nil {
		return
	}
	if centre := Centroid(shape, true); !(math.Abs(centre[0])+math.Abs(centre[1]) < math.MaxFloat64) {
		t.Fatalf("the centroid of %v is %v", shape, centre)
	}
}

func FuzzCell(f *testing.F) {
	for cell := range cells {
		f.Add(cell)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		if shape, _, err := ParseCell(cell); err == nil {
			checkShape(t, shape)
		}
	})
}

func FuzzBlob(f *testing.F) {
	for _, body := range []string{"0101000000000000000000F03F0000000000000040", "01070000000100000001030000000100000001000000000000000000F03F0000000000000040"} {
		data, _ := hex.DecodeString("47500001E6100000" + body)
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, blob []byte) {
		if shape, err := parseBlob(blob); err == nil {
			checkShape(t, shape)
		}
	})
}

func FuzzShapefile(f *testing.F) {
	sample := func(extension string) []byte {
		data, err := os.ReadFile("../../../testdata/places/towns" + extension)
		if err != nil {
			f.Fatal(err)
		}
		return data
	}
	f.Add(sample(".shp"), sample(".shx"), sample(".dbf"), "UTF-8")
	f.Add(sample(".shp"), []byte{}, sample(".dbf"), "")
	f.Fuzz(func(t *testing.T, shp, shx, dbf []byte, cpg string) {
		l, err := ReadShapefile(shp, func(extension string) ([]byte, error) {
			if data, ok := map[string][]byte{".shx": shx, ".dbf": dbf, ".cpg": []byte(cpg)}[extension]; ok {
				return data, nil
			}
			return nil, fs.ErrNotExist
		}, Settings{})
		if err != nil {
			return
		}
		for _, shape := range l.Shapes {
			checkShape(t, shape)
		}
		rows := csv.NewReader(strings.NewReader(l.Rows.String()))
		rows.Comma, rows.FieldsPerRecord = '\t', len(l.Fields)+1
		records, err := rows.ReadAll()
		if err != nil {
			t.Fatalf("the rows of %d fields: %v", len(l.Fields), err)
		}
		features := len(records)
		if features != len(l.Shapes) {
			t.Fatalf("%d rows for %d shapes", features, len(l.Shapes))
		}
	})
}

func FuzzShape(f *testing.F) {
	f.Add(append([]byte{5, 36: 1, 40: 4, 47: 0}, make([]byte, 64)...))
	f.Add(append([]byte{8, 36: 2, 39: 0}, make([]byte, 32)...))
	f.Fuzz(func(t *testing.T, record []byte) {
		shape, _ := parseShape(record)
		if shape, err := Checked(shape); err == nil {
			checkShape(t, shape)
		}
	})
}
