package places

// This file reads the reply of a router's table service.

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

// RouterStart is how such a reply starts.
var RouterStart = lex.NewPattern(`^\s*\{(?s:.*)("(durations|distances)"\s*:\s*\[\s*\[|"times"\s*:\s*\[\s*\[(?s:.*)"copyrights"|` +
	`"(sources|destinations)"\s*:\s*\[\s*\{[^{}]*"location"|"code"\s*:\s*"(NoTable|NoSegment|TooBig|Invalid(Url|Query|Options|Value))")`)

// A router is a service, with the fields of its reply and their units. They share their
// fields' names but not their units, so each is known by something that only it writes.
type router struct {
	name             string
	wrote            func(reply) bool
	times            string
	timeUnit, length lex.Unit
	dipsBelowZero    bool // between two points that it has moved onto one road
}

type reply map[string]source.Value

// routers are tried in order.
var routers = []router{
	{"OSRM or Mapbox", func(r reply) bool { return r["code"].Name() == "Ok" }, "durations", "s", "m", true},
	{"openrouteservice", func(r reply) bool { return r["metadata"].Is('{') }, "durations", "s", "m", false},
	{"GraphHopper", func(r reply) bool { return r["times"].HoldsLists() }, "times", "s", "m", false},
	{"R's package osrm", func(r reply) bool {
		return strings.Contains(r["sources"].Text, `"lon"`) && !strings.Contains(r["sources"].Text, `"location"`)
	}, "durations", "min", "m", true},
	{"", func(reply) bool { return true }, "durations", "s", "m", false},
}

// A waypoints is one end of a router's reply.
type waypoints struct {
	key    string
	names  []string
	points []Point // where the router put them on its roads
}

// ReadRouter reads a reply. It has no names, so the rows of the sites and the demand go with it in their order.
func ReadRouter(d *draft.Draft, f *source.File) error {
	root, err := f.PythonJSON()
	if err != nil {
		return err
	}
	fields := reply(root.Members())
	by := routers[slices.IndexFunc(routers, func(r router) bool { return r.wrote(fields) })]
	key, unit, err := by.chooseMeasure(f, fields, d.Reach)
	if err != nil {
		return err
	}
	rows := slices.Collect(fields[key].Parts())
	ends := [2]*waypoints{{key: "sources"}, {key: "destinations"}}
	for i, n := range []int{len(rows), len(slices.Collect(rows[0].Parts()))} {
		if err := cmp.Or(f.CheckCounts(0, n, n, 0), ends[i].read(fields[ends[i].key], n)); err != nil {
			return err
		}
	}
	j, err := joinInOrder(d, f, ends)
	if err != nil {
		return err
	}
	sides := [2]*waypoints{ends[lex.Count(j.Swapped)], ends[lex.Count(!j.Swapped)]}
	for i, side := range []*draft.Side{draft.Sets, draft.Elements} {
		d.Sources.Names[i] = "the " + sides[i].key + ", by position"
		for _, name := range sides[i].names {
			side.Add(d.Builder, name)
		}
	}
	gauge := d.NewGauge(&table.Table{File: f}, unit)
	if err := by.readRows(j, gauge, key, rows, sides[0].names); err != nil {
		return err
	} else if err := gauge.Close(strconv.Quote(key)); err != nil {
		return err
	} else if err := j.Read(); err != nil {
		return err
	}
	j.placeWaypoints(sides)
	return nil
}

// chooseMeasure returns the field that the radius is held against, and its unit.
func (by router) chooseMeasure(f *source.File, fields reply, reach draft.Reach) (key string, unit lex.Unit, err error) {
	times, lengths, base := fields[by.times].HoldsLists(), fields["distances"].HoldsLists(), reach.Unit.Base()
	switch code, radius := fields["code"].Name(), lex.FormatNumber(reach.Radius); {
	case !times && !lengths && code != "" && code != "Ok":
		return "", "", f.Errorf(0, "the router sent no table, but the error %s: %s", fault.Quote(code), fault.Quote(fields["message"].Name()))
	case !times && !lengths:
		return "", "", f.Errorf(0, `a router's table has a list of lists under "durations", "times" or "distances", and this file has none`)
	case !reach.Given():
		return "", "", f.Errorf(0, "this is a router's table").Try("say with %s how far a site covers", option.Radius).
			Use("for example", option.Radius.Is(map[bool]string{true: "15min", false: "2km"}[times]))
	case times && lengths && base == "" && reach.Radius > 0:
		return "", "", f.Errorf(0, "the table has both %s and distances", by.times).
			Try("for the first, use %s", reach.As(radius+string(by.timeUnit))).Try("for the second, use %s", reach.As(radius+string(by.length)))
	case times && (!lengths || base != "m"):
		key, unit = by.times, by.timeUnit
	default:
		key, unit = "distances", cmp.Or(lex.Unit(fields["metadata"].Members()["query"].Members()["units"].Name()), by.length)
	}
	if by.name == "" && base != "" {
		f.Notef(0, "the reply does not show which router wrote it, so its %s were taken to be in %s, as OSRM's are", key, unit).Try("if they are not, give %s in their unit, without one", reach.By)
	} else if by.timeUnit != "s" && key == by.times {
		f.Notef(0, "this is a table of %s, whose %s are in %s", by.name, key, unit)
	}
	return key, unit, nil
}

func (by router) readRows(j *Joined, gauge *draft.Gauge, key string, rows []source.Value, sites []string) error {
	d, width := j.d, []int{j.d.NumElements(), j.d.NumSets()}[lex.Count(j.Swapped)]
	var negative fault.Tally
	for from, row := range rows {
		var cells []source.Value
		if row.Is('[') {
			cells = slices.Collect(row.Parts())
		}
		if len(cells) != width {
			return row.Errorf("row %d of %q has %d cells, but the first has %d", from+1, key, len(cells), width)
		}
		for to, cell := range cells {
			site, e := problem.Set(from), problem.Element(to)
			if j.Swapped {
				site, e = problem.Set(to), problem.Element(from)
			}
			distance, err := cell.Amount()
			switch {
			case cell.Is('n'):
				gauge.Missing.Add(0, sites[site])
				continue
			case errors.Is(err, lex.ErrNegative) && by.dipsBelowZero:
				negative.Add(0, cell.Text)
				distance = 0
			case err != nil:
				return cell.Errorf("the distance %s %v", fault.Quote(cell.Text), err)
			}
			within := gauge.Hold(distance, cell.Text)
			if gauge.Keep(site, e); within {
				d.AddMembers(site, e)
				d.Memberships++
			}
		}
		if err := d.Count(row.File, 0, 0); err != nil {
			return err
		}
	}
	rows[0].File.NoteTally(negative, "%s is negative, as the router has it between two points that it moves onto one road, and was taken for 0")
	return nil
}

// read numbers the n waypoints from 1, and takes their places if the reply has them.
func (w *waypoints) read(list source.Value, n int) error {
	for i := range n {
		w.names = append(w.names, strconv.Itoa(i+1))
	}
	if !list.Is('[') {
		return nil
	}
	for item := range list.Parts() {
		at, fields := nowhere, item.Members()
		pair, err := fields["location"].Numbers()
		if fields["lon"].IsNumber() && fields["lat"].IsNumber() {
			pair = make([]float64, 2)
			_, err = fmt.Sscan(fields["lon"].Text+" "+fields["lat"].Text, &pair[0], &pair[1])
		}
		if err == nil && len(pair) >= 2 && !notDegrees(Point{X: pair[0], Y: pair[1]}) {
			at = Point{X: pair[0], Y: pair[1]}
		}
		w.points = append(w.points, at)
	}
	if len(w.points) != n {
		return list.Errorf("there are %d %s, but the table has %d", len(w.points), w.key, n)
	}
	return nil
}

// joinInOrder names the waypoints after the rows of the sites and the demand.
func joinInOrder(d *draft.Draft, f *source.File, ends [2]*waypoints) (*Joined, error) {
	if cmp.Or(slices.Collect(maps.Values(d.Table.Columns))...) != "" {
		return nil, f.Errorf(0, "a router's table has no columns to name").Try("%s and %s are for %s and %s", option.Columns, option.SiteColumns, option.Demand, option.Sites)
	}
	j := &Joined{d: d}
	if err := j.open([2]End{}); err != nil {
		return nil, err
	}
	var names [2][]string
	for i, p := range j.all {
		p.findIDs()
		p.join = &join{spellings: map[string]string{}, listed: map[string]bool{}}
		for w := range p.Look(table.All) {
			name := cmp.Or(w.Name(p.Column(draft.ID)), strconv.Itoa(len(names[i])+1))
			names[i], p.join.spellings[name], p.join.listed[name] = append(names[i], name), name, true
		}
		if len(p.join.listed) < len(names[i]) || names[i] == nil {
			return nil, p.Errorf(0, "its rows go with the router's table in their order, so each needs an id of its own").Use("to number them", p.As(draft.ID))
		}
	}
	fits := func(table, end int) bool { return names[table] == nil || len(names[table]) == len(ends[end].names) }
	if j.Swapped = d.Transpose || (!fits(0, 0) || !fits(1, 1)) && fits(0, 1) && fits(1, 0); j.Swapped {
		d.Settings = append(d.Settings, option.Transpose.On())
	} else if !j.Any() {
		f.Notef(0, "the sources were taken for the sites").Use("if the destinations are", option.Transpose.On())
	}
	for i, p := range j.all {
		e := (i + lex.Count(j.Swapped)) % 2
		if !fits(i, e) {
			return nil, p.Errorf(0, "it has %d rows, but %s has %d %s; they go together in their order", len(names[i]), f.Name, len(ends[e].names), ends[e].key)
		}
		ends[e].names = names[i]
		p.Notef(0, "its rows were taken for the %s, in their order", ends[e].key)
	}
	return j, nil
}

// placeWaypoints takes the router's places for those that the joined tables do not give.
func (j *Joined) placeWaypoints(sides [2]*waypoints) {
	if j.d.Geometry == nil && (sides[0].points != nil || sides[1].points != nil) {
		j.d.Geometry = &draft.Geometry{Geographic: true, Listed: true, Sites: padded(nil, len(sides[0].names)), Demand: padded(nil, len(sides[1].names))}
	}
	g := j.d.Geometry
	if g == nil || !g.Geographic {
		return
	}
	const farthestSnap = 0.05 // degrees, some kilometres, that a router moves a place to find a road
	for side, given := range [][]Point{g.Sites, g.Demand} {
		var far fault.Tally
		for i, at := range sides[side].points {
			if !given[i].Known() {
				given[i] = at
			} else if math.Abs(at.X-given[i].X)+math.Abs(at.Y-given[i].Y) > farthestSnap {
				far.Add(j.tables[side].lines[i], sides[side].names[i])
			}
		}
		if far.Count > 0 {
			j.tables[side].NoteTally(far, "%s is far from the router's place for it").Try("see that the rows are in the order of the request")
		}
	}
}
