package layer

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkt"

	"github.com/grasp/grasp/internal/input/lex"
)

var (
	wktStart = lex.NewPattern(`(?i)^(?:SRID=(\d{1,6});\s*)?((?:MULTI|CURVE|COMPOUND|CIRCULAR)?(?:POINT|LINESTRING|POLYGON|CURVE|SURFACE|STRING)|GEOMETRYCOLLECTION)\s*(?:Z|M|ZM)?\s*(?:\(.*\)|(EMPTY))$`)
	// A byte order, and a type with PostGIS's flags or the standard's thousands.
	hexStart     = lex.NewPattern(`(?i)^(?:\\x)?(?:01(?:0[1-7]0000[02468ace]0|(?:e[9a-f]03|d[1-7]07|b[9a-f]0b)0000)|00(?:[02468ace]000000[1-7]|0000(?:03e[9a-f]|07d[1-7]|0bb[9a-f])))[0-9a-f]{32,}$`)
	geoJSONStart = lex.NewPattern(`^\{.*"coordinates"\s*:.*\}$`)

	wktDimensions = lex.NewPattern(`(POINT|STRING|POLYGON|COLLECTION) ?(?:ZM|Z|M)?\(`)
	wktHeights    = lex.NewPattern(`([(,][^ (),]+ [^ (),]+)(?: [^ (),]+){1,2}`)
	wktBarePoints = lex.NewPattern(`MULTIPOINT\([^()]+\)`)
	wktBlanks     = strings.NewReplacer(" ( ", "(", " (", "(", "( ", "(", " )", ")", " , ", ",", ", ", ",", " ,", ",")
)

// IsShape reports whether a cell looks like a geometry that [ParseCell] reads.
func IsShape(cell string) bool {
	return wktStart.MatchString(cell) || hexStart.MatchString(cell) || geoJSONStart.MatchString(cell)
}

// ParseCell reads a geometry as well-known text, as well-known binary in hexadecimal, or as GeoJSON.
// The shape is nil if it is empty, and the code is that of its system, or 0.
func ParseCell(cell string) (shape orb.Geometry, code int, err error) {
	if data, err := hex.DecodeString(strings.TrimPrefix(cell, `\x`)); err == nil {
		return parseWKB(data)
	} else if strings.HasPrefix(cell, "{") {
		return parseGeoJSON([]byte(cell))
	}
	// Package wkt takes two coordinates to a point, and is strict about blanks.
	text := wktBlanks.Replace(strings.ToUpper(strings.Join(strings.Fields(cell), " ")))
	parts := wktStart.Regexp().FindStringSubmatchIndex(text)
	if parts == nil || strings.Count(text, "COLLECTION") > deepestShape {
		return nil, 0, errors.New("the geometry is not like POINT (10.75 59.91), or is cut short")
	}
	if parts[2] >= 0 {
		code, _ = strconv.Atoi(text[parts[2]:parts[3]]) // It is a few digits.
	}
	switch text = text[parts[4]:]; {
	case parts[6] >= 0:
		return nil, code, nil
	case strings.Contains(text, "CURVE") || strings.Contains(text, "CIRCULAR") || strings.Contains(text, "SURFACE"):
		return nil, 0, errCurved
	}
	if shape, err = wkt.Unmarshal(text); err != nil {
		text = wktHeights.Regexp().ReplaceAllString(wktDimensions.Regexp().ReplaceAllString(text, "$1("), "$1")
		text = wktBarePoints.Regexp().ReplaceAllStringFunc(text, strings.NewReplacer("(", "((", ",", "),(", ")", "))").Replace)
		if shape, err = wkt.Unmarshal(text); err != nil {
			return nil, 0, errDamagedShape
		}
	}
	shape, err = Checked(shape)
	return shape, code, err
}

// A geoJSONShape is decoded here, since orb's own package takes a position with a
// coordinate missing for one at 0, and would bring a database's driver along.
type geoJSONShape struct {
	Type        string          `json:"type"`
	Coordinates json.RawMessage `json:"coordinates"`
	Geometries  []geoJSONShape  `json:"geometries"`
	CRS         json.RawMessage `json:"crs"` // as PostGIS writes it
}

// ParseGeoJSON reads a geometry of RFC 7946. It is nil if that is null or empty.
func ParseGeoJSON(text []byte) (orb.Geometry, error) {
	shape, _, err := parseGeoJSON(text)
	return shape, err
}

var epsgName = lex.NewPattern(`(?i)EPSG(?:[:/][\d.]*)?[:/](\d{1,6})"`)

func parseGeoJSON(text []byte) (shape orb.Geometry, code int, err error) {
	var g geoJSONShape
	if err := json.Unmarshal(text, &g); err != nil {
		return nil, 0, errDamagedShape
	}
	if name := epsgName.Regexp().FindSubmatch(g.CRS); name != nil {
		code, _ = strconv.Atoi(string(name[1])) // It is a few digits.
	}
	if shape, err = g.shape(); err == nil {
		shape, err = Checked(shape)
	}
	return shape, code, err
}

// hasShortPosition reports whether some innermost list has fewer than two numbers.
func hasShortPosition(coordinates []byte) bool {
	bare := false // A list has begun, and has had no comma.
	for _, c := range coordinates {
		switch {
		case c == 'n' || c == ']' && bare: // null
			return true
		case c == '[' || c == ',':
			bare = c == '['
		}
	}
	return false
}

func (g geoJSONShape) shape() (orb.Geometry, error) {
	if g.Type == "GeometryCollection" {
		var parts orb.Collection
		for _, part := range g.Geometries {
			shape, err := part.shape()
			if err != nil {
				return nil, err
			} else if shape != nil {
				parts = append(parts, shape)
			}
		}
		return parts, nil
	}
	if !bytes.ContainsAny(g.Coordinates, `0123456789"`) {
		return nil, nil
	}
	decode := geoJSONTypes[g.Type]
	if decode == nil {
		return nil, fmt.Errorf("GeoJSON has no geometry of the type %.40q", g.Type)
	}
	shape, err := decode(bytes.ReplaceAll(g.Coordinates, []byte(`"`), nil)) // Scripts leave numbers as text.
	if err != nil || hasShortPosition(g.Coordinates) {
		return nil, fmt.Errorf("the coordinates are not those of a %s, which has two numbers for each point", g.Type)
	}
	return shape, nil
}

var geoJSONTypes = map[string]func([]byte) (orb.Geometry, error){
	"Point": decodeAs[orb.Point], "MultiPoint": decodeAs[orb.MultiPoint], "LineString": decodeAs[orb.LineString],
	"MultiLineString": decodeAs[orb.MultiLineString], "Polygon": decodeAs[orb.Polygon], "MultiPolygon": decodeAs[orb.MultiPolygon],
}

func decodeAs[Shape orb.Geometry](coordinates []byte) (orb.Geometry, error) {
	var shape Shape
	err := json.Unmarshal(coordinates, &shape)
	return shape, err
}
