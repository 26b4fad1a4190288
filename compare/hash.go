package compare

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"slices"

	"github.com/grasp/grasp/problem"
	"github.com/grasp/grasp/report"
)

// hash identifies a problem by all that it holds, whatever file it came from.
// Stored runs carry it, so what goes into it is part of format version 1.
func hash(ruled *problem.Problem) string {
	p := ruled.Plain()
	sum := sha256.New()
	w := bufio.NewWriter(sum) // A hash never fails to take bytes.
	number := func(n uint64) { _, _ = w.Write(binary.AppendUvarint(w.AvailableBuffer(), n)) }
	text := func(s string) {
		number(uint64(len(s)))
		_, _ = w.WriteString(s)
	}

	k, bySets := p.Limit().K()
	budget, byCost := p.Limit().Budget()
	number(bit(bySets))
	number(uint64(k))
	number(math.Float64bits(budget))
	number(uint64(p.NumElements()))
	for e := range p.Elements() {
		text(p.ElementName(e))
		number(math.Float64bits(p.WeightScale().Float(p.Weight(e))))
	}
	for s := range p.Sets() {
		text(p.SetName(s))
		number(math.Float64bits(p.StatedCost(s)))
		number(bit(p.IsIncluded(s)) | bit(p.IsExcluded(s))<<1)
		number(uint64(len(p.Members(s))))
		for _, e := range p.Members(s) {
			number(uint64(e))
		}
	}
	if !ruled.Rules().IsZero() || bySets && byCost {
		number(bit(byCost))
		hashRules(ruled, number, text)
	}
	_ = w.Flush()
	return hex.EncodeToString(sum.Sum(nil)[:16])
}

// hashRules takes in what the rules come to, so that two ways to state them are one.
func hashRules(p *problem.Problem, number func(uint64), text func(string)) {
	rules := p.Rules()
	amount := func(units int64) { number(math.Float64bits(p.WeightScale().Float(units))) }
	amount(p.Total())
	number(uint64(p.NumElements()))
	for e := range p.Elements() {
		number(uint64(len(p.Levels(e))))
		for _, level := range p.Levels(e) {
			amount(level)
		}
		if number(uint64(len(p.Covering(e)))); len(rules.Bands) > 0 {
			for _, s := range p.Covering(e) {
				number(uint64(s))
			}
		}
	}
	quotas, _ := rules.GroupQuotas() // The problem was built with them.
	number(uint64(len(quotas)))
	for _, q := range quotas {
		text(q.Group)
		text(q.String())
	}
	for _, group := range rules.Groups {
		text(group)
	}
	pairs := make([]uint64, len(rules.TooClose))
	for i, pair := range rules.TooClose {
		pairs[i] = uint64(min(pair[0], pair[1]))<<32 | uint64(max(pair[0], pair[1]))
	}
	slices.Sort(pairs)
	number(bit(rules.Disjoint))
	for _, pair := range slices.Compact(pairs) {
		number(pair)
	}
	if _, counted := rules.Spacing.NumPairs(); counted { // as if they were listed
		for pair := range rules.Spacing.Pairs() {
			number(uint64(pair[0])<<32 | uint64(pair[1]))
		}
		return
	}
	places, geographic := rules.Spacing.Places()
	text(fmt.Sprint(rules.Apart, geographic, places))
}

func bit(set bool) uint64 {
	if set {
		return 1
	}
	return 0
}

// limitOf states the limit, and the rules if there are any.
func limitOf(p *problem.Problem) string {
	if rules := report.RulesOf(report.Instance{Problem: p}); rules != nil {
		return p.Limit().String() + "; " + rules.String()
	}
	return p.Limit().String()
}
