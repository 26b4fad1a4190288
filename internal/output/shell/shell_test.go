package shell

import (
	"slices"
	"testing"
)

func TestSplit(t *testing.T) {
	for text, want := range map[string][]string{
		"":                           nil,
		" a.csv  -k\t3 ":             {"a.csv", "-k", "3"},
		`'a b.csv' --include "it's"`: {"a b.csv", "--include", "it's"},
		`a\ b "c\"d" '' x=' y'`:      {"a b", `c"d`, "", "x= y"},
		`C:\data\a.csv`:              {`C:\data\a.csv`},
	} {
		if got, err := Split(text); err != nil || !slices.Equal(got, want) {
			t.Errorf("Split(%q) = %q, %v; want %q", text, got, err, want)
		}
	}
}
