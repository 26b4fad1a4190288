package format

// This file writes the field "rules" of a JSON instance.

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

// jsonRules takes the names as they are written.
func (w *writer) jsonRules(sets, elements []string) {
	rules, before := w.ruled.Rules(), ",\n\"rules\": {"
	// field writes one whose value is a list or an object of so many items, of which it leaves out the empty ones.
	field := func(key, open string, n int, item func(int) string, between, end string) {
		w.print(before, "\n  \"", key, "\": ", open)
		comma := ""
		for i := range n {
			if text := item(i); text != "" {
				w.print(comma, text)
				comma = between
			}
		}
		w.print(end)
		before = ","
	}
	single := func(key, value string) { field(key, value, 0, nil, "", "") }
	list := func(key string, n int, item func(int) string) { field(key, "[", n, item, ", ", "]") }
	object := func(key string, names []string, value func(int) string) {
		field(key, "{\n    ", len(names), func(i int) string { return keyed(names[i], value(i)) }, ",\n    ", "\n  }")
	}
	if len(rules.Levels) > 0 {
		list("levels", len(rules.Levels), func(i int) string { return table.FormatNumber(rules.Levels[i]) })
	}
	if rules.Times > 0 {
		single("times", strconv.Itoa(rules.Times))
	}
	if rules.ElementTimes != nil {
		object("element_times", elements, func(e int) string { return unlessZero(rules.ElementTimes[e], strconv.Itoa) })
	}
	if bands := rules.Bands; len(bands) > 0 {
		list("bands", len(bands), func(i int) string {
			return braced(keyed(`"radius"`, table.FormatNumber(bands[i].Radius)), keyed(`"share"`, table.FormatNumber(bands[i].Share)))
		})
		object("distances", sets, func(s int) string { return w.jsonDistances(problem.Set(s), elements) })
	}
	if len(rules.Quotas) > 0 {
		list("quotas", len(rules.Quotas), func(i int) string { return quotaJSON(rules.Quotas[i]) })
		object("groups", sets, func(s int) string { return unlessZero(rules.Groups[s], jsonString) })
	}
	if rules.Apart > 0 {
		single("apart", table.FormatNumber(rules.Apart))
	}
	if pairs := rules.TooClose; len(pairs) > 0 || rules.Apart > 0 && rules.Spacing == nil {
		field("too_close", "[\n    ", len(pairs), func(i int) string { return "[" + sets[pairs[i][0]] + ", " + sets[pairs[i][1]] + "]" }, ",\n    ", "\n  ]")
	}
	if rules.Spacing != nil {
		places, geographic := rules.Spacing.Places()
		object("places", sets, func(s int) string { return placeJSON(places[s]) })
		single("geographic", strconv.FormatBool(geographic))
	}
	if rules.Disjoint {
		single("disjoint", "true")
	}
	w.print("\n}")
}

// jsonDistances has the greatest number for a member that is infinitely far.
func (w *writer) jsonDistances(s problem.Set, elements []string) string {
	var fields []string
	for _, e := range w.p.Members(s) {
		distance := min(max(w.ruled.Rules().Distance(s, e), 0), math.MaxFloat64)
		fields = append(fields, keyed(elements[e], strconv.FormatFloat(distance, 'g', -1, 64)))
	}
	return braced(fields...)
}

func quotaJSON(q problem.Quota) string {
	most := ""
	if q.Max != nil {
		most = strconv.Itoa(*q.Max)
	}
	return braced(keyed(`"group"`, unlessZero(q.Group, jsonString)), keyed(`"min"`, strconv.Itoa(q.Min)), keyed(`"max"`, most))
}

func unlessZero[T comparable](x T, spell func(T) string) string {
	if x == *new(T) {
		return ""
	}
	return spell(x)
}

// keyed returns a field of an object, or "" if there is no value.
func keyed(key, value string) string {
	if value == "" {
		return ""
	}
	return key + ": " + value
}

func braced(fields ...string) string {
	return "{" + strings.Join(slices.DeleteFunc(fields, func(field string) bool { return field == "" }), ", ") + "}"
}
