package report

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/safetext"
)

// WriteAssignments writes a CSV row for each element: its weight, how many chosen sets
// cover it, and which, best first.
func (a *Answer) WriteAssignments(w io.Writer) error {
	p, table := a.in.Problem, csv.NewWriter(w)
	_ = table.Write([]string{"element", "weight", "count", "sets"}) // table.Error reports a failed write
	var names []string
	for e, sets := range grasp.Assignments(p, a.Sets()) {
		names = names[:0]
		for _, set := range sets {
			// Each name is made safe, since a spreadsheet may split at semicolons too.
			names = append(names, safetext.Cell(p.SetName(set)))
		}
		_ = table.Write([]string{
			safetext.Cell(p.ElementName(e)), p.WeightScale().Format(p.Weight(e)), strconv.Itoa(len(sets)), strings.Join(names, ";"),
		})
	}
	table.Flush()
	return table.Error()
}
