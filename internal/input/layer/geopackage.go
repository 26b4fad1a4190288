package layer

import (
	"bytes"
	"cmp"
	"database/sql"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/paulmach/orb"

	"github.com/grasp/grasp/internal/input/database"
	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/output/shell"
)

// IsGeoPackage reports whether data is an SQLite file that is marked as one, or has its table of contents.
func IsGeoPackage(data []byte) bool {
	const mark, firstPages = 68, 1 << 16 // where the application's id stands; bytes that hold the schema
	return database.Is(data) && (len(data) > mark && bytes.HasPrefix(data[mark:], []byte("GP")) || bytes.Contains(data[:min(len(data), firstPages)], []byte("gpkg_contents")))
}

// ReadGeoPackage reads a layer of features, or a table of attributes, by the Open Geospatial Consortium's standard.
func ReadGeoPackage(data []byte, s Settings) (*Layer, error) {
	db, err := database.Open(data)
	if err != nil {
		return nil, err
	}
	defer db.Close()
	const contents = "SELECT table_name FROM gpkg_contents WHERE table_name != 'layer_styles' AND data_type " // QGIS keeps its colours there.
	names, errNames := db.Strings(contents + "IN ('features', 'attributes', 'aspatial')")
	likely, errLikely := db.Strings(contents + "= 'features'")
	l := new(Layer)
	l.Name, err = s.choose(names, likely)
	if err := cmp.Or(errNames, errLikely, err); err != nil {
		return nil, err
	}
	if slices.Contains(db.Views, l.Name) {
		return nil, fmt.Errorf("the layer %s is a view; store it first, with ogr2ogr stored.gpkg %s %s", fault.Quote(l.Name), shell.Quote(s.File), shell.Quote(l.Name))
	}
	var geometry string
	if slices.Contains(likely, l.Name) {
		if geometry, err = l.readSystem(db); err != nil {
			return nil, err
		}
	}
	// Unlike table_info, table_xinfo has the generated columns.
	if l.Fields, err = db.Strings("SELECT name FROM pragma_table_xinfo(?) WHERE hidden != 1 AND name != ? COLLATE NOCASE ORDER BY pk, cid", l.Name, geometry); err != nil {
		return nil, err
	} else if l.Fields == nil {
		return nil, fmt.Errorf("the database is damaged: it lists the layer %s, but has no such table", fault.Quote(l.Name))
	}
	keys, err := db.Strings("SELECT name FROM pragma_table_info(?) WHERE pk = 1", l.Name)
	l.Key = cmp.Or(keys...)
	return l, cmp.Or(err, l.readRows(db, geometry, s.MaxBytes))
}

// readSystem reads the layer's coordinate system, and returns the name of its column of geometry.
func (l *Layer) readSystem(db *database.DB) (geometry string, err error) {
	const ofLayer = " FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) WHERE table_name = ? COLLATE NOCASE"
	columns, err := db.Strings("SELECT column_name"+ofLayer, l.Name)
	if err != nil || cmp.Or(columns...) == "" {
		return "", cmp.Or(err, fmt.Errorf("the database is damaged: the layer %s has no column of geometry", fault.Quote(l.Name)))
	}
	for _, field := range []string{"definition", "definition_12_063", "iif(upper(organization) = 'EPSG', 'EPSG:' || organization_coordsys_id, '')"} {
		texts, _ := db.Strings("SELECT "+field+ofLayer+" AND srs_id > 0 AND srs_name NOT LIKE 'undefined%'", l.Name) // The second is an extension's.
		if text := cmp.Or(texts...); text != "undefined" {
			l.System = cmp.Or(l.System, text)
		}
	}
	return columns[0], nil
}

// An attribute takes a value of any type from a row.
type attribute struct {
	kind lex.Kind
	text string
}

func (a *attribute) Scan(value any) error {
	switch v := value.(type) {
	case int64:
		*a = attribute{lex.NumberCell, strconv.FormatInt(v, 10)}
	case float64:
		*a = attribute{lex.NumberCell, lex.FormatNumber(v)}
	case string:
		*a = attribute{text: strings.ToValidUTF8(v, "\ufffd")}
	case bool:
		*a = attribute{text: strconv.FormatBool(v)}
	case time.Time:
		*a = attribute{text: strings.TrimSuffix(v.Format(time.DateTime), " 00:00:00")}
	default: // NULL, or an attached file
		*a = attribute{}
	}
	return nil
}

func (l *Layer) readRows(db *database.DB, geometry string, bytesLeft int) error {
	var blob sql.RawBytes
	var columns []string
	var targets []any
	row := make([]attribute, len(l.Fields))
	for i, field := range l.Fields {
		columns, targets = append(columns, database.Quote(field)), append(targets, &row[i])
	}
	if geometry != "" {
		columns, targets = append(columns, database.Quote(geometry)), append(targets, &blob)
	}
	number := 0
	return db.Each("SELECT "+strings.Join(columns, ", ")+" FROM "+database.Quote(l.Name), func(rows *sql.Rows) error {
		number++
		if err := rows.Scan(targets...); err != nil {
			return inFeature(number, err)
		}
		for _, a := range row {
			l.Rows.Add(a.kind, a.text)
		}
		if bytesLeft -= len(blob); l.Rows.Size() > bytesLeft { // A column's default value is stored once, for any number of rows.
			return decode.ErrTooLarge
		}
		if geometry != "" {
			shape, err := parseBlob(blob)
			if l.Shapes = append(l.Shapes, shape); err != nil {
				return inFeature(number, err)
			}
		}
		l.EndFeature()
		return nil
	})
}

// parseBlob reads a geometry after the standard's header, whose flags say how long its envelope is.
func parseBlob(blob []byte) (orb.Geometry, error) {
	const header, empty = 8, 1 << 4
	switch {
	case len(blob) == 0:
		return nil, nil
	case len(blob) < header || string(blob[:2]) != "GP":
		return nil, errDamagedShape
	case blob[3]&empty != 0:
		return nil, nil
	}
	envelope := [8]int{0, 32, 48, 48, 64}[blob[3]>>1&7]
	shape, _, err := parseWKB(blob[min(header+envelope, len(blob)):])
	return shape, err
}
