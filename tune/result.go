package tune

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/internal/output/shell"
	"github.com/grasp/grasp/internal/output/words"
)

// formatVersion is that of a Result, and of a folder's settings.
const formatVersion = 1

// A Result is the pick of a tuning, and how it does.
type Result struct {
	FormatVersion int               `json:"format_version"`
	Best          compare.Algorithm `json:"best"`
	// Runs are those of the races, and Candidates the algorithms that had any.
	Runs       int    `json:"runs"`
	Candidates int    `json:"candidates"`
	Seed       uint64 `json:"seed"`
	compare.Effort
	Instances []string `json:"instances"` // of the races
	Races     []Race   `json:"races"`
	// Elites are the best of the last race, Best first. It could not tell them apart.
	Elites []compare.Algorithm `json:"elites"`
	Test   *Test               `json:"test"` // nil if the tuning was cut short
}

// A Race is a field of candidates that was thinned out.
type Race struct {
	Candidates int               `json:"candidates"`
	Survivors  int               `json:"survivors"`
	Blocks     int               `json:"blocks"` // pairs of an instance and a seed
	Runs       int               `json:"runs"`
	Leader     compare.Algorithm `json:"leader"`
}

// A Test sets the pick against the default, with seeds that the races did not have.
type Test struct {
	Default   compare.Algorithm `json:"default"`
	Instances []string          `json:"instances"`
	// Unseen is false if there was one instance for both the races and the test.
	Unseen bool `json:"unseen"`
	Runs   int  `json:"runs"`
	// The mean gaps in percent, as a [compare.Summary] has them.
	BestGap    float64 `json:"best_gap"`
	DefaultGap float64 `json:"default_gap"`
	// These are the pick's, over the instances, or over the seeds of a single one.
	Wins   int `json:"wins"`
	Ties   int `json:"ties"`
	Losses int `json:"losses"`
	// P is that of Wilcoxon's signed-rank test, and ClearGain that it is below 0.05 for the pick.
	P         float64 `json:"p"`
	ClearGain bool    `json:"clear_gain"`
	Verdict   string  `json:"verdict"`

	Summary *compare.Summary `json:"-"`
}

func (t *tuner) result(c Config) *Result {
	e := c.Experiment
	r := &Result{
		FormatVersion: formatVersion, Runs: t.runs, Seed: e.Seed, Instances: names(e.Instances), Races: append([]Race{}, t.races...),
		Effort: compare.Effort{IterationLimit: e.Iterations, SecondsLimit: e.TimeLimit.Seconds()},
	}
	for _, c := range t.tried {
		if len(c.scores) > 0 {
			r.Candidates++
		}
	}
	for _, c := range t.elites {
		r.Elites = append(r.Elites, c.Algorithm)
	}
	r.Best = r.Elites[0]
	return r
}

// LeastSamples is the fewest instances, or seeds of a single one, on which a test can show a gain.
const LeastSamples = 6

func newTest(c Config, s *compare.Summary) *Test {
	t := &Test{
		Default: c.Default, Instances: names(c.Test), Unseen: c.unseen(), Runs: s.Runs, Summary: s, Ties: s.Samples, P: 1,
		BestGap: s.Algorithms[0].Gap, DefaultGap: s.Algorithms[len(s.Algorithms)-1].Gap,
	}
	if len(s.Pairs) == 0 {
		t.Verdict = "There is no gain: the race found nothing better than the default."
		return t
	}
	pair := s.Pairs[0]
	t.Wins, t.Ties, t.Losses, t.P = pair.Wins, pair.Ties, pair.Losses, pair.Wilcoxon.P
	where := "on " + words.Counted(len(c.Test), "instance") + " that the race never saw"
	if !t.Unseen {
		where = "with other seeds on the one instance, which says nothing of other instances"
	}
	switch t.ClearGain = t.P < significance && pair.Wilcoxon.Statistic > 0; {
	case t.ClearGain:
		t.Verdict = fmt.Sprintf("The pick is better than the default %s.", where)
	case t.P < significance:
		t.Verdict = fmt.Sprintf("There is no gain: the pick is worse than the default %s. Keep the default.", where)
	default:
		t.Verdict = fmt.Sprintf("There is no clear gain over the default %s.", where)
		if s.Samples < LeastSamples {
			t.Verdict += fmt.Sprintf(" It takes at least %s to show one.", words.Counted(LeastSamples, s.SampleUnit))
		}
	}
	return t
}

// WriteText writes the result for a terminal. It ends on the pick, as flags to paste.
func (r *Result) WriteText(out io.Writer) error {
	w := bufio.NewWriter(out)
	fmt.Fprintf(w, "%s of %s, on %s\n\n", words.Counted(r.Runs, "run"), words.Counted(r.Candidates, "candidate"), words.Counted(len(r.Instances), "instance"))
	rows := [][]string{{"race", "candidates", "survivors", "runs", "leader"}}
	for i, race := range r.Races {
		rows = append(rows, []string{strconv.Itoa(i + 1), strconv.Itoa(race.Candidates), strconv.Itoa(race.Survivors), strconv.Itoa(race.Runs), race.Leader.Name()})
	}
	safetext.WriteColumns(w, rows, 4)
	fmt.Fprintln(w)
	if t := r.Test; t == nil {
		fmt.Fprintln(w, "The tuning was cut short. This is the best so far, and it has not been tested.")
	} else {
		if t.Default != r.Best {
			gap := func(percent float64) string { return fmt.Sprintf("%.3f%%", percent) }
			safetext.WriteColumns(w, [][]string{
				{"test", "algorithm", "mean gap"}, {"pick", r.Best.Name(), gap(t.BestGap)}, {"default", t.Default.Name(), gap(t.DefaultGap)},
			}, 0, 1)
			fmt.Fprintf(w, "\nOver %s, the pick wins %d, ties %d and loses %d (Wilcoxon p = %.2g).\n",
				words.Counted(t.Summary.Samples, t.Summary.SampleUnit), t.Wins, t.Ties, t.Losses, t.P)
		}
		fmt.Fprintln(w, "Verdict:", t.Verdict)
	}
	fmt.Fprintln(w, safetext.Terminal(fmt.Sprintf("Best: --constructor %s --local-search %s", shell.Quote(r.Best.Constructor), shell.Quote(r.Best.LocalSearch))))
	return w.Flush()
}
