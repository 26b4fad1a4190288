package format

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/spatial"
	"github.com/grasp/grasp/internal/table"
	"github.com/grasp/grasp/problem"
)

var pointsParser = parser{
	format: Points, meaning: "places with coordinates", read: (*reader).points, recognize: recognizePoints, flags: tableFlags("--sites", "--site-columns"),
}

// recognizePoints looks for the headers of coordinates.
func recognizePoints(c *clues) finding {
	r, s := c.r, c.r.demandSchema()
	switch _, found := c.findHeader(s); {
	case r.namesAny(idRole, xRole, yRole, latRole, lonRole):
		return finding{evidence: flagged}
	case found != nil:
		return finding{evidence: headed}
	case r.Sites != "":
		return finding{evidence: strong}
	case r.Radius == nil || !c.isTable:
		return finding{}
	}
	flags := s.Suggest(planar, c.rows)
	return finding{evidence: possibleIf(flags != "").evidence, flags: flags}
}

var (
	planar     = []*table.Role{xRole, yRole}
	geographic = []*table.Role{latRole, lonRole}
)

func (r *reader) demandSchema() *table.Schema {
	s := &table.Schema{
		Needs:    [][]*table.Role{planar, geographic},
		Optional: append([]*table.Role{weightRole, costRole, idRole}, r.ruleRoles(setSide, elementSide)...),
		Flag:     "--columns", Named: maps.Clone(r.Columns), NoHeader: r.NoHeader, Fallbacks: []table.Fallback{otherWeights},
	}
	if r.Sites != "" { // Costs are then the sites' own.
		s.Optional = append([]*table.Role{weightRole, idRole}, r.ruleRoles(elementSide)...)
		delete(s.Named, "cost")
		delete(s.Named, "group")
	}
	return s
}

func (r *reader) sitesSchema(coordinates []*table.Role) *table.Schema {
	named := map[string]string{}
	for _, role := range []string{"cost", "group"} {
		if header, ok := r.Columns[role]; ok {
			named[role] = header
		}
	}
	maps.Copy(named, r.SiteColumns)
	return &table.Schema{
		Needs: [][]*table.Role{coordinates}, Optional: append([]*table.Role{costRole, idRole}, r.ruleRoles(setSide)...),
		Flag: "--site-columns", Named: named, Hints: r.Columns,
	}
}

// points reads a table of places. A site covers the places within the radius.
func (r *reader) points(d *table.Document) error {
	s := r.demandSchema()
	demand, err := r.openPlaces(d, s)
	if err != nil {
		return err
	}
	g := &Geometry{Geographic: demand.Columns.Of(latRole) >= 0}
	switch {
	case r.Sites == "" && len(r.SiteColumns) > 0:
		return d.Errorf(0, "--site-columns needs --sites")
	case r.Sites == "":
		g.Demand, err = demand.read(elementSide, setSide)
		g.Sites = g.Demand
	default:
		if g.Demand, err = demand.read(elementSide); err == nil {
			g.Sites, err = r.readSites(demand.coordinates)
		}
	}
	if err != nil {
		return err
	}
	if err := demand.checkDegrees(g); err != nil {
		return err
	}
	return r.cover(d, g, table.HeaderUnit(demand.Header.Cell(demand.Columns.Of(xRole))))
}

func (r *reader) readSites(coordinates []*table.Role) ([]Point, error) {
	d, err := r.loadFile(r.Sites)
	if err != nil {
		return nil, err
	}
	sites, err := r.openPlaces(d, r.sitesSchema(coordinates))
	if err != nil {
		other := map[*table.Role][]*table.Role{xRole: geographic, latRole: planar}[coordinates[0]]
		if l, top, hasOther := d.FindHeader(&table.Schema{Needs: [][]*table.Role{other}}); hasOther && len(r.SiteColumns) == 0 {
			err = d.Errorf(l.Rows[top].Line, "the sites have %s, but need the same kind of coordinates as the points, which have %s; if they are that, name them with --site-columns",
				table.RoleNames(other), table.RoleNames(coordinates))
		}
		return nil, err
	}
	return sites.read(setSide)
}

// cover adds the memberships, once it has counted that they are not too many. The
// unit is that of x and y, if it is known.
func (r *reader) cover(d *table.Document, g *Geometry, unit table.Unit) (err error) {
	switch {
	case r.Radius == nil && g.Geographic:
		return d.Errorf(0, "this is a table of places; say with --radius how far a site covers, in metres; for example, use --radius 1000")
	case r.Radius == nil:
		return d.Errorf(0, "this is a table of places; say with --radius how far a site covers, in the unit of x and y; for example, use --radius %.0f", math.Ceil(extent(g.Demand)/10))
	case g.Geographic:
		unit = "m"
	}
	if g.Radius, err = r.radiusIn(d, unit); err != nil {
		return err
	}
	r.geometry = g
	newIndex := spatial.InPlane[Point, problem.Element]
	if g.Geographic {
		newIndex = spatial.OnEarth[Point, problem.Element]
	}
	index := newIndex(g.Demand, g.Radius)
	for _, site := range g.Sites {
		if r.memberships += index.Count(site); r.memberships > r.Limits.Memberships {
			return d.Errorf(0, "--radius %g makes more than %d memberships; use a smaller radius or fewer --sites, or raise the limit with --input-limit memberships=N",
				g.Radius, r.Limits.Memberships)
		}
	}
	var members []problem.Element
	for s, site := range g.Sites {
		members = index.Append(members[:0], site)
		r.b.AddMembers(problem.Set(s), members...)
	}

	switch {
	case len(g.Demand) < 2 || r.AnyRadius:
	case g.Geographic && g.Radius < 100 && r.RadiusUnit == "" && (r.memberships == 0 || r.Sites == "" && r.memberships == len(g.Sites)):
		d.Notef(0, "no site reaches another place; mind that --radius is in metres")
	case r.memberships == 0 && g.Geographic:
		d.Notef(0, "no site reaches a place; see that neither table has its latitude and longitude swapped")
	case r.memberships == 0 || !g.Geographic && r.Sites == "" && r.memberships == len(g.Sites):
		d.Notef(0, "no site reaches another place; mind that --radius is in the unit of x and y")
	case !g.Geographic && r.memberships == len(g.Sites)*len(g.Demand) && !slices.ContainsFunc(g.Demand, notDegrees):
		d.Notef(0, "every site reaches every place; if x and y are degrees, use --columns lon=x,lat=y")
	}
	return nil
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

func notDegrees(p Point) bool { return math.Abs(p.X) > 180 || math.Abs(p.Y) > 90 }

// extent returns the longer side of the box around the points, of which there must be one.
func extent(points []Point) float64 {
	low, high := points[0], points[0]
	for _, p := range points {
		low, high = Point{min(low.X, p.X), min(low.Y, p.Y)}, Point{max(high.X, p.X), max(high.Y, p.Y)}
	}
	return max(high.X-low.X, high.Y-low.Y)
}
