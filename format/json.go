package format

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/safetext"
	"github.com/grasp/grasp/internal/table"
	"github.com/grasp/grasp/problem"
)

var jsonParser = parser{format: JSON, read: (*reader).json, extensions: []string{".json"}, start: regexp.MustCompile(`^\s*(\{\s*["}]|\[\s*[\[{"])`)}

// jsonVersion is the format_version that we write. Every version up to it can be read.
const jsonVersion = 1

// json reads {"sets": {...}, "weights": {...}, "costs": {...}}, or the bare object
// of sets. The fields are read in a fixed order, whatever their order in the file.
func (r *reader) json(d *table.Document) error {
	root, err := r.parseJSON(d)
	if err != nil {
		return err
	}
	fields := map[string]jsonValue{}
	var keys []string
	err = root.eachField("the file", func(key string, value jsonValue) error {
		if _, again := fields[key]; again {
			return value.errorf("the key %s appears twice", table.Quote(key))
		}
		fields[key], keys = value, append(keys, key)
		return nil
	})
	if err != nil {
		return err
	}
	if sets, ok := fields["sets"]; !ok || !sets.is('{') && !fields["format_version"].isNumber() {
		return r.jsonSets(root)
	}
	for _, field := range []struct {
		key  string
		read func(jsonValue) error
	}{
		{"format_version", checkJSONVersion},
		{"elements", func(v jsonValue) error { return r.jsonList(v, `"elements"`, func(e string) { r.b.AddElement(e) }) }},
		{"sets", r.jsonSets},
		{"weights", func(v jsonValue) error { return r.jsonAmounts(v, elementSide) }},
		{"costs", func(v jsonValue) error { return r.jsonAmounts(v, setSide) }},
		{"include", func(v jsonValue) error { return r.jsonList(v, `"include"`, func(s string) { r.b.Include(s) }) }},
		{"exclude", func(v jsonValue) error { return r.jsonList(v, `"exclude"`, func(s string) { r.b.Exclude(s) }) }},
		{"k", r.jsonK},
		{"budget", r.jsonBudget},
	} {
		if value, ok := fields[field.key]; ok && !value.is('n') {
			if err := field.read(value); err != nil {
				return err
			}
		}
		keys = slices.DeleteFunc(keys, func(key string) bool { return key == field.key })
	}
	d.NoteTally(table.Tally{Count: len(keys), First: cmp.Or(keys...)}, "the field %s is not used")
	return nil
}

func checkJSONVersion(v jsonValue) error {
	if version, err := strconv.Atoi(v.text); err != nil || version < 1 || version > jsonVersion {
		return v.errorf("format_version is %s, and this version of grasp reads up to %d", table.Quote(v.text), jsonVersion)
	}
	return nil
}

func (r *reader) jsonSets(sets jsonValue) error {
	var names []string
	return sets.eachField(`"sets"`, func(name string, value jsonValue) (err error) {
		if names, err = value.appendNames(names[:0], "the set "+table.Quote(name)); err != nil {
			return err
		}
		if known := r.b.NumSets(); int(r.b.AddSet(name, names...)) < known {
			return value.errorf("the set %s appears twice", table.Quote(name))
		}
		return value.locate(r.countMemberships(value.d, 0, len(names)))
	})
}

func (r *reader) jsonList(v jsonValue, what string, add func(string)) error {
	names, err := v.appendNames(nil, what)
	for _, name := range names {
		add(name)
	}
	return cmp.Or(err, v.locate(r.countMemberships(v.d, 0, 0)))
}

// jsonAmounts reads the weights or the costs. A weight may bring an element that
// no set covers; a cost needs its set, unless --unmatched says otherwise.
func (r *reader) jsonAmounts(amounts jsonValue, kind *side) error {
	given := map[int]float64{}
	var unmatched table.Tally
	rule := r.Unmatched
	if kind == elementSide {
		rule = cmp.Or(rule, AddUnmatched)
	}
	err := amounts.eachField(table.Quote(kind.role.Name+"s"), func(name string, value jsonValue) error {
		x, err := value.amount()
		if err != nil {
			return value.errorf("the %s of %s, %s, %v", kind.role.Name, table.Quote(name), table.Quote(value.name()), err)
		}
		owner, err := kind.find(r.b, name)
		if err != nil {
			if unmatched.Add(0, name); rule == SkipUnmatched {
				return nil
			} else if rule == "" {
				return value.errorf("%v; correct it, or use --unmatched skip or --unmatched add", err)
			}
			owner = kind.add(r.b, name)
		}
		if old, again := given[owner]; again {
			var ok bool
			if x, ok = resolve(r.Conflicts, old, x); !ok {
				return value.errorf("%s %s has the %ss %s and %s; %s", kind.owner.Name, table.Quote(name), kind.role.Name, table.FormatNumber(old), table.FormatNumber(x), conflictAdvice)
			}
		}
		given[owner] = x
		kind.set(r.b, owner, x)
		return value.locate(r.countMemberships(value.d, 0, 0))
	})
	r.noteUnmatched(amounts.d, unmatched, kind, rule)
	return err
}

func (r *reader) jsonK(v jsonValue) error {
	k, err := strconv.Atoi(v.text)
	if err != nil || k < 0 {
		return v.errorf("k is %s; it must be a whole number, zero or more", table.Quote(v.text))
	}
	r.limit = problem.AtMost(k)
	return nil
}

func (r *reader) jsonBudget(v jsonValue) error {
	budget, err := table.ParseNumber(v.text)
	if err != nil || budget < 0 {
		return v.errorf("the budget is %s; it must be a number, zero or more", table.Quote(v.text))
	}
	if r.limit != (problem.Limit{}) {
		return v.errorf("there is both a k and a budget; keep one")
	}
	r.limit = problem.Budget(math.Abs(budget))
	return nil
}

// parseJSON checks the depth and the syntax of a document.
func (r *reader) parseJSON(d *table.Document) (jsonValue, error) {
	start := len(d.Text) - len(strings.TrimLeft(d.Text, jsonSpace))
	root := jsonValue{d, d.Text[start:], start}
	if end, ok := endOfValue(root.text, r.Limits.JSONDepth); !ok {
		return root, d.PastLimit(d.LineAt(start+end), "levels of brackets", "json-depth", r.Limits.JSONDepth)
	}
	err := json.Unmarshal([]byte(d.Text), new(anyJSON))
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return root, d.Errorf(d.LineAt(int(syntax.Offset)-1), "this is not valid JSON: %v", err)
	}
	return root, err
}

// anyJSON accepts any value, and keeps nothing of it.
type anyJSON struct{}

func (*anyJSON) UnmarshalJSON([]byte) error { return nil }

// json writes the whole problem, with a line for each set. Weights and costs of 1 are left out.
func (w *writer) json() {
	sets, elements := w.names(func(name string) string { return strings.ToValidUTF8(name, "\ufffd") }, jsonString)
	w.print(`{"format_version": `, strconv.Itoa(jsonVersion))
	if k, ok := w.p.Limit().K(); ok && !w.OmitLimit {
		w.print(",\n\"k\": ", strconv.Itoa(k))
	}
	if budget, ok := w.p.Limit().Budget(); ok && !w.OmitLimit {
		w.print(",\n\"budget\": ", table.FormatNumber(budget))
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
