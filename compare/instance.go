package compare

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/words"
)

// unknown is a figure that a run does not have. Any mean that takes it in is unknown too.
var unknown = math.NaN()

// A run is what the statistics use of a [Record], of its part within a [Budget], or of an [OutsideRun].
type run struct {
	value, constructed, improved     float64
	iterations, seconds, bestSeconds float64
	cpuSeconds                       float64          // 0 if it was not measured
	steps                            []grasp.Progress // the first answer and each better one; none from outside
	jobs                             []grasp.Job
}

func runOf(r *Record) run {
	steps := r.History
	if len(steps) == 0 {
		steps = []grasp.Progress{{Iteration: r.BestIteration, Seconds: r.BestSeconds, Value: r.Value}}
	}
	return run{
		value: r.Value, constructed: r.MeanConstructed, improved: r.MeanImproved, steps: steps, jobs: r.Jobs,
		iterations: float64(r.Iterations), seconds: r.Seconds, bestSeconds: r.BestSeconds, cpuSeconds: r.CPUSeconds,
	}
}

// end is the last state of one of our runs. Where its iterations or seconds are unknown, it has those of its best answer.
func (r run) end() grasp.Progress {
	last := r.steps[len(r.steps)-1]
	if !math.IsNaN(r.iterations) {
		last.Iteration = int(r.iterations)
	}
	if !math.IsNaN(r.seconds) {
		last.Seconds = r.seconds
	}
	last.Value = r.value
	return last
}

// A table holds the runs of one instance.
type table struct {
	InstanceInfo
	runs     [][]run // by algorithm
	compared [][]run // the same, with only the seeds that all of our algorithms have run
	cells    []Cell  // of the algorithms that have runs

	best      float64 // of all runs
	reference float64 // the instance's own, or else best
	unit      float64 // the difference that is a gap of 100%
	target    float64
}

// table returns the runs on an instance as they stood at the cutoff, and the keys of those that are missing.
func (r *Results) table(in planned, others outside, c *cutoff) (t *table, missing []key) {
	t = &table{InstanceInfo: in.InstanceInfo}
	lacking, seeds := make(map[uint64]bool), make([][]uint64, len(r.plan.Algorithms))
	for a, algorithm := range r.plan.Algorithms {
		var runs []run
		for _, seed := range in.Seeds {
			k := key{in.Instance, algorithm, seed}
			if record := r.records[k]; record != nil {
				if one, answered := c.apply(record); answered {
					runs, seeds[a] = append(runs, one), append(seeds[a], seed)
					continue
				}
			}
			lacking[seed], missing = true, append(missing, k)
		}
		t.runs = append(t.runs, runs)
	}
	t.compared = make([][]run, len(t.runs))
	for a, runs := range t.runs {
		for i, one := range runs {
			if !lacking[seeds[a][i]] {
				t.compared[a] = append(t.compared[a], one)
			}
		}
	}
	for _, algorithm := range others.algorithms {
		runs := others.runs[key{instance: in.Instance, algorithm: algorithm}]
		t.runs, t.compared = append(t.runs, runs), append(t.compared, runs)
	}
	return t, missing
}

// measure sets the reference, and all that depends on it. It reports whether there are runs.
func (t *table) measure(algorithms []Algorithm, targetGap float64) bool {
	all := slices.Concat(t.runs...)
	if len(all) == 0 {
		return false
	}
	if t.best, t.reference = t.bestOf(all), t.Reference; !t.hasReference() {
		t.reference = t.best
	}
	t.target = t.reference - t.sign()*math.Abs(t.reference)*targetGap/100
	if t.unit = math.Abs(t.reference); t.unit == 0 { // Nothing is a percentage of 0, so the farthest answer stands in.
		for _, r := range all {
			t.unit = max(t.unit, math.Abs(r.value))
			for _, step := range r.steps {
				t.unit = max(t.unit, math.Abs(step.Value))
			}
		}
		t.unit = cmp.Or(t.unit, 1)
	}
	for a, runs := range t.runs {
		if len(runs) > 0 {
			t.cells = append(t.cells, t.cell(algorithms[a], runs))
		}
	}
	return true
}

func (t *table) hasReference() bool { return t.Reference != 0 || t.ZeroReference }

// sign is the factor that makes a better value a higher one.
func (t *table) sign() float64 {
	if t.Minimize {
		return -1
	}
	return 1
}

func (t *table) bestOf(runs []run) float64 {
	return slices.MaxFunc(runs, func(a, b run) int { return cmp.Compare(t.sign()*a.value, t.sign()*b.value) }).value
}

func (t *table) gap(value float64) float64 {
	if t.Minimize {
		return 100 * (value - t.reference) / t.unit
	}
	return 100 * (t.reference - value) / t.unit
}

// rounding is the share of a value that the order of a sum may change.
const rounding = 1e-12

// reaches reports whether a value is as good as a goal, but for rounding.
func (t *table) reaches(value, goal float64) bool {
	return t.sign()*(goal-value) <= rounding*t.unit
}

// paired reports whether every algorithm has a run to compare.
func (t *table) paired() bool { return t.seeds() > 0 }

// seeds returns how many runs every algorithm has to compare.
func (t *table) seeds() int {
	return slices.Min(collect(t.compared, func(runs []run) int { return len(runs) }))
}

func (t *table) cell(algorithm Algorithm, runs []run) Cell {
	values := collect(runs, func(r run) float64 { return r.value })
	c := Cell{
		Instance: t.Instance, Minimize: t.Minimize, Algorithm: algorithm, Runs: len(runs), Reference: t.reference,
		Best: t.bestOf(runs), Mean: mean(values),
		MeanConstructed: meanOf(runs, func(r run) float64 { return r.constructed }),
		MeanImproved:    meanOf(runs, func(r run) float64 { return r.improved }),
		Means: means(func(of figure) float64 {
			return meanOf(runs, func(r run) float64 { return of(t, r) })
		}),
	}
	if slices.Max(values) > slices.Min(values) {
		c.Deviation = stat.StdDev(values, nil)
	}
	return c
}

// A figure is a number that each run has.
type figure func(*table, run) float64

// means fills in Means, given a way to take the mean of a figure.
func means(mean func(of figure) float64) Means {
	m := Means{
		Gap:         mean(func(t *table, r run) float64 { return t.gap(r.value) }),
		Iterations:  mean(func(_ *table, r run) float64 { return r.iterations }),
		Seconds:     mean(func(_ *table, r run) float64 { return r.seconds }),
		BestSeconds: mean(func(_ *table, r run) float64 { return r.bestSeconds }),
		Reached: mean(func(t *table, r run) float64 {
			if t.reaches(r.value, t.target) {
				return 1
			}
			return 0
		}),
	}
	if cpu := mean(func(_ *table, r run) float64 { return cmp.Or(r.cpuSeconds, unknown) }); !math.IsNaN(cpu) {
		m.CPUSeconds = cpu
	}
	return m
}

// A sample has each algorithm's mean value, as a share of the reference and with the sign that
// makes more better. It is exact, so that rounding neither makes a tie nor breaks one. An
// algorithm without runs has nil.
type sample []*big.Rat

func (t *table) sample(runs [][]run) sample {
	return collect(runs, func(runs []run) *big.Rat {
		if len(runs) == 0 {
			return nil
		}
		sum := new(big.Rat)
		for _, r := range runs {
			sum.Add(sum, decimal(r.value))
		}
		return sum.Quo(sum, new(big.Rat).Mul(big.NewRat(int64(len(runs)), 1), decimal(t.sign()*t.unit)))
	})
}

// bySeed returns a sample for each seed. Outside runs share no random numbers with ours, so
// any pairing is as good as another, and they go in their order.
func (t *table) bySeed() []sample {
	samples := make([]sample, t.seeds())
	for i := range samples {
		samples[i] = t.sample(collect(t.compared, func(runs []run) []run { return runs[i : i+1] }))
	}
	return samples
}

// decimal returns x as it is written: 0.1 is one tenth.
func decimal(x float64) *big.Rat {
	r, _ := new(big.Rat).SetString(words.Plain(x)) // Values are finite.
	return r
}

// behind returns how far an algorithm is behind the best of the sample, in points of gap.
func (s sample) behind(a int) float64 {
	best := slices.MaxFunc(filter(s, func(x *big.Rat) bool { return x != nil }), (*big.Rat).Cmp)
	share, _ := new(big.Rat).Sub(best, s[a]).Float64()
	return 100 * share
}
