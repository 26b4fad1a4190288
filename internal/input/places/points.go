package places

import (
	"math"
	"slices"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/internal/solver/spatial"
	"github.com/grasp/grasp/problem"
)

// ReadPoints reads a table of places. A site covers the places within the radius, or else those in its area.
func ReadPoints(d *draft.Draft, f *source.File) error {
	demand, err := Main(d, table.Sniff(f, d.Table)).read(d, "")
	sites := demand
	if err == nil && d.SitesFile != nil {
		sites, err = readSites(d, demand)
	}
	if err != nil {
		return err
	} else if sites.hasCatchments() {
		return coverCatchments(d, demand, sites)
	}
	g, err := geometryOf(d, demand, sites)
	if err != nil {
		return err
	} else if g.Radii, err = sites.radiiIn(UnitOf(g)); err != nil {
		return err
	} else if err := demand.checkDegrees(g); err != nil {
		return err
	}
	return Cover(d, f, g)
}

func (c Candidate) read(d *draft.Draft, by option.Name) (*placeTable, error) {
	p, err := c.open(d)
	if err != nil {
		return nil, err
	}
	p.findIDs()
	p.finishPlan(by)
	return p, p.read()
}

// readSites takes, of two kinds of coordinates, that of the demand.
func readSites(d *draft.Draft, demand *placeTable) (*placeTable, error) {
	s := *d.SitesFile
	for _, role := range d.TraitRoles(draft.Sets) { // The main table cannot have them.
		if d.Table.Names(role) && s.Columns[role.Name] == "" {
			s.Options = s.Naming(role, d.Table.Columns[role.Name])
		}
	}
	if !d.Reach.Given() && s.Layer == nil && !s.Names(draft.Shape) { // Only areas can say what a site covers, whatever coordinates stand beside them.
		if header := shapesColumn(s.Layouts[0]); header != "" {
			s.Options = s.Naming(draft.Shape, header)
		}
	}
	c := candidate(d, s, draft.Sets)
	if len(c.Needs) > 1 && !demand.isShaped() {
		same := c.Schema
		same.Needs = [][]*table.Role{demand.coordinates}
		if h, others := c.FindHeader(c.Schema); c.Fits(same) || d.CRS == "" && others == nil {
			c.Schema = same
		} else if d.CRS == "" {
			other := map[*table.Role][]*table.Role{draft.X: geographic, draft.Lat: planar}[demand.coordinates[0]]
			return nil, c.Errorf(h.Row().Line, "the sites have %s, but need the same kind of coordinates as the points, which have %s", table.RoleNames(other), table.RoleNames(demand.coordinates)).
				Try("if they are that, name them with %s", option.SiteColumns).Try("if x and y are on a map's grid, name that with %s", option.CRS)
		}
	}
	return c.read(d, option.Sites)
}

// UnitOf returns that of distances in a straight line, or "".
func UnitOf(g *draft.Geometry) lex.Unit {
	if g.Geographic {
		return "m"
	}
	return lex.Unit(g.Unit)
}

// Cover adds the memberships, once it has counted that they are not too many.
func Cover(d *draft.Draft, f *source.File, g *draft.Geometry) (err error) {
	switch d.Geometry = g; {
	case g.Radii != nil:
		g.Radius = slices.Max(g.Radii)
	case !d.Reach.Given():
		unit, example := "the unit of x and y", math.Ceil(Extent(g.Demand)/10)
		if UnitOf(g) == "m" {
			unit, example = "metres", 1000
		}
		return f.Errorf(0, "this is a table of places").Try("say with %s how far a site covers, in %s", option.Radius, unit).Use("for example", option.Radius.Is(lex.FormatNumber(example)))
	default:
		if g.Radius, err = d.Reach.In(f, UnitOf(g)); err != nil {
			return err
		}
	}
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
		if d.Memberships += around(s).Count(site); d.Memberships > f.Limits.Memberships {
			return f.Errorf(0, "%s makes more than %d memberships", d.Reach.As(lex.FormatNumber(g.Radius)), f.Limits.Memberships).
				Try("use a smaller radius or fewer %s, or raise the limit with %s", option.Sites, option.InputLimit.Is("memberships=N"))
		}
	}
	var members []problem.Element
	for s, site := range g.Sites {
		members = around(s).Append(members[:0], site)
		d.AddMembers(problem.Set(s), members...)
	}
	noteReach(d, f, g)
	return nil
}

// noteReach tells if the radius leaves nothing to choose, as one in another unit does.
func noteReach(d *draft.Draft, f *source.File, g *draft.Geometry) {
	const fewMetres = 100
	alone := d.Memberships == 0 || d.Sites == "" && d.Memberships == len(g.Sites)
	switch ground := g.Geographic || g.System != nil; {
	case len(g.Demand) < 2 || d.Reach.By == option.AnyRadius:
	case ground && g.Radius < fewMetres && d.Reach.Unit == "" && alone:
		f.Notef(0, "no site reaches another place").Try("mind that %s is in metres", option.Radius)
	case ground && d.Memberships == 0:
		f.Notef(0, "no site reaches a place").Try("see that neither table has its latitude and longitude swapped")
	case ground:
	case alone:
		f.Notef(0, "no site reaches another place").Try("mind that %s is in the unit of x and y", option.Radius)
	case d.Memberships == len(g.Sites)*len(g.Demand) && !slices.ContainsFunc(g.Demand, notDegrees):
		f.Notef(0, "every site reaches every place").Use("if the coordinates are degrees", option.CRS.Is("EPSG:4326"))
	}
}
