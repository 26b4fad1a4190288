package layer

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkt"
)

var (
	wktStart     = regexp.MustCompile(`(?i)^(?:SRID=(\d{1,6});\s*)?((?:MULTI|CURVE|COMPOUND|CIRCULAR)?(?:POINT|LINESTRING|POLYGON|CURVE|SURFACE|STRING)|GEOMETRYCOLLECTION)\s*(?:Z|M|ZM)?\s*(?:\(.*\)|(EMPTY))$`)
	hexStart     = regexp.MustCompile(`^(?:\\x)?(?:010[1-7]0000[0248aAcCeE]0|01[eE][9a-fA-F]030000|00[02]000000[1-7])[0-9a-fA-F]{32,}$`)
	geoJSONStart = regexp.MustCompile(`^\{.*"coordinates"\s*:.*\}$`)

	wktDimensions = regexp.MustCompile(`(POINT|STRING|POLYGON|COLLECTION) ?(?:ZM|Z|M)?\(`)
	wktHeights    = regexp.MustCompile(`([(,][^ (),]+ [^ (),]+)(?: [^ (),]+){1,2}`)
	wktBarePoints = regexp.MustCompile(`MULTIPOINT\([^()]+\)`)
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
		shape, err = ParseGeoJSON([]byte(cell))
		return shape, 0, err
	}
	// Package wkt takes two coordinates to a point, and is strict about blanks.
	text := wktBlanks.Replace(strings.ToUpper(strings.Join(strings.Fields(cell), " ")))
	parts := wktStart.FindStringSubmatchIndex(text)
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
		text = wktHeights.ReplaceAllString(wktDimensions.ReplaceAllString(text, "$1("), "$1")
		text = wktBarePoints.ReplaceAllStringFunc(text, strings.NewReplacer("(", "((", ",", "),(", ")", "))").Replace)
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
}

// ParseGeoJSON reads a geometry of RFC 7946. It is nil if that is null or empty.
func ParseGeoJSON(text []byte) (orb.Geometry, error) {
	var g geoJSONShape
	if err := json.Unmarshal(text, &g); err != nil {
		return nil, errDamagedShape
	}
	shape, err := g.shape()
	if err != nil {
		return nil, err
	}
	return Checked(shape)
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
