package format

// This file settles what the headers and the empty cells of a matrix say of its shape.

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

// Folded headers of a matrix's columns.
var (
	matrixAttributes = table.Headers(`f?id|oid|objectid|index|unnamed0|capacity|population|demand|weight|latitude|longitude`)
	// coveredHeaders name things that are covered, and that nobody chooses.
	coveredHeaders = table.Headers(`(element|requirement|req|customer|client|demand|demandpoint|line|mutant)(s|id|name)?`)
	statusHeaders  = table.Headers(`(is)?(open|existing|active|enabled|selected|chosen|passed|flaky|mandatory)`)
)

// checkSides holds the header of the rows' names against their side, and looks
// for a column that only seems to be an element.
func (r *reader) checkSides(g *table.Grid) error {
	corner, line := g.Header.Cell(g.NameColumn), g.Header.Line
	switch covered := coveredHeaders.MatchString(table.Fold(corner)); {
	case r.Transpose || r.sites != nil || r.demand != nil:
	case covered && !r.stated && !slices.ContainsFunc(g.Headers, table.IsDigits):
		return g.Errorf(line, "the rows are headed %s, as if they were the elements; to choose among the columns, use --transpose; to choose among the rows, use --format matrix", table.Quote(corner))
	case !r.stated && (covered || elementRole.Fits(corner)):
		g.Notef(line, "the rows, headed %s, were taken for the sets; to choose among the columns, use --transpose", table.Quote(corner))
	}
	for _, header := range g.Headers[:min(len(g.Headers), table.SampleLines)] {
		if statusHeaders.MatchString(table.Fold(header)) {
			g.Notef(line, "%s was read like the other columns; if it only describes the rows, delete it", table.Quote(header))
		}
	}
	return nil
}

// A triangle is a chart that gives each distance once: its rows and its columns are the
// same places, and all cells on one side of the diagonal are empty, and none on the other.
type triangle struct {
	upper           bool  // A row has the distances to the places of the later rows.
	rowOf, columnOf []int // the same place, as an index among the others
}

// omits reports whether the chart leaves a cell empty because another row has its distance.
func (t *triangle) omits(row, column int) bool {
	return t != nil && t.rowOf[column] != row && t.upper == (t.rowOf[column] < row)
}

// isOwn reports whether a cell is on the diagonal.
func (t *triangle) isOwn(row, column int) bool { return t != nil && t.rowOf[column] == row }

// addWayBack adds the membership that mirrors that of a cell.
func (m *matrixTable) addWayBack(row, column int) {
	if row, column = m.triangle.rowOf[column], m.triangle.columnOf[row]; m.r.Transpose {
		row, column = column, row
	}
	m.r.b.AddMembers(problem.Set(row), problem.Element(column))
}

var errNoTriangle = errors.New("no triangle")

// findTriangle sets m.triangle if the matrix is one. Most others show that in their first rows.
func (m *matrixTable) findTriangle() {
	const fewest = 3 // places; with two, one empty cell may well be no route
	columns := map[string]int{}
	for i, name := range m.Headers {
		columns[strings.ToLower(name)] = i
	}
	t := &triangle{rowOf: slices.Repeat([]int{math.MaxInt}, len(m.Headers))}
	var names []string
	err := m.Each(func(w table.Row) error {
		name, row := w.Name(m.NameColumn), len(names)
		own, ok := columns[strings.ToLower(name)]
		if !ok && (table.SaysSum(name) || costRole.Fits(name) || weightRole.Fits(name)) {
			return nil
		} else if !ok || t.rowOf[own] < row {
			return errNoTriangle
		}
		if row == 0 {
			t.upper = w.Cell(m.Values[(own+1)%len(m.Values)]) != ""
		}
		t.rowOf[own], t.columnOf, names = row, append(t.columnOf, own), append(names, name)
		for i, column := range m.Values {
			if cell := w.Cell(column); i != own && (t.omits(row, i) && cell != "" || !t.omits(row, i) && table.IsMissing(cell)) {
				return errNoTriangle
			}
		}
		return nil
	})
	if err != nil || len(names) != len(m.Headers) || len(names) < fewest {
		return
	}
	m.triangle = t
	for _, name := range names {
		m.down.add(m.r.b, name)
	}
	m.Notef(m.Header.Line, "half of the table is empty, so each distance was taken to hold both ways; where there is no route, write NA")
}
