package database_test

import (
	"database/sql"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/grasp/grasp/internal/input/database"
)

func made(t *testing.T, script string) []byte {
	t.Helper()
	name := filepath.Join(t.TempDir(), "db")
	db, err := sql.Open("sqlite", name)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := db.Exec(script); err != nil {
		t.Fatal(err)
	}
	if err := db.Close(); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestReadsTablesOnly(t *testing.T) {
	db, err := database.Open(made(t, `PRAGMA journal_mode = WAL; CREATE TABLE "a ""b" (x); INSERT INTO "a ""b" VALUES ('y'), (NULL);
		CREATE VIEW endless AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT max(i) FROM n`))
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	if got, err := db.Strings("SELECT x FROM " + database.Quote(`a "b`)); err != nil || !slices.Equal(got, []string{"y", ""}) {
		t.Errorf("got %q, %v", got, err)
	}
	if !db.HasTable(`A "B`) || db.HasTable("endless") || !slices.Equal(db.Views, []string{"endless"}) {
		t.Errorf("the tables are wrong, or the views %q", db.Views)
	}
	for _, query := range []string{"SELECT * FROM endless", `DELETE FROM "a ""b"`, "SELECT zeroblob(100000000)"} {
		if _, err := db.Strings(query); err == nil {
			t.Errorf("%s ran", query)
		}
	}
}

func TestRefusesWhatIsCutShort(t *testing.T) {
	data := made(t, "CREATE TABLE a (x); INSERT INTO a VALUES (1)")
	for _, size := range []int{16, 99, 100, len(data) - 1} {
		if _, err := database.Open(data[:size]); err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Errorf("%d bytes: %v", size, err)
		}
	}
}
