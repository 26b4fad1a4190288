package format

// This file joins --sites and --demand to a travel table, by whichever column holds its names.

import (
	"cmp"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/decode"
	"github.com/grasp/grasp/internal/table"
	"github.com/grasp/grasp/problem"
)

// beside holds the tables of --sites and --demand.
type beside struct {
	sitesFile, demandFile    *table.Document
	siteHints, demandColumns map[string]string // from --columns
	radiusInSites            bool              // The sites bring their radii, and no flag gives one.
	sites, demand            *places           // once they are joined to a travel table
}

// An end is the origins or the destinations of a travel table.
type end struct {
	heading string // for a message
	names   map[string]bool
}

// A join is a table beside a travel table, and the column in which it has the names of one end.
type join struct {
	end       end
	column    int
	likeness  float64           // the share of the names of both that they have in common
	spellings map[string]string // the end's names, by the cells that stand for them
	listed    map[string]bool   // those names
}

// loadBeside loads --sites and --demand. Where the sites bring their own radii, it sets the
// radius to 0, so that a travel table is read as one.
func (r *reader) loadBeside() (err error) {
	r.siteHints = r.Columns
	if r.Demand != "" {
		if r.demandFile, err = r.loadFile(r.Demand); err != nil {
			return err
		}
		r.handOver(r.demandFile, &r.demandColumns, weightRole, timesRole.Role, idRole, xRole, yRole, latRole, lonRole, geometryRole)
	}
	if r.Sites == "" {
		return nil
	} else if r.Sites == r.Demand { // It may have come through a pipe.
		r.sitesFile = r.demandFile
	} else if r.sitesFile, err = r.loadFile(r.Sites); err != nil {
		return err
	}
	r.handOver(r.sitesFile, &r.SiteColumns, costRole, groupRole.Role, radiusRole, existingRole)
	if r.Radius == nil {
		named := map[string]string{}
		if header, ok := r.SiteColumns[radiusRole.Name]; ok {
			named[radiusRole.Name] = header
		}
		_, _, found := r.sitesFile.FindHeader(&table.Schema{Needs: [][]*table.Role{{radiusRole}}, Named: named})
		if r.radiusInSites = found || named[radiusRole.Name] != ""; r.radiusInSites {
			r.Radius = new(0.0)
		}
	}
	return nil
}

// handOver moves roles from --columns to a table beside the main one. One that either may have goes where its header is.
func (r *reader) handOver(d *table.Document, to *map[string]string, roles ...*table.Role) {
	for _, role := range roles {
		header, named := r.Columns[role.Name]
		if _, own := (*to)[role.Name]; !named || own {
			continue
		}
		_, _, found := d.FindHeader(&table.Schema{Needs: [][]*table.Role{{role}}, Named: map[string]string{role.Name: header}})
		eitherHas := slices.Contains([]*table.Role{costRole, weightRole, groupRole.Role, timesRole.Role}, role)
		if found || header == "" || !eitherHas {
			columns := map[string]string{role.Name: header}
			maps.Copy(columns, *to)
			if *to = columns; header != "" || !eitherHas {
				r.Columns = maps.Clone(r.Columns)
				delete(r.Columns, role.Name)
			}
		}
	}
}

// openJoined opens a table beside a travel table. It needs no coordinates, and a mere list needs no header.
func (r *reader) openJoined(d *table.Document, s *table.Schema, ends [2]end) (*places, error) {
	r.findShapes(d, s)
	if _, _, ok := d.FindHeader(s); ok || slices.ContainsFunc(slices.Concat(s.Needs...), func(role *table.Role) bool { return s.Named[role.Name] != "" }) {
		return r.openPlaces(d, s)
	}
	known := func(cell string) bool { return ends[0].names[cell] || ends[1].names[cell] }
	l := slices.MaxFunc(d.Layouts(), func(a, b table.Layout) int { return cmp.Compare(rowsWith(a, known), rowsWith(b, known)) })
	if len(l.Rows) == 0 {
		return nil, d.NoRows(l)
	}
	for _, role := range s.Optional { // The header of an amount, or the like, shows which row is the header.
		if header, named := s.Named[role.Name]; role != idRole && (!named || header != "") {
			s.Needs = [][]*table.Role{{role}}
			if _, _, ok := d.FindHeader(s); ok {
				return r.openPlaces(d, s)
			}
		}
	}
	top := l.Rows[l.Top()]
	if s.Needs = [][]*table.Role{{}}; top.Width > 1 && !slices.ContainsFunc(top.Cells, known) && rowsWith(l, known) == rowsWith(d.Layouts()[0], known) && !table.IsNumber(top.Cell(1)) {
		return r.openPlaces(d, s)
	}
	hasHeader := !slices.ContainsFunc(top.Cells, known) && (isLabel(top.Cell(0)) || idRole.Fits(top.Cell(0)))
	return &places{Table: d.TableAt(l, l.Top(), hasHeader, table.Columns{}), r: r, schema: s}, nil
}

func rowsWith(l table.Layout, known func(string) bool) (n int) {
	for _, w := range l.Rows {
		n += count(slices.ContainsFunc(w.Cells, known))
	}
	return n
}

// looseName is what a name has in common with itself after a spreadsheet or a GIS has had it: 0042, 42.0 and 42 are one.
func looseName(name string) string {
	whole, fraction, _ := strings.Cut(name, ".")
	if !table.IsDigits(whole) || fraction != "" && !table.IsDigits(fraction) {
		return strings.ToLower(decode.Plain(name))
	}
	return strings.TrimLeft(whole, "0") + "." + strings.TrimRight(fraction, "0")
}

// rowNumbers stands for the column of a table whose places go by the numbers of their rows.
const rowNumbers = -1

// joins returns, for each end, the column that has the most names in common with it.
func (p *places) joins(ends [2]end) (best [2]join) {
	columns := p.Unused()
	if header, named := p.schema.Named[idRole.Name]; named && header == "" {
		columns = []int{rowNumbers}
	} else if ids := p.Columns.Of(idRole); ids >= 0 { // It goes first among equals, unless it is a layer's key.
		columns = append([]int{ids}, columns...)
		if p.schema.Named[idRole.Name] != "" {
			columns = columns[:1]
		} else if p.isKey(ids) {
			columns = append(columns[1:], ids)
		}
	}
	cells := make([]map[string]bool, len(columns))
	for i := range cells {
		cells[i] = map[string]bool{}
	}
	p.First(math.MaxInt, func(w table.Row) {
		for i, column := range columns {
			if column == rowNumbers {
				cells[i][strconv.Itoa(len(cells[i])+1)] = true
			} else {
				cells[i][w.Name(column)] = true
			}
		}
	})
	for e, end := range ends {
		loose := map[string]string{} // "" where two names look alike
		for name := range end.names {
			_, again := loose[looseName(name)]
			loose[looseName(name)] = map[bool]string{false: name}[again]
		}
		for i, column := range columns {
			if j := end.join(column, cells[i], loose); j.likeness > best[e].likeness {
				best[e] = j
			}
		}
	}
	return best
}

// join matches the cells of a column with the end's names, which loose has by their [looseName].
func (e end) join(column int, cells map[string]bool, loose map[string]string) join {
	j := join{end: e, column: column, spellings: map[string]string{}, listed: map[string]bool{}}
	var alike []string
	for cell := range cells {
		if e.names[cell] {
			j.spellings[cell], j.listed[cell] = cell, true
		} else if loose[looseName(cell)] != "" {
			alike = append(alike, cell)
		}
	}
	exact := len(j.listed)
	for _, cell := range slices.Sorted(slices.Values(alike)) {
		if name := loose[looseName(cell)]; !j.listed[name] {
			j.spellings[cell], j.listed[name] = name, true
		}
	}
	// Where both ends are numbered from 1, the one with just these names wins.
	const looseWorth = 0.99 // of an exact match, which so wins a tie
	shared := float64(exact) + float64(looseWorth*float64(len(j.listed)-exact))
	j.likeness = shared / float64(max(1, len(cells)+len(e.names)-len(j.listed)))
	return j
}

// matchEnds opens --sites and --demand, and finds their columns of names. The sites are the first
// end, unless the ends are free to swap and the names speak for the second.
func (r *reader) matchEnds(main *table.Document, ends [2]end, free bool) (swap bool, err error) {
	if r.sitesFile == nil && len(r.SiteColumns) > 0 {
		return false, main.Errorf(0, "--site-columns needs --sites")
	}
	var joins [2][2]join // of the sites and of the demand, with each end
	if r.sitesFile != nil {
		if r.sites, err = r.openJoined(r.sitesFile, r.sitesSchema(planar, geographic), ends); err != nil {
			return false, err
		}
		joins[0] = r.sites.joins(ends)
	}
	if r.demandFile != nil {
		if r.demand, err = r.openJoined(r.demandFile, r.joinedDemandSchema(), ends); err != nil {
			return false, err
		}
		joins[1] = r.demand.joins(ends)
	}
	swap = free && joins[0][1].likeness+joins[1][0].likeness > joins[0][0].likeness+joins[1][1].likeness
	for i, p := range []*places{r.sites, r.demand} {
		if p == nil {
			continue
		}
		e := (i + count(swap)) % 2
		if p.join = &joins[i][e]; p.join.listed == nil {
			example, advice := cmp.Or(slices.Sorted(maps.Keys(ends[e].names))...), ""
			if example == "1" {
				advice = "; if they count its rows from 1, use " + p.schema.Flag + " id="
			}
			return false, p.Errorf(0, "no column has the names that %s of %s has, such as %s%s", ends[e].heading, main.Name, table.Quote(example), advice)
		}
		if p.join.column == rowNumbers {
			continue
		}
		p.Assign(idRole, p.join.column)
		p.Notef(0, "%s lists the %s, which are in %s of %s", p.Heading(p.join.column), [2]string{"sites", "demand points"}[i], ends[e].heading, filepath.Base(main.Name))
	}
	return swap, nil
}

func (r *reader) joinedDemandSchema() *table.Schema {
	return &table.Schema{
		Needs: [][]*table.Role{planar, geographic}, Optional: append([]*table.Role{weightRole, idRole}, r.ruleRoles(elementSide)...),
		Flag: "--columns", Named: cloneColumns(r.demandColumns), Fallbacks: []table.Fallback{otherWeights},
	}
}

// readJoined reads --sites and --demand, once the travel table has been read.
func (r *reader) readJoined() error {
	for _, t := range []struct {
		*places
		kind                *side
		unlisted, routeless string
	}{
		{r.sites, setSide, "%s is not among the --sites, so it is never chosen", "the site %s has no route, so it covers nothing"},
		{r.demand, elementSide, "%s has routes but is not in this file, so it weighs 0", "%s has no route, so it counts as uncovered"},
	} {
		if t.places == nil {
			continue
		}
		if t.Header.Cells == nil && t.kind == elementSide && len(t.Unused()) == 1 {
			t.Assign(weightRole, t.Unused()[0])
		}
		t.noteColumns()
		if err := t.read(t.kind); err != nil {
			return err
		}
		var unlisted table.Tally
		for _, name := range slices.Sorted(maps.Keys(t.join.end.names)) {
			id, err := t.kind.find(r.b, name)
			if err != nil || t.join.listed[name] {
				continue
			}
			if unlisted.Add(0, name); t.kind == setSide {
				r.b.Exclude(name)
			} else {
				r.b.SetWeight(problem.Element(id), 0)
			}
		}
		t.NoteTally(t.respelt, "%s was matched with a name that differs from it in zeros, case or accents")
		t.NoteTally(t.noRoute, t.routeless)
		t.NoteTally(unlisted, t.unlisted)
	}
	return cmp.Or(r.coverByOwnRadii(), r.placeRoutes())
}

// joinedName returns the travel table's spelling of a name in this table.
func (p *places) joinedName(line int, cell string) string {
	name, matched := p.join.spellings[cell]
	if !matched {
		p.noRoute.Add(line, cell)
		return cell
	} else if name != cell {
		p.respelt.Add(line, cell)
	}
	return name
}

// coverByOwnRadii adds the memberships of sites that bring their radii.
func (r *reader) coverByOwnRadii() (err error) {
	if !r.radiusInSites || r.sites == nil {
		return nil
	} else if r.travel == nil {
		return r.sites.PastLimit(0, "routes to hold against these radii, which is a quarter of the limit", "memberships", r.mostRoutes())
	}
	radii, err := r.sites.radiiIn(table.Unit(r.travel.Unit))
	r.travel.Radii = table.Extend(radii, r.b.NumSets())
	for e, routes := range r.travel.Routes {
		for _, route := range routes {
			if route.Distance > 0 && route.Distance <= r.travel.Radii[route.Site] { // The others are there already.
				r.b.AddMembers(route.Site, problem.Element(e))
			}
		}
	}
	return err
}

// placeRoutes makes the geometry of the joined tables, for the map.
func (r *reader) placeRoutes() error {
	g, err := r.geometryOf(r.demand, r.sites)
	if g == nil || err != nil {
		return err
	}
	g.Demand, g.Sites = padded(g.Demand, r.b.NumElements()), padded(g.Sites, r.b.NumSets())
	if r.geometry, g.Listed = g, true; g.Areas != nil {
		g.Areas = table.Extend(g.Areas, len(g.Demand))
	}
	if r.travel == nil || r.sites != nil && r.sites.coordinates != nil {
		return nil
	}
	// In a table from zone to zone, a site is in the zone of its name. Two ends may just be numbered alike, but then
	// the site is not the nearest to it.
	places := slices.Clone(g.Sites)
	for name := range r.demand.join.listed {
		site, errSite := r.b.FindSet(name)
		e, errElement := r.b.FindElement(name)
		if errSite != nil || errElement != nil || int(e) >= len(r.travel.Routes) || r.travel.Routes[e] == nil {
			continue
		}
		if places[site] = g.Demand[e]; slices.MinFunc(r.travel.Routes[e], func(a, b Route) int {
			return cmp.Or(cmp.Compare(a.Distance, b.Distance), count(b.Site == site)-count(a.Site == site))
		}).Site != site {
			return nil
		}
	}
	g.Sites = places
	return nil
}

// padded adds places that are not known, until there are n.
func padded(points []Point, n int) []Point {
	for len(points) < n {
		points = append(points, nowhere)
	}
	return points
}
