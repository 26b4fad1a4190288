package compare

import (
	"cmp"
	"encoding/csv"
	"io"
	"maps"
	"math"
	"strconv"

	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/internal/output/words"
)

var csvColumns = []string{
	"format_version", "kind", "instance", "algorithm", "constructor", "local_search",
	"runs", "reference", "best", "mean", "deviation", "mean_constructed", "mean_improved",
	"gap", "constructed_gap", "improved_gap", "iterations", "seconds", "best_seconds", "rank",
	"against", "wins", "ties", "losses", "wilcoxon_p", "holm_p", "friedman_statistic", "friedman_p", "text",
	"cpu_seconds", "reached", "best_results", "suite", "at_iterations", "at_seconds", "job", "turns", "improvements", "gain",
}

// A csvRow has a cell for some of the columns.
type csvRow map[string]string

// WriteCSV writes the summary as one table. The column "kind" says what a row is
// about: a cell, an algorithm, a pair, a job, a note or the verdict. The kinds of a
// suite's rows start with "suite_", and those of a budget's with "budget_".
func (s *Summary) WriteCSV(w io.Writer) error {
	rows := [][]string{csvColumns}
	write := func(prefix string, common csvRow, part *Summary) {
		for _, row := range part.csv() {
			row = row.with(common, csvRow{"format_version": strconv.Itoa(formatVersion), "kind": prefix + row["kind"]})
			rows = append(rows, collect(csvColumns, func(column string) string { return row[column] }))
		}
	}
	write("", nil, s)
	for _, suite := range s.Suites {
		write("suite_", csvRow{"suite": safetext.Cell(suite.Name)},
			&Summary{Algorithms: suite.Algorithms, Pairs: suite.Pairs, Friedman: suite.Friedman, Verdict: suite.Verdict})
	}
	for _, b := range s.Budgets {
		write("budget_", csvRow{"at_iterations": csvNumber(cmp.Or(float64(b.Iterations), unknown)), "at_seconds": csvNumber(cmp.Or(b.Seconds, unknown))}, b)
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func (s *Summary) csv() (rows []csvRow) {
	for _, c := range s.Cells {
		rows = append(rows, c.Algorithm.csv().with(c.Means.csv(), csvRow{
			"kind": "cell", "instance": safetext.Cell(c.Instance), "runs": strconv.Itoa(c.Runs), "reference": csvNumber(c.Reference),
			"best": csvNumber(c.Best), "mean": csvNumber(c.Mean), "deviation": csvNumber(c.Deviation),
			"mean_constructed": csvNumber(c.MeanConstructed), "mean_improved": csvNumber(c.MeanImproved),
		}))
	}
	for _, a := range s.Algorithms {
		rows = append(rows, a.Algorithm.csv().with(a.Means.csv(), csvRow{
			"kind": "algorithm", "rank": csvNumber(a.Rank), "best_results": strconv.Itoa(a.BestResults),
			"constructed_gap": csvNumber(a.ConstructedGap), "improved_gap": csvNumber(a.ImprovedGap),
		}))
	}
	for _, p := range s.Pairs {
		rows = append(rows, p.First.csv().with(csvRow{
			"kind": "pair", "against": safetext.Cell(p.Second.Name()),
			"wins": strconv.Itoa(p.Wins), "ties": strconv.Itoa(p.Ties), "losses": strconv.Itoa(p.Losses),
			"wilcoxon_p": csvNumber(p.Wilcoxon.P), "holm_p": csvNumber(p.HolmP),
		}))
	}
	for _, j := range s.Jobs {
		rows = append(rows, j.csv().with(csvRow{
			"kind": "job", "job": safetext.Cell(j.Job), "turns": csvNumber(j.Turns), "improvements": csvNumber(j.Improvements), "gain": csvNumber(j.Gain),
		}))
	}
	for _, note := range s.Notes {
		rows = append(rows, csvRow{"kind": "note", "text": safetext.Cell(note)})
	}
	return append(rows, csvRow{
		"kind": "verdict", "friedman_statistic": csvNumber(s.Friedman.Statistic), "friedman_p": csvNumber(s.Friedman.P), "text": safetext.Cell(s.Verdict),
	})
}

func (row csvRow) with(parts ...csvRow) csvRow {
	for _, part := range parts {
		maps.Copy(row, part)
	}
	return row
}

func (a Algorithm) csv() csvRow {
	return csvRow{"algorithm": safetext.Cell(a.Name()), "constructor": safetext.Cell(a.Constructor), "local_search": safetext.Cell(a.LocalSearch)}
}

func (m Means) csv() csvRow {
	return csvRow{
		"gap": csvNumber(m.Gap), "reached": csvNumber(m.Reached), "iterations": csvNumber(m.Iterations),
		"seconds": csvNumber(m.Seconds), "best_seconds": csvNumber(m.BestSeconds), "cpu_seconds": csvNumber(cmp.Or(m.CPUSeconds, unknown)),
	}
}

// csvNumber leaves an unknown figure empty.
func csvNumber(x float64) string {
	if math.IsNaN(x) {
		return ""
	}
	return words.Plain(x)
}
