// Package database opens an SQLite file for reading. It works on a copy in memory, so
// the user's file is never locked or written, and may come through gzip or a pipe.
package database

import (
	"bytes"
	"context"
	"database/sql"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strings"

	"modernc.org/sqlite"
	codes "modernc.org/sqlite/lib"
)

// Is reports whether data starts as an SQLite database does.
func Is(data []byte) bool { return bytes.HasPrefix(data, []byte("SQLite format 3\x00")) }

// A DB is a database that cannot be changed. It has the file's tables, but not its
// views, since a view is a program that need never end.
type DB struct {
	pool *sql.DB
	conn *sql.Conn
	// Views are the names of those that were left out.
	Views []string
}

// Open opens the database in data, whose header it may change. Close it after use.
func Open(data []byte) (*DB, error) {
	if err := checkSize(data); err != nil {
		return nil, err
	}
	data[18], data[19] = 1, 1 // A database in memory can have no write-ahead log.
	pool, err := sql.Open("sqlite", ":memory:")
	if err != nil {
		return nil, err
	}
	db := &DB{pool: pool}
	if db.conn, err = pool.Conn(context.Background()); err == nil {
		err = db.load(data)
	}
	if err != nil {
		db.Close()
		return nil, damaged(err)
	}
	return db, nil
}

// checkSize holds the length of the file against the pages that its header counts.
func checkSize(data []byte) error {
	const headerSize = 100
	if !Is(data) || len(data) < headerSize {
		return errors.New("the database is cut short within its header; copy it again")
	}
	pageSize := int64(binary.BigEndian.Uint16(data[16:]))
	if pageSize == 1 {
		pageSize = 1 << 16
	}
	counted := bytes.Equal(data[24:28], data[92:96]) // or an old writer has left the count stale
	if size := pageSize * int64(binary.BigEndian.Uint32(data[28:])); counted && size > int64(len(data)) {
		return fmt.Errorf("the database is cut short: it has %d of its %d bytes; copy it again", len(data), size)
	}
	return nil
}

func (db *DB) load(data []byte) error {
	err := db.conn.Raw(func(driver any) error {
		conn, ok := driver.(interface{ Deserialize([]byte) error })
		if !ok {
			return errors.ErrUnsupported
		}
		return conn.Deserialize(data)
	})
	if err != nil {
		return err
	}
	// No stored value is longer than its file, though a computed one could be.
	if _, err := sqlite.Limit(db.conn, codes.SQLITE_LIMIT_LENGTH, min(len(data)+1<<16, math.MaxInt32)); err != nil {
		return err
	}
	if db.Views, err = db.Strings("SELECT name FROM sqlite_schema WHERE type = 'view'"); err != nil {
		return err
	}
	script := []string{"PRAGMA trusted_schema = OFF"}
	for _, view := range db.Views {
		script = append(script, "DROP VIEW "+Quote(view))
	}
	_, err = db.conn.ExecContext(context.Background(), strings.Join(append(script, "PRAGMA query_only = ON"), ";"))
	return err
}

// Close frees the copy.
func (db *DB) Close() {
	if db.conn != nil {
		_ = db.conn.Close() // Nothing was written.
	}
	_ = db.pool.Close()
}

// Each calls read with every row of a query, and stops at its first error.
func (db *DB) Each(query string, read func(*sql.Rows) error, args ...any) error {
	rows, err := db.conn.QueryContext(context.Background(), query, args...)
	if err != nil {
		return damaged(err)
	}
	defer rows.Close()
	for rows.Next() {
		if err := read(rows); err != nil {
			return err
		}
	}
	return damaged(rows.Err())
}

// Strings returns the one column of a query, with "" for NULL.
func (db *DB) Strings(query string, args ...any) (column []string, err error) {
	err = db.Each(query, func(rows *sql.Rows) error {
		var text sql.NullString
		err := rows.Scan(&text)
		column = append(column, text.String)
		return err
	}, args...)
	return column, err
}

// HasTable reports whether there is a table of that name.
func (db *DB) HasTable(name string) bool {
	found, _ := db.Strings("SELECT name FROM sqlite_schema WHERE type = 'table' AND name = ? COLLATE NOCASE", name) // Open has read this table.
	return found != nil
}

// Quote returns the name of a table or a column as SQL writes it.
func Quote(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

type damagedError struct{ error }

func (e damagedError) Error() string { return "the database is damaged: " + e.error.Error() }

func damaged(err error) error {
	if err == nil || errors.As(err, new(damagedError)) {
		return err
	}
	return damagedError{err}
}
