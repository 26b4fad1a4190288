package compare

import (
	"bufio"
	"fmt"
	"io"

	"github.com/grasp/grasp/internal/output/words"

	"github.com/grasp/grasp/internal/output/page"
	"github.com/grasp/grasp/internal/output/safetext"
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
	if len(s.Pairs) > 0 {
		section("Overall", s.standingTable())
		section("Pairs, over "+words.Counted(s.Samples, s.SampleUnit), pairTable(s.Pairs))
		line(s.friedmanText())
	}
	for _, note := range s.Notes {
		line(note)
	}
	for _, run := range s.Missing[:min(len(s.Missing), maxMissingShown)] {
		line("  missing: " + run)
	}
	if more := len(s.Missing) - maxMissingShown; more > 0 {
		line(fmt.Sprintf("  and %d more, which the report and the JSON name", more))
	}
	line("Verdict: " + s.Verdict)
	return b.Flush()
}
