package stats

import (
	"maps"
	"slices"

	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"
)

// maxExactFriedman is, for each number of treatments, the most blocks for which P
// is exact. Each takes a fraction of a second at worst.
var maxExactFriedman = [...]int{2: 100, 3: 30, 4: 12, 5: 6, 6: 3}

// Friedman tests whether treatments differ. Each block has one value for each
// treatment. The statistic is corrected for ties. Small samples get the exact
// distribution of the ranks as they are; large ones get the chi-square approximation.
func Friedman(blocks [][]float64) Test {
	var centred [][]int // twice the ranks, less their mean; without the blocks that are one tie
	spread := 0
	for _, block := range blocks {
		row := make([]int, len(block))
		for i, rank := range Ranks(block) {
			row[i] = int(2*rank) - (len(block) + 1)
		}
		if s := sumOfSquares(row); s > 0 {
			centred, spread = append(centred, row), spread+s
		}
	}
	if len(centred) == 0 {
		return Test{P: 1, Exact: true}
	}
	k := len(centred[0])
	sums := make([]int, k)
	for _, row := range centred {
		for i, rank := range row {
			sums[i] += rank
		}
	}
	observed := sumOfSquares(sums)
	statistic := float64(k-1) * float64(observed) / float64(spread)
	if k < len(maxExactFriedman) && len(centred) <= maxExactFriedman[k] {
		return Test{Statistic: statistic, P: friedmanTail(centred, observed), Exact: true}
	}
	return Test{Statistic: statistic, P: distuv.ChiSquared{K: float64(k - 1)}.Survival(statistic)}
}

// friedmanTail returns the chance that shuffling each row gives column sums whose
// squares add up to observed or more. Sums that differ only in their order have
// the same future, so they are one state.
func friedmanTail(rows [][]int, observed int) float64 {
	type sums [len(maxExactFriedman) - 1]int
	// A fixed order of addition keeps the last digits the same in every run.
	inOrder := func(chance map[sums]float64) []sums {
		return slices.SortedFunc(maps.Keys(chance), func(a, b sums) int { return slices.Compare(a[:], b[:]) })
	}
	k := len(rows[0])
	shuffles := combin.Permutations(k, k)
	chance := map[sums]float64{{}: 1}
	for _, row := range rows {
		next := make(map[sums]float64)
		for _, before := range inOrder(chance) {
			share := chance[before] / float64(len(shuffles))
			for _, shuffle := range shuffles {
				after := before
				for i, j := range shuffle {
					after[i] += row[j]
				}
				slices.Sort(after[:k])
				next[after] += share
			}
		}
		chance = next
	}
	tail := 0.0
	for _, state := range inOrder(chance) {
		if sumOfSquares(state[:]) >= observed {
			tail += chance[state]
		}
	}
	return min(1, tail)
}

func sumOfSquares(values []int) int {
	sum := 0
	for _, v := range values {
		sum += v * v
	}
	return sum
}
