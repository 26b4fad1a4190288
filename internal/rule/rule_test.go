package rule_test

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/internal/rule"
	"github.com/grasp/grasp/problem"
	"github.com/grasp/grasp/report"
)

// A field that only one side has would be dropped without a word.
func TestThePublicFacesHaveTheFieldsOfStated(t *testing.T) {
	shown := map[string]bool{}
	for _, face := range []reflect.Type{reflect.TypeFor[format.Rules](), reflect.TypeFor[report.Rules]()} {
		for field := range face.Fields() {
			if _, ok := reflect.TypeFor[rule.Stated]().FieldByName(field.Name); !ok {
				t.Errorf("%s has %s, which rule.Stated lacks", face, field.Name)
			}
			shown[field.Name] = true
		}
	}
	for field := range reflect.TypeFor[rule.Stated]().Fields() {
		if !shown[field.Name] {
			t.Errorf("neither format.Rules nor report.Rules has %s", field.Name)
		}
	}
}

// examples has a value for each flag.
var examples = map[string]string{
	"levels": "1,0.5", "times": "2", "bands": "400:1,800:0.5", "quota": "north=1..3", "groups": "groups.csv", "apart": "750", "disjoint": "",
	"by": "district", "floor": "north=0.6", "add": "3", "close": "2", "move": "1",
}

func parse(t *testing.T, flags ...string) (s rule.Stated) {
	t.Helper()
	share := func(text string) (float64, error) { return strconv.ParseFloat(text, 64) }
	numbers := rule.Numbers{
		Count: func(text string, _ int) (int, error) { return strconv.Atoi(text) }, Share: share,
		Quantity: func(text string) (float64, string, error) { x, err := share(text); return x, "m", err },
	}
	for _, f := range rule.Flags() {
		if text, ok := examples[f.Name]; !ok {
			t.Fatalf("there is no example of %s", f.Name)
		} else if slices.Contains(flags, f.Name) {
			if err := f.Parse(&s, text, numbers); err != nil {
				t.Fatal(err)
			}
		}
	}
	return s
}

func TestEachFlagReachesTheReaderAndServesAsADefault(t *testing.T) {
	for name := range examples {
		s := parse(t, name)
		if reflect.ValueOf(s).IsZero() {
			t.Errorf("%s states nothing", name)
		}
		if back := rule.As[rule.Stated](rule.As[format.Rules](s)); !reflect.DeepEqual(back, s) {
			t.Errorf("%s: %+v comes back as %+v", name, s, back)
		}
		if got := (rule.Stated{}).Or(s, problem.Rules{}); !reflect.DeepEqual(got, s) {
			t.Errorf("%s: the default %+v becomes %+v", name, s, got)
		}
	}
}

func TestWords(t *testing.T) {
	s := parse(t, "levels", "quota", "apart", "disjoint", "by", "floor", "add", "move")
	s.Change.From = []string{"a", "b"}
	if want := "levels 1, 0.5; quota north=1..3; 750m apart; disjoint; floor north=60%; from today's 2, add 3, move 1"; s.String() != want {
		t.Errorf("got %q, want %q", s, want)
	}
	metres := func(x float64) string { return fmt.Sprint(x, " m") }
	sentences := s.Sentences(rule.Vocabulary{Site: "clinic", Sites: "clinics", Place: "block", Covers: "reaches", Covered: "reached", Distance: metres, Length: metres})
	if len(sentences) != 6 || sentences[4] != "The share that is reached is at least 60% in north." {
		t.Errorf("got %q", sentences)
	}
}

func TestTheHashAndTheVersionTellRulesApart(t *testing.T) {
	b := problem.NewBuilder()
	b.AddSet("a", "1")
	b.AddSet("b", "2")
	plain, err := b.Build(problem.AtMost(2))
	if err != nil {
		t.Fatal(err)
	}
	floors := func(share float64, groups ...string) problem.Rules {
		return problem.Rules{Floors: []problem.Floor{{Share: share}}, ElementGroups: groups}
	}
	seen := map[string]int{}
	for i, rules := range []problem.Rules{
		{Disjoint: true}, floors(0.5, "n", "s"), floors(0.6, "n", "s"), floors(0.5, "n", "n"), floors(0.5, "n", ""),
		{Change: &problem.Change{}}, {Change: &problem.Change{From: []problem.Set{0}}}, {Change: &problem.Change{From: []problem.Set{1}}},
		{Change: &problem.Change{From: []problem.Set{0}, Add: 1}}, {Change: &problem.Change{From: []problem.Set{0}, Close: 1}},
		{Change: &problem.Change{From: []problem.Set{0}, Move: 1}},
	} {
		p, err := plain.WithRules(rules)
		if err != nil {
			t.Fatal(err)
		}
		var hash strings.Builder
		rule.Hash(p, rule.Hasher{Uint: func(n uint64) { fmt.Fprintln(&hash, n) }, Text: func(s string) { fmt.Fprintln(&hash, s) }})
		if other, ok := seen[hash.String()]; ok {
			t.Errorf("rules %d and %d have one hash", other, i)
		}
		if seen[hash.String()] = i; rule.Version(rules) != rule.FirstVersion+min(i, 1) {
			t.Errorf("rules %d have version %d", i, rule.Version(rules))
		}
	}
}
