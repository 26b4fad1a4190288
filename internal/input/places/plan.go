package places

// This file makes the plan of a table of places.

import (
	"maps"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/crs"
	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/layer"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/input/table"
)

// The kinds of coordinates.
var (
	planar     = []*table.Role{draft.X, draft.Y}
	geographic = []*table.Role{draft.Lat, draft.Lon}
	shaped     = []*table.Role{draft.Shape}
)

// A placeTable is a table of demand points, of sites, or of places that are both.
type placeTable struct {
	*table.Table
	d           *draft.Draft
	sides       []*draft.Side
	coordinates []*table.Role // nil beside a travel table, if it has none
	join        *join         // nil unless it is beside a travel table
	labelColumn int           // of the names of places that go by numbers, or -1
	renamed     bool          // Its column of names would not do.

	placesRead
	system *crs.System
	stated bool // The system is not just what latitude and longitude imply.
}

// A Candidate is a file that may hold places, with the columns to look for.
type Candidate struct {
	table.Sample
	table.Schema
	sides []*draft.Side
}

// Main returns the main file as the demand, which is the sites too unless those have a file.
func Main(d *draft.Draft, s table.Sample) Candidate {
	if d.Sites == "" {
		return candidate(d, s, draft.Elements, draft.Sets)
	}
	s.Options = s.Without(d.TraitRoles(draft.Sets)...) // Those are then the sites' own.
	return candidate(d, s, draft.Elements)
}

func candidate(d *draft.Draft, s table.Sample, sides ...*draft.Side) Candidate {
	c := Candidate{s, table.Schema{
		Needs: [][]*table.Role{planar, geographic}, Optional: append(d.TraitRoles(sides...), draft.ID), Fallbacks: []table.Fallback{draft.OtherWeights},
	}, sides}
	if slices.Contains(sides, draft.Sets) {
		if c.Columns[draft.Radius.Name] != "" || d.Reach.TakesRadii() {
			c.Optional = append(c.Optional, draft.Radius)
		} else {
			c.Options = c.Without(draft.Radius)
		}
		if d.Changing || c.Names(draft.Existing) { // Else it would change what a file means.
			c.Optional = append(c.Optional, draft.Existing)
		}
	}
	if s.ColumnsBy == option.SiteColumns { // The columns of the main table serve for it too, where it has them.
		c.Hints = d.Table.Columns
	}
	c.findShapes()
	return c
}

// findShapes makes the schema take the geometry of a layer, or else of a column that holds some
// where the table has no other coordinates. Coordinates that the user has named go first.
func (c *Candidate) findShapes() {
	header := source.ShapesHeader
	switch {
	case c.Columns[draft.Shape.Name] != "":
		c.Needs = [][]*table.Role{shaped}
		return
	case slices.ContainsFunc(slices.Concat(planar, geographic), func(r *table.Role) bool { return c.Columns[r.Name] != "" }):
		return
	case c.Layer == nil:
		if header = shapesColumn(c.Layouts[0]); header == "" || c.Fits(c.Schema) {
			return
		}
	}
	hints := map[string]string{}
	maps.Copy(hints, c.Hints)
	c.Needs, c.Hints, hints[draft.Shape.Name] = [][]*table.Role{shaped}, hints, header
}

// shapesColumn returns the header of the first column that holds geometries, or "".
func shapesColumn(l table.Layout) string {
	for i := l.Top() + 1; i < len(l.Rows); i++ {
		for column, cell := range l.Rows[i].Cells[:min(len(l.Rows[i].Cells), widestPlaces)] {
			header := l.Rows[l.Top()].Cell(column - max(0, l.Rows[i].Width-l.Rows[l.Top()].Width)) // R's header has no corner.
			if layer.IsShape(cell) && !layer.IsShape(header) || pairHeaders.Fits(header) && isPair(cell) {
				return header
			}
		}
	}
	return ""
}

// widestPlaces is how many columns are searched for geometries. A table that has more is a matrix.
const widestPlaces = 1000

// IsListOfShapes reports whether each line is a geometry, but for a header of one word.
func IsListOfShapes(f *source.File) bool {
	lines := f.Sample()
	isShape := func(line string) bool { return layer.IsShape(lex.Unquote(line)) && !strings.Contains(line, "\t") }
	if len(lines) > 1 && !strings.ContainsAny(lines[0], ",;|\t") && !isShape(lines[0]) {
		lines = lines[1:]
	}
	return lex.All(lines, func(line string) bool {
		return isShape(line) && !strings.HasPrefix(line, "{") && strings.Count(line, "(") == strings.Count(line, ")")
	})
}

func isPair(cell string) bool { _, ok := parsePair(cell); return ok }

// open finds the header and the columns.
func (c Candidate) open(d *draft.Draft) (*placeTable, error) {
	if IsListOfShapes(c.File) {
		for line, text := range c.Lines() { // just the first
			first := table.Row{Line: line, Cells: []string{lex.Unquote(text)}, Width: 1}
			t := c.TableAt(table.Heading{Layout: table.Layout{Delimiter: '\t', Rows: []table.Row{first}}}, !layer.IsShape(first.Cells[0]))
			t.Assign(draft.Shape, "each line is a geometry", 0)
			return c.with(d, t), nil
		}
	}
	t, err := c.Open(c.Schema)
	if err != nil {
		return nil, err
	}
	if t.Has(draft.Shape) && !c.Names(draft.Shape) {
		t.Assign(draft.Shape, "it holds geometries", t.Column(draft.Shape))
	}
	return c.with(d, t), nil
}

func (c Candidate) with(d *draft.Draft, t *table.Table) *placeTable {
	p := &placeTable{Table: t, d: d, sides: c.sides}
	for _, kind := range [][]*table.Role{planar, geographic, shaped} {
		if t.Has(kind[0]) {
			p.coordinates = kind
		}
	}
	return p
}

func (p *placeTable) isShaped() bool { return len(p.coordinates) == 1 }

// fromLayer reports whether the places are the shapes of a layer.
func (p *placeTable) fromLayer() bool { return p.isShaped() && p.IsLayersOwn(p.Column(draft.Shape)) }

// isKey reports whether a column is the one in which a layer numbers its features.
func (p *placeTable) isKey(column int) bool {
	return p.IsLayersOwn(column) && column < len(p.Layer.Fields)
}

// hasWords reports whether a column starts with something else than a number.
func (p *placeTable) hasWords(column int) bool { return !lex.IsNumber(p.Example(column)) }

// findIDs settles the column of names: one with a usual header, else the first if its cells differ, else a layer's key.
func (p *placeTable) findIDs() {
	ids := p.Column(draft.ID)
	switch headed := ids >= 0 && !p.isKey(ids); {
	case p.Options.Names(draft.ID):
	case headed && p.fromLayer() && !p.IsDistinct(ids): // Each feature is a place of its own, whatever it is called.
		others, instead := p.Unused(table.MostSurveyed), "their numbers"
		p.Drop(draft.ID)
		if at := slices.IndexFunc(others, func(c int) bool { return (draft.ID.Fits(p.Title(c)) || p.isKey(c)) && p.IsDistinct(c) }); at >= 0 {
			p.Assign(draft.ID, "it is the first that differs for every feature", others[at])
			instead = p.Heading(others[at])
		}
		p.Notef(0, "%s is not different for every feature, so they go by %s", p.Heading(ids), instead)
		p.renamed = true
	case headed:
	case !p.Uses(0) && p.IsDistinct(0) && (p.Layer == nil || p.hasWords(0)):
		p.Assign(draft.ID, "it is the first, and differs in every row", 0)
	case ids < 0:
		p.Notef(p.Header.Line, "no column is known to hold the id, so places are numbered from 1")
	}
}

// findLabels returns a column of names for places that go by numbers, or -1.
func (p *placeTable) findLabels() int {
	if p.Has(draft.ID) && p.hasWords(p.Column(draft.ID)) {
		return -1
	}
	for _, column := range p.Unused(table.MostSurveyed) {
		// One such as county_name is not the place's own if it repeats.
		if header := strings.ToLower(p.Title(column)); strings.HasSuffix(header, "name") && p.hasWords(column) && (header == "name" || p.IsDistinct(column)) {
			return column
		}
	}
	return -1
}

// finishPlan runs the stages that follow once the places have their names.
func (p *placeTable) finishPlan(by option.Name) {
	if !p.d.Reach.TakesRadii() {
		p.Drop(draft.Radius)
	}
	p.labelColumn = p.findLabels()
	for _, side := range p.sides {
		p.d.FindTraits(p.Table, side)
	}
	totals := table.Totals{Names: []int{p.Column(draft.ID)}, Standing: p.standing}
	if p.coordinates != nil {
		totals.Needed = []int{p.Column(p.coordinates[len(p.coordinates)-1])}
	}
	p.Settle(totals)
	p.hintColumns()
	p.d.Adopt(p.Table, by)
}

// standing knows that a sum is at no place, and has no route.
func (p *placeTable) standing(w table.Row) table.Standing {
	name, place := w.Name(p.Column(draft.ID)), ""
	if p.coordinates != nil {
		place = w.Cell(p.Column(p.coordinates[len(p.coordinates)-1]))
	}
	switch {
	case p.join != nil && (p.join.spellings[name] != "" || lex.IsDigits(name) && !table.SaysSum(w.Label())):
		return table.SureData
	case lex.IsMissing(place) || !p.isShaped() && !IsCoordinate(place) && table.SaysTotal(w.Label()):
		return table.NoData
	case p.isShaped():
		return table.SureData
	}
	return table.MaybeData
}

// hintColumns says what the columns without a role could be.
func (p *placeTable) hintColumns() {
	sites := slices.Contains(p.sides, draft.Sets)
	numbered := !p.Options.Names(draft.ID) && p.join == nil && !p.renamed && (!p.Has(draft.ID) || lex.IsDigits(p.Example(p.Column(draft.ID))))
	for _, c := range p.Survey(table.SurveyRows, p.Unused(table.MostSurveyed), [2]int{-1, -1}).Profiles {
		switch header := p.Title(c.Column); {
		case p.IsLayersOwn(c.Column):
		case sites && !p.Has(draft.Existing) && draft.Existing.Fits(header):
			p.Hint(c.Column).Use("if it marks the sites that must stay", p.As(draft.Existing, c.Column))
		case sites && !p.d.Reach.TakesRadii() && draft.Radius.Fits(header):
			p.Hint(c.Column).Try("%s sets one radius for every site, in place of it", p.d.Reach.By)
		case (c.Constant || c.Counter && c.Filled > 2) && !draft.Capacity.Fits(header):
		case c.IsNumeric() && !draft.IsIdentifier(header):
			p.d.OfferTraits(p.Table, c.Column, p.sides)
		case numbered && !c.IsNumeric() && draft.ID.Fits(header):
			p.Hint(c.Column).Use("the places go by their numbers; to call them by this", p.As(draft.ID, c.Column))
			numbered = false
		}
	}
}
