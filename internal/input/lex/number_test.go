package lex

import (
	"testing"

	"pgregory.net/rapid"
)

func TestShortcutsEqualAnyReadings(t *testing.T) {
	for _, whole := range []string{"", "0", "1", "-1", "012", "123", "-123", "1234", "1.234", "-"} {
		for _, mark := range []string{"", ".", ","} {
			for _, fraction := range []string{"", "5", "000", "567", "5678"} {
				cell := whole + mark + fraction
				point, comma := Readings(cell)
				if wantPoint, wantComma := anyReadings(cell); point != wantPoint || comma != wantComma {
					t.Errorf("%q is read as %q and %q, want %q and %q", cell, point, comma, wantPoint, wantComma)
				}
			}
		}
	}
}

func TestSmallDecimalEqualsParseNumber(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cell := rapid.StringMatching(`[0-9]{0,9}\.?[0-9.,e]{0,9}`).Draw(t, "cell")
		if x, ok := SmallDecimal(cell); ok {
			point, comma := Readings(cell)
			if want, err := ParseNumber(cell); err != nil || x != want || point != cell || comma != "" {
				t.Fatalf("%q is %v, want %v, %v; its readings are %q and %q", cell, x, want, err, point, comma)
			}
		}
	})
}
