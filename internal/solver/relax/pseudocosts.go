package relax

import (
	"maps"

	"github.com/grasp/grasp/problem"
)

// Pseudocosts learn how far the bound falls when a set is taken or dropped, for each unit by
// which that moves its share. The zero value knows nothing.
type Pseudocosts struct {
	sums map[decision]ratio
	// all stands in for a set that has had no turn. Its moves are multiplied by their sets' weights.
	all ratio
}

type ratio struct{ fall, moved float64 }

// An Observation is what one decision did to the bound.
type Observation struct {
	decision
	fall, moved, weight float64
}

// Clone returns a copy that learns on its own.
func (c *Pseudocosts) Clone() Pseudocosts { return Pseudocosts{maps.Clone(c.sums), c.all} }

// Learn takes in observations.
func (c *Pseudocosts) Learn(observations ...Observation) {
	if c.sums == nil {
		c.sums = map[decision]ratio{}
	}
	for _, o := range observations {
		sum := c.sums[o.decision]
		c.sums[o.decision] = ratio{sum.fall + o.fall, sum.moved + o.moved}
		c.all = ratio{c.all.fall + o.fall, c.all.moved + float64(o.moved*o.weight)}
	}
}

// choose returns the set to branch on: that of the highest product of the falls on either side.
func (c *Pseudocosts) choose(r *Relaxation) (chosen problem.Set) {
	usual, most := (c.all.fall+1e-9)/(c.all.moved+1e-9), -1.0
	for set := range r.View.Problem.Sets() {
		x := r.x[set]
		if x == 0 && most >= 0 {
			continue
		}
		guess, score := float64(usual*r.weightOf(set)), x*(1.001-x)
		for _, take := range []bool{true, false} {
			sum := c.sums[decision{r.View.Original(set), take}]
			score *= (sum.fall + guess) / (sum.moved + 1) // The guess counts as one whole move.
		}
		if score > most {
			chosen, most = set, score
		}
	}
	return chosen
}

func (r *Relaxation) weightOf(set problem.Set) float64 {
	var weight int64
	for _, e := range r.View.Problem.Members(set) {
		weight += r.View.Problem.Weight(e)
	}
	return float64(weight)
}

// estimate returns the bound before it is rounded down.
func (r *Relaxation) estimate() float64 {
	return float64(r.base()) + min(r.proof.bound, float64(r.View.Problem.Coverable()))
}
