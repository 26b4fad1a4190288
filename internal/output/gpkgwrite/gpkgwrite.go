// Package gpkgwrite writes layers of features as a GeoPackage, by version 1.3 of the
// Open Geospatial Consortium's standard.
package gpkgwrite

import (
	"cmp"
	"database/sql"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"
	_ "modernc.org/sqlite" // the driver
)

// A System is a coordinate system. It needs a code, a definition or both.
type System struct {
	Name, Authority string
	Code            int
	WKT             string
}

// The systems that every GeoPackage lists.
var (
	Cartesian  = System{"Undefined Cartesian SRS", "NONE", -1, "undefined"}
	geographic = System{"Undefined geographic SRS", "NONE", 0, "undefined"}
	WGS84      = System{"WGS 84", "EPSG", 4326, `GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],` +
		`PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]`}
)

// A Layer is a table of features with one kind of geometry. Its name and columns go
// into SQL as they are, so they must not come from a user.
type Layer struct {
	Name    string
	Type    string   // such as "POINT"
	Columns []string // such as "id TEXT"
	// Rows yields each feature's geometry, which may be nil, and a value for each column.
	Rows iter.Seq2[orb.Geometry, []any]
}

// The file is new and nobody else has it, so it needs no journal.
const schema = `
PRAGMA journal_mode = OFF;
PRAGMA synchronous = OFF;
PRAGMA application_id = 0x47504B47;
PRAGMA user_version = 10300;
CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
	organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
CREATE TABLE gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
	description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
	min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
CREATE TABLE gpkg_geometry_columns (table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name), column_name TEXT NOT NULL,
	geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id),
	z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));`

// Write writes the layers, all in one system. SQLite needs a file, so it builds them in
// a temporary one.
func Write(w io.Writer, system System, layers ...Layer) error {
	file, err := os.CreateTemp("", "grasp-*.gpkg")
	if err != nil {
		return err
	}
	defer func() { _, _ = file.Close(), os.Remove(file.Name()) }()
	db, err := sql.Open("sqlite", file.Name())
	if err != nil {
		return err
	}
	if err := errors.Join(fill(db, system, layers), db.Close()); err != nil {
		return err
	}
	_, err = io.Copy(w, file)
	return err
}

func fill(db *sql.DB, system System, layers []Layer) error {
	if _, err := db.Exec(schema); err != nil {
		return err
	}
	tx, err := db.Begin()
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }() // It does nothing after the commit.

	const firstOwnCode = 100_000 // by GDAL's custom, for a system that has none
	if system.Authority == "" {
		system.Authority, system.Code = "NONE", firstOwnCode
	}
	for _, s := range []System{Cartesian, geographic, WGS84, system} {
		if _, err := tx.Exec("INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES (?, ?, ?, ?, ?, NULL)",
			cmp.Or(s.Name, "unnamed"), s.Code, s.Authority, s.Code, cmp.Or(s.WKT, "undefined")); err != nil {
			return err
		}
	}
	for _, layer := range layers {
		if err := layer.insert(tx, system.Code); err != nil {
			return fmt.Errorf("layer %s: %w", layer.Name, err)
		}
	}
	return tx.Commit()
}

func (l Layer) insert(tx *sql.Tx, system int) error {
	if _, err := tx.Exec(fmt.Sprintf("CREATE TABLE %s (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom %s, %s)",
		l.Name, l.Type, strings.Join(l.Columns, ", "))); err != nil {
		return err
	}
	insert, err := tx.Prepare(fmt.Sprintf("INSERT INTO %s VALUES (NULL, ?%s)", l.Name, strings.Repeat(", ?", len(l.Columns))))
	if err != nil {
		return err
	}
	defer insert.Close()
	var extent *orb.Bound
	for shape, values := range l.Rows {
		row := append([]any{nil}, values...)
		if shape != nil {
			if row[0], err = encode(shape, system); err != nil {
				return err
			}
			extent = new(shape.Bound().Union(*cmp.Or(extent, new(shape.Bound()))))
		}
		if _, err := insert.Exec(row...); err != nil {
			return err
		}
	}
	contents := []any{l.Name, l.Name, system, nil, nil, nil, nil}
	if extent != nil {
		contents = append(contents[:3], extent.Left(), extent.Bottom(), extent.Right(), extent.Top())
	}
	if _, err := tx.Exec(`INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id, min_x, min_y, max_x, max_y)
		VALUES (?, 'features', ?, ?, ?, ?, ?, ?)`, contents...); err != nil {
		return err
	}
	_, err = tx.Exec("INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', ?, ?, 0, 0)", l.Name, l.Type, system)
	return err
}

// encode returns well-known binary after the standard's header: version 0, little-endian,
// without an envelope.
func encode(shape orb.Geometry, system int) ([]byte, error) {
	body, err := wkb.Marshal(shape, binary.LittleEndian)
	return append(binary.LittleEndian.AppendUint32([]byte{'G', 'P', 0, 1}, uint32(int32(system))), body...), err
}
