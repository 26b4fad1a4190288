package compare

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/grasp/grasp/internal/output/words"
)

// A plan says which runs an experiment has: every algorithm, on every instance, with
// each of that instance's seeds. It is stored, so that a report can name what is missing.
type plan struct {
	FormatVersion int `json:"format_version"`
	Effort
	Algorithms []Algorithm `json:"algorithms"`
	Instances  []planned   `json:"instances"`
}

type planned struct {
	InstanceInfo
	Seeds []uint64 `json:"seeds"`
}

// Results are the runs of an experiment that have ended, each once.
type Results struct {
	plan    plan
	places  map[string]int // of the instances in the plan
	seeds   map[key]bool   // those of the plan, under the zero algorithm
	records map[key]*Record
}

func newResults() *Results {
	return &Results{places: make(map[string]int), seeds: make(map[key]bool), records: make(map[key]*Record)}
}

// Records returns the runs, by instance, then algorithm, then seed.
func (r *Results) Records() []Record {
	records := make([]Record, 0, len(r.records))
	for k := range r.keys {
		if record := r.records[k]; record != nil {
			records = append(records, *record)
		}
	}
	return records
}

// Algorithms returns those of the experiment, whether they have runs or not.
func (r *Results) Algorithms() []Algorithm { return slices.Clone(r.plan.Algorithms) }

// keys yields the runs of the plan, in the order of Records.
func (r *Results) keys(yield func(key) bool) {
	for _, in := range r.plan.Instances {
		for _, a := range r.plan.Algorithms {
			for _, seed := range in.Seeds {
				if !yield(key{in.Instance, a, seed}) {
					return
				}
			}
		}
	}
}

// widen adds the runs of another plan to this one's, unless the two cannot be compared.
func (r *Results) widen(other plan) error {
	if len(r.plan.Instances) == 0 {
		r.plan.FormatVersion, r.plan.Effort = formatVersion, other.Effort
	}
	if err := r.conflict(other); err != nil {
		return err
	}
	for _, a := range other.Algorithms {
		if !slices.Contains(r.plan.Algorithms, a) {
			r.plan.Algorithms = append(r.plan.Algorithms, a)
		}
	}
	for _, in := range other.Instances {
		if in.Reference < 0 && !in.signed() {
			return fmt.Errorf("the reference of %s is below 0", in.Instance)
		}
		if _, known := r.places[in.Instance]; !known {
			r.places[in.Instance] = len(r.plan.Instances)
			r.plan.Instances = append(r.plan.Instances, planned{InstanceInfo: in.InstanceInfo})
		}
		own := &r.plan.Instances[r.places[in.Instance]]
		if own.Suite = cmp.Or(own.Suite, in.Suite); own.Reference == 0 && !own.ZeroReference {
			own.Reference, own.ZeroReference = in.Reference, in.ZeroReference
		}
		for _, seed := range in.Seeds {
			if k := (key{instance: in.Instance, seed: seed}); !r.seeds[k] {
				r.seeds[k], own.Seeds = true, append(own.Seeds, seed)
			}
		}
	}
	return nil
}

func (r *Results) conflict(other plan) error {
	if other.Effort != r.plan.Effort {
		return fmt.Errorf("other settings: a run there has %s, not %s", other.inWords(), r.plan.inWords())
	}
	for _, in := range other.Instances {
		place, known := r.places[in.Instance]
		if !known {
			continue
		}
		switch own := r.plan.Instances[place]; {
		case own.Kind != in.Kind || own.Minimize != in.Minimize:
			return fmt.Errorf("other settings: %s is another kind of problem there", in.Instance)
		case own.Limit != in.Limit:
			return fmt.Errorf("other settings: %s has %s there, not %s", in.Instance, in.Limit, own.Limit)
		case own.Hash != in.Hash && own.Kind != "":
			return fmt.Errorf("changed input: %s has other data, or another objective, there", in.Instance)
		case own.Hash != in.Hash:
			return fmt.Errorf("changed input: %s has other sets, weights or costs there", in.Instance)
		}
	}
	return nil
}

// planOf returns the plan that has this run alone.
func planOf(r *Record) plan {
	return plan{Effort: r.Effort, Algorithms: []Algorithm{r.Algorithm}, Instances: []planned{{r.InstanceInfo, []uint64{r.Seed}}}}
}

// resume takes in a stored run, which must be one of the plan's.
func (r *Results) resume(record *Record) error {
	_, known := r.places[record.Instance]
	err := r.conflict(planOf(record))
	switch {
	case err != nil:
	case !known:
		err = fmt.Errorf("other settings: instance %s is not part of this experiment", record.Instance)
	case !slices.Contains(r.plan.Algorithms, record.Algorithm):
		err = fmt.Errorf("other settings: algorithm %s is not part of this experiment", record.Name())
	case !r.seeds[key{instance: record.Instance, seed: record.Seed}]:
		err = fmt.Errorf("other settings: seed %d is not part of this experiment", record.Seed)
	default:
		return r.add(record)
	}
	return fmt.Errorf("%w; experiments do not mix, so use another folder", err)
}

// merge takes in a stored run, and widens the plan to hold it.
func (r *Results) merge(record *Record) error {
	if err := r.widen(planOf(record)); err != nil {
		return err
	}
	return r.add(record)
}

// add keeps the first record of each run.
func (r *Results) add(record *Record) error {
	first := r.records[record.key()]
	if first == nil {
		r.records[record.key()] = record
	} else if first.SecondsLimit == 0 && first.Value != record.Value {
		return fmt.Errorf("%s gave %s here but %s before, so the two are not the same algorithm",
			record.key(), words.Plain(record.Value), words.Plain(first.Value))
	}
	return nil
}
