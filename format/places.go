package format

import (
	"cmp"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/grasp/grasp/internal/input/crs"
	"github.com/grasp/grasp/internal/input/layer"
	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

// places is a table of demand points, of sites, or of places that are both.
type places struct {
	*table.Table
	r           *reader
	schema      *table.Schema
	coordinates []*table.Role // nil beside a travel table, if it has none
	features    features      // if it is a layer, and its shapes are used
	join        *join         // nil unless it is beside a travel table

	// What read finds, by element or by set:
	points []Point
	areas  []orb.MultiPolygon // nil if there is none
	labels []string           // nil unless the places go by numbers and have names too
	lines  []int              // the first of each; 0 if it has no row
	siteColumns

	code    int // of the system that its cells state, or 0
	system  *crs.System
	renamed bool // Its column of names would not do.
	stated  bool // The system is not just what latitude and longitude imply.

	areasSeen, linesSeen, pairs, noRoute, respelt table.Tally
}

func (r *reader) openPlaces(d *table.Document, s *table.Schema) (*places, error) {
	if isListOfShapes(d) {
		for line, text := range d.Lines() { // just the first
			first := table.Row{Line: line, Cells: []string{table.Unquote(text)}, Width: 1}
			t := d.TableAt(table.Layout{Separator: '\t', Rows: []table.Row{first}}, 0, !layer.IsShape(first.Cells[0]), table.Columns{geometryRole: 0})
			return &places{Table: t, r: r, schema: s, coordinates: shaped}, nil
		}
	}
	t, err := d.OpenTable(s)
	if err != nil {
		return nil, err
	}
	p := &places{Table: t, r: r, schema: s}
	for _, kind := range [][]*table.Role{planar, geographic, shaped} {
		if t.Columns.Of(kind[0]) >= 0 {
			p.coordinates = kind
		}
	}
	if p.isShaped() && s.Named[geometryRole.Name] == shapesHeader {
		p.features = r.layers[d]
	}
	return p, nil
}

// isKey reports whether a column is the one in which a layer numbers its features.
func (p *places) isKey(column int) bool {
	f := p.r.layers[p.Document]
	return f.Layer != nil && f.Key != "" && column == len(f.Fields)-1
}

// findIDs settles the column of names: one with a usual header, else the first if its cells differ, else a layer's key.
func (p *places) findIDs() {
	ids := p.Columns.Of(idRole)
	switch _, named := p.schema.Named[idRole.Name]; {
	case !named && ids >= 0 && !p.isKey(ids) && p.features.Layer != nil && !p.hasDistinct(ids):
		p.replaceIDs()
	case named || ids >= 0 && !p.isKey(ids):
	case !p.Uses(0) && p.hasDistinct(0) && (p.r.layers[p.Document].Layer == nil || p.hasWords(0)):
		p.Columns[idRole] = 0
	case ids < 0:
		p.Notef(p.Header.Line, "no column is known to hold the id, so places are numbered from 1")
	}
}

// replaceIDs finds other names for the features of a layer, each of which is a place of its own whatever it is called.
func (p *places) replaceIDs() {
	repeating, instead := p.Heading(p.Columns[idRole]), "their numbers"
	others := p.Unused()
	p.Assign(idRole)
	if at := slices.IndexFunc(others, func(c int) bool { return (idRole.Fits(p.Header.Cell(c)) || p.isKey(c)) && p.hasDistinct(c) }); at >= 0 {
		p.Assign(idRole, others[at])
		instead = p.Heading(others[at])
	}
	p.Notef(0, "%s is not different for every feature, so they go by %s", repeating, instead)
	p.renamed = true
}

// findLabels returns a column of names for places that go by numbers, or -1.
func (p *places) findLabels() int {
	if ids := p.Columns.Of(idRole); ids >= 0 && p.hasWords(ids) {
		return -1
	}
	for _, column := range p.Unused() {
		// One such as county_name is not the place's own if it repeats.
		if header := strings.ToLower(p.Header.Cell(column)); strings.HasSuffix(header, "name") && p.hasWords(column) && (header == "name" || p.hasDistinct(column)) {
			return column
		}
	}
	return -1
}

// hasWords reports whether a column starts with something else than a number.
func (p *places) hasWords(column int) (has bool) {
	p.First(1, func(w table.Row) { has = !table.IsNumber(w.Cell(column)) })
	return has
}

// hasDistinct reports whether every row has a cell of its own in that column.
func (p *places) hasDistinct(column int) bool {
	seen, distinct := map[string]bool{"": true}, true
	err := p.Each(func(w table.Row) error {
		before := len(seen)
		seen[w.Cell(column)] = true
		distinct = distinct && len(seen) > before
		return nil
	})
	return distinct && err == nil
}

// A placesReader is one pass over a table of places.
type placesReader struct {
	*places
	amounts            []*amountColumn
	rows               []int // by place
	labelColumn        int   // or -1
	counted            bool  // A place weighs as much as it has rows.
	found              int   // places so far,
	sum                Point // and the sum of their coordinates
	repeats, shapeless table.Tally
}

// read adds each place as an element, as a set or as both, with the amounts of those kinds.
func (p *places) read(kinds ...*side) error {
	v := &placesReader{places: p, labelColumn: p.findLabels()}
	for _, kind := range kinds {
		v.amounts = append(v.amounts, p.r.amountsOf(p.Table, kind))
		if p.join == nil {
			p.r.sources.from(kind, p.source())
		}
		own := p.r.headers[kind.owner.Name] // A travel table's header may say more than this one.
		if ids := p.Columns.Of(idRole); !p.isKey(ids) && (p.join == nil || !kind.owner.Fits(own)) {
			p.r.keepHeader(kind.owner, p.Table, ids)
		}
	}
	unweighted := kinds[0] == elementSide && v.amounts[0].column < 0
	v.counted = unweighted && p.r.Conflicts == SumRows
	p.describeCoordinates()
	p.openSiteColumns()
	err := p.Each(v.readRow)
	for _, l := range v.amounts {
		err = cmp.Or(err, l.close())
	}
	if v.shapeless.Count > 0 && v.found == 0 {
		err = cmp.Or(err, p.Errorf(0, "none of its rows has a geometry"))
	} else if v.found == 0 {
		err = cmp.Or(err, p.Errorf(p.Header.Line, "the table has no rows under this header"))
	}
	if p.NoteTally(v.repeats, "%s is listed again at the same place, and is one place"); v.counted {
		p.r.sources.weights = "the number of each place's rows"
	} else if unweighted && v.repeats.Count > 0 {
		p.Notef(v.repeats.Line, "such a place counts once; to weigh it by the number of its rows, use --conflicts sum")
	}
	p.NoteTally(v.shapeless, "%s has no geometry, and was left out")
	p.NoteTally(p.pairs, "%s was read as a latitude and a longitude; if they are not that, give each a column of its own")
	p.NoteTally(p.areasSeen, "%s is an area, and counts at its centroid")
	p.NoteTally(p.linesSeen, "%s is a line or several points, and counts at its centroid")
	if column := p.Columns.Of(existingRole); column >= 0 {
		p.Notef(p.Header.Line, "the sites that %s marks as existing are always chosen, and count against the limit; there are %d", p.Heading(column), p.existing)
	}
	if p.areas != nil {
		p.areas = table.Extend(p.areas, len(p.points))
	}
	return err
}

func (v *placesReader) readRow(w table.Row) error {
	if v.isSumRow(w, v.amounts[0], v.found, v.sum) {
		v.amounts[0].sums.EndGroup()
		return nil
	}
	point, area, err := v.locate(w)
	if err != nil {
		return err
	}
	ids := v.Columns.Of(idRole)
	name := w.Name(ids)
	switch {
	case ids < 0 && v.join != nil:
		name = strconv.Itoa(v.found + v.join.end.firstNumber())
	case ids < 0:
		name = strconv.Itoa(v.found + v.shapeless.Count + 1)
	case name == "":
		return v.Errorf(w.Line, "the id is missing; to number the rows instead, use %s id=", v.schema.Flag)
	}
	if v.join != nil {
		name = v.joinedName(w.Line, name)
	} else if !point.Known() {
		v.shapeless.Add(w.Line, name)
		return nil
	}
	var id int
	for _, l := range v.amounts {
		id = l.add(v.r.b, name)
		v.points, v.lines, v.rows = padded(v.points, id+1), table.Extend(v.lines, id+1), table.Extend(v.rows, id+1)
		if v.rows[id] > 0 && v.points[id] != point && (point.Known() || v.points[id].Known()) {
			return v.Errorf(w.Line, "the id %s is at another place %s; name another column as the id, or to number the rows, use %s",
				table.Quote(name), v.onLine(v.lines[id]), v.Use(idRole))
		}
		if err := l.take(w, id, name); err != nil {
			return err
		}
	}
	if err := v.readSite(w, id, name, v.rows[id] > 0); err != nil {
		return err
	}
	if v.rows[id]++; v.rows[id] > 1 {
		if v.repeats.Add(w.Line, name); v.counted {
			v.r.b.SetWeight(problem.Element(id), float64(v.rows[id]))
		}
		return nil
	}
	v.points[id], v.lines[id], v.found, v.sum = point, w.Line, v.found+1, Point{v.sum.X + point.X, v.sum.Y + point.Y}
	if v.labelColumn >= 0 {
		v.labels = table.Extend(v.labels, id+1)
		v.labels[id] = strings.Clone(w.Name(v.labelColumn))
	}
	if area != nil {
		v.areas = table.Extend(v.areas, id+1)
		v.areas[id] = area
	}
	return v.r.countMemberships(v.Document, w.Line, 0)
}

func (p *places) onLine(line int) string {
	if p.Features {
		return "in feature " + strconv.Itoa(line)
	}
	return "on line " + strconv.Itoa(line)
}

func (p *places) describeCoordinates() {
	if p.features.Layer != nil {
		p.r.sources.add("places", p.of("the shapes"), "")
		return
	}
	p.First(1, func(w table.Row) {
		for _, role := range p.coordinates {
			p.r.sources.add(role.Name, p.of(p.Heading(p.Columns[role])), w.Cell(p.Columns[role]))
		}
	})
}

// isSumRow reports whether a row is a total or a subtotal, and leaves it out if so. It is no
// place, since its coordinate is missing or is the sum over the n places above, and either
// its label calls it a sum or its amount adds up.
func (p *places) isSumRow(w table.Row, amounts *amountColumn, n int, sum Point) bool {
	column, labelled := -1, table.SaysSum(w.Label())
	if p.join != nil && (p.join.spellings[w.Name(p.join.column)] != "" || !labelled && p.join.numbers(w, n)) {
		return false
	} else if p.coordinates != nil {
		column = p.Columns[p.coordinates[len(p.coordinates)-1]]
	}
	if table.IsMissing(w.Cell(column)) {
		return (labelled || amounts.isSum(w, w.Cell(p.Columns.Of(idRole)) == "")) && p.LeaveOut(w)
	}
	if !labelled || p.isShaped() {
		return false
	}
	x, err := p.Number(w, column, "")
	summed := err == nil && n > 1 && min(math.Abs(x-sum.X), math.Abs(x-sum.Y)) < 0.01
	return (summed || err != nil && table.IsTotalLabel(w.Label()) || strings.HasSuffix(strings.ToLower(w.Label()), "total") && amounts.isSum(w, false)) && p.LeaveOut(w)
}

// source says where the places' names are.
func (p *places) source() string {
	if ids := p.Columns.Of(idRole); ids >= 0 {
		return p.of(p.Heading(ids))
	}
	return p.of("the rows")
}

func (p *places) of(source string) string {
	if p.Beside {
		return source + " of " + filepath.Base(p.Name)
	}
	return source
}

// noteColumns says what the columns without a role could be: an amount, or better names than numbers.
func (p *places) noteColumns() {
	s := p.schema
	if p.join == nil {
		p.r.noteSynonyms(p.Table, s)
	}
	var open []*table.Role
	for role, file := range map[*table.Role]string{weightRole: p.r.Weights, costRole: p.r.Costs} {
		if _, named := s.Named[role.Name]; !named && file == "" && p.Columns.Of(role) < 0 && slices.Contains(s.Optional, role) {
			open = append(open, role)
		}
	}
	slices.SortFunc(open, func(a, b *table.Role) int { return strings.Compare(b.Name, a.Name) })
	numbered := p.Columns.Of(idRole) < 0
	p.First(1, func(w table.Row) { numbered = numbered || table.IsDigits(w.Cell(p.Columns[idRole])) })
	_, named := s.Named[idRole.Name]
	named = named || p.join != nil || p.renamed
	var noted []int
	for _, c := range p.Survey(table.SurveyRows, p.Unused(), [2]int{-1, -1}).Profiles {
		switch header := p.Header.Cell(c.Column); {
		case p.isKey(c.Column) || header == shapesHeader:
			noted = append(noted, c.Column)
		case slices.Contains(s.Optional, existingRole) && p.Columns.Of(existingRole) < 0 && existingRole.Fits(header):
			p.Notef(p.Header.Line, "%s is not used; if it marks the sites that must stay, use %s", p.Heading(c.Column), p.Use(existingRole, c.Column))
			noted = append(noted, c.Column)
		case slices.Contains(s.Optional, radiusRole) && radiusRole.Fits(header) && p.r.Radius != nil && !p.r.radiusInSites:
			p.Notef(p.Header.Line, sharedRadius, p.Heading(c.Column))
			noted = append(noted, c.Column)
		case c.Constant || c.Counter && c.Filled > 2 || p.r.declines(header):
		case c.IsNumeric() && !isIdentifier(header):
			if noteCouldBe(p.Table, c.Column, open) {
				noted = append(noted, c.Column)
			}
		case numbered && !named && !c.IsNumeric() && idRole.Fits(header):
			p.Notef(p.Header.Line, "the places go by their numbers; to call them by %s, use %s", p.Heading(c.Column), p.Use(idRole, c.Column))
			numbered, noted = false, append(noted, c.Column)
		}
	}
	p.NoteUnused(noted...)
}
