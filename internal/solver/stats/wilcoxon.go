package stats

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// maxExactWilcoxon is the most differences for which P is exact. It costs n^3/3 steps.
const maxExactWilcoxon = 100

// Wilcoxon is the two-sided signed-rank test of paired differences. Zeros are
// dropped, and equal magnitudes share their ranks. The statistic is the sum of the
// signed ranks, so its sign says which side is ahead.
//
// The exact distribution is that of the ranks as they are, ties included. Large
// samples get the normal approximation, corrected for ties and not for continuity.
func Wilcoxon(differences []float64) Test {
	var signs, magnitudes []float64
	for _, d := range differences {
		if d != 0 {
			signs, magnitudes = append(signs, d), append(magnitudes, math.Abs(d))
		}
	}
	ranks := Ranks(magnitudes)
	var signed, total, variance float64
	for i, rank := range ranks {
		signed += math.Copysign(rank, signs[i])
		total += rank
		variance += rank * rank
	}
	if len(ranks) > maxExactWilcoxon {
		return Test{Statistic: signed, P: 2 * distuv.UnitNormal.CDF(-math.Abs(signed)/math.Sqrt(variance))}
	}
	// chance[s] is the probability that the ranks given a plus add up to s/2. It
	// goes as far as the sum of the side that is behind.
	chance := make([]float64, int(total-math.Abs(signed))+1)
	chance[0] = 1
	for _, rank := range ranks {
		for s := len(chance) - 1; s >= 0; s-- {
			if without := s - int(2*rank); without >= 0 {
				chance[s] += chance[without]
			}
			chance[s] /= 2
		}
	}
	tail := 0.0
	for _, c := range chance {
		tail += c
	}
	return Test{Statistic: signed, P: min(1, 2*tail), Exact: true}
}
