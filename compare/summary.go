package compare

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/grasp/grasp/internal/output/words"

	"gonum.org/v1/gonum/stat"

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
type Summary struct {
	FormatVersion int `json:"format_version"`
	Effort
	Runs       int        `json:"runs"`
	Cells      []Cell     `json:"cells"`      // by instance, then algorithm
	Algorithms []Standing `json:"algorithms"` // in the experiment's order; none without samples
	Pairs      []Pair     `json:"pairs"`
	Friedman   Test       `json:"friedman"`
	Samples    int        `json:"samples"`
	SampleUnit string     `json:"sample_unit"` // "instance" or "seed"
	Missing    []string   `json:"missing"`     // the runs that have no record
	Notes      []string   `json:"notes"`       // what a reader should know before trusting the verdict
	Verdict    string     `json:"verdict"`

	algorithms []Algorithm
	tables     []*table // of the instances that have runs
}

// Means are taken over runs.
type Means struct {
	Gap         float64 `json:"gap"` // in percent, from the reference and not from a bound
	Iterations  float64 `json:"iterations"`
	Seconds     float64 `json:"seconds"`
	BestSeconds float64 `json:"best_seconds"`
}

// A Cell sums up the runs of one algorithm on one instance.
type Cell struct {
	Instance string `json:"instance"`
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
	Rank float64 `json:"rank"` // the mean over the samples; 1 is best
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

// Summary works out the statistics.
func (r *Results) Summary() *Summary {
	s := &Summary{
		FormatVersion: formatVersion, Effort: r.plan.Effort, Runs: len(r.records), algorithms: r.plan.Algorithms,
		Cells: []Cell{}, Algorithms: []Standing{}, Missing: []string{},
	}
	for k := range r.keys {
		if r.records[k] == nil {
			s.Missing = append(s.Missing, k.String())
		}
	}
	for _, in := range r.plan.Instances {
		if t := r.table(in); len(t.cells) > 0 {
			s.tables, s.Cells = append(s.tables, t), append(s.Cells, t.cells...)
		}
	}
	paired := s.paired()
	var samples []sample
	if s.SampleUnit = "instance"; len(paired) == 1 {
		s.SampleUnit, samples = "seed", paired[0].bySeed()
	} else {
		samples = collect(paired, func(t *table) sample { return t.sample(t.complete) })
	}
	s.Samples, s.Pairs = len(samples), pairs(s.algorithms, samples)
	ranks := collect(samples, sample.ranks)
	s.Friedman = Test(stats.Friedman(ranks))
	if len(samples) > 0 {
		for a := range s.algorithms {
			s.Algorithms = append(s.Algorithms, s.standing(a, paired, ranks))
		}
	}
	s.Notes, s.Verdict = s.notes(r), s.verdict()
	return s
}

// paired returns the instances on which all algorithms have run with some seed.
func (s *Summary) paired() []*table {
	return slices.DeleteFunc(slices.Clone(s.tables), func(t *table) bool { return len(t.complete) == 0 })
}

func (s *Summary) standing(a int, paired []*table, ranks [][]float64) Standing {
	overall := func(of func(*table, *Record) float64) float64 {
		return meanOf(paired, func(t *table) float64 {
			return meanOf(t.complete, func(row []*Record) float64 { return of(t, row[a]) })
		})
	}
	return Standing{
		Algorithm:      s.algorithms[a],
		Rank:           meanOf(ranks, func(row []float64) float64 { return row[a] }),
		ConstructedGap: overall(func(t *table, r *Record) float64 { return t.gap(r.MeanConstructed) }),
		ImprovedGap:    overall(func(t *table, r *Record) float64 { return t.gap(r.MeanImproved) }),
		Means:          means(overall),
	}
}

// means fills in Means, given a way to take the mean of a figure.
func means(mean func(of func(*table, *Record) float64) float64) Means {
	return Means{
		Gap:         mean(func(t *table, r *Record) float64 { return t.gap(r.Value) }),
		Iterations:  mean(func(_ *table, r *Record) float64 { return float64(r.Iterations) }),
		Seconds:     mean(func(_ *table, r *Record) float64 { return r.Seconds }),
		BestSeconds: mean(func(_ *table, r *Record) float64 { return r.BestSeconds }),
	}
}

// A table holds the runs of one instance.
type table struct {
	InstanceInfo
	reference float64
	runs      [][]*Record // by algorithm
	complete  [][]*Record // by seed and then algorithm, for the seeds that all have run
	cells     []Cell      // of the algorithms that have runs
}

func (r *Results) table(in planned) *table {
	t := &table{InstanceInfo: in.InstanceInfo, runs: make([][]*Record, len(r.plan.Algorithms))}
	best := math.Inf(-1)
	for _, seed := range in.Seeds {
		var row []*Record
		for a, algorithm := range r.plan.Algorithms {
			if record := r.records[key{in.Instance, algorithm, seed}]; record != nil {
				row, t.runs[a] = append(row, record), append(t.runs[a], record)
				best = max(best, record.Value)
			}
		}
		if len(row) > 0 && len(row) == len(r.plan.Algorithms) {
			t.complete = append(t.complete, row)
		}
	}
	t.reference = cmp.Or(in.Reference, best)
	for _, runs := range t.runs {
		if len(runs) > 0 {
			t.cells = append(t.cells, t.cell(runs))
		}
	}
	return t
}

func (t *table) gap(value float64) float64 {
	if t.reference == 0 {
		return 0
	}
	return 100 * (t.reference - value) / math.Abs(t.reference)
}

func (t *table) cell(runs []*Record) Cell {
	values := collect(runs, func(r *Record) float64 { return r.Value })
	c := Cell{
		Instance: t.Instance, Algorithm: runs[0].Algorithm, Runs: len(runs), Reference: t.reference,
		Best: slices.Max(values), Mean: mean(values),
		MeanConstructed: meanOf(runs, func(r *Record) float64 { return r.MeanConstructed }),
		MeanImproved:    meanOf(runs, func(r *Record) float64 { return r.MeanImproved }),
		Means: means(func(of func(*table, *Record) float64) float64 {
			return meanOf(runs, func(r *Record) float64 { return of(t, r) })
		}),
	}
	if c.Best > slices.Min(values) {
		c.Deviation = stat.StdDev(values, nil)
	}
	return c
}

// A sample has each algorithm's mean value, as a share of the reference. It is
// exact, so that rounding neither makes a tie nor breaks one.
type sample []*big.Rat

func (t *table) sample(rows [][]*Record) sample {
	divisor := new(big.Rat).SetInt64(int64(len(rows)))
	if t.reference != 0 {
		divisor.Mul(divisor, decimal(math.Abs(t.reference)))
	}
	s := make(sample, len(t.runs))
	for a := range s {
		s[a] = new(big.Rat)
		for _, row := range rows {
			s[a].Add(s[a], decimal(row[a].Value))
		}
		s[a].Quo(s[a], divisor)
	}
	return s
}

func (t *table) bySeed() []sample {
	return collect(t.complete, func(row []*Record) sample { return t.sample([][]*Record{row}) })
}

// decimal returns x as it is written: 0.1 is one tenth.
func decimal(x float64) *big.Rat {
	r, _ := new(big.Rat).SetString(words.Plain(x)) // Values are finite.
	return r
}

// ranks gives the highest value rank 1.
func (s sample) ranks() []float64 {
	return stats.RanksFunc(s, func(a, b *big.Rat) int { return b.Cmp(a) })
}

// pairs compares each algorithm with each later one.
func pairs(algorithms []Algorithm, samples []sample) []Pair {
	pairs := []Pair{}
	if len(samples) == 0 {
		return pairs
	}
	for a := range algorithms {
		for b := a + 1; b < len(algorithms); b++ {
			p := Pair{First: algorithms[a], Second: algorithms[b]}
			differences := make([]float64, len(samples))
			for i, s := range samples {
				switch differences[i], _ = new(big.Rat).Sub(s[a], s[b]).Float64(); {
				case differences[i] > 0:
					p.Wins++
				case differences[i] < 0:
					p.Losses++
				default:
					p.Ties++
				}
			}
			p.Wilcoxon = Test(stats.Wilcoxon(differences))
			pairs = append(pairs, p)
		}
	}
	for i, adjusted := range stats.Holm(collect(pairs, func(p Pair) float64 { return p.Wilcoxon.P })) {
		pairs[i].HolmP = adjusted
	}
	return pairs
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
