package command_test

import (
	"bytes"
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// The flags that info prints give the same problem: in place of those that it was given, and after them.
func TestTheFlagsOfInfoSayTheSame(t *testing.T) {
	for dir, table := range map[string]string{"../testdata/exports": "tables.csv", "../testdata/places": "places.csv"} {
		data, err := os.ReadFile(filepath.Join(dir, table))
		if err != nil {
			t.Fatal(err)
		}
		cases, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		run := func(args ...[]string) ([]byte, error) {
			c := exec.CommandContext(t.Context(), "grasp", slices.Concat(args...)...)
			c.Dir, c.Env = dir, append(os.Environ(), "GORACE=atexit_sleep_ms=0")
			return c.Output()
		}
		question, convert := regexp.MustCompile(` (-k|--cover|--minimize|--start|--include|--include-from) \S+`), []string{"convert", "--to", "json"}
		for _, c := range cases[1:] {
			if strings.Contains(c[2], "refused") {
				continue
			}
			given := strings.Fields(question.ReplaceAllString(c[1], ""))
			info, err := run([]string{"info", "--json"}, given)
			if err != nil {
				t.Fatalf("%s: %v", given, err)
			}
			flags := decoded[struct{ Reading struct{ Flags []string } }](t, info).Reading.Flags
			want, _ := run(convert, given)
			for _, before := range [][]string{given[:1], given} {
				if got, err := run(convert, before, flags); err != nil || !bytes.Equal(got, want) {
					t.Errorf("%s %s: got %s, %v; want %s", before, flags, got, err, want)
				}
			}
		}
	}
}
