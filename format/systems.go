package format

// This file brings the demand and the sites into one frame, in which distances are those on the ground.

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/grasp/grasp/internal/input/crs"
	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/input/table"
)

// Plane is the Options.CRS of coordinates that are in the unit of the radius, and tied to no place on the Earth.
const Plane = "plane"

// namedSystem returns the system of --crs, which is nil for a plane.
func (r *reader) namedSystem() (*crs.System, error) {
	text := r.CRS
	if text == Plane {
		return nil, nil
	} else if extension := extensionOf(text); extension == ".prj" || extension == ".wkt" {
		data, err := r.readPart(text)
		if err != nil {
			return nil, err
		}
		text = string(data)
	}
	system, err := crs.Parse(text)
	if err != nil {
		return nil, fmt.Errorf("--crs %w; name a .prj file that defines it, such as one that gdalsrsinfo -o wkt1 CODE writes", err)
	}
	return system, nil
}

// settleSystem finds the system of a table's coordinates: its own, else that of --crs, else degrees if its geometries may be that.
func (p *places) settleSystem() (err error) {
	stated := ""
	switch {
	case p.features.Layer != nil:
		stated = p.features.System
	case p.code != 0:
		stated = fmt.Sprint("EPSG:", p.code)
	case p.pairs.Count == 0 && p.r.CRS == "":
		stated = p.r.systemBeside(p.Name)
	}
	switch {
	case p.coordinates[0] == latRole || p.pairs.Count > 0:
		p.system = crs.WGS84
		return nil
	case stated != "":
		if p.system, err = crs.Parse(stated); err == nil {
			if p.r.CRS != "" && !p.Beside && p.r.Sites == "" {
				p.Notef(0, "it states its own system, %s, so --crs was not used", p.system)
			}
			break
		} else if p.r.CRS == "" && strings.Contains(stated, "[") {
			return p.Errorf(0, "its coordinate system %v; export the layer again, or name the system with --crs", err)
		} else if p.r.CRS == "" {
			return p.Errorf(0, "its coordinate system %v; name a .prj file with --crs, or convert it: %s", err, p.conversion(crs.WGS84))
		}
		fallthrough
	case p.r.CRS != "":
		if p.system, err = p.r.namedSystem(); err != nil || p.system == nil {
			return err
		}
	case p.features.geoJSON:
		p.system = crs.WGS84
	case p.isShaped() && !slices.ContainsFunc(p.points, notDegrees):
		p.system = crs.WGS84
		p.Notef(0, "it states no coordinate system, and was taken for longitude and latitude; if it is in the unit of the radius, use --crs plane")
	default:
		return nil
	}
	p.stated = true
	return nil
}

// conversion returns the command that writes a table's places in another system.
func (p *places) conversion(to *crs.System) string {
	file, name := decode.CutSheet(p.Name)
	source, stem := file, strings.TrimSuffix(file, filepath.Ext(file))
	switch {
	case extensionOf(file) == ".zip":
		source = "/vsizip/" + file
	case strings.HasSuffix(file, ".gz"):
		source = "/vsigzip/" + file
	}
	words := []string{"ogr2ogr", "-t_srs", fmt.Sprintf("%s:%d", to.Authority, to.Code), fmt.Sprintf("%s-%d.gpkg", stem, to.Code), source}
	if p.features.Layer != nil && cmp.Or(name, p.features.Name) != "" {
		words = append(words, cmp.Or(p.features.Name, name))
	}
	if from := p.r.CRS; p.code != 0 || from != "" && (p.features.Layer == nil || p.features.System == "") {
		if p.code != 0 {
			from = fmt.Sprint("EPSG:", p.code)
		}
		words = append(words, "-s_srs", from)
	}
	for i, role := range p.coordinates {
		if p.features.Layer == nil {
			option := map[bool]string{true: "GEOM", false: "XY"[i : i+1]}[p.isShaped()]
			words = append(words, "-oo", option+"_POSSIBLE_NAMES="+p.Header.Cell(p.Columns[role]))
		}
	}
	for i, word := range words {
		words[i] = table.ShellWord(word)
	}
	return strings.Join(words, " ")
}

// adopt gives a table that states no system that of the other one, if its places are then near those.
// Beside a grid, it may be in longitude and latitude instead.
func (p *places) adopt(other *places) error {
	const farthest = 300_000.0 // metres between the boxes around the two tables
	own, theirs := boxOf(p.points), boxOf(other.points)
	fits := theirs.Pad(farthest/other.system.Unit).Intersects(own) && slices.ContainsFunc(p.points, notDegrees)
	if other.system.Geographic {
		fits = !slices.ContainsFunc(p.points, notDegrees) && theirs.Pad(farthest/metresPerDegree).Intersects(own)
	}
	if s := other.system; !fits && s.HasDegrees() && s.SharesDatum(crs.WGS84) && !slices.ContainsFunc(p.points, notDegrees) {
		centre := s.ToDegrees(theirs.Center())
		if centre.Bound().Pad(farthest / metresPerDegree).Intersects(own) {
			p.system = crs.WGS84
			p.Notef(0, "it states no coordinate system, and was taken for longitude and latitude, which puts it near %s; if it is not, name its own with --crs", filepath.Base(other.Name))
			return nil
		}
	}
	if !fits {
		return p.Errorf(0, "it states no coordinate system, and does not seem to be in that of %s, which is %s; name its own with --crs, such as --crs EPSG:4326 for longitude and latitude",
			other.Name, other.system)
	}
	p.system = other.system
	p.Notef(0, "it states no coordinate system, and was taken to be in that of %s; if it is not, name its own with --crs", filepath.Base(other.Name))
	return nil
}

const metresPerDegree = 111_000

// geometryOf returns the places of two tables, which may be one. A table that is nil or has no coordinates has no places.
func (r *reader) geometryOf(demand, sites *places) (*Geometry, error) {
	tables := slices.DeleteFunc(slices.Compact([]*places{demand, sites}), func(p *places) bool { return p == nil || !slices.ContainsFunc(p.points, Point.Known) })
	if len(tables) == 0 {
		return nil, nil
	}
	for _, p := range tables {
		if err := p.settleSystem(); err != nil {
			return nil, err
		}
	}
	first, last := tables[0], tables[len(tables)-1]
	g, err := new(Geometry), error(nil)
	switch {
	case first.system == nil && last.system == nil:
		if g.Unit = string(table.HeaderUnit(first.Header.Cell(first.Columns.Of(xRole)))); first.isShaped() && r.CRS == "" {
			first.Notef(0, "it states no coordinate system, so the radius is in the unit of its coordinates; to measure on the ground, name the system with --crs")
		}
	case first.system == nil:
		err = first.adopt(last)
	case last.system == nil:
		err = last.adopt(first)
	}
	if err == nil && first.system != nil {
		err = g.putOnGround(tables)
	}
	if g.System != nil {
		r.sources.more = append(r.sources.more, "coordinates in "+first.system.String())
	}
	if demand != nil {
		g.Demand, g.Areas, g.DemandLabels = demand.points, demand.areas, demand.labels
	}
	if sites != nil {
		g.Sites, g.SiteLabels = sites.points, sites.labels
	}
	return g, err
}

// putOnGround takes the places to metres on their own grid if they share one that is to scale, and else to degrees.
func (g *Geometry) putOnGround(tables []*places) error {
	first, last := tables[0], tables[len(tables)-1]
	s := first.system
	if slices.ContainsFunc(tables, func(p *places) bool { return p.stated }) {
		g.System = &System{Name: s.Name, Authority: s.Authority, Code: s.Code, WKT: s.WKT}
	}
	same := s.Same(last.system)
	if same && s.ToScale(boxOf(first.points, last.points)) {
		g.putOnGrid(tables)
		return nil
	}
	if err := checkConvertible(first, last, same); err != nil {
		return err
	}
	if g.Geographic = true; !s.InDegrees() {
		g.System.Project = mapping(s.FromDegrees)
	}
	for _, p := range tables {
		if err := p.toDegrees(); err != nil {
			return err
		}
	}
	if !same {
		last.Notef(0, "it is in %s and %s is in %s; both were measured in longitude and latitude", last.system, filepath.Base(first.Name), s)
	} else if !s.Geographic {
		first.Notef(0, "%s is not to scale here, so distances were measured in longitude and latitude", s)
	}
	return nil
}

func (g *Geometry) putOnGrid(tables []*places) {
	s := tables[0].system
	if g.Unit = "m"; s.HasDegrees() && s.SharesDatum(crs.WGS84) {
		g.System.Degrees = mapping(func(p orb.Point) orb.Point { return s.ToDegrees(orb.Point{p[0] / s.Unit, p[1] / s.Unit}) })
	}
	if s.Unit == 1 {
		return
	}
	g.System.Project = func(p Point) Point { return Point{p.X / s.Unit, p.Y / s.Unit} }
	for _, p := range tables {
		p.move(func(p orb.Point) orb.Point { return orb.Point{p[0] * s.Unit, p[1] * s.Unit} })
	}
	tables[0].Notef(0, "the unit of %s is %.4g m; a radius without a unit is in metres all the same", s, s.Unit)
}

// checkConvertible refuses what only GDAL can bring to degrees, or bring together.
func checkConvertible(first, last *places, same bool) error {
	if same && !first.system.HasDegrees() {
		return first.Errorf(0, "%s is not to scale, and grasp cannot take it to the ground; convert the layer: %s", first.system, first.conversion(crs.WGS84))
	} else if first.system.SharesDatum(last.system) && first.system.HasDegrees() && last.system.HasDegrees() {
		return nil
	}
	var commands []string
	if last.features.Layer != nil && first.system.Authority != "" && first.system.Authority != "NONE" && (first.system.HasDegrees() || first.system.ToScale(boxOf(first.points))) {
		commands = append(commands, last.conversion(first.system))
	} else {
		for _, p := range []*places{first, last} {
			if !p.system.HasDegrees() || !p.system.SharesDatum(crs.WGS84) {
				commands = append(commands, p.conversion(crs.WGS84))
			}
		}
	}
	return last.Errorf(0, "it is in %s, but %s is in %s, and grasp cannot bring those together; convert first: %s", last.system, first.Name, first.system, strings.Join(commands, " && "))
}

func (p *places) toDegrees() error {
	given := slices.Clone(p.points)
	p.move(func(at orb.Point) orb.Point {
		if at = p.system.ToDegrees(at); at[0] > 180 && at[0] <= 360 {
			at[0] -= 360
		}
		return at
	})
	for i, at := range p.points {
		if given[i].Known() && !(math.Abs(at.X) <= 180 && math.Abs(at.Y) <= 90) {
			advice := "see that the longitude comes first; if it is in another system, name that with --crs"
			if p.features.Layer != nil && p.features.System != "" {
				advice = "give the layer the system that it is really in, with ogr2ogr -a_srs"
			}
			return p.Errorf(p.lines[i], "%s, %s is no place in %s; %s", table.FormatNumber(given[i].X), table.FormatNumber(given[i].Y), p.system, advice)
		}
	}
	return nil
}

// move takes the places and their outlines to other coordinates. An outline that leaves the map is dropped.
func (p *places) move(to func(orb.Point) orb.Point) {
	move := mapping(to)
	for i, at := range p.points {
		if at.Known() {
			p.points[i] = move(at)
		}
	}
	for i, area := range p.areas {
		for _, ring := range slices.Concat(area...) {
			for j, at := range ring {
				if ring[j] = to(at); math.IsNaN(ring[j][0] + ring[j][1]) {
					p.areas[i] = nil
				}
			}
		}
	}
}

func mapping(to func(orb.Point) orb.Point) func(Point) Point {
	return func(p Point) Point { moved := to(orb.Point{p.X, p.Y}); return Point{moved[0], moved[1]} }
}
