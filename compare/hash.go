package compare

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"math"

	"github.com/grasp/grasp/internal/rule"
	"github.com/grasp/grasp/problem"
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
		rule.Hash(ruled, rule.Hasher{Uint: number, Text: text})
	}
	_ = w.Flush()
	return hex.EncodeToString(sum.Sum(nil)[:16])
}

func bit(set bool) uint64 {
	if set {
		return 1
	}
	return 0
}

// limitOf states the limit, and the rules if there are any.
func limitOf(p *problem.Problem) string {
	if !p.Rules().IsZero() {
		return p.Limit().String() + "; " + rule.State(p).String()
	}
	return p.Limit().String()
}
