package sets

// This file makes the plan of a matrix: which side its rows are, and what its empty cells mean.

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/places"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/input/table"
)

// Folded headers of a matrix's columns.
var (
	matrixAttributes = lex.Headers(`f?id|oid|objectid|index|unnamed0|capacity|capacities|population|demand|weight|latitude|longitude`)
	// coveredHeaders name things that are covered, and that nobody chooses.
	coveredHeaders = lex.Headers(`(element|requirement|req|customer|client|demand|demandpoint|line|mutant)(s|id|name)?`)
	statusHeaders  = lex.Headers(`(is)?(open|existing|active|enabled|selected|chosen|passed|flaky|mandatory)`)
)

// matrixDurations are the headers of a test's time, beside the counts of its lines.
var matrixDurations = lex.Headers(draft.DurationHeaders + "|time")

// A matrixPlan is that of a table with a row for each set and a column for each element, or the other way round.
type matrixPlan struct {
	*table.Grid
	d            *draft.Draft
	joined       *places.Joined
	down, across *draft.Side // of the rows and of the columns
	names        []string    // of the columns
	triangle     *triangle   // if it gives each distance once
}

func openGrid(d *draft.Draft, s table.Sample, down *draft.Side) (*table.Grid, error) {
	schema := table.GridSchema{
		HoldsMeasures: d.Measures(), HoldsCounts: d.Counts, RowNames: draft.ID, RowAmount: down.Amount().Role, IsLabel: draft.IsLabel, Attributes: matrixAttributes,
	}
	if schema.ColumnAmount = draft.Cost.Role; down == draft.Sets {
		schema.ColumnAmount, schema.OtherAmounts = draft.Weight.Role, matrixDurations
	}
	return s.OpenGrid(schema)
}

func planMatrix(d *draft.Draft, f *source.File) (*matrixPlan, error) {
	p := &matrixPlan{d: d}
	if err := p.join(f); err != nil {
		return nil, err
	}
	p.down, p.across = d.Sides()
	for _, role := range slices.Sorted(maps.Keys(d.Table.Columns)) {
		if amount := p.down.Amount().Name; d.Table.Columns[role] != "" && !slices.Contains([]string{amount, draft.ID.Name, table.Unused.Name}, role) {
			return nil, f.Errorf(0, "%s names the role %s, but a column of this matrix can only be the %s, the id or unused", option.Columns, role, amount)
		}
	}
	var err error
	if p.Grid, err = openGrid(d, table.Sniff(f, d.Table), p.down); err != nil {
		return nil, err
	} else if p.names = p.ColumnNames(); d.Measures() {
		p.triangle = p.findTriangle()
	}
	d.FindTraits(p.Table, p.down)
	for _, column := range p.Unused(table.MostSurveyed) {
		if p.down == draft.Sets && draft.Capacity.Fits(p.Title(column)) {
			d.OfferUnasked(p.Table, column, p.down)
		}
	}
	d.Adopt(p.Table, "")
	return p, p.checkSides()
}

// join joins the sites and the demand to the rows and the columns, and transposes the matrix if their names say so.
func (p *matrixPlan) join(f *source.File) (err error) {
	d, quiet := p.d, *f
	quiet.Notes = new(fault.Notes) // They come when the matrix is opened for its sides.
	var unreadable error
	p.joined, err = places.Join(d, f, func() [2]places.End {
		ends := [2]places.End{{Heading: "the first column", Names: map[string]bool{}}, {Heading: "the header", Names: map[string]bool{}}}
		var g *table.Grid
		if g, unreadable = openGrid(d, table.Sniff(&quiet, d.Table), draft.Sets); unreadable != nil {
			return ends
		}
		for w := range g.Look(table.All) {
			ends[0].Names[cmp.Or(w.Name(g.Column(draft.ID)), strconv.Itoa(len(ends[0].Names)+1))] = true
		}
		for _, name := range g.ColumnNames() {
			ends[1].Names[name] = true
		}
		if d.Transpose {
			slices.Reverse(ends[:])
		}
		return ends
	}, !d.Transpose)
	if err != nil && d.DemandFile == nil {
		err = fault.Amend(err, "if that is a table of places and no matrix, name its coordinates with %s", option.Columns)
	} else if err == nil && p.joined.Swapped {
		d.Transpose = true
		slices.Reverse(d.Sources.Names[:])
	}
	return cmp.Or(unreadable, err)
}

// checkSides holds the header of the rows' names against their side, and looks for a column that only seems to be an element.
func (p *matrixPlan) checkSides() error {
	const ifColumns = "to choose among the columns"
	corner, line := p.Header.Cell(p.Column(draft.ID)), p.Header.Line
	switch covered := coveredHeaders.Fits(corner); {
	case p.d.Transpose || p.d.Stated || p.joined.Any():
	case covered && !slices.ContainsFunc(p.names, lex.IsDigits):
		return p.Errorf(line, "the rows are headed %s, as if they were the elements", fault.Quote(corner)).
			Use(ifColumns, option.Transpose.On()).Use("to choose among the rows", option.Format.Is("matrix"))
	case covered || draft.Element.Fits(corner):
		p.Notef(line, "the rows, headed %s, were taken for the sets", fault.Quote(corner)).Use(ifColumns, option.Transpose.On())
	}
	for _, column := range p.Values[:min(len(p.Values), table.MostSurveyed)] {
		if statusHeaders.Fits(p.Title(column)) && !p.Options.Names(table.Unused) {
			p.Notef(line, "%s was read like the other columns", p.Heading(column)).Use("if it only describes the rows", p.As(table.Unused, append(p.Unused(table.All), column)...))
		}
	}
	return nil
}

// A triangle is a chart that gives each distance once: its rows and its columns are the
// same places, and all cells on one side of the diagonal are empty, and none on the other.
type triangle struct {
	upper           bool     // A row has the distances to the places of the later rows.
	rowOf, columnOf []int    // the same place, as an index among the others
	rows            []string // their names
}

// omits reports whether the chart leaves a cell empty because another row has its distance.
func (t *triangle) omits(row, column int) bool {
	return t != nil && t.rowOf[column] != row && t.upper == (t.rowOf[column] < row)
}

// isOwn reports whether a cell is on the diagonal.
func (t *triangle) isOwn(row, column int) bool { return t != nil && t.rowOf[column] == row }

// findTriangle returns nil unless the matrix is one. Most others show that in their first rows.
func (p *matrixPlan) findTriangle() *triangle {
	const fewest = 3 // places; with two, one empty cell may well be no route
	columns := map[string]int{}
	for i, name := range p.names {
		columns[strings.ToLower(name)] = i
	}
	t := &triangle{rowOf: slices.Repeat([]int{math.MaxInt}, len(p.names))}
	for w := range p.Look(table.All) {
		name, row := w.Name(p.Column(draft.ID)), len(t.rows)
		own, ok := columns[strings.ToLower(name)]
		switch {
		case !ok && (draft.Cost.Fits(name) || draft.Weight.Fits(name)):
			continue
		case !ok || t.rowOf[own] < row:
			return nil
		case row == 0:
			t.upper = w.Cell(p.Values[(own+1)%len(p.Values)]) != ""
		}
		t.rowOf[own], t.columnOf, t.rows = row, append(t.columnOf, own), append(t.rows, name)
		for i, column := range p.Values {
			if cell := w.Cell(column); i != own && (t.omits(row, i) && cell != "" || !t.omits(row, i) && lex.IsMissing(cell)) {
				return nil
			}
		}
	}
	if len(t.rows) != len(p.names) || len(t.rows) < fewest {
		return nil
	}
	p.Notef(p.Header.Line, "half of the table is empty, so each number was taken to hold both ways").Try("where there is no route, write NA")
	return t
}
