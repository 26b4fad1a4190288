package compare

import (
	"encoding/json"
	"math"
)

// JSON has no NaN. So each figure that may be unknown is hidden behind a pointer of the same name.

func known(x float64) *float64 {
	if math.IsNaN(x) {
		return nil
	}
	return &x
}

// MarshalJSON writes null for a figure that is not known.
func (c Cell) MarshalJSON() ([]byte, error) {
	type plain Cell
	return json.Marshal(struct {
		plain
		MeanConstructed *float64 `json:"mean_constructed"`
		MeanImproved    *float64 `json:"mean_improved"`
		knownEffort
	}{plain(c), known(c.MeanConstructed), known(c.MeanImproved), c.knownEffort()})
}

// MarshalJSON writes null for a figure that is not known.
func (s Standing) MarshalJSON() ([]byte, error) {
	type plain Standing
	return json.Marshal(struct {
		plain
		ConstructedGap *float64 `json:"constructed_gap"`
		ImprovedGap    *float64 `json:"improved_gap"`
		knownEffort
	}{plain(s), known(s.ConstructedGap), known(s.ImprovedGap), s.knownEffort()})
}

// MarshalJSON writes null for a gain that is not known.
func (j Job) MarshalJSON() ([]byte, error) {
	type plain Job
	return json.Marshal(struct {
		plain
		Gain *float64 `json:"gain"`
	}{plain(j), known(j.Gain)})
}

type knownEffort struct {
	Iterations  *float64 `json:"iterations"`
	Seconds     *float64 `json:"seconds"`
	BestSeconds *float64 `json:"best_seconds"`
}

func (m Means) knownEffort() knownEffort {
	return knownEffort{known(m.Iterations), known(m.Seconds), known(m.BestSeconds)}
}
