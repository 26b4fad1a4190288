package format

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/internal/solver/spatial"
	"github.com/grasp/grasp/problem"
)

var pointsParser = parser{
	format: Points, meaning: "places with coordinates", read: (*reader).points, recognize: recognizePoints, flags: tableFlags("--sites", "--site-columns", "--crs"),
}

// recognizePoints looks for the headers of coordinates, or for geometries.
func recognizePoints(c *clues) finding {
	r, s := c.r, c.r.demandSchema(c.Document)
	switch _, found := c.findHeader(s); {
	case r.namesAny(idRole, xRole, yRole, latRole, lonRole, geometryRole):
		return finding{evidence: flagged}
	case found != nil && found.Of(geometryRole) < 0:
		return finding{evidence: headed}
	case c.hasRoutes():
		return finding{}
	case found != nil && r.Radius != nil && !r.namesAny(setRole, elementRole, distanceRole, hitsRole):
		return finding{evidence: flagged}
	case found != nil:
		return finding{evidence: strong}
	case isListOfShapes(c.Document):
		return finding{evidence: headed}
	case r.Sites != "" && (!c.isMatrix || r.Radius == nil):
		return finding{evidence: strong}
	case r.Radius == nil || !c.isTable:
		return finding{}
	}
	flags := s.Suggest(planar, c.rows)
	return finding{evidence: possibleIf(flags != "").evidence, flags: flags}
}

func cloneColumns(columns map[string]string) map[string]string {
	clone := map[string]string{}
	maps.Copy(clone, columns)
	return clone
}

func (r *reader) demandSchema(d *table.Document) *table.Schema {
	s := &table.Schema{
		Needs:    [][]*table.Role{planar, geographic},
		Optional: append([]*table.Role{weightRole, idRole}, r.ruleRoles(elementSide)...),
		Flag:     "--columns", Named: cloneColumns(r.Columns), NoHeader: r.NoHeader, Fallbacks: []table.Fallback{otherWeights},
	}
	if r.Sites == "" {
		s.Optional = slices.Concat([]*table.Role{weightRole, costRole, idRole}, r.siteRoles(s.Named), r.ruleRoles(elementSide))
	} else { // Costs are then the sites' own.
		delete(s.Named, costRole.Name)
		delete(s.Named, groupRole.Name)
	}
	r.findShapes(d, s)
	return s
}

// sitesSchema expects one of these kinds of coordinates.
func (r *reader) sitesSchema(kinds ...[]*table.Role) *table.Schema {
	s := &table.Schema{Needs: kinds, Flag: "--site-columns", Named: cloneColumns(r.SiteColumns), Hints: r.siteHints}
	s.Optional = append([]*table.Role{costRole, idRole}, r.siteRoles(s.Named)...)
	return s
}

// points reads a table of places. A site covers the places within the radius.
func (r *reader) points(d *table.Document) error {
	if r.radiusInSites {
		r.Radius = nil
	}
	demand, err := r.openPlaces(d, r.demandSchema(d))
	if err != nil {
		return err
	}
	demand.findIDs()
	demand.noteColumns()
	sites := demand
	switch {
	case r.Sites == "" && len(r.SiteColumns) > 0:
		return d.Errorf(0, "--site-columns needs --sites")
	case r.Sites == "":
		err = demand.read(elementSide, setSide)
	default:
		if err = demand.read(elementSide); err == nil {
			sites, err = r.readSites(demand)
		}
	}
	if err != nil {
		return err
	}
	g, err := r.geometryOf(demand, sites)
	if err != nil {
		return err
	}
	if g.Radii, err = sites.radiiIn(table.Unit(g.unit())); err != nil {
		return err
	}
	if err := demand.checkDegrees(g); err != nil {
		return err
	}
	return r.cover(d, g)
}

// readSites reads --sites. Of two kinds of coordinates, it takes that of the demand.
func (r *reader) readSites(demand *places) (*places, error) {
	d, s := r.sitesFile, r.sitesSchema(planar, geographic)
	for _, role := range []*table.Role{costRole, groupRole.Role} {
		if header, named := r.Columns[role.Name]; named && s.Named[role.Name] == "" {
			s.Named[role.Name] = header
		}
	}
	if r.findShapes(d, s); len(s.Needs) > 1 && !demand.isShaped() {
		same := *s
		same.Needs = [][]*table.Role{demand.coordinates}
		l, top, hasAny := d.FindHeader(s)
		if _, _, hasSame := d.FindHeader(&same); hasSame || r.CRS == "" && !hasAny {
			s = &same
		} else if r.CRS == "" {
			other := map[*table.Role][]*table.Role{xRole: geographic, latRole: planar}[demand.coordinates[0]]
			return nil, d.Errorf(l.Rows[top].Line, "the sites have %s, but need the same kind of coordinates as the points, which have %s; if they are that, name them with --site-columns; if x and y are on a map's grid, name that with --crs",
				table.RoleNames(other), table.RoleNames(demand.coordinates))
		}
	}
	sites, err := r.openPlaces(d, s)
	if err != nil {
		return nil, err
	}
	sites.findIDs()
	sites.noteColumns()
	return sites, sites.read(setSide)
}

// cover adds the memberships, once it has counted that they are not too many.
func (r *reader) cover(d *table.Document, g *Geometry) (err error) {
	switch {
	case g.Radii != nil:
		g.Radius = slices.Max(g.Radii)
	case r.Radius == nil && g.unit() == Metres:
		return d.Errorf(0, "this is a table of places; say with --radius how far a site covers, in metres; for example, use --radius 1000")
	case r.Radius == nil:
		return d.Errorf(0, "this is a table of places; say with --radius how far a site covers, in the unit of x and y; for example, use --radius %.0f", math.Ceil(extent(g.Demand)/10))
	default:
		if g.Radius, err = r.radiusIn(d, table.Unit(g.unit())); err != nil {
			return err
		}
	}
	r.geometry = g
	newIndex := spatial.InPlane[Point, problem.Element]
	if g.Geographic {
		newIndex = spatial.OnEarth[Point, problem.Element]
	}
	index := newIndex(g.Demand, g.Radius)
	around := func(site int) *spatial.Index[Point, problem.Element] {
		if g.Radii == nil {
			return index
		}
		return index.WithRadius(g.Radii[site])
	}
	for s, site := range g.Sites {
		if r.memberships += around(s).Count(site); r.memberships > r.Limits.Memberships {
			return d.Errorf(0, "--radius %g makes more than %d memberships; use a smaller radius or fewer --sites, or raise the limit with --input-limit memberships=N",
				g.Radius, r.Limits.Memberships)
		}
	}
	var members []problem.Element
	for s, site := range g.Sites {
		members = around(s).Append(members[:0], site)
		r.b.AddMembers(problem.Set(s), members...)
	}
	r.noteReach(d, g)
	return nil
}

// noteReach tells if the radius leaves nothing to choose, as one in another unit does.
func (r *reader) noteReach(d *table.Document, g *Geometry) {
	alone := r.memberships == 0 || r.Sites == "" && r.memberships == len(g.Sites)
	switch ground := g.Geographic || g.System != nil; {
	case len(g.Demand) < 2 || r.AnyRadius:
	case ground && g.Radius < 100 && r.RadiusUnit == "" && alone:
		d.Notef(0, "no site reaches another place; mind that --radius is in metres")
	case ground && r.memberships == 0:
		d.Notef(0, "no site reaches a place; see that neither table has its latitude and longitude swapped")
	case ground:
	case alone:
		d.Notef(0, "no site reaches another place; mind that --radius is in the unit of x and y")
	case r.memberships == len(g.Sites)*len(g.Demand) && !slices.ContainsFunc(g.Demand, notDegrees):
		d.Notef(0, "every site reaches every place; if the coordinates are degrees, use --crs EPSG:4326")
	}
}

// hasCoordinateNames reports whether two headers are like "px" and "py".
func hasCoordinateNames(header []string) bool {
	for i := 1; i < len(header); i++ {
		a, b := table.Fold(header[i-1]), table.Fold(header[i])
		if a != b && strings.Replace(a, "x", "y", 1) == b || strings.Contains(a+b, "lat") && strings.Contains(a+b, "lon") {
			return true
		}
	}
	return false
}
