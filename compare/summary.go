package compare

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/grasp/grasp/internal/solver/stats"
)

// significance is the chance of calling any difference real when none is.
const significance = 0.05

// A Summary holds the statistics of an experiment. Gaps are in percent of the
// instance's reference, or else of the best value found.
//
// The seeds of an instance are not independent evidence about other instances. So
// ranks, wins and tests count one sample for each instance, the mean over its
// seeds. Only where there is a single instance is each seed a sample. A seed that
// lacks some algorithm's run is left out of them.
//
// A figure that is not known is NaN, and null in JSON. Those are the effort of outside results,
// and what a run's history does not tell of it at a budget.
type Summary struct {
	FormatVersion int `json:"format_version"`
	Effort
	Budget                // of one among Budgets
	Runs       int        `json:"runs"`       // without those from outside
	Cells      []Cell     `json:"cells"`      // by instance, then algorithm
	Algorithms []Standing `json:"algorithms"` // in the experiment's order; none without samples
	Pairs      []Pair     `json:"pairs"`
	Friedman   Test       `json:"friedman"`
	Samples    int        `json:"samples"`
	SampleUnit string     `json:"sample_unit"` // "instance" or "seed"
	Missing    []string   `json:"missing"`     // the runs that have no record
	Notes      []string   `json:"notes"`       // what a reader should know before trusting the verdict
	Verdict    string     `json:"verdict"`

	Jobs   []Job   `json:"jobs,omitempty"`   // of the algorithms that have auto
	Suites []Suite `json:"suites,omitempty"` // if the instances are of several
	// These answer an [Analysis].
	Control   *Algorithm `json:"control,omitempty"` // the first of every pair
	TargetGap float64    `json:"target_gap,omitempty"`
	Budgets   []*Summary `json:"budgets,omitempty"` // in ascending order
	Lead      string     `json:"lead,omitempty"`    // who has the best mean rank at which budget

	algorithms []Algorithm // ours, and then those from outside
	tables     []*table    // of the instances that have runs
	samples    []sample
}

// Means are taken over runs.
type Means struct {
	Gap         float64 `json:"gap"` // in percent, from the reference and not from a bound
	Iterations  float64 `json:"iterations"`
	Seconds     float64 `json:"seconds"`
	BestSeconds float64 `json:"best_seconds"`
	CPUSeconds  float64 `json:"cpu_seconds,omitempty"` // 0 unless it was measured for every run
	Reached     float64 `json:"reached"`               // the share of the runs that reached the target
}

// A Cell sums up the runs of one algorithm on one instance.
type Cell struct {
	Instance string `json:"instance"`
	Minimize bool   `json:"minimize,omitempty"`
	Algorithm
	Runs      int     `json:"runs"`
	Reference float64 `json:"reference"` // or else the best value found
	Best      float64 `json:"best"`
	Mean      float64 `json:"mean"`
	Deviation float64 `json:"deviation"` // the sample's standard deviation
	// The mean value of an iteration before and after its local search.
	MeanConstructed float64 `json:"mean_constructed"`
	MeanImproved    float64 `json:"mean_improved"`
	Means
}

// A Standing sums up one algorithm, with equal weight for each instance.
type Standing struct {
	Algorithm
	Rank        float64 `json:"rank"`         // the mean over the samples; 1 is best
	BestResults int     `json:"best_results"` // the samples in which no other is better
	// The mean gap of an iteration before and after its local search.
	ConstructedGap float64 `json:"constructed_gap"`
	ImprovedGap    float64 `json:"improved_gap"`
	Means
}

// A Pair compares two algorithms, from the side of the first.
type Pair struct {
	First  Algorithm `json:"first"`
	Second Algorithm `json:"second"`
	Wins   int       `json:"wins"`
	Ties   int       `json:"ties"`
	Losses int       `json:"losses"`
	// Wilcoxon is the two-sided signed-rank test of the differences in gap. Its
	// statistic is the sum of the signed ranks: above 0 if First is ahead.
	Wilcoxon Test    `json:"wilcoxon"`
	HolmP    float64 `json:"holm_p"` // adjusted for the number of pairs
}

// A Test is the outcome of a test of the hypothesis that nothing differs.
type Test struct {
	Statistic float64 `json:"statistic"`
	P         float64 `json:"p"`
	Exact     bool    `json:"exact"` // P is from the exact distribution, not an approximation
}

// better returns 1 if the first is clearly better, -1 if the second is, and else 0.
func (p Pair) better() int {
	if p.HolmP >= significance {
		return 0
	}
	return int(math.Copysign(1, p.Wilcoxon.Statistic))
}

// reversed returns the pair from the side of the second.
func (p Pair) reversed() Pair {
	p.First, p.Second, p.Wins, p.Losses, p.Wilcoxon.Statistic = p.Second, p.First, p.Losses, p.Wins, -p.Wilcoxon.Statistic
	return p
}

// summarize works out the statistics at a budget, or with the zero one at the runs' ends.
func (r *Results) summarize(in resolved, at Budget) *Summary {
	s := &Summary{
		FormatVersion: formatVersion, Effort: cmp.Or(at.effort(), r.plan.Effort), Budget: at, Control: in.control, TargetGap: in.targetGap,
		algorithms: slices.Concat(r.plan.Algorithms, in.outside.algorithms), Cells: []Cell{}, Missing: []string{},
	}
	c := cutoff{Budget: at}
	for _, instance := range r.plan.Instances {
		t, missing := r.table(instance, in.outside, &c)
		if s.Missing = append(s.Missing, collect(missing, key.String)...); t.measure(s.algorithms, in.targetGap) {
			s.tables, s.Cells = append(s.tables, t), append(s.Cells, t.cells...)
		}
	}
	s.Runs = c.runs - len(c.unanswered) - len(c.late)
	s.test()
	s.Verdict, s.Jobs, s.Suites = s.Verdict+s.caveat(), s.jobs(), s.suites()
	s.Notes = append(s.notes(r), slices.Concat(in.outside.notes, c.notes())...)
	return s
}

// test ranks and tests the algorithms on the summary's tables, and gives the verdict.
func (s *Summary) test() {
	paired := s.paired()
	if s.SampleUnit = "instance"; len(paired) == 1 {
		s.SampleUnit, s.samples = "seed", paired[0].bySeed()
	} else {
		s.samples = collect(paired, func(t *table) sample { return t.sample(t.compared) })
	}
	ranks := collect(s.samples, func(row sample) []float64 {
		return stats.RanksFunc(row, func(a, b *big.Rat) int { return b.Cmp(a) })
	})
	s.Samples, s.Pairs, s.Friedman, s.Algorithms = len(s.samples), s.pairs(s.samples), Test(stats.Friedman(ranks)), []Standing{}
	if s.Samples > 0 {
		for a := range s.algorithms {
			s.Algorithms = append(s.Algorithms, s.standing(a, ranks))
		}
	}
	s.Verdict = s.verdict()
}

// paired returns the instances on which all algorithms have a run to compare.
func (s *Summary) paired() []*table { return filter(s.tables, (*table).paired) }

// overall returns an algorithm's mean of a figure, with equal weight for each instance.
func (s *Summary) overall(a int, of figure) float64 {
	return meanOf(s.paired(), func(t *table) float64 {
		return meanOf(t.compared[a], func(r run) float64 { return of(t, r) })
	})
}

func (s *Summary) standing(a int, ranks [][]float64) Standing {
	sum, best := 0.0, 0 // Sums of ranks are exact, so equal ones give equal means.
	for _, row := range ranks {
		if sum += row[a]; row[a] == slices.Min(row) {
			best++
		}
	}
	return Standing{
		Algorithm: s.algorithms[a], Rank: sum / float64(len(ranks)), BestResults: best,
		ConstructedGap: s.overall(a, func(t *table, r run) float64 { return t.gap(r.constructed) }),
		ImprovedGap:    s.overall(a, func(t *table, r run) float64 { return t.gap(r.improved) }),
		Means:          means(func(of figure) float64 { return s.overall(a, of) }),
	}
}

// pairs compares each algorithm with each later one, or the control with each other.
func (s *Summary) pairs(samples []sample) []Pair {
	pairs := []Pair{}
	for a, first := range s.algorithms {
		for b, second := range s.algorithms {
			if len(samples) > 0 && (s.Control == nil && a < b || s.Control != nil && first == *s.Control && a != b) {
				pairs = append(pairs, pairOf(first, second, collect(samples, func(row sample) float64 {
					difference, _ := new(big.Rat).Sub(row[a], row[b]).Float64()
					return difference
				})))
			}
		}
	}
	for i, adjusted := range stats.Holm(collect(pairs, func(p Pair) float64 { return p.Wilcoxon.P })) {
		pairs[i].HolmP = adjusted
	}
	return pairs
}

func pairOf(first, second Algorithm, differences []float64) Pair {
	p := Pair{First: first, Second: second, Wilcoxon: Test(stats.Wilcoxon(differences))}
	for _, difference := range differences {
		switch {
		case difference > 0:
			p.Wins++
		case difference < 0:
			p.Losses++
		default:
			p.Ties++
		}
	}
	return p
}

// against returns the pairs that an algorithm is in, from its side.
func (s *Summary) against(a Algorithm) (pairs []Pair) {
	for _, p := range s.Pairs {
		if p.First == a {
			pairs = append(pairs, p)
		} else if p.Second == a {
			pairs = append(pairs, p.reversed())
		}
	}
	return pairs
}

// pair returns the test of a against b, if there was one.
func (s *Summary) pair(a, b Algorithm) (Pair, bool) {
	for _, p := range s.against(a) {
		if p.Second == b {
			return p, true
		}
	}
	return Pair{}, false
}

// mean counts from the first value, so the mean of equal values is that very value.
func mean(values []float64) float64 {
	excess := 0.0
	for _, x := range values {
		excess += x - values[0]
	}
	return values[0] + excess/float64(len(values))
}

func meanOf[T any](items []T, of func(T) float64) float64 { return mean(collect(items, of)) }

func collect[T, U any](items []T, of func(T) U) []U {
	values := make([]U, len(items))
	for i, item := range items {
		values[i] = of(item)
	}
	return values
}

func filter[T any](items []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !keep(item) })
}

// including appends an item, unless it is there.
func including[T comparable](items []T, item T) []T {
	if slices.Contains(items, item) {
		return items
	}
	return append(items, item)
}
