package compare

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/grasp/grasp/internal/output/page"
	"github.com/grasp/grasp/internal/output/words"
)

// The tables below are shown both in a terminal and in the report.

// A column has a heading, and a text for each row.
type column[T any] struct {
	heading string
	text    func(T) string
}

// blank stands for a figure that is not known.
const blank = "–"

// tabulate leaves out the columns in which nothing is known.
func tabulate[T any](rows []T, textColumns int, columns ...column[T]) page.Table {
	columns = filter(columns, func(c column[T]) bool {
		return slices.ContainsFunc(rows, func(row T) bool { return c.text(row) != blank })
	})
	return page.Table{
		TextColumns: textColumns, Header: collect(columns, func(c column[T]) string { return c.heading }),
		Rows: collect(rows, func(row T) []page.Cell {
			return page.Cells(collect(columns, func(c column[T]) string { return c.text(row) })...)
		}),
	}
}

func effortColumns[T any](of func(T) Means) []column[T] {
	return []column[T]{
		{"iterations", func(row T) string { return fixed(of(row).Iterations, 0) }},
		{"seconds", func(row T) string { return fixed(of(row).Seconds, 4) }},
		{"CPU", func(row T) string { return fixed(cmp.Or(of(row).CPUSeconds, unknown), 4) }},
		{"to best", func(row T) string { return fixed(of(row).BestSeconds, 4) }},
	}
}

func (t *table) title() string {
	facts := []string{t.Limit}
	if t.Minimize {
		facts = append(facts, "lower is better")
	}
	source := "best found "
	if t.hasReference() {
		source = "reference "
	}
	facts = append(filter(facts, func(fact string) bool { return fact != "" }), source+words.Plain(t.reference))
	return fmt.Sprintf("%s (%s)", t.Instance, words.Listed(facts))
}

// decimals are those that show five digits of the instance's reference.
func (t *table) decimals() int { return max(1, 4-int(math.Floor(math.Log10(t.unit)))) }

func (t *table) cellTable() page.Table {
	decimals := t.decimals()
	return tabulate(t.cells, 1, append([]column[Cell]{
		{"algorithm", Cell.Name},
		{"runs", func(c Cell) string { return strconv.Itoa(c.Runs) }},
		{"best", func(c Cell) string { return words.Plain(c.Best) }},
		{"mean", func(c Cell) string { return fixed(c.Mean, decimals) }},
		{"deviation", func(c Cell) string { return fixed(c.Deviation, decimals) }},
		{"constructed", func(c Cell) string { return fixed(c.MeanConstructed, decimals) }},
		{"improved", func(c Cell) string { return fixed(c.MeanImproved, decimals) }},
		{"gap", func(c Cell) string { return percent(c.Gap) }},
	}, effortColumns(func(c Cell) Means { return c.Means })...)...)
}

var standingColumns = []column[Standing]{
	{"algorithm", Standing.Name},
	{"gap", func(a Standing) string { return percent(a.Gap) }},
	{"mean rank", func(a Standing) string { return fixed(a.Rank, 2) }},
	{"best", func(a Standing) string { return strconv.Itoa(a.BestResults) }},
	{"at target", func(a Standing) string { return fixed(100*a.Reached, 0) + "%" }},
}

func (s *Summary) standingTable() page.Table {
	return tabulate(s.ranked(), 1, slices.Concat(standingColumns, []column[Standing]{
		{"constructed gap", func(a Standing) string { return percent(a.ConstructedGap) }},
		{"improved gap", func(a Standing) string { return percent(a.ImprovedGap) }},
	}, effortColumns(func(a Standing) Means { return a.Means }))...)
}

// baseline returns the algorithm against which a table with one row for each shows p: the
// control, or else the best in rank.
func (s *Summary) baseline() Algorithm {
	if s.Control != nil {
		return *s.Control
	}
	return s.ranked()[0].Algorithm
}

// briefTable has the ranks and the tests in one.
func (s *Summary) briefTable() page.Table {
	heading := "Holm p against the first"
	if s.Control != nil {
		heading = "Holm p against the control"
	}
	return tabulate(s.ranked(), 1, append(slices.Clip(standingColumns), column[Standing]{heading, func(a Standing) string {
		if p, tested := s.pair(s.baseline(), a.Algorithm); tested {
			return probability(p.HolmP)
		}
		return blank
	}})...)
}

// A part is a suite or a budget: a column of a table that has a row for each algorithm.
type part struct {
	heading   string
	standings []Standing
}

func (s *Summary) suiteParts() []part {
	return collect(s.Suites, func(suite Suite) part { return part{suite.title(), suite.Algorithms} })
}

func (suite Suite) title() string { return cmp.Or(suite.Name, "(no suite)") }

func (s *Summary) budgetParts() []part {
	return collect(s.stages(), func(b *Summary) part { return part{b.inWords(), b.Algorithms} })
}

// partTable shows the gap and the mean rank in each part, and marks the best rank with a tone.
func (s *Summary) partTable(parts []part, mark string) page.Table {
	shown := page.Table{TextColumns: 1, Header: append([]string{"algorithm"}, collect(parts, func(p part) string { return p.heading })...)}
	for a, standing := range s.Algorithms {
		shown.Rows = append(shown.Rows, append(page.Cells(standing.Name()), collect(parts, func(p part) page.Cell {
			own := p.standings[a]
			text := fmt.Sprintf("%s (%.2f)", percent(own.Gap), own.Rank)
			if slices.ContainsFunc(p.standings, func(other Standing) bool { return other.Rank < own.Rank }) {
				return page.Cell{Text: text}
			}
			return page.Cell{Text: mark + text, Tone: page.Good}
		})...))
	}
	return shown
}

// partLegend explains a partTable with the mark star.
const star, partLegend = "* ", "gap (mean rank), with a star for the best rank"

func (s *Summary) jobTable() page.Table {
	return tabulate(s.Jobs, 2, []column[Job]{
		{"algorithm", Job.Name},
		{"job", func(j Job) string { return j.Job }},
		{"turns", func(j Job) string { return fixed(j.Turns, 1) }},
		{"improvements", func(j Job) string { return fixed(j.Improvements, 2) }},
		{"gap closed", func(j Job) string { return percent(j.Gain) }},
	}...)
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

// budgetNotes returns the notes of the budgets that the whole summary does not have, each once.
func (s *Summary) budgetNotes() (notes []string) {
	for _, b := range s.Budgets {
		for _, note := range filter(b.Notes, func(note string) bool { return !slices.Contains(s.Notes, note) }) {
			notes = including(notes, note)
		}
	}
	if len(s.Budgets) > 0 && s.lacksReference() {
		notes = append(notes, "Without a reference, the gap at a budget is from the best value found by then.")
	}
	return notes
}

func fixed(x float64, decimals int) string {
	if math.IsNaN(x) {
		return blank
	}
	return strconv.FormatFloat(x, 'f', decimals, 64)
}

func percent(x float64) string {
	if math.IsNaN(x) {
		return blank
	}
	return fixed(x, 3) + "%"
}

func probability(p float64) string { return strconv.FormatFloat(p, 'g', 3, 64) }
