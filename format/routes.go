package format

import (
	"math"
	"strings"

	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

// A distanceReader holds the distances of a table against the radius.
type distanceReader struct {
	r                 *reader
	t                 *table.Table
	scale             table.Scale
	radius            float64 // in radiusUnit, which follows the scale
	radiusUnit        table.Unit
	nearest, farthest float64
	example           string // the first that was read
	noRoute           table.Tally

	last   float64   // the distance that was last read, or noRoute
	routes [][]Route // by element
	kept   int       // routes; past mostRoutes, none are
}

var noRoute = math.Inf(1)

// mostRoutes bounds those that are kept beside the memberships. One takes four times the memory of a membership.
func (r *reader) mostRoutes() int { return r.Limits.Memberships / 4 }

// keep keeps the distance that was last read, whether or not it is within the radius.
func (m *distanceReader) keep(site problem.Set, e problem.Element) {
	if m.last == noRoute {
		return
	} else if m.kept++; m.kept > m.r.mostRoutes() {
		m.routes = nil
		return
	}
	m.routes = table.Extend(m.routes, int(e)+1)
	m.routes[e] = append(m.routes[e], Route{site, m.last})
}

func (r *reader) distancesOf(t *table.Table, unit table.Unit) *distanceReader {
	return &distanceReader{r: r, t: t, scale: table.Scale{Unit: unit}, radius: *r.Radius}
}

// within reports whether the distance in a cell is at most the radius. A cell
// without a value stands for no route, and is counted under the given name.
func (m *distanceReader) within(w table.Row, column int, name string) (bool, error) {
	cell := w.Cell(column)
	if m.last = noRoute; table.IsMissing(cell) {
		m.noRoute.Add(w.Line, name)
		return false, nil
	}
	distance, err := m.t.Measure(w, column, "distance", &m.scale)
	if err == nil && distance < 0 {
		err = m.t.Errorf(w.Line, "distance %s %v", table.Quote(cell), table.ErrNegative)
	}
	if err != nil && (distance < 0 || !table.IsQuantity(cell)) {
		return false, table.WithAdvice(err, "where there is no route, leave the cell empty or write NA")
	}
	return m.hold(distance, cell), err
}

// hold reports whether a distance is at most the radius.
func (m *distanceReader) hold(distance float64, cell string) bool {
	if m.last = distance; m.radiusUnit != m.scale.Unit {
		m.radius, _ = m.r.radiusIn(m.t.Document, m.scale.Unit) // close reports a fault.
		m.radiusUnit = m.scale.Unit
	}
	if m.example == "" {
		m.example, m.nearest = cell, distance
	}
	m.nearest, m.farthest = min(distance, m.nearest), max(distance, m.farthest)
	return distance <= m.radius
}

// close checks the units, and tells if the radius leaves nothing to choose, as one in another unit does.
func (m *distanceReader) close(source string) error {
	r, t := m.r, m.t
	if unit := m.scale.Own; unit != "" && r.RadiusUnit == "" && !r.radiusInSites && !r.AnyRadius {
		if unit == "s" && strings.Contains(m.example, ":") {
			unit = "min"
		}
		return t.Errorf(0, "the distances are written like %s, so --radius needs a unit; %s", table.Quote(m.example), unitAdvice("--radius", *r.Radius, unit))
	}
	radius, err := r.radiusIn(t.Document, m.scale.Unit)
	if err != nil {
		return err
	}
	switch {
	case m.kept <= r.mostRoutes():
		r.travel = &Travel{Routes: m.routes, Radius: radius, Unit: string(m.scale.Unit)}
	case r.AnyRadius || len(r.Rules.Bands) > 0:
		return t.Errorf(0, "its %d distances are too many to keep, as %s must; to keep them, use --input-limit memberships=%d", m.kept, r.radiusFlag(), 4*m.kept)
	default:
		t.Notef(0, "its %d distances are too many to keep, so no nearest site is reported; to keep them, use --input-limit memberships=%d", m.kept, 4*m.kept)
	}
	if m.scale.Unit != "" && m.scale.Own == "" {
		source += " in " + string(m.scale.Unit)
	}
	r.sources.add("distances", source, m.example)
	t.NoteTally(m.noRoute, "%s has a cell without a distance, which was taken for no route")
	const advice = "; mind that --radius is in the unit of the distances, which run from %s to %s"
	least, most := table.FormatNumber(m.nearest)+string(m.scale.Unit), table.FormatNumber(m.farthest)+string(m.scale.Unit)
	switch {
	case m.example == "" || r.radiusInSites || r.AnyRadius:
	case m.radius < m.nearest:
		t.Notef(0, "no set covers anything"+advice, least, most)
	case m.radius >= m.farthest && r.memberships >= r.b.NumSets()*r.b.NumElements():
		t.Notef(0, "every set covers everything"+advice, least, most)
	}
	return nil
}
