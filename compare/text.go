package compare

import (
	"bufio"
	"fmt"
	"io"
	"slices"

	"github.com/grasp/grasp/internal/output/page"
	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/internal/output/words"
)

const maxMissingShown = 30

// WriteText writes the summary as tables for a terminal. The verdict is its last
// line. Without Cells, it has no table for each instance.
func (s *Summary) WriteText(w io.Writer) error {
	b := bufio.NewWriter(w)
	line := func(text string) { fmt.Fprintln(b, safetext.Terminal(text)) }
	section := func(title string, t page.Table) {
		line(title)
		fmt.Fprintln(b, t)
	}
	for _, t := range s.tables {
		if len(s.Cells) > 0 {
			section(t.title(), t.cellTable())
		}
	}
	if len(s.Jobs) > 0 {
		section("The jobs of auto, in a mean run", s.jobTable())
	}
	if len(s.Suites) > 0 {
		section("By suite: "+partLegend, s.partTable(s.suiteParts(), star))
		for _, suite := range s.Suites {
			line(suite.title() + ": " + suite.Verdict)
		}
		line("")
	}
	for _, budget := range s.Budgets {
		if budget.Samples > 0 {
			section("At "+budget.inWords(), budget.briefTable())
			line(budget.friedmanText())
		}
		line("Verdict at " + budget.inWords() + ": " + budget.Verdict)
		line("")
	}
	if parts := s.budgetParts(); len(parts) > 1 {
		section("By budget: "+partLegend, s.partTable(parts, star))
	}
	if len(s.Pairs) > 0 {
		section("Overall", s.standingTable())
		section("Pairs, over "+words.Counted(s.Samples, s.SampleUnit), pairTable(s.Pairs))
		line(s.friedmanText())
	}
	for _, note := range slices.Concat(s.Notes, s.budgetNotes()) {
		line(note)
	}
	for _, run := range s.Missing[:min(len(s.Missing), maxMissingShown)] {
		line("  missing: " + run)
	}
	if more := len(s.Missing) - maxMissingShown; more > 0 {
		line(fmt.Sprintf("  and %d more, which the report and the JSON name", more))
	}
	if s.Lead != "" {
		line(s.Lead)
	}
	line("Verdict: " + s.Verdict)
	return b.Flush()
}
