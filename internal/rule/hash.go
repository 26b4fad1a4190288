package rule

import (
	"fmt"
	"math"
	"slices"

	"github.com/grasp/grasp/problem"
)

// A Hasher takes in what identifies a problem.
type Hasher struct {
	Uint func(uint64)
	Text func(string)
}

// Hash takes in the rules of a problem. Stored runs carry the result, so the rules of the first version
// go in as they always have, whether or not there are any. A later one adds its stored fields, if it is there.
func Hash(p *problem.Problem, h Hasher) {
	r := p.Rules()
	hashFirstVersion(p, h)
	for _, d := range of(r) {
		if d.version > FirstVersion {
			d.store(hashCodec(h.Text), &r)
		}
	}
}

// hashFirstVersion takes in what the rules come to, so that two ways to state them are one.
func hashFirstVersion(p *problem.Problem, h Hasher) {
	rules := p.Rules()
	amount := func(units int64) { h.Uint(math.Float64bits(p.WeightScale().Float(units))) }
	amount(p.Total())
	h.Uint(uint64(p.NumElements()))
	for e := range p.Elements() {
		h.Uint(uint64(len(p.Levels(e))))
		for _, level := range p.Levels(e) {
			amount(level)
		}
		if h.Uint(uint64(len(p.Covering(e)))); len(rules.Bands) > 0 {
			for _, s := range p.Covering(e) {
				h.Uint(uint64(s))
			}
		}
	}
	quotas, _ := rules.GroupQuotas() // The problem was built with them.
	h.Uint(uint64(len(quotas)))
	for _, q := range quotas {
		h.Text(q.Group)
		h.Text(q.String())
	}
	for _, group := range rules.Groups {
		h.Text(group)
	}
	pairs := make([]uint64, len(rules.TooClose))
	for i, pair := range rules.TooClose {
		pairs[i] = uint64(min(pair[0], pair[1]))<<32 | uint64(max(pair[0], pair[1]))
	}
	slices.Sort(pairs)
	h.Uint(map[bool]uint64{true: 1}[rules.Disjoint])
	for _, pair := range slices.Compact(pairs) {
		h.Uint(pair)
	}
	if _, counted := rules.Spacing.NumPairs(); counted { // as if they were listed
		for pair := range rules.Spacing.Pairs() {
			h.Uint(uint64(pair[0])<<32 | uint64(pair[1]))
		}
		return
	}
	places, geographic := rules.Spacing.Places()
	h.Text(fmt.Sprint(rules.Apart, geographic, places))
}

// A hashCodec takes in each key with its value, as text.
type hashCodec func(string)

func (h hashCodec) Number(key string, x *float64)             { h(fmt.Sprintln(key, *x)) }
func (h hashCodec) Count(key string, n *int)                  { h(fmt.Sprintln(key, *n)) }
func (h hashCodec) Name(key string, name *string)             { h(fmt.Sprintln(key, *name)) }
func (h hashCodec) Switch(key string, on *bool)               { h(fmt.Sprintln(key, *on)) }
func (h hashCodec) Numbers(key string, list *[]float64)       { h(fmt.Sprintln(key, *list)) }
func (h hashCodec) Pairs(key string, pairs *[][2]problem.Set) { h(fmt.Sprintln(key, *pairs)) }
func (h hashCodec) ElementCounts(key string, counts *[]int)   { h(fmt.Sprintln(key, *counts)) }
func (h hashCodec) SetNames(key string, names *[]string)      { h(fmt.Sprintf("%s %q", key, *names)) }
func (h hashCodec) ElementNames(key string, names *[]string)  { h.SetNames(key, names) }

func (h hashCodec) Sets(key string, sets *[]problem.Set) {
	h(fmt.Sprintln(key, slices.Sorted(slices.Values(*sets))))
}

func (h hashCodec) OptionalCount(key string, n **int) {
	if *n != nil {
		h.Count(key, *n)
	}
}

func (h hashCodec) Record(key, _ string, fields func(Fields)) {
	h(key)
	fields(h)
}

func (h hashCodec) Records(key, _ string, n int, fields func(int, Fields)) {
	for i := range n {
		h(key)
		fields(i, h)
	}
}

// The first version has taken these in already.
func (hashCodec) Distances(string, func(problem.Set, problem.Element) float64) {}
func (hashCodec) Spacing(string, string, *problem.Spacing)                     {}
