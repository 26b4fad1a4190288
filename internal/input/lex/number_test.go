package lex

import "testing"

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
