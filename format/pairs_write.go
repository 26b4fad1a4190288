package format

import (
	"encoding/csv"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/internal/output/spell"
)

// pairs writes the memberships set by set, then the elements that are in no set.
func (w *writer) pairs() error {
	w.dropQuestion()
	sets, elements := w.names(func(name string) string {
		if name = oneLine(strings.TrimSpace(name)); table.IsRemark(name) {
			return "_" + name
		}
		return name
	}, safetext.Cell)
	weighted, costed := w.amounts()
	weighted = weighted || slices.Contains(sets, "set") // so that no row repeats the header

	out := csv.NewWriter(w.out)
	var record []string
	write := func(set, element, weight, cost string) {
		if record = append(record[:0], set, element); weighted {
			record = append(record, weight)
		}
		if costed {
			record = append(record, cost)
		}
		_ = out.Write(record) // Error reports it.
	}
	weights := make([]string, len(elements))
	for e := range w.p.Elements() {
		weights[e] = w.weight(e)
	}
	write("set", "element", "weight", "cost")
	for s := range w.p.Sets() {
		cost := w.cost(s)
		if len(w.p.Members(s)) == 0 {
			write(sets[s], "", "", cost)
		}
		for _, e := range w.p.Members(s) {
			write(sets[s], elements[e], weights[e], cost)
		}
	}
	for _, e := range w.elementsInNoSet() {
		write("", elements[e], weights[e], "")
	}
	w.warnOfLists(sets, elements)
	out.Flush()
	return out.Error()
}

// warnOfLists warns if the names would be taken for lists when they are read again.
func (w *writer) warnOfLists(sets, elements []string) {
	var samples [2]table.ListSample
	for s := range w.p.Sets() {
		for _, e := range w.p.Members(s) {
			samples[0].Add(0, sets[s], elements[e])
			samples[1].Add(0, elements[e], sets[s])
		}
	}
	if max(samples[0].Guess().Verdict, samples[1].Guess().Verdict) >= table.PossibleLists {
		w.warnings = append(w.warnings, spell.Message(fault.New("some names look like lists").Use("to read this table again", option.Split.Is(NoSplit))))
	}
}
