package compare_test

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/problem"
)

// The folder was written by format version 1, and must never be written again.
const version1 = "../testdata/results"

func TestReadFormatVersion1(t *testing.T) {
	results := load(t, version1)
	records, summary := results.Records(), results.Summary()
	if len(records) != 12 || len(summary.Missing) != 0 || summary.IterationLimit != 3 {
		t.Fatalf("got %d runs of %+v, and %d missing; want 12 of 3 iterations, and none", len(records), summary.Effort, len(summary.Missing))
	}
	r := records[3]
	if r.Instance != "testdata/cases/example.txt" || r.Limit != "k = 3" || r.Name() != "bigstep:p=2 / none" || r.Seed != 2 ||
		r.Iterations != 3 || r.Value != 12 || r.Selected[2].Name != "S5" || r.Selected[2].Gain != 2 ||
		r.Seconds <= 0 || r.BestSeconds <= 0 || r.MeanConstructed <= 0 || r.History[0].Value != 12 {
		t.Errorf("the fourth run is %+v", r)
	}
	if greedy := summary.Cells[0]; greedy.Mean != 11 || greedy.Reference != 12 {
		t.Errorf("greedy on the worked example is %+v", greedy)
	}

	// The runs are enough without the plan.
	bare := t.TempDir()
	store(t, bare, stored(t, version1))
	if got := len(load(t, bare).Summary().Cells); got != len(summary.Cells) {
		t.Errorf("got %d cells without the plan, want %d", got, len(summary.Cells))
	}
}

// If the hash changed, no stored experiment could be resumed.
func TestHashOfFormatVersion1(t *testing.T) {
	b := problem.NewBuilder()
	for _, set := range [][2]string{{"S1", "a b c d e f"}, {"S2", "a b c g h"}, {"S3", "d e f i j"}, {"S4", "g h i"}, {"S5", "k l"}} {
		b.AddSet(set[0], strings.Fields(set[1])...)
	}
	p, err := b.Build(problem.AtMost(3))
	if err != nil {
		t.Fatal(err)
	}
	now := run(t, compare.Experiment{Instances: []compare.Instance{{Name: "example", Problem: p}}, Iterations: 1, Runs: 1})
	if got, want := now.Records()[0].Hash, load(t, version1).Records()[0].Hash; got != want {
		t.Errorf("the worked example's hash is %s, but it was stored as %s", got, want)
	}
}

// A record is put together from several structs. If two of them gave a field one
// name, encoding/json would drop both without a word.
func TestEveryFieldOfARecordIsWritten(t *testing.T) {
	r := load(t, version1).Records()[0]
	r.Reference, r.SecondsLimit, r.Version, r.Subset = 1, 1, "v1", true
	r.Suite, r.Kind, r.Minimize, r.CPUSeconds, r.Items = "small", "maxcut", true, 1, []int{1}
	r.ZeroReference, r.Outside = true, "theirs"
	r.Switches = compare.Switches{NoBound: true, Relink: true, NoRelink: true, NoReactive: true}
	r.Jobs = []grasp.Job{{Name: "first", Turns: 1}}
	data, err := json.Marshal(r)
	if err != nil {
		t.Fatal(err)
	}
	var written map[string]json.RawMessage
	if err := json.Unmarshal(data, &written); err != nil {
		t.Fatal(err)
	}
	if want := leafFields(reflect.TypeFor[compare.Record]()); len(written) != want {
		t.Errorf("a record has %d fields, but %d are written: %s", want, len(written), data)
	}
	for name := range strings.FieldsSeq(`format_version version instance instance_hash limit reference subset constructor local_search
		no_bound relink no_relink no_reactive iteration_limit time_limit value total bound optimal cost selected stop
		iterations best_iteration seed seconds best_seconds mean_constructed mean_improved history jobs`) {
		if written[name] == nil {
			t.Errorf("format version 1 has the field %s, which is not written", name)
		}
	}
}

func leafFields(of reflect.Type) (n int) {
	for field := range of.Fields() {
		if field.Anonymous {
			n += leafFields(field.Type)
		} else if field.IsExported() && field.Tag.Get("json") != "-" {
			n++
		}
	}
	return n
}

func TestHashTellsRulesApart(t *testing.T) {
	b, k := problem.NewBuilder(), problem.AtMost(2)
	for _, set := range []string{"A x y", "B y z", "C x z"} {
		b.SetCost(b.AddSet(set[:1], strings.Fields(set)[1:]...), 0)
	}
	bands := []problem.Band{{Radius: 0, Share: 1}, {Radius: 2, Share: 0.5}}
	quotas := []problem.Quota{{Min: 1}}
	seen := map[string]bool{}
	for _, limit := range []problem.Limit{k, k.And(problem.Budget(0))} {
		for _, rules := range []problem.Rules{
			{}, {Times: 2}, {Times: 3}, {ElementTimes: []int{2, 1, 1}}, {Levels: []float64{1, 0.5}}, {Disjoint: true},
			{TooClose: [][2]problem.Set{{0, 1}}}, {TooClose: [][2]problem.Set{{0, 2}}},
			{Quotas: quotas, Groups: []string{"n", "s", "s"}}, {Quotas: quotas, Groups: []string{"n", "n", "s"}},
			{Quotas: []problem.Quota{{Max: new(1)}}, Groups: []string{"n", "n", "s"}},
			{Bands: bands, Distance: func(s problem.Set, _ problem.Element) float64 { return float64(s) }},
			{Bands: bands, Distance: func(_ problem.Set, e problem.Element) float64 { return float64(e) }},
		} {
			p, err := b.Build(limit)
			if err == nil {
				p, err = p.WithRules(rules)
			}
			if err != nil {
				t.Fatal(err)
			}
			hash := run(t, compare.Experiment{Instances: []compare.Instance{{Name: "p", Problem: p}}, Iterations: 1, Runs: 1}).Records()[0].Hash
			if seen[hash] {
				t.Errorf("%+v under %s has the hash of another problem", rules, limit)
			}
			seen[hash] = true
		}
	}
}
