package report

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

// WriteSelected writes a CSV row for each chosen set, best first. With distances it has
// the weight that each site serves, and with coordinates its place, as the input has it.
func (a *Answer) WriteSelected(w io.Writer) error {
	p, g, table := a.in.Problem, a.in.Geometry, csv.NewWriter(w)
	header := []string{"set", "rank", "status", "gain", "loss", "cost"}
	var loads []load
	if a.in.hasDistances() {
		header, loads = append(header, "served"), a.loads(a.services())
	}
	switch {
	case g == nil:
	case g.Geographic && !isProjected(g):
		header = append(header, "lon", "lat")
	default:
		header = append(header, "x", "y")
	}
	if a.in.hasDistances() { // A newer column comes last, so that the others keep their places.
		header = append(header, "load")
	}
	_ = table.Write(header) // table.Error reports a failed write
	for i, pick := range a.Selected {
		row := []string{
			safetext.Cell(pick.Name), strconv.Itoa(i + 1), string(a.statusOf(pick.Set)),
			words.Plain(pick.Gain), words.Plain(pick.Loss), words.Plain(p.StatedCost(pick.Set)),
		}
		if a.in.hasDistances() {
			row = append(row, words.Plain(loads[i].served))
		}
		if g != nil {
			row = append(row, coordinates(g, g.Sites[pick.Set])...)
		}
		if a.in.hasDistances() {
			row = append(row, words.Plain(loads[i].whole))
		}
		_ = table.Write(row)
	}
	table.Flush()
	return table.Error()
}

func coordinates(g *format.Geometry, p format.Point) []string {
	if !p.Known() {
		return []string{"", ""}
	}
	if p = asGiven(g, p); isProjected(g) { // The way there and back leaves noise below a millimetre.
		p = format.Point{X: math.Round(p.X*1e3) / 1e3, Y: math.Round(p.Y*1e3) / 1e3}
	}
	return []string{words.Plain(p.X), words.Plain(p.Y)}
}

// WriteAssignments writes a CSV row for each element: its weight, how many chosen sets
// cover it, and which, best first. With distances it adds the nearest chosen site,
// whether or not that is in reach, and how far it is. Then come its group, and under a change how it stands today.
func (a *Answer) WriteAssignments(w io.Writer) error {
	p, table := a.in.Problem, csv.NewWriter(w)
	row := []string{"element", "weight", "count", "sets"}
	var services []service
	if a.in.hasDistances() {
		row, services = append(row, "nearest", "distance"), a.services()
	}
	more := a.groupColumns()
	if a.changing() {
		more = append(more, a.before().columns()...)
	}
	for _, c := range more {
		row = append(row, c.name)
	}
	_ = table.Write(row) // table.Error reports a failed write
	for e, sets := range grasp.Assignments(p, a.Sets()) {
		row = append(row[:0], safetext.Cell(p.ElementName(e)), p.WeightScale().Format(p.Weight(e)), strconv.Itoa(len(sets)), safetext.Cell(joinNames(p, sets)))
		switch {
		case services == nil:
		case services[e].nearest < 0:
			row = append(row, "", "")
		default:
			row = append(row, safetext.Cell(a.Selected[services[e].nearest].Name), words.Plain(services[e].distance))
		}
		for _, c := range more {
			row = append(row, safetext.Cell(c.cell(int(e))))
		}
		_ = table.Write(row)
	}
	table.Flush()
	return table.Error()
}

func joinNames(p *problem.Problem, sets []problem.Set) string {
	return strings.Join(namesOf(p, sets), ";")
}

func namesOf(p *problem.Problem, sets []problem.Set) []string {
	names := make([]string, len(sets))
	for i, set := range sets {
		names[i] = p.SetName(set)
	}
	return names
}
