package report

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/project"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/problem"
)

type feature struct {
	Type       string     `json:"type"`
	Geometry   geometry   `json:"geometry"`
	Properties properties `json:"properties"`
}

// A geometry is a point, a polygon or a multipolygon.
type geometry interface{ isGeometry() }

type shape[Coordinates any] struct {
	Type        string      `json:"type"`
	Coordinates Coordinates `json:"coordinates"`
}

func (shape[Coordinates]) isGeometry() {}

type properties struct {
	Kind string `json:"kind"` // radius, site or demand
	ID   string `json:"id"`
	*siteProperties
	*demandProperties
}

type siteProperties struct {
	Rank   int     `json:"rank"`
	Gain   float64 `json:"gain"`
	Loss   float64 `json:"loss"`
	Cost   float64 `json:"cost"`
	Radius float64 `json:"radius"`
}

type demandProperties struct {
	Weight  float64  `json:"weight"`
	Covered bool     `json:"covered"`
	Sets    []string `json:"sets"`
}

const circlePoints = 64

// WriteGeoJSON writes a feature collection (RFC 7946), a feature on each line: the
// circle that each chosen site reaches, every demand point, and the chosen sites.
// That is the order in which they are best drawn.
func (a *Answer) WriteGeoJSON(out io.Writer) error {
	g, p, w := a.in.Geometry, a.in.Problem, bufio.NewWriter(out)
	if g == nil {
		return errors.New("GeoJSON needs coordinates, and the instance has none")
	}
	var err error
	separator := "\n"
	add := func(where geometry, what properties) {
		if where == nil || err != nil {
			return
		}
		var line []byte
		line, err = json.Marshal(feature{"Feature", where, what})
		_, _ = w.WriteString(separator) // Flush reports a failed write
		_, _ = w.Write(safetext.JSON(line))
		separator = ",\n"
	}
	site := func(kind string, i int, pick grasp.Pick) properties {
		return properties{Kind: kind, ID: pick.Name, siteProperties: &siteProperties{i + 1, pick.Gain, pick.Loss, p.StatedCost(pick.Set), a.in.radiusOf(pick.Set)}}
	}

	_, _ = w.WriteString(`{"type":"FeatureCollection","format_version":1,` + systemMember(g) + `"features":[`)
	for i, pick := range a.Selected {
		if a.in.hasCircles() {
			add(polygons(g, pick.Set), site("radius", i, pick))
		}
	}
	for e, sets := range grasp.Assignments(p, a.Sets()) {
		demand := &demandProperties{p.WeightScale().Float(p.Weight(e)), len(sets) > 0, make([]string, len(sets))}
		for i, set := range sets {
			demand.Sets[i] = p.SetName(set)
		}
		add(point(g, g.Demand[e]), properties{Kind: "demand", ID: p.ElementName(e), demandProperties: demand})
	}
	for i, pick := range a.Selected {
		add(point(g, g.Sites[pick.Set]), site("site", i, pick))
	}
	if err != nil {
		return err
	}
	_, _ = w.WriteString("\n]}\n")
	return w.Flush()
}

// fromPlane takes a point of a grid to longitude and latitude if it can, and else to the input's coordinates.
func fromPlane(g *format.Geometry, p format.Point) format.Point {
	if g.System != nil && g.System.Degrees != nil {
		return g.System.Degrees(p)
	}
	return asGiven(g, p)
}

// systemMember names a grid that could not be left, as GeoJSON did before RFC 7946. GDAL and QGIS still read that.
func systemMember(g *format.Geometry) string {
	if s := g.System; !g.Geographic && s != nil && s.Degrees == nil && s.Authority == "EPSG" {
		return fmt.Sprintf(`"crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::%d"}},`, s.Code)
	}
	return ""
}

func point(g *format.Geometry, p format.Point) geometry {
	if !p.Known() {
		return nil
	}
	if g.Geographic {
		p = wrap(p)
	} else {
		p = fromPlane(g, p)
	}
	return shape[orb.Point]{"Point", orb.Point{p.X, p.Y}}
}

// polygons returns what a site reaches, or nil if that has no outline.
func polygons(g *format.Geometry, site problem.Set) geometry {
	all := reachArea(g, site)
	if !g.Geographic {
		all = project.MultiPolygon(all, func(p orb.Point) orb.Point {
			at := fromPlane(g, format.Point{X: p[0], Y: p[1]})
			return orb.Point{at.X, at.Y}
		})
	}
	switch len(all) {
	case 0:
		return nil
	case 1:
		return shape[orb.Polygon]{"Polygon", all[0]}
	default:
		return shape[orb.MultiPolygon]{"MultiPolygon", all}
	}
}

// reachArea returns the circle around a site, in parts if it crosses the date line.
func reachArea(g *format.Geometry, site problem.Set) (all orb.MultiPolygon) {
	if g.RadiusOf(site) == 0 {
		return nil
	}
	for _, ring := range area(g, g.Sites[site], g.RadiusOf(site), circlePoints) {
		var closed orb.Ring
		for _, p := range append(ring, ring[0]) {
			if g.Geographic { // to about a centimetre
				p = format.Point{X: math.Round(p.X*1e7) / 1e7, Y: math.Round(p.Y*1e7) / 1e7}
			}
			closed = append(closed, orb.Point{p.X, p.Y})
		}
		all = append(all, orb.Polygon{closed})
	}
	return all
}
