// Package gpkgwrite writes layers of features as a GeoPackage, by version 1.3 of the
// Open Geospatial Consortium's standard, or puts them into one that exists.
package gpkgwrite

import (
	"cmp"
	"database/sql"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"
	_ "modernc.org/sqlite" // the driver

	"github.com/grasp/grasp/internal/input/database"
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

// A Layer is a table of features with one kind of geometry.
type Layer struct {
	Name string
	Type string // such as "POINT"
	// Columns are each a name, a blank and a type, as in "id TEXT". The name may be any text but fid and geom.
	Columns []string
	// Rows yields each feature's geometry, which may be nil, and a value for each column.
	Rows iter.Seq2[orb.Geometry, []any]
}

// A file that is new, and that nobody else has, needs no journal.
const newFile = `
PRAGMA journal_mode = OFF;
PRAGMA synchronous = OFF;
PRAGMA application_id = 0x47504B47;
PRAGMA user_version = 10300;
CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
	organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
CREATE TABLE gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
	description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
	min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));`

// A GeoPackage of tiles alone lacks this table.
const geometryColumns = `
CREATE TABLE IF NOT EXISTS gpkg_geometry_columns (table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name), column_name TEXT NOT NULL,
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
	err = transact(file.Name(), newFile, func(tx *sql.Tx) error {
		for _, s := range []System{Cartesian, geographic, WGS84} {
			if err := s.insert(tx, s.Code); err != nil {
				return err
			}
		}
		return fill(tx, system, layers)
	})
	if err == nil {
		_, err = io.Copy(w, file)
	}
	return err
}

// transact runs a script on the database at path, and then makes a change, whole or not at all.
func transact(path, script string, change func(*sql.Tx) error) (err error) {
	if path, err = filepath.EvalSymlinks(path); err == nil {
		path, err = filepath.Abs(path)
	}
	if err != nil {
		return err
	}
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: "mode=rw&_txlock=immediate"}
	db, err := sql.Open("sqlite", address.String())
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, db.Close()) }()
	if _, err := db.Exec(script); err != nil {
		return err
	}
	tx, err := db.Begin()
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }() // It does nothing after the commit.
	if err := change(tx); err != nil {
		return err
	}
	return tx.Commit()
}

func fill(tx *sql.Tx, system System, layers []Layer) error {
	id, err := system.register(tx)
	if err == nil {
		_, err = tx.Exec(geometryColumns)
	}
	if err != nil {
		return err
	}
	for _, layer := range layers {
		if err := layer.insert(tx, id); err != nil {
			return fmt.Errorf("layer %s: %w", layer.Name, err)
		}
	}
	return nil
}

// register returns the id that the system has in the file, to which it adds the system if need be.
func (s System) register(tx *sql.Tx) (id int, err error) {
	const firstOwnID = 100_000 // by GDAL's custom, for a system that has no code
	known, wanted := "organization = ?1 COLLATE NOCASE AND organization_coordsys_id = ?2", s.Code
	if s.Authority == "" || s.Authority == "NONE" && s.Code > 0 {
		known, wanted, s.Authority = "definition = ?3", firstOwnID, ""
	}
	err = tx.QueryRow("SELECT srs_id FROM gpkg_spatial_ref_sys WHERE "+known, s.Authority, s.Code, s.WKT).Scan(&id)
	if !errors.Is(err, sql.ErrNoRows) {
		return id, err
	}
	if err := tx.QueryRow("SELECT iif(sum(srs_id = ?1), max(max(srs_id) + 1, ?2), ?1) FROM gpkg_spatial_ref_sys", wanted, firstOwnID).Scan(&id); err != nil {
		return 0, err
	}
	if s.Authority == "" {
		s.Authority, s.Code = "NONE", id
	}
	return id, s.insert(tx, id)
}

func (s System) insert(tx *sql.Tx, id int) error {
	columns, values := "srs_name, srs_id, organization, organization_coordsys_id, definition", "?, ?, ?, ?, ?"
	if has(tx, "pragma_table_info('gpkg_spatial_ref_sys') WHERE name = 'definition_12_063'") { // An extension's, which may not be NULL.
		columns, values = columns+", definition_12_063", values+", 'undefined'"
	}
	_, err := tx.Exec("INSERT INTO gpkg_spatial_ref_sys ("+columns+") VALUES ("+values+")", cmp.Or(s.Name, "unnamed"), id, s.Authority, s.Code, cmp.Or(s.WKT, "undefined"))
	return err
}

// has reports whether there is a row in a source. A table that is missing has none.
func has(tx *sql.Tx, source string, args ...any) bool {
	return tx.QueryRow("SELECT 1 FROM "+source, args...).Scan(new(int)) == nil
}

func (l Layer) insert(tx *sql.Tx, system int) error {
	columns := []string{"fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL", "geom " + l.Type}
	for _, column := range l.Columns {
		blank := strings.LastIndexByte(column, ' ')
		columns = append(columns, database.Quote(column[:blank])+column[blank:])
	}
	if _, err := tx.Exec(fmt.Sprintf("CREATE TABLE %s (%s)", database.Quote(l.Name), strings.Join(columns, ", "))); err != nil {
		return err
	}
	insert, err := tx.Prepare(fmt.Sprintf("INSERT INTO %s VALUES (NULL, ?%s)", database.Quote(l.Name), strings.Repeat(", ?", len(l.Columns))))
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
	contents := []any{l.Name, signature(l.Name), system, nil, nil, nil, nil}
	if extent != nil {
		contents = append(contents[:3], extent.Left(), extent.Bottom(), extent.Right(), extent.Top())
	}
	// The identifier is a title, which another layer may have.
	if _, err := tx.Exec(`INSERT INTO gpkg_contents (table_name, data_type, identifier, description, srs_id, min_x, min_y, max_x, max_y)
		VALUES (?1, 'features', iif(?1 IN (SELECT identifier FROM gpkg_contents), NULL, ?1), ?2, ?3, ?4, ?5, ?6, ?7)`, contents...); err != nil {
		return err
	}
	_, err = tx.Exec("INSERT INTO gpkg_geometry_columns (table_name, column_name, geometry_type_name, srs_id, z, m) VALUES (?, 'geom', ?, ?, 0, 0)", l.Name, l.Type, system)
	return err
}

// encode returns well-known binary after the standard's header: version 0, little-endian,
// without an envelope.
func encode(shape orb.Geometry, system int) ([]byte, error) {
	body, err := wkb.Marshal(shape, binary.LittleEndian)
	return append(binary.LittleEndian.AppendUint32([]byte{'G', 'P', 0, 1}, uint32(int32(system))), body...), err
}
