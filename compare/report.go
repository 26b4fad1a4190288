package compare

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strconv"

	"github.com/grasp/grasp/internal/output/atomicfile"
	"github.com/grasp/grasp/internal/output/page"
	"github.com/grasp/grasp/internal/output/words"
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
	if err := s.checkRuns(); err != nil {
		return err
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
			"Best counts the " + s.SampleUnit + "s on which no other is better. The target is " + s.targetInWords() + ". " +
			"Constructed and improved are the gaps of a mean iteration, before and after its local search.")
		s.drawCharts(p)
	}
	if len(s.Pairs) > 0 {
		p.Heading("Wins, ties and losses")
		p.Table(s.winTable())
		p.Note(fmt.Sprintf("The row against the column, over %s. A star marks a clear difference: p < %g in "+
			"Wilcoxon's signed-rank test, after Holm's correction.", words.Counted(s.Samples, s.SampleUnit), significance))
		p.Table(pairTable(s.Pairs))
		p.Text(s.friedmanText())
	}
	s.drawBudgets(p)
	if len(s.Suites) > 0 {
		p.Heading("By suite")
		p.Table(s.partTable(s.suiteParts(), star))
		p.Note("Each cell has the " + partLegend + ".")
		p.List(collect(s.Suites, func(suite Suite) string { return suite.title() + ": " + suite.Verdict })...)
	}
	if len(s.Jobs) > 0 {
		p.Heading("The jobs of auto")
		p.Table(s.jobTable())
		p.Note("In a mean run: each job's turns, those that improved the best answer, and the gap that they closed after the first answer.")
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

// checkRuns returns an error for a summary that was read from JSON.
func (s *Summary) checkRuns() error {
	if len(s.tables) == 0 && s.Runs > 0 {
		return errors.New("the summary is without its runs; load their folder to draw the report")
	}
	return nil
}

func (s *Summary) drawBudgets(p *page.Page) {
	if len(s.Budgets) == 0 {
		return
	}
	p.Heading("By budget")
	if s.Lead != "" {
		p.Text(s.Lead)
	}
	if parts := s.budgetParts(); len(parts) > 0 {
		p.Table(s.partTable(parts, star))
		p.Note("Each cell has the " + partLegend + ".")
	}
	for _, note := range s.budgetNotes() {
		p.Note(note)
	}
	for _, budget := range s.Budgets {
		p.Details(budget.Verdict, false, func() {
			if len(budget.Pairs) > 0 {
				p.Table(budget.briefTable())
				p.Ranks(budget.rankChart())
				p.Table(pairTable(budget.Pairs))
				p.Text(budget.friedmanText())
			}
		})
	}
}

func (s *Summary) drawInstance(p *page.Page, t *table) {
	p.Table(t.cellTable())
	if s.SampleUnit == "seed" || !t.paired() || len(s.Cells) > maxChartedCells { // Over seeds, it is all above.
		return
	}
	p.Grid(func() { s.drawRuns(p, []*table{t}) })
	if len(s.Pairs) > 0 {
		p.Table(pairTable(s.pairs(t.bySeed())))
		p.Note(fmt.Sprintf("These tests are over %s, and speak of this instance alone.", words.Counted(t.seeds(), "seed")))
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
	for _, pair := range s.Pairs {
		for _, p := range []Pair{pair, pair.reversed()} {
			c := page.Cell{Text: fmt.Sprintf("%d–%d–%d", p.Wins, p.Ties, p.Losses), Tone: [...]page.Tone{page.Bad, "", page.Good}[p.better()+1]}
			if p.better() != 0 {
				c.Text = star + c.Text
			}
			shown.Rows[places[p.First]][places[p.Second]+1] = c
		}
	}
	return shown
}
