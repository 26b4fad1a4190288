package compare

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"github.com/grasp/grasp/internal/output/words"

	"github.com/grasp/grasp/internal/output/page"
)

// The tables below are shown both in a terminal and in the report.

func (t *table) title() string {
	source := "reference"
	if t.Reference == 0 {
		source = "best found"
	}
	return fmt.Sprintf("%s (%s, %s %s)", t.Instance, t.Limit, source, words.Plain(t.reference))
}

var effortHeader = []string{"iterations", "seconds", "to best"}

func (m Means) effort() []string {
	return []string{fmt.Sprintf("%.0f", m.Iterations), fmt.Sprintf("%.4f", m.Seconds), fmt.Sprintf("%.4f", m.BestSeconds)}
}

func (t *table) cellTable() page.Table {
	shown := page.Table{TextColumns: 1, Header: append(
		[]string{"algorithm", "runs", "best", "mean", "deviation", "constructed", "improved", "gap"}, effortHeader...)}
	// All values of an instance get the decimals that show five digits of its reference.
	decimals := max(1, 4-int(math.Floor(math.Log10(cmp.Or(math.Abs(t.reference), 1)))))
	value := func(x float64) string { return strconv.FormatFloat(x, 'f', decimals, 64) }
	for _, c := range t.cells {
		shown.Rows = append(shown.Rows, page.Cells(append([]string{
			c.Name(), strconv.Itoa(c.Runs), words.Plain(c.Best),
			value(c.Mean), value(c.Deviation), value(c.MeanConstructed), value(c.MeanImproved), percent(c.Gap),
		}, c.effort()...)...))
	}
	return shown
}

func (s *Summary) standingTable() page.Table {
	shown := page.Table{TextColumns: 1, Header: append(
		[]string{"algorithm", "gap", "mean rank", "constructed gap", "improved gap"}, effortHeader...)}
	for _, a := range s.ranked() {
		shown.Rows = append(shown.Rows, page.Cells(append([]string{
			a.Name(), percent(a.Gap), fmt.Sprintf("%.2f", a.Rank), percent(a.ConstructedGap), percent(a.ImprovedGap),
		}, a.effort()...)...))
	}
	return shown
}

func pairTable(pairs []Pair) page.Table {
	shown := page.Table{TextColumns: 2, Header: []string{"first", "second", "wins", "ties", "losses", "Wilcoxon p", "Holm p", "better"}}
	for _, p := range pairs {
		shown.Rows = append(shown.Rows, page.Cells(
			p.First.Name(), p.Second.Name(), strconv.Itoa(p.Wins), strconv.Itoa(p.Ties), strconv.Itoa(p.Losses),
			probability(p.Wilcoxon.P), probability(p.HolmP), [...]string{p.Second.Name(), "unclear", p.First.Name()}[p.better()+1]))
	}
	return shown
}

func (s *Summary) friedmanText() string {
	method := "chi-square approximation"
	if s.Friedman.Exact {
		method = "exact"
	}
	return fmt.Sprintf("Friedman's test over %s: statistic %.2f, p = %s (%s).",
		words.Counted(s.Samples, s.SampleUnit), s.Friedman.Statistic, probability(s.Friedman.P), method)
}

func percent(x float64) string { return strconv.FormatFloat(x, 'f', 3, 64) + "%" }

func probability(p float64) string { return strconv.FormatFloat(p, 'g', 3, 64) }
