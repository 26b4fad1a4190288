package report

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/paulmach/orb"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/internal/output/safetext"
)

// A shape is a geometry as GeoJSON has it.
type shape[Coordinates any] struct {
	Type        string      `json:"type"`
	Coordinates Coordinates `json:"coordinates"`
}

const circlePoints = 64

// WriteGeoJSON writes a feature collection (RFC 7946), a feature on each line: the area that each
// chosen site reaches, every demand point, the sites that are not chosen, and the chosen ones.
// That is the order in which they are best drawn.
func (a *Answer) WriteGeoJSON(out io.Writer) error {
	g, w := a.in.Geometry, bufio.NewWriter(out)
	if g == nil {
		return errors.New("GeoJSON needs coordinates, and the instance has none")
	}
	var line []byte
	var failure error
	add := func(before string, value any) {
		text, err := json.Marshal(value)
		line, failure = append(append(line, before...), text...), errors.Join(failure, err)
	}
	_, _ = w.WriteString(`{"type":"FeatureCollection","format_version":1,` + systemMember(g) + `"features":[`) // Flush reports a failed write.
	separator := "\n"
	for _, l := range a.layers() {
		if l.webShape != nil {
			l.shape = l.webShape
		}
		keys := make([]string, len(l.columns))
		for i, c := range l.columns {
			line = line[:0]
			add(",", c.name)
			keys[i] = string(line) + ":"
		}
		for i := range l.features {
			where := forTheWeb(g, l.shape(i))
			if where == nil {
				continue
			}
			line = append(line[:0], separator...)
			add(`{"type":"Feature","geometry":`, shape[orb.Geometry]{where.GeoJSONType(), where})
			add(`,"properties":{"kind":`, l.kind)
			for j, c := range l.columns {
				add(keys[j], c.value(i))
			}
			if failure != nil {
				return failure
			}
			_, _ = w.Write(safetext.JSON(append(line, "}}"...)))
			separator = ",\n"
		}
	}
	_, _ = w.WriteString("\n]}\n")
	return w.Flush()
}

// forTheWeb returns a shape in longitude and latitude if it can, and with the rings of its areas turned as RFC 7946 wants them.
func forTheWeb(g *format.Geometry, where orb.Geometry) orb.Geometry {
	_, isPoint := where.(orb.Point)
	where = moved(where, func(p format.Point) format.Point {
		switch {
		case !g.Geographic:
			return fromPlane(g, p)
		case isPoint:
			return wrap(p)
		}
		return p
	})
	area, isArea := where.(orb.MultiPolygon)
	for _, polygon := range area {
		for i, ring := range polygon {
			if (ring.Orientation() == orb.CW) == (i == 0) {
				ring.Reverse()
			}
		}
	}
	if isArea && len(area) == 1 {
		return area[0]
	}
	return where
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
