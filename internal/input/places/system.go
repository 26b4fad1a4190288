package places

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
	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/output/shell"
)

// Plane is the system of coordinates that are in the unit of the radius, and tied to no place on the Earth.
const Plane = "plane"

// namedSystem returns the system of --crs, which is nil for a plane.
func namedSystem(d *draft.Draft) (*crs.System, error) {
	text := d.CRS
	if text == Plane {
		return nil, nil
	} else if extension := source.Extension(text); extension == ".prj" || extension == ".wkt" {
		data, err := d.Files.Bytes(text)
		if err != nil {
			return nil, err
		}
		text = string(data)
	}
	system, err := crs.Parse(text)
	if err != nil {
		return nil, fault.New("%s %v", option.CRS, err).Try("name a .prj file that defines it, such as one that gdalsrsinfo -o wkt1 CODE writes")
	}
	return system, nil
}

// settleSystem finds the system of a table's coordinates: its own, else that of the option, else degrees if its geometries may be that.
func (p *placeTable) settleSystem() (err error) {
	stated := ""
	switch {
	case p.fromLayer():
		stated = p.Layer.System
	case p.code != 0:
		stated = fmt.Sprint("EPSG:", p.code)
	case p.pairs.Count == 0 && p.d.CRS == "":
		stated = p.SystemBeside()
	}
	switch {
	case p.coordinates[0] == draft.Lat || p.pairs.Count > 0:
		p.system = crs.WGS84
		return nil
	case stated != "":
		if p.system, err = crs.Parse(stated); err == nil {
			if p.d.CRS != "" && !p.Beside && p.d.Sites == "" {
				p.Notef(0, "it states its own system, %s, so %s was not used", p.system, option.CRS)
			}
			break
		} else if p.d.CRS == "" && strings.Contains(stated, "[") {
			return p.Errorf(0, "its coordinate system %v", err).Try("export the layer again, or name the system with %s", option.CRS)
		} else if p.d.CRS == "" {
			return p.Errorf(0, "its coordinate system %v", err).Try("name a .prj file with %s, or convert it: %s", option.CRS, p.conversion(crs.WGS84))
		}
		fallthrough
	case p.d.CRS != "":
		if p.system, err = namedSystem(p.d); err != nil || p.system == nil {
			return err
		}
	case p.fromLayer() && p.GeoJSON:
		p.system = crs.WGS84
	case p.isShaped() && !slices.ContainsFunc(p.points, notDegrees):
		p.system = crs.WGS84
		p.Notef(0, "it states no coordinate system, and was taken for longitude and latitude").Use("if it is in the unit of the radius", option.CRS.Is(Plane))
	default:
		return nil
	}
	p.stated = true
	return nil
}

// conversion returns the command that writes a table's places in another system.
func (p *placeTable) conversion(to *crs.System) string {
	file, name := decode.CutSheet(p.Name)
	from, stem := file, strings.TrimSuffix(file, filepath.Ext(file))
	switch {
	case source.Extension(file) == ".zip":
		from = "/vsizip/" + file
	case strings.HasSuffix(file, ".gz"):
		from = "/vsigzip/" + file
	}
	words := []string{"ogr2ogr", "-t_srs", fmt.Sprintf("%s:%d", to.Authority, to.Code), fmt.Sprintf("%s-%d.gpkg", stem, to.Code), from}
	if p.fromLayer() && cmp.Or(name, p.Layer.Name) != "" {
		words = append(words, cmp.Or(p.Layer.Name, name))
	}
	if from := p.d.CRS; p.code != 0 || from != "" && (!p.fromLayer() || p.Layer.System == "") {
		if p.code != 0 {
			from = fmt.Sprint("EPSG:", p.code)
		}
		words = append(words, "-s_srs", from)
	}
	for i, role := range p.coordinates {
		if !p.fromLayer() {
			option := map[bool]string{true: "GEOM", false: "XY"[i : i+1]}[p.isShaped()]
			words = append(words, "-oo", option+"_POSSIBLE_NAMES="+p.Header.Cell(p.Column(role)))
		}
	}
	for i, word := range words {
		words[i] = shell.Quote(word)
	}
	return strings.Join(words, " ")
}

// adopt gives a table that states no system that of the other one, if its places are then near those.
// Beside a grid, it may be in longitude and latitude instead.
func (p *placeTable) adopt(other *placeTable) error {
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
			p.Notef(0, "it states no coordinate system, and was taken for longitude and latitude, which puts it near %s", filepath.Base(other.Name)).
				Try("if it is not, name its own with %s", option.CRS)
			return nil
		}
	}
	if !fits {
		return p.Errorf(0, "it states no coordinate system, and does not seem to be in that of %s, which is %s", other.Name, other.system).
			Try("name its own with %s, such as %s for longitude and latitude", option.CRS, option.CRS.Is("EPSG:4326"))
	}
	p.system = other.system
	p.Notef(0, "it states no coordinate system, and was taken to be in that of %s", filepath.Base(other.Name)).
		Try("if it is not, name its own with %s", option.CRS)
	return nil
}

const metresPerDegree = 111_000

// geometryOf returns the places of two tables, which may be one. A table that is nil or has no coordinates has no places.
func geometryOf(d *draft.Draft, demand, sites *placeTable) (*draft.Geometry, error) {
	tables := slices.DeleteFunc(slices.Compact([]*placeTable{demand, sites}), func(p *placeTable) bool { return p == nil || !slices.ContainsFunc(p.points, Point.Known) })
	if len(tables) == 0 {
		return nil, nil
	}
	for _, p := range tables {
		if err := p.settleSystem(); err != nil {
			return nil, err
		}
	}
	first, last := tables[0], tables[len(tables)-1]
	g, err := new(draft.Geometry), error(nil)
	switch {
	case first.system == nil && last.system == nil:
		if g.Unit = string(lex.HeaderUnit(first.Header.Cell(first.Column(draft.X)))); first.isShaped() && d.CRS == "" && !last.hasCatchments() {
			first.Notef(0, "it states no coordinate system, so the radius is in the unit of its coordinates").
				Try("to measure on the ground, name the system with %s", option.CRS)
		}
	case first.system == nil:
		err = first.adopt(last)
	case last.system == nil:
		err = last.adopt(first)
	}
	if err == nil && first.system != nil {
		err = putOnGround(g, tables)
	}
	if g.System != nil {
		d.Sources.Add("coordinates in "+first.system.String(), "", "")
	}
	if demand != nil {
		g.Demand, g.Areas, g.DemandLabels, g.DemandAttributes = demand.points, demand.areas, demand.labels, demand.attributes()
	}
	if sites != nil {
		g.Sites, g.SiteLabels, g.SiteAttributes = sites.points, sites.labels, sites.attributes()
	}
	return g, err
}

// putOnGround takes the places to metres on their own grid if they share one that is to scale, and else to degrees.
func putOnGround(g *draft.Geometry, tables []*placeTable) error {
	first, last := tables[0], tables[len(tables)-1]
	s := first.system
	if slices.ContainsFunc(tables, func(p *placeTable) bool { return p.stated }) {
		g.System = &draft.System{Name: s.Name, Authority: s.Authority, Code: s.Code, WKT: s.WKT}
	}
	same := s.Same(last.system)
	if same && s.ToScale(boxOf(first.points, last.points)) {
		putOnGrid(g, tables)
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
	switch {
	case last.hasCatchments(): // Nothing was measured.
	case !same:
		last.Notef(0, "it is in %s and %s is in %s; both were measured in longitude and latitude", last.system, filepath.Base(first.Name), s)
	case !s.Geographic:
		first.Notef(0, "%s is not to scale here, so distances were measured in longitude and latitude", s)
	}
	return nil
}

func putOnGrid(g *draft.Geometry, tables []*placeTable) {
	s := tables[0].system
	if g.Unit = "m"; s.HasDegrees() && s.SharesDatum(crs.WGS84) {
		g.System.Degrees = mapping(func(p orb.Point) orb.Point { return s.ToDegrees(orb.Point{p[0] / s.Unit, p[1] / s.Unit}) })
	}
	if s.Unit == 1 {
		return
	}
	g.System.Project = func(p Point) Point { return Point{X: p.X / s.Unit, Y: p.Y / s.Unit} }
	for _, p := range tables {
		p.move(func(p orb.Point) orb.Point { return orb.Point{p[0] * s.Unit, p[1] * s.Unit} })
	}
	if !tables[len(tables)-1].hasCatchments() {
		tables[0].Notef(0, "the unit of %s is %.4g m; a radius without a unit is in metres all the same", s, s.Unit)
	}
}

// checkConvertible refuses what only GDAL can bring to degrees, or bring together.
func checkConvertible(first, last *placeTable, same bool) error {
	if same && !first.system.HasDegrees() {
		return first.Errorf(0, "%s is not to scale, and grasp cannot take it to the ground", first.system).Try("convert the layer: %s", first.conversion(crs.WGS84))
	} else if first.system.SharesDatum(last.system) && first.system.HasDegrees() && last.system.HasDegrees() {
		return nil
	}
	var commands []string
	if last.fromLayer() && first.system.Authority != "" && first.system.Authority != "NONE" && (first.system.HasDegrees() || first.system.ToScale(boxOf(first.points))) {
		commands = append(commands, last.conversion(first.system))
	} else {
		for _, p := range []*placeTable{first, last} {
			if !p.system.HasDegrees() || !p.system.SharesDatum(crs.WGS84) {
				commands = append(commands, p.conversion(crs.WGS84))
			}
		}
	}
	return last.Errorf(0, "it is in %s, but %s is in %s, and grasp cannot bring those together", last.system, first.Name, first.system).
		Try("convert first: %s", strings.Join(commands, " && "))
}

func (p *placeTable) toDegrees() error {
	given := slices.Clone(p.points)
	p.move(func(at orb.Point) orb.Point {
		if at = p.system.ToDegrees(at); at[0] > 180 && at[0] <= 360 {
			at[0] -= 360
		}
		return at
	})
	for i, at := range p.points {
		if given[i].Known() && !(math.Abs(at.X) <= 180 && math.Abs(at.Y) <= 90) {
			m := p.Errorf(p.lines[i], "%s, %s is no place in %s", lex.FormatNumber(given[i].X), lex.FormatNumber(given[i].Y), p.system)
			if p.fromLayer() && p.Layer.System != "" {
				return m.Try("give the layer the system that it is really in, with ogr2ogr -a_srs")
			}
			return m.Try("see that the longitude comes first").Try("if it is in another system, name that with %s", option.CRS)
		}
	}
	return nil
}

// move takes the places and their outlines to other coordinates. An outline that leaves the map is dropped.
func (p *placeTable) move(to func(orb.Point) orb.Point) {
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
	return func(p Point) Point { moved := to(orb.Point{p.X, p.Y}); return Point{X: moved[0], Y: moved[1]} }
}
