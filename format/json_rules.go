package format

// This file reads the field "rules" of a JSON instance.

import (
	"slices"
	"strconv"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/rule"
	"github.com/grasp/grasp/problem"
)

func (r *reader) jsonRules(v source.Value) error {
	if r.Transpose {
		return v.Errorf("%s does not apply to a file that has rules", option.Transpose)
	}
	rules, codec := &r.rules, rulesReader{r: r}
	rule.Read(&codec, rules)
	err := readFields(v, `"rules"`, codec.fields)
	switch {
	case err != nil:
		return err
	case rules.Apart == 0 && r.stored.places != nil:
		return v.Errorf(`"places" need "apart", the least distance between two chosen sets`)
	case rules.Apart > 0 && rules.TooClose == nil && r.stored.places == nil:
		return v.Errorf(`"apart" needs "too_close", the pairs of sets that are nearer than that, since the file has no coordinates`)
	case len(rules.Bands) > 0:
		return r.checkDistances(v)
	}
	return nil
}

// A jsonField is a key of an object, with the function that reads its value.
type jsonField struct {
	key  string
	read func(source.Value) error
}

// readFields reads an object. A key that it does not know is a fault, since a misspelt rule would not be kept.
func readFields(v source.Value, what string, fields []jsonField) error {
	keys := make([]string, len(fields))
	for i, field := range fields {
		keys[i] = field.key
	}
	if !v.Is('{') {
		return v.Errorf("%s must be an object, whose fields are %s", what, fault.List(keys, "and"))
	}
	seen := make([]bool, len(fields))
	return v.EachField(what, func(key string, value source.Value) error {
		i := slices.Index(keys, key)
		switch {
		case i < 0:
			return value.Errorf("there is no field %s in %s; the fields are %s", fault.Quote(key), what, fault.List(keys, "and"))
		case seen[i]:
			return value.Errorf("the key %s appears twice", fault.Quote(key))
		}
		if seen[i] = true; value.Is('n') {
			return nil
		}
		return fields[i].read(value)
	})
}

func jsonInto[T any](to *T, parse func(source.Value) (T, error)) func(source.Value) error {
	return func(v source.Value) (err error) {
		*to, err = parse(v)
		return err
	}
}

// jsonItems reads a list, and leaves it not nil.
func jsonItems[T any](what string, to *[]T, parse func(source.Value) (T, error)) func(source.Value) error {
	return func(v source.Value) error {
		if *to = []T{}; !v.Is('[') {
			return v.Errorf("%s must be a list", what)
		}
		return v.EachItem(what, func(_ string, item source.Value) error {
			x, err := parse(item)
			*to = append(*to, x)
			return err
		})
	}
}

// eachNamed calls read for each field of an object whose keys are sets, or elements.
func (r *reader) eachNamed(v source.Value, what string, side *draft.Side, read func(int, source.Value) error) error {
	if !v.Is('{') {
		return v.Errorf("%s must be an object whose keys are %ss", what, side.Name)
	}
	return v.EachField(what, func(name string, value source.Value) error {
		id, err := side.Find(r.Builder, name)
		if err != nil {
			return value.Errorf("in %s: %v", what, err)
		}
		return read(id, value)
	})
}

// jsonByName reads a value for some of the sets, or of the elements.
func jsonByName[T comparable](r *reader, what string, side *draft.Side, to *[]T, parse func(source.Value) (T, error)) func(source.Value) error {
	return func(v source.Value) error {
		*to = make([]T, side.Count(r.Builder))
		return r.eachNamed(v, what, side, func(id int, value source.Value) error {
			x, err := parse(value)
			if old := (*to)[id]; err == nil && old != x && old != *new(T) {
				return value.Errorf("this %s appears twice in %s", side.Name, what)
			}
			(*to)[id] = x
			return err
		})
	}
}

func jsonNumber(v source.Value) (float64, error) {
	x, err := strconv.ParseFloat(v.Text, 64)
	if err != nil || x < 0 {
		return 0, v.Errorf("%s stands for a number, zero or more, but is none", fault.Quote(v.Text))
	}
	return x, nil
}

func jsonCount(v source.Value) (int, error) {
	n, err := strconv.Atoi(v.Text)
	if err != nil || n < 0 {
		return 0, v.Errorf("%s stands for a whole number, zero or more, but is none", fault.Quote(v.Text))
	}
	return n, nil
}

func jsonName(v source.Value) (string, error) {
	if !v.Is('"') && !v.IsNumber() {
		return "", v.Errorf("%s stands for a name, but is none", fault.Quote(v.Text))
	}
	return v.Name(), nil
}

func jsonBool(v source.Value) (bool, error) {
	if !v.Is('t') && !v.Is('f') {
		return false, v.Errorf("%s stands for true or false, but is neither", fault.Quote(v.Text))
	}
	return v.Is('t'), nil
}

func (r *reader) jsonDistances(v source.Value) error {
	r.bandRoutes = make([][]Route, r.NumElements())
	return r.eachNamed(v, `"distances"`, draft.Sets, func(s int, members source.Value) error {
		return r.eachNamed(members, `a set's "distances"`, draft.Elements, func(e int, value source.Value) error {
			distance, err := jsonNumber(value)
			r.bandRoutes[e] = append(r.bandRoutes[e], Route{problem.Set(s), distance})
			return err
		})
	})
}

// checkDistances sees that every membership has one.
func (r *reader) checkDistances(v source.Value) error {
	p, err := r.Build(problem.AtMost(r.NumSets()))
	if err != nil {
		return v.Errorf("%v", err)
	}
	known := new(Distances)
	known.takeRoutes(&Travel{Routes: r.bandRoutes}, p.NumSets())
	for s := range p.Sets() {
		for _, e := range p.Members(s) {
			if known.Between(s, e) > known.Farthest() {
				return v.Errorf(`"bands" need "distances" from each set to each of its elements, and there is none from %s to %s`, fault.Quote(p.SetName(s)), fault.Quote(p.ElementName(e)))
			}
		}
	}
	return nil
}
