package format

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/internal/rule"
	"github.com/grasp/grasp/problem"
)

// json writes the whole problem, with a line for each set. Weights and costs of 1 are left out.
func (w *writer) json() {
	sets, elements := w.names(func(name string) string { return strings.ToValidUTF8(name, "\ufffd") }, jsonString)
	k, hasK := w.p.Limit().K()
	budget, hasBudget := w.p.Limit().Budget()
	version := rule.Version(w.ruled.Rules()) // the least that will do, so that an older grasp opens all that it can
	if hasK && hasBudget && !w.OmitLimit {
		version = max(version, rule.FirstVersion)
	}
	w.print(`{"format_version": `, strconv.Itoa(version))
	if hasK && !w.OmitLimit {
		w.print(",\n\"k\": ", strconv.Itoa(k))
	}
	if hasBudget && !w.OmitLimit {
		w.print(",\n\"budget\": ", lex.FormatNumber(budget))
	}
	if included := w.p.Included(); len(included) > 0 {
		writeJSONList(w, ",\n\"include\": ", sets, included)
	}
	if excluded := w.excluded(); len(excluded) > 0 {
		writeJSONList(w, ",\n\"exclude\": ", sets, excluded)
	}
	if !w.setsShowElements() {
		w.print(",\n\"elements\": [", strings.Join(elements, ", "), "]")
	}
	w.print(",\n\"sets\": {")
	for s := range w.p.Sets() {
		if s > 0 {
			w.print(",")
		}
		writeJSONList(w, "\n  "+sets[s]+": ", elements, w.p.Members(s))
	}
	w.print("\n}")
	writeJSONAmounts(w, "weights", elements, w.weight)
	writeJSONAmounts(w, "costs", sets, w.cost)
	if w.hasRules() {
		w.jsonRules(sets, elements)
	}
	w.print("}\n")
}

// setsShowElements reports whether reading the sets in turn meets every element, in order.
func (w *writer) setsShowElements() bool {
	var next problem.Element
	for s := range w.p.Sets() {
		for _, e := range w.p.Members(s) {
			if e > next {
				return false
			}
			next = max(next, e+1)
		}
	}
	return int(next) == w.p.NumElements()
}

func writeJSONList[ID ~int32](w *writer, key string, names []string, ids []ID) {
	w.print(key, "[")
	for i, id := range ids {
		if i > 0 {
			w.print(", ")
		}
		w.print(names[id])
	}
	w.print("]")
}

func writeJSONAmounts[ID ~int32](w *writer, key string, names []string, amount func(ID) string) {
	before, after := ",\n\""+key+"\": {", ""
	for id, name := range names {
		if x := amount(ID(id)); x != "1" {
			w.print(before, "\n  ", name, ": ", x)
			before, after = ",", "\n}"
		}
	}
	w.print(after)
}

// jsonString also escapes the characters that JSON allows, but that act on a terminal.
func jsonString(s string) string {
	var b strings.Builder
	for _, c := range s {
		switch {
		case c == '"' || c == '\\':
			b.WriteString(`\` + string(c))
		case safetext.IsControl(c) || c == '\ufeff':
			fmt.Fprintf(&b, `\u%04x`, c)
		default:
			b.WriteRune(c)
		}
	}
	return `"` + b.String() + `"`
}
