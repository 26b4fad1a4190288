package format

// This file reads the field "rules" of a JSON instance.

import (
	"slices"
	"strconv"

	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/internal/rule"
	"github.com/grasp/grasp/problem"
)

func (r *reader) jsonRules(v jsonValue) error {
	if r.Transpose {
		return v.errorf("--transpose does not apply to a file that has rules")
	}
	rules, codec := &r.rules, rulesReader{r: r}
	rule.Read(&codec, rules)
	err := v.readFields(`"rules"`, codec.fields)
	switch {
	case err != nil:
		return err
	case rules.Apart == 0 && r.stored.places != nil:
		return v.errorf(`"places" need "apart", the least distance between two chosen sets`)
	case rules.Apart > 0 && rules.TooClose == nil && r.stored.places == nil:
		return v.errorf(`"apart" needs "too_close", the pairs of sets that are nearer than that, since the file has no coordinates`)
	case len(rules.Bands) > 0:
		return r.checkDistances(v)
	}
	return nil
}

// readFields reads an object. A key that it does not know is a fault, since a misspelt rule would not be kept.
func (v jsonValue) readFields(what string, fields []jsonField) error {
	keys := make([]string, len(fields))
	for i, field := range fields {
		keys[i] = field.key
	}
	if !v.is('{') {
		return v.errorf("%s must be an object, whose fields are %s", what, table.List(keys, "and"))
	}
	seen := make([]bool, len(fields))
	return v.eachField(what, func(key string, value jsonValue) error {
		i := slices.Index(keys, key)
		switch {
		case i < 0:
			return value.errorf("there is no field %s in %s; the fields are %s", table.Quote(key), what, table.List(keys, "and"))
		case seen[i]:
			return value.errorf("the key %s appears twice", table.Quote(key))
		}
		if seen[i] = true; value.is('n') {
			return nil
		}
		return fields[i].read(value)
	})
}

func jsonInto[T any](to *T, parse func(jsonValue) (T, error)) func(jsonValue) error {
	return func(v jsonValue) (err error) {
		*to, err = parse(v)
		return err
	}
}

// jsonItems reads a list, and leaves it not nil.
func jsonItems[T any](what string, to *[]T, parse func(jsonValue) (T, error)) func(jsonValue) error {
	return func(v jsonValue) error {
		if *to = []T{}; !v.is('[') {
			return v.errorf("%s must be a list", what)
		}
		return v.eachItem(what, func(_ string, item jsonValue) error {
			x, err := parse(item)
			*to = append(*to, x)
			return err
		})
	}
}

// eachNamed calls read for each field of an object whose keys are sets, or elements.
func (r *reader) eachNamed(v jsonValue, what string, kind *side, read func(int, jsonValue) error) error {
	if !v.is('{') {
		return v.errorf("%s must be an object whose keys are %ss", what, kind.owner.Name)
	}
	return v.eachField(what, func(name string, value jsonValue) error {
		id, err := kind.find(r.b, name)
		if err != nil {
			return value.errorf("in %s: %v", what, err)
		}
		return read(id, value)
	})
}

// jsonByName reads a value for some of the sets, or of the elements.
func jsonByName[T comparable](r *reader, what string, kind *side, to *[]T, parse func(jsonValue) (T, error)) func(jsonValue) error {
	return func(v jsonValue) error {
		*to = make([]T, kind.count(r.b))
		return r.eachNamed(v, what, kind, func(id int, value jsonValue) error {
			x, err := parse(value)
			if old := (*to)[id]; err == nil && old != x && old != *new(T) {
				return value.errorf("this %s appears twice in %s", kind.owner.Name, what)
			}
			(*to)[id] = x
			return err
		})
	}
}

func jsonNumber(v jsonValue) (float64, error) {
	x, err := strconv.ParseFloat(v.text, 64)
	if err != nil || x < 0 {
		return 0, v.errorf("%s stands for a number, zero or more, but is none", table.Quote(v.text))
	}
	return x, nil
}

func jsonCount(v jsonValue) (int, error) {
	n, err := strconv.Atoi(v.text)
	if err != nil || n < 0 {
		return 0, v.errorf("%s stands for a whole number, zero or more, but is none", table.Quote(v.text))
	}
	return n, nil
}

func jsonName(v jsonValue) (string, error) {
	if !v.is('"') && !v.isNumber() {
		return "", v.errorf("%s stands for a name, but is none", table.Quote(v.text))
	}
	return v.name(), nil
}

func jsonBool(v jsonValue) (bool, error) {
	if !v.is('t') && !v.is('f') {
		return false, v.errorf("%s stands for true or false, but is neither", table.Quote(v.text))
	}
	return v.is('t'), nil
}

func (r *reader) jsonDistances(v jsonValue) error {
	r.bandRoutes = make([][]Route, r.b.NumElements())
	return r.eachNamed(v, `"distances"`, setSide, func(s int, members jsonValue) error {
		return r.eachNamed(members, `a set's "distances"`, elementSide, func(e int, value jsonValue) error {
			distance, err := jsonNumber(value)
			r.bandRoutes[e] = append(r.bandRoutes[e], Route{problem.Set(s), distance})
			return err
		})
	})
}

// checkDistances sees that every membership has one.
func (r *reader) checkDistances(v jsonValue) error {
	p, err := r.b.Build(problem.AtMost(r.b.NumSets()))
	if err != nil {
		return v.errorf("%v", err)
	}
	known := new(Distances)
	known.takeRoutes(&Travel{Routes: r.bandRoutes}, p.NumSets())
	for s := range p.Sets() {
		for _, e := range p.Members(s) {
			if known.Between(s, e) > known.Farthest() {
				return v.errorf(`"bands" need "distances" from each set to each of its elements, and there is none from %s to %s`, table.Quote(p.SetName(s)), table.Quote(p.ElementName(e)))
			}
		}
	}
	return nil
}
