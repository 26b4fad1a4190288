package compare

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strconv"

	"github.com/grasp/grasp/internal/output/words"

	"github.com/grasp/grasp/internal/output/atomicfile"
	"github.com/grasp/grasp/internal/output/page"
)

// maxChartedCells bounds the size of a report: with more cells, an instance gets
// its tables but no charts of its own.
const maxChartedCells = 400

// Save writes summary.csv and report.html into a folder that exists.
func (s *Summary) Save(dir string) error {
	return errors.Join(
		atomicfile.Write(filepath.Join(dir, summaryFile), s.WriteCSV),
		atomicfile.Write(filepath.Join(dir, reportFile), s.WriteHTML),
	)
}

// WriteHTML writes the report: one page that works offline. Its charts need the runs,
// so the summary must come from [Results.Summary], not from JSON.
func (s *Summary) WriteHTML(w io.Writer) error {
	if len(s.tables) == 0 && s.Runs > 0 {
		return errors.New("the summary is without its runs; load their folder to draw the report")
	}
	p := page.New("Comparison of " + words.Counted(len(s.algorithms), "algorithm"))
	p.Lead(s.Verdict)
	p.Facts(
		page.Fact{Label: "Instances", Value: strconv.Itoa(len(s.tables))},
		page.Fact{Label: "Runs", Value: strconv.Itoa(s.Runs)},
		page.Fact{Label: "Each run", Value: s.inWords()},
	)
	for _, note := range s.Notes {
		p.Text(note)
	}
	if s.Samples > 0 {
		p.Heading("Overall")
		p.Table(s.standingTable())
		p.Note("The gap is how far a run's answer falls short of the instance's reference, or else of the best value found. " +
			"Constructed and improved are the gaps of a mean iteration, before and after its local search.")
		s.drawCharts(p, s.paired())
		p.Note("A line of convergence starts once all its runs have a first answer. A run that has ended keeps its answer.")
	}
	if len(s.Pairs) > 0 {
		p.Heading("Wins, ties and losses")
		p.Table(s.winTable())
		p.Note(fmt.Sprintf("The row against the column, over %s. A star marks a clear difference: p < %g in "+
			"Wilcoxon's signed-rank test, after Holm's correction.", words.Counted(s.Samples, s.SampleUnit), significance))
		p.Table(pairTable(s.Pairs))
		p.Text(s.friedmanText())
	}
	p.Heading("Each instance")
	for _, t := range s.tables {
		p.Details(t.title(), len(s.tables) == 1, func() { s.drawInstance(p, t) })
	}
	if len(s.Missing) > 0 {
		p.Heading("Missing runs")
		p.Details(words.Counted(len(s.Missing), "run"), false, func() {
			p.Table(page.Table{Header: []string{"instance, algorithm, seed"}, TextColumns: 1,
				Rows: collect(s.Missing, func(run string) []page.Cell { return page.Cells(run) })})
		})
	}
	return p.Write(w)
}

func (s *Summary) drawInstance(p *page.Page, t *table) {
	p.Table(t.cellTable())
	if s.SampleUnit == "seed" || len(t.complete) == 0 || len(s.Cells) > maxChartedCells { // Over seeds, it is all above.
		return
	}
	s.drawCharts(p, []*table{t})
	if len(s.Pairs) > 0 {
		p.Table(pairTable(pairs(s.algorithms, t.bySeed())))
		p.Note(fmt.Sprintf("These tests are over %s, and speak of this instance alone.", words.Counted(len(t.complete), "seed")))
	}
}

// winTable numbers the algorithms, so that its columns stay narrow.
func (s *Summary) winTable() page.Table {
	shown, places := page.Table{Header: []string{""}, TextColumns: 1}, make(map[Algorithm]int)
	for i, a := range s.ranked() {
		places[a.Algorithm] = i
		row := make([]page.Cell, len(s.algorithms)+1)
		row[0].Text = fmt.Sprintf("%d. %s", i+1, a.Name())
		shown.Header, shown.Rows = append(shown.Header, strconv.Itoa(i+1)), append(shown.Rows, row)
	}
	cell := func(wins, ties, losses, better int) page.Cell {
		c := page.Cell{Text: fmt.Sprintf("%d–%d–%d", wins, ties, losses), Tone: [...]page.Tone{page.Bad, "", page.Good}[better+1]}
		if better != 0 {
			c.Text = "* " + c.Text
		}
		return c
	}
	for _, p := range s.Pairs {
		a, b := places[p.First], places[p.Second]
		shown.Rows[a][b+1] = cell(p.Wins, p.Ties, p.Losses, p.better())
		shown.Rows[b][a+1] = cell(p.Losses, p.Ties, p.Wins, -p.better())
	}
	return shown
}
