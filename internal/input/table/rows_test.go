package table

import (
	"testing"

	"github.com/grasp/grasp/internal/input/lex"
)

func FuzzFastPathsEqualPlainOnes(f *testing.F) {
	for _, seed := range []string{"a b,c", " a ,b", `="0",1`, `5" x`, "a\tb c\n", "é,\u00a0", "007", "9007199254740993"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, d := range Delimiters {
			if cell, rest, ok := cutPlainCell(text, d.Char); ok {
				if wantCell, wantRest, wantOK := cutCell(text, d.Char); cell != wantCell || rest != wantRest || !wantOK {
					t.Errorf("%q at %q is %q and %q, want %q and %q", text, d.Char, cell, rest, wantCell, wantRest)
				}
			}
		}
		if x, ok := lex.SmallWhole(text); ok && text != "" {
			if want, err := lex.ParseNumber(text); x != want || err != nil {
				t.Errorf("%q is %g, want %g", text, x, want)
			}
		}
	})
}
