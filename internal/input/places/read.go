package places

// This file reads a table of places by its plan.

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

// placesRead is what the rows hold, by element or by set.
type placesRead struct {
	points []Point
	areas  []orb.MultiPolygon // nil if there is none
	labels []string           // nil unless the places go by numbers and have names too
	cells  [][]string         // nil unless the attributes are asked for
	lines  []int              // the first of each; 0 if it has no row
	radii  []float64          // nil unless the sites have their own
	scale  table.Scale        // of those
	code   int                // of the system that its cells state, or 0

	areasSeen, linesSeen, pairs, noRoute, respelt fault.Tally
}

// A placeReader is one pass over a table of places.
type placeReader struct {
	*placeTable
	traits                []draft.TraitReader // by side
	ids, radius, existing int                 // columns, or -1
	rows                  []int               // by place
	counted               bool                // A place weighs as much as it has rows.
	found                 int                 // places so far
	repeats, shapeless    fault.Tally
}

// read adds each place as an element, as a set or as both, with their traits.
func (p *placeTable) read() error {
	r := &placeReader{placeTable: p, ids: p.Column(draft.ID), radius: p.Column(draft.Radius), existing: p.Column(draft.Existing)}
	for _, side := range p.sides {
		r.traits = append(r.traits, p.d.ReadTraits(p.Table, side))
	}
	p.describe()
	unweighted := p.sides[0] == draft.Elements && !p.Has(draft.Weight.Role)
	if r.counted = unweighted && p.d.Conflicts == draft.SumRows; r.radius >= 0 {
		p.scale.Unit = lex.HeaderUnit(p.Title(p.Parts(r.radius)[0]))
	}
	err := p.Each(r.readRow)
	for _, traits := range r.traits {
		err = cmp.Or(err, traits.Close())
	}
	switch {
	case err != nil:
		return err
	case r.found == 0 && r.shapeless.Count > 0:
		return p.Errorf(0, "none of its rows has a geometry")
	case r.found == 0:
		return p.Errorf(p.Header.Line, "the table has no rows under this header")
	}
	if note := p.NoteTally(r.repeats, "%s is listed again at the same place, and is one place"); r.counted {
		p.d.Sources.Amounts[draft.Elements.Index] = "the number of each place's rows"
	} else if unweighted {
		note.Use("to weigh it by the number of its rows", option.Conflicts.Is(draft.SumRows))
	}
	p.NoteTally(r.shapeless, "%s has no geometry, and was left out")
	p.NoteTally(p.pairs, "%s was read as a latitude and a longitude").Try("if they are not that, give each a column of its own")
	p.NoteTally(p.linesSeen, "%s is a line or several points, and counts at its centroid")
	if r.existing >= 0 && !p.d.Changing {
		p.Notef(p.Header.Line, "the sites that %s marks as existing are always chosen, and count against the limit; there are %d", p.Heading(r.existing), len(p.d.Existing))
	}
	if p.noteAreas(); p.areas != nil {
		p.areas = lex.Extend(p.areas, len(p.points))
	}
	return nil
}

// describe records where the names, the places and the radii are.
func (p *placeTable) describe() {
	d, ids, names := p.d, p.Column(draft.ID), "the rows"
	if ids >= 0 {
		names = p.Heading(ids)
	}
	for _, side := range p.sides {
		if p.join == nil {
			d.Sources.Names[side.Index] = draft.SourceIn(p.Table, names)
		}
		if !p.isKey(ids) && (p.join == nil || !side.Fits(d.Headers[side.Name])) { // A travel table's header may say more than this one.
			d.KeepHeader(side.Role, p.Table, ids)
		}
	}
	for _, role := range append(slices.Clone(p.coordinates), draft.Radius) {
		if column := p.Column(role); role == draft.Shape && p.fromLayer() {
			d.Sources.Add("places", draft.SourceIn(p.Table, "the shapes"), "")
		} else if column >= 0 {
			d.Sources.Add(strings.Replace(role.Name, "radius", "radii", 1), draft.SourceIn(p.Table, p.Heading(column)), p.Example(column))
		}
	}
}

func (r *placeReader) readRow(w table.Row) error {
	point, area, err := r.locate(w)
	if err != nil {
		return err
	}
	name := w.Name(r.ids)
	switch {
	case r.ids < 0 && r.join != nil:
		name = strconv.Itoa(r.found + r.join.end.firstNumber())
	case r.ids < 0:
		name = strconv.Itoa(r.found + r.shapeless.Count + 1)
	case name == "":
		return r.Errorf(w.Line, "the id is missing").Use("to number the rows instead", r.As(draft.ID))
	}
	if r.join != nil {
		name = r.joinedName(w.Line, name)
	} else if !point.Known() {
		r.shapeless.Add(w.Line, name)
		return nil
	}
	var id int
	for i, side := range r.sides {
		id = side.Add(r.d.Builder, name)
		r.points, r.lines, r.rows = padded(r.points, id+1), lex.Extend(r.lines, id+1), lex.Extend(r.rows, id+1)
		if r.rows[id] > 0 && r.points[id] != point && (point.Known() || r.points[id].Known()) {
			return r.Errorf(w.Line, "the id %s is at another place %s", fault.Quote(name), r.onLine(r.lines[id])).
				Use("name another column as the id, or to number the rows", r.As(draft.ID))
		} else if err := r.traits[i].Take(w, id, name); err != nil {
			return err
		}
	}
	if err := cmp.Or(r.readExisting(w, id, name), r.readRadius(w, id, name)); err != nil {
		return err
	}
	if area != nil && (r.rows[id] == 0 || r.hasCatchments()) { // A catchment may come in rings around one centre, a row for each.
		r.areas = lex.Extend(r.areas, id+1)
		r.areas[id] = append(r.areas[id], area...)
	}
	if r.rows[id]++; r.rows[id] > 1 {
		if r.repeats.Add(w.Line, name); r.counted {
			r.d.SetWeight(problem.Element(id), float64(r.rows[id]))
		}
		return nil
	}
	r.points[id], r.lines[id] = point, w.Line
	if r.found++; r.labelColumn >= 0 {
		r.labels = put(r.labels, id, strings.Clone(w.Name(r.labelColumn)))
	}
	if r.d.Attributes {
		r.cells = put(r.cells, id, slices.Clone(w.Cells[:min(len(w.Cells), r.ownColumns())]))
	}
	return r.d.Count(r.File, w.Line, 0)
}

// ownColumns returns how many columns are the user's, before those of a layer's key and shapes.
func (p *placeTable) ownColumns() int {
	if p.Layer != nil {
		return len(p.Layer.Fields) - lex.Count(p.Layer.Key != "" && !p.GeoJSON)
	}
	return len(p.Header.Cells)
}

func (p *placeTable) attributes() *draft.Attributes {
	if p.cells == nil {
		return nil
	}
	return &draft.Attributes{Headers: lex.Extend(slices.Clone(p.Header.Cells), p.ownColumns())[:p.ownColumns()], Rows: p.cells}
}

func put[T any](items []T, at int, item T) []T {
	items = lex.Extend(items, at+1)
	items[at] = item
	return items
}

// padded adds places that are not known, until there are n.
func padded(points []Point, n int) []Point {
	for len(points) < n {
		points = append(points, nowhere)
	}
	return points
}

func (p *placeTable) onLine(line int) string {
	if p.FirstLine() == 0 {
		return "in feature " + strconv.Itoa(line)
	}
	return "on line " + strconv.Itoa(line)
}

func (r *placeReader) readExisting(w table.Row, site int, name string) error {
	if r.existing < 0 {
		return nil
	}
	cell := w.Cell(r.existing)
	exists, ok := lex.Answer(cell)
	switch word := strings.ToLower(cell); {
	case slices.Contains([]string{"existing", "exists", "open", "current", "operational", "built", "fixed", "required"}, word):
		exists = true
	case slices.Contains([]string{"candidate", "proposed", "potential", "planned", "new", "closed", "chosen"}, word):
	case cell == "3" && strings.HasPrefix(lex.Fold(r.Title(r.existing)), "facilityty"): // ArcGIS's code for a chosen candidate
	case !ok && !lex.IsMissing(cell):
		return r.Errorf(w.Line, "%s under %s says neither that the site exists nor that it does not", fault.Quote(cell), r.Heading(r.existing)).Try("write yes or no")
	}
	if exists && (r.rows[site] == 0 || !slices.Contains(r.d.Existing, problem.Set(site))) {
		if r.d.Existing = append(r.d.Existing, problem.Set(site)); !r.d.Changing {
			r.d.Include(name)
		}
	}
	return nil
}

func (r *placeReader) readRadius(w table.Row, site int, name string) error {
	if r.radius < 0 {
		return nil
	}
	radius, err := r.Measure(w, r.radius, draft.Radius.Name, &r.scale)
	switch {
	case err != nil:
		return fault.Amend(err, "give each site its own, or all of them one with %s", option.Radius)
	case radius < 0:
		return r.Errorf(w.Line, "radius %s %v", fault.Quote(w.Cell(r.radius)), lex.ErrNegative)
	case r.rows[site] > 0 && radius != r.radii[site]:
		return r.Errorf(w.Line, "%s has another radius %s", fault.Quote(name), r.onLine(r.lines[site])).Try("give each row an id of its own")
	}
	r.radii = put(r.radii, site, radius)
	return nil
}

// radiiIn returns the sites' own radii in the unit of the distances, or nil if they have none.
func (p *placeTable) radiiIn(unit lex.Unit) ([]float64, error) {
	own := cmp.Or(p.scale.Unit, unit)
	if unit == "" && p.scale.Own == "" { // The header may say what the other table does not.
		if p.radii != nil && own != "" {
			p.Notef(p.Header.Line, "the radii are in %s, and the distances were taken to be in that too", own)
		}
		return p.radii, nil
	}
	for site, radius := range p.radii {
		var ok bool
		if p.radii[site], ok = lex.Convert(radius, own, unit); !ok {
			return nil, p.Errorf(p.Header.Line, "the radii are in %s, which does not compare with the distances, in %s",
				draft.UnitName(own), cmp.Or(draft.UnitName(unit), "a unit that is not stated")).Try("write them in the unit of those")
		}
	}
	return p.radii, nil
}
