package compare

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/output/atomicfile"
	"github.com/grasp/grasp/internal/output/latex"
	"github.com/grasp/grasp/internal/output/page"
	"github.com/grasp/grasp/internal/output/words"
)

// Export writes a paper's tables and figures into a folder, which it creates if need be.
//
// The tables are results.tex and summary.tex, and suites.tex and budgets.tex if the summary
// has such. The figures are convergence, time-to-target, profile and ranks, each as .pdf and .svg.
// Like [Summary.WriteHTML], it needs a summary that has its runs.
func (s *Summary) Export(dir string) error {
	if err := s.checkRuns(); err != nil {
		return err
	}
	if s.Samples == 0 {
		return errors.New("there is nothing to export: no instance has a run of every algorithm")
	}
	files := map[string]func(io.Writer) error{"results.tex": s.resultsTeX().Write, "summary.tex": s.summaryTeX().Write}
	const legend = "The mean gap, and in brackets the mean rank. The best rank is bold."
	if parts := s.suiteParts(); len(parts) > 0 {
		files["suites.tex"] = texOf(s.partTable(parts, ""), legend).Write
	}
	if parts := s.budgetParts(); len(parts) > 0 {
		files["budgets.tex"] = texOf(s.partTable(parts, ""), append([]string{legend}, s.budgetNotes()...)...).Write
	}
	convergence := s.iterationChart(s.paired())
	if s.SecondsLimit > 0 {
		convergence = s.timeChart(s.paired())
	}
	for name, chart := range map[string]page.Printable{
		"convergence": convergence, "time-to-target": s.targetChart(s.paired()), "profile": s.profileChart(), "ranks": s.rankChart(),
	} {
		files[name+".pdf"] = func(w io.Writer) error { return page.WritePDF(w, chart) }
		files[name+".svg"] = func(w io.Writer) error { return page.WriteSVG(w, chart) }
	}
	err := os.MkdirAll(dir, 0o777)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if err == nil {
			err = atomicfile.Write(filepath.Join(dir, name), files[name])
		}
	}
	return err
}

// texOf sets the cells that have a tone in bold.
func texOf(t page.Table, comment ...string) latex.Table {
	return latex.Table{
		Comment: comment, Header: collect(t.Header, func(heading string) []string { return []string{heading} }),
		Rows: collect(t.Rows, func(row []page.Cell) []latex.Cell {
			return collect(row, func(c page.Cell) latex.Cell { return latex.Cell{Text: c.Text, Bold: c.Tone != ""} })
		}),
	}
}

func (s *Summary) summaryTeX() latex.Table {
	ranked, baseline := s.ranked(), s.baseline()
	// All times get the decimals that show two digits of the least.
	decimals := 1
	for _, a := range ranked {
		if a.Seconds > 0 {
			decimals = max(decimals, 1-int(math.Floor(math.Log10(a.Seconds))))
		}
	}
	shown := tabulate(ranked, 1, []column[Standing]{
		{"Algorithm", func(a Standing) string {
			if s.Control != nil && a.Algorithm == baseline {
				return a.Name() + " (control)"
			}
			return a.Name()
		}},
		{"Best", func(a Standing) string { return strconv.Itoa(a.BestResults) }},
		{"Gap (%)", func(a Standing) string { return fixed(a.Gap, 3) }},
		{"Time (s)", func(a Standing) string { return fixed(a.Seconds, decimals) }},
		{"CPU (s)", func(a Standing) string { return fixed(cmp.Or(a.CPUSeconds, unknown), decimals) }},
		{"Rank", func(a Standing) string { return fixed(a.Rank, 2) }},
		{"p", func(a Standing) string {
			switch p, tested := s.pair(baseline, a.Algorithm); {
			case !tested:
				return blank
			case p.HolmP < 0.001:
				return "<0.001"
			case p.HolmP < significance: // It must not be rounded up to the level.
				return fixed(min(p.HolmP, significance-0.001), 3)
			default:
				return fixed(p.HolmP, 3)
			}
		}},
	}...)
	return texOf(shown, append([]string{
		fmt.Sprintf("Over %s, with our runs at %s. Best: on how many no other is better. Gap, time and rank are means.", words.Counted(s.Samples, s.SampleUnit), s.inWords()),
		fmt.Sprintf("p: the Wilcoxon signed-rank test against %s, after Holm's correction for %s.", baseline.Name(), words.Counted(len(s.Pairs), "pair")),
		s.Verdict,
	}, s.Notes...)...)
}

func (s *Summary) resultsTeX() latex.Table {
	tex := latex.Table{
		Comment: []string{fmt.Sprintf("The mean value of each algorithm's runs, ours at %s. The best of a row is bold.", s.inWords())},
		Header:  append([][]string{{"Instance"}}, collect(s.algorithms, Algorithm.heading)...),
		Named:   len(s.algorithms),
	}
	// So that the points line up, all rows have the decimals of any, up to a number that suits large values too.
	const mostShared = 2
	shared := min(mostShared, slices.Max(collect(s.tables, (*table).fewestDecimals)))
	for _, t := range s.tables {
		decimals, means := max(shared, t.fewestDecimals()), t.sample(t.runs)
		row, cells := []latex.Cell{{Text: t.Instance}}, t.cells
		for a := range s.algorithms {
			if means[a] == nil {
				row = append(row, latex.Cell{Text: blank})
			} else {
				row, cells = append(row, latex.Cell{Text: fixed(cells[0].Mean, decimals), Bold: means.behind(a) == 0}), cells[1:]
			}
		}
		tex.Rows = append(tex.Rows, row)
	}
	if slices.ContainsFunc(s.tables, (*table).hasReference) {
		tex.Header = slices.Insert(tex.Header, 1, []string{"Reference"})
		for i, t := range s.tables {
			reference := latex.Cell{Text: blank}
			if t.hasReference() {
				reference.Text = words.Plain(t.reference)
			}
			tex.Rows[i] = slices.Insert(tex.Rows[i], 1, reference)
		}
	}
	return tex
}

// fewestDecimals returns those that show the means in full or to five digits, and the best apart from the rest.
func (t *table) fewestDecimals() (decimals int) {
	const mostExtra = 6
	best := t.bestOf(collect(t.cells, func(c Cell) run { return run{value: c.Mean} }))
	for slices.ContainsFunc(t.cells, func(c Cell) bool {
		shown := fixed(c.Mean, decimals)
		if value, err := strconv.ParseFloat(shown, 64); decimals < t.decimals() && (err != nil || math.Abs(value-c.Mean) > rounding*t.unit) {
			return true
		}
		return decimals < t.decimals()+mostExtra && !t.reaches(c.Mean, best) && shown == fixed(best, decimals)
	}) {
		decimals++
	}
	return decimals
}

// heading returns the algorithm's name in short lines.
func (a Algorithm) heading() (lines []string) {
	const longest = 16
	name := strings.NewReplacer(" / ", " \n/ ", " --", " \n--", " (", " \n(").Replace(a.Name())
	for line := range strings.SplitSeq(name, "\n") {
		for len(strings.TrimSpace(line)) > longest {
			joint := strings.LastIndexAny(line[:longest], ":,+ ")
			if joint < 2 {
				break
			}
			lines, line = append(lines, line[:joint+1]), line[joint+1:]
		}
		lines = append(lines, line)
	}
	return lines
}
