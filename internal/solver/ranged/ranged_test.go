package ranged

import (
	"slices"
	"strings"
	"testing"
)

func TestRanges(t *testing.T) {
	for text, want := range map[string]struct{ lows, defaults string }{
		"swap":                                  {"swap", "swap"},
		"bigstep:p=1..4":                        {"bigstep:p=1", "bigstep"},
		"bigstep:p=1..4, alpha = .1..0.5":       {"bigstep:p=1, alpha = 0.1", "bigstep"},
		"bigstep:p=2,alpha=0..1":                {"bigstep:p=2,alpha=0", "bigstep:p=2"},
		"mine:x=-3..-1,y=2+tabu:moves=1e2..1e3": {"mine:x=-3,y=2+tabu:moves=100", "mine:y=2+tabu"},
		"ils:search=(tabu:moves=5..9),kick=1":   {"ils:search=(tabu:moves=5),kick=1", "ils:search=(tabu),kick=1"},
		"ils:search=tabu:moves=5..9,kick=1":     {"ils:search=tabu:moves=5,kick=1", "ils:search=tabu,kick=1"},
		"auto:with=exchange:p=1..2,drop=3":      {"auto:with=exchange:p=1,drop=3", "auto:with=exchange:drop=3"},
		"auto:with=tabu:moves=1..2,with=swap":   {"auto:with=tabu:moves=1,with=swap", "auto:with=tabu,with=swap"},
		"mine:path=1..2/x":                      {"mine:path=1..2/x", "mine:path=1..2/x"},
	} {
		s, err := Parse(text)
		if lows, defaults := s.Fill(s.Lows()), s.Defaults(); err != nil || lows != want.lows || defaults != want.defaults {
			t.Errorf("%s: got %q and %q (%v), want %q", text, lows, defaults, err, want)
		}
	}
	for text, want := range map[string]string{"a:p=4..1": "write p=1..4", "a:p=1..1e999": "too large"} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestEach(t *testing.T) {
	s, _ := Parse("a:x=1..2,y=-1..1")
	want := []string{"a:x=1,y=-1", "a:x=1,y=0", "a:x=1,y=1", "a:x=2,y=-1", "a:x=2,y=0", "a:x=2,y=1"}
	if got := slices.Collect(s.Each); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
