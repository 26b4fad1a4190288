package format_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/grasp/grasp/format"
)

func TestReadOutside(t *testing.T) {
	want := []format.OutsideRun{{Instance: "a", Algorithm: "GA", Value: -1.5, Seconds: 2}, {Instance: "b", Algorithm: "GA"}}
	for text, fault := range map[string]string{
		"instance,algorithm,value,seconds\na,GA,-1.5,2\nb,GA,0,\nc,GA,-,\n":                        "",
		"\uFEFFMethod;Instance;Seed;Seconds;Value\r\nGA;a;1;2;-1,5\r\nGA;b;1;NA;0\r\nGA;c;1;;\r\n": "",
		"instance,GA,tabu\na,1,2\n":                               ":1: outside results need the columns",
		"instance,algorithm,value\na,GA,1\nb,GA,many\n":           ":3: ",
		"instance,algorithm,value\na,GA,1\nb,,2\n":                ":3: a result needs",
		"instance,algorithm,seed,value\na,GA,7,1\na,GA,7,2\n":     "is on line 2 already",
		"instance,algorithm,value,seconds\na,GA,1,2\nb,GA,1,-2\n": ":3: seconds",
		"instance,algorithm,value\na,GA,\n":                       "no results",
	} {
		file := filepath.Join(t.TempDir(), "theirs.csv")
		if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		got, err := format.ReadOutside(file)
		if fault == "" && (err != nil || !slices.Equal(got, want)) || fault != "" && (err == nil || !strings.Contains(err.Error(), fault)) {
			t.Errorf("%q gives %+v and the error %v; want the error %q", text, got, err, fault)
		}
	}
}
