package gpkgwrite

// This file puts layers into a GeoPackage that has others.

import (
	"database/sql"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"

	"modernc.org/sqlite"
	codes "modernc.org/sqlite/lib"

	"github.com/grasp/grasp/internal/input/database"
	"github.com/grasp/grasp/internal/output/atomicfile"
)

// Save writes the layers to a file, whole or not at all. In a GeoPackage that is there, they take
// the place of those that this package wrote before, and all else stays.
//
// That file is changed in place, under SQLite's journal and locks. A copy would lose the
// edits that a GIS still has in the write-ahead log, or makes meanwhile.
func Save(path string, system System, layers ...Layer) error {
	if !hasContent(path) {
		return atomicfile.Write(path, func(w io.Writer) error { return Write(w, system, layers...) })
	}
	var names []string
	for _, l := range layers {
		names = append(names, l.Name)
	}
	return update(path, names, func(tx *sql.Tx, ours []string) error {
		for _, name := range ours {
			if err := drop(tx, name); err != nil {
				return err
			}
		}
		return fill(tx, system, layers)
	})
}

// Check returns the error that would keep [Save] from starting on layers of these names. It changes nothing.
func Check(path string, names ...string) error {
	if err := atomicfile.Check(path); err != nil || !hasContent(path) {
		return err
	}
	return update(path, names, func(*sql.Tx, []string) error { return nil })
}

func hasContent(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && info.Size() > 0
}

// update makes a change to a GeoPackage in which each of the names is free, or that of a layer of ours.
func update(path string, names []string, change func(tx *sql.Tx, ours []string) error) error {
	const settings = "PRAGMA busy_timeout = 3000" // milliseconds, for a GIS to finish drawing
	errOtherFile := errors.New("the file that is there is no GeoPackage, or a damaged one; choose another name, or delete it")
	err := transact(path, settings, func(tx *sql.Tx) error {
		if !has(tx, "pragma_table_info('gpkg_contents')") {
			return errOtherFile
		}
		ours, err := ownLayers(tx)
		if err != nil {
			return err
		}
		for _, name := range names {
			if !slices.Contains(ours, name) && has(tx, "sqlite_schema WHERE name = ? COLLATE NOCASE", name) {
				return fmt.Errorf("it has a layer %q that grasp did not write, which would be lost; choose another file, or rename that layer", name)
			}
		}
		return change(tx, ours)
	})
	if err == nil {
		return nil
	}
	if cause, ok := errors.AsType[*sqlite.Error](err); ok {
		switch cause.Code() & 0xff { // without its extended part
		case codes.SQLITE_NOTADB, codes.SQLITE_CORRUPT:
			err = errOtherFile
		case codes.SQLITE_BUSY:
			err = errors.New("another program is editing it; save or close it there")
		}
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

// signature is the description of a layer that we wrote. It has the name, so a layer that a user renames is the user's.
func signature(name string) string {
	return fmt.Sprintf("Written by grasp as %q. Rename it to keep it from the next answer.", name)
}

// unsignedLayer is the very statement that made each layer before layers were signed. A GIS quotes its names.
var unsignedLayer = regexp.MustCompile(`^CREATE TABLE (sites|reach|demand) \(fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom [A-Z]+, id TEXT, ` +
	`(rank MEDIUMINT, status TEXT, gain REAL, loss REAL, cost REAL, served REAL, radius REAL|` +
	`weight REAL, covered BOOLEAN, count MEDIUMINT, sets TEXT, nearest TEXT, distance REAL)\)$`)

func ownLayers(tx *sql.Tx) (names []string, _ error) {
	rows, err := tx.Query("SELECT name, ifnull(description, ''), sql FROM gpkg_contents JOIN sqlite_schema ON name = table_name AND type = 'table'")
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	for rows.Next() {
		var name, description, statement string
		if err := rows.Scan(&name, &description, &statement); err != nil {
			return nil, err
		}
		if description == signature(name) || unsignedLayer.MatchString(statement) {
			names = append(names, name)
		}
	}
	return names, rows.Err()
}

// drop removes a layer with what a GIS has derived from its rows: their index and their count. Its styles
// stay, and so does what the user has said of it as metadata.
func drop(tx *sql.Tx, layer string) error {
	if _, err := tx.Exec("DROP TABLE " + database.Quote(layer) + "; DROP TABLE IF EXISTS " + database.Quote("rtree_"+layer+"_geom")); err != nil {
		return err
	}
	for _, register := range []string{"gpkg_ogr_contents", "gpkg_extensions", "gpkg_data_columns", "gpkg_geometry_columns", "gpkg_contents"} {
		if !has(tx, "pragma_table_info(?)", register) {
			continue
		}
		if _, err := tx.Exec("DELETE FROM "+register+" WHERE table_name = ? COLLATE NOCASE", layer); err != nil {
			return err
		}
	}
	return nil
}
