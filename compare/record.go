package compare

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/grasp/grasp/internal/output/words"

	"github.com/grasp/grasp/grasp"
)

// formatVersion is that of every file in a folder of results.
const formatVersion = 1

// A Record is a finished run, and a line of runs.jsonl.
type Record struct {
	FormatVersion int `json:"format_version"`
	InstanceInfo
	Algorithm
	Effort
	grasp.Result
	// Items take the place of Selected, for an instance that has a Kind.
	Items []int `json:"items,omitzero"`
	// CPUSeconds is the processor time of the iterations, or 0 where it was not measured.
	CPUSeconds float64 `json:"cpu_seconds,omitempty"`
	Version    string  `json:"version,omitempty"` // of the program
}

// An InstanceInfo is what results keep of an [Instance].
type InstanceInfo struct {
	Instance  string  `json:"instance"`
	Hash      string  `json:"instance_hash"` // of its sets, elements and limit
	Limit     string  `json:"limit"`
	Reference float64 `json:"reference,omitempty"`
	// ZeroReference says that a Reference of 0 was given, and is not the lack of one.
	ZeroReference bool   `json:"zero_reference,omitempty"`
	Subset        bool   `json:"subset,omitempty"` // it is a [SubsetInstance]
	Suite         string `json:"suite,omitempty"`
	// Kind names the problem, such as "maxcut". Coverage and a [SubsetInstance] have none.
	Kind string `json:"kind,omitempty"`
	// Minimize says that a lower value is better. Values keep the problem's own sign.
	Minimize bool `json:"minimize,omitempty"`
}

// signed reports whether the instance's values may be any numbers, as those of coverage may not.
func (in InstanceInfo) signed() bool { return in.Subset || in.Kind != "" }

// An Algorithm is one of the things that an experiment compares.
type Algorithm struct {
	Constructor string `json:"constructor"`
	LocalSearch string `json:"local_search"`
	Switches
	// Outside names a result of somebody else's, which has no strategies. No run has it.
	Outside string `json:"outside,omitempty"`
}

// Switches are the fields of [grasp.Config] that have the same names.
type Switches struct {
	NoBound    bool `json:"no_bound,omitempty"`
	Relink     bool `json:"relink,omitempty"`
	NoRelink   bool `json:"no_relink,omitempty"`
	NoReactive bool `json:"no_reactive,omitempty"`
}

// or returns the switches that are on in either.
func (s Switches) or(t Switches) Switches {
	return Switches{s.NoBound || t.NoBound, s.Relink || t.Relink, s.NoRelink || t.NoRelink, s.NoReactive || t.NoReactive}
}

// Name returns "bigstep:p=2 / swap", and then any switches as their flags.
func (a Algorithm) Name() string {
	if a.Outside != "" {
		return a.Outside + " (outside)"
	}
	name, flags := a.Constructor+" / "+a.LocalSearch, []string{"--no-bound", "--relink", "--no-relink", "--no-reactive"}
	for i, on := range []bool{a.NoBound, a.Relink, a.NoRelink, a.NoReactive} {
		if on {
			name += " " + flags[i]
		}
	}
	return name
}

// Effort is what results keep of an experiment's Iterations and TimeLimit: what
// each run might spend, beside the Iterations and Seconds that it did. Zero is no limit.
type Effort struct {
	IterationLimit int     `json:"iteration_limit,omitempty"`
	SecondsLimit   float64 `json:"time_limit,omitempty"`
}

// inWords returns "100 iterations", "2s" or "100 iterations or 2s".
func (e Effort) inWords() string {
	var limits []string
	if e.IterationLimit > 0 {
		limits = append(limits, words.Counted(e.IterationLimit, "iteration"))
	}
	if e.SecondsLimit > 0 {
		limits = append(limits, time.Duration(e.SecondsLimit*1e9+0.5).String())
	}
	return strings.Join(limits, " or ")
}

// A key identifies a run within an experiment.
type key struct {
	instance  string
	algorithm Algorithm
	seed      uint64
}

func (r *Record) key() key { return key{r.Instance, r.Algorithm, r.Seed} }

func (k key) String() string {
	return fmt.Sprintf("%s, %s, seed %d", k.instance, k.algorithm.Name(), k.seed)
}

// line returns the record as runs.jsonl has it. For an instance that has a Kind, it leaves
// out the fields of coverage that are not used: a bound of 0 would be a claim.
func (r *Record) line() ([]byte, error) {
	if r.Kind == "" {
		return json.Marshal(r)
	}
	type step struct {
		grasp.Progress
		Bound float64 `json:"bound,omitempty"`
	}
	return json.Marshal(struct {
		*Record
		Total    float64      `json:"total,omitempty"`
		Bound    float64      `json:"bound,omitempty"`
		Optimal  bool         `json:"optimal,omitempty"`
		Cost     float64      `json:"cost,omitempty"`
		Selected []grasp.Pick `json:"selected,omitempty"`
		History  []step       `json:"history"`
	}{r, r.Total, r.Bound, r.Optimal, r.Cost, r.Selected, collect(r.History, func(now grasp.Progress) step { return step{now, now.Bound} })})
}

// check returns an error if a record that was read cannot be that of a run.
func (r *Record) check() error {
	if err := checkFormat(r.FormatVersion); err != nil {
		return err
	}
	if r.Instance == "" || r.Constructor == "" || r.LocalSearch == "" {
		return errors.New("instance, constructor or local_search is missing")
	}
	numbers := []float64{r.Seconds, r.BestSeconds, r.CPUSeconds}
	if !r.signed() {
		numbers = append(numbers, r.Value, r.Reference, r.MeanConstructed, r.MeanImproved)
	}
	if slices.Min(numbers) < 0 || slices.Max(numbers) > 1<<53 {
		return errors.New("a value or a time is out of range")
	}
	return nil
}

func checkFormat(version int) error {
	if version != formatVersion {
		return fmt.Errorf("format_version is %d, but this grasp reads %d", version, formatVersion)
	}
	return nil
}
