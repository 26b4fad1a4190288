package format

import (
	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/rule"
	"github.com/grasp/grasp/problem"
)

// A rulesReader is a [rule.Codec] that lists the fields which an object may have, each with the function that reads it.
type rulesReader struct {
	r      *reader
	fields []jsonField
	// The keys of its numbers, which a record must have, and how many of them were read.
	numbers []string
	given   int
}

func (c *rulesReader) add(key string, read func(source.Value) error) {
	c.fields = append(c.fields, jsonField{key, read})
}

func quoted(key string) string { return `"` + key + `"` }

func (c *rulesReader) Number(key string, x *float64) {
	c.numbers = append(c.numbers, "a "+key)
	c.add(key, func(v source.Value) error { c.given++; return jsonInto(x, jsonNumber)(v) })
}

func (c *rulesReader) Count(key string, n *int)      { c.add(key, jsonInto(n, jsonCount)) }
func (c *rulesReader) Name(key string, name *string) { c.add(key, jsonInto(name, jsonName)) }
func (c *rulesReader) Switch(key string, on *bool)   { c.add(key, jsonInto(on, jsonBool)) }

func (c *rulesReader) OptionalCount(key string, n **int) {
	c.add(key, func(v source.Value) error { *n = new(int); return jsonInto(*n, jsonCount)(v) })
}

func (c *rulesReader) Numbers(key string, list *[]float64) {
	c.add(key, jsonItems(quoted(key), list, jsonNumber))
}

func (c *rulesReader) Sets(key string, sets *[]problem.Set) {
	c.add(key, func(v source.Value) (err error) { *sets, err = c.sets(v, quoted(key), key); return err })
}

func (c *rulesReader) Pairs(key string, pairs *[][2]problem.Set) {
	c.add(key, jsonItems(quoted(key), pairs, func(v source.Value) (pair [2]problem.Set, _ error) {
		sets, err := c.sets(v, "a pair in "+quoted(key), key)
		if copy(pair[:], sets); err == nil && len(sets) != len(pair) {
			err = v.Errorf("a pair in %s must be two sets, but this has %d", quoted(key), len(sets))
		}
		return pair, err
	}))
}

func (c *rulesReader) sets(v source.Value, what, key string) ([]problem.Set, error) {
	names, err := v.AppendNames(nil, what)
	sets := make([]problem.Set, len(names))
	for i := 0; i < len(names) && err == nil; i++ {
		if sets[i], err = c.r.FindSet(names[i]); err != nil {
			err = v.Errorf("in %s: %v", quoted(key), err)
		}
	}
	return sets, err
}

func (c *rulesReader) SetNames(key string, names *[]string) {
	c.add(key, jsonByName(c.r, quoted(key), draft.Sets, names, jsonName))
}

func (c *rulesReader) ElementNames(key string, names *[]string) {
	c.add(key, jsonByName(c.r, quoted(key), draft.Elements, names, jsonName))
}

func (c *rulesReader) ElementCounts(key string, counts *[]int) {
	c.add(key, jsonByName(c.r, quoted(key), draft.Elements, counts, jsonCount))
}

func (c *rulesReader) Record(key, what string, fields func(rule.Fields)) {
	c.add(key, func(v source.Value) error { return c.record(v, what, fields) })
}

func (c *rulesReader) Records(key, what string, _ int, fields func(int, rule.Fields)) {
	c.add(key, func(v source.Value) error {
		var items []source.Value
		err := jsonItems(quoted(key), &items, func(item source.Value) (source.Value, error) { return item, nil })(v)
		for i, item := range items {
			if err == nil {
				err = c.record(item, what, func(f rule.Fields) { fields(i, f) })
			}
		}
		return err
	})
}

func (c *rulesReader) record(v source.Value, what string, fields func(rule.Fields)) error {
	record := rulesReader{r: c.r}
	fields(&record)
	err := readFields(v, what, record.fields)
	if err == nil && record.given < len(record.numbers) {
		err = v.Errorf("%s needs %s", what, fault.List(record.numbers, "and"))
	}
	return err
}

func (c *rulesReader) Distances(key string, _ func(problem.Set, problem.Element) float64) {
	c.add(key, c.r.jsonDistances)
}

func (c *rulesReader) Spacing(key, geographicKey string, _ *problem.Spacing) {
	c.add(key, c.r.jsonPlaces)
	c.Switch(geographicKey, &c.r.stored.geographic)
}
