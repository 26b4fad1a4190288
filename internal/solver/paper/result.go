package paper

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strconv"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/internal/output/page"
	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/internal/output/words"
)

// GRASPShare is the share of the instances, one in so many, that GRASP runs on.
const GRASPShare = 20

// A Result is what "grasp paper --json" prints. Wins are in percent.
type Result struct {
	FormatVersion int              `json:"format_version"`
	Instances     int              `json:"instances"` // of each row
	Seed          uint64           `json:"seed"`
	Totals        []resultPair     `json:"totals"`
	Rows          []resultRow      `json:"rows"`
	GRASP         *compare.Summary `json:"grasp"`
}

type resultRow struct {
	Shape
	Pairs []resultPair `json:"pairs"`
}

type resultPair struct {
	First               string  `json:"first"`
	Second              string  `json:"second"`
	FirstWins           float64 `json:"first_wins"`
	SecondWins          float64 `json:"second_wins"`
	PublishedFirstWins  float64 `json:"published_first_wins"`
	PublishedSecondWins float64 `json:"published_second_wins"`
}

// Run fills in the result for its Instances and Seed. It calls count at the start
// of each part, for a function to tell of its progress and one to call at its end.
func (r *Result) Run(ctx context.Context, iterations int, count func(things string) (show func(done, total int), stop func())) error {
	show, stop := count("instances")
	rows, err := Rerun(ctx, r.Instances, r.Seed, show)
	if stop(); err != nil {
		return err
	}
	r.Totals = r.pairs(rows, Published)
	for i, row := range rows {
		r.Rows = append(r.Rows, resultRow{row.Shape, r.pairs(rows[i:i+1], Published[i:i+1])})
	}

	experiment, err := Proposed((r.Instances-1)/GRASPShare+1, iterations, r.Seed)
	if err != nil {
		return err
	}
	experiment.Progress, stop = count("runs of GRASP")
	results, err := compare.Run(ctx, experiment)
	if stop(); err != nil {
		return err
	}
	r.GRASP = results.Summary()
	r.GRASP.Cells = []compare.Cell{} // One run on a nameless instance says nothing.
	return nil
}

func (r *Result) pairs(ours, published []Row) (pairs []resultPair) {
	here, there := Percent(ours, r.Instances), Percent(published, PublishedInstances)
	for i, names := range Pairs {
		pairs = append(pairs, resultPair{names[0], names[1], here[i][0], here[i][1], there[i][0], there[i][1]})
	}
	return pairs
}

func (p resultPair) wins(decimals int) (here, published string) {
	both := func(first, second float64) string {
		return fmt.Sprintf("%*.*f / %*.*f", 2+2*decimals, decimals, first, 2+2*decimals, decimals, second)
	}
	return both(p.FirstWins, p.SecondWins), both(p.PublishedFirstWins, p.PublishedSecondWins)
}

// WriteJSON writes the result as one JSON object.
func (r *Result) WriteJSON(w io.Writer) error { return safetext.WriteJSON(w, r) }

// WriteText sets the result beside the published figures.
func (r *Result) WriteText(out io.Writer) error {
	w := bufio.NewWriter(out)
	fmt.Fprintf(w, "Strict wins of the first / the second, in percent of %s for each row, with seed %d.\n", words.Counted(r.Instances, "instance"), r.Seed)
	fmt.Fprintln(w, `The paper's figures are those of Drona Pratap Chandu, "Big Step Greedy Heuristic for Maximum Coverage Problem".`)
	for _, pairs := range Tables {
		fmt.Fprintln(w)
		t := page.Table{Header: []string{"elements", "sets", "mean size", "k"}}
		for _, i := range pairs {
			t.Header = append(t.Header, r.Totals[i].First+" / "+r.Totals[i].Second, "paper")
		}
		for _, row := range r.Rows {
			cells := []string{strconv.Itoa(row.Elements), strconv.Itoa(row.Sets), strconv.Itoa(row.MeanSize), strconv.Itoa(row.K)}
			for _, i := range pairs {
				here, published := row.Pairs[i].wins(0)
				cells = append(cells, here, published)
			}
			t.Rows = append(t.Rows, page.Cells(cells...))
		}
		fmt.Fprint(w, t)
	}
	totals := page.Table{Header: []string{"first / second", "here", "paper"}, TextColumns: 1}
	for _, p := range r.Totals {
		here, published := p.wins(1)
		totals.Rows = append(totals.Rows, page.Cells(p.First+" / "+p.Second, here, published))
	}
	fmt.Fprintf(w, "\nTotals\n%s\nEach algorithm as the first phase of GRASP, with gaps from the best value found\n\n", totals)
	if err := r.GRASP.WriteText(w); err != nil {
		return err
	}
	return w.Flush()
}
