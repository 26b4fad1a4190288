package format

// This file settles what the headers and the empty cells of a matrix say of its shape.

import (
	"errors"
	"slices"

	"github.com/grasp/grasp/internal/table"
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
	case r.Transpose:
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

var errNoTriangle = errors.New("no triangle")

// findTriangle looks for a chart that gives each distance once: its rows and its columns
// have the same names, and all cells on one side of the diagonal are empty, and none on the other.
func (m *matrixTable) findTriangle() {
	const fewest = 3 // places; with two, one empty cell may well be no route
	rows, side := 0, 0
	err := m.Each(func(w table.Row) error {
		if rows == len(m.Headers) || w.Name(m.NameColumn) != m.Headers[rows] {
			return errNoTriangle
		}
		for i, column := range m.Values {
			if i == rows {
				continue
			}
			filled := 1
			if table.IsMissing(w.Cell(column)) == (i > rows) {
				filled = -1
			}
			if filled == -side || w.Cell(column) != "" && table.IsMissing(w.Cell(column)) {
				return errNoTriangle
			}
			side = filled
		}
		rows++
		return nil
	})
	if err != nil || rows != len(m.Headers) || rows < fewest {
		return
	}
	m.triangle = side
	for _, name := range m.Headers {
		m.down.add(m.r.b, name)
	}
	m.Notef(m.Header.Line, "half of the table is empty, so each distance was taken to hold both ways; where there is no route, write NA")
}
