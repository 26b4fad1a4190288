package format

// This file writes the field "rules" of a JSON instance.

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/rule"
	"github.com/grasp/grasp/problem"
)

// jsonRules takes the names as they are written.
func (w *writer) jsonRules(sets, elements []string) {
	rule.Write(&rulesWriter{writer: w, sets: sets, elements: elements, before: ",\n\"rules\": {"}, w.ruled.Rules())
	w.print("\n}")
}

// A rulesWriter is a [rule.Codec] that writes each field on a line of its own, and leaves out those that are zero.
type rulesWriter struct {
	*writer
	sets, elements []string
	before         string // the next field
}

// field writes one whose value is a list or an object of so many items, of which it leaves out the empty ones.
func (w *rulesWriter) field(key, open string, n int, item func(int) string, between, end string) {
	w.print(w.before, "\n  \"", key, "\": ", open)
	comma := ""
	for i := range n {
		if text := item(i); text != "" {
			w.print(comma, text)
			comma = between
		}
	}
	w.print(end)
	w.before = ","
}

func (w *rulesWriter) single(key, value string) {
	if value != "" {
		w.field(key, value, 0, nil, "", "")
	}
}

func (w *rulesWriter) object(key string, names []string, value func(int) string) {
	w.field(key, "{\n    ", len(names), func(i int) string { return keyed(names[i], value(i)) }, ",\n    ", "\n  }")
}

func (w *rulesWriter) Number(key string, x *float64) {
	w.single(key, unlessZero(*x, lex.FormatNumber))
}
func (w *rulesWriter) Count(key string, n *int)          { w.single(key, unlessZero(*n, strconv.Itoa)) }
func (w *rulesWriter) OptionalCount(key string, n **int) { w.single(key, optionalJSON(*n)) }
func (w *rulesWriter) Name(key string, name *string)     { w.single(key, unlessZero(*name, jsonString)) }
func (w *rulesWriter) Switch(key string, on *bool) {
	w.single(key, unlessZero(*on, strconv.FormatBool))
}
func (w *rulesWriter) Sets(key string, sets *[]problem.Set) { w.single(key, w.setsJSON(*sets)) }

func (w *rulesWriter) Numbers(key string, list *[]float64) {
	w.field(key, "[", len(*list), func(i int) string { return lex.FormatNumber((*list)[i]) }, ", ", "]")
}

func (w *rulesWriter) Pairs(key string, pairs *[][2]problem.Set) {
	w.field(key, "[\n    ", len(*pairs), func(i int) string { return w.setsJSON((*pairs)[i][:]) }, ",\n    ", "\n  ]")
}

func (w *rulesWriter) SetNames(key string, names *[]string) {
	w.object(key, w.sets, func(s int) string { return unlessZero((*names)[s], jsonString) })
}

func (w *rulesWriter) ElementNames(key string, names *[]string) {
	w.object(key, w.elements, func(e int) string { return unlessZero((*names)[e], jsonString) })
}

func (w *rulesWriter) ElementCounts(key string, counts *[]int) {
	if *counts != nil {
		w.object(key, w.elements, func(e int) string { return unlessZero((*counts)[e], strconv.Itoa) })
	}
}

func (w *rulesWriter) Record(key, _ string, fields func(rule.Fields)) {
	r := recordWriter{rules: w}
	fields(&r)
	w.single(key, braced(r.fields...))
}

func (w *rulesWriter) Records(key, _ string, n int, fields func(int, rule.Fields)) {
	w.field(key, "[", n, func(i int) string {
		r := recordWriter{rules: w}
		fields(i, &r)
		return braced(r.fields...)
	}, ", ", "]")
}

// Distances has the greatest number for a member that is infinitely far.
func (w *rulesWriter) Distances(key string, between func(problem.Set, problem.Element) float64) {
	w.object(key, w.sets, func(s int) string {
		var fields []string
		for _, e := range w.p.Members(problem.Set(s)) {
			distance := min(max(between(problem.Set(s), e), 0), math.MaxFloat64)
			fields = append(fields, keyed(w.elements[e], strconv.FormatFloat(distance, 'g', -1, 64)))
		}
		return braced(fields...)
	})
}

func (w *rulesWriter) Spacing(key, geographicKey string, spacing *problem.Spacing) {
	if spacing != nil {
		places, geographic := spacing.Places()
		w.object(key, w.sets, func(s int) string { return placeJSON(places[s]) })
		w.single(geographicKey, strconv.FormatBool(geographic))
	}
}

func (w *rulesWriter) setsJSON(sets []problem.Set) string {
	names := make([]string, len(sets))
	for i, s := range sets {
		names[i] = w.sets[s]
	}
	return "[" + strings.Join(names, ", ") + "]"
}

// A recordWriter gathers the fields of an object that stands on one line.
type recordWriter struct {
	rules  *rulesWriter
	fields []string
}

func (r *recordWriter) add(key, value string) { r.fields = append(r.fields, keyed(`"`+key+`"`, value)) }

func (r *recordWriter) Number(key string, x *float64)        { r.add(key, lex.FormatNumber(*x)) }
func (r *recordWriter) Count(key string, n *int)             { r.add(key, strconv.Itoa(*n)) }
func (r *recordWriter) OptionalCount(key string, n **int)    { r.add(key, optionalJSON(*n)) }
func (r *recordWriter) Name(key string, name *string)        { r.add(key, unlessZero(*name, jsonString)) }
func (r *recordWriter) Sets(key string, sets *[]problem.Set) { r.add(key, r.rules.setsJSON(*sets)) }

func optionalJSON(n *int) string {
	return unlessZero(n, func(n *int) string { return strconv.Itoa(*n) })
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
