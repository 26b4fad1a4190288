package tune

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/grasp/grasp/internal/solver/stats"
)

const (
	// firstTest is the number of blocks before any candidate is dropped.
	firstTest = 5
	// significance is that of each test. They are not corrected for their number: a race
	// is a search, and its pick is tested afresh.
	significance = 0.05
	// patience is the number of tests in a row that may drop nobody. The rest of a race's
	// runs are then better spent on new candidates.
	patience = 2
)

// race runs the field on one block after another, and leaves the best as the elites.
//
// It begins with a new block, and goes on with those that the elites have seen. No elite is
// dropped until the others have caught up, so a few lucky runs cannot displace many good ones.
// The last race goes on until one is left, or the runs are spent.
func (t *tuner) race(ctx context.Context, field []*candidate, budget int, last bool) error {
	summary, end := Race{Candidates: len(field)}, t.runs+budget
	ahead := t.eliteBlocks()
	var seen []int
	for idle := 0; ; {
		var step []int
		for cost := 0; len(step) == 0 || len(seen)+len(step) < firstTest; {
			next := -1 // a new block
			if len(ahead) > 0 && len(seen)+len(step) > 0 {
				next = ahead[0]
			}
			if cost += lacking(field, next); t.runs+cost > end {
				break
			}
			if next < 0 {
				next = t.newBlock()
			} else {
				ahead = ahead[1:]
			}
			step = append(step, next)
		}
		if len(step) == 0 {
			break
		}
		if err := t.evaluate(ctx, field, step); err != nil {
			if len(t.elites) == 0 && len(seen) > 0 {
				t.elites = field[:1]
			}
			return err
		}
		seen = append(seen, step...)
		before := len(field)
		if field = survivors(field, seen, func(c *candidate) bool { return hasAny(c, ahead) }); len(field) < before || len(ahead) > 0 {
			idle = 0
		} else {
			idle++
		}
		if len(ahead) == 0 && (len(field) == 1 || !last && (len(field) <= t.planned() || idle >= patience)) {
			break
		}
	}
	if len(seen) == 0 {
		return nil
	}
	if len(ahead) > 0 { // The runs ran out before the others caught up, so they have shown nothing.
		field = slices.DeleteFunc(slices.Clone(t.elites), func(c *candidate) bool { return !slices.Contains(field, c) })
	}
	if len(field) > 0 {
		t.elites = field[:min(len(field), t.planned())]
	}
	summary.Blocks, summary.Survivors, summary.Runs, summary.Leader = len(seen), len(field), budget-(end-t.runs), t.elites[0].Algorithm
	t.races = append(t.races, summary)
	t.report(t.runs)
	return nil
}

// eliteBlocks returns, in a random order, the blocks that the best elite has seen.
func (t *tuner) eliteBlocks() (blocks []int) {
	for _, b := range t.rng.Perm(len(t.blocks)) {
		if len(t.elites) > 0 && hasAny(t.elites[0], []int{b}) {
			blocks = append(blocks, b)
		}
	}
	return blocks
}

func hasAny(c *candidate, blocks []int) bool {
	return slices.ContainsFunc(blocks, func(b int) bool {
		_, known := c.scores[b]
		return known
	})
}

// lacking counts the runs that a block needs.
func lacking(field []*candidate, block int) (runs int) {
	for _, c := range field {
		if _, known := c.scores[block]; !known {
			runs++
		}
	}
	return runs
}

// survivors returns the field by mean rank, the best first, without those that are clearly
// behind the best and are not spared. Of equal ranks, the earlier candidate stays ahead.
func survivors(field []*candidate, blocks []int, spared func(*candidate) bool) []*candidate {
	ranks, sums := make([][]float64, len(blocks)), make(map[*candidate]float64)
	for i, b := range blocks {
		ranks[i] = stats.RanksFunc(field, func(x, y *candidate) int { return cmp.Compare(y.scores[b], x.scores[b]) })
		for k, c := range field {
			sums[c] += ranks[i][k]
		}
	}
	field = slices.SortedStableFunc(slices.Values(field), func(x, y *candidate) int { return cmp.Compare(sums[x], sums[y]) })
	if len(blocks) < firstTest {
		return field
	}
	limit := sums[field[0]] + criticalDifference(ranks)
	return slices.DeleteFunc(field, func(c *candidate) bool {
		c.beaten = sums[c] > limit && !spared(c)
		return c.beaten
	})
}

// criticalDifference returns by how much two sums of ranks must differ for that to be clear.
// It is infinite unless Friedman's test finds that the candidates differ at all. The
// formulas are those of Conover's Practical Nonparametric Statistics, as F-Race has them.
func criticalDifference(ranks [][]float64) float64 {
	b, k := float64(len(ranks)), float64(len(ranks[0]))
	middle := (k + 1) / 2
	var within, between float64 // sums of squares: of the ranks, and of each candidate's sum
	for c := range ranks[0] {
		sum := 0.0
		for _, block := range ranks {
			d := block[c] - middle
			sum, within = sum+d, within+float64(d*d)
		}
		between += float64(sum * sum)
	}
	if within == 0 || (distuv.ChiSquared{K: k - 1}).Survival((k-1)*between/within) >= significance {
		return math.Inf(1)
	}
	freedom := (b - 1) * (k - 1)
	quantile := distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(1 - significance/2)
	return quantile * math.Sqrt(2*max(float64(b*within)-between, 0)/freedom)
}
