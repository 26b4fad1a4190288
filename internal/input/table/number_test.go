package table

import (
	"slices"
	"testing"
)

func TestShortcutsEqualAnyReadings(t *testing.T) {
	for _, whole := range []string{"", "0", "1", "-1", "012", "123", "-123", "1234", "1.234", "-"} {
		for _, mark := range []string{"", ".", ","} {
			for _, fraction := range []string{"", "5", "000", "567", "5678"} {
				cell := whole + mark + fraction
				point, comma := readings(cell)
				if wantPoint, wantComma := anyReadings(cell); point != wantPoint || comma != wantComma {
					t.Errorf("%q is read as %q and %q, want %q and %q", cell, point, comma, wantPoint, wantComma)
				}
			}
		}
	}
}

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
		if x, ok := smallWhole(text); ok && text != "" {
			if want, err := ParseNumber(text); x != want || err != nil {
				t.Errorf("%q is %g, want %g", text, x, want)
			}
		}
	})
}

// Any cell splits into items that are not empty, and any quantity has a unit and no sign.
func FuzzListsAndQuantities(f *testing.F) {
	for _, seed := range []string{`['a', "b\"", (1, 2)]`, "c(1, 2)", "a; b;", "[np.int64(1) 2]", "1m30s", "0 days 0:07:36.5", "PT1H", "2:4"} {
		f.Add(seed, ",")
		f.Add(seed, " ")
	}
	f.Fuzz(func(t *testing.T, cell, sep string) {
		if sep != "" && slices.Contains(AppendList(nil, cell, sep), "") {
			t.Errorf("%q at %q has an empty item", cell, sep)
		}
		if x, unit, err := ParseQuantity(cell, ParseNumber); err == nil && (x < 0 || unit.Base() == "") {
			t.Errorf("%q is %g %q", cell, x, unit)
		}
	})
}
