package crs

import (
	"cmp"
	"database/sql"
	"flag"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/grasp/grasp/internal/input/database"
)

var update = flag.Bool("update", false, "add the names in PROJ's database to datums.txt")

// projNames returns the names that EPSG and Esri have for each datum in PROJ's database, EPSG's first.
func projNames(t *testing.T) map[string][]string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(cmp.Or(os.Getenv("PROJ_DATA"), "/usr/share/proj"), "proj.db"))
	if err != nil {
		t.Skip("PROJ is not installed")
	}
	db, err := database.Open(data)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	names := map[string][]string{}
	err = db.Each(`SELECT d.name, a.alt_name FROM geodetic_datum d JOIN alias_name a USING (auth_name, code)
		WHERE table_name = 'geodetic_datum' AND auth_name = 'EPSG' AND source = 'ESRI' AND NOT deprecated`, func(rows *sql.Rows) error {
		var name, alias string
		err := rows.Scan(&name, &alias)
		names[name] = append(names[name], alias)
		return err
	})
	if err != nil || len(names) < 400 {
		t.Fatalf("got %d datums, %v", len(names), err)
	}
	return names
}

func TestDatumNames(t *testing.T) {
	names := projNames(t)
	if *update {
		addNames(t, names)
		return
	}
	owners := map[string]string{}
	for name, aliases := range names {
		key := datumKey(name)
		for _, alias := range aliases {
			if datumKey(alias) != key {
				t.Errorf("%s is %s, but %s is %s", name, key, alias, datumKey(alias))
			}
		}
		plain, _, _ := strings.Cut(strings.TrimSuffix(name, "+"), " (") // without its meridian; CH1903+ is within 2 m of CH1903
		if other := owners[key]; key != modernDatum && other != "" && other != plain {
			t.Errorf("%s and %s are both %s", plain, other, key)
		}
		owners[key] = plain
	}
}

// addNames keeps the names that are there, since layers outlive the releases that spelt them so.
func addNames(t *testing.T, names map[string][]string) {
	t.Helper()
	usual := maps.Clone(usualNames())
	for _, name := range slices.Sorted(maps.Keys(names)) {
		for _, alias := range names[name] {
			a, b := foldDatum(name), foldDatum(alias)
			if a, b = cmp.Or(usual[a], a), cmp.Or(usual[b], b); a == b || modernDatums.MatchString(a) && modernDatums.MatchString(b) {
				continue
			} else if modernDatums.MatchString(b) {
				a, b = b, a
			}
			usual[b] = a
			for other, its := range usual {
				if its == b {
					usual[other] = a
				}
			}
		}
	}
	lines := map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(usual)) {
		lines[usual[name]] = cmp.Or(lines[usual[name]], usual[name]) + " " + name
	}
	const head = "# The names of datums in IOGP's EPSG dataset and in Esri's, as PROJ's database pairs them. go generate adds to it.\n"
	if err := os.WriteFile("datums.txt", []byte(head+strings.Join(slices.Sorted(maps.Values(lines)), "\n")+"\n"), 0o600); err != nil {
		t.Fatal(err)
	}
}
