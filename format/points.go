package format

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/spatial"
	"github.com/grasp/grasp/internal/table"
	"github.com/grasp/grasp/problem"
)

var pointsParser = parser{format: Points, meaning: "places with coordinates", read: (*reader).points, flags: tableFlags("--columns", "--sites", "--site-columns")}

var (
	planar     = []*table.Role{xRole, yRole}
	geographic = []*table.Role{latRole, lonRole}
)

func (r *reader) demandSchema() *table.Schema {
	s := &table.Schema{
		Needs:    [][]*table.Role{planar, geographic},
		Optional: []*table.Role{weightRole, costRole, idRole},
		Flag:     "--columns", Named: maps.Clone(r.Columns), NoHeader: r.NoHeader,
	}
	if r.Sites != "" { // Costs are then the sites' own.
		s.Optional = []*table.Role{weightRole, idRole}
		delete(s.Named, "cost")
	}
	return s
}

func (r *reader) sitesSchema(coordinates []*table.Role) *table.Schema {
	named := map[string]string{}
	if header, ok := r.Columns["cost"]; ok {
		named["cost"] = header
	}
	maps.Copy(named, r.SiteColumns)
	return &table.Schema{
		Needs: [][]*table.Role{coordinates}, Optional: []*table.Role{costRole, idRole},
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
	case r.Radius == nil && g.Geographic:
		return d.Errorf(0, "this is a table of places; say with --radius how far a site covers, in metres")
	case r.Radius == nil:
		return d.Errorf(0, "this is a table of places; say with --radius how far a site covers, in the unit of x and y")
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
	g.Radius, r.geometry = *r.Radius, g
	return r.cover(d, g)
}

func (r *reader) readSites(coordinates []*table.Role) ([]Point, error) {
	d, err := r.loadFile(r.Sites)
	if err != nil {
		return nil, err
	}
	sites, err := r.openPlaces(d, r.sitesSchema(coordinates))
	if err != nil {
		other := map[*table.Role][]*table.Role{xRole: geographic, latRole: planar}[coordinates[0]]
		if _, _, hasOther := d.FindHeader(&table.Schema{Needs: [][]*table.Role{other}}); hasOther {
			err = table.WithAdvice(err, "the sites need the same kind of coordinates as the points, which have "+table.RoleNames(coordinates))
		}
		return nil, err
	}
	return sites.read(setSide)
}

// cover adds the memberships, once it has counted that they are not too many.
func (r *reader) cover(d *table.Document, g *Geometry) error {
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

	notDegrees := func(p Point) bool { return math.Abs(p.X) > 180 || math.Abs(p.Y) > 90 }
	switch {
	case len(g.Demand) < 2:
	case g.Geographic && g.Radius < 100 && (r.memberships == 0 || r.Sites == "" && r.memberships == len(g.Sites)):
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

// places is a table of demand points, of sites, or of places that are both.
type places struct {
	*table.Table
	r           *reader
	flag        string
	coordinates []*table.Role
}

func (r *reader) openPlaces(d *table.Document, s *table.Schema) (*places, error) {
	t, err := d.OpenTable(s)
	if err != nil {
		return nil, err
	}
	p := &places{Table: t, r: r, flag: s.Flag, coordinates: planar}
	if t.Columns.Of(latRole) >= 0 {
		p.coordinates = geographic
	}
	if _, named := s.Named["id"]; !named && t.Columns.Of(idRole) < 0 {
		if !t.Columns.Uses(0) && p.hasDistinct(0) {
			t.Columns[idRole] = 0
		} else {
			d.Notef(t.Header.Line, "no column is known to hold the id, so places are numbered from 1 (see %s)", s.Flag)
		}
	}
	t.NoteColumns(s)
	return p, nil
}

// hasDistinct reports whether every row has a cell of its own in that column.
func (p *places) hasDistinct(column int) bool {
	seen, distinct := map[string]bool{"": true}, true
	err := p.Each(func(w table.Row) error {
		distinct = distinct && !seen[w.Cell(column)]
		seen[w.Cell(column)] = true
		return nil
	})
	return distinct && err == nil
}

// read adds each place as an element, as a set or as both, with the amounts of those kinds.
func (p *places) read(kinds ...*side) ([]Point, error) {
	ledgers := make([]*amountColumn, len(kinds))
	for i, kind := range kinds {
		ledgers[i] = p.r.amountsOf(p.Table, kind)
	}
	var points []Point
	var lines []int
	var sum Point
	var repeats table.Tally
	ids, first, second := p.Columns.Of(idRole), p.Columns[p.coordinates[0]], p.Columns[p.coordinates[1]]
	err := p.Each(func(w table.Row) error {
		if p.isSumRow(w, second, len(points), sum) {
			return nil
		}
		point, err := p.point(w, first, second)
		if err != nil {
			return err
		}
		name := w.Name(ids)
		if ids < 0 {
			name = strconv.Itoa(len(points) + 1)
		} else if name == "" {
			return p.Errorf(w.Line, "the id is missing; to number the rows instead, use %s id=", p.flag)
		}
		var id int
		for _, l := range ledgers {
			if id = l.add(p.r.b, name); id < len(points) && points[id] != point {
				return p.Errorf(w.Line, "the id %s is at another place on line %d; name another column with %s id=HEADER, or number the rows with %[3]s id=",
					table.Quote(name), lines[id], p.flag)
			}
			if err := l.take(w, id, name); err != nil {
				return err
			}
		}
		if id < len(points) {
			repeats.Add(w.Line, name)
		} else {
			points, lines = append(points, point), append(lines, w.Line)
			sum = Point{sum.X + point.X, sum.Y + point.Y}
		}
		return p.r.countMemberships(p.Document, w.Line, 0)
	})
	for _, l := range ledgers {
		err = cmp.Or(err, l.close())
	}
	if len(points) == 0 {
		err = cmp.Or(err, p.Errorf(p.Header.Line, "the table has no rows under this header"))
	}
	p.NoteTally(repeats, "%s is listed again at the same place, and is one place")
	return points, err
}

// isSumRow reports whether a row is called a total and is no place: the coordinate
// in the column is missing, or is the sum over the n places above.
func (p *places) isSumRow(w table.Row, column, n int, sum Point) bool {
	if !table.IsTotalLabel(w.Label()) {
		return false
	}
	x, err := p.Number(w, column, "")
	return (err != nil || n > 1 && min(math.Abs(x-sum.X), math.Abs(x-sum.Y)) < 0.01) && p.IsTotal(w)
}

// point reads the coordinates in two columns: x and y, or latitude and longitude.
func (p *places) point(w table.Row, first, second int) (Point, error) {
	a, errA := p.Number(w, first, p.coordinates[0].Name)
	b, errB := p.Number(w, second, p.coordinates[1].Name)
	if err := cmp.Or(errA, errB); err != nil {
		return Point{}, err
	}
	if p.coordinates[0] == xRole {
		if far := max(math.Abs(a), math.Abs(b)); far >= table.MaxAmount {
			return Point{}, p.Errorf(w.Line, "the coordinate %g %v", far, table.ErrTooLarge)
		}
		return Point{a, b}, nil
	}
	name := func(column int) string { return cmp.Or(p.Header.Cell(column), strconv.Itoa(column+1)) }
	switch {
	case math.Abs(a) > 90:
		return Point{}, p.Errorf(w.Line, "latitude %s is not from -90 to 90; if the columns are swapped, use %s lat=%s,lon=%s; if they are not degrees, use %[2]s x=%[3]s,y=%[4]s",
			w.Cell(first), p.flag, name(second), name(first))
	case b < -180 || b > 360:
		return Point{}, p.Errorf(w.Line, "longitude %s is not from -180 to 360; if the columns are not degrees, use %s x=%s,y=%s",
			w.Cell(second), p.flag, name(second), name(first))
	case b > 180:
		b -= 360
	}
	return Point{b, a}, nil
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
