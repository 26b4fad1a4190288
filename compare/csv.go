package compare

import (
	"encoding/csv"
	"io"
	"maps"
	"strconv"

	"github.com/grasp/grasp/internal/output/words"

	"github.com/grasp/grasp/internal/output/safetext"
)

var csvColumns = []string{
	"format_version", "kind", "instance", "algorithm", "constructor", "local_search",
	"runs", "reference", "best", "mean", "deviation", "mean_constructed", "mean_improved",
	"gap", "constructed_gap", "improved_gap", "iterations", "seconds", "best_seconds", "rank",
	"against", "wins", "ties", "losses", "wilcoxon_p", "holm_p", "friedman_statistic", "friedman_p", "text",
}

// A csvRow has a cell for some of the columns.
type csvRow map[string]string

// WriteCSV writes the summary as one table. The column "kind" says what a row is
// about: a cell, an algorithm, a pair, a note or the verdict.
func (s *Summary) WriteCSV(w io.Writer) error {
	rows := [][]string{csvColumns}
	add := func(kind string, parts ...csvRow) {
		row := csvRow{"format_version": strconv.Itoa(formatVersion), "kind": kind}
		for _, part := range parts {
			maps.Copy(row, part)
		}
		rows = append(rows, collect(csvColumns, func(column string) string { return row[column] }))
	}
	for _, c := range s.Cells {
		add("cell", c.Algorithm.csv(), c.Means.csv(), csvRow{
			"instance": safetext.Cell(c.Instance), "runs": strconv.Itoa(c.Runs), "reference": words.Plain(c.Reference),
			"best": words.Plain(c.Best), "mean": words.Plain(c.Mean), "deviation": words.Plain(c.Deviation),
			"mean_constructed": words.Plain(c.MeanConstructed), "mean_improved": words.Plain(c.MeanImproved),
		})
	}
	for _, a := range s.Algorithms {
		add("algorithm", a.Algorithm.csv(), a.Means.csv(), csvRow{
			"rank": words.Plain(a.Rank), "constructed_gap": words.Plain(a.ConstructedGap), "improved_gap": words.Plain(a.ImprovedGap),
		})
	}
	for _, p := range s.Pairs {
		add("pair", p.First.csv(), csvRow{
			"against": safetext.Cell(p.Second.Name()),
			"wins":    strconv.Itoa(p.Wins), "ties": strconv.Itoa(p.Ties), "losses": strconv.Itoa(p.Losses),
			"wilcoxon_p": words.Plain(p.Wilcoxon.P), "holm_p": words.Plain(p.HolmP),
		})
	}
	for _, note := range s.Notes {
		add("note", csvRow{"text": safetext.Cell(note)})
	}
	add("verdict", csvRow{
		"friedman_statistic": words.Plain(s.Friedman.Statistic), "friedman_p": words.Plain(s.Friedman.P), "text": safetext.Cell(s.Verdict),
	})
	return csv.NewWriter(w).WriteAll(rows)
}

func (a Algorithm) csv() csvRow {
	return csvRow{"algorithm": safetext.Cell(a.Name()), "constructor": safetext.Cell(a.Constructor), "local_search": safetext.Cell(a.LocalSearch)}
}

func (m Means) csv() csvRow {
	return csvRow{"gap": words.Plain(m.Gap), "iterations": words.Plain(m.Iterations), "seconds": words.Plain(m.Seconds), "best_seconds": words.Plain(m.BestSeconds)}
}
