package format

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

var osrmParser = parser{
	format: OSRM, read: (*reader).osrm, flags: []string{"--radius", "--transpose", "--sites", "--site-columns", "--demand", "--columns", "--crs"},
	start: regexp.MustCompile(`^\s*\{(?s:.*)("(durations|distances)"\s*:\s*\[\s*\[|"(sources|destinations)"\s*:\s*\[\s*\{[^{}]*"location"|` +
		`"code"\s*:\s*"(NoTable|NoSegment|TooBig|Invalid(Url|Query|Options|Value))")`),
	sources: sources{sets: "the sources, by position", elements: "the destinations, by position"},
}

// A waypoints is one end of a router's reply.
type waypoints struct {
	key    string
	names  []string
	points []Point // where the router put them on its roads
}

// osrm reads the reply of OSRM's table service, which those of Mapbox and openrouteservice are like.
// It has no names, so the rows of --sites and --demand go with it in their order.
func (r *reader) osrm(d *table.Document) error {
	root, err := r.parsePythonJSON(d)
	if err != nil {
		return err
	}
	fields := root.members()
	key, unit, err := r.chooseMeasure(d, fields)
	if err != nil {
		return err
	}
	rows := slices.Collect(fields[key].parts())
	ends := [2]*waypoints{{key: "sources"}, {key: "destinations"}}
	for i, n := range []int{len(rows), len(slices.Collect(rows[0].parts()))} {
		if err := cmp.Or(r.checkLimits(d, 0, n, n, 0), ends[i].read(fields[ends[i].key], n)); err != nil {
			return err
		}
	}
	swap, err := r.joinInOrder(d, ends)
	if err != nil {
		return err
	}
	sites, demand := ends[count(swap)], ends[count(!swap)]
	for _, name := range sites.names {
		r.b.AddSet(name)
	}
	for _, name := range demand.names {
		r.b.AddElement(name)
	}
	m := r.distancesOf(&table.Table{Document: d}, unit)
	for from, row := range rows {
		cells := []jsonValue{}
		if row.is('[') {
			cells = slices.AppendSeq(cells, row.parts())
		}
		if len(cells) != len(ends[1].names) {
			return row.errorf("row %d of %q has %d cells, but the first has %d", from+1, key, len(cells), len(ends[1].names))
		}
		for to, cell := range cells {
			site, e := problem.Set([2]int{from, to}[count(swap)]), problem.Element([2]int{to, from}[count(swap)])
			if err := r.readRoute(m, cell, site, e, sites.names[site]); err != nil {
				return err
			}
		}
	}
	if err := m.close(strconv.Quote(key)); err != nil {
		return err
	}
	if err := r.readJoined(); err != nil {
		return err
	}
	r.placeWaypoints(sites, demand)
	return nil
}

func (r *reader) readRoute(m *distanceReader, cell jsonValue, site problem.Set, e problem.Element, name string) error {
	if cell.is('n') {
		m.noRoute.Add(0, name)
		return nil
	}
	distance, err := cell.amount()
	if err != nil {
		return cell.errorf("the distance %s %v", table.Quote(cell.text), err)
	}
	within := m.hold(distance, cell.text)
	if m.keep(site, e); !within {
		return nil
	}
	r.b.AddMembers(site, e)
	return r.countMemberships(cell.d, 0, 1)
}

// chooseMeasure returns the field that the radius is held against, and its unit.
func (r *reader) chooseMeasure(d *table.Document, fields map[string]jsonValue) (key string, unit table.Unit, err error) {
	times, lengths := fields["durations"].holdsLists(), fields["distances"].holdsLists()
	base := table.Unit(r.RadiusUnit).Base()
	switch code := fields["code"].name(); {
	case !times && !lengths && code != "" && code != "Ok":
		return "", "", d.Errorf(0, "the router sent no table, but the error %s: %s", table.Quote(code), table.Quote(fields["message"].name()))
	case !times && !lengths:
		return "", "", d.Errorf(0, `a router's table has a list of lists under "durations" or "distances", and this file has none`)
	case r.Radius == nil:
		return "", "", d.Errorf(0, "this is a router's table; say with --radius how far a site covers; for example, use --radius %s", map[bool]string{true: "15min", false: "2km"}[times])
	case times && lengths && base == "" && *r.Radius > 0:
		return "", "", d.Errorf(0, "the table has both durations and distances; for the first, use --radius %[1]ss; for the second, use --radius %[1]sm", table.FormatNumber(*r.Radius))
	case times && (!lengths || base != "m"):
		return "durations", "s", nil
	}
	stated := fields["metadata"].members()["query"].members()["units"].name() // openrouteservice's
	return "distances", table.Unit(cmp.Or(stated, "m")), nil
}

// read numbers the n waypoints from 1, and takes their places if the reply has them.
func (w *waypoints) read(list jsonValue, n int) error {
	for i := range n {
		w.names = append(w.names, strconv.Itoa(i+1))
	}
	if !list.is('[') {
		return nil
	}
	for item := range list.parts() {
		at := nowhere
		if pair, err := item.members()["location"].numbers(); err == nil && len(pair) >= 2 && !notDegrees(Point{pair[0], pair[1]}) {
			at = Point{pair[0], pair[1]}
		}
		w.points = append(w.points, at)
	}
	if len(w.points) != n {
		return list.errorf("there are %d %s, but the table has %d", len(w.points), w.key, n)
	}
	return nil
}

// numbers returns the items of an array of numbers, and none for another value.
func (v jsonValue) numbers() (all []float64, _ error) {
	if !v.is('[') {
		return nil, nil
	}
	for item := range v.parts() {
		x, err := table.ParseNumber(item.name())
		if err != nil {
			return nil, err
		}
		all = append(all, x)
	}
	return all, nil
}

// joinInOrder names the waypoints after the rows of --sites and --demand. It reports whether the destinations are the sites.
func (r *reader) joinInOrder(d *table.Document, ends [2]*waypoints) (swap bool, _ error) {
	if len(r.Columns) > 0 || r.sitesFile == nil && len(r.SiteColumns) > 0 {
		return false, d.Errorf(0, "a router's table has no columns to name; --columns and --site-columns are for --demand and --sites")
	}
	var names [2][]string
	for i, t := range []struct {
		file   *table.Document
		schema *table.Schema
		places **places
	}{{r.sitesFile, r.sitesSchema(planar, geographic), &r.sites}, {r.demandFile, r.joinedDemandSchema(), &r.demand}} {
		if t.file == nil {
			continue
		}
		p, err := r.openJoined(t.file, t.schema, [2]end{})
		if err != nil {
			return false, err
		}
		p.findIDs()
		p.join = &join{end: end{names: map[string]bool{}}, spellings: map[string]string{}, listed: map[string]bool{}}
		p.First(math.MaxInt, func(w table.Row) {
			name := cmp.Or(w.Name(p.Columns.Of(idRole)), strconv.Itoa(len(names[i])+1))
			names[i], p.join.spellings[name], p.join.listed[name] = append(names[i], name), name, true
		})
		if *t.places = p; len(p.join.listed) < len(names[i]) || names[i] == nil {
			return false, p.Errorf(0, "its rows go with the router's table in their order, so each needs an id of its own; to number them, use %s", p.Use(idRole))
		}
	}
	fits := func(table, end int) bool { return names[table] == nil || len(names[table]) == len(ends[end].names) }
	swap = r.Transpose || (!fits(0, 0) || !fits(1, 1)) && fits(0, 1) && fits(1, 0)
	for i, p := range []*places{r.sites, r.demand} {
		if e := (i + count(swap)) % 2; !fits(i, e) {
			return false, p.Errorf(0, "it has %d rows, but %s has %d %s; they go together in their order", len(names[i]), d.Name, len(ends[e].names), ends[e].key)
		} else if p != nil {
			ends[e].names = names[i]
			p.Notef(0, "its rows were taken for the %s, in their order", ends[e].key)
		}
	}
	if r.sites == nil && r.demand == nil && !r.Transpose {
		d.Notef(0, "the sources were taken for the sites; if the destinations are, use --transpose")
	}
	r.sources.sets, r.sources.elements = "the "+ends[count(swap)].key+", by position", "the "+ends[count(!swap)].key+", by position"
	return swap, nil
}

// placeWaypoints takes the router's places for those that --sites and --demand do not give.
func (r *reader) placeWaypoints(sites, demand *waypoints) {
	if r.geometry == nil && (sites.points != nil || demand.points != nil) {
		r.geometry = &Geometry{Geographic: true, Listed: true, Sites: padded(nil, len(sites.names)), Demand: padded(nil, len(demand.names))}
	}
	g := r.geometry
	if g == nil || !g.Geographic {
		return
	}
	const farthestSnap = 0.05 // degrees, some kilometres, that a router moves a place to find a road
	for _, t := range []struct {
		*waypoints
		given []Point
		file  *places
	}{{sites, g.Sites, r.sites}, {demand, g.Demand, r.demand}} {
		var far table.Tally
		for i, at := range t.points {
			if !t.given[i].Known() {
				t.given[i] = at
			} else if math.Abs(at.X-t.given[i].X)+math.Abs(at.Y-t.given[i].Y) > farthestSnap {
				far.Add(t.file.lines[i], t.names[i])
			}
		}
		if far.Count > 0 {
			t.file.NoteTally(far, "%s is far from the router's place for it; see that the rows are in the order of the request")
		}
	}
}
